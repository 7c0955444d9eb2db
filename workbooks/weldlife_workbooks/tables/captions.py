"""Units that a caption, a footnote or a number format names, and a table's headers do not."""

import re
from collections.abc import Iterator
from typing import Any

from weldlife.messages import Message, message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.declaration import Heading
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.numbers import looks_numeric
from weldlife_workbooks.tables.spelling import bare_words, is_blank, plain
from weldlife_workbooks.tables.units import LENGTH, STRESS

_LONGEST_UNIT = 3
_ROWS_ABOVE = 3
_CELLS_IN_A_NOTE = 2
_MULTIPLE = re.compile(
    r"\b(?:thousands?|millions?|mln|mio|тыс(?:яч\w*)?|млн|миллион\w*|(?:k|m|kilo|mega)-?cycles|"
    r"(?:кило|мега)цикл\w*)\b|['’]000s?\b"
)
_POWER = re.compile(
    r"(?:[×·⋅*/]|(?<![^\W\d])[xх]|\bin|\bв|\bunits of|\bby|\bумнож\w+ на|[,(\[]|^)\s*"
    r"(?:10\s*\^\s*-?[3-6]|1e\+?0?[3-6]|1(?:[ ,]?000){1,2}s?)(?![ ,.]?\d)"
)
_AMOUNT = re.compile(r"(?:\d|\b(?:a|one|two|five|ten|half|од\w+|дв\w+|пят\w+|десят\w+))[\s-]*$")
_OF_CYCLES = re.compile(r"cycle|\bli[fv]e|endurance|\bnf?\b|цикл|долговечн|ресурс|наработк")
_OF_OTHER_THINGS = re.compile(
    r"\W*(?:of )?(?:руб|р\b|долл|тонн|т\b|км|час|ч\b|шт|rub|usd|eur|dollar|pound|ton|km|hour)"
)
_OF_SIZES = re.compile(
    r"dimension|size|length|depth|thick|width|radi|diamet|unit|размер|длин|глубин|толщин|ширин|"
    r"радиус|диаметр|единиц"
)
_LENGTH_NAME = (
    r"(?:(?:centi|micro)?met(?:re|er)s?|microns?|inch(?:es)?|[cμu]m|мкм|"
    r"(?:санти|микро)?метр(?:ы|ах)|микрон\w*|дюйм\w*)"
)
_IN_LENGTH = re.compile(rf"\b(?:in|в) (?:{_LENGTH_NAME}|m|м|см)\b(?!\s*[/^])")
_LENGTH_APART = re.compile(
    rf"[,:(\[-]\s*(?:{_LENGTH_NAME}\b|(?:m|м|см|in)\.?\s*(?:$|[,;)\]]))(?!\s*[/^])"
)
_LENGTH_ALONE = re.compile(rf"(?:{_LENGTH_NAME}|m|м|см|in)\.?")


def doubts(header: Header, rows: range) -> Iterator[Problem]:
    """`rows` are those above the sheet's tables."""
    return doubts_from(header, [*around(header, rows), *header.sheet.format_texts])


def doubts_from(header: Header, texts: list[str]) -> Iterator[Problem]:
    """A doubt for each column for which one of the texts names another unit."""
    for (head, heading), *_ in header.claims.values():
        found = (_other_unit(heading, head.text, text) for text in texts)
        if doubt := next(filter(None, found), None):
            yield header.problem(head, doubt)


def around(header: Header, rows: range) -> list[str]:
    """The texts of `rows`, and a table's own captions, subheadings and footnotes."""
    sheet, top = header.sheet, header.bands[0].top
    texts = [text for i in rows for text in _texts(sheet.rows[i])]
    stop = header.span.stop
    above, below = (
        sheet.rows[max(top - _ROWS_ABOVE, 0) : top],
        sheet.rows[header.bottom + 1 : header.end],
    )
    for row in (*above, *below):
        cells = row[:stop]
        if float in map(type, cells):
            continue
        if len(cells) - cells.count("") <= _CELLS_IN_A_NOTE and not any(map(_is_figure, cells)):
            texts += _texts(row)
    for head, heading in header.heads:
        if heading:
            texts += [title for title in head.titles if title not in heading.text]
        elif all(is_blank(row[head.column]) for row in below):
            texts.append(head.text)
    return [text for text in dict.fromkeys(texts) if text and text.lstrip()[:1] != "#"]


def _texts(row: list[Any]) -> list[str]:
    """Without a label such as "Span, m", whose unit belongs to the number beside it."""
    cells = [cell for cell in row if not is_blank(cell)]
    return [
        cell
        for cell, following in zip(cells, [*cells[1:], ""], strict=False)
        if isinstance(cell, str) and not (_is_figure(following) and "," in cell[-12:])
    ]


def _is_figure(cell: Any) -> bool:
    return not isinstance(cell, str) or (looks_numeric(cell) and not any(map(str.isalpha, cell)))


def _other_unit(heading: Heading, header: str, caption: str) -> Message | None:
    """The doubt, if a caption names another unit than the column was read in."""
    quantity = heading.column.quantity
    if quantity.counted and heading.factor in (None, 1) and _names_a_multiple(caption):
        return message(
            "table-caption-multiple",
            '"{header}" was read in single cycles, but a caption or format says '
            '"{caption}": put the unit in the header, or start the caption with #',
            header=header,
            caption=caption,
        )
    if heading.factor is not None or heading.column.unit_is_fixed:
        return None
    if quantity is STRESS and _names_another_stress_unit(caption):
        return message(
            "table-caption-stress",
            '"{header}" was read in MPa, but a caption or format says "{caption}": '
            "put the unit in the header",
            header=header,
            caption=caption,
        )
    if quantity is LENGTH and _names_another_length_unit(caption):
        return message(
            "table-caption-length",
            '"{header}" was read in mm, but a caption or format says "{caption}": put '
            "the unit in the header",
            header=header,
            caption=caption,
        )
    return None


def _names_another_stress_unit(text: str) -> bool:
    """Other than as the unit of a number, as in "pressure 10 psi". "ПА" may be many things."""
    tokens = bare_words(text)
    return any(
        STRESS.factor(tokens[start : start + length]) not in (None, 1, 1e-6)
        for start in range(len(tokens))
        if not (start and tokens[start - 1].isdigit())
        for length in range(1, _LONGEST_UNIT + 1)
    )


def _names_a_multiple(text: str) -> bool:
    """Other than in a number, as in "FAT at 2 million cycles", or of other things than cycles."""
    if text.strip() in ("k", "K", "M"):
        return True
    text = plain(text).casefold()
    for found in (*_MULTIPLE.finditer(text), *_POWER.finditer(text)):
        before, after = text[: found.start()], text[found.end() :]
        if _AMOUNT.search(before) or _OF_OTHER_THINGS.match(after):
            continue
        is_last = not bare_words(after)
        if _OF_CYCLES.search(text) or (is_last and not found[0].lstrip(",([ ").isdigit()):
            return True
    return False


def _names_another_length_unit(text: str) -> bool:
    """As in "sizes in cm" or "Depths, m", and not in "span 24 m" or "slope m"."""
    if text.strip() == "M":
        return False
    text = plain(text).casefold()
    if _LENGTH_ALONE.fullmatch(text) or _IN_LENGTH.search(text):
        return True
    return bool(_OF_SIZES.search(text) and _LENGTH_APART.search(text))
