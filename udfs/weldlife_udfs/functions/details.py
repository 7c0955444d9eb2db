"""The class of a detail."""

import math
from typing import Any

from weldlife.details import classes
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife_udfs.declaration import Argument, Function, Gives, Holds
from weldlife_udfs.detail_words import DETAIL_NAMES
from weldlife_udfs.functions.joints import THICKNESS

_DETAIL = Argument(
    "detail",
    message("detail-help-detail", 'Key or name of the detail, such as "cover-plate"'),
    holds=Holds.WORD,
    choices=DETAIL_NAMES,
)
_SIZES = (
    Argument(
        "length", message("detail-help-length", "The size L in the detail's sketch"), "mm"
    ).or_else(math.nan),
    Argument(
        "thickness", message("detail-help-thickness", "Thickness of the loaded plate"), "mm"
    ).or_else(math.nan),
)
_, _EXPONENT = THICKNESS


def _class_and_exponent(**given: Any) -> tuple[FloatArray, FloatArray]:
    found = classes.classify(**given)
    return found.fat, found.thickness_exponent


FUNCTIONS = (
    Function(
        "WELD_FAT",
        message(
            "detail-help-fat",
            "Fatigue class of a detail in the catalogue, after EN 1993-1-9 (second-hand). "
            "A missing size takes the lowest class that it could give.",
        ),
        (_DETAIL, *_SIZES),
        classes.detail_class,
        ("longitudinal-attachment", 90),
    ),
    Function(
        "WELD_DETAIL",
        message(
            "detail-help-row",
            "Gives a row: the class and the thickness exponent that a row of a Joints table uses. "
            "With this exponent, thickness is not counted twice.",
        ),
        (
            _DETAIL.or_else(None),
            *_SIZES,
            Argument(
                "fat",
                message("detail-help-given", "A class given beside the detail, or in its place"),
                "MPa",
            ).or_else(math.nan),
            _EXPONENT,
        ),
        _class_and_exponent,
        ("cruciform-toe", 150, 40),
        Gives.ROW,
        ("FAT", "thickness exponent"),
    ),
)
