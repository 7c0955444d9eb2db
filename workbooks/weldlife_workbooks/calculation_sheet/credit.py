"""The credit for inspections and repairs, as a short sum that a checker can redo."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import compress, pairwise

import numpy as np

from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, floats
from weldlife.service import dates, detection, inspected
from weldlife.service.planning import Exposure
from weldlife.service.visits import Subgroups, Visits, sort_into_lots
from weldlife_workbooks.calculation_sheet import joint
from weldlife_workbooks.calculation_sheet.evidence import work_sisters
from weldlife_workbooks.calculation_sheet.joint import JointValues
from weldlife_workbooks.calculation_sheet.parts import YEARS, Working, digits, figure, listing

_MOST_BANDS, _WANTED_ERROR = 24, 0.025
_SLICES = 40
_YOUNGEST = 0.01
"""Years. An inspection at a lower age earns nothing."""
_FAR = 1000
"""A life of so many times the age is as good as endless."""


@dataclass(frozen=True)
class _Lot:
    """Joints with one history. The clock of `new` and of `visits` starts when they were new."""

    new: Exposure
    age: float
    thickness: float
    visits: Visits

    @property
    def as_one(self) -> Subgroups:
        """All its visits count: by the calendar they are a year apart, if not by the load."""
        every = np.arange(len(self.visits.time))[None]
        return Subgroups(np.zeros(1, np.intp), floats([1]), floats([np.nan]), every)

    def q(self, lives: FloatArray) -> FloatArray:
        finite = np.isfinite(lives)
        found = self.new.trial_probability(np.where(finite, lives, 0)[:, None])[:, 0]
        return np.maximum.accumulate(np.where(finite, found, 1))

    def depths(self, lives: FloatArray) -> FloatArray:
        """A row for each life, and a column for each inspection."""
        return detection.depth_at_share(self.visits.time / lives[:, None], self.thickness)

    def missing(self, lives: FloatArray) -> FloatArray:
        curve = self.visits.median_depth, self.visits.b
        return detection.chance_of_missing(self.depths(lives), *curve)

    def weights(self, lives: FloatArray) -> FloatArray:
        missing = self.missing(lives)
        once_through = np.where(self.visits.time >= lives[:, None], missing, 1)
        return np.minimum(missing.min(axis=1), once_through.prod(axis=1))

    def weighted(self, edges: FloatArray) -> FloatArray:
        """w·ΔQ of the bands between these lives."""
        return np.diff(self.q(edges)) * self.weights(_middles(edges))


def _middles(edges: FloatArray) -> FloatArray:
    return (edges[:-1] + edges[1:]) / 2


def work_credit(work: Working, rows: JointValues, i: int) -> tuple[str, float] | None:
    """The symbol and the value of the joint's Q with its history; None if it has none."""
    visits = rows.visits.of_groups(np.array([i]))
    lots = sort_into_lots(visits, rows.classes.count[[i]])
    if not len(lots.group):
        return None
    history = rows.loaded[[i]].load_history
    new = replace(rows.loaded[[i]], used=floats([0]), clock=None)
    count, found = max(rows.classes.count[i], 1), []
    for number, (share, renewed, counted) in enumerate(
        zip(lots.share, lots.renewed, lots.inspections, strict=True), 1
    ):
        symbol, before = f"Q{number}", "Q"
        born = -rows.loaded.used[i] / rows.loaded.rate[i]
        born = born if np.isnan(renewed) else float(history.steady_years([renewed])[0])
        clean = visits[np.sort(counted[counted >= 0])]
        clean = clean[np.argsort(clean.time)]
        days = [_day_before(rows.day, rows.elapsed[i] - time) for time in clean.time]
        ages = history.steady_years(clean.time[:, None])[:, 0] - born
        clean = replace(clean, time=ages, count=np.full(len(ages), np.inf))
        days = list(compress(days, ages > _YOUNGEST))
        age = max(float(history.steady_years(rows.elapsed[[i]])[0] - born), 0)
        own = new
        if new.sisters is not None:
            own = replace(new, sisters=new.sisters.inspected(np.array([len(clean.time) > 0])))
        lot = _Lot(own, age, rows.classes.thickness[i], clean[clean.time > _YOUNGEST])
        work.begin(
            message(
                "calc-lot",
                "History of {some:.0f} of the group's {count:.0f} joints",
                some=share * count,
                count=count,
            )
        )
        if rows.changes(i):
            text = message(
                "calc-steady-ages",
                "The load changes, so each age here is in years of its first load: the load so "
                "far over that of a first year, {rate}.",
                rate=figure(rows.loaded.rate[i]),
            )
            work.parts[-1].texts.append(text)
        if not np.isnan(renewed):
            before = _renewal(work, rows, i, age, _day_before(rows.day, rows.elapsed[i] - renewed))
        if rows.has_cracked_sister(i):
            before = f"Qs{number}"
            work_sisters(work, own, age, before)
        credited = inspected.with_history(own, floats([lot.thickness]), lot.visits, lot.as_one)
        q = float(credited.probability(age)[0])
        if len(lot.visits.time) and q > 0:
            _bands(work, lot, days, q)
            work.given(message("calc-q-credited", "Probability with credit, as used"), symbol, q)
        else:
            what = message("calc-q-no-credit", "No clean inspection changes it")
            work.step(what, symbol, f"{{{before}}}", q)
        found.append((symbol, share, q))
    if len(found) == 1:
        return found[0][0], found[0][2]
    mean = -np.expm1(sum(share * np.log1p(-q) for _, share, q in found))
    factors = "·".join(f"(1 − {{{symbol}}})^{digits(share)}" for symbol, share, _ in found)
    work.begin(message("calc-lots-together", "The histories together"))
    what = message("calc-q-mean", "Probability for one joint; each power is a share of the group")
    work.step(what, "Qm", f"1 − {factors}", mean)
    return "Qm", float(mean)


def _day_before(day: date, years: float) -> date:
    return date.fromordinal(day.toordinal() - round(years * dates.DAYS_IN_YEAR))


def _renewal(work: Working, rows: JointValues, i: int, age: float, day: date) -> str:
    what = message("calc-since-repair", "Age since the repair of {day}", day=day)
    formula = "" if rows.changes(i) else f"{digits(round(age * dates.DAYS_IN_YEAR))}/365.25"
    work.step(what, "τ", formula, age, YEARS)
    amount = age * float(rows.loaded.rate[i])
    if rows.changes(i):
        what = message("calc-first-year", "The load of a first year")
        work.given(what, "d" if rows.load.by_spectrum[i] else "ny", rows.loaded.rate[i])
    if rows.load.by_spectrum[i]:
        work.step(message("calc-miner", "Miner's sum"), "D", "{d}·{τ}", amount)
    else:
        work.step(message("calc-cycles-so-far", "Cycles so far"), "Ns", "{ny}·{τ}", amount)
    law = rows.timed_law(i, amount)
    joint.enter_timed(work, rows, i, amount, law)
    joint.weibull_steps(work, float(rows.classes.fat[i]), law)
    joint.probability_step(work, "Qr", law)
    return "Qr"


def _edges(lot: _Lot) -> FloatArray:
    """Few bands whose sum is near the integral: the band that errs most is halved."""
    edges = sorted({0.0, float(lot.visits.time.max()), lot.age, np.inf})
    while len(edges) <= _MOST_BANDS:
        coarse = lot.weighted(floats(edges))
        fine = floats([lot.weighted(_slices(*band)).sum() for band in pairwise(edges)])
        lived = floats(edges[1:]) <= lot.age
        errors = np.abs(coarse - fine) / np.where(lived, fine[lived].sum(), fine.sum())
        if errors.sum() < _WANTED_ERROR:
            break
        worst = int(errors.argmax())
        low, high = edges[worst : worst + 2]
        edges.insert(worst + 1, 2 * low if np.isinf(high) else (low + high) / 2)
    return floats(edges)


def _slices(low: float, high: float) -> FloatArray:
    if np.isinf(high):
        return np.append(np.geomspace(low, _FAR * low, 4 * _SLICES), np.inf)
    return np.linspace(low, high, _SLICES)


def _bands(work: Working, lot: _Lot, days: list[date], credited: float) -> None:
    visits, edges = lot.visits, _edges(lot)
    part = work.parts[-1] if not work.parts[-1].steps else work.begin()
    part.name = "visits"
    part.texts.append(
        message(
            "calc-credit-rule",
            "These clean inspections count. A joint whose life is T has, at the age τi, a crack of "
            "depth a = (0.1^−½ − f·(0.1^−½ − t^−½))^−2 mm, with f = min(τi/T; 1) and "
            "t = {thickness:g} mm. It is missed with the chance 1 − POD = 1/(1 + (a/a50)^b).",
            thickness=lot.thickness,
        )
    )
    shown = [message("calc-day", "{day}", day=day) for day in days]
    part.grids.append(
        listing(
            [
                message("measured-heading-date", "Date"),
                message("calc-head-age", "Age τi, years"),
                message("calc-head-a50", "Depth found in half of all cases a50, mm"),
                "b",
            ],
            zip(shown, visits.time, visits.median_depth, visits.b, strict=True),
        )
    )
    part = work.begin(
        "",
        message(
            "calc-bands-rule",
            "Lives are sorted into bands. Q(T) is the probability without credit at the age that "
            "ends the band, by the steps above. ΔQ is its rise within the band. The depths are for "
            "the middle of the band. The weight w is the smaller of two: the lowest 1 − POD, and "
            "the product of 1 − POD over the inspections at which the crack was through (a = t).",
        ),
        name="bands",
    )
    lives, q, weighted = _middles(edges), lot.q(edges), lot.weighted(edges)
    depths, missing, weights = lot.depths(lives), lot.missing(lives), lot.weights(lives)
    header = [
        message("calc-head-life-from", "Life from, years"),
        message("calc-head-life-to", "to T"),
        "Q(T)",
        "ΔQ",
        message("calc-head-depths", "a at each inspection, mm"),
        "1 − POD",
        "w",
        "w·ΔQ",
    ]
    lines = (
        (
            edges[n],
            edges[n + 1],
            q[n + 1],
            q[n + 1] - q[n],
            joined(figure(depth, 3) for depth in depths[n]),
            joined(figure(chance, 3) for chance in missing[n]),
            weights[n],
            weighted[n],
        )
        for n in range(len(lives))
    )
    part.grids.append(listing(header, lines))
    lived = weighted[edges[1:] <= lot.age].sum()
    what = message("calc-sum-lived", "Sum of w·ΔQ up to the age {age} years", age=figure(lot.age))
    work.given(what, "W1", lived)
    work.given(message("calc-sum-all", "Sum of w·ΔQ over all bands"), "W2", weighted.sum())
    by_hand = lived / weighted.sum()
    work.step(message("calc-q-by-bands", "Probability by these bands"), "Qb", "{W1}/{W2}", by_hand)
    part.remarks.append(
        message(
            "calc-bands-differ",
            "The program uses finer bands, so this short sum is a check and not the result. The "
            "two differ by {difference:.1f} %.",
            difference=100 * abs(by_hand / credited - 1),
        )
    )
