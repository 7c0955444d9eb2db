"""Which cracks of a workbook are new. The changes and the alerts both tell of them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from weldlife.messages import Message, message
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_udfs.inspection_words import CRACK
from weldlife_workbooks import results
from weldlife_workbooks.report.sections import stored_rows
from weldlife_workbooks.results import ResultTable
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state import stored_tables
from weldlife_workbooks.state.cracks import FOUND, LOGGED, MEASURED, SISTER, Crack
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds.cracks import CRACK_RESULTS
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import SISTER_CRACKS
from weldlife_workbooks.tables.kinds.measurements import GROWTH_RESULTS

_MOST_IN_A_ROW, _NEAR_YEARS = 100, 10


def known(record: Record | None, out: Path) -> list[Crack] | None:
    """None if the workbook has not been read. For a record of an earlier release, its stored
    tables are read, so ask before they are replaced."""
    if record is None or record.cracks is not None or not record.tables_path:
        return record.cracks if record else None
    try:
        return _cracks_in(stored_tables.load(out / record.tables_path))
    except (OSError, ValueError, TypeError, KeyError):
        return None


def updated(
    before: list[Crack] | None, tables: list[ResultTable], old: Record | None, new: Record
) -> list[Crack]:
    """The cracks of `new`, whose results are `tables`. `before` has those of `old`."""
    earlier = {crack.identity: crack for crack in before or ()}
    cracks = []
    for crack in _cracks_in(tables):
        if same := earlier.pop(crack.identity, None):
            cracks.append(replace(crack, run=same.run))
        else:
            is_new = crack.is_open or before is not None
            cracks.append(replace(crack, run=new.run if is_new else 0))
    # A fault in the workbook may hide a crack, which is not new when it shows again.
    cracks += [each for each in earlier.values() if new.problems and each.kind != SISTER]
    cracked = {each.name for each in cracks if each.kind == LOGGED and each.run == new.run}
    cracked |= {row["Node"] for row in stored_rows(new, "Nodes") if row["Crack found"]}
    sisters = {(each.sheet, each.name): each for each in earlier.values() if each.kind == SISTER}
    was = _plan(old) if old else {}
    for key, node in _plan(new).items():
        if key in was and node["Node"] not in cracked and _is_brought_near(was[key], node):
            cracks.append(Crack(SISTER, *key, number=new.run, run=new.run))
        elif key in sisters and node[SISTER_CRACKS.key]:
            cracks.append(sisters[key])
    return cracks


def _plan(record: Record) -> dict[tuple[str, str], Row]:
    return {(row["Sheet"], row["Node"]): row for row in stored_rows(record, "Inspection plan")}


def _is_brought_near(old: Row, new: Row) -> bool:
    cracks, due = new[SISTER_CRACKS.key], new["Due date"]
    if not (cracks and due) or old.get(SISTER_CRACKS.key, cracks) == cracks:
        return False
    is_near = (new["Days left"] or 0) <= _NEAR_YEARS * DAYS_IN_YEAR
    return is_near and due < (old["Due date"] or date.max.isoformat())


def _cracks_in(tables: Iterable[ResultTable]) -> list[Crack]:
    alike: Counter[tuple[str, ...]] = Counter()
    cracks = []
    for crack in (crack for table in tables for crack in _of_table(table)):
        alike[crack.identity] += 1
        cracks.append(replace(crack, number=alike[crack.identity]))
    return cracks


def _of_table(table: ResultTable) -> Iterator[Crack]:
    if table.name == INSPECTION_RESULTS.key and CRACK in table["Result"]:
        for row in (row for row in table.records() if row["Result"] == CRACK):
            sheet, day = row.get("Node sheet") or "", row["Date"] or ""
            is_open = row["Status"] != results.OK
            crack = Crack(LOGGED, sheet, row["Node"], row["Joint"] or "", day, is_open=is_open)
            yield from [crack] * int(min(max(row.get("Inspected") or 1, 1), _MOST_IN_A_ROW))
    elif table.name == GROWTH_RESULTS.key:
        for row in table.records():
            is_open = bool(row["Next inspection"]) or row["Status"] != results.OK
            yield Crack(MEASURED, row["Sheet"], row["Crack"], is_open=is_open)
    elif table.name == CRACK_RESULTS.key:
        for row in table.records():
            name = " / ".join((row["Structure"], row["Crack"]))
            yield Crack(FOUND, row["Sheet"], name, is_open=True)


def described(crack: Crack) -> Message:
    if crack.kind != LOGGED:
        return message("crack-new-measured", "new measured crack")
    if not crack.day:
        return message("crack-new-undated", "new crack in the log")
    day = date.fromisoformat(crack.day)
    if not crack.joint:
        return message("crack-new-logged", "new crack, found on {day}", day=day)
    return message(
        "crack-new-at-joint", "new crack at {joint}, found on {day}", joint=crack.joint, day=day
    )


def of_sisters(cracks: str) -> Message:
    return message("crack-of-sister", "like joint cracked: {cracks}", cracks=cracks)
