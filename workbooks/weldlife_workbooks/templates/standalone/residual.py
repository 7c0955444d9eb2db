"""The limit amplitude under residual stress in plain formulas, after `weldlife.residual`."""

from dataclasses import replace

from weldlife import residual
from weldlife.messages import message
from weldlife.residual import limit_amplitude, minimum_amplitude
from weldlife_workbooks.templates import residual as with_add_in
from weldlife_workbooks.templates.standalone import margin, parts
from weldlife_workbooks.templates.standalone.parts import rule, unless_error
from weldlife_workbooks.templates.standalone.twin import redrawn, twin
from weldlife_workbooks.templates.working import Constant, Stage, Step, Working

_CONSTANTS = (
    Constant(
        "strongest_ordinary_steel",
        message("constant-ordinary-steel", "A higher yield strength is extrapolated, MPa"),
        residual.STRONGEST_ORDINARY_STEEL,
    ),
    Constant(
        "weakest_steel",
        message("constant-weakest-steel", "A lower yield strength is doubted, MPa"),
        residual.WEAKEST_STEEL,
    ),
    Constant(
        "strongest_steel",
        message("constant-strongest-steel", "A higher ultimate strength is doubted, MPa"),
        residual.STRONGEST_STEEL,
    ),
    parts.LEAST_STRESS_CONSTANT,
)
_DIAGRAM = Stage(
    message("template-limit-amplitude-diagram", "Limit-amplitude diagram"),
    (
        Step(
            "psi",
            message("working-psi", "Sensitivity to mean stress"),
            "{sigma_1}/{ultimate_strength}",
            "ψ = σ−1/σв",
        ),
        Step(
            "lowest",
            message("working-floor", "Lowest limit amplitude, MPa (eq. 4)"),
            "({sigma_1}-{psi}*{yield_strength})/(1-{psi})",
            "σa,min = (σ−1 − ψ·σт)/(1 − ψ)",
        ),
        Step(
            "mean",
            message("working-mean", "Mean stress σm, MPa; 0 if it is blank"),
            'IF({mean_stress}="",0,{mean_stress})',
        ),
        Step(
            "static",
            message("working-static", "Mean and tensile residual stress together, MPa"),
            "{mean}+MAX({residual_stress},0)",
            "σs = σm + max(σres, 0)",
        ),
    ),
)
_RULES = (
    *parts.reading_rules(
        with_add_in.TEMPLATE.listing.example.kind,
        ("sigma_1", "ultimate_strength", "yield_strength", "residual_stress"),
        ("mean_stress", "stress_amplitude"),
    ),
    rule("{sigma_1}<=0", "rule-positive", minimum_amplitude, -1, 514, 317),
    rule("{ultimate_strength}<=0", "rule-positive", minimum_amplitude, 120, -1, 317),
    rule("{yield_strength}<=0", "rule-positive", minimum_amplitude, 120, 514, -1),
    rule(
        "{yield_strength}>={ultimate_strength}",
        "residual-yield-above-ultimate",
        minimum_amplitude,
        120,
        317,
        514,
    ),
    rule(
        "{sigma_1}>{yield_strength}", "residual-limit-above-yield", minimum_amplitude, 400, 514, 317
    ),
    rule(
        "ABS({mean})>({yield_strength}-{lowest})*(1+1E-12)",
        "residual-cycle-yields",
        limit_amplitude,
        120,
        150,
        514,
        317,
        300,
    ),
    rule(
        "OR({yield_strength}<{weakest_steel},{ultimate_strength}>{strongest_steel})",
        "residual-strength-unit",
        minimum_amplitude,
        12,
        51,
        32,
    ),
    rule(
        "AND({residual_stress}>0,{residual_stress}<{least_stress})",
        "residual-unit",
        limit_amplitude,
        120,
        0.15,
        514,
        317,
    ),
    rule(
        "{yield_strength}>{strongest_ordinary_steel}",
        "residual-strong-steel",
        minimum_amplitude,
        120,
        800,
        600,
    ),
    rule("{residual_stress}<0", "residual-compressive", limit_amplitude, 120, -50, 514, 317),
    rule(
        "{residual_stress}>{yield_strength}",
        "residual-above-yield",
        limit_amplitude,
        120,
        400,
        514,
        317,
    ),
    rule("{static}<0", "residual-compressive-mean", limit_amplitude, 120, 0, 514, 317, -50),
    *margin.RULES,
)
_RESULTS = Stage(
    parts.RESULTS,
    (
        Step("floor", message("template-sigma-min", "σa,min"), unless_error("{lowest}")),
        Step(
            "limit",
            message("working-limit-amplitude", "Limit amplitude, MPa (eq. 7)"),
            unless_error("MAX({sigma_1}-{psi}*MAX({static},0),{lowest})"),
            "σlim = σaД = max(σ−1 − ψ·max(σs, 0), σa,min)",
        ),
        *margin.STEPS,
    ),
)

_TWIN = twin(
    with_add_in.TEMPLATE,
    Working([_DIAGRAM], _RULES, [_RESULTS], _CONSTANTS),
    ("floor", "limit", "margin", "status", "note"),
)
_AT_MEAN = (
    "MAX({charted_sigma_1}-{charted_psi}*({x}+MAX({charted_residual_stress},0)),{charted_floor})"
)
_LINE = [(mean, _AT_MEAN) for mean, _ in _TWIN.plot.curves[0].points]
TEMPLATE = replace(_TWIN, plot=redrawn(_TWIN.plot, {0: _LINE}))
