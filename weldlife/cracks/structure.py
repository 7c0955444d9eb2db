"""The cracks of one structure, which have shared a load."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import kind_cautions, plausibility
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.growth import Grown
from weldlife.cracks.lives import flag_yielding
from weldlife.cracks.material import DESIGN_STEEL, Material
from weldlife.cracks.mixed import Mixture
from weldlife.messages import error_message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.released import keep_names
from weldlife.validity import OutsideMethodError, flag, positive

keep_names(__name__)

__all__ = ["TOLERANCE", "CrackedStructure", "Structure", "checked_factors", "checked_tolerance"]

TOLERANCE = 0.1


def checked_tolerance(tolerance: ArrayLike) -> FloatArray:
    """The tolerance of measured depths, checked, mm.

    Args:
        tolerance: error of a measured size, mm.
    """
    tolerance = positive(tolerance, "tolerance", message("crack-label-tolerance", "the tolerance"))
    plausibility.doubt_tolerance(tolerance)
    return tolerance


def checked_factors(stress_factors: ArrayLike) -> FloatArray:
    """The stress factors, checked.

    Args:
        stress_factors: stress at each crack over that of the structure.
    """
    factors = positive(
        stress_factors, "stress_factors", message("crack-label-stress-factor", "the stress factor")
    )
    plausibility.doubt_stress_factor(factors)
    return factors


@dataclass(frozen=True)
class CrackedStructure:
    """One element for each crack. A crack sees the structure's stress range times its factor.

    A row whose depth is its initial depth is a like defect that has not been seen to grow.
    """

    defects: InitialDefects
    materials: Sequence[Material]
    depth: FloatArray
    tolerance: FloatArray
    factor: FloatArray

    @classmethod
    def of(
        cls,
        kinds: ArrayLike,
        initial_depths: ArrayLike,
        initial_half_lengths: ArrayLike,
        depths: ArrayLike,
        thickness: ArrayLike,
        material: Material | Sequence[Material] = DESIGN_STEEL,
        tolerance: ArrayLike = TOLERANCE,
        stress_factors: ArrayLike = 1.0,
        width: ArrayLike = np.inf,
        bending_share: ArrayLike = 0.0,
        attachment_length: ArrayLike = np.inf,
    ) -> Self:
        """The cracks of a structure from their columns, checked. The initial sizes are taken as
        exact.

        A material without a law takes the default law for every kind: the load can be found only
        with a law that bends near the threshold.

        Args:
            kinds: kind of each defect, one of `lives.KINDS`.
            initial_depths: depth of each initial defect, mm; the radius of a pore.
            initial_half_lengths: half-length of each initial defect, mm.
            depths: measured depth of each crack, mm.
            thickness: plate thickness B, mm.
            material: one material for all cracks, or one for each.
            tolerance: error of the measured depths, mm.
            stress_factors: stress at each crack over that of the structure.
            width: plate width W, mm; infinite for a wide plate.
            bending_share: share of bending in the stress, σb/(σm + σb), from 0 to 1.
            attachment_length: length of the attachment from toe to toe, mm; infinite if not known,
                which takes the worst.
        """
        tolerance, factor = checked_tolerance(tolerance), checked_factors(stress_factors)
        given = (
            kinds,
            initial_depths,
            initial_half_lengths,
            thickness,
            width,
            depths,
            tolerance,
            factor,
            bending_share,
            attachment_length,
        )
        columns = np.broadcast_arrays(*map(np.ravel, given))
        materials = [material] * len(columns[0]) if isinstance(material, Material) else material
        each = []
        for i, own in enumerate(materials):
            kind, size, half_length, plate, wide, depth = (column[i] for column in columns[:6])
            share, attachment = (column[i] for column in columns[8:])
            try:
                each.append(
                    InitialDefects.of(kind, size, half_length, plate, own, wide, share, attachment)
                )
                each[-1].found_depth(depth)
            except OutsideMethodError as error:
                raise OutsideMethodError(
                    message(
                        "crack-numbered",
                        "crack {number}: {cause}",
                        number=i + 1,
                        cause=error_message(error),
                    ),
                    error.argument,
                    i,
                ) from None
        defects = InitialDefects(
            *(np.array([getattr(one, f.name) for one in each]) for f in fields(InitialDefects))
        )
        structure = cls(defects, materials, *map(floats, columns[5:8]))
        cracks = Mixture.of(columns[0])
        kind_cautions.doubt_given_sizes(
            cracks, columns[1], columns[2], columns[3], columns[4], "initial_"
        )
        kind_cautions.doubt_found_size(cracks, structure.depth, defects.thickness)
        for own in dict.fromkeys(materials):
            own.state_cautions(structure.made_of(own))
        flag(
            cracks.have(lambda geometry: geometry.default_material.has_law)
            & np.array([not own.has_law for own in materials]),
            message(
                "crack-inversion-law",
                "the default law that bends near the threshold is used here, not the simple law "
                "in air",
            ),
        )
        kind_cautions.state_assumptions(cracks, columns[8], columns[9])
        flag(~structure.cracked, message("crack-like-defect", "a like defect, not seen to grow"))
        return structure

    def made_of(self, material: Material) -> BoolArray:
        """Whether each crack is of this material.

        Args:
            material: growth law and constants of the steel.
        """
        return np.array([own == material for own in self.materials])

    def __getitem__(self, chosen: IntArray) -> Self:
        materials = [self.materials[i] for i in chosen.tolist()]
        return type(self)(
            self.defects[chosen],
            materials,
            self.depth[chosen],
            self.tolerance[chosen],
            self.factor[chosen],
        )

    @property
    def cracked(self) -> BoolArray:
        return self.depth > self.defects.size

    @property
    def depths(self) -> FloatArray:
        """Each crack's least, measured and greatest depth."""
        depths = self.depth[:, None] + self.tolerance[:, None] * [-1, 0, 1]
        return np.clip(depths, self.defects.size[:, None], self.defects.deepest[:, None])

    @property
    def least_stress(self) -> FloatArray:
        each = [self.defects[i].least_stress(material) for i, material in enumerate(self.materials)]
        return floats(each) / self.factor

    def flag_yielding(self, stress_range: float) -> None:
        """State that K is extrapolated where a crack's peak stress is above the yield strength.

        Args:
            stress_range: stress range Δσ, MPa.
        """
        for factor, material in zip(self.factor, self.materials, strict=True):
            flag_yielding(stress_range * factor, material)

    def grown(self, stress_ranges: FloatArray, depths: FloatArray) -> Grown:
        """Growth by crack, by each of its depths, and by stress range of the structure.

        Args:
            stress_ranges: stress ranges of the structure, MPa.
            depths: a row of depths for each crack, mm.
        """
        shape = (*depths.shape, len(stress_ranges))
        grown = Grown(np.empty(shape), np.empty(shape), np.empty(shape), np.empty(shape, np.intp))
        for material in dict.fromkeys(self.materials):
            rows = np.flatnonzero(self.made_of(material))
            stress = self.factor[rows, None, None] * stress_ranges
            part = self.defects[rows, None, None].grown(stress, depths[rows, :, None], material)
            for field in fields(Grown):
                getattr(grown, field.name)[rows] = getattr(part, field.name)
        return grown


Structure = CrackedStructure
