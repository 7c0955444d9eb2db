"""A new kind of table needs only its declaration, a place in KINDS and its assessment."""

import subprocess
import sys
from pathlib import Path

import pytest

from support.books import JOINTS, NODE_Q, recalc, xlsx
from weldlife.messages import message, worded
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables.headers import match
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.reading import read_tables


def read(rows):
    return read_tables([Sheet.dense("Data", rows)])


def test_a_toy_kind_without_numbers_is_found_read_and_assessed():
    """In a process of its own, so that the toy is in KINDS from the start, and only there."""
    toy = Path(__file__).with_name("toy_kind.py")
    done = subprocess.run([sys.executable, toy], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.strip()) == (0, "checked"), done.stderr


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_every_title_is_read_back_in_its_own_unit(kind, language):
    for column in kind.columns:
        heading = match(column.title(language), kind)
        assert (heading.column, heading.factor or 1, heading.unknown_unit) == (column, 1, False)


@pytest.mark.parametrize("words", [("Sheet", "Status", "Note"), ("Лист", "Оценка", "Примечание")])
def test_a_copied_result_sheet_is_passed_over(words):
    copied = [[*words, *JOINTS[0]], ["Data", "ok", "R = -1", "Copy", *JOINTS[1][1:]]]
    result = recalc(xlsx(JOINTS, more={"Copy": copied}))
    assert (result.node_q, result.problems) == (pytest.approx(NODE_Q), [])


def test_causes_and_notes_keep_their_messages():
    rows = [["Node", "FAT", "Stress range", "Cycles"], ["N", 71, "x", 1e6], ["M", 71, 50, 1e6]]
    (table,) = read(rows).tables.values()
    table.note([False, True], message("example-depth", "the depth is {depth} mm", depth=3))
    cause = table.notes()[0]
    assert cause == 'C2: Stress range "x" is not a number'
    assert worded(cause, "ru") == "C2: Размах напряжений: «x» — не число"
    assert table.notes()[1].code == "example-depth"


def test_a_keyword_is_read_in_any_language_and_an_unknown_word_is_kept():
    rows = [["Stress", "Cycles", "Метод Гаттса"], [90, 1e6, "МНК"], [120, 3e5, "guess"]]
    (table,) = read(rows).tables.values()
    assert table.names("method") == ["least-squares", "guess"]
