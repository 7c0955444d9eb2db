import pytest
from pytest import approx

from support.books import recalc, xlsx

SPECTRA = [["Spectrum", "Stress range", "Cycles per year"], ["S", 60, 29_000], ["S", 27, 90_000]]
LOADS = {
    "fixed": {"Stress range": 41, "Cycles": 1.3e6},
    "yearly": {"Stress range": 41, "Cycles per year": 6e4, "Years in service": 17},
    "spectrum": {"Spectrum": "S", "Years in service": 17},
}


def assessed(*joints, load="fixed"):
    rows = [{"Node": f"N{i}", **joint, **LOADS[load]} for i, joint in enumerate(joints)]
    header = list(dict.fromkeys(key for row in rows for key in row))
    table = [header, *([row.get(key) for key in header] for row in rows)]
    return recalc(xlsx(table, more={"Spectra": SPECTRA}))["Joints results"]


@pytest.mark.parametrize("load", LOADS)
def test_a_detail_equals_its_class_with_thickness_counted_once(load):
    cover, its_class, rib, thick_class = assessed(
        {"Detail": "Накладка тоньше пояса", "Thickness": 40},
        {"FAT": 45},
        {"Detail": "longitudinal-attachment", "Attachment length, cm": 9, "Thickness": 40},
        {"FAT": 63, "Thickness": 40},
        load=load,
    )
    assert cover["Q"] == approx(its_class["Q"])
    assert rib["Q"] == approx(thick_class["Q"])
    assert min(cover["Q"], rib["Q"]) > 0
    assert (cover["FAT"], cover["Detail"]) == (45, "cover-plate-thin")
    assert cover["Class source"] == "EN 1993-1-9 table 8.5, detail 6; two second-hand sources"


@pytest.mark.parametrize(
    ("joint", "fat", "status", "said"),
    [
        ({"Detail": "shear-stud", "FAT": 90}, 80, "incomplete", "C2: FAT contradicts"),
        ({"Detail": "shear-stud", "FAT": 71}, 71, "incomplete", "which gives 80"),
        ({"Detail": "butt weld", "FAT": 90}, 90, "ok", "FAT is used"),
        ({"Detail": "see drawing 4", "FAT": 90}, 90, "ok", "not in the catalogue"),
        ({"Detail": "fillet-shear"}, 80, "incomplete", "B2: this is a class for shear"),
        ({"Detail": "hot-spot-butt"}, 100, "incomplete", "B2: this is a class for hot-spot"),
        ({"Detail": "longitudinal attachment"}, 56, "ok", "lowest class"),
        ({"Detail": "ребро жесткости"}, None, "error", '"Transverse attachment"'),
        ({"Detail": None}, None, "error", "B2: Detail is blank"),
    ],
)
def test_the_row_says_how_its_class_was_found(joint, fat, status, said):
    (row,) = assessed(joint)
    assert (row["FAT"], row["Status"]) == (fat, status)
    assert said in row["Note"]
