"""A girder of forty welds goes from its details to a plan, in the formulas as in the results."""

from itertools import cycle, islice

import pytest
from pytest import approx

from support.books import opened, parts, recalc, saved
from support.templates import built, worked
from weldlife.details.catalogue import DETAILS
from weldlife_workbooks.templates import LANGUAGES, TEMPLATES
from weldlife_workbooks.templates.catalogue.texts import FAMILIES

# Detail, length, thickness, a FAT beside it; the class, and whether the row is in doubt.
WELDS = [
    ("Transverse attachment", 32, 40, None, 80, False),
    ("Продольное ребро", None, 16, None, 56, False),
    ("Cover plate, thin", None, 40, None, 45, False),
    ("cruciform-toe", 150, 60, None, 50, False),
    ("Butt weld, low cap", None, 32, 90, 90, False),
    ("Shear stud", None, None, 100, 80, True),
    ("Hot spot: butt weld", None, None, None, 100, True),
    (None, None, 30, 63, 63, False),
]
GIRDER = list(islice(cycle(WELDS), 40))
LOADS = {
    "nodes": {"stress_range": 58, "cycles": 1.4e6},
    "plan": {"stress_factor": 1.2, "years": 14},
}


def filled(name):
    book = opened(built(name), formulas=True)
    top = int(book.active.print_title_rows.split("$")[-1])
    for number, (detail, length, thickness, fat, *_) in enumerate(GIRDER, 1):
        row = {"node": f"N{number}", "detail": detail, "length": length, "fat": fat}
        row |= {"thickness": thickness, **LOADS[name]}
        for place, given in enumerate(TEMPLATES[name].listing.inputs, 1):
            book.active.cell(top + number, place).value = row.get(given.key)
    if name == "plan":
        for row in opened(worked(name))["Spectra"]["A4:C7"]:
            for cell in row:
                book["Spectra"][cell.coordinate] = cell.value
    return saved(book), top


@pytest.mark.parametrize("name", LOADS)
def test_the_formulas_use_a_detail_as_the_results_do(name):
    data, top = filled(name)
    result = recalc(data)
    header, *rows = islice(opened(result.output).worksheets[0].values, top - 1, top + len(GIRDER))
    live = [dict(zip(header, row, strict=True)) for row in rows]
    joints = result["Joints results"]
    classes = [weld[4] for weld in GIRDER]
    assert [row["Class used"] for row in live] == [row["FAT"] for row in joints] == classes
    assert [row["Qв"] for row in live] == approx([row["Q"] for row in joints], rel=1e-9)
    assert [row["Status"] == "incomplete" for row in live] == [weld[5] for weld in GIRDER]
    assert "lowest class" in live[1]["Note"]
    if name == "plan":
        left = result.column("Plan results", "Node", "Years left")
        assert {row["Node"]: row["Years left"] for row in live} == approx(left, rel=1e-6)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_drop_down_lists_every_detail_and_the_pictures_outlive_a_run(language):
    data = worked("nodes", language)
    book = opened(data)
    (source,) = (
        r.formula1 for r in book.active.data_validations.dataValidation if "!" in r.formula1
    )
    sheet, cells = source.split("!")
    listed = [cell.value for (cell,) in book[sheet.strip("'")][cells.replace("$", "")]]
    assert sorted(listed) == sorted(detail.name.of(language) for detail in DETAILS.values())
    assert sum(part.endswith(".png") for part in parts(recalc(data).output)) == len(FAMILIES)
