"""The values that were taken for blank cells."""

from dataclasses import dataclass, replace

import numpy as np

from weldlife import defects, iiw
from weldlife.assessment import FoundCracks, Joints, MeasuredCracks
from weldlife.cracks import material
from weldlife.messages import message
from weldlife.numerics import BoolArray
from weldlife_workbooks import results
from weldlife_workbooks.assessment import inputs
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet.parts import Part, figure, listing
from weldlife_workbooks.results.formats import NO
from weldlife_workbooks.tables.kinds.factors import ENVIRONMENTS, FURTHER
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.table import Table


@dataclass(frozen=True)
class Default:
    key: str
    value: str | float
    shared_by: str = ""
    """The key of a name. One of the rows with that name may give the value for all."""
    needs: tuple[str, ...] = ()
    """It matters only in a row that gives one of these."""
    unless: str = ""
    """It does not matter in a row that gives this."""
    is_rare: bool = False
    """Whether it is listed only for a table that has the column."""


_WORST = message("calc-default-worst", "the worst, for a crack at a weld toe")
_WIDE = message("calc-default-wide", "a wide plate")
_NO_LIMIT = message("calc-default-no-limit", "only the method's own limits")
_NONE = message("calc-default-none", "no limit")
_FROM_NEW = message("calc-default-from-new", "from new")
_LIFTS = ("load_share", "load", "load_class")
_TIMED = ("cycles_per_year", "spectrum")
_FACTORS = tuple(
    Default(column.key, Joints.default(column.key), is_rare=True) for column in FURTHER
)


def declared(settings: Settings) -> dict[str, tuple[Default, ...]]:
    """By the name of each kind of table."""
    return {
        "Joints": (
            Default("counts", Joints.default("count")),
            Default("stress_ratio", Joints.default("stress_ratio"), unless="a"),
            Default("stress_relieved", NO, needs=("stress_ratio",)),
            Default("thickness", Joints.default("thickness")),
            Default(
                "thickness_exponent",
                Joints.default("thickness_exponent"),
                needs=("thickness",),
                unless="detail",
            ),
            Default(
                "length",
                message(
                    "calc-default-lowest-class", "the lowest class, if it depends on the length"
                ),
                needs=("detail",),
            ),
            Default("stress_factor", Joints.default("stress_factor")),
            *_FACTORS,
            Default("environment", ENVIRONMENTS.words["air"], unless="curve", is_rare=True),
            Default("allowed", settings.allowed_probability, "node"),
            Default("allowed_annual_probability", _NONE, "node", _TIMED, is_rare=True),
            Default("constant_amplitude", NO, needs=("cycles_per_year",)),
            Default("partial_factor", Joints.default("partial_factor"), needs=("curve",)),
            Default(
                "allowed_damage", Joints.default("allowed_damage"), needs=("curve",), unless="dff"
            ),
            Default("stress_of_empty_trolley", 0, needs=("stress_at_rated_load",)),
            Default("treated_on", _FROM_NEW, needs=("treatment",)),
            Default("horizon", Joints.default("horizon"), "node", _TIMED),
            Default(
                "planned_method",
                message("calc-default-planned", "that of the last inspection, or else visual"),
                "node",
                _TIMED,
            ),
        ),
        "Inspections": (
            Default("joint", message("calc-default-whole-node", "the whole node")),
            Default(
                "inspected",
                message("calc-default-all-joints", "all joints of the group"),
                unless="extent",
            ),
            Default("extent", "100 %", unless="inspected", is_rare=True),
            Default("renewed", message("calc-default-as-inspected", "as Inspected"), is_rare=True),
            Default(
                "pod_x0", message("calc-default-curve", "the method's own curve"), needs=("method",)
            ),
        ),
        "Measurements": (
            Default("kind", message("calc-default-kind", "as in the results"), "crack"),
            Default("bending_share", MeasuredCracks.default("bending_share"), "crack"),
            Default(
                "stress_factor",
                MeasuredCracks.default("stress_factor"),
                "crack",
                ("stress_range", "spectrum"),
            ),
            *(replace(factor, shared_by="crack") for factor in _FACTORS),
            Default("attachment_length", _WORST, "crack", ("depth",)),
            Default("width", _WIDE, "crack"),
            Default("tolerance", MeasuredCracks.default("tolerance"), "crack"),
            Default("limit_depth", _NO_LIMIT, "crack", ("depth",)),
            Default("required_years", MeasuredCracks.default("required_years"), "crack"),
            Default("material", message("calc-default-air", "the simple law in air"), "crack"),
            Default("stress_relieved", NO, "crack", ("max_stress",)),
            Default("scatter_factor", MeasuredCracks.default("scatter_factor"), "crack"),
            Default("longest_interval", MeasuredCracks.default("longest_interval"), "crack"),
        ),
        "Cracks": (
            Default("bending_share", FoundCracks.default("bending_share")),
            Default("attachment_length", _WORST),
            Default("width", _WIDE),
            Default("tolerance", FoundCracks.default("tolerance")),
            Default("stress_factor", FoundCracks.default("stress_factor")),
            *_FACTORS,
            Default("limit_depth", _NO_LIMIT),
            Default("required_years", FoundCracks.default("required_years"), "structure"),
            Default("material", message("calc-default-steel", "design values for welded steel")),
            Default("scatter_factor", FoundCracks.default("scatter_factor"), "structure"),
        ),
        "Residual": (Default("mean_stress", 0),),
        "Materials": (
            Default("paris_c", material.PARIS_C, unless="law"),
            Default("paris_m", material.PARIS_M, unless="law"),
            Default("threshold", message("calc-default-threshold", "that of the law, or 2 MPa·√m")),
            Default("poisson", defects.POISSON),
        ),
        "Spectra": (
            Default("stress_factor", 1),
            *_FACTORS,
            Default(
                "reference_cycles",
                message("calc-default-one-year", "the cycles of one year"),
                needs=("shape",),
            ),
            Default("start", _FROM_NEW, needs=("end",)),
            Default("records", 1, needs=_LIFTS),
            Default(
                "influence_line",
                message("calc-default-own-line", "that of each joint"),
                needs=("vehicle",),
            ),
        ),
        "Periods": (
            Default("node", message("calc-default-all-nodes", "all nodes")),
            Default("end", message("calc-default-next-from", "until the next period, or for ever")),
            Default("stress_factor", 1),
            Default("cycles_factor", 1),
        ),
        "Influence lines": (
            Default("positions", message("calc-default-middle", "the middle"), needs=("span",)),
        ),
        "Load cases": (Default("joint", message("calc-default-whole-node", "the whole node")),),
        "Tests": (
            Default("counts", 1),
            Default("method", message("calc-default-fit", "least squares"), "series"),
            Default("curve", message("calc-default-gatts", "the Gatts curve"), "series"),
            Default("survival", 0.95, "series"),
            Default("confidence", 0.95, "series"),
            Default("stress_ratio", iiw.AS_WELDED_RATIO, "series"),
        ),
    }


def defaults_part(reading: Reading, settings: Settings) -> Part:
    lines = []
    for kind, table in reading.tables.items():
        for default in declared(settings).get(kind.name, ()):
            if default.key not in kind.by_key:
                continue
            if rows := _rows_that_take(default, table, reading):
                column, value = kind.by_key[default.key], default.value
                places = [f"{table.sheet_names[i]}!{table.row_numbers[i]:.0f}" for i in rows]
                is_text = isinstance(value, str)
                lines.append(
                    (
                        kind.title,
                        column.header if is_text else column.quantity.titled(column.header),
                        value if isinstance(value, str) else figure(value),
                        results.listed(places),
                    )
                )
    header = [
        message("calc-head-table", "Table"),
        message("calc-head-column", "Column"),
        message("calc-head-taken", "Taken as"),
        message("calc-head-rows", "Sheet and row"),
    ]
    title = message("calc-defaults", "Defaults taken for blank cells")
    return Part(title, grids=[listing(header, lines)], name="defaults")


def _rows_that_take(default: Default, table: Table, reading: Reading) -> list[int]:
    given = _given(table, default.key)
    if default.shared_by:
        groups = Groups(table, [name or "-" for name in table.names(default.shared_by)])
        given = groups.members(groups.total(given) > 0)
    if table.kind.by_key[default.key].from_title_block:
        sheets = {*reading.labelled.get(default.key, {})}
        sheets.update(name for name, has in zip(table.sheet_names, given, strict=True) if has)
        given = np.array([name in sheets or "" in sheets for name in table.sheet_names])
    takes = ~given & (table.has(default.key) | (not default.is_rare))
    if default.needs:
        takes &= np.any([table.given(key) for key in default.needs], axis=0)
    if default.unless:
        takes &= ~_given(table, default.unless)
    return list(np.flatnonzero(takes).tolist())


def _given(table: Table, key: str) -> BoolArray:
    """In a row's own cell, or in a title block that holds for it."""
    titled = (rows for _, rows in inputs.title_values(table, key))
    return np.asarray(np.any([table.given(key), *titled], axis=0))
