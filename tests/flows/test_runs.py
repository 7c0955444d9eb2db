"""What a run recomputes, and what it leaves when something goes wrong."""

import errno
import multiprocessing
import os
import threading
from functools import partial
from pathlib import Path

import psutil
import pytest
from pytest import approx

import weldlife
from support import fleet
from support.books import opened
from support.processes import alive, family, kill, started, until
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import locks, pool, worker
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state.jobs import BusyError

ONE, TWO = fleet.book(1), fleet.book(2)


@pytest.fixture
def inputs(tmp_path):
    fleet.write(tmp_path / "in", {"a.xlsx": ONE, "b.xlsx": ONE})
    return tmp_path / "in"


@pytest.fixture
def out(inputs):
    return inputs / "results"


@pytest.fixture
def run(inputs, out):
    return partial(run_workbooks, [inputs], out)


def recomputed(run):
    return [record.name for record in run.records if record.run == run.summary.runs[0].run]


def test_only_what_changed_is_recomputed(run, inputs, out, monkeypatch):
    both = ["a.xlsx", "b.xlsx"]
    fleet.write(inputs, {"~$a.xlsx": b"Excel's lock", "notes.txt": b""})
    assert recomputed(run()) == both
    fleet.write(inputs, {"a.xlsx": ONE})
    assert recomputed(run()) == []
    fleet.write(inputs, {"b.xlsx": TWO})
    assert recomputed(run()) == ["b.xlsx"]
    assert fleet.summary_q(out) == approx({"a.xlsx": 0.05, "b.xlsx": 0.0975})
    assert ["b.xlsx", "N: Q 0.05 → 0.0975, ok → exceeds"] in fleet.history(out)[-1]["changes"]
    (out / "a.xlsx").unlink()
    assert recomputed(run()) == ["a.xlsx"]
    assert recomputed(run(force=True)) == both
    monkeypatch.setattr(weldlife, "__version__", "99")
    assert recomputed(run()) == both
    assert recomputed(run(Settings("paper"))) == both
    assert [(entry["format"], entry["run"]) for entry in fleet.history(out)][-1] == (1, 7)


def test_a_bad_workbook_loses_its_old_result_and_spares_the_others(run, inputs, out):
    run()
    fleet.write(inputs, {"a.xlsx": b"spoilt", "b.xlsx": TWO})
    assert not run().complete
    assert not (out / "a.xlsx").exists()
    assert fleet.output_q(out / ".weldlife" / "outdated" / "a.xlsx") == approx(0.05)
    assert fleet.summary_q(out) == approx({"b.xlsx": 0.0975})
    assert [row["Workbook"] for row in fleet.sheet(out / "summary.xlsx", "Problems")] == ["a.xlsx"]


def test_two_inputs_never_share_an_output(tmp_path):
    text = b"Node,FAT,Count,Stress range,Cycles\nN,71,3,71,2e6"
    fleet.write(tmp_path / "x", {"a.xlsx": ONE, "summary.xlsx": ONE, "c.csv": text})
    fleet.write(tmp_path / "y", {"A.xlsx": TWO, "c.csv.xlsx": TWO})
    done = run_workbooks([tmp_path / "x", tmp_path / "y"], tmp_path / "out")
    found = {r.output_name: fleet.output_q(done.out / r.output_name) for r in done.records}
    counts = {"a": 1, "A (2)": 2, "summary (2)": 1, "c.csv": 2, "c.csv (2)": 3}
    assert found == approx({f"{name}.xlsx": fleet.q_of(n) for name, n in counts.items()})


def test_a_users_file_in_the_output_folder_is_not_replaced(run, out):
    fleet.write(out, {"a.xlsx": TWO})
    assert "did not write" in run().records[0].problems[0].message
    assert (out / "a.xlsx").read_bytes() == TWO


def test_a_half_copied_file_is_waited_for(run, inputs, monkeypatch):
    fleet.write(inputs, {"a.xlsx": ONE[:2000]})
    monkeypatch.setattr(worker.time, "sleep", lambda _: fleet.write(inputs, {"a.xlsx": ONE}))
    assert run().complete


@pytest.mark.parametrize(("refusals", "complete"), [(2, True), (9, False)])
def test_a_locked_file_is_tried_again(run, monkeypatch, refusals, complete):
    read, left = Path.read_bytes, iter(range(refusals))

    def locked(path):
        if path.parts[-2:] == ("in", "a.xlsx") and next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Permission denied")
        return read(path)

    with monkeypatch.context() as patch:
        patch.setattr(worker, "RETRY_PAUSES", (0, 0, 0))
        patch.setattr(Path, "read_bytes", locked)
        assert run().complete == complete
    assert run().complete


def test_runs_do_not_overlap(run, out):
    with locks.holding(out, locks.RUN), pytest.raises(BusyError):
        run()


@pytest.mark.parametrize("room", range(5))
def test_a_full_disk_leaves_whole_files(run, inputs, out, monkeypatch, room):
    run()
    fleet.write(inputs, {"a.xlsx": TWO, "b.xlsx": TWO})
    left = iter(range(room))

    def full(descriptor):
        if next(left, None) is None:
            os.ftruncate(descriptor, 100)
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert not run().complete
    assert (out / "summary.xlsx").exists() == (room > 2)
    assert ("The last run failed" in (out / "report.html").read_text("utf-8")) == (room < 4)
    assert_whole(out)
    assert run().complete and not list(out.rglob("~$*"))
    assert fleet.summary_q(out) == approx({"a.xlsx": 0.0975, "b.xlsx": 0.0975})
    assert {name for name, _ in fleet.history(out)[-1]["changes"]} == {"a.xlsx", "b.xlsx"}


def assert_whole(out):
    for path in out.glob("?*.xlsx"):
        if path.name != "summary.xlsx":
            assert round(fleet.output_q(path), 9) in (0.05, 0.0975)
    (summary,) = out.rglob("summary.xlsx")
    assert "Nodes" in opened(summary.read_bytes())
    assert (out / "report.html").read_bytes().endswith(b"</html>")


def renewed(out, since):
    return sum(path.stat().st_mtime_ns > since for path in out.glob("[0-9]*.xlsx"))


@pytest.mark.parametrize(("written", "whole_family"), [(1, True), (30, False), (60, True)])
def test_a_kill_leaves_whole_files_and_the_next_run_completes(
    run, inputs, out, written, whole_family
):
    names = [f"{n}.xlsx" for n in range(60)]
    fleet.write(inputs, dict.fromkeys(names, ONE))
    run()
    fleet.write(inputs, dict.fromkeys(names, TWO))
    since = (out / "report.html").stat().st_mtime_ns
    with started("recalc", inputs, "--out", out, "--workers", 2, cwd=inputs.parent) as process:
        until(lambda: renewed(out, since) >= written, pause=0.002)
        processes = family(process)
        kill(processes if whole_family else processes[:1])
        until(lambda: not alive(processes), seconds=60)
    assert_whole(out)
    assert run().complete and not list(out.rglob("~$*"))
    assert [fleet.output_q(out / name) for name in names] == approx([0.0975] * 60)


def test_the_death_of_a_worker_costs_no_workbook(run, inputs, out):
    fleet.write(inputs, {f"{n}.xlsx": ONE for n in range(100)})
    killed = []

    def kill_one():
        until(lambda: renewed(out, 0) > 2, pause=0.002)
        killed.extend(psutil.Process(child.pid) for child in multiprocessing.active_children()[:1])
        kill(killed)

    killer = threading.Thread(target=kill_one)
    killer.start()
    done = run(execute=partial(pool.execute, workers=2))
    killer.join()
    assert killed and done.complete and len(fleet.summary_q(out)) == 102


def test_a_closed_pool_refuses_a_late_batch():
    with pool.Pool(1) as workers:
        pass
    with pytest.raises(RuntimeError, match="shutdown"):
        workers.do([], Settings(), 1)
