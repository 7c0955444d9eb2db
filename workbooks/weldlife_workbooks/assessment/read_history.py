"""From the tables of periods and of load cases to the engine's inputs."""

import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from weldlife.assessment import Periods
from weldlife.assessment.derived import case_field
from weldlife.assessment.remarks import listed
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks.assessment import records
from weldlife_workbooks.assessment.node_names import NodeNames
from weldlife_workbooks.assessment.read_traffic import as_spelt
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables import headers
from weldlife_workbooks.tables.kinds import SPECTRA
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

_UNSIGNED = re.compile(r"(?i)(?<!signed )(?<!signed von )\b(?:von )?(?:mises|мизес)")
_PLANNED = re.compile(r"(?i)\b(?:plann|propos|schedul|recommend|to be |(?:за)?планир|рекоменд)")


def periods(table: Table, names: NodeNames | None) -> Periods:
    if names is None:
        return records.record(Periods, table)
    node, meant = names.tie(table, may_be_blank=True)
    sheets = list(dict.fromkeys(names.nodes.sheets))
    table.fail(
        ~table.given("node") & ~table.given("sheet") & np.isin(table.sheet_names, sheets)
        if len(sheets) > 1
        else False,
        "node",
        message(
            "period-which-sheets",
            "is this period for the joints of this sheet, or of all? Name the sheet in a column "
            "Node sheet, or move the table to a sheet of its own",
        ),
    )
    _doubt_other_columns(table, names)
    typed = zip(as_spelt(table.names("sheet"), sheets), table.names("node"), strict=True)
    places = [
        (names.nodes.sheets[number], names.nodes.names[number]) if number >= 0 else own
        for number, own in zip(node.tolist(), typed, strict=True)
    ]
    return records.record(
        Periods,
        table,
        may_concern={i: names.first_rows(nodes) for i, nodes in meant.items()},
        structure=[sheet for sheet, _ in places],
        node=[name for _, name in places],
    )


def _doubt_other_columns(table: Table, names: NodeNames) -> None:
    """A column that is not read may say whose a period is, or hold a crane's new rating."""
    for part, (header, body) in enumerate(table.parts):
        first = int(np.searchsorted(table.part, part))
        for head in (head for head, its in header.heads if not its and head.text[:1] != "#"):
            cells = [header.sheet.rows[i][head.column] for i in body.rows.tolist()]
            is_rating = "stress_factor" not in header.keys and headers.match(head.text, SPECTRA)
            text = message(
                "period-column-unused",
                'the column "{header}" was not used: a period takes only a Node, and its factors. '
                "If it is your own, start it with #",
                header=head.text,
            )
            for i, cell in enumerate(cells, first):
                name = cell if isinstance(cell, str) else ""
                is_node = names.namesakes(name) and not table.names("node")[i]
                if is_node or names.with_joint(name) or (cell != "" and is_rating):
                    table.doubt_row(i, header.problem(head, text))


def doubt_planned(joints: Table) -> None:
    """A treatment with no date counts from new, so a remark must not call it a plan."""
    for i in np.flatnonzero(joints.given("treatment") & ~joints.given("treated_on")).tolist():
        if any(isinstance(cell, str) and _PLANNED.search(cell) for cell in joints.other_cells(i)):
            text = message(
                "treatment-remark-plans",
                "with no date it counts from new, but a remark speaks of a plan: give Treated on",
            )
            joints.doubt_row(i, joints.problem(i, "treatment", text))


def stress_by_case(
    cases: Mapping[str, str], long: Table | None, names: NodeNames
) -> dict[str, FloatArray]:
    """For each case, the stress in each row of joints. `cases` has their spellings by name key."""
    joints = names.nodes.table
    in_columns = joints.columns.keys() & map(case_field, cases.values())
    stresses = {
        name: joints.number(key)
        if (key := case_field(name)) in in_columns
        else joints.result(np.nan)
        for name in cases.values()
    }
    for table in filter(None, (long, joints) if stresses else ()):
        _doubt_unsigned(table)
    if long:
        _take_rows(long, cases, names, stresses)
    return stresses


def _doubt_unsigned(table: Table) -> None:
    text = message(
        "cases-unsigned",
        "a von Mises stress has no sign, and loses ranges: give the stress normal to the weld",
    )
    for part, header in enumerate(table.headers):
        for i, row in enumerate(header.sheet.rows[: header.bottom + 1]):
            for j, cell in enumerate(row):
                if isinstance(cell, str) and cell[:1] != "#" and _UNSIGNED.search(cell):
                    place = header.sheet.name, header.sheet.address(i, j)
                    table.doubt(table.part == part, Problem(*place, text))


def _take_rows(
    long: Table, cases: Mapping[str, str], names: NodeNames, stresses: dict[str, FloatArray]
) -> None:
    """A joint's own row comes before one for its whole node."""
    given = long.number("stress").tolist()
    rows_of: dict[tuple[int, str], list[int]] = defaultdict(list)
    for row, place in enumerate(zip(names.nodes.index.tolist(), names.joints, strict=True)):
        for key in {place, (place[0], "")}:
            rows_of[key].append(row)
    case_of = {name: cases.get(name_key(name)) for name in set(long.names("case"))}
    joint_of = {name: names.joint(name) for name in set(long.names("joint"))}
    node = names.tie(long, may_be_unknown=True)[0].tolist()
    places = zip(node, map(joint_of.__getitem__, long.names("joint")), strict=True)
    first: dict[tuple[tuple[int, str], str], int] = {}
    strays = []
    for i, (place, name) in enumerate(zip(places, long.names("case"), strict=True)):
        if place not in rows_of:
            strays.append(i)
        elif (case := case_of[name]) and given[first.setdefault((place, case), i)] != given[i]:
            _refuse_second(long, i, first[place, case])
    for (place, case), i in sorted(first.items(), key=lambda item: not item[0][0][1]):
        for row in rows_of[place]:
            if (own := stresses[case][row]) != own:
                stresses[case][row] = given[i]
            elif place[1] and own != given[i]:
                twice = message("cases-in-both", "the Joints table gives another stress for this")
                long.fail_row(i, "stress", twice)
    _tell_joints(long, names, node, strays, [n for n, case in case_of.items() if n and not case])


def _refuse_second(long: Table, i: int, first: int) -> None:
    if not long.failed[[i, first]].any():
        text = message(
            "cases-twice",
            "{cell} gives another stress for this joint and case: keep the one at the weld",
            cell=long.problem(first, "stress", "").cell,
        )
        long.fail_row(i, "stress", text)


def _tell_joints(
    long: Table, names: NodeNames, node: list[int], strays: list[int], unused: list[str]
) -> None:
    joints, nodes = names.nodes.table, names.nodes
    users = joints.given("spectrum")
    for i in [i for i in strays if node[i] >= 0 and not long.failed[i]]:
        text = message("cases-joint-unknown", "its node has no joint of this name")
        long.doubt_row(i, long.problem(i, "joint", text))
    unsure = np.flatnonzero(long.failed | long.mistrusted).tolist()
    for number, i in {node[i]: i for i in reversed(unsure)}.items():
        fault = (long.causes.get(i) or long.doubts.get(i) or [long.problem(i, "stress", "")])[0]
        text = message(
            "cases-row-unsure",
            "a row of Load cases is in doubt or in error: see {sheet}!{cell}",
            sheet=fault.sheet,
            cell=fault.cell,
        )
        for row in nodes.rows[number].tolist() if number >= 0 else np.flatnonzero(users).tolist():
            joints.doubt_row(row, joints.problem(row, "spectrum", text))
    if unknown := [long.names("node")[i] for i in strays if node[i] < 0]:
        text = message(
            "cases-nodes-unused",
            "these nodes of Load cases are in no Joints table, and are not assessed: {nodes}",
            nodes=listed(unknown),
        )
        joints.note(users, text)
    if unused:
        text = message(
            "cases-unused",
            "these load cases are in no sequence of Cases, and are not used: {cases}",
            cases=listed(sorted(unused)),
        )
        joints.note(users, text)
