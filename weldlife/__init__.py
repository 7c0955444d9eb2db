"""Fatigue methods for welded joints. Units: MPa, mm, cycles, MPa·√m.

Every formula takes scalars and arrays alike. Input outside a method raises
`weldlife.validity.MethodError`; extrapolation warns with `MethodWarning`.

`weldlife.assess` judges a whole structure: see `weldlife.assessment`.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weldlife.assessment import assess

__all__ = ["assess"]
__version__ = "0.2.0"


def __getattr__(name: str) -> Any:
    """The engine is loaded when it is asked for, since a single formula does not need it."""
    if name != "assess":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from weldlife.assessment import assess

    return assess
