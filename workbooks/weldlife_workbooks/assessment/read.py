"""From a workbook's tables to the engine's `Structure`: title blocks, spellings and links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from weldlife.assessment import (
    FoundCracks,
    Inspections,
    Joints,
    MeasuredCracks,
    Remark,
    Spectrum,
    Structure,
)
from weldlife.assessment.factors import Factors
from weldlife.assessment.structure import CRACK
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.material import SIMPLE_AIR
from weldlife.messages import in_every_language, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import scatter
from weldlife_udfs.functions.cracks import KINDS
from weldlife_workbooks.assessment import (
    environment,
    factors,
    families,
    inputs,
    read_history,
    read_log,
    records,
    split_joints,
)
from weldlife_workbooks.assessment.families import Sisters
from weldlife_workbooks.assessment.family_names import Family
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.materials import materials_of
from weldlife_workbooks.assessment.node_names import NodeNames
from weldlife_workbooks.assessment.read_traffic import Traffic, as_spelt
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.case_columns import case_names
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.labels import COVER, Labels
from weldlife_workbooks.tables.spelling import fold, name_key
from weldlife_workbooks.tables.table import Table

_KINDS = {
    fold(spelling): each.keyword
    for each in GEOMETRIES
    for spelling in (*in_every_language(each.name), *each.spellings)
}
"""A table may also have a kind with punctuation, as in "pore."."""
_NAME_NODES = (kinds.INSPECTIONS, kinds.MEASUREMENTS, kinds.PERIODS, kinds.LOAD_CASES)


@dataclass(frozen=True)
class Read:
    """A structure with the tables that it came from. Its rows are theirs, and so are its groups."""

    structure: Structure
    tables: Mapping[TableKind, Table]
    groups: Mapping[TableKind, Groups]
    dated_by_cover: BoolArray
    """The nodes whose Assessment date is from a sheet without tables."""
    families: tuple[Family, ...] = ()
    remarks: tuple[Remark, ...] = ()
    """On how much of each family was seen."""


def read(
    tables: Mapping[TableKind, Table],
    spectra: Mapping[str, Spectrum | str],
    labelled: Labels,
    sisters: Sisters | None = None,
    traffic: Traffic = Traffic(),  # noqa: B008
) -> Read:
    """`spectra` are by their folded names."""
    groups, names = {}, None
    joints = log = measured = found = periods = None
    by_case: dict[str, FloatArray] = {}
    cases = case_names(tables[kinds.SPECTRA].names("cases")) if kinds.SPECTRA in tables else {}
    from_cover, materials = np.zeros(0, bool), tables.get(kinds.MATERIALS)
    if table := tables.get(kinds.JOINTS):
        nodes = groups[kinds.JOINTS] = Groups(table, table.names("node"))
        if cases or not tables.keys().isdisjoint(_NAME_NODES):
            names = NodeNames(nodes)
            by_case = read_history.stress_by_case(cases, tables.get(kinds.LOAD_CASES), names)
        joints, from_cover = _joints(nodes, names, labelled, traffic)
        if names and kinds.INSPECTIONS in tables:
            log = read_log.inspections(tables[kinds.INSPECTIONS], names)
    if table := tables.get(kinds.MEASUREMENTS):
        cracks = groups[kinds.MEASUREMENTS] = Groups(table, _crack_names(table))
        measured = _measured_cracks(cracks, materials, names, log)
    if table := tables.get(kinds.CRACKS):
        cracked = groups[kinds.CRACKS] = Groups(table, table.names("structure"))
        found = _found_cracks(cracked, materials, labelled)
    if table := tables.get(kinds.PERIODS):
        periods = read_history.periods(table, names)
    users = (tables[kind] for kind in (kinds.JOINTS, kinds.MEASUREMENTS) if kind in tables)
    used = {name for table in users for name in set(table.names("spectrum"))}
    by_name = {name: spectra[name_key(name)] for name in used if name_key(name) in spectra}
    structure = Structure(
        joints, log, measured, found, by_name, (), periods, traffic.lines, traffic.vehicles, by_case
    )
    read = Read(structure, tables, groups, from_cover)
    return _with_sisters(read, sisters or Sisters()) if joints is not None else read


def _with_sisters(read: Read, sisters: Sisters) -> Read:
    nodes = read.groups[kinds.JOINTS]
    named = families.named_in(nodes.table)
    structure = replace(read.structure, findings=sisters.findings(each.name for each in named))
    remarks = tuple(families.remarks(nodes, named, sisters))
    return replace(read, structure=structure, families=named, remarks=remarks)


def _joints(
    nodes: Groups, names: NodeNames | None, labelled: Labels, traffic: Traffic
) -> tuple[Joints, BoolArray]:
    table, on_stress = nodes.table, factors.read(nodes.table)
    read_history.doubt_planned(table)
    split_joints.doubt_periods(nodes, Factors(on_stress).product)
    titled: dict[str, Any] = {
        key: inputs.read(table, key, lower_is_safe=key == "allowed_damage")
        for key in ("partial_factor", "allowed_damage", "dff", "required_years", "required_until")
    }
    for key in ("stress_scatter", "cycles_scatter", "growth_per_year"):
        titled[key] = inputs.read(table, key, is_factor=False)
    for key in ("allowed_annual_probability", "longest_interval"):
        titled[key] = inputs.read(table, key, lower_is_safe=True, is_factor=False)
    scatters = {source: value for source, (_, value) in scatter.SOURCES.items()}
    day, unclear_day, from_cover = inputs.of_groups(nodes, "date", labelled)
    horizon, unclear_horizon, _ = inputs.of_groups(nodes, "horizon", labelled)
    since = _of_sheets(table, labelled.get("since", {}))
    joints = records.record(
        Joints,
        table,
        {
            "assessment_date": unclear_day,
            "horizon": unclear_horizon,
            "structure_since": np.isnan(since),
        },
        lacking=_lacking(nodes, "node"),
        structure=table.sheet_names,
        node=nodes.row_names,
        joint=names.joints if names else table.names("joint"),
        spectrum=_one_spelling(table.names("spectrum")),
        environment=environment.read(table),
        stress_source=inputs.keywords(table, "stress_source", scatters),
        duty_group=inputs.keywords(table, "duty_group", {}),
        stress_kind=inputs.keywords(table, "stress_kind", {}),
        influence_line=as_spelt(table.names("influence_line"), traffic.lines),
        family=_one_spelling(families.names_in(table)),
        may_be_cracked=table.may_be_cracked,
        assessment_date=day,
        horizon=horizon,
        structure_since=np.where(since > 0, since, np.nan),
        **on_stress,
        **titled,
    )
    return joints, from_cover


def _one_spelling(names: Sequence[str]) -> list[str]:
    first: dict[str, str] = {}
    spelt = {name: first.setdefault(name_key(name), name) for name in dict.fromkeys(names)}
    return [spelt[name] for name in names]


def _of_sheets(table: Table, labels: Mapping[str, float]) -> FloatArray:
    """For each row, a value of its sheet's title block or of a cover; zero if there is none."""
    of_parts = [labels.get(header.sheet.name, labels.get(COVER, 0.0)) for header in table.headers]
    return np.array(of_parts)[table.part]


def _lacking(groups: Groups, key: str) -> BoolArray:
    return groups.members(groups.among(groups.losses(key)))


def _crack_names(table: Table) -> list[str]:
    """A crack is named with its structure. A row without one is of the structure in the nearest
    row of that crack above it, or else below it."""
    pairs = list(zip(table.sheet_names, map(name_key, table.names("crack")), strict=True))
    structures = table.names("structure")
    latest = {pair: name for pair, name in zip(pairs[::-1], structures[::-1], strict=True) if name}
    names = []
    for pair, crack, own in zip(pairs, table.names("crack"), structures, strict=True):
        latest[pair] = own or latest.get(pair, "")
        names.append(f"{latest[pair]} / {crack}" if crack and latest[pair] else crack)
    return names


def _measured_cracks(
    cracks: Groups, material_table: Table | None, names: NodeNames | None, log: Inspections | None
) -> MeasuredCracks:
    table = cracks.table
    materials = materials_of(table, material_table, SIMPLE_AIR)
    titled = _titled_for_cracks(table)
    for key, values in titled.items():
        # A title's value fills a blank, and must not contradict another row of the crack.
        own = table.number(key)
        agreed = cracks.spread(cracks.greatest(values))
        titled[key] = np.where(cracks.members(cracks.differ(own)), own, agreed)
    places, may_concern = _places(cracks, names, log) if names else ({}, {})
    return records.record(
        MeasuredCracks,
        table,
        may_concern=may_concern,
        lacking=_lacking(cracks, "crack"),
        structure=table.sheet_names,
        crack=cracks.row_names,
        kind=[KINDS.keyword(name) or name for name in table.names("kind")],
        material=[
            m if name else None for m, name in zip(materials, table.names("material"), strict=True)
        ],
        spectrum=_one_spelling(table.names("spectrum")),
        environment=environment.read(table),
        **places,
        **titled,
    )


def _titled_for_cracks(table: Table) -> dict[str, Any]:
    return factors.read(table) | {"required_years": inputs.read(table, "required_years")}


def _places(
    cracks: Groups, names: NodeNames, log: Inspections | None
) -> tuple[dict[str, Any], dict[int, list[int]]]:
    """The node, sheet and joint of each row, and where a row with an unknown node may be."""
    table, nodes = cracks.table, names.nodes
    node, joint = list(table.names("node")), list(map(names.joint, table.names("joint")))
    sheet, may_concern = [""] * table.size, {}
    logged = (
        {n for n, result in zip(log.node, log.result, strict=True) if result == CRACK}
        if log
        else set()
    )
    for i in cracks.first[~cracks.any(table.given("node"))].tolist():
        node[i], by_name = _named_after(cracks.row_names[i], names)
        # Cracks and nodes may both be numbered 1, 2, 3.
        node[i] = "" if cracks.row_names[i].isdigit() and node[i] not in logged else node[i]
        joint[i] = joint[i] or (by_name if node[i] else "")
    for i in (i for i, name in enumerate(node) if name):
        found = same = names.namesakes(node[i])
        for place in (table.names("sheet")[i], table.names("structure")[i], table.sheet_names[i]):
            found = names.on_sheet(same, place) if len(found) != 1 else found
        if len(found) == 1:
            node[i], sheet[i] = nodes.names[found[0]], nodes.sheets[found[0]]
            continue
        meant = same or names.likely(node[i], joint[i])
        may_concern[i] = names.first_rows(meant)
        table.doubt_row(i, table.problem(i, "node", names.refusal(node[i], meant)))
    return {"node": node, "joint": joint, "node_structure": sheet}, may_concern


def _named_after(crack: str, names: NodeNames) -> tuple[str, str]:
    """The node and the joint, for a crack that has the name of one or of both; else blanks."""
    node, _, joint = crack.rpartition(" / ")
    if len(same := names.namesakes(crack)) == 1:
        return names.nodes.names[same[0]], ""
    if len(same := names.namesakes(node)) == 1:
        return names.nodes.names[same[0]], names.joint(joint) if names.has(same[0], joint) else ""
    if len(same := names.with_joint(crack)) == 1:
        return names.nodes.names[same[0]], names.joint(crack)
    return "", ""


def _found_cracks(groups: Groups, material_table: Table | None, labelled: Labels) -> FoundCracks:
    table = groups.table
    materials = materials_of(table, material_table)
    titled = _titled_for_cracks(table)
    day, unclear_day, from_cover = inputs.of_groups(groups, "date", labelled)
    table.note(
        groups.members(from_cover),
        message("crack-date-from-cover", "the Assessment date is from a sheet without tables"),
    )
    return records.record(
        FoundCracks,
        table,
        {"assessment_date": unclear_day},
        lacking=_lacking(groups, "structure"),
        site=table.sheet_names,
        structure=groups.row_names,
        kind=[_KINDS.get(fold(name), name) for name in table.names("kind")],
        material=materials,
        environment=environment.read(table),
        assessment_date=day,
        **titled,
    )
