"""From the engine's results to result tables, with the cell of each remark."""

from datetime import date

import numpy as np

from weldlife import assessment
from weldlife.assessment import FoundCracks, Inspections, Joints, MeasuredCracks, Options, Periods
from weldlife.assessment.columns import Columns
from weldlife.assessment.nodes import OF_Q_TODAY
from weldlife.assessment.remarks import Subject
from weldlife.messages import message
from weldlife_workbooks.assessment import write_cracks, write_growth, write_history, write_joints
from weldlife_workbooks.assessment.read import Read
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.assessment.telling import Teller
from weldlife_workbooks.results import Assessment
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.notes import Notes

_ROWS: dict[Subject, tuple[TableKind, type[Columns]]] = {
    Subject.JOINTS: (kinds.JOINTS, Joints),
    Subject.INSPECTIONS: (kinds.INSPECTIONS, Inspections),
    Subject.PERIODS: (kinds.PERIODS, Periods),
    Subject.MEASUREMENTS: (kinds.MEASUREMENTS, MeasuredCracks),
    Subject.FOUND_CRACKS: (kinds.CRACKS, FoundCracks),
}
_GROUPS = {
    Subject.NODES: kinds.JOINTS,
    Subject.MEASURED_CRACKS: kinds.MEASUREMENTS,
    Subject.CRACKED_STRUCTURES: kinds.CRACKS,
}


def options_of(settings: Settings) -> Options:
    return Options(settings.node_method, settings.allowed_probability, date.today())


def assessed(read: Read, settings: Settings) -> dict[TableKind, Assessment]:
    """The results of each table that the engine assesses."""
    on, warn_days, groups = settings.day, settings.warn_days, read.groups
    result = assessment.assess(read.structure, on, options_of(settings))
    plan = assessment.plan_inspections(read.structure, result)
    plan_notes = _tell(read, [*result.remarks, *(plan.remarks if plan else ()), *read.remarks])
    parts = {}
    if result.joints:
        parts[kinds.JOINTS] = write_joints.written(read, result, plan, plan_notes, warn_days)
    if growth := result.measured_cracks:
        cracks = groups[kinds.MEASUREMENTS]
        parts[kinds.MEASUREMENTS] = write_growth.written(growth, cracks, on, warn_days)
    if result.found_cracks and read.structure.found_cracks:
        named = list(read.structure.found_cracks.kind)
        parts[kinds.CRACKS] = write_cracks.written(
            result.found_cracks, groups[kinds.CRACKS], named, on, warn_days
        )
    if result.periods:
        table = write_history.periods(read.tables[kinds.PERIODS], result.periods)
        parts[kinds.PERIODS] = Assessment([table])
    for part in parts.values():
        part.engine = result
    return parts


def _tell(read: Read, remarks: list[assessment.Remark]) -> list[str]:
    """Gives the notes of the plan, for each node."""
    plan_notes = Notes(len(read.dated_by_cover))
    notes = {s: read.groups[kind].noting for s, kind in _GROUPS.items() if kind in read.groups}
    tables = {
        s: (read.tables[kind], cls) for s, (kind, cls) in _ROWS.items() if kind in read.tables
    }
    teller = Teller(tables, notes | {Subject.OUTLOOK: plan_notes})
    teller.tell(each for each in remarks if each.subject in tables)
    of_groups = [each for each in remarks if each.subject in teller.notes]
    # "Q is only a lower bound" follows the cells that were not computed.
    follows = [
        each.subject is Subject.CRACKED_STRUCTURES
        or getattr(each.message, "code", "") in OF_Q_TODAY
        for each in of_groups
    ]
    teller.tell(each for each, is_later in zip(of_groups, follows, strict=True) if not is_later)
    for kind, key in ((kinds.JOINTS, "node"), (kinds.CRACKS, "structure")):
        if kind in read.groups:
            read.groups[kind].name_gaps(key)
    teller.tell(each for each, is_later in zip(of_groups, follows, strict=True) if is_later)
    plan_notes.add(
        np.flatnonzero(read.dated_by_cover),
        message("plan-date-from-cover", "the Assessment date is from a sheet without tables"),
    )
    return plan_notes.texts()
