"""An error as the user reads it, at the console or in a flow's log."""

import errno

from weldlife.messages import ENGLISH, error_message, joined, message, worded

_CAUSES = {
    errno.ENOENT: message("console-no-such-file", "No such file or directory"),
    errno.EACCES: message("console-permission-denied", "Permission denied"),
    errno.EPERM: message("console-not-permitted", "Operation not permitted"),
    errno.EEXIST: message("console-file-exists", "File exists"),
    errno.ENOTDIR: message("console-not-a-folder", "Not a directory"),
    errno.EISDIR: message("console-is-a-folder", "Is a directory"),
    errno.ENOSPC: message("console-disk-full", "No space left on device"),
    errno.EROFS: message("console-read-only", "Read-only file system"),
    errno.ENAMETOOLONG: message("console-name-too-long", "File name too long"),
}


def worded_error(error: BaseException, language: str) -> str:
    """With its notes, each on a line."""
    return "\n".join([_worded(error, language), *getattr(error, "__notes__", ())])


def _worded(error: BaseException, language: str) -> str:
    """An error of the system names its files. A rare one keeps the system's own words."""
    if language != ENGLISH and isinstance(error, OSError) and error.errno and error.strerror:
        files = " → ".join(str(name) for name in (error.filename, error.filename2) if name)
        return joined([files, _CAUSES.get(error.errno, error.strerror)], ": ").of(language)
    return worded(error_message(error), language)
