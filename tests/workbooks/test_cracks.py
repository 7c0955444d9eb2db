from pytest import approx

from support import tight_growth
from support.books import changed, recalc, xlsx

CRACKS = [
    [
        "Structure",
        "Crack",
        "Kind",
        "Initial depth",
        "Initial half-length",
        "Depth",
        "Thickness",
        "Years in service",
        "Required years",
        "Material",
        "Stress range",
    ],
    ["Girder", "a", "surface", 1.5, 25, 3, 40, 12, 7],
    ["Girder", "b", "Поверхностная", 5, 10, 10, 40],
    ["Girder", "like b", "surface", 5, 10, 5, 40],
]


def statuses(result):
    return list(result.column("Cracks results", "Crack", "Status").values())


def test_load_life_and_status_by_the_safe_years():
    result = recalc(CRACKS)
    (found,) = result["Loads results"]
    assert (
        found["Stress range"] == approx(33.84, abs=0.005)
        and found["Crossings"] == "a × b: 33.8 MPa"
    )
    whole, _ = tight_growth.grow("surface", found["Stress range"], 5, 10, 40)
    _, crack, like = result["Cracks results"]
    left = approx(whole - found["Cycles"], rel=1e-5)
    assert crack["Remaining cycles"] == left and like["Remaining cycles"] == left
    assert crack["Remaining years"] == approx(12 * (whole / found["Cycles"] - 1), rel=1e-5)
    assert (
        crack["Safe years"] == crack["Remaining years low"] / 2 < 7 < crack["Remaining years low"]
    )
    assert statuses(result) == ["ok", "exceeds", "exceeds"]


def test_a_material_comes_from_its_table_or_fails():
    rows = changed(CRACKS[:2], J2="09Г2С", K2=50)
    expected = tight_growth.grow("surface", 50, 1.5, 25, 40, depth=3)[0]
    steels = [["Material", "C", "m", "ΔKth, MPa√mm"], ["09г2с", 3.3e-11, 3, 2 * 1000**0.5]]
    result = recalc(xlsx(rows, more={"Steels": steels}))
    assert result["Loads results"][0]["Cycles"] == approx(expected / 2, rel=1e-5)
    assert recalc(rows).messages["J2"].code == "crack-material-grade"
    broken = recalc(xlsx(rows, more={"Steels": changed(steels, C2="three")}))
    assert "Steels!A2" in broken.messages["J2"] and statuses(broken) == ["error"]


def test_a_bad_row_leaves_its_structure_incomplete():
    result = recalc(changed(CRACKS, C4="pore", E4=5))
    assert "S-N data" in result.messages["J4"]
    assert statuses(result) == ["incomplete", "incomplete", "error"]
    assert result["Loads results"][0]["Status"] == "incomplete"


def test_no_common_history_is_a_problem_and_gives_no_life():
    result = recalc(changed(CRACKS, F4=20))
    assert "no common history" in result.messages["A2"]
    assert {row["Remaining years"] for row in result["Cracks results"]} == {None}
    assert "ok" not in statuses(result)


def test_cracks_that_disagree_under_a_known_load_take_the_most_cycles():
    header = ["Structure", "Crack", "Kind", "h0", "c0", "h", "t", "Δσ", "Years in service"]
    result = recalc([header, *(["S", f"c{h}", "surface", 2, 5, h, 20, 80, 10] for h in (10, 2.2))])
    (load,) = result["Loads results"]
    assert (load["Cycles"], load["Status"]) == (approx(907_717, abs=1), "incomplete")
    assert "disagree" in result["Cracks results"][0]["Note"]
    assert statuses(result) == ["incomplete", "incomplete"]
