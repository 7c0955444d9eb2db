"""Vehicles by their axles, with the fatigue lorries and trains of EN 1991-2."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, floats
from weldlife.validity import doubt, finite, positive, require

__all__ = ["MIXES", "MOST_AXLES", "Vehicle", "standard_traffic", "vehicle"]

MOST_AXLES = 1000
_LIGHTEST, _HEAVIEST = 30, 600
"""kN. The heaviest axle of a vehicle is likely to lie between them."""
_WIDEST_SPACING = 60

_LORRIES = {
    "FLM3": ((120, 120, 120, 120), (1.2, 6.0, 1.2)),
    "FLM4-1": ((70, 130), (4.5,)),
    "FLM4-2": ((70, 120, 120), (4.2, 1.3)),
    "FLM4-3": ((70, 150, 90, 90, 90), (3.2, 5.2, 1.3, 1.3)),
    "FLM4-4": ((70, 140, 90, 90), (3.4, 6.0, 1.8)),
    "FLM4-5": ((70, 130, 90, 80, 80), (4.8, 3.6, 4.4, 1.3)),
}
"""The axle loads, kN, and their spacings, m."""
MIXES: dict[str, tuple[Message, tuple[float, ...]]] = {
    "FLM4 long": (message("traffic-long", "FLM4 long"), (0.2, 0.05, 0.5, 0.15, 0.1)),
    "FLM4 medium": (message("traffic-medium", "FLM4 medium"), (0.4, 0.1, 0.3, 0.15, 0.05)),
    "FLM4 local": (message("traffic-local", "FLM4 local"), (0.8, 0.05, 0.05, 0.05, 0.05)),
}
"""By keyword: the name of a kind of traffic, and the shares of the five lorries in it."""
_MIX_WORDS = {
    "FLM4 long": "long|дальний|дальние",
    "FLM4 medium": "medium|средний|средние",
    "FLM4 local": "local|местный|местные",
}
_MIX = "(?:flm4)?(?:{})(?:distance)?(?:traffic|перевозки)?"
_TRAIN = re.compile(r"(?:fatigue)?(?:train|поезд)(?:type|типа?)?(\d\d?)")
_LORRY = re.compile(r"flm(3|4(?:lorry)?([1-5]))")
_SECOND_HAND = message(
    "traffic-second-hand",
    "the vehicles of EN 1991-2 are second-hand: confirm them in the standard",
)
_NO_DYNAMICS = message(
    "traffic-train-static", "a train's axle loads hold no dynamic factor: give it as a factor"
)
_NOT_FOR_MINER = message(
    "traffic-flm3",
    "FLM3 is meant for the λ factors of EN 1993-2: for Miner's sum, the standard has FLM4",
)


@dataclass(frozen=True)
class Vehicle:
    """Make one with `vehicle`."""

    axle_loads: FloatArray
    """kN."""
    distances: FloatArray
    """Behind the first axle, m."""
    cautions: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()
    """The joints that it passes are then incomplete."""


def vehicle(axle_loads: ArrayLike, distances: ArrayLike) -> Vehicle:
    """A vehicle of your own, checked.

    Source: ours.
    Range: up to 1,000 axles. A heaviest axle outside 30 to 600 kN is doubted.

    Args:
        axle_loads: load of each axle, kN.
        distances: distance of each axle behind the first, m. They must rise.
    """
    label = message("traffic-label-axle", "an axle load")
    loads = np.ravel(positive(axle_loads, "axle_loads", label))
    label = message("traffic-label-distance", "a distance")
    behind = np.ravel(finite(distances, "distances", label))
    require(
        len(loads) == len(behind) > 0,
        "distances",
        message("traffic-axle-pairs", "each axle needs a load and a distance"),
    )
    require(
        np.arange(len(loads)) < MOST_AXLES,
        "axle_loads",
        message("traffic-many-axles", "a vehicle may have up to {most} axles", most=MOST_AXLES),
    )
    spacings = np.diff(behind, prepend=-np.inf)
    require(
        (spacings > 0) & (behind[0] == 0),
        "distances",
        message(
            "traffic-distances-rise",
            "distances count from the first axle, so they must start at 0 and rise: for the "
            "spacings 3.2 and 5.2, write 0, 3.2 and 8.4",
        ),
    )
    doubt(
        (loads == loads.max()) & ((loads < _LIGHTEST) | (loads > _HEAVIEST)),
        "axle_loads",
        message("traffic-axle-unit", "this heaviest axle is unlikely: is it in kN? 1 t is 9.81 kN"),
    )
    doubt(
        (spacings > _WIDEST_SPACING) & (behind > 0),
        "distances",
        message("traffic-distance-unit", "axles over 60 m apart are unlikely: is this in metres?"),
    )
    return Vehicle(loads, behind)


def standard_traffic(name: str) -> dict[str, tuple[Vehicle, float]]:
    """The vehicles that a name stands for, each with its share of the passages; none if unknown.

    Source: EN 1991-2, second-hand. The trains have one source. No mix of trains was confirmed.
    Range: FLM3; FLM4-1 to FLM4-5; FLM4 long, FLM4 medium and FLM4 local; train 1 to train 12.

    Args:
        name: of a lorry, a train or a mix of lorries.

    >>> [share for _, share in standard_traffic("flm4 Long distance").values()]
    [0.2, 0.05, 0.5, 0.15, 0.1]
    """
    return dict(_named("".join(filter(str.isalnum, name.casefold())).removeprefix("en19912")))


def unknown_vehicle(name: str) -> Message:
    return message(
        "traffic-unknown",
        'the vehicle "{name}" is unknown. Write FLM4 long, FLM4 medium, FLM4 local, FLM4-1 to '
        "FLM4-5, FLM3, or train 1 to train 12; or give its axles",
        name=name[:40],
    )


@cache
def _named(letters: str) -> dict[str, tuple[Vehicle, float]]:
    if found := _LORRY.fullmatch(letters):
        key = f"FLM4-{found[2]}" if found[2] else "FLM3"
        return {key: (_lorry(key), 1.0)}
    if (found := _TRAIN.fullmatch(letters)) and int(found[1]) in _trains():
        return {f"train {int(found[1])}": (_trains()[int(found[1])], 1.0)}
    for key, words in _MIX_WORDS.items():
        if re.fullmatch(_MIX.format(words), letters):
            shares = enumerate(MIXES[key][1], 1)
            return {f"FLM4-{n}": (_lorry(f"FLM4-{n}"), share) for n, share in shares}
    return {}


def _by_spacings(loads: ArrayLike, spacings: ArrayLike, *cautions: Message) -> Vehicle:
    return Vehicle(floats(loads), np.cumsum(np.append(0, spacings)), (_SECOND_HAND, *cautions))


def _lorry(key: str) -> Vehicle:
    return _by_spacings(*_LORRIES[key], *[_NOT_FOR_MINER] * (key == "FLM3"))


@cache
def _trains() -> dict[int, Vehicle]:
    text = files(__package__).joinpath("fatigue_trains.csv").read_text("utf-8")
    return {
        int(number): _by_spacings(floats(loads.split()), floats(spacings.split()), _NO_DYNAMICS)
        for number, loads, spacings in csv.reader(text.splitlines()[1:])
    }
