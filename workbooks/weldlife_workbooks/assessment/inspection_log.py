"""The rows of an Inspections table, each tied to its node and its joints."""

from difflib import get_close_matches
from functools import cache

import numpy as np

from weldlife.messages import joined, message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.service import dates, detection, inspected
from weldlife.validity import positive, whole
from weldlife_udfs.inspection_words import CLEAN, CRACK, REPAIRED, RESULTS
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

_FINEST_DEPTH, _STEEPEST = 0.1, 10.0
"""A curve of detection beyond these is taken for a mistake."""


class Log:
    """Arrays and lists have one element for each row. A row that has failed earns no credit."""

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
        self._tie_to_nodes()
        table.fail(
            table.given("result") & ~self.is_known,
            "result",
            message(
                "inspection-result-unknown",
                "the result must be one of: {results}. Put the rest in a column of your own",
                results=joined(RESULTS.words.values(), ", "),
            ),
        )
        self.median_depth, self.b = self._curves()
        self.count = self._counts()

    @property
    def is_known(self) -> BoolArray:
        return self.clean | self.crack | self.repaired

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
        nearest = cache(
            lambda name: [n for near in get_close_matches(name, named) for n in named[near]]
        )

        columns = table.names("node"), table.names("joint"), table.names("sheet"), table.sheet_names
        for i, (name, joint, sheet, own_sheet) in enumerate(zip(*columns, strict=True)):
            same = named.get(key(name), [])
            found = same
            if sheet or len(same) > 1:
                found = [n for n in same if key(nodes.sheets[n]) == key(sheet or own_sheet)]
            if len(found) != 1:
                self.may_be_of[i] = same or nearest(key(name))
                if name:
                    self._refuse_node(i, name, bool(same))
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

        self._guess_blank_nodes()

    def _guess_blank_nodes(self) -> None:
        """A row without a Node may be of the nearest node above it or below it."""
        tied = np.flatnonzero(self.node >= 0)
        for i in (i for i in self.may_be_of if not self.table.names("node")[i]):
            at = int(np.searchsorted(tied, i))
            near = self.node[tied[max(at - 1, 0) : at + 1]].tolist()
            self.may_be_of[i] = sorted(set(near)) or list(range(self.nodes.size))

    def _refuse_node(self, i: int, name: str, exists: bool) -> None:
        nodes, meant = self.nodes, self.may_be_of[i]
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
        table, given = self.table, self.table.given("inspected") & ~self.crack
        with table.computing(given):
            count = whole(
                table.number("inspected"),
                "inspected",
                message("joint-label-count", "the count"),
                least=1,
            )
        of_rows = self.nodes.table.number("counts", 1).tolist()
        for i in np.flatnonzero(given & ~table.failed).tolist():
            there = sum(of_rows[row] for row in self.joints[i])
            if count[i] > there:
                table.fail_row(
                    i,
                    "inspected",
                    message(
                        "inspection-too-many", "there are only {count:.0f} such joints", count=there
                    ),
                )
            elif count[i] < there and len(self.joints[i]) > 1:
                table.fail_row(
                    i,
                    "inspected",
                    message(
                        "inspection-which-joints",
                        "which joints are these? Give each Joint a row of its own",
                    ),
                )
        return np.where(given, count, np.inf)
