"""Named growth laws for welded steel. All the values are second-hand.

The two-stage laws are those for R ≥ 0.5, which is how welds are taken. Unless a law is called
mean, it is the mean plus two standard deviations.
"""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray

__all__ = ["LAWS", "Law"]

_TO_N_MM = math.sqrt(1000)
"""K in N/mm^1.5 over K in MPa·√m."""
_WELD_THRESHOLD = 63 / _TO_N_MM


@dataclass(frozen=True)
class Law:
    keyword: str
    name: Message
    stages: tuple[tuple[float, float], ...]
    """A and m of each power law, as published: for mm per cycle, with K in N/mm^1.5."""
    threshold: float = _WELD_THRESHOLD
    """In MPa·√m. It is a plain cut-off."""
    one_source: bool = False
    mean: bool = False
    spellings: tuple[str, ...] = ()

    def rate(self, k_range: FloatArray) -> FloatArray:
        """The lowest of the stages, in mm per cycle, whatever the threshold.

        Args:
            k_range: range ΔK of the stress intensity factor, MPa·√m.
        """
        return reduce(np.minimum, (a * (_TO_N_MM * k_range) ** m for a, m in self.stages))


_LAWS = (
    Law(
        "air",
        message("crack-law-air", "air"),
        ((5.21e-13, 3.0),),
        spellings=("simple", "simple air", "air simple", "in air", "на воздухе"),
    ),
    Law(
        "sea-water",
        message("crack-law-sea", "sea water"),
        ((2.3e-12, 3.0),),
        threshold=0.0,
        one_source=True,
        spellings=("marine", "simple sea water", "sea water simple", "в морской воде"),
    ),
    Law(
        "air-two-stage",
        message("crack-law-air-two-stage", "air two-stage"),
        ((2.1e-17, 5.1), (1.29e-12, 2.88)),
        spellings=("two-stage", "two-stage air", "двухстадийный"),
    ),
    Law(
        "air-two-stage-mean",
        message("crack-law-air-mean", "air two-stage mean"),
        ((4.8e-18, 5.1), (5.86e-13, 2.88)),
        mean=True,
        spellings=("air mean", "two-stage air mean"),
    ),
    Law(
        "free-corrosion",
        message("crack-law-corrosion", "free corrosion"),
        ((1.72e-13, 3.42), (7.48e-7, 1.11)),
        threshold=0.0,
        spellings=("sea water two-stage", "two-stage sea water", "морская вода двухстадийный"),
    ),
    Law(
        "free-corrosion-mean",
        message("crack-law-corrosion-mean", "free corrosion mean"),
        ((5.37e-14, 3.42), (5.67e-7, 1.11)),
        threshold=0.0,
        mean=True,
        spellings=("sea water two-stage mean", "two-stage sea water mean"),
    ),
    Law(
        "cathodic-850",
        message("crack-law-850", "cathodic protection −850 mV"),
        ((2.1e-17, 5.1), (2.02e-11, 2.67)),
        spellings=("CP -850", "CP -850 mV", "cathodic protection -850", "катодная защита -850"),
    ),
    Law(
        "cathodic-850-mean",
        message("crack-law-850-mean", "cathodic protection −850 mV mean"),
        ((4.8e-18, 5.1), (6e-12, 2.67)),
        mean=True,
        spellings=("CP -850 mean", "CP -850 mV mean"),
    ),
    Law(
        "cathodic-1100",
        message("crack-law-1100", "cathodic protection −1100 mV"),
        ((2.1e-17, 5.1), (1.02e-7, 1.4)),
        one_source=True,
        spellings=("CP -1100", "CP -1100 mV", "cathodic protection -1100", "катодная защита -1100"),
    ),
    Law(
        "cathodic-1100-mean",
        message("crack-law-1100-mean", "cathodic protection −1100 mV mean"),
        ((4.8e-18, 5.1), (5.25e-8, 1.4)),
        one_source=True,
        mean=True,
        spellings=("CP -1100 mean", "CP -1100 mV mean"),
    ),
)
LAWS = {law.keyword: law for law in _LAWS}
