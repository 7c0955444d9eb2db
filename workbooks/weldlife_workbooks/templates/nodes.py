"""The template for the reliability of nodes."""

from dataclasses import replace

from weldlife.details.catalogue import DETAILS
from weldlife.iiw import AS_WELDED_RATIO
from weldlife.messages import message
from weldlife.nodes import ALLOWED_PROBABILITY, UNLIKELY_ALLOWED
from weldlife.released import keep_names
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import common, detail_columns
from weldlife_workbooks.templates.declaration import (
    Axis,
    Check,
    Curve,
    Input,
    Listing,
    Output,
    Plot,
    Template,
)
from weldlife_workbooks.templates.name_keys import key_columns

keep_names(__name__)

_JOINT = "WELD_QV_JOINT({{stress_range}},{{cycles}},{},{},{},{},{},{},{})".format(
    *map(
        common.or_blank,
        ("class", "stress_ratio", "thickness", "exponent", "stress_relieved", "a", "b"),
    )
)
NODE_LETTERS, NODE_KEY = key_columns("node", "node_letters", "node_key")
_TWO_LAWS = Output(
    "two_laws",
    message("template-two-laws", "Two sets of inputs"),
    'IF(AND(TRIM({a}&{b})<>"",TRIM({detail}&{fat})<>""),1,0)',
    width=0,
)
_BOTH_GIVEN = message(
    "template-two-laws-found",
    "A row has Weibull A and B beside its Detail or FAT. Clear one or the other.",
)
*_NOTES, _NOTE = detail_columns.notes(common.why(_JOINT), 36)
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
    "{shown_thickness},{shown_exponent}),"
    "{shown_a}+{shown_b}*(-LN(1-{y}))^0.25)"
)


def doubts_output(formula: str) -> Output:
    """The number of a row's inputs that cannot be relied on."""
    unlikely = f'({{allowed}}<>"")*({{allowed}}>={UNLIKELY_ALLOWED:g})'
    counted = f"IF(ISERROR({{q}}),0,{formula}+{unlikely})"
    return Output("doubts", message("template-doubts", "Doubts"), counted, "0;;", 0)


def allowed_in_node(group_by: str) -> str:
    """The least allowed probability in the rows that share this row's value of a column."""
    same_node = f"{{all_{group_by}}}={{{group_by}}}"
    least_given = f'MIN(IF({same_node},IF({{all_allowed}}="",1,{{all_allowed}}),1))'
    return f"IF({least_given}<1,{least_given},{ALLOWED_PROBABILITY:g})"


def node_outputs(
    q: str, doubted: bool = False, overdue: str = "FALSE", group_by: str = "node", unsure: str = ""
) -> tuple[Output, ...]:
    """The columns from a joint's Q, given as a formula, to its node's status.

    `doubted` says that the table has a `doubts_output`. `overdue` is a formula.
    `group_by` is the key of the column in which the rows of one node are equal.
    `unsure` is a formula that keeps the node from `ok`. The status is an array formula: see
    `by_grade`.
    """
    node, all_nodes = f"{{{group_by}}}", f"{{all_{group_by}}}"
    allowed = allowed_in_node(group_by)
    in_doubt = f"SUM(IF({all_nodes}={node},{{all_doubts}},0))>0" if doubted else "FALSE"
    in_doubt = f"OR({in_doubt},{unsure})" if unsure else in_doubt
    first_of_node = f"SUMPRODUCT(--({{down_to_{group_by}}}={node}))=1"
    lacks_node = f'SUMPRODUCT(({all_nodes}="")*ISERROR({{all_q}}))>0'
    return (
        Output("q", message("template-q", "Qв"), f'IF({node}="",NA(),{q})', results.PROBABILITY, 9),
        Output(
            "group",
            message("template-q-group", "Qв of group"),
            'WELD_QV_NODE({q},IF({counts}="",1,{counts}))',
            results.PROBABILITY,
            9,
        ),
        Output(
            "sum",
            message("template-sum-q-node", "ΣQв of node"),
            f'IF({first_of_node},1-PRODUCT(IF({all_nodes}={node},1-{{all_group}},1)),"")',
            results.PROBABILITY,
            9,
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


def by_grade(status: Output) -> tuple[Output, Output]:
    """The same status through a number. In a file that LibreOffice has saved, a cell that reads the
    text of an array formula can keep the old text."""
    words = ("{ok}", "{incomplete}", "{exceeds}", "{error}")
    formula = status.formula
    for number, word in enumerate(words, 1):
        formula = formula.replace(word, str(number))
    grade = Output(
        "grade", message("template-grade", "Status as a number"), formula, width=0, array=True
    )
    worded = f'IF({{grade}}="","",CHOOSE({{grade}},{",".join(words)}))'
    return grade, replace(status, formula=worded, array=False)


LIMIT = Output(
    "limit",
    message("template-limit", "Limit"),
    f'IF({{sum}}="","",{allowed_in_node(NODE_KEY.key)})',
    width=6.5,
    array=True,
)
*_Q_OUTPUTS, _STATUS = node_outputs(
    common.needing(f"IF({{two_laws}}=1,NA(),INDEX({_JOINT},1,1))", "stress_range", "cycles"),
    True,
    group_by=NODE_KEY.key,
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
        (
            *detail_columns.OUTPUTS,
            NODE_LETTERS,
            NODE_KEY,
            _TWO_LAWS,
            *_Q_OUTPUTS,
            LIMIT,
            *by_grade(_STATUS),
            doubts_output(
                f"{detail_columns.DOUBTS}+{common.doubts(_JOINT)}+(INDEX({_JOINT},1,2)>1.01*{{q}})"
            ),
            *_NOTES,
            replace(_NOTE, formula=f"IF({{two_laws}}=1,{{both_given}},{_NOTE.formula})"),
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
    texts={"both_given": _BOTH_GIVEN},
    limits=LIMITS,
    about_example=message(
        "template-nodes-example", "Nodes 1 and 2 are from table 4 of the failure-probability paper."
    ),
    checks=(Check("SUM({all_two_laws})>0", results.ERROR, _BOTH_GIVEN),),
    has_standalone=True,
)
