"""Parts that the templates of a load with a history share: the crane and the bridge."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from weldlife.messages import message
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks import results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.tables.kinds import JOINTS
from weldlife_workbooks.templates import assessed, common, detail_columns, nodes, plan
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Check,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Text,
)

FROM_AND_TO = Input("start", 12, within=None), Input("end", 12, within=None)
"""Each takes a year or a date. Under a date's format, the year 1988 would be a day of 1905."""
JOINT = (
    Input("node", 12),
    Input("joint", 12),
    *detail_columns.INPUTS,
    Input("fat", 5.5, within=(36, 180.7)),
    Input("counts", 5),
    Input("thickness", 5),
)
SPECTRUM = replace(plan.SPECTRUM, formula="{spectrum_name}")
"""The template has one spectrum, so its name is filled in."""
PLACES = SPECTRUM, *nodes.PLACES, assessed.place("Plan", "node"), detail_columns.CLASS
LOG_STEP = message(
    "template-log-treatments",
    "Log inspections, repairs and treatments on their sheet. The dates take them into account.",
)
_LOG_ABOUT = message(
    "template-log-about",
    "For a treatment of the weld, pick it as the Method, with the Result treated. A date to come "
    "is a plan. Once that day has passed, it counts as done.",
)
_LONGEST_REASON = 220
HAS_PROBLEMS = Check(
    '{problems_note}<>"—"',
    results.INCOMPLETE,
    message("template-input-in-doubt", "Check the inputs."),
    f"LEFT({{problems_note}},{_LONGEST_REASON})",
)
"""Also for a row that no result depends on, such as one of a line that no joint names."""


YEAR = Axis(message("template-year", "Year"), "0")
_POINTS = 12


def year_of(day: str) -> str:
    """With its fraction. It is counted from today, so that `over_the_years` can undo it."""
    return f"({{now}}+({day}-{{today}})/{DAYS_IN_YEAR})"


def chart_blocks(header: Text, last_day: str) -> tuple[Block, ...]:
    """What `over_the_years` needs, to draw the result column `header` up to a day."""
    now = f"YEAR({{today}})+({{today}}-DATE(YEAR({{today}}),1,1))/{DAYS_IN_YEAR}"
    cells = (
        ("charted", header, "{charted_header}"),
        ("now", plan.TODAY.label, now),
        (
            "first_year",
            message("template-first-year", "First year on the chart"),
            "MIN({now},YEAR(IF(ISNUMBER({since}),{since},{today}))+1)",
        ),
        ("last_year", message("template-last-year", "Last year on the chart"), year_of(last_day)),
    )
    return tuple(
        Block(key, title, "TRUE", formula, 1, ["General"], single=True)
        for key, title, formula in cells
    )


def over_the_years(result: str, row: str, more: Sequence[Listing]) -> Curve:
    """A row's result if the same tables were judged on other days."""
    day = f"{{today}}+({{x}}-{{now}})*{DAYS_IN_YEAR}"
    call = f'WELD_ASSESS("{result}",{{charted}},{day},{assessed.tables(more)},{{titles}})'
    points = [
        (f"{{first_year}}+({{last_year}}-{{first_year}})*{n}/{_POINTS}", f"INDEX({call},{row},1)")
        for n in range(_POINTS + 1)
    ]
    return Curve(message("template-over-time", "over time"), "line", points)


def log(example: Example) -> Listing:
    return replace(plan.LOG, example=example, about=_LOG_ABOUT)


def verdict_outputs(note_width: float) -> list[Output]:
    *others, note = nodes.verdict_outputs("Plan")
    return [*others, replace(note, width=note_width)]


def title_fields(since: date, required_years: float) -> tuple[Field, ...]:
    """With the values of the example."""
    return (
        Field("since", common.header_of(JOINTS, "since"), None, results.DATE, example=since),
        Field(
            "required_years",
            common.header_of(JOINTS, "required_years"),
            None,
            example=required_years,
        ),
        Field("longest_interval", common.header_of(JOINTS, "longest_interval"), None),
    )


def problems(more: Sequence[Listing]) -> Field:
    """What `weldlife recalc` lists as problems. `more` are the further tables."""
    call = f'WELD_ASSESS("Joints",{{headers_Joints}},{{today}},{assessed.tables(more)},{{titles}})'
    return Field(
        "problems_note",
        message("template-problems", "Problems in the inputs"),
        f'=IF(COUNTA({{table}})=0,"—",IF({common.doubts(call)}=0,"—",{common.why(call)}&""))',
        height=40,
    )
