"""The Gatts S-N curve."""

import math
from dataclasses import astuple
from typing import Any

from weldlife.messages import message
from weldlife.sn import gatts, gatts_methods
from weldlife_udfs import words
from weldlife_udfs.declaration import LANGUAGE, Argument, Function, Gives, Holds
from weldlife_udfs.functions.specimens import (
    COUNTS,
    CYCLES,
    KNOWN_LIMIT,
    RUNOUTS,
    S_WITHIN,
    STRESS,
    WELDED_LEVELS,
    Table,
    series_of,
)

KNOWN_C = Argument("one_minus_c", message("help-known-c", "Parameter 1 − C, if known")).or_else(
    None
)
METHOD = Argument(
    "method", ", ".join(gatts_methods.METHODS), holds=Holds.WORD, choices=words.GATTS_METHODS
)
CURVE = (
    Argument("endurance_limit", message("help-gatts-limit", "Endurance limit σR"), "MPa"),
    Argument("one_minus_c", message("help-gatts-c", "Parameter 1 − C")),
    Argument("k", message("help-gatts-k", "Parameter K")),
    Argument(
        "lowest_tested",
        message(
            "help-lowest-tested", "Lowest stress of the tests; a stress below it gets a caution"
        ),
        "MPa",
    ).or_else(0),
)


def _gatts_fit(**given: Any) -> tuple[float, ...]:
    return astuple(gatts_methods.fit(series_of(given), **given))


def _gatts_table(method: str | None, **given: Any) -> Table:
    usual = "three-level" if given["endurance_limit"] is None else "two-level"
    method = method or (usual if given["one_minus_c"] is None else "fixed-c")
    found = gatts_methods.candidates(series_of(given), method=method, **given)
    rows: Table = [
        [
            message("heading-levels", "Levels"),
            "σR",
            "1 − C",
            "K",
            "S lgN",
            message("heading-note", "Note"),
        ]
    ]
    for label, numbers in zip(found.labels, found.rows.tolist(), strict=True):
        if numbers[3] < math.inf:
            rows.append([label, *numbers, ""])
        else:
            rows.append([label, "", "", "", "", message("gatts-unusable", "no usable curve")])
    rows[1 + found.best][-1] = message("gatts-best", "best")
    return rows


_GATTS = (STRESS, CYCLES, COUNTS, KNOWN_LIMIT, KNOWN_C)

FUNCTIONS = (
    Function(
        "WELD_GATTS_FIT",
        message(
            "help-gatts-fit",
            "Gatts S-N curve of failed specimens, as a row: endurance limit σR, 1 − C, K and the "
            "scatter S lgN. Marked run-outs are left out; WELD_SN_FIT uses them.",
        ),
        (*_GATTS, METHOD.or_else("least-squares"), S_WITHIN, RUNOUTS),
        _gatts_fit,
        WELDED_LEVELS,
        Gives.ROW,
        ("σR", "1 − C", "K", "S lgN"),
    ),
    Function(
        "WELD_GATTS_LIFE",
        message(
            "help-gatts-life",
            "Cycles to failure on a Gatts curve; 1E+99, with a caution, at or below the endurance "
            "limit.",
        ),
        (
            Argument(
                "stress",
                message("help-gatts-stress-given", "Stress, of the same kind as in the tests"),
                "MPa",
            ),
            *CURVE,
        ),
        gatts.life,
        (120, 84.93, 0.63527, 5.0371e-8),
    ),
    Function(
        "WELD_GATTS_STRESS",
        message("help-gatts-stress", "Stress that gives a life on a Gatts curve, MPa."),
        (Argument("cycles", message("help-cycles-to-failure", "Cycles to failure")), *CURVE),
        gatts.strength,
        (2e6, 84.93, 0.63527, 5.0371e-8),
    ),
    Function(
        "WELD_GATTS_TABLE",
        message(
            "help-gatts-table",
            "Table of the Gatts curve for every combination of levels, the best marked. Level 1 "
            "is the highest stress. Without a method: three-level, two-level if σR is given, "
            "fixed-c if 1 − C is too.",
        ),
        (*_GATTS, METHOD.or_else(None), S_WITHIN, RUNOUTS, LANGUAGE),
        _gatts_table,
        WELDED_LEVELS,
        Gives.TABLE,
    ),
)
