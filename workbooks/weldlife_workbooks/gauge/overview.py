"""The sheets that show a record: its account, and charts of each envelope and spectrum."""

from collections.abc import Sequence

import numpy as np

from weldlife.messages import message, worded
from weldlife.numerics import FloatArray, floats
from weldlife_workbooks.files import drawings
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.files.chart_xml import Cells, Scale, Series, scatter_xml
from weldlife_workbooks.files.sheet_xml import StyledColumn, table_xml
from weldlife_workbooks.files.styles import Style, Styles
from weldlife_workbooks.files.workbook import Workbook
from weldlife_workbooks.gauge.reading import Reading
from weldlife_workbooks.gauge.spectrum import Spectrum

_SHEET = message("gauge-sheet-record", "Gauge record")
_POINTS = message("gauge-sheet-points", "Gauge points")
_ACCOUNT = message("gauge-account", "What was read, skipped and assumed")
_LINE = message("gauge-line", "Line of a chart")
_HIGH, _LOW = message("gauge-highest", "highest"), message("gauge-lowest", "lowest")
_STRESS = message("gauge-axis-stress", "Stress, MPa")
_RANGE = message("gauge-axis-range", "Stress range, MPa")
_CYCLES = message("gauge-axis-cycles", "lg of the cycles a year at this range or above")
_SAMPLE = message("gauge-axis-sample", "Sample")
_SECONDS = message("gauge-axis-seconds", "Recorded time, s")
_HOURS = message("gauge-axis-hours", "Recorded time, h")
_WIDTH, _CHART_ROWS = 80, 18
_LONG = 7200
"""Seconds from which hours are easier to read."""


def account_columns(
    cautions: Sequence[str], facts: Sequence[str], language: str
) -> list[StyledColumn]:
    texts = [worded(text, language) for text in (*cautions, *facts)]
    prose = Style(align="left", wrap=True, indent=1)
    amber = Style(align="left", wrap=True, indent=1, bold=True, fill="FFEB9C")
    marked = dict.fromkeys(texts[: len(cautions)], amber)
    return [
        StyledColumn(_ACCOUNT.of(language), texts, prose, _WIDTH, marked),
        StyledColumn("", [""] * len(texts), prose, _WIDTH),
    ]


def add_overview(
    book: Workbook,
    reading: Reading,
    spectra: Sequence[Spectrum],
    cautions: Sequence[str],
    facts: Sequence[str],
    language: str,
) -> None:
    points: list[tuple[str, float, float]] = []

    def series(name: str, label: str, x: FloatArray, y: FloatArray) -> Series:
        top, label = len(points) + 2, worded(label, language)
        title = label if label == name else f"{name}: {label}"
        points.extend((title, *point) for point in zip(x.tolist(), y.tolist(), strict=True))
        cells = f"'{_POINTS.of(language)}'!${{0}}${top}:${{0}}${len(points) + 1}"
        return Series(
            label,
            "line",
            Cells(cells.format("B"), x.tolist()),
            Cells(cells.format("C"), y.tolist()),
        )

    charts = []
    for channel, clock, spectrum in zip(reading.channels, reading.clocks, spectra, strict=True):
        along, step = _SAMPLE, 1.0
        if interval := clock.interval:
            long = interval * clock.rows > _LONG
            along, step = (_HOURS, interval / 3600) if long else (_SECONDS, interval)
        envelope, name = channel.envelope, spectrum.name
        at = np.flatnonzero(np.isfinite(envelope.low))
        x = floats(at * envelope.width * step)
        lines = [series(name, _HIGH, x, envelope.high[at]), series(name, _LOW, x, envelope.low[at])]
        scales = Scale(along.of(language), least=0), Scale(_STRESS.of(language))
        charts.append(scatter_xml(book, worded(channel.title, language), *scales, lines))
        reached = np.log10(np.cumsum(spectrum.yearly))
        left = float(np.ceil(reached[0]) - 1)
        corners = np.repeat([left, *reached], 2)[1:-1]
        stairs = series(name, name, corners, np.repeat(spectrum.ranges, 2))
        scales = (
            Scale(_CYCLES.of(language), least=left, step=1),
            Scale(_RANGE.of(language), least=0),
        )
        charts.append(scatter_xml(book, name, *scales, [stairs]))

    account, number = account_columns(cautions, facts, language), Style(align="right")
    labels, xs, ys = map(list, zip(*points, strict=True))
    table = [
        StyledColumn(_LINE.of(language), labels, Style(align="left"), 40),
        StyledColumn("x", xs, number, 14),
        StyledColumn("y", ys, number, 14),
    ]
    styles = Styles(book)
    book.add_sheet(_SHEET.of(language), table_xml(account, styles, book.namespace))
    book.add_sheet(_POINTS.of(language), table_xml(table, styles, book.namespace))
    styles.save()
    placed = []
    for i, chart in enumerate(charts):
        row, column = len(cautions) + len(facts) + 3 + _CHART_ROWS * (i // 2), 1 + i % 2
        placed.append((f"gauge {i + 1}", Area(row, column, row + _CHART_ROWS - 1, column), chart))
    sheet = next(entry for entry in book.sheets if entry.name == _SHEET.of(language))
    drawings.add_charts(book, sheet, placed)
