"""Which names in an input folder are workbooks, which might be, and which are no news."""

import os
import stat
from pathlib import Path

from weldlife_workbooks.state.jobs import STATE_FOLDER, SUFFIXES

UNREAD_SUFFIXES = (
    *(".xltx", ".xltm", ".xlt", ".xlw", ".fods", ".ots", ".sxc", ".xods", ".numbers", ".gnumeric"),
    *(".et", ".gsheet", ".slk", ".dif", ".wk1", ".wk3", ".wk4", ".123", ".xlr", ".qpw"),
)
_SPREADSHEETS = (*SUFFIXES, *UNREAD_SUFFIXES)
# The lock files of Excel and LibreOffice, and the file attributes that a Mac leaves on a share.
_COMPANIONS = ("~$", ".~", "._")
_OF_PROGRAMS = (
    *(
        STATE_FOLDER,
        ".git",
        ".hg",
        ".svn",
        ".venv",
        ".ipynb_checkpoints",
        ".dropbox",
        ".stversions",
    ),
    *(".snapshot", ".trash", "$recycle.bin", "system volume information", "__macosx"),
)
_SHORTCUT_BYTES, _TARGET_ATTRIBUTES = 8192, 24


def is_spreadsheet(name: str) -> bool:
    """Of any format, whether or not we read it."""
    return name.lower().endswith(_SPREADSHEETS) and not name.startswith(_COMPANIONS)


def is_of_a_program(folder_name: str) -> bool:
    """Whether a folder has a program's own files, or its copies of the user's."""
    return folder_name.lower().startswith(_OF_PROGRAMS)


def holds_spreadsheets(folder: Path) -> bool:
    for _, folders, files in os.walk(folder):
        if any(map(is_spreadsheet, files)):
            return True
        folders[:] = [name for name in folders if not is_of_a_program(name)]
    return False


def may_name_a_folder(name: str) -> bool:
    """`Crane 1.2` may, and `drawing.pdf` does not."""
    return not Path(name).suffix[1:2].isalpha()


def is_shortcut_to_inputs(path: Path) -> bool:
    """Whether a Windows shortcut leads to a folder or a spreadsheet (MS-SHLLINK 2.1)."""
    try:
        with path.open("rb") as file:
            data = file.read(_SHORTCUT_BYTES)
    except OSError:
        return False
    if len(data) > _TARGET_ATTRIBUTES and data[_TARGET_ATTRIBUTES] & stat.FILE_ATTRIBUTE_DIRECTORY:
        return True
    # The target's name ends with a zero, in one byte or two for each letter.
    endings = (f"{suffix}\0".encode(code) for suffix in SUFFIXES for code in ("ascii", "utf-16-le"))
    return any(ending in data.lower() for ending in endings)
