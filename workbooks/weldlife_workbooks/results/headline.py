"""The verdict of one workbook in a few plain sentences. It only reads the result tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from weldlife.assessment import limits
from weldlife.assessment.remarks import listed
from weldlife.messages import Message, joined, message, verbatim
from weldlife.service import dates
from weldlife_workbooks.results import formats
from weldlife_workbooks.results.tables import ResultTable
from weldlife_workbooks.results.verdicts import EXCEEDS, INCOMPLETE, OK

_NODES, _PLAN, _GROWTH = "Nodes results", "Plan results", "Growth results"
_PARTS_OF_NODES = ("Joints results", "Code results", "Duty results", "Inspections results")
_NAMES = ("Node", "Crack", "Defect", "Joint", "Structure", "Series", "Spectrum")
_LONGEST_NAME = 40
LIMIT_PHRASES = {
    limits.PROBABILITY.keyword: message("headline-by-q", "the probability of a fatigue crack"),
    limits.ANNUAL.keyword: message("headline-by-annual", "the probability of a crack in one year"),
    limits.CODE.keyword: message("headline-by-code", "the fatigue damage on the code's curve"),
    limits.CRACK.keyword: message("headline-by-crack", "a crack that was found"),
    limits.DUTY.keyword: message("headline-by-duty", "the crane's design duty"),
    limits.INTERVAL.keyword: message("headline-by-interval", "the interval between inspections"),
}
METHOD_PHRASES = {
    "visual": message("headline-visual", "visual inspection"),
    "mpi": message("headline-mpi", "magnetic particle testing"),
    "ut": message("headline-ut", "ultrasonic testing"),
    "eddy": message("headline-eddy", "eddy current testing"),
    "pt": message("headline-pt", "penetrant testing"),
    "rt": message("headline-rt", "radiographic testing"),
}


@dataclass(frozen=True)
class Headline:
    keyword: str
    """`ok`, `exceeds` or `incomplete`; empty if nothing was compared with a limit."""
    lines: Sequence[Message]
    """Whole sentences. The first says whether the structure may work on, and until when."""


@dataclass(frozen=True)
class _Item:
    """A node, or another row that was compared with a limit. `due` is `date.max` if it never
    comes, and None if it is not known."""

    name: str
    exceeds: bool
    limit: str = ""
    due: date | None = None
    years_left: float = np.nan
    required: date | None = None
    lasts: bool | None = None
    inspection: date | None = None
    joints: str = ""
    method: str = ""
    is_measured_crack: bool = False
    is_cracked: bool = False


def headline(tables: Sequence[ResultTable], status: str, day: date) -> Headline:
    """`status` is that of the workbook, and `day` the day that was judged."""
    items = sorted(_items(tables, day), key=lambda item: (not item.exceeds, item.due or date.max))
    statuses = {status, *(each for table in tables for each in column(table, "Status") if each)}
    exceeds = EXCEEDS in statuses or any(any(column(table, "Exceeds")) for table in tables)
    is_complete = statuses <= {OK, EXCEEDS}
    keyword = EXCEEDS if exceeds else OK if is_complete else INCOMPLETE
    if keyword == OK and all(v is None for table in tables for v in column(table, "Exceeds")):
        return Headline(
            "", [message("calc-verdict-none", "Computed. Nothing was compared with a limit.")]
        )
    lines = [_answer(items, day)] if keyword == OK else list(_refusal(items, exceeds, is_complete))
    lines += _term(items, keyword, day)
    lines += _inspections(items, day)
    lines += _governing(items, keyword, day)
    if keyword == OK and any(item.due for item in items):
        lines.append(
            message(
                "headline-conditions",
                "Conditions: the load stays as entered, each inspection is made in time, and it "
                "finds no new crack.",
            )
        )
    return Headline(keyword, lines)


def column(table: ResultTable, key: str) -> list[Any]:
    """Blank if the table lacks it."""
    return list(table[key]) if key in table.columns else [None] * len(table)


def short_name(name: str) -> str:
    if isinstance(name, Message) or len(name) <= _LONGEST_NAME:
        return name
    return f"{name[: _LONGEST_NAME - 13]}…{name[-12:]}"  # like names often differ at their ends


def _rows(table: ResultTable | None, *keys: str) -> Iterator[dict[str, Any]]:
    if table is not None:
        for values in zip(*(column(table, key) for key in keys), strict=True):
            yield dict(zip(keys, values, strict=True))


def _items(tables: Sequence[ResultTable], day: date) -> Iterator[_Item]:
    by_name = {table.name: table for table in tables}
    yield from _nodes(by_name.get(_NODES), by_name.get(_PLAN), day)
    for row in _rows(by_name.get(_GROWTH), "Crack", "Exceeds", "Next inspection"):
        name, exceeds, again = row.values()
        if exceeds or again:
            crack = limits.CRACK.keyword
            yield _Item(
                short_name(name), bool(exceeds), crack, again, inspection=again,
                is_measured_crack=True,
            )  # fmt: skip
    for table in tables:
        explains = table.kind and table.kind.only_explains
        if not explains and table.name not in (_NODES, _PLAN, _GROWTH, *_PARTS_OF_NODES):
            for row in _rows(table, "Exceeds", *_NAMES):
                if row["Exceeds"] is not None:
                    name = next(filter(None, map(row.get, _NAMES)), table.sheet)
                    yield _Item(short_name(name), bool(row["Exceeds"]))


def _nodes(nodes: ResultTable | None, plan: ResultTable | None, day: date) -> Iterator[_Item]:
    keys = "Sheet", "Node", "Exceeds", "Governed by", "Due date"
    ahead = "Years left", "Counted from", "Required until", "Lasts", "Next inspection"
    where = "Inspect first", "Planned method"
    planned = {(row["Sheet"], row["Node"]): row for row in _rows(plan, *keys, *ahead, *where)}
    for row in _rows(nodes, *keys, "Crack found"):
        row |= planned.get((row["Sheet"], row["Node"]), {})
        years, since, due = row.get("Years left", np.nan), row.get("Counted from"), row["Due date"]
        if since:
            years -= (day - since).days / dates.DAYS_IN_YEAR
        if not due and since and years > 0 and not row["Exceeds"]:
            due = date.max
        yield _Item(
            short_name(row["Node"]),
            bool(row["Exceeds"]),
            row["Governed by"] or "",
            due,
            years,
            row.get("Required until"),
            row.get("Lasts"),
            row.get("Next inspection"),
            short_name(row.get("Inspect first") or ""),
            row.get("Planned method") or "",
            is_cracked=bool(row["Crack found"]),
        )


def _answer(items: list[_Item], day: date) -> Message:
    days = [item.due for item in items if item.due]
    if not days:
        return message(
            "headline-no-date",
            "Within the limits on the day judged. These inputs give no date until which the "
            "structure may work on.",
        )
    until, late = min(days), any(item.inspection and item.inspection < day for item in items)
    if len(days) < len(items):
        return message(
            "headline-some-dates",
            "Within the limits on the day judged. Earliest due date: {day}. It does not cover "
            "{names}, for which these inputs give no date.",
            day=formats.day_ahead(until, day),
            names=listed([item.name for item in items if not item.due]),
        )
    if formats.is_far(until, day):
        if late:
            return message(
                "headline-far-if-inspected",
                "The structure may work on if it is inspected now. No limit is reached within "
                "100 years.",
            )
        return message(
            "headline-far", "The structure may work on. No limit is reached within 100 years."
        )
    if late:
        return message(
            "headline-until-if-inspected",
            "The structure may work on until {day}, if it is inspected now.",
            day=until,
        )
    return message("headline-until", "The structure may work on until {day}.", day=until)


def _refusal(items: list[_Item], exceeds: bool, is_complete: bool) -> Iterator[Message]:
    if names := [item.name for item in items if item.exceeds]:
        yield message(
            "headline-exceeds-at",
            "The structure may not work on as it is: a limit is exceeded at {names}.",
            names=listed(names),
        )
    elif exceeds:
        yield message(
            "headline-exceeds", "The structure may not work on as it is: a limit is exceeded."
        )
    if not is_complete:
        yield message(
            "headline-incomplete",
            "It is not shown that the structure may work on: some inputs were not computed or "
            "are in doubt. Correct them first: the true dates may be earlier.",
        )


def _term(items: list[_Item], keyword: str, day: date) -> Iterator[Message]:
    terms = [item.required for item in items if item.required]
    if not terms:
        return
    if short := [item for item in items if item.lasts is not None and not item.lasts]:
        yield message(
            "headline-falls-short",
            "It does not last the required term ({day}). Due earlier: {names}.",
            day=formats.day_ahead(max(item.required or day for item in short), day),
            names=listed([item.name for item in short]),
        )
    elif keyword == OK and all(item.lasts for item in items) and len(set(terms)) == 1:
        end = formats.day_ahead(terms[0], day)
        yield message("headline-lasts", "It lasts the required term ({day}).", day=end)
    elif keyword == OK and all(item.lasts for item in items if item.required):
        yield message(
            "headline-some-last",
            "Each node that has a required term lasts its own: {names}.",
            names=listed([item.name for item in items if item.required]),
        )
    else:
        yield message(
            "headline-term-not-shown",
            "It is not shown that it lasts the required term ({day}).",
            day=formats.day_ahead(max(terms), day),
        )


def _needs_repair(item: _Item) -> bool:
    return item.exceeds and (item.is_cracked or item.limit == limits.CRACK.keyword)


def _inspections(items: list[_Item], day: date) -> Iterator[Message]:
    """One more inspection does not help a node that exceeds by a crack, the code or its duty."""
    cracked = [item for item in items if _needs_repair(item)]
    if cracked:
        yield message(
            "headline-repair",
            "Repair the crack now, or show by measurements that it is within its limits: {names}.",
            names=listed([item.name for item in cracked]),
        )
    others = [item for item in items if not _needs_repair(item)]
    code, duty = limits.CODE.keyword, limits.DUTY.keyword
    if worn := [item.name for item in others if item.exceeds and item.limit == code]:
        yield message(
            "headline-renew",
            "Renew the joint, or assess it in more detail: {names}. An inspection does not lower "
            "its damage on the code's curve.",
            names=listed(worn),
        )
    if any(item.exceeds and item.limit == duty for item in others):
        yield message("headline-examine", "Have the whole crane examined: its duty is used up.")
    others = [item for item in others if not (item.exceeds and item.limit in (code, duty))]
    # Without a method it is a node that has no plan.
    others = [item for item in others if item.inspection or (item.exceeds and item.method)]
    now = [item for item in others if item.exceeds or (item.inspection or day) < day]
    if now:
        yield message("headline-inspect-now", "Inspect now: {places}.", places=_places(now))
    elif others:
        first = min(item.inspection or day for item in others)
        yield message(
            "headline-inspect-by",
            "Next inspection: by {day}, {places}.",
            day=formats.day_ahead(first, day),
            places=_places([item for item in others if item.inspection == first]),
        )


def _places(items: list[_Item]) -> Message:
    """The first with its joints and its method, and the names of the others."""
    first = items[0]
    if first.is_measured_crack:
        place = message("headline-measure", "measure the crack {name}", name=first.name)
    else:
        name = first.name
        if first.joints and first.limit != limits.INTERVAL.keyword:  # that is for all of them
            name = verbatim("{node} ({joints})", node=name, joints=first.joints)
        place = joined([name, METHOD_PHRASES.get(first.method, first.method)], ", ")
    if len(items) == 1:
        return place
    others = listed([item.name for item in items[1:]])
    return message("headline-also", "{place}; also {names}", place=place, names=others)


def _governing(items: list[_Item], keyword: str, day: date) -> Iterator[Message]:
    first = next((item for item in items if item.limit and (item.exceeds or item.due)), None)
    if first and (first.exceeds or not formats.is_far(first.due, day)):
        limit = LIMIT_PHRASES[first.limit]
        if first.limit == limits.DUTY.keyword and (keyword == OK or not first.due):
            yield message("headline-governs-all", "What governs: {limit}.", limit=limit)
        elif keyword == OK or not first.due or (first.exceeds and first.due > day):
            yield message(
                "headline-governs",
                "What governs: {limit}, at {name}.",
                limit=limit,
                name=first.name,
            )
        else:
            yield message(
                "headline-governs-due",
                "What governs: {limit}, at {name}. Due date: {day}.",
                limit=limit,
                name=first.name,
                day=first.due,
            )
    years = [item.years_left for item in items]
    if keyword != OK or not years or np.isnan(years).any():
        return
    if min(years) > 100:
        yield message("headline-life-far", "Remaining life: over 100 years.")
    elif all(item.due for item in items):
        yield message("headline-life", "Remaining life: {years:.1f} years.", years=_down(years))
    else:
        yield message(
            "headline-life-undated",
            "Remaining life: {years:.1f} years, counted from the stated age.",
            years=_down(years),
        )


def _down(years: list[float]) -> float:
    return max(float(np.floor(10 * min(years) + 1e-9)) / 10, 0)
