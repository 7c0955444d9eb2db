"""The names of error values: as a spreadsheet shows them, and as a workbook stores them."""

from weldlife_udfs.cells import ERROR_CODES, NOT_AVAILABLE, NUM, VALUE

_STORABLE = ("#NULL!", "#DIV/0!", VALUE, "#REF!", "#NAME?", NUM, NOT_AVAILABLE, "#GETTING_DATA")
_NAMES = {code: code for code in ERROR_CODES} | {
    "#ПУСТО!": "#NULL!",
    "#ДЕЛ/0!": "#DIV/0!",
    "#ЗНАЧ!": VALUE,
    "#ЗНАЧЕН!": VALUE,
    "#ССЫЛКА!": "#REF!",
    "#ССЫЛ!": "#REF!",
    "#ИМЯ?": "#NAME?",
    "#ЧИСЛО!": NUM,
    "#Н/Д": NOT_AVAILABLE,
    "#ПЕРЕНОС!": "#SPILL!",
    "#ВЫЧИСЛ!": "#CALC!",
    "#ПОЛЕ!": "#FIELD!",
}


def error_named(text: str) -> str | None:
    """The English name of the error that a text names in English or Russian."""
    return _NAMES.get(text.strip())


def stored_error(code: str) -> str:
    """The file format knows only eight errors. Excel itself stores a newer one as #VALUE!."""
    if not code:
        return NOT_AVAILABLE
    return code if code in _STORABLE else VALUE
