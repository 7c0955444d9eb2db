"""The rows of an Inspections table, each tied to its node and its joints."""

from collections.abc import Collection, Container
from difflib import get_close_matches
from functools import cache

import numpy as np

from weldlife.messages import joined, message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.service import dates, detection, inspected
from weldlife.validity import positive, whole
from weldlife_udfs.inspection_words import CLEAN, CRACK, REPAIRED, RESULTS, may_need_repair
from weldlife_workbooks.assessment import extents, log_remarks
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.spelling import bare_words, fold, name_key
from weldlife_workbooks.tables.table import Table

_FINEST_DEPTH, _STEEPEST = 0.1, 10.0
"""A curve of detection beyond these is taken for a mistake."""


class Log:
    """Arrays and lists have one element for each row. A row that has failed earns no credit, nor
    does one that is `disputed`."""

    def __init__(self, table: Table, nodes: Groups) -> None:
        self.table, self.nodes = table, nodes
        self.day = table.number("date")
        result = np.array(table.names("result"))
        self.clean, self.crack, self.repaired = (result == key for key in (CLEAN, CRACK, REPAIRED))
        self.node = np.full(table.size, -1)
        self.joints: list[list[int]] = [[] for _ in range(table.size)]
        """Rows of the Joints table."""
        self.may_be_of: dict[int, list[int]] = {}
        """For a row without a node: the nodes that it may mean."""
        self._group_sizes = nodes.table.number("counts", 1)
        self._tie_to_nodes()
        undone = np.isin(result, list(filter(may_need_repair, set(table.names("result")))))
        table.doubt_cells(
            undone,
            "result",
            message(
                "inspection-repair-or-need",
                'this may mean that a repair is needed, so it renews nothing: write "{repaired}" '
                'if it is done, or else "{crack}"',
                repaired=RESULTS.words[REPAIRED],
                crack=RESULTS.words[CRACK],
            ),
        )
        table.fail(
            table.given("result") & ~self.is_known & ~undone,
            "result",
            message(
                "inspection-result-unknown",
                "the result must be one of: {results}. Put the rest in a column of your own",
                results=joined(RESULTS.words.values(), ", "),
            ),
        )
        self.median_depth, self.b = self._curves()
        self.count = self._counts()
        """How many joints the row concerns; infinite for all."""
        self.disputed = undone | self._contradicted()
        """The rows that may report a crack, though their result does not say so."""
        self.share = self._shares()
        """Of those joints, the share that was tested or repaired. NaN if it is unclear."""

    @property
    def is_known(self) -> BoolArray:
        return self.clean | self.crack | self.repaired

    @property
    def is_usable(self) -> BoolArray:
        return ~(self.table.failed | self.disputed | np.isnan(self.share))

    def check_days(self, service_start: FloatArray, today: int) -> None:
        """`service_start` has a day for each node, or NaN."""
        self.table.fail(
            self.day > today + dates.TIME_ZONES,
            "date",
            message(
                "inspection-in-future",
                "the date is in the future, so it earns no credit: log only what has been done",
            ),
        )
        too_early = self.day < np.append(service_start, np.nan)[self.node] - dates.TIME_ZONES
        # With its date unknown, no repair can be said to have followed a crack.
        self.day = np.where(too_early & self.crack, np.nan, self.day)
        self.table.fail(
            too_early,
            "date",
            message(
                "inspection-before-service",
                "the date is before the node's service began, so it earns no credit: "
                "check the date and the node's age",
            ),
        )

    def _tie_to_nodes(self) -> None:
        table, nodes, key = self.table, self.nodes, cache(name_key)
        named: dict[str, list[int]] = {}
        for node, name in enumerate(nodes.names):
            named.setdefault(key(name), []).append(node)
        rows_of: dict[tuple[int, str], list[int]] = {}
        for row, (node, name) in enumerate(
            zip(nodes.index.tolist(), nodes.table.names("joint"), strict=True)
        ):
            for joint in {"", key(name)}:
                rows_of.setdefault((node, joint), []).append(row)
        every_node = list(range(nodes.size))

        @cache
        def likely(name: str, joint: str) -> list[int]:
            """The nodes with a like name, and those that the names of their joints point to."""
            alike = [n for near in _names_like(name, named) for n in named[near]]
            alike += [n for n in every_node if name and (n, name) in rows_of]
            if alike and joint and not any((n, joint) in rows_of for n in alike):
                alike += [n for n in every_node if (n, joint) in rows_of]
            return list(dict.fromkeys(alike))

        columns = table.names("node"), table.names("joint"), table.names("sheet"), table.sheet_names
        for i, (name, joint, sheet, own_sheet) in enumerate(zip(*columns, strict=True)):
            same = named.get(key(name), [])
            found = same
            if sheet or len(same) > 1:
                found = [n for n in same if key(nodes.sheets[n]) == key(sheet or own_sheet)]
            if len(found) != 1:
                meant = same or likely(key(name), key(joint))
                self.may_be_of[i] = meant or every_node
                if name:
                    self._refuse_node(i, name, meant, bool(same))
                continue
            self.node[i], self.joints[i] = found[0], rows_of.get((found[0], key(joint)), [])
            if not self.joints[i]:
                known = [nodes.table.names("joint")[row] for row in rows_of[found[0], ""][:6]]
                table.fail_row(
                    i,
                    "joint",
                    message(
                        "inspection-joint-unknown",
                        'the node has no joint "{name}"; its joints include: {joints}',
                        name=joint,
                        joints=joined(known, ", "),
                    ),
                )

        self._guess_blank_nodes(rows_of)

    def _guess_blank_nodes(self, rows_of: Container[tuple[int, str]]) -> None:
        """A row without a Node may be of the nearest node above it or below it, if that has its
        joint. With no node above, it may be of any."""
        tied = np.flatnonzero(self.node >= 0)
        for i in (i for i in self.may_be_of if not self.table.names("node")[i]):
            at = int(np.searchsorted(tied, i))
            near = sorted(set(self.node[tied[max(at - 1, 0) : at + 1]].tolist()))
            joint = name_key(self.table.names("joint")[i])
            if at and any((node, joint) in rows_of for node in near):
                self.may_be_of[i] = near

    def _refuse_node(self, i: int, name: str, meant: list[int], exists: bool) -> None:
        nodes = self.nodes
        if exists:
            sheets = joined((nodes.sheets[n] for n in meant), ", ")
            cause = message(
                "inspection-which-sheet",
                'which node "{name}" is meant? It stands on: {sheets}. Name one of these '
                "in a column Node sheet",
                name=name,
                sheets=sheets,
            )
        elif meant:
            cause = message(
                "inspection-node-near",
                'the node "{name}" is in no Joints table: is it "{near}"?',
                name=name,
                near=nodes.names[meant[0]],
            )
        else:
            cause = message(
                "inspection-node-unknown", 'the node "{name}" is in no Joints table', name=name
            )
        self.table.fail_row(
            i, "sheet" if self.table.names("sheet")[i] and exists else "node", cause
        )

    def _curves(self) -> tuple[FloatArray, FloatArray]:
        table = self.table
        methods = [detection.METHODS.get(name) for name in table.names("method")]
        table.need("method", self.clean)
        table.fail(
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
        own = self.clean & (table.given("pod_x0") | table.given("pod_b"))
        table.need("pod_x0", own)
        table.need("pod_b", own)
        with table.computing(own):
            x0 = np.where(own, positive(table.number("pod_x0"), "pod_x0", "POD X0"), x0)
            b = np.where(own, positive(table.number("pod_b"), "pod_b", "POD b"), b)
        median_depth = x0 / np.where(own & (has_curve == 0), 1, per_depth)
        unlikely = message(
            "inspection-curve-unlikely",
            "no method finds cracks so well: X0 is in mm, and b is about 1",
        )
        table.fail(own & (median_depth < _FINEST_DEPTH), "pod_x0", unlikely)
        table.fail(own & (b > _STEEPEST), "pod_b", unlikely)
        table.note(
            own, message("inspection-own-curve", "by the curve of detection given in this row")
        )
        table.note(self.clean & ~own & (has_curve == 0), inspected.NO_CURVE)
        return median_depth, b

    def _counts(self) -> FloatArray:
        table = self.table
        own_column = self.repaired & table.given("renewed")
        count = np.full(table.size, np.inf)
        for key, given in (
            ("inspected", table.given("inspected") & ~self.crack & ~own_column),
            ("renewed", own_column),
        ):
            with table.computing(given):
                label = message("joint-label-count", "the count")
                count = np.where(given, whole(table.number(key), key, label, least=1), count)
            for i in np.flatnonzero(given & ~table.failed).tolist():
                self._check_count(i, key, count[i])
        in_one_group = np.array([len(rows) == 1 for rows in self.joints], bool)
        single = log_remarks.names_a_weld(table) & in_one_group & np.isinf(count) & ~self.crack
        table.note(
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
            self.table.fail_row(i, key, cause)
        elif count < there and len(self.joints[i]) > 1:
            cause = message(
                "inspection-which-joints",
                "which joints are these? Give each Joint a row of its own",
            )
            self.table.fail_row(i, key, cause)

    def _joints_named(self, i: int) -> float:
        return float(self._group_sizes[self.joints[i]].sum())

    def _contradicted(self) -> BoolArray:
        """The clean rows whose other cells say otherwise."""
        table = self.table
        contradicted = self.clean & (table.number("renewed") > 0)
        table.doubt_cells(
            contradicted,
            "renewed",
            message(
                "inspection-clean-but-repaired",
                "no credit: the result is clean, but joints were repaired. Log the repair in a "
                "row of its own",
            ),
        )
        for i, problem in log_remarks.objections(table, self.clean):
            table.doubt_row(i, problem)
            contradicted[i] = True
        return contradicted

    def _shares(self) -> FloatArray:
        """The extent of a crack is its size. That of a repair with a count is of its test."""
        table = self.table
        uncounted_repair = self.repaired & np.isinf(self.count)
        share = np.where(self.clean | uncounted_repair, extents.shares(table), 1)
        table.doubt_cells(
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
            if extents.joints_covered(share[i], self._joints_named(i)) == self.count[i]:
                share[i] = 1
        part_repaired = uncounted_repair & (share < 1)
        table.doubt_cells(
            part_repaired,
            "extent",
            message(
                "inspection-part-repaired",
                "a repair of a part renews nothing: give the number of whole joints in a column "
                "Joints repaired",
            ),
        )
        return np.where(part_repaired, np.nan, share)


def _names_like(name: str, names: Collection[str]) -> list[str]:
    """The longer and shorter forms, as "У4 Кронштейн" is of "У4"; then the misspellings."""
    own = set(bare_words(name))
    if not own:
        return []
    sharing = [
        other
        for other in names
        if (words := set(bare_words(other)))
        and (own <= words or words <= own or fold(other).startswith(fold(name)))
    ]
    return sharing + get_close_matches(name, names, n=len(names) or 1)
