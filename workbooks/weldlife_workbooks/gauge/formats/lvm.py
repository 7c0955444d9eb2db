"""LabVIEW Measurement (LVM): a file header, then segments that may each have a header."""

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.cells import moments
from weldlife_workbooks.gauge.formats.lines import Text, split
from weldlife_workbooks.gauge.parts import Layout, titled

_SIGNATURE = "LabVIEW Measurement"
_MUST_STAY = ("X_Value", "Y_Unit_Label", "Delta_X")


def read_header(lines: list[str]) -> Text | None:
    start = next((i + 1 for i, line in enumerate(lines) if line.startswith("X_Value")), 0)
    if not lines[0].startswith(_SIGNATURE) or not start:
        return None
    delimiter = lines[start - 1].removeprefix("X_Value")[:1] or "\t"
    names = split([lines[start - 1]], delimiter)[0]
    header = {row[0]: row for row in split(lines[:start], delimiter, len(names) + 1)}
    blank = [""] * (len(names) + 1)
    times = [j for j, name in enumerate(names) if name == "X_Value"]
    channels = [j for j, name in enumerate(names) if name not in ("X_Value", "Comment", "")]
    units = header.get("Y_Unit_Label", blank)
    # With an X column for each channel, a channel's facts stand above its own column too.
    steps = {step for step in header.get("Delta_X", blank)[1:] if step}
    in_time = header.get("X_Dimension", blank)[1] in ("", "Time")
    titles = [titled(name, units[j] if j in channels else "") for j, name in enumerate(names)]
    layout = Layout("LabVIEW LVM", titles, channels, counters=times)
    if header.get("X_Columns", blank)[1] != "No":
        layout.time, layout.seconds = (0,), 1.0 if in_time and len(steps) < 2 else None
    elif in_time and len(steps) == 1:
        layout.interval = float(moments(list(steps))[0])

    def is_aside(line: str) -> bool:
        key = line.partition(delimiter)[0]
        if key in _MUST_STAY and line not in lines[:start]:
            raise WorkbookError(
                message("gauge-segment", "a later segment has another {key}", key=key)
            )
        return key[:1].isalpha() or key.startswith("***") or not line.strip(delimiter)

    mark = header.get("Decimal_Separator", blank)[1] if delimiter != "," else "."
    return Text(layout, start, delimiter, mark, is_aside)
