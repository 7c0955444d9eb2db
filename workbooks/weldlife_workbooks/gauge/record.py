"""Read one channel of a logger's file as stresses."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldlife.messages import joined, message, verbatim
from weldlife.numerics import FloatArray
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.numbers import decimal_mark, looks_numeric
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, is_blank, plain, words
from weldlife_workbooks.tables.units import STRESS, is_unit
from weldlife_workbooks.tables.values import Notation, read_numbers

_MICROSTRAIN = folded("microstrain|microstrains|µε|με|ue|ustrain|µstrain|µm/m|um/m|мкм/м|ЕОД|мкε")
_TIME = folded("time|t|s|sec|seconds|timestamp|date|n|no|index|sample|время|дата|с|мс|ms")
_MULTIPLIER = re.compile(r"10\s*\^|(?<![a-z])[x×х*·]\s*1[0e]|\b1e-?\d|\b1000+\b", re.IGNORECASE)
_PLAIN = re.compile(r"[-+0-9.eE \n]*")
_SURELY_DECIMAL = re.compile(r"(?m),\d{1,2}$|,\d{4}|^-?0,|\d{4},")
_SAMPLE = Column("sample", "the sample", "", "")
_ROWS_JUDGED = 200


@dataclass(frozen=True)
class Record:
    column: str
    stress: FloatArray


def read_record(
    name: str, data: bytes, column: str | None, unit: str | None, modulus: float
) -> Record:
    """`column` is a header or a number from 1. `unit` is needed if the header names none."""
    sheet = open_source(name, data).sheets[0]
    while sheet.rows and all(map(is_blank, sheet.rows[-1])):
        sheet.rows.pop()
    start, numeric = _data(sheet)
    titles = _titles(sheet, start)
    if sheet.delimiter == "," and start:
        numeric, titles = _with_decimal_commas(sheet, start, numeric, titles)
    j = _chosen(sheet, start, {j: titles[j] for j in numeric}, column)
    if _MULTIPLIER.search(plain(titles[j])):
        raise WorkbookError(
            message(
                "gauge-multiplier",
                '"{header}" has a multiplier: give the samples in a plain unit',
                header=titles[j],
            )
        )
    named, given = _factor(titles[j], modulus), _factor(unit or "", modulus)
    if named and given and named != given:
        raise WorkbookError(
            message(
                "gauge-other-unit",
                'the header "{header}" names another unit than {unit}',
                header=titles[j],
                unit=unit,
            )
        )
    factor = given if unit else named
    if not factor:
        raise WorkbookError(
            message(
                "gauge-unknown-unit",
                'the unit of "{header}" is not known: give --unit microstrain, {units}',
                header=titles[j],
                units=STRESS.accepted,
            )
        )
    samples = _samples(sheet, start, j)
    for i, row in enumerate(sheet.rows[start:], start) if numeric[0] != j else ():
        if _is_word(row[numeric[0]]):
            place = sheet.address(i, numeric[0])
            raise WorkbookError(
                message(
                    "gauge-not-sample",
                    '{place}: "{text}" is no sample: remove this row',
                    place=place,
                    text=row[numeric[0]],
                )
            )
    return Record(
        titles[j] or message("gauge-column", "column {number}", number=j + 1), samples * factor
    )


def _is_word(cell: Any) -> bool:
    return isinstance(cell, str) and not (
        cell[:1].isdigit() or is_blank(cell) or looks_numeric(cell)
    )


def _data(sheet: Sheet) -> tuple[int, list[int]]:
    """The first row of samples, and the columns that end mostly in numbers or time stamps."""
    last = sheet.rows[-min(_ROWS_JUDGED, (len(sheet.rows) + 1) // 2) :]
    numeric = [
        j
        for j, cells in enumerate(zip(*last, strict=True))
        if sum(not is_blank(cell) for cell in cells) >= 2 * sum(map(_is_word, cells))
        and not all(is_blank(cell) or _is_word(cell) for cell in cells)
    ]
    for i, row in enumerate(sheet.rows):
        cells = [row[j] for j in numeric if not is_blank(row[j])]
        if cells and not any(map(_is_word, cells)):
            return i, numeric
    raise WorkbookError(message("gauge-no-numbers", "the record has no rows of numbers"))


def _titles(sheet: Sheet, start: int) -> list[str]:
    """The row above the samples; with the one above that, if it holds only units."""
    above = [row for row in sheet.rows[:start] if not all(map(is_blank, row))][-2:]
    if above and not all(is_blank(cell) or _is_unit(str(cell)) for cell in above[-1]):
        above = above[-1:]
    return [" ".join(str(row[j]) for row in above).strip() for j in range(len(sheet.rows[0]))]


def _is_unit(text: str) -> bool:
    return fold(text) in _MICROSTRAIN | _TIME or is_unit(bare_words(text))


def _with_decimal_commas(
    sheet: Sheet, start: int, numeric: list[int], titles: list[str]
) -> tuple[list[int], list[str]]:
    """One column of "85,3" under "Stress, MPa" has been split in two: join it again."""
    if len(titles) == 2 and _is_unit(titles[1]) and not _counts_time(sheet, start, 0, titles[0]):
        sheet.rows[start:] = [[",".join(row).rstrip(",")] for row in sheet.rows[start:]]
        sheet.delimiter = ";"
        return [0], [", ".join(filter(None, titles))]
    if any(titles) and not titles[numeric[-1]]:
        raise WorkbookError(
            message(
                "gauge-extra-fields", "the rows have more fields than the header: a decimal comma?"
            )
        )
    return numeric, titles


def _counts_time(sheet: Sheet, start: int, j: int, title: str) -> bool:
    """Whether a column is named as time, or only ever rises."""
    if words(title) and words(title)[0][0] in _TIME and not _factor(title, 1):
        return True
    with suppress(ValueError):
        rows = sheet.rows[start : start + _ROWS_JUDGED]
        cells = [float(str(row[j]).replace(",", ".")) for row in rows]
        return len(cells) > 2 and bool((np.diff(cells) > 0).all())
    return False


def _chosen(sheet: Sheet, start: int, titles: dict[int, str], column: str | None) -> int:
    if column and column.isdecimal():
        found = [j for j in titles if sheet.column_numbers[j] == int(column)]
    elif column:
        found = [j for j, title in titles.items() if fold(title) == fold(column)]
        names = {j: fold(re.split(r"[,(\[]", title)[0]) for j, title in titles.items()}
        found = found or [j for j in titles if names[j] == fold(column)]
    else:
        found = [j for j, title in titles.items() if not _counts_time(sheet, start, j, title)]
        found = found or list(titles)
    if len(found) != 1:
        untitled = message("gauge-no-header", "no header")
        choices = (
            verbatim("{number} ({title})", number=sheet.column_numbers[j], title=title or untitled)
            for j, title in titles.items()
        )
        raise WorkbookError(
            message(
                "gauge-choose-column",
                "choose one column with --column: {columns}",
                columns=joined(choices, ", "),
            )
        )
    return found[0]


def _factor(text: str, modulus: float) -> float | None:
    """MPa for one of the unit that a text names; the last one, at its longest."""
    parts = bare_words(text)
    for end in range(len(parts), 0, -1):
        for start in range(end):
            if "".join(parts[start:end]) in _MICROSTRAIN:
                return modulus * 1e-6
            if factor := STRESS.factor(parts[start:end]):
                return factor
    return None


def _samples(sheet: Sheet, start: int, j: int) -> FloatArray:
    cells = [row[j] for row in sheet.rows[start:]]
    if sheet.delimiter:
        text = "\n".join(cells)
        if "." not in text and _SURELY_DECIMAL.search(text):
            text = text.replace(",", ".")
        with suppress(ValueError):
            if _PLAIN.fullmatch(text):
                quick = np.array(text.split("\n"), float)
                if len(quick) == len(cells) and np.isfinite(quick).all():
                    return quick
    mark = decimal_mark(cell for cell in cells if isinstance(cell, str))
    values, faults = read_numbers(cells, _SAMPLE, Notation(decimal_mark=mark))
    for i in np.flatnonzero(np.isnan(values)).tolist():
        cause = (
            faults[i].cause
            if i in faults
            else message("gauge-gap", "is blank: a gap would join unrelated loads")
        )
        raise WorkbookError(
            message(
                "gauge-bad-sample",
                "{place}: the sample {cause}",
                place=sheet.address(start + i, j),
                cause=cause,
            )
        )
    return values
