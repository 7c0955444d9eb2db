"""Text of no known make: fields between commas, semicolons, tabs or spaces."""

import re
from collections import Counter

from weldlife.messages import message
from weldlife_workbooks.files import delimited
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import headers, times, units
from weldlife_workbooks.gauge.cells import is_word
from weldlife_workbooks.gauge.formats.lines import Text, extra_fields, split
from weldlife_workbooks.gauge.parts import Rows
from weldlife_workbooks.tables.numbers import decimal_mark

_FORMAT = message("gauge-format-text", "text")
_SPACED = re.compile(r"\s*[^\s;|]*[^\s,;|](?: +[^\s,;|][^\s;|]*(?<!,))+\s*")
_STAMP_AND_COMMA = re.compile(r"\d:\d\d(?:\.\d+)?(?: ?[AP]M|Z)?\"?,\S*\s*$")


def read_header(lines: list[str]) -> Text:
    delimiter: str | None = delimited.read_sheet("", "\n".join(lines).encode()).delimiter
    if width := _spaced_width(lines):
        delimiter, rows = None, [_spaced_row(line, width) for line in lines]
    else:
        rows = split(lines, delimiter, max(map(len, split(lines, delimiter))))
    start, numeric = headers.find_samples(rows)
    titles = headers.titles_above(rows, start)
    if delimiter == "," and start:
        if _is_one_column(titles, rows[start:]):
            delimiter, titles, numeric = ";", [", ".join(filter(None, titles))], [0]
            rows = split(lines, delimiter)
        elif any(titles) and not titles[numeric[-1]]:
            raise WorkbookError(extra_fields())
    layout = headers.layout_of(_FORMAT, titles, numeric, rows[start:])
    head = rows[start : start + headers.ROWS_JUDGED]
    mark = "." if delimiter == "," else decimal_mark(row[j] for row in head for j in numeric)
    return Text(layout, start, delimiter, mark)


def _is_one_column(titles: list[str], samples: Rows) -> bool:
    """Whether "85,3" under "Stress, MPa" has been split in two."""
    first = [row[0] for row in samples[: headers.ROWS_JUDGED]]
    return (
        len(titles) == 2
        and units.is_any_unit(titles[1])
        and not units.named_factor(titles[0], 1)
        and not times.is_named_time(titles[0], first)
        and not times.rises(titles[0], first)
    )


def _spaced_width(lines: list[str]) -> int:
    """How many columns there are, if spaces set them apart."""
    filled = [line for line in lines if line.strip()]
    last = filled[len(filled) // 2 :][-headers.ROWS_JUDGED :]
    widths = Counter(
        len(line.split())
        for line in last
        if _SPACED.fullmatch(line)
        and not _STAMP_AND_COMMA.search(line)
        and all(
            field.count(",") + field.count(".") < 2 or "," not in field for field in line.split()
        )
        and sum(not is_word(field) for field in line.split()) > 1
    )
    width, rows = widths.most_common(1)[0] if widths else (0, 0)
    return width if rows > 0.8 * len(last) else 0


def _spaced_row(line: str, width: int) -> list[str]:
    """A title may have spaces in it: "Time (s)  Gauge 1 MPa"."""
    fields = line.replace('"', "").lstrip("#% ").split()
    if fields and is_word(fields[0]):
        titles: list[str] = []
        for field in fields:
            if titles and (field[0] in "([" or field.isdecimal() or units.is_any_unit(field)):
                titles[-1] += f" {field}"
            else:
                titles.append(field)
        wide = re.split(r"\s{2,}", line.strip("#% "))
        ways = [way for way in (wide, titles, fields) if len(way) == width]
        # A stamp with a space in it has one title for two fields.
        fields = ways[0] if ways else [titles[0], *titles] if len(titles) == width - 1 else [line]
    return (fields + [""] * width)[:width]
