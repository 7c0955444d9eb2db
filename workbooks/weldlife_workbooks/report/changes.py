"""What changed in a workbook's results, in words."""

from typing import Any

from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.state.records import Record

# Each section's naming columns, and the figure that is watched.
_WATCHED = {
    "Nodes": (("Node",), "Q"),
    "Inspection plan": (("Node",), "Due date"),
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
                if isinstance(value, float) and number_format == results.DATE:
                    number_format = results.YEARS
                was, now = (shown(v, number_format) or "none" for v in (before[key][0], value))
                text = f"{key[-1]}: {figure} {was} → {now}"
                if before[key][1] == status:
                    slight.append(text)
                elif was == now:
                    grave.append(f"{key[-1]}: {before[key][1]} → {status}")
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
    blanks = [None] * len(columns["Status"])
    states = map(_state, *(columns.get(name, blanks) for name in ("Status", "Exceeds", "Due")))
    values = columns[figure]
    if figure == "Due date":  # without a date, the years stand for it
        values = [day or years for day, years in zip(values, columns["Years left"], strict=True)]
    return dict(zip(keys, zip(values, states, strict=True), strict=True))


def _state(status: str, exceeds: bool | None, due: str | None) -> str:
    """The status, with what it does not say itself."""
    if due in (dates.SOON, dates.OVERDUE):
        return f"{status} ({due})"
    if exceeds and status != results.EXCEEDS:
        return f"{status} ({results.EXCEEDS})"
    return status


def _differs(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(new - old) > _NOTICEABLE * abs(old)
    return bool(old != new)
