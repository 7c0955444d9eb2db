"""The template for the reliability of nodes."""

from weldlife.details.catalogue import DETAILS
from weldlife.iiw import AS_WELDED_RATIO
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import assessed, common, detail_columns
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
)

keep_names(__name__)

LIMITS = message(
    "template-limits-q",
    "Limits of the method: Qв is the probability of a crack through the plate, not of collapse. "
    "The data behind it cover steel joints of classes 46 to 181, lives from 10⁴ to 2·10⁶, and "
    "probabilities from 10⁻⁵ to 0.05. Other results are extrapolated.",
)
_Q_AXIS = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4]
_STRESS_AT_Q = (
    'IF({shown_b}="",WELD_QV_STRESS({y},{shown_class},{shown_cycles},'
    f'IF({{shown_stress_ratio}}="",{AS_WELDED_RATIO:g},{{shown_stress_ratio}}),'
    "{shown_thickness},{exponent}),"
    "{shown_a}+{shown_b}*(-LN(1-{y}))^0.25)"
)


Q = Output("q", message("template-q", "Qв"), assessed.of_row("Joints", "Q"), results.PROBABILITY, 9)
GROUP = Output(
    "group",
    message("template-q-group", "Qв of group"),
    assessed.of_row("Joints", "Q group"),
    results.PROBABILITY,
    9,
)
SUM = Output(
    "sum",
    message("template-sum-q-node", "ΣQв of node"),
    assessed.of_row("Nodes", "Q"),
    results.PROBABILITY,
    9,
)
LIMIT = Output(
    "limit",
    message("template-limit", "Limit"),
    assessed.of_row("Nodes", "Allowed probability"),
    width=6.5,
)
PLACES = assessed.place("Joints", "node"), assessed.place("Nodes", "node")


def verdict_outputs(result: str) -> tuple[Output, ...]:
    """A node's result stands in its first row. A joint's own fault or doubt comes before it."""
    own = assessed.of_row("Joints", "Status", otherwise="{error}")
    of_joint = assessed.of_row("Joints", "Note", otherwise="{row_not_read}")
    of_node = assessed.of_row(result, "Note")
    has_fault = "OR({own}={error},{own}={incomplete})"
    between = 'IF(OR({of_joint}="",{of_node}=""),"","; ")'
    return (
        Output("own", message("template-joint-status", "Status of the joint"), own, width=0),
        Output("of_joint", message("template-joint-note", "Note on the joint"), of_joint, width=0),
        Output("of_node", message("template-node-note", "Note on the node"), of_node, width=0),
        assessed.over(result),
        Output(
            "status",
            common.STATUS,
            f"IF({{own}}={{error}},{{own}},{assessed.of_row(result, 'Status')})",
            width=common.STATUS_WIDTH,
        ),
        common.note(
            f"IF({has_fault},{{of_joint}}&{between}&{{of_node}},{{of_node}}&{between}&{{of_joint}})",
            58,
        ),
    )


_TABLE_4 = [
    (node, joint, None, None, None, a, b, count, stress, cycles, None)
    for node, joint, a, b, count, stress, cycles in examples.NODES.rows[:8]
]
_BY_CLASS = [
    (names.node(3), names.BUTT_WELD, None, None, 90, None, None, 2, 70, 2_000_000, 0.5),
    (
        names.node(3),
        names.RIB,
        DETAILS["longitudinal-attachment"].name,
        70,
        None,
        None,
        None,
        4,
        52,
        2_000_000,
        0.5,
    ),
]
EXCEEDING_NODES = Field(
    "count_exceeds",
    message("template-nodes-above-limit", "Nodes above a limit"),
    "=COUNTIF({all_over},{yes})",
)
_EXPONENT = Block(
    "exponent",
    message("template-exponent-used", "n used"),
    'AND(ISNUMBER({shown_q}),TRIM({shown_detail})<>"")',
    'INDEX(WELD_DETAIL({{shown_detail}}&"",{},{},{}),1,2)'.format(
        *(common.or_blank(f"shown_{key}") for key in ("length", "thickness", "fat"))
    ),
    1,
    ["General"],
    single=True,
)

TEMPLATE = Template(
    message("template-reliability-welded-nodes", "Reliability of welded nodes"),
    message(
        "template-nodes-source",
        "Probability of a fatigue crack through the plate, by the Weibull law.",
    ),
    (
        message(
            "template-give-one-row-each",
            "Give one row to each group of like joints, and repeat the node's name.",
        ),
        detail_columns.STEP,
        message(
            "template-weibull-in-place-of-class",
            "Weibull A and B may stand in place of both. R below 0.5 needs Stress relieved.",
        ),
        message(
            "template-if-blank-count-1",
            "If blank: count 1, R 0.5 (as welded), allowed probability 0.05.",
        ),
    ),
    Listing(
        message("template-nodes", "Nodes"),
        Example(
            kinds.JOINTS,
            (
                "node",
                "joint",
                "detail",
                "length",
                "fat",
                "a",
                "b",
                "counts",
                "stress_range",
                "cycles",
                "stress_ratio",
            ),
            [*_TABLE_4, *_BY_CLASS],
        ),
        (
            Input("node", 11),
            Input("joint", 14),
            *detail_columns.INPUTS,
            Input("fat", 5.5, within=(36, 180.7)),
            Input("a", 5.5),
            Input("b", 5.5),
            Input("counts", 5),
            Input("stress_range", 7),
            Input("cycles", 11, "#,##0", (1e4, 1e15)),
            Input("stress_ratio", 5, within=(-100, 1)),
            Input("thickness", 5),
            Input("allowed", 7, within=(1e-15, 0.999)),
            Input("stress_relieved", 5.5, choices=common.YES_OR_NO),
        ),
        (*PLACES, detail_columns.CLASS, Q, GROUP, SUM, LIMIT, *verdict_outputs("Nodes")),
        grows=False,
        row_height=common.FOUR_LINES,
    ),
    (EXCEEDING_NODES, common.FAULTY_ROWS, common.UNSURE_ROWS, common.shown_row(1)),
    Plot(
        message(
            "template-probability-crack-one-joint", "Probability of a through crack in one joint"
        ),
        Axis(message("template-stress-range-mpa", "Stress range, MPa"), "0"),
        Axis(message("template-q", "Qв"), "0E+00", log=True, least=1e-5, most=1),
        "ISNUMBER({shown_q})",
        (
            Curve(
                message("template-weibull-law", "Weibull law"),
                "line",
                [(_STRESS_AT_Q, q) for q in _Q_AXIS],
            ),
            Curve(
                message("template-this-joint", "this joint"),
                "dots",
                [("{shown_stress_range}", "IF({shown_q}>0,{shown_q},NA())")],
            ),
        ),
    ),
    (_EXPONENT,),
    limits=LIMITS,
    about_example=message(
        "template-nodes-example", "Nodes 1 and 2 are from table 4 of the failure-probability paper."
    ),
    checks=(assessed.OVER,),
    has_standalone=True,
)
