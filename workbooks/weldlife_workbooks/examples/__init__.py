"""The worked examples: their rows, and the demo's workbooks."""

from weldlife_workbooks.examples.rows import (
    CRACKS,
    CRANE,
    DEFECTS,
    NODES,
    PLAN,
    RESIDUAL,
    SPECTRA,
    TESTS,
    Example,
)

__all__ = ["CRACKS", "CRANE", "DEFECTS", "NODES", "PLAN", "RESIDUAL", "SPECTRA", "TESTS", "Example"]
