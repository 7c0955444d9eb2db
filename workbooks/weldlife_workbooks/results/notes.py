"""The notes of result rows: how much each matters, and the sheet that says each of them once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from weldlife.assessment.remarks import MOST_NAMED, listed
from weldlife.messages import Message, joined, message, verbatim
from weldlife_workbooks.results import columns, formats, verdicts
from weldlife_workbooks.results.tables import ResultColumn, ResultKind, ResultTable

MANY = 5
"""Rows of one table. A note that so many share may stand in them as its number."""
MOST_LISTED = 300
SHEET = message("sheet-result-notes", "Result notes")
_SECOND_HAND = "second-hand"
_TO_CHECK = (_SECOND_HAND, "extrapolat", "confirm", "check ", "is given", " only ", "unsafe")
"""Words of a message's English form, which has none of the user's text."""


class Level(StrEnum):
    ACT = "act"
    CHECK = "check"
    INFORMATION = "for information"


LEVEL = ResultColumn(
    "Level",
    message("notes-level", "Level"),
    words={
        Level.ACT: message("notes-act", "act"),
        Level.CHECK: message("notes-check", "check"),
        Level.INFORMATION: message("notes-information", "for information"),
    },
    colours={
        Level.ACT: verdicts.STATUS_COLOURS[verdicts.EXCEEDS],
        Level.CHECK: verdicts.STATUS_COLOURS[verdicts.INCOMPLETE],
    },
)
_KIND = ResultKind(
    "Result notes",
    SHEET,
    (
        columns.SHEET,
        ResultColumn("Number", message("notes-number", "No."), formats.WHOLE),
        LEVEL,
        ResultColumn("Holds for", message("notes-holds-for", "Holds for"), prose=True),
        replace(columns.NOTE, widest=90),
    ),
)


@dataclass
class SharedNote:
    text: str
    level: Level
    rows: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    """How many rows of each table have it, by the table's key."""
    sheets: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    """Of the first rows of `table`."""
    table: ResultTable | None = None
    """The first that has it."""

    @property
    def holds_for(self) -> Message:
        assert self.table is not None
        return listed(self.names, self.rows[self.table.name] - len(self.names))


def as_cause(text: str) -> Message:
    """The same text, marked as a reason why its row is not ok."""
    return verbatim("{own_cause}", own_cause=text)


def is_second_hand(text: str) -> bool:
    return _SECOND_HAND in _form(text)


def graded(note: str, status: str) -> dict[str, Level]:
    """The parts of a row's note, each with its level.

    Act: the errors, doubts and causes of a row that is not ok. Check: those of a row that is ok,
    and what is extrapolated, second-hand, assumed, conditional or to be confirmed. The rest is for
    information.
    """
    parts = list(_parts(note))
    unexplained = status in (verdicts.ERROR, verdicts.INCOMPLETE) and not any(c for _, c in parts)
    levels = {}
    for text, is_cause in parts:
        to_check = any(word in _form(text) for word in _TO_CHECK)
        explains = (is_cause and not is_second_hand(text)) or (unexplained and not to_check)
        if explains and status != verdicts.OK:
            levels[text] = Level.ACT
        elif is_cause or to_check:
            levels.setdefault(text, Level.CHECK)
        else:
            levels.setdefault(text, Level.INFORMATION)
    return levels


def causes(note: str, status: str) -> list[str]:
    return [text for text, level in graded(note, status).items() if level is Level.ACT]


def _form(text: str) -> str:
    return "".join(text.forms) if isinstance(text, Message) else ""


def _parts(note: str, is_cause: bool = False) -> Iterator[tuple[str, bool]]:
    given = note.parameters if isinstance(note, Message) and not note.code else {}
    if "own_cause" in given:
        yield from _parts(given["own_cause"], True)
    elif given.get("separator") == "; ":
        for part in given["parts"]:
            yield from _parts(part, is_cause)
    elif note:
        yield note, is_cause or "cell" in given


def name_of(table: ResultTable, row: int) -> str:
    """What a result row is about, or else its place in the input."""
    section = table.kind and table.kind.section
    keys = section.named_by if section else ("Node", "Joint", "Series", "Spectrum")
    name = joined((table[key][row] for key in keys if key in table.columns), " / ")
    return name or place_of(table, row)


def place_of(table: ResultTable, row: int) -> str:
    sheet: str = table["Sheet"][row]
    if "Row" not in table.columns:
        return sheet
    return message("notes-place", "{sheet}, row {row:.0f}", sheet=sheet, row=table["Row"][row])


def collected(tables: Sequence[ResultTable]) -> list[SharedNote]:
    """Each note once: by level, and then those of most rows first."""
    notes: dict[str, SharedNote] = {}
    order = list(Level)
    for table in (each for each in tables if "Note" in each.columns):
        rows_of = defaultdict(list)
        for row, pair in enumerate(zip(table["Note"], table["Status"], strict=True)):
            rows_of[pair].append(row)
        for (whole, status), rows in rows_of.items():
            for text, level in graded(whole, status).items():
                note = notes.get(text) or notes.setdefault(text, SharedNote(text, level))
                if level is not note.level:
                    note.level = min(note.level, level, key=order.index)
                note.rows[table.name] += len(rows)
                if note.table is None:
                    note.table = table
                if note.table is table:
                    first = rows[: MOST_NAMED - len(note.names)]
                    note.names += [name_of(table, row) for row in first]
                    note.sheets += [table["Sheet"][row] for row in first]
    return sorted(notes.values(), key=lambda n: (order.index(n.level), -max(n.rows.values())))


def _numbered(notes: Sequence[SharedNote]) -> list[SharedNote]:
    """Many notes of one level leave room for those of the others."""
    seen: Counter[Level] = Counter()
    kept = []
    for note in notes:
        seen[note.level] += 1
        if seen[note.level] <= MOST_LISTED // len(Level):
            kept.append(note)
    return kept


def table_of(notes: Sequence[SharedNote]) -> ResultTable:
    shown = _numbered(notes)
    rows = [
        {
            "Sheet": listed(note.sheets),
            "Number": number,
            "Level": note.level.value,
            "Holds for": note.holds_for,
            "Note": note.text,
        }
        for number, note in enumerate(shown, 1)
    ]
    if more := len(notes) - len(shown):
        text = message(
            "notes-unlisted", "other notes, which stand only in their rows: {count}", count=more
        )
        rows.append({"Note": text})
    return _KIND.table_of_rows(rows)


def shortened(table: ResultTable, notes: Sequence[SharedNote], sheet: str) -> ResultTable:
    """With numbers on `sheet` in the place of the notes that many rows share.

    Only a note for information, or on a source, leaves its row.
    """
    numbers = {
        note.text: number
        for number, note in enumerate(_numbered(notes), 1)
        if note.rows.get(table.name, 0) >= MANY
        and (note.level is Level.INFORMATION or is_second_hand(note.text))
    }
    if not numbers:
        return table

    def short(whole: str) -> str:
        parts = [text for text, _ in _parts(whole)]
        moved = sorted({numbers[text] for text in parts if text in numbers})
        if not moved:
            return whole
        pointer = message(
            "notes-see",
            "see {sheet}, No. {numbers}",
            sheet=sheet,
            numbers=", ".join(map(str, moved)),
        )
        return joined([*(text for text in parts if text not in numbers), pointer])

    known = {whole: short(whole) for whole in set(table["Note"])}
    values = formats.TEXT, list(map(known.__getitem__, table["Note"]))
    return replace(table, columns=table.columns | {"Note": values})
