import pytest

from support.data import ROOT
from weldlife.details.catalogue import DETAILS
from weldlife.messages import languages
from weldlife_workbooks.templates.catalogue import page, texts
from weldlife_workbooks.templates.catalogue.sketches import PICTURES, SKETCHES


@pytest.mark.parametrize("language", languages())
def test_the_page_is_in_step_and_has_every_detail(language):
    written = (ROOT / "docs" / page.file_name(language)).read_text("utf-8")
    assert written == page.as_markdown(language), "run: python docs/generate.py"
    assert [key for key in DETAILS if f"`{key}`" not in written] == []


@pytest.mark.parametrize("family", texts.FAMILIES)
def test_each_family_has_its_sketch(family):
    drawn = (ROOT / "docs" / "details" / f"{family}.svg").read_text("utf-8")
    assert drawn == SKETCHES[family], "run: python docs/sketches.py"
    assert (PICTURES / f"{family}.png").read_bytes().startswith(b"\x89PNG")
    assert (">L<" in drawn) == any(detail.needs_length for detail in texts.members(family))


def test_the_page_shows_which_side_of_a_boundary_a_size_lies():
    assert texts.classes(DETAILS["cruciform-toe"])[:2] == ["80: L < 50", "71: 50 ≤ L ≤ 80"]
    assert texts.classes(DETAILS["transverse-attachment"]) == ["80: L ≤ 50", "71: 50 < L ≤ 80"]
