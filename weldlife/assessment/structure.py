"""What the engine is given: a structure's joints, loads, inspections and cracks.

Stresses are in MPa, sizes in mm, and times in years. Each default is stated here, on its field.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from weldlife import iiw, nodes
from weldlife.assessment.columns import Columns, Days, Names, Numbers, name, number, objects
from weldlife.cracks import measured, verdict
from weldlife.cracks.material import Material
from weldlife.cracks.structure import TOLERANCE
from weldlife.numerics import FloatArray, floats
from weldlife.service import damage

CLEAN, CRACK, REPAIRED = "clean", "crack", "repaired"


@dataclass(frozen=True)
class Spectrum:
    """The blocks of one year's load."""

    ranges: FloatArray
    cycles_per_year: FloatArray

    def __post_init__(self) -> None:
        object.__setattr__(self, "ranges", floats(self.ranges))
        object.__setattr__(self, "cycles_per_year", floats(self.cycles_per_year))

    @property
    def damaging_cycles(self) -> float:
        """Of one year."""
        return damage.damaging_cycles(self.ranges, self.cycles_per_year)

    def yearly_damage(self, fat: FloatArray) -> FloatArray:
        """Miner's sum of one year on the IIW curve.

        Args:
            fat: fatigue class FAT, MPa.
        """
        return damage.miner_sum(self.ranges, self.cycles_per_year, fat)


@dataclass(frozen=True, kw_only=True)
class Stressed(Columns):
    """The factors that multiply a row's stress, and its surroundings."""

    structure: Names = name()
    """Tells apart nodes, or cracks, that have the same name."""
    stress_factor: Numbers = number(1)
    scf: Numbers = number(1)
    misalignment_factor: Numbers = number(1)
    dynamic_factor: Numbers = number(1)
    load_factor: Numbers = number(1)
    environment: Names = name()
    """air, cp, sea or free. Any other text may mean corrosion, and is doubted."""


@dataclass(frozen=True, kw_only=True)
class Joints(Stressed):
    """One row for each group of like joints. What holds for a node may be in any of its rows."""

    node: Names = name()
    joint: Names = name()
    count: Numbers = number(1, "counts")

    fat: Numbers = number()
    detail: Names = name()
    """A key of `weldlife.details.catalogue.DETAILS`, in place of `fat`."""
    attachment_length: Numbers = number(argument="length")
    kx: Numbers = number()
    weibull_a: Numbers = number(argument="a")
    weibull_b: Numbers = number(argument="b")
    stress_ratio: Numbers = number(iiw.AS_WELDED_RATIO)
    stress_relieved: Numbers = number(0)
    thickness: Numbers = number(iiw.REFERENCE_THICKNESS)
    thickness_exponent: Numbers = number(iiw.THICKNESS_EXPONENT)

    stress_range: Numbers = number()
    cycles: Numbers = number()
    """So far."""
    cycles_per_year: Numbers = number()
    constant_amplitude: Numbers = number(0)
    spectrum: Names = name()
    """A key of `Structure.spectra`, in place of a range and its cycles."""
    yearly_damage: Numbers = number()
    """Miner's sum of one year on the IIW curve, with all factors, in place of a spectrum."""

    stress_scatter: Numbers = number()
    """Coefficient of variation of the stress. With no scatter given, the load is exact."""
    cycles_scatter: Numbers = number()
    stress_source: Names = name()
    """upper bound, measured, finite elements or hand. It fills a blank `stress_scatter`."""
    family: Names = name()
    """Rows with one name are like joints. Those of one row are so without it."""
    may_be_cracked: Numbers = number(0)
    """Yes if a report that could not be read may tell of a crack. Its family is then in doubt."""

    in_service_since: Days = number(argument="since")
    years_in_service: Numbers = number(argument="years")
    assessment_date: Days = number(argument="date")
    """The day on which `years_in_service` and `cycles` were true."""
    structure_since: Days = number()
    """When the whole structure entered service. It serves the rows that give no age."""

    curve: Names = name()
    """A code's S-N curve, such as EN 71."""
    partial_factor: Numbers = number(1)
    allowed_damage: Numbers = number(1)
    dff: Numbers = number()

    allowed_probability: Numbers = number(argument="allowed")
    """`Options.allowed_probability` if blank in all rows of the node."""
    allowed_annual_probability: Numbers = number()
    longest_interval: Numbers = number(5)
    """Between inspections. Only one that is given is a limit."""
    required_years: Numbers = number()
    """The term that is asked for, from the day that is judged."""
    required_until: Days = number()
    horizon: Numbers = number(10)
    planned_method: Names = name()


@dataclass(frozen=True, kw_only=True)
class Inspections(Columns):
    """One row for each inspection or repair."""

    structure: Names = name("sheet")
    node: Names = name()
    joint: Names = name()
    """The whole node if blank."""
    day: Days = number(argument="date")
    method: Names = name()
    """A key of `weldlife.service.detection.METHODS`, such as mpi, ut or visual."""
    result: Names = name()
    """clean, crack or repaired."""
    inspected: Numbers = number()
    """How many joints; all if blank."""
    joints_repaired: Numbers = number(argument="renewed")
    extent: Numbers = number(1)
    """The share of those joints that was tested, from 0 to 1."""
    weld: Names = name()
    """Names a single weld of the group, if the row is about that one."""
    was_cracked: Numbers = number(0)
    """Yes if a repair tells of the crack that it mends, which then needs no row of its own."""
    disputed: Numbers = number(0)
    """Yes if the row may report a crack, though its result does not say so."""
    pod_x0: Numbers = number()
    pod_b: Numbers = number()


@dataclass(frozen=True, kw_only=True)
class _Cracked(Stressed):
    crack: Names = name()
    kind: Names = name()
    """toe, surface, edge, through or embedded."""
    depth: Numbers = number()
    thickness: Numbers = number()
    width: Numbers = number(math.inf)
    bending_share: Numbers = number(0)
    attachment_length: Numbers = number(math.inf)
    tolerance: Numbers = number(TOLERANCE)
    limit_depth: Numbers = number(math.inf)
    material: Material | Sequence[Material | None] | None = objects()
    stress_range: Numbers = number()
    required_years: Numbers = number(verdict.REQUIRED_YEARS)
    """From the day that is judged."""
    scatter_factor: Numbers = number(verdict.SCATTER_FACTOR)


@dataclass(frozen=True, kw_only=True)
class MeasuredCracks(_Cracked):
    """One row for each measurement. What holds for a crack may be in any of its rows.

    A crack that names a node takes that node's load and factors, unless it gives its own.
    """

    node: Names = name()
    joint: Names = name()
    node_structure: Names = name()
    """The structure of its node; `structure` if blank."""
    day: Days = number(argument="date")
    length: Numbers = number()
    """From tip to tip."""
    limit_length: Numbers = number(math.inf)
    repaired_on: Days = number(argument="repaired")
    cycles_per_year: Numbers = number()
    spectrum: Names = name()
    max_stress: Numbers = number()
    toughness: Numbers = number()
    """MPa·√m."""
    charpy: Numbers = number()
    """J."""
    yield_strength: Numbers = number()
    ultimate_strength: Numbers = number()
    stress_relieved: Numbers = number(0)
    longest_interval: Numbers = number(measured.LONGEST_INTERVAL)


@dataclass(frozen=True, kw_only=True)
class FoundCracks(_Cracked):
    """One row for each crack that has grown from a known defect. Those of one `structure` share
    a load, which they reveal."""

    site: Names = name()
    """Tells apart structures that have the same name."""
    initial_depth: Numbers = number()
    initial_half_length: Numbers = number()
    years_in_service: Numbers = number(argument="years")
    assessment_date: Days = number(argument="date")


@dataclass(frozen=True)
class Finding:
    """A crack, or the last clean inspection, of `count` joints of a family."""

    family: str
    cracked: bool
    count: float
    day: date | None
    node: str
    joint: str
    load: float
    """Δσ/B on that day, so that the law's variate is `load − threshold`. NaN if not known."""
    threshold: float
    workbook: str = ""
    """Where it is from, if from another structure."""
    doubtful: bool = False
    """Whether the crack, its date or its joint's load is in doubt."""


@dataclass(frozen=True)
class Structure:
    """All that is known of one structure, or of several."""

    joints: Joints | None = None
    inspections: Inspections | None = None
    measured_cracks: MeasuredCracks | None = None
    found_cracks: FoundCracks | None = None
    spectra: Mapping[str, Spectrum | str] = field(default_factory=dict)
    """By name. A text says why that spectrum cannot be used."""
    findings: Sequence[Finding] = ()
    """`Assessment.findings` of other structures, which may have joints of the same families."""


@dataclass(frozen=True)
class Options:
    node_method: str = "exact"
    """One of `weldlife.nodes.METHODS`."""
    allowed_probability: float = nodes.ALLOWED_PROBABILITY
    """For the nodes that give none."""
    real_date: date | None = None
    """Today, if a past day is judged: what has happened since is then no mistake."""

    def latest_day(self, on: date) -> int:
        """The ordinal of the last day on which anything can have happened.

        Args:
            on: the day that is judged.
        """
        return max(on, self.real_date or on).toordinal()
