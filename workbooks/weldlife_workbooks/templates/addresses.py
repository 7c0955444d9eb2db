"""Turn the names in a template's formulas into cell addresses."""

from collections.abc import Mapping
from string import Formatter

from weldlife_udfs.catalogue import WHY_LANGUAGES
from weldlife_workbooks.files.addresses import Area, column_letters
from weldlife_workbooks.results.verdicts import STATUS_WORDS
from weldlife_workbooks.templates.declaration import Listing, Text

_ROWS_ONWARD = 2000
_WHY = {language: name for name, language in WHY_LANGUAGES.items()}


def quoted(text: str) -> str:
    """A text as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


class Addresses:
    def __init__(self, language: str, texts: Mapping[str, Text] | None = None) -> None:
        self.language = language
        self._texts: dict[str, Text] = {**STATUS_WORDS, **(texts or {})}
        self._areas: dict[str, tuple[str, Area]] = {}
        self._inputs: dict[str, int] = {}

    def name(self, key: str, sheet: str, area: Area) -> None:
        self._areas[key] = sheet, area

    def name_columns(self, listing: Listing, header_row: int, prefix: str = "") -> None:
        """A column runs one row past the last, so that rows inserted at the end fall within it."""
        sheet = listing.sheet.of(self.language)
        self._inputs[sheet] = len(listing.inputs)
        keys = [column.key for column in listing.inputs] + [c.key for c in listing.outputs]
        for number, key in enumerate(keys, 1):
            area = Area(header_row + 1, number, header_row + listing.rows + 1, number)
            self.name(f"all_{prefix}{key}", sheet, area)
            onward = area._replace(bottom=area.bottom + _ROWS_ONWARD)
            self.name(f"onward_{prefix}{key}", sheet, onward)
        self.name(f"{prefix}values", sheet, Area(header_row, 2, header_row + 1, len(keys)))

    def formula(
        self, text: str, sheet: str, row: int = 0, more: Mapping[str, str] | None = None
    ) -> str:
        keys = {key for _, key, _, _ in Formatter().parse(text) if key}
        found = {key: (more or {}).get(key) or self._address(key, sheet, row) for key in keys}
        return "=" + text.format_map(found).removeprefix("=")

    def _address(self, key: str, sheet: str, row: int) -> str:
        if key in self._texts:
            return quoted(self._texts[key].of(self.language))
        if key == "language":
            return quoted(self.language)
        if key == "why":
            return _WHY[self.language]
        if key == "inputs":
            return str(Area(row, 1, row, self._inputs[sheet]))
        if key in self._areas:
            home, area = self._areas[key]
            corners = dict.fromkeys(f"${column_letters(c)}${r}" for r, c in (area[:2], area[2:]))
            cells = ":".join(corners)
            return cells if home == sheet else f"'{home}'!{cells}"
        if key.startswith("shown_"):
            column = self._address(key.replace("shown_", "all_", 1), sheet, row)
            return f"INDEX({column},{self._address('shown', sheet, row)})"
        _, area = self._areas[f"all_{key.removeprefix('down_to_')}"]
        letters = column_letters(area.left)
        if key.startswith("down_to_"):
            return f"{letters}${area.top}:{letters}{row}"
        return f"{letters}{row}"
