"""The columns of a Joints table that ask for a code's check, and its results."""

import numpy as np

from weldlife.messages import Message, message
from weldlife.numerics import FloatArray
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.declaration import Content, column
from weldlife_workbooks.tables.kinds.factors import is_one

COLUMNS = (
    column(
        "curve",
        message("column-curve", "Curve"),
        "A code's S-N curve, such as DNV D air, EN 71, IIW 71, BS 7608 D or AASHTO C', for its "
        "damage and life beside Q",
        aliases="S-N curve|SN curve|code curve|кривая усталости|кривая по нормам",
        content=Content.NAME,
    ),
    column(
        "partial_factor",
        message("column-partial-factor", "Partial factor"),
        "γMf, by which the Curve's strength is divided; 1 if blank",
        aliases="γMf|gamma Mf|γM|partial safety factor|material factor|"
        "коэффициент надёжности по материалу",
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
    column(
        "allowed_damage",
        message("column-allowed-damage", "Allowed damage"),
        "Limit for Miner's sum on the Curve; 1 if blank",
        aliases="allowable damage|damage limit|допускаемое повреждение",
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
    column(
        "dff",
        message("column-dff", "DFF"),
        "Design fatigue factor: 5 allows a damage of 0.2. With Allowed damage, the stricter holds",
        aliases="design fatigue factor|fatigue design factor|FDF|"
        "коэффициент запаса по долговечности|запас по долговечности",
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
)


def _most_used(rows: ResultTable) -> FloatArray:
    return np.asarray(-rows["Code damage"] / rows["Allowed damage"])


def _action(row: Row) -> tuple[Urgency, Message]:
    if not row["Exceeds"]:
        return Urgency.SOON, message(
            "action-code-soon",
            "the damage on the curve {curve} reaches its limit soon",
            curve=row["Curve"],
        )
    return Urgency.NODE, message(
        "action-code-exceeds",
        "the damage on the curve {curve} is {damage:.3g}, above the allowed {allowed:.3g}",
        curve=row["Curve"],
        damage=row["Code damage"],
        allowed=row["Allowed damage"],
    )


CODE_RESULTS = ResultKind(
    "Code results",
    message("sheet-code-results", "Code results"),
    shared.of_rows(
        ResultColumn("Node", message("result-node", "Node")),
        ResultColumn("Joint", message("result-joint", "Joint")),
        ResultColumn("Q", message("result-q", "Q"), results.PROBABILITY),
        ResultColumn("Curve", message("result-code-curve", "Curve")),
        ResultColumn(
            "Code damage", message("result-code-damage", "Code damage"), results.PROBABILITY
        ),
        ResultColumn(
            "Allowed damage", message("result-allowed-damage", "Allowed damage"), results.FACTOR
        ),
        ResultColumn("Code cycles", message("result-code-cycles", "Code cycles"), results.CYCLES),
        ResultColumn("Code life", message("result-code-life", "Code life"), results.YEARS),
        shared.DUE_DATE,
        shared.DAYS_LEFT,
        shared.DUE,
        shared.EXCEEDS,
        later=(
            ResultColumn(
                "Partial factor", message("result-partial-factor", "Partial factor"), results.FACTOR
            ),
            shared.DFF,
        ),
    ),
    Section(
        "Code checks",
        message("section-code", "Joints by their damage on a code's curve"),
        "Code results",
        (
            "Node",
            "Joint",
            "Q",
            "Curve",
            "Code damage",
            "Allowed damage",
            "Code life",
            "Due date",
            "Days left",
            "Due",
            "Exceeds",
        ),
        _most_used,
        sheet=message("summary-code", "Code checks"),
        place=25,
        named_by=("Node", "Joint"),
        watched=("Code life", "Code damage"),
        action=_action,
    ),
)
