"""Ask Prefect's scheduler when a cron expression first fires.

Prefect reads its settings once, on import, and ours are not known until the server's port is.
So the question is put in a process of its own.
"""

import json
import os
import subprocess
import sys
from datetime import datetime
from tempfile import TemporaryDirectory

from weldlife.messages import message
from weldlife_flows import environment
from weldlife_workbooks.state.jobs import RunError


def first_firing(cron: str, zone: str, after: datetime) -> datetime | None:
    """None if Prefect cannot read the expression, or would never fire it."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        answer = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=json.dumps([cron, zone, after.isoformat()]).encode(),
            capture_output=True,
            env=os.environ | environment.NO_TELEMETRY | {"PREFECT_HOME": home},
            check=False,
        )
    if answer.returncode:
        cause = answer.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RunError(
            message(
                "timetable-not-checked",
                "Prefect could not check the cron expression: {cause}",
                cause=cause or answer.returncode,
            )
        )
    first = json.loads(answer.stdout.splitlines()[-1])
    return datetime.fromisoformat(first) if first else None


def _answer(cron: str, zone: str, after: str) -> str | None:
    import asyncio

    from prefect.server.schemas.schedules import CronSchedule

    try:
        schedule = CronSchedule(cron=cron, timezone=zone)
        dates = asyncio.run(schedule.get_dates(n=1, start=datetime.fromisoformat(after)))
    except ValueError:
        return None
    return dates[0].isoformat() if dates else None


if __name__ == "__main__":
    print(json.dumps(_answer(*json.load(sys.stdin))))
