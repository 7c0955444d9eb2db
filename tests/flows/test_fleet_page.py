"""The fleet page, as a manager uses it in Chromium."""

import json
import re
from dataclasses import replace
from datetime import date, datetime

import pytest

from support import fleet, works
from support.books import opened, records
from support.browsers import chromium, go, shown
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import listings
from weldlife_workbooks.report import page as fleet_page
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state import records as stored

PORTALS = ["Portal crane 2", "Portal crane 9", "Portal crane 10"]
VIEWS = ("structures", "actions", "programme", "changes", "nodes", "rankings", "inputs")


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def run(folder, books, day=works.DAY, language="en"):
    fleet.write(folder / "in", books)
    return run_workbooks([folder / "in"], folder / "out", Settings(as_of=day, language=language))


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    """The mast came in the second run, and the crack of crane 2 in the third."""
    folder, books = tmp_path_factory.mktemp("works"), works.books()
    earlier = books | {"port/k-02.xlsx": works.portal_crane("Portal crane 2", 2016, 58)}
    run(folder, {k: v for k, v in earlier.items() if k != "mast.xlsx"}, date(2026, 9, 14))
    run(folder, earlier, date(2026, 10, 22))
    return run(folder, books)


@pytest.fixture
def page(browser, done):
    with shown(browser, done.out) as page:
        yield page


def names(page):
    return page.locator("section:visible .row .name a").all_inner_texts()


def column(page, title):
    return page.locator(f"section:visible td[data-title='{title}']").all_inner_texts()


def open_structure(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_selector("#structure h2")


def exported(page):
    with page.expect_download() as download:
        page.click("#export")
    return opened(download.value.path().read_bytes(), True).worksheets[0]


def test_structures_have_their_names_and_the_worst_comes_first(page):
    standing = dict(zip(names(page), column(page, "Status"), strict=True))
    assert list(standing.items())[:3] == [
        ("Portal crane 2", "exceeds"),
        ("spoilt.xlsx", "error"),
        ("Canal bridge", "inspection overdue"),  # its last one was over five years ago
    ]
    assert list(standing.values())[3:] == ["ok"] * 4
    go(page, "actions")
    assert names(page) == list(standing)[:3]


def test_search_filters_and_sorting(page):
    page.fill("[name=words]", "CRANE portal")
    assert sorted(names(page)) == sorted(PORTALS)
    page.get_by_role("button", name="Structure").click()
    assert names(page) == PORTALS
    page.get_by_role("button", name="Structure").click()
    assert names(page) == PORTALS[::-1]
    page.fill("[name=words]", "k-09")
    assert names(page) == ["Portal crane 9"]
    page.click("[type=reset]")
    page.select_option("[name=mark]", "error")
    assert names(page) == ["spoilt.xlsx"]
    page.click("[type=reset]")
    go(page, "nodes")
    page.select_option("[name=family]", label="Boom foot")
    assert column(page, "Node") == ["Boom foot"] * 3
    page.fill("[name=from]", "2029-06-11")  # five years after the inspection of crane 9
    page.fill("[name=until]", "2029-06-11")
    assert names(page) == ["Portal crane 9"]
    page.fill("[name=until]", "2029-06-10")
    assert names(page) == []
    page.click("[type=reset]")
    page.get_by_role("button", name="Q", exact=True).click()
    numbers = list(map(float, column(page, "Q")))
    assert numbers == sorted(numbers) and len(set(numbers)) > 3


def test_a_structure_opens_and_closes_by_keyboard(page):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent") == "Portal crane 2":
            break
    page.keyboard.press("Enter")
    page.wait_for_selector("#structure h2:focus")
    assert "Boom foot" in page.inner_text(".conclusion")
    assert {"Boom foot", "Portal leg", "Slewing ring"} == set(column(page, "Node"))
    assert column(page, "Result") == ["crack", "clean"]
    lines = page.locator("#structure figure").first.locator("polyline")
    dashes = lines.evaluate_all("lines => lines.map(l => l.getAttribute('stroke-dasharray'))")
    assert len(set(dashes)) == 4  # three nodes and the limit differ by more than colour
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    page.wait_for_selector("#structures a:focus")
    assert page.evaluate("document.activeElement.textContent") == "Portal crane 2"


def test_the_programme_has_the_dates_of_the_plan_and_exports_what_is_chosen(page, done):
    plan = fleet.sheet(done.out / "port/k-09.xlsx", "Plan results")[0]
    go(page, "programme")
    page.fill("[name=words]", "k-09 boom")
    assert column(page, "Date") == ["2029-06-11", *plan["Planned dates"].split(", ")]
    assert page.locator(".group").first.inner_text() == "2029, quarter 2"
    page.click("[type=reset]")
    page.click(".now button")
    assert sorted(names(page)) == ["Canal bridge", "Portal crane 2"]
    page.get_by_role("button", name="2029, Quarter 2: 1").click()
    first, gap = records(exported(page))[:2]
    assert (first["Date"], first["Structure"]) == (datetime(2029, 6, 11), "Portal crane 9")
    assert first["Workbook"] == "port/k-09.xlsx" and gap["Structure"] is None


def test_changes_since_the_last_run_or_a_date(page):
    go(page, "changes")
    assert "Portal crane 2" in names(page) and "Lighting mast" not in names(page)
    page.fill("[name=since]", "2026-10-22")
    assert {"Portal crane 2", "Lighting mast"} <= set(names(page))
    assert set(column(page, "Date")) == {"2026-10-22", "2027-01-08"}
    page.fill("[name=since]", "2026-10-23")
    assert set(column(page, "Date")) == {"2027-01-08"}


def test_without_scripts_it_shows_verdicts_and_problems(browser, done):
    with shown(browser, done.out, java_script_enabled=False) as page:
        first = page.locator("#structures tbody tr").first.inner_text()
        assert "Portal crane 2" in first and "exceeds" in first
        assert page.locator("#structures tbody tr:visible").count() == 7
        assert page.locator("#inputs td:visible", has_text="spoilt.xlsx").count() == 2
        assert not page.is_visible("form")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_view_fits_a_phone_and_a_sheet_of_paper(browser, tmp_path, language):
    out = run(tmp_path, works.books(), language=language).out
    with shown(browser, out) as page:
        for view in (*VIEWS, "structure/bridge.xlsx"):
            page.evaluate("view => { location.hash = view }", view)
            page.wait_for_selector(f"body[data-view={view.split('/')[0]}]")
            for media, width in (("screen", 340), ("print", 688)):
                page.emulate_media(media=media)
                page.set_viewport_size({"width": width, "height": 700})
                assert page.evaluate("document.documentElement.scrollWidth") <= width, view


def test_a_long_list_is_shown_in_parts_and_printed_whole(browser, tmp_path):
    rows = [[f"N{n}", "rib", 71, 1, 40, 1e5, date(2012, 4, 17)] for n in range(300)]
    out = run(tmp_path, {"a.xlsx": works.named("Long", [works.HEADER, *rows])}).out
    with shown(browser, out) as page:
        go(page, "nodes")
        assert len(names(page)) == 50
        page.click("#nodes .more button")
        assert len(names(page)) == 250
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert len(names(page)) == 300


@pytest.mark.parametrize("language", ["en", "ru"])
def test_users_text_stays_text_in_the_page_and_the_export(browser, tmp_path, language):
    name = "</script><!--<script>\u2028<img src=x onerror=alert(1)> & {0}"
    nodes = ["=1+1", "+7;Я", "-2+3", '@SUM(1) "a"', "a_x0041_</template>"]
    lines = [works.HEADER, *([n, "rib", 71, 1, 40, 1e5, "2012-04-17", "<b>"] for n in nodes)]
    quoted = (";".join('"{}"'.format(str(v).replace('"', '""')) for v in line) for line in lines)
    books = {"a #1%.xlsx": works.portal_crane(name, 2012, 55), "b.csv": "\n".join(quoted).encode()}
    out = run(tmp_path, books, language=language).out
    with shown(browser, out) as page:
        page.click("#structures a:has-text('script')")
        assert page.text_content("#structure h2").split() == name.split()
        assert page.get_attribute("#structure .quiet a", "href") == "./a%20%231%25.xlsx"
        go(page, "programme")
        assert page.locator("img, select b").count() == 0 and page.locator("script").count() == 2
        cells = [cell for row in exported(page).iter_rows() for cell in row if cell.value]
    texts = {cell.value.replace("_x005F_", "_") for cell in cells if cell.data_type == "s"}
    assert set(nodes) <= texts and not any(cell.data_type == "f" for cell in cells)


def test_embedded_data_cannot_end_its_element():
    texts = ["</script>", "<!--", "\u2028\u2029", "\\u003c"]
    data = listings.embedded(texts)
    assert json.loads(data) == texts and not set(data) & set("<\u2028\u2029")


def test_no_date_lies_over_100_years_ahead(tmp_path):
    rows = [works.HEADER, ["Leg", "rib", 71, 1, 44, 2e4, date(2012, 4, 17)]]
    far = run(tmp_path, {"a.xlsx": works.named("Mast", rows)})
    assert far.summary.ranked["Inspection plan"]["Due date"][0].year > 2127
    html = (far.out / "report.html").read_text("utf-8")
    assert max(map(int, re.findall(r"(\d{4})-\d\d-\d\d", html))) <= 2127
    assert "over 100 years" in html


def test_an_unchanged_workbook_keeps_its_name_and_conclusion(tmp_path):
    first = run(tmp_path, {"a.xlsx": works.books()["port/k-09.xlsx"]})
    again = run(tmp_path, {})
    assert again.summary.runs[0].recomputed == 0
    assert again.records[0].portrait == first.records[0].portrait
    assert again.records[0].portrait["name"] == "Portal crane 9"


def test_records_of_earlier_releases_are_shown_by_their_files(browser, done, tmp_path):
    old = []
    for path in stored.load_all(done.out):
        fields = json.loads(path.read_bytes()) | {"format": 2}
        del fields["portrait"], fields["families"]
        (tmp_path / "record.json").write_text(json.dumps(fields))
        old.append(stored.load(tmp_path / "record.json"))
    (tmp_path / "report.html").write_bytes(fleet_page.render(replace(done.summary, records=old)))
    with shown(browser, tmp_path) as page:
        open_structure(page, "port/k-02.xlsx")
        assert page.inner_text("#structure .heading .status") == "exceeds"


def test_a_page_that_fails_leaves_the_old_one_whole(tmp_path, monkeypatch):
    out = run(tmp_path, {"a.xlsx": works.books()["mast.xlsx"]}).out
    old = (out / "report.html").read_bytes()
    monkeypatch.setattr(listings, "embedded", lambda data: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run(tmp_path, {})
    assert [path.read_bytes() for path in out.rglob("report.html")].count(old) == 1
