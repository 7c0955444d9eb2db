"""Seeded calls of every trusted function, over the untidy data of a real look-up sheet.

A form names the kind of each argument in angle brackets. Forms leave out what Excel and LibreOffice
are known to compute differently: `test_as_excel_documents.py` has those.
"""

import random
import re

ROWS = 9
_WORDS = ["Шов", "шов", "lap", "Rib 2", "rib", "butt weld", " butt  weld", "ЁЖ", "a*b"]


def data(dice):
    """The columns A to K of the sheet Data, under a header. Rows below are spare."""

    def numbers():
        return [
            dice.choice([dice.randint(-3, 9) * 10, dice.randint(1, 99) / 10]) for _ in range(ROWS)
        ]

    def with_some(values, *others):
        for other, at in zip(others, dice.sample(range(ROWS), len(others)), strict=True):
            values[at] = other
        return values

    columns = [
        sorted(numbers()),
        numbers(),
        with_some(sorted(numbers()), None, None),
        with_some(numbers(), "65", "rib", None, '=""'),
        with_some(dice.sample(_WORDS, ROWS), None),
        with_some(numbers(), "=NA()"),
        [f"={step}*0.1" for step in range(1, ROWS + 1)],
        sorted(set(numbers()), reverse=True) + [None] * ROWS,
        ["ab", "Bc", "bd", "lap", "Rib", "rib 2", "zinc", "шов", "Ярмо"],
        with_some(numbers(), "=1/0", None),
        with_some(sorted(numbers()), "none", None),
    ]
    return [[f"Head {letter}" for letter in "ABCDEFGHIJK"], *map(list, zip(*columns, strict=False))]


def _cell(columns):
    return lambda dice: f"Data!{dice.choice(columns)}{dice.randint(2, ROWS + 1)}"


def _one_of(text):
    return lambda dice: dice.choice(text.split("|"))


def _any(*kinds):
    return lambda dice: f"<{dice.choice(kinds)}>"


_KINDS = {
    "number": _one_of("<cell>|<cell>|<step>|<step>|-<step>|0|2|-3|2.675|1234.5|1E-07|<blank>"),
    "cell": _cell("ABG"),
    "step": _one_of("0.1|0.3|0.7|2.1|0.25|1.1*3|4.35*100|0.3/0.1|0.07*100"),
    "blank": _one_of("Data!A30"),
    "n": _any("number", "number", "number", "untidy"),
    "untidy": _one_of('Data!D<row>|Data!D<row>|Data!F<row>|Data!J<row>|"60"|NA()|1/0'),
    "row": lambda dice: str(dice.randint(2, ROWS + 1)),
    "positive": _one_of("0.1|0.3|0.7|2.1|0.25|5|Data!G<row>|1.1*3"),
    "whole": _one_of("0|1|1|2|2|3|4|-1|12|2.7|<blank>"),
    "index": _one_of("1|2|3|5|9|2.7|60|-1"),
    "letter": _one_of("a|c|e|z"),
    "column": _one_of("1|2|3|4|2.7"),
    "t": _one_of('Data!E<row>|Data!E<row>|Data!D<row>|<blank>|"b"|"ШОВ"|""|<cell>|Data!F<row>'),
    "part": _one_of('"b"|"о"|" "|"utt"|"B"|0|"zz"'),
    "any": _any("n", "t"),
    "test": _one_of("<n><op><n>|<t><op><t>|<any>=<any>|<number>|Data!F<row>>20"),
    "op": _one_of("=|<>|>|>=|<="),
    "r": _one_of("[A]|[B]|[C]|[D]|[D]|[E]|[F]|[G]|[J]|[K]"),
    "sound": _one_of("[A]|[B]|[C]|[D]|[G]|[K]"),
    "numeric": _one_of("[A]|[B]|[G]"),
    "rising": _one_of("[A]|[C]|[G]|[K]"),
    "key": _one_of("<cell>|<cell>|<step>|25|-99|9.99E+307|0|Data!F<row>"),
    "word": _one_of('Data!E<row>&""|"RIB"|"ШОВ"|"r*"|"?ap"|"a~*b"|"none"|"65"|"*"&"weld"'),
    "criterion": _one_of(
        '<cell>|<word>|">"&<cell>|"<="&<cell>|"<>"&<cell>|">0"|0.3|"<>rib"|"<>"|"=шов"|""'
    ),
}
_ONE_NUMBER = (
    "ABS ACOS ASIN ATAN COS DEGREES EXP INT LN LOG LOG10 NORMSDIST RADIANS SIGN SIN SQRT TAN"
)
_OF_RANGES = "AVERAGE COUNT COUNTA MAX MEDIAN MIN PRODUCT STDEV STDEV.P STDEV.S SUM SUMSQ"
_OTHERS = r"""
<n>+<n> <n>-<n> <n>*<n> <n>/<n> -<n> <n>% <positive>^<whole> <n>^2 <any>&<any> <test>
ATAN2(<n>,<positive>) LOG(<n>,<positive>) POWER(<positive>,<positive>) POWER(<n>,3) PI()*<n>
TRUNC(<n>) NORM.S.DIST(<n>,TRUE()) NORM.S.DIST(<n>,FALSE()) NORMSINV(<n>/10) NORM.S.INV(<n>/10)
FLOOR(<positive>*<index>^2,<positive>) CEILING(<positive>*<index>^2,<positive>)
FLOOR(<n>,<positive>) CEILING(<n>,<positive>) MOD(<n>,<whole>) MOD(<n>,<positive>)
IF(<test>,<any>,<any>) IF(<test>,<any>) AND(<test>,<test>) OR(<test>,<test>) NOT(<test>)
AND(<sound>) OR(<sound>) ISLOGICAL(<t>=<t>) IFERROR(<any>,<any>) IFNA(<any>,<any>)
CHOOSE(<whole>,<any>,<any>,<any>) IFS(<test>,<any>,<test>,<any>) SWITCH(<cell>,<cell>,1,0.3,2,3)
SWITCH(Data!E<row>&"","ШОВ",1,"rib",2) LEFT(<t>,<whole>) RIGHT(<t>,<whole>) MID(<t>,<index>,<whole>)
FIND(<part>,<t>) FIND(<part>,<t>,<index>) SUBSTITUTE(<t>,<part>,<t>)
SUBSTITUTE(<t>,<part>,"x",<index>) EXACT(<t>,<t>) CONCATENATE(<t>,<n>) CONCAT(<r>,<t>)
TEXTJOIN("-",TRUE(),<r>,<t>) DATE(2026,<whole>,<n>)*1 YEAR(46003+<n>) MONTH(46003+<n>)
DAY(46003+<n>) LARGE(<r>,<column>) SMALL(<r>,<column>) LARGE(<sound>,<whole>*2)
SMALL(<sound>,<index>) SUMPRODUCT(Data!B2:B10*SUM(Data!A:A)) RANK(Data!B<row>,[B])
RANK(Data!A<row>,[A],<whole>) SLOPE(<sound>,<sound>) INTERCEPT(<sound>,<sound>)
COUNTIF(<r>,<criterion>) COUNTIFS(<r>,<criterion>,<r>,<criterion>) SUMIF(<sound>,<criterion>)
SUMIF(<r>,<criterion>,<r>) SUMIFS(<r>,<r>,<criterion>,<r>,<criterion>)
AVERAGEIF(<r>,<criterion>,<r>) AVERAGEIFS(<r>,<r>,<criterion>) MAXIFS(<r>,<r>,<criterion>)
MINIFS(<r>,<r>,<criterion>) SUMPRODUCT(COUNTIF([B],[A])) MATCH(<key>,<r>,0) MATCH(<word>,<r>,0)
MATCH(<key>,<rising>) MATCH(<key>,[H],-1) MATCH(<t>&"a",[I],1) MATCH(<key>,[B])
VLOOKUP(<key>,[B:K],<column>) LOOKUP(<key>,[B],<r>) VLOOKUP(<key>,[A:K],<column>)
VLOOKUP(<key>,[C:K],<column>,TRUE()) VLOOKUP(<key>,[G:K],2) SUMPRODUCT(--([C]=""))
VLOOKUP(<key>,[B:K],<column>,FALSE()) VLOOKUP(<word>,[E:K],<column>,0) VLOOKUP(<key>,[D:K],2,)
VLOOKUP(Data!B<row>,[B:K],<index>*2,0) MATCH(<blank>,[C],0) COUNTIF([E],"*")
VLOOKUP(<blank>,{0,40;10,50},2,0) HLOOKUP("head\x20<letter>",Data!A1:K10,<column>,0)
HLOOKUP(<key>,{0,0.3,25;1,2,3},2) HLOOKUP(<key>,TRANSPOSE(Data!A2:B10),2) LOOKUP(<key>,<rising>)
LOOKUP(<key>,<rising>,<r>) LOOKUP(<key>,[A:C]) LOOKUP(9.99E+307,<sound>)
LOOKUP(2,1/(<sound><>""),<numeric>) LOOKUP(2,1/(<sound>=<cell>),<r>) INDEX(<r>,<index>)
INDEX([A:K],<index>,<index>) INDEX(Data!A2:K2,<index>) SUM(INDEX([A:K],0,<index>))
INDEX(<r>,MATCH(1,INDEX((<sound>=<cell>)*(<sound>><cell>),0),0)) SUMPRODUCT(<r>)
SUMPRODUCT(<sound>,<sound>) SUMPRODUCT((<r>><cell>)*1,<numeric>) SUMPRODUCT(--(<r>=<any>))
SUMPRODUCT(Data!B2:B10*Data!C2:C10*(Data!E2:E10<>"")) SUMPRODUCT(--ISNUMBER(<r>))
SUMPRODUCT(LEN(<sound>)) SUMPRODUCT(ROUND(Data!B2:C10*<step>,1))
SUMPRODUCT(MAX((<sound>=<cell>)*Data!G2)) SUMPRODUCT(SUMIF([A],[A],[B]))
SUMPRODUCT(LOOKUP(Data!G2:G10,{0,0.3,0.7},{1,20,300})) {SUM(IF(<sound>><cell>,<sound>))}
{MAX(IF(<sound>=<cell>,<sound>,-99))} {SUM(IFERROR(<r>*2,1))*0+1}
{AVERAGE(IF(ISNUMBER(<r>),<sound>))} {MATCH(1,(<sound>=<cell>)*(<sound>>0),0)}
{COUNT(1/Data!C2:D10)} {MIN(IF(Data!C2:C10<>"",Data!C2:C10))}
{MEDIAN(IF(Data!B2:B10>0,Data!A2:A10))} {OR(<sound>=<cell>)} {AND(Data!C2:C10<99)}
{SUM(IFERROR(Data!D2:F10*1,0))}
SEARCH(<part>,<t>) SEARCH("ш?в",<t>) SEARCH(<part>,Data!E<row>,<index>)
SUM(COUNTIF([E],{"rib","шов"})) SUMPRODUCT(--ISNUMBER(SEARCH(<part>,[E])))
SUM(SUMIF([E],{"r*","lap"},<sound>)) SUM(<n>*{2,3})
"""
FORMS = [
    *(f"{name}(<n>)" for name in _ONE_NUMBER.split()),
    *(f"{name}(<r>)" for name in _OF_RANGES.split()),
    *(f"{name}(<r>,Data!D<row>,<number>)" for name in _OF_RANGES.split()),
    *(f"{name}(<n>,<whole>)" for name in ("ROUND", "ROUNDDOWN", "ROUNDUP", "TRUNC")),
    *(f"IS{kind}(<any>)" for kind in ("BLANK", "ERR", "ERROR", "NA", "NUMBER", "TEXT")),
    *(f"{name}(<t>)" for name in ("LEFT", "LEN", "LOWER", "RIGHT", "TRIM", "UPPER")),
    *_OTHERS.split(),
]
# LibreOffice 7 lacks these. Each has its arguments, its call, and the same in older functions.
_BY_OLDER_FUNCTIONS = [
    "<key> <r> <r> ; XLOOKUP({0},{1},{2}) ; INDEX({2},MATCH({0},{1},0))",
    "<key> <sound> <r> ; XLOOKUP({0},{1},{2},-7) ; IF(ISNA({0}),NA(),IF(COUNTIF({1},{0})=0,-7,"
    "INDEX({2},MATCH({0},{1},0))))",
    "<word> [E] <r> ; XLOOKUP({0},{1},{2},,2) ; INDEX({2},MATCH({0},{1},0))",
    '<cell> <sound> <r> ; XLOOKUP({0}+0.05,{1},{2},,1) ; IF(COUNTIF({1},">"&{0}+0.05)=0,NA(),'
    'INDEX({2},MATCH(MINIFS({1},{1},">"&{0}+0.05),{1},0)))',
    '<cell> <sound> <r> ; XLOOKUP({0},{1},{2},,-1) ; IF(COUNTIF({1},"<="&{0})=0,NA(),'
    'INDEX({2},MATCH(MAXIFS({1},{1},"<="&{0}),{1},0)))',
    "Data!B<row> Data!B2:B10 ; XLOOKUP({0},{1},Data!G2:G10,,0,-1) ; "
    "LOOKUP(2,1/({1}={0}),Data!G2:G10)",
    '<sound> <sound> <cell> ; SUM(FILTER({0},ISNUMBER({1})*({1}>{2}),0)) ; SUMIF({1},">"&{2},{0})',
    "Data!B2:B10 <column> ; INDEX(SORT({0}),{1}) ; SMALL({0},INT({1}))",
    "Data!D2:D10 <column> ; INDEX(SORT({0}),{1}) ; SMALL({0},INT({1}))",
    "Data!B2:B10 <column> ; INDEX(SORT({0},1,-1),{1}) ; LARGE({0},INT({1}))",
    "Data!B2:B10 ; SUM(UNIQUE({0})) ; SUMPRODUCT({0}/COUNTIF({0},{0}))",
    '<numeric> ; COUNT(UNIQUE({0})) ; SUMPRODUCT(ISNUMBER({0})/COUNTIF({0},{0}&""))',
    "<column> <step> ; SUM(SEQUENCE({0},1,2,{1})) ; INT({0})*(2+({1})*(INT({0})-1)/2)",
    "<n> <sound> ; LET(_xlpm.x,{0},_xlpm.y,{1},_xlpm.x*SUM(_xlpm.y)) ; ({0})*SUM({1})",
    "<key> <rising> ; LET(_xlpm.y,{1},LOOKUP({0},_xlpm.y)) ; LOOKUP({0},{1})",
]
FORMS += _BY_OLDER_FUNCTIONS
UNSORTED = (
    "MATCH(<key>,[B])",
    "VLOOKUP(<key>,[B:K],<column>)",
    "LOOKUP(<key>,[B],<r>)",
    'MATCH(<t>&"a",[I],1)',
)
"""Their result is a matter of how a program halves the keys, so it may be called uncertain."""
_NEWER = (
    "CONCAT FILTER IFNA IFS LET MAXIFS MINIFS NORM.S.DIST NORM.S.INV SEQUENCE SORT STDEV.P STDEV.S "
    "SWITCH TEXTJOIN UNIQUE XLOOKUP"
)
_PLACE = re.compile(f"<({'|'.join(_KINDS)})>")
_SLOW_ON_WHOLE_COLUMNS = re.compile(r"SUMPRODUCT|^\{|1/\(|INDEX\(\(")


def call(form, dice):
    """A formula for us, and one for LibreOffice. Its ranges are all exact, or all have spare rows,
    or are all whole columns."""
    text = form
    while _PLACE.search(text):
        text = _PLACE.sub(lambda place: _KINDS[place[1]](dice), text)
    extents = [("2", str(ROWS + 1)), ("$2", "$50"), ("$1", "$12"), ("", "")]
    top, bottom = dice.choice(extents[:-1] if _SLOW_ON_WHOLE_COLUMNS.search(form) else extents)
    text = re.sub(r"\[(\w):?(\w?)\]", lambda r: f"Data!{r[1]}{top}:{r[2] or r[1]}{bottom}", text)
    text = re.sub(rf"\b({'|'.join(_NEWER.split())})\(", r"_xlfn.\1(", text)
    if " ; " not in form:
        return [text.replace(r"\x20", " ")] * 2
    arguments, *both = text.split(" ; ")
    return [each.format(*arguments.split()) for each in both]


def calls(seed, each):
    """The rows of Data, and `each` times every form with its two formulas."""
    dice = random.Random(seed)
    return data(dice), [(form, *call(form, dice)) for form in FORMS for _ in range(each)]


def copied_down(seed, rows):
    """As `calls`, for the forms without a range. Each is copied down beside `rows` rows of Data,
    and reads its own row: the engine computes such copies together."""
    dice = random.Random(seed)
    header, *table = data(dice)
    while len(table) < rows:
        table += data(dice)[1:]
    found = []
    for form in FORMS:
        for ours, theirs in (call(form, dice) for _ in range(2)):
            if not re.search(r"[:{]|A30", ours) and "Data!" in ours:
                found.append([form, ours, theirs])
    own_row = re.compile(r"(Data![A-K])\d+")
    return [header, *table], [
        [(form, *(own_row.sub(rf"\g<1>{row}", text) for text in both)) for form, *both in found]
        for row in range(2, rows + 2)
    ]
