"""Each public function of `weldlife` reads like the page of a handbook: see docs/development.md."""

import inspect
import re
from pathlib import Path

import weldlife
from support.names import members, offered

# These hold no engineering, so they have no source and no range.
TOOLS = ("weldlife.messages", "weldlife.numerics", "weldlife.validity")


def public_functions():
    """Every function in an `__all__`, with the public methods and constructors of its classes."""
    for _, _, value in offered(["weldlife"]):
        inner = ["__init__", *members(value)] if inspect.isclass(value) else []
        for each in [vars(value).get(name) for name in inner] or [value]:
            function = inspect.unwrap(getattr(each, "__func__", each))
            if inspect.isfunction(function) and is_written_here(function):
                yield function


def is_written_here(function):
    """What Python generates, such as a dataclass's constructor, has no file of ours."""
    return Path(function.__code__.co_filename).is_relative_to(Path(weldlife.__file__).parent)


def faults(function):
    text = inspect.getdoc(function) or ""
    section = re.search(r"^Args:\n((?: +.*\n?)+)", text, re.MULTILINE)
    explained = re.findall(r"^    (\w+): \S", section[1], re.MULTILINE) if section else []
    arguments = [a for a in inspect.signature(function).parameters if a not in ("self", "cls")]
    yield from (f"does not explain {name}" for name in arguments if name not in explained)
    yield from (f"has no argument {name}" for name in explained if name not in arguments)
    if is_formula(function):
        yield from (f"lacks {part}" for part in ("Source:", "Range:") if f"\n{part} " not in text)


def is_formula(function):
    """A function that gives a result, and is neither a method nor a mere check of an input."""
    return not (
        function.__module__ in TOOLS
        or "." in function.__qualname__
        or function.__name__.startswith("checked_")
        or function.__annotations__.get("return", "") in (None, "None")
    )


def test_every_public_function_is_explained():
    functions = set(public_functions())
    assert len(functions) > 250
    listed = [f"{f.__module__}.{f.__qualname__} {fault}" for f in functions for fault in faults(f)]
    assert not listed, "\n".join(sorted(listed))


def test_a_fault_is_noticed():
    def life(stress, slope):
        """Cycles at a `slope`.

        Source: a handbook.

        Args:
            stress: stress range, MPa.
            fat: fatigue class, MPa.
        """

    life.__qualname__ = "life"
    assert list(faults(life)) == ["does not explain slope", "has no argument fat", "lacks Range:"]
