"""The fleet page with 10,000 nodes: its size, and how soon a filter answers in Chromium.

The peer of a filter is the usual plain way: every row stands in the page, and is shown or hidden.
Run: python benchmarks/fleet_page.py [structures]
"""

import random
import shutil
import sys
import tempfile
from datetime import date
from pathlib import Path

import openpyxl
from playwright.sync_api import sync_playwright

from measuring import best, compare, header, shown
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.report import page, summary
from weldlife_workbooks.runs.run import run_workbooks

NODES = 10_000
TIMED = """([name, values]) => values.map(value => {
    const field = document.forms[0].elements[name], start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", {bubbles: true}));
    document.body.offsetHeight;
    return (performance.now() - start) / 1000;
})"""
EVERY_ROW = """() => {
    const {lists, structures} = JSON.parse(document.getElementById("data").textContent);
    const {columns, owners} = lists.nodes;
    document.body.innerHTML = "<form><input name=words></form><table></table>";
    const rows = owners.map((owner, n) => {
        const row = document.querySelector("table").appendChild(document.createElement("tr"));
        for (const {kind, texts, cells} of columns)
            if (kind != "note")
                row.insertCell().append(cells ? texts[cells[n]] : structures[owner][0]);
        return [row, row.textContent.toLowerCase()];
    });
    document.forms[0].addEventListener("input", ({target}) => {
        for (const [row, text] of rows) row.hidden = !text.includes(target.value);
    });
    document.body.offsetHeight;
}"""
FILTERS = {
    "words": ["у", "узел 1", "кран 7", ""],
    "mark": ["exceeds", "ok", "soon", ""],
    "family": ["0", "1", ""],
    "until": ["2029-06-30", "2033-12-31", ""],
}


def write_fleet(folder: Path, structures: int) -> None:
    """In Russian, whose texts take twice the bytes. Each crane has a log."""
    chance = random.Random(1)
    for number in range(structures):
        book = openpyxl.Workbook()
        joints, log = book.worksheets[0], book.create_sheet("Log")
        joints.append(["Конструкция", f"Портальный кран {number}"])
        joints.append([])
        titles = "Node,Joint,FAT,Count,Stress range,Cycles per year,In service since,Family"
        joints.append(titles.split(","))
        log.append(["Node", "Date", "Method", "Result"])
        since = date(chance.randrange(1995, 2020), 4, 17)
        for n in range(NODES // structures):
            node, family = f"Узел {number}-{n}", f"Серия {number % 40}" if n == 0 else None
            joints.append([node, "ребро", 71, 2, chance.uniform(25, 62), 1e5, since, family])
            if n % 5 == 0:
                log.append([node, date(2024, 6, 11), "mpi", "clean"])
        book.save(folder / f"кран-{number}.xlsx")


def main(structures: int = 500) -> None:
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder, out = Path(temporary, "in"), Path(temporary, "out")
        folder.mkdir()
        write_fleet(folder, structures)
        run = run_workbooks([folder], out, Settings(as_of=date(2027, 1, 8), language="ru"))
        report = out / "report.html"
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        opening = best(lambda: [tab.goto(to) for to in ("about:blank", report.as_uri())], 3)
        tab.click("nav a[href='#nodes']")
        tab.wait_for_selector("#nodes .row")
        times = {name: max(tab.evaluate(TIMED, [name, each])) for name, each in FILTERS.items()}
        tab.evaluate(EVERY_ROW)
        plain = max(tab.evaluate(TIMED, ["words", FILTERS["words"]]))
        print(
            f"{run.summary.runs[0].nodes} nodes of {structures} structures: "
            f"{report.stat().st_size / 1e6:.2f} MB, opens in {shown(opening)}"
        )
        header("Work", "weldlife", "Peer", "Its time", "Times faster")
        for name, seconds in times.items():
            compare(f"slowest filter by {name}", seconds, "search among every row", plain)
        ours = best(lambda: page.render(run.summary), 3)
        compare(
            "make the page", ours, "summary.xlsx", best(lambda: summary.workbook(run.summary), 3)
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
