"""CSV and TSV in Unicode, Windows-1251 or -1252. A field stays text until a table reads it."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from weldlife.messages import message
from weldlife_workbooks.files.problems import CutOffError, WorkbookError, check_cells
from weldlife_workbooks.files.sheet import Sheet

_DELIMITERS = "\t;,|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_RUSSIAN = re.compile(
    "[a-z][а-яІі]|[а-я][a-z]|[§±¶µҐґ][А-я]|[А-я][§±¶µ°]|[ЂЃѓЉЊЌЋЏђљњќћџЎўЈјЅѕ¤¬¦©®\ufffd]"
)
# Another code page read as Windows-1252 has rare signs, runs of accents, or signs within words.
_NOT_WESTERN = re.compile(
    "[^\0-\x7fÀ-ÏÑ-Üß-ïñ-üŒœ\xa0°ºªµ²³¹¼½¾±·§€£©®‰–—‘’“”„«»…]"
    "|[À-ÖØ-öø-ü]{3}|[²³¹¼½¾±§€£©®‰][A-Za-zÀ-ü]|[a-zß-ü][À-ÖØ-Ü]"
)


def encoding_of(data: bytes) -> str:
    return _decoded(data)[1]


def _decoded(data: bytes) -> tuple[str, str]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    sample = data[:4096]
    if not encoding and sample.count(0) > len(sample) / 20:
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError as error:
        if error.end >= len(data) and (encoding or not data[: error.start].isascii()):
            raise CutOffError from None
        before = data[: error.start]
    if not encoding:
        if not _is_not_russian(text := data.decode("cp1251", "replace")):
            return text, "cp1251"
        # What begins as UTF-8 is damaged UTF-8.
        if before.isascii() and not _NOT_WESTERN.search(text := data.decode("cp1252", "replace")):
            return text, "cp1252"
    raise WorkbookError(
        message(
            "file-encoding",
            "line {line} is not text in UTF-8, UTF-16 or Windows-1251: save it as CSV UTF-8",
            line=before.count(b"\n") + 1,
        )
    )


def decode(data: bytes) -> str:
    text, _ = _decoded(data)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise WorkbookError(message("file-not-text", "the file is neither a workbook nor text"))
    return text


def is_binary(data: bytes) -> bool:
    """Whether it is no text in any code page. UTF-16 has control bytes too, but can be read."""
    if not re.search(rb"[\x00-\x08\x0e-\x19]", data[:4096]):
        return False
    try:
        decode(data)
    except WorkbookError:
        return True
    return False


def _is_not_russian(text: str) -> bool:
    """Another code page read as Windows-1251 has lone Cyrillic letters in Latin words, signs
    within words, or letters that Russian lacks."""
    sample = text[:100_000]
    words = len(re.findall("[а-яё]{2}", sample, re.IGNORECASE))
    return len(_NOT_RUSSIAN.findall(sample)) > words / 4


def read_sheet(name: str, data: bytes) -> Sheet:
    text = decode(data)
    if text.lstrip().startswith("<"):
        raise WorkbookError(
            message("file-web-page", "the file is a web page or XML: open it and save it as xlsx")
        )
    declared = re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text)
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda d: _regularity(text, d))
    if declared:
        text = text[declared.end() :]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows, width = [], 0
    try:
        for row in reader:
            rows.append(row)
            width = max(width, len(row))
            check_cells(len(rows) * width)
    except csv.Error:
        raise _open_quote(len(rows) + 1) from None
    for number, row in enumerate(rows, 1) if '"' in text else ():
        # A stray quote would swallow the rows below it into one field.
        if any("\n" in field and field.count(delimiter) >= max(width - 1, 2) for field in row):
            raise _open_quote(number)
    sheet = Sheet.dense(name, [row + [""] * (width - len(row)) for row in rows])
    sheet.delimiter, sheet.may_show_percent = delimiter, False
    return sheet


def _open_quote(row: int) -> WorkbookError:
    return WorkbookError(
        message(
            "file-open-quote",
            "row {row} opens a quotation mark that takes in the rows below it",
            row=row,
        )
    )


def _regularity(text: str, delimiter: str) -> int:
    """How many of the first rows split into the same number of fields, two or more."""
    try:
        rows = list(
            islice(csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=delimiter), 200)
        )
    except csv.Error:
        return 0
    # Decimal commas beside a tab or semicolon split rows regularly too, but leave those in fields.
    stronger = _DELIMITERS[: _DELIMITERS.index(delimiter)]
    clean = (row for row in rows if len(row) > 1 and not any(d in "".join(row) for d in stronger))
    return max(Counter(map(len, clean)).values(), default=0)
