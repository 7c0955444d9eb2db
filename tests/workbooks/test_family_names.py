"""What a workbook that stands alone says of its families."""

import pytest

from support.books import changed, xlsx
from support.codes import codes_in
from support.sisters import DAY, JOINTS
from weldlife_workbooks import ranges
from weldlife_workbooks.assessment.family_names import Family, near_names
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet.page import calculation_sheet
from weldlife_workbooks.runs.recalculation import recalculate


def register(*families):
    rows = (changed(JOINTS, A2=f"N{n}", E2=55, H2=name)[1] for n, name in enumerate(families))
    return [JOINTS[0], *rows]


def joints(*families):
    outcome = recalculate("a.xlsx", xlsx(register(*families)), Settings(as_of=DAY))
    assert outcome.status == "ok"
    return next(table for table in outcome.assessment.tables if table.name == "Joints results")


@pytest.mark.parametrize(
    ("single", "other", "rows", "warns"),
    [
        ("Boom fot", "Boom foot", 5, True),
        ("Boom fot", "Boom foot", 1, True),
        ("Gidrer", "Girder", 2, True),
        ("Foot, boom", "Boom foot", 2, True),
        ("КК20", "КК-20", 1, True),
        ("Балка концевоя", "Балка концевая", 3, True),
        ("Girder B", "Girder A", 4, True),
        ("Girder B", "Girder A", 1, False),
        ("Type 12", "Type 13", 1, False),
        ("Rib 1.1", "Rib 11", 1, False),
        ("F2", "F1", 4, False),
        ("Boom head", "Boom foot", 4, False),
    ],
)
def test_which_names_are_close(single, other, rows, warns):
    own, larger = Family(single, 1, "Data", "H2"), Family(other, rows, "Data", "H3")
    assert near_names([own, larger]).get(own.key) == ((own, larger) if warns else None)


def test_families_of_several_rows_are_not_doubted():
    named = [Family(name, 1, "Data", "H2") for name in ("Girder A", "Girder B") * 2]
    assert near_names(named) == {}


def test_the_rows_with_a_family_say_that_one_workbook_was_seen():
    notes = joints("Boom foot", None, "boom foot", "Boom fot")["Note"]
    assert ["family-one-workbook" in codes_in(note) for note in notes] == [True, False, True, True]
    assert ["family-near-name" in codes_in(note) for note in notes] == [False] * 3 + [True]
    assert "Data!H5" in notes[3]


def test_the_cell_and_the_sheet_to_sign_say_it_too():
    (note,) = joints("Boom foot")["Note"]
    said = next(p for p in note.parameters["parts"] if "family-one-workbook" in codes_in(p))
    ((*parts,),), doubts = ranges.results("Joints", ["Note"] * 3, DAY, [register("Boom foot")])
    assert said in "".join(parts) and doubts == []
    sheet = calculation_sheet("a.xlsx", xlsx(register("Boom foot")), Settings(as_of=DAY))
    assert said in sheet.html.decode()
    assert sheet.html.decode().index("Before you sign") < sheet.html.decode().index('id="methods"')
