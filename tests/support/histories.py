"""Give the engine a load that changes, and read what it says."""

from datetime import date, timedelta

import weldlife
from support.codes import codes_in
from support.day_by_day import Period
from weldlife.assessment import Inspections, Options, Periods, Spectrum, Structure

SINCE, DAY = date(1984, 6, 19), date(2027, 3, 11)


def assess(joints, on=DAY, **more):
    return weldlife.assess(Structure(joints, **more), on, Options(real_date=max(on, DAY)))


def periods(*of_all, **of_nodes):
    rows = [(node, each) for node, own in {"": of_all, **of_nodes}.items() for each in own]
    columns = {key: [getattr(each, key) for _, each in rows] for key in Period._fields}
    return Periods(node=[node for node, _ in rows], **columns) if rows else None


def spectrum(*blocks):
    ranges, cycles, start, end, _ = map(list, zip(*blocks, strict=True))
    return Spectrum(ranges, cycles, start=start, end=end)


def log(*entries, node="Boom", **more):
    """Each entry is a day, a result and a method."""
    day, result, method = map(list, zip(*entries, strict=True))
    return Inspections(node=node, day=day, result=result, method=method, **more)


def codes(result, subject="joints", row=0):
    return codes_in(*result.remarks_on(subject, row))


def some_day(rng, first, last):
    return date(first, 1, 1) + timedelta(int(rng.integers((last - first) * 365)))


def same_day(found, expected):
    """The oracle ends in 2300."""
    if expected is None:
        return found is None or found.year >= 2300
    return found is not None and abs((found - expected).days) <= 1
