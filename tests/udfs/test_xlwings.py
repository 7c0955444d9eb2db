"""The functions as xlwings' COM server calls them."""

import pytest
from pytest import approx

import weldlife_udfs
from support import xlwings_host
from support.xlwings_host import COM_ERROR, MISSING
from weldlife_udfs.catalogue import CATALOGUE


@pytest.fixture(scope="module")
def server():
    with xlwings_host.in_excel_server() as pool:
        yield lambda function, *arguments: pool.submit(function, *arguments).result()


@pytest.fixture
def udf(server):
    return lambda *arguments: server(xlwings_host.call_udf, *arguments)


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
def test_every_example_arrives_unchanged(function, udf):
    expected = getattr(weldlife_udfs, function.name)(*function.example)
    omitted = [MISSING] * (len(function.arguments) - len(function.example))
    result = udf(function.name, *function.example, *omitted)
    assert result == (
        expected[0] if isinstance(expected, list) and len(expected) == 1 else expected
    )
    assert result not in ("", "#VALUE!", "#NUM!", "#N/A")


def test_rows_and_columns_keep_their_direction(udf):
    assert udf("WELD_QV", [[71], [71]], 71, 2e6, 0.5) == [[approx(0.05)], [approx(0.05)]]
    assert udf("WELD_QV", [[71, 71]], 71, 2e6, 0.5) == approx([0.05, 0.05])


def test_error_cells_are_not_blanks(udf):
    thickness = [[None], [COM_ERROR + 2007], [COM_ERROR + 2045]]
    assert udf("WELD_QV", 71, 71, 2e6, 0.5, thickness) == [[approx(0.05)], ["#DIV/0!"], ["#SPILL!"]]


def test_xlwings_knows_the_help_and_can_import_every_function(server):
    registered = server(xlwings_host.registration, "WELD_QV")
    assert registered["category"] == "weldlife"
    assert "MPa" in registered["args"][0]["doc"]
    vba = server(xlwings_host.stock_wrappers)
    assert all(f"Function {name}(" in vba for name in CATALOGUE)
