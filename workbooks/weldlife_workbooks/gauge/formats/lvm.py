"""LabVIEW Measurement (LVM): a file header, then segments that may each have a header."""

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.formats.lines import Text, split
from weldlife_workbooks.gauge.parts import Layout, Timing, titled
from weldlife_workbooks.gauge.stamps import moments

_SIGNATURE = "LabVIEW Measurement"
_MUST_STAY = ("X_Value", "Y_Unit_Label", "Delta_X")


def read_header(lines: list[str]) -> Text | None:
    start = next((i + 1 for i, line in enumerate(lines) if line.startswith("X_Value")), 0)
    if not lines[0].startswith(_SIGNATURE) or not start:
        return None
    delimiter = lines[start - 1].removeprefix("X_Value")[:1] or "\t"
    names = split([lines[start - 1]], delimiter)[0]
    if names[0] != "X_Value":
        return None
    header = {row[0]: row for row in split(lines[:start], delimiter, len(names) + 1)}
    blank = [""] * (len(names) + 1)
    times = [j for j, name in enumerate(names) if name == "X_Value"]
    channels = [j for j, name in enumerate(names) if name not in ("X_Value", "Comment", "")]
    units = header.get("Y_Unit_Label", blank)
    # With an X column for each channel, a channel's facts stand above its own column too.
    steps = moments(header.get("Delta_X", blank)).tolist()
    steps = [step if step > 0 else None for step in steps]
    rates = set(steps) - {None}
    in_time = header.get("X_Dimension", blank)[1] in ("", "Time")
    titles = [titled(name, units[j] if j in channels else "") for j, name in enumerate(names)]
    layout = Layout("LabVIEW LVM", titles, channels, counters=times)
    seconds = 1.0 if in_time else None
    if len(times) > 1:
        layout.own = {j: Timing((max(t for t in times if t < j),), seconds) for j in channels}
    if len(times) == 1 and len(rates) > 1:
        layout.own = {j: Timing(interval=steps[j] if in_time else None) for j in channels}
    elif header.get("X_Columns", blank)[1] != "No":
        layout.timing = Timing((0,), seconds)
    elif in_time and rates:
        layout.timing = Timing(interval=rates.pop())

    def is_aside(line: str) -> bool:
        key = line.partition(delimiter)[0]
        if key in _MUST_STAY and line not in lines[:start]:
            raise WorkbookError(
                message("gauge-segment", "a later segment has another {key}", key=key)
            )
        return key[:1].isalpha() or key.startswith("***") or not line.strip(delimiter)

    mark = header.get("Decimal_Separator", blank)[1] if delimiter != "," else "."
    return Text(layout, start, delimiter, mark, is_aside)
