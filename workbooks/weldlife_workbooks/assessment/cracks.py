"""The Cracks table: the load of each structure, and the residual life of each crack."""

from dataclasses import astuple, dataclass, field

import numpy as np

from weldlife.cracks import lives, load, prognosis, structure
from weldlife.cracks.material import Material
from weldlife.cracks.structure import Structure
from weldlife.numerics import FloatArray, IntArray
from weldlife.validity import Findings, MethodError, not_negative, positive, require
from weldlife_workbooks import results
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.materials import materials_of
from weldlife_workbooks.assessment.rows import row_results
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables.spelling import fold, folded
from weldlife_workbooks.tables.table import Table

_KINDS = {
    spelling: kind
    for kind, spellings in (
        ("surface", "surface|поверхностная|поверхностный"),
        ("embedded", "embedded|внутренняя|внутренний"),
        ("pore", "pore|пора|сферическая пора"),
        ("long-pore", "long-pore|elongated pore|вытянутая пора|удлинённая пора|удлиненная пора"),
    )
    for spelling in folded(spellings)
}
_LOAD_COLUMNS = {
    "Stress range": results.MPA,
    "Cycles": results.CYCLES,
    "Stress range low": results.MPA,
    "Stress range high": results.MPA_OR_ANY,
    "Cycles low": results.CYCLES,
    "Cycles high": results.CYCLES,
    "Amplitude": results.MPA,
    "Misfit": results.FINE,
}
_LISTED = 6


@dataclass
class _Found:
    """Filled in structure by structure."""

    loads: FloatArray
    lives: FloatArray
    limited_by: list[str]
    required: FloatArray
    crossings: dict[int, str] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)


def assess(table: Table, material_table: Table | None) -> Assessment:
    kinds = np.array([_KINDS.get(fold(name), name) for name in table.names("kind")])
    materials = materials_of(table, material_table)
    _check_rows(table, kinds, materials)
    groups = Groups(table, table.names("structure"))
    gaps = groups.gaps("structure")
    found = _Found(
        np.full((len(_LOAD_COLUMNS), groups.size), np.nan),
        np.full((5, table.size), np.nan),
        [""] * table.size,
        np.full(table.size, np.nan),
    )
    at_odds = np.zeros(groups.size, bool)
    for group, rows in enumerate(groups.rows):
        used = rows[~table.failed[rows]]
        groups.note(group, gaps.get(group, ""))
        if not len(used):
            continue
        try:
            with Findings(strict=True) as findings:
                cracks = _structure(table, used, kinds, materials)
                _assess_structure(groups, group, used, cracks, found)
            groups.note(group, results.joined(*findings.notes))
            at_odds[group] = any(load.NO_COMMON_HISTORY in note for note in findings.notes)
        except MethodError as error:
            groups.note(group, str(error))
            at, message = used[error.index or 0], f"structure {groups.names[group]}: {error}"
            table.problems.append(table.problem(at, error.argument or "structure", message))

    solved = ~np.isnan(found.loads[0])
    in_doubt = groups.among(gaps)
    unbounded = np.isinf(found.loads[3])
    columns = {
        name: (form, values)
        for (name, form), values in zip(_LOAD_COLUMNS.items(), found.loads, strict=True)
    }
    crossings = [found.crossings.get(group, "") for group in range(groups.size)]
    status = results.statuses(~solved & ~in_doubt, in_doubt | unbounded | at_odds, False)
    table.note(groups.members(at_odds), "the cracks disagree: see Loads results")
    loads = groups.results(
        "Loads results", "Structure", {**columns, "Crossings": (results.TEXT, crossings)}, status
    )
    return Assessment(
        [loads, _crack_results(groups, found, kinds, in_doubt, unbounded)], found.charts
    )


def _check_rows(table: Table, kinds: np.ndarray, materials: list[Material]) -> None:
    sizes = [table.number(key) for key in ("initial_depth", "initial_half_length", "thickness")]
    for material in dict.fromkeys(materials):
        with table.computing([own == material for own in materials]):
            defects = lives.Defects.of(
                kinds, sizes[0], sizes[1], sizes[2], material, table.number("width", np.inf)
            )
            defects.found_depth(table.number("depth"))
    with table.computing():
        for key in ("tolerance", "stress_factor", "limit_depth", "stress_range", "years"):
            positive(table.number(key, 1), key, table.kind.by_key[key].header)
        not_negative(table.number("required_years", 1), "required_years", "Required years")


def _structure(
    table: Table, rows: IntArray, kinds: np.ndarray, materials: list[Material]
) -> Structure:
    size, half_length, depth, thickness = (
        table.number(key)[rows]
        for key in ("initial_depth", "initial_half_length", "depth", "thickness")
    )
    return Structure.of(
        kinds[rows],
        size,
        half_length,
        depth,
        thickness,
        [materials[i] for i in rows.tolist()],
        table.number("tolerance", structure.TOLERANCE)[rows],
        table.number("stress_factor", 1)[rows],
        table.number("width", np.inf)[rows],
    )


def _assess_structure(
    groups: Groups, group: int, rows: IntArray, cracks: Structure, found: _Found
) -> None:
    table = groups.table
    stress, years, required = (
        groups.one_value(group, key) for key in ("stress_range", "years", "required_years")
    )
    require(
        required is None or years is not None,
        "required_years",
        "Required years needs Years in service",
    )
    names = [table.names("crack")[i] for i in rows.tolist()]
    if stress is not None:
        shared = prognosis.known_load(cracks, stress)
        groups.note(group, "the stress range is given")
    else:
        curves = load.Curves(cracks)
        crossings = curves.crossings()
        listed = (
            f"{names[c.first]} × {names[c.second]}: {c.stress_range:.1f} MPa"
            for c in crossings[:_LISTED]
        )
        found.crossings[group] = "; ".join([*listed, *["…"] * (len(crossings) > _LISTED)]) or "none"
        if len(found.charts) < results.CHARTS_PER_TABLE:
            found.charts.append(_chart(groups.names[group], names, curves, crossings))
        shared = load.equivalent_load(curves)
    left = prognosis.prognosis(cracks, shared, table.number("limit_depth", np.inf)[rows])
    found.loads[:, group] = astuple(shared)
    found.lives[:, rows] = left.figures(np.nan if years is None else years)
    found.required[rows] = np.nan if required is None else required
    for i, limit in zip(rows.tolist(), left.limited_by, strict=True):
        found.limited_by[i] = limit


def _crack_results(
    groups: Groups, found: _Found, kinds: np.ndarray, in_doubt: np.ndarray, unbounded: np.ndarray
) -> results.ResultTable:
    table = groups.table
    cycles, cycles_low, years, years_low, whole_life = found.lives
    unsolved, required = np.isnan(cycles), ~np.isnan(found.required)
    doubted = groups.members(in_doubt)
    # An open interval leaves the years firm, but not the cycles.
    unjudged = (required | groups.members(unbounded)) & np.isnan(years_low)
    table.note(unsolved, "the structure's load is not known: see Loads results")
    table.note(doubted & ~unsolved, "a row of the structure was not computed")
    table.note(
        groups.members(unbounded),
        "the load is not fixed from above: rely on the years, not the cycles",
    )
    table.note(
        table.number("depth") == table.number("initial_depth"), "a like defect, not seen to grow"
    )
    table.note(cycles_low == 0, "the crack may have reached its limit")
    table.note(~required & ~unsolved, "no Required years is given")
    columns = {
        "Structure": (results.TEXT, table.names("structure")),
        "Crack": (results.TEXT, table.names("crack")),
        "Kind": (results.TEXT, kinds.tolist()),
        "Depth": (results.MM, table.number("depth")),
        "Remaining cycles": (results.CYCLES, cycles),
        "Remaining cycles low": (results.CYCLES, cycles_low),
        "Remaining years": (results.YEARS, years),
        "Remaining years low": (results.YEARS, years_low),
        "Required years": (results.YEARS, found.required),
        "Life when new": (results.CYCLES, whole_life),
        "Limited by": (results.TEXT, found.limited_by),
    }
    exceeds = (cycles_low == 0) | (years_low < found.required)
    return row_results("Cracks results", table, columns, exceeds, unsolved | doubted | unjudged)


def _chart(
    name: str, cracks: list[str], curves: load.Curves, crossings: list[load.Crossing]
) -> Chart:
    near = [crossing.stress_range for crossing in crossings] or [2 * curves.stress[0]]
    stress = np.geomspace(max(0.6 * min(near), 1.02 * curves.stress[0]), 1.4 * max(near), 40)
    places = np.minimum(np.searchsorted(curves.stress, stress), len(curves.stress) - 1)
    traces = [
        Trace.of(cracks[number], "line", curves.stress[places], np.exp(curve[places]))
        for number, curve in zip(
            curves.numbers.tolist()[: _LISTED - 1], curves.measured, strict=False
        )
    ]
    shown = crossings[: 3 * _LISTED]
    traces.append(
        Trace.of("crossing", "rings", [c.stress_range for c in shown], [c.cycles for c in shown])
    )
    return Chart("Residual life", name, "Stress range, MPa", "Cycles", traces, log_y=True)
