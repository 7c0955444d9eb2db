"""The formulas of a workbook, and the names and tables that they may refer to."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from html import unescape

from weldlife.messages import message
from weldlife_workbooks.files import cell_xml
from weldlife_workbooks.files.addresses import Area, Position
from weldlife_workbooks.files.package import attributes, elements
from weldlife_workbooks.files.problems import check_formulas
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.formulas.syntax import UncertainError

_SELECTOR_PART = re.compile(r"\[((?:'.|[^\]'])*)\]")


@dataclass(slots=True)
class Formula:
    """`area` is the cells that it fills, and `shift` its distance from where its text stands."""

    sheet: int
    area: Area
    text: str
    shift: Position = (0, 0)
    array: bool = False
    spills: bool = False
    unusable: str = ""
    first: Position = field(init=False)
    """The cell that holds it."""

    def __post_init__(self) -> None:
        self.first = self.area[:2]

    def positions(self) -> Iterable[Position]:
        return self.area.positions() if self.array else (self.first,)


@dataclass(frozen=True)
class ExcelTable:
    sheet: int
    area: Area
    header_rows: int
    total_rows: int
    columns: list[str]

    def select(self, selector: str, row: int) -> Area | None:
        """The cells of a structured reference; None if this row is not in the table."""
        parts = (
            _SELECTOR_PART.findall(selector) if "[" in selector.replace("'[", "") else [selector]
        )
        special = {part.strip().lower() for part in parts if part.strip().startswith("#")}
        names = [re.sub("'(.)", r"\1", p).casefold() for p in parts if p and p.strip()[:1] != "#"]
        top, left, bottom, right = self.area
        first, last = top + self.header_rows, bottom - self.total_rows
        spans = {
            "#all": (top, bottom),
            "#data": (first, last),
            "#headers": (top, first - 1),
            "#totals": (last + 1, bottom),
            "#this row": (max(row, first), min(row, last)),
        }
        if not (special <= set(spans) and set(names) <= set(self.columns)):
            raise UncertainError(
                message(
                    "formula-unknown-selector",
                    "refers to [{selector}], which its table does not have",
                    selector=selector,
                )
            )
        chosen = [spans[name] for name in special or {"#data"}]
        top, bottom = min(span[0] for span in chosen), max(span[1] for span in chosen)
        columns = [left + self.columns.index(name) for name in names] or [left, right]
        return Area(top, min(columns), bottom, max(columns)) if top <= bottom else None


@dataclass
class Inventory:
    """Sheets are numbered as in `Workbook.worksheets`. A name's scope None is the whole book."""

    sheet_names: list[str]
    formulas: list[Formula] = field(default_factory=list)
    names: dict[tuple[int | None, str], str] = field(default_factory=dict)
    tables: dict[str, ExcelTable] = field(default_factory=dict)
    from_1904: bool = False
    rounds_to_display: bool = False
    today: date | None = None
    """What TODAY() gives. Without it, that function is uncertain."""

    @classmethod
    def of(cls, book: Workbook) -> "Inventory":
        entries, package = book.worksheets, book.package
        found = cls([entry.name for entry in entries], from_1904=book.from_1904)
        for number, entry in enumerate(entries):
            found._add_formulas(number, package.xml(entry.part))
        if not found.formulas:
            return found
        xml = package.text(book.part)
        found.rounds_to_display = bool(re.search(r"""fullPrecision=["'](0|false)""", xml))
        scopes = {str(i): entries.index(e) for i, e in enumerate(book.sheets) if e in entries}
        for match in elements(xml, "definedName"):
            name = attributes(match[1])
            scope = scopes.get(name["localSheetId"], -1) if "localSheetId" in name else None
            found.names[scope, name.get("name", "").casefold()] = unescape(match[2] or "")
        for number, entry in enumerate(entries):
            for link in package.relationships(entry.part):
                if link.kind == "table":
                    found._add_table(number, package.text(link.part))
        return found

    def _add_formulas(self, sheet: int, xml: bytes) -> None:
        masters: dict[str, Formula] = {}
        followers = []
        for cell in cell_xml.formula_cells(xml):
            text = unescape(cell.text.decode())
            marks = attributes(cell.marks.decode()) if cell.marks else {}
            formula = Formula(sheet, Area._make(cell.position * 2), text)
            kind = marks.get("t")
            if kind in ("array", "dataTable"):
                formula.array, formula.spills = True, b" cm=" in cell.tag
                formula.area = Area.parse(marks.get("ref") or str(formula.area))
                if kind == "dataTable":
                    formula.unusable = message("formula-data-table", "is a what-if data table")
            elif kind == "shared" and text:
                masters[marks.get("si", "")] = formula
            elif kind == "shared":
                followers.append((formula, marks.get("si", "")))
            elif not text:  # Excel marks the cells that a volatile array fills in this way
                continue
            self.formulas.append(formula)
        for formula, index in followers:
            if master := masters.get(index):
                here, there = formula.area, master.area
                formula.text, formula.shift = (
                    master.text,
                    (here.top - there.top, here.left - there.left),
                )
            else:
                formula.unusable = message(
                    "formula-shared-lost", "shares a formula that the file has lost"
                )
        check_formulas(sum(formula.area.size if formula.array else 1 for formula in self.formulas))

    def _add_table(self, sheet: int, xml: str) -> None:
        for match in elements(xml, "table"):
            table = attributes(match[1])
            names = (
                attributes(column[1]).get("name", "") for column in elements(xml, "tableColumn")
            )
            self.tables[table.get("displayName", table.get("name", "")).casefold()] = ExcelTable(
                sheet,
                Area.parse(table["ref"]),
                int(table.get("headerRowCount", 1)),
                int(table.get("totalsRowCount", 0)),
                [name.replace("_x000a_", "\n").casefold() for name in names],
            )
