"""A run reads a bounded part of the history, and none of it is lost."""

import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from support import fleet
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state import history

FIRST = Path(__file__).parents[1] / "stored" / "1" / "results"


@pytest.fixture
def out(tmp_path):
    """As the first release leaves it after 200 runs."""
    folder = shutil.copytree(FIRST, tmp_path / "out")
    [entry] = fleet.history(folder)
    for number in range(2, 201):
        write_entry(folder, entry | {"run": number})
    fleet.write(tmp_path / "in", {"a.xlsx": fleet.book(1)})
    return folder


def write_entry(out, entry):
    (out / ".weldlife" / "history" / f"{entry['run']:08}.json").write_text(json.dumps(entry))


def shown(out):
    return [entry.run for entry in run_workbooks([out.with_name("in")], out).summary.runs]


def test_an_earlier_history_is_listed_once_and_stays_whole(out, monkeypatch):
    before, touched = fleet.history(out), []
    assert shown(out) == list(range(201, 171, -1))

    def watched(function):
        return lambda path: touched.append(Path(path)) or function(path)

    with monkeypatch.context() as patch:
        for owner, name in ((os, "scandir"), (os, "listdir"), (Path, "read_bytes")):
            patch.setattr(owner, name, watched(getattr(owner, name)))
        assert shown(out) == list(range(202, 172, -1))
    folder = out / ".weldlife" / "history"
    assert out in touched and folder not in touched
    assert sum(path.parent == folder for path in touched) == 29
    assert fleet.history(out)[:200] == before


@pytest.mark.parametrize("note", [None, b"{", b'{"format": 1, "run": 999, "outputs": []}'])
def test_a_wrong_note_replaces_no_entry(out, note):
    shown(out)
    if note:
        (out / ".weldlife" / "last-run.json").write_bytes(note)
    write_entry(out, fleet.history(out)[0] | {"run": 202})  # by a release that keeps no note
    assert shown(out)[:3] == [203, 202, 201]


def test_the_note_of_format_1_is_read(out):
    note = b'{"format": 1, "run": 200, "outputs": []}'
    (out / ".weldlife" / "last-run.json").write_bytes(note)
    changed = run_workbooks([out.with_name("in")], out).summary.changed
    assert changed[0] == ["a.xlsx", "back in the summary"]


def test_a_long_list_of_changes_is_kept_but_not_read_again(out):
    changes = [["a.xlsx", f"N{n}: removed"] for n in range(1234)]
    history.add(out, replace(history.latest(out, 1)[0], run=201, changes=changes))
    rest = json.loads((out / ".weldlife" / "history" / "00000201-more.json").read_bytes())
    [entry] = history.latest(out, 1)
    assert len(entry.changes) == 1000 and entry.changes + rest["changes"] == changes
