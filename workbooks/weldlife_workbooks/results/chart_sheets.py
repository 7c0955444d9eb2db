"""The native charts of a result workbook: a sheet of pictures, and a sheet of their points."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from html import unescape

from weldlife.messages import in_every_language, message
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks.files import drawings
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.files.chart_xml import Cells, Scale, Series, scatter_xml
from weldlife_workbooks.files.package import elements
from weldlife_workbooks.files.sheet_xml import StyledColumn, as_moment, serial
from weldlife_workbooks.files.styles import Style
from weldlife_workbooks.files.workbook import SheetEntry, Workbook
from weldlife_workbooks.results import formats
from weldlife_workbooks.results.charts import Chart, Trace

CHARTS = message("sheet-charts", "Charts")
POINTS = message("sheet-chart-points", "Chart points")
_POINT_HEADERS = (
    message("points-chart", "Chart"),
    message("points-curve", "Curve"),
    message("measured-heading-date", "Date"),
    message("points-years", "Years"),
    message("points-value", "Value"),
)
_TOPICS = ("Inspection plan", "Growth")
_NAME = "weldlife chart"
_ACROSS, _WIDTH, _ROWS = 2, 72, 19
_FIRST_DAY = date(1905, 1, 1)
"""Every spreadsheet can show the days from this one."""
_YEARS_IN_STEP = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def headers(language: str) -> list[list[str]]:
    """The first row of each of the two sheets."""
    return [[CHARTS.of(language)], [header.of(language) for header in _POINT_HEADERS]]


def to_draw(charts: Iterable[Chart], language: str, from_1904: bool) -> list[Chart]:
    """The charts that a workbook shows, worded, with days as the numbers that it stores."""
    first = _FIRST_DAY.toordinal()
    shift = serial(_FIRST_DAY, from_1904) - first

    def in_serials(trace: Trace) -> Trace:
        kept = [i for i, day in enumerate(trace.x) if day >= first]
        days = [round(trace.x[i] + shift, 1) for i in kept]
        return replace(trace, x=days, y=[trace.y[i] for i in kept])

    found = []
    for chart in (each.in_language(language) for each in charts if each.topic in _TOPICS):
        traces = map(in_serials, chart.traces) if chart.dated else chart.traces
        if drawn := [trace for trace in traces if trace.x]:
            found.append(replace(chart, traces=drawn))
    return found


def picture_columns(language: str) -> list[StyledColumn]:
    titles = [CHARTS.of(language), *[""] * (_ACROSS - 1)]
    return [StyledColumn(title, [], Style(align="left"), _WIDTH) for title in titles]


def point_columns(charts: list[Chart], language: str) -> list[StyledColumn]:
    """One row for each point, curve below curve."""
    rows = [
        (chart.title, trace.label, *((x, None) if chart.dated else (None, x)), y)
        for chart in charts
        for trace in chart.traces
        for x, y in zip(trace.x, trace.y, strict=True)
    ]
    text, number = Style(align="left", indent=1), Style(align="right")
    day = Style(formats.in_sheet(formats.DATE, language), align="right")
    looks = ((text, 40), (text, 34), (day, 12), (number, 12), (number, 12))
    return [
        StyledColumn(header.of(language), list(values), *look)
        for header, values, look in zip(_POINT_HEADERS, zip(*rows, strict=True), looks, strict=True)
    ]


def draw(
    book: Workbook, sheet: SheetEntry, points_sheet: str, charts: list[Chart], language: str
) -> None:
    """`points_sheet` is the name of the sheet with the `point_columns` of these charts."""
    placed, top = [], 2
    for number, chart in enumerate(charts):
        series = []
        for trace in chart.traces:
            x = _cells(points_sheet, "C" if chart.dated else "D", top, trace.x)
            series.append(
                Series(trace.label, trace.mark, x, _cells(points_sheet, "E", top, trace.y))
            )
            top += len(trace.x)
        along = _dates(chart, book.from_1904, language) if chart.dated else Scale(chart.x_label)
        xml = scatter_xml(book, chart.title, along, Scale(chart.y_label, least=0), series)
        row, column = 2 + _ROWS * (number // _ACROSS), 1 + number % _ACROSS
        placed.append((f"{_NAME} {number + 1}", Area(row, column, row + _ROWS - 1, column), xml))
    drawings.add_charts(book, sheet, placed)


def erase(book: Workbook, earlier: set[str]) -> None:
    """Take an earlier run's charts off its sheet of pictures. The user's own stay."""
    names = {name for name in earlier if name.startswith(tuple(in_every_language(CHARTS)))}
    for sheet in book.worksheets if names else ():
        if sheet.name in names:
            drawings.remove_charts(book, sheet, _is_ours)


def _is_ours(name: str, xml: str) -> bool:
    """Some programs rename a chart when they save, so its ranges count too."""
    if name.startswith(_NAME):
        return True
    points = "|".join(map(re.escape, in_every_language(POINTS)))
    ranges = [unescape(match[2] or "") for match in elements(xml, "f")]
    own = [bool(re.match(rf"'(?:{points})(?: \(\d+\))?'!", cells)) for cells in ranges]
    return bool(own) and all(own)


def _cells(sheet: str, column: str, top: int, numbers: list[float]) -> Cells:
    return Cells(f"'{sheet}'!${column}${top}:${column}${top + len(numbers) - 1}", numbers)


def _dates(chart: Chart, from_1904: bool, language: str) -> Scale:
    """Whole years, or for a short time whole dates."""
    days = [day for trace in chart.traces for day in trace.x]
    first, last = min(days), max(days)
    if last - first < 3 * DAYS_IN_YEAR:
        step = math.ceil((last - first + 2) / 4)
        day_format = formats.in_sheet(formats.DATE, language)
        return Scale(chart.x_label, day_format, int(first), int(first) + 4 * step, step)
    years = next(n for n in _YEARS_IN_STEP if last - first <= 8 * n * DAYS_IN_YEAR)
    year = max(as_moment(first, from_1904).year // years * years, _FIRST_DAY.year)
    # From 2 January, so that no leap year puts a tick into the December before.
    least, pitch = serial(date(year, 1, 2), from_1904), years * DAYS_IN_YEAR
    return Scale(
        chart.x_label, "yyyy", least, least + pitch * math.ceil((last - least) / pitch), pitch
    )
