"""The stress cycles that a vehicle causes as it passes over an influence line."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.service import counting, vehicles
from weldlife.service.block_sets import BlockSets
from weldlife.service.vehicles import Vehicle
from weldlife.validity import doubt, finite, flag, positive, require

__all__ = ["MOST_ORDINATES", "InfluenceLine", "influence_line", "moving_load", "simple_span"]

MOST_ORDINATES = 5000
_SHORTEST, _LONGEST = 0.2, 1000
"""m. A line is likely to be between them."""
_LEAST_ORDINATE, _GREATEST_ORDINATE = 1e-3, 3
"""MPa per kN: 0.1 and 300 MPa under an axle of 100 kN."""
_POINTS_AT_ONCE = 200_000
_NOISE = 1e-9
"""Of the greatest range. A smaller one is left by rounding."""
_PLACES = 6
"""Positions are rounded to micrometres, so that a step is exactly one."""


@dataclass(frozen=True)
class InfluenceLine:
    """Straight between its points, and zero beyond its ends. Make one with `influence_line`."""

    positions: FloatArray
    """Rising, m. Two that are equal make a step."""
    ordinates: FloatArray
    """The stress under 1 kN at each, MPa."""
    doubts: tuple[Message, ...] = ()
    """The joints that use it are then incomplete."""


def influence_line(positions: ArrayLike, ordinates: ArrayLike) -> InfluenceLine:
    """An influence line of stress, checked.

    Source: ours.
    Range: 2 to 5,000 points. A length outside 0.2 to 1,000 m is doubted, and so is a greatest
        ordinate outside 0.001 to 3 MPa per kN.

    Args:
        positions: place of each point along the lane, m, in rising or in falling order.
        ordinates: stress at the joint under a load of 1 kN at that place, MPa.
    """
    label = message("traffic-label-position", "a position")
    places = np.ravel(finite(positions, "positions", label)).round(_PLACES)
    values = np.ravel(
        finite(ordinates, "ordinates", message("traffic-label-ordinate", "an ordinate"))
    )
    length = abs(places[-1] - places[0]) if len(places) else 0
    require(
        len(places) == len(values) and length > 0,
        "positions",
        message("traffic-few-points", "a line needs two or more positions, each with an ordinate"),
    )
    require(
        np.arange(len(places)) < MOST_ORDINATES,
        "positions",
        message("traffic-many-points", "a line may have up to {most} points", most=MOST_ORDINATES),
    )
    direction = 1 if places[-1] > places[0] else -1
    require(
        np.diff(places, prepend=places[0]) * direction >= 0,
        "positions",
        message(
            "traffic-positions-order",
            "the positions must be in order, and count from one point for the whole line",
        ),
    )
    _doubt_length(length, "positions")
    _doubt_ordinate(np.abs(values).max(), "ordinates")
    return InfluenceLine(places[::direction], values[::direction])


def simple_span(span: float, section_modulus: float, position: float = np.nan) -> InfluenceLine:
    """Influence line of the bending stress in a simply supported beam that takes the whole load.

    It is a triangle, whose peak at the section x is 1000·x·(L − x)/(L·W) MPa per kN.

    Source: the statics of a beam.
    Range: a section between the supports.

    Args:
        span: span L, m.
        section_modulus: section modulus W at the joint, cm³.
        position: distance x of the joint from the first support, m; NaN for the middle.

    >>> simple_span(20, 25_000).ordinates.tolist()
    [0.0, 0.2, 0.0]
    """
    length = float(positive(span, "span", message("traffic-label-span", "the span")))
    label = message("traffic-label-modulus", "the section modulus")
    modulus = positive(section_modulus, "section_modulus", label)
    at = length / 2 if np.isnan(position) else position
    require(
        0 < at < length,
        "positions",
        message("traffic-outside-span", "the position must lie between 0 and the span"),
    )
    peak = bending_stress(at * (length - at) / length, modulus)
    _doubt_length(length, "span")
    _doubt_ordinate(peak, "section_modulus")
    return InfluenceLine(floats([0, at, length]), peak * floats([0, 1, 0]))


def bending_stress(moment: ArrayLike, section_modulus: ArrayLike) -> FloatArray:
    """MPa, from kNm and cm³."""
    return 1e3 * floats(moment) / floats(section_modulus)


def _doubt_length(length: float, argument: str) -> None:
    doubt(
        not _SHORTEST <= length <= _LONGEST or length == 1,  # 0 to 1 are shares of a span
        argument,
        message("traffic-length-unit", "this length of a line is unlikely: is it in metres?"),
    )


def _doubt_ordinate(greatest: ArrayLike, argument: str) -> None:
    doubt(
        not _LEAST_ORDINATE <= floats(greatest) <= _GREATEST_ORDINATE,
        argument,
        message(
            "traffic-ordinate-unit",
            "an axle of 100 kN would cause {stress:.3g} MPa, which is unlikely: check the units",
            stress=100 * float(floats(greatest)),
        ),
    )


def moving_load(
    positions: ArrayLike, ordinates: ArrayLike, vehicle: str | Vehicle
) -> tuple[FloatArray, FloatArray]:
    """Stress ranges of one passage, MPa, highest first, and the number of cycles of each.

    The stress is Σ Pi·η(x − di), for the axle loads Pi at the distances di behind the first. It is
    counted by rainflow as a history that recurs, so every cycle is closed. For a mix, the numbers
    are the mean of a passage.

    Source: ours, with rainflow counting by ASTM E1049.
    Range: one vehicle at a time, which moves towards the greater positions.

    Args:
        positions: place of each point of the influence line, m.
        ordinates: stress η under a load of 1 kN at that place, MPa.
        vehicle: a name for `vehicles.standard_traffic`, or a vehicle of your own.

    >>> ranges, counts = moving_load([0, 2.5, 5], [0, 0.125, 0], "FLM4-1")
    >>> ranges.round(6).tolist(), counts.tolist()
    ([16.25, 7.0], [1.0, 1.0])
    """
    line = influence_line(positions, ordinates)
    mix = vehicles.standard_traffic(vehicle) if isinstance(vehicle, str) else {"": (vehicle, 1.0)}
    require(bool(mix), "vehicle", vehicles.unknown_vehicle(str(vehicle)))
    ranges, counts = [], []
    for each, share in mix.values():
        for caution in each.cautions:
            flag(True, caution)
        found = passages([line], each)
        ranges.append(found.ranges)
        counts.append(share * found.cycles)
    distinct, which = np.unique(np.concatenate(ranges).round(9), return_inverse=True)
    return distinct[::-1], floats(np.bincount(which, np.concatenate(counts)))[::-1]


def passages(lines: Sequence[InfluenceLine], vehicle: Vehicle) -> BlockSets:
    """The cycles of one passage: a set for each line."""
    of_size = defaultdict(list)
    for number, line in enumerate(lines):
        of_size[len(line.positions)].append(number)
    owners, ranges = [], []
    for size, numbers in of_size.items():
        at_once = max(_POINTS_AT_ONCE // (size * len(vehicle.distances)), 1)
        for start in range(0, len(numbers), at_once):
            some = numbers[start : start + at_once]
            stress = _stresses([lines[number] for number in some], vehicle)
            place, found = counting.closed_ranges(stress)
            real = found > _NOISE * np.ptp(stress, axis=1)[place]
            owners.append(np.array(some)[place[real]])
            ranges.append(found[real])
    sets: IntArray = np.concatenate(owners)
    return BlockSets.of_blocks(
        len(lines), sets, np.concatenate(ranges), np.ones(len(sets)), np.zeros_like(sets)
    )


def _stresses(lines: Sequence[InfluenceLine], vehicle: Vehicle) -> FloatArray:
    """A row for each line: the stress before and after each place where an axle meets a point.

    Between those places it is straight, so it follows from the changes of slope and the steps.
    """
    places = np.array([line.positions for line in lines])
    values = np.array([line.ordinates for line in lines])
    lengths, rises = np.diff(places), np.diff(values)
    slopes = np.divide(rises, lengths, out=np.zeros_like(rises), where=lengths > 0)
    bends = np.diff(slopes, prepend=0, append=0)
    steps = np.column_stack([values[:, 0], rises * (lengths == 0)])
    steps[:, -1] -= values[:, -1]

    fronts = (places[:, None, :] + vehicle.distances[:, None]).reshape(len(lines), -1)
    order = np.argsort(fronts.round(_PLACES), axis=1, kind="stable")

    def in_order(of_points: FloatArray) -> FloatArray:
        loaded = of_points[:, None, :] * vehicle.axle_loads[:, None]
        return np.take_along_axis(loaded.reshape(len(lines), -1), order, axis=1)

    moves = np.diff(np.take_along_axis(fronts, order, axis=1))
    changes = np.zeros((*fronts.shape, 2))
    changes[:, 1:, 0] = np.cumsum(in_order(bends), axis=1)[:, :-1] * moves
    changes[:, :, 1] = in_order(steps)
    if not steps.any():
        return np.cumsum(changes[:, :, 0], axis=1)
    return np.cumsum(changes.reshape(len(lines), -1), axis=1)
