"""A result table as the data from which the fleet page's script makes a table.

A column holds each of its texts once, and for each row the number of its text. The script formats
nothing, so it needs to know no language.
"""

import json
from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from weldlife.messages import message, worded
from weldlife_workbooks import results
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import ResultColumn, ResultTable, columns, formats

SEE_WORKBOOK = message("fleet-see-workbook", "See the result workbook.")
_LONGEST_TEXT = 800
_BYTES_OF_PROSE = 300_000
"""For one column. The most urgent rows come first, and keep their sentences."""


def without_far_dates(table: ResultTable, today: date) -> ResultTable:
    """With words in place of each date that is too far ahead to be printed."""
    changed = dict(table.columns)
    for key, (form, days) in table.columns.items():
        if form == results.DATE:
            changed[key] = form, [_near(day, today) for day in days]
    return ResultTable(table.name, changed, table.kind)


def _near(day: date | None, today: date) -> object:
    return formats.day_ahead(day, today) if day and formats.is_far(day, today) else day


def column_data(table: ResultTable, key: str, today: date, language: str) -> dict[str, Any]:
    """The texts of numbers, dates and keywords stand in the order in which they sort."""
    column, values = table.declared(key), table[key]
    if isinstance(values, np.ndarray):
        values = np.where(np.isnan(values), None, values).tolist()  # type: ignore[call-overload]
    distinct = [value for value in dict.fromkeys(values) if value is not None and value != ""]
    kind = _kind(column)
    if kind in ("number", "date"):
        distinct.sort()
    elif kind == "badge":
        distinct.sort(key=list(column.colours).index)
    shown = [_near(day, today) for day in distinct] if kind == "date" else distinct
    texts = [clipped(column.text(value, language), _LONGEST_TEXT) for value in shown]
    if column.prose:
        texts = within(texts, _BYTES_OF_PROSE, SEE_WORKBOOK.of(language))
    places = {text: place for place, text in enumerate(dict.fromkeys(["", *texts]))}
    numbers = {value: places[text] for value, text in zip(distinct, texts, strict=True)}
    return {
        "key": key,
        "title": worded(column.header, language),
        "kind": kind,
        "texts": list(places),
        "cells": [numbers.get(value, 0) for value in values],
        "colours": [None, *map(column.colours.get, distinct)] if kind == "badge" else None,
    }


def _kind(column: ResultColumn) -> str:
    if column is columns.NOTE:
        return "note"
    if column.colours and column.words:
        return "badge"
    if column.number_format == results.DATE:
        return "date"
    return "number" if column.numeric else "prose" if column.prose else "text"


def within(texts: Iterable[str], most_bytes: int, instead: str) -> list[str]:
    """The texts, with `instead` for each one after the room is used."""
    kept = []
    for text in texts:
        most_bytes -= len(text.encode("utf-8", "replace"))
        kept.append(text if most_bytes >= 0 else instead)
    return kept


def embedded(data: object) -> str:
    """JSON in which no text can end the script element that holds it, or start a comment."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    for character in "<\u2028\u2029":
        text = text.replace(character, f"\\u{ord(character):04x}")
    return text
