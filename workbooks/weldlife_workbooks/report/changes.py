"""What changed in a workbook's results, in words."""

from typing import Any

from weldlife_workbooks.report.formats import shown
from weldlife_workbooks.runs.records import Record

# Each section's naming columns, and the figure that is watched.
_WATCHED = {
    "Nodes": (("Node",), "Q"),
    "Inspection plan": (("Node",), "Years left"),
    "Residual life": (("Structure", "Crack"), "Remaining years low"),
    "Loads": (("Structure",), "Stress range"),
    "Residual stress": (("Joint",), "Margin"),
    "Defects": (("Defect",), "Margin"),
    "Test series": (("Series",), "Endurance limit"),
}
_NOTICEABLE = 0.01
_MOST = 50


def between(old: Record | None, new: Record) -> list[str]:
    """Changes of status come first, then other changes of more than 1 %."""
    if old is None:
        return ["new workbook"]
    grave, slight = [], []
    if old.status != new.status:
        grave.append(f"status: {old.status} → {new.status}")
    for section in _WATCHED if old.output_sha256 and new.output_sha256 else ():
        before, after = _rows(old, section), _rows(new, section)
        figure = _WATCHED[section][1]
        slight += [f"{key[-1]}: removed" for key in before if key not in after]
        for key, (value, status) in after.items():
            if key not in before:
                slight.append(f"{key[-1]}: added, {status}")
            elif before[key][1] != status or _differs(before[key][0], value):
                number_format = new.sections[section][figure][0]
                was, now = (shown(v, number_format) or "none" for v in (before[key][0], value))
                text = f"{key[-1]}: {figure} {was} → {now}"
                if before[key][1] == status:
                    slight.append(text)
                else:
                    grave.append(f"{text}, {before[key][1]} → {status}")
    found = grave + slight
    if len(found) > _MOST:
        found[_MOST:] = [f"and {len(found) - _MOST} more changes"]
    # A run that was cut short has the same number, and has not reported its changes.
    return list(dict.fromkeys(old.changes + found)) if old.run == new.run else found


def _rows(record: Record, section: str) -> dict[tuple[str, str], tuple[Any, str]]:
    columns = {name: values for name, (_, values) in record.sections.get(section, {}).items()}
    naming, figure = _WATCHED[section]
    if figure not in columns:
        return {}
    names = map(" / ".join, zip(*(columns[name] for name in naming), strict=True))
    keys = zip(columns["Sheet"], names, strict=True)
    return dict(zip(keys, zip(columns[figure], columns["Status"], strict=True), strict=True))


def _differs(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(new - old) > _NOTICEABLE * abs(old)
    return bool(old != new)
