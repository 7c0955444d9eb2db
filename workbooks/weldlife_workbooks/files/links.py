"""Which cells of a workbook its formulas connect."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from weldlife.numerics import BoolArray
from weldlife_workbooks.files.addresses import Area


@dataclass(frozen=True)
class Links:
    """Sheets are numbered as in `sheet_names`. The sequences have one item for each formula."""

    sheet_names: Sequence[str]
    places: Sequence[tuple[int, Area]]
    reads: Sequence[Sequence[tuple[int, Area]]]
    reached: Callable[[BoolArray, bool], BoolArray]
    """Marks what depends on the marked formulas or, with True, what they depend on."""
