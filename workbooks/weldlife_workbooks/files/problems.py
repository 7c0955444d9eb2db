"""What can go wrong with a workbook, and the limits on its size."""

from dataclasses import dataclass, replace
from typing import Self

from weldlife.messages import Message, message, verbatim, worded

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_CELLS = 10_000_000
MAX_FORMULA_CELLS = 1_000_000
MAX_FORMULA_DEPTH = 64


@dataclass(frozen=True)
class Problem:
    """Something that was not computed. `sheet` and `cell` are empty for the file as a whole."""

    sheet: str
    cell: str
    message: str

    @property
    def text(self) -> Message:
        """The place and the message, which can still be worded in any language."""
        if self.sheet and self.cell:
            return verbatim(
                "{sheet}!{cell}: {text}", sheet=self.sheet, cell=self.cell, text=self.message
            )
        if place := self.sheet or self.cell:
            return verbatim("{place}: {text}", place=place, text=self.message)
        return verbatim("{text}", text=self.message)

    def in_language(self, language: str) -> Self:
        return replace(
            self, sheet=worded(self.sheet, language), message=worded(self.message, language)
        )

    def __str__(self) -> str:
        return str(self.text)


class WorkbookError(Exception):
    """The file as a whole cannot be used."""


class _FixedError(WorkbookError):
    """One that takes no arguments, which pickle must know."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return type(self), ()


class CutOffError(_FixedError):
    """The file ends too early. It may still be being copied."""

    def __init__(self) -> None:
        super().__init__(
            message("file-cut-off", "the file is cut off or damaged: copy or save it again")
        )


class ProtectedError(_FixedError):
    def __init__(self) -> None:
        super().__init__(
            message(
                "file-protected", "the file is password-protected: save a copy without the password"
            )
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise WorkbookError(
            message(
                "file-too-many-cells",
                "the workbook spans more than the limit of {limit:,} cells",
                limit=MAX_CELLS,
            )
        )


def check_formulas(count: int) -> None:
    if count > MAX_FORMULA_CELLS:
        raise WorkbookError(
            message(
                "file-too-many-formulas",
                "formulas fill more than the limit of {limit:,} cells",
                limit=MAX_FORMULA_CELLS,
            )
        )
