"""The Cracks table: the load of each structure, and the residual life of each crack."""

from dataclasses import astuple, dataclass, field

import numpy as np

from weldlife.cracks import lives, load, plausibility, prognosis, structure, verdict
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.material import Material
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.structure import Structure
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.validity import Caution, Findings, MethodError
from weldlife_workbooks import results
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.materials import materials_of
from weldlife_workbooks.assessment.rows import row_results
from weldlife_workbooks.results import Assessment, Chart, Trace
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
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
_KEYS = {"stress_factors": "stress_factor"}


@dataclass
class _Found:
    """Filled in structure by structure."""

    loads: FloatArray
    lives: FloatArray
    limited_by: list[str]
    safe: FloatArray
    required: FloatArray
    scatter: FloatArray
    exceeds: BoolArray
    crossings: dict[int, str] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)


def assess_in(context: Context) -> Assessment:
    tables = context.reading.tables
    return assess(tables[CRACKS], tables.get(MATERIALS))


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
        safe=np.full(table.size, np.nan),
        required=np.full(table.size, np.nan),
        scatter=np.full(table.size, np.nan),
        exceeds=np.zeros(table.size, bool),
    )
    in_doubt = groups.among(gaps)
    for group, rows in enumerate(groups.rows):
        used = rows[~table.failed[rows]]
        groups.note(group, gaps.get(group, ""))
        if not len(used):
            continue
        try:
            with Findings(strict=True) as findings:
                cracks = _structure(table, used, kinds, materials)
                _assess_structure(groups, group, used, cracks, found)
            in_doubt[group] |= _pass_on(findings, groups, group, used)
        except MethodError as error:
            groups.note(group, str(error))
            at, message = used[error.index or 0], f"structure {groups.names[group]}: {error}"
            table.problems.append(table.problem(at, error.argument or "structure", message))
            if isinstance(error, lives.PastLimitError):
                _mark_past_limit(table, found, at, error.limit, str(error))
    _judge_depths(table, kinds, found)

    solved = ~np.isnan(found.loads[0])
    unbounded = np.isinf(found.loads[3])
    columns = {
        name: (form, values)
        for (name, form), values in zip(_LOAD_COLUMNS.items(), found.loads, strict=True)
    }
    crossings = [found.crossings.get(group, "") for group in range(groups.size)]
    status = results.statuses(~solved & ~in_doubt, in_doubt | unbounded, False)
    loads = groups.results(
        "Loads results", "Structure", {**columns, "Crossings": (results.TEXT, crossings)}, status
    )
    return Assessment([loads, _crack_results(groups, found, kinds, in_doubt)], found.charts)


def _check_rows(table: Table, kinds: np.ndarray, materials: list[Material]) -> None:
    sizes = [table.number(key) for key in ("initial_depth", "initial_half_length", "thickness")]
    width, limit = table.number("width", np.inf), table.number("limit_depth", np.inf)
    with table.computing():
        plausibility.doubt_sizes(sizes[0], sizes[1], sizes[2], width, "initial_")
    for material in dict.fromkeys(materials):
        with table.computing([own == material for own in materials]):
            defects = InitialDefects.of(kinds, sizes[0], sizes[1], sizes[2], material, width)
            defects.found_depth(table.number("depth"))
            defects.last_depth(limit)
            material.state_cautions()
    with table.computing(keys=_KEYS):
        plausibility.doubt_limit_depth(limit, sizes[2])
        structure.checked_tolerance(table.number("tolerance", structure.TOLERANCE))
        structure.checked_factors(table.number("stress_factor", 1))
    for key, check in (
        ("stress_range", prognosis.checked_stress),
        ("years", verdict.checked_years),
        ("required_years", verdict.checked_required_years),
        ("scatter_factor", verdict.checked_scatter_factor),
    ):
        with table.computing(table.given(key)):
            check(table.number(key))


def _pass_on(findings: Findings, groups: Groups, group: int, rows: IntArray) -> bool:
    """Put a structure's cautions in its rows. True if the structure as a whole is in doubt."""
    table, in_doubt = groups.table, False
    for caution in findings.cautions:
        of_structure = caution.where.ndim == 0
        applies = np.zeros(table.size, bool)
        applies[rows] = caution.where
        if of_structure:
            groups.note(group, caution.message)
        if caution.caution is Caution.DOUBT:
            key = _KEYS.get(caution.argument, caution.argument)
            cells = applies & table.given(key) if of_structure else applies
            table.doubt_cells(cells, key, caution.message)
            in_doubt |= of_structure
        else:
            table.note(applies, caution.message)
        if caution.caution is Caution.EXTRAPOLATION:
            table.extrapolated |= applies
    return in_doubt


def _judge_depths(table: Table, kinds: np.ndarray, found: _Found) -> None:
    """A depth can be past its limit in a row that has no load, or has failed."""
    passed = verdict.limit_passed(
        Mixture.of(kinds),
        table.number("depth"),
        table.number("tolerance", structure.TOLERANCE),
        table.number("thickness"),
        table.number("limit_depth", np.inf),
    )
    for i, limit in enumerate(passed.tolist()):
        if limit:
            _mark_past_limit(table, found, i, limit, verdict.LIMIT_PASSED[limit])


def _mark_past_limit(table: Table, found: _Found, i: int, limit: str, message: str) -> None:
    found.exceeds[i], found.safe[i] = True, 0
    found.limited_by[i] = found.limited_by[i] or limit
    if table.failed[i]:
        table.causes[i].append(table.problem(i, "depth", message))
    else:
        table.note(np.arange(table.size) == i, message)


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
    stress, years, required, scatter = (
        groups.one_value(group, key)
        for key in ("stress_range", "years", "required_years", "scatter_factor")
    )
    required = verdict.REQUIRED_YEARS if required is None else required
    scatter = verdict.SCATTER_FACTOR if scatter is None else scatter
    found.required[rows], found.scatter[rows] = required, scatter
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
    limit_depth = table.number("limit_depth", np.inf)[rows]
    left = verdict.outlook(cracks, shared, years, limit_depth, scatter)
    found.loads[:, group] = astuple(shared)
    found.lives[:, rows] = left.figures()
    found.safe[rows], found.exceeds[rows] = left.safe_years, left.exceeds(required)
    for i, limit in zip(rows.tolist(), left.prognosis.limited_by, strict=True):
        found.limited_by[i] = limit


def _crack_results(
    groups: Groups, found: _Found, kinds: np.ndarray, in_doubt: BoolArray
) -> results.ResultTable:
    table = groups.table
    cycles, cycles_low, years, years_low, whole_life = found.lives
    unsolved, judged = np.isnan(cycles), ~np.isnan(found.safe)
    doubted = groups.members(in_doubt)
    table.note(unsolved, "the structure's load is not known: see Loads results")
    table.note(
        doubted & ~unsolved & ~table.doubted,
        "a row of the structure is in doubt or was not computed: see Loads results",
    )
    columns = {
        "Structure": (results.TEXT, table.names("structure")),
        "Crack": (results.TEXT, table.names("crack")),
        "Kind": (results.TEXT, kinds.tolist()),
        "Depth": (results.MM, table.number("depth")),
        "Remaining cycles": (results.CYCLES, cycles),
        "Remaining cycles low": (results.CYCLES, cycles_low),
        "Remaining years": (results.YEARS, years),
        "Remaining years low": (results.YEARS, years_low),
        "Scatter factor": (results.FACTOR, found.scatter),
        "Safe years": (results.YEARS, found.safe),
        "Required years": (results.YEARS, found.required),
        "Life when new": (results.CYCLES, whole_life),
        "Limited by": (results.TEXT, found.limited_by),
    }
    incomplete = unsolved | doubted | ~judged
    return row_results("Cracks results", table, columns, found.exceeds, incomplete, judged)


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
