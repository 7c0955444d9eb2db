"""The XML of a scatter chart. Its texts are literal, so a name can never be a formula."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from weldlife_workbooks.files.workbook import XML_DECLARATION, Workbook

_COLOURS = ("1F5FA8", "D55E00", "009E73", "7B4FA0", "6B6B6B", "B8860B")
_LONGEST_TEXT = 120
_UNPRINTABLE = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Cells:
    """A range, and the numbers in it, which a viewer draws without reading the sheet."""

    reference: str
    numbers: Sequence[float]


@dataclass(frozen=True)
class Series:
    """`mark` is `line`, `dashes`, `dots` or `rings`."""

    label: str
    mark: str
    x: Cells
    y: Cells


@dataclass(frozen=True)
class Scale:
    """An axis. What is None is left to the spreadsheet."""

    label: str
    number_format: str = "General"
    least: float | None = None
    most: float | None = None
    step: float | None = None


def scatter_xml(book: Workbook, title: str, x: Scale, y: Scale, series: Sequence[Series]) -> str:
    return (
        f'{XML_DECLARATION}<c:chartSpace xmlns:c="{book.drawing_namespace("chart")}" '
        f'xmlns:a="{book.drawing_namespace("main")}"><c:date1904 val="{int(book.from_1904)}"/>'
        f'<c:roundedCorners val="0"/><c:chart>{_title(title, 11, bold=True)}'
        '<c:autoTitleDeleted val="0"/><c:plotArea><c:layout/><c:scatterChart>'
        '<c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>'
        f"{''.join(_series(number, each) for number, each in enumerate(series))}"
        '<c:axId val="1"/><c:axId val="2"/></c:scatterChart>'
        f"{_axis(x, 1, 2, 'b')}{_axis(y, 2, 1, 'l')}</c:plotArea>"
        '<c:legend><c:legendPos val="b"/><c:overlay val="0"/></c:legend>'
        '<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart>'
        f"<c:spPr>{_fill('FFFFFF')}<a:ln>{_fill('D9D9D9')}</a:ln></c:spPr>"
        '<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="900"/></a:pPr><a:endParaRPr/></a:p></c:txPr>'
        "</c:chartSpace>"
    )


def _text(text: str) -> str:
    short = text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
    return escape(_UNPRINTABLE.sub(" ", short), quote=False)


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'


def _title(text: str, size: int, bold: bool = False) -> str:
    return (
        f'<c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr sz="{100 * size}" b="{int(bold)}"/>'
        f'<a:t>{_text(text)}</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>'
    )


def _series(number: int, series: Series) -> str:
    fill = _fill(_COLOURS[number % len(_COLOURS)])
    if series.mark in ("line", "dashes"):
        dash = "dash" if series.mark == "dashes" else "solid"
        line, marker = f'{fill}<a:prstDash val="{dash}"/>', '<c:symbol val="none"/>'
    else:
        symbol = "circle" if series.mark == "dots" else "triangle"
        line = "<a:noFill/>"
        marker = f'<c:symbol val="{symbol}"/><c:size val="7"/><c:spPr>{fill}</c:spPr>'
    return (
        f'<c:ser><c:idx val="{number}"/><c:order val="{number}"/>'
        f"<c:tx><c:v>{_text(series.label)}</c:v></c:tx>"
        f'<c:spPr><a:ln w="19050">{line}</a:ln></c:spPr><c:marker>{marker}</c:marker>'
        f"<c:xVal>{_cells(series.x)}</c:xVal><c:yVal>{_cells(series.y)}</c:yVal>"
        '<c:smooth val="0"/></c:ser>'
    )


def _cells(cells: Cells) -> str:
    points = "".join(
        [f'<c:pt idx="{i}"><c:v>{v}</c:v></c:pt>' for i, v in enumerate(cells.numbers)]
    )
    return (
        f"<c:numRef><c:f>{escape(cells.reference, quote=False)}</c:f><c:numCache>"
        f'<c:ptCount val="{len(cells.numbers)}"/>{points}</c:numCache></c:numRef>'
    )


def _axis(scale: Scale, number: int, crossed: int, side: str) -> str:
    def given(tag: str, value: float | None) -> str:
        return "" if value is None else f'<c:{tag} val="{value}"/>'

    return (
        f'<c:valAx><c:axId val="{number}"/><c:scaling><c:orientation val="minMax"/>'
        f"{given('max', scale.most)}{given('min', scale.least)}</c:scaling>"
        f'<c:delete val="0"/><c:axPos val="{side}"/>'
        f"<c:majorGridlines><c:spPr><a:ln>{_fill('E1E4E8')}</a:ln></c:spPr></c:majorGridlines>"
        f'{_title(scale.label, 9)}<c:numFmt formatCode="{escape(scale.number_format)}" '
        'sourceLinked="0"/><c:majorTickMark val="out"/><c:minorTickMark val="none"/>'
        f'<c:tickLblPos val="low"/><c:crossAx val="{crossed}"/><c:crosses val="min"/>'
        f'<c:crossBetween val="midCat"/>{given("majorUnit", scale.step)}</c:valAx>'
    )
