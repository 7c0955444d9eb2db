"""Runs that meet files which Windows will not let them read, replace or move."""

import threading
from contextlib import ExitStack
from functools import partial

import pytest
from pytest import approx

from support import fleet
from support.commands import weldlife
from support.processes import alive, family, kill, started, until
from support.windows import held, open_in_excel
from weldlife_workbooks.files import atomic
from weldlife_workbooks.runs import locks
from weldlife_workbooks.runs.run import run_workbooks

BEFORE, AFTER = fleet.q_of(2), fleet.q_of(3)


@pytest.fixture
def inputs(tmp_path):
    return tmp_path / "Краны"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "Итоги"


@pytest.fixture
def run(inputs, out):
    """There has been one run, and both inputs have changed since."""
    fleet.write(inputs, dict.fromkeys(("a.xlsx", "b.xlsx"), fleet.book(2)))
    assert run_workbooks([inputs], out).complete
    fleet.write(inputs, dict.fromkeys(("a.xlsx", "b.xlsx"), fleet.book(3)))
    return partial(run_workbooks, [inputs], out)


def assert_the_next_run_completes(run, out):
    assert run().complete
    assert fleet.summary_q(out) == approx({"a.xlsx": AFTER, "b.xlsx": AFTER})
    assert fleet.output_q(out / "a.xlsx") == approx(AFTER)
    assert not list(out.rglob("~$*"))


def test_an_input_that_is_open_in_excel_is_read(run, inputs, out):
    with open_in_excel(inputs / "a.xlsx"):
        assert_the_next_run_completes(run, out)


def test_an_input_that_stays_locked_loses_its_old_result(run, inputs, out):
    with held(inputs / "a.xlsx"):
        (problem,) = run().records[0].problems
    assert "open in another program" in problem.message
    assert not (out / "a.xlsx").exists()
    assert fleet.summary_q(out) == approx({"b.xlsx": AFTER})
    assert_the_next_run_completes(run, out)


@pytest.mark.parametrize("hold", [open_in_excel, held])
def test_a_result_that_is_open_is_called_not_current(run, out, hold):
    with hold(out / "a.xlsx"):
        (problem,) = run().records[0].problems
    assert "not current" in problem.message and "open in another program" in problem.message
    assert fleet.output_q(out / "a.xlsx") == approx(BEFORE)
    assert fleet.summary_q(out) == approx({"b.xlsx": AFTER})
    assert_the_next_run_completes(run, out)


@pytest.mark.parametrize("hold", [open_in_excel, held])
@pytest.mark.parametrize("name", ["summary.xlsx", "report.html"])
def test_an_overview_that_is_open_is_called_not_current(run, out, name, hold):
    before = (out / name).read_bytes()
    with hold(out / name):
        (failure,) = run().failures
    assert f"cannot write {name}, so it is not current" in failure
    assert (out / name).read_bytes() == before
    assert_the_next_run_completes(run, out)


def test_a_file_that_a_scanner_holds_for_a_moment_is_replaced(tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_bytes(b"old")
    with ExitStack() as scanner:
        scanner.enter_context(held(path))
        threading.Timer(0.1, scanner.close).start()
        atomic.write(path, b"new")
    assert path.read_bytes() == b"new"


def test_a_second_run_is_refused(run, inputs, out):
    with locks.holding(out, locks.RUN):
        refused = weldlife("recalc", inputs, "--out", out, cwd=out.parent)
    assert refused.returncode == 1 and "another run is writing" in refused.stderr


def test_a_killed_run_frees_its_lock_and_leaves_no_worker(inputs, out):
    fleet.write(inputs, {f"{n}.xlsx": fleet.book(2) for n in range(30)})
    with started("recalc", inputs, "--out", out, "--workers", 2, cwd=out.parent) as process:
        until(lambda: list(out.glob("*.xlsx")), pause=0.01)
        processes = family(process)
        kill(processes[:1])
        until(lambda: not alive(processes), seconds=60)
    assert run_workbooks([inputs], out).complete
    assert list(fleet.summary_q(out).values()) == approx([BEFORE] * 30)
