"""The doctor's checks of Excel."""

import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from weldlife.messages import error_message, message
from weldlife_addin import AddinError, interpreter
from weldlife_addin.examination import REINSTALL, Check, check_examples
from weldlife_addin.excel import build, install

_POLICIES = {
    "DisableAllAddins": message("doctor-addins-disabled", "Excel: add-ins are disabled"),
    "RequireAddinSig": message("doctor-must-be-signed", "Excel: add-ins must be signed"),
    r"Trusted Locations\AllLocationsDisabled": message(
        "doctor-no-trusted-places", "Excel: trusted locations are disabled"
    ),
}


def _repair(package: str) -> str:
    command = f'"{interpreter.python()}" -m pip install --force-reinstall --no-deps {package}'
    return message("doctor-run", "run: {command}", command=command)


def checks() -> Iterator[Check]:
    path = install.installed_path()
    found = [
        Check(
            message("doctor-place", "Excel: the add-in is at {path}", path=path),
            path.exists(),
            REINSTALL,
        )
    ]
    try:
        if path.exists():
            title = message(
                "doctor-current",
                "Excel: the add-in matches this weldlife, its Python and its xlwings DLL",
            )
            found.append(Check(title, build.is_current(path), REINSTALL))
    except AddinError as error:
        title = message("doctor-can-start", "Excel: the add-in can start this Python")
        found.append(Check(title, False, error_message(error)))
    except Exception as error:  # the readers of a damaged file raise many kinds
        title = message(
            "doctor-readable", "Excel: the add-in can be read ({cause})", cause=str(error)
        )
        found.append(Check(title, False, REINSTALL))
    libraries = build.libraries()
    present = bool(libraries) and all(library.exists() for library in libraries)
    title = message("doctor-dlls", "Excel: xlwings' DLLs are present")
    found.append(Check(title, present, _repair("xlwings")))
    started = subprocess.run(
        [
            interpreter.python(),
            *interpreter.ISOLATION,
            "-c",
            "import xlwings.com_server, weldlife_udfs",
        ],
        capture_output=True,
    )
    title = message("doctor-com-server", "Excel: the COM server can be loaded")
    found.append(Check(title, not started.returncode, _repair("pywin32")))
    yield from found
    if "onedrive" in interpreter.python().lower():
        advice = message(
            "doctor-onedrive-advice",
            "OneDrive may unload its files: install weldlife in a folder such as C:\\weldlife",
        )
        yield Check(
            message("doctor-onedrive", "weldlife is installed inside OneDrive"), None, advice
        )
    for key, effect in _POLICIES.items():
        if any(
            _registry("HKEY_CURRENT_USER", rf"{root}\Microsoft\Office\16.0\Excel\Security\{key}")
            for root in ("Software", r"Software\Policies")
        ):
            advice = message(
                "doctor-trust-center",
                "change it in File > Options > Trust Center, or ask your administrator",
            )
            yield Check(effect, False, advice)
    if not _registry("HKEY_CLASSES_ROOT", "Excel.Application\\CLSID\\"):
        yield Check(
            message(
                "doctor-no-excel", "Excel was not found, so the examples were not entered in it"
            ),
            None,
        )
    elif all(check.passed for check in found):
        try:
            yield check_examples("Excel", _evaluate)
        except Exception as error:  # COM errors have no common base
            title = message(
                "doctor-entered", "Excel: the examples can be entered ({cause})", cause=str(error)
            )
            yield Check(title, False, message("doctor-close-excel", "close Excel and try again"))


def _registry(hive: str, path: str) -> Any:
    """The value named by the last part of the path; None if there is none."""
    if sys.platform == "win32":
        import winreg

        key, _, name = path.rpartition("\\")
        try:
            with winreg.OpenKey(getattr(winreg, hive), key) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


def _evaluate(formulas: list[str]) -> list[Any]:
    import xlwings

    with xlwings.App(visible=False) as app:
        # An Excel started by a program opens nothing from XLSTART.
        app.api.Workbooks.Open(str(install.installed_path()), ReadOnly=True)
        sheet = app.books.add().sheets[0]
        for row, formula in enumerate(formulas, 1):
            sheet.range(row, 1).formula = f"={formula}"
        app.calculate()
        return list(sheet.range((1, 1), (len(formulas), 1)).value)
