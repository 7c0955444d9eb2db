"""The doctor's checks of Excel."""

import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from weldlife_addin import AddinError, interpreter
from weldlife_addin.examination import REINSTALL, Check, check_examples
from weldlife_addin.excel import build, install

_REPAIR = f'run: "{interpreter.python()}" -m pip install --force-reinstall --no-deps'
_POLICIES = {
    "DisableAllAddins": "add-ins are disabled",
    "RequireAddinSig": "add-ins must be signed",
    r"Trusted Locations\AllLocationsDisabled": "trusted locations are disabled",
}


def checks() -> Iterator[Check]:
    path = install.installed_path()
    found = [Check(f"Excel: the add-in is at {path}", path.exists(), REINSTALL)]
    try:
        if path.exists():
            title = "Excel: the add-in matches this weldlife, its Python and its xlwings DLL"
            found.append(Check(title, build.is_current(path), REINSTALL))
    except AddinError as error:
        found.append(Check("Excel: the add-in can start this Python", False, str(error)))
    except Exception as error:  # the readers of a damaged file raise many kinds
        found.append(Check(f"Excel: the add-in can be read ({error})", False, REINSTALL))
    libraries = build.libraries()
    present = bool(libraries) and all(library.exists() for library in libraries)
    found.append(Check("Excel: xlwings' DLLs are present", present, f"{_REPAIR} xlwings"))
    started = subprocess.run(
        [
            interpreter.python(),
            *interpreter.ISOLATION,
            "-c",
            "import xlwings.com_server, weldlife_udfs",
        ],
        capture_output=True,
    )
    found.append(
        Check("Excel: the COM server can be loaded", not started.returncode, f"{_REPAIR} pywin32")
    )
    yield from found
    if "onedrive" in interpreter.python().lower():
        advice = r"OneDrive may unload its files: install weldlife in a folder such as C:\weldlife"
        yield Check("weldlife is installed inside OneDrive", None, advice)
    for key, effect in _POLICIES.items():
        if any(
            _registry("HKEY_CURRENT_USER", rf"{root}\Microsoft\Office\16.0\Excel\Security\{key}")
            for root in ("Software", r"Software\Policies")
        ):
            advice = "change it in File > Options > Trust Center, or ask your administrator"
            yield Check(f"Excel: {effect}", False, advice)
    if not _registry("HKEY_CLASSES_ROOT", "Excel.Application\\CLSID\\"):
        yield Check("Excel was not found, so the examples were not entered in it", None)
    elif all(check.passed for check in found):
        try:
            yield check_examples("Excel", _evaluate)
        except Exception as error:  # COM errors have no common base
            yield Check(
                f"Excel: the examples can be entered ({error})", False, "close Excel and try again"
            )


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
