"""How a template is declared.

Formulas name cells by the key of a column: `{fat}` is the cell in the formula's own row,
`{all_fat}` the whole column, `{down_to_fat}` the column as far as this row, and `{shown_fat}` the
cell of the row that the chart shows. `{inputs}` is the row's input cells, and `{table}` those of
all rows. The columns of a further table have its kind before their key: `{all_spectra_spectrum}`.

The key of a `Field` or `Block` names its cells, except within a table that has a column of that
key. `{name}` is the name of the structure, and a status such as `{ok}` is that word in the
template's language, as is a key of `Template.texts`. `{language}` is that language's code, and
`{why}` the WELD_WHY that answers in it. For `{Plan/Due date}`, see `assessed`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from weldlife.messages import Message, languages
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates.working import Working

LANGUAGES = languages()
ROWS = 200


class Words(NamedTuple):
    """A text in English and Russian, for a template of your own that has no catalogue."""

    en: str
    ru: str

    def of(self, language: str) -> str:
        return self.ru if language == "ru" else self.en


Text = Message | Words


@dataclass(frozen=True)
class Input:
    """A column of the table, with the numbers or the words that its cells accept."""

    key: str
    width: float = 11
    number_format: str = "General"
    within: tuple[float, float] | None = (0, 1e15)
    choices: Text | None = None
    choices_from: str = ""
    """The name of the cells that hold the choices, such as `all_node`."""
    takes_others: bool = False
    """Whether an entry that is not among the choices is accepted too."""


@dataclass(frozen=True)
class Output:
    """A computed column. It is blank where the row's inputs are, and hidden if `width` is 0.

    An `array` formula must call no WELD_ function: LibreOffice computes those on opening, and
    would show #NAME? wherever the add-in is missing. One that `is_input` fills a column of the
    table's kind. It must come before the others on show.
    """

    key: str
    header: Text
    formula: str
    number_format: str = "General"
    width: float = 11
    array: bool = False
    is_input: bool = False


@dataclass(frozen=True)
class Field:
    """A labelled cell above the table: an input if `value` is no formula."""

    key: str
    label: Text
    value: Any
    number_format: str = "General"
    choices: Text | None = None
    example: Any = None
    """The input of the worked example, if it is not `value`."""
    height: float | None = None
    """In points, for a long note: a row does not grow with a formula's result."""

    @property
    def is_computed(self) -> bool:
        return isinstance(self.value, str) and self.value.startswith("=")


@dataclass(frozen=True)
class Check:
    """A finding for the verdict line, which shows `text` if the formula `holds` is true."""

    holds: str
    status: str
    text: Text
    reason: str = ""
    """A formula for the words that follow `text`."""


@dataclass(frozen=True)
class Block:
    """A function's table. Each cell picks its value with INDEX, for the reason in `Output`.
    A formula that uses `{row}` and `{column}`, the cell's place in the block, gives one cell.
    """

    key: str
    title: Text
    ready: str
    formula: str
    rows: int
    formats: Sequence[str]
    printed: bool = False
    """Whether it goes on a sheet of its own, for printing."""
    single: bool = False
    """Whether the formula gives one value, and not a table."""
    row_height: float = 18
    """In points, if it is printed."""


@dataclass(frozen=True)
class Curve:
    """Each point is two numbers or formulas; one may name the other as `{x}` or `{y}`."""

    label: Text
    mark: str
    points: Sequence[tuple[Any, Any]]
    named_by: str = ""
    """A formula for the legend, in place of the label."""


@dataclass(frozen=True)
class Axis:
    label: Text
    number_format: str = "General"
    log: bool = False
    least: float | None = None
    most: float | None = None


@dataclass(frozen=True)
class Plot:
    """`ready` is a formula that is true when there is something to draw."""

    title: Text
    x: Axis
    y: Axis
    ready: str
    curves: Sequence[Curve]


@dataclass(frozen=True)
class Listing:
    """An input table on a sheet, with its example and its computed columns."""

    sheet: Text
    example: Example
    inputs: Sequence[Input]
    outputs: Sequence[Output] = ()
    rows: int = ROWS
    translations: Mapping[str, Text] = field(default_factory=dict)
    """Texts to show in place of the example's own."""
    grows: bool = True
    """Whether the formulas take in more than `rows` rows, if the user inserts copies."""
    row_height: float | None = None
    """In points, where notes take two lines: a row does not grow with a formula's result."""
    about: Text | None = None
    """How to fill in a table that is not the template's first. It stands above that table."""


@dataclass(frozen=True)
class Template:
    title: Text
    source: Text
    steps: Sequence[Text]
    listing: Listing
    fields: Sequence[Field]
    plot: Plot
    blocks: Sequence[Block] = ()
    more: Sequence[Listing] = ()
    texts: Mapping[str, Text] = field(default_factory=dict)
    """What formulas may show, by the key that they use for it."""
    limits: Text | None = None
    """Where the method holds. It is printed above the table."""
    about_example: Text | None = None
    checks: Sequence[Check] = ()
    has_standalone: bool = False
    """Whether there is a twin that needs no add-in."""
    working: Working | None = None
    """The sheet of plain formulas that such a twin computes on."""

    @property
    def title_fields(self) -> list[Field]:
        """Those that hold an input of the table's kind. They must come first."""
        keys = self.listing.example.kind.by_key
        return [each for each in self.fields if each.key in keys and not each.is_computed]


def formulas_of(template: Template) -> Iterator[str]:
    for listing in (template.listing, *template.more):
        yield from (output.formula for output in listing.outputs)
    yield from (each.value for each in template.fields if each.is_computed)
    yield from (text for block in template.blocks for text in (block.ready, block.formula))
    yield from (check.holds for check in template.checks)
    for curve in template.plot.curves:
        yield from (str(value) for point in curve.points for value in point)
