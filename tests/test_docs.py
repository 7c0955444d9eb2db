import re
import shutil
from datetime import date

import pytest

from support.books import opened, xlsx
from support.commands import weldlife
from support.data import ROOT
from weldlife_udfs import reference as functions
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_workbooks.tables import reference as tables

PAGES = [ROOT / "README.md", ROOT / "README.ru.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(("name", "module"), [("functions.md", functions), ("tables.md", tables)])
def test_the_reference_is_in_step(name, module):
    written = (ROOT / "docs" / name).read_text("utf-8")
    assert written == module.as_markdown(), "run: python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_function_names_exist(page):
    text = page.read_text("utf-8")
    links = re.findall(r"\]\((?!https:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert set(re.findall(r"WELD_[A-Z0-9_]+", text)) <= set(CATALOGUE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_linked_headings_exist(page):
    links = re.findall(r"\]\((?!https:)([^)#]*)#([^)]+)\)", page.read_text("utf-8"))
    for name, anchor in links:
        target = page.parent / name if name else page
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
        assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def tables_that_start_with(header, text):
    return [
        [
            [cell.strip() for cell in row.split("|")[1:-1]]
            for row in table.splitlines()
            if "---" not in row
        ]
        for table in re.findall(rf"(?m)^\| {header} \|.*\n(?:\|.*\n)+", text)
    ]


def as_shown(value, decimal_mark, date_format):
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return value.strftime(date_format)
    return f"{value:.3g}".replace(".", decimal_mark)


@pytest.mark.parametrize(
    ("page", "node", "plan_sheet", "decimal_mark", "date_format"),
    [
        ("docs/walk-through.md", "Node", "Plan results", ".", "%Y-%m-%d"),
        ("README.ru.md", "Узел", "Результаты по срокам", ",", "%d.%m.%Y"),
    ],
    ids=["en", "ru"],
)
def test_the_walk_through_gives_what_it_shows(
    tmp_path, page, node, plan_sheet, decimal_mark, date_format
):
    text = (ROOT / page).read_text("utf-8")
    shutil.copy(ROOT / "docs" / "gauge.csv", tmp_path)
    spectrum, recalc = (line.split() for line in re.findall(r"(?m)^weldlife (.*)", text))
    joints, (header, *shown) = tables_that_start_with(node, text)
    assert "--as-of" in recalc, "the results would depend on the day of the test"

    assert weldlife(*spectrum, cwd=tmp_path).returncode == 0
    spectra = opened((tmp_path / "gauge-spectrum.xlsx").read_bytes()).active
    (tmp_path / "crane.xlsx").write_bytes(xlsx(joints, more={spectra.title: list(spectra.values)}))
    assert weldlife(*recalc, cwd=tmp_path).returncode == 0

    names, *rows = opened((tmp_path / "results" / "crane.xlsx").read_bytes())[plan_sheet].values
    plan = [
        [as_shown(row[names.index(name)], decimal_mark, date_format) for name in header]
        for row in rows
    ]
    assert plan == shown
