"""Validity rules, stated once beside each formula.

Called plainly, a broken rule raises and a caution warns. Inside `Findings`, both are
recorded element by element instead, so that one bad element spoils only its own result.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from enum import Enum, auto
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from weldlife import messages
from weldlife.numerics import BoolArray, FloatArray, floats

__all__ = [
    "Caution",
    "Finding",
    "Findings",
    "MethodError",
    "MethodWarning",
    "NoSolutionError",
    "OutsideMethodError",
    "doubt",
    "extrapolated",
    "finite",
    "flag",
    "fraction",
    "not_negative",
    "only_where",
    "positive",
    "require",
    "whole",
]

LEAST_STRESS = 1.0
"""MPa. A smaller load or residual stress is more likely a mistake of unit."""


class MethodError(ValueError):
    """A method cannot give a result. `argument` and `index` locate the cause, where known."""

    def __init__(self, message: str, argument: str = "", index: int | None = None) -> None:
        """An error with the place of its cause.

        Args:
            message: what the user is told.
            argument: name of the argument that an error or a doubt points to.
            index: position of the first element that breaks the rule.
        """
        super().__init__(message)
        self.argument = argument
        self.index = index


class OutsideMethodError(MethodError):
    """A value lies outside what the method covers."""


class NoSolutionError(MethodError):
    """The values are acceptable, but no result satisfies them."""


class MethodWarning(UserWarning):
    """The result is extrapolated, or rests on an assumption that the user should know."""


class Caution(Enum):
    """What a caution means for a result that stands."""

    NOTE = auto()
    EXTRAPOLATION = auto()
    DOUBT = auto()
    """An input is probably a mistake, so the result must not be relied on."""


@dataclass(frozen=True)
class Finding:
    """A rule that applies to the elements marked in `where`; `error` is None for a caution."""

    where: BoolArray
    message: str
    argument: str = ""
    error: type[MethodError] | None = None
    caution: Caution = Caution.NOTE


class Findings:
    """Records the findings of the formulas called inside its `with` block.

    Results of the elements that broke a rule are meaningless and must be discarded.
    With `strict`, broken rules still raise: for methods that treat their input as a whole.
    """

    def __init__(self, strict: bool = False) -> None:
        """Start with no findings.

        Args:
            strict: whether a broken rule still raises.
        """
        self.strict = strict
        self.errors: list[Finding] = []
        self.cautions: list[Finding] = []

    def __enter__(self) -> Self:
        self._token = _recording.set(self)
        self._quiet = np.errstate(all="ignore")
        self._quiet.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._quiet.__exit__(None, None, None)
        _recording.reset(self._token)

    @property
    def notes(self) -> list[str]:
        """The distinct cautions, in the order met."""
        return list(dict.fromkeys(caution.message for caution in self.cautions))

    @property
    def doubts(self) -> list[Finding]:
        return [caution for caution in self.cautions if caution.caution is Caution.DOUBT]


_recording: ContextVar[Findings | None] = ContextVar("findings", default=None)


@contextmanager
def only_where(applies: ArrayLike) -> Iterator[None]:
    """The rules and cautions of the formulas called inside hold only for these elements.

    Args:
        applies: true for each element that this concerns.
    """
    with Findings() as inner:
        yield
    for error in inner.errors:
        broken = error.where & np.asarray(applies)
        require(~broken, error.argument, error.message, error.error or OutsideMethodError)
    for caution in inner.cautions:
        _caution(
            caution.where & np.asarray(applies), caution.message, caution.argument, caution.caution
        )


def _all(holds: BoolArray) -> bool:
    return bool(holds if holds.ndim == 0 else holds.all())


def require(
    holds: ArrayLike, argument: str, message: str, error: type[MethodError] = OutsideMethodError
) -> None:
    """State a rule. Write it as what must hold, so that NaN breaks it.

    Args:
        holds: true for each element that meets the rule.
        argument: name of the argument that an error or a doubt points to.
        message: what the user is told.
        error: class of the exception.
    """
    holds = np.asarray(holds, dtype=bool)
    if _all(holds):
        return
    findings = _recording.get()
    if findings is None or findings.strict:
        raise error(message, argument, int(holds.argmin()) if holds.ndim else None)
    findings.errors.append(Finding(~holds, message, argument, error))


def flag(applies: ArrayLike, message: str) -> None:
    """State a caution: the result stands, but the user should know this about it.

    Args:
        applies: true for each element that this concerns.
        message: what the user is told.
    """
    _caution(applies, message, "", Caution.NOTE)


def extrapolated(applies: ArrayLike, message: str) -> None:
    """State that a result lies beyond the data of its method.

    Args:
        applies: true for each element that this concerns.
        message: what the user is told.
    """
    _caution(applies, message, "", Caution.EXTRAPOLATION)


def doubt(applies: ArrayLike, argument: str, message: str) -> None:
    """State that an argument is probably a mistake, such as metres for millimetres.

    The result is still computed. In a table, its row is `incomplete` and the cell is named.

    Args:
        applies: true for each element that this concerns.
        argument: name of the argument that an error or a doubt points to.
        message: what the user is told.
    """
    _caution(applies, message, argument, Caution.DOUBT)


def _caution(applies: ArrayLike, message: str, argument: str, caution: Caution) -> None:
    applies = np.asarray(applies, dtype=bool)
    if not (bool(applies) if applies.ndim == 0 else applies.any()):
        return
    findings = _recording.get()
    if findings is None:
        warnings.warn(message, MethodWarning, stacklevel=4)
    else:
        findings.cautions.append(Finding(applies, message, argument, caution=caution))


def finite(values: ArrayLike, argument: str, label: str) -> FloatArray:
    """The values as an array. Each must be a finite number.

    Args:
        values: a number or an array, in any unit.
        argument: name of the argument that an error or a doubt points to.
        label: name of the quantity in the message.
    """
    array = floats(values)
    holds = np.isfinite(array)
    if not _all(holds):
        require(
            holds,
            argument,
            messages.message("rule-finite", "{label} must be a finite number", label=label),
        )
    return array


def positive(values: ArrayLike, argument: str, label: str) -> FloatArray:
    """The values as an array. Each must be finite and above zero.

    Args:
        values: a number or an array, in any unit.
        argument: name of the argument that an error or a doubt points to.
        label: name of the quantity in the message.
    """
    array = floats(values)
    holds = (array > 0) & (array < np.inf)
    if not _all(holds):
        require(
            holds,
            argument,
            messages.message("rule-positive", "{label} must be above zero", label=label),
        )
    return array


def not_negative(values: ArrayLike, argument: str, label: str) -> FloatArray:
    """The values as an array. Each must be finite, and zero or more.

    Args:
        values: a number or an array, in any unit.
        argument: name of the argument that an error or a doubt points to.
        label: name of the quantity in the message.
    """
    array = floats(values)
    holds = (array >= 0) & (array < np.inf)
    if not _all(holds):
        require(
            holds,
            argument,
            messages.message("rule-not-negative", "{label} must be zero or more", label=label),
        )
    return array


def whole(values: ArrayLike, argument: str, label: str, least: int) -> FloatArray:
    """The values as an array. Each must be a whole number.

    Args:
        values: a number or an array, in any unit.
        argument: name of the argument that an error or a doubt points to.
        label: name of the quantity in the message.
        least: smallest number allowed.
    """
    array = floats(values)
    holds = (array >= least) & (array < np.inf) & (array == np.floor(array))
    if not _all(holds):
        require(
            holds,
            argument,
            messages.message(
                "rule-whole",
                "{label} must be a whole number, {least} or more",
                label=label,
                least=least,
            ),
        )
    return array


def fraction(values: ArrayLike, argument: str, label: str) -> FloatArray:
    """The values as an array. Each must be above 0 and below 1.

    Args:
        values: a number or an array, in any unit.
        argument: name of the argument that an error or a doubt points to.
        label: name of the quantity in the message.
    """
    array = floats(values)
    holds = (array > 0) & (array < 1)
    if not _all(holds):
        require(
            holds,
            argument,
            messages.message("rule-fraction", "{label} must be above 0 and below 1", label=label),
        )
    return array
