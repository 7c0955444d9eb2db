"""The Materials table, and the material of each crack."""

import math

import numpy as np

from weldlife.cracks.material import DESIGN_STEEL, LABELS, Material
from weldlife.messages import error_message, message
from weldlife.validity import MethodError
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table


def materials_of(cracks: Table, table: Table | None) -> list[Material]:
    """A crack whose material is missing or faulty fails: it never falls back on the default."""
    known = _read(table) if table else {}
    found = []
    for i, name in enumerate(cracks.names("material")):
        material = known.get(name_key(name)) if name else DESIGN_STEEL
        if material is None:
            material = message(
                "crack-material-missing",
                'the material "{name}" is in no Materials table: add it, or leave the cell blank',
                name=name,
            )
        if isinstance(material, str):
            cracks.fail_row(i, "material", material)
        found.append(DESIGN_STEEL if isinstance(material, str) else material)
    return found


def _read(table: Table) -> dict[str, Material | str]:
    """Each material, or why it cannot be used."""
    columns = {key: table.number(key).tolist() for key in LABELS}
    known: dict[str, Material | str] = {}
    for i, name in enumerate(table.names("material")):
        key, material = name_key(name), None
        try:
            material = Material(**{k: v[i] for k, v in columns.items() if not math.isnan(v[i])})
        except MethodError as error:
            table.fail(np.arange(table.size) == i, error.argument, error_message(error))
        if key in known and known[key] != material:
            table.fail_row(
                i,
                "material",
                message("crack-material-twice", 'the material "{name}" is given twice', name=name),
            )
        if material and not (table.failed[i] or table.doubted[i]):
            known[key] = material
            for constant, reason in material.doubts.items():
                table.doubt_cells(np.arange(table.size) == i, constant, reason)
        else:
            place = table.problem(i, "material", "")
            known[key] = message(
                "crack-material-faulty",
                'the material "{name}" has a problem: see {sheet}!{cell}',
                name=name,
                sheet=place.sheet,
                cell=place.cell,
            )
    return known
