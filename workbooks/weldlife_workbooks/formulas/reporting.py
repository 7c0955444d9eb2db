"""What a workbook's formulas have to say: problems, and a result row for each sheet with WELD_."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from weldlife.messages import message, verbatim
from weldlife.numerics import BoolArray
from weldlife_workbooks import results
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Unreadable
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable
from weldlife_workbooks.results import columns as shared

if TYPE_CHECKING:
    from weldlife_workbooks.formulas.calculation import Calculation

FORMULA_RESULTS = ResultKind(
    "Formulas results",
    message("sheet-formulas-results", "Formulas results"),
    (
        shared.SHEET,
        ResultColumn(
            "WELD formulas", message("result-weld-formulas", "WELD formulas"), results.WHOLE
        ),
        ResultColumn(
            "Dependent formulas",
            message("result-dependent-formulas", "Dependent formulas"),
            results.WHOLE,
        ),
        shared.STATUS,
        shared.NOTE,
    ),
)
_SEE_PROBLEMS = message("formula-see-problems", "see Problems")


def report(
    done: "Calculation", assessed: Collection[str] = ()
) -> tuple[list[Problem], list[ResultTable]]:
    """There is no table for a workbook without WELD_ calls.

    The tables of the `assessed` sheets name their own doubtful cells. So the doubt of a call
    that stands on such a sheet, or reads only such sheets, stays a note.
    """
    lost = done.uncertain & done.after_weld & ~done.waits
    lost[done.source[lost]] = True
    troubles = _troubles(done, lost, assessed)
    problems = [Problem(*done.place(number), troubles[number]) for number in sorted(troubles)]
    troubled = done.among([*troubles, *doubts(done)])
    on_sheet = np.array([formula.sheet for formula in done.formulas])
    rows = []
    for sheet in np.unique(on_sheet[done.after_weld]).tolist():
        here = on_sheet == sheet
        status, notes = results.OK, _notes(done, here & ~lost)
        if (here & troubled).any():
            status, notes = results.INCOMPLETE, [_SEE_PROBLEMS, *notes]
        rows.append(
            {
                "Sheet": done.inventory.sheet_names[sheet],
                "WELD formulas": (here & done.weld).sum(),
                "Dependent formulas": (here & done.after_weld & ~done.weld).sum(),
                "Status": status,
                "Note": results.joined(*notes),
            }
        )
    return problems, [FORMULA_RESULTS.table_of_rows(rows)] if rows else []


def doubts(done: "Calculation") -> dict[int, str]:
    """The formulas that contradict the file, and those with a new value that rests on one."""
    source = done.graph.nearest_source(done.among(done.disputes))
    resting = np.flatnonzero((source >= 0) & done.changed & ~done.uncertain).tolist()
    return {
        number: done.disputes.get(number)
        or message(
            "formula-rests-on-dispute",
            "this depends on {cell}, whose formula does not give the value that the file stores",
            cell="!".join(done.place(source[number])),
        )
        for number in resting
    }


def _troubles(done: "Calculation", lost: BoolArray, assessed: Collection[str]) -> dict[int, str]:
    """By the formula's number, why its value is missing or must not be relied on."""
    found: dict[int, str] = {
        number: message("formula-cell", "the cell {cause}", cause=done.cause(number))
        for number in np.flatnonzero(lost).tolist()
    }
    for number, fault in done.computed.faults.items():
        shows_error = any(isinstance(value, Unreadable) for value in done.fresh(number))
        if shows_error and _speaks_for_itself(done, number):
            found[number] = fault
    for number, doubted in done.computed.doubts.items():
        if _speaks_for_itself(done, number) and not _follows_a_table(done, number, assessed):
            found.setdefault(number, results.joined(*doubted))
    return found | done.disputes


def _speaks_for_itself(done: "Calculation", number: int) -> bool:
    """A sheet of workings, named with a #, only repeats the troubles of its inputs."""
    sheet, _ = done.place(number)
    return not done.uncertain[number] and not sheet.startswith("#")


def _follows_a_table(done: "Calculation", number: int, assessed: Collection[str]) -> bool:
    own, _ = done.place(number)
    read = {done.inventory.sheet_names[sheet] for sheet, _ in done.texts[number].reads}
    return own in assessed or (bool(read) and read.issubset(assessed))


def _notes(done: "Calculation", chosen: BoolArray) -> list[str]:
    """Each caution of the chosen formulas, after the cells that have it."""
    cells_of: dict[str, list[str]] = {}
    for number in sorted(n for n in done.computed.notes if chosen[n]):
        for note in dict.fromkeys(done.computed.notes[number]):
            cells_of.setdefault(note, []).append(done.place(number)[1])
    return [
        verbatim("{cells}: {note}", cells=results.listed(cells), note=note)
        for note, cells in cells_of.items()
    ]
