"""The line at the top of a template that says what the whole workbook comes to."""

from collections.abc import Iterator
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from weldlife.messages import message
from weldlife_workbooks.results.verdicts import (
    ERROR,
    EXCEEDS,
    INCOMPLETE,
    OK,
    STATUS_COLOURS,
    STATUS_WORDS,
)
from weldlife_workbooks.templates import assessed, guards, looks
from weldlife_workbooks.templates.addresses import prefixes, quoted
from weldlife_workbooks.templates.declaration import Template, Text
from weldlife_workbooks.templates.layout import on_show, places

CELL = "$A$3"
NOT_COMPUTED = message("template-verdict-not-computed", "Not computed")
_NO_ADD_IN = message(
    "template-verdict-no-add-in",
    "The weldlife add-in is missing. Install it, or run weldlife recalc on this file.",
)
_STANDALONE = message(
    "template-verdict-standalone",
    "The stand-alone template needs no add-in.",
)
_OUTSIDE = message(
    "template-verdict-outside",
    "Some inputs are outside the table. Keep them in the yellow rows, between the header and the "
    "dark line. For a longer table, use weldlife recalc.",
)
_LOST = message(
    "template-verdict-lost",
    "A row was inserted, cut or overwritten. Undo that, or copy a whole empty row over it and "
    "type it again.",
)
_ADDED = message(
    "template-verdict-added",
    "An added column is not used here. If it is an input, use weldlife recalc. If it is your "
    "own, start its header with #.",
)
_ADDED_OUTSIDE = message(
    "template-verdict-added-outside",
    "An added column is not used. If it is an input, insert it between two yellow columns. If it "
    "is your own, start its header with #.",
)
_OVERWRITTEN = message(
    "template-verdict-overwritten",
    "A status or a result of the summary was cleared or overwritten. Undo that.",
)
_RESULT_MISSING = message(
    "template-verdict-result-missing", "A result could not be computed. See the table."
)
_EMPTY = message("template-verdict-empty", "No inputs yet. Fill in the yellow cells.")
_UNJUDGED = message("template-verdict-unjudged", "Computed. Nothing was compared with a limit.")
_BY_STATUS = {
    ERROR: message("template-verdict-error", "An input is missing or wrong. See the notes."),
    EXCEEDS: message("template-verdict-exceeds", "A limit is exceeded."),
    INCOMPLETE: message("template-verdict-incomplete", "A result is in doubt. See the notes."),
    OK: message("template-verdict-ok", "Every row is computed, and no limit is exceeded."),
}
_HIDDEN = message(
    "template-hidden-inputs",
    "Rows with inputs are hidden, and are not printed. Show them with + in the left margin.",
)


def formula(template: Template, language: str) -> str:
    """The first finding that holds. A finding that cannot be computed holds."""
    line = _literal(_UNJUDGED, language)
    for holds, text in reversed(list(_findings(template, language))):
        line = f"IF(IFERROR({holds},TRUE),{text},{line})"
    return line


def hidden_rows(template: Template, language: str) -> str:
    return f'IF(IFERROR({guards.hidden_inputs(template)},FALSE),{_literal(_HIDDEN, language)},"")'


def colour(sheet: Any, language: str) -> None:
    """By the word with which the line starts. An error is red too."""
    gravest = {NOT_COMPUTED: ("FFFFFF", looks.RED), STATUS_WORDS[ERROR]: STATUS_COLOURS[EXCEEDS]}
    others = {STATUS_WORDS[status]: STATUS_COLOURS[status] for status in (EXCEEDS, INCOMPLETE, OK)}
    for word, (ink, fill) in (gravest | others).items():
        font = Font(color=ink, bold=True)
        rule = FormulaRule([_starts_with(word, language)], font=font, fill=looks.fill(fill))
        sheet.conditional_formatting.add(CELL.replace("$", ""), rule)


def strike_out(sheet: Any, area: str, language: str) -> None:
    """Results are struck out while something is not computed."""
    font = Font(color=looks.RED, strike=True)
    rule = FormulaRule([_starts_with(NOT_COMPUTED, language)], font=font)
    sheet.conditional_formatting.add(area, rule)


def _heading(word: Text, language: str) -> str:
    return word.of(language).upper() + "."


def _starts_with(word: Text, language: str) -> str:
    start = _heading(word, language)
    return f"LEFT({CELL},{len(start)})={quoted(start)}"


def _literal(text: Text, language: str) -> str:
    return quoted(text.of(language))


def _errors_on_show(template: Template) -> str:
    keys = [output.key for output in on_show(template.listing)]
    counts = "+".join(f"ISERROR({{all_seen_{key}}})" for key in keys)
    return f"SUMPRODUCT(0+{counts})>0"


def _findings(template: Template, language: str) -> Iterator[tuple[str, str]]:
    def said(word: Text, *texts: Text) -> str:
        """In pieces: Excel allows 255 letters in a formula's text."""
        pieces = [_heading(word, language), *(" " + text.of(language) for text in texts)]
        return "&".join(map(quoted, pieces))

    asked = assessed.asked(template)
    if guards.calls_the_add_in(template):
        other_way = [_STANDALONE] if template.has_standalone else []
        yield "{no_add_in}", said(NOT_COMPUTED, _NO_ADD_IN, *other_way)
    for prefix, listing in prefixes(template).items():
        sheet = message("template-verdict-sheet", "See the sheet {sheet}.", sheet=listing.sheet)
        yield f"{{{prefix}outside}}<>0", said(NOT_COMPUTED, _OUTSIDE, sheet)
        added = _ADDED_OUTSIDE if asked else _ADDED
        yield f"{{{prefix}added}}<>0", said(NOT_COMPUTED, added, sheet)
        if places(listing).seal:
            row = message("template-verdict-row", "See the sheet {sheet}, row", sheet=listing.sheet)
            number = f'IF({{{prefix}lost}}>0,{{{prefix}lost}},"?")'
            yield f"{{{prefix}lost}}<>0", f'{said(NOT_COMPUTED, _LOST, row)}&" "&{number}&"."'
    if asked:
        yield "{refused}=1", f'{said(NOT_COMPUTED)}&" "&{{refusal}}'
    yield "{overwritten}", said(NOT_COMPUTED, _OVERWRITTEN)
    statuses = ""
    if "status" in places(template.listing).working:
        statuses = "{all_status}"
    elif any(field.key == "status" for field in template.fields):
        statuses = "{status}"
    yield "COUNTA({table})=0", _literal(_EMPTY, language)
    for status, text in _BY_STATUS.items():
        for check in template.checks:
            if check.status == status:
                reason = f'&" "&{check.reason}' if check.reason else ""
                yield check.holds, said(STATUS_WORDS[status], check.text) + reason
        if status == INCOMPLETE and on_show(template.listing):
            yield _errors_on_show(template), said(STATUS_WORDS[status], _RESULT_MISSING)
        if status == INCOMPLETE and asked:
            failed = ",".join(
                assessed.failed(each) for each in asked if each not in assessed.OPTIONAL
            )
            yield f"OR({failed})", said(STATUS_WORDS[status], _RESULT_MISSING)
        for prefix, listing in prefixes(template).items():
            if prefix and status != OK and "status" in places(listing).working:
                sheet = message(
                    "template-verdict-sheet", "See the sheet {sheet}.", sheet=listing.sheet
                )
                found = f"COUNTIF({{all_{prefix}status}},{{{status}}})>0"
                yield found, said(STATUS_WORDS[status], text, sheet)
        if statuses:
            yield f"COUNTIF({statuses},{{{status}}})>0", said(STATUS_WORDS[status], text)
