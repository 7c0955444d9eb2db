"""Install the add-in in the user's XLSTART folder, which Excel opens and trusts by default."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from weldlife.messages import ENGLISH, message
from weldlife_addin import AddinError
from weldlife_addin.excel.build import FILE_NAME, build

_IN_USE = message("addin-in-use", "Excel has the add-in open: close Excel and try again")


def installed_path() -> Path:
    if not os.environ.get("APPDATA"):
        raise AddinError(message("addin-only-windows", "the Excel add-in works only on Windows"))
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", FILE_NAME)


def is_available() -> bool:
    return bool(os.environ.get("APPDATA"))


def install(templates: Mapping[str, str], language: str = ENGLISH) -> Path:
    target = installed_path()
    target.parent.mkdir(parents=True, exist_ok=True)
    # Built beside XLSTART, not in it: Excel would open whatever a failure left there.
    with tempfile.TemporaryDirectory() as scratch:
        staged = target.parent.with_name(f"{FILE_NAME}.new")
        shutil.copyfile(build(Path(scratch), templates, language=language), staged)
    try:
        staged.replace(target)
    except PermissionError:
        staged.unlink()
        raise AddinError(_IN_USE) from None
    return target


def uninstall() -> bool:
    """Whether there was an add-in to remove."""
    try:
        installed_path().unlink()
    except FileNotFoundError:
        return False
    except PermissionError:
        raise AddinError(_IN_USE) from None
    return True
