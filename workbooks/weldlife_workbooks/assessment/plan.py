"""The inspection plan: when each node reaches its allowed probability, and what to repair."""

from dataclasses import replace
from datetime import date

import numpy as np

from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service.planning import Exposure, Nodes
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.results import Assessment, Chart, ResultTable, Trace
from weldlife_workbooks.tables.labels import Labels

HORIZON = 10.0
_DAYS_IN_YEAR = 365.25
_FARTHEST_DATE = 1000


def assess(
    groups: Groups,
    joints: Exposure,
    hazard: FloatArray,
    joint_names: list[str],
    today: ResultTable,
    method: str,
    labelled: Labels,
) -> Assessment:
    """For the nodes with a yearly load. `hazard` is that of the rows now, and `today` the
    nodes' result table."""
    table = groups.table
    timed = ~np.isnan(joints.rate) & ~np.isnan(joints.fat) & ~table.failed
    wanted = table.given("spectrum") | table.given("cycles_per_year")
    planned = np.flatnonzero(groups.total(wanted) > 0)
    if not len(planned):
        return Assessment()
    # A row without a yearly load keeps today's probability, which makes the plan a best case.
    rows = np.flatnonzero(np.isin(groups.index, planned) & ~table.failed & ~np.isnan(joints.fat))
    exposure = replace(joints, rate=np.nan_to_num(joints.rate))[rows]
    today = today.take(planned)
    allowed = today["Allowed probability"]
    classless = groups.total(hazard * np.isnan(joints.fat))[planned]
    nodes = Nodes(
        exposure, np.searchsorted(planned, groups.index[rows]), allowed, method, classless
    )
    horizon, odd_horizon, no_horizon = _shared(groups, planned, "horizon", labelled)
    day, odd_day, no_day = _shared(groups, planned, "date", labelled)
    horizon = np.where(np.isnan(horizon) & ~no_horizon, HORIZON, horizon)

    left = nodes.years_left()
    repaired, after = nodes.best_repair(left)
    with Findings():
        later, gained = nodes.probability(horizon), after - left
        served = np.bincount(nodes.index, minlength=len(planned)) > 0
    with Findings() as findings:
        nodes.hazards(np.where(left < np.inf, left, 0))
    beyond = np.zeros(len(rows), bool)
    for caution in findings.cautions:
        beyond |= caution.where & caution.message.startswith(("past", "FAT"))
    partial = (groups.total(~timed & ~table.failed) > 0)[planned]
    lost = np.array(today["Status"]) == results.INCOMPLETE
    left = np.where(served, left, np.nan)
    notes = {
        "a row is not computed: the date may be earlier": lost,
        "a row has no yearly load or no class: the date may be earlier": partial,
        "its rows give different horizons or dates: the least is used": odd_horizon | odd_day,
        "the Horizon or Assessment date of the title block is unclear": no_horizon | no_day,
        "overdue": left <= 0,
        "due within the horizon": (left > 0) & (left <= horizon),
        "no Assessment date is given, so there is no date": np.isnan(day) & ~no_day,
        "its spectrum is extrapolated: see its joints": (
            groups.total(table.noted("slope 3 is")) > 0
        )[planned],
        "rests on extrapolation past 2e6 cycles or below FAT 46.4": np.bincount(
            nodes.index, beyond, len(planned)
        )
        > 0,
    }
    helps = gained > 0
    columns = {
        **{
            header: today.columns[header]
            for header in ("Sheet", "Row", "Node", "Q", "Allowed probability")
        },
        "Horizon": (results.YEARS, horizon),
        "Q at horizon": (results.PROBABILITY, np.where(served, later, np.nan)),
        "Years left": (results.YEARS, left),
        "Due date": (results.DATE, list(map(_date, day.tolist(), left.tolist()))),
        "Repair first": (
            results.TEXT,
            [joint_names[rows[i]] if good else "" for i, good in zip(repaired, helps, strict=True)],
        ),
        "Years gained": (results.YEARS, np.where(helps, gained, np.nan)),
        "Status": (
            results.TEXT,
            results.statuses(
                False,
                lost | partial | no_horizon | no_day,
                np.array(today["Status"]) == results.EXCEEDS,
            ),
        ),
        "Note": (
            results.TEXT,
            ["; ".join(n for n, where in notes.items() if where[i]) for i in range(len(planned))],
        ),
    }
    plan = ResultTable("Plan results", columns).take(np.argsort(left, kind="stable"))
    return Assessment([plan], _charts(nodes, today["Node"], left, np.nan_to_num(horizon)))


def _shared(
    groups: Groups, planned: IntArray, key: str, labelled: Labels
) -> tuple[FloatArray, BoolArray, BoolArray]:
    """Each node's value, whether its rows disagree, and whether a title block leaves it unclear.

    Its own rows come first, then a label on its sheet, then the only value in the workbook.
    """
    values, labels = groups.table.number(key), labelled.get(key, {})
    given = set(labels.values()) or set(values[~np.isnan(values)].tolist())
    only = given.pop() if len(given) == 1 else np.nan
    own = groups.least(values)
    found = np.where(np.isnan(own), [labels.get(sheet, only) for sheet in groups.sheets], own)
    odd, unclear = groups.differ(values), np.isnan(found) & bool(labels)
    return found[planned], odd[planned], unclear[planned]


def _date(day: float, years: float) -> date | None:
    if not (day > 0 and abs(years) < _FARTHEST_DATE):
        return None
    due = int(day + years * _DAYS_IN_YEAR + 1e-6)
    return (
        date.fromordinal(due)
        if date(1904, 1, 1).toordinal() <= due <= date.max.toordinal()
        else None
    )


def _charts(nodes: Nodes, names: list[str], left: FloatArray, horizon: FloatArray) -> list[Chart]:
    first = np.argsort(left, kind="stable")[:4]
    rows = np.flatnonzero(np.isin(nodes.index, first))
    shown = replace(nodes, joints=nodes.joints[rows], index=nodes.index[rows])
    years = np.linspace(
        0, max(horizon[first].max(), min(1.3 * np.nan_to_num(left[first[0]]), 100)), 25
    )
    with Findings():
        q = np.array([shown.probability(year) for year in years])
    traces = [Trace.of(names[i], "line", years, q[:, i]) for i in first.tolist()]
    traces.append(Trace.of("allowed", "dashes", years[[0, -1]], nodes.allowed[first[0]]))
    return [Chart("Inspection plan", "Risk over time", "Years from the assessment", "Q", traces)]
