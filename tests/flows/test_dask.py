import json
import sys
from contextlib import ExitStack, contextmanager

import pytest
from distributed import Client
from pytest import approx

from support import fleet, sisters
from support.commands import weldlife
from support.processes import family, kill, started, until
from weldlife import __version__
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.remote import do_batch_elsewhere
from weldlife_workbooks.state.jobs import Job, RunError

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def cluster(folder, size, nanny="--no-nanny"):
    """The address of a scheduler on loopback, and its workers."""
    file = folder / "scheduler.json"
    with ExitStack() as stack:

        def dask(log, *arguments):
            command = (*arguments, *LOOPBACK, "--scheduler-file", file)
            program = [sys.executable, "-m", "dask"]
            return stack.enter_context(started(*command, cwd=folder, program=program, log=log))

        dask("scheduler.txt", "scheduler", "--port", 0)
        workers = [dask(f"{n}.txt", "worker", "--nthreads", 1, nanny) for n in range(size)]
        until(lambda: (folder / "scheduler.txt").read_text().count("Register worker") == size)
        yield json.loads(file.read_bytes())["address"], workers


def test_a_run_survives_the_death_of_a_worker(tmp_path):
    out = tmp_path / "out"
    books = [fleet.book(count) for count in (1, 2, 3)]
    fleet.write(tmp_path / "in", {f"{n}.xlsx": books[n % 3] for n in range(300)})
    with (
        cluster(tmp_path, 2) as (address, workers),
        started("recalc", "in", "--out", "out", "--dask", address, cwd=tmp_path) as run,
    ):
        until(lambda: len(list(out.glob("*.xlsx"))) > 10, pause=0.02)
        kill(family(workers[0]))
        assert len(list(out.glob("*.xlsx"))) < 300
        assert run.wait(300) == 0
    expected = {f"{n}.xlsx": fleet.q_of(n % 3 + 1) for n in range(300)}
    assert fleet.summary_q(out) == approx(expected)
    assert {name: fleet.output_q(out / name) for name in expected} == approx(expected)


def test_a_slow_workbook_does_not_hold_the_cluster(tmp_path):
    fleet.write(tmp_path / "in", {"slow.xlsx": fleet.endless(), "a.xlsx": fleet.book(2)})
    with cluster(tmp_path, 1, "--nanny") as (address, _):
        limited = ("--dask", address, "--time-limit", 4)
        done = weldlife("recalc", "in", "--out", "out", *limited, cwd=tmp_path)
    assert "slow.xlsx: stopped after the time limit of 4 s" in done.stderr
    assert fleet.summary_q(tmp_path / "out") == approx({"a.xlsx": fleet.q_of(2)})


def test_a_crack_reaches_its_sisters_on_the_cluster(tmp_path):
    books = {"a.xlsx": sisters.crane(sisters.CRACKED), "b.xlsx": sisters.crane()}
    fleet.write(tmp_path / "in", books)
    with cluster(tmp_path, 1) as (address, _):
        options = ("--dask", address, "--as-of", sisters.DAY)
        weldlife("recalc", "in", "--out", "out", *options, cwd=tmp_path)
    assert sisters.q_today(tmp_path / "out/b.xlsx") == approx(sisters.AFTER_A_CRACK, abs=1e-3)


def test_a_schedule_gives_its_work_to_the_cluster(tmp_path):
    out = tmp_path / "out"
    fleet.write(tmp_path / "in", {"a.xlsx": fleet.book(2)})
    hourly = ("schedule", "in", "--out", "out", "--every", 3600)
    with cluster(tmp_path, 1) as (address, _), started(*hourly, "--dask", address, cwd=tmp_path):
        until((out / "summary.xlsx").exists)
        with Client(address, set_as_default=False) as client:
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert list(done.values()) == [1]
    assert fleet.summary_q(out) == approx({"a.xlsx": fleet.q_of(2)})


@pytest.mark.parametrize(("version", "cause"), [("0.0", "not 0.0"), (__version__, "does not see")])
def test_a_worker_that_is_not_fit_writes_nothing(tmp_path, version, cause):
    job = Job(tmp_path / "a.xlsx", "a.xlsx", tmp_path / "out", "a.xlsx")
    with pytest.raises(RunError, match=cause):
        do_batch_elsewhere(version, [job], Settings(), 1)
    assert not job.out.exists()
