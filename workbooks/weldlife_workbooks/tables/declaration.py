"""How a table is declared. The reader, the templates and the reference derive from this.

The reader knows no table by name: what is special to one is an attribute of its kind or column.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum
from functools import cached_property
from typing import Any, Protocol

from weldlife.messages import (
    ENGLISH,
    Message,
    in_every_language,
    joined,
    languages,
    message,
    worded,
)
from weldlife_udfs.words import Choices
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.results import ResultKind
from weldlife_workbooks.tables.reports import Report
from weldlife_workbooks.tables.spelling import folded
from weldlife_workbooks.tables.units import NUMBER, Quantity

Check = Callable[["FoundHeader"], Iterable[Problem]]
"""Looks at a table that was found, and gives the doubts that hold for all its rows."""
_RUSSIAN = "ru"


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
    """Make one with `column`. `key` is the library's argument, which ties a broken rule to this
    column's cell."""

    key: str
    header: str
    """A message, so it may be a parameter of another. Plain text is translated by `russian`."""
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
    choices: Choices | None = None
    """The `Choices` of a column of names that holds keywords. `Table.names` gives the keyword for
    a word in any language. An unknown word stays as it is, for the assessment to refuse."""
    from_title_block: bool = False
    """Whether the value may stand beside its name outside the table, or on a cover sheet. It must
    be a date or a number above zero. The assessment finds it in `Reading.labelled[key]`."""
    rows_name_its_fault: bool = False
    """Whether an unreadable value in a title block is left to the rows that need it."""
    earliest_is_safe: bool = False
    """Whether the earliest of several dates in a sheet's title blocks is used, with a doubt."""
    year_is_enough: bool = False
    """Whether a year alone is read as 1 January, with a note. Only where that is the safe side."""
    replaces: str = ""
    """The key of a column that this one stands for, whose `last_choice` is then not read."""
    doubt_near_miss: bool = True
    """Whether a header that only resembles this optional column is doubted."""
    is_something_else: Callable[["FoundHeader", "HeadText"], bool] | None = None
    """Tells that such a header plainly stands over something else, and needs no doubt."""
    checks: tuple[Check, ...] = ()
    """Run for each table of a kind that declares this column, even if the table lacks it."""
    cased_name: str = ""
    """A name that two columns share but for its case, as this one writes it: n or N."""
    short_label: str = ""
    """A name of under four letters that means this column even in a title, as R does."""
    sought_in_titles: bool = True
    """Whether its name and a number within a longer title are doubted as a value left unused."""
    after_value: str = ""
    """Words that name it after the number in such a title, as in "60 mm thick"."""
    changes_nothing: Callable[[float], bool] | None = None
    """Tells that a value left unused gives the same result as a blank, and needs no doubt."""
    mistaken_for: str = ""
    """Names that a user may give to this date, though they may mean another day. They are not
    read, and are doubted if the table has no date at all."""
    prefixes: str = ""
    """Words that may start a cell that is still a number, as in "FAT 71"."""
    unit_is_fixed: bool = False
    """Whether the unit is the same whatever a caption says, as that of a FAT class is."""
    read_mark: Callable[[str], bool | None] | None = None
    """Reads the words, other than yes and no, that a column of marks may hold."""
    holds_for_rows: bool = False
    """Whether a value in a title block holds for each row of the table below it, or of all tables
    if it is on a cover. One row's value never holds for another. See `Header.title_values`."""
    not_written: str = ""
    """Spellings of a short name that mean something else, as км does beside km."""
    plus_minus: float = 0
    """What ±1 is in this column: 2 for a range. With 0, such a cell is not a number."""
    may_be_starred: bool = False
    """Whether a star may follow the number, as in the category 36*."""
    day_of_year: tuple[int, int] | None = None
    """The month and the day that a year alone stands for, where a year is usual."""
    blank_words: str = ""
    """Words that say what a blank does."""
    tells_data: bool = False
    """Whether this date alone makes a row one of data, in a table of numbers."""
    only_without: str = ""
    """The key of a column. Where that one is filled in every row, this one is the user's own."""

    @cached_property
    def own_names(self) -> frozenset[str]:
        return folded("|".join([*in_every_language(self.header), self.russian]))

    @cached_property
    def names(self) -> frozenset[str]:
        return self.own_names | folded(self.aliases)

    @cached_property
    def names_and_symbols(self) -> frozenset[str]:
        return self.names | folded(self.symbols)

    @property
    def numeric(self) -> bool:
        return self.content is Content.NUMBER

    def is_keyword(self, cell: object) -> bool:
        return bool(self.choices and isinstance(cell, str) and self.choices.keyword(cell))

    def described(self, about: str, **attributes: Any) -> "Column":
        """A shared column as one table has it."""
        return replace(self, about=about, **attributes)

    def title(self, language: str = ENGLISH) -> str:
        """The header with its unit, as the templates write it."""
        untranslated = language != ENGLISH and not isinstance(self.header, Message)
        name = self.russian if untranslated else self.header
        return worded(self.quantity.titled(name), language)


def column(
    key: str,
    header: Message,
    about: str,
    quantity: Quantity = NUMBER,
    aliases: str = "",
    **attributes: Any,
) -> Column:
    """A column that is named, and read, in every language that has a catalogue.

    The code of `header` is `column-` and the English name. `attributes` are those of `Column`,
    such as `content=Content.NAME`. When a translation changes, keep the old one in `aliases`.
    """
    russian = header.of(_RUSSIAN) if _RUSSIAN in languages() else header
    return Column(key, header, russian, about, quantity, aliases, **attributes)


def name_column(key: str, header: str, russian: str, about: str, aliases: str = "") -> Column:
    return Column(key, header, russian, about, aliases=aliases, content=Content.NAME)


@dataclass(frozen=True, eq=False)
class TableKind:
    """Each of `required` lists the keys of which a table must have at least one. A table
    must need a number, a date or a keyword: names alone cannot be told from text."""

    name: str
    about: str
    columns: tuple[Column, ...]
    required: tuple[tuple[str, ...], ...]
    results: tuple[ResultKind, ...] = ()
    assessment: str = ""
    """As `module:function`, which is loaded only for a workbook that has this table. It takes an
    `assessment.context.Context`. A table that only serves others has none."""
    title: str = ""
    """The name as a message, with the code `table-` and the English name. `name` if not given."""
    serves: tuple[str, ...] = ()
    """Names of kinds. In a workbook with none of them, such a table is not read."""
    timed_by: tuple[str, ...] = ()
    """The keys without any of which a table needs no age, and nothing from a title block. Leave
    it empty if time always matters."""
    checks: tuple[Check, ...] = ()
    may_be_blank: tuple[str, ...] = ()
    """Required keys that not every row needs. The assessment asks for them."""
    yields_titles: bool = False
    """Whether it leaves a title that it shares with another table to that table. A factor that
    both took would count twice."""
    minds: frozenset[Report] = frozenset()
    """What a text outside its columns must not report, since it would change the results."""
    lends: str = ""
    """The key of the name by which the rows of other tables draw on its rows."""
    reports_cracks: bool = False
    """Whether it may hold a crack of a node, so that no node is `ok` while it cannot be read."""
    blank_lends_to_all: bool = False
    """Whether a row without that name holds for every row of the other tables."""
    told_by: tuple[str, ...] | None = None
    """For a table whose headers are common words. It shares no header with another kind, and is
    missed for a lacking column only if it has one of these keys, or a misspelt one."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "title", self.title or self.name)

    @cached_property
    def by_key(self) -> dict[str, Column]:
        return {column.key: column for column in self.columns}

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {name: column for column in self.columns for name in column.names}

    @cached_property
    def required_keys(self) -> frozenset[str]:
        return frozenset(key for group in self.required for key in group)

    @cached_property
    def telling(self) -> frozenset[str]:
        """The keys of the columns by which a row of data is told from a row of text: those of
        numbers or, in a table that needs none, those of dates and keywords."""
        if any(self.by_key[key].numeric for key in self.required_keys):
            return frozenset(c.key for c in self.columns if c.numeric or c.tells_data)
        return frozenset(c.key for c in self.columns if c.content is Content.DATE or c.choices)

    @cached_property
    def takes_a_date(self) -> bool:
        """Whether a date in a title block may be meant for it."""
        return any(c.content is Content.DATE and c.from_title_block for c in self.columns)

    def lacking(self, keys: set[str]) -> list[tuple[str, ...]]:
        return [group for group in self.required if not keys.intersection(group)]

    def is_timed(self, keys: set[str]) -> bool:
        return not self.timed_by or not keys.isdisjoint(self.timed_by)

    def spell(self, group: tuple[str, ...]) -> str:
        return joined((self.by_key[key].header for key in group), message("table-or", " or "))


@dataclass(frozen=True)
class Heading:
    column: Column
    own_name: bool
    """Whether it uses the column's own header, and not an alias or symbol."""
    factor: float | None = None
    """None if no unit is named."""
    unknown_unit: bool = False
    precedence: Precedence = Precedence.USUAL
    text: str = ""
    """The words that were read as this heading."""


class HeadText(Protocol):
    """The text over one column of a sheet, and its place. `bands.Head` is one."""

    @property
    def column(self) -> int: ...
    @property
    def row(self) -> int: ...
    @property
    def text(self) -> str: ...


class FoundHeader(Protocol):
    """What a declared check may ask of a table that was found. `finder.Header` explains each."""

    kind: TableKind
    own: set[int]

    @property
    def heads(self) -> Sequence[tuple[HeadText, Heading | None]]: ...
    @property
    def claims(self) -> Mapping[str, Sequence[tuple[HeadText, Heading]]]: ...
    @property
    def keys(self) -> set[str]: ...
    @property
    def replaced(self) -> set[str]: ...
    def sample(self, head: HeadText) -> list[object]: ...
    def problem(self, head: HeadText, message: str) -> Problem: ...
