"""What the inspection log does to the joints and the nodes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain

import numpy as np

from weldlife.assessment import clean_counts, open_cracks
from weldlife.assessment.ages import Ages
from weldlife.assessment.checks import Check
from weldlife.assessment.groups import Groups
from weldlife.assessment.growth import Growth
from weldlife.assessment.log import Log, joints_covered
from weldlife.assessment.remarks import listed
from weldlife.assessment.structure import Options
from weldlife.messages import Message, joined, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates, detection
from weldlife.service.planning import LoadedJoints
from weldlife.service.visits import Visits, sort_into_lots

_ROWS_NAMED = 5
"""In a node's note. Inspections results name them all."""
_ONLY_SURFACE = message(
    "inspection-root-unseen",
    "a crack from a weld's root does not show at the surface: such a joint earns credit only by ut",
)


@dataclass(frozen=True)
class Entries:
    """One element for each entry of the log."""

    node: IntArray
    """−1 if it is not known."""
    day: FloatArray
    crack: BoolArray
    credit: BoolArray
    check: Check
    """A crack exceeds until it is repaired, or is measured and found to be within its limits."""


@dataclass(frozen=True)
class History:
    """What the log says on the day that is judged. Arrays have one element for each node."""

    visits: Visits
    """Their groups are rows of the joints, and their times count from the node's day."""
    last_day: FloatArray
    """Of an inspection."""
    crack_day: FloatArray
    """When its first crack was found that exceeds."""
    open_cracks: Check
    """For the cracks that no trusted measurement accounts for."""
    unsure: BoolArray
    """An entry that may be about the node may report a crack."""
    unread: BoolArray
    """Such an entry has a fault, but reports no crack."""
    cracked_joints: BoolArray
    """For each row of the joints."""
    entries: Entries | None = None
    causes: Mapping[int, Sequence[str]] = field(default_factory=dict)
    notes: Mapping[int, Sequence[str]] = field(default_factory=dict)
    last_method: Mapping[int, str] = field(default_factory=dict)
    own_curves: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """By method: the median depth and b of its latest inspection, if that gives its own."""
    last_day_of_joints: FloatArray | None = None
    """For each row of the joints: when all of it was last found clean."""
    counted: BoolArray | None = None
    """The entries that are not after the day that is judged."""
    last_look_at_joints: FloatArray | None = None
    """For each row of the joints: when any of it was last inspected."""

    @classmethod
    def none(cls, nodes: Groups) -> "History":
        never, no = np.full(nodes.size, np.nan), np.zeros(nodes.size, bool)
        nothing = Check.of(no, judged=False)
        return cls(Visits.none(), never, never, nothing, no, no, np.zeros(len(nodes.index), bool))

    def crediting(self, entries: Sequence[int]) -> "History":
        """With more entries marked as earning credit."""
        if self.entries is None:
            return self
        credit = self.entries.credit | np.isin(np.arange(len(self.entries.day)), entries)
        return replace(self, entries=replace(self.entries, credit=credit))


class _Evidence:
    """What is gathered for the nodes."""

    def __init__(self, nodes: int) -> None:
        self.visits = Visits.none()
        self.causes: dict[int, list[str]] = {}
        self.notes: dict[int, list[str]] = {}
        self.unsure, self.unread = np.zeros((2, nodes), bool)


def history_of(
    log: Log,
    joints: LoadedJoints,
    buried: BoolArray,
    ages: Ages | None,
    growth: Growth | None,
    on: date,
    options: Options,
) -> History:
    rows, nodes = log.rows, log.index.nodes
    node_day = ages.day if ages else np.full(nodes.size, np.nan)
    by_load = -joints.load_history.years_reaching(0)
    age = np.where(np.isnan(ages.years), by_load, ages.years) if ages else by_load
    log.check_days(dates.day_after(node_day, -nodes.greatest(age)), options.latest_day(on))
    later = (log.day > options.last_counted(on)) & ~rows.failed
    rows.note(
        later & ~log.treated,
        message("inspection-after-the-day", "this is after the day of the run, and does not count"),
    )

    found = _Evidence(nodes.size)
    unaccounted, exceeds, unlimited = _follow_cracks(found, log, ~later, joints.fat, growth)
    cracked_joints = np.zeros(len(nodes.index), bool)
    for i in np.flatnonzero(exceeds & rows.given("joint")).tolist():
        cracked_joints[log.joints[i]] = True
    log.index.joints.note(
        cracked_joints, message("inspection-joint-cracked", "an inspection has found a crack")
    )
    usable, unread = ~later & log.is_usable & ~log.treated, rows.failed | rows.doubted
    clean_counts.widen(log, ~later)
    credit = _give_credit(found, log, usable & ~log.crack, joints, buried, node_day)
    _name_lost_rows(found, log, unread)

    by_node = Groups(np.where(log.node < 0, nodes.size, log.node), nodes.size)
    since = np.where(unaccounted, log.day, np.nan)
    years = dates.years_between(on.toordinal(), since)
    inspections = usable & ~log.repaired
    check = Check.of(
        exceeds,
        incomplete=rows.failed | rows.doubted | unlimited,
        failed=rows.in_error,
        judged=~rows.failed,
    )
    return History(
        found.visits,
        by_node.greatest(np.where(inspections, log.day, np.nan)),
        by_node.least(np.where(exceeds, log.day, np.nan)),
        Check.of(unaccounted, since, years, judged=unaccounted).of_groups(by_node),
        found.unsure,
        found.unread,
        cracked_joints,
        Entries(log.node, log.day, log.crack, credit, check),
        found.causes,
        found.notes,
        *_last_methods(log, inspections & log.clean),
        _last_days(log, inspections & _wholly_clean(log)),
        ~later,
        _last_days(log, inspections),
    )


def _wholly_clean(log: Log) -> BoolArray:
    sizes = (
        [log.group_sizes[own].sum() for own in log.joints]
        if log.count.min(initial=np.inf) < np.inf
        else 0
    )
    whole: BoolArray = log.clean & (log.share == 1) & (log.count >= sizes)
    return whole


def _last_days(log: Log, chosen: BoolArray) -> FloatArray:
    """For each row of the joints."""
    days, entries = np.full(log.index.joints.size, np.nan), np.flatnonzero(chosen).tolist()
    rows = [log.joints[i] for i in entries]
    each = np.fromiter(chain.from_iterable(rows), np.intp)
    np.fmax.at(days, each, np.repeat(log.day[entries], list(map(len, rows))))
    return days


def _follow_cracks(
    found: _Evidence, log: Log, known: BoolArray, fat: FloatArray, growth: Growth | None
) -> tuple[BoolArray, BoolArray, BoolArray]:
    """The open cracks that no trusted measurement accounts for, all that exceed, and those whose
    assessment is incomplete."""
    is_open = open_cracks.match_repairs(log, known)
    measured = open_cracks.match_measurements(log, is_open, growth)
    like_joints = open_cracks.LikeJoints(log, fat)
    for i in np.flatnonzero(is_open & (log.node >= 0)).tolist():
        name = growth.names[measured[i]] if growth and measured[i] >= 0 else ""
        text = open_cracks.what_was_found(log, i, name)
        causes = found.causes.setdefault(int(log.node[i]), [])
        causes.append(text)
        log.rows.note(i, text)
        if like := like_joints.of(i):
            causes.append(
                message("inspection-like-joints", "inspect the like joints: {joints}", joints=like)
            )
    if growth is None:
        return is_open, is_open, np.zeros_like(is_open)
    unaccounted = is_open & ~np.append(growth.trusted, False)[measured]
    exceeds = unaccounted | np.append(growth.check.exceeds, False)[measured]
    return unaccounted, exceeds, ~exceeds & np.append(growth.check.incomplete, False)[measured]


def _give_credit(
    found: _Evidence,
    log: Log,
    usable: BoolArray,
    joints: LoadedJoints,
    buried: BoolArray,
    node_day: FloatArray,
) -> BoolArray:
    """Sets the visits. Gives the rows of the log that count."""
    rows, day = log.rows, np.append(node_day, np.nan)[log.node]
    entry = np.repeat(np.arange(rows.size), list(map(len, log.joints)))
    row = np.fromiter(chain.from_iterable(log.joints), np.intp, len(entry))
    time = dates.years_between(day, log.day)[entry]
    ageing = ((joints.load_history.grows) & ~np.isnan(joints.fat) & ~log.index.joints.failed)[row]

    def any_of(chosen: BoolArray) -> BoolArray:
        return np.bincount(entry[chosen], minlength=rows.size) > 0

    rows.note(
        usable & any_of(~ageing),
        message(
            "inspection-no-yearly-load", "a joint without a class and a yearly load earns no credit"
        ),
    )
    rows.doubt(
        usable & any_of(ageing) & np.isnan(day),
        "day",
        message(
            "inspection-node-undated",
            "no credit, since the node's age on this day is unknown: give its In "
            "service since, or its Assessment date",
        ),
    )
    at_surface = log.clean & (np.array(rows.names("method")) != detection.SEES_INSIDE)
    unseen = at_surface[entry] & buried[row]
    rows.note(usable & any_of(unseen), _ONLY_SURFACE)
    count = _joints_visited(log, entry, row)
    rows.note(
        usable & any_of(count == 0),
        message(
            "inspection-part-of-joint",
            "where the extent is less than one whole joint of a group, that group earns no credit",
        ),
    )
    in_service = joints.load_history[row].accumulated(time) > 0
    kept = usable[entry] & ~unseen & ageing & in_service & (count > 0)
    curve = log.median_depth[entry], log.b[entry]
    visits = found.visits = Visits(row, time, count, log.repaired[entry], *curve)[kept]
    lots = sort_into_lots(visits, joints.counts)
    counted = visits.repaired.copy()
    counted[lots.inspections[lots.inspections >= 0]] = True
    credit = np.bincount(entry[kept][counted], minlength=rows.size) > 0
    rows.note(
        any_of(kept) & ~credit,
        message(
            "inspection-outdone",
            "no credit: a repair followed, or an inspection within a year of it is better or later",
        ),
    )
    rows.note(
        credit & any_of(np.isfinite(count)),
        message(
            "inspection-same-joints",
            "where only some joints are inspected, they are taken to be the same each time",
        ),
    )
    for node in np.unique(log.node[credit & log.clean]).tolist():
        found.notes[node] = [detection.ONE_SOURCE]
    for node in np.unique(log.node[usable & any_of(unseen)]).tolist():
        found.notes.setdefault(node, []).insert(0, _ONLY_SURFACE)
    for i in np.flatnonzero(usable & (log.share < 1)).tolist():
        covered = count[slice(*np.searchsorted(entry, [i, i + 1]))].sum()
        found.notes.setdefault(int(log.node[i]), []).insert(0, _extent(log, i, covered))
    for i in np.flatnonzero(credit & log.repaired).tolist():
        found.notes.setdefault(int(log.node[i]), []).insert(0, _renewal(log, i, joints.counts))
    return credit


def _joints_visited(log: Log, entry: IntArray, row: IntArray) -> FloatArray:
    """For pairs of a row of the log and a group of joints. Infinite for all of the group."""
    count, share = log.count[entry], log.share[entry]
    named = np.minimum(count, log.group_sizes[row])
    return np.where(share < 1, joints_covered(share, named), count)


def _extent(log: Log, i: int, covered: float) -> Message:
    return message(
        "inspection-extent",
        "the test of {day} covered {percent:.3g} %; whole joints that count as tested: {count:.0f}",
        day=date.fromordinal(int(log.day[i])),
        percent=100 * log.share[i],
        count=covered,
    )


def _renewal(log: Log, i: int, counts: FloatArray) -> Message:
    names = log.index.joints.names("joint")
    there = counts[log.joints[i]].sum()
    renewed = message(
        "inspection-renewed",
        "the repair of {day} counts as new joints for {count:.0f} of {there:.0f}: {joints}",
        day=date.fromordinal(int(log.day[i])),
        count=min(log.count[i], there),
        there=there,
        joints=listed([names[row] or log.rows.names("node")[i] for row in log.joints[i]]),
    )
    if there > 1 and np.isinf(log.count[i]):
        return joined(
            [
                renewed,
                message(
                    "inspection-renewed-all", "if fewer were repaired, give Joint and Inspected"
                ),
            ]
        )
    return renewed


def _last_methods(
    log: Log, clean: BoolArray
) -> tuple[dict[int, str], dict[str, tuple[float, float]]]:
    """Each node's last method, and the curve of each method whose last use gives its own."""
    chosen = np.flatnonzero(clean)
    quality = detection.quality(log.median_depth, log.b)
    entries = chosen[np.lexsort((quality[chosen], log.day[chosen]))].tolist()
    methods = [log.rows.names("method")[i] for i in entries]
    latest, own = dict(zip(methods, entries, strict=True)), log.rows.given("pod_x0")
    curves = {m: (float(log.median_depth[i]), float(log.b[i])) for m, i in latest.items() if own[i]}
    return dict(zip(log.node[entries].tolist(), methods, strict=True)), curves


def _name_lost_rows(found: _Evidence, log: Log, unread: BoolArray) -> None:
    """No node is `ok` that a row with a fault or a doubt may name."""
    rows, usable = log.rows, log.is_usable
    may_be_crack = ~log.is_known | log.disputed | log.crack
    named: Counter[tuple[int, bool]] = Counter()
    lost = (rows.failed | rows.doubted) & ~(log.crack & (log.node >= 0))
    for i in np.flatnonzero(lost).tolist():
        cell = rows.reference(row=i)
        if may_be_crack[i]:
            text = message(
                "inspection-may-be-crack",
                "a row of the inspection log may report a crack here: see {cell}",
                cell=cell,
            )
        elif usable[i] and unread[i]:
            text = message(
                "inspection-row-in-doubt",
                "a row of the inspection log is in doubt: see {cell}",
                cell=cell,
            )
        else:
            text = message(
                "inspection-not-counted",
                "a row of the inspection log is not counted: see {cell}",
                cell=cell,
            )
        nodes = [int(log.node[i])] if log.node[i] >= 0 else log.index.may_concern(rows, i)
        (found.unsure if may_be_crack[i] else found.unread)[nodes] |= unread[i]
        for node in nodes:
            named[node, may_be_crack[i]] += 1
            if named[node, may_be_crack[i]] <= _ROWS_NAMED:
                (found.causes if unread[i] else found.notes).setdefault(node, []).append(text)
