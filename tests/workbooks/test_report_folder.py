"""`weldlife report` on a folder, and on one workbook with its fleet."""

import errno
from pathlib import Path

import pytest

from support import fleet
from support.codes import codes_in, raises_code
from support.sisters import AFTER_A_CRACK, ALONE, CRACKED, DAY, crane, q_today
from weldlife_cli.main import main, parser
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet import page
from weldlife_workbooks.files import atomic
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state.jobs import RunError


@pytest.fixture
def reported(tmp_path, monkeypatch):
    """The node's row in the last conclusion of each workbook."""
    rows, recalculate = {}, page.recalculate

    def watched(name, *arguments, **named):
        outcome = recalculate(name, *arguments, **named)
        rows[name] = {
            key: value
            for table in outcome.assessment.tables
            if table.name.startswith("Nodes")
            for key, value in next(iter(table.records())).items()
        }
        return outcome

    monkeypatch.setattr(page, "recalculate", watched)
    monkeypatch.chdir(tmp_path)
    fleet.write(tmp_path / "in", {"a.xlsx": crane(), "yard/a.xlsx": crane(CRACKED)})
    return rows


def report(*arguments):
    return main(["report", *arguments, "--as-of", DAY.isoformat()])


def written(folder="out"):
    return {p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file()}


def test_each_workbook_has_the_numbers_of_a_run_on_the_folder(reported):
    fleet.write(Path("in"), {"a.xlsm": crane(stress=58), "other.xlsx": crane(family="Jib")})
    assert report("in", "--out", "out", "--format", "docx") == 0
    names = ("a.xlsx", "a.xlsm", "yard/a", "other")
    assert written() == {f"{name} calculation sheet.docx" for name in names}
    assert reported["a.xlsx"]["Q today"] == pytest.approx(AFTER_A_CRACK, abs=0.005)
    assert reported["other.xlsx"]["Q today"] == pytest.approx(ALONE, abs=0.0005)
    run_workbooks([Path("in")], Path("results"), Settings(as_of=DAY))
    for name in ("a.xlsx", "a.xlsm", "other.xlsx"):
        assert reported[name]["Q today"] == pytest.approx(q_today(Path("results", name)), rel=1e-9)


@pytest.mark.parametrize("book", ["in/a.xlsx", "elsewhere/a.xlsx"])
def test_one_workbook_with_its_fleet(reported, book):
    fleet.write(Path("elsewhere"), {"a.xlsx": crane()})
    assert report(book, "--out", "alone.html") == 0
    assert reported["a.xlsx"]["Q today"] == pytest.approx(ALONE, abs=0.0005)
    assert report(book, "--fleet", "in", "--out", "out/a.html") == 0
    assert reported["a.xlsx"]["Q today"] == pytest.approx(AFTER_A_CRACK, abs=0.005)
    assert written() == {"a.html"}


def test_an_unreadable_workbook_is_named_and_stops_no_other(reported, capsys):
    assert report("in", "--out", "out") == 0
    old = Path("out/yard/a calculation sheet.html").read_bytes()
    Path("in/yard/a.xlsx").write_bytes(b"no workbook")
    assert report("in", "--out", "out") == 1
    errors = capsys.readouterr().err
    assert "yard/a.xlsx" in errors and "a calculation sheet.html" in errors
    assert Path("out/yard/a calculation sheet.html").read_bytes() == old
    assert "report-fleet-unread" in codes_in(reported["a.xlsx"]["Note"])
    page_one = (
        Path("out/a calculation sheet.html").read_text("utf-8").split('<ul class="doubts"')[1]
    )
    assert "yard/a.xlsx" in page_one.split("</ul>")[0]
    assert report("in/a.xlsx", "--fleet", "in", "--out", "a.html") == 1


def test_the_cracks_that_a_run_remembers_count_in_its_folder(reported):
    run_workbooks([Path("in")], Path("out"), Settings(as_of=DAY))
    state = {name: Path("out", name).read_bytes() for name in written()}
    Path("in/yard/a.xlsx").write_bytes(b"no workbook")
    assert report("in", "--out", "out") == 1
    assert reported["a.xlsx"]["Q today"] == pytest.approx(AFTER_A_CRACK, abs=0.005)
    assert {name: Path("out", name).read_bytes() for name in state} == state


def test_conclusions_may_stand_beside_their_workbooks(reported):
    before = written("in")
    assert report("in", "--out", "in") == 0
    assert written("in") - before == {"a calculation sheet.html", "yard/a calculation sheet.html"}


@pytest.mark.parametrize(
    "arguments",
    [
        "in",
        "in --out out.docx",
        "in --out in/a.xlsx",
        "in --out out --fleet in",
        "in/a.xlsx --fleet none",
        "in/a.xlsx --out out.pdf",
        "in/a.xlsx --out out.html --format docx",
        "in/a.xlsx --out out.html --template firm.docx",
    ],
)
def test_wrong_usage_writes_nothing(reported, arguments):
    assert report(*arguments.split()) == 2
    assert written(".") == {"in/a.xlsx", "in/yard/a.xlsx"}


def test_an_empty_folder_is_a_failure(reported):
    Path("empty").mkdir()
    assert report("empty", "--out", "out") == 1


def test_a_file_that_is_open_stays_whole(reported, monkeypatch):
    fleet.write(Path("out"), {"a calculation sheet.docx": b"signed"})
    move = atomic.move

    def as_on_windows(source, target):
        if target.exists():
            raise PermissionError(errno.EACCES, "Access is denied")
        move(source, target)

    monkeypatch.setattr(atomic, "move", as_on_windows)
    options = parser().parse_args(["report", "in/a.xlsx", "--out", "out/a calculation sheet.docx"])
    with raises_code(RunError, "console-report-locked"):
        options.command(options)
    assert report("in", "--out", "out", "--format", "docx") == 1
    assert written() == {"a calculation sheet.docx", "yard/a calculation sheet.docx"}
    assert Path("out/a calculation sheet.docx").read_bytes() == b"signed"
