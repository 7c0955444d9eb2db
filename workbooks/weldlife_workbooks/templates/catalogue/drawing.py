"""The parts of a sketch, as SVG. A sketch has no words, so it serves every language."""

import math

WIDTH, HEIGHT = 360, 170
Point = tuple[float, float]
_INK, _LOAD, _CRACK = "#26303F", "#1565C0", "#E01010"
_STEEL, _ATTACHED, _WELD = "#DDE3EC", "#B7C2D2", "#F2B24B"


def svg(parts: list[str]) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            f'viewBox="0 0 {WIDTH} {HEIGHT}" stroke-linejoin="round" '
            'font-family="Arial, sans-serif" font-size="15" text-anchor="middle">',
            f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def _shape(path: str, fill: str, stroke: str = _INK, width: float = 1.2) -> str:
    return f'<path d="{path}" fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>'


def box(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left} {top}H{right}V{bottom}H{left}Z"


def plate(path: str) -> str:
    return _shape(path, _STEEL)


def attached(path: str) -> str:
    return _shape(path, _ATTACHED)


def weld(path: str) -> str:
    return _shape(path, _WELD)


def fillet(x: float, y: float, across: float, down: float) -> str:
    """A fillet weld in section, from its root and its two legs."""
    return weld(f"M{x} {y}h{across}L{x} {y + down}Z")


def line(path: str) -> str:
    return _shape(path, "none", width=0.7)


def label(x: float, y: float, text: str, colour: str = _INK) -> str:
    return f'<text x="{x:g}" y="{y:g}" fill="{colour}">{text}</text>'


def _along(start: Point, end: Point, forward: float, aside: float) -> str:
    length = math.dist(start, end)
    dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    return f"{start[0] + forward * dx - aside * dy:.1f} {start[1] + forward * dy + aside * dx:.1f}"


def crack(start: Point, end: Point) -> str:
    """A zigzag, with a dot where the crack starts."""
    step = math.dist(start, end) / 4
    bends = [_along(start, end, n * step, aside) for n, aside in enumerate((0, 2, -2, 2, 0))]
    dot = f'<circle cx="{start[0]}" cy="{start[1]}" r="3" fill="{_CRACK}"/>'
    return _shape("M" + "L".join(bends), "none", _CRACK, 2.2) + dot


def arrow(start: Point, tip: Point, colour: str = _LOAD, width: float = 3) -> str:
    head = 4 + 2 * width
    corners = [_along(tip, start, *at) for at in ((0, 0), (head, head / 2.4), (head, -head / 2.4))]
    shaft = _shape(f"M{start[0]} {start[1]}L{_along(tip, start, head, 0)}", "none", colour, width)
    return shaft + _shape("M" + "L".join(corners) + "Z", colour, "none")


def pulled(y: float, symbol: str = "Δσ") -> str:
    """The load at both ends of a plate that runs from x = 50 to x = 310."""
    arrows = arrow((46, y), (10, y)) + arrow((314, y), (350, y))
    return arrows + label(28, y - 10, symbol, _LOAD) + label(332, y - 10, symbol, _LOAD)


def pointer(start: Point, tip: Point) -> str:
    return arrow(start, tip, _INK, 0.9)


def length(left: float, right: float, y: float, measured_at: float, symbol: str = "L") -> str:
    middle = ((left + right) / 2, y)
    guides = line(f"M{left} {measured_at}V{y - 4}M{right} {measured_at}V{y - 4}")
    arrows = pointer(middle, (left, y)) + pointer(middle, (right, y))
    return guides + arrows + label(middle[0], y - 5, symbol)


def thickness(x: float, top: float, bottom: float, symbol: str = "t") -> str:
    arrows = pointer((x, top - 15), (x, top)) + pointer((x, bottom + 15), (x, bottom))
    return arrows + line(f"M{x} {top}V{bottom}") + label(x + 12, top - 6, symbol)
