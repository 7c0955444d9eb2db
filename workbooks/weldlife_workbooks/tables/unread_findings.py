"""Findings about known nodes that stand where no table reads them."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from weldlife.messages import message
from weldlife_udfs.inspection_words import CRACK, RESULTS
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import unused
from weldlife_workbooks.tables.finder import Header, heads_results
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.spelling import is_blank, name_key
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.tables.values import plain_mark
from weldlife_workbooks.tables.working import Working

_SHORTEST_IN_A_TEXT, _MOST_WORDS = 2, 8
_ENDING = re.compile(r"(?i)(?<=[а-яё]{3})(?:[ое]го|[аяы]ми|[ое]му?|[аяоеиыую]{1,2}[йх]?|ь)\b")
_WORD = re.compile(r"[^\s,;:()«»\"]+")


class UnreadFindings:
    """Puts the rows of a table of nodes in doubt for what the rest of its workbook says."""

    def __init__(self, joints: Table, working: Working) -> None:
        self._joints, self._working = joints, working
        self._rows: dict[str, list[int]] = {}

    def of_lacking_table(self, header: Header, problem: Problem) -> None:
        """A table that lacks a column. If it is a log, a name that is unknown may be any node."""
        is_log = header.kind.reports_cracks
        claimed = header.claims.get("node", [])
        rows = header.sheet.rows[header.bottom + 1 : header.end]
        named = [
            self._named([row[claimed[0][0].column]] if claimed else row)
            for row in rows
            if any(unused.is_quantity(row[j]) for j in header.span)
        ]
        nodes = None if is_log and not all(named) else set().union(*named)
        text = message(
            "table-lacking-names-node",
            "a table that may be about this node could not be read: {cause}",
            cause=problem.message,
        )
        self._doubt(nodes, Problem(problem.sheet, problem.cell, text))

    def of_sheet(self, sheet: Sheet, read: list[tuple[range, set[int]]]) -> None:
        """`read` has the columns and the rows of each table that is accounted for."""
        reported_by: dict[int, bool] = {}
        nodes: set[str] = set()
        for i, cells in _unread_rows(sheet, read):
            if heads_results(cells.values()):
                return
            cells = {
                j: cell
                for j, cell in cells.items()
                if not self._working.follows(sheet.name, unused.position(sheet, i, j))
            }
            is_dated = any(map(unused.is_date, cells.values()))
            is_header = len(cells) > 1 and not any(map(unused.is_quantity, cells.values()))
            at = _finding(cells, reported_by, is_dated)
            if not cells:
                nodes, reported_by = set(), {}
            elif at is not None or is_dated or reported_by:
                # In a list, a row without a name is of the node above it.
                nodes = self._named(list(cells.values())) or (nodes if is_dated else set())
            if at is not None and (nodes or (is_dated and _is_crack_result(cells[at]))):
                text = message(
                    "table-finding-unread",
                    "this may be a finding at this node, but it is in no table that was read. "
                    "Enter it in a log with the columns Node, Date, Method and Result or, if it "
                    "does not apply, start the text or the sheet's name with #",
                )
                self._doubt(nodes or None, Problem(sheet.name, sheet.address(i, at), text))
            elif is_header and not reported_by:
                reported_by = {j: True for j, cell in cells.items() if _reports_crack(cell)}

    def _named(self, cells: list[Any]) -> set[str]:
        """The nodes that cells name, alone or among other words."""
        if not self._rows:
            keys = {name: _key(name) for name in set(self._joints.names("node"))}
            for row, name in enumerate(self._joints.names("node")):
                self._rows.setdefault(keys[name], []).append(row)
        found = set()
        for cell in cells:
            text = _key(f"{cell:.15g}" if isinstance(cell, float) else str(cell))
            words = _WORD.findall(text)
            runs = (
                " ".join(words[start:stop]).rstrip(".")
                for start in range(len(words))
                for stop in range(start + 1, min(start + _MOST_WORDS, len(words)) + 1)
            )
            found |= {text, *(run for run in runs if len(run) >= _SHORTEST_IN_A_TEXT)}
        return (found - {""}) & self._rows.keys()

    def _doubt(self, nodes: set[str] | None, problem: Problem) -> None:
        """None stands for every node."""
        rows = np.full(self._joints.size, nodes is None)
        for node in nodes or ():
            rows[self._rows[node]] = True
        self._joints.may_be_cracked |= rows
        self._joints.leave_unexplained(rows, problem)


def _key(name: str) -> str:
    """The same in every case of a Russian name: стрела, стрелы, на стреле."""
    return name_key(_ENDING.sub("", name))


def _unread_rows(
    sheet: Sheet, read: list[tuple[range, set[int]]]
) -> Iterator[tuple[int, dict[int, Any]]]:
    """Each row's filled cells outside the tables, by their column."""
    whole = [rows for columns, rows in read if len(columns) == len(sheet.column_numbers)]
    for i in sorted(set(range(len(sheet.rows))).difference(*whole)):
        spans = [columns for columns, rows in read if i in rows]
        cells = {j: c for j, c in enumerate(sheet.rows[i]) if not any(j in s for s in spans)}
        yield i, {j: c for j, c in cells.items() if not is_blank(c) and str(c).lstrip()[:1] != "#"}


def _finding(cells: dict[int, Any], reported_by: dict[int, bool], is_dated: bool) -> int | None:
    """The column of a word for a crack, of a value under such a header, or of a dated result."""
    for j, cell in cells.items():
        is_result = is_dated and isinstance(cell, str) and _is_crack_result(cell)
        if is_result or _reports_crack(cell) or (j in reported_by and _affirms(cell)):
            return j
    return None


def _affirms(cell: Any) -> bool:
    return plain_mark(cell) or (unused.is_quantity(cell) and not unused.says_nothing(cell))


def _reports_crack(cell: Any) -> bool:
    return isinstance(cell, str) and reported(cell) is Report.CRACK


def _is_crack_result(cell: Any) -> bool:
    return isinstance(cell, str) and (RESULTS.keyword(cell) == CRACK or _reports_crack(cell))
