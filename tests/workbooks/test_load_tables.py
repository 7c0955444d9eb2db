"""Reading periods, lifts, lines, vehicles and load cases, and naming the cell of each mistake."""

from datetime import date

import pytest
from pytest import approx

from support import stories
from support.books import changed, xlsx
from support.codes import codes_in
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.recalculation import recalculate

SINCE = date(1965, 1, 1)
JOINTS = [
    ["Node", "Curve", "Stress range", "Cycles per year", "In service since"],
    ["Girder", "EN 71", 80, 10_000, SINCE],
    ["Deck", "EN 71", 80, 10_000, SINCE],
]
PERIODS = [
    ["From", "To", "Node", "Stress factor", "Cycles factor"],
    [1980, None, None, None, 2],
    [1998, None, None, 0.8, 2],
]
BY_CASES = [
    ["Node", "Joint", "Curve", "Spectrum", "In service since"],
    ["Boom", "rib", "EN 71", "Work", date(2007, 1, 1)],
]
WORK = [["Spectrum", "Cases", "Cycles per year"], ["Work", "Empty; Full; Half; full; Back", 3e4]]
STRESSES = {"Empty": 10, "Full": 110, "Half": 70, "Back": -5}
LONG = [["Node", "Load case", "Sx, MPa"], *(["boom", *each] for each in STRESSES.items())]
# On EN 71, 115 MPa is above the knee of 52.31 MPa, and 40 MPa is below it.
CASE_DAMAGE = 20 * 3e4 * ((115 / 71) ** 3 / 2e6 + (40 / (71 * 0.4 ** (1 / 3))) ** 5 / 5e6)


class Run:
    def __init__(self, rows, day=date(2027, 1, 1), **more):
        data = rows if isinstance(rows, bytes) else xlsx(rows, more=more)
        self.outcome = recalculate("a.xlsx", data, Settings(as_of=day))
        self.tables = {table.name.split()[0]: table for table in self.outcome.assessment.tables}
        self.status = list(self.tables["Nodes"]["Status"])
        self.faults = {
            f"{each.sheet}!{each.cell}": codes_in(each.message) for each in self.outcome.problems
        }

    @property
    def damage(self):
        return self.tables["Code"]["Code damage"].tolist()

    def is_clean(self):
        return self.outcome.status in ("ok", "exceeds") and not self.outcome.problems


@pytest.mark.parametrize(
    "periods",
    [
        PERIODS,
        [PERIODS[0], PERIODS[2], PERIODS[1]],
        changed(PERIODS, B2=1997, B3="present"),
        changed(PERIODS, A2=date(1980, 1, 1), B2=date(1998, 1, 1), A3="01.01.1998"),
        [
            ["С", "По", "Коэффициент напряжений", "Коэффициент числа циклов"],
            ["1980 г.", "1997 г.", None, 2],
            [1998, "н.в.", "0,8", 2],
        ],
    ],
)
def test_periods_as_people_write_them(periods):
    run = Run(JOINTS, Periods=periods)
    assert run.is_clean() and run.damage == approx([0.577] * 2, abs=5e-4)


def test_a_row_with_only_a_date_returns_to_the_entered_load():
    for last in (2012, date(2012, 1, 1)):
        run = Run(JOINTS, Periods=[*PERIODS, [last]])
        by_hand = 1e4 * ((15 + 2 * 18 + 15) * (80 / 71) ** 3 + 2 * 14 * (64 / 71) ** 3) / 2e6
        assert run.is_clean() and run.damage[0] == approx(by_hand, rel=1e-3)


@pytest.mark.parametrize(
    ("cells", "cell", "code", "status"),
    [
        ({"B2": 1998}, "A3", "period-overlap", ["incomplete"] * 2),
        ({"B2": 1979}, "B2", "period-reversed", ["incomplete"] * 2),
        ({"A2": date(1905, 6, 2)}, "A2", "period-date-unlikely", ["incomplete"] * 2),
        ({"A3": None}, "A3", "table-cell-blank", ["incomplete"] * 2),
        ({"D3": 80}, "D3", "period-factor-unlikely", ["incomplete"] * 2),
        ({"C3": "Girdr"}, "C3", "inspection-node-near", ["incomplete", "ok"]),
        ({"C3": "deck", "D3": "less"}, "D3", "table-cell-fault", ["ok", "incomplete"]),
    ],
)
def test_a_mistake_in_periods_names_its_cell(cells, cell, code, status):
    run = Run(JOINTS, Periods=changed(PERIODS, **cells))
    assert code in run.faults[f"Periods!{cell}"] and run.status == status


def test_an_overlap_names_both_cells():
    problems = Run(JOINTS, Periods=changed(PERIODS, B2=1998)).outcome.problems
    assert any(each.cell == "A3" and "Periods!B2" in each.message for each in problems)


@pytest.mark.parametrize("cells", [{"A1": "Beginning"}, {"D1": "Uprating"}])
def test_periods_that_are_not_read_whole_leave_no_node_ok(cells):
    assert Run(JOINTS, Periods=changed(PERIODS, **cells)).status == ["incomplete"] * 2


def test_periods_beside_one_of_two_structures_must_say_whose_they_are():
    rows = [*JOINTS, [], [], *PERIODS]
    assert "period-which-sheets" in Run(rows, Other=JOINTS).faults["Data!C7"]
    named = [[*PERIODS[0], "Node sheet"], *([*row, "Data"] for row in PERIODS[1:])]
    run = Run([*JOINTS, [], [], *named], Other=JOINTS)
    assert run.damage == approx([0.577, 0.577, 0.4435, 0.4435], abs=5e-4)


def test_growth_in_a_title_block_or_in_percent():
    by_hand = (62 + (1.02**30 - 1) / 0.0198026) * 1e4 * (80 / 71) ** 3 / 2e6
    dated = ["Assessment date", date(2027, 1, 1)]
    in_column = [[*JOINTS[0], "Traffic growth, %/yr"], [*JOINTS[1], 2]]
    for rows in ([dated, ["Growth per year", "2 %"], [], *JOINTS], [dated, [], *in_column]):
        assert Run(rows, date(2057, 1, 1)).damage[0] == approx(by_hand, rel=1e-3)
    assert "growth-unit" in Run(changed(in_column, F1="Growth per year")).faults["Data!F2"]


@pytest.mark.parametrize(
    ("header", "scale"), [("{}", 1), ("{}, MPa", 1), ("Stress {} (kPa)", 1e3), ("{} [Pa]", 1e6)]
)
def test_load_cases_in_columns(header, scale):
    rows = [
        [*BY_CASES[0], *map(header.format, STRESSES)],
        [*BY_CASES[1], *(scale * each for each in STRESSES.values())],
    ]
    run = Run(rows, Spectra=WORK)
    assert run.is_clean() and run.damage == approx([CASE_DAMAGE], rel=1e-3)
    assert sorted(run.tables["Blocks"]["Stress range"]) == approx([40, 115])


def test_cases_that_differ_only_in_sign_are_apart():
    rows = [[*BY_CASES[0], "Wind +X", "Wind -X"], [*BY_CASES[1], 37, -26]]
    run = Run(rows, Spectra=changed(WORK, B2="Wind +X; Wind -X"))
    assert run.is_clean() and list(run.tables["Blocks"]["Stress range"]) == [63]


def test_a_blank_or_spare_case_column_is_never_ok():
    rows = [[*BY_CASES[0], *STRESSES], [*BY_CASES[1], *STRESSES.values()]]
    assert "cases-no-stress" in Run(changed(rows, G2=None), Spectra=WORK).faults["Data!G2"]
    assert Run(changed(rows, J1="Gust", J2=150), Spectra=WORK).status == ["incomplete"]


def test_load_cases_in_a_long_table():
    run = Run(BY_CASES, Spectra=WORK, Export=[*LONG, ["Jib", "Full", 55], ["Boom", "Dead", 31]])
    assert run.is_clean() and run.damage == approx([CASE_DAMAGE], rel=1e-3)
    assert {"cases-nodes-unused", "cases-unused"} <= codes_in(*run.tables["Joints"]["Note"])


def test_a_joints_own_row_comes_before_its_nodes():
    long = [[*LONG[0], "Joint"], *LONG[1:], ["Boom", "Full", 131, "rib"]]
    rows = [*BY_CASES, ["Boom", "splice", *BY_CASES[1][2:]]]
    blocks = Run(rows, Spectra=WORK, Export=long).tables["Blocks"]
    assert sorted(zip(blocks["Joint"], blocks["Stress range"], strict=True)) == [
        *(("rib", 61), ("rib", 136), ("splice", 40), ("splice", 115))
    ]


@pytest.mark.parametrize(
    ("row", "cell", "code"),
    [
        (["Boom", "Full", 150], "C6", "cases-twice"),
        (["Boom", "Full", 150, "ribb"], "D6", "cases-joint-unknown"),
        (["Boom", "Full", "high", "rib"], "C6", "table-cell-fault"),
    ],
)
def test_a_mistake_in_the_long_table_leaves_its_node_incomplete(row, cell, code):
    run = Run(BY_CASES, Spectra=WORK, Export=[[*LONG[0], "Joint"], *LONG[1:], row])
    assert code in run.faults[f"Export!{cell}"] and run.status == ["incomplete"]


ON_SPAN = [
    ["Node", "Curve", "Spectrum", "Influence line", "In service since"],
    ["Girder", "EN 71", "Road", "mid", date(2017, 1, 1)],
]
ROAD = [["Spectrum", "Vehicle", "Cycles per year"], ["Road", "FLM4 long", 5e5]]
POINTS = [["Influence line", "Position, m", "Ordinate"], ["Mid", 0, 0], ["Mid", 10, 5 / 30.72]]
POINTS += [["Mid", 20, 0]]


@pytest.mark.parametrize(
    "lines",
    [
        POINTS,
        [["Line", "Span, mm", "Section modulus, mm3"], ["Mid", 20_000, 3.072e7]],
        [
            ["Линия влияния", "Координата, м", "Ордината момента", "Момент сопротивления, см³"],
            *(["Mid", 20, 0, 30_720], ["Mid", 10, 5], ["Mid", 0, 0]),
        ],
    ],
)
def test_the_three_ways_to_give_a_line(lines):
    """check_flm4_damage.csv has 0.05672 a year."""
    run = Run(ON_SPAN, Spectra=ROAD, Lines=lines)
    assert not run.faults and run.damage == approx([0.5672], rel=1e-3)


@pytest.mark.parametrize(
    "axles",
    [
        [["Vehicle", "Axle load, kN", "Distance, m"], ["Tipper", 70, 0], ["Tipper", 130, 4.5]],
        [["Vehicle", "Axle load, t", "Spacing, mm"], ["Tipper", 7.138], ["tipper", 13.256, 4500]],
    ],
)
def test_a_vehicle_of_ones_own(axles):
    """It is FLM4-1, whose moment check_lorry_ranges.csv gives."""
    run = Run(ON_SPAN, Spectra=changed(ROAD, B2="TIPPER"), Lines=POINTS, Axles=axles)
    assert run.is_clean()
    assert list(run.tables["Blocks"]["Stress range"]) == approx([842.5 / 30.72], rel=1e-4)


@pytest.mark.parametrize(
    ("sheet", "cells", "cell", "code"),
    [
        ("Lines", {"B3": 10_000, "B4": 20_000}, "Lines!B2", "traffic-length-unit"),
        ("Lines", {"C3": 5}, "Lines!C2", "traffic-ordinate-unit"),
        ("Lines", {"B3": 25}, "Lines!B4", "traffic-positions-order"),
        ("Lines", {"C3": None}, "Lines!C3", "table-cell-blank"),
        ("Lines", dict.fromkeys(("A2", "A3", "A4"), "End"), "Data!D2", "traffic-line-unknown"),
        ("Spectra", {"B2": "FLM4"}, "Spectra!B2", "traffic-unknown"),
    ],
)
def test_a_mistake_in_traffic_names_its_cell(sheet, cells, cell, code):
    more = {"Spectra": ROAD, "Lines": POINTS}
    run = Run(ON_SPAN, **more | {sheet: changed(more[sheet], **cells)})
    assert code in run.faults[cell] and run.status == ["incomplete"]


def test_a_column_beside_a_line_that_was_not_used_reaches_its_joints():
    assert Run(ON_SPAN, Spectra=ROAD, Lines=changed(POINTS, D1="Lane share", D3=1.4)).status == [
        "incomplete"
    ]


@pytest.mark.parametrize(
    ("cells", "cell", "code"),
    [
        ({"C2": 2009}, "B3", "period-overlap"),
        ({"D3": 20_000}, "D3", "duty-share-impossible"),
        ({"E2": "Q7"}, "E2", "duty-class-unknown"),
        ({"H2": "guess"}, "H2", "duty-records-unknown"),
        ({"I2": None}, "I2", "table-cell-blank"),
        ({"I3": 20}, "I3", "spectrum-values-differ"),
        ({"J2": "5К"}, "J2", "duty-group-unknown"),
        ({"C4": None}, "G4", "spectrum-cycles-undated"),
    ],
)
def test_a_mistake_in_lifts_names_its_cell(cells, cell, code):
    run = Run(stories.crane(lifts=changed(stories.CRANE_LIFTS, **cells)))
    assert code in run.faults[f"Spectra!{cell}"] and run.status == ["incomplete"] * 2


def test_columns_that_only_describe_typed_ranges_stay_the_users_own():
    rows = [BY_CASES[0], BY_CASES[1]]
    spectra = [
        ["Spectrum", "Vehicle", "Load, t", "Stress range", "Cycles per year"],
        ["Work", "tipper", 26, 90, 2e4],
    ]
    run = Run(rows, Spectra=spectra)
    assert run.is_clean() and run.damage == approx([20 * 2e4 * (90 / 71) ** 3 / 2e6], rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "scf", "status"),
    [
        (None, None, "incomplete"),
        ("Hot-spot", None, "ok"),
        ("nominal", None, "incomplete"),
        ("nominal", 1.4, "ok"),
        ("hot spot", 1.4, "incomplete"),
    ],
)
def test_stress_kind_confirms_a_hot_spot_stress(kind, scf, status):
    rows = [
        ["Node", "Detail", "Stress range", "Cycles", "Stress kind", "SCF"],
        ["Boom", "hot-spot-end", 52, 1.3e6, kind, scf],
    ]
    assert Run(rows).status == [status]


def test_a_treatment_in_words():
    rows = [[*JOINTS[0], "Обработка шва"], [*JOINTS[1], "зашлифовка"], [*JOINTS[2], "as welded"]]
    run = Run(rows)
    assert run.is_clean() and run.damage == approx([0.4435 / 1.3**3, 0.4435], rel=1e-3)
    log = [
        ["Node", "Date", "Method", "Result"],
        ["Deck", date(1996, 1, 1), "Toe grinding", "treated"],
    ]
    run = Run(JOINTS, Log=log)
    assert run.is_clean() and run.damage[1] == approx(0.4435 * (1 + 1.3**-3) / 2, rel=1e-3)
    assert "treatment-unknown" in Run(JOINTS, Log=changed(log, C2="mpi")).faults["Log!C2"]


def test_periods_typed_as_rows_of_joints_are_doubted():
    rows = [
        ["Node", "Joint", "FAT", "Stress range", "Cycles per year", "Years in service"],
        ["Boom", "rib", 71, 60, 2e4, 16.5],
        ["Boom", "rib", 71, 72, 4e4, 10],
    ]
    run = Run(rows)
    assert "joint-periods-as-rows" in run.faults["Data!B2"] and run.status == ["incomplete"]


def lifts(**cells):
    rows = [
        ["Spectrum", "From", "To", "Load, t", "Cycles per year", "Rated load, t"],
        ["Hoist", 1988, 2026, 18, 900, 20],
        ["Hoist", 1988, 2026, 6, 7000],
    ]
    return changed(rows, **cells)


@pytest.mark.parametrize(
    "first", [["Girder", "weld", "EN 71", "Lorry"], ["A", "weld", "EN 71", "Train"]]
)
def test_names_that_are_also_headers_do_not_hide_their_table(first):
    rows = [["In service since", SINCE], [], ["Node", "Joint", "Curve", "Spectrum"], first]
    spectra = [["Spectrum", "Stress range", "Cycles per year"], [first[3], 80, 10_000]]
    assert Run(rows, Spectra=spectra).damage == approx([0.4435], rel=1e-3)


def test_the_duty_group_may_stand_with_the_joints():
    joints = stories.CRANE_JOINTS
    by_hand = (date(2027, 1, 1) - joints[1][8]).days / 365.25 * (900 * 0.9**3 + 7000 * 0.3**3)
    for rows in ([["Duty group", "A3"], [], *joints], changed(joints, K1="Duty class", K2="A3")):
        used = Run(rows, Spectra=lifts()).tables["Duty"]["Used share"]
        assert list(used) == approx([by_hand / 31_500], rel=1e-6)
    assert Run([["Группа режима", "6К"], [], *JOINTS]).is_clean()


@pytest.mark.parametrize(
    ("cells", "code"), [({"C2": 2025}, "spectrum-part-ends"), ({"F2": 196}, "duty-all-light")]
)
def test_lifts_that_may_be_understated_are_doubted(cells, code):
    assert Run(stories.CRANE_JOINTS, Spectra=lifts()).is_clean()
    assert code in Run(stories.CRANE_JOINTS, Spectra=lifts(**cells)).faults["Data!E2"]


@pytest.mark.parametrize(
    "periods",
    [
        [["From", "To", "Load factor"], [2000, None, 1.3]],
        [["Valid from", "Load multiplier"], [date(2000, 4, 3), 1.3]],
        [["Период", "Коэффициент нагрузки"], ["2000–2026", 1.3]],
        [["From", 1975, 2000], ["Stress factor", 1.1, 1.3]],
        [["From", "Stress range", "Cycles per year"], [2000, 90, 20_000]],
        [["From", "Stress factor", "Applies to"], [2000, 0.5, "Deck"]],
        [["From", "Cycles factor", "Rated load, t"], [2000, 2, 32]],
        [["From", "To", "Stress factor"], [2000, 2026, 1.3]],
    ],
)
def test_periods_that_may_be_misread_leave_no_node_ok(periods):
    assert Run(JOINTS, History=periods).status == ["incomplete"] * 2


def test_a_misspelt_point_puts_its_line_in_doubt():
    points = [*POINTS[:2], ["Mid", 4, 0.06], ["Mdi", 10, 0.16], POINTS[3]]
    assert Run(ON_SPAN, Spectra=ROAD, Lines=points).status == ["incomplete"]


def test_stresses_without_a_sign_are_doubted():
    run = Run(BY_CASES, Spectra=WORK, Export=[["Von Mises stresses"], *LONG])
    assert "cases-unsigned" in run.faults["Export!A1"] and run.status == ["incomplete"]


def test_a_treatment_that_a_remark_only_plans_is_doubted_but_a_coating_is_not():
    rows = [
        [*JOINTS[0], "Treatment", "Remarks"],
        [*JOINTS[1], "TIG", "planned for 2028"],
        [*JOINTS[2], "galvanised"],
    ]
    run = Run(rows)
    assert run.status == ["incomplete", "ok"] and run.damage[1] == approx(0.4435, rel=1e-3)


def test_passages_per_day():
    run = Run(ON_SPAN, Spectra=changed(ROAD, C1="Lorries per day", C2=5e5 / 365.25), Lines=POINTS)
    assert run.is_clean() and run.damage == approx([0.5672], rel=1e-3)
