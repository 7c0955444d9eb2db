"""The generated VBA modules. The project's code page is cp1252, so all of it is ASCII."""

import re
from collections.abc import Iterable, Mapping
from importlib.resources import files

from weldlife.messages import ENGLISH, languages, message, worded
from weldlife_udfs.callables import CATEGORY
from weldlife_udfs.cells import ERROR_CODES
from weldlife_udfs.declaration import Function

_PRIVATE = ["Option Explicit", "Option Private Module", ""]
_PIECES_PER_LINE = 10
# What the written modules say, by the key that they give to WeldlifeText. They fill in `%1`.
_TEXTS = {
    "no answer": message(
        "vba-no-answer", "weldlife's Python did not answer. Run: weldlife addin doctor. %1"
    ),
    "answers": message(
        "vba-answers", "weldlife's Python answers. To explain a result, give its arguments too."
    ),
    "answers again": message(
        "vba-answers-again", "weldlife's Python answers now: press F9. Its last failure: %1"
    ),
    "error": message("vba-error", "Error %1"),
    "not loaded": message("vba-not-loaded", "Cannot load %1."),
    "not opened": message("vba-not-opened", "Excel could not open %1"),
    "union": message("vba-union", "a union of ranges"),
    "too long": message("vba-too-long", "Too long to explain here: use WELD_WHY in a cell."),
    "not explained": message(
        "vba-not-explained", "Excel could not compute the explanation: use WELD_WHY in a cell."
    ),
    "no call": message(
        "vba-no-call", "This cell holds no WELD_ function, or its inputs are blank."
    ),
}


def written(name: str) -> str:
    """A module that is kept as a file."""
    return files(__package__).joinpath(f"{name}.bas").read_text(encoding="ascii")


def assignment(target: str, text: str) -> list[str]:
    """Statements that put any text into a variable, each within VBA's line length.

    Letters outside ASCII go to FromCodes. A ChrW for each could pass a procedure's size limit.
    """
    pieces = []
    for run in re.findall(r"[ -~]{1,40}|[^ -~]{1,10}", text):
        if " " <= run[0] <= "~":
            pieces.append('"' + run.replace('"', '""') + '"')
        else:
            pieces.append(f'FromCodes("{run.encode("utf-16-be", "surrogatepass").hex()}")')
    lines = []
    for start in range(0, len(pieces), _PIECES_PER_LINE):
        so_far = [target] if start else []
        lines.append(
            f"    {target} = " + " & ".join(so_far + pieces[start : start + _PIECES_PER_LINE])
        )
    return lines


def wrappers(functions: Iterable[Function]) -> str:
    lines = ["Option Explicit"]
    for function in functions:
        name = function.name
        declared = [
            f"Optional {a.name} As Variant" if a.optional else f"{a.name} As Variant"
            for a in function.arguments
        ]
        values = [f"CellValues({argument.name})" for argument in function.arguments]
        body = [f'    {name} = CallWeldlife("{name}", Array({", ".join(values)}))']
        if function.variadic:
            rest, fixed = function.arguments[-1].name, len(values) - 1
            declared[-1] = f"ParamArray {rest}() As Variant"
            body = [
                "    Dim values() As Variant, i As Long",
                f"    ReDim values(0 To UBound({rest}) + {fixed})",
                *(f"    values({i}) = {value}" for i, value in enumerate(values[:-1])),
                f"    For i = 0 To UBound({rest})",
                f"        values(i + {fixed}) = CellValues({rest}(i))",
                "    Next i",
                f'    {name} = CallWeldlife("{name}", values)',
            ]
        if not function.vectorised:  # it may be slow, and the wizard calls it at every key
            body.insert(0, f"    If InWizard() Then {name} = NotYet(): Exit Function")
        lines += [
            "",
            f"Public Function {name}({', '.join(declared)}) As Variant",
            *body,
            "End Function",
        ]
    return "\n".join(lines) + "\n"


def wizard_help(functions: Iterable[Function], language: str = ENGLISH) -> str:
    """One procedure for each function: VBA limits a procedure's size."""
    functions = list(functions)
    lines = [
        *_PRIVATE,
        "Sub RegisterWeldlifeHelp()",
        *(f"    Describe_{f.name}" for f in functions),
    ]
    lines.append("End Sub")
    for function in functions:
        lines += [
            "",
            f"Private Sub Describe_{function.name}()",
            f"    Dim about As String, hints(1 To {len(function.arguments)}) As String",
            *assignment("about", worded(function.help, language)),
        ]
        for number, argument in enumerate(function.arguments, 1):
            lines += assignment(f"hints({number})", worded(argument.help, language))
        lines += [
            "    Application.MacroOptions "
            f"""Macro:="'" & ThisWorkbook.Name & "'!{function.name}", """
            f'Description:=about, Category:="{CATEGORY}", ArgumentDescriptions:=hints',
            "End Sub",
        ]
    return "\n".join(lines) + "\n"


def texts(language: str, why_languages: Mapping[str, str]) -> str:
    """The ribbon's language, that of each WELD_WHY function, and the texts in every language."""
    lines = [
        *_PRIVATE,
        "Function WeldlifeLanguage() As String",
        f'    WeldlifeLanguage = "{language}"',
        "End Function",
        "",
        "Function WeldlifeWhyLanguage(ByVal functionName As String) As String",
        "    Select Case functionName",
        *(
            f'    Case "{name}": WeldlifeWhyLanguage = "{its}"'
            for name, its in why_languages.items()
        ),
        "    End Select",
        "End Function",
        "",
        "Function WeldlifeForm(ByVal textKey As String, ByVal spoken As String) As String",
        "    Dim found As String",
        '    Select Case textKey & ":" & spoken',
    ]
    for key, text in _TEXTS.items():
        for spoken in languages():
            lines += [f'    Case "{key}:{spoken}"', *assignment("found", text.of(spoken))]
    return "\n".join([*lines, "    End Select", "    WeldlifeForm = found", "End Function", ""])


def settings(command: str, library_folder: str) -> str:
    lines = list(_PRIVATE)
    for name, text in (("WeldlifeCommand", command), ("WeldlifeLibraryFolder", library_folder)):
        lines += [f"Function {name}() As String", "    Dim found As String"]
        lines += [*assignment("found", text), f"    {name} = found", "End Function", ""]
    lines += ["Function WeldlifeErrorCode(ByVal shown As String) As Long", "    Select Case shown"]
    lines += [f'        Case "{text}": WeldlifeErrorCode = {n}' for text, n in ERROR_CODES.items()]
    return "\n".join([*lines, "    End Select", "End Function", ""])
