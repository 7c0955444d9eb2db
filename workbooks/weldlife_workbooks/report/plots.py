"""Small SVG plots for the report. They hold no script and load nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from html import escape

from weldlife.messages import ENGLISH, local_number, message
from weldlife_workbooks import results
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import Chart, ResultTable, Trace
from weldlife_workbooks.results.formats import shown

_SHORT_LABEL = 22
_COLOURS = ("#1f5fa8", "#d55e00", "#009e73", "#7b4fa0", "#6b6b6b", "#b8860b")
_BARS = {results.OK: "#3b9257", results.EXCEEDS: "#c62828", results.INCOMPLETE: "#e0a100"}
_PATTERNS = {"line": ("", "13 2", "1.5 2", "8 2 1.5 2"), "dashes": ("5 3", "2 5")}
_SHAPES = ("", "m-3-3h6v6h-6z", "m0-4l4 7h-8z")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MONTHS = (1, 2, 3, 6, *(12 * years for years in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)))
_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 380, 52, 366, 10, 200


@dataclass(frozen=True)
class Axis:
    """Round ticks that take in the values, laid between two pixel positions."""

    ticks: list[float]
    log: bool
    start: float
    end: float

    @classmethod
    def around(cls, values: Sequence[float], log: bool, start: float, end: float) -> "Axis":
        values = [value for value in values if value > 0 or not log] or [1.0]
        low, high = min(values), max(values)
        if log:
            first, last = math.floor(math.log10(low)), math.floor(math.log10(high)) + 1
            step = math.ceil((last - first) / 7)
            ticks = [10.0**power for power in range(first, last + step, step)]
        else:
            low = 0 if 0 < low <= high / 2 else low
            rough = (high - low or abs(high) or 1) / 5
            unit = 10 ** math.floor(math.log10(rough))
            pitch = next(m * unit for m in (1, 2, 5, 10) if m * unit >= rough)
            ticks = [
                n * pitch for n in range(math.floor(low / pitch), math.floor(high / pitch) + 2)
            ]
        return cls(ticks, log, start, end)

    def at(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        value = max(value, low)
        share = math.log(value / low, high / low) if self.log else (value - low) / (high - low)
        return round(self.start + share * (self.end - self.start), 1)

    def label(self, tick: float, language: str = ENGLISH) -> str:
        if self.log and not 0.01 <= tick <= 1000:
            return "10" + str(round(math.log10(tick))).translate(_SUPERSCRIPT)
        return local_number(f"{tick:g}", language)


class _DateAxis(Axis):
    """Its values are days, as ordinals. Ticks stand at the start of a year or a month."""

    @classmethod
    def around_days(cls, days: Sequence[float], start: float, end: float) -> "Axis":
        ends = date.fromordinal(int(min(days))), date.fromordinal(int(max(days)))
        first, last = (12 * day.year + day.month - 1 for day in ends)
        pitch = next(months for months in _MONTHS if (last - first) / months <= 5)
        months = (n * pitch for n in range(first // pitch, last // pitch + 2))
        ticks = [float(date(max(n // 12, 1), n % 12 + 1, 1).toordinal()) for n in months]
        return cls(ticks, False, start, end)

    def label(self, tick: float, language: str = ENGLISH) -> str:
        day = date.fromordinal(int(tick))
        if self.ticks[1] - self.ticks[0] >= 365:
            return str(day.year)
        return message("chart-month", "{year}-{month:02}", year=str(day.year), month=day.month).of(
            language
        )


def _text(x: float, y: float, text: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{extra}>{escape(text)}</text>'


def _svg(width: int, height: float, title: str, parts: list[str]) -> str:
    opening = f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(title)}">'
    return f"{opening}{''.join(parts)}</svg>"


def plot(chart: Chart, language: str = ENGLISH, patterned: bool = False) -> str:
    """If `patterned`, like traces differ by their dashes or shapes as well as by colour."""
    traces = [trace for trace in chart.traces if trace.x]
    along = [v for t in traces for v in t.x]
    if chart.dated:
        x = _DateAxis.around_days(along, _LEFT, _RIGHT)
    else:
        x = Axis.around(along, chart.log_x, _LEFT, _RIGHT)
    y = Axis.around([v for t in traces for v in t.y], chart.log_y, _BOTTOM, _TOP)
    grid = "".join(f"M{x.at(tick)} {_TOP}V{_BOTTOM}" for tick in x.ticks)
    grid += "".join(f"M{_LEFT} {y.at(tick)}H{_RIGHT}" for tick in y.ticks)
    parts = [
        f'<path d="{grid}" stroke="#ddd"/>',
        *(_text(x.at(tick), _BOTTOM + 14, x.label(tick, language)) for tick in x.ticks),
        *(_text(_LEFT - 5, y.at(tick) + 4, y.label(tick, language), "end") for tick in y.ticks),
        _text((_LEFT + _RIGHT) / 2, _BOTTOM + 30, chart.x_label),
        _text(-(_TOP + _BOTTOM) / 2, 12, chart.y_label, extra=' transform="rotate(-90)"'),
    ]
    if chart.band:
        one, other = (chart.traces[number] for number in chart.band)
        around = zip(one.x + other.x[::-1], one.y + other.y[::-1], strict=True)
        corners = " ".join(f"{x.at(a)},{y.at(b)}" for a, b in around)
        parts.append(f'<polygon points="{corners}" fill="#009e73" fill-opacity="0.15"/>')
    abreast = 2 if all(len(trace.label) <= _SHORT_LABEL for trace in traces) else 1
    for index, trace in enumerate(traces):
        colour = _COLOURS[index % len(_COLOURS)]
        points = [(x.at(a), y.at(b)) for a, b in zip(trace.x, trace.y, strict=True)]
        left, level = 20 + index % abreast * 180, _BOTTOM + 46 + index // abreast * 15
        sample = [(left, level), (left + 18, level)] if _is_line(trace) else [(left + 9, level)]
        variant = sum(t.mark == trace.mark for t in traces[:index]) if patterned else 0
        parts += [_marks(trace, each, colour, variant) for each in (points, sample)]
        parts.append(_text(left + 24, level + 4, clipped(trace.label, 48), "start"))
    lines = (len(traces) + abreast - 1) // abreast
    return _svg(_WIDTH, _BOTTOM + 42 + lines * 15, chart.title, parts)


def _is_line(trace: Trace) -> bool:
    return trace.mark in ("line", "dashes")


def _marks(trace: Trace, points: Sequence[tuple[float, float]], colour: str, variant: int) -> str:
    if _is_line(trace):
        pattern = _PATTERNS[trace.mark][variant % len(_PATTERNS[trace.mark])]
        dashes = f' stroke-dasharray="{pattern}"' if pattern else ""
        line = " ".join(f"{a},{b}" for a, b in points)
        return (
            f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="1.8"{dashes}/>'
        )
    shapes = "".join(f'<circle cx="{a}" cy="{b}" r="3"/>' for a, b in dict.fromkeys(points))
    if shape := _SHAPES[variant % len(_SHAPES)]:
        shapes = "".join(f'<path d="M{a} {b}{shape}"/>' for a, b in dict.fromkeys(points))
    return f'<g stroke="{colour}" fill="{colour if trace.mark == "dots" else "#fff"}">{shapes}</g>'


def risk_ranking(nodes: ResultTable, language: str = ENGLISH) -> str:
    """Bars of Q over the allowed probability, on a logarithmic axis with a line at 1."""
    rows = [row for row in nodes.records() if row["Q / allowed"] is not None]
    x = Axis.around([0.1, 1, *(max(row["Q / allowed"], 1e-3) for row in rows)], True, 330, 850)
    bottom = 20 * len(rows) + 4
    parts = [
        f'<path d="{"".join(f"M{x.at(tick)} 0V{bottom}" for tick in x.ticks)}" stroke="#ddd"/>'
    ]
    for index, row in enumerate(rows):
        end, top = x.at(row["Q / allowed"]), 20 * index + 4
        name = f"{clipped(row['Node'], 26)} · {clipped(row['Workbook'].rpartition('/')[2], 24)}"
        bound = "≥ " if row["Status"] == results.INCOMPLETE else ""
        parts += [
            _text(x.start - 6, top + 11, name, "end"),
            f'<rect x="{x.start}" y="{top}" width="{max(end - x.start, 1):.1f}" height="14" '
            f'fill="{_BARS[results.EXCEEDS if row.get("Exceeds") else row["Status"]]}"/>',
            _text(
                end + 4,
                top + 11,
                bound + shown(row["Q / allowed"], results.PROBABILITY, language),
                "start",
            ),
        ]
    parts.append(f'<path d="M{x.at(1)} 0V{bottom}" stroke="#222" stroke-dasharray="4 2"/>')
    parts += [_text(x.at(tick), bottom + 14, x.label(tick, language)) for tick in x.ticks]
    parts.append(
        _text(
            (x.start + x.end) / 2,
            bottom + 30,
            message("chart-risk-axis", "Q / allowed probability").of(language),
        )
    )
    return _svg(900, bottom + 36, message("chart-risk-ranking", "Risk ranking").of(language), parts)
