"""A run as the JSON of `weldlife recalc --json`. Its keys and keywords are always English."""

from dataclasses import asdict
from typing import Any

from weldlife.messages import worded
from weldlife.released import keep_names
from weldlife_workbooks.report.summary import exceeds
from weldlife_workbooks.results import ResultTable, columns
from weldlife_workbooks.runs.run import Run
from weldlife_workbooks.state import stored_tables
from weldlife_workbooks.state.records import Record

keep_names(__name__)

__all__ = ["run_as_json"]


def run_as_json(run: Run) -> dict[str, Any]:
    workbooks = [
        {
            "file": record.name,
            "output": record.output_name if record.output_sha256 else None,
            "status": record.status,
            "exceeds": exceeds(record),
            "problems": [asdict(problem) for problem in record.problems],
            "tables": {table.name: _rows(table) for table in _tables(run, record)},
            "not_used": [asdict(entry) for entry in record.not_used],
        }
        for record in run.records
    ]
    summary = run.summary
    return {
        "workbooks": workbooks,
        "as_of": summary.runs[0].settings.get("as_of"),
        "passed_over": [
            {"path": each.name, "reason": worded(each.reason, summary.language)}
            for each in summary.skipped
        ],
        "changes": [{"file": name, "change": change} for name, change in summary.changed],
        "families": [{"file": name, "message": text} for name, text in summary.notices],
    }


def _tables(run: Run, record: Record) -> list[ResultTable]:
    return stored_tables.load(run.out / record.tables_path) if record.tables_path else []


def _rows(table: ResultTable) -> list[dict[str, Any]]:
    """A blank is None, except in the note."""
    return [
        {
            key: None if value == "" and key != columns.NOTE.key else value
            for key, value in row.items()
        }
        for row in table.records()
    ]
