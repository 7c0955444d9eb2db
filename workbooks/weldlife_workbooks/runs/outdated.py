"""After a failure, the old report, summary and calendar must not pass for current."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from weldlife.messages import message, system_message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files import atomic
from weldlife_workbooks.report import calendar
from weldlife_workbooks.report.rendering import rendered
from weldlife_workbooks.results import formats
from weldlife_workbooks.state.jobs import CALENDAR, REPORT, STATE_FOLDER, SUMMARY

_FOLDER = f"{STATE_FOLDER}/outdated"
_NOTICE_MARK = b'<h1 id="run-failed">'


def withdraw_all(out: Path, cause: str, settings: Settings) -> list[str]:
    """Returns a message for each file that stays as it was."""
    left: list[str] = []
    for name in (SUMMARY, REPORT, CALENDAR):
        try:
            withdraw(out, name, cause, settings)
        except OSError as error:
            left.append(
                message(
                    "failed-file-stays",
                    "{name} is not current, and cannot be marked so: {cause}",
                    name=name,
                    cause=system_message(error),
                )
            )
    return left


def withdraw(out: Path, name: str, cause: str, settings: Settings) -> None:
    """Move a summary or a report out of sight. A notice takes the report's place."""
    if name == CALENDAR:
        calendar.mark_not_current(out, cause, settings.day, settings.language)
        return
    path, aside = out / name, out / _FOLDER / name
    if path.is_file() and not (name == REPORT and _NOTICE_MARK in path.read_bytes()):
        aside.parent.mkdir(exist_ok=True)
        path.replace(aside)
    if name == REPORT:
        notice = rendered(
            "failed.html.jinja",
            settings.language,
            cause=cause,
            moment=formats.moment(datetime.now(UTC)),
            old_report=f"{_FOLDER}/{REPORT}" if aside.exists() else "",
        )
        atomic.write(path, notice, durable=False)


def forget(out: Path, name: str) -> None:
    """Remove a withdrawn file, once there is a current one."""
    with suppress(OSError):
        (out / _FOLDER / name).unlink(missing_ok=True)
