"""Keeps the names of earlier releases importable. `moved.py` lists where each has gone."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from weldlife.released.moved import MOVED

_LOST_NAMES = {old.partition(":")[0] for old in MOVED if ":" in old}


def resolve(place: str) -> Any:
    """What `module` or `module:name` stands for."""
    module, _, name = place.partition(":")
    return getattr(import_module(module), name) if name else import_module(module)


class _MovedModule:
    """Loads a module's successor under its old name."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = resolve(MOVED[module.__name__])


class _WithMovedNames(SourceFileLoader):
    """Loads a module, and lets it find the names that have left it."""

    def exec_module(self, module: ModuleType) -> None:
        def find(name: str) -> Any:
            if place := MOVED.get(f"{module.__name__}:{name}"):
                return resolve(place)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        super().exec_module(module)
        vars(module)["__getattr__"] = find


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, _MovedModule())  # type: ignore[arg-type]
        if name in _LOST_NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithMovedNames(name, spec.origin)
            return spec
        return None


def install() -> None:
    sys.meta_path.insert(0, _Finder())
