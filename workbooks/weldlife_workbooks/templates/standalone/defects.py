"""The threshold stress of a round defect in plain formulas, after `weldlife.defects`."""

from dataclasses import replace

from weldlife import defects
from weldlife.defects import notch_factor, threshold_crack_length
from weldlife.messages import message, verbatim
from weldlife_workbooks.templates import defects as with_add_in
from weldlife_workbooks.templates.standalone import margin, parts
from weldlife_workbooks.templates.standalone.parts import given, rule, unless_error
from weldlife_workbooks.templates.standalone.twin import redrawn, twin
from weldlife_workbooks.templates.working import Constant, Stage, Step, Working

_CONSTANTS = (
    Constant(
        "intrinsic_stress",
        message("constant-intrinsic-stress", "σ₀ in the formula of a0, MPa"),
        defects.INTRINSIC_STRESS,
    ),
    Constant(
        "intrinsic_exponent",
        message("constant-intrinsic-exponent", "Exponent p in the formula of a0"),
        defects.INTRINSIC_EXPONENT,
    ),
    Constant("length_factor", verbatim("c = (√(√7 + 1) − 1)·0.8²"), defects.LENGTH_FACTOR),
    Constant(
        "edge_crack_factor",
        message("constant-edge-crack", "Factor Y of an edge crack"),
        defects.EDGE_CRACK_FACTOR,
    ),
    Constant(
        "lowest_fitted",
        message("constant-lowest-fitted", "A lower σ−1 is extrapolated, MPa"),
        defects.LOWEST_FITTED,
    ),
    Constant(
        "highest_fitted",
        message("constant-highest-fitted", "A higher σ−1 is extrapolated, MPa"),
        defects.HIGHEST_FITTED,
    ),
    Constant(
        "lowest_likely",
        message("constant-lowest-likely", "A lower σ−1 is doubted, MPa"),
        defects.LOWEST_LIKELY,
    ),
    Constant(
        "highest_likely",
        message("constant-highest-likely", "A higher σ−1 is doubted, MPa"),
        defects.HIGHEST_LIKELY,
    ),
    Constant(
        "highest_likely_kth",
        message("constant-highest-kth", "A higher Kth is doubted, MPa·√m"),
        defects.HIGHEST_LIKELY_KTH,
    ),
    Constant(
        "smallest_radius",
        message("constant-smallest-radius", "A smaller radius is doubted, mm"),
        defects.SMALLEST_RADIUS,
    ),
    parts.LEAST_STRESS_CONSTANT,
)
_MATERIAL = Stage(
    message("working-material", "The material"),
    (
        Step(
            "intrinsic",
            message("working-intrinsic", "Intrinsic crack size, mm (eq. 4)"),
            "({intrinsic_stress}/{sigma_1})^{intrinsic_exponent}",
            "a0 = (σ₀/σ−1)^p",
        ),
    ),
)
_RULES = (
    *parts.reading_rules(
        with_add_in.TEMPLATE.listing.example.kind,
        ("radius", "sigma_1"),
        ("kth", "stress_amplitude"),
    ),
    rule("{radius}<0", "rule-not-negative", notch_factor, 247, -1),
    rule("{sigma_1}<=0", "rule-positive", notch_factor, -1, 2),
    rule(given("kth", "{kth}<=0"), "rule-positive", threshold_crack_length, 247, 2, -1),
    rule(
        "AND({radius}>0,{radius}<{smallest_radius})", "defect-radius-unit", notch_factor, 247, 0.002
    ),
    rule(
        "OR({sigma_1}<{lowest_likely},{sigma_1}>{highest_likely})",
        "defect-limit-unit",
        notch_factor,
        2.47,
        2,
    ),
    rule(
        given("kth", "{kth}>{highest_likely_kth}"),
        "defect-kth-unit",
        threshold_crack_length,
        247,
        2,
        156,
    ),
    rule(
        "OR({sigma_1}<{lowest_fitted},{sigma_1}>{highest_fitted})",
        "defect-limit-extrapolated",
        notch_factor,
        100,
        2,
    ),
    *margin.RULES,
)


def _excess(kf: str) -> str:
    x = f"({{radius}}/({{radius}}+{{length_factor}}*{{intrinsic}}*{kf}^2))"
    return f"{kf}-(1+{x}^2/2+1.5*{x}^4)"


_ROOT = Stage(
    message(
        "working-kf-root",
        "Kf between 1 and 3, by halving: Kf = 1 + x²/2 + 3x⁴/2, x = Ra/(Ra + c·a0·Kf²)",
    ),
    parts.halvings("root", "1", "3", _excess, "{errors}=0"),
)
_RESULTS = Stage(
    parts.RESULTS,
    (
        Step("kf", message("template-kf", "Kf"), unless_error("{root}")),
        Step(
            "limit",
            message("working-threshold", "Threshold amplitude, MPa"),
            unless_error("{sigma_1}/{kf}"),
            "σlim = σth−1k = σ−1/Kf",
        ),
        Step(
            "length",
            message("template-threshold-crack-mm", "Threshold crack, mm"),
            'IF({kth}="","",'
            + unless_error(
                f"{defects.MM_PER_M:g}/PI()*({{kth}}/({{edge_crack_factor}}*{{limit}}))^2"
            )
            + ")",
            "l = (1000/π)·(Kth/(Y·σth−1k))²",
        ),
        *margin.STEPS,
    ),
)


def _point(x: float) -> tuple[str, str]:
    """A point of the curve needs no search if it starts from x, and not from the radius."""
    kf = f"(1+{x}^2/2+1.5*{x}^4)"
    radius = f"{{length_factor}}*{{charted_intrinsic}}*{kf}^2*{x}/(1-{x})"
    return radius, f"{{charted_sigma_1}}/{kf}"


_TWIN = twin(
    with_add_in.TEMPLATE,
    Working([_MATERIAL], _RULES, [_ROOT, _RESULTS], _CONSTANTS),
    ("limit", "kf", "length", "margin", "status", "note"),
)
_X = (0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 0.997, 0.9999)
TEMPLATE = replace(_TWIN, plot=redrawn(_TWIN.plot, {0: [_point(x) for x in _X]}))
