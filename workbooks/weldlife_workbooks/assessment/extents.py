"""The extent of a test: which share of the joints that its row names was examined."""

import math
import re

import numpy as np

from weldlife.numerics import FloatArray
from weldlife_workbooks.tables import numbers
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, plain
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.units import FRACTION, is_unit

_WHOLE = folded(
    "full|all|all welds|all joints|complete|whole|entire|full length|полный|полностью|сплошной|"
    "все|все швы|весь шов|в полном объеме|по всей длине"
)
_PER_CENT = re.compile(r"%|per ?cent|процент", re.IGNORECASE)
_OF_WELDS = re.compile(
    r"(?<=%) ?(?:of )?(?:the |all )?(?:welds?|joints|length|швов|шва|соединений|длины(?: шв\w+)?)$",
    re.IGNORECASE,
)
_SOME_OF = re.compile(r"(\d+) (?:of|out of|из) ([1-9]\d*)", re.IGNORECASE)


def shares(table: Table) -> FloatArray:
    """From 0 to 1 for each row: 1 if Extent is blank, and NaN if it cannot be told."""
    share = np.ones(table.size)
    texts = np.array(table.names("extent"), object)
    for part, header in enumerate(table.headers):
        rows = np.flatnonzero((table.part == part) & table.given("extent"))
        if len(rows):
            title = header.claims["extent"][0][0].text
            known = _read(set(texts[rows]), title, header.sheet.may_show_percent)
            share[rows] = [known[text] for text in texts[rows]]
    return np.where((share >= 0) & (share <= 1), share, np.nan)


def _read(texts: set[str], title: str, may_show_percent: bool) -> dict[str, float]:
    """The cells of one column, whose other numbers may tell per cent from fractions."""
    written = {text: _parse(text) for text in texts}
    bare = [value for value, has_unit in written.values() if not has_unit]
    in_percent = bool(_PER_CENT.search(title))
    units = (bare_words(part) for part in re.split(r"[,(\[]", title)[1:])
    if any(is_unit(unit) and not FRACTION.factor(unit) for unit in units if unit):
        return {text: v if has_unit else math.nan for text, (v, has_unit) in written.items()}

    def of_bare(value: float) -> float:
        if value > 1 or (in_percent and not may_show_percent):
            return value / 100
        # A cell that shows 100 % holds 1, and so does one that was typed to mean 1 %.
        if in_percent or any(other > 1 for other in bare):
            return math.nan
        is_fraction = may_show_percent or any(0 < other < 1 for other in bare)
        return value if is_fraction else math.nan

    return {text: v if has_unit else of_bare(v) for text, (v, has_unit) in written.items()}


def _parse(text: str) -> tuple[float, bool]:
    """A number, and whether the text itself shows it to be a share."""
    if fold(text) in _WHOLE:
        return 1, True
    if some := _SOME_OF.fullmatch(plain(text)):
        return int(some[1]) / int(some[2]), True
    try:
        number = numbers.parse(_OF_WELDS.sub("", plain(text)))
    except numbers.NotANumberError:
        return math.nan, True
    if number.prefix or number.unit:
        factor = None if number.prefix else FRACTION.factor(bare_words(number.unit))
        return number.value * (factor or math.nan), True
    return number.value, False
