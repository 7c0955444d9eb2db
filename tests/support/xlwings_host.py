"""xlwings' real UDF server code, with stand-ins for Windows. It patches the interpreter for good,
so tests run it in a child process through `in_excel_server`."""

import ctypes
import datetime
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import MagicMock

MISSING = -2147352572
COM_ERROR = -2146828288
_WINDOWS = (
    "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32event "
    "win32com win32com.client win32com.server win32com.server.dispatcher "
    "win32com.server.policy win32com.server.util xlwings._win32patch"
)


def in_excel_server():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_start)


def _start():
    assert "weldlife_udfs" not in sys.modules
    import xlwings

    if sys.platform == "win32":
        return
    for name in _WINDOWS.split():
        sys.modules[name] = MagicMock()
    sys.modules["pythoncom"].__file__ = "pythoncom.dll"
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["win32com"].server.util.unwrap.side_effect = TypeError
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    sys.modules["xlwings._win32patch"].CoClassBaseClass = type("CoClassBaseClass", (), {})
    real = ctypes.PyDLL
    ctypes.windll, ctypes.oledll, ctypes.PyDLL = MagicMock(), MagicMock(), MagicMock()
    from xlwings import _xlwindows, udfs

    ctypes.PyDLL = real
    del ctypes.windll, ctypes.oledll
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


def as_com(value):
    """A cell value or range as COM delivers it: floats and nested tuples."""
    if isinstance(value, list | tuple):
        return tuple(as_com(item) for item in value)
    return float(value) if type(value) is int and value > -2e9 else value


def call_udf(name, *arguments, module="weldlife_udfs"):
    from xlwings.com_server import XLPython

    return XLPython().CallUDF(module, name, as_com(arguments))


def registration(name):
    import weldlife_udfs

    return getattr(weldlife_udfs, name).__xlfunc__


def stock_wrappers():
    """The VBA that xlwings' own Import Functions would generate."""
    import io

    from xlwings import udfs

    import weldlife_udfs

    text = io.StringIO()
    udfs.generate_vba_wrapper("weldlife_udfs", weldlife_udfs, text, MagicMock(Name="book.xlsm"))
    return text.getvalue()
