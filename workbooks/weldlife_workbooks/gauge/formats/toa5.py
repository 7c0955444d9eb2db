"""Campbell Scientific TOA5: lines for the logger, the names, the units and the processing."""

from weldlife_workbooks.gauge.formats.lines import Text, split
from weldlife_workbooks.gauge.parts import Layout, Timing, titled

_HEADER_LINES = 4


def read_header(lines: list[str]) -> Text | None:
    first = lines[0].replace('"', "")
    if first[:5] not in ("TOA5,", "TOA5\t", "TOA5;") or len(lines) < _HEADER_LINES:
        return None
    delimiter = first[4]
    names = split(lines[1:2], delimiter)[0]
    units, processing = split(lines[2:4], delimiter, len(names))
    columns = range(len(names))
    stamps = [j for j in columns if units[j] == "TS"]
    counters = stamps + [j for j in columns if units[j] == "RN"]
    layout = Layout(
        "Campbell TOA5",
        [titled(names[j], units[j]) for j in columns],
        [j for j in columns if j not in counters],
        Timing(tuple(counters[:1]), 1.0 if stamps else None),
        counters=counters,
        averaged=[j for j in columns if processing[j] not in ("", "Smp")],
    )
    # Files that were joined end to end repeat the header.
    header = frozenset(lines[:_HEADER_LINES])
    return Text(layout, _HEADER_LINES, delimiter, is_aside=header.__contains__)
