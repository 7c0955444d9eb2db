"""A run as the JSON of `weldlife recalc --json`."""

import re
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from weldlife_workbooks.report.summary import exceeds
from weldlife_workbooks.results.sheets import RUN_INFO, listed_sheets
from weldlife_workbooks.runs.run import Run

_WHOLE_COLUMNS = ("Row", "Count", "Failures", "Run-outs", "Blocks", "Days left")


def run_as_json(run: Run) -> dict[str, Any]:
    workbooks = [
        {
            "file": record.name,
            "output": record.output_name if record.output_sha256 else None,
            "status": record.status,
            "exceeds": exceeds(record),
            "problems": [asdict(problem) for problem in record.problems],
            "tables": _tables(run.out / record.output_name) if record.output_sha256 else {},
        }
        for record in run.records
    ]
    return {"workbooks": workbooks, "as_of": run.summary.runs[0].settings.get("as_of")}


def _tables(path: Path) -> dict[str, list[dict[str, Any]]]:
    """The result tables as the output holds them, so that an unchanged workbook has them too."""
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
        infos = (name for name in book.sheet_names if name.startswith(RUN_INFO))
        listings = (listed_sheets(name, book.get_sheet_by_name(name).to_python()) for name in infos)
        tables = {}
        for name in next(filter(None, listings), []):
            header, *rows = book.get_sheet_by_name(name).to_python()
            if len(header) > 3:  # neither the problems nor an emptied sheet
                records = [
                    {str(k): _plain(k, v) for k, v in zip(header, row, strict=True)} for row in rows
                ]
                tables[re.sub(r" \(\d+\)$", "", name)] = records
        return tables


def _plain(column: Any, value: Any) -> Any:
    if value == "":
        return "" if column == "Note" else None
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if column in _WHOLE_COLUMNS else value
