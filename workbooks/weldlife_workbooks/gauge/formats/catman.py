"""HBM catman ASCII: facts of the file, an empty line, facts of the channels, an empty line."""

import re
from dataclasses import replace

from weldlife_workbooks.gauge import headers, times
from weldlife_workbooks.gauge.formats.lines import Text, split
from weldlife_workbooks.gauge.parts import Timing, titled
from weldlife_workbooks.tables.numbers import decimal_mark

_STEP = re.compile(r"\bdt\s*=\s*(\d+(?:[.,]\d+)?)\s*(m?s)\b")


def read_header(lines: list[str]) -> Text | None:
    facts = next((i for i, line in enumerate(lines) if line.startswith("SEPARATOR:")), 0)
    if not lines[0].startswith("HBM_CATMAN_DATAFILE") or not facts:
        return None
    empty = [
        i for i in range(facts, len(lines) - 1) if not lines[i].strip() and lines[i + 1].strip()
    ]
    code = lines[facts].partition(":")[2].strip()
    if len(empty) < 2 or not code.isdecimal() or not 0 < int(code) < 127:
        return None
    delimiter, top = chr(int(code)), empty[0] + 1
    start = next((i + 1 for i in empty[1:] if re.match(r"\s*-?\d", lines[i + 1])), empty[1] + 1)
    names = split([lines[top].rstrip(delimiter)], delimiter)[0]
    units, *samples = split([lines[top + 1], *lines[start:]], delimiter, len(names))
    titles = [titled(name, unit) for name, unit in zip(names, units, strict=False)]
    layout = headers.layout_of("catman ASCII", titles, list(range(len(names))), samples)
    steps = {
        j: float(step[1].replace(",", ".")) * (1e-3 if step[2] == "ms" else 1.0)
        for row in split(lines[top:start], delimiter)
        for j, cell in enumerate(row)
        if (step := _STEP.search(cell))
    }
    if len(set(steps.values())) == 1:
        layout.timing, layout.own = replace(layout.timing, interval=max(steps.values())), {}
    elif steps:  # each rate has its own time channel
        for j in layout.channels:
            alike = [t for t in layout.counters if j in steps and steps.get(t) == steps[j]]
            timing = times.timing_of(alike, titles, layout.cells) if alike else Timing()
            layout.own[j] = replace(timing, interval=steps.get(j))
    mark = decimal_mark(cell for row in samples[: headers.ROWS_JUDGED] for cell in row)
    return Text(layout, start, delimiter, mark)
