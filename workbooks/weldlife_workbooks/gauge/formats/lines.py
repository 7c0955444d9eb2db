"""Stream the rows of a text file whose header has been understood."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import cells, stamps
from weldlife_workbooks.gauge.formats import decimals
from weldlife_workbooks.gauge.parts import Block, Layout, Part, Rows, Timing

CHUNK = 2**20
"""Characters read at a time."""
_LONGEST_LINE = 2**22
_NOTHING = " \t\n,;\x1a\0"


@dataclass
class Text:
    layout: Layout
    start: int
    """How many lines stand above the samples."""
    delimiter: str | None
    """None for runs of spaces."""
    mark: str = ""
    """The decimal mark, if known."""
    is_aside: Callable[[str], bool] | None = None
    """Tells the lines among the samples that belong to the format, such as a repeated header."""


def split(lines: list[str], delimiter: str | None, width: int = 0) -> Rows:
    """A row for each line, of at least so many fields."""

    def fields(line: str) -> list[str]:
        if delimiter is None:
            return line.replace('"', "").split()
        if '"' in line:
            with suppress(csv.Error):
                return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        return line.split(delimiter)

    return [row + [""] * (width - len(row)) for row in map(fields, lines)]


def extra_fields() -> str:
    return message(
        "gauge-extra-fields", "the rows have more fields than the header: a decimal comma?"
    )


def part_of(
    name: str, text: Text, file: BinaryIO, encoding: str, advance: Callable[[int], object]
) -> Part:
    done = 0

    def blocks(wanted: list[int], timing: Timing) -> Iterator[Block]:
        nonlocal done
        file.seek(0)
        row, stream = text.start + 1, io.TextIOWrapper(file, encoding, errors="replace")
        try:
            for _ in range(text.start):
                stream.readline()
            for chunk in _chunks(stream):
                pointed = chunk.replace(",", ".") if text.mark == "," else chunk
                if quick := _at_once(text, pointed, row, wanted, timing):
                    yield quick
                    row += len(quick.rows)
                else:
                    yield _line_by_line(part, text, chunk.split("\n"), row, wanted, timing)
                    row += chunk.count("\n") + 1
                advance(max(file.tell() - done, 0))
                done = max(file.tell(), done)
        finally:
            if not file.closed:
                stream.detach()  # channels with another time read the file again

    part = Part(name, text.layout, blocks)
    return part


def _chunks(stream: io.TextIOWrapper) -> Iterator[str]:
    """Whole lines, without the empty ones at the end of the file."""
    rest = ""
    while more := stream.read(CHUNK):
        text = rest + more
        cut = text.rfind("\n", 0, len(text.rstrip(_NOTHING)))
        if cut >= 0:
            yield text[:cut]
        rest = text[cut + 1 :]
        if len(rest) > _LONGEST_LINE:
            raise WorkbookError(
                message("gauge-long-line", "the file has megabytes without a row of samples")
            )
    if rest.strip(_NOTHING):
        yield rest.partition("\n")[0].rstrip("\x1a\0")


def _at_once(
    text: Text, chunk: str, first_row: int, wanted: list[int], timing: Timing
) -> Block | None:
    """None unless every line is a regular row of finite numbers."""
    layout, first = text.layout, split([chunk.partition("\n")[0]], text.delimiter)[0]
    known, clock = len(layout.titles), timing.columns
    if any(first[known:]) or len(first) <= max([*wanted, *clock]):
        return None
    stamped = [j for j in clock if np.isfinite(stamps.stamp(first[j]))]
    if text.delimiter and len(first) <= known and not stamped:
        found = decimals.columns(chunk, text.delimiter, len(first), [*wanted, *clock])
        if found:
            rows = np.arange(first_row, first_row + len(found[0]))
            return Block(
                rows, found[: len(wanted)], timing.joined(found[len(wanted) :]) if clock else None
            )
    lines = chunk.split("\n")
    kinds = dict.fromkeys([*wanted, *clock], "f8") | dict.fromkeys(stamped, "S40")
    fields = np.dtype([(str(j), kinds.get(j, "U1")) for j in range(len(first))])
    try:
        table = np.loadtxt(lines, fields, None, text.delimiter, quotechar='"', ndmin=1)
    except ValueError:
        return None
    samples = [np.ascontiguousarray(table[str(j)]) for j in wanted]
    if len(table) != len(lines) or not all(np.isfinite(each).all() for each in samples):
        return None
    if any((table[str(j)] != "").any() for j in range(known, len(first))):
        return None
    times = [stamps.of_bytes(table[str(j)]) if j in stamped else table[str(j)] for j in clock]
    rows = np.arange(first_row, first_row + len(lines))
    return Block(rows, samples, timing.joined(times) if times else None)


def _line_by_line(
    part: Part, text: Text, lines: list[str], first_row: int, wanted: list[int], timing: Timing
) -> Block:
    kept = [i for i, line in enumerate(lines) if not (text.is_aside and text.is_aside(line))]
    width, numbers = len(text.layout.titles), [first_row + i for i in kept]
    rows = split([lines[i] for i in kept], text.delimiter, width)
    for row, number in zip(rows, numbers, strict=True):
        if len(row) > width and "".join(row[width:]).strip():
            raise WorkbookError(
                message("gauge-in-row", "row {row}: {text}", row=number, text=extra_fields())
            )
        if text.delimiter is None and not row[-1]:
            # Spaces do not show which field is missing.
            timed = len(timing.columns)
            row[timed:] = [""] * (width - timed)
    return cells.block_of(part, rows, numbers, wanted, timing, text.mark)
