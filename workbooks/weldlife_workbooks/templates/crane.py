"""The template for a crane: its used duty, and the dates of its nodes."""

from datetime import date

from weldlife.messages import joined, message, verbatim
from weldlife.service import crane_duty
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks import results
from weldlife_workbooks.examples import histories, names
from weldlife_workbooks.tables.kinds import SPECTRA
from weldlife_workbooks.tables.kinds.duty import RECORDS
from weldlife_workbooks.templates import assessed, common, detail_columns, history, nodes, plan
from weldlife_workbooks.templates.declaration import (
    Axis,
    Check,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Text,
)

_DUTY = assessed.RESULTS["Duty"].by_key
_USED = verbatim("{header}", header=_DUTY["Used share"].header)


_DESIGN_DUTY = common.header_of(SPECTRA, "design_duty")
_PASSPORT = (
    Field("rated_load", message("template-rated-load", "Rated load, t"), None, example=16),
    Field(
        "duty_group",
        common.header_of(SPECTRA, "duty_group"),
        None,
        choices=common.drop_down(crane_duty.GROUPS),
        example="A7",
    ),
    Field("design_duty", _DESIGN_DUTY, None, "#,##0"),
)
_LIFTS = Listing(
    message("template-lifts", "Lifts"),
    histories.LIFTS,
    (
        *history.FROM_AND_TO,
        Input("load", 9),
        Input("load_share", 9, within=(0, 3)),
        Input("load_class", 11, choices=common.drop_down(crane_duty.LOAD_CLASSES)),
        Input("cycles_per_year", 11, "#,##0"),
        Input("cycles_in_period", 11, "#,##0"),
        Input("records", 16, choices=common.drop_down(RECORDS.words.values()), takes_others=True),
    ),
    (
        history.SPECTRUM,
        *(
            Output(
                each.key,
                each.label,
                f'IF({{{each.key}}}="","",{{{each.key}}})',
                each.number_format,
                is_input=True,
            )
            for each in _PASSPORT
        ),
    ),
    grows=False,
    about=message(
        "template-lifts-about",
        "One row for each load of each period. From and To take a year or a date. Give the load in "
        "tonnes or as a share, and the lifts of a year or of the whole period. With a class, the "
        "load is the heaviest one. If every row has ended, the last period goes on. A note calls "
        "this table Spectra.",
    ),
)
_MORE = _LIFTS, history.log(histories.CRANE_LOG)


def _of_duty(key: str, column: str, label: Text, height: float | None = None) -> Field:
    value = assessed.at("Duty", column, assessed.FIRST)
    return Field(key, label, f'=IFERROR({value},"—")', _DUTY[column].number_format, height=height)


_FARTHEST = f"{{today}}+50*{DAYS_IN_YEAR}"
_LAST_DAY = f"IF(ISNUMBER({{duty_due}}),MEDIAN({{today}},{{duty_due}},{_FARTHEST}),{_FARTHEST})"

TEMPLATE = Template(
    message("template-crane", "Crane: used duty and the dates of its nodes"),
    message(
        "template-crane-source",
        "The duty Kp·C from the lifts. For each node, Miner's sum on the IIW curve, then the "
        "Weibull law.",
    ),
    (
        message(
            "template-crane-passport",
            "Enter the passport above, and the lifts on the next sheet. For a group of another "
            "standard, enter its Kp·C as Design duty.",
        ),
        message(
            "template-crane-joints",
            "One row for each group of like joints, with the stress that the rated load adds.",
        ),
        detail_columns.STEP,
        history.LOG_STEP,
    ),
    Listing(
        names.CRANE,
        histories.CRANE_JOINTS,
        (
            *history.JOINT,
            Input("stress_at_rated_load", 8),
            Input("stress_of_empty_trolley", 8),
            Input("dynamic_factor", 6),
        ),
        (
            *history.PLACES,
            nodes.SUM,
            nodes.LIMIT,
            plan.LEFT,
            plan.DUE,
            plan.GOVERNED,
            plan.NEXT,
            plan.LASTS,
            *history.verdict_outputs(62),
        ),
        grows=False,
        row_height=common.SIX_LINES,
    ),
    (
        *history.title_fields(date(1988, 5, 17), 3),
        *_PASSPORT,
        plan.TODAY,
        _of_duty("used", "Used share", message("template-duty-used", "Share of the duty used")),
        _of_duty(
            "duty_left", "Years left", message("template-duty-left", "Years left of the duty")
        ),
        _of_duty("duty_due", "Due date", message("template-duty-ends", "The duty ends on")),
        _of_duty("duty_note", "Note", message("template-duty-note", "Note on the duty"), 27),
        nodes.EXCEEDING_NODES,
        plan.OPEN_CRACKS,
        history.problems(_MORE),
    ),
    Plot(
        message("template-duty-chart", "Used share of the design duty"),
        history.YEAR,
        Axis(_USED, "0%", least=0),
        "ISNUMBER({used})",
        (
            history.over_the_years("Duty", "1", _MORE),
            Curve(_DESIGN_DUTY, "limit", [("{first_year}", 1), ("{last_year}", 1)]),
            Curve(message("template-today", "today"), "dots", [("{now}", "{used}")]),
        ),
    ),
    history.chart_blocks(_USED, _LAST_DAY),
    _MORE,
    {"spectrum_name": names.CRANE, "charted_header": _USED},
    limits=joined(
        (
            nodes.LIMITS,
            message(
                "template-crane-limits",
                "The classes and factors of ISO 4301-1 and ISO 12482 are second-hand: confirm "
                "them in the standards.",
            ),
        ),
        " ",
    ),
    about_example=common.MADE_UP,
    checks=(
        assessed.OVER,
        history.HAS_PROBLEMS,
        Check(
            "NOT(ISNUMBER({used}))",
            results.INCOMPLETE,
            message(
                "template-duty-missing",
                "The used duty is not known. Enter the Duty group or the Design duty.",
            ),
        ),
    ),
)
