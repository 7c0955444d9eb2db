"""Mend the environment that xlwings' DLL gives to the server.

The DLL passes it in the system's code page, so `C:\\Users\\Иван` may arrive as `C:\\Users\\????`.
"""

import os
import sys
from collections.abc import Mapping
from pathlib import Path


def repair() -> None:
    if sys.platform == "win32":
        import win32api
        import win32con
        import win32profile
        import win32security

        token = win32security.OpenProcessToken(
            win32api.GetCurrentProcess(), win32con.TOKEN_QUERY | win32con.TOKEN_DUPLICATE
        )
        os.environ.update(
            corrections(os.environ, win32profile.CreateEnvironmentBlock(token, False))
        )


def corrections(given: Mapping[str, str], at_logon: Mapping[str, str]) -> dict[str, str]:
    """New values for damaged variables, from those that Windows gives the user at logon."""
    found = {
        name.upper(): value
        for name, value in at_logon.items()
        if not value.isascii() and not _is_folder(given.get(name.upper()))
    }
    # A TEMP that was set for Excel alone cannot be found again. Any folder of the user's will do.
    mended = {**given, **found}
    for name in ("TEMP", "TMP"):
        if not _is_folder(mended.get(name)) and (local := mended.get("LOCALAPPDATA")):
            found[name] = str(Path(local, "Temp"))
    return found


def _is_folder(path: str | None) -> bool:
    return bool(path and os.path.isdir(path))  # noqa: PTH112 (Path.is_dir may raise)
