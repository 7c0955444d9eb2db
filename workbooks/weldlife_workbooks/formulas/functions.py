"""What we know of Excel's own functions. Tests compare each trusted one with another program.

The engine has more. Their results count only where they equal the value stored in the file.
"""

from functools import cache

import formualizer

ALL = range(255)
_AFTER_FIRST, _EVEN = range(1, 255), range(0, 255, 2)
_NOT_CRITERIA = (0, *range(1, 255, 2))


def _each(names: str, positions: range | tuple[int, ...]) -> dict[str, range | tuple[int, ...]]:
    return dict.fromkeys(names.split(), positions)


# The arguments that compute whole ranges, even in a formula that is not marked as an array.
COMPUTING_ARRAYS = {
    **_each("FILTER LET SEQUENCE SORT SUMPRODUCT UNIQUE", ALL),
    **_each("LOOKUP XLOOKUP", (1, 2)),
    "INDEX": (0,),
}
ARRAY_FUNCTIONS = frozenset(COMPUTING_ARRAYS)
GIVING_ARRAYS = ARRAY_FUNCTIONS - {"INDEX", "SUMPRODUCT"} | {"TRANSPOSE"}
# The engine gives these one result for each cell of a range by itself.
LIFTED = frozenset(["IF", "IFERROR", "IFNA"])
# These hand one of their later arguments on as it is.
CHOOSING = frozenset(["IF", "CHOOSE"])
# The trusted functions, each with the positions of the arguments that take a range.
TRUSTED = {
    **_each(
        "ABS ACOS ASIN ATAN ATAN2 CEILING CHOOSE CONCATENATE COS DATE DAY DEGREES EXACT EXP FALSE "
        "FIND FLOOR IF IFERROR IFNA IFS INT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT "
        "LEFT LEN LN LOG LOG10 LOWER MID MOD MONTH NA NORM.S.DIST NORM.S.INV NORMSDIST NORMSINV "
        "NOT PI POWER RADIANS RIGHT ROUND ROUNDDOWN ROUNDUP SIGN SIN SQRT SUBSTITUTE SWITCH TAN "
        "SEARCH TRIM TRUE TRUNC UPPER YEAR",
        (),
    ),
    **_each(
        "AND AVERAGE CONCAT COUNT COUNTA INTERCEPT MAX MEDIAN MIN OR PRODUCT SLOPE STDEV STDEV.P "
        "STDEV.S SUM SUMSQ TRANSPOSE",
        ALL,
    ),
    **_each("COUNTIF INDEX LARGE SMALL", (0,)),
    **_each("HLOOKUP MATCH RANK VLOOKUP", (1,)),
    **_each("AVERAGEIF SUMIF", (0, 2)),
    **_each("AVERAGEIFS MAXIFS MINIFS SUMIFS", _NOT_CRITERIA),
    "COUNTIFS": _EVEN,
    "TEXTJOIN": _AFTER_FIRST,
    **_each("FILTER LET SORT SUMPRODUCT UNIQUE", ALL),
    "LOOKUP": (1, 2),
    "XLOOKUP": (1, 2, 3),
    "SEQUENCE": (),
}
STEPWISE = frozenset(["INT", "ROUNDDOWN", "ROUNDUP", "TRUNC"])
# The arguments that are cut to 15 digits, so that INT(0.3/0.1) is 3.
CUT_TO_15_DIGITS = {**dict.fromkeys(STEPWISE, (0,)), "DATE": (0, 1, 2)}
# The results of these may depend on how many blank rows a whole column has.
COUNTING = frozenset(
    _each(
        "AVERAGE COUNT COUNTA LARGE MEDIAN PRODUCT SMALL STDEV STDEV.P STDEV.S SUM SUMSQ TEXTJOIN",
        (),
    )
)
# The arguments in which a number is taken for text.
TEXTUAL = {
    **_each("CONCAT CONCATENATE EXACT", ALL),
    **_each("LEFT LEN LOWER MID RIGHT TRIM UPPER", (0,)),
    **_each("FIND SEARCH", (0, 1)),
    "SUBSTITUTE": (0, 1, 2),
    "TEXTJOIN": range(2, 255),
}
# What these read cannot be told from the formula.
UNTRACEABLE = frozenset(["OFFSET", "INDIRECT"])
VOLATILE = frozenset(["NOW", "RAND", "RANDARRAY", "RANDBETWEEN", "TODAY"])
CALENDAR = frozenset(["DATE", "DAY", "MONTH", "YEAR"])


@cache
def is_known(name: str) -> bool:
    """Whether the engine has the function at all."""
    probe = formualizer.Workbook()
    probe.add_sheet("Probe")
    try:
        probe.set_formula("Probe", 1, 1, f"={name}(1)")
        result = probe.evaluate_cell("Probe", 1, 1)
    except Exception:  # its errors have no common base
        return False
    return not (isinstance(result, dict) and result.get("kind") in ("Name", "NImpl"))
