"""Loads as they are counted: the lifts of a crane, and vehicles on a bridge."""

from dataclasses import astuple
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife.service import crane_duty, traffic, vehicles
from weldlife_udfs import cells
from weldlife_udfs.cells import CallError, Fault
from weldlife_udfs.declaration import Argument, Function, Gives, Takes

_VEHICLE_FORMS = message(
    "traffic-vehicle-forms",
    "A name such as FLM4-3, FLM4 long or train 5; or two columns: each axle's load in kN, and "
    "its distance from the first axle in m",
)


def _read_vehicle(rows: list[Any]) -> str | list[list[float]]:
    filled = [row for row in rows if not all(map(cells.is_blank, row))]
    if len(filled) == 1 and len(filled[0]) == 1 and isinstance(filled[0][0], str):
        return filled[0][0]
    if filled and all(len(row) == 2 and {*map(type, row)} <= {int, float} for row in filled):
        return filled
    cause = message(
        "traffic-vehicle-rule", "vehicle is not understood. {forms}", forms=_VEHICLE_FORMS
    )
    raise CallError(Fault(cells.VALUE, cause))


def _moving_load(positions: Any, ordinates: Any, vehicle: Any) -> list[list[float]]:
    own = vehicle if isinstance(vehicle, str) else vehicles.vehicle(*np.transpose(vehicle))
    rows: list[list[float]] = np.transpose(traffic.moving_load(positions, ordinates, own)).tolist()
    return rows or [[0.0, 0.0]]


FUNCTIONS = (
    Function(
        "WELD_CRANE_DUTY",
        message(
            "help-crane-duty",
            "The duty of a crane by ISO 4301-1: the spectrum factor Kp, the lifts C, the "
            "equivalent full lifts Kp·C, and the group.",
        ),
        (
            Argument(
                "loads", message("help-duty-loads", "Each load, in any unit"), takes=Takes.COLUMN
            ),
            Argument(
                "lifts", message("help-duty-lifts", "The lifts of each load"), takes=Takes.COLUMN
            ),
            Argument("rated_load", message("help-duty-rated", "In the unit of the loads")),
        ),
        lambda **given: astuple(crane_duty.crane_duty(**given)),
        ([[20], [10], [5]], [[24_000], [96_000], [120_000]], 20),
        Gives.ROW,
        ("Kp", "lifts", "Kp·C", "group"),
    ),
    Function(
        "WELD_MOVING_LOAD",
        message(
            "help-moving-load",
            "All stress cycles of one vehicle's passage over an influence line, as rows of range "
            "and count. It moves towards the greater positions.",
        ),
        (
            Argument(
                "positions",
                message("help-line-positions", "Of the line's points along the lane, in metres"),
                takes=Takes.COLUMN,
            ),
            Argument(
                "ordinates",
                message("help-line-ordinates", "The stress under 1 kN at each position"),
                "MPa",
                takes=Takes.COLUMN,
            ),
            Argument("vehicle", _VEHICLE_FORMS, takes=Takes.WHOLE, reader=_read_vehicle),
        ),
        _moving_load,
        ([[0], [2.5], [5]], [[0], [0.25], [0]], "FLM4-3"),
        Gives.TABLE,
        ("range", "count"),
    ),
)
