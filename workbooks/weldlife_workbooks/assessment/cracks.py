"""The Cracks table: the load of each structure, and the residual life of each crack."""

from dataclasses import astuple

import numpy as np

from weldlife.cracks import lives, load, prognosis, structure, verdict
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.material import Material
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.structure import Structure
from weldlife.messages import error_message, in_every_language, message
from weldlife.numerics import FloatArray, IntArray
from weldlife.validity import Caution, Findings, MethodError
from weldlife_workbooks import results
from weldlife_workbooks.assessment import crack_results, environment, factors
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.crack_checks import COLUMN_OF_ARGUMENT, check_rows
from weldlife_workbooks.assessment.crack_dates import Calendar
from weldlife_workbooks.assessment.crack_results import Found
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.materials import materials_of
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables.kinds.cracks import CRACKS, MATERIALS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.spelling import fold
from weldlife_workbooks.tables.table import Table

_KINDS = {
    fold(spelling): each.keyword
    for each in GEOMETRIES
    for spelling in (*in_every_language(each.name), *each.spellings)
}
"""A table may also have a kind with punctuation, as in "pore."."""


def assess_in(context: Context) -> Assessment:
    tables = context.reading.tables
    return assess(tables[CRACKS], tables.get(MATERIALS), context.reading.labelled, context.settings)


def assess(
    table: Table,
    material_table: Table | None,
    labelled: Labels | None = None,
    settings: Settings | None = None,
) -> Assessment:
    kinds = np.array([_KINDS.get(fold(name), name) for name in table.names("kind")])
    materials = materials_of(table, material_table)
    on_stress = factors.read(table)
    check_rows(table, kinds, materials, on_stress.product)
    environment.doubt_laws(table, materials)
    groups = Groups(table, table.names("structure"))
    calendar = Calendar(groups, labelled or {}, settings or Settings())
    calendar.doubt_dates()
    gaps = groups.gaps("structure")
    found = Found(groups.size, table.size)
    in_doubt = groups.among(gaps)
    for group, rows in enumerate(groups.rows):
        used = rows[~table.failed[rows]]
        groups.cause(group, gaps.get(group, ""))
        if not len(used):
            continue
        try:
            with Findings(strict=True) as findings:
                cracks = _structure(table, used, kinds, materials, on_stress.product)
                _assess_structure(groups, group, used, cracks, found, calendar.years_since[group])
            in_doubt[group] |= _pass_on(findings, groups, group, used)
        except MethodError as error:
            cause, at = error_message(error), used[error.index or 0]
            groups.cause(group, cause)
            named = message(
                "crack-of-structure",
                "structure {name}: {cause}",
                name=groups.names[group],
                cause=cause,
            )
            table.problems.append(table.problem(at, error.argument or "structure", named))
            if isinstance(error, lives.PastLimitError):
                _mark_past_limit(table, found, at, error.limit, cause)
    _judge_depths(table, kinds, found)
    loads = crack_results.of_structures(groups, found, in_doubt)
    each_crack = crack_results.of_cracks(
        groups, found, kinds.tolist(), in_doubt, calendar, on_stress
    )
    return Assessment([loads, each_crack], found.charts, calendar.dated)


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
            key = COLUMN_OF_ARGUMENT.get(caution.argument, caution.argument)
            cells = applies & table.given(key) if of_structure else applies
            table.doubt_cells(cells, key, caution.message)
            in_doubt |= of_structure
        else:
            table.note(applies, caution.message)
        if caution.caution is Caution.EXTRAPOLATION:
            table.extrapolated |= applies
    return in_doubt


def _judge_depths(table: Table, kinds: np.ndarray, found: Found) -> None:
    """A depth can be past its limit in a row that has no load, or has failed."""
    passed = verdict.limit_passed(
        Mixture.of(kinds),
        table.number("depth"),
        table.number("tolerance", structure.TOLERANCE),
        table.number("thickness"),
        table.number("limit_depth", np.inf),
        table.number("width", np.inf),
    )
    for i, limit in enumerate(passed.tolist()):
        if limit:
            _mark_past_limit(table, found, i, limit, verdict.LIMIT_PASSED[limit])


def _mark_past_limit(table: Table, found: Found, i: int, limit: str, reason: str) -> None:
    found.exceeds[i], found.safe[i] = True, 0
    found.limited_by[i] = found.limited_by[i] or limit
    if table.failed[i]:
        table.causes[i].append(table.problem(i, "depth", reason))
    else:
        table.note(np.arange(table.size) == i, reason)


def _structure(
    table: Table, rows: IntArray, kinds: np.ndarray, materials: list[Material], factor: FloatArray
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
        factor[rows],
        table.number("width", np.inf)[rows],
        table.number("bending_share", 0)[rows],
        table.number("attachment_length", np.inf)[rows],
    )


def _assess_structure(
    groups: Groups, group: int, rows: IntArray, cracks: Structure, found: Found, years_since: float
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
        groups.note(group, message("crack-stress-given", "the stress range is given"))
    else:
        curves = load.Curves(cracks)
        crossings = curves.crossings()
        found.crossings[group] = crack_results.listed(names, crossings)
        if len(found.charts) < results.CHARTS_PER_TABLE:
            found.charts.append(crack_results.chart(groups.names[group], names, curves, crossings))
        shared = load.equivalent_load(curves)
    limit_depth = table.number("limit_depth", np.inf)[rows]
    left = verdict.outlook(cracks, shared, years, limit_depth, scatter)
    found.loads[:, group] = astuple(shared)
    found.lives[:, rows] = left.figures()
    found.safe[rows], found.exceeds[rows] = left.safe_years, left.exceeds(required, years_since)
    for i, limit in zip(rows.tolist(), left.prognosis.limited_by, strict=True):
        found.limited_by[i] = limit
