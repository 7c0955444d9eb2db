"""Fit the Gatts curve by a named method."""

from weldlife.sn import least_squares
from weldlife.sn.least_squares import GattsFit
from weldlife.sn.series import Series
from weldlife.validity import OutsideMethodError

METHODS = ("least-squares",)


def fit(
    series: Series,
    endurance_limit: float | None = None,
    one_minus_c: float | None = None,
    method: str = "least-squares",
) -> GattsFit:
    """The Gatts curve of a series' failures, with any known parameters held.

    >>> lives = [67393, 147570, 289109, 1014613]
    >>> round(fit(Series.of([160, 140, 120, 100], lives)).endurance_limit, 2)
    84.93
    """
    if method not in METHODS:
        raise OutsideMethodError(f"the method must be one of {', '.join(METHODS)}", "method")
    result = least_squares.fit_gatts(series.levels, endurance_limit, one_minus_c)
    series.flag_unused_data()
    return result
