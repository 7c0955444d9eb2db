"""How many joints a clean entry stands for, where other entries of the log tell more."""

from collections import defaultdict

import numpy as np

from weldlife.assessment.log import ONE_VISIT, Log
from weldlife.messages import message
from weldlife.numerics import BoolArray

_YEAR = 366


def widen(log: Log, known: BoolArray) -> None:
    """Entries for some joints are otherwise taken to be about the same ones."""
    partial = known & log.clean & log.is_usable & np.isfinite(log.count) & (log.share == 1)
    if not partial.any():
        return
    of_row = defaultdict(list)
    for i in np.flatnonzero(partial | (known & log.crack)).tolist():
        if len(log.joints[i]) == 1:
            of_row[log.joints[i][0]].append(i)
    for row, entries in of_row.items():
        cracks = [i for i in entries if log.crack[i]]
        clean = [i for i in entries if partial[i]]
        for i in clean:
            _widen(log, i, clean, cracks, log.group_sizes[row])


def _widen(log: Log, i: int, clean: list[int], cracks: list[int], size: float) -> None:
    welds, day = log.rows.names("weld"), log.day
    cracks = [n for n in cracks if 0 <= day[i] - day[n] <= _YEAR]
    if welds[i]:
        cracked_welds = {welds[n] for n in cracks}
        if welds[i] in cracked_welds:
            return
        of_visit = {welds[n] for n in clean if 0 <= day[i] - day[n] <= ONE_VISIT}
        log.count[i] = max(log.count[i], len(of_visit - cracked_welds - {""}))
    if not cracks:
        return
    cracked = log.joints_cracked(cracks)
    may_be_retest = log.count[i] <= cracked and not welds[i] and day[i] > day[cracks].max()
    if log.count[i] + cracked == size and not may_be_retest:
        log.count[i] = np.inf
        log.rows.note(
            i,
            message("inspection-all-others", "taken as all the joints but the cracked ones"),
        )
