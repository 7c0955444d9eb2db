"""The years that a crack has left, from its dated measurements."""

import math
from dataclasses import fields, replace
from datetime import date
from typing import Any

import numpy as np

from weldlife.cracks import measured, structure, verdict
from weldlife.cracks.forecast import Forecast, forecast
from weldlife.cracks.geometry import CRACK_GEOMETRIES, KIND_NUMBERS
from weldlife.cracks.limits import LIMIT_WORDS
from weldlife.cracks.material import SIMPLE_AIR, Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import OutsideMethodError, require
from weldlife_udfs.cells import DAY_ZERO
from weldlife_udfs.declaration import LANGUAGE, Argument, Function, Gives, Holds, Takes
from weldlife_udfs.functions.cracks import (
    ATTACHMENT_LENGTH,
    BENDING_SHARE,
    KIND,
    LIMIT_DEPTH,
    MATERIAL,
    THICKNESS,
    WIDTH,
)
from weldlife_udfs.functions.fracture import (
    MAX_STRESS,
    STRESS_RELIEVED,
)
from weldlife_udfs.functions.joints import STRESS_RANGE

POINTS = 21
_EARLIEST = date(1930, 1, 1).toordinal() - DAY_ZERO
"""A year's number, taken as a date, is earlier."""

_ARGUMENTS = (
    replace(KIND, about=joined((each.name for each in CRACK_GEOMETRIES), ", ")),
    THICKNESS,
    Argument(
        "dates",
        message("measured-help-dates", "The day of each measurement"),
        holds=Holds.DATE,
        takes=Takes.COLUMN,
    ),
    Argument(
        "depths",
        message("measured-help-depths", "The depth on each day; blank for a through crack"),
        "mm",
        takes=Takes.COLUMN,
    ).or_else(math.nan),
    Argument(
        "lengths",
        message(
            "measured-help-lengths", "The length from tip to tip on each day, or only the last"
        ),
        "mm",
        takes=Takes.COLUMN,
    ).or_else(math.nan),
    BENDING_SHARE,
    ATTACHMENT_LENGTH,
    WIDTH,
    Argument(
        "tolerance",
        message("measured-help-tolerance", "Tolerance of a depth, or of a through crack's length"),
        "mm",
    ).or_else(structure.TOLERANCE),
    LIMIT_DEPTH,
    Argument(
        "limit_length", message("measured-help-limit-length", "Length at which life ends"), "mm"
    ).or_else(math.inf),
    STRESS_RANGE.or_else(None),
    Argument(
        "cycles_per_year", message("measured-help-cycles", "Cycles of the stress range in a year")
    ).or_else(None),
    MAX_STRESS.or_else(math.nan),
    replace(
        MATERIAL,
        about=message(
            "measured-help-material",
            "A growth law's name, or two columns of names and values, such as "
            "Toughness and Yield strength. Without it: the simple law in air",
        ),
    ),
    STRESS_RELIEVED,
    Argument(
        "scatter_factor",
        message(
            "measured-help-scatter",
            "Safe years are the shortest years within the tolerance, over this",
        ),
    ).or_else(verdict.SCATTER_FACTOR),
    Argument(
        "longest_interval", message("measured-help-interval", "The most years between inspections")
    ).or_else(measured.LONGEST_INTERVAL),
    LANGUAGE,
)


def _load(stress_range: float | None, cycles_per_year: float | None) -> YearlyLoad | None:
    if stress_range is None and cycles_per_year is None:
        return None
    if stress_range is None or cycles_per_year is None:
        raise OutsideMethodError(measured.HALF_A_LOAD, "stress_range")
    return YearlyLoad(floats([stress_range]), floats([cycles_per_year]))


def _forecast(
    dates: FloatArray,
    depths: FloatArray,
    lengths: FloatArray,
    kind: str,
    stress_range: float | None,
    cycles_per_year: float | None,
    material: Material,
    **given: Any,
) -> tuple[Cracks, Forecast]:
    require(
        (dates >= _EARLIEST) & (dates < date.max.toordinal() - DAY_ZERO),
        "dates",
        message(
            "measured-not-a-date", "a date must be a whole day, not only a year or a count of years"
        ),
    )
    if kind not in KIND_NUMBERS:
        raise OutsideMethodError(measured.UNKNOWN_KIND, "kind")
    given |= {key: getattr(material, key) or math.nan for key in measured.OF_MATERIAL}
    given |= {"geometry": KIND_NUMBERS[kind], "stress_relieved": given["stress_relieved"] == 1}
    cracks = Cracks(*(np.array([given[field.name]]) for field in fields(Cracks)))
    readings = Readings(np.zeros(len(dates), np.intp), np.floor(dates), depths, lengths)
    materials, loads = [material.or_law_of(SIMPLE_AIR)], [_load(stress_range, cycles_per_year)]
    try:
        measured.check_readings(readings, cracks, date.today().toordinal() - DAY_ZERO)
    except OutsideMethodError as error:
        error.argument += "s"
        raise
    measured.check_cracks(cracks, readings, materials, loads)
    return cracks, forecast(cracks, readings, materials, loads, keep=True)


def _figures(**given: Any) -> list[list[Any]]:
    cracks, found = _forecast(**given)
    critical = found.critical[:, 0] * [1, 2]
    critical[~np.array([cracks.has_depth[0], cracks.has_length[0]])] = np.nan
    rows: list[tuple[str, Any]] = [
        (message("result-remaining-years", "Remaining years"), found.remaining_years[0]),
        (message("result-safe-years", "Safe years"), found.safe_years[0]),
        (message("result-next-inspection", "Next inspection"), found.next_day[0]),
        (
            message("measured-heading-days", "Days from the last measurement"),
            found.next_day[0] - found.last_day[0],
        ),
        (message("result-critical-depth", "Critical depth"), critical[0]),
        (message("result-critical-length", "Critical length"), critical[1]),
        (message("result-limited-by", "Limited by"), LIMIT_WORDS[found.limited_by[0]]),
        (message("result-years-by-growth", "Years by growth"), found.years_by_growth[0]),
        (message("result-years-by-load", "Years by load"), found.years_by_load[0]),
    ]
    return [[label, value if value == value else None] for label, value in rows]


def _points(**given: Any) -> list[list[Any]]:
    cracks, found = _forecast(**given)
    lines = [found.line(0, int(not cracks.has_depth[0]), safe) for safe in (False, True)]
    columns = []
    for days, sizes in lines:
        along = np.linspace(0, len(days) - 1, POINTS)
        columns += [np.interp(along, np.arange(len(days)), values) for values in (days, sizes)]
    header = [
        message("measured-heading-date", "Date"),
        message("measured-trace-forecast", "Forecast"),
        message("measured-heading-date", "Date"),
        message("measured-trace-safe", "Safe bound"),
    ]
    return [header, *np.transpose(columns).tolist()]


_EXAMPLE = ("toe", 16, [[45734], [46099]], [[3], [4]], 20, 0, 30)
FUNCTIONS = (
    Function(
        "WELD_CRACK_FORECAST",
        message(
            "measured-help-forecast",
            "Years left to a measured crack from its last measurement, and its next "
            "inspection. Two dates need no load. Format the third value as a date.",
        ),
        _ARGUMENTS,
        _figures,
        _EXAMPLE,
        Gives.TABLE,
    ),
    Function(
        "WELD_CRACK_PATH",
        message(
            "measured-help-path",
            "Points for a chart of a measured crack's depth against date, up to its "
            "limit: the forecast and its safe bound. For a through crack it gives "
            "the length.",
        ),
        _ARGUMENTS,
        _points,
        _EXAMPLE,
        Gives.TABLE,
    ),
)
