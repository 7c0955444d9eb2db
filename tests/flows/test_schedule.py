"""`weldlife schedule` with a real Prefect server."""

import os
import re
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import pairwise

import httpx
import psutil
import pytest
from pytest import approx

from support import fleet
from support.commands import weldlife
from support.processes import alive, family, kill, started, until
from weldlife_workbooks.runs import locks

EVERY = ("schedule", "in", "--out", "out", "--every", 8)


class Api:
    """The server whose address and password file the command has printed."""

    def __init__(self, folder):
        def printed():
            return re.search(
                r"UI: (\S+)\nPassword: in (.+)\n", (folder / "log.txt").read_text("utf-8")
            )

        self.address, file = until(printed).groups()
        self.password = (folder / file).read_text().strip()

    def post(self, path, password=None, **body):
        auth = tuple((password or self.password).split(":"))
        return httpx.post(
            f"{self.address}/api/{path}", json=body, auth=auth, trust_env=False, timeout=60
        )

    def runs(self, *states):
        wanted = {"state": {"type": {"any_": states}}}
        return self.post("flow_runs/filter", flow_runs=wanted, sort="START_TIME_ASC").json()


def test_the_schedule_picks_up_changes_and_stops_its_children(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    fleet.write(inputs, {"same.xlsx": fleet.book(1), "changed.xlsx": fleet.book(1)})
    with started(*EVERY, cwd=tmp_path) as process:
        api = Api(tmp_path)
        until(lambda: any(run["auto_scheduled"] for run in api.runs("COMPLETED")))
        untouched = (out / "same.xlsx").stat().st_mtime_ns
        fleet.write(inputs, {"changed.xlsx": fleet.book(2), "new.xlsx": fleet.book(3)})
        expected = {"same.xlsx": 0.05, "changed.xlsx": fleet.q_of(2), "new.xlsx": fleet.q_of(3)}
        until(lambda: fleet.summary_q(out) == approx(expected))
        until(lambda: sum(run["auto_scheduled"] for run in api.runs("COMPLETED")) >= 2)
        assert (out / "same.xlsx").stat().st_mtime_ns == untouched
        assert sum(run["recomputed"] for run in fleet.history(out)) == 4
        assert "new.xlsx" in api.post("artifacts/latest/filter").json()[0]["data"]

        fleet.write(inputs, {"bad.xlsx": b"no workbook"})
        assert "1 with problems" in until(lambda: api.runs("FAILED"))[0]["state"]["message"]
        failed = {"state": {"type": {"any_": ["FAILED"]}}}
        tasks = until(lambda: api.post("task_runs/filter", task_runs=failed).json())
        assert {task["name"] for task in tasks} == {"bad.xlsx"}
        of_run = {"id": {"any_": [api.runs("FAILED")[0]["id"]]}}
        tasks = until(lambda: api.post("task_runs/filter", flow_runs=of_run).json())
        until(lambda: api.post("task_runs/filter", flow_runs=of_run, task_runs=failed).json())
        assert [task["name"] for task in tasks] == ["bad.xlsx"]
        spans = [(run["start_time"], run["end_time"]) for run in api.runs("COMPLETED", "FAILED")]
        for (_, end), (start, _) in pairwise(spans):
            assert datetime.fromisoformat(end) <= datetime.fromisoformat(start)

        assert api.post("flow_runs/filter", "weldlife:wrong").status_code == 401
        second = weldlife(*EVERY, cwd=tmp_path)
        assert second.returncode == 1 and "another schedule" in second.stderr
        processes = family(process)
        pids = {p.pid for p in processes}
        listening = (c for c in psutil.net_connections() if c.pid in pids and c.status == "LISTEN")
        assert {connection.laddr.ip for connection in listening} == {"127.0.0.1"}
        process.terminate()
        until(lambda: not alive(processes))
        assert process.wait() == 0 or os.name == "nt"
    assert api.password not in (tmp_path / "log.txt").read_text("utf-8")


def test_it_recovers_from_a_power_cut_and_leaves_nothing_behind_when_killed(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    fleet.write(inputs, {f"{n}.xlsx": fleet.book(1) for n in range(300)})
    with started(*EVERY, cwd=tmp_path) as process:
        first = Api(tmp_path)
        until(lambda: list(out.glob("*.xlsx")), pause=0.02)
        kill(family(process))
    assert not (out / "summary.xlsx").exists()

    with started(*EVERY, cwd=tmp_path) as process:
        api = Api(tmp_path)
        until(lambda: api.runs("COMPLETED"))
        assert len(fleet.summary_q(out)) == 300
        assert len(api.runs("CRASHED")) == 1 and api.password == first.password
        until(lambda: not api.runs("PENDING", "RUNNING"))
        with locks.holding(out, locks.RUN):
            until(lambda: "another run is writing" in str(api.runs("CANCELLED")))
        processes = family(process)
        process.kill()
        until(lambda: not alive(processes), seconds=60)


def test_one_run_makes_up_for_all_that_were_missed(tmp_path):
    fleet.write(tmp_path / "in", {"a.xlsx": fleet.book(1)})
    yearly = ("schedule", "in", "--cron", "0 0 1 1 *", "--out")
    with started(*yearly, "first", cwd=tmp_path):
        api = Api(tmp_path)
        [first] = api.post("deployments/filter").json()
        own = {"PREFECT_API_URL": f"{api.address}/api", "PREFECT_API_AUTH_STRING": api.password}
        second = partial(started, *yearly, "out", cwd=tmp_path, log="second.txt", **own)
        with second():
            until(lambda: "Ctrl+C" in (tmp_path / "second.txt").read_text("utf-8"))
        [stopped] = {d["id"] for d in api.post("deployments/filter").json()} - {first["id"]}
        for days in (1, 2, 3):
            due = (datetime.now(UTC) - timedelta(days)).isoformat()
            state = {"type": "SCHEDULED", "state_details": {"scheduled_time": due}}
            api.post(f"deployments/{stopped}/create_flow_run", state=state, tags=["missed"])

        def missed():
            runs = api.post("flow_runs/filter", flow_runs={"tags": {"all_": ["missed"]}}).json()
            return [run["state_type"] for run in runs]

        assert missed() == ["SCHEDULED"] * 3
        with second():
            until(lambda: "COMPLETED" in missed())
            assert missed() == ["COMPLETED"]


def test_cron_on_the_users_own_server(tmp_path):
    fleet.write(tmp_path / "in", {"a.xlsx": fleet.book(1)})
    daily = ("schedule", "in", "--cron", "30 6 * * *", "--timezone", "Asia/Omsk", "--out")
    with started(*daily, "first", cwd=tmp_path) as first:
        api = Api(tmp_path)
        own = {"PREFECT_API_URL": f"{api.address}/api", "PREFECT_API_AUTH_STRING": api.password}
        with started(*daily, "second", cwd=tmp_path, log="second.txt", **own) as process:
            until(lambda: f"UI: {api.address}\n" in (tmp_path / "second.txt").read_text("utf-8"))
            assert len(family(process)) <= 2  # it has started no server
            assert len(api.post("deployments/filter").json()) == 2
            run = until(lambda: api.runs("SCHEDULED"))[0]
            assert "T00:30:00" in run["expected_start_time"]
        own["PREFECT_API_AUTH_STRING"] = "wrong:wrong"
        for command in ((*daily, "third"), ("recalc", "in", "--prefect", "--out", "third")):
            done = weldlife(*command, cwd=tmp_path, **own)
            assert done.returncode == 1 and "PREFECT_API_AUTH_STRING" in done.stderr

        # A service manager can restart only what has ended.
        kill([p for p in family(first) if "weldlife_flows.server" in p.cmdline()])
        assert first.wait(180) == 1
    assert "server.log" in (tmp_path / "log.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--cron", "daily"), "cron expression"),
        (("--cron", "0 0 31 2 *"), "cron expression"),
        (("--every", 60, "--timezone", "Moscow"), "time zone"),
        (("--every", 0), "above zero"),
        ((), "--cron --every"),
    ],
)
def test_wrong_usage(tmp_path, arguments, cause):
    done = weldlife("schedule", ".", "--out", "out", *arguments, cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr
    assert not list(tmp_path.iterdir())
