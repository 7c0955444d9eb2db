"""The template for an inspection plan from a load spectrum."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from weldlife.details.catalogue import DETAILS
from weldlife.messages import message, verbatim
from weldlife.released import keep_names
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_udfs.inspection_words import CLEAN, METHODS, RESULTS, TREATMENTS
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables.kinds.inspections import INSPECTIONS
from weldlife_workbooks.templates import assessed, common, detail_columns, nodes
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Check,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
)

keep_names(__name__)

_METHODS = {**METHODS.words, **TREATMENTS.words}


def status_and_note(result: str, first_input: str, prefix: str) -> tuple[Output, ...]:
    """For a further table, each row of which has a result."""
    status = assessed.of_row(result, "Status", prefix, "{error}")
    return (
        assessed.place(result, first_input, prefix),
        Output("status", common.STATUS, status, width=common.STATUS_WIDTH),
        common.note(assessed.of_row(result, "Note", prefix, "{row_not_read}"), 62),
    )


LOG = Listing(
    message("table-inspections", "Inspections"),
    Example(
        INSPECTIONS,
        ("node", "joint", "date", "method", "result"),
        [
            (
                names.GIRDER_END,
                names.RIB,
                date(2025, 6, 17),
                METHODS.words["mpi"],
                RESULTS.words[CLEAN],
            )
        ],
    ),
    (
        Input("node", 18, choices_from="all_node"),
        Input("joint", 16, choices_from="all_joint"),
        Input("date", 12, results.DATE),
        Input("method", 16, choices=common.drop_down(_METHODS.values())),
        Input("result", 16, choices=common.drop_down(RESULTS.words.values())),
        Input("inspected", 12, within=(1, 1e15)),
        Input("inspector", 18),
    ),
    status_and_note("Inspections", "node", "inspections_"),
    grows=False,
    row_height=common.TWO_LINES,
)
SPECTRUM = Output(
    "spectrum",
    message("template-spectrum", "Spectrum"),
    'INDEX({all_spectra_spectrum},1)&""',
    width=8,
    is_input=True,
)
LEFT = assessed.output("left", "Plan", "Years left", 7)
DUE = assessed.output("due", "Plan", "Due date", 10.5)
DAYS = assessed.output("days", "Plan", "Days left", 7)
GOVERNED = assessed.output("governed", "Plan", "Governed by", 11)
NEXT = assessed.output("next", "Plan", "Next inspection", 10.5)
LASTS = assessed.truth("lasts", "Plan", "Lasts")
ASSESSED_ON = Field(
    "date",
    message("template-assessment-date", "Assessment date"),
    None,
    results.DATE,
    example=common.EXAMPLE_DAY,
)
TODAY = Field("today", message("template-judged", "Judged on"), "=TODAY()", results.DATE)
OPEN_CRACKS = Field(
    "open_cracks",
    message("template-open-cracks-in-log", "Open cracks in the log"),
    "=COUNTIF({all_inspections_status},{exceeds})",
)
DATE_MISSING = Check(
    "COUNTA({date})=0",
    results.INCOMPLETE,
    message("template-date-missing", "Enter the assessment date to get the due dates."),
)
_YEARS_TO_DUE = f"{{shown_days}}/{DAYS_IN_YEAR}"
_SPAN = f"MEDIAN(1,100,1.2*IF(ISNUMBER({{shown_days}}),{_YEARS_TO_DUE},100))"
_POINTS = 8
_COLUMNS_OF_CURVE = Block(
    "charted",
    message("template-over-time", "over time"),
    "TRUE",
    "{q_today}",
    1,
    ["General"],
    single=True,
)


def _point(number: int) -> tuple[str, str]:
    """The node's Q if the same tables were judged on a later day."""
    day = f"{{today}}+{{x}}*{DAYS_IN_YEAR}"
    call = f'WELD_ASSESS("Nodes",{{charted}},{day},{{given}},{{spectra_given}},'
    call += "{inspections_given},{titles})"
    return f"{number / _POINTS}*{_SPAN}", f"INDEX({call},{{shown_at_Nodes}}-1,1)"


_COVER_PLATE, _RIB, _BUTT_WELD, _FILLET_WELD = examples.PLAN.rows


def _by_detail(row: Sequence[Any], key: str, length: float | None = None) -> tuple[Any, ...]:
    """A row of the example, with a detail of the same class in place of its FAT."""
    node, joint, _, counts, stress_factor, years, *_ = row
    return node, joint, None, counts, stress_factor, years, DETAILS[key].name, length


_EXAMPLE = Example(
    examples.PLAN.kind,
    (*examples.PLAN.keys[:-2], "detail", "length"),
    [
        (*_COVER_PLATE[:-2], None, None),
        _by_detail(_RIB, "longitudinal-attachment", 70),
        _by_detail(_BUTT_WELD, "butt-low-cap"),
        _by_detail(_FILLET_WELD, "transverse-attachment", 32),
    ],
)

TEMPLATE = Template(
    message("template-inspection-plan-load-spectrum", "Inspection plan from a load spectrum"),
    message(
        "template-plan-source",
        "Miner's sum on the IIW curve, then the Weibull law for each node.",
    ),
    (
        message(
            "template-paste-one-spectrum-next",
            "Paste one spectrum on the next sheet; weldlife spectrum makes it from a gauge record.",
        ),
        message(
            "template-one-row-each-group",
            "One row for each group of like joints. The factor is its stress over the gauge's.",
        ),
        detail_columns.STEP,
        message(
            "template-log-inspections",
            "Log inspections and repairs on their sheet. The dates take them into account.",
        ),
    ),
    Listing(
        message("template-plan", "Plan"),
        _EXAMPLE,
        (
            Input("node", 12),
            Input("joint", 13),
            *detail_columns.INPUTS,
            Input("fat", 5.5, within=(36, 180.7)),
            Input("counts", 5),
            Input("stress_factor", 6),
            Input("years", 6),
            Input("thickness", 5),
            Input("allowed", 7, within=(1e-15, 0.999)),
        ),
        (
            SPECTRUM,
            *nodes.PLACES,
            assessed.place("Plan", "node"),
            detail_columns.CLASS,
            nodes.Q,
            nodes.SUM,
            nodes.LIMIT,
            assessed.output("later", "Plan", "Q at horizon", 8.5),
            LEFT,
            DUE,
            DAYS,
            GOVERNED,
            NEXT,
            LASTS,
            *nodes.verdict_outputs("Plan"),
        ),
        grows=False,
        row_height=common.FOUR_LINES,
    ),
    (
        ASSESSED_ON,
        Field("horizon", message("template-horizon-years", "Horizon, years"), 10),
        *(
            Field(key, common.header_of(examples.PLAN.kind, key), None)
            for key in ("required_years", "longest_interval", "stress_scatter")
        ),
        TODAY,
        nodes.EXCEEDING_NODES,
        OPEN_CRACKS,
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(1),
    ),
    Plot(
        message("template-probability-crack-node", "Probability of a through crack in the node"),
        Axis(message("template-years-from-today", "Years from today"), "0"),
        Axis(message("template-sum-q", "ΣQв"), "0.00", least=0),
        "AND(ISNUMBER({shown_left}),ISNUMBER({date}))",
        (
            Curve(
                message("template-over-time", "over time"),
                "line",
                [_point(number) for number in range(_POINTS + 1)],
            ),
            Curve(nodes.LIMIT.header, "limit", [(0, "{shown_limit}"), (_SPAN, "{shown_limit}")]),
            Curve(
                message("template-due", "due"),
                "dashes",
                [(_YEARS_TO_DUE, 0), (_YEARS_TO_DUE, "{shown_limit}")],
            ),
        ),
    ),
    (_COLUMNS_OF_CURVE,),
    (
        Listing(
            message("template-spectra", "Spectra"),
            examples.SPECTRA,
            (
                Input("spectrum", 18),
                Input("stress_range", 18, "0.0"),
                Input("cycles_per_year", 18, "#,##0"),
            ),
        ),
        LOG,
    ),
    {"q_today": verbatim("{header}", header=assessed.RESULTS["Nodes"].by_key["Q today"].header)},
    limits=nodes.LIMITS,
    about_example=common.MADE_UP,
    checks=(assessed.OVER, DATE_MISSING),
    has_standalone=True,
)
