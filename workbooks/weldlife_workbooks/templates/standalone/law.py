"""The Weibull law of a class, and of a group of like joints, in plain formulas.

After `weldlife.joint_classes`, `weldlife.probability` and `weldlife.nodes`. A working that uses
these has the steps `class`, `law_cycles` and `law_stress`.
"""

from weldlife import iiw, joint_classes, nodes, probability
from weldlife.joint_classes import COLUMN_FAT, CYCLES, weibull_parameters
from weldlife.messages import message, verbatim
from weldlife.validity import Findings
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates.standalone import details, parts
from weldlife_workbooks.templates.standalone.parts import ROUNDING, given, rule
from weldlife_workbooks.templates.working import (
    Constant,
    Lookup,
    LookupColumn,
    Rule,
    Stage,
    Step,
    Weight,
)

CONSTANTS = (
    Constant("weibull_shape", message("constant-shape", "Weibull shape η"), joint_classes.SHAPE),
    Constant(
        "reference_cycles",
        message("constant-reference-cycles", "Cycles N₀ at which FAT holds"),
        iiw.REFERENCE_CYCLES,
    ),
    Constant(
        "knee_cycles",
        message("constant-knee", "Cycles Nk at the knee of the IIW curve"),
        iiw.KNEE_CYCLES,
    ),
    Constant("first_slope", message("constant-slope", "Slope m up to the knee"), iiw.SLOPE),
    Constant(
        "slope_past_knee",
        message("constant-slope-past-knee", "Slope m₂ past the knee, under constant amplitude"),
        iiw.SLOPE_PAST_KNEE,
    ),
    Constant(
        "reference_thickness",
        message("constant-reference-thickness", "Thickness t₀ above which strength falls, mm"),
        iiw.REFERENCE_THICKNESS,
    ),
    Constant(
        "thickness_exponent",
        message("constant-thickness-exponent", "Thickness exponent n₀"),
        iiw.THICKNESS_EXPONENT,
    ),
    Constant(
        "ratio_factor_at_zero",
        message("constant-ratio-factor", "f2(0), the factor of the stress ratio at R = 0"),
        iiw.RATIO_FACTOR_AT_ZERO,
    ),
    Constant(
        "fewest_cycles",
        message("constant-fewest-cycles", "Fewer cycles are outside the method"),
        iiw.FEWEST_CYCLES,
    ),
    Constant(
        "lowest_fat",
        message("constant-lowest-fat", "A lower FAT is outside the method, MPa"),
        joint_classes.LOWEST_FAT,
    ),
    Constant(
        "highest_range",
        message("constant-highest-range", "Highest stress range of the method, MPa"),
        joint_classes.HIGHEST_RANGE,
    ),
    Constant(
        "highest_probability",
        message("constant-highest-q", "A higher Q is extrapolated"),
        joint_classes.FAT_PROBABILITY,
    ),
    Constant(
        "lowest_probability",
        message("constant-lowest-q", "A lower Q is extrapolated"),
        float(joint_classes.PROBABILITIES[-1]),
    ),
    Constant(
        "thinnest", message("constant-thinnest", "A thinner plate is doubted, mm"), iiw.THINNEST
    ),
    Constant(
        "thickest", message("constant-thickest", "A thicker plate is doubted, mm"), iiw.THICKEST
    ),
    Constant(
        "unlikely_allowed",
        message("constant-unlikely-allowed", "From here on, an allowed probability is doubted"),
        nodes.UNLIKELY_ALLOWED,
    ),
    Constant(
        "allowed_if_blank",
        message("constant-allowed", "Allowed probability, if none is given"),
        nodes.ALLOWED_PROBABILITY,
    ),
    parts.LEAST_STRESS_CONSTANT,
    *details.CONSTANTS,
)

with Findings():
    _TABLE = weibull_parameters(COLUMN_FAT, CYCLES[:, None])
LOOKUPS = (
    Lookup(
        message(
            "lookup-weibull",
            "Weibull A and B at R = 0, MPa, rebuilt from table 1 of the failure-probability paper",
        ),
        (
            LookupColumn("table_fat", verbatim("FAT"), COLUMN_FAT.tolist()),
            *(
                LookupColumn(
                    f"table_{letter.lower()}",
                    verbatim("{letter}, N = {cycles:,.0f}", letter=letter, cycles=cycles),
                    values.tolist(),
                )
                for letter, table in (("A", _TABLE.a), ("B", _TABLE.b))
                for cycles, values in zip(CYCLES.tolist(), table, strict=True)
            ),
        ),
    ),
    Lookup(
        message("lookup-cycles", "Cycles of that table's columns"),
        (LookupColumn("table_cycles", verbatim("N"), CYCLES.tolist()),),
    ),
    *details.LOOKUPS,
)


def _segment(knots: str, value: str) -> str:
    return f"MAX(1,MIN(ROWS({knots})-1,SUMPRODUCT(({knots}<{value})*1)))"


def _interpolated(letter: str) -> list[Step]:
    key, steps = letter.lower(), []
    for number in (1, 2):
        column = "{cycles_column}" if number == 1 else "{cycles_column}+1"
        low, high = (f"INDEX({{table_{key}}},{{fat_row}}{on},{column})" for on in ("", "+1"))
        steps.append(
            Step(
                f"{key}_{number}",
                message(
                    "working-at-column",
                    "{letter} of the class at N{number} cycles, MPa",
                    letter=letter,
                    number=number,
                ),
                f"{low}+{{fat_share}}*({high}-{low})",
                f"{letter}{number} = {letter}(FAT1) + u·({letter}(FAT2) − {letter}(FAT1))",
            )
        )
    return [
        *steps,
        Step(
            f"law_{key}",
            message("working-parameter", "Weibull {letter} at R = 0, MPa", letter=letter),
            f"{{{key}_1}}*({{{key}_2}}/{{{key}_1}})^{{cycles_share}}*{{life_factor}}",
            f"{letter} = {letter}1·({letter}2/{letter}1)^v·f1",
        ),
    ]


_WITHIN_TABLE = "MIN({law_cycles},{reference_cycles})"
_FIRST_CYCLES = "INDEX({table_cycles},{cycles_column})"
_TO_KNEE = "MEDIAN({reference_cycles},{law_cycles},{knee_cycles})"
PARAMETERS = Stage(
    message("working-law", "The Weibull law of the class"),
    (
        Step(
            "fat_row",
            message("working-fat-row", "Row of FAT1 in the table of A and B; FAT2 is the next"),
            _segment("{table_fat}", "{class}"),
        ),
        Step(
            "fat_share",
            message("working-fat-share", "Place between the two classes"),
            "({class}-INDEX({table_fat},{fat_row}))"
            "/(INDEX({table_fat},{fat_row}+1)-INDEX({table_fat},{fat_row}))",
            "u = (FAT − FAT1)/(FAT2 − FAT1)",
        ),
        Step(
            "cycles_column",
            message("working-cycles-column", "Column of N1 in that table; N2 is the next"),
            _segment("{table_cycles}", _WITHIN_TABLE),
        ),
        Step(
            "cycles_share",
            message("working-cycles-share", "Place between the two numbers of cycles"),
            f"LN({_WITHIN_TABLE}/{_FIRST_CYCLES})"
            f"/LN(INDEX({{table_cycles}},{{cycles_column}}+1)/{_FIRST_CYCLES})",
            "v = ln(min(N, N₀)/N1)/ln(N2/N1)",
        ),
        Step(
            "life_factor",
            message(
                "working-life-factor", "Factor for cycles past N₀, along the IIW curve; 1 up to N₀"
            ),
            f"({{reference_cycles}}/{_TO_KNEE})^(1/{{first_slope}})"
            "*MIN(1,{knee_cycles}/{law_cycles})^(1/{slope_past_knee})",
            "f1 = (N₀/min(N, Nk))^(1/m)·min(1, Nk/N)^(1/m₂)",
        ),
        *_interpolated("A"),
        *_interpolated("B"),
    ),
)


STRESS = message("working-law-stress", "Stress range at R = 0, MPa")
PROBABILITY = message("working-probability", "The probability of a through crack")
_HAZARD = Step(
    "hazard",
    message("working-hazard", "Hazard of one joint"),
    "(MAX({law_stress}-{law_a},0)/{law_b})^{weibull_shape}",
    "H = (max(Δσ₀ − A, 0)/B)^η",
)
GROUP = (
    _HAZARD,
    Step(
        "joint_q",
        message("working-joint-q", "Probability of one joint"),
        parts.probability_of("{hazard}"),
        "Qв = 1 − exp(−H)",
    ),
    Step(
        "joints",
        message("working-joints", "Number of like joints j; 1 if it is blank"),
        'IF({counts}="",1,IF(ISNUMBER({counts}),{counts},0))',
        summed=True,
    ),
    Step(
        "key",
        message("working-node", "The node that the row is grouped in"),
        'IFERROR(INDEX({all_node_key},{number}),"")',
    ),
)
SAME_NODE = "({every_key}={key})"


def of_node(key: str) -> str:
    return f"SUMPRODUCT({SAME_NODE}*{{every_{key}}})"


def least_of_node(key: str) -> str:
    """For an array formula."""
    return f"MIN(IF({SAME_NODE}*({{every_used}}=1),{{every_{key}}}))"


NODE = Stage(
    message("working-node-stage", "The node"),
    (
        Step("place", message("working-place", "Row of the table"), "{number}", summed=True),
        Step(
            "first",
            message("working-first", "The row is the first of its node"),
            f"IF(SUMPRODUCT({SAME_NODE}*({{every_place}}<{{place}})*({{every_place}}>0))=0,1,0)",
        ),
        Step(
            "faulty",
            message("working-faulty", "The row has an error"),
            "IF({errors}>0,1,0)",
            summed=True,
        ),
        Step(
            "group_hazard",
            message("working-group-hazard", "Hazard of the group"),
            "IF({errors}>0,0,{joints}*{hazard})",
            "j·H",
            summed=True,
        ),
        Step(
            "node_hazard",
            message("working-node-hazard", "Hazard of the node"),
            f"IF({of_node('faulty')}>0,NA(),{of_node('group_hazard')})",
            "Σ j·H",
        ),
        Step(
            "own_limit",
            message("working-own-limit", "The row's allowed probability; 1 if it has none"),
            "IF(ISNUMBER({allowed}),{allowed},1)",
            summed=True,
        ),
        Step(
            "node_limit",
            message(
                "working-node-limit", "The node's allowed probability [Q]: the least that is given"
            ),
            f"IF({least_of_node('own_limit')}<1,{least_of_node('own_limit')},{{allowed_if_blank}})",
            array=True,
        ),
    ),
)
RESULTS = (
    Step("q", message("template-q", "Qв"), parts.unless_error("{joint_q}")),
    Step(
        "group",
        message("template-q-group", "Qв of group"),
        parts.unless_error(parts.probability_of("{group_hazard}")),
        "1 − exp(−j·H) = 1 − (1 − Qв)^j",
    ),
    Step(
        "sum",
        message("template-sum-q-node", "ΣQв of node"),
        f'IF({{first}}=1,{parts.probability_of("{node_hazard}")},"")',
        "ΣQв = 1 − exp(−Σ j·H)",
    ),
)


_BY_LAW = probability.weibull_probability
RULES = (
    rule(
        "OR({class}<{lowest_fat},{class}>MAX({table_fat}))",
        "class-fat-range",
        weibull_parameters,
        20,
        2e6,
    ),
    rule("{class}<MIN({table_fat})", "class-fat-extrapolated", weibull_parameters, 40, 2e6),
    rule(
        f"{{joint_q}}>{{highest_probability}}*{ROUNDING}",
        "probability-above-data",
        _BY_LAW,
        200,
        44,
        88,
    ),
    rule(
        f"AND({{joint_q}}>0,{{joint_q}}*{ROUNDING}<{{lowest_probability}})",
        "probability-below-data",
        _BY_LAW,
        45,
        44,
        88,
    ),
    rule("{hazard}=0", "probability-zero", _BY_LAW, 30, 44, 88),
    Rule(
        Weight.ERROR,
        parts.blank_rule(kinds.JOINTS, "node").text,
        '{key}=""',
    ),
    rule("OR({joints}<0,{joints}<>INT({joints}))", "rule-whole", nodes.group_hazard, 0.1, 2.5),
    rule(
        given("allowed", "OR({allowed}<=0,{allowed}>=1)"),
        "rule-fraction",
        nodes.allowed_probability,
        5,
    ),
    rule(
        given("allowed", "{allowed}>={unlikely_allowed}"),
        "node-allowed-unlikely",
        nodes.allowed_probability,
        0.95,
    ),
    Rule(
        Weight.DOUBT,
        message("node-no-joints", "every count of this node is 0"),
        f"{of_node('joints')}=0",
    ),
    Rule(
        Weight.NOTE,
        message("joint-count-zero", "the count is 0, so this row adds nothing to its node"),
        "{joints}=0",
    ),
)
