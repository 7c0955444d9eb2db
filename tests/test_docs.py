import json
import re
import shutil

import pytest

from support.books import opened, xlsx
from support.commands import weldlife
from support.data import ROOT
from weldlife_udfs import reference as functions
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_workbooks.tables import reference as tables

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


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


def test_the_walk_through_gives_what_it_shows(tmp_path):
    text = (ROOT / "docs" / "walk-through.md").read_text("utf-8")
    shutil.copy(ROOT / "docs" / "gauge.csv", tmp_path)
    spectrum, recalc = (line.split() for line in re.findall(r"(?m)^weldlife (.*)", text))
    joints, (header, *shown) = (
        [
            [cell.strip() for cell in row.split("|")[1:-1]]
            for row in table.splitlines()
            if "---" not in row
        ]
        for table in re.findall(r"(?m)^\| Node.*\n(?:\|.*\n)+", text)
    )
    assert weldlife(*spectrum, cwd=tmp_path).returncode == 0
    blocks = list(opened((tmp_path / "gauge-spectrum.xlsx").read_bytes()).active.values)
    (tmp_path / "crane.xlsx").write_bytes(xlsx(joints, more={"Spectra": blocks}))
    (book,) = json.loads(weldlife(*recalc, "--json", cwd=tmp_path).stdout)["workbooks"]
    plan = ([row[name] for name in header] for row in book["tables"]["Plan results"])
    assert [[v if isinstance(v, str) else f"{v:.3g}" for v in row] for row in plan] == shown
