"""The damage and the life of the joints that name a code's curve."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife import iiw
from weldlife.assessment.checks import Check, is_above
from weldlife.assessment.classes import Classes
from weldlife.assessment.groups import Groups
from weldlife.assessment.loading import Loading, Spectra, users_of_spectra
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Spectrum
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.service import codes, dates
from weldlife.service.codes import CodeCurve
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
    yearly_damage: FloatArray
    life: FloatArray
    """The years in which a new joint reaches the allowed damage."""
    check: Check


def check_curves(
    rows: Rows,
    nodes: Groups,
    classes: Classes,
    load: Loading,
    spectra: Spectra,
    visits: Visits,
    on: date,
) -> CodeChecks:
    _check_inputs(rows, classes)
    names = np.full(rows.size, "", object)
    for curve, own in classes.curves.items():
        names[own] = curve.name
    cycles, of_spectra = _on_curves(rows, classes, load, spectra)
    with np.errstate(all="ignore"):
        allowed = np.fmin(rows.number("allowed_damage"), 1 / rows.stated("dff"))
        yearly = rows.result(np.where(load.by_spectrum, of_spectra, load.rate / cycles))
        damage, today = load.used / cycles, np.full(rows.size, np.nan)
        if load.ages:
            damage = np.where(load.by_spectrum, yearly * load.ages.years, damage)
            renewed = _renewed(visits, classes.count)
            damage = np.where(np.isnan(renewed), damage, -renewed * yearly)
            damage = damage + np.nan_to_num(yearly * nodes.spread(load.ages.elapsed))
            today[nodes.spread(load.ages.day) > 0] = on.toordinal()
        damage = rows.result(damage)
        years_left, life = (allowed - damage) / yearly, allowed / yearly
    years_left = np.where(years_left == -np.inf, np.nan, years_left)
    check = Check.of(
        is_above(damage, allowed),
        dates.day_after(today, years_left),
        years_left,
        judged=~np.isnan(damage),
    )
    rows.cause(
        check.exceeds,
        message("code-exceeds", "the damage on its Curve is above the allowed: see Code results"),
    )
    return CodeChecks(names.tolist(), damage, allowed, rows.result(cycles), yearly, life, check)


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
    rows: Rows, classes: Classes, load: Loading, spectra: Spectra
) -> tuple[FloatArray, FloatArray]:
    """The life at a constant range in cycles, and the yearly damage of a spectrum."""
    life, yearly = np.full((2, rows.size), np.nan)
    partial_factor = rows.stated("partial_factor")
    users = list(users_of_spectra(rows, spectra)) if classes.curves else []
    for curve, named in classes.curves.items():
        thickness = _thickness_left(rows, classes, curve)
        own = np.flatnonzero(named & ~load.by_spectrum)
        with rows.computing(own):
            of_curve = curve, thickness[own], partial_factor[own]
            life[own] = codes.sn_life(load.stress_range[own], *of_curve)
        for spectrum, of_spectrum in users:
            if isinstance(spectrum, Spectrum) and len(own := of_spectrum[named[of_spectrum]]):
                with rows.computing(own):
                    yearly[own] = codes.code_damage(
                        spectrum.ranges,
                        spectrum.cycles_per_year,
                        curve,
                        thickness[own],
                        partial_factor[own],
                        load.factors.product[own],
                    )
    return life, yearly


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


def _renewed(visits: Visits, counts: FloatArray) -> FloatArray:
    """The time of each row's last repair of all its joints, or NaN."""
    whole = visits[visits.repaired & (visits.count >= counts[visits.group])]
    times = np.full(len(counts), np.nan)
    np.fmax.at(times, whole.group, whole.time)
    return times
