"""How a node or a structure stands: its status, with what the status does not say itself."""

from itertools import combinations

from weldlife.messages import joined, message
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, columns
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.results.verdicts import DUE_COLOURS, STATUS_COLOURS, STATUS_WORDS

LATE, SHORT = "late", "short"
WORDS = {
    results.EXCEEDS: STATUS_WORDS[results.EXCEEDS],
    results.ERROR: STATUS_WORDS[results.ERROR],
    LATE: message("fleet-late", "inspection overdue"),
    dates.SOON: message("fleet-due-soon", "due soon"),
    results.INCOMPLETE: STATUS_WORDS[results.INCOMPLETE],
    SHORT: message("fleet-short", "short of the term"),
    results.OK: STATUS_WORDS[results.OK],
}
"""Of each mark, the most urgent first."""
_COLOURS = STATUS_COLOURS | dict.fromkeys((LATE, dates.SOON, SHORT), DUE_COLOURS[dates.SOON])
_ADVERSE = [mark for mark in WORDS if mark != results.OK]
_STANDINGS = sorted(
    (marks for size in range(1, len(WORDS)) for marks in combinations(_ADVERSE, size)),
    key=lambda marks: [_ADVERSE.index(mark) for mark in marks],
)
_MARKS = {" ".join(marks): marks for marks in (*_STANDINGS, (results.OK,))}
STANDING = ResultColumn(
    "Status",
    columns.STATUS.header,
    words={key: joined(map(WORDS.__getitem__, marks), ", ") for key, marks in _MARKS.items()},
    colours={key: _COLOURS[marks[0]] for key, marks in _MARKS.items()},
)
"""Its keywords are marks with spaces between them."""
URGENCY = {key: place for place, key in enumerate(_MARKS)}


def marks_of(row: Row) -> set[str]:
    marks = {row["Status"]}
    if row.get("Exceeds") or row.get("Due") == dates.OVERDUE:
        marks.add(results.EXCEEDS)
    if row.get("Due") == dates.SOON:
        marks.add(dates.SOON)
    if row.get("Lasts") is False:
        marks.add(SHORT)
    return marks


def standing(marks: set[str]) -> str:
    """It is `ok` only if there is no other mark. What exceeds is not also called late or short."""
    if results.EXCEEDS in marks:
        marks = marks - {LATE, SHORT}
    return " ".join(mark for mark in _ADVERSE if mark in marks) or results.OK
