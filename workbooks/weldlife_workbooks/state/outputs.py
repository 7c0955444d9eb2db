"""Tell a result that weldlife wrote from an edited one, and from somebody's own workbook."""

import re
import zipfile
import zlib
from functools import cache
from pathlib import Path

from weldlife.messages import in_every_language
from weldlife_workbooks.files.problems import ProtectedError, WorkbookError
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.results.run_info import RUN_INFO, earlier_results
from weldlife_workbooks.state import records

_LONGEST_SHEET_LIST = 1 << 20


def is_foreign(path: Path) -> bool:
    """Whether a file is somebody's workbook, and not one of our outputs."""
    try:
        return not earlier_results(open_source(path.name, path.read_bytes()).sheets)
    except ProtectedError:
        return True
    except (OSError, WorkbookError):
        return False


def is_untouched(path: Path, record_path: Path) -> bool:
    """Whether a file is one of our outputs, and no other program has saved it since."""
    if _lists_run_info_our_way(path):
        return True
    record = records.load(record_path)
    try:
        return record is not None and record.output_sha256 == records.sha256(path.read_bytes())
    except OSError:
        return False


def _lists_run_info_our_way(path: Path) -> bool:
    """A spreadsheet program writes the list of sheets anew, in its own way, whenever it saves.
    So this also knows a result whose record is gone."""
    try:
        with zipfile.ZipFile(path) as package, package.open("xl/workbook.xml") as part:
            return bool(_our_entry().search(part.read(_LONGEST_SHEET_LIST)))
    except (OSError, KeyError, ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return False


@cache
def _our_entry() -> re.Pattern[bytes]:
    """As `Workbook.add_sheet` has written it in every release."""
    names = "|".join(map(re.escape, in_every_language(RUN_INFO)))
    entry = rf'<sheet xmlns:r="[^"]+" name="({names})( \(\d+\))?" sheetId="\d+" r:id="\w+"/>'
    return re.compile(entry.encode())
