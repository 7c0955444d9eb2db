"""The Joints table: the failure probability of each joint, then of each node."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from weldlife import iiw, nodes, probability
from weldlife import joints as method
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import detection, inspected, planning
from weldlife.service.planning import Exposure
from weldlife.validity import Findings, positive, whole
from weldlife_workbooks import results
from weldlife_workbooks.assessment import (
    code_checks,
    details,
    environment,
    inspections,
    loading,
    measurements,
    node_verdicts,
    plan,
    split_joints,
)
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.found_cracks import Assessed
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.inspections import Inspections
from weldlife_workbooks.assessment.loading import Loading
from weldlife_workbooks.assessment.rows import by_row
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.assessment.spectra import Spectrum, spectra_of
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.kinds.joints import JOINT_RESULTS
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.table import Table

# The hazard of a certain crack is infinite; this keeps the shares of such joints defined.
_CERTAIN = 1e6


@dataclass(frozen=True)
class Joints:
    """The rows of a Joints table, blanks resolved."""

    fat: FloatArray
    by_class: BoolArray
    """False where A and B are given."""
    counts: FloatArray
    stress_ratio: FloatArray
    correction: FloatArray
    stated_fat: FloatArray = field(default_factory=lambda: np.empty(0))
    """The class before it is lowered for the environment, as `fat` is."""


def assess_in(context: Context) -> Assessment:
    reading, (_, named) = context.reading, context.once(spectra_of)
    log = reading.tables.get(kinds.INSPECTIONS)
    cracks = measurements.assessed_cracks(context) if log else []
    return assess(
        reading.tables[kinds.JOINTS], context.settings, named, reading.labelled, log, cracks
    )


def assess(
    table: Table,
    settings: Settings,
    spectra: Mapping[str, Spectrum | str],
    labelled: Labels,
    log: Table | None = None,
    measured: Sequence[Assessed] = (),
) -> Assessment:
    joints, groups = read_joints(table), Groups(table, table.names("node"))
    load = loading.read(groups, joints.fat, joints.by_class, spectra, labelled, settings.day)
    details.note_concentration(table, load.factors.each["scf"] > 1)
    split_joints.doubt_periods(
        groups, joints.fat, table.number("stress_range", 1) * load.factors.product
    )
    timed = joints.by_class & ~np.isnan(load.rate)
    steady = _steady_probability(table, joints, load, ~timed)
    q, q_today, q_cautious = steady.stated, steady.stated, steady.cautious
    exposure, cautious = exposures(table, joints, load)
    if load.ages:
        elapsed = groups.spread(load.ages.elapsed)
        with table.computing(timed):
            probability.plausible_range(np.where(load.by_spectrum, 0, load.stress_range))
            q = np.where(timed, exposure.probability(0), q)
    history = inspections.read(log, groups, exposure, load.ages, list(measured), settings.day)
    if load.ages:
        exposure, cautious, on_their_day = _credited(history, exposure, cautious)
        with Findings():
            q = np.where(timed, on_their_day.probability(0), q)
            q_today = np.where(timed, exposure.probability(elapsed), q_today)
            q_cautious = np.where(timed, cautious.probability(elapsed), q_cautious)
    planned = [name not in ("", *detection.METHODS) for name in table.names("planned_method")]
    table.doubt_cells(planned, "planned_method", inspected.UNKNOWN_METHOD)
    with table.computing():
        positive(
            table.number("horizon", 1), "horizon", message("joint-label-horizon", "the horizon")
        )
    allowed = node_verdicts.allowed_probabilities(groups, settings)
    checks = code_checks.check(groups, load, spectra, history.visits, joints.stated_fat)
    past_own_limit = checks.exceeds if checks else np.zeros(table.size, bool)

    def hazard_of(each: FloatArray) -> FloatArray:
        with Findings():  # failed rows have no Q
            found = nodes.group_hazard(each, joints.counts, settings.node_method)
        return np.where(table.failed, 0.0, np.minimum(found, _CERTAIN * joints.counts))

    hazard = hazard_of(q)
    with Findings():
        share = table.result(hazard / groups.spread(groups.total(hazard)))
        q_group, q_group_today = (
            table.result(nodes.group_probability(each, joints.counts, settings.node_method))
            for each in (q, q_today)
        )
    names = [
        name or message("joint-unnamed", "row {row:.0f}", row=row)
        for name, row in zip(table.names("joint"), table.row_numbers.tolist(), strict=True)
    ]
    hazards = node_verdicts.Hazards(
        hazard, hazard_of(q_today), hazard_of(q_cautious), past_own_limit
    )
    verdicts = node_verdicts.assess(groups, hazards, share, names, allowed, load, settings, history)
    ahead = plan.assess(
        groups,
        exposure,
        hazard,
        names,
        verdicts,
        settings.node_method,
        labelled,
        plan.Outlook(load.ages, cautious, settings, history) if load.ages else None,
    )

    ratio = np.where(load.by_spectrum, iiw.AS_WELDED_RATIO, joints.stress_ratio)
    columns = {
        "Node": table.names("node"),
        "Joint": names,
        "FAT": np.where(np.isinf(joints.fat), np.nan, joints.fat),
        "Count": table.result(joints.counts),
        "Stress range": load.stress_range,
        "Cycles": load.cycles,
        "R": np.where(joints.by_class, ratio, np.nan),
        "Q": table.result(q),
        "Q group": q_group,
        "Share": share,
        **details.result_columns(table),
        **load.factors.result_columns(),
    }
    exceeds = node_verdicts.is_above(q_group_today, groups.spread(allowed)) | history.cracked_rows
    rows = by_row(JOINT_RESULTS, table, columns, exceeds | past_own_limit)
    _name_unearned_credit(table, rows["Note"], q_today, q_cautious)
    tables = [*ahead.tables, verdicts, rows, *history.tables]
    if checks:
        tables.append(code_checks.result_table(checks, groups, load, columns, settings))
    return Assessment(tables, ahead.charts, dated=bool(load.ages or log))


def _credited(
    history: Inspections, stated: Exposure, cautious: Exposure
) -> tuple[Exposure, Exposure, Exposure]:
    """Both with all that is known today, and the first as known on its node's day."""
    today = history.credited(stated)
    differs = cautious.is_worse_than(stated).any()
    return (
        today,
        history.credited(cautious) if differs else today,
        history.credited(stated, 0) if (history.visits.time > 0).any() else today,
    )


def read_joints(table: Table) -> Joints:
    by_class = ~(table.given("a") | table.given("b"))
    table.need("a", ~by_class)
    table.need("b", ~by_class)
    classless = by_class & ~table.given("fat") & ~table.given("kx") & ~table.given("detail")
    of_curve = code_checks.classes_of(table, classless)
    classless &= np.isnan(of_curve)
    for key in ("fat", "kx", "a", "detail", "curve"):
        table.need(key, classless & table.has(key) & ~table.failed)
    table.fail(classless, "curve", code_checks.NO_CLASS)
    stated_fat = np.fmin(details.read_classes(table).fat, of_curve)
    left = environment.class_factor(table, code_checks.curves_of(table), np.isnan(of_curve))
    fat = environment.lowered_class(table, stated_fat, left)

    table.note(
        by_class & ~table.given("stress_ratio") & ~table.given("spectrum"),
        message("joint-ratio-assumed", "R taken as 0.5 (as welded)"),
    )
    ratio = table.number("stress_ratio", iiw.AS_WELDED_RATIO)
    takes_no_bonus = (table.number("stress_relieved") == 1) | table.given("spectrum")
    with table.computing(by_class):
        correction = probability.stress_correction(
            ratio, *details.thickness_rule(table), takes_no_bonus
        )
    table.note(
        ~by_class,
        message(
            "joint-law-fixed-cycles",
            "A and B hold for one number of cycles: a change of Cycles does not change Q",
        ),
    )
    with table.computing():
        counts = whole(
            table.number("counts", 1), "counts", message("joint-label-count", "the count"), least=0
        )
    table.note(
        counts == 0,
        message("joint-count-zero", "the count is 0, so this row adds nothing to its node"),
    )
    return Joints(fat, by_class, counts, ratio, np.where(by_class, correction, 1.0), stated_fat)


def _steady_probability(
    table: Table, joints: Joints, load: Loading, rows: BoolArray
) -> method.JointProbability:
    """Of the rows whose course over time is not known: those with fixed cycles, or A and B."""
    with table.computing(rows):
        return method.joint_probability(
            load.stress_range,
            joints.fat,
            load.cycles,
            table.number("stress_ratio"),
            *details.thickness_rule(table),
            table.number("stress_relieved", 0),
            table.number("a"),
            table.number("b"),
        )


def exposures(table: Table, joints: Joints, load: Loading) -> tuple[Exposure, Exposure]:
    """The joints over time: as stated, and without the credit that they have not earned."""
    fat = np.where(joints.by_class, joints.fat, np.nan)
    corrected = load.stress_range * joints.correction
    stated = Exposure(fat, joints.counts, corrected, load.by_spectrum, load.used, load.rate)
    if not load.ages:
        return stated, stated
    no_service_load = (table.number("constant_amplitude") == 1) | ~table.given("cycles_per_year")
    ratio = method.earned_ratio(joints.stress_ratio, table.number("stress_relieved", 0))
    with Findings():  # the rows that these rules spoil have failed already
        thicker = load.stress_range * iiw.thickness_factor(*details.thickness_rule(table))
        earned = thicker * probability.stress_correction(ratio)
    stated = replace(stated, cycle_damage=planning.cycle_damage(thicker, fat, no_service_load))
    most_used = np.fmax(load.used, load.rate * load.ages.years)
    return stated, replace(stated, stress_range=earned, used=most_used)


def _name_unearned_credit(
    table: Table, notes: list[str], stated: FloatArray, cautious: FloatArray
) -> None:
    """Add to each note the Q that the row would have without such credit."""
    by_law, low_ratio = table.given("a"), table.number("stress_ratio") < iiw.AS_WELDED_RATIO
    for i in np.flatnonzero((cautious > 1.01 * stated) & ~table.failed).tolist():
        if by_law[i]:
            note = message(
                "joint-q-by-class", "by its class alone, Q would be {q:.3g}", q=cautious[i]
            )
        elif low_ratio[i]:
            note = message("joint-q-as-welded", "as welded, Q would be {q:.3g}", q=cautious[i])
        else:
            note = message(
                "joint-q-by-years",
                "by its years and yearly cycles, Q would be {q:.3g}",
                q=cautious[i],
            )
        notes[i] = results.joined(notes[i], note)
