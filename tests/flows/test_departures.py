"""A workbook or a node that leaves the summary: the changes, the calendar and the alerts."""

import os
from datetime import date

import icalendar
import pytest

from support import fleet
from support.books import JOINTS, xlsx
from support.cranes import LATE, Site, crane, node
from support.listeners import web_server
from weldlife_workbooks.runs import addresses
from weldlife_workbooks.runs.run import run_workbooks

NOT_NAMED = "not among the inputs of this run; its result stays"
BOOM = "Inspection overdue: Boom (crane.xlsx)"


@pytest.fixture
def site(tmp_path, monkeypatch):
    made = Site(tmp_path, monkeypatch)
    made.put(fleet.book(1), "a.xlsx")
    made.today = LATE
    return made


@pytest.fixture
def web():
    with web_server() as server:
        yield server


def titles(site):
    read = icalendar.Calendar.from_ical((site.out / "inspections.ics").read_bytes())
    return {str(event["SUMMARY"]) for event in read.walk("VEVENT")}


def alone(site, name, *servers):
    notify = addresses.checked(server.url for server in servers)
    return run_workbooks([site.inputs / name], site.out, notify=notify).summary


def test_one_file_into_a_fleets_folder_and_the_full_run_after_it(site, web):
    site.run(web)
    assert "Boom" in web.taken()[0]
    assert alone(site, "a.xlsx", web).changed == [
        ["crane.xlsx", NOT_NAMED],
        ["crane.xlsx", "no longer in the summary: Boom [exceeds (overdue)]"],
    ]
    assert web.taken()[0].startswith(f"Left the summary:\n• crane.xlsx: {NOT_NAMED}")
    assert alone(site, "a.xlsx", web).changed == []
    assert titles(site) == {f"Not current. {BOOM}"}
    full = site.run(web).summary
    assert full.changed == [["crane.xlsx", "back in the summary"]] and not full.runs[0].recomputed
    assert web.taken() == [] and BOOM in titles(site)
    alone(site, "a.xlsx", web)
    assert len(web.taken()) == 1


def test_a_deleted_input_is_told_once_and_alerts_only_if_it_was_watched(site, web):
    site.put(fleet.book(1), "b.xlsx")
    site.run(web)
    web.taken()
    (site.inputs / "b.xlsx").unlink()
    assert site.run(web).summary.changed == [
        ["b.xlsx", "the input is gone; its result stays"],
        ["b.xlsx", "no longer in the summary: N"],
    ]
    assert web.taken() == [] and list(fleet.summary_q(site.out)) == ["crane.xlsx", "a.xlsx"]
    (site.inputs / "crane.xlsx").unlink()
    site.run(web)
    assert "crane.xlsx: the input is gone" in web.taken()[0] and titles(site) == set()
    assert site.run(web).summary.changed == [] and web.taken() == []


def test_deleting_its_result_ends_the_wait_for_a_workbook(site):
    site.run()
    alone(site, "a.xlsx")
    (site.out / "crane.xlsx").unlink()
    assert alone(site, "a.xlsx").changed == [] and titles(site) == set()


@pytest.mark.skipif(os.name == "nt", reason="a symbolic link needs a privilege")
def test_a_link_that_breaks_fails_the_run_and_keeps_its_dates(site, tmp_path):
    fleet.write(tmp_path / "far", {"b.xlsx": crane(node("Jib"))})
    (site.inputs / "site").symlink_to(tmp_path / "far")
    site.run()
    (tmp_path / "far").rename(tmp_path / "away")
    [name, change], _ = site.run().summary.changed
    assert name == "site/b.xlsx" and "target is missing" in change
    assert "Not current. Inspection overdue: Jib (site/b.xlsx)" in titles(site)
    assert [failure.code for failure in site.run().failures] == ["run-out-of-reach"]
    (site.inputs / "site").unlink()
    assert site.run().complete and "Jib" not in str(titles(site))


def test_a_moved_fleet_is_no_change_and_is_still_known(site):
    site.run()
    site.inputs = site.inputs.rename(site.inputs.with_name("moved"))
    assert site.run().summary.changed == []
    assert ["crane.xlsx", NOT_NAMED] in alone(site, "a.xlsx").changed


def test_the_nodes_of_a_workbook_that_fails_are_named_once(site):
    site.run()
    site.put(b"spoilt")
    assert site.run().summary.changed == [
        ["crane.xlsx", "status: exceeds → error"],
        ["crane.xlsx", "no longer in the summary: Boom [exceeds (overdue)]"],
    ]
    assert site.run(on=date(2020, 4, 9)).summary.changed == []


def test_no_number_of_changes_hides_a_node_that_leaves(site):
    def nodes(counts):
        rows = ([name, "butt", 71, count, 71, 2e6, 0.5] for name, count in counts.items())
        return xlsx([JOINTS[0], *rows])

    staying, leaving = ([f"{letter}{n}" for n in range(80)] for letter in "SL")
    site.put(nodes(dict.fromkeys(staying + leaving, 1) | {"Worst": 3}), "a.xlsx")
    site.run()
    site.put(nodes(dict.fromkeys(staying, 2)), "a.xlsx")
    lines = [line for _, line in site.run().summary.changed]
    assert lines[50:52] == ["and 30 more changes", "Worst [exceeds]: removed"]
    assert lines[-1].endswith("L68 and 11 more, of which exceeding or due soon: 0")
