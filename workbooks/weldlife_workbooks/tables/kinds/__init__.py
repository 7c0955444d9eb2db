"""The kinds of input table. Each module declares one: its columns, its results, and the function
that assesses it. Listing it in `KINDS` is all that the reader, the summary and the report need."""

from weldlife.released import keep_names
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
from weldlife_workbooks.tables.kinds.defects import DEFECTS
from weldlife_workbooks.tables.kinds.history import PERIODS
from weldlife_workbooks.tables.kinds.inspections import INSPECTIONS
from weldlife_workbooks.tables.kinds.joints import JOINTS
from weldlife_workbooks.tables.kinds.measurements import MEASUREMENTS
from weldlife_workbooks.tables.kinds.residual import RESIDUAL
from weldlife_workbooks.tables.kinds.spectra import SPECTRA
from weldlife_workbooks.tables.kinds.tests import TESTS
from weldlife_workbooks.tables.kinds.traffic import LINES, LOAD_CASES, VEHICLES

keep_names(__name__)

KINDS = (
    JOINTS,
    INSPECTIONS,
    RESIDUAL,
    TESTS,
    DEFECTS,
    CRACKS,
    MEASUREMENTS,
    MATERIALS,
    SPECTRA,
    PERIODS,
    LINES,
    VEHICLES,
    LOAD_CASES,
)
