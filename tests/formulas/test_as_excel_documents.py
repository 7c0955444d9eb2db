"""Idioms with known answers: LibreOffice's, or Microsoft's where the two programs differ."""

import pytest
from pytest import approx

from support.books import xlsx
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.formulas.refresh import Refresh

ROWS = 1_048_576
SHEET = [
    ["Age", "Key", "Class", "Typed", "Share", "Mark"],
    [40, 10, 90, "60", 0.5, True],
    [45, 20, 80, 20, 0.5, 7],
    [None, 30, 70, 60],
    [95, 40, 60, "rib"],
]
RIGHT = {
    "LOOKUP(25,B2:B50,C2:C50)": 80,
    "LOOKUP(25,B:B,C:C)": 80,
    "LOOKUP(9.99E+307,A:A)": 95,
    'LOOKUP(2,1/(A2:A5<>""),A2:A5)': 95,
    'LOOKUP(2,1/(A:A<>""),A:A)': 95,
    "IFERROR(INDEX(C2:C5,MATCH(1,INDEX((B2:B5=20)*(A2:A5=45),0),0)),30)": 80,
    "IFERROR(_xlfn.XLOOKUP(75,C2:C5,C2:C5,,1),30)": 80,
    "_xlfn.XLOOKUP(75,C2:C5,B2:B5,,-1)": 30,
    "_xlfn.XLOOKUP(25,B2:B5,C2:C5,,1,2)": 70,
    "SUM(_xlfn.XLOOKUP(20,B2:B5,A2:C5))": 145,
    "_xlfn.XLOOKUP(25,B2:B5,C2:C5,A5)": 95,
    "100*FLOOR(0.7,0.1)": 70,
    "30*CEILING(2.1,0.3)": 63,
    "SUMPRODUCT(D2:D3,E2:E3)": 10,
    "IFERROR(VLOOKUP(H1,{0,40;10,50},2,FALSE),90)": 90,
    "VLOOKUP(70,CHOOSE({1,2},C2:C5,B2:B5),2,0)": 30,
    'LOOKUP(2^15,SEARCH(D5:D5,"Long RIB"),C5:C5)': 60,
    "SUM(Data:Data2!B2)": 10 + 4,
    'IF("ЁЖ"<"шов",1)+IF("ёж">"ель",10)+IF("ёж"="еж",100)': 11,
    # The examples of Microsoft's pages on FLOOR, CEILING and MOD.
    "FLOOR(-2.5,-2)": -2,
    "FLOOR(2.5,-2)": "#NUM!",
    "CEILING(-2.5,-2)": -4,
    "CEILING(-2.5,2)": -2,
    "MOD(3,-2)": -1,
    # LibreOffice takes TRUE in a range for 1, and lets a wildcard match a number.
    "SUM(F2:F3)+10*COUNT(F2:F3)": 17,
    "SUMPRODUCT(F2:F3,E2:E3)": 3.5,
    "SUMPRODUCT(B2:B5>15)": 0,
    'COUNTIF(D2:D5,"*")': 2,
    "MATCH(60,D2:D5,0)": 3,
    'MATCH("60",D2:D5,0)': 1,
    "VLOOKUP(20,B2:C5,3,0)": "#REF!",
    'SUMPRODUCT(--(A:A=""))': ROWS - 4,
    'SUMPRODUCT((A:A="")*2,(B:B<>30)*1)': 2 * (ROWS - 5),
    'COUNTIF(A:A,"<>45")': ROWS - 1,
    "SUMPRODUCT((B2:B5=20)*C2:C5*SUM(E:E))": 80,
    "SUM(_xlfn._xlws.FILTER(C:C,B:B=20))": 80,
}
UNCERTAIN = {
    "VLOOKUP(75,C2:D5,2)": "not sorted",
    "LOOKUP(H1,B2:B5,C2:C5)": "nearest to a blank",
    'COUNTIF(E2:E3,">0,4")': "regional settings",
    "SUMIF(B2:B5,40,C2)": "different sizes",
    'SUMPRODUCT(SUM((A:A="")*1))': "blank rows of a whole column",
}


@pytest.fixture(scope="module")
def computed():
    formulas = [*RIGHT, *UNCERTAIN]

    def edit(book):
        for row, formula in enumerate(formulas, 1):
            book["Data"].cell(row, 10, f"={formula}")

    source = open_source("book.xlsx", xlsx(SHEET, edit=edit, more={"Data2": [[], [3, 4]]}))
    Refresh(source.book, source.sheets, set())
    return {formula: source.sheets[0].get(row, 10) for row, formula in enumerate(formulas, 1)}


@pytest.mark.parametrize("formula", RIGHT)
def test_the_value_is_right(computed, formula):
    found = computed[formula]
    assert (found.error if isinstance(found, Unreadable) else found) == approx(RIGHT[formula])


@pytest.mark.parametrize("formula", UNCERTAIN)
def test_what_programs_may_not_agree_on_is_uncertain(computed, formula):
    assert UNCERTAIN[formula] in computed[formula].cause
