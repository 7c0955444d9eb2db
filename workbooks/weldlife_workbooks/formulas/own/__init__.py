"""Excel's functions that the engine gets wrong. Each takes a `Caller` and then its arguments."""

from collections.abc import Callable
from typing import Any

from weldlife_workbooks.formulas.own import arithmetic, criteria, lookups, texts

OWN: dict[str, Callable[..., Any]] = {
    "AVERAGEIF": criteria.average_if,
    "AVERAGEIFS": criteria.average_ifs,
    "CEILING": arithmetic.ceiling,
    "COUNTIF": criteria.count_ifs,
    "COUNTIFS": criteria.count_ifs,
    "FLOOR": arithmetic.floor,
    "HLOOKUP": lookups.hlookup,
    "INDEX": lookups.index,
    "LOOKUP": lookups.lookup,
    "LOWER": texts.lower,
    "MATCH": lookups.match,
    "MAXIFS": criteria.max_ifs,
    "MINIFS": criteria.min_ifs,
    "MOD": arithmetic.mod,
    "SEARCH": texts.search,
    "SUMIF": criteria.sum_if,
    "SUMIFS": criteria.sum_ifs,
    "SUMPRODUCT": arithmetic.sum_product,
    "UPPER": texts.upper,
    "VLOOKUP": lookups.vlookup,
    "XLOOKUP": lookups.xlookup,
}
