"""The margin and the status of a row that has a limit amplitude, after `weldlife.margins`."""

from weldlife.margins import margin
from weldlife.messages import message
from weldlife_workbooks.templates import common, status
from weldlife_workbooks.templates.standalone.parts import given, rule, unless_error
from weldlife_workbooks.templates.working import Step

RULES = (
    rule(given("stress_amplitude", "{stress_amplitude}<0"), "rule-not-negative", margin, 85, -1),
    rule(
        given("stress_amplitude", "AND({stress_amplitude}>0,{stress_amplitude}<{least_stress})"),
        "margin-amplitude-unit",
        margin,
        85,
        0.07,
    ),
)
STEPS = (
    Step(
        "margin",
        message("template-margin", "Margin"),
        unless_error(
            'IF({stress_amplitude}="","",IF({stress_amplitude}=0,"∞",{limit}/{stress_amplitude}))'
        ),
        "σlim/σa",
    ),
    Step(
        "status",
        common.STATUS,
        status.formula(
            error="{errors}>0",
            unjudged='{stress_amplitude}=""',
            exceeds="{limit}<{stress_amplitude}",
            doubted="{doubts}>0",
        ),
    ),
)
