"""Rows that share a name on one sheet: a node, a series, a structure."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from weldlife.assessment import groups
from weldlife.messages import message
from weldlife.numerics import BoolArray, floats
from weldlife.validity import OutsideMethodError
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultKind, ResultTable
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.tables.notes import Notes
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table


class Groups(groups.Groups):
    """`index` gives each row's group, or `size` for a row without a name."""

    def __init__(self, table: Table, names: list[str]) -> None:
        self.table = table
        keys = {name: name_key(name) for name in set(names)}
        pairs = list(zip(table.sheet_names, names, strict=True))
        numbers: dict[tuple[str, str], int] = {}
        group_of = {
            pair: numbers.setdefault((pair[0], keys[pair[1]]), len(numbers))
            for pair in dict.fromkeys(pairs)
            if pair[1]
        }
        index = [group_of.get(pair, len(numbers)) for pair in pairs]
        super().__init__(np.array(index, np.intp), len(numbers))
        self.names = [names[i] for i in self.first.tolist()]
        self.sheets = [table.sheet_names[i] for i in self.first.tolist()]
        self.noting = Notes(self.size)
        for (_, name), group in group_of.items():
            if name != self.names[group]:
                self.note(
                    group,
                    message("group-other-spelling", 'includes the rows spelt "{name}"', name=name),
                )
        if table.sections.any():
            for group in np.flatnonzero(self.differ(floats(table.sections))).tolist():
                self.note(
                    group,
                    message(
                        "group-subheadings", "joins rows that stand under different subheadings"
                    ),
                )
        if len(set(self.sheets)) > 1:
            sheets_of: dict[str, list[int]] = {}
            for (_, key), group in numbers.items():
                sheets_of.setdefault(key, []).append(group)
            for group in (g for same in sheets_of.values() if len(same) > 1 for g in same):
                self.note(
                    group,
                    message(
                        "group-other-sheets", "rows of this name on other sheets are assessed apart"
                    ),
                )

    def note(self, group: int, message: str) -> None:
        self.noting.add(np.array([group]), message)

    def note_each(self, chosen: BoolArray, text: str) -> None:
        self.noting.add(np.flatnonzero(chosen), text)

    def cause(self, group: int, text: str) -> None:
        """Why a group is incomplete or in error. It stands before the other notes."""
        self.noting.add(np.array([group]), text, is_cause=True)

    def name_gaps(self, key: str) -> None:
        sharing = defaultdict(list)
        for group, gap in self.gaps(key).items():
            sharing[gap].append(group)
        for gap, numbers in sharing.items():
            self.noting.add(np.array(numbers), gap, is_cause=True)

    @cached_property
    def row_names(self) -> list[str]:
        """The name of each row's group, in its first spelling; empty for a row without one."""
        return list(map([*self.names, ""].__getitem__, self.index.tolist()))

    def one_value(self, group: int, key: str) -> Any:
        """What holds for a whole group may stand in any of its rows. None if it is in none."""
        table, rows = self.table, self.rows[group]
        column = table.kind.by_key[key]
        if column.content is Content.NAME:
            values: set[Any] = {table.names(key)[i].lower() for i in rows.tolist()} - {""}
        else:
            values = {value for value in table.number(key)[rows].tolist() if value == value}
        if len(values) > 1:
            raise OutsideMethodError(
                message(
                    "group-values-differ",
                    "its rows give different values of {column}",
                    column=column.header,
                ),
                key,
            )
        return values.pop() if values else None

    def gaps(self, key: str) -> dict[int, str]:
        """The groups that lack a row or are in doubt, each with the reason."""
        return _merged(self.losses(key), self.doubts())

    def faults(self, key: str) -> dict[int, str]:
        """The same, without those whose only doubt is something that was not used."""
        return _merged(self.losses(key), self._mistrusted())

    def losses(self, key: str) -> dict[int, str]:
        """The groups that lack a row, each with the reason.

        A row with a blank name may belong to the group above or below it, and a row with an
        unreadable name to any group of its table.
        """
        table = self.table
        lost: dict[int, list[str]] = {}
        named = np.flatnonzero(self.index < self.size)
        unreadable_parts = set()
        for i in np.flatnonzero(table.failed).tolist():
            owners = self.index[i : i + 1]
            if self.index[i] == self.size:
                at = int(np.searchsorted(named, i))
                near = named[max(at - 1, 0) : at + 1]
                if table.unreadable(key)[i] and table.part[i] not in unreadable_parts:
                    unreadable_parts.add(table.part[i])
                    near = named
                owners = self.index[near[table.part[near] == table.part[i]]]
            for group in set(owners.tolist()):
                lost.setdefault(group, []).append(table.causes[i][0].cell)
        return {
            group: message(
                "group-not-computed", "not computed: {cells}", cells=results.listed(cells)
            )
            for group, cells in lost.items()
        }

    def doubts(self) -> dict[int, str]:
        """The groups that have a row in doubt, each with the reason."""
        unexplained = (
            dict.fromkeys(np.flatnonzero(self.total(rows)).tolist(), problem.text)
            for problem, rows in self.table.unexplained.items()
        )
        return _merged(self._mistrusted(), *unexplained)

    def _mistrusted(self) -> dict[int, str]:
        table = self.table
        cells: dict[int, list[str]] = {}
        for i in np.flatnonzero(table.mistrusted & (self.index < self.size)).tolist():
            own = [doubt.cell for doubt in table.doubts.get(i, ())]
            cells.setdefault(int(self.index[i]), []).extend(own)
        return {
            group: message("group-in-doubt", "in doubt: {cells}", cells=results.listed(own))
            if own
            else message("group-table-problem", "see the problem with its table")
            for group, own in cells.items()
        }

    def by_group(self, kind: ResultKind, values: dict[str, Any], status: list[str]) -> ResultTable:
        """A result for each group. `values` lacks the columns that all such tables share."""
        shared = {
            "Sheet": self.sheets,
            "Row": self.table.row_numbers[self.first],
            "Status": status,
            "Note": self.noting.texts(),
        }
        return kind.table(shared | values)

    def results(
        self, name: str, title: str, columns: dict[str, tuple[str, Any]], status: list[str]
    ) -> ResultTable:
        return ResultTable(
            name,
            {
                "Sheet": (results.TEXT, self.sheets),
                "Row": (results.WHOLE, self.table.row_numbers[self.first]),
                title: (results.TEXT, self.names),
                **columns,
                "Status": (results.TEXT, status),
                "Note": (results.TEXT, self.noting.texts()),
            },
        )


def _merged(*reasons: Mapping[int, str]) -> dict[int, str]:
    merged: dict[int, str] = {}
    for each in reasons:
        shared = {g: results.joined(merged[g], each[g]) for g in merged.keys() & each.keys()}
        merged |= {**each, **shared}
    return merged
