"""The Joints table: the failure probability of each joint, then of each node."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldlife import iiw, joint_classes, nodes, probability
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service.planning import Exposure
from weldlife.validity import Findings, fraction, positive, whole
from weldlife_workbooks import results
from weldlife_workbooks.assessment import loading, plan
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.rows import row_results
from weldlife_workbooks.assessment.spectra import Spectrum
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.settings import Settings
from weldlife_workbooks.tables.labels import Labels
from weldlife_workbooks.tables.table import Table

# The hazard of a certain crack is infinite; this keeps the shares of such joints defined.
_CERTAIN = 1e6
_ROUNDING = 1 + 1e-9
_DRIVERS = 3


@dataclass(frozen=True)
class Joints:
    """The rows of a Joints table, blanks resolved."""

    fat: FloatArray
    by_class: BoolArray
    """False where A and B are given."""
    counts: FloatArray
    stress_ratio: FloatArray
    correction: FloatArray


def assess(
    table: Table,
    settings: Settings,
    spectra: Mapping[str, Spectrum | str],
    labelled: Labels,
) -> Assessment:
    joints, groups = _read(table), Groups(table, table.names("node"))
    load = loading.read(groups, joints.fat, joints.by_class, spectra)
    stress, cycles = load.stress_range, load.cycles
    as_welded = probability.stress_correction(iiw.AS_WELDED_RATIO)
    correction = np.where(load.by_spectrum, as_welded, joints.correction)
    ratio = np.where(load.by_spectrum, iiw.AS_WELDED_RATIO, joints.stress_ratio)
    with table.computing(joints.by_class):
        law = joint_classes.weibull_parameters(joints.fat, cycles)
    a = np.where(joints.by_class, law.a, table.number("a"))
    b = np.where(joints.by_class, law.b, table.number("b"))
    with table.computing():
        q = probability.weibull_probability(stress * correction, a, b)
        hazard = nodes.group_hazard(q, joints.counts, settings.node_method)
        q_group = nodes.group_probability(q, joints.counts, settings.node_method)
    with table.computing(table.given("allowed")):
        given_limit = fraction(table.number("allowed"), "allowed", "the allowed probability")
    with table.computing():
        positive(table.number("horizon", 1), "horizon", "the horizon")

    allowed = _allowed(groups, table.result(given_limit), settings)
    hazard = np.where(table.failed, 0.0, np.minimum(hazard, _CERTAIN * joints.counts))
    with np.errstate(invalid="ignore"):
        share = table.result(hazard / groups.spread(groups.total(hazard)))
    names = [
        name or f"row {row:.0f}"
        for name, row in zip(table.names("joint"), table.row_numbers.tolist(), strict=True)
    ]
    columns = {
        "Node": (results.TEXT, table.names("node")),
        "Joint": (results.TEXT, names),
        "FAT": (results.PLAIN, joints.fat),
        "Count": (results.WHOLE, table.result(joints.counts)),
        "Stress range": (results.MPA, stress),
        "Cycles": (results.CYCLES, cycles),
        "R": (results.PLAIN, np.where(joints.by_class, ratio, np.nan)),
        "Q": (results.PROBABILITY, table.result(q)),
        "Q group": (results.PROBABILITY, table.result(q_group)),
        "Share": (results.PERCENT, share),
    }
    exceeds = q_group > groups.spread(allowed) * _ROUNDING
    today = _node_results(groups, hazard, share, names, allowed, settings)
    exposure = Exposure(
        np.where(joints.by_class, joints.fat, np.nan),
        joints.counts,
        table.number("stress_range") * table.number("stress_factor", 1) * correction,
        load.by_spectrum,
        load.used,
        load.rate,
    )
    ahead = plan.assess(groups, exposure, hazard, names, today, settings.node_method, labelled)
    tables = [*ahead.tables, today, row_results("Joints results", table, columns, exceeds)]
    return Assessment(tables, ahead.charts)


def _read(table: Table) -> Joints:
    has_fat, has_kx = table.given("fat"), table.given("kx")
    by_class = ~(table.given("a") | table.given("b"))
    table.need("a", ~by_class)
    table.need("b", ~by_class)
    for key in ("fat", "kx", "a"):
        table.need(key, by_class & ~has_fat & ~has_kx & table.has(key) & ~table.failed)
    with table.computing(by_class & ~has_fat):
        from_kx = joint_classes.fat_from_kx(table.number("kx"))
    fat = np.where(has_fat, table.number("fat"), from_kx)
    table.note(by_class & has_fat & has_kx, "FAT is given, so Kx is not used")
    _check_given_law(table, fat, ~by_class)

    table.note(
        by_class & ~table.given("stress_ratio") & ~table.given("spectrum"),
        "R taken as 0.5 (as welded)",
    )
    ratio = table.number("stress_ratio", iiw.AS_WELDED_RATIO)
    with table.computing(by_class):
        correction = probability.stress_correction(
            ratio,
            table.number("thickness", iiw.REFERENCE_THICKNESS),
            table.number("thickness_exponent", iiw.THICKNESS_EXPONENT),
        )
    with table.computing():
        counts = whole(table.number("counts", 1), "counts", "the count", least=0)
    return Joints(fat, by_class, counts, ratio, np.where(by_class, correction, 1.0))


def _check_given_law(table: Table, fat: FloatArray, given: BoolArray) -> None:
    """Columns named a and b may as well be a weld's throat and a plate's width."""
    unused = table.given("stress_ratio") | table.given("thickness") | ~np.isnan(fat)
    table.note(given & unused, "A and B are used as given: no class, R or thickness is applied")
    if given.any():
        with Findings():
            expected = joint_classes.weibull_parameters(fat, table.number("cycles")).a
            apart = np.abs(np.log(table.number("a") / expected)) > np.log(2)
        message = "A is over twice or under half that of the row's class: give one or the other"
        table.fail(given & apart, "a", message)


def _allowed(groups: Groups, given: FloatArray, settings: Settings) -> FloatArray:
    for group in np.flatnonzero(groups.differ(given)).tolist():
        groups.note(group, "its rows allow different probabilities: the lowest is used")
    return np.nan_to_num(groups.least(given), nan=settings.allowed_probability)


def _node_results(
    groups: Groups,
    hazard: FloatArray,
    share: FloatArray,
    names: list[str],
    allowed: FloatArray,
    settings: Settings,
) -> ResultTable:
    table = groups.table
    computed = groups.total(~table.failed) > 0
    q = np.where(computed, nodes.hazard_probability(groups.total(hazard)), np.nan)
    exceeds = q > allowed * _ROUNDING
    governing, driving = _drivers(groups, share, names)
    gaps = groups.gaps("node")
    for group, gap in gaps.items():
        bound = "Q is only a lower bound" + ", and already too high" * bool(exceeds[group])
        groups.note(group, results.joined(gap, bound * bool(computed[group])))
    for group in np.flatnonzero(groups.total(table.noted("extrapolated") * hazard) > 0).tolist():
        groups.note(group, "rests on extrapolation: see its joints")
    for group in np.flatnonzero(q == 0).tolist():
        groups.note(group, "Q = 0 is the model's statement, not a guarantee")
    if settings.node_method != "exact":
        for group in range(groups.size):
            groups.note(group, f"by the `{settings.node_method}` method, which is below the exact")
    columns = {
        "Q": (results.PROBABILITY, q),
        "Allowed probability": (results.PROBABILITY, allowed),
        "Governing joint": (results.TEXT, governing),
        "Driving joints": (results.TEXT, driving),
    }
    incomplete = groups.among(gaps)
    return groups.results(
        "Nodes results", "Node", columns, results.statuses(False, incomplete, exceeds)
    )


def _drivers(groups: Groups, share: FloatArray, names: list[str]) -> tuple[list[str], list[str]]:
    """Each node's governing joint, and its few largest shares in words."""
    order = np.lexsort((-share, groups.index))
    owner = groups.index[order]
    rank = np.arange(len(order)) - np.searchsorted(owner, owner)
    listed = order[(rank < _DRIVERS) & (share[order] >= np.where(rank == 0, 1e-300, 0.05))]
    governing, driving = [""] * groups.size, [""] * groups.size
    for i, group, part in zip(
        *(a.tolist() for a in (listed, groups.index[listed], share[listed])), strict=True
    ):
        governing[group] = governing[group] or names[i]
        driving[group] += f"{', ' if driving[group] else ''}{names[i]} ({part:.0%})"
    return governing, driving
