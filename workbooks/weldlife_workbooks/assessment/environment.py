"""The environment of a weld: what it does to a joint's class, and what it asks of a crack's law."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from weldlife import joint_classes
from weldlife.cracks.material import Material
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import codes
from weldlife.service.codes import CodeCurve
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.table import Table

AIR, UNCLEAR, PROTECTED, SEA, FREE = range(5)
"""From the mildest. UNCLEAR is a text that may mean corrosion, and SEA names no protection."""
_LEVELS = {"": AIR, "air": AIR, "cp": PROTECTED, "sea": SEA, "free": FREE}
_MAY_CORRODE = re.compile(
    r"(?i)\b(?:sea|marine|offshore|subsea|water|wet|salt\w*|splash|tidal|ballast|acid\w*|sour|h2s|"
    r"chemical\w*|aggressive|cp|c[45x]|im[1-4]|мор[ес]\w*|вод[аеыун]\w*|кисл\w+|сол[еёия]\w*|"
    r"хими\w+|балласт\w*|(?:средне|сильно)?агрессив\w+)\b"
)


def read(table: Table) -> IntArray:
    """Of each row: the one that its cell names, or else the harshest of its text and titles."""
    levels, own = np.zeros(table.size, np.intp), table.given("environment")
    if own.any():
        names = table.names("environment")
        known = {name: _level(name) for name in set(names)}
        levels = np.array([known[name] for name in names])
        own &= np.array([name in _LEVELS for name in names])
    for title, rows in inputs.title_values(table, "environment"):
        levels = np.where(rows & ~own, np.maximum(levels, _level(title.name)), levels)
    return levels


def _level(name: str) -> int:
    if name in _LEVELS:
        return _LEVELS[name]
    return UNCLEAR if _MAY_CORRODE.search(name) or reported(name) is Report.ENVIRONMENT else AIR


def class_factor(
    table: Table, curves: Mapping[CodeCurve, BoolArray], has_own_class: BoolArray
) -> FloatArray:
    """What the environment leaves of each row's class. A class that comes from the row's Curve
    holds that curve's environment already."""
    stated = read(table)
    of_curve, by_curve = np.zeros(table.size, np.intp), np.ones(table.size)
    for curve, rows in curves.items():
        of_curve[rows], by_curve[rows] = _LEVELS[curve.environment], curve.share_of_air
    # A curve for cathodic protection says which sea water is meant.
    stated = np.where((stated <= SEA) & (of_curve >= PROTECTED), AIR, stated)
    harsher = stated > of_curve
    protected, free = (codes.curve_named(f"DNV D {name}").share_of_air for name in ("cp", "free"))
    by_column = np.select([stated >= SEA, stated == PROTECTED], [free, protected], 1.0)
    share = np.where(harsher, np.minimum(by_column, by_curve), by_curve)

    has_curve = table.given("curve")
    for where, text in (
        (
            harsher & (stated == UNCLEAR),
            message(
                "environment-unclear",
                "this Environment may corrode the weld, but is taken as air: write air, cathodic "
                "protection or free corrosion",
            ),
        ),
        (
            harsher & (stated > UNCLEAR) & has_curve,
            message(
                "environment-not-of-curve",
                "the Curve is for a milder environment, so its damage is too low: give a Curve "
                "such as DNV F cp or DNV F free",
            ),
        ),
        (
            (stated >= SEA) & ~has_curve,
            message(
                "environment-needs-curve",
                "free corrosion is taken, in which small ranges do more damage than Q counts: "
                "give a Curve such as DNV F free, or write cathodic protection if there is any",
            ),
        ),
    ):
        inputs.doubt_source(table, "environment", where, text)
    return np.where(has_own_class, share, share / by_curve)


def lowered_class(table: Table, fat: FloatArray, factor: FloatArray) -> FloatArray:
    """The class for Q. `fat` is NaN, or of no use, in a row that has its own A and B."""
    own_law = table.given("a") | table.given("b")
    lowered = np.where(own_law, fat, fat * factor)
    too_low = (lowered < joint_classes.LOWEST_FAT) & (fat >= joint_classes.LOWEST_FAT)
    for value in np.unique(factor[factor < 1]).tolist():
        table.note(
            (factor == value) & ~own_law,
            message(
                "environment-lowers-class",
                "for the environment, the class in air is multiplied by {factor:.3f}, as in the "
                "second-hand curves of DNV-RP-C203",
                factor=value,
            ),
        )
    text = message(
        "environment-not-in-q",
        "Q is too low for this environment: it cannot take a class below 36, or change given "
        "A and B",
    )
    where = too_low | (own_law & (factor < 1))
    table.doubt_cells(where & table.given("curve"), "curve", text)
    inputs.doubt_source(table, "environment", where & ~table.given("curve"), text)
    return np.where(too_low, joint_classes.LOWEST_FAT, lowered)


def doubt_laws(table: Table, materials: Sequence[Material]) -> None:
    """`materials` are those of the rows of a table of cracks. Own constants are the user's word."""
    stated = read(table)
    if not stated.any():
        return
    laws = [material.law or ("" if material.has_law else "air") for material in materials]
    in_air = np.array([law.startswith("air") for law in laws])
    protected = np.array([law.startswith("cathodic") for law in laws])
    inputs.doubt_source(
        table,
        "environment",
        (in_air & (stated > AIR)) | (protected & (stated == FREE)),
        message(
            "environment-not-of-law",
            "the crack's growth law is for a milder environment: give a Material such as sea water",
        ),
    )
