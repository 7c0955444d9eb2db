"""The environment that a row's cell, or a title block, names."""

import re

import numpy as np

from weldlife.assessment.environment import AIR, KEYWORDS, UNCLEAR
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.table import Table

_MAY_CORRODE = re.compile(
    r"(?i)\b(?:sea|marine|offshore|subsea|water|wet|salt\w*|splash|tidal|ballast|acid\w*|sour|h2s|"
    r"chemical\w*|aggressive|cp|c[45x]|im[1-4]|мор[ес]\w*|вод[аеыун]\w*|кисл\w+|сол[еёия]\w*|"
    r"хими\w+|балласт\w*|(?:средне|сильно)?агрессив\w+)\b"
)


def read(table: Table) -> list[str] | str:
    """Of each row: the one that its cell names, or else the harshest of its text and titles."""
    titles, names = inputs.title_values(table, "environment"), table.names("environment")
    if not (titles or any(names)):
        return ""
    known = {name: _level(name) for name in set(names)}
    levels = np.array([known[name] for name in names])
    own = np.array([name in KEYWORDS for name in names])
    for title, rows in titles:
        levels = np.where(rows & ~own, np.maximum(levels, _level(title.name)), levels)
    return np.array([*KEYWORDS, ""], object)[levels].tolist()


def _level(name: str) -> int:
    """−1 for a blank."""
    if not name:
        return -1
    if name in KEYWORDS:
        return KEYWORDS.index(name)
    return UNCLEAR if _MAY_CORRODE.search(name) or reported(name) is Report.ENVIRONMENT else AIR
