"""From the tables of influence lines and vehicles to the engine's, each checked."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from weldlife.messages import error_message, message
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import traffic, vehicles
from weldlife.service.traffic import InfluenceLine
from weldlife.service.vehicles import Vehicle
from weldlife.validity import Findings, MethodError, positive, require
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.stray_spectra import one_slip_apart
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

Made = TypeVar("Made", InfluenceLine, Vehicle)


@dataclass(frozen=True)
class Traffic:
    """By name. A text says why that line or vehicle cannot be used."""

    lines: Mapping[str, InfluenceLine | str] = field(default_factory=dict)
    vehicles: Mapping[str, Vehicle | str] = field(default_factory=dict)


def as_spelt(names: Sequence[str], known: Iterable[str]) -> Sequence[str]:
    """The names, each in the spelling of the known one that it is."""
    spellings = {name_key(name): name for name in known}
    if not spellings:
        return names
    spelt = {name: spellings.get(name_key(name), name) for name in set(names)}
    return [spelt[name] for name in names]


def traffic_of(tables: Mapping[TableKind, Table]) -> Traffic:
    lines, axles = tables.get(kinds.LINES), tables.get(kinds.VEHICLES)
    return Traffic(_lines(lines) if lines else {}, _vehicles(axles) if axles else {})


def _lines(table: Table) -> dict[str, InfluenceLine | str]:
    ways = np.array([table.given(key) for key in ("ordinates", "moments", "span")])
    table.fail(
        ways.sum(axis=0) > 1,
        "span" if table.has("span").any() else "moments",
        message("traffic-line-two-ways", "give only one of Ordinate, Moment ordinate and Span"),
    )
    for key in ("ordinates", "moments", "span"):
        table.need(key, ~ways.any(axis=0) & table.has(key) & ~table.failed)
    table.need("positions", ~ways[2] & ~table.failed)
    positions, stresses, moments, spans, moduli = map(
        table.number, ("positions", "ordinates", "moments", "span", "section_modulus")
    )
    way, has_modulus = ways.argmax(axis=0), ~np.isnan(moduli)

    def line(rows: IntArray) -> InfluenceLine:
        first = rows[0]
        require(
            (way[rows] == way[first]) & ((way[first] < 2) | (rows == first)),
            "influence_line",
            message(
                "traffic-line-mixed",
                "a line is either one row with a Span, or points with one kind of ordinate",
            ),
        )
        if way[first] == 0:
            require(
                ~has_modulus[rows],
                "section_modulus",
                message(
                    "traffic-modulus-unused",
                    "an Ordinate is a stress already. For moments, name its column Moment ordinate",
                ),
            )
            return traffic.influence_line(positions[rows], stresses[rows])
        modulus = _one_modulus(table, moduli[rows])
        if way[first] == 2:
            return traffic.simple_span(spans[first], modulus, positions[first])
        return traffic.influence_line(
            positions[rows], traffic.bending_stress(moments[rows], modulus)
        )

    return _each(table, "influence_line", line, {"ordinates": "moments"})


def _one_modulus(table: Table, given: FloatArray) -> float:
    require(~np.isnan(given).all(), "section_modulus", table.blank("section_modulus"))
    require(
        ~(given > np.nanmin(given)),
        "section_modulus",
        message("traffic-moduli-differ", "a line is for one joint, so it has one section modulus"),
    )
    label = message("traffic-label-modulus", "the section modulus")
    return float(positive(np.nanmin(given), "section_modulus", label))


def _vehicles(table: Table) -> dict[str, Vehicle | str]:
    loads, distances, spacings = map(table.number, ("axle_loads", "distances", "spacings"))

    def vehicle(rows: IntArray) -> Vehicle:
        key, given = ("distances", distances[rows])
        if np.isnan(given).all() and table.has("spacings")[rows[0]]:
            key, given = "spacings", spacings[rows]
            require(
                np.isnan(given[0]) or given[0] == 0,
                key,
                message(
                    "traffic-first-spacing",
                    "Spacing is from the axle before, so the first axle has none",
                ),
            )
        else:
            both = message("traffic-distance-twice", "give Distance or Spacing, not both")
            require(np.isnan(spacings[rows]), "spacings", both)
        given[0] = np.nan_to_num(given[0])
        require(~np.isnan(given), key, table.blank(key))
        return vehicles.vehicle(loads[rows], given.cumsum() if key == "spacings" else given)

    return _each(table, "vehicle", vehicle, {"distances": "spacings"})


def _each(
    table: Table, key: str, make: Callable[[IntArray], Made], otherwise: Mapping[str, str]
) -> dict[str, Made | str]:
    """`otherwise` names the column behind an argument, where that one's own is blank."""
    groups = Groups(table, table.names(key))

    def cell(rows: IntArray, argument: str, index: int) -> tuple[int, str]:
        i = int(rows[index])
        is_other = argument in otherwise and np.isnan(table.number(argument)[i])
        return i, otherwise[argument] if is_other else argument

    made: dict[int, Made] = {}
    for group in np.flatnonzero(~groups.any(table.failed)).tolist():
        rows = groups.rows[group]
        try:
            with Findings(strict=True) as findings:
                made[group] = make(rows)
        except MethodError as error:
            table.fail_row(*cell(rows, error.argument, error.index or 0), error_message(error))
        for doubt in findings.doubts:
            i, column = cell(rows, doubt.argument, int(doubt.where.argmax()))
            table.doubt_row(i, table.problem(i, column, doubt.message))

    _doubt_interrupted(groups, key)
    losses, faults = groups.losses(key), groups.faults(key)
    found: dict[str, Made | str] = {}
    for group, name in enumerate(as_spelt(groups.names, groups.names[::-1])):
        where = {"name": name, "cause": faults.get(group), "sheet": groups.sheets[group]}
        if name in found:
            found[name] = message("traffic-twice", '"{name}" stands on several sheets', name=name)
        elif group in losses:
            found[name] = message(
                "traffic-incomplete", '"{name}" is incomplete: {cause} on {sheet}', **where
            )
        elif group in faults:
            text = message("traffic-in-doubt", 'check "{name}": {cause} on {sheet}', **where)
            found[name] = replace(made[group], doubts=(text,))
        else:
            found[name] = made[group]
    return found


def _doubt_interrupted(groups: Groups, key: str) -> None:
    """A lone row of another name, within or beside a group, may be a misspelt one of its own."""
    table, index = groups.table, groups.index
    text = message("traffic-stray-row", "the row next to this has another name: is it misspelt?")
    for i in np.flatnonzero(groups.members(groups.total(np.ones(table.size)) == 1)).tolist():
        around = [j for j in (i - 1, i + 1) if 0 <= j < table.size]
        is_amid = len(around) == 2 and index[i - 1] == index[i + 1]
        for j in around if is_amid or table.failed[i] else ():
            if (
                not table.failed[j]
                and one_slip_apart(table.names(key)[i], table.names(key)[j]) | is_amid
            ):
                table.doubt_row(j, table.problem(j, key, text))
