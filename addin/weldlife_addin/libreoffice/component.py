"""The UNO component. It runs in LibreOffice's own Python, which may be old and has no numpy, so
it passes each call as a line of JSON to a child process in weldlife's environment."""

from __future__ import annotations

import json
import os
import struct
import subprocess
import threading
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, Callable  # noqa: UP035

import uno
import unohelper
from com.sun.star.lang import Locale, XServiceInfo, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames
from org.weldlife import XFunctions

_FOLDER = Path(
    uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__
).parent
_SETTINGS = json.loads((_FOLDER / "settings.json").read_text(encoding="utf-8"))
_SERVICES = (_SETTINGS["service"], "com.sun.star.sheet.AddIn")
_FUNCTIONS = _SETTINGS["functions"]
# Calc keeps an error as a NaN whose lowest bits are the error's number.
_ERRORS = {
    text: struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | number))[0]
    for text, number in _SETTINGS["errors"].items()
}
_ERROR_TEXTS = {struct.pack("<d", value)[:4]: text for text, value in _ERRORS.items()}


class Child:
    """The process that computes. It ends when its input closes, and is restarted if it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def ask(self, request: Any) -> Any:
        line = json.dumps(request).encode() + b"\n"
        with self._lock:
            try:
                return self._exchange(line)
            except (OSError, ValueError):
                self._stop()
                return self._exchange(line)

    def _exchange(self, line: bytes) -> Any:
        if self._process is None:
            own = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_")
            self._process = subprocess.Popen(
                _SETTINGS["command"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={k: v for k, v in os.environ.items() if not k.startswith(own)},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(line)
        self._process.stdin.flush()
        return json.loads(self._process.stdout.readline())

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()


_child = Child()


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if value != value:
        return _ERROR_TEXTS.get(struct.pack("<d", value)[:4], "#VALUE!")
    return value


def _method(name: str) -> Callable[..., Any]:
    def call(_: object, *arguments: Any) -> Any:
        day_zero = []
        if _FUNCTIONS[name]["gets_document"]:
            day, arguments = arguments[0].getPropertyValue("NullDate"), arguments[1:]
            day_zero = [date(day.Year, day.Month, day.Day).toordinal()]
        try:
            rows = _child.ask([name, _plain(arguments), *day_zero])
        except (OSError, ValueError) as error:
            text = _SETTINGS["no_answer"].get(name, "#VALUE!")
            rows = [[text.format(cause=error)]]
        return tuple(tuple(_ERRORS.get(cell, cell) for cell in row) for row in rows)

    return call


class Functions(
    unohelper.Base, XFunctions, XAddIn, XCompatibilityNames, XServiceName, XServiceInfo
):
    def __init__(self, _: object) -> None:
        self._locale = Locale("en", "US", "")

    def getServiceName(self) -> Any:
        return _SERVICES[0]

    getImplementationName = getServiceName

    def getSupportedServiceNames(self) -> Any:
        return _SERVICES

    def supportsService(self, name: str) -> bool:
        return name in _SERVICES

    def setLocale(self, locale: Any) -> None:
        self._locale = locale

    def getLocale(self) -> Any:
        return self._locale

    def getDisplayFunctionName(self, name: str) -> str:
        return name

    getProgrammaticFuntionName = getDisplayFunctionName  # UNO's spelling

    def getFunctionDescription(self, name: str) -> Any:
        return _FUNCTIONS[name]["help"] if name in _FUNCTIONS else ""

    def getDisplayArgumentName(self, name: str, index: int) -> Any:
        return _FUNCTIONS[name]["arguments"][index][0] if name in _FUNCTIONS else ""

    def getArgumentDescription(self, name: str, index: int) -> Any:
        return _FUNCTIONS[name]["arguments"][index][1] if name in _FUNCTIONS else ""

    def getProgrammaticCategoryName(self, _: str) -> str:
        return "Add-In"

    getDisplayCategoryName = getProgrammaticCategoryName

    def getCompatibilityNames(self, name: str) -> Any:
        return (LocalizedName(Locale("en", "US", ""), name),)


for _name in _FUNCTIONS:
    setattr(Functions, _name, _method(_name))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, _SERVICES[0], _SERVICES)
