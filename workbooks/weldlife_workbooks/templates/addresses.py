"""Turn the names in a template's formulas into cell addresses."""

from collections.abc import Mapping
from string import Formatter

from weldlife.messages import message
from weldlife_udfs.catalogue import WHY_LANGUAGES
from weldlife_workbooks.files.addresses import LAST_COLUMN, Area, column_letters
from weldlife_workbooks.results.formats import NO, YES
from weldlife_workbooks.results.verdicts import STATUS_WORDS
from weldlife_workbooks.templates.declaration import Listing, Template, Text
from weldlife_workbooks.templates.layout import places

ROWS_ONWARD = 2000
"""How far below a table stray inputs are looked for."""
_TEXTS = {
    **STATUS_WORDS,
    "yes": YES,
    "no": NO,
    "row_not_read": message("template-row-not-read", "This row has too few inputs to be read."),
}
_WHY = {language: name for name, language in WHY_LANGUAGES.items()}


def quoted(text: str) -> str:
    """A text as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


def prefix_of(listing: Listing) -> str:
    """What stands before the keys of a table that is not the template's first."""
    return f"{listing.example.kind.name.lower().replace(' ', '_')}_"


def prefixes(template: Template) -> dict[str, Listing]:
    return {"": template.listing} | {prefix_of(listing): listing for listing in template.more}


class Addresses:
    def __init__(self, language: str, texts: Mapping[str, Text] | None = None) -> None:
        self.language = language
        self._texts: dict[str, Text] = {**_TEXTS, **(texts or {})}
        self._areas: dict[str, tuple[str, Area]] = {}
        self._inputs: dict[str, int] = {}
        self.defined: set[str] = set()
        """The keys that are names in the workbook too."""

    def name(self, key: str, sheet: str, area: Area) -> None:
        self._areas[key] = sheet, area

    def name_columns(self, listing: Listing, header_row: int, prefix: str = "") -> None:
        """A column runs one row past the last, so that rows inserted at the end fall within it.

        A result's key names its working column, and `seen_` before it the column on show. For the
        status, which the guards may lower, these are `judged` and `status`.
        """
        sheet, columns = listing.sheet.of(self.language), places(listing)
        top, bottom, inputs = header_row + 1, header_row + listing.rows + 1, len(columns.inputs)
        self._inputs[sheet] = inputs
        numbers = columns.inputs | columns.on_show | columns.working
        if "status" in columns.working:
            numbers |= {"status": columns.on_show["status"], "judged": columns.working["status"]}
        if columns.seal:
            numbers["row_seal"] = columns.seal
            first = min(columns.working.values())
            self.name(f"{prefix}working", sheet, Area(top, first, bottom, columns.seal - 1))
        for key, number in numbers.items():
            self.name(f"all_{prefix}{key}", sheet, Area(top, number, bottom, number))
            self.name(f"head_{prefix}{key}", sheet, Area(header_row, number, header_row, number))
        for key, number in columns.on_show.items():
            self.name(f"all_seen_{prefix}{key}", sheet, Area(top, number, bottom, number))
        self.name(f"{prefix}values", sheet, Area(header_row, 2, top, inputs))
        self.name(f"{prefix}heads", sheet, Area(header_row, 1, header_row, inputs))
        given = inputs + sum(output.is_input for output in listing.outputs)
        self.name(f"{prefix}given", sheet, Area(header_row, 1, bottom, given))
        self.name(f"{prefix}given_heads", sheet, Area(header_row, 1, header_row, given))
        self.name(f"{prefix}header_row", sheet, Area(header_row, 1, header_row, LAST_COLUMN))
        self.name(f"{prefix}table", sheet, Area(top, 1, bottom, inputs))
        self.name(f"{prefix}surroundings", sheet, Area(header_row, 1, bottom + ROWS_ONWARD, inputs))

    def formula(
        self, text: str, sheet: str, row: int = 0, more: Mapping[str, str] | None = None
    ) -> str:
        keys = {key for _, key, _, _ in Formatter().parse(text) if key}
        found = {key: (more or {}).get(key) or self._address(key, sheet, row) for key in keys}
        return "=" + text.format_map(found).removeprefix("=")

    def _address(self, key: str, sheet: str, row: int) -> str:
        if key in self.defined:
            return key
        if key in self._texts:
            return quoted(self._texts[key].of(self.language))
        if key == "language":
            return quoted(self.language)
        if key == "why":
            return _WHY[self.language]
        if key == "inputs":
            return str(Area(row, 1, row, self._inputs[sheet]))
        in_own_row = row > 0 and self._areas.get(f"all_{key}", ("",))[0] == sheet
        if key in self._areas and not in_own_row:
            home, area = self._areas[key]
            corners = dict.fromkeys(f"${column_letters(c)}${r}" for r, c in (area[:2], area[2:]))
            whole_rows = (f"${area.top}", f"${area.bottom}") if area.right == LAST_COLUMN else ()
            cells = ":".join(whole_rows or corners)
            return cells if home == sheet else f"'{home}'!{cells}"
        if key.startswith("shown_"):
            column = self._address(key.replace("shown_", "all_", 1), sheet, row)
            return f"INDEX({column},{self._address('shown', sheet, row)})"
        _, area = self._areas[f"all_{key.removeprefix('down_to_')}"]
        letters = column_letters(area.left)
        if key.startswith("down_to_"):
            return f"{letters}${area.top}:{letters}{row}"
        return f"{letters}{row}"
