"""The plot of calibration.py: observed against stated probability, on logarithmic scales."""

from collections.abc import Iterator, Sequence
from html import escape
from math import log10
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from calibration import Observed

WIDTH, HEIGHT = 430, 400
LEFT, RIGHT, TOP, BOTTOM = 62, 412, 34, 350
LEAST_STATED, LEAST_OBSERVED = 5e-4, 1e-4
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")
DASHES = ("none", "7 3", "2 3", "9 3 2 3")
GROUP_SHIFT = 4
"""Pixels between the groups at one stated Q, so that their intervals do not hide each other."""


def x_of(stated: float) -> float:
    return round(RIGHT - (RIGHT - LEFT) * log10(stated) / log10(LEAST_STATED), 1)


def y_of(observed: float) -> float:
    """A share of 0 is drawn on the lower edge."""
    share = max(observed, LEAST_OBSERVED)
    return round(TOP + (BOTTOM - TOP) * log10(share) / log10(LEAST_OBSERVED), 1)


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def line(points: Sequence[tuple[float, float]], colour: str, style: str = "") -> str:
    path = " ".join(f"{x:g},{y:g}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" {style}/>'


def axes(title: str, stated: Sequence[float]) -> Iterator[str]:
    true_law = [(LEFT, y_of(LEAST_STATED)), (RIGHT, TOP)]
    corners = " ".join(f"{x},{y}" for x, y in [*true_law, (LEFT, TOP)])
    yield f'<polygon points="{corners}" fill="#fdf0ee"/>'
    for q in stated:
        yield line([(x_of(q), TOP), (x_of(q), BOTTOM)], "#ddd")
        yield text(x_of(q), BOTTOM + 17, f"{100 * q:g}")
    for share in (0, 0.001, 0.01, 0.1, 1):
        yield line([(LEFT, y_of(share)), (RIGHT, y_of(share))], "#ddd")
        yield text(LEFT - 6, y_of(share) + 4, f"{100 * share:g}", "end")
    yield line(true_law, "#222")
    yield text(LEFT, TOP - 10, title, "start", 'font-weight="bold"')
    yield text(LEFT + 6, TOP + 15, "unsafe: more fail than stated", "start", 'fill="#a33"')
    yield text((LEFT + RIGHT) / 2, BOTTOM + 36, "Stated Q, %")
    yield text(-(TOP + BOTTOM) / 2, 22, "Specimens failed, %", style='transform="rotate(-90)"')


def curves(stated: Sequence[float], groups: dict[str, "Observed"]) -> Iterator[str]:
    for number, (name, seen) in enumerate(groups.items()):
        colour, style = COLOURS[number], f'stroke-width="2" stroke-dasharray="{DASHES[number]}"'
        shift = GROUP_SHIFT * (number - (len(groups) - 1) / 2)
        points = [(x_of(q) + shift, y_of(s)) for q, s in zip(stated, seen.share, strict=True)]
        yield line(points, colour, style)
        for (x, y), low, high in zip(points, seen.low, seen.high, strict=True):
            yield line([(x, y_of(low)), (x, y_of(high))], colour)
            yield f'<circle cx="{x:g}" cy="{y:g}" r="3" fill="{colour}"/>'
        legend = BOTTOM + 4 - 16 * (len(groups) - number)
        yield line([(RIGHT - 28, legend), (RIGHT - 2, legend)], colour, style)
        yield text(RIGHT - 33, legend + 4, name, "end", 'font-size="11"')


def svg(stated: Sequence[float], panels: dict[str, dict[str, "Observed"]]) -> str:
    """Four panels, two to a row."""
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * WIDTH}" height="{2 * HEIGHT}" '
        f'viewBox="0 0 {2 * WIDTH} {2 * HEIGHT}" font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for number, (title, groups) in enumerate(panels.items()):
        down, across = divmod(number, 2)
        parts.append(f'<g transform="translate({across * WIDTH} {down * HEIGHT})">')
        parts += [*axes(title, stated), *curves(stated, groups), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
