"""The generated VBA modules. The project's code page is cp1252, so all of it is ASCII."""

import re
from collections.abc import Iterable
from importlib.resources import files

from weldlife_udfs.callables import CATEGORY
from weldlife_udfs.cells import ERROR_CODES
from weldlife_udfs.declaration import Function

_PRIVATE = ["Option Explicit", "Option Private Module", ""]
_PIECES_PER_LINE = 20


def written(name: str) -> str:
    """A module that is kept as a file."""
    return files(__package__).joinpath(f"{name}.bas").read_text(encoding="ascii")


def assignment(target: str, text: str) -> list[str]:
    """Statements that put any text into a variable, each within VBA's line length."""
    pieces = []
    for run in re.findall(r"[ -~]{1,40}|[^ -~]", text):
        if " " <= run[0] <= "~":
            pieces.append('"' + run.replace('"', '""') + '"')
        else:
            units = run.encode("utf-16-le", "surrogatepass")
            pieces += [f"ChrW({units[i] + 256 * units[i + 1]})" for i in range(0, len(units), 2)]
    starts = range(0, len(pieces), _PIECES_PER_LINE)
    lines = (" & ".join([target] * bool(i) + pieces[i : i + _PIECES_PER_LINE]) for i in starts)
    return [f"    {target} = {line}" for line in lines]


def wrappers(functions: Iterable[Function]) -> str:
    lines = ["Option Explicit"]
    for function in functions:
        name = function.name
        declared = ["Optional " * a.optional + f"{a.name} As Variant" for a in function.arguments]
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
        lines += [
            "",
            f"Public Function {name}({', '.join(declared)}) As Variant",
            *body,
            "End Function",
        ]
    return "\n".join(lines) + "\n"


def wizard_help(functions: Iterable[Function]) -> str:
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
            *assignment("about", function.help),
        ]
        for number, argument in enumerate(function.arguments, 1):
            lines += assignment(f"hints({number})", argument.help)
        lines += [
            "    Application.MacroOptions "
            f"""Macro:="'" & ThisWorkbook.Name & "'!{function.name}", """
            f'Description:=about, Category:="{CATEGORY}", ArgumentDescriptions:=hints',
            "End Sub",
        ]
    return "\n".join(lines) + "\n"


def settings(command: str, library_folder: str) -> str:
    lines = list(_PRIVATE)
    for name, text in (("WeldlifeCommand", command), ("WeldlifeLibraryFolder", library_folder)):
        lines += [f"Function {name}() As String", "    Dim found As String"]
        lines += [*assignment("found", text), f"    {name} = found", "End Function", ""]
    lines += ["Function WeldlifeErrorCode(ByVal shown As String) As Long", "    Select Case shown"]
    lines += [f'        Case "{text}": WeldlifeErrorCode = {n}' for text, n in ERROR_CODES.items()]
    return "\n".join([*lines, "    End Select", "End Function", ""])
