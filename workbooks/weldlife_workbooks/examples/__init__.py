"""The worked examples: their rows, and the demo's workbooks."""

from weldlife.released import keep_names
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

keep_names(__name__)

__all__ = ["CRACKS", "CRANE", "DEFECTS", "NODES", "PLAN", "RESIDUAL", "SPECTRA", "TESTS", "Example"]
