"""The ranked tables of the summary, as the result tables declare them."""

from typing import Any

from weldlife.released import keep_names
from weldlife_workbooks.results import Assessment, ResultKind, Section, columns
from weldlife_workbooks.tables.kinds import KINDS

keep_names(__name__)

_SOURCES = {result.section: result for kind in KINDS for result in kind.results if result.section}
SECTIONS = tuple(sorted(_SOURCES, key=lambda section: section.place))


def kind_of(section: Section) -> ResultKind:
    """The section's table in the summary."""
    known = _SOURCES[section].by_key | {column.key: column for column in section.derived}
    own = (known[key] for key in section.columns)
    every = (columns.WORKBOOK, columns.SHEET, *own, columns.STATUS, columns.NOTE)
    return ResultKind(section.name, section.sheet, every, section)


def digest(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """A workbook's rows of each section, in a form that JSON can hold."""
    tables = {table.name: table for table in assessment.tables}
    return {
        section.name: {
            key: [table.columns[key][0], table.plain(key)]
            for key in ("Sheet", *section.columns, "Status", "Note")
            if key in table.columns
        }
        for section in SECTIONS
        if (table := tables.get(section.source))
    }
