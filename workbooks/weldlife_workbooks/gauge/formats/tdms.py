"""National Instruments TDMS, through the optional npTDMS package."""

from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_workbooks.files.problems import CutOffError, WorkbookError
from weldlife_workbooks.gauge import headers
from weldlife_workbooks.gauge.parts import Block, Part, titled

SIGNATURE = b"TDSm"
_CHUNK = 2**18


def groups(file: BinaryIO, size: int, advance: Callable[[int], object]) -> list[Part]:
    """A part for each group that has samples."""
    try:
        from nptdms import TdmsFile
    except ImportError:
        raise WorkbookError(
            message("gauge-no-tdms", 'to read TDMS, install the extra: pip install ".[tdms]"')
        ) from None
    try:
        opened = TdmsFile.open(file)
    except Exception as error:  # the package raises many kinds, and plain Exception too
        raise CutOffError from error
    if opened.file_status.incomplete_final_segment:
        raise CutOffError
    found = {
        group.name: [each for each in group.channels() if len(each) and each.dtype.kind in "fiuM"]
        for group in opened.groups()
    }
    return [_part(name, channels, size, advance) for name, channels in found.items() if channels]


def _values(channel: Any, start: int, count: int) -> FloatArray:
    values = channel.read_data(start, count)
    if values.dtype.kind == "M":
        values = (values - np.datetime64(0, "us")) / np.timedelta64(1, "s")
    return np.asarray(values, float)


def _part(name: str, channels: list[Any], size: int, advance: Callable[[int], object]) -> Part:
    def title(channel: Any) -> str:
        if channel.dtype.kind == "M":
            return "Time (s)"
        return titled(channel.name, str(channel.properties.get("unit_string", "")))

    heads = [_values(channel, 0, headers.ROWS_JUDGED).tolist() for channel in channels]
    rows = [list(row) for row in zip(*heads, strict=False)]
    layout = headers.layout_of("TDMS", list(map(title, channels)), list(range(len(heads))), rows)

    def blocks(wanted: list[int]) -> Iterator[Block]:
        lengths = {len(channels[j]) for j in [*wanted, *layout.time]}
        steps = {channels[j].properties.get("wf_increment") for j in wanted}
        if len(lengths) > 1 or len(steps) > 1:
            raise WorkbookError(
                message("gauge-unlike", "the channels differ in length or rate: count each alone")
            )
        length = lengths.pop()
        layout.interval = None if layout.time else steps.pop()
        for start in range(0, length, _CHUNK):
            samples = [_values(channels[j], start, _CHUNK) for j in wanted]
            samples = [np.where(np.isfinite(each), each, np.nan) for each in samples]
            time = _values(channels[layout.time[0]], start, _CHUNK) if layout.time else None
            yield Block(start + 1 + np.arange(len(samples[0])), samples, time)
            advance(size * len(samples[0]) // length)

    return Part(name, layout, blocks)
