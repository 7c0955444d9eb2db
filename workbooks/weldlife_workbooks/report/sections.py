"""The ranked tables of the summary, as the result tables declare them."""

from collections.abc import Iterator
from typing import Any

from weldlife.messages import ENGLISH, Message
from weldlife.released import keep_names
from weldlife_workbooks.results import Assessment, ResultKind, ResultTable, Section, columns
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds import KINDS

keep_names(__name__)

_SOURCES = {result.section: result for kind in KINDS for result in kind.results if result.section}
SECTIONS = tuple(sorted(_SOURCES, key=lambda section: section.place))


def kind_of(section: Section) -> ResultKind:
    """The section's table in the summary."""
    added = (*section.derived, *section.from_note)
    known = _SOURCES[section].by_key | {column.key: column for column in added}
    own = (known[key] for key in section.columns)
    every = (columns.WORKBOOK, columns.SHEET, *own, columns.STATUS, columns.NOTE)
    return ResultKind(section.name, section.sheet, every, section)


def digest(assessment: Assessment, language: str = ENGLISH) -> dict[str, dict[str, Any]]:
    """A workbook's rows of each section, in a form that JSON can hold."""
    tables = {table.name: table for table in assessment.tables}
    return {
        section.name: _digested(section, table, language)
        for section in SECTIONS
        if (table := tables.get(section.source))
    }


def stored_rows(record: Record, section: str) -> list[Row]:
    """As `digest` gave them. A record of an earlier release may lack a column."""
    stored = record.sections.get(section, {})
    rows = zip(*(values for _, values in stored.values()), strict=True)
    return [dict(zip(stored, row, strict=True)) for row in rows]


def _digested(section: Section, source: ResultTable, language: str) -> dict[str, Any]:
    kind = kind_of(section)
    values = {key: source.columns[key] for key in kind.by_key if key in source.columns}
    for column, read in section.from_note.items():
        known = {note: read(list(messages_in(note))) for note in set(source["Note"])}
        values[column.key] = column.number_format, [known[note] for note in source["Note"]]
    table = ResultTable(source.name, values, kind).in_language(language)
    return {key: [form, table.plain(key)] for key, (form, _) in table.columns.items()}


def messages_in(text: object) -> Iterator[Message]:
    """A message, and those inside it."""
    if isinstance(text, Message):
        yield text
        text = tuple(text.parameters.values())
    if isinstance(text, tuple):
        for part in text:
            yield from messages_in(part)
