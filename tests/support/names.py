"""The Python names that a release offers, with their signatures.

To record a release: python tests/support/names.py > tests/stored/N/names.txt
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
        found = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [_MARKS.get(p.kind, "") + p.name + ("" if p.default is p.empty else "=") for p in found]


def members(cls):
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    return [name for name in dict.fromkeys([*fields, *vars(cls)]) if not name.startswith("_")]


def _is_ours(value):
    home = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
    if not (inspect.ismodule(value) or callable(value)):
        return home != "typing"
    return str(home).startswith("weldlife")


def _line(place, value):
    found = parameters(value) if callable(value) else None
    return place if found is None else f"{place}({','.join(found)})"


def lines():
    for package in map(import_module, PACKAGES):
        inner = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        for module_name in [package.__name__, *(found.name for found in inner)]:
            if module_name.endswith(NOT_IMPORTABLE):
                continue
            module, borrowed = import_module(module_name), []
            for name, value in sorted(vars(module).items()):
                if name.startswith("_") or name.startswith("TYPE_CHECK") or not _is_ours(value):
                    continue
                if not callable(value) or value.__module__ != module_name:
                    borrowed.append(name)
                    continue
                yield _line(f"{module_name}:{name}", value)
                for member in members(value) if inspect.isclass(value) else ():
                    yield _line(f"{module_name}:{name}.{member}", getattr(value, member, None))
            yield f"{module_name}:{' '.join(borrowed)}"


if __name__ == "__main__":
    print("\n".join(lines()))
