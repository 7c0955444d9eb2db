"""The entries of an inspection log, each checked and tied to its joints."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.assessment.groups import Named
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import CLEAN, CRACK, REPAIRED, TREATED
from weldlife.messages import joined, message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.service import dates, detection, inspected, treatment
from weldlife.validity import positive, whole

ONE_VISIT = 31
"""Days. Entries within so many are of one inspection."""
_FINEST_DEPTH, _STEEPEST = 0.1, 10.0
"""A curve of detection beyond these is taken for a mistake."""


class JointIndex:
    """Finds the rows of joints by the names of their node and their joint."""

    def __init__(self, joints: Rows, nodes: Named) -> None:
        self.joints, self.nodes = joints, nodes

    @cached_property
    def _rows(self) -> dict[tuple[int, str], list[int]]:
        found: dict[tuple[int, str], list[int]] = defaultdict(list)
        pairs = zip(self.nodes.index.tolist(), self.joints.names("joint"), strict=True)
        for row, (node, name) in enumerate(pairs):
            for joint in {"", name}:
                found[node, joint].append(row)
        return found

    @cached_property
    def _only(self) -> dict[str, int]:
        places = defaultdict(list)
        for (_, name), node in self.nodes.numbers.items():
            places[name].append(node)
        return {name: found[0] for name, found in places.items() if len(found) == 1}

    def node(self, structure: str, name: str) -> int:
        """−1 if there is no such node. Without a structure, its name must be the only such."""
        return self.nodes.numbers.get(
            (structure, name), -1 if structure else self._only.get(name, -1)
        )

    def rows(self, node: int, joint: str = "") -> list[int]:
        """All of the node's if `joint` is blank."""
        return self._rows.get((node, joint), [])

    def unknown_joint(self, node: int, joint: str) -> str:
        return message(
            "inspection-joint-unknown",
            'the node has no joint "{name}"; its joints include: {joints}',
            name=joint,
            joints=joined((self.joints.names("joint")[row] for row in self.rows(node)[:6]), ", "),
        )

    def may_concern(self, rows: Rows, row: int) -> list[int]:
        """The nodes that a row without one may be about: all, unless its reader knows better."""
        known = rows.origin.may_concern.get(row)
        return (
            list(range(self.nodes.size))
            if known is None
            else self.nodes.index[list(known)].tolist()
        )


def unknown_node(name: str) -> str:
    return message("inspection-node-unknown", 'the node "{name}" is in no Joints table', name=name)


def joints_covered(share: ArrayLike, joints: ArrayLike) -> FloatArray:
    """Whole joints only. The rounding removes binary noise: 0.29 × 100 is 28.999…"""
    return np.floor(np.round(floats(share) * floats(joints), 9))


class Log:
    """Arrays and lists have one element for each entry. One that has failed earns no credit, nor
    does one that is `disputed`."""

    def __init__(self, rows: Rows, index: JointIndex, group_sizes: FloatArray) -> None:
        self.rows, self.index, self.group_sizes = rows, index, group_sizes
        self.day = rows.stated("day")
        result = np.array(rows.names("result"))
        self.clean, self.crack, self.repaired = (result == key for key in (CLEAN, CRACK, REPAIRED))
        self.treated = result == TREATED
        disputed = rows.number("disputed") == 1
        for key in ("node", "day", "result"):
            rows.need(key, ~rows.failed)
        unknown = unknown_result((CLEAN, CRACK, REPAIRED, TREATED))
        rows.fail(~self.is_known & ~disputed, "result", unknown)
        if self.treated.any():
            rows.need("method", self.treated)
            is_treatment = np.isin(rows.names("method"), list(treatment.TREATMENTS))
            rows.fail(self.treated & ~is_treatment, "method", treatment.UNKNOWN)
        self.node = np.full(rows.size, -1)
        self.joints: list[list[int]] = [[] for _ in range(rows.size)]
        """Rows of the joints."""
        self._tie_to_joints()
        self.median_depth, self.b = self._curves()
        self.count = self._counts()
        """How many joints the entry concerns; infinite for all."""
        self.disputed = disputed | self._contradicted()
        """The entries that may report a crack, though their result does not say so."""
        self.share = self._shares()
        """Of those joints, the share that was tested or repaired. NaN if it is unclear."""

    @property
    def is_known(self) -> BoolArray:
        return self.clean | self.crack | self.repaired | self.treated

    @property
    def is_usable(self) -> BoolArray:
        return ~(self.rows.failed | self.disputed | np.isnan(self.share))

    def joints_cracked(self, cracks: list[int]) -> float:
        """The most on one day: a crack that is seen on several days is one crack.

        Cracks in welds with different names are different ones.
        """
        counts = np.fmax(self.rows.stated("inspected")[cracks], 1)
        on_one_day = np.bincount(np.unique(self.day[cracks], return_inverse=True)[1], counts).max()
        return float(max(on_one_day, len({self.rows.names("weld")[i] for i in cracks} - {""})))

    def check_days(self, service_start: FloatArray, latest: int) -> None:
        """`service_start` has a day for each node, or NaN."""
        self.rows.fail(
            (self.day > latest + dates.TIME_ZONES) & ~self.treated,
            "day",
            message(
                "inspection-in-future",
                "the date is in the future, so it earns no credit: log only what has been done",
            ),
        )
        too_early = self.day < np.append(service_start, np.nan)[self.node] - dates.TIME_ZONES
        # With its date unknown, no repair can be said to have followed a crack.
        self.day = np.where(too_early & self.crack, np.nan, self.day)
        self.rows.fail(
            too_early,
            "day",
            message(
                "inspection-before-service",
                "the date is before the node's service began, so it earns no credit: "
                "check the date and the node's age",
            ),
        )

    def _tie_to_joints(self) -> None:
        rows, index = self.rows, self.index
        names = (rows.names(key) for key in ("structure", "node", "joint"))
        for i, (structure, name, joint) in enumerate(zip(*names, strict=True)):
            node = self.node[i] = index.node(structure, name)
            if node < 0:
                rows.fail(i, "node", unknown_node(name))
                continue
            self.joints[i] = index.rows(node, joint)
            if not self.joints[i]:
                rows.fail_again(i, "joint", index.unknown_joint(node, joint))

    def _curves(self) -> tuple[FloatArray, FloatArray]:
        rows = self.rows
        methods = [detection.METHODS.get(name) for name in rows.names("method")]
        rows.need("method", self.clean)
        rows.fail(
            self.clean & [method is None for method in methods], "method", inspected.UNKNOWN_METHOD
        )
        x0, b, per_depth, has_curve = (
            floats(
                [
                    (m.x0, m.b, m.size_per_depth, m.has_curve)
                    for m in (m or detection.VISUAL for m in methods)
                ]
            )
            .reshape(-1, 4)
            .T
        )
        own = self.clean & (rows.given("pod_x0") | rows.given("pod_b"))
        rows.need("pod_x0", own)
        rows.need("pod_b", own)
        with rows.computing(own):
            x0 = np.where(own, positive(rows.number("pod_x0"), "pod_x0", "POD X0"), x0)
            b = np.where(own, positive(rows.number("pod_b"), "pod_b", "POD b"), b)
        median_depth = x0 / np.where(own & (has_curve == 0), 1, per_depth)
        unlikely = message(
            "inspection-curve-unlikely",
            "no method finds cracks so well: X0 is in mm, and b is about 1",
        )
        rows.fail(own & (median_depth < _FINEST_DEPTH), "pod_x0", unlikely)
        rows.fail(own & (b > _STEEPEST), "pod_b", unlikely)
        rows.note(
            own, message("inspection-own-curve", "by the curve of detection given in this row")
        )
        rows.note(self.clean & ~own & (has_curve == 0), inspected.NO_CURVE)
        return median_depth, b

    def _counts(self) -> FloatArray:
        rows = self.rows
        own_column = self.repaired & rows.given("joints_repaired")
        count = np.full(rows.size, np.inf)
        for key, given in (
            ("inspected", rows.given("inspected") & ~self.crack & ~own_column),
            ("joints_repaired", own_column),
        ):
            with rows.computing(given):
                label = message("joint-label-count", "the count")
                count = np.where(given, whole(rows.number(key), key, label, least=1), count)
            for i in np.flatnonzero(given & ~rows.failed).tolist():
                self._check_count(i, key, count[i])
        in_one_group = np.array([len(own) == 1 for own in self.joints], bool)
        single = rows.given("weld") & in_one_group & np.isinf(count) & ~self.crack
        rows.note(
            single,
            message(
                "inspection-one-weld",
                "the row names a weld within its Joint, so it counts for one: give Inspected if "
                "there were more",
            ),
        )
        return np.where(single, 1, count)

    def _check_count(self, i: int, key: str, count: float) -> None:
        there = self._joints_named(i)
        if count > there:
            cause = message(
                "inspection-too-many", "there are only {count:.0f} such joints", count=there
            )
            self.rows.fail_again(i, key, cause)
        elif count < there and len(self.joints[i]) > 1:
            cause = message(
                "inspection-which-joints",
                "which joints are these? Give each Joint a row of its own",
            )
            self.rows.fail_again(i, key, cause)

    def _joints_named(self, i: int) -> float:
        return float(self.group_sizes[self.joints[i]].sum())

    def _contradicted(self) -> BoolArray:
        """The clean entries that also count repairs."""
        rows = self.rows
        contradicted = self.clean & (rows.number("joints_repaired") > 0)
        rows.doubt(
            contradicted,
            "joints_repaired",
            message(
                "inspection-clean-but-repaired",
                "no credit: the result is clean, but joints were repaired. Log the repair in a "
                "row of its own",
            ),
        )
        return contradicted

    def _shares(self) -> FloatArray:
        """The extent of a crack is its size. That of a repair with a count is of its test."""
        rows = self.rows
        uncounted_repair = self.repaired & np.isinf(self.count)
        stated = rows.number("extent")
        stated = np.where((stated >= 0) & (stated <= 1), stated, np.nan)
        share = np.where(self.clean | uncounted_repair, stated, 1)
        rows.doubt(
            np.isnan(share),
            "extent",
            message(
                "inspection-extent-unclear",
                "no credit, since the extent is unclear: write each one with its sign, such as "
                "10 %, under the plain header Extent, or give the number of joints as Inspected",
            ),
        )
        for i in np.flatnonzero((share < 1) & np.isfinite(self.count)).tolist():
            # 2 joints and 10 % of 20 say the same thing twice.
            if joints_covered(share[i], self._joints_named(i)) == self.count[i]:
                share[i] = 1
        part_repaired = uncounted_repair & (share < 1)
        rows.doubt(
            part_repaired,
            "extent",
            message(
                "inspection-part-repaired",
                "a repair of a part renews nothing: give the number of whole joints in a column "
                "Joints repaired",
            ),
        )
        return np.where(part_repaired, np.nan, share)


def unknown_result(results: Iterable[str]) -> str:
    return message(
        "inspection-result-unknown",
        "the result must be one of: {results}. Put the rest in a column of your own",
        results=joined(results, ", "),
    )
