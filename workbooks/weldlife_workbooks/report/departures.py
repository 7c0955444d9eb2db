"""A workbook that leaves the summary, or comes back to it, in words."""

from weldlife.messages import Message, message
from weldlife_workbooks.report import changes
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.state.absences import Absence, Cause
from weldlife_workbooks.state.jobs import BROKEN_LINK
from weldlife_workbooks.state.records import Record

LEFT = message("summary-left", "Left the summary")
BACK = message("change-back", "back in the summary")


def why(absence: Absence) -> Message:
    match absence.cause:
        case Cause.NOT_NAMED if absence.namesake:
            return message(
                "change-namesake",
                "{source} is not among the inputs of this run; its result stays. Another workbook "
                "has the same name, and its result is {other}. To have both in the summary, name "
                "both in one run",
                source=absence.record.source,
                other=absence.namesake,
            )
        case Cause.GONE if absence.namesake:
            return message(
                "change-namesake-gone",
                "{source} is gone; its result stays. Another workbook has the same name, and its "
                "result is {other}",
                source=absence.record.source,
                other=absence.namesake,
            )
        case Cause.GONE:
            return message("change-input-gone", "the input is gone; its result stays")
        case Cause.PASSED_OVER:
            return message(
                "change-passed-over",
                "now passed over: {reason}",
                reason=absence.detail,
            )
        case Cause.OTHER_NAME:
            return message("change-other-name", "its result is now {name}", name=absence.detail)
        case Cause.NOT_NAMED:
            return message("change-not-named", "not among the inputs of this run; its result stays")


def told(absence: Absence) -> list[Message]:
    """Why it left, and which rows left with it."""
    rows = [] if absence.cause is Cause.OTHER_NAME else changes.all_left(absence.record)
    return [why(absence), *rows]


def out_of_reach(absent: list[Absence]) -> list[Message]:
    """A link that led to workbooks and is now broken is like a disk that is away: a failure."""
    names = [each.record.name for each in absent if each.is_awaited and each.detail == BROKEN_LINK]
    if not names:
        return []
    failure = message(
        "run-out-of-reach",
        "workbooks behind a broken link: {count}, such as {name}. Repair the link, or delete it",
        count=len(names),
        name=names[0],
    )
    return [failure]


def needs_watching(record: Record) -> bool:
    """Whether a row of it exceeds its limit or has a due date."""
    for section in SECTIONS:
        part = record.sections.get(section.name, {})
        if any(any(part[key][1]) for key in ("Exceeds", section.due_date) if key in part):
            return True
    return False
