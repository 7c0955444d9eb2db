"""A binary UNO type library with one interface, written without LibreOffice's SDK.

The format is specified in unoidl/README.md of LibreOffice's source.
"""

import struct
from collections.abc import Iterable

from weldlife_udfs.declaration import Function

INTERFACE = "org.weldlife.XFunctions"
_MODULE, _INTERFACE_KIND, _IN = b"\0", b"\5", b"\0"
_RANGE = "[][]any"


def _number(value: int) -> bytes:
    return struct.pack("<I", value)


def _text(value: str) -> bytes:
    return _number(len(value)) + value.encode("ascii")


def _list(items: list[bytes]) -> bytes:
    return _number(len(items)) + b"".join(items)


def _method(function: Function) -> bytes:
    # Only `any` can be omitted.
    types = ["any" if argument.optional else _RANGE for argument in function.arguments]
    if function.variadic:
        types[-1] = "[]any"
    parameters = [
        _IN + _text(a.name) + _text(t) for a, t in zip(function.arguments, types, strict=True)
    ]
    if function.takes_tables:  # Calc fills this one in itself
        parameters.insert(0, _IN + _text("document") + _text("com.sun.star.beans.XPropertySet"))
    return _text(function.name) + _text(_RANGE) + _list(parameters) + _list([])


def type_library(functions: Iterable[Function]) -> bytes:
    header_size = 16
    bases, no_optional_bases, no_attributes = (
        _list([_text("com.sun.star.uno.XInterface")]),
        _list([]),
        _list([]),
    )
    payload = (
        _INTERFACE_KIND
        + bases
        + no_optional_bases
        + no_attributes
        + _list([*map(_method, functions)])
    )
    body = b""
    for name in reversed(INTERFACE.split(".")):
        start = header_size + len(body)
        body += payload + name.encode("ascii") + b"\0"
        entry = _number(start + len(payload)) + _number(start)
        payload = _MODULE + _list([entry])
    return b"UNOIDL\xff\0" + _number(header_size + len(body)) + _number(1) + body + entry
