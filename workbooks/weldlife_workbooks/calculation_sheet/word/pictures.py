"""A chart as a PNG. `report.plots` lays it out, and this paints the shapes of that SVG."""

import io
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise
from xml.etree import ElementTree

from PIL import Image, ImageColor, ImageDraw, ImageFont

from weldlife.messages import message
from weldlife_workbooks.calculation_sheet.word.characters import printable
from weldlife_workbooks.report import plots
from weldlife_workbooks.results import Chart
from weldlife_workbooks.state.jobs import RunError

_SCALE, _SMOOTHING = 6, 2
"""Pillow draws jagged lines, so the picture is painted larger and then reduced."""
_TEXT_SIZE, _RAISED_SIZE, _RAISED_BY = 11 * _SCALE, 8 * _SCALE, 4 * _SCALE
_FONTS = (
    *("arial.ttf", "Arial.ttf", "segoeui.ttf", "tahoma.ttf"),
    *("LiberationSans-Regular.ttf", "DejaVuSans.ttf", "NotoSans-Regular.ttf"),
)
"""Each has Cyrillic and Greek. Pillow looks for them in the system's folders."""
_RAISED = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
_Point = tuple[float, float]


def png(chart: Chart, language: str) -> bytes:
    """The chart's texts must be in that language already."""
    svg = ElementTree.fromstring(printable(plots.plot(chart, language)))
    width, height = _lengths(svg.attrib["viewBox"])[2:]
    image = Image.new("RGB", (round(width), round(height)), "white")
    for shape in svg:
        _paint(image, shape, {})
    file = io.BytesIO()
    image.reduce(_SMOOTHING).save(file, "PNG")
    return file.getvalue()


def _paint(image: Image.Image, shape: ElementTree.Element, inherited: Mapping[str, str]) -> None:
    given, draw = {**inherited, **shape.attrib}, ImageDraw.Draw(image, "RGBA")
    stroke, width = given.get("stroke"), round(_lengths(given.get("stroke-width", "1"))[0])
    match shape.tag:
        case "g":
            for each in shape:
                _paint(image, each, given)
        case "path":
            for start, direction, end in re.findall(r"M([^VH]+)([VH])([^M]+)", given["d"]):
                x, y, to = *_lengths(start), _lengths(end)[0]
                draw.line([(x, y), (x, to) if direction == "V" else (to, y)], stroke, width)
        case "polygon":
            opacity = round(255 * float(given.get("fill-opacity", 1)))
            if len(corners := _points(given)) > 2:
                draw.polygon(corners, (*ImageColor.getrgb(given["fill"])[:3], opacity))
        case "polyline":
            points, pattern = _points(given), _lengths(given.get("stroke-dasharray", ""))
            for line in _dashes(points, *pattern) if pattern else [points]:
                draw.line(line, stroke, width, joint="curve")
        case "circle":
            x, y, radius = (_lengths(given[name])[0] for name in ("cx", "cy", "r"))
            radius += width / 2
            box = (x - radius, y - radius, x + radius, y + radius)
            draw.ellipse(box, given["fill"], stroke, width)
        case "text":
            _write(image, " ".join((shape.text or "").split()), given)
        case _:
            raise ValueError(f"no way to paint <{shape.tag}>")


def _lengths(text: str) -> list[float]:
    return [float(number) * _SCALE for number in text.replace(",", " ").split()]


def _points(given: Mapping[str, str]) -> list[_Point]:
    numbers = _lengths(given["points"])
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _dashes(points: list[_Point], dash: float, gap: float) -> Iterator[list[_Point]]:
    """The pattern runs on from one segment to the next."""
    passed, period = 0.0, dash + gap
    for (x, y), (next_x, next_y) in pairwise(points):
        length = math.hypot(next_x - x, next_y - y)
        for n in range(int(passed // period), int((passed + length) // period) + 1):
            start, end = max(n * period - passed, 0), min(n * period + dash - passed, length)
            if start < end:
                shares = (start / length, end / length)
                yield [(x + s * (next_x - x), y + s * (next_y - y)) for s in shares]
        passed += length


def _write(image: Image.Image, text: str, given: Mapping[str, str]) -> None:
    """Powers are small raised figures, because Arial lacks some superscript characters."""
    pieces = [
        (unicodedata.normalize("NFKC", piece), _font(_RAISED_SIZE), _RAISED_BY)
        if n % 2
        else (piece, _font(_TEXT_SIZE), 0)
        for n, piece in enumerate(_RAISED.split(text))
    ]
    length = math.ceil(sum(font.getlength(piece) for piece, font, _ in pieces))
    mask, left = Image.new("L", (length + 1, 2 * _TEXT_SIZE)), 0.0
    for piece, font, rise in pieces:
        ImageDraw.Draw(mask).text((left, _TEXT_SIZE - rise), piece, 255, font, "ls")
        left += font.getlength(piece)
    is_upright = given.get("transform") == "rotate(-90)"
    room = image.height if is_upright else image.width
    if mask.width > room:
        mask = mask.resize((room, mask.height))
    x, y = _lengths(given["x"])[0], round(_lengths(given["y"])[0]) - _TEXT_SIZE
    start = round(x - _BEFORE_ANCHOR[given["text-anchor"]] * mask.width)
    if is_upright:
        image.paste("#222", (y, max(-start - mask.width, 0)), mask.rotate(90, expand=True))
    else:
        image.paste("#222", (max(min(start, room - mask.width), 0), y), mask)


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    for name in _FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    raise RunError(
        message(
            "word-no-font",
            "no font for the charts was found: install Arial, Liberation Sans or DejaVu Sans",
        )
    )
