"""Files past the limits are refused by a process whose memory and processor time are capped."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

from support.books import JOINTS, changed, parts, patched, xlsx, zipped
from support.commands import environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from weldlife_cli.main import main
main(sys.argv[1:])
"""
SHEET = "xl/worksheets/sheet1.xml"


def capped(path):
    """The status and the problems of one file."""
    command = [sys.executable, "-P", "-c", CAPPED, "recalc", path, "--out", "out", "--json"]
    done = subprocess.run(
        command, cwd=path.parent, env=environment(path.parent), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    (book,) = json.loads(done.stdout)["workbooks"]
    return book["status"], " ".join(problem["message"] for problem in book["problems"])


def inflating():
    file = io.BytesIO(xlsx(JOINTS))
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/media/large.bin", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(2**20))
    return file.getvalue()


def diagonal():
    return xlsx(JOINTS, edit=lambda book: [book["Data"].cell(n, n, 1) for n in range(10, 4000)])


def with_entities():
    entities = b'<!DOCTYPE w [<!ENTITY a "71"><!ENTITY b "&a;&a;">]><worksheet'
    return patched(patched(xlsx(JOINTS), b"<worksheet", entities), b"<v>71<", b"<v>&a;<")


def whole_sheet_array():
    cell = b'<c r="I1"><f t="array" ref="I1:XFD1048576">WELD_KF(247,1)</f></c></row><row r="2"'
    return patched(xlsx(JOINTS), b'</row><row r="2"', cell)


def repeating_ods():
    names = "".join(
        f' xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table")
    )
    content = (
        f'<table:table{names}><table:table-row table:number-rows-repeated="1048576">'
        '<table:table-cell table:number-columns-repeated="16384" office:value-type="float" '
        'office:value="1"/></table:table-row></table:table>'
    )
    return zipped({"mimetype": b"", "content.xml": content})


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.xlsx", inflating, "limit of 500 MB"),
        ("a.xlsx", diagonal, "limit of 10,000,000 cells"),
        ("a.xlsx", with_entities, "XML entities"),
        ("a.xlsx", whole_sheet_array, "limit of 1,000,000 cells"),
        ("a.ods", repeating_ods, "limit of 10,000,000 cells"),
        ("a.csv", lambda: b"1," * 5000 + b"\n1,1" * 5000, "limit of 10,000,000 cells"),
    ],
)
def test_past_a_limit(tmp_path, name, make, cause):
    (tmp_path / name).write_bytes(make())
    status, problems = capped(tmp_path / name)
    assert status == "error" and cause in problems


def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "a.xlsx").open("wb") as file:
        file.truncate(2**31)
    assert capped(tmp_path / "a.xlsx") == ("error", "the file is larger than the limit of 200 MB")


def test_a_formula_that_is_too_deep_spoils_only_its_row(tmp_path):
    deep = "=" + "(" * 3000 + "WELD_KF(247,1)" + ")" * 3000
    (tmp_path / "a.xlsx").write_bytes(xlsx(changed(JOINTS, E2=deep)))
    status, problems = capped(tmp_path / "a.xlsx")
    assert status == "incomplete" and "64" in problems


@pytest.mark.parametrize("stray", ["x", "=WELD_KF(247,1)", "=SUM(A1:XFC1048575)"])
def test_a_stray_cell_in_the_last_corner(tmp_path, stray):
    rows = changed(JOINTS, E2="=70+1")
    data = xlsx(rows, edit=lambda book: book["Data"].cell(1048576, 16384, stray))
    (tmp_path / "a.xlsx").write_bytes(data)
    assert capped(tmp_path / "a.xlsx") == ("exceeds", "")
    assert b"XFD1048576" in parts((tmp_path / "out" / "a.xlsx").read_bytes())[SHEET]
