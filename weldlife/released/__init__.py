"""Keeps the names of earlier releases importable. `moved.py` is the one list of where each went.

To move a released name, add `"old.module:name": "new.module:name"` to that list. The old module
then needs these two lines, once:

    from weldlife.released import keep_names

    keep_names(__name__)

To move a whole module, add `"old.module": "new.module"`, and leave a file with only those two
lines in the old place. Nothing is imported until somebody asks for the old name, so the new place
may be in any package. tests/stored/test_released_names.py finds a module that lacks the lines.
"""

import sys
from importlib import import_module
from typing import Any

from weldlife.released.moved import MOVED


def resolve(place: str) -> Any:
    """What `module` or `module:name` stands for."""
    module, _, name = place.partition(":")
    return getattr(import_module(module), name) if name else import_module(module)


def keep_names(module: str) -> None:
    """Give a module a `__getattr__` for the names that left it, or replace it by its successor.

    A `__getattr__` written in the module itself would make mypy accept any name from it.
    """

    def moved_name(name: str) -> Any:
        if place := MOVED.get(f"{module}:{name}"):
            return resolve(place)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    if module in MOVED:
        sys.modules[module] = resolve(MOVED[module])
    else:
        vars(sys.modules[module])["__getattr__"] = moved_name
