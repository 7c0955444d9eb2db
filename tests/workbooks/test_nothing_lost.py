import io
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape
from pyopenvba import ExcelFile
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, opened, parts, recalc, saved, xlsx
from support.data import outside
from weldlife_workbooks.files.package import Package
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.sheet_xml import values_xml
from weldlife_workbooks.files.styles import Styles
from weldlife_workbooks.files.workbook import Workbook

# These list a workbook's sheets and formats, so they have to grow.
GROWING = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def with_joints(data):
    book = Workbook(Package.unzip(data))
    book.add_sheet("Joints", values_xml(Sheet.dense("", JOINTS), Styles(book), book.namespace))
    return book.package.as_bytes()


def without_selection(data):
    """The parts, but for which sheet is open."""
    selection = rb' (tabSelected|activeTab|firstSheet)="\w+"'
    return {name: re.sub(selection, b"", part) for name, part in parts(data).items()}


def assert_only_added_to(before, after):
    before, after = without_selection(before), without_selection(after)
    assert {name for name, data in before.items() if after.get(name) != data} <= GROWING
    for name in GROWING & set(before):
        old, new = (
            (
                tag
                for tag in re.findall(rb"<[^>]*>", re.sub(rb' count="\d+"| ?/?(?=>)', b"", p[name]))
            )
            for p in (before, after)
        )
        assert all(tag in new for tag in old), name  # every tag is still there, in its order
    for name in after:
        if name.endswith((".xml", ".rels")):
            ElementTree.fromstring(after[name])


@pytest.fixture(scope="module")
def public_results():
    found = {}
    for path in sorted(outside("workbooks").glob("*.xlsx")):
        source = with_joints(path.read_bytes())
        found[path.name] = source, recalc(source).output
    assert len(found) >= 15
    return found


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_public_workbooks_keep_every_part(public_results):
    for name, (source, output) in public_results.items():
        assert_only_added_to(source, output)
        if "strict" not in name:  # openpyxl reads no strict workbook
            # Read-only, because openpyxl fails on the pivot caches of one of the inputs.
            book = openpyxl.load_workbook(io.BytesIO(output), read_only="pivots" in name)
            assert book["Nodes results"]["D3"].value == approx(0.05), name


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_their_results_open_in_libreoffice(public_results, libreoffice):
    outputs = {name: output for name, (_, output) in public_results.items()}
    for name, data in libreoffice.convert(outputs).items():
        assert opened(data)["Nodes results"]["D3"].value == approx(0.05), name


def test_a_macro_workbook_keeps_its_macros(tmp_path, libreoffice):
    with ExcelFile.create_new(tmp_path / "m.xlsm") as book:
        book.set_module("Module1", 'Sub Hello()\r\nMsgBox "hello"\r\nEnd Sub\r\n')
        book.save()
    source = with_joints((tmp_path / "m.xlsm").read_bytes())
    result = recalc(source, "m.xlsm")
    assert "xl/vbaProject.bin" in parts(source) and result.node_q == approx(NODE_Q)
    assert_only_added_to(source, result.output)
    assert "Nodes results" in opened(libreoffice.convert({"m.xlsm": result.output})["m.xlsm"])


def test_a_result_recalculated_again_has_its_sheets_replaced():
    first = recalc(changed(JOINTS, E4="x"))
    book = opened(first.output)
    book["Data"]["E4"] = 63
    again = recalc(saved(book))
    assert opened(again.output).sheetnames == book.sheetnames
    assert (again.node_q, again.problems) == (approx(NODE_Q), [])
    assert [row["Note"] for row in again["Problems"]] == ["This run has no Problems."]


def test_a_users_sheet_with_our_name_stays():
    own = {"nodes RESULTS": [["Sheet", "Note"], ["mine", 1]], "Run info": [["Item", "Value"]]}
    source = xlsx(JOINTS, more=own)
    once = recalc(source).output
    twice = recalc(once)
    assert_only_added_to(source, twice.output)
    assert opened(twice.output).sheetnames == opened(once).sheetnames
    assert twice.column("Nodes results (2)", "Node", "Q") == approx(NODE_Q)


@pytest.mark.parametrize("text", ["=1+1", "<b>&amp;", "+7 (1)", "a\x01b", "_x0041_", "007"])
def test_text_stays_text(text):
    result = recalc(
        f'Node;FAT;Stress range;Cycles\n"{text}";71;71;2e6\nN;"{text}!"'.encode(), "a.csv"
    )
    book = opened(result.output, formulas=True)
    for cell in (book["a"]["A2"], book["Nodes results"]["C2"], book["Joints results"]["C2"]):
        assert (cell.data_type, unescape(cell.value)) == ("s", text)
    assert all(c.data_type != "f" for sheet in book for row in sheet for c in row)


@given(
    st.dictionaries(st.text("abя/. []_", min_size=1, max_size=12), st.binary(max_size=300)),
    st.booleans(),
)
def test_the_zip_writer_keeps_names_order_and_bytes(contents, compress):
    file = io.BytesIO()
    Package(dict(contents)).zip(file, compress)
    assert list(parts(file.getvalue()).items()) == list(contents.items())
    assert zipfile.ZipFile(file).testzip() is None


@given(st.lists(st.text(min_size=1, max_size=20) | st.floats(-1e300, 1e300), min_size=1))
def test_any_value_written_to_a_sheet_reads_back(values):
    book = Workbook.blank()
    styles = Styles(book)
    book.add_sheet("S", values_xml(Sheet.dense("", [values]), styles, book.namespace))
    styles.save()
    (row,) = opened(book.package.as_bytes())["S"].values
    assert [unescape(v) if isinstance(v, str) else v for v in row] == values
