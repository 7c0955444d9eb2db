"""Say what was read, skipped and assumed."""

from collections.abc import Iterator

import numpy as np

from weldlife.messages import joined, message, plural, verbatim
from weldlife_workbooks.gauge.channel import SKIP, Channel
from weldlife_workbooks.gauge.clock import SHORT_PIECE, Clock
from weldlife_workbooks.gauge.reading import Reading
from weldlife_workbooks.gauge.spectrum import Spectrum

_LIKELY_SPANS = (0.5, 1500)
"""MPa from the lowest stress to the highest."""
_RAMP = 3


def summary(channel: Channel, spectrum: Spectrum) -> str:
    return plural(
        "console-samples",
        "{column}: {count:,} samples from {low:.4g} to {high:.4g} MPa, "
        "recurring {repeats:.6g} times a year.",
        "{column}: {count:,} samples from {low:.4g} to {high:.4g} MPa, "
        "recurring {repeats:.6g} times a year.",
        channel.samples,
        column=channel.title,
        low=np.nanmin(channel.envelope.low),
        high=np.nanmax(channel.envelope.high),
        repeats=spectrum.repeats,
    )


def cautions(reading: Reading) -> Iterator[str]:
    """What was left out or is doubtful. A clean record has none."""
    yield from reading.notes
    yield from (line for line, is_doubt in reading.left_out.items() if is_doubt)
    for clock in dict.fromkeys(reading.clocks):
        yield from (_of_clock(reading, clock, line) for line in _time_cautions(clock))
    if not all(each.columns or len(c.timings) < 2 for c in reading.clocks for each in c.timings):
        yield message(
            "gauge-joined", "The parts are joined in the order given, with no time check."
        )
    for channel in reading.channels:
        for kind, found in channel.found.items():
            facts = {
                "column": channel.title,
                "kind": kind,
                "count": found.count,
                "rows": found.rows,
            }
            if found.count and channel.choices[kind] == SKIP:
                yield message(
                    "gauge-skipped",
                    "{column}: {kind} left out: {count:,}, in rows {rows}.",
                    **facts,
                )
            elif found.count:
                yield message(
                    "gauge-kept",
                    "{column}: {kind} kept as loads: {count:,}, in rows {rows}.",
                    **facts,
                )
        span = np.nanmax(channel.envelope.high) - np.nanmin(channel.envelope.low)
        if not _LIKELY_SPANS[0] < span < _LIKELY_SPANS[1]:
            yield message(
                "gauge-unlikely",
                "{column}: a range of {span:.4g} MPa is unlikely. Check the unit and the gauge.",
                column=channel.title,
                span=span,
            )
        if (
            channel.samples > _RAMP
            and channel.tally.cycles().counts.sum() <= 1
            and _is_ramp(channel)
        ):
            yield message(
                "gauge-ramp",
                "{column} only rises or only falls, which is one cycle. If it lists ranges, enter "
                "them in a Spectra table.",
                column=channel.title,
            )


def _is_ramp(channel: Channel) -> bool:
    steps = np.diff(channel.envelope.high[np.isfinite(channel.envelope.high)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _time_cautions(clock: Clock) -> Iterator[str]:
    if clock.pieces.count:
        yield message(
            "gauge-pieces",
            "Pieces counted apart: {pieces}. New ones begin in rows {rows}.",
            pieces=clock.pieces.count + 1,
            rows=clock.pieces.rows,
        )
        if clock.rows < SHORT_PIECE * clock.pieces.count:
            yield message(
                "gauge-short-pieces",
                "The pieces are so short that cycles are lost. If the rows are one record, give "
                "--ignore-time in place of --split.",
            )
    if clock.slips.count:
        yield message(
            "gauge-slips",
            "Short gaps and repeated stamps counted across: {count:,}, in rows {rows}.",
            count=clock.slips.count,
            rows=clock.slips.rows,
        )
    if clock.uneven:
        yield message(
            "gauge-uneven",
            "The steps of time are uneven, from {shortest:.3g} to {longest:.3g}. They are not "
            "taken for gaps. A long step may miss a peak.",
            shortest=clock.uneven[0],
            longest=clock.uneven[1],
        )


def _of_clock(reading: Reading, clock: Clock, line: str) -> str:
    """With its channels named, if the others have another time."""
    titles = [
        c.title for c, own in zip(reading.channels, reading.clocks, strict=True) if own is clock
    ]
    if len(titles) == len(reading.channels):
        return line
    return verbatim("{columns}: {text}", columns=joined(titles, ", "), text=line)


def left_out(reading: Reading) -> list[str]:
    """The columns that are not counted, and give no doubt."""
    return [line for line, is_doubt in reading.left_out.items() if not is_doubt]


def _time_facts(reading: Reading, clock: Clock) -> Iterator[str]:
    titles = reading.parts[0][0].layout.titles
    if columns := clock.timings[0].columns:
        names = joined((titles[j] or str(j + 1) for j in sorted(columns)), ", ")
        yield message("gauge-checked", "Gaps were looked for in column {column}.", column=names)
    else:
        yield message("gauge-unchecked", "No time column was read. Assumed: there are no gaps.")
    if clock.interval:
        yield message(
            "gauge-duration",
            "A sample every {interval:.4g} s; {hours:.4g} hours in all.",
            interval=clock.interval,
            hours=clock.interval * clock.rows / 3600,
        )


def facts(reading: Reading) -> Iterator[str]:
    for part, rows in reading.parts:
        yield message(
            "gauge-read",
            "Read {file} ({format}). Rows: {rows:,}.",
            file=part.name,
            format=part.layout.format,
            rows=rows,
        )
    for clock in dict.fromkeys(reading.clocks):
        yield from (_of_clock(reading, clock, line) for line in _time_facts(reading, clock))
    for channel, factor in zip(reading.channels, reading.factors, strict=True):
        yield message(
            "gauge-factor",
            "{column}: one unit of the file is taken as {factor:.6g} MPa.",
            column=channel.title,
            factor=factor,
        )
    yield message("gauge-closed", "Assumed: the record recurs, so all its cycles are closed.")
