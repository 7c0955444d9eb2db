"""Two workbooks with one name keep their own results. A workbook that moves keeps its history."""

import json
import shutil
from datetime import date
from pathlib import Path

import icalendar
import pytest
from pytest import approx

from support import fleet
from support.books import xlsx
from support.commands import weldlife
from support.cranes import LATE, crane, node
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import departures
from weldlife_workbooks.runs.run import run_workbooks

STORED = Path(__file__).parents[1] / "stored"
NORTH, SOUTH = crane(node("Boom")), crane(node("Boom", years=3))


@pytest.fixture
def site(tmp_path):
    fleet.write(tmp_path / "site", {"north/crane.xlsx": NORTH, "south/crane.xlsx": SOUTH})
    return tmp_path / "site"


def run(site, *names, out="results"):
    return run_workbooks([site / name for name in names], site / out, Settings(as_of=LATE))


def outputs(run):
    return {Path(r.source).parent.name: r.output_name for r in run.records}


def overdue(out):
    events = icalendar.Calendar.from_ical((out / "inspections.ics").read_bytes()).walk("VEVENT")
    return [str(e["SUMMARY"]) for e in events if e["DTSTART"].dt == date(2020, 3, 16)]


def as_released(out):
    for path in out.glob(".weldlife/records/*.json"):
        stored = json.loads(path.read_bytes()) | {"format": 2}
        del stored["out"], stored["input_sha256"], stored["not_used"]
        path.write_text(json.dumps(stored), "utf-8")


@pytest.mark.parametrize("file", ["", "/crane.xlsx"], ids=["folders", "files"])
@pytest.mark.parametrize("released", [False, True])
def test_a_namesake_takes_neither_the_result_nor_the_dates(site, file, released):
    out = run(site, f"north{file}").out
    first = (out / "crane.xlsx").read_bytes()
    if released:
        as_released(out)
    second = run(site, f"south{file}")
    assert second.complete and outputs(second) == {"south": "crane (2).xlsx"}
    assert (out / "crane.xlsx").read_bytes() == first
    assert [departures.why(each).code for each in second.summary.departed] == ["change-namesake"]
    assert len(overdue(out)) == 1
    both = run(site, f"south{file}", f"north{file}")
    assert outputs(both) == {"north": "crane.xlsx", "south": "crane (2).xlsx"}
    assert both.summary.runs[0].recomputed == 0


def test_a_namesake_in_the_flow(site):
    run(site, "north")
    done = weldlife("recalc", "south", "--out", "results", "--prefect", "--json", cwd=site)
    assert [book["output"] for book in json.loads(done.stdout)["workbooks"]] == ["crane (2).xlsx"]


@pytest.mark.parametrize("part", ["north/sub", "north/sub/crane.xlsx"])
@pytest.mark.parametrize("moved", [False, True])
def test_a_part_of_a_fleet_keeps_its_place_in_the_results(site, part, moved):
    fleet.write(site, {"north/sub/crane.xlsx": SOUTH})
    out = run(site, "north").out
    first = (out / "crane.xlsx").read_bytes()
    if moved:
        site = site.rename(site.with_name("moved"))
    fleet.write(site, {"north/sub/crane.xlsx": crane(node("Boom", years=4))})
    alone = run(site, part)
    assert outputs(alone) == {"sub": "sub/crane.xlsx"} and len(overdue(alone.out)) == 1
    assert (alone.out / "crane.xlsx").read_bytes() == first
    assert run(site, "north").summary.runs[0].recomputed == 0


def test_a_whole_fleet_after_one_of_its_files_has_its_usual_names(site):
    fleet.write(site, {"north/sub/crane.xlsx": SOUTH})
    run(site, "north/sub/crane.xlsx")
    assert outputs(run(site, "north")) == {"north": "crane.xlsx", "sub": "sub/crane.xlsx"}


@pytest.mark.parametrize("released", [False, True])
def test_a_renamed_folder_with_an_edited_workbook_keeps_its_history(site, released):
    out = run(site, "north").out
    if released:
        as_released(out)
    (site / "north").rename(site / "nord")
    fleet.write(site, {"nord/crane.xlsx": crane(node("Boom", years=16), node("Jib"))})
    again = run(site, "nord")
    assert outputs(again) == {"nord": "crane.xlsx"} and again.summary.absent == []
    told = [line for _, line in again.summary.changed]
    assert any(line.startswith("Boom: ") for line in told)
    assert released or str(site / "north" / "crane.xlsx") in told[0]


def test_a_moved_table_without_names_keeps_its_history(site):
    rows = [["Stress", "Cycles"], [200, 1.1e5], [160, 2.4e5], [130, 4.2e5], [100, 1.1e6]]
    fleet.write(site, {"east/a.xlsx": xlsx(rows)})
    assert run(site, "east").records[0].sections
    (site / "east").rename(site / "west")
    fleet.write(site, {"west/a.xlsx": xlsx([*rows, [90, 1.6e6]])})
    assert outputs(run(site, "west")) == {"west": "a.xlsx"}


@pytest.mark.parametrize(
    ("move", "released"), [(shutil.move, False), (shutil.move, True), (shutil.copytree, False)]
)
def test_inputs_and_results_that_move_together_stay_apart(site, move, released):
    out = run(site, "north").out
    if released:
        as_released(out)
    moved = Path(move(site, site.with_name("moved")))
    assert outputs(run(moved, "south")) == {"south": "crane (2).xlsx"}
    assert len(overdue(moved / "results")) == 1
    fleet.write(moved, {"north/crane.xlsx": crane(node("Jib"))})
    assert outputs(run(moved, "north")) == {"north": "crane.xlsx"}


def test_two_renamed_folders_do_not_swap_their_results(site):
    run(site, "north", "south")
    (site / "north").rename(site / "z")
    (site / "south").rename(site / "a")
    again = run(site, "a", "z")
    assert outputs(again) == {"z": "crane.xlsx", "a": "crane (2).xlsx"}
    assert again.summary.changed == []


def test_a_workbook_with_other_nodes_is_not_taken_for_one_that_is_gone(site):
    run(site, "north")
    shutil.rmtree(site / "north")
    fleet.write(site, {"south/crane.xlsx": crane(node("Jib"))})
    second = run(site, "south")
    assert outputs(second) == {"south": "crane (2).xlsx"}
    assert departures.why(*second.summary.departed).code == "change-namesake-gone"
    assert outputs(run(site, "south")) == {"south": "crane (2).xlsx"}


@pytest.mark.parametrize(("version", "name"), [("1", "a"), ("2", "crane"), ("3", "crane")])
def test_a_released_result_is_not_replaced_by_another_structures(site, version, name):
    out = shutil.copytree(STORED / version / "results", site / "results")
    first = (out / f"{name}.xlsx").read_bytes()
    fleet.write(site, {f"east/{name}.xlsx": crane(node("Jib"))})
    assert outputs(run(site, "east")) == {"east": f"{name} (2).xlsx"}
    assert (out / f"{name}.xlsx").read_bytes() == first


def test_deleting_a_result_frees_its_name(site):
    fleet.write(site, {"south/crane.xlsx": fleet.book(2)})
    (run(site, "north").out / "crane.xlsx").unlink()
    assert fleet.output_q(run(site, "south").out / "crane.xlsx") == approx(0.0975)
