"""The Joints table: its columns and its results."""

import numpy as np

from weldlife.assessment import limits
from weldlife.messages import Message, joined, message, verbatim
from weldlife.numerics import FloatArray
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_udfs.detail_words import DETAIL_NAMES
from weldlife_udfs.inspection_words import METHODS
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, Section, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.columns import (
    COUNT,
    CYCLES_PER_YEAR,
    JOINT,
    LIFE,
    NODE,
    RATIO,
    REQUIRED_YEARS,
    SPECTRUM,
    STRESS_FACTOR,
    STRESS_RANGE,
    THICKNESS,
    YEARS_IN_SERVICE,
)
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.kinds import codes, duty, evidence, factors, history
from weldlife_workbooks.tables.reports import Report
from weldlife_workbooks.tables.units import FRACTION, LENGTH, STRESS, YEARS


def risk(nodes: ResultTable) -> FloatArray:
    """Q over the allowed probability; today's Q, where the node has a date."""
    today = nodes["Q today"] if "Q today" in nodes.columns else nodes["Q"]
    return np.where(np.isnan(today), nodes["Q"], today) / nodes["Allowed probability"]


def _days_left(plan: ResultTable) -> FloatArray:
    """A node without a date counts its years from today, here for the order alone."""
    undated = np.isnan(plan["Days left"])
    return np.where(undated, DAYS_IN_YEAR * plan["Years left"], plan["Days left"])


def _action(node: Row) -> tuple[Urgency, Message]:
    limit = node.get("Governed by") or limits.PROBABILITY.keyword
    if node["Exceeds"] and node.get("Crack found"):
        return Urgency.CRACK, message(
            "action-node-cracked",
            "the node has a crack: repair it, or show by its measurements that it is within its "
            "limits, and inspect the like joints",
        )
    reason = _exceeded(node, limit) if node["Exceeds"] else _due_soon(limit)
    cracks = node.get(SISTER_CRACKS.key)
    if cracks and limit in (limits.PROBABILITY.keyword, limits.ANNUAL.keyword):
        reason = message(
            "action-node-sister",
            "like joint cracked: {cracks}; {reason}",
            cracks=cracks,
            reason=reason,
        )
    return Urgency.NODE if node["Exceeds"] else Urgency.SOON, reason


def _due_soon(limit: str) -> Message:
    if limit == limits.PROBABILITY.keyword:
        return message("action-node-soon", "the node reaches its allowed probability soon")
    if limit == limits.ANNUAL.keyword:
        return message("action-annual-soon", "Q in a year reaches its allowed value soon")
    if limit == limits.INTERVAL.keyword:
        return message("action-interval-soon", "Longest interval ends soon: inspect the node")
    return message(
        "action-node-due-soon",
        "the node is due soon; governed by: {limit}",
        limit=shared.GOVERNED_BY.words[limit],
    )


def _exceeded(node: Row, limit: str) -> Message:
    if limit == limits.PROBABILITY.keyword:
        return message(
            "action-node-exceeds",
            "Q is {q:.3g}, above the allowed {allowed:.3g}",
            q=node["Q"] if node["Q today"] is None else node["Q today"],
            allowed=node["Allowed probability"],
        )
    if limit == limits.ANNUAL.keyword and node.get("Q in a year"):
        return message(
            "node-annual-exceeds",
            "Q in a year is {q:.3g}, above the allowed {allowed:.3g}",
            q=node["Q in a year"],
            allowed=node["Allowed annual probability"],
        )
    if limit == limits.INTERVAL.keyword:
        return message(
            "action-interval-over", "Longest interval is over: inspect the node, and log it"
        )
    return verbatim("{note}", note=node["Note"])


def _sister_cracks(note: list[Message]) -> Message:
    return joined(each.parameters["cracks"] for each in note if each.code == "sisters-cracked")


def _has_crack_in_doubt(note: list[Message]) -> bool | None:
    return any(each.code in _OF_CRACKS_IN_DOUBT for each in note) or None


_OF_CRACKS_IN_DOUBT = (
    *("node-crack-unsure", "node-crack-may-be-here", "inspection-may-be-crack"),
    *("table-finding-unread", "table-lacking-names-node"),
)
SISTER_CRACKS = ResultColumn(
    "Cracks of like joints", message("result-sister-cracks", "Cracks of like joints"), prose=True
)
CRACK_IN_DOUBT = ResultColumn(
    "Crack in doubt", message("result-crack-in-doubt", "Crack in doubt"), results.TRUTH
)
_NODE = ResultColumn("Node", message("result-node", "Node"))
_Q = ResultColumn("Q", message("result-q", "Q"), results.PROBABILITY)
_Q_TODAY = ResultColumn("Q today", message("result-q-today", "Q today"), results.PROBABILITY)
_ALLOWED = ResultColumn(
    "Allowed probability",
    message("result-allowed-probability", "Allowed probability"),
    results.PROBABILITY,
)
_CRACK_FOUND = ResultColumn(
    "Crack found", message("result-crack-found", "Crack found"), results.DATE
)
_RISK = ResultColumn("Q / allowed", message("result-q-allowed", "Q / allowed"), results.FACTOR)

JOINT_RESULTS = ResultKind(
    "Joints results",
    message("sheet-joints-results", "Joints results"),
    shared.of_rows(
        _NODE,
        ResultColumn("Joint", message("result-joint", "Joint")),
        ResultColumn("FAT", message("result-fat", "FAT"), results.PLAIN),
        ResultColumn("Count", message("result-count", "Count"), results.WHOLE),
        ResultColumn("Stress range", message("result-stress-range", "Stress range"), results.MPA),
        ResultColumn("Cycles", message("result-cycles", "Cycles"), results.CYCLES),
        ResultColumn("R", message("result-r", "R"), results.PLAIN),
        _Q,
        ResultColumn("Q group", message("result-q-group", "Q group"), results.PROBABILITY),
        ResultColumn("Share", message("result-share", "Share"), results.PERCENT),
        ResultColumn("Detail", message("result-detail", "Detail"), words=DETAIL_NAMES.words),
        ResultColumn("Class source", message("result-class-source", "Class source"), prose=True),
        shared.EXCEEDS,
        later=(*factors.RESULTS, shared.Q_WITHOUT_SCATTER),
    ),
)
NODE_RESULTS = ResultKind(
    "Nodes results",
    message("sheet-nodes-results", "Nodes results"),
    shared.of_rows(
        _NODE,
        _Q,
        _ALLOWED,
        _Q_TODAY,
        ResultColumn("Governing joint", message("result-governing-joint", "Governing joint")),
        ResultColumn(
            "Driving joints", message("result-driving-joints", "Driving joints"), prose=True
        ),
        _CRACK_FOUND,
        shared.EXCEEDS,
        later=(shared.GOVERNED_BY, shared.DUE_DATE, shared.Q_WITHOUT_SCATTER),
    ),
    Section(
        "Nodes",
        message("section-nodes", "Nodes by risk"),
        "Nodes results",
        (
            "Node",
            "Q",
            "Q today",
            "Allowed probability",
            "Q / allowed",
            "Driving joints",
            "Crack found",
            "Exceeds",
            "Governed by",
            SISTER_CRACKS.key,
            CRACK_IN_DOUBT.key,
        ),
        lambda nodes: -risk(nodes),
        sheet=message("summary-nodes", "Nodes"),
        place=10,
        named_by=("Node",),
        watched=("Q",),
        action=_action,
        subject="node",
        derived={_RISK: risk},
        bars=_RISK.key,
        from_note={SISTER_CRACKS: _sister_cracks, CRACK_IN_DOUBT: _has_crack_in_doubt},
    ),
)
PLAN_RESULTS = ResultKind(
    "Plan results",
    message("sheet-plan-results", "Plan results"),
    shared.of_rows(
        _NODE,
        _Q,
        _ALLOWED,
        ResultColumn("Horizon", message("result-horizon", "Horizon"), results.YEARS),
        ResultColumn(
            "Q at horizon", message("result-q-at-horizon", "Q at horizon"), results.PROBABILITY
        ),
        ResultColumn("Years left", message("result-years-left", "Years left"), results.YEARS),
        shared.DUE_DATE,
        shared.DAYS_LEFT,
        shared.DUE,
        _Q_TODAY,
        ResultColumn("Counted from", message("result-counted-from", "Counted from"), results.DATE),
        ResultColumn("Repair first", message("result-repair-first", "Repair first")),
        ResultColumn("Years gained", message("result-years-gained", "Years gained"), results.YEARS),
        ResultColumn(
            "Last inspection", message("result-last-inspection", "Last inspection"), results.DATE
        ),
        ResultColumn(
            "Due without credit",
            message("result-due-without-credit", "Due without credit"),
            results.DATE,
        ),
        ResultColumn("Inspect first", message("result-inspect-first", "Inspect first"), prose=True),
        ResultColumn(
            "Planned method",
            message("result-planned-method", "Planned method"),
            words=METHODS.words,
            prose=True,
        ),
        ResultColumn("Planned dates", message("result-planned-dates", "Planned dates"), prose=True),
        shared.EXCEEDS,
        later=(
            shared.GOVERNED_BY,
            ResultColumn(
                "Required until", message("result-required-until", "Required until"), results.DATE
            ),
            shared.LASTS,
            evidence.NEXT_INSPECTION,
            evidence.Q_IN_A_YEAR,
            evidence.ALLOWED_ANNUAL,
            ResultColumn(
                "Due if treated", message("result-due-if-treated", "Due if treated"), results.DATE
            ),
            ResultColumn(
                "Allowed stress factor",
                message("result-allowed-stress-factor", "Allowed stress factor"),
                results.FACTOR,
            ),
            shared.Q_WITHOUT_SCATTER,
        ),
    ),
    Section(
        "Inspection plan",
        message("section-inspection-plan", "Inspection plan"),
        "Plan results",
        (
            "Node",
            "Due date",
            "Days left",
            "Due",
            "Years left",
            "Q",
            "Horizon",
            "Q at horizon",
            "Repair first",
            "Years gained",
            "Last inspection",
            "Due without credit",
            "Inspect first",
            "Planned method",
            "Planned dates",
            "Exceeds",
            "Governed by",
            "Required until",
            "Lasts",
            "Next inspection",
            "Q in a year",
            "Allowed annual probability",
            SISTER_CRACKS.key,
        ),
        _days_left,
        sheet=message("summary-inspection-plan", "Inspection plan"),
        place=20,
        named_by=("Node",),
        watched=("Due date", "Years left", "Next inspection"),
        action=_action,
        subject="node",
        from_note={SISTER_CRACKS: _sister_cracks},
    ),
)

JOINTS = TableKind(
    "Joints",
    "One row for each group of like joints in a node.",
    (
        NODE,
        JOINT,
        column(
            "fat",
            message("column-fat", "FAT"),
            "Fatigue class, 36 to 180.7",
            STRESS,
            "ФАТ|FAT class|fatigue class|detail category|класс усталости|класс",
            doubt_near_miss=False,
            prefixes="FAT|ФАТ",
            may_be_starred=True,
            unit_is_fixed=True,
        ),
        column(
            "detail",
            message("column-detail", "Detail"),
            "A key or name from the [catalogue of details](details.md), in place of FAT",
            aliases="weld detail|detail type|тип сварного соединения|конструктивный элемент",
            content=Content.NAME,
            choices=DETAIL_NAMES,
            doubt_near_miss=False,
        ),
        column(
            "length",
            message("column-attachment-length", "Attachment length"),
            "The size L in the Detail's sketch. If blank, the lowest class is taken",
            LENGTH,
            "длина ребра|длина детали",
            doubt_near_miss=False,
            sought_in_titles=False,
        ),
        column(
            "kx",
            message("column-kx", "Kx"),
            "Joint factor, 1.3 to 5, in place of FAT",
            doubt_near_miss=False,
        ),
        column(
            "a",
            message("column-a", "A"),
            "Weibull A, with B in place of FAT",
            STRESS,
            "Weibull A|параметр A",
            doubt_near_miss=False,
        ),
        column("b", message("column-b", "B"), "Weibull B", STRESS, "Weibull B|параметр B"),
        COUNT,
        STRESS_RANGE,
        LIFE,
        RATIO,
        column(
            "stress_relieved",
            message("column-stress-relieved", "Stress relieved"),
            "Yes if residual stress was removed. Without a yes, R below 0.5 is not relied on",
            aliases="stress relief|PWHT|остаточные напряжения сняты|снятие напряжений|"
            "снятие остаточных напряжений",
            content=Content.MARK,
        ),
        THICKNESS.described(THICKNESS.about, changes_nothing=lambda thickness: thickness <= 25),
        column(
            "thickness_exponent",
            message("column-thickness-exponent", "Thickness exponent"),
            "n of the factor (t/25)^n; 0.3 if blank",
            aliases="показатель толщины",
        ),
        column(
            "allowed",
            message("column-allowed-probability", "Allowed probability"),
            "Limit for the node; 0.05 if blank in all its rows",
            FRACTION,
            "allowable probability|allowed Q|Q allowed|допускаемая вероятность|Qдоп|"
            "предельная вероятность|допустимая вероятность отказа|допускаемая вероятность отказа",
            changes_nothing=lambda allowed: allowed == 0.05,
        ),
        SPECTRUM.described("A name in a Spectra table, in place of Stress range and Cycles"),
        STRESS_FACTOR.described("Multiplies the spectrum, or the stress range; 1 if blank"),
        *factors.FURTHER,
        factors.ENVIRONMENT,
        CYCLES_PER_YEAR.described("With Years in service, in place of Cycles"),
        column(
            "constant_amplitude",
            message("column-constant-amplitude", "Constant amplitude"),
            "Yes if no larger cycle ever occurs. Without a yes, a range with Cycles per year is a "
            "service load, which has no fatigue limit",
            aliases="амплитуда постоянна|регулярное нагружение",
            content=Content.MARK,
        ),
        YEARS_IN_SERVICE.described(
            "On the Assessment date. If blank, those of the node's oldest row"
        ),
        column(
            "since",
            message("column-in-service-since", "In service since"),
            "A date, in place of Years in service with Assessment date",
            aliases="in service from|commissioning date|дата ввода в эксплуатацию",
            content=Content.DATE,
            from_title_block=True,
            rows_name_its_fault=True,
            replaces="years",
            year_is_enough=True,
        ),
        column(
            "horizon",
            message("column-horizon", "Horizon"),
            "Years ahead for the plan's second Q; 10 if blank",
            YEARS,
            "planning horizon|горизонт планирования",
            from_title_block=True,
        ),
        REQUIRED_YEARS.described("The term that is asked for, from the day of the run"),
        column(
            "required_until",
            message("column-required-until", "Required until"),
            "The end of that term, as a date. Of the two, the later holds",
            aliases="required to|service required until|продлить до",
            content=Content.DATE,
            holds_for_rows=True,
        ),
        *codes.COLUMNS,
        *evidence.LOAD,
        *evidence.LIMITS,
        column(
            "planned_method",
            message("column-planned-method", "Planned method"),
            "Of the node's inspections to come; if blank, that of its last one, or else visual",
            aliases="planned inspection method|планируемый метод контроля",
            content=Content.NAME,
            choices=METHODS,
        ),
        column(
            "date",
            message("column-assessment-date", "Assessment date"),
            "The day on which Years in service were true. Like Horizon, it may stand in one row "
            "of the sheet, or beside its name in a title block",
            aliases="date of assessment",
            content=Content.DATE,
            from_title_block=True,
            earliest_is_safe=True,
            mistaken_for="inspection date|date of inspection|date of last inspection|"
            "date inspected|survey date|date of survey|дата обследования|дата осмотра|"
            "дата последнего обследования|дата контроля|дата освидетельствования",
        ),
        *history.OF_JOINTS,
        duty.DUTY_GROUP.described("For lifts whose Spectrum gives none", doubt_near_miss=False),
    ),
    (
        ("node",),
        ("fat", "kx", "a", "detail", "curve"),
        ("stress_range", "spectrum"),
        ("cycles", "cycles_per_year", "spectrum"),
    ),
    results=(
        PLAN_RESULTS,
        NODE_RESULTS,
        JOINT_RESULTS,
        codes.CODE_RESULTS,
        evidence.STEP_RESULTS,
        duty.DUTY_RESULTS,
        history.BLOCK_RESULTS,
    ),
    title=message("table-joints", "Joints"),
    minds=frozenset(Report),
    timed_by=("cycles_per_year", "spectrum"),
)
