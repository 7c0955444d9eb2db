"""The functions in LibreOffice's real cells."""

import psutil
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

from support.books import close_to, xlsx
from support.libreoffice import LibreOffice
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.formulas import example_call
from weldlife_udfs.reference import example_result
from weldlife_workbooks.files.addresses import Area


def test_every_example_matches_the_library(libreoffice):
    def enter(book):
        for name, function in CATALOGUE.items():
            rows = example_result(function)
            area = str(Area(1, 1, len(rows), len(rows[0])))
            book.create_sheet(name)["A1"] = ArrayFormula(area, f"={example_call(function)}")

    (book,) = libreoffice.recalculate(xlsx([], edit=enter))
    for name, function in CATALOGUE.items():
        found = [["" if cell is None else cell for cell in row] for row in book[name].values]
        assert found == close_to(example_result(function)), name


def test_ranges_blanks_omitted_arguments_and_errors(libreoffice):
    cases = {
        "=WELD_QV(A1,71,2000000,0.5,Z9)": approx(0.05),
        "=WELD_QV(A1,71,2000000,0.5,,0.2)": approx(0.05),
        "=WELD_QV(85.2,71,2000000,0)": approx(0.05),
        "=INDEX(WELD_QV(A1,71,2000000,Z8:Z9),1)": None,
        "=INDEX(WELD_QV(A1:A2,71,2000000,Z8:Z9),1)": "#VALUE!",
        "=WELD_QV(A1,30,2000000,0.5)": "#NUM!",
        "=WELD_QV(1/0,71,2000000,0.5)": "#DIV/0!",
        "=WELD_GATTS_FIT({1;2},{1;2})": "#N/A",
        "=WELD_QV_NODE(Y1:Y3,X1:X3)": approx(1 - 0.9**2 * 0.8),
        # A blank exponent would be 0.3 and a zero 0, and LibreOffice passes them alike.
        "=WELD_QV(A1,71,2000000,0.5,50,Z9)": "#VALUE!",
        "=WELD_QV(A1,71,2000000,0.5,50,{0})": approx(0.05),
        '=WELD_DOUBTS("WELD_QV",A1,71,2000000,0.5,0.04)': 1,
        '=WELD_WHY("WELD_QV",A1,71,2000000,Z9)': (
            "Note: R below 0.5 earns its bonus only if the joint is stress relieved: as welded, "
            "take R = 0.5. (LibreOffice passes a blank cell as 0: check stress_ratio.)"
        ),
    }

    def enter(book):
        sheet = book.active
        sheet["B1"] = ArrayFormula("B1:B4", "=WELD_QV(A1:A4,71,2000000,0.5)")
        sheet["Y1"], sheet["Y3"], sheet["X1"] = 0.1, 0.2, 2
        for row, formula in enumerate(cases, 1):
            sheet.cell(row, 3, formula)

    (book,) = libreoffice.recalculate(xlsx([[71], ["x"], [None], [-1]], edit=enter))
    shown = [cell.value for cell in book.active["B"][:4]]
    assert shown == [approx(0.05), "#VALUE!", None, "#NUM!"]
    assert book.active["B2"].data_type == "e"
    assert dict(zip(cases, (cell.value for cell in book.active["C"]), strict=True)) == cases


def test_help_is_in_the_wizard_and_a_dead_child_is_restarted(libreoffice):
    def workers():
        children = psutil.Process(process.pid).children(recursive=True)
        return [c for c in children if c.is_running() and c.status() != "zombie" and ours(c)]

    def ours(child):
        return "weldlife_addin.libreoffice.worker" in child.cmdline()

    with libreoffice.running() as (process, ask):
        function = CATALOGUE["WELD_QV"]
        assert ask("WELD_QV") == [function.help, [a.help for a in function.arguments]]
        assert ask("=ROUND(WELD_QV(71;71;2000000;1/2)*100;9)") == "5"
        first = workers()
        for worker in first:
            worker.kill()
        assert ask("=WELD_KF(247;0)") == "1"
        assert first and workers() and not set(first) & set(workers())


def test_the_doctor_passes_and_then_misses_a_removed_add_in(tmp_path):
    office = LibreOffice(tmp_path)
    well = office.addin("doctor")
    assert f"{len(CATALOGUE)} of {len(CATALOGUE)} functions" in well.stdout and not well.returncode
    assert "removed" in office.addin("uninstall").stdout
    gone = office.addin("doctor")
    assert gone.returncode == 1 and "weldlife addin install" in gone.stdout
