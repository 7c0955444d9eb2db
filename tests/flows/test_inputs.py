"""Which files a run takes, and what it says of the others."""

import json
import os
import shutil
from pathlib import Path

import pytest
from pytest import approx

from support import fleet
from support.books import opened, saved
from support.commands import weldlife
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state.walk import find_inputs

ONE, TWO = fleet.book(1), fleet.book(2)
STORED = Path(__file__).parents[1] / "stored"
with_links = pytest.mark.skipif(os.name == "nt", reason="a symbolic link needs a privilege")


@pytest.fixture
def inputs(tmp_path):
    fleet.write(tmp_path / "in", {"a.xlsx": ONE})
    return tmp_path / "in"


def found(inputs, out=None, more=()):
    """The names of the inputs, and the reason for each name that is passed over."""
    result = find_inputs([inputs, *more], out or inputs.with_name("out"))
    return [job.name for job in result.jobs], {p.name: p.reason.code for p in result.passed_over}


def edit(path):
    book = opened(path.read_bytes(), formulas=True)
    book["Data"]["J1"] = "seen on site"
    path.write_bytes(saved(book))
    return path.read_bytes()


def test_an_ordinary_folder_has_no_news(inputs):
    names = ["~$a.xlsx", ".~lock.a.xlsx#", "._a.xlsx", "plan.pdf", "photos/1.jpg", "Thumbs.db"]
    names += [".git/x.csv", ".thumbnails/1.png", "$RECYCLE.BIN/old.xlsx", "notes.txt"]
    fleet.write(inputs, dict.fromkeys(names, b"x"))
    for _ in range(2):
        run = run_workbooks([inputs], inputs / "results")
    assert found(inputs, run.out) == (["a.xlsx"], {}) and run.summary.changed == []
    assert "Passed over" not in opened((run.out / "summary.xlsx").read_bytes())
    assert "assed over" not in (run.out / "report.html").read_text("utf-8")


def test_hidden_and_unread_spreadsheets_are_listed(inputs):
    fleet.write(inputs, dict.fromkeys([".b.xlsx", ".old/2019/c.xls", "d.numbers", "e.FODS"], ONE))
    hidden = dict.fromkeys([".b.xlsx", ".old"], "passed-hidden")
    unread = dict.fromkeys(["d.numbers", "e.FODS"], "passed-format")
    assert found(inputs) == (["a.xlsx"], hidden | unread)
    named = found(inputs, more=[inputs / ".b.xlsx", inputs / ".old"])
    assert named == ([".b.xlsx", "2019/c.xls", "a.xlsx"], unread)


def test_shortcuts_to_folders_and_workbooks_are_listed(inputs):
    def shortcut(attributes, target):
        return b"L".ljust(24, b"\0") + bytes([attributes]).ljust(52, b"\0") + target

    files = {
        "Кран.lnk": shortcut(0x10, b"D:\\Crane\0"),
        "b.lnk": shortcut(0x20, "D:\\Стрела.XLSX\0".encode("utf-16-le")),
        "manual.lnk": shortcut(0x20, b"D:\\manual.pdf\0"),
    }
    fleet.write(inputs, files)
    assert found(inputs)[1] == dict.fromkeys(["b.lnk", "Кран.lnk"], "passed-shortcut")


def test_only_results_are_skipped_in_an_output_folder(inputs):
    fleet.write(inputs, dict.fromkeys(["b.xlsx", "c.xlsx", "d.xlsx"], ONE))
    former = inputs / "2025"
    run_workbooks([inputs], former)
    (inputs / "d.xlsx").unlink()
    run_workbooks([inputs], former)  # it forgets d.xlsx, whose result stays
    edit(former / "b.xlsx")
    (former / "summary.xlsx").write_bytes(saved(opened((former / "summary.xlsx").read_bytes())))
    fleet.write(former, {"c.xlsx": TWO, "new/mine.csv": b"x"})
    own, mine = ["a.xlsx", "b.xlsx", "c.xlsx"], ["2025/c.xlsx", "2025/new/mine.csv"]
    edited = {"2025/b.xlsx": "passed-edited"}
    assert found(inputs) == (mine + own, edited)
    assert found(inputs, former) == (own, edited | dict.fromkeys(mine, "passed-in-out"))


@pytest.mark.parametrize("version", ["1", "2"])
@pytest.mark.parametrize("with_records", [True, False])
def test_results_of_earlier_releases_are_skipped(inputs, version, with_records):
    former = shutil.copytree(STORED / version / "results", inputs / "old")
    if not with_records:
        shutil.rmtree(former / ".weldlife" / "records")
    fleet.write(former, {"mine.xlsx": TWO})
    assert found(inputs) == (["a.xlsx", "old/mine.xlsx"], {})


def test_a_named_output_folder_gives_its_results_unless_their_inputs_are_there(inputs, tmp_path):
    run_workbooks([inputs], tmp_path / "first")
    assert found(tmp_path / "first") == (["a.xlsx"], {})
    run_workbooks([inputs], tmp_path)
    shutil.rmtree(tmp_path / "first")
    assert found(tmp_path, tmp_path / "out") == (["in/a.xlsx"], {})


@pytest.mark.parametrize("spoilt", [False, True])
def test_an_edited_result_is_kept(inputs, tmp_path, spoilt):
    out = run_workbooks([inputs], tmp_path / "out").out
    edited = edit(out / "a.xlsx")
    fleet.write(inputs, {"a.xlsx": b"spoilt" if spoilt else TWO})
    assert ".weldlife/edited/a.xlsx" in run_workbooks([inputs], out).summary.changed[-1][1]
    fleet.write(inputs, {"a.xlsx": fleet.book(3)})
    assert "edited" not in str(run_workbooks([inputs], out).summary.changed)
    assert (out / ".weldlife" / "edited" / "a.xlsx").read_bytes() == edited


def test_a_workbook_saved_over_a_result_is_not_replaced(inputs, tmp_path):
    out = run_workbooks([inputs], tmp_path / "out").out
    fleet.write(out, {"a.xlsx": TWO})
    run = run_workbooks([inputs], out)
    assert not run.complete and (out / "a.xlsx").read_bytes() == TWO
    assert ["a.xlsx", "no longer in the summary: N"] in run.summary.changed


@with_links
def test_links_are_followed_and_each_file_is_taken_once(inputs, tmp_path):
    fleet.write(tmp_path, {"far/b.xlsx": TWO, "in/z/c.xlsx": ONE, "beside.xlsx": ONE})
    links = {
        "site": "../far",
        "site again": "../far",
        "before z": "z",
        "0.xlsx": "a.xlsx",
        "z/round": "..",
        "up": "..",
        "Crane 1.2": "nowhere",
        "self": "self",
        "plan.pdf": "nowhere",
        "lost.xlsx": "nowhere",
    }
    for name, target in links.items():
        (inputs / name).symlink_to(target)
    assert found(inputs) == (
        ["a.xlsx", "lost.xlsx", "site/b.xlsx", "z/c.xlsx"],
        dict.fromkeys(["site again", "before z", "0.xlsx"], "passed-same")
        | dict.fromkeys(["z/round", "up"], "passed-loop")
        | dict.fromkeys(["Crane 1.2", "self"], "passed-broken-link"),
    )
    run = run_workbooks([inputs], tmp_path / "out")
    assert [record.name for record in run.records if record.problems] == ["lost.xlsx"]
    assert fleet.summary_q(run.out)["site/b.xlsx"] == approx(0.0975)


@with_links
def test_a_link_that_calls_itself_a_folder_is_known_by_its_target(inputs, monkeypatch):
    """As a junction does on Windows."""

    class Junction:
        def __init__(self, entry):
            self.name, self.is_file = entry.name, entry.is_file
            self.is_symlink = lambda: False
            self.is_dir = lambda follow_symlinks=True: entry.is_symlink() or entry.is_dir()

    class Listing(list):
        def __enter__(self):
            return self

        def __exit__(self, *_):
            pass

    (inputs / "round").symlink_to(".")
    (inputs / "away").symlink_to("nowhere")
    scandir = os.scandir
    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", lambda path: Listing(map(Junction, scandir(path))))
        result = found(inputs)
    assert result == (["a.xlsx"], {"round": "passed-loop", "away": "passed-broken-link"})


def test_what_is_passed_over_is_shown_everywhere(inputs, tmp_path):
    fleet.write(inputs, {"стрела.numbers": b"x"})
    done = weldlife("recalc", "in", "--out", "out", "--lang", "ru", cwd=tmp_path)
    assert done.returncode == 0 and "стрела.numbers: weldlife не читает" in done.stdout
    assert "стрела.numbers" in (tmp_path / "out" / "report.html").read_text("utf-8")
    [row] = fleet.sheet(tmp_path / "out" / "summary.xlsx", "Пропущено")
    assert row["Файл или папка"] == "стрела.numbers"
    printed = json.loads(weldlife("recalc", "in", "--out", "out", "--json", cwd=tmp_path).stdout)
    assert [each["path"] for each in printed["passed_over"]] == ["стрела.numbers"]
