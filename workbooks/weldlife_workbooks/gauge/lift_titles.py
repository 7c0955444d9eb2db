"""What the headers in a list of lifts mean."""

import re

from weldlife_workbooks.gauge import units
from weldlife_workbooks.tables.spelling import bare_words, fold, folded
from weldlife_workbooks.tables.units import KGF

PER_CENT = "%"
TONNES = {"t": 1.0, "kg": 1e-3, "kN": 1 / KGF, "lb": 0.45359237e-3}
"""In one of each unit."""
_UNITS = {
    name: unit
    for unit, names in {
        "t": "t|te|ton|tons|tonne|tonnes|tf|т|тн|тс|тонн|тонны",
        "kg": "kg|kgs|kgf|кг|кгс",
        "kN": "kN|кН",
        "lb": "lb|lbs",
        PER_CENT: "%|percent|pct|процентов",
    }.items()
    for name in folded(names)
}
_LOAD = folded(
    "load|loads|weight|mass|payload|utilisation|utilization|масса|вес|груз|груза|загрузка|"
    "загрузки|нагрузка|нагрузки"
)
_RATED = folded(
    "rated|nominal|capacity|swl|wll|limit|allowed|permitted|safe|номинальная|номинальный|"
    "номинальной|допустимая|допустимый|грузоподъёмность|грузоподъёмности"
)
_NO_LOAD = folded(
    "strain|stress|time|date|total|cumulative|moment|id|no|name|type|tare|деформация|напряжение|"
    "время|дата|суммарная|суммарный|момент|номер|наименование|тип|вид"
)
_COUNT = folded(
    "count|counts|lifts|cycles|qty|quantity|frequency|occurrences|количество|кол|число|циклов|"
    "циклы|подъёмов|подъёмы"
)
_COUNT_ALONE = folded("n|ni|ci|number")
_NO_COUNT = folded("%|share|cumulative|falls|доля|нарастающим|кратность")
_RATE = folded("per|year|yearly|annual|month|week|day|daily|shift|год|месяц|сутки|день|смену")
_HOOK = folded("hook|hoist|crane|крюк|кран|механизм|лебёдка|крюка|крана")
_TIME_OF_DAY = folded("time|start|start time|time of day|время|начало|время начала")


def unit_named(text: str) -> str | None:
    """A key of `TONNES`, or `PER_CENT`."""
    return _UNITS.get(fold(text))


def unit_in(title: str) -> str | None:
    """The % in "Web at 50 % load" is a part of a name."""
    found = {_UNITS[word] for word in bare_words(re.sub(r"\d ?%", "", title)) if word in _UNITS}
    if PER_CENT in found:  # as in "Load, % of 20 t"
        return PER_CENT
    return found.pop() if len(found) == 1 else None


def is_load(title: str) -> bool:
    """True of "Load, % of rated" and "% SWL", but not of "Rated load" or "Load (MPa)"."""
    words = set(bare_words(title))
    if words & (_NO_LOAD | _COUNT):
        return False
    if unit_in(title) == PER_CENT:
        return bool(words & (_LOAD | _RATED))
    return bool(words & _LOAD) and not words & _RATED and not units.named_factor(title, 1)


def is_rated_load(title: str) -> bool:
    return bool(set(bare_words(title)) & _RATED) and unit_in(title) in TONNES


def is_count(title: str) -> bool:
    words = set(bare_words(title))
    return fold(title) in _COUNT_ALONE or bool(words & _COUNT and not words & _NO_COUNT)


def is_rate(title: str) -> bool:
    """Of a count, such as "Lifts per day"."""
    return bool(set(bare_words(title)) & _RATE)


def is_hook(title: str) -> bool:
    words = set(bare_words(title))
    return bool(words & _HOOK) and words <= _HOOK | folded("no|id|name|номер")


def is_time_of_day(title: str) -> bool:
    """Unlike the duration of a lift."""
    return fold(units.bare_name(title)) in _TIME_OF_DAY
