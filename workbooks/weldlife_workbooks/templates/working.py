"""How the working of a stand-alone template is declared.

The working has a column for each row of the table. In its formulas, `{key}` is a `Step` in the
same column, `{every_key}` that step across all columns, and `{number}` the column's row of the
table. A `Constant` or `LookupColumn` is named by its key. `{used}` is 1 if the row has inputs,
and `{errors}`, `{doubts}` and `{note}` come from the rules. Other names are the template's.

The template's own formulas get a step of all rows as `{working_key}`, and that of the row on the
chart as `{charted_key}`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from weldlife.messages import Message


@dataclass(frozen=True)
class Constant:
    """`key` is also its name in the workbook."""

    key: str
    label: Message
    value: float


@dataclass(frozen=True)
class LookupColumn:
    """Neighbours with the same key form one range. One without a key is only for the reader."""

    key: str
    header: Message
    values: Sequence[float | str]


@dataclass(frozen=True)
class Lookup:
    title: Message
    columns: Sequence[LookupColumn]


@dataclass(frozen=True)
class Step:
    key: str
    label: Message
    formula: str
    equation: str = ""
    """The formula in symbols, for the reader."""
    summed: bool = False
    """Whether an unused row gives 0 and not a blank, so that all rows can be multiplied."""
    array: bool = False
    """Whether it is entered as an array formula, as MAX and MIN of a computed array need."""


@dataclass(frozen=True)
class Stage:
    title: Message
    steps: Sequence[Step]


class Weight(Enum):
    ERROR = auto()
    DOUBT = auto()
    NOTE = auto()


@dataclass(frozen=True)
class Rule:
    """`when` is a formula that is true where the rule is broken."""

    weight: Weight
    text: Message
    when: str


@dataclass(frozen=True)
class Working:
    """The rules may use the `stages`, and the `results` may use what the rules find."""

    stages: Sequence[Stage]
    rules: Sequence[Rule]
    results: Sequence[Stage]
    constants: Sequence[Constant]
    lookups: Sequence[Lookup] = ()
