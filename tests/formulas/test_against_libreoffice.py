"""Our stored values against those of LibreOffice with our add-in."""

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from support.books import close_to, opened, patched, recalc, xlsx

DATA = [
    ["Name", "Range", "Class", "Twice", "Mixed"],
    ["Шов", 60, 71, "=Loads[[#This Row],[Range]]*2", 1.5],
    ["lap", 45.5, 63, "=Loads[[#This Row],[Range]]*2", "text"],
    ["rib", 80, 71, "=Loads[[#This Row],[Range]]*2", None],
    ["butt", 52, 90, "=Loads[[#This Row],[Range]]*2", -4],
]
ORDINARY = """
ABS(-B2)+SIGN(E5)+SQRT(B2)+EXP(E2)+LN(B2)+LOG(B2)+LOG(B2,2)+LOG10(B3)+POWER(B2,1/3)+PI()
SIN(B2)+COS(B2)+TAN(B2)+ASIN(0.3)+ACOS(0.3)+ATAN(B2)+ATAN2(-1,2)+DEGREES(1)+RADIANS(B2)
ROUND(2.675,2)+ROUND(-2.5,0)+ROUND(B2*21,-2)+ROUNDUP(1.1*3,1)+ROUNDDOWN(4.35*100,0)
INT(0.3/0.1)+INT(-2.5)+TRUNC(-2.57,1)+CEILING(B3,2)+FLOOR(B3,2)+MOD(-7,3)+MOD(B3,2)
-2^2+2^3^2+5%+B2%
IF(0.1+0.2=0.3,1,2)+IF(0.07*100>7,10,20)+IF(A2="шов",100,200)+IF(E4="",1000)+IF(E4=0,10000)
IF(AND(B2>1,OR(FALSE(),B3<1),NOT(TRUE())),1)
IF(E3>5,"text is above numbers","below")
CHOOSE(2,B2,B3)+_xlfn.IFS(B2<1,1,B2>1,2)+_xlfn.SWITCH(C2,63,1,71,2,3)
IFERROR(1/E4,7)+_xlfn.IFNA(NA(),8)+ISERR(NA())+ISERROR(1/0)+ISNA(NA())
ISBLANK(E4)+2*ISNUMBER(E3)+4*ISTEXT(E3)+8*ISLOGICAL(B2>1)
E3*2
1/E4
E4
"Q "&0.1+0.2&" "&1/4&" "&B2&E4&" "&1/100000
CONCATENATE(A2,0.1*3)&_xlfn.CONCAT(A3:A4)&_xlfn.TEXTJOIN("-",TRUE,B2:B3,E4)
LEFT(A2,2)&RIGHT(A3)&MID(A5,2,2)&LEN(A2)&TRIM("  a  b ")&FIND("в",A2)
LOWER(A2)&UPPER(A2&A3)
SUBSTITUTE("70,5",",",".")&EXACT(A2,"шов")*1
YEAR(DATE(2026,14,1))+MONTH(45000)+DAY(45000)&" "&DATE(2026,12,21)
SUM(B2:B5,E2:E5)+AVERAGE(E2:E5)+MAX(E2:E5)+MIN(E2:E5)+MEDIAN(B2:B5)+PRODUCT(E2:E5)+SUMSQ(B2:B5)
COUNT(E2:E5)+10*COUNTA(E2:E5)+MAX(E4)+SUM(B:B)+SUM(Other!2:2)
STDEV(B2:B5)+_xlfn.STDEV.S(E2:E5)+_xlfn.STDEV.P(B2:B5)+SLOPE(B2:B5,C2:C5)+INTERCEPT(B2:B5,C2:C5)
LARGE(B2:B5,2)+SMALL(B2:B5,1)+RANK(B3,B2:B5)
NORMSDIST(1.5)+NORMSINV(0.05)+_xlfn.NORM.S.DIST(-2,TRUE)+_xlfn.NORM.S.INV(0.977)
COUNTIF(B2:B5,">50")+10*COUNTIF(A2:A5,"шов")+100*COUNTIFS(C2:C5,71,B2:B5,"<"&B4)
SUMIF(C2:C5,71,B2:B5)+SUMIFS(B2:B5,A2:A5,"<>lap")+SUMIF(B2:B5,">=60")
AVERAGEIF(C2:C5,71,B2:B5)+AVERAGEIFS(B2:B5,C2:C5,">70")
_xlfn.MAXIFS(B2:B5,C2:C5,71)+_xlfn.MINIFS(B2:B5,C2:C5,71)
VLOOKUP("RIB",A2:C5,2,FALSE)+VLOOKUP(7,{1,10;5,50;9,90},2)+HLOOKUP("Class",A1:C5,3,0)
VLOOKUP("шов",A2:C5,2,0)+LOOKUP(6,{1,5,9},{10,50,90})
VLOOKUP("none",A2:C5,2,0)
INDEX(A2:A5,MATCH(MAX(B2:B5),B2:B5,0))&INDEX(A2:C5,2,3)&MATCH(70,{45,63,71})
SUMPRODUCT((C2:C5=71)*B2:B5)+SUMPRODUCT(B2:B5,LN(C2:C5))+SUMPRODUCT(--(A2:A5<>""))
SUMPRODUCT(--ISNUMBER(E2:E5))+10*SUMPRODUCT(--ISBLANK(E2:E5))+100*SUMPRODUCT(LEN(A2:A5))
SUMPRODUCT(POWER(B2:B5,{1,2}))+SUMPRODUCT(ROUND(SQRT(B2:B5/SUM(B2:B5)),2))+SUM(TRANSPOSE({1,2}))
SUMPRODUCT(INDEX(B2:C5,0,MATCH("Class",B1:C1,0)))
ROW()+COLUMN(C7)+ROWS(G$1:G40)+COLUMNS(A:C)+SUMPRODUCT(ROW(B2:B5))
SUM(Loads[Twice])+SUM(Loads[[Range]:[Class]])
Life/Factor+SUM(Ranges)+'Other'!A1+SUM(Data:Other!B2)
""".strip().splitlines()
WELD = """
WELD_QV(B2,C2,Life,0.5)
WELD_QV(B2*Factor,C2,Life,0.5,,0.2)+WELD_QV(B2,C2,Life,0.5,E4)
WELD_QV(B2:B5,C2:C5,Life,0.5)
WELD_QV_NODE(J1:J4)
WELD_QV_NODE(WELD_QV(Loads[Range],Loads[Class],Life,0.5))
INDEX(WELD_WEIBULL_AB(C2,Life),1,2)
IFERROR(WELD_QV(B2,30,Life,0.5),"outside")
IF(J1>0.005,"exceeds","ok")&SUM(L1:M1)
""".strip().splitlines()
# LibreOffice 7 lacks or miscounts these.
NEWER = {
    "_xlfn.LET(_xlpm.x,B2,_xlpm.x*_xlpm.x)": 3600,
    '_xlfn.XLOOKUP("rib",A2:A5,B2:B5)+_xlfn.XLOOKUP("no",A2:A5,B2:B5,1)': 81,
    "SUM(_xlfn._xlws.FILTER(B2:B5,C2:C5=71))": 140,
    "INDEX(_xlfn._xlws.SORT(B2:B5),2)+SUM(_xlfn.UNIQUE(C2:C5))": 52 + 224,
    "SUM(_xlfn.SEQUENCE(4))+_xlfn.SINGLE(B:B)": 10 + 52,
    "COUNTA(Loads[#Headers])+COUNTA(Loads[#All])": 5 + 24,
    "_xlfn.LET(_xlpm.x,B2:B5,SUM(INT(_xlpm.x)))": 237,
}


def workbook(formulas):
    def edit(book):
        sheet = book["Data"]
        sheet.add_table(Table(displayName="Loads", ref="A1:E5"))
        for name, text in (
            ("Life", "2000000"),
            ("Factor", "Other!$A$1"),
            ("Ranges", "Data!$B$2:$B$5"),
        ):
            book.defined_names[name] = DefinedName(name, attr_text=text)
        for row, formula in enumerate(formulas, 1):
            sheet.cell(row, 7, f"={formula}")
        for row in range(2, 7):
            sheet.cell(row, 8, "=Ranges*2")  # each row takes its own cell of the range
            sheet.cell(row, 9, "=SHARED()")
        sheet["J1"] = ArrayFormula("J1:J4", "=WELD_QV(B2:B5,C2:C5,Life,0.5)")
        sheet["K1"] = ArrayFormula("K1:K3", "=J1:J2*2")
        sheet["L1"] = ArrayFormula("L1:M1", "=WELD_WEIBULL_AB(71,Life)")
        sheet["N1"] = ArrayFormula("N1", "=SUM(IF(C2:C5=71,J1:J4))")

    data = xlsx(DATA, edit=edit, more={"Other": [[1.1, "=Data!J1*2"], [3, 4]]})
    data = patched(data, b"<f>SHARED()</f>", b'<f t="shared" si="0"/>')
    master = b'<f t="shared" si="0" ref="I2:I6">WELD_KF(247,SUM(B$2:B2)/$C$2)</f>'
    return patched(data, b'<c r="I2"><f t="shared" si="0"/>', b'<c r="I2">' + master)


def test_stored_values_match_libreoffice(libreoffice):
    data = workbook(ORDINARY + WELD)
    result = recalc(data)
    assert result.problems == []
    ours, (theirs,) = opened(result.output), libreoffice.recalculate(data)
    for name in ("Data", "Other"):
        cells = [cell for row in theirs[name].iter_rows() for cell in row]
        found = {cell.coordinate: ours[name][cell.coordinate].value for cell in cells}
        assert found == {cell.coordinate: close_to(cell.value) for cell in cells}


def test_newer_functions():
    sheet = opened(recalc(workbook(NEWER)).output)["Data"]
    assert [cell.value for cell in sheet["G"][: len(NEWER)]] == list(NEWER.values())
