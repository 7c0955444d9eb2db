"""Start the COM server through xlwings' DLL and call it, as the add-in's VBA does. Windows only.

As a program, it takes the server's command, and fails with the cause on standard error unless
every function's example comes back right. The server ends with the process that started it.
"""

import ctypes
import importlib
import math
import sys
from typing import Any

from weldlife.messages import message
from weldlife_addin import AddinError
from weldlife_addin.excel import build
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.reference import example_result

_START_IF_NEEDED = 1


class _Variant(ctypes.Structure):
    """COM's VARIANT, for an object or a text."""

    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("rest", ctypes.c_void_p),
    )


def call(command: str, module: str, name: str, *values: Any) -> Any:
    com = importlib.import_module("pythoncom")
    server = com.ObjectFromAddress(activate(command), com.IID_IDispatch)
    method = server.GetIDsOfNames("CallUDF")
    try:
        return server.Invoke(method, 0, com.DISPATCH_METHOD, True, module, name, values)
    except com.com_error as error:
        raise AddinError(error.excepinfo[2] if error.excepinfo else error.strerror) from None


def activate(command: str) -> int:
    """Start the server, unless it runs. Returns the address of its COM object."""
    if sys.platform != "win32":
        raise AddinError(message("addin-only-windows", "the Excel add-in works only on Windows"))
    importlib.import_module("pythoncom")  # initialises COM, which the DLL expects
    bits = 8 * ctypes.sizeof(ctypes.c_void_p)
    (path,) = (path for path in build.libraries() if path.name.startswith(f"xlwings{bits}"))
    result = _Variant()
    library = ctypes.WinDLL(str(path))
    if library.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), _START_IF_NEEDED):
        raise AddinError(ctypes.wstring_at(result.pointer))
    return int(result.pointer)


def _flat(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return [item for part in value for item in _flat(part)]
    return [value]


def _same(found: Any, expected: Any) -> bool:
    if isinstance(found, str) or isinstance(expected, str) or found is None:
        return bool(found == expected)
    return math.isclose(found, expected, rel_tol=1e-9)


def wrong_examples(command: str) -> list[str]:
    wrong = []
    for name, function in CATALOGUE.items():
        found = _flat(call(command, "weldlife_udfs", name, *function.example))
        expected = _flat(example_result(function))
        if len(found) != len(expected) or not all(map(_same, found, expected)):
            wrong.append(name)
    return wrong


if __name__ == "__main__":
    try:
        sys.exit(", ".join(wrong_examples(sys.argv[1])) or 0)
    except AddinError as failure:
        sys.exit(" ".join(str(failure).partition("Command:")[0].split()))
