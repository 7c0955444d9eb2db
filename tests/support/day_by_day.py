"""Miner's sum added up day by day, by the manual's rules and apart from the engine."""

from datetime import date
from typing import NamedTuple

import numpy as np

DAYS = np.arange(date(1940, 1, 1).toordinal(), date(2300, 1, 1).toordinal())
YEAR = 365.25


class Period(NamedTuple):
    start: date
    end: date | None = None
    stress_factor: float = 1
    cycles_factor: float = 1
    growth_per_year: float = 0


class Block(NamedTuple):
    ranges: float
    cycles_per_year: float
    start: date | None = None
    end: date | None = None
    records: float = 1


def on_iiw(stress, fat):
    """The damage of one cycle: slope 3 up to 1e7 cycles, and then 5."""
    knee = fat * 0.2 ** (1 / 3)
    return np.where(stress >= knee, (stress / fat) ** 3 / 2e6, (stress / knee) ** 5 / 1e7)


def on_en(stress, category):
    """The same with the knee at 5e6 cycles, and no damage past 1e8."""
    knee = category * 0.4 ** (1 / 3)
    low = (stress / knee) ** 5 / 5e6 * (stress >= knee * 0.05**0.2)
    return np.where(stress >= knee, (stress / category) ** 3 / 2e6, low)


def within(first=None, last=None):
    return ((first or date.min).toordinal() <= DAYS) & ((last or date.max).toordinal() >= DAYS)


def factors(*tables):
    """On the stress and on the cycles of each day. A table's periods are in order."""
    stress, cycles = np.ones((2, len(DAYS)))
    for table in tables:
        own = np.ones((2, len(DAYS)))
        for each in table:
            days = within(each.start, each.end)
            years = (DAYS[days] + 0.5 - each.start.toordinal()) / YEAR
            own[:, within(each.start)] = 1
            own[0, days] = each.stress_factor
            own[1, days] = each.cycles_factor * (1 + each.growth_per_year) ** years
        stress, cycles = stress * own[0], cycles * own[1]
    return stress, cycles


def daily_blocks(blocks, today, *tables):
    """The range and the cycles of each block on each day."""
    stress, cycles = factors(*tables)
    acts = np.array([within(each.start, each.end) for each in blocks])
    covered = np.flatnonzero(acts.any(axis=0))
    # A day without a row takes the last load before it, or else the first.
    like = covered[np.maximum(np.searchsorted(covered, np.arange(len(DAYS)), "right") - 1, 0)]
    past = today.toordinal() > DAYS
    for each, days in zip(blocks, acts[:, like], strict=True):
        count = days * each.cycles_per_year / YEAR * np.where(past, each.records, 1)
        yield each.ranges * stress, count * cycles


class Sum:
    """What has added up since a day."""

    def __init__(self, daily, since):
        self.before = np.append(0, np.cumsum(daily * within(since)))

    def on(self, day):
        return self.before[day.toordinal() - DAYS[0]]

    def reaches(self, limit):
        """The day during which it does; None if not before 2300."""
        index = np.searchsorted(self.before, limit)
        return date.fromordinal(DAYS[index - 1]) if index < len(self.before) else None


def summed(curve, strength, since, blocks):
    return Sum(sum(curve(stress, strength) * count for stress, count in blocks), since)


def closed_rainflow(values):
    """The ranges of a sequence that recurs."""
    top = int(np.argmax(values))
    stack, ranges = [], []
    for value in [*values[top:], *values[: top + 1]]:
        if len(stack) > 1 and (value - stack[-1]) * (stack[-1] - stack[-2]) >= 0:
            stack.pop()
        stack.append(value)
        while len(stack) > 2 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            ranges.append(abs(stack[-2] - stack[-3]))
            del stack[-3:-1]
    return [each for each in ranges if each > 1e-6]


def passage(loads, spacings, positions, ordinates):
    """The ranges of one vehicle, moved in steps of 5 cm."""
    front, behind = np.arange(-20, 1200) * 0.05, np.cumsum([0, *spacings])
    each = [np.interp(front - gap, positions, ordinates, 0, 0) for gap in behind]
    return closed_rainflow(np.dot(loads, each).round(9).tolist())
