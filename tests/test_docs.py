import re

import pytest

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
