"""Put the engine's remarks on the cells and the rows that they are about."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from weldlife.assessment.columns import Columns
from weldlife.assessment.remarks import Gravity, Reference, Remark, Subject
from weldlife.messages import Message, message
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.tables.notes import Notes
from weldlife_workbooks.tables.table import Table


@dataclass(frozen=True)
class Teller:
    tables: Mapping[Subject, tuple[Table, type[Columns]]]
    """Each with the record that it was read into."""
    notes: Mapping[Subject, Notes] = field(default_factory=dict)
    """Of the subjects that are no rows of an input."""

    def tell(self, remarks: Iterable[Remark]) -> None:
        for remark in remarks:
            text, is_cause = self.worded(remark.message), remark.gravity is Gravity.CAUSE
            if remark.subject in self.tables:
                self._tell_table(remark, text)
            else:
                self.notes[remark.subject].add(remark.rows, text, is_cause)

    def worded(self, text: str) -> str:
        """With headers and addresses in the place of its references."""
        if not isinstance(text, Message) or not any(
            isinstance(each, Reference) for each in text.parameters.values()
        ):
            return text
        parameters = {
            name: self._shown(each) if isinstance(each, Reference) else each
            for name, each in text.parameters.items()
        }
        return Message.made(text.forms[0].format_map(parameters), text.code, text.forms, parameters)

    def _key(self, subject: Subject, name: str) -> str:
        return self.tables[subject][1].arguments().get(name, name)

    def _shown(self, reference: Reference) -> str:
        table, i = self.tables[reference.subject][0], reference.row
        key = self._key(reference.subject, reference.field)
        if i is None:
            return table.kind.by_key[key].header
        if reference.subject is Subject.JOINTS and key == "joint":
            return unnamed_joint(table.row_numbers[i])
        faults = [] if key else table.causes.get(i) or table.doubts.get(i, [])
        place = faults[0] if faults else table.problem(i, key or "node", "")
        return f"{place.sheet}!{place.cell}"

    def _tell_table(self, remark: Remark, text: str) -> None:
        table, rows = self.tables[remark.subject][0], remark.rows
        key = self._key(remark.subject, remark.field)
        match remark.gravity:
            case Gravity.ERROR if inputs.title_values(table, key):
                for i in rows.tolist():
                    table.fail_for(i, inputs.source(table, key, i, text))
            case Gravity.ERROR:
                for i in rows.tolist():
                    table.fail_row(i, key, text)
            case Gravity.DOUBT if inputs.title_values(table, key):
                inputs.doubt_source(table, key, np.bincount(rows, minlength=table.size) > 0, text)
            case Gravity.DOUBT:
                for i in rows.tolist():
                    table.doubt_row(i, table.problem(i, key, text))
            case Gravity.PROBLEM:
                table.problems += [table.problem(i, key, text) for i in rows.tolist()]
            case _:
                table.noting.add(rows, text, remark.gravity is Gravity.CAUSE)
                for i in rows[table.failed[rows]].tolist() if key else ():
                    table.causes[i].append(table.problem(i, key, text))


def unnamed_joint(row: float) -> Message:
    return message("joint-unnamed", "row {row:.0f}", row=row)
