"""The measurements of cracks, gathered into cracks that take what they lack from their nodes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment import crack_loads, environment, factors
from weldlife.assessment.classes import Classes
from weldlife.assessment.derived import spectrum_named
from weldlife.assessment.factors import Factors
from weldlife.assessment.groups import Named
from weldlife.assessment.loading import Loading, not_both
from weldlife.assessment.log import JointIndex, unknown_node
from weldlife.assessment.periods import CheckedPeriods
from weldlife.assessment.remarks import Subject
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.structure import Spectrum, Structure
from weldlife.cracks import measured, verdict
from weldlife.cracks.geometry import GEOMETRIES, KIND_NUMBERS, THROUGH, TOE
from weldlife.cracks.material import PARIS_M, SIMPLE_AIR, Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.service.load_history import LoadClock
from weldlife.validity import Caution, Findings, only_where

_AS_GIVEN = (
    *("thickness", "bending_share", "attachment_length", "width", "tolerance", "limit_depth"),
    *("limit_length", "scatter_factor", "longest_interval"),
)
_THICKER = 1.1
"""Within this ratio, a measured thickness and a nominal one are of the same plate."""
_MILDER = 0.9
"""Of the pace of growth: about 3 % in stress."""


def _pace(load: YearlyLoad | None, factor: float) -> float:
    """In proportion to the growth of a year, on slope 3."""
    return float(load.cycles @ (factor * load.ranges) ** 3) if load else 0


@dataclass(frozen=True)
class Surroundings:
    """The joints at which cracks may stand."""

    index: JointIndex
    classes: Classes
    load: Loading

    @property
    def factors(self) -> Factors:
        return self.load.factors


class Gathered:
    """Arrays and lists have one element for each crack, and `readings` one for each named row."""

    def __init__(
        self,
        rows: Rows,
        structure: Structure,
        periods: CheckedPeriods | None,
        around: Surroundings | None,
        on: date,
    ) -> None:
        self.rows, self.groups = rows, Named(rows, "crack", rows.names("structure"))
        self.notes = Notes(Subject.MEASURED_CRACKS, self.groups.size, rows.remarks)
        rows.need("day", ~rows.failed)
        self._named = np.flatnonzero(self.groups.index < self.groups.size)
        sizes = (rows.stated(key) for key in ("day", "depth", "length"))
        self.readings = Readings(self.groups.index, *sizes)[self._named]
        self._last_row = self._row_of(rows.stated("day"))
        self.materials: list[Material] = [each or SIMPLE_AIR for each in self._names("material")]
        self.joint, self._spectra = self._names("joint"), structure.spectra
        self.node = np.full(self.groups.size, -1)
        self.may_be_at: dict[int, list[int]] = {}
        """For a crack whose node is not known, the nodes that it may be at."""
        self.source = np.full(self.groups.size, -1)
        """The row of joints from which it takes what it does not give; −1 if there is none."""
        self._around = around
        self._candidates: dict[int, Sequence[int]] = {}
        """For a crack at a node, the rows of joints at which it may be."""
        self._takes_load = np.zeros(self.groups.size, bool)
        self.factors, self.loads = self._own_factors(), self._own_loads()
        levels, raising = environment.stated(rows), self.factors
        if around:
            self._find_nodes(around)
            raising = self._inherit(around)
            of_node = self.groups.spread(np.append(around.classes.environment, 0)[self.source])
            self.notes.note(
                self.groups.any(rows.given("environment") & (levels < of_node)),
                message(
                    "measured-milder-environment",
                    "its own Environment is used, which is milder than that of its joint",
                ),
            )
            levels = np.where(rows.given("environment"), levels, np.nan_to_num(of_node).astype(int))
        of_rows = [*self.materials, SIMPLE_AIR]
        environment.doubt_laws(rows, levels, [of_rows[n] for n in self.groups.index.tolist()])
        self.clock: LoadClock | None = None
        """From each crack's last measurement; None if no load changes."""
        rise = self._follow_history(structure, periods, on)
        self.loads = self._factored(self.loads)
        self.repaired = self._value("repaired_on")
        self.required_years = self._value("required_years")
        of_material = {
            key: self._value(key, [getattr(each, key) or np.nan for each in self.materials])
            for key in measured.OF_MATERIAL
        }
        self.cracks = Cracks(
            geometry=self._geometry(),
            max_stress=self._max_stress(raising.product) * rise,
            stress_relieved=self._value("stress_relieved") == 1,
            **{key: self._value(key) for key in _AS_GIVEN},
            **of_material,
        )

    @property
    def failed(self) -> BoolArray:
        return self.groups.any(self.rows.failed)

    def check(self, latest: int, closed: BoolArray) -> None:
        """`closed` are the repaired cracks, which need only their measurements."""
        if not self.groups.size:
            return
        rows = self.rows
        self._fail(np.isnan(self.cracks.thickness), "thickness", rows.blank("thickness"))
        last_day = self.readings.greatest(self.readings.day, self.groups.size)
        self._fail(
            (self.repaired < last_day) | (self.repaired > latest),
            "repaired_on",
            message(
                "measured-repair-date",
                "the repair must be from the last measurement to today: a crack that has "
                "come back needs a new name",
            ),
        )
        with Findings() as findings:
            measured.check_readings(self.readings, self.cracks, latest)
        for found in (*findings.errors, *findings.doubts):
            where = found.where & ~self.groups.members(self.failed)[self._named]
            tell = rows.fail if found.error else rows.doubt
            tell(self._named[where], found.argument, found.message)
        with self.computing(np.arange(self.groups.size)), only_where(~closed):
            verdict.checked_required_years(self.required_years)
            measured.check_cracks(self.cracks, self.readings, self.materials, self.loads)
        if self._around:
            self._compare_with_joints(self._around, ~closed & ~self.failed)

    def _compare_with_joints(self, around: Surroundings, is_open: BoolArray) -> None:
        """Say where a crack is given more years than its joint would give it."""
        thicker, load_unsure, milder = np.zeros((3, self.groups.size), bool)
        thickness = around.index.joints.stated("thickness")
        days = self.rows.stated("day")
        by_load = self.groups.least(days) == self.groups.greatest(days)
        for crack, own in self._candidates.items():
            thicker[crack] = self.cracks.thickness[crack] > _THICKER * thickness[list(own)].max()
            if by_load[crack] and self._takes_load[crack]:
                load_unsure[crack] = not all(self._load_of_joint(around, row) for row in own)
            is_steady = self.clock is None or not self.clock.changes[crack]
            if len(own) == 1 and is_steady and (load := self.loads[crack]):
                of_joint = _pace(
                    self._load_of_joint(around, own[0]), around.factors.product[own[0]]
                )
                milder[crack] = _pace(load, 1) < _MILDER * of_joint
        # The Thickness of an edge crack is measured along its path.
        self._doubt(
            is_open & thicker & self.cracks.has_length,
            "thickness",
            message(
                "measured-thicker-than-joint",
                "the plate is thicker here than in the Joints table: check both",
            ),
        )
        self._doubt(
            is_open & load_unsure,
            "node",
            message(
                "measured-joint-without-load",
                "the crack may be at a joint that has no yearly load: give its Joint, its own "
                "load or a second measurement",
            ),
        )
        self.notes.note(
            is_open & milder,
            message(
                "measured-milder-load",
                "its own load or factors are used, which are milder than those of its joint",
            ),
        )

    @contextmanager
    def computing(self, some: IntArray) -> Iterator[None]:
        """Put the findings about these cracks on the rows that hold the values."""
        with Findings() as findings:
            yield
        for found in (*findings.errors, *findings.cautions):
            where = np.zeros(self.groups.size, bool)
            where[some] = found.where
            where &= ~self.failed
            if found.error:
                self._fail(where, found.argument, found.message)
            elif found.caution is Caution.DOUBT:
                self._doubt(where, found.argument, found.message)
            else:
                self.notes.note(where, found.message)

    def _fail(self, cracks: BoolArray, argument: str, cause: str) -> None:
        for key, rows in self._places(cracks & ~self.failed, argument) if cracks.any() else ():
            self.rows.fail(rows, key, cause)

    def _doubt(self, cracks: BoolArray, argument: str, cause: str) -> None:
        for key, rows in self._places(cracks, argument) if cracks.any() else ():
            self.rows.doubt(rows, key, cause)

    def _places(self, cracks: BoolArray, key: str) -> Iterator[tuple[str, IntArray]]:
        """The row of each crack that gives a value, or else its last row."""
        keys = [key] if key in self.rows.inputs.about() else []
        if key in measured.OF_MATERIAL:
            keys.append("material")
        elif key in ("stress_range", "cycles_per_year"):
            keys += ["spectrum", "node"]
        for each in keys:
            rows = self._row_of(np.where(self.rows.given(each), 0, np.nan))
            yield each, rows[cracks & (rows >= 0)]
            cracks = cracks & (rows < 0)
        yield key, np.where(self._last_row >= 0, self._last_row, self.groups.first)[cracks]

    def _row_of(self, values: FloatArray) -> IntArray:
        """Of each crack, the last row that has its greatest value; −1 if it has no value."""
        groups = self.groups
        is_greatest = values == groups.spread(groups.greatest(values))
        rows = np.where(is_greatest, np.arange(len(values)), -1)
        return groups.greatest(floats(rows)).astype(np.intp)

    def _one(self, key: str, values: FloatArray) -> FloatArray:
        if (differ := self.groups.differ(values)).any():
            text = message(
                "measured-values-differ",
                "the rows of this crack give different values of {column}",
                column=self.rows.reference(key),
            )
            self._fail(differ, key, text)
        return self.groups.least(values)

    def _value(self, key: str, blank: ArrayLike | None = None) -> FloatArray:
        blank = self.rows.inputs.default(key) if blank is None else blank
        found = self._one(key, self.rows.stated(key))
        return np.where(np.isnan(found), blank, found)

    def _names(self, key: str) -> list:
        """Of each crack, what one of its rows gives; an empty text if none does."""
        numbers: dict[object, int] = {}
        names = self.rows.names(key)
        codes = floats([numbers.setdefault(n, len(numbers)) if n else np.nan for n in names])
        self._one(key, codes)
        return [names[i] if i >= 0 else "" for i in self._row_of(codes).tolist()]

    def _geometry(self) -> IntArray:
        rows = self.rows
        given = floats([KIND_NUMBERS.get(name, np.nan) for name in rows.names("kind")])
        rows.fail(rows.given("kind") & np.isnan(given), "kind", measured.UNKNOWN_KIND)
        found, has_depth = self._one("kind", given), rows.has("depth")[self.groups.first]
        self.notes.note(
            np.isnan(found) & has_depth,
            message(
                "measured-kind-toe", "no Kind is given, so the crack is taken to be at a weld toe"
            ),
        )
        self.notes.note(
            np.isnan(found) & ~has_depth,
            message(
                "measured-kind-through",
                "no Kind and no Depth are given, so the crack is taken to be through the plate",
            ),
        )
        assumed = np.where(has_depth, GEOMETRIES.index(TOE), GEOMETRIES.index(THROUGH))
        return np.where(np.isnan(found), assumed, found).astype(np.intp)

    def _own_factors(self) -> Factors:
        each = factors.checked(self.rows).each
        return Factors({key: self._one(key, values) for key, values in each.items()})

    def _max_stress(self, factor: FloatArray) -> FloatArray:
        """Factors raise it, but do not lower it: it holds the dead load too."""
        stated = self._value("max_stress")
        self.notes.note(
            (factor > 1) & (stated > 0),
            message("measured-max-stress-raised", "Max stress is multiplied by the factors too"),
        )
        return np.where(stated > 0, stated * np.maximum(factor, 1), stated)

    def _own_loads(self) -> list[YearlyLoad | None]:
        stress, cycles = self._value("stress_range"), self._value("cycles_per_year")
        names = self._names("spectrum")
        by_spectrum = np.array(list(map(bool, names)), bool)
        for key, values in (("stress_range", stress), ("cycles_per_year", cycles)):
            self._fail(by_spectrum & ~np.isnan(values), key, not_both(self.rows, key))
        self._fail(np.isnan(stress) & ~np.isnan(cycles), "stress_range", measured.HALF_A_LOAD)
        self._fail(np.isnan(cycles) & ~np.isnan(stress), "cycles_per_year", measured.HALF_A_LOAD)
        rows = self._row_of(np.where(self.rows.given("spectrum"), 0, np.nan))
        for row, name in zip(rows.tolist(), names, strict=True):
            if name and isinstance(cause := spectrum_named(name, self._spectra), str):
                self.rows.fail_again(row, "spectrum", cause)
        return [self._load(*each) for each in zip(names, stress, cycles, strict=True)]

    def _load(self, name: str, stress: float, cycles: float) -> YearlyLoad | None:
        spectrum = self._spectra.get(name) if name else None
        if isinstance(spectrum, Spectrum) and spectrum.is_plain:
            return YearlyLoad(*spectrum.blocks) if len(spectrum) else None
        return None if np.isnan(stress + cycles) else YearlyLoad(floats([stress]), floats([cycles]))

    def _follow_history(
        self, structure: Structure, periods: CheckedPeriods | None, on: date
    ) -> FloatArray:
        """Sets the loads and their clock. Gives the factor by which each Max stress will rise."""
        names, around = self._names("spectrum"), self._around
        scalings = periods.of_rows(self.source) if periods else []
        if around:
            of_joints = np.array([*around.index.joints.names("spectrum"), ""], object)
            names = np.where(self._takes_load, of_joints[self.source], names).tolist()
            scalings += [each.for_rows(self.source) for each in around.load.own_scalings]
        if periods:
            self._doubt(
                periods.spoil_all | np.append(periods.spoil_joints, False)[self.source],
                "date",
                message("measured-periods-unsure", "its Periods are in doubt: see Periods results"),
            )
        spectra = (self._spectra.get(name) for name in set(names))
        is_derived = any(isinstance(each, Spectrum) and not each.is_plain for each in spectra)
        if not (is_derived or any(each.counts.any() for each in scalings)):
            return np.ones(self.groups.size)
        slope = floats([material.paris_m or PARIS_M for material in self.materials])
        last_day = self.groups.greatest(self.rows.stated("day"))
        has_pace = self.groups.differ(self.rows.stated("day"))
        found = crack_loads.loads_over_time(
            self.loads, names, self.source, scalings, last_day, has_pace, slope, structure, on
        )
        for fault in found.faults:
            text = message(
                "measured-spectrum-needs-joint",
                "this spectrum needs the stresses of a joint: give a Node that has them",
            )
            cause = fault.message if fault.field == "spectrum" else text
            self._fail(self.groups.among(fault.rows.tolist()), "spectrum", cause)
        self.loads, self.clock = found.loads, found.clock
        if self.clock:
            self._tell_history(self.clock, found.rise)
        return found.rise

    def _tell_history(self, clock: LoadClock, rise: FloatArray) -> None:
        self.notes.note(
            clock.changes,
            message("measured-follows-history", "its growth follows the changes of its load"),
        )
        self.notes.note(
            (rise > 1) & self.groups.any(self.rows.given("max_stress")),
            message("measured-max-stress-rises", "Max stress is raised with the load to come"),
        )
        size = self.groups.size
        steady = crack_loads.in_steady_days(self.readings, clock, size)
        spans = [
            each.greatest(each.day, size) + each.greatest(-each.day, size)
            for each in (self.readings, steady)
        ]
        self._doubt(
            (spans[0] > 0) & (spans[1] == 0),
            "date",
            message(
                "measured-while-idle",
                "by its history, no load acted between its measurements, so they give no rate of "
                "growth",
            ),
        )

    def _factored(self, loads: Sequence[YearlyLoad | None]) -> list[YearlyLoad | None]:
        product = self.factors.product
        self.notes.note(
            (product != 1) & np.array([load is None for load in loads], bool),
            message(
                "measured-factor-without-load",
                "the crack has no load, so factors do not change its measured pace",
            ),
        )
        pairs = zip(loads, product.tolist(), strict=True)
        return [load and YearlyLoad(load.ranges * factor, load.cycles) for load, factor in pairs]

    def _find_nodes(self, around: Surroundings) -> None:
        rows, index = self.rows, around.index
        places = self._names("node_structure")
        given = self._row_of(np.where(rows.given("node"), 0, np.nan))
        for crack, (name, row) in enumerate(zip(self._names("node"), given.tolist(), strict=True)):
            if row < 0:
                continue
            node = self.node[crack] = index.node(
                places[crack] or rows.names("structure")[row], name
            )
            if node < 0:
                self.may_be_at[crack] = index.may_concern(rows, row)
                if row not in rows.origin.may_concern:  # or else its reader has said why
                    rows.doubt(row, "node", unknown_node(name))
                continue
            if not index.rows(node, self.joint[crack]):
                rows.doubt(row, "joint", index.unknown_joint(node, self.joint[crack]))
            own = self._candidates[crack] = index.rows(node, self.joint[crack]) or index.rows(node)
            self.source[crack] = max(own, key=lambda row: self._severity(around, row, crack))
        self.notes.note(
            given < 0,
            message("measured-no-node", "no Node is given, so no node's verdict counts this crack"),
        )

    def _load_of_joint(self, around: Surroundings, row: int) -> YearlyLoad | None:
        """In its first period to come that has a load, before any scaling."""
        joints, service = around.index.joints, around.load.service
        if joints.failed[row]:
            return None
        if service and joints.given("spectrum")[row]:
            blocks = service.derived.blocks.one(service.periods.blocks[service.next_loaded[row]])
            return YearlyLoad(*blocks) if len(blocks[0]) else None
        return self._load("", *(joints.stated(k)[row] for k in ("stress_range", "cycles_per_year")))

    def _severity(self, around: Surroundings, row: int, crack: int) -> tuple[float, float]:
        """How fast a joint's load and factors would make a crack grow."""
        load = self.loads[crack] or self._load_of_joint(around, row)
        factor = np.nan_to_num(around.factors.product[row])
        return _pace(load, factor), factor

    def _inherit(self, around: Surroundings) -> Factors:
        """Gives the factors for the greatest stress, which a node's Stress factor is not for."""
        joints, at_node = around.index.joints, self.source >= 0
        same_load = np.zeros(self.groups.size, bool)
        spectra = self._names("spectrum")
        for crack in np.flatnonzero(at_node).tolist():
            row = self.source[crack]
            takes = not (self.loads[crack] or spectra[crack])
            if takes and (load := self._load_of_joint(around, row)):
                self.loads[crack], self._takes_load[crack] = load, True
                name = joints.names("joint")[row] or joints.names("node")[row]
                text = message("measured-load-of-node", 'the load is that of "{name}"', name=name)
                self.notes.note(crack, text)
            same_load[crack] = takes or spectra[crack] == joints.names("spectrum")[row] != ""
        has_load = np.array([bool(a or b) for a, b in zip(self.loads, spectra, strict=True)], bool)
        own, each = self.factors.each, {}
        for key, values in around.factors[self.source].each.items():
            # A factor below 1 belongs to the node's load, and may not hold for another one.
            taken = at_node & has_load & np.isnan(own[key]) & (values > np.where(same_load, 0, 1))
            each[key] = np.where(taken, values, own[key])
            self.notes.note(
                taken & (values != 1),
                message("measured-factors-of-node", "it takes the factors of its node"),
            )
        self.factors = Factors(each)
        return Factors(each | {"stress_factor": own["stress_factor"]})
