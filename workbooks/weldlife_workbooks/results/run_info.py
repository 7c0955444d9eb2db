"""The sheet Run info: it records a run, and lists the sheets that the run wrote."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from weldlife.messages import languages, message, verbatim, worded
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.results import chart_sheets, columns, verdict_sheet
from weldlife_workbooks.results.tables import ResultColumn, ResultKind, ResultTable

FORMAT_VERSION = 3
"""Version 2 has no Verdict and no Result notes. Version 1 is also always English."""
RUN_INFO = message("sheet-run-info", "Run info")
VERSION = message("info-version", "Version")
SETTINGS = {
    "node_method": message("info-node-method", "Node method"),
    "allowed_probability": message("info-allowed", "Allowed probability"),
    "as_of": message("info-as-of", "As of"),
    "warn_days": message("info-warn-days", "Warn days"),
    "language": message("info-language", "Language"),
    "own_columns": message("info-own-columns", "Own columns"),
}
_NODE_METHODS = {
    "exact": message("info-method-exact", "exact"),
    "paper": message("info-method-paper", "paper"),
    "printed": message("info-method-printed", "printed"),
}

_WRITER = "weldlife"
_WRITTEN_BY = message("info-written-by", "Written by")
_LISTED = message("info-result-sheet", "Result sheet")
_KIND = ResultKind(
    "Run info",
    RUN_INFO,
    (
        ResultColumn("Item", message("info-item", "Item")),
        ResultColumn("Value", message("info-value", "Value"), widest=90),
    ),
)


def setting(key: str, value: object) -> tuple[str, str]:
    """A setting of the run as a fact."""
    if key == "node_method":
        value = _NODE_METHODS.get(str(value), value)
    return SETTINGS.get(key, key), verbatim("{value}", value=value)


def own_columns(names: Sequence[str]) -> list[tuple[str, str]]:
    """That setting as a fact, if it is given."""
    return [setting("own_columns", ", ".join(names))] if names else []


def table(facts: Iterable[tuple[str, str]], sheet_names: Iterable[str]) -> ResultTable:
    rows = [
        (_WRITTEN_BY, _WRITER),
        (message("info-format", "Result format"), str(FORMAT_VERSION)),
        *facts,
        *((_LISTED, name) for name in sheet_names),
    ]
    return _KIND.table_of_rows([{"Item": item, "Value": value} for item, value in rows])


def earlier_results(sheets: list[Sheet]) -> set[str]:
    """The names of the sheets that an earlier run wrote, in whatever language.

    Its Run info lists them. One that the user has since reshaped, or copied, is the user's.
    """
    names = set()
    for info in sheets:
        if language := _language_of(info.name, info.rows):
            listed = listed_sheets(info.name, info.rows)
            ours = {s.name for s in sheets if s.name in listed and _has_our_shape(s, language)}
            names |= {info.name, *ours} if listed else set()
    return names


def listed_sheets(name: str, rows: list[list[Any]]) -> list[str]:
    """The result sheets that a sheet lists, if it is our Run info."""
    language = _language_of(name, rows)
    return [row[1] for row in rows if row[0] == _LISTED.of(language)] if language else []


def _language_of(name: str, rows: list[list[Any]]) -> str:
    """Empty if the sheet is not our Run info."""
    if len(rows) < 2 or rows[1][1:2] != [_WRITER]:
        return ""
    # A sheet that formulas refer to keeps its name when the language changes.
    names = "|".join(re.escape(RUN_INFO.of(language)) for language in languages())
    if not re.fullmatch(rf"({names})( \(\d+\))?", name):
        return ""
    for language in languages():
        header = [worded(column.header, language) for column in _KIND.columns]
        if rows[0][:2] == header and rows[1][0] == _WRITTEN_BY.of(language):
            return language
    return ""


def _has_our_shape(sheet: Sheet, language: str) -> bool:
    header = sheet.rows[0] if sheet.rows else [""]
    first, *last = (
        worded(column.header, language)
        for column in (columns.SHEET, *columns.LAST, columns.MESSAGE)
    )
    of_charts = [cell for cell in header if cell != ""] in chart_sheets.headers(language)
    return (
        of_charts
        or verdict_sheet.is_unchanged(sheet)
        or (header[0] == first and header[-1] in last)
    )
