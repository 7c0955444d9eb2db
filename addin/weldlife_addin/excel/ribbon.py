"""The ribbon's XML."""

from collections.abc import Mapping
from xml.sax.saxutils import quoteattr

from weldlife.messages import ENGLISH, message

_ACTION = 'onAction="OnWeldlifeButton"'
_BUTTONS = (
    (
        "weldlifeRecalculate",
        message("ribbon-recalculate", "Recalculate this workbook"),
        "CalculateNow",
    ),
    ("weldlifeSheet", message("ribbon-sheet", "Calculation sheet"), "FilePrintPreview"),
    ("weldlifeExplain", message("ribbon-explain", "Explain this cell"), "FormulaEvaluate"),
    ("weldlifeHelp", message("ribbon-help", "Help"), "Help"),
)


def ribbon_xml(templates: Mapping[str, str], language: str = ENGLISH) -> str:
    """`templates` has a label for each `name:language`."""
    menu = "".join(
        f'<button id="weldlifeNew{n}" tag={quoteattr(tag)} label={quoteattr(label)} {_ACTION}/>'
        for n, (tag, label) in enumerate(templates.items())
    )
    buttons = "".join(
        f'<button id="{name}" label={quoteattr(label.of(language))} size="large" '
        f'imageMso="{image}" {_ACTION}/>'
        for name, label, image in _BUTTONS
    )
    group = quoteattr(message("ribbon-group", "Fatigue of welds").of(language))
    new = quoteattr(message("ribbon-new", "New from template").of(language))
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui"><ribbon><tabs>'
        f'<tab id="weldlifeTab" label="weldlife"><group id="weldlifeGroup" label={group}>'
        f'<menu id="weldlifeTemplates" label={new} size="large" imageMso="FileNew">'
        f"{menu}</menu>{buttons}</group></tab></tabs></ribbon></customUI>"
    )
