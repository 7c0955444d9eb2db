"""Rows with one Family share their findings across the workbooks of a run."""

import json
import shutil
from datetime import date
from itertools import permutations

import pytest
from pytest import approx

from support import fleet
from support.books import changed, recalc, xlsx
from support.commands import weldlife
from support.sisters import AFTER_A_CRACK, ALONE, CRACKED, DAY, JOINTS, LOG, crane, q_today
from weldlife.messages import message
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs import pool, worker
from weldlife_workbooks.runs.as_json import run_as_json
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state.jobs import RunError

RAISED, OWN = approx(AFTER_A_CRACK, abs=1e-3), approx(ALONE, abs=1e-4)
CLEAN = ["Boom", "rib", DAY, "visual", "no crack"]


class Yard:
    """`passes` has the workbooks that the last run read, in turn."""

    def __init__(self, folder):
        self.inputs, self.out = folder / "in", folder / "out"

    def put(self, **books):
        fleet.write(self.inputs, {f"{name}.xlsx": data for name, data in books.items()})

    def run(self, *names, day=DAY, language="en", after_a_pass=lambda: None, **books):
        def execute(jobs, settings, number):
            self.passes.append("".join(job.source.stem for job in jobs))
            yield from pool.execute(jobs, settings, number)
            after_a_pass()

        self.put(**books)
        self.passes = []
        paths = [self.inputs / f"{name}.xlsx" for name in names] or [self.inputs]
        settings = Settings(as_of=day, language=language)
        self.last = run_workbooks(paths, self.out, settings, execute=execute)
        return self.last

    def q(self, name):
        return q_today(self.out / f"{name}.xlsx")

    def note(self, name, sheet="Joints results"):
        return fleet.sheet(self.out / f"{name}.xlsx", sheet)[0]["Note"] or ""

    @property
    def noticed(self):
        return [name for name, _ in self.last.summary.notices]


@pytest.fixture
def yard(tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "RETRY_PAUSES", ())
    # A stored text has lost its code, so the code is put in its place.
    for module in ("runs.sharing", "runs.fleet", "assessment.family_names"):
        monkeypatch.setattr(f"weldlife_workbooks.{module}.message", with_code)
    return Yard(tmp_path)


def with_code(code, english, **parameters):
    return message(code, f"<{code}> {english}", **parameters)


@pytest.fixture
def cracked(yard):
    yard.run(a=crane(CRACKED), b=crane())
    assert yard.q("b") == RAISED
    return yard


def test_a_new_crack_reaches_the_unchanged_sisters_and_no_other_workbook(yard):
    yard.run(a=crane(), b=crane(family="BOOM  foot"), c=crane(family="Portal"), d=fleet.book(2))
    assert yard.passes == ["abcd"] and yard.q("b") == OWN
    run = yard.run(a=crane(CRACKED))
    assert yard.passes == ["a", "b"] and run.summary.runs[0].recomputed == 2
    assert (yard.q("b"), yard.q("c")) == (RAISED, OWN) and "a.xlsx" in yard.note("b")
    nodes = {row["Workbook"]: row for row in fleet.sheet(yard.out / "summary.xlsx", "Nodes")}
    assert nodes["b.xlsx"]["Q today"] == RAISED and nodes["b.xlsx"]["Status"] == "exceeds"
    assert yard.noticed == []
    assert yard.run().summary.changed == [] and yard.passes == []


def test_clean_inspections_count_once_the_family_has_a_crack(yard):
    yard.run(a=crane(), b=crane(), c=crane())
    yard.run(c=crane(CLEAN, count=4))
    assert yard.passes == ["c"]
    yard.run(a=crane(CRACKED))
    assert yard.q("b") == approx(0.143, abs=1e-3)  # one crack and four clean sisters, all at 0.05


def test_what_leaves_the_findings_as_they_were_reads_each_workbook_once(cracked):
    cracked.run(a=crane(CRACKED, more={"#Notes": [["painted"]]}))
    assert cracked.passes == ["a"]
    cracked.run(day=date(2024, 8, 9))
    assert cracked.passes == ["ab"] and cracked.q("b") > AFTER_A_CRACK


def test_the_order_of_files_changes_nothing(tmp_path):
    books = [crane(CRACKED), crane(CLEAN, stress=83), crane(CLEAN, stress=64, count=3), crane()]
    results = set()
    for n, names in enumerate(list(permutations("abcd"))[::5]):
        yard = Yard(tmp_path / str(n))
        yard.run(*names, **dict(zip(names, books, strict=True)))
        results.add(tuple(round(yard.q(name), 12) for name in names))
    assert len(results) == 1 and ALONE < results.pop()[-1] < AFTER_A_CRACK


def test_changes_show_only_the_final_results(tmp_path):
    """They are the same whether a workbook is read twice, or once after its sister."""
    twice, once = Yard(tmp_path / "twice"), Yard(tmp_path / "once")
    for yard in (twice, once):
        yard.run(a=crane(), b=crane(stress=60))
    twice.run(a=crane(CRACKED), b=crane(stress=65))
    once.run("a", a=crane(CRACKED))
    once.run(b=crane(stress=65))
    assert twice.passes == ["ab", "b"] and once.passes[0] == "b" and "b" not in once.passes[1:]
    assert twice.last.records[1].changes == once.last.records[1].changes != []


def test_a_workbook_that_cannot_be_read_keeps_its_cracks(cracked):
    for passes in (["a", "b"], ["a"]):
        cracked.run(a=b"not a workbook")
        assert cracked.passes == passes and cracked.q("b") == RAISED
        for sheet in ("Joints results", "Nodes results", "Plan results"):
            assert "<family-kept-unread>" in cracked.note("b", sheet)
        assert "family-kept-unread" in (cracked.out / "report.html").read_text("utf-8")
    assert [each["file"] for each in run_as_json(cracked.last)["families"]] == ["a.xlsx"]
    shutil.rmtree(cracked.out / ".weldlife/records")
    cracked.run()
    assert cracked.q("b") == RAISED
    cracked.run(a=crane(CRACKED))
    assert cracked.q("b") == RAISED and "family-kept" not in cracked.note("b")


@pytest.mark.parametrize(
    "log",
    [
        changed([LOG, CRACKED], E1="Outcome of it"),
        changed([LOG, CRACKED], A2="Bom"),
        changed([LOG, CRACKED], E2="see photo"),
    ],
    ids=["header", "node", "result"],
)
def test_a_log_that_cannot_be_read_keeps_its_cracks(cracked, log):
    cracked.put(a=crane(more={"Log": log}))
    for _ in range(2):
        cracked.run()
        assert cracked.q("b") == RAISED and "<family-kept-part>" in cracked.note("b")
    assert cracked.passes == []


def test_a_crack_whose_date_cannot_be_read_counts_once_and_leaves_a_doubt(cracked):
    run = cracked.run(a=crane(changed([CRACKED], C1="some day")[0]))
    assert cracked.q("b") == RAISED and run.records[1].status == "incomplete"
    run = cracked.run(a=crane(CRACKED))
    assert run.records[1].status == "exceeds" and cracked.noticed == []


def test_a_corrected_date_is_no_second_crack(cracked):
    faulty = ["Mast", "", DAY, "visual", "no crack"]
    cracked.run(a=crane(changed([CRACKED], C1=date(2023, 4, 16))[0], faulty))
    assert cracked.q("b") == RAISED and cracked.noticed == []


@pytest.mark.parametrize("how", ["deleted", "corrected"])
def test_a_crack_that_goes_is_named_once(cracked, how):
    cracked.put(a=crane(), c=fleet.book(2))
    if how == "deleted":
        (cracked.inputs / "a.xlsx").unlink()
    changes = cracked.run().summary.changed
    assert cracked.q("b") == OWN and cracked.noticed == ["a.xlsx"]
    assert any("<family-cracks-gone>" in line and "Boom / rib" in line for _, line in changes)
    cracked.run()
    assert cracked.passes == cracked.noticed == []


def test_a_renamed_workbook_counts_once(cracked):
    (cracked.inputs / "a.xlsx").rename(cracked.inputs / "c.xlsx")
    cracked.run()
    assert cracked.q("b") == RAISED and "c.xlsx" in cracked.note("b")


def test_a_copy_is_named(cracked):
    cracked.run(c=crane(CRACKED))
    assert cracked.noticed == ["a.xlsx"] and "<family-same-crack>" in cracked.note("b")
    cracked.run(c=crane(CRACKED, stress=72))
    assert cracked.noticed == []


def test_one_file_into_the_fleets_folder_keeps_the_others_findings(cracked):
    for _ in range(2):
        cracked.run("b")
        assert cracked.q("b") == RAISED and "<family-kept-absent>" in cracked.note("b")
    assert cracked.passes == []
    cracked.run()
    assert cracked.passes == ["b"] and "family-kept" not in cracked.note("b")
    (cracked.out / "a.xlsx").unlink()
    cracked.run("b")
    assert cracked.q("b") == OWN and cracked.noticed == ["a.xlsx"]


def test_a_run_on_one_workbook_says_what_a_single_recalculation_does(yard):
    yard.run(b=crane())
    alone = recalc(crane(), settings=Settings(as_of=DAY))["Joints results"][0]["Note"]
    assert yard.passes == ["b"] and yard.note("b") == alone
    yard.run(c=fleet.book(2))
    assert len(yard.note("b")) < len(alone)


def test_a_run_for_an_earlier_day_neither_counts_nor_forgets_a_later_crack(cracked):
    earlier = date(2021, 9, 8)
    cracked.run(day=earlier)
    assert cracked.q("b") < ALONE and cracked.noticed == []
    cracked.run(day=earlier, a=b"not a workbook")
    assert cracked.q("b") < ALONE
    cracked.run()
    assert cracked.q("b") == RAISED


def test_a_crack_counts_though_its_own_result_cannot_be_written(yard):
    fleet.write(yard.out, {"a.xlsx": xlsx([["somebody's own"]])})
    run = yard.run(a=crane(CRACKED), b=crane())
    assert not run.records[0].output_sha256 and yard.q("b") == RAISED


def test_a_run_that_is_cut_short_between_its_passes_is_finished_by_the_next(yard):
    def stop():
        raise KeyboardInterrupt

    yard.run(a=crane(), b=crane())
    with pytest.raises(KeyboardInterrupt):
        yard.run(a=crane(CRACKED), after_a_pass=stop)
    yard.run(a=b"not a workbook")
    assert yard.q("b") == RAISED


def test_workbooks_that_never_settle_fail_the_run(yard):
    def edit():
        stress = 72 + len(yard.passes)
        yard.put(a=crane(CRACKED, stress=stress), b=crane(CLEAN, stress=stress))

    with pytest.raises(RunError) as refusal:
        yard.run(a=crane(CRACKED), b=crane(CLEAN), after_a_pass=edit)
    assert refusal.value.args[0].code == "run-families-unsettled"


def test_damaged_findings_are_made_again_or_missed_aloud(cracked):
    path = cracked.out / ".weldlife/findings.json"
    path.write_text("{")
    cracked.run(a=b"not a workbook")
    assert cracked.q("b") == RAISED
    path.write_text("{")
    cracked.run()
    assert cracked.q("b") == OWN and cracked.noticed == ["a.xlsx"]


def test_a_misspelt_family_is_named_with_its_cell(yard):
    yard.run(a=crane(), b=crane(), c=crane(family="Boom fot"))
    ((name, notice),) = yard.last.summary.notices
    assert name == "c.xlsx" and "<family-near-name> Data!H2" in notice and yard.passes == ["abc"]
    yard.run(a=crane(CRACKED))
    assert "<family-near-name>" in yard.note("c") and yard.q("c") == OWN
    yard.run(d=crane(family="Boom fot"))
    assert yard.noticed == [] and "family-near-name" not in yard.note("c")


def test_a_fleet_without_families_stores_no_findings(yard):
    yard.run(a=xlsx([row[:-1] for row in JOINTS], more={"Log": [LOG, CRACKED]}), b=fleet.book(2))
    assert yard.passes == ["ab"] and not (yard.out / ".weldlife/findings.json").exists()


@pytest.mark.parametrize("how", [(), ("--prefect",)], ids=["directly", "flow"])
def test_the_command_shares_findings_and_keeps_those_of_a_slow_workbook(tmp_path, how):
    fleet.write(tmp_path / "in", {"a.xlsx": crane(CRACKED), "b.xlsx": crane()})
    command = ("recalc", "in", "--out", "out", "--as-of", DAY, "--workers", 1, "--json", *how)
    assert weldlife(*command, cwd=tmp_path).returncode == 0
    assert q_today(tmp_path / "out/b.xlsx") == RAISED
    if not how:
        fleet.write(tmp_path / "in", {"a.xlsx": fleet.endless()})
        done = weldlife(*command, "--time-limit", 6, cwd=tmp_path)
        assert [each["file"] for each in json.loads(done.stdout)["families"]] == ["a.xlsx"]
        assert q_today(tmp_path / "out/b.xlsx") == RAISED
