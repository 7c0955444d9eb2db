"""Service loads, and the time to an inspection."""

from typing import Any

import numpy as np

from weldlife import iiw
from weldlife.messages import message
from weldlife.service import counting, damage, planning
from weldlife_udfs import cells, words
from weldlife_udfs.cells import CallError, Fault
from weldlife_udfs.declaration import Argument, Function, Gives, Holds, Takes
from weldlife_udfs.functions.joints import THICKNESS

_CURVES = {"iiw": damage.IIW, "en1993": damage.EN_1993}
_CURVE_FORMS = message(
    "damage-curve-forms",
    "IIW, EN1993, or 3 or 4 cells: slope, knee in cycles, second slope, cut-off in cycles",
)
_CURVE_RULE = message("damage-curve-rule", "curve must be {forms}", forms=_CURVE_FORMS)


def _read_curve(rows: list[Any]) -> damage.Curve:
    given = [cell for row in rows for cell in row]
    while given and cells.is_blank(given[-1]):
        given.pop()
    if not given:
        return damage.IIW
    if len(given) == 1 and isinstance(given[0], str):
        if keyword := words.DAMAGE_CURVES.keyword("".join(filter(str.isalnum, given[0]))):
            return _CURVES[keyword]
        raise CallError(Fault(cells.NUM, _CURVE_RULE))
    if len(given) not in (3, 4) or not all(type(cell) in (int, float) for cell in given):
        raise CallError(Fault(cells.VALUE, _CURVE_RULE))
    return damage.Curve(*given)


def _column(name: str, about: str, unit: str = "") -> Argument:
    return Argument(name, about, unit, takes=Takes.COLUMN)


def _rainflow(history: Any) -> list[list[float]]:
    found = counting.count(history).merged()
    rows: list[list[float]] = np.column_stack([found.ranges, found.means, found.counts]).tolist()
    return rows or [[0.0, history[0], 0.0]]


BLOCKS = (
    _column("stress_ranges", message("help-block-ranges", "Stress range of each block"), "MPa"),
    _column("counts", message("help-block-counts", "Cycles in each block")),
)
_SPECTRUM = (
    *BLOCKS,
    Argument("fat", message("help-fat", "Fatigue class FAT of the joint"), "MPa"),
    Argument(
        "curve",
        message("help-damage-curve", "{forms}. IIW if blank", forms=_CURVE_FORMS),
        takes=Takes.WHOLE,
        optional=True,
        reader=_read_curve,
    ),
)
_BLOCKS = ([[90], [60], [30]], [[20_000], [300_000], [5e6]], 71)

FUNCTIONS = (
    Function(
        "WELD_RAINFLOW",
        message(
            "help-rainflow",
            "Rainflow cycles of a history by ASTM E1049, as rows of range, mean and count. The "
            "residue counts as half cycles. A blank between samples is an error.",
        ),
        (
            Argument(
                "history",
                message("help-history", "One column or row of samples in time order"),
                takes=Takes.SEQUENCE,
            ),
        ),
        _rainflow,
        ([[load] for load in (-2, 1, -3, 5, -1, 3, -4, 4, -2)],),
        Gives.TABLE,
        (
            message("heading-range", "Range"),
            message("heading-mean", "Mean"),
            message("heading-count", "Count"),
        ),
    ),
    Function(
        "WELD_DAMAGE",
        message(
            "help-damage",
            "Miner's sum of a spectrum on the IIW curve for variable amplitude, the EN 1993-1-9 "
            "curve, or your own two-slope curve.",
        ),
        (
            *_SPECTRUM,
            Argument(
                "stress_factor", message("help-stress-factor", "Multiplies every stress range")
            ).or_else(1),
            *THICKNESS,
        ),
        damage.miner_sum,
        _BLOCKS,
    ),
    Function(
        "WELD_EQUIV_RANGE",
        message(
            "help-equiv-range",
            "Stress range that does a spectrum's damage in 2 000 000 cycles, MPa. Enter it in "
            "WELD_QV with those cycles and R = 0.5.",
        ),
        _SPECTRUM,
        damage.equivalent_range,
        _BLOCKS,
    ),
    Function(
        "WELD_NODE_YEARS",
        message(
            "help-node-years",
            "Years from now until a node reaches its allowed probability: negative if it has, "
            "1E+99 if never. Each group of joints has a stress range with cycles per year, or a "
            "yearly damage.",
        ),
        (
            _column(
                "fats", message("help-group-fats", "FAT class of each group of like joints"), "MPa"
            ),
            _column(
                "years_in_service", message("help-group-years", "Years that each group has served")
            ),
            _column("stress_ranges", message("help-group-range", "Stress range"), "MPa").or_else(
                None
            ),
            _column(
                "cycles_per_year", message("help-group-cycles", "Cycles of that range in a year")
            ).or_else(None),
            _column(
                "yearly_damages",
                message("help-yearly-damage", "WELD_DAMAGE of a year's spectrum on the IIW curve"),
            ).or_else(None),
            _column(
                "counts", message("help-group-counts", "Number of joints in each group")
            ).or_else(1),
            Argument(
                "allowed", message("help-node-allowed", "Allowed probability of the node")
            ).or_else(0.05),
            _column(
                "stress_ratios",
                message(
                    "help-group-ratio",
                    "Stress ratio R of that range; below 0.5 only if stress relieved",
                ),
            ).or_else(iiw.AS_WELDED_RATIO),
            _column(
                "thickness",
                message("help-group-thickness", "Plate thickness under that range"),
                "mm",
            ).or_else(iiw.REFERENCE_THICKNESS),
            Argument(
                "constant_amplitude",
                message(
                    "help-constant-amplitude",
                    "Yes if no larger cycle ever occurs. Otherwise the range is a service load, "
                    "which has no fatigue limit",
                ),
                holds=Holds.MARK,
                takes=Takes.COLUMN,
            ).or_else(0),
        ),
        planning.node_years,
        ([[71], [90]], 12, [[55], [70]], 100_000, None, [[4], [2]]),
    ),
)
