"""The template for the reliability of nodes."""

from weldlife.details.catalogue import DETAILS
from weldlife.messages import message
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import common, detail_columns
from weldlife_workbooks.templates.declaration import (
    Axis,
    Curve,
    Input,
    Listing,
    Output,
    Plot,
    Template,
)
from weldlife_workbooks.templates.name_keys import in_one_alphabet, tidied

_JOINT = "WELD_QV_JOINT({{stress_range}},{{cycles}},{},{},{},{},{},{},{})".format(
    *map(
        common.or_blank,
        ("class", "stress_ratio", "thickness", "exponent", "stress_relieved", "a", "b"),
    )
)
NODE_LETTERS = Output(
    "node_letters",
    message("template-in-one-alphabet", "In one alphabet"),
    in_one_alphabet("{node}"),
    width=0,
)
NODE_KEY = Output(
    "node_key", message("template-grouped-as", "Grouped as"), tidied("{node_letters}"), width=0
)
_Q_AXIS = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4]
_STRESS_AT_Q = (
    'IF({shown_b}="",WELD_QV_STRESS({y},{shown_class},{shown_cycles},'
    'IF({shown_stress_ratio}="",0.5,{shown_stress_ratio}),{shown_thickness},{shown_exponent}),'
    "{shown_a}+{shown_b}*(-LN(1-{y}))^0.25)"
)


def doubts_output(formula: str) -> Output:
    """The number of a row's inputs that cannot be relied on."""
    counted = f'IF(ISERROR({{q}}),0,{formula}+({{allowed}}<>"")*({{allowed}}>=0.5))'
    return Output("doubts", message("template-doubts", "Doubts"), counted, "0;;", 11)


def allowed_in_node(group_by: str) -> str:
    """The least allowed probability in the rows that share this row's value of a column."""
    same_node = f"{{all_{group_by}}}={{{group_by}}}"
    least_given = f'MIN(IF({same_node},IF({{all_allowed}}="",1,{{all_allowed}}),1))'
    return f"IF({least_given}<1,{least_given},0.05)"


def node_outputs(
    q: str, doubted: bool = False, overdue: str = "FALSE", group_by: str = "node", unsure: str = ""
) -> tuple[Output, ...]:
    """The columns from a joint's Q, given as a formula, to its node's status.

    `doubted` says that the table has a `doubts_output`. `overdue` is a formula.
    `group_by` is the key of the column in which the rows of one node are equal.
    `unsure` is a formula that keeps every node from `ok`.
    """
    node, all_nodes = f"{{{group_by}}}", f"{{all_{group_by}}}"
    allowed = allowed_in_node(group_by)
    in_doubt = f"SUM(IF({all_nodes}={node},{{all_doubts}},0))>0" if doubted else "FALSE"
    in_doubt = f"OR({in_doubt},{unsure})" if unsure else in_doubt
    first_of_node = f"SUMPRODUCT(--({{down_to_{group_by}}}={node}))=1"
    lacks_node = f'SUMPRODUCT(({all_nodes}="")*ISERROR({{all_q}}))>0'
    return (
        Output("q", message("template-q", "Qв"), f'IF({node}="",NA(),{q})', results.PROBABILITY),
        Output(
            "group",
            message("template-q-group", "Qв of group"),
            'WELD_QV_NODE({q},IF({counts}="",1,{counts}))',
            results.PROBABILITY,
        ),
        Output(
            "sum",
            message("template-sum-q-node", "ΣQв of node"),
            f'IF({first_of_node},1-PRODUCT(IF({all_nodes}={node},1-{{all_group}},1)),"")',
            results.PROBABILITY,
            array=True,
        ),
        Output(
            "status",
            common.STATUS,
            f"IF(ISERROR({{group}}),{{error}},IF(OR(ISERROR({{sum}}),{lacks_node}),{{incomplete}},"
            f'IF({{sum}}="","",IF(OR(ROUND({{sum}}/{allowed},9)>1,{overdue}),'
            f"{{exceeds}},IF({in_doubt},{{incomplete}},{{ok}})))))",
            width=common.STATUS_WIDTH,
            array=True,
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
EXCEEDING_NODES = common.tally(
    message("template-nodes-above-allowed-probability", "Nodes above the allowed probability"),
    results.EXCEEDS,
)

TEMPLATE = Template(
    message("template-reliability-welded-nodes", "Reliability of welded nodes"),
    message(
        "template-probability-fatigue-crack-weibull",
        "Probability of a fatigue crack through the plate, by the Weibull law. Nodes 1 and 2 of "
        "the example are from table 4 of the failure-probability paper.",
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
            Input("node", 10),
            Input("joint", 14),
            *detail_columns.INPUTS,
            Input("fat", 7, within=(36, 180.7)),
            Input("a", 6),
            Input("b", 6),
            Input("counts", 7),
            Input("stress_range", 12),
            Input("cycles", 11, "#,##0", (1e4, 1e15)),
            Input("stress_ratio", 6, within=(-100, 1)),
            Input("thickness", 10),
            Input("allowed", 12, within=(1e-15, 0.999)),
            Input("stress_relieved", 12, choices=common.YES_OR_NO),
        ),
        (
            *detail_columns.OUTPUTS,
            NODE_LETTERS,
            NODE_KEY,
            *node_outputs(
                common.needing(f"INDEX({_JOINT},1,1)", "stress_range", "cycles"),
                True,
                group_by=NODE_KEY.key,
            ),
            doubts_output(
                f"{detail_columns.DOUBTS}+{common.doubts(_JOINT)}+(INDEX({_JOINT},1,2)>1.01*{{q}})"
            ),
            *detail_columns.notes(common.why(_JOINT), 42),
        ),
        row_height=common.TWO_LINES,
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
)
