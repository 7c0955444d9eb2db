"""Install the add-in in the user's XLSTART folder, which Excel opens and trusts by default."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from weldlife.messages import ENGLISH, message
from weldlife_addin import AddinError
from weldlife_addin.excel import registry, scratch
from weldlife_addin.excel.build import FILE_NAME, build

_IN_USE = message("addin-in-use", "Excel has the add-in open: close Excel and try again")
STORE_PYTHON = message(
    "addin-store-python",
    "Python from the Microsoft Store writes the add-in to a private folder, where Excel cannot "
    "see it. Install Python from python.org, delete weldlife's folder .venv, and set it up again",
)


def installed_path() -> Path:
    if not os.environ.get("APPDATA"):
        raise AddinError(message("addin-only-windows", "the Excel add-in works only on Windows"))
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", FILE_NAME)


def is_available() -> bool:
    """Whether there is Excel, or an add-in that it has left behind."""
    return bool(os.environ.get("APPDATA")) and (registry.has_excel() or installed_path().exists())


def is_hidden_from_excel(path: Path) -> bool:
    """Windows diverts what a Store program writes under APPDATA. Only the real path shows it."""
    return {"packages", "localcache"} <= {part.lower() for part in path.resolve().parts}


def install(templates: Mapping[str, str], language: str = ENGLISH) -> Path:
    target = installed_path()
    target.parent.mkdir(parents=True, exist_ok=True)
    # Built beside XLSTART, not in it: Excel would open whatever a failure left there.
    with tempfile.TemporaryDirectory() as folder:
        staged = target.parent.with_name(f"{FILE_NAME}.new")
        shutil.copyfile(build(Path(folder), templates, language=language), staged)
    try:
        staged.replace(target)
    except PermissionError:
        staged.unlink()
        raise AddinError(_IN_USE) from None
    if is_hidden_from_excel(target):
        target.unlink()
        raise AddinError(STORE_PYTHON)
    return target


def uninstall() -> bool:
    """Whether there was an add-in to remove."""
    scratch.remove_abandoned()
    try:
        installed_path().unlink()
    except FileNotFoundError:
        return False
    except PermissionError:
        raise AddinError(_IN_USE) from None
    return True
