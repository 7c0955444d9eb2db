"""Files that another program has open. Windows only."""

from contextlib import closing

import win32con
import win32file


def held(path, shared=0):
    """Others may use the file only in the ways that are `shared`."""
    access = win32con.GENERIC_READ | win32con.GENERIC_WRITE
    handle = win32file.CreateFile(str(path), access, shared, None, win32con.OPEN_EXISTING, 0, None)
    return closing(handle)


def open_in_excel(path):
    """Others may read the file, but not write, rename or delete it."""
    return held(path, win32con.FILE_SHARE_READ)
