"""Install the extension with LibreOffice's own `unopkg`."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from weldlife.messages import ENGLISH, message
from weldlife_addin import AddinError
from weldlife_addin.libreoffice.build import IDENTIFIER, build

_MAC = "/Applications/LibreOffice.app/Contents/MacOS"


def find(program: str) -> str | None:
    """A LibreOffice program. On Windows, the .com form is the one that waits and prints."""
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)")))
    folders = [
        *os.get_exec_path(),
        *(str(Path(root, "LibreOffice", "program")) for root in roots),
        _MAC,
    ]
    search = os.pathsep.join(folders)
    return shutil.which(f"{program}.com", path=search) or shutil.which(program, path=search)


def is_available() -> bool:
    return find("unopkg") is not None


def run(program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    path = find(program)
    if not path:
        raise AddinError(
            message(
                "addin-no-libreoffice",
                "LibreOffice was not found: put the folder of its {program} on PATH",
                program=program,
            )
        )
    # LibreOffice takes the first python3 on PATH for its own, and then cannot load it.
    own = str(Path(path).parent)
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    environment["PATH"] = os.pathsep.join([own, *os.get_exec_path()])
    try:
        return subprocess.run(
            [path, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            env=environment,
            timeout=600,
        )
    except subprocess.TimeoutExpired:
        raise AddinError(
            message(
                "addin-libreoffice-hangs",
                "{program} did not finish: close LibreOffice and try again",
                program=program,
            )
        ) from None


def version() -> tuple[int, ...]:
    found = re.search(r"(\d+)\.(\d+)", run("soffice", "--version").stdout)
    return tuple(map(int, found.groups())) if found else ()


def _unopkg(command: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    # unopkg refuses a per-user installation for root.
    shared = ["--shared"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return run("unopkg", command, *shared, *arguments)


def _check(done: subprocess.CompletedProcess[str]) -> None:
    if done.returncode:
        raise AddinError(
            message(
                "addin-unopkg-failed",
                "unopkg failed: {output}\n"
                "Close LibreOffice and try again. "
                "On Linux, LibreOffice also needs its Python support (Debian: python3-uno).",
                output=(done.stderr + done.stdout).strip(),
            )
        )


def is_installed() -> bool:
    return set(re.findall(r"is registered: (\S+)", _unopkg("list", IDENTIFIER).stdout)) == {"yes"}


def install(language: str = ENGLISH) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        _check(_unopkg("add", "--force", str(build(Path(scratch), language))))


def uninstall() -> bool:
    """Whether there was an extension to remove."""
    if _unopkg("list", IDENTIFIER).returncode:
        return False
    _check(_unopkg("remove", IDENTIFIER))
    return True
