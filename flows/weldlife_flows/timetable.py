"""When a schedule fires, checked before any server starts. This module does not import Prefect."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cronsim import CronSim, CronSimError
from tzlocal import get_localzone_name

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
            raise UsageError(
                f"the time zone {zone or 'of this machine'} is unknown: give --timezone a name "
                "such as Europe/Moscow"
            ) from None
        if every and every < 1:
            raise UsageError("--every must be at least 1 second")
        try:
            if cron is not None:
                if len(cron.split()) != _FIELDS:  # libraries disagree on where seconds stand
                    raise CronSimError(f"it needs {_FIELDS} fields")
                next(CronSim(cron, now))
        except (CronSimError, StopIteration) as error:
            raise UsageError(
                f'"{cron}" is not a cron expression that ever fires ({error}): give minute, hour, '
                'day, month and weekday, as in "0 6 * * 1-5"'
            ) from None
        return cls(cron or "", every or 0, zone)

    def __str__(self) -> str:
        if self.every:
            return f"now, then every {self.every:g} s"
        first = next(CronSim(self.cron, datetime.now(ZoneInfo(self.zone))))
        return f'at "{self.cron}" ({self.zone}), first on {first:%Y-%m-%d at %H:%M}'
