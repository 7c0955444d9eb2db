"""From an Inspections table to the engine's entries, each with the node that it names."""

import numpy as np

from weldlife.assessment import Inspections
from weldlife.assessment.log import unknown_result
from weldlife.messages import message
from weldlife.numerics import BoolArray, IntArray
from weldlife_udfs.inspection_words import (
    CLEAN,
    CRACK,
    REPAIRED,
    RESULTS,
    TREATED,
    TREATMENTS,
    may_need_repair,
)
from weldlife_workbooks.assessment import extents, log_remarks, records
from weldlife_workbooks.assessment.node_names import NodeNames
from weldlife_workbooks.tables.table import Table


def inspections(table: Table, names: NodeNames) -> Inspections:
    node, may_concern = _nodes(table, names)
    disputed, methods = _disputed(table), table.names("method")
    for i in np.flatnonzero(np.array(table.names("result")) == TREATED).tolist():
        methods[i] = TREATMENTS.keyword(methods[i]) or methods[i]
    extent = np.where(table.given("extent"), extents.shares(table), np.nan)
    return records.record(
        Inspections,
        table,
        {"extent": table.given("extent") & np.isnan(extent)},
        may_concern,
        structure=np.array([*names.nodes.sheets, ""], object)[node],
        node=np.array([*names.nodes.names, ""], object)[node],
        joint=list(map(names.joint, table.names("joint"))),
        extent=extent,
        weld=log_remarks.weld_names(table),
        was_cracked=log_remarks.tell_of_cracks(table, np.array(table.names("result")) == REPAIRED),
        disputed=disputed,
    )


def _nodes(table: Table, names: NodeNames) -> tuple[IntArray, dict[int, list[int]]]:
    """Each row's node or −1, and for the rows without one, where they may belong."""
    node, meant = names.tie(table)
    # A row without a Node may be of the nearest node above it or below it, if that has its joint.
    tied = np.flatnonzero(node >= 0)
    for i in (i for i in meant if not table.names("node")[i]):
        at = int(np.searchsorted(tied, i))
        near = sorted(set(node[tied[max(at - 1, 0) : at + 1]].tolist()))
        if at and any(names.has(each, table.names("joint")[i]) for each in near):
            meant[i] = near
    return node, {i: names.first_rows(nodes) for i, nodes in meant.items()}


def _disputed(table: Table) -> BoolArray:
    """The rows that may report a crack, though their result does not say so."""
    result = np.array(table.names("result"))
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
    unknown = table.given("result") & ~np.isin(result, list(RESULTS.words)) & ~undone
    table.fail(unknown, "result", unknown_result(RESULTS.words.values()))
    for i, problem in log_remarks.objections(
        table, result == CLEAN, np.isin(result, (REPAIRED, TREATED))
    ):
        table.doubt_row(i, problem)
        undone[i] = True
    return undone
