"""Find the header and the rows of a list of lifts, in text or in a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from weldlife.assessment.remarks import listed
from weldlife.messages import joined, message
from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.gauge import choice, headers
from weldlife_workbooks.gauge import lift_titles as meaning
from weldlife_workbooks.gauge.cells import is_word
from weldlife_workbooks.gauge.formats.lines import extra_fields
from weldlife_workbooks.gauge.parts import Rows
from weldlife_workbooks.tables.body import TOTAL
from weldlife_workbooks.tables.spelling import is_blank

_HEAD = 100
"""Rows in which the header is looked for."""


@dataclass
class Listing:
    """The rows under a header, without empty rows, totals and repeated headers."""

    sheet: Sheet
    titles: list[str]
    rows: Rows
    numbers: list[int]
    """Of the rows, in the file."""
    notes: list[str]

    def cells(self, column: int) -> list[Any]:
        return [row[column] for row in self.rows]

    def address(self, i: int, column: int) -> str:
        return address(self.numbers[i], self.sheet.column_numbers[column])

    def columns(self, test: Callable[[str], bool]) -> list[int]:
        return [j for j, title in enumerate(self.titles) if test(title)]

    def title(self, column: int) -> str:
        return self.listed([column])

    def listed(self, columns: Sequence[int]) -> str:
        return choice.listed(self.titles, self.sheet.column_numbers, columns)

    def named(self, column: str, flag: str) -> int:
        found = choice.matches(self.titles, self.sheet.column_numbers, column)
        if len(found) != 1:
            raise self.no_choice(flag)
        return found[0]

    def no_choice(self, flag: str, offered: Sequence[int] = ()) -> WorkbookError:
        columns = self.listed(offered or range(len(self.titles)))
        return WorkbookError(
            message(
                "lifts-choose-column",
                "choose one column with {flag}: {columns}",
                flag=flag,
                columns=columns,
            )
        )


def listings_of(sheets: list[Sheet], wanted: Sequence[str], column: str | None) -> list[Listing]:
    """Several sheets may hold the same lifts twice, so each is read only if it is named."""
    found = {
        sheet.name.casefold(): listing for sheet in sheets if (listing := _listing(sheet, column))
    }
    if not found:
        raise WorkbookError(message("gauge-no-numbers", "the record has no rows of numbers"))
    names = list(dict.fromkeys(name.casefold() for name in wanted))
    if names and set(names) <= set(found):
        return [found[name] for name in names]
    loaded = [each for each in found.values() if each.columns(meaning.is_load)]
    if not names and len(only := loaded or list(found.values())) == 1:
        return only
    names = [each.sheet.name for each in found.values()]
    raise WorkbookError(
        message(
            "gauge-choose-sheet",
            "name each sheet or group of the record with --sheet: {sheets}",
            sheets=joined(names, ", "),
        )
    )


def _listing(sheet: Sheet, column: str | None) -> Listing | None:
    rows = sheet.rows
    filled = [i for i, row in enumerate(rows) if any(cell != "" for cell in row)]
    if not filled:
        return None
    if (top := _header(sheet, filled, column)) is not None:
        start = top + 1
        if sheet.delimiter == "," and _is_one_column(rows[top]):
            rows = [[",".join(row).removesuffix(",")] for row in rows]
        titles = [str(cell).strip() for cell in rows[top]]
        if start < len(rows) and _is_row_of_units(rows[start]):
            titles = [f"{a} {b}".strip() for a, b in zip(titles, rows[start], strict=True)]
            start += 1
    else:
        try:
            start, _ = headers.find_samples(rows)
        except headers.NoNumbersError:
            return None
        titles = headers.titles_above(rows, start)
    listing, aside = Listing(sheet, titles, [], [], []), []
    head = [rows[i] for i in filled if i < start]
    width = max((j + 1 for j, title in enumerate(titles) if title), default=len(titles))
    for i in (i for i in filled if i >= start):
        row, number = rows[i], sheet.row_numbers[i]
        label = next(cell for cell in row if cell != "")
        if row in head or (is_word(label) and TOTAL.fullmatch(label.strip())):
            aside.append(str(number))
        elif sheet.delimiter == "," and "".join(row[width:]).strip():
            raise WorkbookError(
                message("gauge-in-row", "row {row}: {text}", row=number, text=extra_fields())
            )
        else:
            listing.rows.append(row)
            listing.numbers.append(number)
    if aside:
        listing.notes.append(
            message(
                "lifts-rows-aside",
                "Not counted, as totals or repeated headers: rows {rows}.",
                rows=listed(aside),
            )
        )
    return listing if listing.rows else None


def _header(sheet: Sheet, filled: list[int], column: str | None) -> int | None:
    """The fullest row of words that names a load. A title such as "Load report" is shorter."""
    sizes: dict[tuple[str, ...], tuple[int, bool, int]] = {}
    for i in filled[:_HEAD]:
        texts = ["" if is_blank(cell) else str(cell) for cell in sheet.rows[i]]
        words = [cell for cell in sheet.rows[i] if not is_blank(cell)]
        is_named = column and not column.isdecimal() and choice.matches(texts, (), column)
        if (is_named or any(map(meaning.is_load, texts))) and all(map(is_word, words)):
            sizes.setdefault(tuple(texts), (len(words), any(map(meaning.unit_in, texts)), -i))
        elif sizes and len(words) >= max(sizes.values())[0] > 1:
            break
    return -max(sizes.values())[2] if sizes else None


def _is_one_column(header: list[str]) -> bool:
    """Whether "3,5" under "Load, t" has been split in two."""
    return len(header) == 2 and (not header[1] or bool(meaning.unit_named(header[1])))


def _is_row_of_units(row: list[Any]) -> bool:
    words = [cell for cell in row if not is_blank(cell)]
    return all(map(is_word, words)) and any(map(meaning.unit_named, words))
