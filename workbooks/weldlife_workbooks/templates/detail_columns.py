"""The columns by which a template's row gets its class from a Detail."""

from weldlife.messages import message
from weldlife_workbooks.templates import assessed, detail_sheet
from weldlife_workbooks.templates.declaration import Input, Output

INPUTS = (
    Input("detail", 21, choices_from=detail_sheet.NAMES),
    Input("length", 6.5),
)
STEP = message(
    "template-pick-detail",
    "Pick a Detail from the list, or enter FAT. The Details sheet has the sketches.",
)
CLASS = Output(
    "class",
    message("template-class-used", "Class used"),
    assessed.of_row("Joints", "FAT"),
    width=6.5,
)
