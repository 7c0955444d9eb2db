"""The results of a load over time: its periods, its blocks, a crane's duty, and their chart."""

import numpy as np

from weldlife.assessment import Assessment, ledger
from weldlife.assessment.duty import Duties
from weldlife.assessment.periods import CheckedPeriods
from weldlife.assessment.remarks import Subject
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import crane_duty, dates
from weldlife.service.load_history import LoadHistory
from weldlife_workbooks import results
from weldlife_workbooks.assessment.rows import by_check, due_columns
from weldlife_workbooks.results import Chart, ResultTable, Trace
from weldlife_workbooks.tables.kinds.duty import DUTY_RESULTS
from weldlife_workbooks.tables.kinds.history import BLOCK_RESULTS, PERIOD_RESULTS
from weldlife_workbooks.tables.table import Table

MOST_BLOCKS_SHOWN = 2000
_JOINTS_DRAWN, _POINTS, _MOST_YEARS_AHEAD = 2, 40, 100


def periods(table: Table, checked: CheckedPeriods) -> ResultTable:
    values = {
        "Node": table.names("node"),
        "From": dates.as_dates(table.number("start")),
        "To": dates.as_dates(table.result(checked.end - 1)),
        "Stress factor": table.number("stress_factor", 1),
        "Cycles factor": table.number("cycles_factor", 1),
        "Growth per year": table.number("growth_per_year"),
    }
    return by_check(PERIOD_RESULTS, table, values, checked.check)


def duty(result: Assessment, duties: Duties, joints: ResultTable, warn_days: int) -> ResultTable:
    """Each is placed at the joint whose age it takes."""
    assert result.structure.joints
    check, groups = duties.check, {duty: name for name, duty in crane_duty.GROUPS.items()}
    with np.errstate(all="ignore"):
        spectrum_factor = duties.full_lifts / duties.lifts
    values = {
        **{key: joints.take(duties.row)[key] for key in ("Sheet", "Row")},
        "Spectrum": [result.structure.joints.spectrum[row] for row in duties.row.tolist()],
        "Duty group": [groups.get(design, "") for design in duties.design.tolist()],
        "Design duty": duties.design,
        "Lifts": duties.lifts,
        "Kp": spectrum_factor,
        "Used duty": duties.full_lifts,
        "Used share": duties.used_share,
        "Years left": check.years_left,
        **due_columns(check, result.on, warn_days),
        "Exceeds": results.truths(check.exceeds, check.judged),
        "Status": check.status,
        "Note": [joined(result.remarks_on(Subject.DUTIES, n)) for n in range(len(duties.row))],
    }
    return DUTY_RESULTS.table(values)


def derived_rows(result: Assessment) -> IntArray:
    """The joints whose blocks were derived. Those of the most urgent node come first."""
    assert result.joints and result.nodes
    rows = np.flatnonzero(ledger.is_derived(result.joints))
    if not len(rows):
        return rows
    nodes, joints = result.nodes, result.joints
    left = nodes.groups.spread(nodes.life.years_left)[rows]
    is_code = joints.code.check.years_left[rows] <= left
    order = -joints.lives.stated.used[rows], -joints.share[rows], ~is_code, nodes.groups.index[rows]
    return rows[np.lexsort((*order, left))]


def blocks(result: Assessment, rows: IntArray, joints: ResultTable) -> ResultTable:
    assert result.joints
    sizes = ledger.sizes(result.joints)[rows]
    shown = rows[np.cumsum(sizes) - sizes < MOST_BLOCKS_SHOWN]
    lines = ledger.ledger_of(result.joints, shown)[: 5 * MOST_BLOCKS_SHOWN]
    notes: list[str] = [""] * len(lines.row)
    first = np.flatnonzero(np.diff(lines.row, prepend=-1))
    visits = result.history.visits if result.history else None
    for line in first[np.isin(lines.row[first], visits.group[visits.repaired] if visits else [])]:
        notes[line] = message("blocks-from-new", "these are from new, without its repairs")
    if len(shown) < len(rows) or len(lines.row) == 5 * MOST_BLOCKS_SHOWN:
        left_out = message(
            "blocks-left-out",
            "only the blocks of the most urgent joints are listed: {shown} of {count}",
            shown=len(first),
            count=len(rows),
        )
        notes[0] = joined([left_out, notes[0]])
    of_joints = joints.take(lines.row)
    values = {
        **{key: of_joints[key] for key in ("Sheet", "Row", "Node", "Joint", "Status")},
        "From": dates.as_dates(lines.first_day),
        "To": dates.as_dates(lines.last_day),
        "Cause": lines.source.tolist(),
        "Stress range": lines.stress_range,
        "Cycles per year": lines.cycles_per_year,
        "Growth per year": np.where(lines.growth == 0, np.nan, lines.growth),
        "Cycles so far": lines.cycles,
        "IIW cycles": lines.life,
        "IIW damage": lines.cycles / lines.life,
        "Code cycles": lines.code_life,
        "Code damage": lines.cycles / lines.code_life,
        "Note": notes,
    }
    return BLOCK_RESULTS.table(values)


def charts(result: Assessment, rows: IntArray, joints: ResultTable) -> list[Chart]:
    """The damage against the years, for the first joint of each of the most urgent nodes."""
    assert result.joints and result.nodes and result.joints.load.is_dated is not None
    rows = rows[result.joints.load.is_dated[rows]]
    rows = rows[np.diff(result.nodes.groups.index[rows], prepend=-1) != 0][:_JOINTS_DRAWN]
    if not len(rows):
        return []
    histories = ledger.damage_over_time(result.joints, rows)
    names = (joined([joints["Node"][row], joints["Joint"][row]], " / ") for row in rows.tolist())
    return [
        _chart(result, row, histories[[n]], name)
        for n, (row, name) in enumerate(zip(rows.tolist(), names, strict=True))
    ]


def _chart(result: Assessment, row: int, history: LoadHistory, name: str) -> Chart:
    assert result.joints and result.nodes and result.history and result.joints.load.service
    joints, service = result.joints, result.joints.load.service
    node, now = result.nodes.groups.index[row], joints.lives.elapsed[row]
    visits = result.history.visits.of_groups(np.array([row]))
    renewals = np.sort(visits.time[visits.repaired & (visits.count >= joints.classes.count[row])])
    left = result.nodes.life.years_left[node]
    born = -float(np.nan_to_num(service.age[row], nan=history.age[0]))
    end = now + np.clip(np.nan_to_num(1.2 * left), 10, _MOST_YEARS_AHEAD)
    starts = service.periods.start[service.periods.row == row]
    starts = starts[(starts > born) & (starts < end)]

    days = result.treatments.days.get(row, ()) if result.treatments else ()
    treated = dates.years_between(service.day[row], days)

    def trace(label: str, mark: str, years: FloatArray) -> Trace:
        so_far = history.accumulated(years[:, None])[:, 0]
        at_renewal = np.append(0, history.accumulated(renewals[:, None])[:, 0])
        damage = so_far - at_renewal[np.searchsorted(renewals, years)]
        return Trace.of_days(label, mark, service.day[row] + years * dates.DAYS_IN_YEAR, damage)

    corners = [starts[:: 1 + len(starts) // _POINTS], renewals, renewals + 1e-6]
    years = np.unique(np.concatenate([np.linspace(born, end, _POINTS), *corners]))
    traces = [
        trace(message("chart-damage", "damage"), "line", years),
        trace(message("chart-new-period", "new period"), "rings", corners[0]),
        trace(message("chart-inspection", "inspection"), "dots", visits.time[~visits.repaired]),
        trace(message("chart-repair", "repair"), "dots", visits.time[visits.repaired]),
        trace(message("chart-treatment", "treatment"), "dots", treated[treated < end]),
        trace(message("chart-day-judged", "day judged"), "rings", np.array([now])),
    ]
    curve = joints.code.curve[row]
    if curve:
        ends = service.day[row] + np.array([born, end]) * dates.DAYS_IN_YEAR
        allowed = joints.code.allowed_damage[row]
        traces.append(Trace.of_days(message("chart-allowed", "allowed"), "dashes", ends, allowed))
    return Chart(
        "Inspection plan",
        message("chart-damage-of-joint", "Damage of {name}", name=name),
        message("measured-heading-date", "Date"),
        message("chart-miner-sum", "Miner's sum, {curve}", curve=curve or "IIW"),
        [each for each in traces if each.x],
        dated=True,
    )
