"""Result tables and charts, and the sheets that they become."""

from weldlife.assessment.checks import statuses
from weldlife.assessment.remarks import listed
from weldlife.released import keep_names
from weldlife_workbooks.results.charts import CHARTS_PER_TABLE, Chart, Trace
from weldlife_workbooks.results.formats import (
    CYCLES,
    DATE,
    FACTOR,
    FINE,
    FINE_YEARS,
    MARGIN,
    MM,
    MPA,
    MPA_OR_ANY,
    PERCENT,
    PLAIN,
    PROBABILITY,
    SCIENTIFIC,
    TEXT,
    TRUTH,
    WHOLE,
    YEARS,
)
from weldlife_workbooks.results.tables import (
    Assessment,
    ResultColumn,
    ResultKind,
    ResultTable,
    Section,
    Urgency,
)
from weldlife_workbooks.results.verdicts import (
    ERROR,
    EXCEEDS,
    INCOMPLETE,
    OK,
    STATUSES,
    gravest,
    joined,
    truths,
)

keep_names(__name__)

__all__ = [
    "CHARTS_PER_TABLE",
    "CYCLES",
    "DATE",
    "ERROR",
    "EXCEEDS",
    "FACTOR",
    "FINE",
    "FINE_YEARS",
    "INCOMPLETE",
    "MARGIN",
    "MM",
    "MPA",
    "MPA_OR_ANY",
    "OK",
    "PERCENT",
    "PLAIN",
    "PROBABILITY",
    "SCIENTIFIC",
    "STATUSES",
    "TEXT",
    "TRUTH",
    "WHOLE",
    "YEARS",
    "Assessment",
    "Chart",
    "ResultColumn",
    "ResultKind",
    "ResultTable",
    "Section",
    "Trace",
    "Urgency",
    "gravest",
    "joined",
    "listed",
    "statuses",
    "truths",
]
