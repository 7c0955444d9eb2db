"""The Tests table: the S-N curve of each series."""

import re
from typing import Any

import numpy as np

from weldlife.numerics import BoolArray
from weldlife.sn.series import Series
from weldlife.validity import positive, whole
from weldlife_workbooks import results
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.tables.spelling import fold
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.values import RUN_OUT_WORDS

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
_NOT_RANGES = re.compile(r"(?i)max|макс|ampl|амплитуд|(σ|sigma)[ _]?[aа]\b")
# Each result column: its key in the analysis, and its format.
_GATTS = {
    "Endurance limit": ("endurance_limit", results.MPA),
    "1-C": ("one_minus_c", results.FINE),
    "K": ("k", results.SCIENTIFIC),
    "S lgN": ("s_lg_n", results.FINE),
    "Best curve": ("best", results.TEXT),
}
_CURVES = {
    "Curve": ("curve", results.TEXT),
    "S lgN": ("s_lg_n", results.FINE),
    "AICc": ("aicc", results.FACTOR),
    "Endurance limit": ("endurance_limit", results.MPA),
    "Parameters": ("parameters", results.TEXT),
}
_DESIGN = {
    "Curve": ("curve", results.TEXT),
    "Endurance limit": ("value", results.MPA),
    "Limit low": ("low", results.MPA),
    "Limit high": ("high", results.MPA),
    "S lgN": ("s_lg_n", results.FINE),
    "Median at 2e6": ("median", results.MPA),
    "Design at 2e6": ("design", results.MPA),
    "Survival": ("survival", results.PERCENT),
    "Confidence": ("confidence", results.PERCENT),
    "Slope": ("slope", results.FACTOR),
    "FAT free slope": ("free_slope", results.MPA),
    "FAT slope 3": ("slope_3", results.MPA),
    "FAT class": ("standard", results.WHOLE),
}


def assess(table: Table) -> Assessment:
    from weldlife_workbooks.assessment import sn_series  # scipy.special is slow to load

    runouts = _runouts(table)
    with table.computing():
        stress = positive(table.number("stress"), "stress", "stress")
        cycles = positive(table.number("cycles"), "cycles", "cycles")
        counts = whole(table.number("counts", 1), "counts", "the count", least=1)
    groups = Groups(table, _series_names(table))
    gaps = groups.gaps("series")
    analyses = []
    charts: list[results.Chart] = []
    for group, rows in enumerate(groups.rows):
        used, name = rows[~table.failed[rows]], groups.names[group]
        found = sn_series.Analysis()
        with found.attempting(found.notes, needed=True):
            given = {key: groups.one_value(group, key) for key in _OPTIONS}
            options = {key: value for key, value in given.items() if value is not None}
            within = options.get("s_within")
            series = Series.of(stress[used], cycles[used], counts[used], runouts[used], within)
            ranges = not _NOT_RANGES.search(table.header_text(rows[0], "stress"))
            found = sn_series.analyse(series, options, ranges)
            if len(charts) < 3 * results.CHARTS_PER_TABLE and not found.error:
                charts.append(sn_series.chart(name, series, found))
        groups.note(group, results.joined(gaps.get(group, ""), *found.notes))
        if found.error:
            groups.note(group, str(found.error))
            key = found.error.argument or "stress"
            table.problems.append(table.problem(rows[0], key, f"series {name}: {found.error}"))
        analyses.append(found)

    usable = np.where(table.failed, 0, counts)
    columns = {
        "Failures": (results.WHOLE, groups.total(usable * ~runouts)),
        "Run-outs": (results.WHOLE, groups.total(usable * runouts)),
        **_columns(_GATTS, [found.gatts for found in analyses]),
    }
    incomplete = groups.among(gaps)
    status = results.statuses([bool(found.error) for found in analyses], incomplete, False)
    tests = groups.results("Tests results", "Series", columns, status)
    curves = [(group, row) for group, found in enumerate(analyses) for row in found.curves]
    designs = [
        (group, found.design | {"note": results.joined(*found.design_notes)})
        for group, found in enumerate(analyses)
        if found.design
    ]
    more = [
        _beside(tests, name, declared, rows)
        for name, declared, rows in (
            ("Curves results", _CURVES, curves),
            ("Design results", _DESIGN, designs),
        )
        if rows
    ]
    return Assessment([tests, *more], charts)


def _columns(
    declared: dict[str, tuple[str, str]], rows: list[dict[str, Any]]
) -> dict[str, tuple[str, Any]]:
    return {
        header: (
            form,
            [row.get(key, "") for row in rows]
            if form == results.TEXT
            else np.array([row.get(key, np.nan) for row in rows], float),
        )
        for header, (key, form) in declared.items()
    }


def _beside(
    tests: ResultTable,
    name: str,
    declared: dict[str, tuple[str, str]],
    rows: list[tuple[int, dict[str, Any]]],
) -> ResultTable:
    """Further rows about some series, each with its series' place and status."""
    series = tests.take(np.array([group for group, _ in rows])).columns
    own = [row for _, row in rows]
    return ResultTable(
        name,
        {
            **{header: series[header] for header in ("Sheet", "Row", "Series")},
            **_columns(declared, own),
            "Status": series["Status"],
            "Note": (results.TEXT, [row["note"] for row in own]),
        },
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
        place = f", {table.problem(rows[0], '', '').cell}" * (len(unnamed_parts) > 1)
        names[rows[0] : rows[-1] + 1] = [table.sheet_names[rows[0]] + place] * len(rows)
        if later := [i for i in rows if table.sections[i] != table.sections[rows[0]]]:
            message = "the rows above and below this subheading were pooled: add a Series column"
            table.doubt(table.part == part, table.problem(later[0], "", message))
    return names


def _runouts(table: Table) -> BoolArray:
    marked, failed = table.number("runouts"), table.number("failed")
    table.need("failed", table.has("failed") & ~table.has("runouts"))
    table.fail(marked == failed, "failed", "Run-out and Failed contradict each other")
    runouts: BoolArray = (marked == 1) | (failed == 0)
    for i in np.flatnonzero(~runouts & ~table.failed).tolist():
        if any(isinstance(c, str) and fold(c) in RUN_OUT_WORDS for c in table.other_cells(i)):
            table.fail_row(i, "cycles", "the row speaks of a run-out: mark it in a Run-out column")
    return runouts
