"""When a schedule fires, checked before any server starts. This module does not import Prefect."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cronsim import CronSim, CronSimError
from tzlocal import get_localzone_name

from weldlife.messages import Message, error_message, message
from weldlife_workbooks.state.jobs import UsageError

_FIELDS = 5


@dataclass(frozen=True)
class Timetable:
    """Either a cron expression, or an interval in seconds."""

    cron: str
    every: float
    zone: str

    @classmethod
    def checked(cls, cron: str | None, every: float | None, zone: str | None) -> "Timetable":
        """Without a zone, this machine's."""
        try:
            zone = zone or get_localzone_name() or "UTC"
            now = datetime.now(ZoneInfo(zone))
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise UsageError(_unknown_zone(zone)) from None
        if every and every < 1:
            raise UsageError(message("timetable-too-often", "--every must be at least 1 second"))
        try:
            if cron is not None:
                if len(cron.split()) != _FIELDS:  # libraries disagree on where seconds stand
                    raise CronSimError(
                        message("timetable-fields", "it needs {count} fields", count=_FIELDS)
                    )
                next(CronSim(cron, now))
        except (CronSimError, StopIteration) as error:
            raise UsageError(
                message(
                    "timetable-bad-cron",
                    '"{cron}" is not a cron expression that ever fires ({cause}): '
                    'give minute, hour, day, month and weekday, as in "0 6 * * 1-5"',
                    cron=cron,
                    cause=error_message(error),
                )
            ) from None
        return cls(cron or "", every or 0, zone)

    def in_words(self) -> Message:
        if self.every:
            return message(
                "timetable-interval", "now, then every {seconds:g} s", seconds=self.every
            )
        first = next(CronSim(self.cron, datetime.now(ZoneInfo(self.zone))))
        return message(
            "timetable-cron",
            'at "{cron}" ({zone}), first on {day} at {time}',
            cron=self.cron,
            zone=self.zone,
            day=first.date(),
            time=first.strftime("%H:%M"),
        )

    def __str__(self) -> str:
        return str(self.in_words())


def _unknown_zone(zone: str | None) -> Message:
    if zone:
        return message(
            "timetable-unknown-zone",
            "the time zone {zone} is unknown: give --timezone a name such as Europe/Moscow",
            zone=zone,
        )
    return message(
        "timetable-unknown-own-zone",
        "the time zone of this machine is unknown: give --timezone a name such as Europe/Moscow",
    )
