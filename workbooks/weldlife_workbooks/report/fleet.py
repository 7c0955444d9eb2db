"""The fleet by its structures: the lists that the page can search, sort and filter."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from weldlife.messages import message, worded
from weldlife_workbooks import results
from weldlife_workbooks.report import changes, listings, programme, standings
from weldlife_workbooks.report.actions import ACTIONS
from weldlife_workbooks.report.portraits import LOGGED, Portrait
from weldlife_workbooks.report.programme import DATE, STRUCTURE_NAME, rows_of
from weldlife_workbooks.report.standings import STANDING, marks_of, standing
from weldlife_workbooks.report.summary import Summary, exceeds, label
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, columns
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.state.records import Record
from weldlife_workbooks.tables.kinds.evidence import NEXT_INSPECTION
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import NODE_RESULTS, PLAN_RESULTS
from weldlife_workbooks.tables.spelling import name_key

CONCLUSION = message("fleet-conclusion", "Conclusion")
_NODES = ResultKind(
    "Nodes",
    message("summary-nodes", "Nodes"),
    (
        STRUCTURE_NAME,
        NODE_RESULTS.by_key["Node"],
        STANDING,
        NEXT_INSPECTION,
        columns.DUE_DATE,
        *(NODE_RESULTS.by_key[key] for key in ("Q", "Allowed probability", "Governed by")),
        PLAN_RESULTS.by_key["Last inspection"],
        columns.NOTE,
    ),
)
_STRUCTURES = ResultKind(
    "Structures",
    message("fleet-structures", "Structures"),
    (
        STRUCTURE_NAME,
        STANDING,
        ResultColumn("Date", message("fleet-next-date", "Next date"), results.DATE),
        ResultColumn("Conclusion", CONCLUSION, prose=True),
        ResultColumn("Nodes", _NODES.sheet, results.WHOLE),
        ResultColumn("Actions", ACTIONS.sheet, results.WHOLE),
    ),
)
_ACTIONS = ResultKind(
    ACTIONS.key,
    ACTIONS.sheet,
    (STRUCTURE_NAME, ACTIONS.by_key["Name"], STANDING, columns.DUE_DATE, ACTIONS.by_key["Reason"]),
)
_CHANGE = ResultColumn("Change", message("result-change", "Change"), prose=True)
_CHANGES = ResultKind("Changes", message("summary-changes", "Changes"), (STRUCTURE_NAME, _CHANGE))
_DATED_CHANGES = ResultKind("Changes", _CHANGES.sheet, (DATE, *_CHANGES.columns))
_LOG = ResultKind(
    "Log",
    message("fleet-log", "Log of inspections and repairs"),
    tuple(INSPECTION_RESULTS.by_key[key] for key in LOGGED),
)
_PROBLEMS = ResultKind(
    "Problems",
    message("fleet-problems", "Problems, and inputs in doubt"),
    (columns.SHEET, columns.CELL, columns.MESSAGE),
)
_LATE = message("fleet-action-late", "its next inspection is overdue: inspect the node, and log it")
_MOST_ROWS, _MOST_SIDE_ROWS = 30_000, 10_000
_BYTES_OF_CONCLUSIONS = 700_000
_EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Listing:
    """Beside its columns, each row has its `Workbook`, and may have its `Families`."""

    kind: ResultKind
    rows: list[Row]
    dated_by: str = ""
    """The column that the filter by date reads."""
    most: int = _MOST_ROWS

    @cached_property
    def table(self) -> ResultTable:
        return self.kind.table_of_rows(self.rows[: self.most])


class Fleet:
    def __init__(self, summary: Summary) -> None:
        self.summary, self.language, self.today = summary, summary.language, summary.day
        self.records = {label(record): record for record in summary.records}
        self.portraits = {book: Portrait.of(record) for book, record in self.records.items()}
        alike = Counter(portrait.name for portrait in self.portraits.values())
        self.names = {
            book: f"{own.name} ({book})" if own.name and alike[own.name] > 1 else own.name or book
            for book, own in self.portraits.items()
        }
        self.nodes = self._nodes()
        self.programme = self._named(programme.entries(summary, self.nodes))
        self.actions = self._actions()
        self.structures = self._structures()

    @cached_property
    def listings(self) -> dict[str, Listing]:
        summary = self.summary
        log = [
            dict(zip(LOGGED, entry, strict=True), Workbook=row["Workbook"])
            for row in self.structures
            for entry in self.portraits[row["Workbook"]].log
        ]
        doubts = [row for row in rows_of(summary.not_used) if row["Doubt"]]
        earlier = self._named(rows_of(changes.dated_changes(summary)))
        return {
            "structures": Listing(_STRUCTURES, self.structures, "Date"),
            "actions": Listing(_ACTIONS, self.actions, "Due date"),
            "nodes": Listing(_NODES, self.nodes, "Next inspection"),
            "programme": Listing(programme.PROGRAMME, self.programme, "Date"),
            "changes": Listing(
                _CHANGES, self._named(rows_of(summary.changes)), "", _MOST_SIDE_ROWS
            ),
            "history": Listing(_DATED_CHANGES, earlier, "Date", _MOST_SIDE_ROWS),
            "log": Listing(_LOG, log, "", _MOST_SIDE_ROWS),
            "problems": Listing(_PROBLEMS, rows_of(summary.problems) + doubts, "", _MOST_SIDE_ROWS),
        }

    @property
    def undated(self) -> int:
        """How many nodes the programme lacks because they have no date."""
        return sum(
            not node.get("Next inspection") and results.EXCEEDS not in node["Status"]
            for node in self.nodes
        )

    @cached_property
    def families(self) -> dict[str, str]:
        """The first spelling of each, by its key."""
        names = (name for record in self.records.values() for name in _families_of(record))
        return dict(sorted({name_key(name): name for name in list(names)[::-1]}.items()))

    def _named(self, rows: list[Row]) -> list[Row]:
        """A workbook that has left the fleet is known by its file."""
        for row in rows:
            row["Structure"] = self.names.get(row["Workbook"], row["Workbook"])
        return rows

    def _nodes(self) -> list[Row]:
        """Each node's verdict with its plan, the most urgent first."""
        ranked = self.summary.ranked
        plans = {_identity(row): row for row in rows_of(ranked.get("Inspection plan"))}
        nodes = []
        for row in rows_of(ranked.get("Nodes")):
            plan, portrait = plans.get(_identity(row)), self.portraits[row["Workbook"]]
            node = (plan or {}) | row
            marks = marks_of(row) | (marks_of(plan) if plan else set())
            if (node.get("Next inspection") or self.today) < self.today:
                marks.add(standings.LATE)
            node["Status"] = standing(marks)
            node["Note"] = (plan and plan["Note"]) or row["Note"]
            node["Q"] = row["Q today"] if row["Q today"] == row["Q today"] else row["Q"]
            node["Families"] = portrait.families.get(row["Node"], ())
            node["Planned"] = portrait.planned.get(row["Sheet"], {}).get(row["Node"], ())
            nodes.append(node)
        return self._named(sorted(nodes, key=lambda node: _urgency(node, "Next inspection")))

    def _actions(self) -> list[Row]:
        """Those of the summary, and then the nodes whose only fault is an overdue inspection."""
        nodes = {_identity(node): node for node in self.nodes}
        actions = rows_of(self.summary.actions)
        for row in actions:
            marks = marks_of(row)
            if node := nodes.get((row["Workbook"], row["Sheet"], row["Name"])):
                marks.update(node["Status"].split())
                row["Families"] = node["Families"]
            # A row that is `ok` and not due is listed only because it does not last.
            row["Status"] = standing({standings.SHORT} if marks == {results.OK} else marks)
        listed = {(row["Workbook"], row["Sheet"], row["Name"]) for row in actions}
        actions += [
            node | {"Name": node["Node"], "Due date": node["Next inspection"], "Reason": _LATE}
            for key, node in nodes.items()
            if standings.LATE in node["Status"] and key not in listed
        ]
        return self._named(actions)

    def _structures(self) -> list[Row]:
        marks: dict[str, set[str]] = defaultdict(set)
        for row in (*self.nodes, *self.actions):
            marks[row["Workbook"]].update(row["Status"].split())
        first: dict[str, date] = {}
        days = [(row["Workbook"], row["Date"] or self.today) for row in self.programme]
        days += [(row["Workbook"], row.get("Next inspection")) for row in self.nodes]
        for book, day in days:
            if day:
                first[book] = min(day, first.get(book, day))
        nodes = Counter(row["Workbook"] for row in self.nodes)
        actions = Counter(row["Workbook"] for row in self.actions)
        rows = []
        for book, record in self.records.items():
            own = marks[book] | marks_of({"Status": record.status, "Exceeds": exceeds(record)})
            rows.append(
                {
                    "Workbook": book,
                    "Status": standing(own),
                    "Date": first.get(book),
                    "Conclusion": next(iter(self._conclusion(book)), ""),
                    "Nodes": nodes[book] or None,
                    "Actions": actions[book] or None,
                }
            )
        return self._named(sorted(rows, key=lambda row: _urgency(row, "Date")))

    def _conclusion(self, book: str) -> list[str]:
        """A workbook that gave no result has its first problem in place of one."""
        problems = self.records[book].problems[:1]
        return self.portraits[book].conclusion or [str(problem) for problem in problems]

    def data(self) -> dict[str, Any]:
        """For the script. A structure is known by its place in `structures`."""
        books = [row["Workbook"] for row in self.structures]
        conclusions = listings.within(
            ("\0".join(self._conclusion(book)) for book in books),
            _BYTES_OF_CONCLUSIONS,
            listings.SEE_WORKBOOK.of(self.language),
        )
        structures = [
            [
                book,
                record.output_name if record.output_sha256 else "",
                conclusion.split("\0") if conclusion else [],
                self.portraits[book].log_length,
            ]
            for book, conclusion in zip(books, conclusions, strict=True)
            for record in [self.records[book]]
        ]
        places = {book: place for place, book in enumerate(books)}
        return {
            "today": _serial(self.today),
            "structures": structures,
            "lists": {name: self._data(each, places) for name, each in self.listings.items()},
        }

    def _data(self, listing: Listing, places: dict[str, int]) -> dict[str, Any]:
        rows, table = listing.rows[: listing.most], listing.table
        numbers = {key: place for place, key in enumerate(self.families)}
        of_book = {book: _families_of(record) for book, record in self.records.items()}
        statuses = {row["Workbook"]: row["Status"] for row in self.structures}
        # A row without a status or families of its own is filtered by those of its structure.
        traits = [
            (
                row.get("Status") or statuses.get(row["Workbook"], ""),
                tuple(row["Families"] if "Families" in row else of_book.get(row["Workbook"], ())),
            )
            for row in rows
        ]
        distinct = {each: place for place, each in enumerate(dict.fromkeys(traits))}
        owners = [places.get(row["Workbook"], -1) for row in rows]
        # The script finds these by each row's owner, which halves the size of a wide fleet.
        known = () if listing.kind is _STRUCTURES or -1 in owners else ("Structure", "Workbook")
        return {
            "title": worded(table.sheet, self.language),
            "length": len(listing.rows),
            "columns": [
                {"key": key, "title": worded(table.declared(key).header, self.language)}
                if key in known
                else listings.column_data(table, key, self.today, self.language)
                for key in table.columns
            ],
            "owners": owners,
            "days": listing.dated_by and [_serial(day) for day in table[listing.dated_by]],
            "traits": [
                [status.split(), [numbers.get(name_key(name), -1) for name in families]]
                for status, families in distinct
            ],
            "traitOf": [distinct[each] for each in traits],
        }


def _identity(row: Row) -> tuple[str, str, str]:
    return row["Workbook"], row["Sheet"], row["Node"]


def _urgency(row: Row, dated_by: str) -> tuple[int, date]:
    """What exceeds since a day that is not known comes first."""
    gravest = row["Status"].split()[0]
    undated = date.min if gravest == results.EXCEEDS else date.max
    return standings.URGENCY[gravest], row.get(dated_by) or undated


def _families_of(record: Record) -> list[str]:
    return [family["name"] for family in record.families["named"]] if record.families else []


def _serial(day: date | None) -> int | None:
    """Days since 1970, as the script counts them."""
    return day.toordinal() - _EPOCH if day else None
