"""The process that Excel starts: xlwings' COM server, with the functions already loaded."""

import importlib
import sys
import traceback
from collections.abc import Callable
from types import ModuleType
from typing import Any

import weldlife
from weldlife_addin.excel import environment, log


def load() -> ModuleType:
    # xlwings would load these wherever they are installed: seconds of start-up, and its paid part.
    for unwanted in ("xlwings.pro", "pandas", "polars", "matplotlib", "plotly"):
        sys.modules[unwanted] = None  # type: ignore[assignment]
    xlwings = importlib.import_module("xlwings")
    importlib.import_module("weldlife_udfs")
    return xlwings


def load_com_server() -> Any:
    """xlwings hides a failure to import these two modules, so they are imported by name."""
    load()
    com_server = importlib.import_module("xlwings.com_server")
    importlib.import_module("xlwings._xlwindows")
    return com_server


def _log_failure(what: str, error: BaseException) -> str:
    cause = f"{type(error).__name__}: {error}"
    log.write_failure(what, cause, "".join(traceback.format_exception(error)))
    return cause


def _logging_failures(call_udf: Callable[..., Any]) -> Callable[..., Any]:
    """Excel is told only the cause: a cell has no room for a traceback."""
    com_error = importlib.import_module("win32com.server.exception").COMException

    def call(module: str, name: str, *arguments: Any) -> Any:
        try:
            return call_udf(module, name, *arguments)
        except Exception as error:
            raise com_error(_log_failure(name, error), source="weldlife") from None

    return call


def serve(class_id: str) -> None:
    try:
        environment.repair()
    except Exception as error:  # most environments need no repair
        _log_failure("repair of the environment", error)
    try:
        log.write(f"weldlife {weldlife.__version__} starts in {sys.executable}")
        com_server = load_com_server()
        com_server.call_udf = _logging_failures(com_server.call_udf)
        importlib.import_module("weldlife_addin.excel.scratch").remove_abandoned()
        com_server.serve(class_id)
    except Exception as error:
        _log_failure("the server", error)
        raise


if __name__ == "__main__":
    serve(sys.argv[1])
