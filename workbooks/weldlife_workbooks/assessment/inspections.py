"""What the inspection log does to the joints and the nodes."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from itertools import chain

import numpy as np

from weldlife import iiw
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates, detection, inspected
from weldlife.service.planning import Exposure
from weldlife.service.visits import Visits, sort_into_lots
from weldlife_workbooks import results
from weldlife_workbooks.assessment import details, extents, found_cracks
from weldlife_workbooks.assessment.ages import Ages
from weldlife_workbooks.assessment.found_cracks import Assessed
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.inspection_log import Log
from weldlife_workbooks.assessment.rows import by_row
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.table import Table

_ROWS_NAMED = 5
"""In a node's note. Inspections results name them all."""
_ONLY_SURFACE = message(
    "inspection-root-unseen",
    "a crack from a weld's root does not show at the surface: such a joint earns credit only by ut",
)


@dataclass
class Inspections:
    """As known on the day of the run. Arrays and lists have one element for each node."""

    nodes: Groups
    visits: Visits = field(default_factory=Visits.none)
    """Their groups are rows of the Joints table, and their times count from the node's day."""
    tables: list[ResultTable] = field(default_factory=list)
    causes: dict[int, list[Message]] = field(default_factory=dict)
    notes: dict[int, list[Message]] = field(default_factory=dict)
    last_method: dict[int, str] = field(default_factory=dict)
    own_curves: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By method: the median depth and b of its latest inspection, if that gives its own."""

    def __post_init__(self) -> None:
        self.cracked, self.unsure = np.zeros((2, self.nodes.size), bool)
        self.unread = np.zeros(self.nodes.size, bool)
        """A row of the log that may name the node has a fault, but reports no crack."""
        self.crack_day, self.last_day = np.full((2, self.nodes.size), np.nan)
        self.buried = details.cracks_from_root(self.nodes.table)
        self.cracked_rows = np.zeros(self.nodes.table.size, bool)

    @property
    def thickness(self) -> FloatArray:
        return self.nodes.table.number("thickness", iiw.REFERENCE_THICKNESS)

    def credited(self, joints: Exposure, until: float = np.inf) -> Exposure:
        """The joints after the visits up to a time."""
        visits = self.visits[self.visits.time <= until]
        return inspected.with_history(joints, self.thickness, visits)

    def tell_nodes(self) -> None:
        for tell, said in ((self.nodes.cause, self.causes), (self.nodes.note, self.notes)):
            for node, texts in said.items():
                for text in texts:
                    tell(node, text)


def read(
    table: Table | None,
    nodes: Groups,
    joints: Exposure,
    ages: Ages | None,
    assessed: list[Assessed],
    today: date,
) -> Inspections:
    found = Inspections(nodes)
    if table is None:
        return found
    log = Log(table, nodes)
    node_day = ages.day if ages else np.full(nodes.size, np.nan)
    with np.errstate(all="ignore"):
        age = (
            np.where(np.isnan(ages.years), joints.used / joints.rate, ages.years)
            if ages
            else joints.rate
        )
    # A run for a past day puts no date in the future.
    latest = max(today, date.today()).toordinal()
    log.check_days(dates.day_after(node_day, -nodes.greatest(age)), latest)
    later = (log.day > today.toordinal() + (today >= date.today())) & ~table.failed
    table.note(
        later,
        message("inspection-after-the-day", "this is after the day of the run, and does not count"),
    )

    is_open, found.causes = found_cracks.open_cracks(log, ~later, joints.fat, assessed)
    found.cracked[log.node[is_open & (log.node >= 0)]] = True
    np.fmin.at(
        found.crack_day, log.node[is_open & (log.node >= 0)], log.day[is_open & (log.node >= 0)]
    )
    for i in np.flatnonzero(is_open & table.given("joint")).tolist():
        found.cracked_rows[log.joints[i]] = True
    nodes.table.note(
        found.cracked_rows, message("inspection-joint-cracked", "an inspection has found a crack")
    )
    usable = ~later & log.is_usable
    unread = table.failed | table.doubted
    credit = _give_credit(found, log, usable & ~log.crack, joints, node_day)
    _note_last(found, log, usable & ~log.repaired)
    _name_lost_rows(found, log, unread)
    columns = {
        "Node": table.names("node"),
        "Joint": table.names("joint"),
        "Date": dates.as_dates(log.day),
        "Method": table.names("method"),
        "Result": table.names("result"),
        "Inspected": table.number("inspected"),
        "Inspector": table.names("inspector"),
        "Node sheet": np.array([*nodes.sheets, ""], object)[log.node].tolist(),
        "Credit": results.truths(credit, ~log.crack),
    }
    found.tables.append(by_row(INSPECTION_RESULTS, table, columns, is_open))
    return found


def _give_credit(
    found: Inspections, log: Log, usable: BoolArray, joints: Exposure, node_day: FloatArray
) -> BoolArray:
    """Sets the visits. Gives the rows of the log that count."""
    table, day = log.table, np.append(node_day, np.nan)[log.node]
    entry = np.repeat(np.arange(table.size), list(map(len, log.joints)))
    row = np.fromiter(chain.from_iterable(log.joints), np.intp, len(entry))
    time = dates.years_between(day, log.day)[entry]
    ageing = ((joints.rate > 0) & ~np.isnan(joints.fat) & ~log.nodes.table.failed)[row]

    def any_of(chosen: BoolArray) -> BoolArray:
        return np.bincount(entry[chosen], minlength=table.size) > 0

    table.note(
        usable & any_of(~ageing),
        message(
            "inspection-no-yearly-load", "a joint without a class and a yearly load earns no credit"
        ),
    )
    table.doubt_cells(
        usable & any_of(ageing) & np.isnan(day),
        "date",
        message(
            "inspection-node-undated",
            "no credit, since the node's age on this day is unknown: give its In "
            "service since, or its Assessment date",
        ),
    )
    at_surface = log.clean & (np.array(table.names("method")) != detection.SEES_INSIDE)
    unseen = at_surface[entry] & found.buried[row]
    table.note(usable & any_of(unseen), _ONLY_SURFACE)
    count = _joints_visited(log, entry, row)
    table.note(
        usable & any_of(count == 0),
        message(
            "inspection-part-of-joint",
            "where the extent is less than one whole joint of a group, that group earns no credit",
        ),
    )
    in_service = joints.used[row] + joints.rate[row] * time > 0
    kept = usable[entry] & ~unseen & ageing & in_service & (count > 0)
    curve = log.median_depth[entry], log.b[entry]
    visits = found.visits = Visits(row, time, count, log.repaired[entry], *curve)[kept]
    lots = sort_into_lots(visits, joints.counts)
    counted = visits.repaired.copy()
    counted[lots.inspections[lots.inspections >= 0]] = True
    credit = np.bincount(entry[kept][counted], minlength=table.size) > 0
    table.note(
        any_of(kept) & ~credit,
        message(
            "inspection-outdone",
            "no credit: a repair followed, or an inspection within a year of it is better or later",
        ),
    )
    table.note(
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
    named = np.minimum(count, log.nodes.table.number("counts", 1)[row])
    return np.where(share < 1, extents.joints_covered(share, named), count)


def _extent(log: Log, i: int, covered: float) -> Message:
    return message(
        "inspection-extent",
        "the test of {day} covered {percent:.3g} %; whole joints that count as tested: {count:.0f}",
        day=date.fromordinal(int(log.day[i])),
        percent=100 * log.share[i],
        count=covered,
    )


def _renewal(log: Log, i: int, counts: FloatArray) -> Message:
    names = log.nodes.table.names("joint")
    there = counts[log.joints[i]].sum()
    renewed = message(
        "inspection-renewed",
        "the repair of {day} counts as new joints for {count:.0f} of {there:.0f}: {joints}",
        day=date.fromordinal(int(log.day[i])),
        count=min(log.count[i], there),
        there=there,
        joints=results.listed([names[row] or log.table.names("node")[i] for row in log.joints[i]]),
    )
    if there > 1 and np.isinf(log.count[i]):
        return results.joined(
            renewed,
            message("inspection-renewed-all", "if fewer were repaired, give Joint and Inspected"),
        )
    return renewed


def _note_last(found: Inspections, log: Log, inspections: BoolArray) -> None:
    rows: IntArray = np.flatnonzero(inspections)
    np.fmax.at(found.last_day, log.node[rows], log.day[rows])
    rows = rows[log.clean[rows]]
    rows = rows[np.lexsort((detection.quality(log.median_depth, log.b)[rows], log.day[rows]))]
    methods = np.array(log.table.names("method"), object)[rows].tolist()
    found.last_method = dict(zip(log.node[rows].tolist(), methods, strict=True))
    own = log.table.given("pod_x0")
    latest = dict(zip(methods, rows.tolist(), strict=True))
    found.own_curves = {
        m: (float(log.median_depth[i]), float(log.b[i])) for m, i in latest.items() if own[i]
    }


def _name_lost_rows(found: Inspections, log: Log, unread: BoolArray) -> None:
    """No node is `ok` that a row with a fault or a doubt may name."""
    table, usable = log.table, log.is_usable
    may_be_crack = ~log.is_known | log.disputed | log.crack
    named: Counter[tuple[int, bool]] = Counter()
    lost = (table.failed | table.doubted) & ~(log.crack & (log.node >= 0))
    for i in np.flatnonzero(lost).tolist():
        place = (table.causes.get(i) or table.doubts.get(i) or [table.problem(i, "node", "")])[0]
        cell = f"{place.sheet}!{place.cell}"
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
        nodes = log.may_be_of.get(i, [int(log.node[i])])
        (found.unsure if may_be_crack[i] else found.unread)[nodes] |= unread[i]
        for node in nodes:
            named[node, may_be_crack[i]] += 1
            if named[node, may_be_crack[i]] <= _ROWS_NAMED:
                (found.causes if unread[i] else found.notes).setdefault(node, []).append(text)
