"""What ends the life of a measured crack."""

import numpy as np

from weldlife.cracks import fracture, lives
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.growth import End
from weldlife.cracks.measured import Cracks
from weldlife.cracks.mixed import Mixture
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray

__all__ = ["FRACTURE", "IN_LENGTH", "LIMITS", "LIMIT_WORDS", "LONGEST_HALF_LENGTH", "Limits"]

LONGEST_HALF_LENGTH = 5000.0
"""Where a crack ends that nothing else limits."""
FRACTURE = "fracture (assessment diagram)"
_LENGTH = "the limit length"
LIMITS = (
    lives.LIMITS[End.DEPTH],
    _LENGTH,
    lives.RANGE_LIMIT,
    lives.LIMITS[End.WIDTH],
    FRACTURE,
    lives.LIMITS[End.FRACTURE],
    lives.LIMITS[End.ARREST],
)
"""The rows of `Limits.progress`, and last the end of a crack that stands still."""
IN_LENGTH = LIMITS.index(_LENGTH), LIMITS.index(lives.LIMITS[End.WIDTH])
LIMIT_WORDS = {
    **lives.LIMIT_WORDS,
    _LENGTH: message("measured-limit-length", "the limit length"),
    FRACTURE: message("measured-limit-fracture", "fracture (assessment diagram)"),
}
_SET_BY_USER = [0, 1, 5]
_KEYWORDS = np.array([each.keyword for each in GEOMETRIES])


class Limits:
    """`critical_k` is the K under 1 MPa at which Kmax reaches Kfc, or infinite."""

    def __init__(self, cracks: Cracks, critical_k: FloatArray) -> None:
        """Collect the limits of each crack.

        Args:
            cracks: the cracks, with their plates and limits.
            critical_k: K under 1 MPa at which Kmax reaches Kfc, MPa·√m; infinite without Kfc.
        """
        self._cracks, self._critical_k = cracks, critical_k
        self._toughness = fracture.toughness_of(cracks.toughness, cracks.charpy, cracks.thickness)
        greatest = [
            cracks.limit_depth,
            cracks.limit_length / 2,
            Mixture(cracks.geometry).greatest_depth(cracks.thickness),
            np.minimum(cracks.sites.greatest_half_length, LONGEST_HALF_LENGTH),
        ]
        self._greatest = np.where([cracks.has_depth, cracks.has_length] * 2, greatest, np.inf)

    def progress(
        self, some: IntArray, size: FloatArray, to_fracture: BoolArray | bool = False
    ) -> FloatArray:
        """A row for each of `LIMITS` but the last, which reaches 1 at that limit.

        Args:
            some: numbers of the cracks, from 0.
            size: a row of depths and a row of half-lengths, mm.
            to_fracture: true for each crack whose limits set by the user are left out.
        """
        shares = np.zeros((len(LIMITS) - 1, len(some)))
        shares[:4] = np.vstack([size, size]) / self._greatest[:, some]
        within = np.minimum(size, self._greatest[2:, some] * 1.05)
        shares[4] = self.utilisation(some, within)
        if np.isfinite(self._critical_k[some]).any():
            k = self._cracks.sites[some].unit_intensity(*within).max(axis=0)
            shares[5] = k / self._critical_k[some]
        shares[_SET_BY_USER] = np.where(to_fracture, 0, shares[_SET_BY_USER])
        return np.nan_to_num(shares, nan=np.inf, posinf=np.inf)

    def progress_to_fracture(self, some: IntArray, size: FloatArray) -> FloatArray:
        """The same without the limits that the user has set.

        Args:
            some: numbers of the cracks, from 0.
            size: a row of depths and a row of half-lengths, mm.
        """
        return self.progress(some, size, to_fracture=True)

    def utilisation(self, some: IntArray, size: FloatArray) -> FloatArray:
        """Of the assessment diagram; zero for a crack whose fracture is not checked.

        Args:
            some: numbers of the cracks, from 0.
            size: a row of depths and a row of half-lengths, mm.
        """
        utilisation = np.zeros(len(some))
        checked = self._cracks.checks_fracture[some]
        if checked.any():
            cracks = self._cracks[some[checked]]
            utilisation[checked] = fracture.utilisation(
                _KEYWORDS[cracks.geometry],
                cracks.max_stress,
                size[0, checked],
                size[1, checked],
                cracks.thickness,
                self._toughness[some[checked]],
                cracks.yield_strength,
                cracks.ultimate_strength,
                cracks.bending_share,
                cracks.width,
                cracks.attachment_length,
                cracks.stress_relieved,
            )
        return utilisation
