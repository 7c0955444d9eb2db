"""Cracks that were measured on known days, and the rules that such measurements must meet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import fracture, plausibility, verdict
from weldlife.cracks.geometry import CRACK_GEOMETRIES, GEOMETRIES
from weldlife.cracks.kind_cautions import state_assumptions
from weldlife.cracks.material import LABELS, Material
from weldlife.cracks.mixed import Mixture, Sites
from weldlife.messages import joined, message
from weldlife.numerics import Arrays, BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.validity import doubt, flag, only_where, positive, require

__all__ = [
    "HALF_A_LOAD",
    "LENGTH_SCATTER",
    "LONGEST_INTERVAL",
    "OF_MATERIAL",
    "UNKNOWN_KIND",
    "Cracks",
    "Readings",
    "YearlyLoad",
    "check_cracks",
    "check_readings",
    "has_depth",
    "has_length",
]

OF_MATERIAL = ("toughness", "charpy", "yield_strength", "ultimate_strength")
"""The fields of `Cracks` that a material can give."""
LONGEST_INTERVAL = 2.0
"""Years between inspections, however slowly a crack grows."""
UNKNOWN_KIND = message(
    "measured-kind-unknown",
    "the kind must be one of: {kinds}",
    kinds=joined((each.name for each in CRACK_GEOMETRIES), ", "),
)
HALF_A_LOAD = message(
    "measured-half-a-load", "Stress range and Cycles per year go together: give both or neither"
)
LENGTH_SCATTER = 0.1
"""The share by which a length at the surface may be misread, besides the tolerance."""
_FLATTENED = 3.0
_FEWEST_CYCLES, _MOST_CYCLES = 100.0, 1e10
_ROUNDING = 1e-9


def has_depth(geometry: IntArray) -> BoolArray:
    """Whether each kind of crack has a depth, and grows in it.

    Source: the kinds of crack in `geometry`.
    Range: any place in `GEOMETRIES`.

    Args:
        geometry: place of each crack's kind in `GEOMETRIES`.
    """
    return np.array([each.has_depth for each in GEOMETRIES])[geometry]


def has_length(geometry: IntArray) -> BoolArray:
    """Whether each kind of crack has a length, and grows in it.

    Source: the kinds of crack in `geometry`.
    Range: any place in `GEOMETRIES`.

    Args:
        geometry: place of each crack's kind in `GEOMETRIES`.
    """
    return np.array([each.has_length for each in GEOMETRIES])[geometry]


@dataclass(frozen=True)
class YearlyLoad:
    """The blocks of one year. A constant range is one block."""

    ranges: FloatArray
    """Stress range of each block, MPa."""
    cycles: FloatArray
    """Cycles of each block in a year."""


@dataclass(frozen=True)
class Cracks(Arrays):
    """What holds for each crack on all its days. A limit or width that is not given is infinite,
    and so is an unknown attachment length. An input for fracture that is not given is NaN."""

    geometry: IntArray
    """Its place in `GEOMETRIES`."""
    thickness: FloatArray
    """Plate thickness B, mm."""
    bending_share: FloatArray
    """Share of bending in the stress, σb/(σm + σb), from 0 to 1."""
    attachment_length: FloatArray
    """Length of the attachment from toe to toe, mm; infinite if not known, which takes the
    worst."""
    width: FloatArray
    """Plate width W, mm; infinite for a wide plate."""
    tolerance: FloatArray
    """Of the depth, or of the length if the crack has no depth."""
    limit_depth: FloatArray
    """Depth at which the life ends, mm; infinite for none."""
    limit_length: FloatArray
    """Length from tip to tip at which the life ends, mm."""
    max_stress: FloatArray
    """Maximum stress σm + σb with the dead load, MPa."""
    toughness: FloatArray
    """Fracture toughness Kmat, MPa·√m."""
    charpy: FloatArray
    """Charpy energy Cv at the lowest service temperature, J."""
    yield_strength: FloatArray
    """Yield strength σy, MPa."""
    ultimate_strength: FloatArray
    """Ultimate strength σu, MPa."""
    stress_relieved: BoolArray
    """Whether the joint is stress relieved."""
    scatter_factor: FloatArray
    """Factor by which the remaining years are divided, 1 or more."""
    longest_interval: FloatArray
    """Longest time between two measurements, years."""

    @cached_property
    def has_depth(self) -> BoolArray:
        return has_depth(self.geometry)

    @cached_property
    def has_length(self) -> BoolArray:
        return has_length(self.geometry)

    @cached_property
    def sites(self) -> Sites:
        return Sites(
            ligament=Mixture(self.geometry).ligament(self.thickness),
            width=self.width,
            bending_share=self.bending_share if self.bending_share.any() else None,
            attachment_length=self.attachment_length,
            geometry=self.geometry,
        )

    @cached_property
    def margin(self) -> FloatArray:
        """The tolerance, as a row for the depth and a row for the half-length."""
        return np.array([self.tolerance * self.has_depth, self.tolerance * self.has_length / 2])

    @cached_property
    def lacking_for_fracture(self) -> dict[str, BoolArray]:
        """By the name of each input, the cracks that lack it."""
        return {
            message("measured-lacks-max-stress", "Max stress"): np.isnan(self.max_stress),
            message("measured-lacks-toughness", "Toughness or Charpy energy"): np.isnan(
                self.toughness
            )
            & np.isnan(self.charpy),
            LABELS["yield_strength"]: np.isnan(self.yield_strength),
            LABELS["ultimate_strength"]: np.isnan(self.ultimate_strength),
        }

    @cached_property
    def checks_fracture(self) -> BoolArray:
        return np.asarray(~np.any(list(self.lacking_for_fracture.values()), axis=0))


@dataclass(frozen=True)
class Readings(Arrays):
    """One element for each measurement. A size that was not measured is NaN."""

    crack: IntArray
    """Number of the crack, from 0."""
    day: FloatArray
    """Its ordinal, or any other count of days."""
    depth: FloatArray
    """Crack depth a, mm; the half-height of an embedded crack."""
    length: FloatArray
    """From tip to tip."""

    def greatest(self, values: ArrayLike, cracks: int) -> FloatArray:
        """The greatest value of each crack; NaN if it has none.

        Args:
            values: one value for each measurement, in any unit.
            cracks: number of cracks.
        """
        greatest = np.full(cracks, np.nan)
        np.fmax.at(greatest, self.crack, values)
        return greatest

    def greatest_before(self, values: FloatArray) -> FloatArray:
        """For each measurement, the greatest value of its crack on an earlier day.

        Args:
            values: one value for each measurement, in any unit.
        """
        greatest = np.full(len(values), np.nan)
        crack = day = before = so_far = np.nan
        for i in np.lexsort((self.day, self.crack)).tolist():
            if self.crack[i] != crack:
                crack, before, so_far = self.crack[i], np.nan, np.nan
            elif self.day[i] != day:
                before = so_far
            day, greatest[i] = self.day[i], before
            so_far = values[i] if not values[i] <= so_far and values[i] == values[i] else so_far
        return greatest


def check_readings(readings: Readings, cracks: Cracks, today: float = np.inf) -> None:
    """State the rules and doubts of measurements, with one element for each measurement.

    Args:
        readings: the measurements of those cracks.
        cracks: the cracks, with their plates and limits.
        today: day of the assessment, as its ordinal; a later measurement is doubted.
    """
    own = cracks[readings.crack]
    depth, length = readings.depth, readings.length
    is_last = readings.day == readings.greatest(readings.day, len(cracks.width))[readings.crack]
    last_length = readings.greatest(np.where(is_last, length, np.nan), len(cracks.width))
    require(
        ~own.has_depth | (depth > 0) & (depth < np.inf),
        "depth",
        message(
            "measured-depth-needed",
            "the depth must be a number above zero. Leave out a day on which no crack was found",
        ),
    )
    needs_length = ~own.has_depth | own.has_length & is_last & np.isnan(last_length[readings.crack])
    require(
        ~needs_length | ~np.isnan(length),
        "length",
        message(
            "measured-length-needed",
            "the length from tip to tip is needed at the last measurement, and at "
            "each one of a through crack",
        ),
    )
    positive(
        np.where(np.isnan(length), 1, length),
        "length",
        message("measured-label-length", "the length"),
    )
    require(
        ~(own.has_depth & own.has_length & is_last & (length < depth)),
        "length",
        message(
            "measured-too-short",
            "the length from tip to tip must be at least the depth: check that both are in mm",
        ),
    )
    doubt(
        readings.day > today + dates.TIME_ZONES,
        "date",
        message(
            "measured-date-in-future", "the date is in the future: give the day of the measurement"
        ),
    )
    doubt(
        own.has_depth & (depth < readings.greatest_before(depth) - own.tolerance - _ROUNDING),
        "depth",
        message(
            "measured-depth-shrinks",
            "the depth is less than on an earlier day, by more than the tolerance: "
            "the greatest is used. A crack that was ground out or repaired needs a "
            "new name",
        ),
    )
    longest = readings.greatest_before(length) * np.where(own.has_depth, 1 - LENGTH_SCATTER, 1)
    doubt(
        own.has_length & (length < longest - own.tolerance - _ROUNDING),
        "length",
        message(
            "measured-length-shrinks",
            "the length is less than on an earlier day, by more than the tolerance: "
            "the greatest is used",
        ),
    )
    for name, size, used in (("depth", depth, own.has_depth), ("length", length, own.has_length)):
        doubt(
            used & (size < plausibility.SMALLEST_DEFECT),
            name,
            message(
                "measured-doubt-size",
                "the size is under {low:g} mm: check that it is in mm, not metres or inches",
                low=plausibility.SMALLEST_DEFECT,
            ),
        )
    doubt(
        own.has_depth & (depth > own.thickness),
        "depth",
        message(
            "measured-deeper-than-plate",
            "the depth is more than the thickness: check both, or give the kind as through",
        ),
    )
    doubt(
        ~own.has_depth & (depth < own.thickness - own.tolerance),
        "depth",
        message(
            "measured-through-has-depth",
            "a through crack has no depth, but one less than the thickness is given: "
            "check the kind",
        ),
    )


def check_cracks(
    cracks: Cracks,
    readings: Readings,
    materials: Sequence[Material],
    loads: Sequence[YearlyLoad | None],
) -> None:
    """State the rules and doubts of cracks, with one element for each crack.

    Args:
        cracks: the cracks, with their plates and limits.
        readings: the measurements of those cracks.
        materials: material of each crack.
        loads: yearly load of each crack; None if not known.
    """
    require(
        np.isin(cracks.geometry, [GEOMETRIES.index(each) for each in CRACK_GEOMETRIES]),
        "kind",
        UNKNOWN_KIND,
    )
    positive(cracks.thickness, "thickness", message("crack-label-thickness", "thickness"))
    positive(cracks.tolerance, "tolerance", message("measured-label-tolerance", "the tolerance"))
    positive(
        cracks.longest_interval,
        "longest_interval",
        message("measured-label-interval", "the longest interval"),
    )
    verdict.checked_scatter_factor(cracks.scatter_factor)
    for name in ("attachment_length", "width", "limit_depth", "limit_length"):
        require(
            getattr(cracks, name) > 0,
            name,
            message(
                "measured-size-positive",
                "a size must be above zero: leave the cell blank if there is none",
            ),
        )
    require(
        (cracks.bending_share >= 0) & (cracks.bending_share <= 1),
        "bending_share",
        message(
            "measured-bending-share",
            "the bending share must be from 0 to 1: it is the bending stress over "
            "the sum of bending and membrane stress",
        ),
    )
    _check_loads(cracks, readings, loads)
    _doubt_sizes(cracks, readings)
    state_assumptions(Mixture(cracks.geometry), cracks.bending_share, cracks.attachment_length)
    _check_fracture(cracks, materials, loads)


def _check_loads(cracks: Cracks, readings: Readings, loads: Sequence[YearlyLoad | None]) -> None:
    count = len(cracks.width)
    one_day = readings.greatest(readings.day, count) == -readings.greatest(-readings.day, count)
    has_load = np.array([load is not None for load in loads], bool)
    require(
        ~one_day | has_load,
        "date",
        message(
            "measured-needs-second-date",
            "one date gives no rate of growth: add a measurement of another day, or "
            "give the load as Stress range with Cycles per year, or as a Spectrum",
        ),
    )
    highest = [load.ranges.max() if load else np.nan for load in loads]
    cycles = np.array([load.cycles.sum() if load else np.nan for load in loads])
    positive(
        np.where(has_load, highest, 1),
        "stress_range",
        message("load-label-stress-range", "the stress range"),
    )
    positive(
        np.where(has_load, cycles, 1),
        "cycles_per_year",
        message("load-label-yearly-cycles", "cycles per year"),
    )
    plausibility.doubt_stress(highest)
    doubt(
        (cycles < _FEWEST_CYCLES) | (cycles > _MOST_CYCLES),
        "cycles_per_year",
        message(
            "measured-doubt-cycles",
            "the cycles of a year are not from {low:g} to {high:g}: check that they "
            "are not those of a day, or in thousands",
            low=_FEWEST_CYCLES,
            high=_MOST_CYCLES,
        ),
    )


def _doubt_sizes(cracks: Cracks, readings: Readings) -> None:
    # An edge crack may run across a plate's width, which no bound for a thickness fits.
    across = np.minimum(cracks.thickness, plausibility.THICKEST)
    plausibility.doubt_thickness(np.where(cracks.has_length, cracks.thickness, across))
    plausibility.doubt_tolerance(cracks.tolerance)
    plausibility.doubt_limit_depth(cracks.limit_depth, cracks.thickness)
    length = readings.greatest(readings.length, len(cracks.width))
    doubt(
        cracks.width < np.fmax(cracks.thickness, length),
        "width",
        message(
            "measured-doubt-width",
            "the plate's width is less than its thickness or the crack's length: "
            "check that all are in mm",
        ),
    )
    doubt(
        cracks.has_depth
        & cracks.has_length
        & np.isinf(np.minimum(cracks.limit_length, cracks.width))
        & (_flatness(readings, len(length)) > _FLATTENED),
        "length",
        message(
            "measured-length-runs-away",
            "the length grows far faster than the depth, and nothing limits it: "
            "check it, and give Limit length or Plate width",
        ),
    )
    for name, used in (("limit_depth", cracks.has_depth), ("limit_length", cracks.has_length)):
        doubt(
            np.isfinite(getattr(cracks, name)) & ~used,
            name,
            message(
                "measured-limit-unused",
                "this limit is not used, since this kind of crack does not grow in that direction",
            ),
        )


def _flatness(readings: Readings, count: int) -> FloatArray:
    """How many times more each crack has grown in length than in depth."""
    aspect = readings.length / readings.depth
    now = readings.greatest(readings.length, count) / readings.greatest(readings.depth, count)
    return now / -readings.greatest(-aspect, count)


def _check_fracture(
    cracks: Cracks, materials: Sequence[Material], loads: Sequence[YearlyLoad | None]
) -> None:
    checked = cracks.checks_fracture
    by_kfc = np.array([bool(m.kfc and load) for m, load in zip(materials, loads, strict=True)])
    lacking = np.array(list(cracks.lacking_for_fracture.values())).T
    for pattern in np.unique(lacking[~checked & ~by_kfc], axis=0):
        names = [
            name for name, lacks in zip(cracks.lacking_for_fracture, pattern, strict=True) if lacks
        ]
        flag(
            (lacking == pattern).all(axis=1) & ~by_kfc,
            message(
                "measured-fracture-not-checked",
                "fracture is not checked: it needs {names}",
                names=joined(names, ", "),
            ),
        )
    flag(
        by_kfc & ~checked,
        message(
            "measured-fracture-by-kfc", "fracture is checked only by Kfc, without residual stress"
        ),
    )
    doubt(
        ~checked & ~lacking[:, 0] & ~lacking[:, 1:].all(axis=1),
        "max_stress",
        message(
            "measured-fracture-incomplete",
            "only some inputs for fracture are given, and fracture may come first: give the rest",
        ),
    )
    doubt(
        2 * cracks.max_stress < [load.ranges.max() if load else 0 for load in loads],
        "max_stress",
        message(
            "measured-max-below-range",
            "Max stress is under half the stress range: give the greatest stress, "
            "with the dead load",
        ),
    )
    with only_where(checked):
        toughness = fracture.toughness_of(cracks.toughness, cracks.charpy, cracks.thickness)
        fracture.check_inputs(
            cracks.max_stress, toughness, cracks.yield_strength, cracks.ultimate_strength
        )
        flag(cracks.stress_relieved, fracture.RELIEVED)
