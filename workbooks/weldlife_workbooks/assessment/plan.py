"""The inspection plan: when each node reaches its allowed probability, and what to repair."""

from dataclasses import dataclass, replace

import numpy as np

from weldlife import joint_classes
from weldlife.messages import Message, joined, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import damage, dates
from weldlife.service.planning import Exposure, Nodes
from weldlife.service.programme import Programme
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.assessment import ages, plan_charts
from weldlife_workbooks.assessment.ages import Ages
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.inspection_plan import Ahead, InspectionPlan
from weldlife_workbooks.assessment.inspections import Inspections
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.tables.kinds.joints import PLAN_RESULTS
from weldlife_workbooks.tables.labels import Labels

HORIZON = 10.0
_AS_FOR_THE_NODE = ("Sheet", "Row", "Node", "Q", "Allowed probability", "Q today", "Exceeds")


@dataclass(frozen=True)
class Outlook:
    ages: Ages
    cautious: Exposure
    """The joints without the credit that they have not earned."""
    settings: Settings
    inspections: Inspections | None = None


def assess(
    groups: Groups,
    joints: Exposure,
    hazard: FloatArray,
    joint_names: list[str],
    today: ResultTable,
    method: str,
    labelled: Labels,
    outlook: Outlook | None = None,
) -> Assessment:
    """For the nodes with a yearly load. `hazard` is that of the rows on their node's day, and
    `today` the nodes' result table."""
    table = groups.table
    timed = ~np.isnan(joints.rate) & ~np.isnan(joints.fat) & ~table.failed
    wanted = table.given("spectrum") | table.given("cycles_per_year")
    planned = np.flatnonzero(groups.total(wanted) > 0)
    if not len(planned):
        return Assessment()
    if outlook is None:
        settings = Settings(method)
        outlook = Outlook(ages.read(groups, timed, labelled, settings.day), joints, settings)
    # A row without a yearly load keeps its probability, which makes the plan a best case.
    rows = np.flatnonzero(np.isin(groups.index, planned) & ~table.failed & ~np.isnan(joints.fat))
    today = today.take(planned)
    nodes = Nodes(
        _standing_still(joints)[rows],
        np.searchsorted(planned, groups.index[rows]),
        today["Allowed probability"],
        method,
        groups.total(hazard * np.isnan(joints.fat))[planned],
    )
    served = np.bincount(nodes.index, minlength=len(planned)) > 0
    given = ages.shared(groups, "horizon", labelled)
    horizon = np.where(np.isnan(given.values) & ~given.unclear, HORIZON, given.values)[planned]
    day, elapsed = outlook.ages.day[planned], outlook.ages.elapsed[planned]

    left = nodes.years_left()
    repaired, after = nodes.best_repair(left)
    with Findings():
        later, gained = nodes.probability(horizon), after - left
    cautious_left = _cautious_years(nodes, _standing_still(outlook.cautious)[rows], left)
    beyond_data = _is_beyond_data(nodes, left)
    left = np.where(served, left, np.nan)
    history = outlook.inspections or Inspections(groups)
    names = [joint_names[row] for row in rows.tolist()]
    programme = Programme(nodes, history.thickness[rows], history.visits.of_groups(rows))
    ahead = Ahead(
        programme, today["Node"], left, day, elapsed, np.nan_to_num(horizon), history.buried[rows]
    )
    inspections = InspectionPlan(ahead, history, planned, names)

    now = outlook.settings.day.toordinal()
    due_day = np.fmin(dates.day_after(day, left), history.crack_day[planned])
    exceeds = np.array(today["Exceeds"], dtype=bool)
    # A node may exceed for another cause than its Q, from a day that is not known.
    due_day = np.where(exceeds & (due_day > now), now - 1, due_day)
    sooner = due_day < dates.day_after(day, left)
    due_dates = dates.as_dates(due_day, now)
    # A node that is past its limit is overdue, even if nothing says since when.
    days_left = np.where(exceeds, np.fmin(due_day - now, -1), due_day - now)
    due = dates.urgency(days_left, outlook.settings.warn_days)

    assessed = outlook.ages.assessed
    partial = (groups.total(~timed & ~table.failed) > 0)[planned]
    unclear = given.unclear[planned] | (assessed.unclear[planned] & np.isnan(day))
    unearned = ~exceeds & (cautious_left < left - 0.01) & (cautious_left <= elapsed + horizon)
    notes = {
        message("plan-row-lost", "a row is not computed: the date may be earlier"): groups.among(
            groups.losses("node")
        )[planned],
        message("plan-in-doubt", "an input is in doubt: see Nodes results"): groups.among(
            groups.doubts()
        )[planned],
        message(
            "plan-partial", "a row has no yearly load or no class: the date may be earlier"
        ): partial,
        message("node-age-borrowed", "a row's age is borrowed from another"): (
            groups.total(outlook.ages.borrowed) > 0
        )[planned],
        message(
            "plan-rows-differ", "its rows give different horizons or dates: the least is used"
        ): (given.disputed | assessed.disputed)[planned],
        message("plan-unclear", "the Horizon or Assessment date of its sheet is unclear"): unclear,
        message(
            "plan-date-from-cover", "the Assessment date is from a sheet without tables"
        ): assessed.from_cover[planned],
        message("plan-overdue", "overdue"): exceeds,
        message(
            "plan-service-load", "a yearly range is taken as a service load"
        ): _has_service_load(nodes),
        message("plan-within-horizon", "due within the horizon"): ~exceeds & (left <= horizon),
        message("plan-undated", "no Assessment date is given, so there is no date"): np.isnan(day)
        & ~unclear,
        message("plan-spectrum-extrapolated", "its spectrum is extrapolated: see its joints"): (
            groups.total(table.has_note(damage.FEW_CYCLES, damage.SHORT_LIFE)) > 0
        )[planned],
        message(
            "plan-extrapolated", "rests on extrapolation past 2e6 cycles or below FAT 46.4"
        ): beyond_data,
    }
    texts = [joined(n for n, where in notes.items() if where[i]) for i in range(len(planned))]
    for i in np.flatnonzero(cautious_left < left - 0.01).tolist():
        credit = message(
            "plan-unearned",
            "Years left would be {years:.1f} without the credit that its joints have "
            "not earned: see their notes",
            years=cautious_left[i],
        )
        in_order = (credit, texts[i]) if unearned[i] else (texts[i], credit)
        texts[i] = results.joined(*in_order)
    other_repair = _why_not_governing(
        nodes, today["Governing joint"], names, repaired, gained, left
    )
    for i, node in enumerate(planned.tolist()):
        around = (
            *history.causes.get(node, ()),
            texts[i],
            *inspections.notes[i],
            other_repair.get(i, ""),
        )
        texts[i] = results.joined(*around, *history.notes.get(node, ()))
    incomplete = (np.array(today["Status"]) == results.INCOMPLETE) | partial | unclear | unearned
    helps = gained > 0
    shown = np.array([due_date is not None for due_date in due_dates])
    columns = {
        **{key: today[key] for key in _AS_FOR_THE_NODE},
        "Horizon": horizon,
        "Q at horizon": np.where(served, later, np.nan),
        "Years left": np.where(sooner, dates.years_between(day, due_day), left),
        "Due date": due_dates,
        "Days left": np.where(shown, days_left, np.nan),
        "Due": due,
        "Counted from": dates.as_dates(day),
        "Repair first": [names[i] if good else "" for i, good in zip(repaired, helps, strict=True)],
        "Years gained": np.where(helps, gained, np.nan),
        **inspections.columns(now),
        "Status": results.statuses(False, incomplete, exceeds),
        "Note": texts,
    }
    plan = PLAN_RESULTS.table(columns)
    order = np.argsort(np.where(history.cracked[planned], -np.inf, left - elapsed), kind="stable")
    return Assessment([plan.take(order)], plan_charts.charts(ahead, inspections.schedules))


def _why_not_governing(
    nodes: Nodes,
    governing: list[str],
    names: list[str],
    repaired: IntArray,
    gained: FloatArray,
    left: FloatArray,
) -> dict[int, Message]:
    """For the nodes in which another repair gains more than that of the governing joint."""
    row_of = {pair: row for row, pair in enumerate(zip(nodes.index.tolist(), names, strict=True))}
    other = {
        node: row_of[node, name]
        for node, name in enumerate(governing)
        if gained[node] > 0 and name != names[repaired[node]] and (node, name) in row_of
    }
    if not other:
        return {}
    chosen = np.array(list(other))
    years = (
        nodes.renewed(np.array(list(other.values()))).only(chosen)[0].years_left() - left[chosen]
    )
    return {
        node: message(
            "plan-why-repair",
            '"{governing}" has the most risk now, but its repair gains only '
            '{years:.1f} years: the risk of "{best}" grows faster',
            governing=governing[node],
            years=gain,
            best=names[repaired[node]],
        )
        for node, gain in zip(other, years.tolist(), strict=True)
    }


def _standing_still(joints: Exposure) -> Exposure:
    """With no growth where there is no yearly load."""
    return replace(joints, rate=np.nan_to_num(joints.rate))


def _cautious_years(nodes: Nodes, cautious: Exposure, left: FloatArray) -> FloatArray:
    differs = cautious.is_worse_than(nodes.joints)
    return replace(nodes, joints=cautious).years_left() if differs.any() else left


def _has_service_load(nodes: Nodes) -> BoolArray:
    each = nodes.joints.cycle_damage
    return (
        np.zeros(len(nodes.allowed), bool)
        if each is None
        else np.bincount(nodes.index, each, len(nodes.allowed)) > 0
    )


def _is_beyond_data(nodes: Nodes, left: FloatArray) -> BoolArray:
    """The nodes whose date rests on a class or on cycles outside the paper's table."""
    with Findings():
        _, cycles = nodes.joints.load(np.where(left < np.inf, left, 0)[nodes.index])
    beyond = joint_classes.is_long_life(cycles) | (nodes.joints.fat < joint_classes.COLUMN_FAT[0])
    return np.bincount(nodes.index, beyond, len(left)) > 0
