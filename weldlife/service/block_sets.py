"""Many spectra in flat arrays, so that no step loops over them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from weldlife.numerics import FloatArray, IntArray, floats, runs_of
from weldlife.service.damage import Curve

_BLOCKS_AT_ONCE = 200_000


@dataclass(frozen=True)
class BlockSets:
    """`sizes` has one element for each set. The blocks follow in the order of their sets."""

    sizes: IntArray
    ranges: FloatArray
    cycles: FloatArray
    sources: IntArray
    """Of each block, a number that says where it comes from."""

    @classmethod
    def joined(cls, parts: Sequence["BlockSets"]) -> Self:
        keys = ("sizes", "ranges", "cycles", "sources")
        return cls(*(np.concatenate([getattr(part, key) for part in parts]) for key in keys))

    @classmethod
    def of_blocks(
        cls, count: int, sets: IntArray, ranges: FloatArray, cycles: FloatArray, sources: IntArray
    ) -> Self:
        """`sets` gives the set of each block, in any order."""
        order = np.argsort(sets, kind="stable")
        return cls(np.bincount(sets, minlength=count), ranges[order], cycles[order], sources[order])

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def _first(self) -> IntArray:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owner(self) -> IntArray:
        """The set of each block."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def blocks_of(self, chosen: IntArray) -> tuple[IntArray, IntArray]:
        """For each block of some sets: the place of its set in `chosen`, and its own number."""
        return runs_of(self._first[chosen], self.sizes[chosen])

    def one(self, number: int) -> tuple[FloatArray, FloatArray]:
        """The ranges and the cycles of one set."""
        own = slice(self._first[number], self._first[number] + self.sizes[number])
        return self.ranges[own], self.cycles[own]

    @cached_property
    def highest(self) -> FloatArray:
        """The highest range of each set that has any cycles."""
        highest = np.zeros(len(self))
        np.maximum.at(highest, self.owner, np.where(self.cycles > 0, self.ranges, 0))
        return highest

    def moment(self, power: float) -> FloatArray:
        """Σ n·Δσ^power of each set."""
        return floats(np.bincount(self.owner, self.cycles * self.ranges**power, len(self)))

    def damage(self, chosen: IntArray, strength: FloatArray, curve: Curve) -> FloatArray:
        """Miner's sum of each chosen set, for its own strength at 2·10⁶ cycles."""
        which: IntArray | slice = slice(None)
        if self.sizes[chosen].sum() > 8 * len(chosen):  # equal pairs are then worth finding
            pairs, which = np.unique(chosen + 1j * np.nan_to_num(strength), return_inverse=True)
            chosen, strength = pairs.real.astype(np.intp), np.where(pairs.imag, pairs.imag, np.nan)
        total = np.cumsum(self.sizes[chosen])
        cuts = np.flatnonzero(np.diff(total // _BLOCKS_AT_ONCE)) + 1
        sums = np.zeros(len(chosen))
        for start, end in pairwise([0, *cuts.tolist(), len(chosen)]):
            place, block = self.blocks_of(chosen[start:end])
            each = curve.damage_per_cycle(self.ranges[block] / strength[start:end][place])
            sums[start:end] = np.bincount(place, each * self.cycles[block], end - start)
        return sums[which]
