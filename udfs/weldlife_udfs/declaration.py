"""How a worksheet function is declared. Wrappers, help and the reference derive from this."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

from weldlife.messages import ENGLISH, message, verbatim
from weldlife_udfs.words import Choices

_UNITS = {
    "MPa": message("unit-mpa", "MPa"),
    "mm": message("unit-mm", "mm"),
    "MPa·√m": message("help-unit-intensity", "MPa·√m"),
}


class Holds(Enum):
    """What an argument's cells contain."""

    NUMBER = "a number"
    WORD = "text"
    DATE = "a date, which `compute` gets as a spreadsheet's number of days"
    MARK = "1 or 0, TRUE or FALSE, yes or no"
    RUN_OUT = "a mark, or a word for how a test ended"
    FINDING = "a mark, or an inspection's word for a crack or for none"


class Takes(Enum):
    """How an argument uses a range."""

    EACH = "one result for each cell"
    COLUMN = "the range as one column of data, beside the other such arguments"
    SEQUENCE = "one column or row of data, whose order matters"
    WHOLE = "the range as one thing, made by the argument's `reader`"


class Gives(Enum):
    VALUE = "value"
    ROW = "row"
    TABLE = "table"


@dataclass(frozen=True)
class Argument:
    """`name` is also the keyword of the library function, and so ties its errors to the cell."""

    name: str
    about: str
    unit: str = ""
    holds: Holds = Holds.NUMBER
    takes: Takes = Takes.EACH
    optional: bool = False
    default: float | str | None = None
    reader: Callable[[list[Any]], Any] | None = None
    choices: Choices | None = None
    """Of a word. `compute` gets the keyword, or else the unknown text in lower case to refuse."""
    may_have_blanks: bool = False
    """Of a column that must be given. `compute` gets NaN for a blank cell."""

    def or_else(self, default: float | str | None) -> "Argument":
        """The same argument made optional. A blank or omitted one takes the default."""
        return replace(self, optional=True, default=default)

    @property
    def is_data(self) -> bool:
        return self.takes in (Takes.COLUMN, Takes.SEQUENCE)

    @property
    def help(self) -> str:
        if self.unit:
            unit = _UNITS.get(self.unit, self.unit)
            text = verbatim("{about}, {unit}.", about=self.about, unit=unit)
        else:
            text = verbatim("{about}.", about=self.about)
        if not self.optional:
            return text
        if self.default is None or self.default in (math.inf, math.nan):
            return message("help-optional", "Optional. {text}", text=text)
        if isinstance(self.default, str):
            shown = self.default
        else:
            shown = verbatim("{number:g}", number=self.default)
        return message(
            "help-default", "Optional. {text} Default: {default}.", text=text, default=shown
        )


LANGUAGE = Argument(
    "language",
    message("help-language", "Language of the labels and notes, such as en or ru"),
    holds=Holds.WORD,
).or_else(ENGLISH)
"""The last argument of a function whose result holds messages. `compute` does not get it."""


@dataclass(frozen=True, eq=False)
class Function:
    """A worksheet function.

    `compute` takes the arguments by keyword. Unless some argument takes a column, it gets
    arrays and computes all cells at once. It returns a value, a tuple with one value for each
    of `columns`, or a list of rows, as `gives` says.
    """

    name: str
    help: str
    arguments: tuple[Argument, ...]
    compute: Callable[..., Any]
    example: tuple[Any, ...]
    gives: Gives = Gives.VALUE
    columns: tuple[str, ...] = ()
    variadic: bool = False
    """The last argument stands for any number of them, and `compute` gets the cells as they are."""
    takes_tables: bool = False
    """`compute` gets the cells as they are, in order, and reads their dates itself. It returns
    finished rows and the doubts about its inputs, or raises `CallError`."""

    @cached_property
    def vectorised(self) -> bool:
        return not any(argument.is_data for argument in self.arguments)

    @property
    def usage(self) -> str:
        names = [f"[{a.name}]" if a.optional else a.name for a in self.arguments]
        return f"{self.name}({', '.join(names)}{'…' * self.variadic})"
