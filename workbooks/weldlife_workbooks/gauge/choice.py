"""Choose the channels to count and their time, and say why the other columns are left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from weldlife.messages import joined, message, verbatim
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import lift_titles as lifts
from weldlife_workbooks.gauge import times, units
from weldlife_workbooks.gauge.parts import Part, Timing
from weldlife_workbooks.gauge.stamps import moments
from weldlife_workbooks.tables.spelling import bare_words, fold, folded

_RANGES = folded(
    "range|ranges|Δσ|Δε|ΔS|размах|размахи|размаха|schwingbreite|spannungsschwingbreite"
)
_LEVELS = _RANGES | folded("amplitude|амплитуда|bin|class|level|from|to|класс|уровень|ступень")
_OF_WHAT = folded("stress|strain|nominal|rainflow|напряжений|напряжения|деформаций")
_COUNTS = folded(
    "cycles|count|counts|n|ni|occurrences|frequency|number|циклов|циклы|число|количество|"
    "повторяемость|anzahl|lastspiele|zyklen"
)


@dataclass(frozen=True)
class Request:
    """The flags of `weldlife spectrum` that say how to read."""

    columns: Sequence[str] = ()
    unit: str | None = None
    modulus: float = 206_000
    all_columns: bool = False
    sheets: Sequence[str] = ()
    missing: str | None = None
    spikes: str | None = None
    split: bool = False
    ignore_time: bool = False
    time_column: str | None = None


def channels(part: Part, request: Request) -> list[int]:
    titles, offered = part.layout.titles, part.layout.channels
    if request.time_column:
        offered = [j for j in offered if j != _time_column(part, request.time_column)]
    loads = [j for j in offered if not units.is_something_else(titles[j])]
    if request.columns:
        chosen = list(dict.fromkeys(_channel(part, column) for column in request.columns))
    elif request.all_columns and loads:
        chosen = [j for j in loads if request.unit or units.named_factor(titles[j], 1)] or loads
    else:
        chosen = offered if len(offered) == 1 else []
    _refuse_lifts(part, chosen, request)
    _refuse_counted_cycles(part, chosen or [*offered, *part.layout.guessed])
    if not chosen:
        raise _no_choice(part)
    return chosen


def timing(part: Part, channel: int, chosen: list[int], request: Request) -> Timing:
    layout = part.layout
    own = layout.own.get(channel, layout.timing)
    if request.time_column:
        j = _time_column(part, request.time_column)
        seconds = times.timing_of([j], layout.titles, {j: layout.cells.get(j, [])}).seconds
        return own if own and own.columns == (j,) else Timing((j,), seconds)
    if own is None and not request.ignore_time:
        raise WorkbookError(
            message(
                "gauge-choose-time",
                'the record has several times. Name that of "{column}" with --time-column: {times}',
                column=part.title(channel),
                times=_listed(part, layout.counters),
            )
        )
    own = own or Timing()
    if request.ignore_time or set(own.columns) & set(chosen):
        return Timing(interval=own.interval, length=own.length)
    return own


def left_out(part: Part, used: set[int], request: Request) -> Iterator[tuple[str, bool]]:
    """A line for each possible channel that is not counted, and whether it is a doubt."""
    layout = part.layout
    for j, title in enumerate(layout.titles):
        is_doubt = False
        if j in used or (j in layout.counters and j not in layout.guessed):
            continue
        if request.columns and j in layout.channels:
            reason = message("gauge-why-not-named", "it is not named with --column")
        elif j in layout.guessed:
            reason = message(
                "gauge-why-rises",
                "its first rows rise like a time or a row number. If it is a load, name it with "
                "--column",
            )
            is_doubt = request.all_columns and bool(title)
        elif j not in layout.channels:
            if not title:
                continue
            reason = message("gauge-why-no-numbers", "its first rows hold no numbers")
            is_doubt = not request.columns and bool(units.named_factor(title, 1))
        elif units.is_something_else(title):
            reason = message("gauge-why-other-unit", "its unit is not one of stress or strain")
        else:
            reason = message(
                "gauge-why-no-unit",
                "its unit is not known. If it is a load, give --column and --unit",
            )
            is_doubt = True
        yield not_counted(part.title(j), reason), is_doubt


def not_counted(title: str, reason: str) -> str:
    return message(
        "gauge-left-out", "{column} is not counted: {reason}.", column=title, reason=reason
    )


def _refuse_counted_cycles(part: Part, chosen: list[int]) -> None:
    """A table of ranges, with or without their numbers of cycles, is no history."""
    titles = part.layout.titles
    values = {j: moments(cells) for j, cells in part.layout.cells.items()}
    steps = {j: np.diff(each[np.isfinite(each)]) for j, each in values.items()}
    counts = [
        j
        for j in values
        if _COUNTS & set(bare_words(titles[j]))
        and not units.named_factor(titles[j], 1)
        and not units.is_something_else(titles[j])
        and not (values[j] < 0).any()
        # The number of a row or of a test cycle goes up by one.
        and not (steps[j].any() and np.isin(steps[j], (0, 1)).mean() > 0.9)
    ]
    for j in (j for j in values if j not in counts):
        words = set(bare_words(units.bare_name(titles[j])))
        if not (j in chosen or j in part.layout.guessed or (counts and words & _RANGES)):
            continue
        name = {word for word in words - _OF_WHAT if not units.is_any_unit(word)}
        is_sorted = (steps[j] >= 0).all() or (steps[j] <= 0).all()
        is_short = len(values[j]) <= 128
        is_ranges = bool(name) and name <= _RANGES
        is_levels = bool(counts and (words & _LEVELS or (is_sorted and is_short)))
        if (is_ranges or is_levels) and not (values[j] < 0).any():
            raise WorkbookError(
                message(
                    "gauge-counted-already",
                    '"{column}" seems to hold cycles that are counted already, not samples in '
                    "time. Enter the ranges and their cycles a year in a Spectra table, and run "
                    "weldlife recalc",
                    column=part.title(j),
                )
            )


def _refuse_lifts(part: Part, chosen: list[int], request: Request) -> None:
    """The loads on a hook are no stresses, and their per cent is no strain."""
    titles = part.layout.titles
    others = [*part.layout.channels, *part.layout.guessed]
    has_gauge = any(
        units.named_factor(titles[j], 1) and not units.is_something_else(titles[j]) for j in others
    )
    for j in chosen if has_gauge or request.columns or request.unit else others:
        is_plain = lifts.unit_in(titles[j]) or len(bare_words(titles[j])) <= 2
        if (
            is_plain
            and lifts.is_load(titles[j])
            and (not request.unit or lifts.unit_named(request.unit))
        ):
            raise WorkbookError(
                message(
                    "gauge-list-of-lifts",
                    '"{column}" seems to hold loads, not stresses. For a crane\'s list of lifts, '
                    "give --rated-load in tonnes, or --lifts if the loads are in per cent. For a "
                    "gauge, name a column of stress or strain with --column and --unit",
                    column=titles[j],
                )
            )


def _matches(part: Part, column: str) -> list[int]:
    return matches(part.layout.titles, part.column_numbers, column)


def matches(headers: Sequence[str], numbers: Sequence[int], column: str) -> list[int]:
    """The columns with this header or number. Without `numbers`, they count from 1."""
    titles = dict(enumerate(headers))
    if column.isdecimal():
        return [j for j in titles if (numbers[j] if numbers else j + 1) == int(column)]
    found = [j for j in titles if fold(titles[j]) == fold(column)]
    found = found or [j for j in titles if fold(units.bare_name(titles[j])) == fold(column)]
    return found or [j for j in titles if fold(titles[j].rpartition(" ")[0]) == fold(column)]


def _channel(part: Part, column: str) -> int:
    found, layout = _matches(part, column), part.layout
    if len(found) != 1 or (found[0] in layout.counters and found[0] not in layout.guessed):
        raise _no_choice(part)
    return found[0]


def _time_column(part: Part, column: str) -> int:
    if len(found := _matches(part, column)) != 1:
        raise WorkbookError(
            message(
                "gauge-no-such-time",
                "give --time-column one of these: {columns}",
                columns=_listed(part, range(len(part.layout.titles))),
            )
        )
    return found[0]


def _listed(part: Part, columns: Sequence[int]) -> str:
    return listed(part.layout.titles, part.column_numbers, columns)


def listed(titles: Sequence[str], numbers: Sequence[int], columns: Sequence[int]) -> str:
    untitled = message("gauge-no-header", "no header")
    choices = (
        verbatim(
            "{number} ({title})",
            number=numbers[j] if numbers else j + 1,
            title=titles[j] or untitled,
        )
        for j in columns
    )
    return joined(choices, ", ")


def _no_choice(part: Part) -> WorkbookError:
    if not (offered := part.layout.channels or part.layout.guessed):
        return WorkbookError(
            message("gauge-only-time", "the record has only columns of time or row numbers")
        )
    return WorkbookError(
        message(
            "gauge-choose-column",
            "choose one column with --column: {columns}",
            columns=_listed(part, offered),
        )
    )
