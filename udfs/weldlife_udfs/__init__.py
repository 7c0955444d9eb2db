"""The WELD_ worksheet functions, callable from Python as well: `weldlife_udfs.WELD_QV(...)`.

They take numbers, text, None for a blank and lists of rows for ranges.
"""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from weldlife_udfs.callables import python_function, register_with_xlwings
from weldlife_udfs.catalogue import CATALOGUE

__all__ = list(CATALOGUE)

for _name, _function in CATALOGUE.items():
    globals()[_name] = python_function(_function)
    # Excel's UDF server is xlwings itself, so it is loaded by now. Nobody else should pay for
    # importing it: it brings in pandas and matplotlib wherever they are installed.
    if "xlwings" in sys.modules:
        register_with_xlwings(_function, globals()[_name])

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
