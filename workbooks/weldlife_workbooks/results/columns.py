"""The columns that many result tables share."""

from weldlife.assessment.limits import LIMITS
from weldlife.messages import message
from weldlife_workbooks.results import formats, verdicts
from weldlife_workbooks.results.tables import ResultColumn

WORKBOOK = ResultColumn("Workbook", message("result-workbook", "Workbook"))
SHEET = ResultColumn("Sheet", message("result-sheet", "Sheet"))
ROW = ResultColumn("Row", message("result-row", "Row"), formats.WHOLE)
CELL = ResultColumn("Cell", message("result-cell", "Cell"))
MESSAGE = ResultColumn("Message", message("result-message", "Message"), prose=True)
NOTE = ResultColumn("Note", message("result-note", "Note"), prose=True)
STATUS = ResultColumn(
    "Status",
    message("result-status", "Status"),
    words=verdicts.STATUS_WORDS,
    colours=verdicts.STATUS_COLOURS,
)
EXCEEDS = ResultColumn(
    "Exceeds",
    message("result-exceeds", "Exceeds"),
    formats.TRUTH,
    colours={True: verdicts.STATUS_COLOURS[verdicts.EXCEEDS]},
)
DUE_DATE = ResultColumn("Due date", message("result-due-date", "Due date"), formats.DATE)
DAYS_LEFT = ResultColumn("Days left", message("result-days-left", "Days left"), formats.WHOLE)
DUE = ResultColumn(
    "Due", message("result-due", "Due"), words=verdicts.DUE_WORDS, colours=verdicts.DUE_COLOURS
)
FACTORS = ResultColumn("Factors", message("result-factors", "Factors"), prose=True)
DFF = ResultColumn("DFF", message("result-dff", "DFF"), formats.FACTOR)
GOVERNED_BY = ResultColumn(
    "Governed by",
    message("result-governed-by", "Governed by"),
    words={limit.keyword: limit.word for limit in LIMITS},
)
LASTS = ResultColumn(
    "Lasts",
    message("result-lasts", "Lasts"),
    formats.TRUTH,
    colours={False: verdicts.STATUS_COLOURS[verdicts.EXCEEDS]},
)
Q_WITHOUT_SCATTER = ResultColumn(
    "Q without scatter",
    message("result-q-without-scatter", "Q without scatter"),
    formats.PROBABILITY,
)
LAST = (NOTE, FACTORS, DFF, LASTS, Q_WITHOUT_SCATTER)
"""A result sheet is told from one that the user has extended by ending with one of these."""


def of_rows(
    *columns: ResultColumn, later: tuple[ResultColumn, ...] = ()
) -> tuple[ResultColumn, ...]:
    """The columns of a table whose rows each answer a place in the input.

    `later` columns came after the table's release, and leave the others in their places.
    """
    assert not later or later[-1] in LAST
    return SHEET, ROW, *columns, STATUS, NOTE, *later
