"""Read files as one record, in one pass, and count each chosen channel."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from weldlife.messages import error_message, joined, message, verbatim
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import units
from weldlife_workbooks.gauge.channel import SKIP, Channel, Found
from weldlife_workbooks.gauge.clock import Clock
from weldlife_workbooks.gauge.opening import parts_of
from weldlife_workbooks.gauge.parts import Block, Part
from weldlife_workbooks.tables.spelling import fold

MOST_ROWS = 10**11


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


class Reading:
    """Call `read` for each file in order, then `finish`."""

    def __init__(self, request: Request, several: bool = False, keep: bool = False) -> None:
        self.request, self.rows = request, 0
        self.channels: list[Channel] = []
        self.factors: list[float] = []
        self.parts: list[tuple[Part, int]] = []
        """Each with its number of rows."""
        self.notes: list[str] = []
        self.breaks = Found()
        self._clock, self._several, self._keep = Clock(request.split), several, keep
        self._wanted: list[int] = []

    @property
    def interval(self) -> float | None:
        """Seconds between samples, if the files say."""
        layouts = [part.layout for part, _ in self.parts]
        stated = {layout.interval for layout in layouts}
        if len(stated) == 1 and (interval := stated.pop()) and interval > 0:
            return interval
        timed = all(layout.time for layout in layouts) and layouts[0].seconds
        return self._clock.interval if timed else None

    def read(self, name: str, file: BinaryIO, advance: Callable[[int], object] = int) -> None:
        place, several = name, self._several
        try:
            parts = parts_of(name, file, self.request.sheets, advance, self.notes)
            several = several or len(parts) > 1
            for part in parts:
                place = part.name
                self._read_part(part, place if several else "")
        except WorkbookError as error:
            if not several:
                raise
            text = verbatim("{place}: {text}", place=place, text=error_message(error))
            raise WorkbookError(text) from error

    def finish(self) -> None:
        for channel in self.channels:
            channel.end_piece()

    def _read_part(self, part: Part, label: str) -> None:
        if self.request.ignore_time:
            part.layout.time = ()
        self._choose(part)
        before = self.rows
        for channel in self.channels:
            channel.part = label
        for block in part.blocks(self._wanted):
            if len(block.rows):
                self._read_block(part, block, label)
        for channel in self.channels:
            channel.flush()
        self.parts.append((part, self.rows - before))

    def _choose(self, part: Part) -> None:
        request, layout = self.request, part.layout
        if self.parts and not any(layout.titles):
            first = self.parts[0][0].layout
            if len(layout.titles) == len(first.titles):  # it goes on without a header
                layout.titles, layout.seconds = first.titles, first.seconds
        self._wanted = _chosen(part, request)
        titles = [
            layout.titles[j] or message("gauge-column", "column {number}", number=j + 1)
            for j in self._wanted
        ]
        self.factors = [units.factor_of(title, request.unit, request.modulus) for title in titles]
        if not self.channels:
            self.channels = [Channel(title, request.missing, request.spikes) for title in titles]
            for channel in self.channels:
                channel.kept = [] if self._keep else None
        elif _names(titles) != _names([channel.title for channel in self.channels]):
            raise WorkbookError(
                message(
                    "gauge-other-channels",
                    "its channels are not those of the first file: {columns}",
                    columns=joined(titles, ", "),
                )
            )
        for j in self._wanted:
            note = message(
                "gauge-averaged",
                "{column}: the logger reduced several samples to each value, so cycles are lost.",
                column=layout.titles[j],
            )
            if j in layout.averaged and note not in self.notes:
                self.notes.append(note)

    def _read_block(self, part: Part, block: Block, label: str) -> None:
        if self.rows > MOST_ROWS:
            raise WorkbookError(
                message("gauge-too-long", "the record has over {limit:,} rows", limit=MOST_ROWS)
            )
        if self.request.missing != SKIP:
            self._refuse_blanks(part, block)
        breaks = []
        if block.time is not None:
            breaks = self._clock.breaks(block.time, block.rows, part.layout)
            self.breaks.add(block.rows[breaks], label)
        edges = [0, *breaks, len(block.rows)]
        for channel, samples, factor in zip(
            self.channels, block.samples, self.factors, strict=True
        ):
            for piece, (start, end) in enumerate(itertools.pairwise(edges)):
                if piece:
                    channel.end_piece()
                channel.add(samples[start:end], factor, block.rows[start:end], self.rows + start)
        self.rows += len(block.rows)

    def _refuse_blanks(self, part: Part, block: Block) -> None:
        for j, samples in zip(self._wanted, block.samples, strict=True):
            if (blank := np.isnan(samples)).any():
                row = int(block.rows[blank.argmax()])
                gap = message("gauge-gap", "is blank: a gap would join unrelated loads")
                raise WorkbookError(
                    message(
                        "gauge-no-sample",
                        "{place}: the sample {cause}. To leave such out, give --missing skip",
                        place=address(row, part.column_number(j)),
                        cause=block.causes.get((row, j), gap),
                    )
                )


def _names(titles: list[str]) -> list[str]:
    return [fold(units.bare_name(title)) for title in titles]


def _chosen(part: Part, request: Request) -> list[int]:
    titles, channels = part.layout.titles, part.layout.channels
    if request.columns:
        return list(dict.fromkeys(_named(part, column) for column in request.columns))
    if request.all_columns:
        loads = [j for j in channels if not units.is_something_else(titles[j])]
        if loads := [j for j in loads if request.unit or units.named_factor(titles[j], 1)]:
            return loads
    if len(channels) != 1:
        raise _no_choice(part)
    return channels


def _named(part: Part, column: str) -> int:
    titles = dict(enumerate(part.layout.titles))
    if column.isdecimal():
        found = [j for j in titles if part.column_number(j) == int(column)]
    else:
        found = [j for j in titles if fold(titles[j]) == fold(column)]
        found = found or [j for j in titles if fold(units.bare_name(titles[j])) == fold(column)]
        found = found or [j for j in titles if fold(titles[j].rpartition(" ")[0]) == fold(column)]
    if len(found) != 1 or found[0] in part.layout.counters:
        raise _no_choice(part)
    return found[0]


def _no_choice(part: Part) -> WorkbookError:
    if not part.layout.channels:
        return WorkbookError(
            message("gauge-only-time", "the record has only columns of time or row numbers")
        )
    untitled = message("gauge-no-header", "no header")
    choices = (
        verbatim(
            "{number} ({title})",
            number=part.column_number(j),
            title=part.layout.titles[j] or untitled,
        )
        for j in part.layout.channels
    )
    return WorkbookError(
        message(
            "gauge-choose-column",
            "choose one column with --column: {columns}",
            columns=joined(choices, ", "),
        )
    )
