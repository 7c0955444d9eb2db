"""The worksheet functions for a workbook whose days count from 1904. Excel's add-in calls them."""

from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from typing import Any

from weldlife_udfs import cells


@cache
def __getattr__(name: str) -> Callable[..., Any]:
    if not name.startswith("WELD_"):
        raise AttributeError(name)
    function = getattr(import_module("weldlife_udfs"), name)

    @wraps(function)
    def from_1904(*values: Any) -> Any:
        with cells.counting_from(cells.DAY_ZERO_1904):
            return function(*values)

    return from_1904
