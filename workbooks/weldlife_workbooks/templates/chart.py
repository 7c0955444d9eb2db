"""A template's native chart, and the cells that feed it."""

from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.data_source import StrRef
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.title import Title, title_maker
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from weldlife_workbooks.files.addresses import address
from weldlife_workbooks.results.formats import DATE, TEXT, WHOLE, in_sheet
from weldlife_workbooks.templates import looks
from weldlife_workbooks.templates.addresses import Addresses
from weldlife_workbooks.templates.declaration import Axis, Plot

_LINE_COLOURS = (looks.NAVY, "2E7D32", "B26A00", "6A1B9A")
_MARK_COLOUR = "C62828"


def chart_of(plot: Plot, workings: Any, names: Addresses) -> Any:
    """Write two columns of the workings for each curve, and return the chart of them."""
    chart = ScatterChart(scatterStyle="lineMarker")
    language, lines = names.language, 0
    x_format = WHOLE if plot.x.number_format == DATE else TEXT
    for number, curve in enumerate(plot.curves):
        x, y, label = 2 * number + 1, 2 * number + 2, curve.label.of(language)
        for column, axis in ((x, "x"), (y, "y")):
            looks.put(workings, 3, column, f"{axis}: {label}", looks.COMPUTED_HEADER)
        for row, point in enumerate(curve.points, 4):
            for column, formula in zip((x, y), _drawn(point, plot.ready), strict=True):
                # A number stands for itself, so that its cell may wait for the other one.
                cells = {
                    axis: address(row, place) if isinstance(given, str) else str(given)
                    for axis, place, given in zip("xy", (x, y), point, strict=True)
                }
                value = names.formula(
                    formula, workings.title, row, cells | {"left_cell": address(row, x)}
                )
                looks.put(
                    workings, row, column, value, looks.COMPUTED, x_format if column == x else TEXT
                )
        last = 3 + len(curve.points)
        series = Series(
            Reference(workings, y, 4, y, last), Reference(workings, x, 4, x, last), title=label
        )
        if curve.named_by:
            workings.cell(2, y, names.formula(curve.named_by, workings.title))
            cell = Reference(workings, y, 2)
            series.tx = SeriesLabel(StrRef(str(cell)))
        _draw(series, curve.mark, _LINE_COLOURS[lines % len(_LINE_COLOURS)])
        lines += curve.mark == "line"
        chart.series.append(series)
    chart.title = _title(plot.title.of(language), 11, bold=True)
    chart.legend.position, chart.legend.txPr, chart.roundedCorners = "b", _text(9), False
    for drawn, declared, side in ((chart.x_axis, plot.x, "b"), (chart.y_axis, plot.y, "l")):
        _scale(drawn, declared, language)
        drawn.axPos = side
    return chart


def _drawn(point: tuple[Any, Any], ready: str) -> tuple[str, str]:
    """No y without its x: a chart would draw it against 1, 2, 3."""
    x, y = point
    x_formula = f"IF({{no_add_in}},NA(),IF({ready},{x},NA()))"
    if isinstance(y, str) and "{y}" in str(x):
        return x_formula, f"IF({{no_add_in}},NA(),IF({ready},{y},NA()))"
    return x_formula, f"IF(ISNUMBER({{left_cell}}),{y},NA())"


def _draw(series: Any, mark: str, colour: str) -> None:
    series.smooth, line = False, series.graphicalProperties.line
    strokes = {
        "line": (colour, 22_000, "solid"),
        "dashes": ("777777", 14_000, "dash"),
        "limit": (_MARK_COLOUR, 14_000, "solid"),
    }
    if mark in strokes:
        series.marker.symbol = "none"
        line.solidFill, line.width, line.dashStyle = strokes[mark]
        return
    colour = _MARK_COLOUR if mark == "dots" else _LINE_COLOURS[1]
    line.noFill, series.marker.size = True, 7
    series.marker.symbol = "circle" if mark == "dots" else "triangle"
    series.marker.graphicalProperties = GraphicalProperties(
        solidFill=colour, ln=LineProperties(solidFill=colour)
    )


def _scale(axis: Any, declared: Axis, language: str) -> None:
    axis.title, axis.txPr = _title(declared.label.of(language), 9), _text(9)
    axis.delete, axis.crosses = False, "min"
    axis.number_format = in_sheet(declared.number_format, language)
    axis.scaling.logBase = 10 if declared.log else None
    axis.scaling.min, axis.scaling.max = declared.least, declared.most
    axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E1E4E8"))


def _lettering(size: int, bold: bool = False) -> Any:
    return ParagraphProperties(defRPr=CharacterProperties(sz=100 * size, b=bold))


def _text(size: int) -> Any:
    return RichText(p=[Paragraph(pPr=_lettering(size), endParaRPr=CharacterProperties())])


def _title(text: str, size: int, bold: bool = False) -> Title:
    title = title_maker(text)
    title.tx.rich.p[0].pPr, title.overlay = _lettering(size, bold), False
    return title
