"""inspections.ics, as a calendar program reads it."""

import shutil
from datetime import date

import icalendar
import pytest

from support.books import xlsx
from support.cranes import DUE, HEADER, LATE, Site, crane, node
from weldlife_workbooks.report import calendar
from weldlife_workbooks.state.jobs import UsageError


@pytest.fixture
def site(tmp_path, monkeypatch):
    return Site(tmp_path, monkeypatch)


def events(site):
    read = icalendar.Calendar.from_ical((site.out / "inspections.ics").read_bytes())
    return {str(event["SUMMARY"]): event for event in read.walk("VEVENT")}


def after_run(site, **options):
    site.run(**options)
    return events(site)


BOOM = "Inspection due: Boom (crane.xlsx)"


def test_a_moved_date_replaces_its_event(site):
    first = after_run(site)[BOOM]
    assert b"DTSTART;VALUE=DATE:20200316" in first.to_ical() and first.end == date(2020, 3, 17)
    site.put(crane(node("Jib", 16), node(years=16)))
    moved = after_run(site)[BOOM]
    assert (moved["UID"], moved.start) == (first["UID"], date(2019, 3, 17))
    assert moved["SEQUENCE"] > first["SEQUENCE"] and moved["DTSTAMP"].dt > first["DTSTAMP"].dt
    russian = after_run(site, language="ru")["Срок контроля: Boom (crane.xlsx)"]
    assert russian["UID"] == first["UID"] and russian["SEQUENCE"] > moved["SEQUENCE"]
    shutil.rmtree(site.out)
    assert after_run(site)[BOOM]["UID"] == first["UID"]


def test_an_unchanged_calendar_is_not_written_but_a_deleted_one_is(site):
    first, path = after_run(site), site.out / "inspections.ics"
    written = path.stat().st_mtime_ns
    site.run(on=date(2018, 6, 7))
    assert path.stat().st_mtime_ns == written
    path.unlink()
    assert after_run(site) == first


def test_what_is_overdue_is_listed_on_the_day_of_the_run(site):
    site.put(crane([*node("Undated", 23)[:-1], None]), "old.xlsx")
    found = after_run(site, on=date(2021, 7, 9))
    assert found["Inspection overdue: Boom (crane.xlsx)"].start == DUE
    reminder = found["Inspections overdue as of 2021-07-09: 2"]
    assert reminder.start == date(2021, 7, 9)
    listed = sorted(reminder["DESCRIPTION"].splitlines())
    assert listed == ["Boom (crane.xlsx): 2020-03-16", "Undated (old.xlsx)"]


def test_cracks_have_their_events_in_any_language(site):
    measured = [
        ["Crack", "Date", "Depth", "Length", "Thickness", "Kind"],
        ["m", date(2016, 5, 17), 3, None, 16, "surface"],
        ["m", date(2017, 5, 16), 4, 20],
    ]
    header = ["Structure", "Crack", "Kind", "Initial depth", "Initial half-length", "Depth"]
    header += ["Thickness", "Stress range", "Years in service", "Assessment date"]
    crack = ["Boom", "a", "surface", 1.5, 25, 3, 40, 30, 12, date(2017, 3, 1)]
    site.put(xlsx(measured, more={"Found": [header, crack]}))
    ranked = site.run().summary.ranked
    days = {*ranked["Growth"]["Next inspection"], *ranked["Residual life"]["Due date"]}
    english = {event["UID"]: event.start for event in events(site).values()}
    assert len(days) == 2 and days <= set(english.values())
    assert {e["UID"]: e.start for e in after_run(site, language="ru").values()} == english


@pytest.mark.parametrize("spoilt", [b"spoilt", crane(node(stress="x"))], ids=["file", "row"])
def test_a_failure_keeps_its_date_as_not_current(site, spoilt):
    first = after_run(site)[BOOM]
    site.put(spoilt)
    old = after_run(site)[f"Not current. {BOOM}"]
    assert (old["UID"], old.start) == (first["UID"], DUE) and old["SEQUENCE"] > first["SEQUENCE"]
    site.put(crane(node("Jib")))
    assert list(after_run(site)) == ["Inspection due: Jib (crane.xlsx)"]


def test_a_failed_run_marks_every_event(site):
    site.run()
    shutil.rmtree(site.inputs)
    with pytest.raises(UsageError):
        site.run()
    notice = "weldlife failed: the inspection dates are not current"
    assert list(events(site)) == [notice, f"Not current. {BOOM}"]
    site.put(crane())
    assert list(after_run(site)) == [BOOM]


def test_a_users_calendar_is_never_replaced(site):
    site.run()
    own = b"BEGIN:VCALENDAR\r\nPRODID:-//Office//EN\r\nEND:VCALENDAR\r\n"
    (site.out / "inspections.ics").write_bytes(own)
    run = site.run(on=LATE)
    assert "did not write" in run.failures[0] and (site.out / "summary.xlsx").exists()
    shutil.rmtree(site.inputs)
    with pytest.raises(UsageError):
        site.run()
    assert (site.out / "inspections.ics").read_bytes() == own


def test_names_stay_text(site):
    site.put(crane(node("a;b,c\\North\nEND:VEVENT\nBEGIN:VEVENT")))
    (title,) = after_run(site)
    assert "a;b,c\\North END:VEVENT BEGIN:VEVENT" in title.replace("\u200b", "")


def test_a_calendar_that_is_cut_short_says_so(site, monkeypatch):
    monkeypatch.setattr(calendar, "_MOST_EVENTS", 1)
    site.put(crane(node("Jib", 3), node()))
    assert list(after_run(site)) == ["The calendar has only the nearest 1 of 2 dates", BOOM]


def inspected(*more):
    log = [["Node", "Date", "Method", "Result"], ["Boom", date(2016, 4, 12), "mpi", "clean"], *more]
    return xlsx([HEADER, node(years=3)], more={"Log": log})


def test_the_event_is_on_the_next_inspection_after_a_logged_one(site):
    site.put(inspected())
    assert [event.start for event in after_run(site).values()] == [date(2021, 4, 12)]
    (due,) = site.run(on=date(2023, 7, 9)).summary.ranked["Inspection plan"]["Due date"]
    read = icalendar.Calendar.from_ical((site.out / "inspections.ics").read_bytes())
    assert [event.start for event in read.walk("VEVENT")] == [date(2021, 4, 12), site.today, due]


@pytest.mark.parametrize(
    "book",
    [
        inspected(["Boom", date(2017, 8, 3), "mpi", "see photo"]),
        xlsx(
            [HEADER, node(years=3)],
            more={
                "Measured": [
                    ["Crack", "Node", "Date", "Depth", "Length", "Thickness"],
                    ["C1", "Boom", date(2017, 8, 3), "deep", 20, 16],
                ]
            },
        ),
        xlsx([HEADER, node(years=3)], more={"Notes": [["Boom: crack seen near the rib"]]}),
    ],
    ids=["logged", "measured", "remarked"],
)
def test_a_crack_that_is_not_assessed_leaves_no_far_date(site, book):
    first = after_run(site)[BOOM]
    site.put(book)
    (event,) = after_run(site).values()
    assert (event["UID"], event.start) == (first["UID"], site.today)
