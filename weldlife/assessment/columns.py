"""How the engine's inputs are declared: records of equally long, frozen arrays."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, fields
from datetime import date
from functools import cache
from itertools import chain
from typing import Any, Self

import numpy as np

from weldlife.numerics import BoolArray, FloatArray, IntArray, floats, repeated

Numbers = float | Sequence[float | None] | FloatArray | None
"""One value for all rows, or one for each. None and NaN are blanks. A yes is 1, and a no is 0."""
Days = date | Sequence[date | None] | FloatArray | None
"""The same for dates. A number is the ordinal of a day."""
Names = str | Sequence[str]
"""The same for texts. An empty one is a blank."""
_BLANK = floats([math.nan])


def number(blank: float = math.nan, argument: str = "") -> Any:
    """`blank` is taken where no value is given. `argument` is the formulas' name for the field,
    if that is another one."""
    return field(default=None, metadata={"blank": blank, "argument": argument, "are": float})


def name(argument: str = "") -> Any:
    return field(default="", metadata={"argument": argument, "are": str})


@dataclass(frozen=True)
class Origin:
    """What a reader knows of rows besides their values. Code that types its values needs none."""

    failed: BoolArray
    uncertain: BoolArray
    """The failed rows that may be right, such as those with a formula that was not computed."""
    doubted: BoolArray
    unreadable: Mapping[str, BoolArray]
    """By field, the values that are given but could not be read. They take no default."""
    offered: Mapping[str, BoolArray]
    """By field, the rows that had a place for it."""
    may_concern: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """For a row whose node is not known, a row of Joints of each node that it may be about."""
    lacking: BoolArray | None = None
    """The rows whose node, or crack, may have another row that could not be read."""


@dataclass(frozen=True, kw_only=True)
class Columns:
    """A single value is repeated for every row. Afterwards each field is a frozen array."""

    origin: Origin | None = None

    def __post_init__(self) -> None:
        given = {key: _as(getattr(self, key), about["are"]) for key, about in self.about().items()}
        sizes = {key: len(values) for key, values in given.items() if len(values) != 1}
        if len(set(sizes.values())) > 1:
            raise ValueError(f"{type(self).__name__} has fields of different lengths: {sizes}")
        size = next(iter(sizes.values()), 1)
        for key, values in given.items():
            is_text = isinstance(values, tuple)
            spread = values * (size if len(values) == 1 else 1) if is_text else None
            object.__setattr__(self, key, spread if is_text else repeated(values, size))

    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.about()))))

    def rows(self, key: str) -> FloatArray:
        """The values of a field of numbers or days.

        Args:
            key: name of the field.
        """
        return np.asarray(getattr(self, key))

    def taken(self, rows: IntArray) -> Self:
        """Some of the rows, without their origin.

        Args:
            rows: their numbers, from 0.
        """
        numbers, some = rows.tolist(), copy(self)
        for key in self.about():
            values = getattr(self, key)
            own = tuple(values[i] for i in numbers) if isinstance(values, tuple) else values[rows]
            object.__setattr__(some, key, own)
        object.__setattr__(some, "origin", None)
        return some

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of several records as one.

        Args:
            parts: the records.
        """
        if len(parts) == 1:
            return parts[0]
        join: dict[type, Any] = dict.fromkeys((str, object), lambda each: [*chain(*each)])
        join[float] = np.concatenate
        pairs = cls.about().items()
        return cls(**{key: join[of["are"]]([getattr(p, key) for p in parts]) for key, of in pairs})

    @classmethod
    @cache
    def about(cls) -> dict[str, Mapping[str, Any]]:
        """The declaration of each field that has a value for every row."""
        return {each.name: each.metadata for each in fields(cls) if each.metadata}

    @classmethod
    @cache
    def arguments(cls) -> dict[str, str]:
        """The formulas' name for each field."""
        return {key: about["argument"] or key for key, about in cls.about().items()}

    @classmethod
    def default(cls, key: str) -> float:
        """What a blank is taken as; NaN if nothing is."""
        return float(cls.about()[key].get("blank", math.nan))


def objects(argument: str = "") -> Any:
    return field(default=None, metadata={"argument": argument, "are": object})


def _as(given: Any, kind: type) -> FloatArray | tuple[Any, ...]:
    if given is None and kind is float:
        return _BLANK
    several = isinstance(given, Sequence | np.ndarray) and not isinstance(given, str)
    values = given if several else [given]
    if kind is str and None in values:
        return tuple(each or "" for each in values)
    if kind is not float:
        return tuple(values)
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiub":
        return floats(values).flatten()
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        values = values.astype("datetime64[D]").tolist()
    return floats([each.toordinal() if isinstance(each, date) else each for each in values])
