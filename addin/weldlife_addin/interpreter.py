"""The Python that an add-in starts. It is fixed when the add-in is built."""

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
