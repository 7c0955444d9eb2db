"""The class of each row of a Joints table, and the thickness correction that goes with it."""

import numpy as np

from weldlife import iiw, joints
from weldlife.details import classes
from weldlife.details.catalogue import DETAILS
from weldlife.numerics import FloatArray
from weldlife.validity import Findings
from weldlife_workbooks.tables.table import Table


def read_classes(table: Table) -> classes.Classified:
    """By Detail, FAT or Kx. The table gets the faults and notes."""
    with table.computing():
        return _classified(table)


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
        has_own_law=table.given("a") | table.given("b"),
    )
