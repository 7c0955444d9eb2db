"""The damage and the life of the joints that name a code's curve."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife import iiw
from weldlife.assessment.checks import Check, is_above
from weldlife.assessment.classes import Classes
from weldlife.assessment.groups import Groups
from weldlife.assessment.loading import Loading
from weldlife.assessment.rows import Rows
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import codes, damage, dates
from weldlife.service.codes import CodeCurve
from weldlife.service.load_history import LoadHistory
from weldlife.service.visits import Visits

_TWO_CLASSES = 1.3


@dataclass(frozen=True)
class CodeChecks:
    """One element for each row of joints; NaN if it names no curve."""

    curve: list[str]
    damage: FloatArray
    """Miner's sum on the day that is judged."""
    allowed_damage: FloatArray
    """The stricter of the one that is given, and 1/DFF."""
    cycles: FloatArray
    """The life at a constant range."""
    life: FloatArray
    """The years in which a new joint reaches the allowed damage."""
    history: LoadHistory
    """Of the damage, from the last repair of all its joints. Years count from its node's day."""
    strength: FloatArray
    """The design range at 2·10⁶ cycles, MPa."""
    check: Check


def check_curves(
    rows: Rows,
    nodes: Groups,
    classes: Classes,
    load: Loading,
    visits: Visits,
    on: date,
) -> CodeChecks:
    _check_inputs(rows, classes)
    names = np.full(rows.size, "", object)
    for curve, own in classes.curves.items():
        names[own] = curve.name
    cycles, strength, history = _on_curves(rows, classes, load)
    allowed = np.fmin(rows.number("allowed_damage"), 1 / rows.stated("dff"))
    elapsed, today = np.zeros(rows.size), np.full(rows.size, np.nan)
    renewed = _renewed(visits, classes.count)
    if load.ages:
        history = history.renewed(~np.isnan(renewed), renewed[~np.isnan(renewed)])
        elapsed = nodes.spread(load.ages.elapsed)
        today[nodes.spread(load.ages.day) > 0] = on.toordinal()
    standing = replace(history, per_year=np.nan_to_num(history.per_year))
    so_far, reached = rows.result(standing.accumulated(elapsed)), history.years_reaching(allowed)
    years_left = rows.result(reached - elapsed)
    life = rows.result(
        np.where(history.per_year == 0, np.inf, reached + _age(history, load, renewed))
    )
    years_left = np.where(years_left == -np.inf, np.nan, years_left)
    check = Check.of(
        is_above(so_far, allowed),
        dates.day_after(today, years_left),
        years_left,
        judged=~np.isnan(so_far),
    )
    rows.cause(
        check.exceeds,
        message("code-exceeds", "the damage on its Curve is above the allowed: see Code results"),
    )
    cycles = rows.result(cycles)
    return CodeChecks(names.tolist(), so_far, allowed, cycles, life, history, strength, check)


def _check_inputs(rows: Rows, classes: Classes) -> None:
    has_curve = rows.given("curve")
    for key in ("partial_factor", "allowed_damage", "dff"):
        rows.doubt(
            rows.given(key) & (rows.stated(key) != 1) & ~has_curve,
            key,
            message(
                "code-value-unused",
                "{column} is not used without a Curve: give one, such as EN 71 or DNV F air",
                column=rows.reference(key),
            ),
        )
    for curve, own in classes.curves.items():
        rows.doubt(
            own & (curve.strength > _TWO_CLASSES * classes.stated_fat) & (not curve.is_shear),
            "curve",
            message(
                "code-contradicts-class",
                "the Curve is over two classes stronger than the row's own class",
            ),
        )
    rows.fail(
        has_curve & ((rows.stated("allowed_damage") <= 0) | (rows.stated("allowed_damage") > 1)),
        "allowed_damage",
        message(
            "code-allowed-damage",
            "the allowed damage must be above 0 and at most 1: give a design fatigue "
            "factor in a column DFF",
        ),
    )
    rows.fail(
        has_curve & (rows.stated("dff") < 1),
        "dff",
        message("code-dff", "the DFF must be 1 or more"),
    )
    rows.fail(
        has_curve & rows.given("yearly_damage"),
        "curve",
        message("code-needs-ranges", "a Curve needs the stress ranges, and not a yearly damage"),
    )


def _on_curves(
    rows: Rows, classes: Classes, load: Loading
) -> tuple[FloatArray, FloatArray, LoadHistory]:
    """The life at a constant range in cycles, the design strength, and the damage over time."""
    life, strength = np.full((2, rows.size), np.nan)
    partial_factor, service = rows.stated("partial_factor"), load.service
    for curve, named in classes.curves.items():
        thickness = _thickness_left(rows, classes, curve)
        own = np.flatnonzero(named)
        with rows.computing(own):
            strength[own] = curve.design_strength(thickness[own], partial_factor[own])
        own = np.flatnonzero(named & ~load.by_spectrum)
        with rows.computing(own):
            of_curve = curve, thickness[own], partial_factor[own]
            life[own] = codes.sn_life(load.stress_range[own], *of_curve)
        if service:
            with rows.computing(named & load.by_spectrum):
                codes.flag_threshold(curve, service.highest / strength)
    if service is None or not classes.curves:
        return life, strength, LoadHistory(load.used / life, load.rate / life)
    with rows.computing(rows.given("spectrum") & ~np.isnan(strength)):
        damage.check_highest(service.highest, strength)
    each = [service.damage(curve.shape, strength, own) for curve, own in classes.curves.items()]
    return life, strength, service.history(np.fmax.reduce(each))


def _thickness_left(rows: Rows, classes: Classes, curve: CodeCurve) -> FloatArray:
    """The thickness for the curve's rule, without the part that a Detail's class holds already."""
    thickness = classes.thickness
    if not curve.thickness_exponent:
        return thickness
    in_class = np.maximum(rows.number("thickness_exponent") - classes.thickness_exponent, 0)
    share = np.maximum(1 - in_class / curve.thickness_exponent, 0)
    with np.errstate(all="ignore"):
        rest = iiw.REFERENCE_THICKNESS * (thickness / iiw.REFERENCE_THICKNESS) ** share
    return np.where((in_class > 0) & (curve.strength <= classes.stated_fat), rest, thickness)


def _age(history: LoadHistory, load: Loading, renewed: FloatArray) -> FloatArray:
    """The damage does not tell when a weld was made, if it did none at first."""
    if not (load.service and history.clock):
        return history.age
    by_date = np.where(np.isnan(renewed), load.service.age, -renewed)
    return np.where(history.clock.changes & np.isnan(load.service.counted), by_date, history.age)


def _renewed(visits: Visits, counts: FloatArray) -> FloatArray:
    """The time of each row's last repair of all its joints, or NaN."""
    whole = visits[visits.repaired & (visits.count >= counts[visits.group])]
    times = np.full(len(counts), np.nan)
    np.fmax.at(times, whole.group, whole.time)
    return times
