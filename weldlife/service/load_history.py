"""How the load of joints adds up over time. No other module knows that it does so evenly."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife.numerics import Arrays, BoolArray, FloatArray, floats


@dataclass(frozen=True)
class LoadHistory(Arrays):
    """One element for each group of joints. A load is in cycles, or is Miner's sum.

    Years count from time zero, which is usually the assessment date. They may have leading axes,
    for several times at once.
    """

    so_far: FloatArray
    """The load at time zero. It is negative for a weld that is made later."""
    per_year: FloatArray

    @property
    def grows(self) -> BoolArray:
        return self.per_year > 0

    @property
    def age(self) -> FloatArray:
        """The years under load at time zero; zero where the load does not grow."""
        return np.where(self.grows, -self.years_reaching(0), 0)

    def accumulated(self, years: ArrayLike) -> FloatArray:
        """The load so many years from time zero. It is zero before the weld was made.

        >>> LoadHistory(floats([0.3]), floats([0.05])).accumulated([[4], [-7]]).tolist()
        [[0.5], [0.0]]
        """
        return np.maximum(self.so_far + self.per_year * floats(years), 0)

    def years_reaching(self, amount: ArrayLike) -> FloatArray:
        """When the load reaches an amount: negative if past, not finite if it does not grow.

        >>> LoadHistory(floats([3e5]), floats([5e4])).years_reaching(2e6).tolist()
        [34.0]
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            return (floats(amount) - self.so_far) / self.per_year

    def renewed(self, rows: Any, years: ArrayLike = 0) -> Self:
        """With new welds in some rows, whose load starts from zero at these years.

        >>> LoadHistory(floats([9, 9]), floats([2, 2])).renewed([1], -3).accumulated(1).tolist()
        [11.0, 8.0]
        """
        so_far = floats(self.so_far).copy()
        so_far[rows] = 0 - floats(years) * np.nan_to_num(self.per_year[rows])
        return replace(self, so_far=so_far)
