"""What is a change, which cracks are announced, and how much a message may hold."""

import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import icalendar
import pytest
from apprise.plugins.custom_json import NotifyJSON

from support import sisters, stories
from support.books import changed, xlsx
from support.cranes import HEADER, LATE, Site, crane, node
from support.listeners import web_server
from weldlife_workbooks.report.changes import dated_changes
from weldlife_workbooks.state import recent_changes

DAY = date(2027, 1, 8)
GIRDER = [
    ["Node", "Joint", "FAT", "Count", "Stress range", "Cycles per year", "In service since"],
    ["G1", "stiffener", 80, 4, 75, 30000, date(1965, 1, 1)],
]
LOG = [sisters.LOG, ["G1", None, date(2001, 5, 1), "visual", "clean"]]
FIRST = ["G1", "stiffener", date(2026, 11, 20), "MPI", "crack"]
SECOND = ["G1", "stiffener", date(2026, 12, 23), "MPI", "crack"]
REPAIR = ["G1", "stiffener", date(2026, 12, 29), None, "repaired"]
MEASURED = [
    ["Crack", "Node", "Date", "Depth", "Length", "Thickness"],
    ["C7", "G1", date(2026, 12, 23), 2, 12, 16],
]


@pytest.fixture
def site(tmp_path, monkeypatch):
    return Site(tmp_path, monkeypatch)


@pytest.fixture
def web():
    with web_server() as server:
        yield server


def girder(*log, **more):
    return xlsx(GIRDER, more={"Log": [*LOG, *log], **more})


def news(site, web, book=None, on=None):
    """The lines of Changes, and the message."""
    if book:
        site.put(book)
    summary = site.run(web, on=on).summary
    return [line for _, line in summary.changed], "".join(web.taken())


def calendar(site):
    return icalendar.Calendar.from_ical((site.out / "inspections.ics").read_bytes())


def as_before_cracks_were_recorded(site):
    for path in site.out.glob(".weldlife/records/*.json"):
        record = json.loads(path.read_bytes())
        del record["cracks"]
        path.write_text(json.dumps(record | {"fingerprint": "of an earlier release"}))
    path = site.out / ".weldlife" / "alerts.json"
    stored = json.loads(path.read_bytes())
    for recipient in stored["recipients"].values():
        recipient["told"] = [fact for fact in recipient["told"] if fact[1] != "crack"]
    path.write_text(json.dumps(stored))


def test_each_crack_of_an_overdue_node_is_told_once(site, web):
    assert "G1" in news(site, web, girder(), DAY)[1]
    for book, sign in [
        (girder(FIRST), "2026-11-20"),
        (girder(FIRST, SECOND), "2026-12-23"),
        (girder(FIRST, SECOND, Measured=MEASURED), "C7"),
    ]:
        lines, text = news(site, web, book)
        assert (
            str(lines).count("G1:") == str(lines).count(sign) == 1 and sign in text.split("\n\n")[0]
        )
        assert text.split("\n\n")[0].count("•") == 1
        assert news(site, web, on=site.today + timedelta(1)) == ([], "")


def test_a_crack_is_told_after_a_failed_delivery_and_not_again_after_a_fault(site, web):
    news(site, web, girder(), DAY)
    web.status = 500
    news(site, web, girder(FIRST))
    web.status = 200
    assert news(site, web)[1].count("2026-11-20") == 1
    for spoilt in (b"spoilt", girder([*FIRST[:4], "see photo"])):
        news(site, web, spoilt)
        assert "2026-11-20" not in str(news(site, web, girder(FIRST)))


def test_a_repaired_crack_is_told_only_to_those_who_knew_the_workbook_without_it(site, web):
    news(site, web, girder(), DAY)
    assert "2026-11-20" in news(site, web, girder(FIRST, REPAIR))[1]
    with web_server() as other:
        assert "2026-11-20" not in news(site, other)[1]


def test_after_an_upgrade_only_the_new_crack_is_told(site, web):
    news(site, web, girder(FIRST), DAY)
    as_before_cracks_were_recorded(site)
    lines, text = news(site, web, girder(FIRST, SECOND))
    assert all("2026-12-23" in each and "2026-11-20" not in each for each in (lines[0], text))
    as_before_cracks_were_recorded(site)
    assert news(site, web) == news(site, web) == ([], "")


def test_the_released_state_loses_no_crack_and_its_events_gain_reminders(site, web):
    shutil.copytree(Path(__file__).parents[1] / "stored" / "3" / "results", site.out)
    log = [sisters.LOG, ["Boom", None, date(2019, 10, 22), "MPI", "crack"]]
    lines, text = news(site, web, xlsx([HEADER, node()], more={"Log": log}), date(2019, 11, 14))
    assert "2019-10-22" in str(lines) and "2019-10-22" in text.split("\n\n")[0]
    assert all(event.walk("VALARM") for event in calendar(site).walk("VEVENT"))


@pytest.mark.parametrize("stress", [71, 50], ids=["already due", "not yet soon"])
def test_a_sisters_crack_that_brings_a_date_near_is_told_once(site, web, stress):
    site.put(sisters.crane(stress=stress), "b.xlsx")
    news(site, web, sisters.crane(), sisters.DAY + timedelta(3))
    site.put(sisters.crane(sisters.CRACKED))
    web.status = 500
    summary = site.run(web).summary
    (line,) = (line for name, line in summary.changed if name == "b.xlsx")
    assert "crane.xlsx: Boom / rib" in line
    web.status = 200
    (line,) = (line for line in news(site, web)[1].splitlines() if "(b.xlsx" in line)
    assert "crane.xlsx: Boom / rib" in line
    assert news(site, web, on=site.today + timedelta(1)) == ([], "")


def test_a_sisters_crack_that_leaves_a_date_far_is_a_change_but_no_alert(site, web):
    site.put(sisters.crane(stress=40), "b.xlsx")
    news(site, web, sisters.crane(), sisters.DAY)
    lines, text = news(site, web, sisters.crane(sisters.CRACKED))
    assert len(lines) == 2 and "(b.xlsx" not in text


def test_a_date_that_drifts_is_no_change_also_beside_an_edit(site, web):
    def due():
        return site.run().summary.ranked["Duty"]["Due date"]

    lifts = [
        stories.CRANE_LIFTS[0],
        ["Hoist", 1988, None, 16, "Q2", 8000, None, "unknown", 16, "A5"],
    ]
    news(site, web, stories.crane(lifts=lifts), DAY)
    first = due()
    assert news(site, web, on=DAY + timedelta(95))[0] == [] and due() != first
    edited = stories.crane(lifts=lifts, **{"#Notes": [["painted"]]})
    assert news(site, web, edited, DAY + timedelta(109))[0] == []


def test_a_moved_date_has_one_line_for_its_node(site, web):
    news(site, web, stories.bridge(), DAY)
    lines, _ = news(site, web, stories.bridge(changed(stories.BRIDGE_JOINTS, C2=56, H2="EN 56")))
    assert [line.partition(":")[0] for line in lines] == ["Main girder"]


def test_a_setting_moves_a_date(site):
    site.run()
    ((_, line),) = site.run(allowed_probability=0.08).summary.changed
    assert "2020-03-16 → " in line


def test_a_duty_is_one_change_one_line_and_one_event(site, web):
    joints = changed(stories.CRANE_JOINTS, F2=30, F3=22)
    news(site, web, stories.crane(joints), DAY)
    (end,) = site.run().summary.ranked["Duty"]["Due date"]
    lines, text = news(site, web, on=end - timedelta(40))
    assert len(lines) == 1 and text.count("•") == 1 and "Hoist" in lines[0] and "Hoist" in text
    assert [event.start for event in calendar(site).walk("VEVENT")] == [end]


def test_earlier_changes_outlast_the_runs_that_are_read(site, monkeypatch):
    start = site.today
    for days in range(31):
        site.run(on=start + timedelta(days))
    table = dated_changes(site.run(on=LATE).summary)
    assert table["Date"] == [LATE, start] and all(table["Workbook"])
    monkeypatch.setattr(recent_changes, "MOST", 1)
    table = dated_changes(site.run().summary)
    assert table["Date"] == [LATE, start] and table["Change"][-1].code == "change-earlier-cut"


def test_events_have_reminders_and_stop_ten_years_ahead(site):
    header = ["Structure", "Crack", "Kind", "Initial depth", "Initial half-length", "Depth"]
    header += ["Thickness", "Stress range", "Years in service", "Assessment date"]
    far = ["Jib", "a", "surface", 1.5, 25, 1.6, 40, 30, 40, date(2017, 3, 1)]
    site.put(xlsx([HEADER, node(years=3)], more={"Found": [header, far]}))
    (due,) = site.run().summary.ranked["Residual life"]["Due date"]
    assert due > date(2028, 5, 23)
    (event,) = calendar(site).walk("VEVENT")
    (alarm,) = event.walk("VALARM")
    assert event.start == date(2020, 3, 17)  # five years after its Assessment date
    assert (alarm["ACTION"], alarm.TRIGGER) == ("DISPLAY", timedelta(days=-14, hours=9))


def test_a_calendar_with_nothing_due_has_a_component(site):
    site.run()
    site.put(xlsx([["Node", "FAT", "Stress range", "Cycles"], ["N", 71, 40, 1e5]]))
    site.run()
    assert [part.name for part in calendar(site).subcomponents] == ["VTIMEZONE"]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(("limit", "title"), [(160, 0), (160, 250), (500, 250)])
def test_a_message_fits_its_service_with_the_most_urgent_first(
    site, web, monkeypatch, limit, title, language
):
    monkeypatch.setattr(NotifyJSON, "body_maxlen", limit)
    monkeypatch.setattr(NotifyJSON, "title_maxlen", title)
    site.put(crane(*(node(f"Late {n}") for n in range(23))), "late.xlsx")
    site.put(girder(FIRST))
    site.run(web, on=DAY, language=language)
    (text,) = web.taken()
    shown = [line for line in text.splitlines() if line.startswith("•")]
    (more,) = (line for line in text.splitlines() if line.startswith("…"))
    assert len(text) <= limit and "G1" in shown[0] and str(25 - len(shown)) in more.split()
