"""The name that a workbook gives to its structure."""

from weldlife.messages import in_every_language, message
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import labels, titles
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.spelling import fold, folded
from weldlife_workbooks.tables.values import read_names

STRUCTURE = message("calc-structure", "Structure")
_OTHER_LABELS = (
    "structure name|name of structure|object|asset|equipment|объект|сооружение|изделие|"
    "наименование объекта|наименование конструкции"
)
_LONGEST = 400


def structure_names(sheets: list[Sheet], reading: Reading) -> list[str]:
    """What stands beside the label Structure, or after it in one cell, outside the tables."""
    wanted = folded("|".join([*in_every_language(STRUCTURE), _OTHER_LABELS]))
    in_tables: set[tuple[str, int]] = set()
    for table in reading.tables.values():
        in_tables.update(zip(table.sheet_names, map(int, table.row_numbers), strict=True))
        for header in table.headers:
            rows = header.sheet.row_numbers[header.bands[0].top : header.bottom + 1]
            in_tables.update((header.sheet.name, row) for row in rows)
    names = []
    for sheet in (sheet for sheet in sheets if not sheet.name.startswith("#")):
        for i, j in titles.texts_in(sheet, range(min(len(sheet.rows), labels.ROWS_SEARCHED))):
            label, _, name = sheet.rows[i][j].partition(":")
            if fold(label) not in wanted or (sheet.name, sheet.row_numbers[i]) in in_tables:
                continue
            at = titles.beside(sheet.rows[i], j)
            if not name.strip() and at is not None:
                (name,), _ = read_names([sheet.rows[i][at]])
            if name.strip() and not name.strip().endswith(":"):
                names.append(name.strip()[:_LONGEST])
    return list(dict.fromkeys(names))
