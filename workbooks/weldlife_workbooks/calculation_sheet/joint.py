"""One joint's probability without inspections, step by step."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from weldlife import iiw, joint_classes, probability
from weldlife import joints as method
from weldlife.assessment import Assessment, ledger
from weldlife.assessment.joints import Route
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.service import damage, dates
from weldlife_workbooks.calculation_sheet.duty import work_lifts
from weldlife_workbooks.calculation_sheet.factors import factor_steps
from weldlife_workbooks.calculation_sheet.parts import (
    MM,
    MOST_ROWS,
    MPA,
    OTHERS,
    YEARS,
    Working,
    digits,
    listing,
    notation,
)
from weldlife_workbooks.results.formats import day_ahead

_ENTERED = message("calc-entered-range", "Range that enters the law (at R = 0)")
_CYCLES = message("calc-entered-cycles", "Cycles that enter the law")
_AGE = message("calc-age", "Age on the day judged")
_CAUSE = message("result-cause", "Cause")


@dataclass(frozen=True)
class Law:
    """What one joint's Q follows from. `cycles` is NaN if A and B are the row's own."""

    stress: float
    cycles: float
    a: float
    b: float

    @property
    def q(self) -> float:
        return float(probability.law_probability(np.array(self.stress), self.a, self.b))


class JointValues:
    """The values between the joints' inputs and their Q, as the engine has kept them."""

    def __init__(self, result: Assessment) -> None:
        assert result.joints and result.history and result.structure.joints
        self.assessment = result
        self.day, self.inputs = result.on, result.structure.joints
        self.results, self.visits = result.joints, result.history.visits
        self.classes, self.load, lives = (
            result.joints.classes,
            result.joints.load,
            result.joints.lives,
        )
        self.timed, self.elapsed = lives.timed, lives.elapsed
        self.loaded = replace(lives.stated, scatter=None)
        """Under the entered load."""
        self.is_derived = ledger.is_derived(result.joints)

    def has_cracked_sister(self, i: int) -> bool:
        return self.loaded.sisters is not None and self.loaded.sisters.table[i] >= 0

    def number(self, i: int, key: str) -> float:
        """An input; NaN if it is blank."""
        return float(getattr(self.inputs, key)[i])

    def changes(self, i: int) -> bool:
        """Whether the row's load is not the same in every year."""
        return self.load.clock is not None and bool(self.load.clock.changes[i])

    def growth(self, i: int) -> float:
        """The share by which a timed row's load grows in a year, on the day judged."""
        assert self.load.service
        periods, now = self.load.service.periods, self.elapsed[i] + 1e-5
        present = (periods.row == i) & (periods.start <= now) & (now < periods.end)
        return float(np.expm1(periods.growth[present].sum()))

    def has_curve(self, i: int) -> bool:
        return not np.isnan(self.results.code.damage[i])

    def amount(self, i: int) -> float:
        """The cycles, or Miner's sum, of a timed row on the day judged."""
        return float(self.loaded.load_history[i].accumulated(self.elapsed[i]))

    def law(self, i: int) -> Law:
        """On the day judged."""
        if self.timed[i]:
            return self.timed_law(i, self.amount(i))
        stress, fat = float(self.load.stress_range[i]), float(self.classes.fat[i])
        own = self.number(i, "weibull_a"), self.number(i, "weibull_b")
        if self.results.route[i] is Route.GIVEN_A_AND_B:
            return Law(stress, np.nan, *own)
        stress *= float(
            probability.stress_correction(self.ratio(i)) * self.classes.thickness_factor[i]
        )
        if np.isnan(fat):
            return Law(stress, np.nan, *own)
        return _class_law(stress, fat, float(self.load.cycles[i]))

    def timed_law(self, i: int, amount: float) -> Law:
        own = replace(self.loaded[[i]], used=floats([amount]), clock=None)
        (stress,), (cycles,) = own.load(0)
        return _class_law(float(stress), float(own.fat[0]), float(cycles))

    def ratio(self, i: int) -> float:
        """R as the law takes it, unless the row's own A and B are used as given."""
        stated = float(self.classes.stress_ratio[i])
        if self.classes.by_class[i]:
            return stated
        if np.isnan(self.classes.fat[i]):
            return float(np.nan_to_num(self.number(i, "stress_ratio")))
        return float(method.earned_ratio(stated, self.number(i, "stress_relieved")))


def _class_law(stress: float, fat: float, cycles: float) -> Law:
    found = joint_classes.weibull_parameters(fat, cycles)
    return Law(stress, cycles, float(found.a), float(found.b))


def work_load(work: Working, rows: JointValues, i: int, law: Law) -> None:
    """The class, the factors and the load so far."""
    work.begin(message("calc-joint-load", "Class and load"))
    has_class = not np.isnan(law.cycles)
    if has_class:
        _class(work, rows, i)
    factor_steps(work, rows.load.factors, i)
    if not rows.load.by_spectrum[i]:
        _range(work, rows, i)
    if has_class or law.stress != rows.load.stress_range[i] or rows.has_curve(i):
        _corrections(work, rows, i)
    if rows.timed[i]:
        _load_so_far(work, rows, i)


def work_probability(work: Working, rows: JointValues, i: int, law: Law) -> None:
    """Follows `work_load`, and ends with the symbol Q."""
    work.begin(message("calc-joint-law", "Probability of a crack in one joint"))
    has_class = not np.isnan(law.cycles)
    if not has_class and law.stress == rows.load.stress_range[i]:
        work.step(_ENTERED, "Δσ0", "{k}·{Δσ}", law.stress, MPA)
    elif rows.timed[i]:
        enter_timed(work, rows, i, rows.amount(i), law)
    else:
        work.step(_ENTERED, "Δσ0", "{k}·{Δσ}·{f3}·1.2/{f2}", law.stress, MPA)
        if has_class:
            work.given(_CYCLES, "N", law.cycles)
    if has_class:
        weibull_steps(work, float(rows.classes.fat[i]), law)
    else:
        work.given(message("calc-own-a", "Weibull A, as given"), "A", law.a, MPA)
        work.given(message("calc-own-b", "Weibull B, as given"), "B", law.b, MPA)
    probability_step(work, "Q", law)


def _range(work: Working, rows: JointValues, i: int) -> None:
    what, typed = message("calc-range", "Stress range"), rows.number(i, "stress_range")
    scale = float(rows.load.stress_range[i] / (typed * rows.load.factors.product[i] or np.nan))
    if not abs(scale - 1) > 1e-9:
        work.given(what, "Δσ", typed, MPA)
        return
    first = message(
        "calc-first-scale", "Highest factor of its periods, or for a treatment from new"
    )
    work.given(first, "kp", scale)
    work.step(what, "Δσ", f"{digits(typed)}·{{kp}}", typed * scale, MPA)


def probability_step(work: Working, symbol: str, law: Law) -> None:
    what = message("calc-q-plain", "Probability, with no credit for inspection")
    work.step(what, symbol, "1 − exp(−(max({Δσ0} − {A}; 0)/{B})⁴)", law.q)


def _class(work: Working, rows: JointValues, i: int) -> None:
    stated, fat = float(rows.classes.stated_fat[i]), float(rows.classes.fat[i])
    _stated_class(work, rows, i, "FAT" if fat == stated else "FAT0")
    if fat != stated:
        work.given(message("calc-environment", "Factor for the environment"), "ke", fat / stated)
        what = message("calc-class-in-environment", "Fatigue class in this environment")
        work.step(what, "FAT", "{ke}·{FAT0}", fat, MPA)


def _stated_class(work: Working, rows: JointValues, i: int, symbol: str) -> None:
    fat, kx = float(rows.classes.stated_fat[i]), rows.number(i, "kx")
    if source := rows.classes.source[i]:
        if isinstance(source, Message) and {"table", "number"} <= source.parameters.keys():
            source = message(  # the appendix says how we came by it
                "calc-class-table",
                "EN 1993-1-9 table {table}, detail {number}",
                table=source.parameters["table"],
                number=source.parameters["number"],
            )
        what = message("calc-class-of-detail", "Fatigue class. Source: {source}", source=source)
        work.given(what, symbol, fat, MPA)
        return
    if np.isnan(kx) or fat != joint_classes.fat_from_kx(kx):
        work.given(message("calc-class", "Fatigue class"), symbol, fat, MPA)
        return
    j = int(np.searchsorted(joint_classes.KX[1:-1], kx))
    low, high = map(digits, joint_classes.KX[j : j + 2])
    first, second = map(digits, joint_classes.COLUMN_FAT[::-1][j : j + 2])
    work.given(message("calc-kx", "Joint factor"), "Kx", kx)
    work.step(
        message("calc-class-from-kx", "Fatigue class, between the columns of table 1"),
        symbol,
        f"{first} + ({second} − {first})·({{Kx}} − {low})/({high} − {low})",
        fat,
        MPA,
    )


def _corrections(work: Working, rows: JointValues, i: int) -> None:
    thickness, exponent = (
        float(rows.classes.thickness[i]),
        float(rows.classes.thickness_exponent[i]),
    )
    work.given(message("calc-thickness", "Thickness"), "t", thickness, MM)
    work.step(
        message("calc-thickness-factor", "Thickness factor"),
        "f3",
        f"max({{t}}/25; 1)^{digits(exponent)}",
        rows.classes.thickness_factor[i],
    )
    if not rows.load.by_spectrum[i]:
        work.given(message("calc-ratio", "Stress ratio"), "R", rows.ratio(i))
        work.step(
            message("calc-ratio-factor", "Correction for R"),
            "f2",
            "min(max(1.2 − 0.4·{R}; 1); 1.6)",
            float(iiw.ratio_factor(rows.ratio(i))),
        )


def _load_so_far(work: Working, rows: JointValues, i: int) -> None:
    """Ends with D for a spectrum, or else with Ns."""
    assert rows.load.ages
    rate, amount = float(rows.load.rate[i]), rows.amount(i)
    if rows.changes(i):
        _periods(work, rows, i)
        return
    if rows.load.by_spectrum[i]:
        _spectrum(work, rows, i)
        work.given(message("calc-yearly-damage", "Damage of one year: the sum of n/N"), "d", rate)
        _age(work, rows, i)
        work.step(message("calc-miner", "Miner's sum"), "D", "{d}·{τ}", amount)
        return
    so_far = message("calc-cycles-so-far", "Cycles so far")
    work.given(message("calc-yearly-cycles", "Cycles per year"), "ny", rate)
    if not np.isnan(rows.number(i, "cycles")):
        _years_since_assessment(work, rows, i)
        work.step(so_far, "Ns", digits(rows.number(i, "cycles")) + " + {ny}·{Δτ}", amount)
    else:
        _age(work, rows, i)
        work.step(so_far, "Ns", "{ny}·{τ}", amount)


def _age(work: Working, rows: JointValues, i: int) -> None:
    assert rows.load.ages
    age, today = max(rows.load.ages.years[i] + rows.elapsed[i], 0), rows.day.toordinal()
    since = float(rows.load.ages.since[i])
    if np.isclose(dates.years_between(since, today), age, rtol=1e-9):  # another age may overrule it
        work.step(_span(since, rows.day), "τ", f"{digits(today - since)}/365.25", age, YEARS)
        return
    stated = rows.load.ages.years[i] - rows.load.ages.added[i]
    work.given(message("calc-stated-age", "Years in service, as stated"), "τ0", stated, YEARS)
    _years_since_assessment(work, rows, i)
    work.step(_AGE, "τ", "max({τ0} + {Δτ}; 0)", age, YEARS)


def _years_since_assessment(work: Working, rows: JointValues, i: int) -> None:
    assert rows.load.ages
    years = float(rows.load.ages.added[i] + rows.elapsed[i])
    if days := round(years * dates.DAYS_IN_YEAR):
        what = _span(rows.day.toordinal() - days, rows.day)
        work.step(what, "Δτ", f"{digits(days)}/365.25", years, YEARS)
    else:
        work.given(message("calc-no-years-added", "Years added to the stated load"), "Δτ", 0, YEARS)


def _span(first: float, last: date) -> str:
    return message(
        "calc-span", "Time from {first} to {last}", first=date.fromordinal(int(first)), last=last
    )


def _spectrum(work: Working, rows: JointValues, i: int) -> None:
    name, each = rows.inputs.spectrum[i], ledger.ledger_of(rows.results, np.array([i]))
    at_joint = each.stress_range * rows.classes.thickness_factor[i]
    typed, yearly = (
        each.stress_range / rows.load.factors.product[i],
        each.cycles_per_year / each.life,
    )
    blocks = np.column_stack([typed, each.cycles_per_year, at_joint, each.life, yearly])
    worst_first = np.argsort(-yearly, kind="stable")
    shown = np.sort(worst_first[:MOST_ROWS])
    lines: list[list[str | float]] = blocks[shown].tolist()
    if len(rest := worst_first[MOST_ROWS:]):
        lines.append([OTHERS, each.cycles_per_year[rest].sum(), "", "", yearly[rest].sum()])
    header = ["Δσ", "n", notation("S = k·f3·Δσ"), "N", "n/N"]
    if rows.is_derived[i]:
        causes = [*each.source[shown].tolist(), ""]
        header, lines = (
            [_CAUSE, *header],
            [[c, *line] for c, line in zip(causes, lines, strict=False)],
        )
    if rows.has_curve(i):
        header += _with_code(lines, each.cycles_per_year, each.code_life, shown, rest)
    _knee(work, float(rows.classes.fat[i]))
    work_lifts(work, rows.assessment, i)
    part = work.begin(
        message("calc-spectrum-title", "Spectrum {name}", name=name),
        message(
            "calc-spectrum-rule",
            "Stresses are in MPa, and n is the cycles of one year. N = 10⁷·(Sk/S)^m, with m = 3 "
            "above Sk and m = 5 below it.",
        ),
        name="spectrum",
    )
    part.grids.append(listing(header, lines))


def _periods(work: Working, rows: JointValues, i: int) -> None:
    """Ends as `_load_so_far` does."""
    each = ledger.ledger_of(rows.results, np.array([i]))
    harm = each.cycles / each.life
    to_come = ~(each.last_day < rows.day.toordinal())
    weight = np.where(to_come, np.maximum(harm, 10 * each.cycles_per_year / each.life), harm)
    order = np.argsort(-weight, kind="stable")
    first, last = (dates.as_dates(days) for days in (each.first_day, each.last_day))
    lines: list[list[str | float]] = [
        [
            *(day_ahead(day, rows.day) if day else "" for day in (first[n], last[n])),
            each.source[n],
            each.stress_range[n] * rows.classes.thickness_factor[i],
            each.cycles_per_year[n],
            100 * each.growth[n],
            each.cycles[n],
            each.life[n],
            harm[n],
        ]
        for n in np.sort(order[:MOST_ROWS]).tolist()
    ]
    if len(rest := order[MOST_ROWS:]):
        lines.append(["", "", OTHERS, "", "", "", each.cycles[rest].sum(), "", harm[rest].sum()])
    days = message("result-from", "From"), message("result-to", "To")
    header = [*days, _CAUSE, "S", "ny", "g", "n", "N", "n/N"]
    if rows.has_curve(i):
        header += _with_code(lines, each.cycles, each.code_life, np.sort(order[:MOST_ROWS]), rest)
    _knee(work, float(rows.classes.fat[i]))
    work_lifts(work, rows.assessment, i)
    part = work.begin(
        message("calc-periods-title", "The load, period by period"),
        message(
            "calc-periods-rule",
            "S is the range in MPa, with k, f3, the period's factor and any treatment. ny is the "
            "cycles of a year at the period's start, which grow by g % a year. n is its cycles up "
            "to the day judged. N = 10⁷·(Sk/S)^m, with m = 3 above Sk and m = 5 below it.",
        ),
        name="periods",
    )
    part.grids.append(listing(header, lines))
    work.given(message("calc-damage-sum", "The sum of n/N"), "D", harm.sum())
    if not rows.load.by_spectrum[i]:
        first = rows.load.stress_range[i] * rows.classes.thickness_factor[i] / rows.classes.fat[i]
        life = float(1 / damage.IIW.damage_per_cycle(first))
        what = message("calc-cycles-equivalent", "Cycles of Δσ that do the same damage")
        work.step(what, "Ns", f"{{D}}·{digits(life)}" if first else "", rows.amount(i))


def _with_code(
    lines: list[list[str | float]],
    cycles: FloatArray,
    life: FloatArray,
    shown: IntArray,
    rest: IntArray,
) -> list[str]:
    """Extend the lines of blocks by the code's curve. Returns the new headers."""
    ends: list[list[str | float]] = [[life[n], cycles[n] / life[n]] for n in shown.tolist()]
    for line, end in zip(lines, [*ends, ["", (cycles / life)[rest].sum()]], strict=False):
        line.extend(end)
    return ["Nc", "n/Nc"]


def _knee(work: Working, fat: float) -> float:
    knee = fat * float(iiw.life_factor(damage.IIW.knee))
    what = message("calc-knee", "Range at the knee of the IIW curve, 10⁷ cycles")
    work.step(what, "Sk", "{FAT}·(2/10)^(1/3)", knee, MPA)
    return knee


def enter_timed(work: Working, rows: JointValues, i: int, amount: float, law: Law) -> None:
    """From D or Ns to Δσ0 and N."""
    fat, miner_sum = float(rows.classes.fat[i]), amount
    if not rows.load.by_spectrum[i]:
        if amount == 0:
            work.given(_ENTERED, "Δσ0", 0, MPA)
            work.given(_CYCLES, "N", law.cycles)
            return
        if (law.stress, law.cycles) == (
            rows.loaded.stress_range[i],
            max(amount, iiw.FEWEST_CYCLES),
        ):
            work.step(_ENTERED, "Δσ0", "{k}·{Δσ}·{f3}·1.2/{f2}", law.stress, MPA)
            work.step(_CYCLES, "N", "max({Ns}; 10000)", law.cycles)
            return
        assert rows.loaded.cycle_damage is not None
        miner_sum = amount * float(rows.loaded.cycle_damage[i])
        above_knee = rows.load.stress_range[i] * rows.classes.thickness_factor[i] >= _knee(
            work, fat
        )
        work.step(
            message(
                "calc-one-block",
                "Miner's sum of a service load. It gives a higher Q than a constant amplitude",
            ),
            "D",
            "{Ns}·({k}·{Δσ}·{f3}/{Sk})" + ("³" if above_knee else "⁵") + "/10⁷",
            miner_sum,
        )
    work.step(
        message("calc-equivalent", "Equivalent range at 2·10⁶ cycles and R = 0.5"),
        "Δσe",
        "{FAT}·{D}^(1/3)",
        fat * np.cbrt(miner_sum),
        MPA,
    )
    work.step(_ENTERED, "Δσ0", "1.2·{Δσe}", law.stress, MPA)
    work.given(_CYCLES, "N", law.cycles)


def weibull_steps(work: Working, fat: float, law: Law) -> None:
    """From FAT and N to A and B, through the corners of table 1 around them."""
    column = int(np.searchsorted(joint_classes.COLUMN_FAT[1:-1], fat))
    classes = joint_classes.COLUMN_FAT[column : column + 2]
    low, high = map(digits, classes)
    work.step(
        message("calc-between-classes", "Place between two classes of table 1"),
        "u",
        f"({{FAT}} − {low})/({high} − {low})",
        (fat - classes[0]) / (classes[1] - classes[0]),
    )

    def at_row(cycles: float, suffix: str) -> None:
        corners = joint_classes.weibull_parameters(classes, cycles)
        own = joint_classes.weibull_parameters(fat, cycles)
        for name, pair, value in (("A", corners.a, own.a), ("B", corners.b, own.b)):
            first, second = map(digits, pair)
            what = message(
                "calc-at-row",
                "Weibull {name} at {cycles} cycles",
                name=name,
                cycles=digits(cycles),
            )
            formula = f"{first} + {{u}}·({second} − {first})"
            work.step(what, name + suffix, formula, float(value), MPA)

    if law.cycles in joint_classes.CYCLES:
        at_row(law.cycles, "")
        return
    if law.cycles > joint_classes.CYCLES[-1]:
        at_row(joint_classes.CYCLES[-1], "1")
        formula = "(2·10⁶/{N})^(1/3)"
        if law.cycles > iiw.KNEE_CYCLES:
            formula = "(2/10)^(1/3)·(10⁷/{N})^(1/22)"
        what = message("calc-life-factor", "Factor for the number of cycles")
        work.step(what, "f1", formula, float(iiw.life_factor(law.cycles)))
        formulas = "{A1}·{f1}", "{B1}·{f1}"
    else:
        row = int(np.searchsorted(joint_classes.CYCLES[1:-1], law.cycles))
        fewer, more = joint_classes.CYCLES[row : row + 2]
        at_row(fewer, "1")
        at_row(more, "2")
        work.step(
            message("calc-between-rows", "Place between these numbers of cycles"),
            "v",
            f"ln({{N}}/{digits(fewer)})/ln({digits(more)}/{digits(fewer)})",
            np.log(law.cycles / fewer) / np.log(more / fewer),
        )
        formulas = "{A1}·({A2}/{A1})^{v}", "{B1}·({B2}/{B1})^{v}"
    for name, formula, value in zip("AB", formulas, (law.a, law.b), strict=True):
        what = message("calc-at-cycles", "Weibull {name} at N cycles", name=name)
        work.step(what, name, formula, value, MPA)
