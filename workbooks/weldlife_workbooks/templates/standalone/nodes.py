"""The reliability of nodes in plain formulas, after `weldlife.joints`. It takes no A and B."""

from dataclasses import replace

from weldlife import iiw, joint_classes, probability
from weldlife.details.catalogue import DETAILS
from weldlife.messages import message
from weldlife_udfs import words
from weldlife_workbooks.examples import Example, names
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import common, detail_columns
from weldlife_workbooks.templates import nodes as with_add_in
from weldlife_workbooks.templates.declaration import Template
from weldlife_workbooks.templates.standalone import details, law, node_status, parts
from weldlife_workbooks.templates.standalone.parts import ROUNDING, rule
from weldlife_workbooks.templates.standalone.twin import redrawn, twin
from weldlife_workbooks.templates.working import (
    Constant,
    Lookup,
    LookupColumn,
    Rule,
    Stage,
    Step,
    Weight,
    Working,
)

_CONSTANTS = (
    Constant(
        "as_welded_ratio",
        message("constant-as-welded", "R of an as-welded joint"),
        iiw.AS_WELDED_RATIO,
    ),
    Constant(
        "ratio_factor_fall",
        message("constant-ratio-fall", "d, by which f2 falls as R rises"),
        iiw.RATIO_FACTOR_FALL,
    ),
    Constant(
        "highest_ratio_factor",
        message("constant-highest-ratio-factor", "Highest f2"),
        iiw.HIGHEST_RATIO_FACTOR,
    ),
)
_MARKS = {parts.spelling(word): int(bool(words.mark(word))) for word in (*words.YES, *words.NO)} | {
    "1": 1,
    "0": 0,
}
_YES_OR_NO = Lookup(
    message("lookup-marks", "Words for yes (1) and no (0)"),
    (
        LookupColumn("mark_text", message("lookup-word", "Word"), list(_MARKS)),
        LookupColumn("mark_value", message("lookup-read-as", "Read as"), list(_MARKS.values())),
    ),
)


def _ratio_factor(ratio: str) -> str:
    return (
        f"MEDIAN(1,{{ratio_factor_at_zero}}-{{ratio_factor_fall}}*{ratio},{{highest_ratio_factor}})"
    )


_IS_MARK = "({mark_text}={relieved_spelt})"
_LOAD = Stage(
    message("working-load", "The load"),
    (
        Step("law_cycles", message("working-cycles", "Cycles N"), "{cycles}"),
        Step(
            "ratio",
            message("working-ratio", "Stress ratio R; as welded if it is blank"),
            'IF({stress_ratio}="",{as_welded_ratio},{stress_ratio})',
        ),
        Step(
            "ratio_factor",
            message("working-ratio-factor", "Factor of the stress ratio"),
            _ratio_factor("{ratio}"),
            "f2 = f2(0) − d·R, 1 ≤ f2 ≤ f2,max",
        ),
        Step(
            "correction",
            message("working-correction", "Factor that turns the range into one at R = 0"),
            "{ratio_factor_at_zero}/{ratio_factor}*{thickness_factor}",
            "g = f2(0)/f2·f3",
        ),
        Step("law_stress", law.STRESS, "{stress_range}*{correction}", "Δσ₀ = g·Δσ"),
        Step(
            "relieved_spelt",
            message("working-relieved-spelt", "Stress relieved, without case and spaces"),
            'SUBSTITUTE(LOWER({stress_relieved}&"")," ","")',
        ),
        Step(
            "relieved",
            message("working-relieved", "The joint is stress relieved"),
            f'IF({{relieved_spelt}}="",0,IF(SUMPRODUCT({_IS_MARK}*1)=0,NA(),'
            f"SUMPRODUCT({_IS_MARK}*{{mark_value}})))",
        ),
    ),
)
_TAKES_BONUS = "{ratio}<{as_welded_ratio},{relieved}=0"
_AS_WELDED = f"{{law_stress}}*{{ratio_factor}}/{_ratio_factor('{as_welded_ratio}')}"
_PROBABILITY = Stage(
    law.PROBABILITY,
    (
        *law.GROUP,
        Step(
            "cautious_hazard",
            message(
                "working-cautious", "Hazard of one joint, without a bonus for R that is not earned"
            ),
            f"IF(AND({_TAKES_BONUS}),(MAX({_AS_WELDED}-{{law_a}},0)/{{law_b}})^{{weibull_shape}},"
            "{hazard})",
        ),
    ),
)
_BONUS_COUNTS = f"{parts.probability_of('{cautious_hazard}')}>1.01*{{joint_q}}"
_BONUS = rule(
    f"AND({_TAKES_BONUS},NOT({_BONUS_COUNTS}))", "iiw-ratio-bonus", iiw.flag_ratio_bonus, 0
)
_RULES = (
    *parts.reading_rules(
        kinds.JOINTS,
        ("stress_range", "cycles"),
        ("length", "fat", "counts", "stress_ratio", "thickness", "allowed"),
    ),
    Rule(
        Weight.ERROR,
        message(
            "working-not-mark",
            "{column} must be yes or no",
            column=kinds.JOINTS.by_key["stress_relieved"].header,
        ),
        "ISERROR({relieved})",
    ),
    *details.RULES,
    rule("{stress_range}<0", "rule-not-negative", probability.plausible_range, -1),
    rule("{cycles}<{fewest_cycles}", "iiw-low-cycle", iiw.high_cycle, 500),
    rule(
        "OR({stress_range}>{highest_range},AND({stress_range}>0,{stress_range}<{least_stress}))",
        "probability-range-unit",
        probability.plausible_range,
        0.07,
    ),
    Rule(Weight.DOUBT, _BONUS.text, _BONUS_COUNTS),
    _BONUS,
    rule("{ratio}>=1", "iiw-ratio-not-tensile", iiw.ratio_factor, 2),
    rule(
        f"{{cycles}}>MAX({{table_cycles}})*{ROUNDING}",
        "class-long-life",
        joint_classes.weibull_parameters,
        71,
        5e6,
    ),
    *law.RULES,
)
_WORKING = Working(
    [details.STAGE, _LOAD, law.PARAMETERS, _PROBABILITY],
    _RULES,
    [law.NODE, Stage(parts.RESULTS, law.RESULTS)],
    [*law.CONSTANTS, *_CONSTANTS],
    [*law.LOOKUPS, _YES_OR_NO],
)

_EXAMPLE = Example(
    kinds.JOINTS,
    ("node", "joint", "detail", "length", "fat", "counts", "stress_range", "cycles", "thickness"),
    [
        (names.GIRDER_END, names.COVER_PLATE, None, None, 50, 2, 44, 1_500_000, None),
        (
            names.GIRDER_END,
            names.RIB,
            DETAILS["longitudinal-attachment"].name,
            70,
            None,
            4,
            52,
            1_500_000,
            16,
        ),
        (
            names.MIDSPAN,
            names.BUTT_WELD,
            DETAILS["butt-low-cap"].name,
            None,
            None,
            2,
            70,
            1_500_000,
            32,
        ),
        (
            names.MIDSPAN,
            names.FILLET_WELD,
            DETAILS["transverse-attachment"].name,
            32,
            None,
            6,
            82,
            1_500_000,
            12,
        ),
    ],
)
_OUTPUTS = (
    detail_columns.CLASS,
    *node_status.KEYS,
    with_add_in.Q,
    with_add_in.GROUP,
    with_add_in.SUM,
    node_status.LIMIT,
    *node_status.outputs(),
    node_status.DOUBTS,
    common.note(""),
)
_BY_CLASS = message(
    "template-standalone-by-class",
    "R below 0.5 needs Stress relieved. This sheet takes no Weibull A and B, Kx or spectrum.",
)


def _declared() -> Template:
    template = with_add_in.TEMPLATE
    about_a_and_b = "template-weibull-in-place-of-class"
    template = replace(
        template,
        steps=[_BY_CLASS if getattr(s, "code", "") == about_a_and_b else s for s in template.steps],
        listing=replace(template.listing, example=_EXAMPLE, outputs=_OUTPUTS),
        fields=[node_status.EXCEEDING, *template.fields[1:]],
        blocks=(),
        about_example=common.MADE_UP,
        checks=(),
    )
    stress = (
        "({charted_law_a}+{charted_law_b}*(-LN(1-{y}))^(1/{weibull_shape}))/{charted_correction}"
    )
    line = [(stress, q) for _, q in template.plot.curves[0].points]
    return twin(
        replace(template, plot=redrawn(template.plot, {0: line})),
        _WORKING,
        ("class", "q", "group", "sum", "doubts", "note"),
        ("a", "b"),
    )


TEMPLATE = _declared()
