"""The ribbon's XML."""

from collections.abc import Mapping
from xml.sax.saxutils import quoteattr

_ACTION = 'onAction="OnWeldlifeButton"'
_BUTTONS = (
    ("weldlifeRecalculate", "Recalculate this workbook", "CalculateNow"),
    ("weldlifeExplain", "Explain this cell", "FormulaEvaluate"),
    ("weldlifeHelp", "Help", "Help"),
)


def ribbon_xml(templates: Mapping[str, str]) -> str:
    """`templates` has a label for each `name:language`."""
    menu = "".join(
        f'<button id="weldlifeNew{n}" tag={quoteattr(tag)} label={quoteattr(label)} {_ACTION}/>'
        for n, (tag, label) in enumerate(templates.items())
    )
    buttons = "".join(
        f'<button id="{name}" label="{label}" size="large" imageMso="{image}" {_ACTION}/>'
        for name, label, image in _BUTTONS
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui"><ribbon><tabs>'
        '<tab id="weldlifeTab" label="weldlife"><group id="weldlifeGroup" label="Fatigue of welds">'
        '<menu id="weldlifeTemplates" label="New from template" size="large" imageMso="FileNew">'
        f"{menu}</menu>{buttons}</group></tab></tabs></ribbon></customUI>"
    )
