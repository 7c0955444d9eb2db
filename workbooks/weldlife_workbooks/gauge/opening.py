"""Open a logger's file by what it holds, whatever its name says."""

import io
import re
from collections.abc import Callable, Sequence
from typing import BinaryIO

from weldlife.messages import joined, message, verbatim
from weldlife_workbooks.files import delimited
from weldlife_workbooks.files.problems import MAX_FILE_BYTES, CutOffError, WorkbookError
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.gauge.formats import catman, lines, lvm, plain, tdms, toa5, workbook
from weldlife_workbooks.gauge.parts import Part

_HEAD_BYTES, _HEAD_LINES = 2**18, 1000


def parts_of(
    name: str,
    file: BinaryIO,
    sheets: Sequence[str],
    advance: Callable[[int], object],
    notes: list[str],
) -> list[Part]:
    """The file, or its sheets or groups. `advance` is told of the bytes as they are read."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    file.seek(0)
    if head.startswith(tdms.SIGNATURE):
        found = tdms.groups(file, size, advance, notes)
        names = [part.name for part in found]
    elif head.startswith(workbook.SIGNATURES):
        if size > MAX_FILE_BYTES:
            raise WorkbookError(
                message("gauge-large-workbook", "the workbook is too large: save the record as CSV")
            )
        every = open_source(name, file.read()).sheets
        found = [part for part in map(workbook.part_of, every) if part]
        names = [sheet.name for sheet in every if sheet.rows]
        advance(size)
    else:
        return [_text_part(name, file, head, size, advance)]
    if not found:
        raise WorkbookError(message("gauge-no-numbers", "the record has no rows of numbers"))
    chosen = _chosen_sheets(found, sheets)
    if unread := [each for each in names if each not in {part.name for part in chosen}]:
        notes.append(
            message(
                "gauge-unread", "Not read in {file}: {sheets}.", file=name, sheets=joined(unread)
            )
        )
    for part in chosen:
        part.name = verbatim("{file} [{sheet}]", file=name, sheet=part.name)
    return chosen


def _chosen_sheets(found: list[Part], sheets: Sequence[str]) -> list[Part]:
    """Unasked, several sheets are one record only if they are alike and have a time to check."""
    by_name, first = {part.name.casefold(): part for part in found}, found[0].layout
    if sheets and all(name.casefold() in by_name for name in sheets):
        return [by_name[name.casefold()] for name in sheets]
    run_on = all(
        layout.timing.columns and (layout.titles == first.titles or not any(layout.titles))
        for layout in (part.layout for part in found)
    )
    if not sheets and (len(found) == 1 or run_on):
        return found
    raise WorkbookError(
        message(
            "gauge-choose-sheet",
            "name each sheet or group of the record with --sheet: {sheets}",
            sheets=joined((part.name for part in found), ", "),
        )
    )


def _text_part(
    name: str, file: BinaryIO, head: bytes, size: int, advance: Callable[[int], object]
) -> Part:
    if not head:
        raise CutOffError
    if size > len(head):
        end = max(head.rfind(b"\n", 0, -4), head.rfind(b"\r", 0, -4)) + 1 or len(head)
        head = head[: end + -end % 4] if b"\0" in head[:8] else head[:end]
    if delimited.is_binary(head) or re.search("[\0-\x08\x0e-\x19]", delimited.decode(head)[:4096]):
        raise WorkbookError(
            message(
                "gauge-binary",
                "{file} is a binary file of a kind that weldlife does not read: "
                "export it as text or TDMS",
                file=name,
            )
        )
    top = re.split("\r\n|\r|\n", delimited.decode(head))
    top = (top[:-1] if size > len(head) and len(top) > 1 else top)[:_HEAD_LINES]
    known = toa5.read_header(top) or lvm.read_header(top) or catman.read_header(top)
    text = known or plain.read_header(top)
    return lines.part_of(name, text, file, delimited.encoding_of(head), advance)
