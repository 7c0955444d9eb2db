"""National Instruments TDMS, through the optional npTDMS package."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import zip_longest
from typing import Any, BinaryIO

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks.files.problems import CutOffError, WorkbookError
from weldlife_workbooks.gauge import headers, times
from weldlife_workbooks.gauge.choice import not_counted
from weldlife_workbooks.gauge.parts import Block, Part, Timing, titled

SIGNATURE = b"TDSm"
_CHUNK = 2**18


def groups(
    file: BinaryIO, size: int, advance: Callable[[int], object], notes: list[str]
) -> list[Part]:
    """A part for each group that has samples."""
    try:
        from nptdms import TdmsFile
    except ImportError:
        raise WorkbookError(
            message("gauge-no-tdms", 'to read TDMS, install the extra: pip install ".[tdms]"')
        ) from None
    with _damage():
        opened = TdmsFile.open(file)
        if opened.file_status.incomplete_final_segment:
            raise CutOffError
        found: dict[str, list[Any]] = {}
        for group in opened.groups():
            for channel in group.channels():
                if len(channel) > 8 * size:
                    raise CutOffError
                if len(channel) and channel.dtype.kind in "fiuM":
                    found.setdefault(group.name, []).append(channel)
                else:
                    reason = message("gauge-why-no-numbers", "its first rows hold no numbers")
                    notes.append(not_counted(channel.name, reason))
    return [_part(name, channels, size, advance) for name, channels in found.items()]


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # the package raises many kinds, and plain Exception too
        raise CutOffError from error


def _values(channel: Any, start: int, count: int) -> FloatArray:
    with _damage(), np.errstate(all="ignore"):
        values = channel.read_data(start, count)
        if values.dtype.kind == "M":
            values = (values - np.datetime64(0, "us")) / np.timedelta64(1, "s")
        if len(values) != min(count, len(channel) - start):
            raise CutOffError
        return np.asarray(values, float)


def _part(name: str, channels: list[Any], size: int, advance: Callable[[int], object]) -> Part:
    def title(channel: Any) -> str:
        if channel.dtype.kind == "M":
            return "Time (s)"
        return titled(channel.name, str(channel.properties.get("unit_string", "")))

    heads = [_values(channel, 0, headers.ROWS_JUDGED).tolist() for channel in channels]
    rows = [list(row) for row in zip_longest(*heads, fillvalue="")]
    layout = headers.layout_of("TDMS", list(map(title, channels)), list(range(len(heads))), rows)

    def timing_of(j: int) -> Timing | None:
        length = len(channels[j])
        alike = [t for t in layout.counters if len(channels[t]) == length and t != j]
        timing = layout.own.get(j, layout.timing)
        if len(alike) < len(layout.counters) and not (timing and set(timing.columns) <= set(alike)):
            timing = times.timing_of(alike, layout.titles, layout.cells)
        step = channels[j].properties.get("wf_increment")
        if timing and not timing.columns and isinstance(step, int | float):
            timing = Timing(interval=step)
        return timing and replace(timing, length=length)

    layout.own = {j: timing_of(j) for j in (*layout.channels, *layout.guessed)}

    def blocks(wanted: list[int], timing: Timing) -> Iterator[Block]:
        lengths = {len(channels[j]) for j in [*wanted, *timing.columns]}
        if len(lengths) > 1:
            raise WorkbookError(
                message("gauge-unlike", "the channels differ in length or rate: count each alone")
            )
        length = lengths.pop()
        for start in range(0, length, _CHUNK):
            samples = [_values(channels[j], start, _CHUNK) for j in wanted]
            samples = [np.where(np.isfinite(each), each, np.nan) for each in samples]
            clock = [_values(channels[j], start, _CHUNK) for j in timing.columns]
            time = timing.joined(clock) if clock else None
            yield Block(start + 1 + np.arange(len(samples[0])), samples, time)
            advance(size * len(samples[0]) * len(wanted) // (length * len(channels)))

    return Part(name, layout, blocks)
