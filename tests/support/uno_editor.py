"""Runs in LibreOffice's Python: edits a workbook as its user would.

Each line of the input is a JSON list: the name of a method of `Editor`, and its arguments. Cells
are named as in `A5:C7`, on the sheet that was last selected. Nothing forces a recalculation.
"""

import json
import runpy
import subprocess
import sys
from pathlib import Path

_VALUES_AND_FORMULAS = 1 | 2 | 4 | 16


def options(**values):
    from com.sun.star.beans import PropertyValue

    return [PropertyValue(Name=name, Value=value) for name, value in values.items()]


class Editor:
    def __init__(self, services, desktop):
        self._services, self._desktop, self._book = services, desktop, None

    def _cells(self, area):
        return self._sheet.getCellRangeByName(area)

    def open(self, url):
        self.close()
        self._book = self._desktop.loadComponentFromURL(url, "_blank", 0, options(Hidden=True))
        self.select(0)

    def close(self):
        if self._book:
            self._book.close(True)

    def select(self, number):
        self._sheet = self._book.Sheets.getByIndex(number)

    def paste(self, area, rows):
        """An empty text clears its cell."""
        self._cells(area).setFormulaArray(
            [[f"'{v}" if isinstance(v, str) and v else str(v) for v in row] for row in rows]
        )

    def enter(self, cell, text):
        """As from the keyboard. LibreOffice then computes the cells in another order."""
        view = self._book.CurrentController
        view.select(self._cells(cell))
        helper = self._services.createInstance("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(view.Frame, ".uno:EnterString", "", 0, options(StringName=text))

    def paste_as_values(self, area):
        self._cells(area).setDataArray(self._cells(area).getDataArray())

    def clear(self, area):
        self._cells(area).clearContents(_VALUES_AND_FORMULAS)

    def cut(self, area, to):
        self._sheet.moveRange(self._cells(to).CellAddress, self._cells(area).RangeAddress)

    def copy(self, area, to):
        self._sheet.copyRange(self._cells(to).CellAddress, self._cells(area).RangeAddress)

    def insert_row(self, row):
        self._sheet.Rows.insertByIndex(row - 1, 1)

    def insert_column(self, column):
        self._sheet.Columns.insertByIndex(column - 1, 1)

    def delete_row(self, row):
        self._sheet.Rows.removeByIndex(row - 1, 1)

    def unfold(self, level):
        from com.sun.star.table.TableOrientation import ROWS

        self._sheet.showLevel(level, ROWS)

    def read(self, area):
        """Numbers and texts; an error as it is shown."""
        cells = self._cells(area)
        return [
            [cells.getCellByPosition(x, y).String if v is None else v for x, v in enumerate(row)]
            for y, row in enumerate(cells.getDataArray())
        ]

    def shown(self, cell):
        return self._cells(cell).String

    def save(self, url):
        kind = "calc_pdf_Export" if url.endswith(".pdf") else "Calc MS Excel 2007 XML"
        self._book.storeToURL(url, options(FilterName=kind))


def main(program, pipe):
    connect = runpy.run_path(str(Path(__file__).with_name("uno_typist.py")))["connect"]
    address = f"pipe,name={pipe};urp;"
    command = [program, "--headless", "--norestore", f"--accept={address}"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL):
        services = connect(address)
        desktop = services.createInstance("com.sun.star.frame.Desktop")
        editor = Editor(services, desktop)
        try:
            for name, *arguments in map(json.loads, sys.stdin):
                print(json.dumps(getattr(editor, name)(*arguments)), flush=True)
        finally:
            editor.close()
            desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
