"""The WELD_ worksheet functions, callable from Python as well: `weldlife_udfs.WELD_QV(...)`.

They take numbers, text, None for a blank and lists of rows for ranges.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def _load() -> None:
    from weldlife_udfs.callables import python_function, register_with_xlwings
    from weldlife_udfs.catalogue import CATALOGUE

    functions = {name: python_function(function) for name, function in CATALOGUE.items()}
    helpers = {"python_function": python_function, "register_with_xlwings": register_with_xlwings}
    globals().update(functions, **helpers, CATALOGUE=CATALOGUE, __all__=list(CATALOGUE))
    if "xlwings" in sys.modules:
        for name, function in CATALOGUE.items():
            register_with_xlwings(function, functions[name])


def __getattr__(name: str) -> Any:
    """The functions are made at their first use: most programs need only a part of this package."""
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    if "CATALOGUE" not in globals() and (name == "__all__" or not name.startswith("_")):
        _load()
    if name not in globals():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*__getattr__("__all__"), *globals()})


# Excel's UDF server is xlwings itself, so it is loaded by now. Nobody else should pay for
# importing it: it brings in pandas and matplotlib wherever they are installed.
if "xlwings" in sys.modules:
    _load()
