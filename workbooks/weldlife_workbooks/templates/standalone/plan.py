"""A node's years to its limit in plain formulas, after `weldlife.service`."""

from dataclasses import replace

from weldlife.messages import message
from weldlife.service import damage, planning
from weldlife.service.damage import miner_sum
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates.declaration import Template
from weldlife_workbooks.templates.standalone import details, inspection_log, law, parts, plan_page
from weldlife_workbooks.templates.standalone.parts import given, rule, unless_error
from weldlife_workbooks.templates.standalone.twin import redrawn, twin
from weldlife_workbooks.templates.working import Constant, Rule, Stage, Step, Weight, Working

_CONSTANTS = (
    Constant(
        "spectrum_slope",
        message("constant-spectrum-slope", "Slope m₃ past the knee, under a spectrum"),
        damage.IIW.slope_past_knee,
    ),
    Constant(
        "fewest_damaging_cycles",
        message("constant-fewest-damaging", "With fewer damaging cycles, Q is extrapolated"),
        damage.FEWEST_DAMAGING_CYCLES,
    ),
    Constant(
        "oldest_age",
        message("constant-oldest", "More years in service are doubted"),
        planning.OLDEST,
    ),
    Constant(
        "longest_wait",
        message("constant-longest", "A limit that is more years away is never reached"),
        planning.LONGEST,
    ),
)
_RANGES, _COUNTS = "{all_spectra_stress_range}", "{all_spectra_cycles_per_year}"
_OVER_KNEE = f"({_RANGES}/{{knee_range}})"
_NEVER = "1E+99"

_DAMAGE = Stage(
    message("working-miner", "Miner's sum on the IIW curve (second-hand values)"),
    (
        Step(
            "factor",
            message("working-stress-factor", "Stress factor s; 1 if it is blank"),
            'IF({stress_factor}="",1,{stress_factor})',
        ),
        Step(
            "knee_range",
            message(
                "working-knee-range", "The spectrum's range that reaches the joint's knee, MPa"
            ),
            "{class}/({factor}*{thickness_factor})*({reference_cycles}/{knee_cycles})^(1/{first_slope})",
            "Δσk = FAT/(s·f3)·(N₀/Nk)^(1/m)",
        ),
        Step(
            "unpaired",
            message("working-unpaired", "Cells of the spectrum that are not in a pair of numbers"),
            f"COUNTA({_RANGES},{_COUNTS})-2*SUM(ISNUMBER({_RANGES})*ISNUMBER({_COUNTS}))",
            array=True,
        ),
        Step(
            "above_knee",
            message("working-above-knee", "Yearly damage of the ranges from the knee up"),
            f"SUMPRODUCT({_COUNTS}*({_OVER_KNEE}>=1)*{_OVER_KNEE}^{{first_slope}})/{{knee_cycles}}",
            "d1 = Σ n·(Δσ/Δσk)^m/Nk",
        ),
        Step(
            "below_knee",
            message("working-below-knee", "Yearly damage of the ranges below the knee"),
            f"SUMPRODUCT({_COUNTS}*({_OVER_KNEE}<1)*{_OVER_KNEE}^{{spectrum_slope}})/{{knee_cycles}}",
            "d2 = Σ n·(Δσ/Δσk)^m₃/Nk",
        ),
        Step(
            "highest",
            message("working-highest-range", "Highest range of the spectrum, MPa"),
            f"MAX({_RANGES}*({_COUNTS}>0))",
            array=True,
        ),
        Step(
            "damaging",
            message("working-damaging", "Damaging cycles so far"),
            f"{{years}}*SUMPRODUCT({_COUNTS}*{_RANGES}^3)^2/SUMPRODUCT({_COUNTS}*{_RANGES}^6)",
            "T·(Σ n·Δσ³)²/Σ n·Δσ⁶",
        ),
        Step(
            "first_year",
            message(
                "working-first-year", "Range at R = 0 that does one year's damage in N₀ cycles, MPa"
            ),
            "{class}*({above_knee}+{below_knee})^(1/{first_slope})*{ratio_factor_at_zero}",
            "Δσ₁ = FAT·(d1 + d2)^(1/m)·f2(0)",
        ),
        Step(
            "law_stress", law.STRESS, "{first_year}*{years}^(1/{first_slope})", "Δσ₀ = Δσ₁·T^(1/m)"
        ),
        Step("law_cycles", message("working-cycles", "Cycles N"), "{reference_cycles}", "N = N₀"),
    ),
)
_RULES = (
    *parts.reading_rules(
        kinds.JOINTS,
        ("years",),
        ("length", "fat", "counts", "stress_factor", "thickness", "allowed"),
    ),
    *details.RULES,
    Rule(
        Weight.ERROR,
        message(
            "working-spectrum-wanted",
            "the next sheet needs one spectrum, with the same name and two numbers in every row",
        ),
        "NOT(IFERROR(AND({one_spectrum},{unpaired}=0),FALSE))",
    ),
    rule(f"MIN({_RANGES})<0", "rule-not-negative", miner_sum, -1, 500, 71),
    rule(f"MIN({_COUNTS})<0", "rule-not-negative", miner_sum, 50, -1, 71),
    rule(
        given("stress_factor", "{stress_factor}<=0"),
        "rule-positive",
        miner_sum,
        50,
        500,
        71,
        stress_factor=-1,
    ),
    rule("{years}<0", "rule-not-negative", planning.service_years, -1),
    rule("{highest}*{factor}>{highest_range}", "damage-low-cycle", miner_sum, 5000, 500, 71),
    rule("{highest}*{factor}<{least_stress}", "damage-spectrum-unit", miner_sum, 0.05, 500, 71),
    rule(plan_page.TOO_FEW_CYCLES, "planning-cycles-unit", planning.yearly_cycles, 0.7),
    rule("{years}>{oldest_age}", "planning-age-unit", planning.service_years, 1998),
    Rule(
        Weight.DOUBT,
        message("working-date-text", "the assessment date is text"),
        "COUNTA({date})>COUNT({date})",
    ),
    Rule(
        Weight.DOUBT,
        message(
            "working-node-has-cracked",
            "the node has had a crack, so Q is higher than shown: use weldlife recalc",
        ),
        inspection_log.NODE_HAS_CRACKED,
    ),
    rule(
        "{highest}>{knee_range}*({knee_cycles}/{fewest_cycles})^(1/{first_slope})",
        "damage-short-life",
        miner_sum,
        800,
        500,
        71,
    ),
    rule("{damaging}<{fewest_damaging_cycles}", "damage-few-cycles", damage.flag_few_cycles, 500),
    *law.RULES,
)


def _sound(formula: str) -> str:
    """A row with an error must not spoil the sums of other nodes."""
    return f"IF({{errors}}>0,0,{formula})"


def _years_until(hazard: str) -> str:
    stress = f"({{start}}+({hazard}/{{joints}})^(1/{{weibull_shape}}))"
    return (
        f"IF({{errors}}>0,{_NEVER},IF(OR({{joints}}=0,{{growth}}=0,ISERROR({{allowed_hazard}})),{_NEVER},"
        f"MIN({_NEVER},({stress}/{{growth}})^{{first_slope}}-{{age}})))"
    )


def _node_hazard(years: str, every: str, key: str) -> str:
    """`every` is what stands before a step's key to name it in all rows."""
    age, growth, start, joints, keys = (
        f"{{{every}{step}}}" for step in ("age", "growth", "start", "joints", "key")
    )
    served = f"(({age}+{years})*({age}+{years}>0))"
    over = f"({growth}*{served}^(1/{{first_slope}})-{start})"
    return f"SUMPRODUCT(({keys}={key})*{joints}*(({over}>0)*{over})^{{weibull_shape}})"


_BRACKET = Stage(
    message(
        "working-over-time",
        "The node's hazard after t more years: Σ j·max(p·(T + t)^(1/m) − a, 0)^η",
    ),
    (
        Step("age", message("working-age", "Years in service T"), _sound("{years}"), summed=True),
        Step(
            "growth",
            message("working-growth", "Growth of the load"),
            _sound("{first_year}/{law_b}"),
            "p = Δσ₁/B",
            summed=True,
        ),
        Step(
            "start",
            message("working-start", "Load from which a crack is possible"),
            _sound("{law_a}/{law_b}"),
            "a = A/B",
            summed=True,
        ),
        Step(
            "allowed_hazard",
            message("working-allowed-hazard", "Allowed hazard of the node"),
            "IF(ISERROR({node_hazard}),NA(),IF({node_limit}<1E-08,{node_limit},-LN(1-{node_limit})))",
            "[H] = −ln(1 − [Q])",
        ),
        Step(
            "alone",
            message("working-alone", "Years until this group alone reaches [H]; 1E+99 for never"),
            _years_until("{allowed_hazard}"),
            "t2 = ((a + ([H]/j)^(1/η))/p)^m − T",
            summed=True,
        ),
        Step(
            "shared",
            message(
                "working-shared",
                "Years until it reaches an equal share of [H], among the node's r rows",
            ),
            _years_until(f"{{allowed_hazard}}/SUMPRODUCT({law.SAME_NODE}*1)"),
            "t1 = ((a + ([H]/(r·j))^(1/η))/p)^m − T",
            summed=True,
        ),
        Step(
            "earliest",
            message("working-earliest", "The node cannot reach [H] before, years"),
            law.least_of_node("shared"),
            "min t1",
            array=True,
        ),
        Step(
            "latest",
            message("working-latest", "The node has reached [H] by then, years"),
            law.least_of_node("alone"),
            "min t2",
            array=True,
        ),
    ),
)
_ROOT = Stage(
    message("working-years-root", "The years t at which the node reaches [H], by halving"),
    parts.halvings(
        "root",
        "{earliest}",
        "{latest}",
        lambda years: _node_hazard(years, "every_", "{key}") + "-{allowed_hazard}",
        "AND({first}=1,{earliest}<={longest_wait})",
    ),
)
_RESULTS = Stage(
    parts.RESULTS,
    (
        Step(
            "damage",
            message("template-yearly-damage", "Yearly damage"),
            unless_error("{above_knee}+{below_knee}"),
            "d1 + d2",
        ),
        *law.RESULTS,
        Step(
            "left",
            message("template-years-left", "Years left"),
            'IF({first}=0,"",IF(ISERROR({node_hazard}),NA(),'
            f'IF({inspection_log.NODE_HAS_CRACKED},"",'
            'IF({root}="","∞",IF({root}>{longest_wait},"∞",{root})))))',
        ),
    ),
)
_WORKING = Working(
    [details.STAGE, _DAMAGE, law.PARAMETERS, Stage(law.PROBABILITY, law.GROUP)],
    _RULES,
    [law.NODE, _BRACKET, _ROOT, _RESULTS],
    [*law.CONSTANTS, *_CONSTANTS],
    law.LOOKUPS,
)
_POINTS = 12


def _point(number: int) -> tuple[str, str]:
    """From today or the due date, whichever is earlier, to a little after the later."""
    start, end = "MIN(0,1.2*{shown_left})", "MAX(1,1.2*{shown_left})"
    hazard = _node_hazard("{x}", "working_", "{charted_key}")
    return f"{start}+{number}/{_POINTS}*({end}-{start})", f"1-EXP(-{hazard})"


def _declared() -> Template:
    page = plan_page.TEMPLATE
    line = [_point(number) for number in range(_POINTS + 1)]
    return twin(
        replace(page, plot=redrawn(page.plot, {0: line})),
        _WORKING,
        ("class", "damage", "q", "group", "sum", "left", "doubts", "note"),
    )


TEMPLATE = _declared()
