"""Fit the Gatts curve by a named method: one of the paper's four, or least squares."""

from dataclasses import astuple, dataclass

import numpy as np

from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray, floats
from weldlife.sn import gatts, least_squares, through_levels
from weldlife.sn.curves import Gatts
from weldlife.sn.least_squares import GattsFit
from weldlife.sn.series import Levels, Series
from weldlife.validity import NoSolutionError, flag, require

__all__ = ["METHODS", "USUAL_ONE_MINUS_C", "Candidates", "candidates", "fit"]

METHODS = ("least-squares", "two-level", "fixed-c", "three-level", "search")
USUAL_ONE_MINUS_C = 0.5
_UNKNOWN_METHOD = message(
    "method-unknown", "the method must be one of {methods}", methods=", ".join(METHODS)
)
_NEED_THE_LIMIT, _MAY_HOLD_C = ("two-level", "fixed-c"), ("fixed-c", "least-squares")


@dataclass(frozen=True)
class Candidates:
    """A method's curve for each combination of levels, then any for all levels together.

    `rows` has the fields of `GattsFit`. S_lgN is infinite where the curve is not usable.
    """

    combinations: IntArray
    rows: FloatArray

    @property
    def best(self) -> int:
        """The least S_lgN. Of equals, the last: that is the fit to all levels."""
        return len(self.rows) - 1 - int(self.rows[::-1, 3].argmin())

    @property
    def labels(self) -> list[str]:
        """Levels are numbered from the highest stress down."""
        numbered = [" ".join(map(str, row)) for row in (self.combinations + 1).tolist()]
        return numbered + [message("gatts-all-levels", "all")] * (len(self.rows) - len(numbered))


def fit(
    series: Series,
    endurance_limit: float | None = None,
    one_minus_c: float | None = None,
    method: str = "least-squares",
) -> GattsFit:
    """The Gatts curve of a series' failures, with any known parameters held.

    Of the curves that the method tries, it has the least S_lgN = √(Σ(lg N − lg N̂)²/n).

    Source: Gatts method, tables 2 to 6. The `least-squares` method is ours.
    Range: failures at as many stress levels as there are unknowns. Run-outs are left out.

    Args:
        series: the specimens, from `Series.of`.
        endurance_limit: known endurance limit σR, MPa; None to fit it.
        one_minus_c: known constant 1 − C of the Gatts curve; None to fit it.
        method: one of `METHODS`. "two-level" and "fixed-c" need σR; "three-level" and "search" find
            it.

    >>> lives = [67393, 147570, 289109, 1014613]
    >>> round(fit(Series.of([160, 140, 120, 100], lives)).endurance_limit, 2)
    84.93
    """
    tried = candidates(series, endurance_limit, one_minus_c, method)
    return GattsFit(*tried.rows[tried.best].tolist())


def candidates(
    series: Series, endurance_limit: float | None, one_minus_c: float | None, method: str
) -> Candidates:
    """Every Gatts curve that a method tries, with its scatter S_lgN.

    Source: Gatts method, tables 2 to 6. The `least-squares` method is ours.
    Range: failures at as many stress levels as there are unknowns. Run-outs are left out.

    Args:
        series: the specimens, from `Series.of`.
        endurance_limit: known endurance limit σR, MPa; None to fit it.
        one_minus_c: known constant 1 − C of the Gatts curve; None to fit it.
        method: one of `METHODS`. "two-level" and "fixed-c" need σR; "three-level" and "search" find
            it.
    """
    require(method in METHODS, "method", _UNKNOWN_METHOD)
    if method in _NEED_THE_LIMIT:
        require(
            endurance_limit is not None,
            "endurance_limit",
            message(
                "gatts-needs-limit", "the {method} method needs the endurance limit", method=method
            ),
        )
    elif method != "least-squares":
        require(
            endurance_limit is None,
            "endurance_limit",
            message(
                "gatts-finds-limit",
                "the {method} method finds, and so cannot be given, the endurance limit",
                method=method,
            ),
        )
    require(
        one_minus_c is None or method in _MAY_HOLD_C,
        "one_minus_c",
        message("gatts-finds-c", "the {method} method finds 1 − C: leave it blank", method=method),
    )
    levels = series.levels
    if method == "least-squares":
        result = least_squares.fit_gatts(levels, endurance_limit, one_minus_c)
        tried = Candidates(np.empty((0, 1), np.intp), floats([astuple(result)]))
    elif method == "fixed-c" and endurance_limit is not None:
        held = USUAL_ONE_MINUS_C if one_minus_c is None else one_minus_c
        tried = _fixed_c(levels, endurance_limit, held)
    else:
        tried = _through_levels(levels, endurance_limit, method)
    series.flag_unused_data()
    return tried


def _fixed_c(levels: Levels, endurance_limit: float, one_minus_c: float) -> Candidates:
    """Each level's own K, then the weighted mean of their lg K, which is the least-squares K."""
    whole = least_squares.fit_gatts(levels, endurance_limit, one_minus_c)
    k_times_life = gatts.life(levels.stress, endurance_limit, one_minus_c, 1)
    k = k_times_life / np.exp(levels.log_life)
    scatter = levels.scatter(levels.misfit(np.log(k_times_life / k[:, None])))
    each = np.column_stack(np.broadcast_arrays(endurance_limit, one_minus_c, k, scatter))
    return Candidates(np.arange(len(k))[:, None], np.vstack([each, astuple(whole)]))


def _through_levels(levels: Levels, endurance_limit: float | None, method: str) -> Candidates:
    if endurance_limit is not None:
        chosen = through_levels.every_combination(levels, 2)
        limit = np.full(len(chosen), least_squares.known_limit(endurance_limit, levels))
        curves = through_levels.through_pairs(Gatts, levels, chosen, limit)
    elif method == "three-level":
        chosen = through_levels.every_combination(levels, 3)
        curves = through_levels.through_triples(levels, chosen)
    else:
        levels.require_curve(3)
        chosen = through_levels.every_combination(levels, 2)
        curves = through_levels.searched(Gatts, levels, chosen)
    scatter = levels.scatter(through_levels.misfits(curves, levels))
    if not np.isfinite(scatter).any():
        raise NoSolutionError(
            message(
                "gatts-no-combination",
                "no combination of levels gives a falling curve with σR between 0 and the lowest "
                "stress by the {method} method: use least-squares",
                method=method,
            )
        )
    with np.errstate(all="ignore"):
        rows = np.column_stack([curves.endurance_limit, curves.one_minus_c, curves.k, scatter])
    tried = Candidates(chosen, rows)
    if endurance_limit is None:
        least_squares.flag_limit_on_bound(rows[tried.best, 0], levels.stress[-1])
    flag(
        len(levels.stress) > 12,
        message(
            "gatts-few-levels-meant",
            "the paper's methods are for a few levels with several specimens each",
        ),
    )
    return tried
