"""The Python that an add-in starts. It is fixed when the add-in is built."""

import subprocess
import sys
from pathlib import Path

# Neither PYTHON* variables nor the current folder, which may be a workbook's, may supply code.
ISOLATION = ("-E", "-P")


def python(windowless: bool = False) -> str:
    """This interpreter, not resolved: that would leave its virtual environment."""
    path = Path(sys.executable)
    if sys.platform == "win32":
        sibling = path.with_name("pythonw.exe" if windowless else "python.exe")
        path = sibling if sibling.exists() else path
    return str(path)


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    """Run this interpreter without a window, and keep what it writes."""
    return subprocess.run(
        [python(), *ISOLATION, "-X", "utf8", *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
