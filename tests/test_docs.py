import doctest
import re
import shutil
from datetime import date, datetime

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


def test_the_python_example_gives_what_it_shows():
    result = doctest.testfile(str(ROOT / "docs" / "python.md"), False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


def commands_and_tables(text):
    """In the page's order: each command as a text, and each table as its rows."""
    for command, table in re.findall(r"(?m)^weldlife (.*)|((?:^\|.*\n)+)", text):
        rows = (row for row in table.splitlines() if "---" not in row)
        yield command or [[cell.strip() or None for cell in row.split("|")[1:-1]] for row in rows]


def as_shown(value, decimal_mark, date_format):
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, date):
        return value.strftime(date_format)
    return f"{value:.3g}".replace(".", decimal_mark)


def results_as_shown(path, header, notation):
    """From the plan or the growth results, whichever has these columns."""
    for names, *rows in (list(sheet.values) for sheet in opened(path.read_bytes())):
        if set(header) <= set(names):
            return [[as_shown(row[names.index(n)], *notation) for n in header] for row in rows]
    return []


@pytest.mark.parametrize(
    ("page", "node", "crack", "status", "repaired", "notation"),
    [
        ("docs/walk-through.md", "Node", "Crack", "Status", "repaired", (".", "%Y-%m-%d")),
        ("README.ru.md", "Узел", "Трещина", "Оценка", "заварено", (",", "%d.%m.%Y")),
    ],
    ids=["en", "ru"],
)
def test_the_walk_through_gives_what_it_shows(
    tmp_path, page, node, crack, status, repaired, notation
):
    shutil.copy(ROOT / "docs" / "gauge.csv", tmp_path)
    typed, compared = {}, 0
    for step in commands_and_tables((ROOT / page).read_text("utf-8")):
        if isinstance(step, str):
            if typed:
                assert "--as-of" in step, "the results would depend on the day of the test"
                spectra = opened((tmp_path / "gauge-spectrum.xlsx").read_bytes()).active
                sheets = {f"Sheet {n}": rows for n, rows in enumerate(typed.values(), 1)}
                (tmp_path / "crane.xlsx").write_bytes(xlsx(list(spectra.values), more=sheets))
            done = weldlife(*step.split(), cwd=tmp_path)
            assert done.returncode == 0, done.stdout + done.stderr
            continue
        header, *rows = step
        if header[0] in (node, crack) and header[-1] == status:
            found = results_as_shown(tmp_path / "results" / "crane.xlsx", header, notation)
            assert found[: len(rows)] == rows
            compared += 1
            due = rows[0][-2]
        elif header[0] in (node, crack):
            typed.setdefault(tuple(header), [header]).extend(rows)
            if repaired in rows[0]:
                typed = {key: table for key, table in typed.items() if key[0] != crack}

    assert compared == 6
    calendar = (tmp_path / "results" / "inspections.ics").read_text("utf-8")
    assert f"DTSTART;VALUE=DATE:{datetime.strptime(due, notation[1]):%Y%m%d}" in calendar
    assert due in (tmp_path / "crane.html").read_text("utf-8")
