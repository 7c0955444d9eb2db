"""A result workbook holds only the errors that its format knows."""

import pytest

from support.books import JOINTS, changed, opened, recalc, zipped

_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)
_CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def ods(rows, error):
    def cell(value):
        kind = 'c:value-type="error"' if value == error else 'office:value-type="string"'
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in rows)
    content = (
        f'<office:document-content {_SPACES} xmlns:c="{_CALC}">'
        f'<table:table table:name="Data">{body}</table:table></office:document-content>'
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content})


@pytest.mark.parametrize(
    ("shown", "stored"),
    [
        ("#ДЕЛ/0!", "#DIV/0!"),
        ("#Н/Д", "#N/A"),
        ("#ЗНАЧ!", "#VALUE!"),
        ("#ССЫЛКА!", "#REF!"),
        ("#ИМЯ?", "#NAME?"),
        ("#ЧИСЛО!", "#NUM!"),
        ("#ПУСТО!", "#NULL!"),
        ("#ПЕРЕНОС!", "#VALUE!"),
        ("#WERT!", "#VALUE!"),
        ("Ошибка:502", "#VALUE!"),
    ],
)
def test_an_error_is_stored_in_english_and_named_as_it_was_shown(shown, stored):
    result = recalc(ods(changed(JOINTS, E2=shown), shown), "book.ods")
    cell = opened(result.output)["Data"]["E2"]
    assert (cell.value, cell.data_type) == (stored, "e")
    assert shown in result.messages["E2"]
