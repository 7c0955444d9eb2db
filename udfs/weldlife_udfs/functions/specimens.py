"""The arguments that give a series of fatigue tests."""

import math
from typing import Any

from weldlife.messages import message
from weldlife.sn.series import Series
from weldlife_udfs.declaration import Argument, Holds, Takes

STRESS = Argument(
    "stress",
    message("help-specimen-stress", "Stress of each specimen or level"),
    "MPa",
    takes=Takes.COLUMN,
)
CYCLES = Argument(
    "cycles",
    message("help-specimen-life", "Life of each specimen, or the mean (in lg N) of each level"),
    takes=Takes.COLUMN,
)
COUNTS = Argument(
    "counts", message("help-specimen-counts", "Specimens in each row"), takes=Takes.COLUMN
).or_else(1)
KNOWN_LIMIT = Argument(
    "endurance_limit", message("help-known-limit", "Endurance limit σR, if known"), "MPa"
).or_else(None)
S_WITHIN = Argument(
    "s_within", message("help-s-within", "Scatter of lg N within levels, for level means")
).or_else(None)
RUNOUTS = Argument(
    "runouts",
    message("help-run-outs", "1, TRUE or yes for a specimen that did not fail"),
    holds=Holds.RUN_OUT,
    takes=Takes.COLUMN,
).or_else(0)
WELDED_LEVELS = ([[160], [140], [120], [100]], [[67393], [147570], [289109], [1014613]])
_SERIES = ("stress", "cycles", "counts", "runouts", "s_within")
Table = list[list[Any]]


def known(value: float) -> float | None:
    """A table's cell: blank for NaN."""
    return None if math.isnan(value) else value


def series_of(given: dict[str, Any]) -> Series:
    """Takes the series' own arguments out of those given."""
    return Series.of(*(given.pop(name) for name in _SERIES))
