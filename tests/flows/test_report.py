"""summary.xlsx, and report.html as Chromium shows it."""

import pytest

from support import fleet
from support.books import JOINTS, changed, opened, xlsx
from support.browsers import chromium, go, shown
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.examples.demo import write_examples
from weldlife_workbooks.runs.run import run_workbooks

MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script>"


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def test_the_examples_are_ranked_and_plotted_and_fit_a_page(tmp_path, browser):
    write_examples(tmp_path / "in")
    out = run_workbooks([tmp_path / "in"], tmp_path / "out").out
    with shown(browser, out) as page:
        go(page, "actions")
        first = page.locator("#actions tbody tr").first.inner_text()
        assert "Trolley girder" in first and "exceeds" in first
        go(page, "rankings")
        ranking = page.locator("#rankings table").first
        nodes = ranking.locator("tbody td:nth-child(4)").all_inner_texts()
        papers = [node for node in nodes if node.startswith("Node")]
        assert papers == [f"Node {n}" for n in (1, 3, 2, 4, 5)]  # by the paper's table 4
        captions = " ".join(page.locator("figure:has(polyline) figcaption").all_inner_texts())
        for title in ("Risk over time", "Girder", "transverse ribs", "30ХГСА"):
            assert title in captions
        for link in page.locator("td a[href^='./']").evaluate_all(
            "links => links.map(a => a.textContent)"
        ):
            assert (out / link).exists()
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
        assert page.evaluate("document.documentElement.scrollWidth") <= 688


def test_verdicts_and_notes_are_seen_without_scrolling(tmp_path, browser):
    write_examples(tmp_path / "in")
    out = run_workbooks([tmp_path / "in"], tmp_path / "out", Settings(language="ru")).out
    with shown(browser, out) as page:
        page.set_viewport_size({"width": 1300, "height": 900})
        go(page, "rankings")
        overhangs = page.locator("#rankings :is(td:first-child .status, .note div)").evaluate_all(
            """cells => cells.map(cell => cell.getBoundingClientRect().right
                - cell.closest('.wide').getBoundingClientRect().right)"""
        )
        assert len(overhangs) > 50 and max(overhangs) <= 0
        for table in page.locator("table:has(.note)").all():
            assert table.locator("th").first.inner_text() == "Оценка"
        heights = page.locator("tr.noted").evaluate_all("rows => rows.map(r => r.offsetHeight)")
        assert max(heights) < 130


def test_users_text_stays_text(tmp_path, browser):
    rows = changed(JOINTS, A2=MARKUP, B2=MARKUP, A3="x", E4=MARKUP)
    formula_like = "Node;FAT;Stress range;Cycles\n=1+1;71;71;2e6"
    fleet.write(tmp_path / "in", {"a&b #1.xlsx": xlsx(rows), "c.csv": formula_like.encode()})
    out = run_workbooks([tmp_path / "in"], tmp_path / "out").out
    with shown(browser, out) as page:
        go(page, "rankings")
        assert MARKUP in page.inner_text("body")
        assert page.locator("img").count() == 0 and page.locator("script").count() == 2
        assert page.locator("#rankings td a").first.get_attribute("href") == "./a%26b%20%231.xlsx"
    cells = [c for row in opened((out / "summary.xlsx").read_bytes(), True)["Nodes"] for c in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]


def test_the_page_stays_small_and_risk_is_against_the_allowed_probability(tmp_path):
    header = [*JOINTS[0], "Allowed probability"]
    many = xlsx(
        [header, *([f"N{n}", "butt", 71, 1, 71, "x" if n % 9 else 2e6] for n in range(200))]
    )
    strict = xlsx([header, ["strict", "butt", 71, 1, 60, 2e6, 0.5, 1e-4]])
    fleet.write(tmp_path / "in", {"z.xlsx": strict} | {f"{n}.xlsx": many for n in range(120)})
    run = run_workbooks([tmp_path / "in"], tmp_path / "out")
    computed = [row for row in run.summary.ranked["Nodes"].records() if row["Q"]]
    assert computed[0]["Node"] == "strict" and computed[0]["Q"] < computed[1]["Q"]
    assert len(run.summary.ranked["Nodes"]) == 24_001
    page = (run.out / "report.html").read_text("utf-8")
    assert len(page.encode()) < 5_000_000 and "strict" in page
    assert "21240 of 24001 rows are not fully computed" in page
