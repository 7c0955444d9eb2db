"""What the engine is given: a structure's joints, loads, inspections and cracks.

Stresses are in MPa, sizes in mm, and times in years. Each default is stated here, on its field.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, nodes
from weldlife.assessment.columns import Columns, Days, Names, Numbers, name, number, objects
from weldlife.cracks import measured, verdict
from weldlife.cracks.material import Material
from weldlife.cracks.structure import TOLERANCE
from weldlife.numerics import FloatArray
from weldlife.service import damage, dates
from weldlife.service.traffic import InfluenceLine
from weldlife.service.vehicles import Vehicle

CLEAN, CRACK, REPAIRED, TREATED = "clean", "crack", "repaired", "treated"


@dataclass(frozen=True)
class Spectrum(Columns):
    """The rows of one load. Each gives its cycles in one way: as a stress range, as the lift of a
    crane, as the passage of a vehicle, or as a sequence of load cases."""

    ranges: Numbers = number(argument="stress_range")
    cycles_per_year: Numbers = number()
    _: KW_ONLY
    start: Days = number()
    end: Days = number()
    """The last day. If every row has ended, the load of the last period goes on."""
    cycles_in_period: Numbers = number()
    """From `start` to `end`, in place of `cycles_per_year`."""
    stress_factor: Numbers = number(1)

    load_share: Numbers = number()
    """Of the rated load."""
    load: Numbers = number()
    """In the unit of `rated_load`, in place of `load_share`."""
    rated_load: Numbers = number()
    load_class: Names = name()
    """Q1 to Q4. Its heaviest load is the row's own, or else the rated load."""
    records: Names = name()
    """A key of `weldlife.service.crane_duty.RECORDS`, or a factor. It multiplies past lifts."""
    duty_group: Names = name()
    design_duty: Numbers = number()
    """Kp·C, in place of a group."""

    vehicle: Names = name()
    """A key of `Structure.vehicles`, or a name for `weldlife.service.vehicles.standard_traffic`."""
    influence_line: Names = name()
    """A key of `Structure.influence_lines`; the joint's own if blank."""
    cases: Names = name()
    """Keys of `Structure.stress_by_case` in order, as in "Empty; Full; Back"."""

    @property
    def is_plain(self) -> bool:
        """Whether it is only stress ranges, and the same in every year."""
        days = np.isnan(self.rows("start")) & np.isnan(self.rows("end"))
        typed = ~np.isnan(self.rows("ranges") + self.rows("cycles_per_year"))
        return bool((days & typed & np.isnan(self.rows("stress_factor"))).all())

    @property
    def blocks(self) -> tuple[FloatArray, FloatArray]:
        """The ranges and the yearly cycles of a plain spectrum."""
        return self.rows("ranges"), self.rows("cycles_per_year")

    @property
    def damaging_cycles(self) -> float:
        """Of one year."""
        return damage.damaging_cycles(*self.blocks)

    def yearly_damage(self, fat: FloatArray) -> FloatArray:
        """Miner's sum of one year on the IIW curve.

        Args:
            fat: fatigue class FAT, MPa.
        """
        return damage.miner_sum(*self.blocks, fat)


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
    stress_at_rated_load: Numbers = number()
    """What a lift of the rated load adds to the stress, for a spectrum of lifts."""
    stress_of_empty_trolley: Numbers = number(0)
    duty_group: Names = name()
    """For a spectrum of lifts. If that has one too, the lighter holds."""
    influence_line: Names = name()
    """For the vehicles of its spectrum that name none."""
    stress_kind: Names = name()
    """nominal or hot spot."""
    growth_per_year: Numbers = number()
    """Of the cycles, as 0.02 for 2 %. It starts on the assessment date, or on the day judged."""
    future_stress_factor: Numbers = number()
    """Multiplies the stress from the day that is judged, as a period from that day would."""

    treatment: Names = name()
    """ground, tig, peened or hfmi."""
    treated_on: Days = number()
    """From new if blank. A day to come is a plan."""
    treatment_factor: Numbers = number()
    """Divides the stress. `weldlife.service.treatment.default_factor` if blank."""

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
class Periods(Columns):
    """One row for each time in which the entered load is scaled.

    A row holds until its end, or the next row's start. A node's own rows multiply with those
    that name no node.
    """

    structure: Names = name("sheet")
    node: Names = name()
    """All nodes if blank."""
    start: Days = number()
    end: Days = number()
    """The last day."""
    stress_factor: Numbers = number(1)
    cycles_factor: Numbers = number(1)
    growth_per_year: Numbers = number(0)
    """Of the cycles, from `start`: 0.02 for 2 %."""


@dataclass(frozen=True, kw_only=True)
class Inspections(Columns):
    """One row for each inspection or repair."""

    structure: Names = name("sheet")
    node: Names = name()
    joint: Names = name()
    """The whole node if blank."""
    day: Days = number(argument="date")
    method: Names = name()
    """A key of `weldlife.service.detection.METHODS`, such as mpi, ut or visual; or a treatment."""
    result: Names = name()
    """clean, crack, repaired or treated."""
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
    periods: Periods | None = None
    influence_lines: Mapping[str, InfluenceLine | str] = field(default_factory=dict)
    vehicles: Mapping[str, Vehicle | str] = field(default_factory=dict)
    stress_by_case: Mapping[str, ArrayLike] = field(default_factory=dict)
    """By the name of a load case, the stress in each row of the joints."""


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

    def last_counted(self, on: date) -> int:
        """The ordinal of the last day whose inspections and treatments count.

        The inspector's date may be ahead of the computer's, but not of a past day that is judged.

        Args:
            on: the day that is judged.
        """
        return on.toordinal() + (dates.TIME_ZONES if on.toordinal() == self.latest_day(on) else 0)
