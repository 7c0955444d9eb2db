"""The process that Excel starts: xlwings' COM server, with the functions already loaded."""

import importlib
import sys
from types import ModuleType


def load() -> ModuleType:
    # xlwings would load these wherever they are installed: seconds of start-up, and its paid part.
    for unwanted in ("xlwings.pro", "pandas", "polars", "matplotlib", "plotly"):
        sys.modules[unwanted] = None  # type: ignore[assignment]
    xlwings = importlib.import_module("xlwings")
    importlib.import_module("weldlife_udfs")
    return xlwings


if __name__ == "__main__":
    load().serve(sys.argv[1])
