"""Put the conclusion on one workbook together."""

import hashlib
from dataclasses import dataclass, field
from datetime import UTC, datetime

import numpy as np

import weldlife
from weldlife.assessment import Assessment, Plan, plan_inspections
from weldlife.messages import joined, message, verbatim
from weldlife.validity import Findings
from weldlife_workbooks.assessment.families import Sisters
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet import (
    document,
    evidence,
    findings,
    inputs,
    node,
    overview,
)
from weldlife_workbooks.calculation_sheet.crack import governing_crack
from weldlife_workbooks.calculation_sheet.defaults import defaults_part
from weldlife_workbooks.calculation_sheet.html import as_html
from weldlife_workbooks.calculation_sheet.methods import methods_part
from weldlife_workbooks.calculation_sheet.origins import Origins
from weldlife_workbooks.calculation_sheet.page_one import PageOne
from weldlife_workbooks.calculation_sheet.parts import Chapter, Part, Worked
from weldlife_workbooks.files.source import open_source
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import Chart, ResultTable, formats, not_used, run_info
from weldlife_workbooks.results.headline import headline
from weldlife_workbooks.runs.recalculation import Recalculation, recalculate
from weldlife_workbooks.tables.kinds import INSPECTIONS, JOINTS, MEASUREMENTS, PERIODS, SPECTRA
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import JOINT_RESULTS, NODE_RESULTS
from weldlife_workbooks.tables.kinds.measurements import GROWTH_RESULTS
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.structure_names import structure_names

__all__ = ["CalculationSheet", "calculation_sheet", "conclusion"]

_MOST_CHARTS = 4
_OF_NODES = "Inspection plan"
"""The topic of the charts of nodes, of which only those of the governing one are shown."""
_IN_THE_WORKING = (*JOINTS.results, *INSPECTIONS.results, *SPECTRA.results, *PERIODS.results)


@dataclass(frozen=True)
class CalculationSheet:
    html: bytes
    verdict: findings.Verdict
    outcome: Recalculation


@dataclass
class _Nodes:
    """What the conclusion says of the nodes; nothing, in a workbook without any."""

    order: list[int] = field(default_factory=list)
    governing: tuple[int, int] | None = None
    worked: list[Worked] = field(default_factory=list)
    remedies: list[Part] = field(default_factory=list)
    best_remedy: str = ""


def calculation_sheet(name: str, data: bytes, settings: Settings | None = None) -> CalculationSheet:
    """The results are those of `recalculate`. Raises `WorkbookError` as that does."""
    content, verdict, outcome = conclusion(name, data, settings)
    return CalculationSheet(as_html(content), verdict, outcome)


def conclusion(
    name: str, data: bytes, settings: Settings | None = None, sisters: Sisters | None = None
) -> tuple[document.Document, findings.Verdict, Recalculation]:
    """The content of the sheet. `sisters` is what a run knows of other workbooks."""
    settings = (settings or Settings()).on_fixed_day()
    outcome = recalculate(name, data, settings, keep_inputs=True, sisters=sisters)
    assert outcome.inputs
    (sheets, reading), engine = outcome.inputs, outcome.assessment.engine
    origins = Origins(sheets, reading, lambda: open_source(name, data).book)
    tables = {table.name: table for table in outcome.assessment.tables}
    with Findings(), np.errstate(all="ignore"):  # the results have the findings
        nodes = _nodes(engine, tables, origins, settings) if engine and engine.nodes else _Nodes()
        worked = list(nodes.worked)
        if engine and (cracks := engine.measured_cracks):
            crack = governing_crack(
                cracks, reading.tables[MEASUREMENTS], tables[GROWTH_RESULTS.key]
            )
            worked += [crack] if crack else []

    answer = headline(outcome.assessment.tables, outcome.status, settings.day)
    alone = evidence.other_workbooks(engine) if engine and sisters is None else []
    verdict = findings.Verdict(answer.keyword, [*answer.lines, *alone])
    structure, digest = joined(structure_names(sheets, reading)), hashlib.sha256(data).hexdigest()
    on_crack = joined(each.statement for each in worked)
    page_one = PageOne(outcome, origins, settings.language, nodes.governing, on_crack)
    day = verbatim("{day}", day=settings.day)
    content = document.Document(
        settings.language,
        message("calc-conclusion", "Conclusion on fatigue life"),
        structure,
        f"weldlife · SHA-256 {digest[:16]}…",
        page_one.blocks(
            structure, day, verdict, nodes.best_remedy, _made_from(name, digest, settings)
        ),
        _numbered(_chapters(outcome, origins, nodes, worked, settings)),
    )
    return content, verdict, outcome


def _nodes(
    result: Assessment, tables: dict[str, ResultTable], origins: Origins, settings: Settings
) -> _Nodes:
    plan: Plan | None = plan_inspections(result.structure, result)
    working = node.NodeWorking(
        result, tables[NODE_RESULTS.key], tables[JOINT_RESULTS.key], origins, settings.language
    )
    found = _Nodes(working.order, working.governing, working.chapters(plan))
    if helps := overview.what_would_help(result, plan, tables, settings.warn_days):
        found.remedies, found.best_remedy = [helps[0]], helps[1]
    return found


def _chapters(
    outcome: Recalculation,
    origins: Origins,
    nodes: _Nodes,
    worked: list[Worked],
    settings: Settings,
) -> list[Chapter]:
    tables = {table.name: table for table in outcome.assessment.tables}
    engine, reading, language = outcome.assessment.engine, origins.reading, settings.language
    priorities = _priorities(outcome.assessment.tables, worked)
    joints, log = [], []
    if engine and engine.nodes:
        joints = [overview.joints_part(engine, tables[JOINT_RESULTS.key], nodes.order, priorities)]
        first = {engine.nodes.names[n] for n in nodes.order[: node.MOST_WORKED]}
        log = [overview.log_part(tables.get(INSPECTION_RESULTS.key), first, language)]
    others = [
        findings.result_part(table, priorities, language, settings.day)
        for table in tables.values()
        if not (joints and table.kind in _IN_THE_WORKING)
    ]
    given = inputs.input_parts(reading, priorities, (JOINTS, INSPECTIONS) if joints else ())
    return [
        Chapter("remedies", message("calc-chapter-remedies", "What would help"), nodes.remedies),
        *(each.chapter for each in worked),
        Chapter("joints", message("calc-chapter-joints", "All joints"), joints),
        Chapter(
            "results",
            message("calc-chapter-results", "Results"),
            [*others, *_charts(outcome.assessment.charts, language)],
        ),
        Chapter(
            "inputs",
            message("calc-chapter-inputs", "Inputs, as read"),
            [*given, *log, origins.bases_part()],
        ),
        _reservations(outcome, reading, priorities, settings),
        Chapter(
            "methods",
            message("calc-appendix-methods", "Appendix: methods and our sources"),
            [methods_part(reading, engine)],
        ),
    ]


def _numbered(chapters: list[Chapter]) -> list[document.Chapter]:
    """Without the empty ones."""
    filled = [
        (chapter, blocks)
        for chapter in chapters
        if (blocks := [block for part in chapter.parts for block in part.blocks()])
    ]
    return [
        document.Chapter(chapter.name, verbatim("{n}. {title}", n=n, title=chapter.title), blocks)
        for n, (chapter, blocks) in enumerate(filled, 1)
    ]


def _priorities(tables: list[ResultTable], worked: list[Worked]) -> inputs.Priorities:
    found: inputs.Priorities = {}
    for table in tables:
        for place, level in zip(findings.places(table), findings.gravity(table), strict=True):
            found[place] = max(found.get(place, 0), int(level))
    return found | {place: findings.GOVERNING for each in worked for place in each.rows}


def _charts(charts: list[Chart], language: str) -> list[Part]:
    drawable = [c for c in charts if c.topic != _OF_NODES and any(trace.x for trace in c.traces)]
    part = Part(figures=[chart.in_language(language) for chart in drawable[:_MOST_CHARTS]])
    if (more := len(drawable) - _MOST_CHARTS) > 0:
        part.remarks.append(
            message("calc-charts-left-out", "Charts left out: {count}.", count=more)
        )
    return [part]


def _reservations(
    outcome: Recalculation, reading: Reading, priorities: inputs.Priorities, settings: Settings
) -> Chapter:
    language = settings.language
    parts = [
        findings.problems_part(message("sheet-problems", "Problems"), outcome.problems, language),
        findings.problems_part(not_used.IN_DOUBT, not_used.doubts(outcome.not_used), language),
        findings.cautions_part(outcome.assessment.tables, priorities, language, settings.day),
        defaults_part(reading, settings),
        findings.problems_part(
            message("info-passed-over", "Passed over"),
            [*reading.own, *reading.passed_over],
            language,
        ),
    ]
    title = message("calc-appendix-cautions", "Appendix: problems, cautions and defaults")
    return Chapter("cautions", title, [part for part in parts if part.grids[0].rows])


def _made_from(name: str, digest: str, settings: Settings) -> str:
    allowed = message(
        "info-allowed-value",
        "{allowed:g} unless a node gives its own",
        allowed=settings.allowed_probability,
    )
    facts = [
        (message("info-input", "Input"), clipped(name, 120)),
        (message("info-input-sha", "Input SHA-256"), digest),
        (run_info.VERSION, weldlife.__version__),
        (message("info-calculated", "Calculated"), formats.moment(datetime.now(UTC))),
        run_info.setting("node_method", settings.node_method),
        (run_info.SETTINGS["allowed_probability"], allowed),
        run_info.setting("warn_days", settings.warn_days),
        *(
            (item, clipped(names, 120))
            for item, names in run_info.own_columns(settings.own_columns)
        ),
    ]
    return joined((verbatim("{item}: {value}", item=i, value=v) for i, v in facts), ". ")
