"""Fatigue methods for welded joints. Units: MPa, mm, cycles, MPa·√m.

Every formula takes scalars and arrays alike. Input outside a method raises
`weldlife.validity.MethodError`; extrapolation warns with `MethodWarning`.
"""

__version__ = "0.2.0"
