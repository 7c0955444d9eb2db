"""Lifts as a Spectra table, and what they mean for the crane's duty."""

import numpy as np

from weldlife.messages import joined, message, plural
from weldlife.numerics import FloatArray, floats
from weldlife.service.crane_duty import (
    LIGHTEST_HEAVIEST,
    RECORDS,
    SECOND_HAND,
    TOO_LIGHT,
    crane_duty,
    design_duty,
)
from weldlife.validity import Findings
from weldlife_workbooks import results
from weldlife_workbooks.gauge.lifts.period import Period
from weldlife_workbooks.gauge.lifts.reading import Lifts
from weldlife_workbooks.gauge.spectrum import spectra_table
from weldlife_workbooks.results import ResultTable

_YEARS = 20
"""A group describes a whole life, so it is also told for one of this length."""


def blocks(shares: FloatArray, counts: FloatArray, most: int) -> tuple[FloatArray, FloatArray]:
    """At most so many shares, from the highest down, and the lifts of each.

    A lift is divided between the levels below and above it, so that Σn and Σn·share³ are kept.
    As share⁵ is convex in share³, Σn·share⁵ can only rise.
    """
    levels, at = np.unique(shares, return_inverse=True)
    if len(levels) <= most:
        return levels[::-1], floats(np.bincount(at, counts))[::-1]
    levels = np.linspace(levels[0], levels[-1], most)
    below = np.minimum(np.searchsorted(levels, shares, "right") - 1, most - 2)
    up = np.clip((shares**3 - levels[below] ** 3) / np.diff(levels**3)[below], 0, 1)
    lifts = np.bincount(below, counts * (1 - up), most) + np.bincount(below + 1, counts * up, most)
    return levels[lifts > 0][::-1], floats(lifts[lifts > 0])[::-1]


def table_of(
    name: str,
    shares: FloatArray,
    yearly: FloatArray,
    period: Period | None,
    group: str | None,
    language: str,
) -> ResultTable:
    rows = len(shares)
    dates = {"start": period.first, "end": period.last} if period else {}
    return spectra_table(
        {
            "spectrum": (results.TEXT, [name] * rows),
            **{key: (results.DATE, [day] * rows) for key, day in dates.items()},
            "load_share": (results.FINE, shares),
            "cycles_per_year": ("#,##0.0", yearly),
            "records": (results.TEXT, [RECORDS["recorder"][0].of(language)] * rows),
            **({"duty_group": (results.TEXT, [group] * rows)} if group else {}),
        },
        language,
    )


def summary(lifts: Lifts, period: Period | None, repeats: float, group: str | None) -> list[str]:
    with Findings():
        duty = crane_duty(lifts.shares, lifts.counts, 1)
        life = crane_duty(lifts.shares, lifts.counts * repeats * _YEARS, 1)
    lines: list[str] = [
        plural(
            "lifts-period",
            "Period: {first} to {last}, {count} day.",
            "Period: {first} to {last}, {count} days.",
            period.days,
            first=period.first,
            last=period.last,
        )
        if period
        else message(
            "lifts-repeats", "Assumed: the record recurs {count:.6g} times a year.", count=repeats
        ),
        message(
            "lifts-count",
            "Lifts: C = {lifts:,.0f}, which is {yearly:,.0f} a year.",
            lifts=duty.lifts,
            yearly=duty.lifts * repeats,
        ),
        message(
            "lifts-duty",
            "Spectrum factor Kp = {factor:.4g}. Lifts of the rated load with the same damage: "
            "Kp·C = {full:,.1f}, which is {yearly:,.1f} a year.",
            factor=duty.spectrum_factor,
            full=duty.full_lifts,
            yearly=duty.full_lifts * repeats,
        ),
        message(
            "lifts-group",
            "The recorded lifts alone fall in group {group}. {years} years of such work fall in "
            "group {life}.",
            group=duty.group,
            years=_YEARS,
            life=life.group,
        ),
    ]
    if lifts.shares.max() < LIGHTEST_HEAVIEST:
        lines.append(TOO_LIGHT)
    if group:
        used = duty.full_lifts / design_duty(group)
        lines.append(
            message(
                "lifts-used",
                "This record used {used:.3g} % of the design duty of group {group}, which is "
                "{yearly:.3g} % a year.",
                used=100 * used,
                group=group,
                yearly=100 * used * repeats,
            )
        )
    return [*lines, message("lifts-note", "Note: {text}.", text=SECOND_HAND)]


def reach(is_dated: bool) -> str:
    """Which years the table describes, and what the user must do about the others."""
    if is_dated:
        return message(
            "lifts-dated",
            "The table describes only the time from From to To. If the crane worked before, add "
            "rows for those years. If the record is typical of them, give --whole-service.",
        )
    return message(
        "lifts-whole-service",
        "The table has no From and To, so it stands for every year of service. If those years were "
        "not all recorded, change Records to say how they are known: {words}.",
        words=joined((word for word, factor in RECORDS.values() if factor > 1), ", "),
    )
