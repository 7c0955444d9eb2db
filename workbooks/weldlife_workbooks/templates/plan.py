"""The template for an inspection plan from a load spectrum."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from weldlife.details.catalogue import DETAILS
from weldlife.iiw import AS_WELDED_RATIO
from weldlife.messages import message
from weldlife.released import keep_names
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife.service.planning import FEWEST_YEARLY_CYCLES
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates import common, detail_columns, inspection_log, nodes
from weldlife_workbooks.templates.declaration import (
    ROWS,
    Axis,
    Block,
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
from weldlife_workbooks.templates.name_keys import key_columns

keep_names(__name__)

ONE_SPECTRUM = Block(
    "one_spectrum",
    message("template-one-spectrum", "Every row of the spectrum has the same name"),
    "TRUE",
    'IF(INDEX({all_spectra_key},1)="",FALSE,SUMPRODUCT(1*({all_spectra_key}='
    "INDEX({all_spectra_key},1)))=COUNT({all_spectra_stress_range}))",
    1,
    ["General"],
    single=True,
)
_DAMAGE = (
    'WELD_DAMAGE({all_spectra_stress_range},{all_spectra_cycles_per_year},{class},"",'
    f"{common.or_blank('stress_factor')},{common.or_blank('thickness')},{detail_columns.EXPONENT})"
)
_Q = f"WELD_QV({{class}}*({{damage}}*{{years}})^(1/3),{{class}},2000000,{AS_WELDED_RATIO:g})"
TOO_FEW_CYCLES = f"SUM({{all_spectra_cycles_per_year}})<{FEWEST_YEARLY_CYCLES:g}"
_DATE_IS_UNREADABLE = "COUNTA({date})>COUNT({date})"


def _gapless(key: str, header: Text, stand_in: str) -> Block:
    """A column for WELD_NODE_YEARS. A row without a result gets a stand-in, and no joints."""
    cell = f"INDEX({{all_{key}}},{{row}})"
    value = f'IF({cell}="",1,{cell})' if key == "counts" else cell
    formula = f"IF(ISNUMBER(INDEX({{all_group}},{{row}})),{value},{stand_in})"
    return Block(f"gapless_{key}", header, "TRUE", formula, ROWS, ["General"], single=True)


_YEARLY_DAMAGE = message("template-yearly-damage", "Yearly damage")
GAPLESS = (
    _gapless("node_key", nodes.NODE_KEY.header, "0"),
    _gapless("class", detail_columns.OUTPUTS[0].header, "71"),
    _gapless("years", common.header_of(examples.PLAN.kind, "years"), "0"),
    _gapless("damage", _YEARLY_DAMAGE, "0"),
    _gapless("counts", common.header_of(examples.PLAN.kind, "counts"), "0"),
)


def _years_left(node_key: str, allowed: str) -> str:
    """The joints of other nodes count 0 times.

    To compute that for each row, Excel needs SUMPRODUCT, and LibreOffice needs TRANSPOSE. The form
    that does not suit gives an error and never a number, because the two blocks share no row.
    """
    counts = f"({{gapless_node_key}}={node_key})*{{gapless_counts}}"
    joints = '{gapless_class},{gapless_years},"","",{gapless_damage}'
    in_excel = f"SUMPRODUCT(WELD_NODE_YEARS({joints},{counts},{allowed}))"
    in_libreoffice = f"WELD_NODE_YEARS({joints},TRANSPOSE(TRANSPOSE({counts})),{allowed})"
    return f"IFERROR({in_excel},{in_libreoffice})"


_Q_OF_JOINT, _Q_OF_GROUP, _Q_OF_NODE, _STATUS = nodes.node_outputs(
    common.needing(_Q, "class", "years"),
    True,
    "OR(IF(ISNUMBER({due}),{due}<{today},FALSE),{cracks}>0)",
    nodes.NODE_KEY.key,
    f"OR(ISERROR({{left}}),{inspection_log.IN_DOUBT})",
)
_COVER_PLATE, _RIB, _BUTT_WELD, _FILLET_WELD = examples.PLAN.rows


def _by_detail(row: Sequence[Any], key: str, length: float | None = None) -> tuple[Any, ...]:
    """A row of the example, with a detail of the same class in place of its FAT."""
    node, joint, _, counts, stress_factor, years, *_ = row
    return node, joint, None, counts, stress_factor, years, DETAILS[key].name, length


_EXAMPLE = Example(
    examples.PLAN.kind,
    (*examples.PLAN.keys[:-2], "detail", "length"),
    [
        (*_COVER_PLATE[:-2], None, None),
        _by_detail(_RIB, "longitudinal-attachment", 70),
        _by_detail(_BUTT_WELD, "butt-low-cap"),
        _by_detail(_FILLET_WELD, "transverse-attachment", 32),
    ],
)

TEMPLATE = Template(
    message("template-inspection-plan-load-spectrum", "Inspection plan from a load spectrum"),
    message(
        "template-plan-source",
        "Miner's sum on the IIW curve, then the Weibull law for each node.",
    ),
    (
        message(
            "template-paste-one-spectrum-next",
            "Paste one spectrum on the next sheet; weldlife spectrum makes it from a gauge record.",
        ),
        message(
            "template-one-row-each-group",
            "One row for each group of like joints. The factor is its stress over the gauge's.",
        ),
        detail_columns.STEP,
        message(
            "template-weldlife-recalc-adds-risk",
            "weldlife recalc adds the risk at the horizon and the best repair.",
        ),
        message(
            "template-log-earns-no-credit",
            "Log inspections on their sheet. A crack there shows here. The dates on this sheet "
            "take no credit for inspections or repairs; those of weldlife recalc do.",
        ),
    ),
    Listing(
        message("template-plan", "Plan"),
        _EXAMPLE,
        (
            Input("node", 12),
            Input("joint", 13),
            *detail_columns.INPUTS,
            Input("fat", 5.5, within=(36, 180.7)),
            Input("counts", 5),
            Input("stress_factor", 6),
            Input("years", 6),
            Input("thickness", 5),
            Input("allowed", 7, within=(1e-15, 0.999)),
        ),
        (
            *detail_columns.OUTPUTS,
            Output(
                "spectrum",
                message("template-spectrum", "Spectrum"),
                'INDEX({all_spectra_spectrum},1)&""',
                width=8,
            ),
            Output(
                "damage",
                _YEARLY_DAMAGE,
                f"IF(AND(ISNUMBER({{class}}),{{one_spectrum}}),{_DAMAGE},NA())",
                results.FINE,
                8,
            ),
            nodes.NODE_LETTERS,
            nodes.NODE_KEY,
            _Q_OF_JOINT,
            replace(_Q_OF_GROUP, width=0),
            _Q_OF_NODE,
            nodes.LIMIT,
            Output(
                "left",
                message("template-years-left", "Years left"),
                f'IF({{sum}}="","",{_years_left("{node_key}", "{limit}")})',
                results.YEARS,
                7,
            ),
            Output(
                "due",
                message("template-due-date", "Due date"),
                'IF(COUNT({left},{date})<2,"",IF(OR({left}>1000,{cracks}>0),"",'
                f"INT({{date}}+{{left}}*{DAYS_IN_YEAR}+1E-06)))",
                results.DATE,
                10.5,
            ),
            Output(
                "days",
                message("template-days-left", "Days left"),
                'IF(ISNUMBER({due}),{due}-{today},"")',
                results.WHOLE,
                7,
            ),
            inspection_log.OPEN_IN_NODE,
            *nodes.by_grade(_STATUS),
            nodes.doubts_output(
                f"{detail_columns.DOUBTS}+{common.doubts(_DAMAGE)}"
                f"+IF(OR({_DATE_IS_UNREADABLE},{TOO_FEW_CYCLES}),1,0)"
            ),
            common.note(detail_columns.NOTE, 30),
        ),
        grows=False,
        row_height=common.TWO_LINES,
    ),
    (
        Field(
            "date",
            message("template-assessment-date", "Assessment date"),
            None,
            results.DATE,
            example=common.EXAMPLE_DAY,
        ),
        Field("today", message("template-judged", "Judged on"), "=TODAY()", results.DATE),
        Field("horizon", message("template-horizon-years", "Horizon, years"), 10),
        nodes.EXCEEDING_NODES,
        inspection_log.OPEN_IN_LOG,
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        Field(
            "warning",
            message("template-notes", "Notes"),
            f"=IF({_DATE_IS_UNREADABLE},{{not_a_date}},{inspection_log.WARNING})",
        ),
        common.shown_row(1),
    ),
    Plot(
        message("template-probability-crack-node", "Probability of a through crack in the node"),
        Axis(message("template-years-assessment-date", "Years from the assessment date"), "0"),
        Axis(message("template-sum-q", "ΣQв"), "0.00", least=0),
        "ISNUMBER({shown_left})",
        (
            Curve(
                message("template-over-time", "over time"),
                "line",
                [
                    (_years_left("{shown_node_key}", "{y}"), q)
                    for q in (0.001, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15)
                ],
            ),
            Curve(message("template-today", "today"), "rings", [(0, "{shown_sum}")]),
            Curve(message("template-due", "due"), "dots", [("{shown_left}", "{shown_limit}")]),
        ),
    ),
    (ONE_SPECTRUM, *GAPLESS),
    (
        Listing(
            message("template-spectra", "Spectra"),
            examples.SPECTRA,
            (
                Input("spectrum", 18),
                Input("stress_range", 18, "0.0"),
                Input("cycles_per_year", 18, "#,##0"),
            ),
            key_columns("spectrum", "letters", "key", "spectra_"),
        ),
        inspection_log.LISTING,
    ),
    inspection_log.TEXTS
    | {
        "not_a_date": message(
            "template-not-a-date",
            "The assessment date is text, so no due date was checked. Enter it again as a date.",
        )
    },
    limits=nodes.LIMITS,
    about_example=common.MADE_UP,
    checks=(
        Check(
            "NOT({one_spectrum})",
            results.ERROR,
            message(
                "template-spectrum-wanted",
                "The next sheet needs one spectrum, from its first row on, with the same name and "
                "two numbers in every row.",
            ),
        ),
        Check(
            TOO_FEW_CYCLES,
            results.INCOMPLETE,
            message(
                "template-spectrum-of-shares",
                "The spectrum has under {count:g} cycles a year. Enter cycles, not shares or "
                "thousands.",
                count=FEWEST_YEARLY_CYCLES,
            ),
        ),
        Check(
            "COUNTA({date})=0",
            results.INCOMPLETE,
            message("template-date-missing", "Enter the assessment date to get the due dates."),
        ),
    ),
    has_standalone=True,
)
