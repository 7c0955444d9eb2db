"""What the sheet is made of: paragraphs, tables, and steps of arithmetic."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from weldlife.messages import Message, message, verbatim
from weldlife_workbooks.calculation_sheet.document import (
    Block,
    Cell,
    Figure,
    Grid,
    Heading,
    Paragraph,
    Step,
    Steps,
)
from weldlife_workbooks.results import Chart

MPA, MM = message("unit-mpa", "MPa"), message("unit-mm", "mm")
YEARS = message("calc-unit-years", "years")
MOST_ROWS = 60
_DECIMAL_MARK = message("notation-decimal-mark", ".")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SYMBOL = re.compile(r"\{([^}]+)\}")
_MOST_COLUMNS = 9


@dataclass
class Part:
    """Shown in the order of its fields. `name` is that of its tables."""

    title: str = ""
    texts: list[str] = field(default_factory=list)
    grids: list[Grid] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    figures: list[Chart] = field(default_factory=list)
    name: str = ""

    def blocks(self) -> list[Block]:
        return [
            *([Heading(self.title)] if self.title else []),
            *(Paragraph(text, "lead") for text in self.texts),
            *(replace(grid, name=self.name) for grid in self.grids if grid.rows),
            *([Steps(self.steps)] if self.steps else []),
            *map(Figure, self.figures),
            *(Paragraph(text, "remark") for text in self.remarks),
        ]


@dataclass(frozen=True)
class Chapter:
    name: str
    title: str
    parts: list[Part]


@dataclass(frozen=True)
class Worked:
    """A governing number: its statement, its working, and the sheets and rows that it rests on."""

    statement: str
    chapter: Chapter
    rows: set[tuple[str, int]]


class Working:
    """Parts with steps. A formula names the symbols of earlier steps in braces."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self._values: dict[str, float] = {}

    def begin(self, title: str = "", *texts: str, name: str = "") -> Part:
        self.parts.append(Part(title, list(texts), name=name))
        return self.parts[-1]

    def given(self, what: str, symbol: str, value: float, unit: str = "") -> None:
        self.step(what, symbol, "", value, unit)

    def step(self, what: str, symbol: str, formula: str, value: float, unit: str = "") -> None:
        in_symbols = _SYMBOL.sub(r"\1", formula)
        in_numbers = _SYMBOL.sub(lambda found: operand(self._values[found[1]]), formula)
        if in_symbols == in_numbers:
            in_symbols = ""
        self._values[symbol] = float(value)
        self.parts[-1].steps.append(
            Step(what, symbol, notation(in_symbols), notation(in_numbers), figure(value), unit)
        )


def digits(value: float, significant: int = 5) -> str:
    """A number as engineers write it. A whole part keeps all its figures."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞"
    if value and not 1e-4 <= abs(value) < 1e10:
        mantissa, power = f"{value:.{significant - 1}e}".split("e")
        text = f"{mantissa.rstrip('0').rstrip('.')}·10{str(int(power)).translate(_SUPERSCRIPT)}"
    elif abs(value) >= 10**significant - 1:
        text = f"{value:,.0f}".replace(",", "\u00a0")
    else:
        text = f"{value:.{significant}g}"
    return text.replace("-", "−")


def operand(value: float) -> str:
    text = digits(value)
    return f"({text})" if value < 0 or "·" in text else text


def notation(text: str) -> Message:
    """Our own figures and formulas, with the decimal mark of the page's language."""
    return verbatim(text.replace(".", "{mark}"), mark=_DECIMAL_MARK)


def figure(value: float, significant: int = 5) -> Message:
    return notation(digits(float(value), significant))


def listing(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> Grid:
    """A table of texts and numbers. It is complete: its caller says what it leaves out."""
    cells = [
        tuple(Cell(v, "") if isinstance(v, str) else Cell(figure(v), "number") for v in row)
        for row in rows
    ]
    kinds = [cell.kind for cell in cells[0]] if cells else [""] * len(header)
    heads = [Cell(text, kind) for text, kind in zip(header, kinds, strict=True)]
    return Grid(heads, cells)


def page_wide(whole: Grid, repeated: Sequence[int]) -> list[Grid]:
    """A wide table as several. Each after the first starts with the `repeated` columns."""
    count = len(whole.header)
    pieces = 1
    while count + (pieces - 1) * len(repeated) > pieces * _MOST_COLUMNS:
        pieces += 1
    width = math.ceil((count + (pieces - 1) * len(repeated)) / pieces)
    spans = [list(range(min(width, count)))]
    step = width - len(repeated)
    while (start := spans[-1][-1] + 1) < count:
        spans.append([*repeated, *range(start, min(start + step, count))])
    return [
        Grid(
            [whole.header[j] for j in span],
            [tuple(row[j] for j in span) for row in whole.rows],
        )
        for span in spans
    ]


def left_out(shown: int, total: int) -> list[str]:
    if shown >= total:
        return []
    return [
        message(
            "calc-rows-left-out",
            "Rows shown: {shown} of {total}, the governing and the gravest ones. All rows count "
            "in the verdict. The command weldlife recalc writes them all.",
            shown=shown,
            total=total,
        )
    ]


def disagreement(worked: float, stated: float) -> list[str]:
    """Nothing, unless a working fails to give the number of the results."""
    if math.isclose(worked, stated, rel_tol=1e-3, abs_tol=1e-300):
        return []
    return [
        message(
            "calc-disagrees",
            "These steps give {worked}, but the results have {stated}. Do not sign until the "
            "difference is explained.",
            worked=figure(worked),
            stated=figure(stated),
        )
    ]
