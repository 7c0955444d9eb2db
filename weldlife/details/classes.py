"""The class of a detail, and the thickness exponent that goes with it.

NaN stands for a number that is not given, and an empty text for no detail.
"""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife import iiw
from weldlife.details.catalogue import DETAILS
from weldlife.details.declaration import Detail, Site, Stress
from weldlife.messages import Message, in_every_language, joined, message
from weldlife.numerics import BoolArray, FloatArray, floats
from weldlife.validity import doubt, flag, only_where, positive, require

__all__ = ["Classified", "classify", "detail_class", "nearest"]

SIZE_EFFECT_EXPONENT = 0.2
_NOT_NOMINAL = re.compile("hot|spot|shear|горяч|сдвиг|срез")
SHORTEST = 5.0
"""mm. A shorter attachment is more likely a mistake of unit."""


@dataclass(frozen=True)
class Classified:
    """`fat` with the factor (t/25)^`thickness_exponent` counts the thickness exactly once."""

    fat: FloatArray
    thickness_exponent: FloatArray
    source: NDArray[np.object_]
    """Where the class comes from; empty if not from the catalogue."""


def detail_class(
    detail: ArrayLike, length: ArrayLike = np.nan, thickness: ArrayLike = np.nan
) -> FloatArray:
    """The class in the table of EN 1993-1-9, MPa, by a detail's key and its sizes in mm.

    A missing size or condition takes the lowest class that it could give. The size factor
    (25/t)^0.2 of butt welds is not included: it belongs to the thickness correction.

    Source: the detail tables of EN 1993-1-9, second-hand.
    Range: the details and sizes of the catalogue in docs/details.md.

    Args:
        detail: key of a detail in the catalogue; empty for none.
        length: length of the attachment, mm; NaN if not given.
        thickness: plate thickness t, mm; NaN if not given.

    >>> detail_class("longitudinal-attachment", [50, 90, 200]).tolist()
    [80.0, 63.0, 56.0]
    """
    return classify(detail, length, thickness).fat


def classify(
    detail: ArrayLike,
    length: ArrayLike = np.nan,
    thickness: ArrayLike = np.nan,
    fat: ArrayLike = np.nan,
    thickness_exponent: ArrayLike = iiw.THICKNESS_EXPONENT,
    has_own_law: ArrayLike = False,
    is_hot_spot: ArrayLike = False,
) -> Classified:
    """The class of a joint from its detail, its given class `fat`, or both.

    If the two contradict each other, the lower is used, with a doubt. Beside a given class, or
    Weibull parameters (`has_own_law`), an unknown detail is only the user's own description.

    Source: the detail tables of EN 1993-1-9, second-hand.
    Range: the details and sizes of the catalogue in docs/details.md.

    Args:
        detail: key of a detail in the catalogue; empty for none.
        length: length of the attachment, mm; NaN if not given.
        thickness: plate thickness t, mm; NaN if not given.
        fat: given fatigue class FAT, MPa; NaN if not given.
        thickness_exponent: exponent n of the thickness factor, from 0 to 1.
        has_own_law: whether the joint has its own Weibull A and B.
        is_hot_spot: whether the stress is confirmed to be a hot-spot stress.
    """
    numbers = map(floats, (length, thickness, fat, thickness_exponent))
    keys, length, thickness, given, exponent = np.broadcast_arrays(
        np.asarray(detail, str), *numbers
    )
    needs_class = np.isnan(given) & ~np.asarray(has_own_law, bool)
    unnamed = keys == ""
    require(
        ~(unnamed & needs_class), "detail", message("detail-needs-class", "give a Detail or FAT")
    )
    flag(
        unnamed & ~np.isnan(length),
        message("detail-length-alone", "no Detail is given, so Attachment length is not used"),
    )
    classified = Classified(given.copy(), exponent.copy(), np.full(keys.shape, "", object))
    for key in np.unique(keys[~unnamed]).tolist():
        rows = keys == key
        if key not in DETAILS:
            _name_unknown(key, rows & needs_class, rows & ~needs_class)
            continue
        with only_where(rows):
            own = _classified(DETAILS[key], length, thickness, given, exponent)
            _remind(DETAILS[key], np.asarray(is_hot_spot, bool))
        np.copyto(classified.fat, own.fat, where=rows)
        np.copyto(classified.thickness_exponent, own.thickness_exponent, where=rows)
        np.copyto(classified.source, own.source, where=rows)
    return classified


def nearest(name: str, count: int = 3) -> list[Detail]:
    """The details whose key, name or description, in any language, is most like a text.

    Source: ours.
    Range: any text.

    Args:
        name: text that the user wrote.
        count: number of details to give.
    """
    text = _plain(name)
    likeness = {
        key: max(SequenceMatcher(None, text, known).ratio() for known in _names(detail))
        for key, detail in DETAILS.items()
    }
    for stem in (word[:6] for word in text.split() if len(word) > 3):
        sharing = [key for key, detail in DETAILS.items() if stem in _described(detail)]
        for key in sharing:
            likeness[key] += 1 / len(sharing)  # a rare word tells more than a common one
    if not _NOT_NOMINAL.search(text):  # their classes are unsafe with a nominal stress
        likeness |= {
            key: 0
            for key, each in DETAILS.items()
            if each.stress in (Stress.SHEAR, Stress.HOT_SPOT)
        }
    return sorted(DETAILS.values(), key=lambda detail: -likeness[detail.key])[:count]


def _plain(text: str) -> str:
    return text.casefold().replace("ё", "е").replace("-", " ")


@cache
def _names(detail: Detail) -> list[str]:
    return [_plain(name) for name in (detail.key, *in_every_language(detail.name))]


@cache
def _described(detail: Detail) -> str:
    return _plain(" ".join([*_names(detail), *in_every_language(detail.about)]))


def _name_unknown(name: str, needed: BoolArray, described: BoolArray) -> None:
    if described.any():
        flag(
            described,
            message(
                "detail-unknown-unused",
                "the Detail is not in the catalogue, so it does not check the class",
            ),
        )
    if needed.any():
        names = (message("detail-quoted", '"{name}"', name=d.name) for d in nearest(name))
        cause = message(
            "detail-unknown",
            'the detail "{name}" is not in the catalogue; the nearest are {nearest}',
            name=name,
            nearest=joined(names, ", "),
        )
        require(~needed, "detail", cause)


def _classified(
    detail: Detail,
    length: FloatArray,
    thickness: FloatArray,
    given: FloatArray,
    exponent: FloatArray,
) -> Classified:
    _check_sizes(detail, length, thickness)
    if not detail.needs_length:
        length = np.full(length.shape, np.nan)
    grades = detail.grades
    classes = floats([grade.fat for grade in grades])
    possible = np.stack(
        [g.length.may_hold(length) & g.thickness.may_hold(thickness) for g in grades], axis=-1
    )
    lowest = np.where(possible, classes, np.inf).min(axis=-1)
    highest = np.where(possible, classes, 0).max(axis=-1)
    agrees = (given >= lowest) & (given <= highest)
    fat = np.where(agrees, given, np.fmin(given, lowest))
    _name_contradiction(detail, ~np.isnan(given) & ~agrees, lowest)

    undecided = lowest < highest
    lacks_size = (
        np.isnan(length) & detail.needs_length | np.isnan(thickness) & detail.needs_thickness
    )
    doubt(
        agrees & (given > lowest) & lacks_size,
        "fat",
        message(
            "detail-fat-needs-size",
            "the Detail has this FAT only for some sizes: give its length or thickness",
        ),
    )
    flag(
        undecided & agrees & ~lacks_size,
        message(
            "detail-fat-unchecked",
            "FAT is used: the Detail can have this class, but too little is given to confirm it",
        ),
    )
    _name_missing(detail, undecided & ~agrees, length, thickness)

    is_used = possible & (classes == fat[..., None])
    from_catalogue, used = is_used.any(axis=-1), is_used.argmax(axis=-1)
    sources: list[Message | str] = [*(grade.source for grade in grades), ""]
    source = np.array(sources, object)[np.where(from_catalogue, used, -1)[..., None]][..., 0]
    if_thin = floats([grade.if_thin or grade.fat for grade in grades])[used]
    lowered_by = np.where(from_catalogue, if_thin / fat, 1.0)
    return Classified(fat, _exponent_left(detail, thickness, exponent, lowered_by), source)


def _exponent_left(
    detail: Detail, thickness: FloatArray, exponent: FloatArray, lowered_by: FloatArray
) -> FloatArray:
    """Thickness counts by the larger of two reductions, never by their product.

    One is k, by which the table has lowered the class. The other is (t/25)^n. What is left to
    apply is (t/25)^n / k, whose exponent is n − ln k / ln(t/25), and not below 0.
    An exponent outside 0 to 1 is left for the thickness factor to refuse.
    """
    applies = (thickness > iiw.REFERENCE_THICKNESS) & (exponent >= 0) & (exponent <= 1)
    if detail.size_effect:
        too_low = applies & (exponent < SIZE_EFFECT_EXPONENT)
        flag(
            too_low,
            message(
                "detail-size-effect",
                "this detail needs a thickness exponent of 0.2 or more, so 0.2 is used",
            ),
        )
        return np.where(too_low, SIZE_EFFECT_EXPONENT, exponent)
    counted = applies & (lowered_by > 1)
    relative = np.where(counted, thickness / iiw.REFERENCE_THICKNESS, np.e)
    left = np.maximum(exponent - np.log(np.where(counted, lowered_by, 1)) / np.log(relative), 0)
    flag(
        counted & (left == 0),
        message(
            "detail-thickness-in-class",
            "the class is already lowered for thickness, so no thickness factor is added",
        ),
    )
    flag(
        counted & (left > 0),
        message(
            "detail-thickness-partly",
            "the class is already lowered for thickness, so only the rest of the thickness factor "
            "is added",
        ),
    )
    return np.where(counted, left, exponent)


def _check_sizes(detail: Detail, length: FloatArray, thickness: FloatArray) -> None:
    iiw.thickness_factor(np.where(np.isnan(thickness), iiw.REFERENCE_THICKNESS, thickness))
    if not detail.needs_length:
        flag(
            ~np.isnan(length),
            message("detail-length-unused", "the class of this detail does not depend on a length"),
        )
        return
    label = message("detail-label-length", "the attachment length")
    positive(np.where(np.isnan(length), 1, length), "length", label)
    doubt(
        length < SHORTEST,
        "length",
        message(
            "detail-length-unit",
            "an attachment length below 5 mm is unlikely: is it in another unit?",
        ),
    )
    longest = max(grade.length.up_to for grade in detail.grades)
    require(
        np.isnan(length) | (length <= longest),
        "length",
        message(
            "detail-too-long",
            '"{name}" has no class for a length above {longest:g} mm; use "{other}"',
            name=detail.name,
            longest=longest,
            other=DETAILS["longitudinal-attachment"].name,
        ),
    )


def _name_contradiction(detail: Detail, contradicts: BoolArray, lowest: FloatArray) -> None:
    for fat in np.unique(lowest[contradicts & np.isfinite(lowest)]).tolist():
        cause = message(
            "detail-fat-contradicts",
            'FAT contradicts the detail "{name}", which gives {fat:g}: the lower class is used; '
            "give one or the other",
            name=detail.name,
            fat=fat,
        )
        doubt(contradicts & (lowest == fat), "fat", cause)


def _name_missing(
    detail: Detail, took_lowest: BoolArray, length: FloatArray, thickness: FloatArray
) -> None:
    flag(
        took_lowest & np.isnan(length) & detail.needs_length,
        message("detail-no-length", "no attachment length is given, so the lowest class is taken"),
    )
    flag(
        took_lowest & np.isnan(thickness) & detail.needs_thickness,
        message("detail-no-thickness", "no thickness is given, so the lowest class is taken"),
    )
    flag(
        took_lowest & detail.has_variants,
        message(
            "detail-no-condition",
            "the detail's condition is not given, so the lowest class is taken; the catalogue "
            "has more exact details",
        ),
    )


def _remind(detail: Detail, is_hot_spot: BoolArray) -> None:
    if detail.reminder:
        flag(True, detail.reminder)
    flag(
        detail.site is Site.ROOT,
        message("detail-check-toe", "this class is for the weld's root: check the toe too"),
    )
    doubt(
        detail.stress is Stress.SHEAR,
        "detail",
        message(
            "detail-shear",
            "this is a class for shear stress, with slope 5: the law of Q for normal stress does "
            "not hold for it",
        ),
    )
    doubt(
        (detail.stress is Stress.HOT_SPOT) & ~is_hot_spot,
        "detail",
        message(
            "detail-hot-spot",
            "this is a class for hot-spot stress, and a nominal stress overstates the life: in a "
            "Joints table, confirm the stress with Stress kind",
        ),
    )
    flag(
        detail.stress is Stress.HOT_SPOT,
        message("detail-hot-spot-untested", "the law of Q is not tested for hot-spot stress"),
    )
