"""The blocks of stress that each row's spectrum gives, in each of its periods."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from weldlife.assessment import spectrum_rows
from weldlife.assessment.groups import Groups
from weldlife.assessment.phases import Phases, phases_of
from weldlife.assessment.remarks import Gravity, Remark, Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.spectrum_rows import SpectrumRows, Way
from weldlife.assessment.structure import Spectrum, Structure
from weldlife.messages import Message, message, verbatim
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats, runs_of
from weldlife.service import counting, crane_duty, traffic
from weldlife.service.block_sets import BlockSets
from weldlife.service.periods import Changes
from weldlife.service.vehicles import Vehicle
from weldlife.validity import not_negative

MOST_BLOCKS = 5_000_000
"""Of all spectra, over their joints and periods. Those that joints share count once."""
MOST_ROWS_BY_PERIODS = 20_000_000
"""The rows of one spectrum, times its periods."""
MOST_AXLE_PLACES = 200_000_000
"""The axles of all vehicles in use, times the points of all influence lines."""
ONE_CYCLE = 0
"""The set of a row without a spectrum: one cycle of 1 MPa."""
_STRESSES_AT_ONCE = 1_000_000
_Blocks = tuple[IntArray, FloatArray, FloatArray, IntArray]
"""Of each: its joint, its range, its number in one cycle of the spectrum's row, and its source."""
_JOINT_INPUTS = ("stress_at_rated_load", "stress_of_empty_trolley", "influence_line")


@dataclass(frozen=True)
class Derived:
    """The ranges are without the joints' own factors."""

    blocks: BlockSets
    """With the cycles of one year."""
    sources: Sequence[str]
    """What a block comes from, such as a vehicle. Empty for a range that was typed."""
    first: IntArray
    """For each row, the set of its first period."""
    changes: Changes
    known_from: FloatArray
    """For each row, the day before which its spectrum says nothing; −∞ if there is none."""
    counted_from: FloatArray
    """For each row, the first day of its spectrum's Cycles in period; ∞ if it has none."""
    lifts: FloatArray
    """Of a year, for each set."""
    full_lifts: FloatArray
    """Kp·C of a year, for each set."""
    design_duty: FloatArray
    """For each row; NaN if it has none."""


def spectrum_named(name: str, spectra: Mapping[str, Spectrum | str]) -> Spectrum | str:
    """The spectrum, or why it cannot be used."""
    if name in spectra:
        return spectra[name]
    return message(
        "load-spectrum-unknown", 'the spectrum "{name}" is in no Spectra table', name=name
    )


def case_field(name: str) -> str:
    """Stands for a row's stress in one load case, where a remark names a field."""
    return f"case {name}"


def derive(rows: Rows, structure: Structure, on: date) -> Derived:
    """`rows` are joints, and `structure.stress_by_case` is for them."""
    users = defaultdict(list)
    for row in np.flatnonzero(rows.given("spectrum")).tolist():
        users[rows.names("spectrum")[row]].append(row)
    spectra = []
    for name, own in users.items():
        if isinstance(spectrum := spectrum_named(name, structure.spectra), Spectrum):
            spectra.append((spectrum, np.array(own)))
        elif name:
            rows.fail(np.array(own), "spectrum", spectrum)
    deriving = _Deriving(rows, structure, on)
    for parts, joints in _checked(rows, spectra, structure):
        deriving.add(parts, joints)
    return deriving.result()


def _checked(
    joints: Rows, spectra: Sequence[tuple[Spectrum, IntArray]], structure: Structure
) -> Iterator[tuple[SpectrumRows, IntArray]]:
    """The spectra that can be used, each with its joints. These hear what is wrong with it."""
    if not spectra:
        return
    remarks: list[Remark] = []
    rows = Rows(Spectrum.joined([each for each, _ in spectra]), Subject.SPECTRA, remarks)
    index = np.repeat(np.arange(len(spectra)), [len(each) for each, _ in spectra])
    groups = Groups(index, len(spectra))
    parts = spectrum_rows.checked(rows, groups, structure.influence_lines, structure.vehicles)
    for remark in remarks:
        tell = joints.fail if remark.gravity is Gravity.ERROR else joints.doubt
        for number in np.unique(index[remark.rows]).tolist():
            tell(spectra[number][1], "spectrum", remark.message)
    for number in np.flatnonzero(~groups.any(rows.failed)).tolist():
        yield parts[groups.rows[number]], spectra[number][1]


class _Deriving:
    def __init__(self, rows: Rows, structure: Structure, on: date) -> None:
        self.rows, self.structure, self.today = rows, structure, on.toordinal()
        one = np.ones(1, np.intp)
        self.sets = [BlockSets(one, floats([1]), floats([1]), 0 * one)]
        self.sources: dict[str, int] = {"": 0}
        self.duties, self.count = [np.zeros((2, 1))], 1
        self.first, self.owner_of = np.full(rows.size, ONE_CYCLE), np.full(rows.size, -1)
        self.known_from, self.counted_from, self.design_duty = np.full(
            (3, rows.size), [[-np.inf], [np.inf], [np.nan]]
        )
        self.changes: list[tuple[int, float, int]] = []
        self.takes = {key: np.zeros(rows.size, bool) for key in _JOINT_INPUTS}
        self.noted: dict[str, list[IntArray]] = defaultdict(list)
        self._users = np.zeros(0, np.intp)
        """All joints of the spectrum in hand. Where they share its blocks, one stands for them."""
        self._size = 0
        """The number of blocks so far."""
        self._passages: dict[str, BlockSets] = {}
        self._axles = 0
        """Of the vehicles in `_passages`."""

    def add(self, parts: SpectrumRows, own: IntArray) -> None:
        self._users = own
        ways = set(parts.way.tolist())
        lines_of_joints = Way.PASSAGE in ways and "" in parts.line[parts.way == Way.PASSAGE]
        differ = lines_of_joints or not ways <= {Way.RANGE, Way.PASSAGE}
        self.takes["influence_line"][own] = lines_of_joints
        if cause := self._too_much_work(parts):
            self.rows.fail(own, "spectrum", cause)
            return
        phases = phases_of(parts, self.today)
        for text in phases.doubts:
            self.rows.doubt(own, "spectrum", text)
        for text in phases.notes:
            self.noted[text].append(own)
        if Way.LIFT in ways:
            self._check_crane(parts, own)
        found: list[tuple[IntArray, _Blocks]] = []
        size, joints = self._size, len(own) if differ else 1
        phases_of_part = phases.acts.sum(axis=0)
        for part, blocks in self._blocks(parts, own[:joints]):
            found.append((part, blocks))
            if (size := size + phases_of_part[part].sum()) > MOST_BLOCKS:
                self.rows.fail(own, "spectrum", too_large())
                return
        self._size = size
        self.first[own] = self.count + np.arange(joints)
        self.known_from[own] = phases.known_from
        self.counted_from[own] = parts.start[parts.is_total].min(initial=np.inf)
        if len(phases.starts) > 1:
            self.owner_of[own] = owner = len(self.sets)
            self.changes += [(owner, day, n * joints) for n, day in enumerate(phases.starts) if n]
        self._add_sets(parts, phases, found, joints)

    def result(self) -> Derived:
        rows = self.rows
        for text, users in self.noted.items():
            rows.note(np.concatenate(users), text)
        doubt_unused(rows, self.takes)
        owner, day, further = floats(self.changes).reshape(-1, 3).T
        changes = Changes(self.owner_of, owner.astype(np.intp), day, blocks=further.astype(np.intp))
        lifts, full_lifts = np.hstack(self.duties)
        return Derived(
            BlockSets.joined(self.sets),
            list(self.sources),
            self.first,
            changes,
            self.known_from,
            self.counted_from,
            lifts,
            full_lifts,
            self.design_duty,
        )

    def _too_much_work(self, parts: SpectrumRows) -> Message | None:
        """Known before any of it is done."""
        if len(parts.start) * len(set(parts.start.tolist())) > MOST_ROWS_BY_PERIODS:
            return too_large()
        new = {
            kept: len(vehicle.distances)
            for name in set(parts.vehicle[parts.way == Way.PASSAGE].tolist())
            for key, (vehicle, _) in self._mix(name).items()
            if (kept := _kept_as(key, vehicle)) not in self._passages
        }
        if not new or (self._axles + sum(new.values())) * self._points <= MOST_AXLE_PLACES:
            return None
        return message(
            "traffic-too-large",
            "the axles of all vehicles, times the points of all influence lines, may be up to "
            "{most:,.0f}: give fewer points, or split the workbook",
            most=MOST_AXLE_PLACES,
        )

    def _add_sets(
        self,
        parts: SpectrumRows,
        phases: Phases,
        found: Sequence[tuple[IntArray, _Blocks]],
        joints: int,
    ) -> None:
        part = np.concatenate([each for each, _ in found])
        joint, ranges, counts, sources = map(
            np.concatenate, zip(*(b for _, b in found), strict=True)
        )
        ranges = ranges * parts.stress_factor[part]
        phases_of_part = phases.acts.sum(axis=0)
        first = np.cumsum(phases_of_part) - phases_of_part
        block, acting = runs_of(first[part], phases_of_part[part])
        phase = np.nonzero(phases.acts.T)[1][acting]
        cycles = counts[block] * phases.cycles[phase, part[block]]
        count, sets = joints * len(phases.starts), phase * joints + joint[block]
        self.sets.append(BlockSets.of_blocks(count, sets, ranges[block], cycles, sources[block]))
        is_lift = parts.way == Way.LIFT
        duty = np.array([is_lift, is_lift * parts.spectrum_factor * parts.share**3])
        self.duties.append(np.repeat(duty @ phases.cycles.T, joints, axis=1))
        self.count += count

    def _source(self, text: str) -> int:
        return self.sources.setdefault(text, len(self.sources))

    def _blocks(self, parts: SpectrumRows, own: IntArray) -> Iterator[tuple[IntArray, _Blocks]]:
        """For some rows of the spectrum at a time: the row of each block, and the blocks."""
        typed = np.flatnonzero(parts.way == Way.RANGE)
        part, joint = np.tile(typed, len(own)), np.repeat(np.arange(len(own)), len(typed))
        yield part, (joint, parts.stress_range[part], np.ones(len(part)), 0 * part)
        for i in np.flatnonzero(parts.way != Way.RANGE).tolist():
            if parts.way[i] == Way.LIFT:
                found: Iterable[_Blocks] = [
                    self._lift(parts.share[i], parts.spectrum_factor[i], own)
                ]
            elif parts.way[i] == Way.PASSAGE:
                found = self._passage(parts.vehicle[i], parts.line[i], own)
            else:
                found = self._sequence(parts.cases[i], own)
            yield from ((np.full(len(blocks[0]), i), blocks) for blocks in found)

    def _check_crane(self, parts: SpectrumRows, own: IntArray) -> None:
        rows, users = self.rows, np.bincount(own, minlength=self.rows.size) > 0
        rows.need("stress_at_rated_load", users)
        for key in ("stress_at_rated_load", "stress_of_empty_trolley"):
            self.takes[key][own] = True
            with rows.computing(own):
                label = message("duty-label-stress", "the change of stress")
                not_negative(rows.number(key)[own], key, label)
        self.design_duty[own] = parts.design_duty[0]
        if (parts.spectrum_factor < 1).any() or (parts.records > 1).any():
            self.noted[crane_duty.SECOND_HAND].append(own)

    def _lift(self, share: float, spectrum_factor: float, own: IntArray) -> _Blocks:
        empty = self.rows.number("stress_of_empty_trolley")[own]
        ranges = empty + share * self.rows.stated("stress_at_rated_load")[own]
        counts = crane_duty.full_range_share(spectrum_factor, np.nan_to_num(empty / ranges))
        source = message("derived-lift", "lift of {share:.3g} of the rated load", share=share)
        if spectrum_factor < 1:
            source = verbatim("{lift}; Kp = {factor:g}", lift=source, factor=spectrum_factor)
        return np.arange(len(own)), ranges, counts, np.full(len(own), self._source(source))

    @cached_property
    def _usable(self) -> list[traffic.InfluenceLine]:
        return [
            each for each in self.structure.influence_lines.values() if not isinstance(each, str)
        ]

    @cached_property
    def _points(self) -> int:
        return sum(len(line.positions) for line in self._usable)

    @cached_property
    def _lines(self) -> dict[str, int]:
        """The lines that can be used, numbered."""
        lines = self.structure.influence_lines
        usable = (name for name, line in lines.items() if not isinstance(line, str))
        return {name: number for number, name in enumerate(usable)}

    def _lines_of_joints(self, own: IntArray) -> IntArray:
        rows = self.rows
        names = [rows.names("influence_line")[row] for row in own.tolist()]
        numbers = np.array([self._lines.get(name, -1) for name in names])
        for place in np.flatnonzero(numbers < 0).tolist():
            cause = spectrum_rows.line_named(names[place], self.structure.influence_lines)
            assert isinstance(cause, str)
            blank = rows.blank("influence_line")
            rows.fail(own[place], "influence_line", cause if names[place] else blank)
        return numbers

    def _mix(self, name: str) -> dict[str, tuple[Vehicle, float]]:
        mix = spectrum_rows.traffic_named(name, self.structure.vehicles)
        assert not isinstance(mix, str)
        return mix

    def _passage(self, name: str, line: str, own: IntArray) -> Iterator[_Blocks]:
        numbers = np.full(len(own), self._lines[line]) if line else self._lines_of_joints(own)
        known = np.flatnonzero(numbers >= 0)
        for place in known.tolist():
            for text in self._usable[numbers[place]].doubts:
                users = self._users if line else own[place]
                self.rows.doubt(users, "spectrum" if line else "influence_line", text)
        for key, (vehicle, share) in self._mix(name).items() if len(known) else ():
            if (kept := _kept_as(key, vehicle)) not in self._passages:
                self._axles += len(vehicle.distances)
                self._passages[kept] = traffic.passages(self._usable, vehicle)
            for caution in vehicle.cautions:
                self.noted[caution].append(self._users)
            joint, block = self._passages[kept].blocks_of(numbers[known])
            for text in vehicle.doubts:
                self.rows.doubt(self._users, "spectrum", text)
            counts, source = np.full(len(block), share), np.full(len(block), self._source(key))
            yield known[joint], self._passages[kept].ranges[block], counts, source

    def _sequence(self, sequence: str, own: IntArray) -> Iterator[_Blocks]:
        names, rows = spectrum_rows.cases_in(sequence), self.rows
        stress = {}
        for name in dict.fromkeys(names):
            given = floats(self.structure.stress_by_case.get(name, np.nan))
            stress[name] = np.broadcast_to(given, rows.size)[own]
            text = message(
                "cases-no-stress",
                'the joint has no stress for the case "{name}": give it in a column of that name, '
                "or in a Load cases table",
                name=name,
            )
            rows.fail(own[~np.isfinite(stress[name])], case_field(name), text)
        known = np.flatnonzero(~rows.failed[own])
        at_once = _STRESSES_AT_ONCE // len(names)
        for start in range(0, len(known), at_once):
            some = known[start : start + at_once]
            histories = np.column_stack([stress[name][some] for name in names])
            place, ranges = counting.closed_ranges(histories)
            source = np.full(len(place), self._source("; ".join(names)))
            yield some[place], ranges, np.ones(len(place)), source


def _kept_as(key: str, vehicle: Vehicle) -> str:
    """One name may be the user's own vehicle, and a lorry within a mix."""
    return key if vehicle.cautions else f"own {key}"


def doubt_unused(rows: Rows, taken: Mapping[str, BoolArray] | None = None) -> None:
    """`taken` has, by field, the rows whose spectrum needs it."""
    for key in _JOINT_INPUTS:
        if (unused := rows.given(key) & (~taken[key] if taken else True)).any():
            text = message(
                "load-input-unused",
                "{column} is not used, since the joint has no Spectrum with rows that need it",
                column=rows.reference(key),
            )
            rows.doubt(unused, key, text)


def too_large() -> Message:
    return message(
        "load-too-large",
        "these joints, periods and cycles are too many for one workbook: split it, or join some "
        "periods",
    )
