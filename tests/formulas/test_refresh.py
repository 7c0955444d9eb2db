"""What is refreshed, what is left alone, and what is called uncertain."""

from datetime import date

import pytest
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, close_to, opened, parts, patched, recalc, xlsx
from support.cranes import HEADER
from support.refusals import assert_russian
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_workbooks.files.sheet import NO_STORED_VALUE
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.computed import Computed
from weldlife_workbooks.formulas.refresh import Refresh
from weldlife_workbooks.formulas.weld_calls import WeldCalls, is_batched
from weldlife_workbooks.tables.reading import columns_read

BATCHED = [
    function
    for function in CATALOGUE.values()
    if is_batched(function) and list not in map(type, function.example)
]
Q = "WELD_QV(71,71,2000000,0.5)"


def with_stored(data, formula, value, part="xl/worksheets/sheet1.xml"):
    written = f"<f>{formula}</f>".encode()
    return patched(data, written + b"<v />", written + f"<v>{value}</v>".encode(), part)


def assert_problems_read_in_russian(data):
    source = open_source("a.xlsx", data)
    problems = Refresh(source.book, source.sheets, set()).problems
    assert problems
    for problem in problems:
        assert_russian(problem.text)
        assert str(problem.in_language("ru")) == problem.text.of("ru")


def shown(result, sheet="Data"):
    return [list(row) for row in opened(result.output)[sheet].values]


@pytest.mark.parametrize("prefix", ["", "[1]!", "_xll.", "_xldudf_"])
def test_stale_values_are_replaced_and_formulas_kept(prefix):
    rows = [[35.5, "=A1*2", f"={prefix}WELD_QV(B1,71,2000000,0.5)", "=C1*2", "=B1+1"]]
    data = xlsx(rows, more={"Own": [["=1+1", "=MYMACRO()"]]})
    for formula in rows[0][1:]:
        data = with_stored(data, formula[1:], 999)
    result = recalc(data)
    assert shown(result) == [[35.5, 71, approx(0.05), approx(0.1), 72]]
    assert [list(row) for row in opened(result.output, formulas=True)["Data"].values] == rows
    assert (
        parts(result.output)["xl/worksheets/sheet2.xml"] == parts(data)["xl/worksheets/sheet2.xml"]
    )
    assert result.status == "incomplete" and list(result.messages) == ["B1", "E1"]
    again = parts(recalc(result.output).output)
    assert again["xl/worksheets/sheet1.xml"] == parts(result.output)["xl/worksheets/sheet1.xml"]


def test_a_table_is_read_after_its_formulas():
    rows = changed(JOINTS, E2="=Loads!A1*2", E4="=WELD_QV_STRESS(0.05,63,F4,G4)")
    data = with_stored(xlsx(rows, more={"Loads": [[35.5]]}), "Loads!A1*2", 1)
    result = recalc(data)
    assert result.node_q == approx(NODE_Q) and shown(result)[1][4] == 71


def test_a_value_that_contradicts_the_file_is_reported_with_both():
    rows = changed(JOINTS, E2="=Loads!B1", E4="=WELD_QV_STRESS(0.05,63,F4,G4)")
    data = with_stored(xlsx(rows, more={"Loads": [[35.5, "=A1*2", "=B1*3"]]}), "Loads!B1", 64.5)
    data = with_stored(data, "WELD_QV_STRESS(0.05,63,F4,G4)", 12)
    for formula, value in (("A1*2", 64.5), ("B1*3", 193.5)):
        data = with_stored(data, formula, value, "xl/worksheets/sheet2.xml")
    result = recalc(data)
    assert [(p.sheet, p.cell) for p in result.problems] == [
        ("Data", "E2"),
        ("Loads", "B1"),
        ("Loads", "C1"),
    ]
    assert "stores 64.5 in B1, but its formula gives 71" in result.messages["B1"]
    assert result.node_status == {"N1": "incomplete", "N2": "ok"}
    assert "stores 64.5 in E2" in result["Joints results"][0]["Note"]
    assert shown(result, "Loads") == [[35.5, 71, 213]]
    assert_problems_read_in_russian(data)


def test_an_outdated_value_behind_offset_is_noticed():
    formula = "OFFSET(Loads!A1,0,1)"
    data = xlsx(changed(JOINTS, E2=f"={formula}"), more={"Loads": [[47.5, "=A1*2"]]})
    data = with_stored(with_stored(data, formula, 37), "A1*2", 37, "xl/worksheets/sheet2.xml")
    result = recalc(data)
    assert result.node_status["N1"] == "incomplete"
    assert "stores 37 in E2, and weldlife gets 95" in result.messages["E2"]
    assert_problems_read_in_russian(data)


def with_stored_text(data, formula, text, part="xl/worksheets/sheet1.xml"):
    written = f"<f>{formula}</f>".encode()
    return patched(data, b">%s<v />" % written, b' t="str">%s<v>%s</v>' % (written, text), part)


def test_a_row_that_its_formulas_now_leave_empty_puts_the_table_in_doubt():
    data = xlsx([*JOINTS, ['=LEFT("N2",0)'], ["N3", "rib", 63, 1, 40, 2e6, 0.5]])
    result = recalc(with_stored_text(data, 'LEFT("N2",0)', b"N2"))
    assert set(result.node_status.values()) == {"incomplete"}


def test_a_contradiction_in_the_log_or_the_title_puts_the_nodes_in_doubt():
    joints = [HEADER[:5], ["Boom", 71, 45, 1e5, 15]]
    log = [["Node", "Date", "Method", "Result"], ["Boom", date(2024, 4, 2), "mpi", '="clean"']]
    titled = [["Assessment date", "=45000+400"], [], *joints]
    data = xlsx(titled, more={"Log": log}, edit=_as_a_date)
    assert recalc(with_stored(data, "45000+400", 45400)).node_status == {"Boom": "ok"}
    in_title = recalc(with_stored(data, "45000+400", 45000))
    assert "stores 2023-03-15 in B1, but its formula gives 2024-04-18" in in_title.messages["B1"]
    data = with_stored_text(data, '"clean"', b"crack", "xl/worksheets/sheet2.xml")
    in_log = recalc(with_stored(data, "45000+400", 45400))
    assert in_title.node_status == in_log.node_status == {"Boom": "incomplete"}


def test_so_does_one_on_a_cover():
    joints = [HEADER[:5], ["Boom", 71, 45, 1e5, 15]]
    data = xlsx([["Assessment date", "=45000+400"]], more={"Joints": joints}, edit=_as_a_date)
    for stored, status in ((45400, "ok"), (46000, "incomplete")):
        assert recalc(with_stored(data, "45000+400", stored)).node_status == {"Boom": status}


def _as_a_date(book):
    book["Data"]["B1"].number_format = "yyyy-mm-dd"


def test_a_load_of_zero_is_doubted_if_a_formula_gives_it():
    found_nothing = recalc(changed(JOINTS, E4='=SUMIF(B2:B3,"ribb",E2:E3)'))
    assert found_nothing.node_status["N2"] == "incomplete"
    assert "its formula gives 0" in found_nothing.messages["E4"]
    assert recalc(changed(JOINTS, E4=0)).node_status["N2"] == "ok"


def test_a_weld_cell_after_a_contradiction_is_in_doubt():
    rows = changed(JOINTS, E4="=WELD_QV_STRESS(0.05,Loads!A1,F4,G4)")
    data = xlsx(rows, more={"Loads": [["=7*9"]]})
    result = recalc(with_stored(data, "7*9", 56, "xl/worksheets/sheet2.xml"))
    assert result.node_status == {"N1": "exceeds", "N2": "incomplete"}
    assert "depends on Loads!A1" in result.messages["E4"]


@pytest.mark.parametrize(
    ("formula", "stored"),
    [("213/3+1E-13", 71), ("71+(0.3-0.1-0.2)*1000", 71), ("VLOOKUP(72,C2:C4,1)+8", 71)],
)
def test_a_value_that_agrees_with_the_file_gives_no_doubt(formula, stored):
    result = recalc(with_stored(xlsx(changed(JOINTS, E2=f"={formula}")), formula, stored))
    assert result.problems == [] and result.node_q == approx(NODE_Q)


@pytest.mark.parametrize("sheet", ["Data", "Notes"])
def test_costly_formulas_that_nothing_needs_are_not_computed(sheet):
    def edit(book):
        for row in range(1, 2001):
            book[sheet].cell(row, 12, f"=SUMPRODUCT((Data!C:C>{row})*1,Data!E:E)")
        book["Notes"]["A1"] = "=SUMPRODUCT((Data!C:C=63)*1,Data!C:C)"

    data = xlsx(changed(JOINTS, E4="=Notes!A1"), edit=edit, more={"Notes": []})
    source = open_source("a.xlsx", data)
    Refresh(source.book, source.sheets, set(), None, columns_read)
    by_name = {each.name: each for each in source.sheets}
    assert by_name["Data"].get(4, 5) == 63
    assert {by_name[sheet].get(row, 12) for row in range(1, 2001)} == {NO_STORED_VALUE}
    assert recalc(data).node_q == approx(NODE_Q)


def test_a_sheet_that_nothing_reads_is_left_alone():
    data = xlsx(JOINTS, more={"Notes": [["=Data!E2*2"]]})
    data = with_stored(data, "Data!E2*2", 5, "xl/worksheets/sheet2.xml")
    result = recalc(data)
    assert result.problems == [] and shown(result, "Notes") == [[5]]


@pytest.mark.parametrize("function", BATCHED, ids=lambda function: function.name)
def test_calls_computed_together_are_as_computed_alone(function):
    def scaled(factor, at):
        return [v * factor if i == at else v for i, v in enumerate(function.example)]

    numeric = [i for i, value in enumerate(function.example) if isinstance(value, int | float)]
    given = [scaled(factor, at) for at in numeric for factor in (0.83, 1.3, 0.001, -2)]
    together, found = WeldCalls(), (Computed(), Computed())
    together.deferring = True
    for call in given:
        together.answer(function, Computed(), 0, *call)
    assert together.catch_up() > 1
    for number, call in enumerate(given):
        alone = WeldCalls().answer(function, found[0], number, *call)
        assert together.answer(function, found[1], number, *call) == close_to(alone, 1e-6)
    assert found[0] == found[1]


def test_a_thousand_chained_calls():
    rows = [
        [60 + i / 20, f"=WELD_QV(A{i},71,2000000,0.5)", f"=WELD_QV_STRESS(B{i},71,2000000,0.5)"]
        for i in range(1, 1001)
    ]
    rows[6][0] = "seventy"
    result = recalc(rows)
    assert list(result.messages) == ["B7"] and shown(result)[219][1] == approx(0.05)
    assert [row[2] for row in shown(result)[7:400]] == approx([row[0] for row in rows[7:400]])


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("IFERROR(MYMACRO(1),71)", "uses the unknown function MYMACRO"),
        ("[1]Loads!A1", "has a link to another workbook"),
        ("IFERROR(Data!E2,71)", "is part of a circular reference"),
        ("Missing*1", "uses the unknown name Missing"),
        ("NOW()*0+71", "changes by itself"),
        ("GEOMEAN(4,9)", "cannot compute with certainty"),
        ("SUMPRODUCT(LARGE(Data!C2:C4,Data!D2:D4))", "a range where one value"),
        ('"70,5"+0.5', "gives #VALUE! here"),
        ("(" * 65 + "71" + ")" * 65, "limit of 64"),
        ("+".join(["1"] * 4000), "cannot compute"),
    ],
    ids=lambda text: text[:20],
)
def test_an_uncertain_cell_is_named_and_its_dependants_are_incomplete(formula, cause):
    rows = changed(JOINTS, E2="=Loads!A1")
    own = [[f"={formula}", "=WELD_QV(A1,71,2000000,0.5)", "=IFERROR(B1,0)", f"={Q}"]]
    data = with_stored(xlsx(rows, more={"Loads": own}), "Loads!A1", 71)
    for text, value in ((formula, 71), (own[0][1][1:], 0.05), ("IFERROR(B1,0)", 0.05)):
        data = with_stored(data, text, value, "xl/worksheets/sheet2.xml")
    result = recalc(data)
    assert all(cause in result.messages[cell] for cell in ("E2", "A1", "B1", "C1"))
    assert result.node_status == {"N1": "incomplete", "N2": "ok"}
    assert shown(result, "Loads") == [[71, "#N/A", "#N/A", approx(0.05)]]
    assert_problems_read_in_russian(data)


def test_an_unreadable_formula_after_a_weld_cell_loses_its_stale_value():
    result = recalc(with_stored(xlsx([[f"={Q}", "=[1]Loads!A1*A1"]]), "[1]Loads!A1*A1", 3))
    assert shown(result) == [[approx(0.05), "#N/A"]] and list(result.messages) == ["B1"]


def test_a_rarer_function_counts_if_the_stored_value_confirms_it():
    data = with_stored(xlsx(changed(JOINTS, E2="=GEOMEAN(71,71)")), "GEOMEAN(71,71)", 71)
    result = recalc(data)
    assert result.node_q == approx(NODE_Q)
    assert (
        parts(result.output)["xl/worksheets/sheet1.xml"] == parts(data)["xl/worksheets/sheet1.xml"]
    )


def test_errors_and_extrapolation_of_weld_cells_are_reported():
    result = recalc([["=WELD_QV(60,30,2000000,0.5)", "=WELD_QV(40,40,2000000,0.5)"]])
    assert result.messages == {"A1": "WELD_QV gives #NUM! because FAT must be from 36 to 180.7 MPa"}
    assert "B1: " in (note := result["Formulas results"][0]["Note"]) and "extrapolated" in note


def test_an_error_of_a_weld_cell_reads_in_russian():
    assert_problems_read_in_russian(xlsx([["=WELD_QV(60,30,2000000,0.5)"]]))


def test_a_doubt_of_a_weld_cell_is_a_problem_unless_a_table_names_the_input():
    slip = "=WELD_CRACK_TH(2.47,1,4.93)"
    result = recalc(xlsx([[f"={Q}", slip, slip]], more={"#Workings": [[slip]]}))
    assert [(p.sheet, p.cell) for p in result.problems] == [("Data", "B1"), ("Data", "C1")]
    assert "another unit" in result.messages["B1"]
    assert [row["Status"] for row in result["Formulas results"]] == ["incomplete", "ok"]
    beside_a_table = recalc(changed(JOINTS, J1=slip))
    assert not beside_a_table.problems
    assert "another unit" in beside_a_table["Formulas results"][0]["Note"]


def spilling(count, more=None):
    """A dynamic array as Excel saves it, which filled C1:C2 and now has `count` rows."""
    rows = [[count, "=SUM(_xlfn.ANCHORARRAY(C1))", "=SPILL()"], [None, None, 9]]
    formula = b'<f t="array" ref="C1:C2">WELD_KF(247,_xlfn.SEQUENCE(A1)*0)</f><v>9</v>'
    data = xlsx(changed(rows + [[]] * 3, **(more or {})))
    return patched(data, b'<c r="C1"><f>SPILL()</f><v />', b'<c r="C1" cm="1">' + formula)


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_spill_grows_and_shrinks(count):
    result = recalc(spilling(count, {"A4": "x", "D4": "y"}))
    assert [row[2] for row in shown(result)][:4] == [
        1,
        *[1 if count > i else None for i in (1, 2, 3)],
    ]
    assert shown(result)[0][1] == count and shown(result)[3][3] == "y"
    assert opened(result.output, formulas=True)["Data"][
        "C1"
    ].value.ref == f"C1:C{count}".removesuffix(":C1")


def test_a_spill_never_overwrites():
    result = recalc(spilling(5, {"C4": "mine"}))
    assert "cannot spill" in result.messages["C1"] and shown(result)[3][2] == "mine"
    assert_problems_read_in_russian(spilling(5, {"C4": "mine"}))


def test_a_formula_that_reads_a_result_sheet_gets_this_runs_result():
    first = recalc(changed(JOINTS, J1="=1+2"))
    data = patched(first.output, b"<f>1+2</f><v />", b"<f>'Nodes results'!D3</f><v>9</v>")
    result = recalc(data)
    assert shown(result)[0][9] == approx(0.05) and not result.problems


def test_names_that_multiply_are_refused():
    def edit(book):
        for i in range(40):
            book.defined_names[f"n_{i}"] = DefinedName(f"n_{i}", attr_text=f"n_{i + 1}+n_{i + 1}")
        book.defined_names["n_40"] = DefinedName("n_40", attr_text="1")

    assert "limit of 10,000" in recalc(xlsx([["=WELD_KF(247,n_0)"]], edit=edit)).messages["A1"]


def test_a_formula_that_only_looks_like_the_copies_above_it_is_read_for_itself():
    formulas = ["=A1*2+A$1", "=A2*2+A$1", "=A2*2+A$1", "=A4*2+A$2", '=A5*2+LEN("A5")', "=A6*2+A$1"]
    rows = [[10 * row, formula, "=WELD_KF(247,0)"] for row, formula in enumerate(formulas, 1)]
    assert [row[1] for row in shown(recalc(rows))] == [30, 50, 50, 100, 102, 130]


def test_a_long_chain():
    rows = [["=WELD_KF(247,0)"], *([f"=A{i}+1"] for i in range(1, 5000))]
    assert shown(recalc(rows))[-1] == [5000]
