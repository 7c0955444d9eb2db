"""The Python names that a release offers in an `__all__`, with their signatures and members.

To record a release: python tests/support/names.py > tests/stored/N/offered.txt
"""

import dataclasses
import inspect
import pkgutil
from importlib import import_module

PACKAGES = (
    "weldlife",
    "weldlife_udfs",
    "weldlife_addin",
    "weldlife_workbooks",
    "weldlife_flows",
    "weldlife_cli",
)
# These run inside LibreOffice, or when they are imported.
NOT_IMPORTABLE = ("libreoffice.component", "__main__")
_MARKS = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def parameters(value):
    """Their names in order, with `=` after each optional one. None if it has no signature."""
    try:
        declared = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        _MARKS.get(p.kind, "") + p.name + ("" if p.default is p.empty else "=") for p in declared
    ]


def members(cls):
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    return [name for name in dict.fromkeys([*fields, *vars(cls)]) if not name.startswith("_")]


def offered(packages=PACKAGES):
    """The module's name, the name and the value of everything in an `__all__`."""
    for package in map(import_module, packages):
        inner = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        for module_name in [package.__name__, *(each.name for each in inner)]:
            if module_name.endswith(NOT_IMPORTABLE):
                continue
            module = import_module(module_name)
            if module.__name__ == module_name:  # otherwise it is the old name of a moved module
                for name in sorted(getattr(module, "__all__", ())):
                    yield module_name, name, getattr(module, name)


def _line(place, value):
    is_ours = callable(value) and str(getattr(value, "__module__", "")).startswith("weldlife")
    names = parameters(value) if is_ours else None
    return place if names is None else f"{place}({','.join(names)})"


def lines():
    for module, name, value in offered():
        yield _line(f"{module}:{name}", value)
        if inspect.isclass(value) and value.__module__.startswith("weldlife"):
            for member in members(value):
                yield _line(f"{module}:{name}.{member}", getattr(value, member, None))


if __name__ == "__main__":
    print("\n".join(lines()))
