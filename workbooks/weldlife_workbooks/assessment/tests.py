"""The Tests table: the S-N curve of each series."""

from dataclasses import astuple

import numpy as np

from weldlife.numerics import BoolArray
from weldlife.sn import gatts_methods
from weldlife.sn.series import Series
from weldlife.validity import Findings, MethodError, OutsideMethodError, positive, whole
from weldlife_workbooks import results
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables.spelling import fold
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.values import RUN_OUT_WORDS


def assess(table: Table) -> Assessment:
    runouts = _runouts(table)
    with table.computing():
        stress = positive(table.number("stress"), "stress", "stress")
        cycles = positive(table.number("cycles"), "cycles", "cycles")
        counts = whole(table.number("counts", 1), "counts", "the count", least=1)
    groups = Groups(table, _series_names(table))
    gaps = groups.gaps("series")
    fits = np.full((groups.size, 4), np.nan)
    for group, rows in enumerate(groups.rows):
        groups.note(group, gaps.get(group, ""))
        used = rows[~table.failed[rows]]
        try:
            with Findings(strict=True) as findings:
                series = Series.of(stress[used], cycles[used], counts[used], runouts[used])
                limit = _one_limit(table.number("endurance_limit")[used])
                fits[group] = astuple(gatts_methods.fit(series, limit))
            groups.note(group, results.joined(*findings.notes))
        except MethodError as error:
            groups.note(group, str(error))
            message = f"series {groups.names[group]}: {error}"
            table.problems.append(table.problem(rows[0], error.argument or "stress", message))
    usable = np.where(table.failed, 0, counts)
    columns = {
        "Failures": (results.WHOLE, groups.total(usable * ~runouts)),
        "Run-outs": (results.WHOLE, groups.total(usable * runouts)),
        "Endurance limit": (results.MPA, fits[:, 0]),
        "1-C": (results.FINE, fits[:, 1]),
        "K": (results.SCIENTIFIC, fits[:, 2]),
        "S lgN": (results.FINE, fits[:, 3]),
    }
    incomplete = np.isin(np.arange(groups.size), list(gaps))
    status = results.statuses(np.isnan(fits[:, 3]), incomplete, False)
    return Assessment([groups.results("Tests results", "Series", columns, status)])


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


def _one_limit(values: np.ndarray) -> float | None:
    given = np.unique(values[~np.isnan(values)])
    if len(given) > 1:
        raise OutsideMethodError("its rows give different endurance limits", "endurance_limit")
    return float(given[0]) if len(given) else None
