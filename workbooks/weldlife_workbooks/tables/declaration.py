"""How a table is declared. The reader, the templates and the reference derive from this."""

from dataclasses import dataclass, replace
from enum import Enum, IntEnum
from functools import cached_property

from weldlife_workbooks.results import ResultKind
from weldlife_workbooks.tables.spelling import folded
from weldlife_workbooks.tables.units import NUMBER, Quantity


class Content(Enum):
    NUMBER = "number"
    NAME = "name"
    MARK = "yes or no"
    DATE = "date"


class Precedence(IntEnum):
    """Which of several headers that name one column is read."""

    FIRST = 0
    USUAL = 1
    LAST = 2


@dataclass(frozen=True, eq=False)
class Column:
    """`key` is the library's argument, which ties a broken rule to this column's cell."""

    key: str
    header: str
    russian: str
    about: str
    quantity: Quantity = NUMBER
    aliases: str = ""
    content: Content = Content.NUMBER
    symbols: str = ""
    """What may follow a name, as in "Stress range S", but names nothing alone."""
    first_choice: str = ""
    last_choice: str = ""
    """The aliases that are read before, and after, any other name."""
    may_be_run_out: bool = False
    """Whether a cell may say that a test was stopped, as `>2e6` does."""

    @cached_property
    def own_names(self) -> frozenset[str]:
        return folded(f"{self.header}|{self.russian}")

    @cached_property
    def names(self) -> frozenset[str]:
        return self.own_names | folded(self.aliases)

    @cached_property
    def names_and_symbols(self) -> frozenset[str]:
        return self.names | folded(self.symbols)

    @property
    def numeric(self) -> bool:
        return self.content is Content.NUMBER

    def described(self, about: str) -> "Column":
        return replace(self, about=about)

    def title(self, language: str = "en") -> str:
        """The header with its unit, as the templates write it."""
        english = language == "en"
        unit = self.quantity.unit if english else self.quantity.russian
        return (self.header if english else self.russian) + (f", {unit}" if unit else "")


def name_column(key: str, header: str, russian: str, about: str, aliases: str = "") -> Column:
    return Column(key, header, russian, about, aliases=aliases, content=Content.NAME)


@dataclass(frozen=True, eq=False)
class TableKind:
    """Each of `required` lists the keys of which a table must have at least one."""

    name: str
    about: str
    columns: tuple[Column, ...]
    required: tuple[tuple[str, ...], ...]
    results: tuple[ResultKind, ...] = ()
    assessment: str = ""
    """As `module:function`, which is loaded only for a workbook that has this table. It takes an
    `assessment.context.Context`. A table that only serves others has none."""

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {name: column for column in self.columns for name in column.names}

    @cached_property
    def required_keys(self) -> frozenset[str]:
        return frozenset(key for group in self.required for key in group)

    def lacking(self, keys: set[str]) -> list[tuple[str, ...]]:
        return [group for group in self.required if not keys.intersection(group)]

    def spell(self, group: tuple[str, ...]) -> str:
        return " or ".join(self.by_key[key].header for key in group)
