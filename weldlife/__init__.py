"""Fatigue methods for welded joints. Units: MPa, mm, cycles, MPa·√m.

Every formula takes scalars and arrays alike. Input outside a method raises
`weldlife.validity.MethodError`; extrapolation warns with `MethodWarning`.
"""

from weldlife import released

__version__ = "0.2.0"

released.install()
