"""How a worksheet function is declared. Wrappers, help and the reference derive from this."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any


class Holds(Enum):
    """What an argument's cells contain."""

    NUMBER = "a number"
    WORD = "text"
    MARK = "1 or 0, TRUE or FALSE, yes or no"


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

    def or_else(self, default: float | str | None) -> "Argument":
        """The same argument made optional. A blank or omitted one takes the default."""
        return replace(self, optional=True, default=default)

    @property
    def is_data(self) -> bool:
        return self.takes in (Takes.COLUMN, Takes.SEQUENCE)

    @property
    def help(self) -> str:
        text = f"{self.about}, {self.unit}." if self.unit else f"{self.about}."
        if not self.optional:
            return text
        if self.default is None or self.default in (math.inf, math.nan):
            return f"Optional. {text}"
        shown = self.default if isinstance(self.default, str) else f"{self.default:g}"
        return f"Optional. {text} Default: {shown}."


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

    @cached_property
    def vectorised(self) -> bool:
        return not any(argument.is_data for argument in self.arguments)

    @property
    def usage(self) -> str:
        names = [f"[{a.name}]" if a.optional else a.name for a in self.arguments]
        return f"{self.name}({', '.join(names)}{'…' * self.variadic})"
