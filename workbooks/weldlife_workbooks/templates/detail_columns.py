"""The columns by which a template's row gets its class from a Detail, as in `recalc`."""

from weldlife.messages import message
from weldlife_udfs.explanation import NOTHING_TO_REPORT
from weldlife_workbooks.templates import common, detail_sheet
from weldlife_workbooks.templates.declaration import Input, Output

_CALL = "WELD_DETAIL({},{},{},{})".format(
    '{detail}&""', *map(common.or_blank, ("length", "thickness", "fat"))
)
_NO_DETAIL = 'TRIM({detail})=""'

INPUTS = (
    Input("detail", 21, choices_from=detail_sheet.NAMES),
    Input("length", 6.5),
)
STEP = message(
    "template-pick-detail",
    "Pick a Detail from the list, or enter FAT. The Details sheet has the sketches.",
)
OUTPUTS = (
    Output(
        "class",
        message("template-class-used", "Class used"),
        f'IF({_NO_DETAIL},IF({{fat}}="","",{{fat}}),INDEX({_CALL},1,1))',
        width=6.5,
    ),
    Output(
        "exponent",
        message("template-exponent-used", "n used"),
        f'IF({_NO_DETAIL},"",INDEX({_CALL},1,2))',
        width=0,
    ),
)
EXPONENT = common.or_blank("exponent")
DOUBTS = f"IF({_NO_DETAIL},0,{common.doubts(_CALL)})"
_WHY = common.why(_CALL)
NOTE = f'IF({_NO_DETAIL},"",{_WHY})'


def notes(why: str, width: float) -> tuple[Output, ...]:
    """What there is to say of the Detail, then another WELD_WHY.

    Each answer has a hidden cell, and they are joined without comparing them: LibreOffice's
    comparisons of these texts fail.
    """
    both = 'TRIM({of_class}&" "&{of_q})'
    said = f'SUBSTITUTE(SUBSTITUTE({both},"{NOTHING_TO_REPORT} ","")," {NOTHING_TO_REPORT}","")'
    return (
        Output("of_class", message("template-note-class", "First note"), NOTE, width=0),
        Output("of_q", message("template-note-q", "Second note"), why, width=0),
        common.note(f"IF(ISERROR({{class}}),{{of_class}},{said})", width),
    )
