"""The first sheet of the stand-alone plan: its dates, its statuses, and what it leaves out."""

from dataclasses import replace

from weldlife.messages import message
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife.service.planning import FEWEST_YEARLY_CYCLES
from weldlife_workbooks import results
from weldlife_workbooks.templates import common, detail_columns, nodes, plan
from weldlife_workbooks.templates.declaration import Axis, Block, Check, Curve, Field, Output
from weldlife_workbooks.templates.name_keys import key_columns
from weldlife_workbooks.templates.standalone import inspection_log, node_status

TOO_FEW_CYCLES = f"SUM({{all_spectra_cycles_per_year}})<{FEWEST_YEARLY_CYCLES:g}"
_WITH_ADD_IN = plan.TEMPLATE
_FIELDS = {field.key: field for field in _WITH_ADD_IN.fields}
_ONE_SPECTRUM = Block(
    "one_spectrum",
    message("template-one-spectrum", "Every row of the spectrum has the same name"),
    "TRUE",
    'IF(INDEX({all_spectra_key},1)="",FALSE,SUMPRODUCT(1*({all_spectra_key}='
    "INDEX({all_spectra_key},1)))=COUNT({all_spectra_stress_range}))",
    1,
    ["General"],
    single=True,
)
_OUTPUTS = (
    plan.SPECTRUM,
    detail_columns.CLASS,
    Output("damage", message("template-yearly-damage", "Yearly damage"), "", results.FINE, 8),
    *node_status.KEYS,
    nodes.Q,
    replace(nodes.GROUP, width=0),
    nodes.SUM,
    node_status.LIMIT,
    plan.LEFT,
    replace(
        plan.DUE,
        formula='IF(COUNT({left},{date})<2,"",IF(OR({left}>1000,{cracks}>0),"",'
        f"INT({{date}}+{{left}}*{DAYS_IN_YEAR}+1E-06)))",
    ),
    replace(plan.DAYS, formula='IF(ISNUMBER({due}),{due}-{today},"")'),
    inspection_log.OPEN_IN_NODE,
    *node_status.outputs(
        overdue="OR(IF(ISNUMBER({due}),{due}<{today},FALSE),{cracks}>0)",
        unsure=f"OR(ISERROR({{left}}),{inspection_log.IN_DOUBT})",
    ),
    node_status.DOUBTS,
    common.note(""),
)
_STEPS = (
    message(
        "template-weldlife-recalc-adds-risk",
        "weldlife recalc adds the risk at the horizon and the best repair.",
    ),
    message(
        "template-log-earns-no-credit",
        "Log inspections on their sheet. A node that has had a crack needs weldlife recalc. The "
        "dates here take no credit for inspections or repairs; those of weldlife recalc do.",
    ),
)
_CHECKS = (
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
        "AND(COUNTIF({all_status},{exceeds})>0,COUNTA({inspections_table})>0)",
        results.EXCEEDS,
        message(
            "template-exceeds-without-credit",
            "A limit is exceeded, or a crack is open. This sheet takes no credit for inspections "
            "or repairs; weldlife recalc does.",
        ),
    ),
    Check(
        inspection_log.HAS_A_CRACK,
        results.INCOMPLETE,
        message(
            "template-crack-raises-sisters",
            "A crack raises Q of like joints, even after its repair. This sheet cannot compute "
            "that; use weldlife recalc.",
        ),
    ),
    Check(inspection_log.HAS_A_TREATMENT, results.INCOMPLETE, inspection_log.NO_TREATMENTS),
    Check(
        f"OR({inspection_log.MAY_HIDE_A_CRACK},SUM({{all_inspections_unread}})>0)",
        results.INCOMPLETE,
        message(
            "template-log-in-doubt",
            "This sheet cannot count a row of the log. See that row's note.",
        ),
    ),
    plan.DATE_MISSING,
)
_PLOT = replace(
    _WITH_ADD_IN.plot,
    x=Axis(message("template-years-assessment-date", "Years from the assessment date"), "0"),
    ready="ISNUMBER({shown_left})",
    curves=(
        _WITH_ADD_IN.plot.curves[0],
        Curve(message("template-today", "today"), "rings", [(0, "{shown_sum}")]),
        Curve(message("template-due", "due"), "dots", [("{shown_left}", "{shown_limit}")]),
    ),
)
_SPECTRA = replace(
    _WITH_ADD_IN.more[0], outputs=key_columns("spectrum", "letters", "key", "spectra_")
)

TEMPLATE = replace(
    _WITH_ADD_IN,
    steps=(*_WITH_ADD_IN.steps[:3], *_STEPS),
    listing=replace(_WITH_ADD_IN.listing, outputs=_OUTPUTS),
    fields=(
        _FIELDS["date"],
        _FIELDS["today"],
        _FIELDS["horizon"],
        node_status.EXCEEDING,
        inspection_log.OPEN_IN_LOG,
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        Field(
            "warning",
            message("template-notes", "Notes"),
            f"=IF(COUNTA({{date}})>COUNT({{date}}),{{not_a_date}},{inspection_log.WARNING})",
        ),
        _FIELDS["shown"],
    ),
    plot=_PLOT,
    blocks=(_ONE_SPECTRUM,),
    more=(_SPECTRA, inspection_log.LISTING),
    texts=inspection_log.TEXTS
    | {
        "not_a_date": message(
            "template-not-a-date",
            "The assessment date is text, so no due date was checked. Enter it again as a date.",
        )
    },
    checks=_CHECKS,
)
