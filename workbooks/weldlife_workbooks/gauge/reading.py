"""Read files as one record, in one pass, and count each chosen channel."""

import itertools
from collections.abc import Callable
from typing import BinaryIO

import numpy as np

from weldlife.messages import error_message, joined, message, verbatim
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import choice, units
from weldlife_workbooks.gauge.channel import SKIP, Channel
from weldlife_workbooks.gauge.choice import Request
from weldlife_workbooks.gauge.clock import Clock
from weldlife_workbooks.gauge.opening import parts_of
from weldlife_workbooks.gauge.parts import Block, Part, Timing
from weldlife_workbooks.tables.spelling import fold

MOST_ROWS = 10**11


class Reading:
    """Call `read` for each file in order, then `finish`."""

    def __init__(self, request: Request, several: bool = False, keep: bool = False) -> None:
        self.request = request
        self.channels: list[Channel] = []
        self.factors: list[float] = []
        self.clocks: list[Clock] = []
        """Of each channel. Those with one time share a clock."""
        self.parts: list[tuple[Part, int]] = []
        """Each with its number of rows."""
        self.notes: list[str] = []
        self.left_out: dict[str, bool] = {}
        """What is said of each column that is not counted, and whether that is a doubt."""
        self._several, self._keep = several, keep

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
        """Of all the channels, a dead one does not stop the others."""
        for channel in self.channels:
            channel.end_piece()
        live = [bool(len(channel.tally.cycles().ranges)) for channel in self.channels]
        if self.request.all_columns and not self.request.columns and any(live):
            reason = message("gauge-why-constant", "it has no cycles")
            for i in reversed([i for i, is_live in enumerate(live) if not is_live]):
                self.left_out[choice.not_counted(self.channels[i].title, reason)] = True
                del self.channels[i], self.factors[i], self.clocks[i]

    def _read_part(self, part: Part, label: str) -> None:
        wanted = self._choose(part)
        timings = [choice.timing(part, j, wanted, self.request) for j in wanted]
        if not self.clocks:
            clocks = {
                each: Clock(self.request.split, bool(self.request.missing)) for each in timings
            }
            self.clocks = [clocks[each] for each in timings]
        rows, used = 0, set(wanted)
        for clock in dict.fromkeys(self.clocks):
            group = [i for i, each in enumerate(self.clocks) if each is clock]
            timing, before = timings[group[0]], clock.rows
            clock.timings.append(timing)
            self._read_channels(part, {wanted[i]: i for i in group}, timing, label)
            rows = max(rows, clock.rows - before)
            used |= {
                j for j in timing.columns if self.request.time_column or not part.layout.titles[j]
            }
        self.left_out.update(choice.left_out(part, used, self.request))
        self.parts.append((part, rows))

    def _choose(self, part: Part) -> list[int]:
        request, layout = self.request, part.layout
        if self.parts and not any(layout.titles):
            first = self.parts[0][0].layout
            if len(layout.titles) == len(first.titles):  # it goes on without a header
                vars(layout).update(vars(first), format=layout.format)
        wanted = choice.channels(part, request)
        titles = list(map(part.title, wanted))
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
        for j, title, factor in zip(wanted, titles, self.factors, strict=True):
            if j in layout.averaged:
                self._note(
                    message(
                        "gauge-averaged",
                        "{column}: the logger reduced several samples to each value, so cycles "
                        "are lost.",
                        column=title,
                    )
                )
            if units.named_factor(title, request.modulus) not in (None, factor):
                self._note(
                    message(
                        "gauge-unit-in-name",
                        "{column}: read in {unit}, although its name has another unit in it.",
                        column=title,
                        unit=request.unit,
                    )
                )
        return wanted

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _read_channels(self, part: Part, group: dict[int, int], timing: Timing, label: str) -> None:
        """`group` gives the channel of each column. They have one clock."""
        wanted, clock = list(group), self.clocks[min(group.values())]
        channels = [(self.channels[i], self.factors[i]) for i in group.values()]
        guessed = "".join(part.title(j) for j in timing.columns if j in part.layout.guessed)
        for channel, _ in channels:
            channel.part = label
        for block in part.blocks(wanted, timing):
            if clock.rows > MOST_ROWS:
                raise WorkbookError(
                    message("gauge-too-long", "the record has over {limit:,} rows", limit=MOST_ROWS)
                )
            if self.request.missing != SKIP:
                _refuse_blanks(part, wanted, block)
            edges = [0, len(block.rows)]
            if block.time is not None and len(block.rows):
                edges[1:1] = clock.breaks(block.time, block.rows, label, guessed)
            for (channel, factor), samples in zip(channels, block.samples, strict=True):
                for piece, (start, end) in enumerate(itertools.pairwise(edges)):
                    if piece:
                        channel.end_piece()
                    rows = block.rows[start:end]
                    channel.add(samples[start:end], factor, rows, clock.rows + start)
            clock.rows += len(block.rows)
        for channel, _ in channels:
            channel.flush()


def _refuse_blanks(part: Part, wanted: list[int], block: Block) -> None:
    for j, samples in zip(wanted, block.samples, strict=True):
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
