"""The first release's way to assess a Joints table alone."""

from collections.abc import Mapping
from dataclasses import dataclass

from weldlife.assessment import Spectrum
from weldlife.numerics import BoolArray, FloatArray
from weldlife.released import keep_names
from weldlife_workbooks.assessment import read, write
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables.kinds import JOINTS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


@dataclass(frozen=True)
class Joints:
    """`weldlife.assessment.classes.Classes` has these fields, and more."""

    fat: FloatArray
    by_class: BoolArray
    counts: FloatArray
    stress_ratio: FloatArray
    correction: FloatArray


def assess(
    table: Table, settings: Settings, spectra: Mapping[str, Spectrum | str], labelled: Labels
) -> Assessment:
    return write.assessed(read.read({JOINTS: table}, spectra, labelled), settings)[JOINTS]
