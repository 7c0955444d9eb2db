"""The two workbooks of one declaration: a clean one to start from, and the worked example."""

from dataclasses import replace
from datetime import date

from openpyxl.utils.datetime import to_excel

from weldlife.messages import message
from weldlife_workbooks.templates.addresses import quoted
from weldlife_workbooks.templates.declaration import Template, Text

_SPARE_ROWS = 10
_EXAMPLE = message(
    "template-example-only", "WORKED EXAMPLE. For your own data, take the clean template."
)
_CHANGED = message(
    "template-example-changed",
    "CHANGED EXAMPLE. Its values may be left on any sheet. For your own data, take the clean "
    "template.",
)
_LONGEST_TEXT = 255
"""The letters that Excel allows in a formula's text."""


def clean(template: Template) -> Template:
    first, *more = (
        replace(listing, example=replace(listing.example, rows=[]))
        for listing in (template.listing, *template.more)
    )
    return replace(template, listing=first, more=more)


def worked(template: Template) -> Template:
    first, *more = (
        replace(listing, rows=min(listing.rows, len(listing.example.rows) + _SPARE_ROWS))
        for listing in (template.listing, *template.more)
    )
    fields = [f if f.example is None else replace(f, value=f.example) for f in template.fields]
    return replace(template, listing=first, more=more, fields=fields)


def label(template: Template, language: str) -> str:
    texts: list[Text | None] = [_EXAMPLE, template.about_example]
    return " ".join(text.of(language) for text in texts if text)


def heading(template: Template, language: str) -> str:
    """A formula that says where the example is from only while the table holds its numbers."""
    unchanged = f"IFERROR(ABS(SUM({{table}})-{_sum_of_example(template)!r})<0.0001,FALSE)"
    source = _literal(template.source.of(language) + "\n")
    said = _literal(label(template, language)), _literal(_CHANGED.of(language))
    return f"{source}&IF({unchanged},{','.join(said)})"


def _sum_of_example(template: Template) -> float:
    example, keys = template.listing.example, {given.key for given in template.listing.inputs}
    cells = (
        to_excel(value) if isinstance(value, date) else value
        for row in example.rows
        for key, value in zip(example.keys, row, strict=True)
        if key in keys
    )
    return round(float(sum(cell for cell in cells if isinstance(cell, int | float))), 6)


def _literal(text: str) -> str:
    pieces = (text[at : at + _LONGEST_TEXT] for at in range(0, len(text), _LONGEST_TEXT))
    return "&".join(map(quoted, pieces)).replace("{", "{{").replace("}", "}}")
