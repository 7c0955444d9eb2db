"""Statuses and notes of result rows."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from weldlife import messages
from weldlife.assessment.checks import ERROR, EXCEEDS, INCOMPLETE, OK, STATUSES
from weldlife.messages import Message, message
from weldlife.service import dates

STATUS_WORDS = {
    OK: message("status-ok", "ok"),
    EXCEEDS: message("status-exceeds", "exceeds"),
    INCOMPLETE: message("status-incomplete", "incomplete"),
    ERROR: message("status-error", "error"),
}
DUE_WORDS = {
    dates.OVERDUE: message("due-overdue", "overdue"),
    dates.SOON: message("due-soon", "soon"),
    dates.LATER: message("due-later", "later"),
}
# The colours of the text and of the fill.
STATUS_COLOURS = {
    OK: ("14532D", "D1F0D9"),
    EXCEEDS: ("FFFFFF", "C62828"),
    INCOMPLETE: ("5C3D00", "FFE08A"),
    ERROR: ("FFFFFF", "5E35B1"),
}
DUE_COLOURS = {dates.OVERDUE: STATUS_COLOURS[EXCEEDS], dates.SOON: ("5A2400", "FFB877")}


def truths(exceeds: ArrayLike, judged: ArrayLike = True) -> list[bool | None]:
    """The values of an Exceeds column: None where nothing was compared with a limit."""
    exceeds, judged = np.broadcast_arrays(exceeds, judged)
    return np.array([None, False, True], dtype=object)[np.where(exceeds, 2, judged)].tolist()


def gravest(found: Iterable[str]) -> str:
    return max(set(found), key=STATUSES.index, default=OK)


def joined(*notes: str) -> Message:
    """Distinct notes in a row."""
    return messages.joined(dict.fromkeys(notes))
