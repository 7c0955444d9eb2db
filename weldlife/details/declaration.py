"""How a detail of the catalogue is declared."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import BoolArray, FloatArray

__all__ = ["ANY_SIZE", "Detail", "Grade", "Site", "Span", "Stress"]


class Site(Enum):
    """Where the crack starts."""

    PLATE = "plate"
    EDGE = "edge"
    WELD = "weld"
    WELD_END = "weld end"
    TOE = "toe"
    ROOT = "root"
    TRANSITION = "transition"
    THROAT = "throat"


class Stress(Enum):
    """The stress for which a class holds."""

    NOMINAL = "nominal"
    SHEAR = "shear"
    HOT_SPOT = "hot spot"


class Span(NamedTuple):
    """The sizes above one value and up to another, mm."""

    above: float = 0
    up_to: float = math.inf

    def may_hold(self, size: FloatArray) -> BoolArray:
        """A size that is not known, NaN, may lie in any span.

        Args:
            size: length or thickness, mm.
        """
        return np.isnan(size) | ((size > self.above) & (size <= self.up_to))


ANY_SIZE = Span()


@dataclass(frozen=True)
class Grade:
    """One class of a detail, with its place in the standard and the sizes for which it holds."""

    fat: float
    table: str
    number: str
    sources: int
    """How many independent second-hand sources give this class: 1, or 2 for two or more."""
    length: Span = ANY_SIZE
    thickness: Span = ANY_SIZE
    if_thin: float | None = None
    """The class of the same joint in a thin plate, if this one is lowered for thickness."""

    @property
    def source(self) -> Message:
        if self.sources == 1:
            return message(
                "detail-source-one",
                "EN 1993-1-9 table {table}, detail {number}; one second-hand source",
                table=self.table,
                number=self.number,
            )
        return message(
            "detail-source-two",
            "EN 1993-1-9 table {table}, detail {number}; two second-hand sources",
            table=self.table,
            number=self.number,
        )


@dataclass(frozen=True)
class Detail:
    key: str
    name: Message
    about: Message
    family: str
    """The details of a family share one sketch."""
    site: Site
    grades: tuple[Grade, ...]
    size_effect: bool = False
    """Whether the standard asks for the factor (25/t)^0.2. The classes here do not include it."""
    stress: Stress = Stress.NOMINAL
    reminder: Message | None = None

    @property
    def needs_length(self) -> bool:
        return any(grade.length != ANY_SIZE for grade in self.grades)

    @property
    def needs_thickness(self) -> bool:
        return any(grade.thickness != ANY_SIZE for grade in self.grades)

    @property
    def has_variants(self) -> bool:
        """Whether it stands for several details, because a condition is not known."""
        return len({(grade.length, grade.thickness) for grade in self.grades}) < len(self.grades)
