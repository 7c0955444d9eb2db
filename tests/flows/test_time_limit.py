"""A workbook that hangs, or kills its process, is named, and the rest finish."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from functools import partial

import psutil
import pytest
from pytest import approx

from support import fleet
from support.commands import environment, weldlife
from support.processes import alive, family, kill, started, until
from weldlife_workbooks.runs import pool
from weldlife_workbooks.runs.run import run_workbooks

GOOD = {f"{count}.xlsx": fleet.book(count) for count in range(2, 14)}
GOOD_Q = {f"{count}.xlsx": fleet.q_of(count) for count in range(2, 14)}
# A test run in the background passes on that it ignores Ctrl+C.
HEARING = [
    sys.executable,
    "-c",
    "import signal, sys; from weldlife_cli.main import main;"
    "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())",
]


def problems(out):
    rows = fleet.sheet(out / "summary.xlsx", "Problems")
    return {row["Workbook"]: row["Message"] for row in rows}


def busy(processes):
    """Those that have worked for longer than a worker takes to start."""
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if "multiprocessing" in " ".join(process.cmdline()) and process.cpu_times().user > 3:
                found.append(process)
    return found


@pytest.mark.parametrize("how", [("--workers", 1), ("--workers", 2, "--prefect")], ids=str)
def test_a_slow_workbook_is_named_and_the_rest_finish(tmp_path, how):
    fleet.write(tmp_path / "in", GOOD | {"slow.xlsx": fleet.endless()})
    done = weldlife("recalc", "in", "--out", "out", "--time-limit", 4, *how, cwd=tmp_path)
    assert done.returncode == 1 and "slow.xlsx: stopped after the time limit of 4 s" in done.stderr
    assert list(problems(tmp_path / "out")) == ["slow.xlsx"]
    assert fleet.summary_q(tmp_path / "out") == approx(GOOD_Q)


def test_the_only_changed_workbook_has_the_limit_too_and_loses_its_old_result(tmp_path):
    fleet.write(tmp_path / "in", GOOD)
    assert weldlife("recalc", "in", "--out", "out", cwd=tmp_path).returncode == 0
    fleet.write(tmp_path / "in", {"2.xlsx": fleet.endless()})
    weldlife("recalc", "in", "--out", "out", "--time-limit", "1,5", "--lang", "ru", cwd=tmp_path)
    assert "истечении 1,5 с" in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert not (tmp_path / "out" / "2.xlsx").exists()


def test_a_workbook_that_kills_the_only_worker_is_named_and_the_rest_finish(tmp_path):
    fleet.write(tmp_path / "in", GOOD | {"deadly.xlsx": fleet.endless()})

    def as_the_system_would():
        for _ in range(2):
            kill(until(lambda: busy(psutil.Process().children())))

    killer = threading.Thread(target=as_the_system_would)
    killer.start()
    execute = partial(pool.execute, workers=1, time_limit=200)
    run_workbooks([tmp_path / "in"], tmp_path / "out", execute=execute)
    killer.join()
    assert problems(tmp_path / "out") == {
        "deadly.xlsx": "the process died on this file: out of memory?"
    }
    assert fleet.summary_q(tmp_path / "out") == approx(GOOD_Q)


@pytest.mark.skipif(os.name == "nt", reason="a test cannot send Ctrl+C to one process on Windows")
@pytest.mark.parametrize("how", [(), ("--prefect",)], ids=str)
def test_ctrl_c_ends_a_run_that_would_take_hours(tmp_path, how):
    fleet.write(tmp_path / "in", {"slow.xlsx": fleet.endless()})
    with started("recalc", "in", "--out", "out", *how, cwd=tmp_path, program=HEARING) as process:
        until(lambda: busy(family(process)))
        processes = family(process)
        for each in processes:  # as a terminal does
            each.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        until(lambda: not alive(processes), seconds=60)
    assert "Traceback" not in (tmp_path / "log.txt").read_text("utf-8")


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    fleet.write(tmp_path / "in", GOOD)
    (tmp_path / "script.py").write_text(
        "from weldlife_cli.main import main\n"
        "print('started')\n"
        "raise SystemExit(main(['recalc', 'in', '--out', 'out']))\n"
    )
    command = [sys.executable, "script.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment(tmp_path), capture_output=True)
    assert done.returncode == 0 and done.stdout.count(b"started") == 1
