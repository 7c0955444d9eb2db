"""What was found in each row of joints: its cracks, repaired or not, and its clean joints."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from weldlife.assessment.groups import Groups
from weldlife.assessment.growth import Growth
from weldlife.assessment.inspections import History
from weldlife.assessment.joints import Lives
from weldlife.assessment.loading import Loading
from weldlife.assessment.log import JointIndex, Log
from weldlife.assessment.open_cracks import in_order
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Finding, Structure
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.service import dates
from weldlife.service.visits import Visits

_FIRST_WELD = -np.inf


class Event(NamedTuple):
    """A crack or a repair in one row of joints."""

    day: float
    cracked: bool
    joints: float
    source: int
    """The entry of the log or, counted from −1 down, the measured crack."""
    doubtful: bool = False
    unplaced: bool = False
    """Whether the crack may be in another row of the node instead."""
    weld: str = ""


@dataclass(frozen=True)
class Seen:
    """A finding in one of the structure's own rows."""

    row: int
    finding: Finding
    unplaced: bool = False
    has_no_sister: bool = False
    """Whether all joints of the row stand cracked."""


def events_of(
    index: JointIndex,
    log: Log | None,
    history: History,
    growth: Growth | None,
    structure: Structure,
    on: date,
) -> dict[int, list[Event]]:
    """By row of joints, in the order of time."""
    events: dict[int, list[Event]] = defaultdict(list)
    if log and history.counted is not None:
        _add_logged(events, log, history.counted)
    if growth and structure.measured_cracks:
        repaired = growth.groups.greatest(np.asarray(structure.measured_cracks.repaired_on))
        _add_measured(events, index, growth, np.where(growth.closed, repaired, np.inf), on)
    for own in events.values():
        own.sort(key=lambda event: np.inf if event.day != event.day else event.day)
    return events


def _add_logged(events: dict[int, list[Event]], log: Log, counted: BoolArray) -> None:
    repaired, told = np.nan_to_num(log.count, posinf=1), log.rows.number("was_cracked") == 1
    cracked = np.fmax(np.where(log.repaired, repaired, log.rows.stated("inspected")), 1)
    standing: dict[int, float] = defaultdict(float)
    doubtful, has_family = log.rows.failed | log.rows.doubted, log.index.joints.given("family")
    for i in in_order(log, counted & (log.node >= 0) & (log.crack | log.repaired & log.is_usable)):
        rows = log.joints[i] or log.index.rows(log.node[i])
        weld = log.rows.names("weld")[i]
        is_open = any(standing[row] > 0 for row in rows)
        own = []
        if log.crack[i] or (told[i] and not is_open):
            own.append(Event(log.day[i], True, cracked[i], i, doubtful[i], len(rows) > 1, weld))
        if log.repaired[i]:
            own.append(Event(log.day[i], False, log.count[i], i, weld=weld))
            has_sisters = has_family[rows].any() or log.count[i] < log.group_sizes[rows].sum()
            if has_sisters and not (is_open or told[i]):
                text = message(
                    "sisters-repair-without-crack",
                    "if this repair followed a crack, log that too: it counts for the like joints",
                )
                log.rows.note(i, text)
        for row in rows:
            events[row] += own
            standing[row] = max(standing[row] + (cracked[i] if log.crack[i] else -log.count[i]), 0)


def _add_measured(
    events: dict[int, list[Event]],
    index: JointIndex,
    growth: Growth,
    repaired: FloatArray,
    on: date,
) -> None:
    logged = {row for row, own in events.items() if any(event.cracked for event in own)}
    first, of_row = growth.first_day, defaultdict(list)
    is_known = (growth.node >= 0) & ~(first > on.toordinal() + dates.TIME_ZONES)
    for crack in np.flatnonzero(is_known).tolist():
        node = growth.node[crack]
        rows = index.rows(node, growth.joint[crack]) or index.rows(node)
        rows = [row for row in rows if row in logged] or rows
        for row in rows:
            of_row[row].append((crack, len(rows) > 1))
    for row, cracks in of_row.items():
        own = [crack for crack, _ in cracks]
        for crack, unplaced in cracks:
            together = ((first[own] <= first[crack]) & ~(repaired[own] <= first[crack])).sum()
            events[row].append(Event(first[crack], True, max(together, 1), ~crack, False, unplaced))
            if repaired[crack] < np.inf:
                events[row].append(Event(repaired[crack], False, 1, ~crack, False, unplaced))


def unlogged_repairs(
    events: dict[int, list[Event]], index: JointIndex, lives: Lives, load: Loading
) -> Visits:
    """The repairs that only a measured crack tells of. Each renews one joint of its row."""
    node_day, found = _node_days(index, load), []
    for row, own in events.items():
        stands_open = False
        for event in own:
            if not event.cracked and event.source < 0 and stands_open and not event.unplaced:
                found.append((row, float(dates.years_between(node_day[row], event.day))))
            stands_open = event.cracked or (stands_open and event.source < 0)
    rows, time = floats(found).reshape(-1, 2).T
    group, ones = rows.astype(np.intp), np.ones(len(rows))
    ageing = lives.timed & lives.stated.load_history.grows & ~index.joints.failed
    repairs = Visits(group, time, ones, ones == 1, ones, ones)[ageing[group] & ~np.isnan(time)]
    index.joints.note(
        np.unique(repairs.group),
        message("joint-repaired-on", "the repair of a measured crack counts as one new joint"),
    )
    return repairs


def _node_days(index: JointIndex, load: Loading) -> FloatArray:
    """For each row of joints."""
    return index.nodes.spread(load.ages.day if load.ages else np.full(index.nodes.size, np.nan))


class _Welds:
    """The joints of one row. A crack is taken to be in the oldest weld that was sound."""

    def __init__(self, count: float) -> None:
        self.sound = {_FIRST_WELD: count}
        """How many are, by the day on which they were made."""
        self.cracked = 0.0

    def follow(self, events: list[Event]) -> Iterator[tuple[Event, float, float]]:
        """The new cracks: each with the day on which its welds were made, and their number. A
        crack that is seen again before its repair is not new."""
        day, that_day = np.nan, 0.0
        named: set[str] = set()
        for event in events:
            if not event.cracked:
                count = min(event.joints, self.cracked) if event.source < 0 else event.joints
                others = len(named - {event.weld}) if event.weld else 0
                closed = min(count, max(self.cracked - others, 0))
                renewed = closed + sum(number for _, number in self._take(count - closed))
                self.cracked, day = self.cracked - closed, np.nan
                named = named - {event.weld} if self.cracked else set()
                self.sound[event.day] = self.sound.get(event.day, 0) + renewed
                continue
            if event.source >= 0:
                day, that_day = event.day, event.joints + that_day * (event.day == day)
            named |= {event.weld} - {""}
            standing = max(that_day, len(named)) if event.source >= 0 else event.joints
            for made, number in self._take(standing - self.cracked):
                self.cracked += number
                yield event, made, number

    def clean(self, inspections: list[tuple[float, float]]) -> Iterator[tuple[float, float, float]]:
        """The day of the last inspection of sound welds, when they were made, and their number.

        An inspection of some joints is taken to be of the same ones each time. They are
        the newest, since it may be the test of a repair.
        """
        for made, number in self.sound.items():
            covered = 0.0
            for day, count in sorted(inspections, reverse=True):
                newer = sum(n for other, n in self.sound.items() if made < other <= day)
                if day > made and (more := min(count - newer, number) - covered) > 0:
                    covered += more
                    yield day, made, more

    def _take(self, count: float) -> list[tuple[float, float]]:
        taken = []
        for made, number in self.sound.items():
            if (some := min(count, number)) > 0:
                self.sound[made], count = number - some, count - some
                taken.append((made, some))
        return taken


def stand_cracked(events: Sequence[Event], count: float, day: float) -> bool:
    """Whether one of a row's `count` joints has an open crack at the end of a day."""
    if not events:
        return False
    welds = _Welds(float(np.fmax(count, 1)))
    list(welds.follow([event for event in events if not event.day > day]))
    return welds.cracked > 0


def of_joints(
    events: dict[int, list[Event]],
    index: JointIndex,
    history: History,
    lives: Lives,
    load: Loading,
) -> list[Seen]:
    """Of the rows that have a crack or a family."""
    rows, visits = index.joints, history.visits
    node_day = _node_days(index, load)
    matters = rows.given("family").copy()
    matters[[row for row, own in events.items() if any(event.cracked for event in own)]] = True
    clean = visits[~visits.repaired & (matters & ~rows.doubted)[visits.group]]
    days = np.round(node_day[clean.group] + clean.time * dates.DAYS_IN_YEAR)
    inspections = defaultdict(list)
    for row, day, count in zip(
        *(a.tolist() for a in (clean.group, days, clean.count)), strict=True
    ):
        inspections[row].append((day, count))

    found: list[tuple[int, float, float, float, Event | None]] = []
    all_cracked = set()
    for row in sorted(row for row in {*events, *inspections} if matters[row]):
        welds = _Welds(float(np.fmax(lives.stated.counts[row], 1)))
        for event, made, count in welds.follow(events.get(row, [])):
            found.append((row, event.day, made, count, event))
        found += [(row, *each, None) for each in welds.clean(inspections[row])]
        if not any(welds.sound.values()):
            all_cracked.add(row)
    return _with_loads(found, index, lives, node_day, all_cracked) if found else []


def suspected(rows: Rows, nodes: Groups, history: History, growth: Growth | None) -> list[Seen]:
    """For the rows with a family, the cracks that an unclear report may tell of."""
    unsure = history.unsure.copy()
    for crack_nodes in growth.may_be_at.values() if growth else ():
        unsure[list(crack_nodes)] = True
    chosen = (nodes.members(unsure) | (rows.number("may_be_cracked") == 1)) & rows.given("family")
    seen = []
    for row in np.flatnonzero(chosen).tolist():
        family, node, joint = (rows.names(key)[row] for key in ("family", "node", "joint"))
        unknown = Finding(family, True, 1, None, node, joint, np.nan, np.nan, doubtful=True)
        seen.append(Seen(row, unknown))
    return seen


def _with_loads(
    found: list[tuple[int, float, float, float, Event | None]],
    index: JointIndex,
    lives: Lives,
    node_day: FloatArray,
    all_cracked: set[int],
) -> list[Seen]:
    rows, own = index.joints, np.array([each[0] for each in found])
    day, made = floats([each[1:3] for each in found]).T
    time, born = (dates.years_between(node_day[own], each) for each in (day, made))
    joints = replace(lives.stated, scatter=None)[own].standing_still()
    grows = joints.load_history.grows
    renewed = np.flatnonzero(np.isfinite(born) & grows)
    load, threshold = joints.renewed(renewed, born[renewed]).variate_parts(np.nan_to_num(time))
    load = np.where(rows.failed[own] | ~(load > 0), np.nan, load)
    unsure = np.isnan(load + threshold) | rows.doubted[own] | (np.isnan(time) & grows)
    days, seen, placed = dates.as_dates(day), [], set()
    names = list(zip(*map(rows.names, ("family", "node", "joint")), strict=True))
    for n in np.argsort(threshold - load, kind="stable").tolist():
        row, _, _, count, event = found[n]
        family, node, joint = names[row]
        if event and event.unplaced and family:
            if (event.source, family) in placed:  # it counts once, where it is most likely
                continue
            placed.add((event.source, family))
        if event or not unsure[n]:
            doubtful = bool(unsure[n] or (event and event.doubtful))
            values = float(load[n]), float(threshold[n])
            finding = Finding(
                family, bool(event), float(count), days[n], node, joint, *values, "", doubtful
            )
            seen.append(Seen(row, finding, bool(event and event.unplaced), row in all_cracked))
    return seen
