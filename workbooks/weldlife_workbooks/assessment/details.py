"""The class of each row of a Joints table, and the thickness correction that goes with it."""

from collections.abc import Callable

import numpy as np

from weldlife import iiw, joints
from weldlife.details import classes
from weldlife.details.catalogue import DETAILS
from weldlife.details.declaration import Detail, Site, Stress
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray
from weldlife.validity import Findings
from weldlife_workbooks.tables.table import Table

THICKNESS_ASSUMED = message(
    "detail-thickness-assumed",
    "no Thickness is given, so the plate is taken as 25 mm or less: a thicker one is weaker",
)


def read_classes(table: Table) -> classes.Classified:
    """By Detail, FAT or Kx. The table gets the faults and notes."""
    if table.has("detail").any():
        table.note(
            _have(table, lambda detail: not detail.needs_thickness) & ~table.given("thickness"),
            THICKNESS_ASSUMED,
        )
    with table.computing():
        return _classified(table)


def cracks_from_root(table: Table) -> BoolArray:
    """The rows whose crack stays under the surface until late in its life."""
    return _have(table, lambda detail: detail.site is Site.ROOT)


def note_concentration(table: Table, has_scf: BoolArray) -> None:
    """An SCF always multiplies the stress, though some classes may hold it already."""
    if not has_scf.any():
        return
    table.note(
        has_scf & table.given("kx"),
        message(
            "detail-scf-with-kx",
            "Kx holds the weld's own stress concentration, and the SCF is applied as well",
        ),
    )
    table.note(
        has_scf & _have(table, lambda detail: detail.stress is Stress.HOT_SPOT),
        message(
            "detail-scf-at-hot-spot",
            "the stress is taken as nominal, and the SCF makes it a hot-spot stress. If it is one "
            "already, leave SCF blank",
        ),
    )


def _have(table: Table, holds: Callable[[Detail], bool]) -> BoolArray:
    if not table.has("detail").any():
        return np.zeros(table.size, bool)
    keys = {key for key, detail in DETAILS.items() if holds(detail)}
    return np.fromiter((name in keys for name in table.names("detail")), bool, table.size)


def thickness_rule(table: Table) -> tuple[FloatArray, FloatArray]:
    """t and n of the factor (t/25)^n that each row uses with its class.

    Take them from here, and never from the columns: a Detail's class may hold part of the effect.
    """
    with Findings():  # `read_classes` reports them
        exponent = _classified(table).thickness_exponent
    return table.number("thickness", iiw.REFERENCE_THICKNESS), exponent


def result_columns(table: Table) -> dict[str, list[str]]:
    with Findings():
        sources = _classified(table).source
    return {
        "Detail": [name if name in DETAILS else "" for name in table.names("detail")],
        "Class source": sources.tolist(),
    }


def _classified(table: Table) -> classes.Classified:
    given = joints.joint_class(table.number("fat"), table.number("kx"))
    exponent = table.number("thickness_exponent", iiw.THICKNESS_EXPONENT)
    if not (table.has("detail") | table.has("length")).any():
        return classes.Classified(given, exponent, np.full(table.size, "", object))
    return classes.classify(
        table.names("detail"),
        table.number("length"),
        table.number("thickness"),
        given,
        exponent,
        has_own_law=table.given("a") | table.given("b") | table.given("curve"),
    )
