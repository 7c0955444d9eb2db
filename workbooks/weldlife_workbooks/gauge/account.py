"""Say what was read, skipped and assumed."""

from collections.abc import Iterator

import numpy as np

from weldlife.messages import joined, message, plural
from weldlife_workbooks.gauge.channel import SKIP, Channel
from weldlife_workbooks.gauge.reading import Reading
from weldlife_workbooks.gauge.spectrum import Spectrum

_LIKELY_SPANS = (0.5, 1500)
"""MPa from the lowest stress to the highest."""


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
    if reading.breaks.count:
        yield message(
            "gauge-pieces",
            "Pieces counted apart: {pieces}. New ones begin in rows {rows}.",
            pieces=reading.breaks.count + 1,
            rows=reading.breaks.rows,
        )
    if len(reading.parts) > 1 and not all(part.layout.time for part, _ in reading.parts):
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


def facts(reading: Reading) -> Iterator[str]:
    for part, rows in reading.parts:
        yield message(
            "gauge-read",
            "Read {file} ({format}). Rows: {rows:,}.",
            file=part.name,
            format=part.layout.format,
            rows=rows,
        )
    layout = reading.parts[0][0].layout
    if layout.time:
        names = joined((layout.titles[j] or str(j + 1) for j in layout.time), ", ")
        yield message("gauge-checked", "Gaps were looked for in column {column}.", column=names)
    else:
        yield message("gauge-unchecked", "No time column was read. Assumed: there are no gaps.")
    if reading.interval:
        yield message(
            "gauge-duration",
            "A sample every {interval:.4g} s; {hours:.4g} hours in all.",
            interval=reading.interval,
            hours=reading.interval * reading.rows / 3600,
        )
    counted = {channel.title for channel in reading.channels}
    if others := [
        layout.titles[j]
        for j in layout.channels
        if layout.titles[j] not in counted and layout.titles[j]
    ]:
        yield message("gauge-others", "Not counted: {columns}.", columns=joined(others, ", "))
    for channel, factor in zip(reading.channels, reading.factors, strict=True):
        yield message(
            "gauge-factor",
            "{column}: one unit of the file is taken as {factor:.6g} MPa.",
            column=channel.title,
            factor=factor,
        )
    yield message("gauge-closed", "Assumed: the record recurs, so all its cycles are closed.")
