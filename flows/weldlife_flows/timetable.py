"""When a schedule fires, checked before any server starts. This module does not import Prefect."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from tzlocal import get_localzone_name

from weldlife.messages import Message, message
from weldlife_flows.firing import first_firing
from weldlife_workbooks.state.jobs import UsageError

_FIELDS = 5


@dataclass(frozen=True)
class Timetable:
    """Either a cron expression, or an interval in seconds."""

    cron: str
    every: float
    zone: str
    first: datetime | None = field(default=None, compare=False)
    """When the cron expression was to fire next, at the time of the check."""

    @classmethod
    def checked(cls, cron: str | None, every: float | None, zone: str | None) -> "Timetable":
        """Without a zone, this machine's."""
        try:
            zone = zone or get_localzone_name() or "UTC"
            ZoneInfo(zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise UsageError(_unknown_zone(zone)) from None
        if every and every < 1:
            raise UsageError(message("timetable-too-often", "--every must be at least 1 second"))
        return cls(cron or "", every or 0, zone, None if cron is None else _first(cron, zone))

    def in_words(self) -> Message:
        if self.every:
            return message(
                "timetable-interval", "now, then every {seconds:g} s", seconds=self.every
            )
        first = self.first
        if first is None or first < datetime.now(UTC):  # it passed while the server started
            first = _first(self.cron, self.zone)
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


def _first(cron: str, zone: str) -> datetime:
    if len(cron.split()) != _FIELDS:  # libraries disagree on where seconds stand
        cause = message("timetable-fields", "it needs {count} fields", count=_FIELDS)
    elif "(" not in cron and (first := first_firing(cron, zone, datetime.now(UTC))):
        return first  # brackets would ask for a random time, which cannot be announced
    else:
        cause = message("timetable-refused", "Prefect cannot read it, or finds no such day")
    raise UsageError(
        message(
            "timetable-bad-cron",
            '"{cron}" is not a cron expression that ever fires ({cause}): '
            'give minute, hour, day, month and weekday, as in "0 6 * * 1-5"',
            cron=cron,
            cause=cause,
        )
    )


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
