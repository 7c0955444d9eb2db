"""Rows that share a name on one sheet: a node, a series, a structure."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.validity import OutsideMethodError
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultKind, ResultTable
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table


class Groups:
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
        self.size = len(numbers)
        self.index = np.array([group_of.get(pair, self.size) for pair in pairs], dtype=np.intp)
        self.first = np.unique(self.index, return_index=True)[1][: self.size]
        self.names = [names[i] for i in self.first.tolist()]
        self.sheets = [table.sheet_names[i] for i in self.first.tolist()]
        self._notes: dict[int, list[str]] = {}
        self._causes: dict[int, list[str]] = {}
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
        self._notes.setdefault(group, []).append(message)

    def forget_notes(self, group: int) -> None:
        self._notes.pop(group, None)

    def note_each(self, chosen: BoolArray, text: str) -> None:
        for group in np.flatnonzero(chosen).tolist():
            self.note(group, text)

    def cause(self, group: int, text: str) -> None:
        """Why a group is incomplete or in error. It stands before the other notes."""
        self._causes.setdefault(group, []).append(text)

    def cause_each(self, chosen: BoolArray, text: str) -> None:
        for group in np.flatnonzero(chosen).tolist():
            self.cause(group, text)

    def total(self, values: ArrayLike) -> FloatArray:
        return np.bincount(self.index, np.asarray(values, float), self.size + 1)[:-1].astype(float)

    def least(self, values: FloatArray) -> FloatArray:
        """Each group's smallest value, NaN if it has none."""
        found = np.full(self.size + 1, np.nan)
        np.fmin.at(found, self.index, values)
        return found[:-1]

    def greatest(self, values: FloatArray) -> FloatArray:
        return -self.least(-values)

    def differ(self, values: FloatArray) -> BoolArray:
        """The groups whose rows give more than one value."""
        return self.least(values) < self.greatest(values)

    def among(self, numbers: Iterable[int]) -> BoolArray:
        return np.isin(np.arange(self.size), list(numbers))

    def members(self, chosen: BoolArray) -> BoolArray:
        """The rows of the chosen groups."""
        return np.append(chosen, False)[self.index]

    def spread(self, values: FloatArray) -> FloatArray:
        """Each row's value of its group."""
        return np.append(values, np.nan)[self.index]

    @cached_property
    def rows(self) -> list[IntArray]:
        order = np.argsort(self.index, kind="stable")
        return np.split(order, np.cumsum(np.bincount(self.index, minlength=self.size + 1)))[
            : self.size
        ]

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

    def _joined_notes(self) -> list[str]:
        each = [(*self._causes.get(g, ()), *self._notes.get(g, ())) for g in range(self.size)]
        known = {notes: results.joined(*notes) for notes in set(each)}
        return list(map(known.__getitem__, each))

    def by_group(self, kind: ResultKind, values: dict[str, Any], status: list[str]) -> ResultTable:
        """A result for each group. `values` lacks the columns that all such tables share."""
        shared = {
            "Sheet": self.sheets,
            "Row": self.table.row_numbers[self.first],
            "Status": status,
            "Note": self._joined_notes(),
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
                "Note": (results.TEXT, self._joined_notes()),
            },
        )


def _merged(*reasons: Mapping[int, str]) -> dict[int, str]:
    merged: dict[int, str] = {}
    for each in reasons:
        shared = {g: results.joined(merged[g], each[g]) for g in merged.keys() & each.keys()}
        merged |= {**each, **shared}
    return merged
