"""Which welds are treated, from when to when, and what that earns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from weldlife import iiw
from weldlife.assessment import environment, loading
from weldlife.assessment.classes import Classes
from weldlife.assessment.dated_rows import check_day
from weldlife.assessment.findings import Event, stand_cracked
from weldlife.assessment.loading import Loading
from weldlife.assessment.log import Log
from weldlife.assessment.rows import Rows
from weldlife.details.catalogue import DETAILS
from weldlife.details.declaration import Site
from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.service import dates, treatment
from weldlife.service.periods import Changes
from weldlife.service.treatment import GROUND, HFMI, PEENED, TREATMENTS

_FACTOR = "treatment_factor"
_FROM_NEW = -np.inf
_GREATEST_FACTOR, _PLAIN_PLATE = 2.3, 160
_HFMI_THICKNESS, _FEWEST_GROUND_CYCLES = (5, 50), 5e4
_HFMI_IN_USE = date(1990, 1, 1).toordinal()
"""Ours. An older weld was hardly treated so when it was made."""
_AT_A_TOE = (Site.TOE, Site.WELD_END)


class _Stated(NamedTuple):
    day: float
    keyword: str
    entry: int = -1
    """Of the log; −1 for one in the joints."""


@dataclass(frozen=True)
class Treatments:
    """What the treatments earn. Arrays have one element for each row of joints."""

    from_new: FloatArray
    """The factor by which all its stress is divided."""
    changes: Changes
    """Later ones, on top of that."""
    planned: BoolArray
    """The rows that a treatment still to come would help."""
    credited: Sequence[int]
    """The entries of the log that earn something."""
    days: Mapping[int, Sequence[float]]
    """By row, the days of its treatments that earn something, done or planned."""

    def applied(self, load: Loading, rows: Rows, classes: Classes) -> Loading:
        if load.service is None:
            return replace(load, stress_range=load.stress_range / self.from_new)
        scalings, stress = [*load.service.scalings, self.changes], load.service.stress
        service = replace(load.service, scalings=scalings, stress=stress / self.from_new)
        treated = loading.under(load, service, rows, classes)
        loading.note_changing_range(rows, treated)
        return treated


def treatments_of(
    rows: Rows,
    classes: Classes,
    load: Loading,
    log: Log | None,
    events: Mapping[int, Sequence[Event]],
    last_day: int,
    with_planned: bool = False,
) -> Treatments | None:
    """None if no weld is treated. A treatment after `last_day` is a plan."""
    stated = _stated(rows, log)
    if not stated:
        return None
    weighing = _Weighing(rows, classes, load, last_day)
    for row, own in sorted(stated.items()):
        if not rows.failed[row]:
            weighing.add(row, sorted(own), events.get(row, ()), with_planned)
    return weighing.result()


def _stated(rows: Rows, log: Log | None) -> dict[int, list[_Stated]]:
    found = defaultdict(list)
    if rows.given("treatment").any() or rows.given("treated_on").any():
        names, days = rows.names("treatment"), rows.number("treated_on", _FROM_NEW)
        is_known = np.isin(names, list(TREATMENTS))
        rows.note(
            rows.given("treatment") & ~is_known,
            message("treatment-other", "Treatment earns nothing: {why}", why=treatment.UNKNOWN),
        )
        rows.need("treatment", rows.given("treated_on"))
        check_day(rows, "treated_on")
        for row in np.flatnonzero(is_known).tolist():
            found[row].append(_Stated(days[row], names[row]))
    for i in np.flatnonzero(log.treated & log.is_usable).tolist() if log else ():
        assert log
        if log.count[i] < log.group_sizes[log.joints[i]].sum() or log.rows.number("extent")[i] < 1:
            text = message(
                "treatment-in-part",
                "a treatment of a part of a row's joints earns nothing: give the treated joints a "
                "row of their own in Joints",
            )
            log.rows.note(i, text)
            rows.note(np.array(log.joints[i]), text)
            continue
        for row in log.joints[i]:
            found[row].append(_Stated(log.day[i], log.rows.names("method")[i], i))
    if rows.given(_FACTOR).any():
        _check_factors(rows, np.isin(np.arange(rows.size), list(found)))
    return found


def _check_factors(rows: Rows, is_treated: BoolArray) -> None:
    factor = rows.stated(_FACTOR)
    rows.fail(
        (factor < 1) | (factor > _GREATEST_FACTOR),
        _FACTOR,
        message("treatment-factor-range", "this divides the stress, and must be from 1 to 2.3"),
    )
    rows.doubt(
        (factor > 1) & ~is_treated,
        _FACTOR,
        message("treatment-factor-unused", "no treatment is given, so this factor is not used"),
    )


class _Weighing:
    def __init__(self, rows: Rows, classes: Classes, load: Loading, last_day: int) -> None:
        self.rows, self.classes, self.last_day = rows, classes, last_day
        self.timed = classes.by_class & ~np.isnan(load.rate)
        self.highest, self.born = load.stress_range, np.full(rows.size, np.nan)
        self.dated = np.zeros(rows.size, bool)
        if load.service and load.is_dated is not None:
            self.highest = load.service.highest
            self.born = dates.day_after(load.service.day, -load.service.age)
            self.dated = load.is_dated
        ratio = rows.stated("stress_ratio")
        self.usual = {key: treatment.default_factor(key, ratio) for key in TREATMENTS}
        self.from_new, self.planned = np.ones(rows.size), np.zeros(rows.size, bool)
        self.changes: list[tuple[int, float, float]] = []
        self.credited: list[int] = []
        self.days: dict[int, list[float]] = defaultdict(list)
        self.notes: dict[str, list[int]] = defaultdict(list)
        self.doubts: dict[tuple[str, str], list[int]] = defaultdict(list)

    def add(
        self, row: int, stated: Sequence[_Stated], events: Sequence[Event], with_planned: bool
    ) -> None:
        """A treatment holds until the next one, or until a crack or a repair in its row."""
        factors: dict[float, float] = {}
        for each, following in zip(stated, [*stated[1:], None], strict=True):
            if not self._earns(row, each, events):
                continue
            usual = self.usual[each.keyword][row]
            factor = float(np.nan_to_num(self.rows.stated(_FACTOR)[row], nan=usual))
            is_planned = each.day > self.last_day
            self.planned[row] |= is_planned
            self.days[row] += [each.day] if each.day > _FROM_NEW else []
            self.notes[_earned(each, factor, is_planned)].append(row)
            if is_planned and not with_planned:
                for _, text in self._beyond_limits(row, each.keyword, factor):
                    self.notes[text].append(row)
                continue
            self._check_limits(row, each.keyword, factor, usual)
            factors[each.day] = factor
            self.credited += [each.entry] * (each.entry >= 0)
            end = next((event.day for event in events if event.day > each.day), np.inf)
            if end < np.inf and not (following and following.day < end):
                factors[end] = 1
                self.notes[_ended(end)].append(row)
        self.from_new[row] = factors.pop(_FROM_NEW, 1)
        self.changes += [(row, day, self.from_new[row] / factors[day]) for day in sorted(factors)]

    def result(self) -> Treatments:
        for (key, text), rows in self.doubts.items():
            self.rows.doubt(np.array(rows), key, text)
        for text, rows in self.notes.items():
            self.rows.note(np.array(rows), text)
        owner, day, stress = floats(self.changes).reshape(-1, 3).T
        changes = Changes(np.arange(self.rows.size), owner.astype(np.intp), day, stress)
        return Treatments(self.from_new, changes, self.planned, self.credited, dict(self.days))

    def _earns(self, row: int, stated: _Stated, events: Sequence[Event]) -> bool:
        detail = DETAILS.get(self.rows.names("detail")[row])
        if stated.day == _FROM_NEW and stated.keyword == HFMI and self.born[row] < _HFMI_IN_USE:
            text = message(
                "treatment-needs-day",
                "a weld from before 1990 hardly had HFMI when it was new, so it earns nothing: "
                "give Treated on",
            )
            self.doubts["treatment", text].append(row)
            return False
        if _FROM_NEW < stated.day < self.born[row] - dates.DAYS_IN_YEAR and stated.entry < 0:
            text = message("treatment-before-service", "this is over a year before its service")
            self.doubts["treated_on", text].append(row)
        if detail and detail.site not in _AT_A_TOE:
            text = message(
                "treatment-not-at-toe",
                "the treatment earns nothing, since this detail's crack does not start at a toe",
            )
        elif detail and detail.key.endswith("-ground"):
            text = message(
                "treatment-in-class", "the treatment earns nothing: this detail is ground already"
            )
        elif self.classes.environment[row] >= environment.SEA:
            text = message("treatment-corrodes", "the treatment earns nothing in free corrosion")
        elif stand_cracked(events, self.classes.count[row], stated.day):
            text = message(
                "treatment-crack-open", "the treatment earns nothing while a crack is open"
            )
        elif not self.classes.by_class[row] or (
            (stated.day > _FROM_NEW or events) and not (self.timed[row] and self.dated[row])
        ):
            text = message(
                "treatment-untimed",
                "the treatment earns nothing: it needs a class, a yearly load and In service since",
            )
        else:
            if not detail:
                self.notes[_ONLY_TOES].append(row)
            return True
        self.notes[text].append(row)
        return False

    def _check_limits(self, row: int, keyword: str, factor: float, usual: float) -> None:
        for key, text in self._beyond_limits(row, keyword, factor):
            self.doubts[key, text].append(row)
        if factor > usual:
            text = message(
                "treatment-factor-high",
                "Treatment factor is above our {usual:g}: it needs a source of your own",
                usual=usual,
            )
            self.notes[text].append(row)

    def _beyond_limits(self, row: int, keyword: str, factor: float) -> Iterator[tuple[str, str]]:
        treated_class = factor * self.classes.fat[row]
        thickness = self.rows.stated("thickness")[row]
        if treated_class > _PLAIN_PLATE:
            text = message(
                "treatment-above-plate",
                "the treated weld would be stronger than a plain plate: give a lower Treatment "
                "factor, or the class before treatment",
            )
            yield "treatment", text
        if keyword == HFMI and (thickness < _HFMI_THICKNESS[0] or thickness > _HFMI_THICKNESS[1]):
            yield "thickness", message("treatment-thickness", "HFMI is proven from 5 to 50 mm only")
        if keyword in (HFMI, PEENED) and self.classes.stress_ratio[row] > iiw.AS_WELDED_RATIO:
            text = message(
                "treatment-high-ratio", "above R = 0.5, peening and HFMI may gain nothing"
            )
            yield "stress_ratio", text
        if keyword == GROUND and (
            self.highest[row] > treated_class * iiw.life_factor(_FEWEST_GROUND_CYCLES)
        ):
            text = message(
                "treatment-short-life",
                "grinding may gain nothing for a range whose life is under 50 000 cycles",
            )
            yield "treatment", text


_ONLY_TOES = message(
    "treatment-only-toes",
    "a treatment helps only a crack from the toe: give the weld's root a row of its own",
)


def _earned(stated: _Stated, factor: float, is_planned: bool) -> Message:
    name = TREATMENTS[stated.keyword]
    if stated.day == _FROM_NEW:
        return message(
            "treatment-from-new",
            'the weld is treated from new ("{name}"), so its stress is divided by {factor:g}; '
            "the usual factors are second-hand, and a third of published tests gained less",
            name=name,
            factor=factor,
        )
    day = date.fromordinal(int(stated.day))
    if is_planned:
        return message(
            "treatment-planned",
            'the treatment "{name}" planned for {day} would divide the stress by {factor:g}: see '
            "Due if treated. From that day it counts as done, so change it if the plan changes",
            name=name,
            day=day,
            factor=factor,
        )
    return message(
        "treatment-done",
        'the treatment "{name}" counts as done on {day}, on a toe without cracks, and divides the '
        "stress by {factor:g}; the usual factors are second-hand, and a third of published tests "
        "gained less",
        name=name,
        day=day,
        factor=factor,
    )


def _ended(day: float) -> Message:
    return message(
        "treatment-ended",
        "the treatment earns nothing after the crack or repair of {day}, unless it is done again",
        day=date.fromordinal(int(day)),
    )
