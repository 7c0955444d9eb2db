"""Steel grades and impact toughness as a Russian certificate gives them."""

import pytest

from support.books import close_to, recalc, xlsx
from weldlife.validity import MethodError
from weldlife_udfs.materials import read_material

CRACKS = ["Crack", "Date", "Depth", "Length", "Thickness", "Stress range", "Cycles per year"]
CRACKS += ["Kind", "Max stress"]


def run(toughness=None, grade="09Г2С", under="Material"):
    more = {}
    if toughness:
        header = ["Марка стали", "σт, МПа", "σв, МПа", *toughness]
        more["Сталь"] = [header, [grade, 345, 490, *toughness.values()]]
    crack = ["C1", "2025-05-02", 2, 20, 25, 60, 1e5, "surface", 230, grade]
    return recalc(xlsx([[*CRACKS, under], crack], more=more))


def figures(result):
    return [value for value in result["Growth results"][0].values() if isinstance(value, float)]


@pytest.mark.parametrize(
    "toughness",
    [
        {"KCV": 35},
        {"KCV-40": 35},
        {"Ударная вязкость KCV при −20 °С, Дж/см²": 35},
        {"KCV, МДж/м²": 0.35},
        {"KCU, Дж/см2": 90, "KCV, Дж/см2": 35},
    ],
)
def test_kcv_is_the_energy_over_the_section_under_the_notch(toughness):
    result = run(toughness)
    assert (figures(result), result.messages) == (close_to(figures(run({"KV": 28}))), {})
    assert figures(result) != figures(run({"KV": 35}))


@pytest.mark.parametrize("header", ["KCU", "KCU-40, Дж/см²", "КСУ", "Ударная вязкость, Дж/см2"])
def test_kcu_alone_is_refused(header):
    result = run({header: 59}, "Ст3сп")
    assert result.messages["D2"].code == "crack-material-kcu"
    assert result["Growth results"][0]["Status"] == "error"


@pytest.mark.parametrize("grade", ["Ст3сп", "ВСт3сп5", "09Г2С", "10ХСНД", "С345", "S355J2"])
def test_a_grade_alone_asks_for_its_certificate(grade):
    assert run(grade=grade).messages["J2"].code == "crack-material-grade"


def test_a_material_that_is_named_in_another_column_is_doubted():
    assert run({"KCV": 35}, under="Сталь").messages["A2"].code == "crack-material-not-read"


def test_a_range_takes_the_same_names():
    strengths = [["σт", 345], ["σв", 490]]
    assert read_material([*strengths, ["KCV, Дж/см²", 35]]).charpy == close_to(28)
    with pytest.raises(MethodError) as refusal:
        read_material([*strengths, ["KCU", 59]])
    assert refusal.value.argument == "kcu"
