"""The template for a bridge: traffic over influence lines, and the dates of its nodes."""

from datetime import date

from weldlife.messages import joined, message, verbatim
from weldlife.service import vehicles
from weldlife_workbooks import results
from weldlife_workbooks.examples import histories
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import assessed, common, detail_columns, history, nodes, plan
from weldlife_workbooks.templates.declaration import (
    Axis,
    Curve,
    Field,
    Input,
    Listing,
    Plot,
    Template,
)

_VEHICLE_NAMES = (
    *(name for name, _ in vehicles.MIXES.values()),
    *(f"FLM4-{number}" for number in range(1, 6)),
    *(message("template-train", "train {number}", number=number) for number in range(1, 13)),
)
_CURVES = (
    f"EN {category}" for category in (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
)
_TRAFFIC = Listing(
    message("template-traffic", "Traffic"),
    histories.TRAFFIC,
    (
        *history.FROM_AND_TO,
        Input("vehicle", 24, choices=common.drop_down(_VEHICLE_NAMES), takes_others=True),
        Input("cycles_per_year", 12, "#,##0"),
    ),
    (history.SPECTRUM,),
    grows=False,
    about=message(
        "template-traffic-about",
        "One row for each vehicle or mix of each period. From and To take a year or a date; leave "
        "To blank for traffic that goes on. The cycles are the lorries or trains in the lane. A "
        "row whose time lies within another's adds to it. A note calls this table Spectra.",
    ),
)
_LINES = Listing(
    verbatim("{title}", title=kinds.LINES.title),
    histories.LINES,
    (
        Input("influence_line", 22),
        Input("span", 10),
        Input("section_modulus", 14, "#,##0"),
        Input("positions", 12, within=None),
        Input("ordinates", 12, within=None),
        Input("moments", 12, within=None),
    ),
    about=message(
        "template-lines-about",
        "For a simply supported beam, give one row with its span and section modulus. The joint is "
        "at the middle, unless you give its position. For any other line, give one row to each "
        "point, and repeat the name. Vehicles move towards the greater positions.",
    ),
)
_VEHICLES = Listing(
    message("template-own-vehicles", "Own vehicles"),
    histories.VEHICLES,
    (Input("vehicle", 26), Input("axle_loads", 16), Input("spacings", 16)),
    about=message(
        "template-vehicles-about",
        "This sheet may stay empty. Give one row to each axle, from the front, with its spacing "
        "from the axle before. Then type the vehicle's name on the sheet Traffic.",
    ),
)
_PERIODS = Listing(
    verbatim("{title}", title=kinds.PERIODS.title),
    histories.PERIODS,
    (
        *history.FROM_AND_TO,
        Input("node", 18, choices_from="all_node"),
        Input("stress_factor", 12),
        Input("cycles_factor", 12),
        Input("growth_per_year", 10, results.PERCENT, within=(-1, 1)),
    ),
    plan.status_and_note("Periods", "start", "periods_"),
    grows=False,
    row_height=common.TWO_LINES,
    about=message(
        "template-periods-about",
        "This sheet may stay empty. Each row scales the entered traffic for a time, as for a "
        "weight limit or a closure. A blank factor changes nothing. A row with no node holds for "
        "all nodes.",
    ),
)
_MORE = _TRAFFIC, _LINES, _VEHICLES, _PERIODS, history.log(histories.BRIDGE_LOG)
_DAMAGE = assessed.output("damage", "Code", "Code damage", 8)
_ALLOWED = assessed.output("allowed_damage", "Code", "Allowed damage", 0)
_DUE_YEAR = f"IF(ISNUMBER({{shown_code_due}}),{history.year_of('{shown_code_due}')},NA())"
# The curve ends today: on a later day, a planned treatment would count as done.
_PLOT = Plot(
    message("template-damage-chart", "Damage of the joint on its curve"),
    history.YEAR,
    Axis(_DAMAGE.header, "0.0", least=0),
    "ISNUMBER({shown_damage})",
    (
        history.over_the_years("Code", "{shown_at_Code}-1", _MORE),
        Curve(
            _ALLOWED.header,
            "limit",
            [
                ("{first_year}", "{shown_allowed_damage}"),
                (f"MAX({{last_year}},IFERROR({_DUE_YEAR},0))", "{shown_allowed_damage}"),
            ],
        ),
        Curve(plan.DUE.header, "dots", [(_DUE_YEAR, "{shown_allowed_damage}")]),
    ),
)

TEMPLATE = Template(
    message("template-bridge", "Bridge: the dates of its nodes from its traffic"),
    message(
        "template-bridge-source",
        "Rainflow counting of each passage over the influence line. Miner's sum on the code's "
        "curve, and the Weibull law for each node.",
    ),
    (
        message(
            "template-bridge-sheets",
            "Enter the traffic and the influence lines on the next sheets. The growth of traffic "
            "starts on the assessment date.",
        ),
        message(
            "template-bridge-joints",
            "One row for each group of like joints. Its stress factor is the share of a vehicle "
            "that its girder takes.",
        ),
        detail_columns.STEP,
        history.LOG_STEP,
    ),
    Listing(
        message("template-bridge-sheet", "Bridge"),
        histories.BRIDGE_JOINTS,
        (
            *history.JOINT,
            Input("influence_line", 11, choices_from="all_influence_lines_influence_line"),
            Input("stress_factor", 5.5),
            Input("curve", 7, choices=common.drop_down(_CURVES), takes_others=True),
            Input("partial_factor", 5.5),
        ),
        (
            *history.PLACES,
            assessed.place("Code", "node"),
            _DAMAGE,
            nodes.SUM,
            nodes.LIMIT,
            plan.LEFT,
            plan.DUE,
            _ALLOWED,
            assessed.output("code_due", "Code", "Due date", 0),
            plan.GOVERNED,
            assessed.output("if_treated", "Plan", "Due if treated", 10.5),
            plan.NEXT,
            plan.LASTS,
            *history.verdict_outputs(58),
        ),
        grows=False,
        row_height=common.SIX_LINES,
    ),
    (
        *history.title_fields(date(1974, 9, 14), 10),
        plan.ASSESSED_ON,
        Field(
            "growth_per_year",
            common.header_of(kinds.JOINTS, "growth_per_year"),
            None,
            results.PERCENT,
            example=0.015,
        ),
        plan.TODAY,
        nodes.EXCEEDING_NODES,
        plan.OPEN_CRACKS,
        history.problems(_MORE),
        common.shown_row(1),
    ),
    _PLOT,
    history.chart_blocks(_DAMAGE.header, "{today}"),
    _MORE,
    {"charted_header": _DAMAGE.header, "spectrum_name": _TRAFFIC.sheet},
    limits=joined(
        (
            nodes.LIMITS,
            message(
                "template-bridge-limits",
                "Vehicles pass one at a time. The vehicles and curves of the standards are "
                "second-hand: confirm them there.",
            ),
        ),
        " ",
    ),
    about_example=common.MADE_UP,
    checks=(assessed.OVER, history.HAS_PROBLEMS),
)
