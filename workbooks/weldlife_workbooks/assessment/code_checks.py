"""The damage and the life of the joints that name a code's curve."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife import iiw
from weldlife.messages import error_message, message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import codes, dates
from weldlife.service.codes import CodeCurve
from weldlife.service.visits import Visits
from weldlife.validity import MethodError, require
from weldlife_workbooks.assessment import details, inputs
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.loading import Loading
from weldlife_workbooks.assessment.rows import by_row
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.assessment.spectra import Spectrum, spectrum_named
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.tables.kinds.codes import CODE_RESULTS
from weldlife_workbooks.tables.table import Table

NO_CLASS = message("code-no-class", "the row has no class: give a FAT, a Detail or a known Curve")
_TWO_CLASSES = 1.3
_ROUNDING = 1 + 1e-9


def curves_of(table: Table) -> dict[CodeCurve, BoolArray]:
    """Each curve with its rows. A name that is unknown puts its row in doubt, and leaves its Q."""
    found: dict[CodeCurve, BoolArray] = {}
    if not table.given("curve").any():
        return found
    names = np.array(table.names("curve"))
    for name in sorted(set(names.tolist()) - {""}):
        try:
            curve = codes.curve_named(name)
        except MethodError as error:
            table.doubt_cells(names == name, "curve", error_message(error))
        else:
            found[curve] = found.get(curve, False) | (names == name)
    return found


def classes_of(table: Table, classless: BoolArray) -> FloatArray:
    """For the rows that give no class: that of their curve, or NaN."""
    fat = np.full(table.size, np.nan)
    for curve, rows in curves_of(table).items():
        if curve.is_shear:
            table.fail(
                rows & classless,
                "curve",
                message(
                    "code-shear-no-class",
                    "Q is for normal stress, so a shear curve gives it no class: use "
                    "WELD_CODE_DAMAGE for shear",
                ),
            )
            table.note(
                rows,
                message(
                    "code-shear-and-q",
                    "the curve takes this range as shear, but Q takes it as normal stress",
                ),
            )
        else:
            fat[rows & classless] = curve.strength
    table.note(~np.isnan(fat), message("code-gives-class", "Q takes its class from the Curve"))
    return fat


@dataclass(frozen=True)
class Checks:
    """One element for each row of the Joints table; NaN if it names no curve."""

    curve: list[str]
    damage: FloatArray
    """On the day of the run."""
    allowed: FloatArray
    cycles: FloatArray
    yearly: FloatArray
    partial_factor: FloatArray | None = None
    dff: FloatArray | None = None

    @property
    def exceeds(self) -> BoolArray:
        return self.damage > self.allowed * _ROUNDING


def check(
    groups: Groups,
    load: Loading,
    spectra: Mapping[str, Spectrum | str],
    visits: Visits,
    fat: FloatArray,
) -> Checks | None:
    table, curves = groups.table, curves_of(groups.table)
    partial_factor, stated, dff = _safety_inputs(table)
    if not curves:
        return None
    allowed, names = allowed_damage(stated, dff), np.full(table.size, "", object)
    life, yearly = np.full((2, table.size), np.nan)
    spectrum_names = np.array(table.names("spectrum"))
    for curve, rows in curves.items():
        names[rows] = curve.name
        of_curve = _thickness_left(table, curve, fat), partial_factor
        table.doubt_cells(
            rows & (curve.strength > _TWO_CLASSES * fat) & (not curve.is_shear),
            "curve",
            message(
                "code-contradicts-class",
                "the Curve is over two classes stronger than the row's own class",
            ),
        )
        with table.computing(rows):
            require(
                ~((stated <= 0) | (stated > 1)),
                "allowed_damage",
                message(
                    "code-allowed-damage",
                    "the allowed damage must be above 0 and at most 1: give a design fatigue "
                    "factor in a column DFF",
                ),
            )
            require(~(dff < 1), "dff", message("code-dff", "the DFF must be 1 or more"))
        steady = rows & ~load.by_spectrum
        with table.computing(steady):
            life[steady] = codes.sn_life(load.stress_range, curve, *of_curve)[steady]
        for name in set(spectrum_names[rows & load.by_spectrum].tolist()):
            if isinstance(spectrum := spectrum_named(name, spectra), Spectrum):
                own, blocks = (
                    rows & (spectrum_names == name),
                    (spectrum.ranges, spectrum.cycles_per_year),
                )
                with table.computing(own):
                    factor = load.factors.product
                    yearly[own] = codes.code_damage(*blocks, curve, *of_curve, factor)[own]
    with np.errstate(all="ignore"):
        yearly = np.where(load.by_spectrum, yearly, load.rate / life)
        damage = load.used / life
    if load.ages:
        damage = np.where(load.by_spectrum, yearly * load.ages.years, damage)
        renewed = _renewed(visits, table.number("counts", 1))
        damage = np.where(np.isnan(renewed), damage, -renewed * yearly)
        damage = damage + np.nan_to_num(yearly * groups.spread(load.ages.elapsed))
    found = Checks(
        names.tolist(),
        table.result(damage),
        allowed,
        table.result(life),
        table.result(yearly),
        partial_factor,
        dff,
    )
    table.cause(
        found.exceeds,
        message("code-exceeds", "the damage on its Curve is above the allowed: see Code results"),
    )
    return found


def allowed_damage(stated: FloatArray, dff: FloatArray) -> FloatArray:
    """The stricter of an allowed damage and 1/DFF; 1 where both are NaN."""
    with np.errstate(divide="ignore"):
        allowed = np.fmin(stated, 1 / dff)
    return np.where(np.isnan(allowed), 1, allowed)


def _safety_inputs(table: Table) -> list[FloatArray]:
    """γMf, Allowed damage and DFF, NaN where none is given. They act only on a Curve."""
    values, has_curve = [], table.given("curve")
    for key in ("partial_factor", "allowed_damage", "dff"):
        given = inputs.read(table, key, lower_is_safe=key == "allowed_damage")
        given.doubt(
            ~np.isnan(given.values) & (given.values != 1) & ~has_curve,
            message(
                "code-value-unused",
                "{column} is not used without a Curve: give one, such as EN 71 or DNV F air",
                column=table.kind.by_key[key].header,
            ),
        )
        values.append(given.values)
    return values


def _thickness_left(table: Table, curve: CodeCurve, fat: FloatArray) -> FloatArray:
    """The thickness for the curve's rule, without the part that a Detail's class holds already."""
    thickness, left = details.thickness_rule(table)
    if not curve.thickness_exponent:
        return thickness
    in_class = np.maximum(table.number("thickness_exponent", iiw.THICKNESS_EXPONENT) - left, 0)
    share = np.maximum(1 - in_class / curve.thickness_exponent, 0)
    with np.errstate(all="ignore"):
        rest = iiw.REFERENCE_THICKNESS * (thickness / iiw.REFERENCE_THICKNESS) ** share
    return np.where((in_class > 0) & (curve.strength <= fat), rest, thickness)


def _renewed(visits: Visits, counts: FloatArray) -> FloatArray:
    """The time of each row's last repair of all its joints, or NaN."""
    whole = visits[visits.repaired & (visits.count >= counts[visits.group])]
    found = np.full(len(counts), np.nan)
    np.fmax.at(found, whole.group, whole.time)
    return found


def result_table(
    checks: Checks, groups: Groups, load: Loading, joints: dict[str, Any], settings: Settings
) -> ResultTable:
    """`joints` has the columns of the Joints results."""
    today = settings.day.toordinal()
    dated = groups.spread(load.ages.day) > 0 if load.ages else False
    with np.errstate(all="ignore"):
        years = checks.allowed / checks.yearly
        due_day = dates.day_after(
            np.where(dated, today, np.nan), (checks.allowed - checks.damage) / checks.yearly
        )
    due_dates = dates.as_dates(due_day, today)
    days_left = np.where(checks.exceeds, np.fmin(due_day - today, -1), due_day - today)
    values = {
        **{key: joints[key] for key in ("Node", "Joint", "Q")},
        "Curve": checks.curve,
        "Code damage": checks.damage,
        "Allowed damage": checks.allowed,
        "Partial factor": checks.partial_factor,
        "DFF": checks.dff,
        "Code cycles": checks.cycles,
        "Code life": years,
        "Due date": due_dates,
        "Days left": np.where([day is not None for day in due_dates], days_left, np.nan),
        "Due": dates.urgency(days_left, settings.warn_days),
    }
    every = by_row(CODE_RESULTS, groups.table, values, checks.exceeds)
    return every.take(np.flatnonzero(np.array(checks.curve) != ""))
