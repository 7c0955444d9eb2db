"""The content of a conclusion, in no file format. Each format only draws these blocks.

A text is a message or the user's own words. Pass every one through `worded` with the document's
language, and never read it as markup. A block's `name` tells it from others, and is not shown.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from weldlife_workbooks.results import Chart


@dataclass(frozen=True)
class Heading:
    """Level 1 is that of a chapter's title, and 2 lies under it."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    """A `lead` stays with what follows it, a `remark` with what precedes it. `small` is fine
    print."""

    text: str
    role: Literal["text", "lead", "remark", "small"] = "text"


@dataclass(frozen=True)
class VerdictBox:
    """`keyword` is `ok`, `exceeds`, `incomplete`, or empty. The first line is the answer."""

    keyword: str
    lines: Sequence[str]


@dataclass(frozen=True)
class KeyValues:
    """A table without a header: each row is a label and its text."""

    rows: Sequence[tuple[str, str]]
    name: str = ""


@dataclass(frozen=True)
class Cell:
    """`kind` is `number`, which is set to the right, or empty."""

    text: str
    kind: str = ""
    colours: tuple[str, str] | None = None
    """Of the text and the fill, as RRGGBB."""


@dataclass(frozen=True)
class Grid:
    """A table that fits the width of a page. Its header repeats on each page."""

    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    name: str = ""


@dataclass(frozen=True)
class Step:
    """Reads `what: symbol = formula = numbers = value unit`, without the parts that are empty."""

    what: str
    symbol: str
    formula: str
    numbers: str
    value: str
    unit: str


@dataclass(frozen=True)
class Steps:
    steps: Sequence[Step]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    name: str = ""


@dataclass(frozen=True)
class Figure:
    """The chart is already in the document's language. Its title is the caption. Figures that
    follow each other may stand side by side."""

    chart: Chart


@dataclass(frozen=True)
class Signatures:
    """A row for each role, blank under the other headers. The first header is the roles'."""

    header: Sequence[str]
    roles: Sequence[str]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = (
    Heading
    | Paragraph
    | VerdictBox
    | KeyValues
    | Grid
    | Steps
    | Bullets
    | Figure
    | Signatures
    | PageBreak
)


@dataclass(frozen=True)
class Chapter:
    """`title` includes its number, and is a heading of level 1."""

    name: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    """Shown as `title`, `page_one`, then the chapters. `page_one` ends with its page break."""

    language: str
    title: str
    structure: str
    """Its name, or empty. Page one shows it; here it is for the file's properties."""
    footer: str
    """For each page, beside its number. It holds no text of the user's."""
    page_one: Sequence[Block]
    chapters: Sequence[Chapter]

    def blocks(self) -> Iterator[Block]:
        """All that follows the title, with each chapter's title as a heading."""
        yield from self.page_one
        for chapter in self.chapters:
            yield Heading(chapter.title, 1)
            yield from chapter.blocks
