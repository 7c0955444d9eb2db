"""The Materials table, and the material of each crack."""

import math
from collections.abc import Container, Sequence
from typing import Any

import numpy as np

from weldlife.cracks.material import DESIGN_STEEL, LABELS, Material
from weldlife.messages import error_message, message
from weldlife.released import keep_names
from weldlife.validity import MethodError
from weldlife_udfs.materials import LAWS, is_steel_grade, law_keyword, material_of
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


def materials_of(
    cracks: Table, table: Table | None, default: Material | Sequence[Material] = DESIGN_STEEL
) -> list[Material]:
    """The material of each row of any table that has a `material` column.

    `default`, one for all rows or one for each, serves a blank cell, and lends its law to a
    material that has none. A row whose material is missing or faulty fails.
    """
    defaults = [default] * cracks.size if isinstance(default, Material) else default
    known = _read(table) if table else {}
    found = []
    for i, name in enumerate(cracks.names("material")):
        material = known.get(name_key(name)) if name else defaults[i]
        if material is None and (law := LAWS.keyword(name)):
            material = Material(law=law)
        if material is None and is_steel_grade(name):
            material = message(
                "crack-material-grade",
                'the grade "{name}" alone gives no constants: add it to a Materials table with '
                "the Yield strength, Ultimate strength and KCV of its certificate, or leave the "
                "cell blank",
                name=name,
            )
        if material is None:
            material = message(
                "crack-material-missing",
                'the material "{name}" is in no Materials table: add it, or leave the cell blank',
                name=name,
            )
        if isinstance(material, str):
            cracks.fail_row(i, "material", material)
        found.append(defaults[i] if isinstance(material, str) else material.or_law_of(defaults[i]))
    if table:
        _doubt_other_columns(cracks, known.keys())
    if table and "max_stress" in cracks.kind.by_key:
        _note_kcv(cracks, table)
    return found


def _doubt_other_columns(cracks: Table, known: Container[str]) -> None:
    """A material that is named under "Steel" would silently give way to the default."""
    for i in np.flatnonzero(~cracks.has("material")).tolist():
        names = (cell for cell in cracks.other_cells(i) if isinstance(cell, str) and cell)
        if name := next((name for name in names if name_key(name) in known), None):
            doubt = message(
                "crack-material-not-read",
                'the material "{name}" is not used: head its column Material',
                name=name,
            )
            cracks.doubt_row(i, cracks.problem(i, "material", doubt))


def _note_kcv(cracks: Table, table: Table) -> None:
    for i in np.flatnonzero(table.given("kcv") & ~table.given("toughness")).tolist():
        key = name_key(table.names("material")[i])
        cracks.note(
            cracks.given("max_stress") & [name_key(n) == key for n in cracks.names("material")],
            message(
                "crack-material-from-kcv",
                '"{header}" gives the Charpy energy as for a specimen of 10 × 10 mm; it holds only '
                "if the service is no colder than that test",
                header=table.header_text(i, "kcv"),
            ),
        )


def _read(table: Table) -> dict[str, Material | str]:
    """Each material, or why it cannot be used."""
    columns = {key: table.number(key).tolist() for key in (*LABELS, "kcv", "kcu")}
    known: dict[str, Material | str] = {}
    for i, name in enumerate(table.names("material")):
        key, material = name_key(name), None
        given: dict[str, Any] = {k: v[i] for k, v in columns.items() if not math.isnan(v[i])}
        if law := table.names("law")[i]:
            given["law"] = law_keyword(law)
        try:
            # A material called "sea water" must not grow as in air because its Law is blank.
            material = material_of(given).or_law_of(Material(law=LAWS.keyword(name)))
        except MethodError as error:
            table.fail(np.arange(table.size) == i, error.argument, error_message(error))
        if key in known and known[key] != material:
            table.fail_row(
                i,
                "material",
                message("crack-material-twice", 'the material "{name}" is given twice', name=name),
            )
        if material and not (table.failed[i] or table.mistrusted[i]):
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
