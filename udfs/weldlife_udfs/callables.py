"""Python functions made from the declarations, and their registration with xlwings."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

from weldlife_udfs.declaration import Function
from weldlife_udfs.evaluation import call

CATEGORY = "weldlife"


def python_function(function: Function) -> Callable[..., Any]:
    """A function with the declared signature, which takes cell values and returns them."""
    parameters = [
        Parameter(
            a.name, Parameter.POSITIONAL_OR_KEYWORD, default=None if a.optional else Parameter.empty
        )
        for a in function.arguments
    ]
    if function.variadic:
        parameters[-1] = Parameter(parameters[-1].name, Parameter.VAR_POSITIONAL)
    signature = Signature(parameters)
    count = len(parameters)
    needed = sum(not argument.optional for argument in function.arguments)

    def worksheet_function(*values: Any, **keywords: Any) -> Any:
        if keywords or not needed <= len(values) <= count:
            bound = signature.bind(*values, **keywords)
            bound.apply_defaults()
            values = bound.args
        return call(function, values + (None,) * (count - len(values)))

    worksheet_function.__name__ = worksheet_function.__qualname__ = function.name
    worksheet_function.__module__ = "weldlife_udfs"
    worksheet_function.__annotations__ = {}  # xlwings would take them for converters
    worksheet_function.__doc__ = str(function.help)
    worksheet_function.__signature__ = signature  # type: ignore[attr-defined]
    return worksheet_function


def register_with_xlwings(function: Function, target: Callable[..., Any]) -> None:
    """Make `target` an xlwings UDF that gets ranges as rows and error cells as their text."""
    import xlwings

    for argument in function.arguments:
        xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=str(argument.help))(target)
    # Last, since every other decorator resets the category.
    xlwings.func(category=CATEGORY, call_in_wizard=function.vectorised)(target)
