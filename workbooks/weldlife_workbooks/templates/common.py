"""Parts that several templates share."""

from collections.abc import Iterable, Mapping
from datetime import date

from weldlife.cracks.geometry import Geometry
from weldlife.messages import Message, in_every_language, joined, message, verbatim
from weldlife.released import keep_names
from weldlife_workbooks import results
from weldlife_workbooks.results import formats, verdicts
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.unused_labels import CHART_ROW
from weldlife_workbooks.templates import status
from weldlife_workbooks.templates.addresses import quoted
from weldlife_workbooks.templates.declaration import Check, Field, Output, Text

keep_names(__name__)

STATUS_WORDS = verdicts.STATUS_WORDS
EXAMPLE_DAY = date(2026, 1, 1)
STATUS = message("template-status", "Status")
STATUS_WIDTH, TWO_LINES, FOUR_LINES, SIX_LINES = 13, 26, 49, 72
YES_OR_NO = joined((formats.YES, formats.NO), ",")
ANY_SIZE = "[>0.001]0.000;[>0]0.000E+00;0.000"
ONE_DECIMAL = "0.0"
STRESS_AMPLITUDE = message("template-amplitude-mpa", "Amplitude, MPa")
MADE_UP = message("template-made-up", "The data are made up.")


def shown_row(row: int) -> Field:
    """The example shows this row, and the clean sheet its first."""
    return Field("shown", CHART_ROW, 1, example=row)


def tally(label: Text, status: str) -> Field:
    return Field(f"count_{status}", label, f"=COUNTIF({{all_status}},{{{status}}})")


FAULTY_ROWS = tally(message("template-rows-error", "Rows with an error"), results.ERROR)
UNSURE_ROWS = tally(
    message("template-incomplete-results", "Incomplete results"), results.INCOMPLETE
)


def needing(formula: str, *keys: str) -> str:
    """A formula that fails unless some cells hold numbers: LibreOffice passes a blank as 0."""
    cells = ",".join(f"{{{key}}}" for key in keys)
    return f"IF(COUNT({cells})<{len(keys)},NA(),{formula})"


def _asked(question: str, call: str) -> str:
    name, _, arguments = call.partition("(")
    return f'{question}("{name}",{arguments}'


def why(call: str) -> str:
    """The WELD_WHY call that explains a call, in the template's language."""
    return _asked("{why}", call)


def doubts(call: str) -> str:
    """The WELD_DOUBTS call that counts the doubts of a call."""
    return _asked("WELD_DOUBTS", call)


def in_language(call: str) -> str:
    """A call with all its other arguments, whose table is to be in the template's language."""
    return call.removesuffix(")") + ",{language})"


def is_one_of(cell: str, values: Iterable[str]) -> str:
    comparisons = ",".join(f"{cell}={value}" for value in values)
    return f"OR({comparisons})"


def is_kind(cell: str, *kinds: Geometry) -> str:
    """Whether a cell names one of these kinds of crack, in any language."""
    spellings = {
        word for kind in kinds for word in (*in_every_language(kind.name), *kind.spellings)
    }
    return is_one_of(f"TRIM({cell})", map(quoted, sorted(spellings)))


def header_of(kind: TableKind, key: str) -> Message:
    return verbatim("{header}", header=kind.by_key[key].header)


def drop_down(words: Iterable[str]) -> Message:
    return joined(words, ",")


def or_blank(key: str) -> str:
    """An optional cell as an argument. LibreOffice would pass a blank as 0, and cannot tell an
    optional 0 from a blank, so a 0 is nudged off it."""
    return f'IF({{{key}}}="","",IF({{{key}}}=0,1E-99,{{{key}}}))'


def note(formula: str, width: float = 26) -> Output:
    return Output("note", message("template-note", "Note"), formula, width=width)


def margin_and_status(limit: str, call: str = "") -> tuple[Output, Output]:
    """For a table with an acting amplitude, and its limit in the column `limit`, by `call`."""
    margin = f"WELD_MARGIN({{{limit}}},{{stress_amplitude}})"
    ratio = f'IF({{stress_amplitude}}="","",IF(ISERROR({{{limit}}}),NA(),{margin}))'
    doubted = "+".join(map(doubts, filter(None, (call, margin))))
    judged = status.formula(
        error=f"OR(ISERROR({{{limit}}}),ISERROR({{margin}}))",
        unjudged='{margin}=""',
        exceeds="{margin}<1",
        doubted=f"{doubted}>0",
    )
    return (
        Output("margin", message("template-margin", "Margin"), ratio, results.FACTOR, 9),
        Output("status", STATUS, judged, width=STATUS_WIDTH),
    )


NO_AMPLITUDE = Check(
    "AND(COUNT({all_margin})>0,COUNT({all_limit})>COUNT({all_margin}))",
    results.INCOMPLETE,
    message("template-no-amplitude", "Some rows have no acting amplitude, and were not judged."),
)


def disputed(key: str) -> str:
    """Whether a column that is meant to hold one number holds different ones, or text."""
    cells = f"{{all_{key}}}"
    return f"OR(COUNTA({cells})>COUNT({cells}),MIN({cells})<MAX({cells}))"


def for_all_rows(key: str, default: str = '""') -> str:
    """The number in a column whose value may stand in any row; an error if it is `disputed`."""
    cells = f"{{all_{key}}}"
    return f"IF(COUNTA({cells})=0,{default},IF({disputed(key)},NA(),MAX({cells})))"


def unless_disputed(disputes: Mapping[str, str], formula: str) -> str:
    """A note that names the first column in dispute. `disputes` has a formula for each key, and
    the template needs the `dispute_texts` of those keys."""
    for key, dispute in reversed(list(disputes.items())):
        formula = f"IF({dispute},{{disputed_{key}}},{formula})"
    return formula


def dispute_texts(kind: TableKind, keys: Iterable[str]) -> dict[str, Text]:
    return {
        f"disputed_{key}": message(
            "template-disputed",
            "{column} must have one value for all rows, but it has different ones, or one that "
            "cannot be read. Keep one value.",
            column=kind.by_key[key].header,
        )
        for key in keys
    }


def picked(block: str, row: int, column: int) -> str:
    return f"=INDEX({{{block}}},{row},{column})"
