"""Line a call's arguments up: which cells belong together, which are blank, which are faulty."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.messages import joined, message
from weldlife.numerics import BoolArray
from weldlife_udfs.cells import VALUE, Block, CallError, Fault
from weldlife_udfs.declaration import Function, Gives, Takes


def common_shape(function: Function, blocks: list[Block]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes((1, 1), *(block.values.shape for block in blocks))
    except ValueError:
        raise _mismatch(blocks) from None
    if function.gives is Gives.TABLE and shape != (1, 1):
        name = next(block.argument.name for block in blocks if block.values.size > 1)
        raise CallError(
            Fault(
                VALUE,
                message(
                    "call-single-cell",
                    "{name} must be a single cell: the result is a table",
                    name=name,
                ),
            )
        )
    if function.gives is Gives.ROW and min(shape) > 1:
        raise CallError(
            Fault(
                VALUE,
                message(
                    "call-single-columns",
                    "the ranges must be single columns: each cell gives a row",
                ),
            )
        )
    return shape


def _mismatch(blocks: list[Block]) -> CallError:
    ranges = [(b.argument.name, *b.values.shape) for b in blocks if b.values.size > 1]
    sizes = [
        message(
            "call-range-size", "{name} is {rows} × {columns}", name=name, rows=rows, columns=columns
        )
        for name, rows, columns in ranges
    ]
    return CallError(
        Fault(
            VALUE,
            message(
                "call-sizes-differ", "the ranges differ in size: {sizes}", sizes=joined(sizes, ", ")
            ),
        )
    )


def blank_cells(blocks: list[Block], shape: tuple[int, ...]) -> BoolArray:
    """Where every range is blank, a needed one among them, whatever the single cells hold."""
    ranges = [block for block in blocks if block.values.size > 1] or blocks
    blank = np.full(shape, any(not block.argument.optional for block in ranges))
    for block in ranges:
        blank &= block.blank
    return blank


def input_faults(blocks: list[Block], used: BoolArray) -> dict[int, Fault]:
    """The fault of each used cell: an inherited error first, then the leftmost argument's."""
    found: dict[int, Fault] = {}
    for block in blocks:
        if block.faults is not None:
            faults = np.broadcast_to(block.faults, used.shape).ravel()
            for index in np.flatnonzero(used.ravel() & faults.astype(bool)).tolist():
                if index not in found or faults[index].inherited > found[index].inherited:
                    found[index] = faults[index]
        if not (block.argument.optional or block.argument.may_have_blanks) and block.blank.any():
            needed = Fault(
                VALUE, message("argument-blank", "{name} is blank", name=block.argument.name)
            )
            for index in np.flatnonzero(used & block.blank).tolist():
                found.setdefault(index, needed)
    return found


@dataclass(frozen=True)
class Columns:
    """The arguments that are columns of data, without their blank rows."""

    values: dict[str, Any]
    rows: list[int]


def data_columns(blocks: list[Block]) -> Columns | None:
    """Line the columns up, a single cell standing for every row. None if all rows are blank."""
    if not blocks:
        return Columns({}, [])
    for block in blocks:
        if block.argument.takes is Takes.SEQUENCE and min(block.values.shape) > 1:
            raise CallError(
                Fault(
                    VALUE,
                    message(
                        "argument-one-line",
                        "{name} must be one column or one row",
                        name=block.argument.name,
                    ),
                )
            )
    shapes = {b.values.squeeze().shape for b in blocks if b.values.size > 1}
    short = [b for b in blocks if b.values.size == 1 and not b.argument.optional]
    if len(shapes) > 1 or (
        shapes and short and len(short) == sum(not b.argument.optional for b in blocks)
    ):
        raise _mismatch(blocks)
    flat = [
        Block(
            b.argument,
            b.values.ravel(),
            b.blank.ravel(),
            None if b.faults is None else b.faults.ravel(),
        )
        for b in blocks
    ]
    used = ~blank_cells(flat, (max(block.values.size for block in flat),))
    if not used.any():
        return None
    if any(block.argument.takes is Takes.SEQUENCE for block in flat):
        _refuse_gaps(used)
    if faults := input_faults(flat, used):
        index = min(faults, key=lambda i: (not faults[i].inherited, i))
        raise CallError(in_row(faults[index], index) if len(used) > 1 else faults[index])
    values = {b.argument.name: np.broadcast_to(b.values, used.shape)[used] for b in flat}
    return Columns(values, np.flatnonzero(used).tolist())


def _refuse_gaps(used: BoolArray) -> None:
    """Blanks may stand before and after a sequence, but not within it."""
    filled = np.flatnonzero(used)
    before_gap = filled[:-1][np.diff(filled) > 1]
    if len(before_gap):
        fault = Fault(
            VALUE, message("call-gap", "a sample is blank: a gap would join unrelated loads")
        )
        raise CallError(in_row(fault, int(before_gap[0]) + 1))


def in_row(fault: Fault, index: int) -> Fault:
    return Fault(
        fault.code,
        message(
            "call-cell-of-range",
            "{cause} (cell {number} of the range)",
            cause=fault.message,
            number=index + 1,
        ),
        fault.inherited,
    )
