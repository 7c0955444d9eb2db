import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

from support.books import opened, parts, xlsx
from support.commands import weldlife
from weldlife_udfs.formulas import respelt


@pytest.mark.parametrize(
    "call",
    [
        "[1]!WELD_KF",
        r"'C:\Users\д''Арт\weldlife.xlam'!WELD_KF",
        "weldlife.xlam!weld_kf",
        "_xll.WELD_KF",
        "_xldudf_WELD_KF",
        "_xldudf_XLWINGS_WELD_KF",
        "ORG.WELDLIFE.FUNCTIONS.WELD_KF",
    ],
)
def test_each_hosts_spelling(call):
    assert respelt(f"1+{call}(A1,B1)") == "1+WELD_KF(A1,B1)"


def test_text_and_sheet_names_are_left_alone():
    formula = "\"_xll.WELD_KF(\"&'_xll.WELD_KF(1)'!A1&MY_WELD_KF(1)"
    assert respelt(formula) == formula


def test_the_copy_loses_the_link_to_the_add_in_and_keeps_other_links(tmp_path):
    def link(book):
        for target in (r"file:///C:\Users\other\weldlife.xlam", "loads.xlsx"):
            external = ExternalLink(externalBook=ExternalBook(id="rId1"))
            external.file_link = Relationship(
                type="externalLinkPath", Target=target, TargetMode="External", Id="rId1"
            )
            book._external_links.append(external)

    data = xlsx([["=[1]!WELD_KF(247,[2]Loads!A1)", '="[2]"']], edit=link)
    (tmp_path / "a.xlsx").write_bytes(data)
    assert "1 formula(s) mended" in weldlife("addin", "relink", "a.xlsx", cwd=tmp_path).stdout
    copy = (tmp_path / "a-relinked.xlsx").read_bytes()
    book = opened(copy, formulas=True)
    assert next(book.active.values) == ("=WELD_KF(247,[1]Loads!A1)", '="[2]"')
    assert [external.file_link.Target for external in book._external_links] == ["loads.xlsx"]
    assert parts(copy)["xl/styles.xml"] == parts(data)["xl/styles.xml"]
    assert (tmp_path / "a.xlsx").read_bytes() == data
    assert weldlife("addin", "relink", "a.xlsx", cwd=tmp_path).returncode == 2
