"""What engineers add to a table: factors, limits, amplitudes and the environment."""

from datetime import date

import pytest
from pytest import approx

from support.books import recalc, xlsx
from weldlife_workbooks.assessment.settings import Settings

TODAY = date(2024, 5, 17)
ROW = {"Node": "Deck", "Curve": "DNV F air", "Stress range": 45, "Cycles": 4e5}
PLAIN = {"Node": "Deck", "FAT": 71, "Stress range": 45, "Cycles": 4e5}
CRACK = {"Crack": "C1", "Date": date(2024, 3, 9), "Depth": 2, "Length": 10, "Thickness": 20}
LOAD = {"Stress range": 40, "Cycles per year": 1e4}
BLOCKS = ["Spectrum", "Stress range", "Cycles per year"]
BY_SPECTRUM = {"Node": "Deck", "Curve": "DNV F air", "Spectrum": "Crane", "Years in service": 7}


def damage(stress, cycles=4e5):
    """On the first slope of DNV F in air."""
    return cycles * stress**3 / 10**11.855


def table(*rows):
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key) for key in header] for row in rows)]


def run(*rows, title=(), **more):
    return recalc(xlsx([*title, *table(*rows)], more=more), settings=Settings(as_of=TODAY))


def codes(result):
    return {problem.cell: problem.message.code for problem in result.problems}


def code_damage(result):
    return [row["Code damage"] for row in result["Code results"]]


NAMES = (
    "SCF|Kt|K_t|SCF (toe)|Stress concentration factor, Kt|Stress conc. factor|ασ|Кт|"
    "Коэффициент концентрации напряжений|Коэф. конц. напр.|Коэф. напр.|Коэфф. напряжений|"
    "К-т динамичности|Коэф-т концентрации|Dynamic factor|Impact factor|DAF|Dyn. factor|Кд|γFf|"
    "gamma_Ff|Load factor|km|Misalignment factor km|Stress factor"
)


@pytest.mark.parametrize("name", NAMES.split("|"))
def test_a_factor_multiplies_the_stress_from_a_column_or_a_title(name):
    for result in (
        run(ROW | {name: 1.4}),
        run(ROW, title=[[name, 1.4], []]),
        run(ROW, title=[[name, 1.4]]),
        run(ROW, title=[[f"{name} = 1,4"]]),
        run(ROW, Cover=[["Project", "Quay"], [name, 1.4]]),
    ):
        assert (code_damage(result), codes(result)) == ([approx(damage(63))], {})


@pytest.mark.parametrize("name", ["км", "КМ", "КД", "КТ"])
def test_a_look_alike_is_no_factor(name):
    assert code_damage(run(ROW | {name: 2})) == [approx(damage(45))]


def test_factors_multiply_and_each_is_shown():
    result = run(ROW | {"SCF": 1.5, "km": 1.2}, ROW | {"Node": "Mast"}, title=[["γFf", 1.1], []])
    assert code_damage(result) == approx([damage(45 * 1.98), damage(45 * 1.1)])
    first, _ = result["Joints results"]
    assert first["Total factor"] == approx(1.98)
    assert first["Factors"] == "SCF 1.5 × Misalignment factor 1.2 × Load factor 1.1"
    assert first["Q"] == approx(run(ROW | {"Stress range": 45 * 1.98}).node_q["Deck"])


@pytest.mark.parametrize(
    ("name", "title", "own", "used", "doubted"),
    [
        ("SCF", 1.5, 1.5, 1.5, False),
        ("SCF", 1.5, 1.8, 1.8, False),
        ("SCF", 1.5, 1.2, 1.5, True),
        ("Stress factor", 1.5, 1.2, 1.8, True),
        ("Stress factor", 1, 1.3, 1.3, False),
    ],
)
def test_a_title_and_a_column_of_one_name(name, title, own, used, doubted):
    result = run(ROW | {name: own}, title=[[name, title], []])
    assert code_damage(result) == [approx(damage(45 * used))]
    assert codes(result) == ({"B1": "title-value-differs"} if doubted else {})


def test_each_table_takes_its_own_title():
    rows = [["SCF", 1.6], *table(ROW), [], ["SCF", 1.2], *table(ROW | {"Node": "Mast"})]
    result = recalc(rows)
    assert (code_damage(result), codes(result)) == (approx([damage(72), damage(54)]), {})


def test_a_factor_that_a_formula_has_applied_counts_once():
    fed = ROW | {"Stress range": "=45*E2", "SCF": 1.6}
    assert code_damage(run(fed, ROW | {"SCF": 1.2})) == approx([damage(72), damage(54)])
    for result in (
        run(ROW | {"Stress range": "=90*B1"}, title=[["Load factor", 0.8], []]),
        run(ROW | {"Stress range": "=45*Cover!B1"}, Cover=[["SCF", 1.6]]),
        run(ROW | {"Stress range": "=40+5", "SCF": 1.6}),
        run(ROW | {"SCF": 1.25, "DAF": 1.28, "Stress factor": "=E2*F2"}),
    ):
        assert (code_damage(result), codes(result)) == ([approx(damage(72))], {})


def test_a_cover_cannot_lower_the_stress():
    result = run(ROW, Cover=[["Load factor", 0.6]])
    assert code_damage(result) == [approx(damage(45))]
    assert codes(result) == {"B1": "title-value-not-own"}


@pytest.mark.parametrize(
    "title", [["SCF", "about 2"], ["SCF", -2], ["Girder G1, SCF 2.5"], ["γMf = 1.35; DFF = 3"]]
)
def test_a_title_that_is_not_read_is_doubted(title):
    assert run(ROW, title=[title, []]).node_status == {"Deck": "incomplete"}


@pytest.mark.parametrize("cells", [{"Impact factor": 0.15}, {"km": 124.5}, {"SCF": 0.8}])
def test_an_unusual_factor_is_doubted(cells):
    assert codes(run(PLAIN | {"Stress range": 5} | cells))["E2"] == "factor-unusual"


def test_a_shared_title_counts_once_for_a_spectrum_and_its_joint():
    blocks = [BLOCKS, ["Crane", 60, 9e3]]
    title = [["SCF", 1.3], []]
    for result in (
        recalc([*title, *blocks, [], *table(BY_SPECTRUM)]),
        recalc([*title, *table(BY_SPECTRUM), [], *blocks]),
        run(BY_SPECTRUM, Spectra=blocks, Cover=title),
        run(BY_SPECTRUM, Spectra=[*title, *blocks]),
    ):
        assert (code_damage(result), codes(result)) == ([approx(damage(78, 63e3))], {})


@pytest.mark.parametrize("name", ["Stress factor", "SCF"])
def test_a_measured_crack_takes_its_factors(name):
    def life(result):
        (crack,) = result["Growth results"]
        return crack["Safe years"], crack["Critical depth"]

    fracture = {"Toughness": 45, "Yield strength": 355}
    raised = life(run(CRACK | LOAD | fracture | {"Stress range": 100, "Max stress": 200}))
    crack = CRACK | LOAD | fracture | {"Max stress": 80}
    assert life(run(crack | {name: 2.5})) == approx(raised)
    assert life(run(crack, title=[[name, 2.5], []])) == approx(raised)
    assert 0 < raised[0] < life(run(crack))[0] / 10


def test_a_found_crack_takes_its_factors():
    crack = {"Structure": "S", "Crack": "C", "Kind": "surface", "Initial depth": 1}
    crack |= {"Initial half-length": 3, "Depth": 3, "Thickness": 20, "Years in service": 9}
    (factored,) = run(crack | {"Stress range": 50, "Kt": 1.6})["Cracks results"]
    (raised,) = run(crack | {"Stress range": 80})["Cracks results"]
    assert factored["Remaining cycles"] == approx(raised["Remaining cycles"])
    assert factored["Factors"] == "SCF 1.6"


@pytest.mark.parametrize(
    ("cells", "title", "allowed"),
    [
        ({"DFF": 5}, [], 0.2),
        ({"DFF": 5, "Allowed damage": 0.5}, [], 0.2),
        ({"DFF": 2, "Allowed damage": 0.3}, [], 0.3),
        ({}, [["Design fatigue factor", 10]], 0.1),
        ({"DFF": 2}, [["Allowed damage", 0.25]], 0.25),
    ],
)
def test_the_stricter_limit_holds(cells, title, allowed):
    result = run(ROW | {"Stress range": 90} | cells, title=title)
    assert result["Code results"][0]["Allowed damage"] == approx(allowed)
    assert (result.node_status, codes(result)) == ({"Deck": "exceeds"}, {})


def test_a_dff_below_one_is_refused():
    assert codes(run(ROW | {"DFF": 0.2})) == {"E2": "code-dff"}


def test_a_partial_factor_in_a_title_divides_the_strength():
    result = run(ROW | {"Curve": "EN 71"}, title=[["γMf", 1.35], []])
    assert code_damage(result) == [approx(0.2 * (45 * 1.35 / 71) ** 3)]


@pytest.mark.parametrize("given", [("γMf", 1.35), ("DFF", 3), ("Allowed damage", 0.5)])
def test_a_limit_without_a_curve_is_doubted(given):
    assert codes(run(PLAIN | dict([given]))) == {"E2": "code-value-unused"}
    assert codes(run(PLAIN, title=[given, []])) == {"B1": "code-value-unused"}


@pytest.mark.parametrize(
    ("header", "cell", "stress"),
    [
        ("Stress range, ± MPa", 45, 90),
        ("Stress range (+/- MPa)", "45", 90),
        ("Размах ±, кН/см2", 4.5, 90),
        ("Stress range", "±45", 90),
        ("Stress range", "+/- 45,5 MPa", 91),
        ("Stress range, ±MPa", "± 45", 90),
    ],
)
def test_an_amplitude_is_half_a_range(header, cell, stress):
    result = run({"Node": "Deck", "Curve": "DNV F air", header: cell, "Cycles": 4e5})
    assert (code_damage(result), codes(result)) == ([approx(damage(stress))], {})


@pytest.mark.parametrize("cells", [{"Stress range": "45 ± 5"}, {"Cycles": "±400000"}])
def test_another_plus_minus_is_refused(cells):
    assert run(ROW | cells)["Joints results"][0]["Status"] == "error"


@pytest.mark.parametrize("cells", [{"FAT": "45*"}, {"FAT": None, "Curve": "EN 45*"}])
def test_a_starred_category_is_its_number(cells):
    result = run(PLAIN | cells)
    assert (result["Joints results"][0]["FAT"], codes(result)) == (45, {})


@pytest.mark.parametrize(
    ("cells", "lg_ratio", "doubt"),
    [
        ({"Curve": "DNV F free"}, 11.378 - 11.855, None),
        ({"Curve": "DNV F cp"}, 11.455 - 11.855, None),
        ({"Curve": "DNV F cp", "Environment": "Sea water"}, 11.455 - 11.855, None),
        ({"Environment": "катодная защита"}, -0.4, None),
        ({"Environment": "indoors, non-corrosive"}, 0, None),
        ({"Среда": "морская вода"}, -0.477, "environment-needs-curve"),
        ({"Curve": "EN 71", "Environment": "seawater"}, -0.477, "environment-not-of-curve"),
        ({"Environment": "marine, C5"}, 0, "environment-unclear"),
    ],
)
def test_the_environment_lowers_a_given_class(cells, lg_ratio, doubt):
    result = run(PLAIN | cells)
    assert result["Joints results"][0]["FAT"] == approx(71 * 10 ** (lg_ratio / 3))
    assert list(codes(result).values()) == [doubt] * bool(doubt)


@pytest.mark.parametrize(
    "title",
    [[["Environment", "sea water"]], [["Environment", "sea water"], []], [["Среда: коррозия"]]],
)
def test_the_environment_of_a_title_counts(title):
    assert list(codes(run(PLAIN, title=title)).values()) == ["environment-needs-curve"]


def test_a_class_that_falls_below_the_law_keeps_its_code_check():
    result = run(PLAIN | {"FAT": 45, "Curve": "DNV W1 free"})
    assert code_damage(result) == [approx(4e5 * 45**3 / 10**10.784)]
    assert codes(result) == {"E2": "environment-not-in-q"}


def test_a_crack_in_sea_water_needs_a_law_for_it():
    wet = CRACK | LOAD | {"Environment": "sea water"}
    assert codes(run(wet)) == {"H2": "environment-not-of-law"}
    assert codes(run(wet | {"Material": "sea water"})) == {}


@pytest.mark.parametrize(
    ("used", "spare", "rows", "doubted"),
    [
        ("Кран", "Кран1", 1, True),
        ("Crane", "Carne", 2, True),
        ("Main hoist", "Main-hoist", 2, True),
        ("Waves", "Wave", 1, True),
        ("Crane 1", "Crane 2", 1, True),
        ("Crane 1", "Crane 2", 2, False),
        ("Crane", "Crane 2", 2, False),
        ("Lane A", "Lane B", 2, False),
        ("LC1", "LC10", 2, False),
        ("Crane north", "Crane south", 1, False),
        ("Hoist", "Wind", 1, False),
    ],
)
def test_an_unused_spectrum_with_a_near_name_is_doubted(used, spare, rows, doubted):
    blocks = [BLOCKS, *[[spare, 80, 600]] * rows, [used, 60, 900], [used, 40, 7000]]
    result = run(BY_SPECTRUM | {"Spectrum": used}, Spectra=blocks)
    assert codes(result) == ({"C2": "spectrum-stray"} if doubted else {})
    assert result.node_status == {"Deck": "incomplete" if doubted else "ok"}


RIB = {"Node": "Deck", "Joint": "rib", "FAT": 71, **LOAD, "Years in service": 12}
LATER = {"Cycles per year": 3e4, "Years in service": 7}


@pytest.mark.parametrize(
    ("first", "second", "doubted"),
    [
        ({}, LATER, True),
        ({"Joint": None}, LATER | {"Joint": None}, True),
        ({"Joint": "rib 2005-2017"}, LATER | {"Joint": "rib, since 2017"}, True),
        ({}, LATER | {"Joint": "rib 2"}, False),
        ({}, LATER | {"Node": "Mast"}, False),
        ({}, {"Stress range": 55}, False),
        ({}, {"Years in service": 7}, False),
    ],
)
def test_periods_as_rows_are_doubted(first, second, doubted):
    expected = dict.fromkeys(["B2", "B3"] * doubted, "joint-periods-as-rows")
    assert codes(run(RIB | first, RIB | second)) == expected


def test_a_title_factor_is_skipped_only_in_the_formulas_that_use_it():
    header = ["Node", "FAT", "Stress range", "Cycles"]
    rows = [["A", 71, "=40*$B$1", 2e6], ["B", 71, "=25+15", 2e6], ["C", 71, 40, 2e6]]
    result = recalc(xlsx([["SCF", 1.3], [], header, *rows]))
    assert [row["Stress range"] for row in result["Joints results"]] == approx([52, 52, 52])
