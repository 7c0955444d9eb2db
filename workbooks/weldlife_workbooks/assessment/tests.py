"""The Tests table: the S-N curve of each series."""

from typing import Any

import numpy as np

from weldlife.messages import error_message, message, verbatim
from weldlife.numerics import BoolArray, IntArray
from weldlife.released import keep_names
from weldlife.sn.series import Series
from weldlife.validity import Finding, positive, whole
from weldlife_workbooks import results
from weldlife_workbooks.assessment import specimens
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.results import Assessment, ResultKind, ResultTable
from weldlife_workbooks.tables import captions, kinds, meanings
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds.tests import CURVE_RESULTS, DESIGN_RESULTS, TEST_RESULTS
from weldlife_workbooks.tables.table import Table

keep_names(__name__)

_OPTIONS = (
    "method",
    "curve",
    "endurance_limit",
    "one_minus_c",
    "s_within",
    "survival",
    "confidence",
    "stress_ratio",
)
# Each result column: its key in the analysis.
_GATTS = {
    "Endurance limit": "endurance_limit",
    "1-C": "one_minus_c",
    "K": "k",
    "S lgN": "s_lg_n",
    "Best curve": "best",
}
_CURVES = {
    "Curve": "curve",
    "S lgN": "s_lg_n",
    "AICc": "aicc",
    "Endurance limit": "endurance_limit",
    "Parameters": "parameters",
}
_DESIGN = {
    "Curve": "curve",
    "Endurance limit": "value",
    "Limit low": "low",
    "Limit high": "high",
    "S lgN": "s_lg_n",
    "Median at 2e6": "median",
    "Design at 2e6": "design",
    "Survival": "survival",
    "Confidence": "confidence",
    "Slope": "slope",
    "FAT free slope": "free_slope",
    "FAT slope 3": "slope_3",
    "FAT class": "standard",
}


def assess_in(context: Context) -> Assessment:
    return assess(context.reading.tables[kinds.TESTS])


def assess(table: Table) -> Assessment:
    from weldlife_workbooks.assessment import sn_series  # scipy.special is slow to load

    texts = [_captions(header, table) for header in table.headers]
    ranges = np.array(list(map(meanings.holds_ranges, table.headers, texts)))[table.part]
    runouts = specimens.runouts(table, texts)
    with table.computing():
        stress = positive(
            table.number("stress"), "stress", message("series-label-stress", "stress")
        )
        cycles = positive(
            table.number("cycles"), "cycles", message("series-label-cycles", "cycles")
        )
        counts = whole(
            table.number("counts", 1), "counts", message("joint-label-count", "the count"), least=1
        )
    groups = Groups(table, _series_names(table))
    analyses = []
    charts: list[results.Chart] = []
    for group, rows in enumerate(groups.rows):
        used, name = rows[~table.failed[rows]], groups.names[group]
        specimens.doubt_level_means(table, used[~runouts[used]], rows)
        if len(set(ranges[rows])) > 1:
            text = message(
                "series-mixed-kinds", "the series joins stress ranges with maxima or amplitudes"
            )
            table.doubt_cells(_marked(table, rows[-1:]), "stress", text)
        found = checked = sn_series.Analysis()
        with checked.attempting(checked.notes, needed=True):
            given = {key: groups.one_value(group, key) for key in _OPTIONS}
            options = {key: value for key, value in given.items() if value is not None}
            within = options.get("s_within")
            series = Series.of(stress[used], cycles[used], counts[used], runouts[used], within)
        if not checked.error:
            found = sn_series.analyse(series, options, bool(ranges[rows].all()))
            found.notes[:0] = checked.notes
            if len(charts) < 3 * results.CHARTS_PER_TABLE and not found.error:
                charts.append(sn_series.chart(name, series, found))
        for doubt in (*checked.doubts, *found.doubts):
            _doubt(table, used, runouts, doubt)
        groups.note(group, results.joined(*found.notes))
        if found.error:
            cause = error_message(found.error)
            if cause not in found.notes:
                groups.cause(group, cause)
            key = found.error.argument or "stress"
            filled = rows[table.given(key)[rows]] if key in _OPTIONS else rows
            row = filled[0] if len(filled) else rows[0]
            table.problems.append(
                table.problem(
                    row,
                    key,
                    message("series-problem", "series {name}: {cause}", name=name, cause=cause),
                )
            )
        analyses.append(found)

    gaps = groups.gaps("series")
    reasons = [_reasons(table, rows, gaps.get(group, "")) for group, rows in enumerate(groups.rows)]
    for group, reason in enumerate(reasons):
        groups.cause(group, reason)
    usable = np.where(table.failed, 0, counts)
    columns = {
        "Series": groups.names,
        "Failures": groups.total(usable * ~runouts),
        "Run-outs": groups.total(usable * runouts),
        **_columns(TEST_RESULTS, _GATTS, [found.gatts for found in analyses]),
    }
    incomplete = groups.among(gaps) | np.array([found.lacks_curve for found in analyses], bool)
    errors = [bool(found.error) for found in analyses]
    status = results.statuses(errors, incomplete, False)
    lacks_design = np.array([found.lacks_design for found in analyses], bool)
    design_status = results.statuses(errors, incomplete | lacks_design, False)
    tests = groups.by_group(TEST_RESULTS, columns, status)
    curves = [(group, row) for group, found in enumerate(analyses) for row in found.curves]
    designs = [
        (group, found.design | {"note": results.joined(reasons[group], *found.design_notes)})
        for group, found in enumerate(analyses)
        if found.design
    ]
    more = [
        _beside(tests, kind, sources, rows, statuses)
        for kind, sources, rows, statuses in (
            (CURVE_RESULTS, _CURVES, curves, status),
            (DESIGN_RESULTS, _DESIGN, designs, design_status),
        )
        if rows
    ]
    return Assessment([tests, *more], charts)


def _captions(header: Header, table: Table) -> list[str]:
    first = min(other.bands[0].top for other in table.headers if other.sheet is header.sheet)
    return captions.around(header, range(first))


def _marked(table: Table, rows: IntArray) -> BoolArray:
    return np.isin(np.arange(table.size), rows)


def _doubt(table: Table, used: IntArray, runouts: BoolArray, doubt: Finding) -> None:
    """Name the specimens' cells, or for the series as a whole its longest life or first cell."""
    if doubt.where.shape != used.shape and not runouts[used].all():
        used = used[~runouts[used]]  # some rules look at the failures alone
    if doubt.where.shape == used.shape and not doubt.where.all():
        rows = used[doubt.where]
    elif doubt.argument == "cycles":
        rows = used[[table.number("cycles")[used].argmax()]]
    else:
        filled = used[table.given(doubt.argument)[used]] if doubt.argument in _OPTIONS else used
        rows = (filled if len(filled) else used)[:1]
    table.doubt_cells(_marked(table, rows), doubt.argument, doubt.message)


def _reasons(table: Table, rows: IntArray, gap: str) -> str:
    """Why a series is incomplete, and what was decided in reading its table."""
    headers = [table.headers[part] for part in np.unique(table.part[rows]).tolist()]
    of_rows = (doubt.message for i in rows.tolist() for doubt in table.doubts.get(i, ()))
    of_headers = (
        verbatim("{cell}: {text}", cell=d.cell, text=d.message)
        for header in headers
        for d in header.doubts
    )
    return results.joined(gap, *of_rows, *of_headers, *(n for h in headers for n in h.notes))


def _columns(
    kind: ResultKind, sources: dict[str, str], rows: list[dict[str, Any]]
) -> dict[str, Any]:
    return {
        key: np.array([row.get(source, np.nan) for row in rows], float)
        if kind.by_key[key].numeric
        else [row.get(source, "") for row in rows]
        for key, source in sources.items()
    }


def _beside(
    tests: ResultTable,
    kind: ResultKind,
    sources: dict[str, str],
    rows: list[tuple[int, dict[str, Any]]],
    statuses: list[str],
) -> ResultTable:
    """Further rows about some series, each with its series' place. `statuses` is by series."""
    series = tests.take(np.array([group for group, _ in rows]))
    own = [row for _, row in rows]
    return kind.table(
        {
            **{key: series[key] for key in ("Sheet", "Row", "Series")},
            **_columns(kind, sources, own),
            "Status": [statuses[group] for group, _ in rows],
            "Note": [row["note"] for row in own],
        }
    )


def _series_names(table: Table) -> list[str]:
    """A table that names no series is one series, called after its sheet."""
    given = table.given("series")
    named = np.isin(table.part, table.part[given])
    table.need("series", named)
    names = list(table.names("series"))
    unnamed_parts = np.unique(table.part[~named]).tolist()
    for part in unnamed_parts:
        rows = np.flatnonzero(table.part == part).tolist()
        name = table.sheet_names[rows[0]]
        if len(unnamed_parts) > 1:
            name = f"{name}, {table.problem(rows[0], '', '').cell}"
        names[rows[0] : rows[-1] + 1] = [name] * len(rows)
        if later := [i for i in rows if table.sections[i] != table.sections[rows[0]]]:
            text = message(
                "series-pooled",
                "the rows above and below this subheading were pooled: add a Series column",
            )
            table.doubt(table.part == part, table.problem(later[0], "", text))
    return names
