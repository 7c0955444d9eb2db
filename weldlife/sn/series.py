"""A series of fatigue tests, and the scatter of a curve about it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message, plural
from weldlife.numerics import BoolArray, FloatArray
from weldlife.sn import plausibility, slips
from weldlife.validity import (
    NoSolutionError,
    OutsideMethodError,
    flag,
    not_negative,
    positive,
    require,
    whole,
)

__all__ = ["LN10", "Levels", "Series"]

LN10 = float(np.log(10))


@dataclass(frozen=True)
class Levels:
    """The failed specimens by stress level, highest stress first, as the paper numbers them."""

    stress: FloatArray
    log_life: FloatArray
    """Mean of ln N."""
    counts: FloatArray
    within: float
    """Variance of ln N about the level means, over all specimens."""

    def misfit(self, log_life: FloatArray) -> FloatArray:
        """Mean square of ln N̄ − ln N̂, for curves whose last axis runs over the levels.

        Args:
            log_life: ln N̂ of each curve at each level, with N̂ in cycles.
        """
        return (self.log_life - log_life) ** 2 @ self.weights

    def scatter(self, misfit: ArrayLike) -> FloatArray:
        """S_lgN = √(Σ(lg N − lg N̂)²/n) over all n specimens.

        Args:
            misfit: mean square of ln N̄ − ln N̂, from `misfit`.
        """
        return np.sqrt(self.within + np.asarray(misfit)) / LN10

    @cached_property
    def weights(self) -> FloatArray:
        return self.counts / self.counts.sum()

    def require_curve(self, unknowns: int) -> None:
        """Name the cause if these levels cannot fix a falling curve with so many unknowns.

        Args:
            unknowns: number of parameters to fit.
        """
        level_count = len(self.stress)
        if level_count < unknowns:
            raise NoSolutionError(
                plural(
                    "series-few-levels",
                    "too few levels: failures at only one stress level; this fit needs {needed}",
                    "too few levels: failures at only {count} stress levels; this fit needs "
                    "{needed}",
                    level_count,
                    needed=unknowns,
                )
            )
        log_stress = np.log(self.stress)
        trend = (log_stress - log_stress @ self.weights) * (self.log_life - self.log_life[0])
        if level_count > 1 and trend @ self.weights >= 0:
            raise NoSolutionError(
                message(
                    "series-life-rises",
                    "life rises with stress, or does not fall: no S-N curve fits",
                )
            )


@dataclass(frozen=True)
class Series:
    """Rows of specimens. A failed row with a count above 1 is the mean (in lg N) of its level."""

    stress: FloatArray
    cycles: FloatArray
    counts: FloatArray
    runout: BoolArray
    s_within: float | None

    @classmethod
    def of(
        cls,
        stress: ArrayLike,
        cycles: ArrayLike,
        counts: ArrayLike = 1,
        runouts: ArrayLike = False,
        s_within: float | None = None,
    ) -> "Series":
        """A series from its columns, checked.

        Args:
            stress: stress of each row, MPa.
            cycles: life of each row, cycles.
            counts: number of specimens in each row.
            runouts: 1 where the test was stopped without a failure, otherwise 0.
            s_within: scatter of lg N that level means do not show; None if not known.
        """
        stress = np.ravel(positive(stress, "stress", message("term-stress", "stress")))
        cycles = np.ravel(positive(cycles, "cycles", message("term-cycles", "cycles")))
        counts = np.ravel(whole(counts, "counts", message("term-count", "the count"), least=1))
        marks = np.ravel(runouts)
        require(
            (marks == 0) | (marks == 1),
            "runouts",
            message("series-mark", "a run-out mark must be 1 or 0"),
        )
        if len(cycles) != len(stress) or not {len(counts), len(marks)} <= {1, len(stress)}:
            raise OutsideMethodError(
                message("series-column-lengths", "the columns of a series must be equally long"),
                "cycles",
            )
        if s_within is not None:
            not_negative(s_within, "s_within", message("term-s-within", "S within"))
        ones = np.ones(len(stress))
        series = cls(stress, cycles, counts * ones, marks * ones == 1, s_within)
        failed = ~series.runout
        if failed.any():
            plausibility.doubt_short_lives(cycles[failed])
            plausibility.doubt_unmarked_runouts(cycles[failed], series.counts[failed])
        slips.doubt_slips(stress, cycles, series.runout)
        return series

    @property
    def hides_scatter(self) -> bool:
        """Whether some rows are level means whose own scatter is unknown."""
        return self.s_within is None and bool((self.counts[~self.runout] > 1).any())

    @property
    def has_one_level(self) -> bool:
        """Whether all failures are at one stress, so that they give no slope."""
        return len(self.levels.stress) == 1

    @cached_property
    def levels(self) -> Levels:
        """The failures. A run-out is never counted as one."""
        failed = ~self.runout
        if not len(failed):
            raise NoSolutionError(
                message("series-empty", "there are no specimens: a curve needs failures")
            )
        if not failed.any():
            raise NoSolutionError(
                message("series-all-run-outs", "all specimens are run-outs: a curve needs failures")
            )
        descending, level = np.unique(-self.stress[failed], return_inverse=True)
        weight, log_life = self.counts[failed], np.log(self.cycles[failed])
        counts = np.bincount(level, weight).astype(float)
        mean = np.bincount(level, weight * log_life) / counts
        within = float(weight @ (log_life - mean[level]) ** 2 / weight.sum())
        if self.s_within:
            if len(counts) < len(level):
                raise OutsideMethodError(
                    message(
                        "series-within-repeated",
                        "S within is for level means, but a stress stands on several rows",
                    ),
                    "s_within",
                )
            within = (self.s_within * LN10) ** 2
        return Levels(-descending, mean, counts, within)

    def flag_unused_data(self) -> None:
        """The cautions of any fit that judges by S_lgN of the failures."""
        flag(
            self.hides_scatter,
            message(
                "series-means-only",
                "level means only: S lgN is the lack of fit, without the scatter within levels",
            ),
        )
        left_out = self.counts[self.runout].sum()
        flag(
            left_out > 0,
            plural(
                "series-run-outs-left-out",
                "{count:.0f} run-out(s) left out of the least-squares fit",
                "{count:.0f} run-out(s) left out of the least-squares fit",
                left_out,
            ),
        )
