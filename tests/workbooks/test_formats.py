import csv
import io

import pytest
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, opened, parts, recalc, xlsx, zipped
from support.data import outside
from support.refusals import refused
from weldlife_workbooks.files.problems import CutOffError, ProtectedError, WorkbookError
from weldlife_workbooks.files.source import open_source

RUSSIAN = changed(JOINTS, A1="Узел", B2="стык; 1, 2", E1="Размах напряжений, МПа")


def delimited(rows, delimiter):
    text = io.StringIO()
    mark = "." if delimiter == "," else ","
    cells = ([c if isinstance(c, str) else str(c).replace(".", mark) for c in row] for row in rows)
    csv.writer(text, delimiter=delimiter).writerows(cells)
    return text.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
def test_delimited_text(encoding, delimiter):
    result = recalc(delimited(RUSSIAN, delimiter).encode(encoding), "crane.csv")
    assert (result.problems, result.node_q) == ([], approx(NODE_Q))
    assert opened(result.output)["crane"]["B2"].value == "стык; 1, 2"


def test_an_unquoted_decimal_comma_does_not_shift_the_columns():
    result = recalc(delimited(JOINTS, ",").replace("85.2", "85,2").encode(), "crane.csv")
    assert "decimal comma" in result.messages["A3"]
    assert result.node_status["N1"] == "incomplete"


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_spreadsheets_keep_their_merges_and_errors(libreoffice, suffix):
    book = xlsx(changed(JOINTS, A3=None, G4="=1/0"), merge=["A2:A3"])
    data = libreoffice.convert({"a.xlsx": book}, suffix)["a.xlsx"]
    result = recalc(data, f"a.{suffix}")
    assert result.node_q == {"N1": approx(NODE_Q["N1"]), "N2": None}
    assert "#DIV/0!" in result.messages["G4"]
    with refused(WorkbookError, match=r"cut off|damaged"):
        recalc(data[: len(data) // 2], f"a.{suffix}")


def test_xlsb_reads_like_the_same_workbook_as_xls():
    xlsb, xls = (
        open_source(name, outside(f"workbooks/{name}").read_bytes()).sheets[0].rows
        for name in ("cal_date.xlsb", "cal_date.xls")
    )
    assert [row[1] for row in xlsb] == [row[1] for row in xls] == [15, 16, 17]
    assert str(xlsb[0][0]).startswith("2021-01-01")


@pytest.mark.parametrize("share", [0, 0.1, 0.5, 0.99])
def test_a_cut_off_workbook_is_named(share):
    data = xlsx(JOINTS)
    with refused(CutOffError):
        recalc(data[: int(share * len(data))])


def test_a_protected_workbook_is_named():
    from msoffcrypto.format.ooxml import OOXMLFile

    encrypted = io.BytesIO()
    OOXMLFile(io.BytesIO(xlsx(JOINTS))).encrypt("secret", encrypted)
    with refused(ProtectedError):
        recalc(encrypted.getvalue())


def test_protected_xls_and_ods_are_named(libreoffice, tmp_path):
    files = [tmp_path / "a.xls", tmp_path / "a.ods"]
    with libreoffice.running() as (_, ask):
        for file in files:
            ask(file.as_uri())
    for file in files:
        with refused(ProtectedError):
            recalc(file.read_bytes(), file.name)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.xls", b"<html><table></table></html>", "web page"),
        ("a.xlsx", zipped({"readme.txt": b""}), "not a workbook"),
        ("a.csv", "Node;Długość\n".encode("cp1250"), "save it as CSV UTF-8"),
        ("a.csv", "Node;Стрела".encode("gbk"), "save it as CSV UTF-8"),
        ("a.csv", b'Node,FAT,Stress range,Cycles\n"N1,71,71,2e6\nN2,71,71,2e6', "row 2 opens a"),
        ("a.xlsx", xlsx([["Invoice", "Sum"], ["paint", 5]]), "nothing to compute"),
        ("a.xlsx", zipped(parts(xlsx(JOINTS)) | {"xl/worksheets/sheet1.xml": b"<w"}), "damaged"),
    ],
    ids=range(7),
)
def test_what_is_not_read_says_why(name, data, cause):
    with refused(WorkbookError, match=cause):
        recalc(data, name)
