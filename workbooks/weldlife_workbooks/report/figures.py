"""The charts that a record holds, drawn for the fleet page."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks.report import plots
from weldlife_workbooks.results import Chart, Trace
from weldlife_workbooks.state.records import Record

_YEARS_DRAWN = 50
"""An axis ends at a round year after that, which is still within 100 years."""


@dataclass(frozen=True)
class Figure:
    title: str
    svg: str
    structure: str = ""


def drawn(stored: dict[str, Any], today: date, language: str, structure: str = "") -> Figure:
    chart = replace(Chart(**stored), traces=[Trace(**each) for each in stored["traces"]])
    if chart.dated:
        last = today.toordinal() + _YEARS_DRAWN * DAYS_IN_YEAR
        cut = [_until(trace, last) for trace in chart.traces]
        chart = replace(chart, traces=cut) if any(trace.x for trace in cut) else chart
    return Figure(chart.title, plots.plot(chart, language, patterned=True), structure)


def _until(trace: Trace, last: float) -> Trace:
    points = [(x, y) for x, y in zip(trace.x, trace.y, strict=True) if x <= last]
    if 0 < len(points) < len(trace.x) and trace.mark in ("line", "dashes"):
        points.append((last, float(np.interp(last, trace.x, trace.y))))
    return replace(trace, x=[x for x, _ in points], y=[y for _, y in points])


def of_structures(
    records: list[Record], most_bytes: int, today: date, language: str
) -> list[list[Figure]]:
    """Each structure gets its first chart before any gets its second, while there is room."""
    figures: list[list[Figure]] = [[] for _ in records]
    wanted = [(n, place) for place, each in enumerate(records) for n in range(len(each.charts))]
    for number, place in sorted(wanted):
        figure = drawn(records[place].charts[number], today, language)
        most_bytes -= len((figure.title + figure.svg).encode("utf-8", "replace")) + 100
        if most_bytes < 0:
            break
        figures[place].append(figure)
    return figures
