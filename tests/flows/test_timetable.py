"""A cron expression is checked and announced as Prefect fires it."""

import os
import subprocess
import sys
from datetime import UTC, datetime

import pytest

from weldlife_flows.firing import first_firing
from weldlife_flows.timetable import Timetable
from weldlife_workbooks.state.jobs import UsageError


def test_a_day_and_a_weekday_each_fire_on_their_own():
    """After Tuesday 9 March, the 11th is odd. The first odd Monday would be the 15th."""
    first = first_firing("0 6 */2 * 1", "Asia/Omsk", datetime(2027, 3, 9, 5, tzinfo=UTC))
    assert first.isoformat() == "2027-03-11T06:00:00+06:00"


@pytest.mark.parametrize("cron", ["0 6 LW * *", "R(0-5) 6 * * *", "0 0 6 * * *"])
def test_what_prefect_would_not_fire_as_announced_is_refused(cron):
    with pytest.raises(UsageError, match="cron expression"):
        Timetable.checked(cron, None, "Asia/Omsk")


def test_a_range_may_wrap_and_the_check_leaves_prefect_unloaded(tmp_path):
    code = (
        "import sys; from weldlife_flows.timetable import Timetable;"
        "first = Timetable.checked('15 6 * * SAT-SUN', None, 'Asia/Omsk').first;"
        "print(first.weekday() in (5, 6), first.time(), 'prefect' in sys.modules)"
    )
    environment = os.environ | {"PREFECT_HOME": str(tmp_path / "home")}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert printed.split() == ["True", "06:15:00", "False"] and not list(tmp_path.iterdir())
