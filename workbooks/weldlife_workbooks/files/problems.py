"""What can go wrong with a workbook, and the limits on its size."""

from dataclasses import dataclass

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

    def __str__(self) -> str:
        place = "!".join(filter(None, (self.sheet, self.cell)))
        return f"{place}: {self.message}" if place else self.message


class WorkbookError(Exception):
    """The file as a whole cannot be used."""


class CutOffError(WorkbookError):
    """The file ends too early. It may still be being copied."""

    def __init__(self) -> None:
        super().__init__("the file is cut off or damaged: copy or save it again")


class ProtectedError(WorkbookError):
    def __init__(self) -> None:
        super().__init__("the file is password-protected: save a copy without the password")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise WorkbookError(f"the workbook spans more than the limit of {MAX_CELLS:,} cells")


def check_formulas(count: int) -> None:
    if count > MAX_FORMULA_CELLS:
        raise WorkbookError(f"formulas fill more than the limit of {MAX_FORMULA_CELLS:,} cells")
