"""S-N curves from fatigue tests."""

from dataclasses import astuple

from numpy.typing import ArrayLike

from weldlife.sn import gatts, gatts_methods
from weldlife.sn.series import Series
from weldlife_udfs.declaration import Argument, Function, Gives, Holds, Takes

STRESS = Argument("stress", "Stress of each specimen or level", "MPa", takes=Takes.COLUMN)
CYCLES = Argument(
    "cycles", "Life of each specimen, or the mean (in lg N) of each level", takes=Takes.COLUMN
)
COUNTS = Argument("counts", "Specimens in each row", takes=Takes.COLUMN).or_else(1)
KNOWN_LIMIT = Argument("endurance_limit", "Endurance limit σR, if known", "MPa").or_else(None)
KNOWN_C = Argument("one_minus_c", "Parameter 1 − C, if known").or_else(None)
METHOD = Argument("method", ", ".join(gatts_methods.METHODS), holds=Holds.WORD)
S_WITHIN = Argument("s_within", "Scatter of lg N within levels, for level means").or_else(None)
CURVE = (
    Argument("endurance_limit", "Endurance limit σR", "MPa"),
    Argument("one_minus_c", "Parameter 1 − C"),
    Argument("k", "Parameter K"),
)
WELDED_LEVELS = ([[160], [140], [120], [100]], [[67393], [147570], [289109], [1014613]])


def _gatts_fit(
    stress: ArrayLike,
    cycles: ArrayLike,
    counts: ArrayLike,
    endurance_limit: float | None,
    one_minus_c: float | None,
    method: str,
    s_within: float | None,
) -> tuple[float, ...]:
    series = Series.of(stress, cycles, counts, s_within=s_within)
    return astuple(gatts_methods.fit(series, endurance_limit, one_minus_c, method))


FUNCTIONS = (
    Function(
        "WELD_GATTS_FIT",
        "Gatts S-N curve of failed specimens, as a row: endurance limit σR, 1 − C, K and the "
        "scatter S lgN. Leave run-outs out.",
        (STRESS, CYCLES, COUNTS, KNOWN_LIMIT, KNOWN_C, METHOD.or_else("least-squares"), S_WITHIN),
        _gatts_fit,
        WELDED_LEVELS,
        Gives.ROW,
        ("σR", "1 − C", "K", "S lgN"),
    ),
    Function(
        "WELD_GATTS_LIFE",
        "Cycles to failure on a Gatts curve; 1E+99 at or below the endurance limit.",
        (Argument("stress", "Stress, of the same kind as in the tests", "MPa"), *CURVE),
        gatts.life,
        (120, 84.93, 0.63527, 5.0371e-8),
    ),
    Function(
        "WELD_GATTS_STRESS",
        "Stress that gives a life on a Gatts curve, MPa.",
        (Argument("cycles", "Cycles to failure"), *CURVE),
        gatts.strength,
        (2e6, 84.93, 0.63527, 5.0371e-8),
    ),
)
