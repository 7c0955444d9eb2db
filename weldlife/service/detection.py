"""The methods of inspection, and the chance that each misses a crack.

POD = 1 − 1/(1 + (size/X0)^b). The constants are second-hand and have one source.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, floats

__all__ = [
    "INITIAL_DEPTH",
    "METHODS",
    "ONE_SOURCE",
    "SEES_INSIDE",
    "VISUAL",
    "Method",
    "chance_of_missing",
    "depth_at_share",
    "quality",
]

INITIAL_DEPTH = 0.1
SEES_INSIDE = "ut"
"""The one method that earns credit for a crack from a weld's root."""
_TELLING_DEPTH = 3.0
"""Methods are ranked by their chance of finding a crack so deep, mm."""
ONE_SOURCE = message(
    "inspection-one-source",
    "the credit for inspection is our model, which no fleet's records have "
    "checked; its chances of detection are second-hand, from one source",
)


@dataclass(frozen=True)
class Method:
    keyword: str
    name: Message
    x0: float
    """The size that is found in half of all cases, mm."""
    b: float
    size_per_depth: float = 1.0
    """A method that sees a crack's length takes that as so many depths."""
    has_curve: bool = True
    """Without one it earns what `visual` does."""
    spellings: tuple[str, ...] = ()

    @property
    def median_depth(self) -> float:
        return self.x0 / self.size_per_depth


def _spelt(text: str) -> tuple[str, ...]:
    return tuple(text.split("|"))


_AT_SURFACE, _BY_EYE = (0.45, 0.9), (83.03, 1.079, 5.0)
VISUAL = Method(
    "visual",
    message("inspection-method-visual", "visual"),
    *_BY_EYE,
    spellings=_spelt(
        "VT|VI|CVI|close visual|visual inspection|visual testing|визуальный|визуально|осмотр|"
        "визуальный осмотр|внешний осмотр|визуальный контроль|визуально-измерительный|"
        "визуально-измерительный контроль|визуальный и измерительный контроль"
    ),
)
METHODS = {
    method.keyword: method
    for method in (
        Method(
            "mpi",
            message("inspection-method-mpi", "mpi"),
            *_AT_SURFACE,
            spellings=_spelt(
                "MT|MPT|magnetic|magnetic particle|magnetic particle inspection|"
                "magnetic particle testing|МПД|МК|МТ|магнитный|магнитопорошковый|"
                "магнитопорошковый контроль|магнитопорошковая дефектоскопия"
            ),
        ),
        Method(
            "ut",
            message("inspection-method-ut", "ut"),
            0.41,
            0.642,
            spellings=_spelt(
                "ultrasonic|ultrasound|ultrasonic testing|PAUT|TOFD|УЗД|УК|УЗ|ультразвук|"
                "ультразвуковой|ультразвуковой контроль|ультразвуковая дефектоскопия"
            ),
        ),
        VISUAL,
        Method(
            "eddy",
            message("inspection-method-eddy", "eddy"),
            *_AT_SURFACE,
            spellings=_spelt(
                "ET|EC|ECT|eddy current|eddy current testing|ACFM|вихретоковый|"
                "вихретоковый контроль"
            ),
        ),
        Method(
            "pt",
            message("inspection-method-pt", "pt"),
            *_BY_EYE,
            has_curve=False,
            spellings=_spelt(
                "DPI|LPI|DPT|penetrant|dye penetrant|liquid penetrant|ЦД|КК|капиллярный|"
                "капиллярный контроль|цветная дефектоскопия"
            ),
        ),
        Method(
            "rt",
            message("inspection-method-rt", "rt"),
            *_BY_EYE,
            has_curve=False,
            spellings=_spelt(
                "radiography|radiographic|X-ray|РГК|рентген|радиографический|"
                "радиографический контроль"
            ),
        ),
    )
}


def chance_of_missing(depth: ArrayLike, median_depth: ArrayLike, b: ArrayLike) -> FloatArray:
    """Probability that an inspection misses a crack.

    1 − POD = 1/(1 + (a/X0)^b), where X0 is the median depth.

    Source: a public program that cites DNV-RP-C210; second-hand, with one source.
    Range: the methods in `METHODS`.

    Args:
        depth: crack depth a, mm.
        median_depth: crack depth that the method finds in half of all cases, mm.
        b: exponent of the method's curve of detection.

    >>> round(float(chance_of_missing(5.1699, 0.45, 0.9)), 4)
    0.1
    """
    return 1 / (1 + (floats(depth) / floats(median_depth)) ** floats(b))


def quality(median_depth: ArrayLike, b: ArrayLike) -> FloatArray:
    """Probability of finding a crack 3 mm deep, by which methods are ranked.

    Source: ours, with the curve of `chance_of_missing`.
    Range: the methods in `METHODS`.

    Args:
        median_depth: crack depth that the method finds in half of all cases, mm.
        b: exponent of the method's curve of detection.
    """
    return 1 - chance_of_missing(_TELLING_DEPTH, median_depth, b)


def depth_at_share(share: ArrayLike, thickness: ArrayLike) -> FloatArray:
    """Crack depth of a joint that has used a share of its life, mm.

    a = (a0^−½ − s·(a0^−½ − t^−½))^−2, with a0 = 0.1 mm. This is shallower than a toe crack at the
    same share, so an inspection gets less credit.

    Source: ours.
    Range: t above 0.1 mm; a share above 1 is taken as 1.

    Args:
        share: share s of the life that is used.
        thickness: plate thickness t, mm.

    >>> depth_at_share([0, 1, 3], 16).round(6).tolist()
    [0.1, 16.0, 16.0]
    """
    start = INITIAL_DEPTH**-0.5
    return (start - np.minimum(floats(share), 1) * (start - floats(thickness) ** -0.5)) ** -2.0
