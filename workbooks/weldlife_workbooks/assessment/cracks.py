"""The first release's way to assess a Cracks table alone."""

from weldlife.released import keep_names
from weldlife_workbooks.assessment import read, write
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables.kinds import CRACKS, MATERIALS
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


def assess(table: Table, material_table: Table | None) -> Assessment:
    tables = {CRACKS: table} | ({MATERIALS: material_table} if material_table else {})
    return write.assessed(read.read(tables, {}, {}), Settings())[CRACKS]
