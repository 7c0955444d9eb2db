"""Put the calculation sheet of one workbook together."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

import weldlife
from weldlife.assessment import Assessment
from weldlife.messages import joined, message, verbatim
from weldlife.validity import Findings
from weldlife_workbooks.assessment.families import Sisters
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.calculation_sheet import document, findings, inputs
from weldlife_workbooks.calculation_sheet.crack import governing_crack
from weldlife_workbooks.calculation_sheet.defaults import defaults_part
from weldlife_workbooks.calculation_sheet.evidence import exact_load, other_workbooks
from weldlife_workbooks.calculation_sheet.html import as_html
from weldlife_workbooks.calculation_sheet.methods import methods_part
from weldlife_workbooks.calculation_sheet.node import first_due, first_inspection, governing_node
from weldlife_workbooks.calculation_sheet.parts import Chapter, Part, Worked
from weldlife_workbooks.results import Chart, ResultTable, formats, not_used, run_info
from weldlife_workbooks.results.headline import headline
from weldlife_workbooks.runs.recalculation import Recalculation, recalculate
from weldlife_workbooks.tables.kinds.inspections import INSPECTION_RESULTS
from weldlife_workbooks.tables.kinds.joints import JOINT_RESULTS, NODE_RESULTS
from weldlife_workbooks.tables.kinds.measurements import GROWTH_RESULTS, MEASUREMENTS
from weldlife_workbooks.tables.reading import Reading
from weldlife_workbooks.tables.structure_names import STRUCTURE, structure_names

__all__ = ["CalculationSheet", "calculation_sheet", "conclusion"]

_MOST_CHARTS = 6


@dataclass(frozen=True)
class CalculationSheet:
    html: bytes
    verdict: findings.Verdict
    outcome: Recalculation


def calculation_sheet(name: str, data: bytes, settings: Settings | None = None) -> CalculationSheet:
    """The results are those of `recalculate`. Raises `WorkbookError` as that does."""
    content, verdict, outcome = conclusion(name, data, settings)
    return CalculationSheet(as_html(content), verdict, outcome)


def conclusion(
    name: str, data: bytes, settings: Settings | None = None, sisters: Sisters | None = None
) -> tuple[document.Document, findings.Verdict, Recalculation]:
    """The content of the sheet. `sisters` is what a run knows of other workbooks."""
    settings = (settings or Settings()).on_fixed_day()
    language = settings.language
    outcome = recalculate(name, data, settings, keep_inputs=True, sisters=sisters)
    assert outcome.inputs
    (sheets, reading), tables = outcome.inputs, outcome.assessment.tables
    engine = outcome.assessment.engine
    by_name = {table.name: table for table in tables}
    with Findings(), np.errstate(all="ignore"):  # the results have the findings
        worked = _worked(engine, reading, by_name)
    priorities = _priorities(tables, worked)

    shown = {table.name: findings.result_part(table, priorities, language) for table in tables}
    history = shown.pop(INSPECTION_RESULTS.key, None)
    if history is None and NODE_RESULTS.key in by_name:
        history = Part(texts=[message("calc-no-log", "No inspection or repair is recorded.")])
    chapters = [
        Chapter(
            "methods", message("calc-chapter-methods", "Methods"), [methods_part(reading, engine)]
        ),
        Chapter(
            "inputs",
            message("calc-chapter-inputs", "Inputs, as read"),
            inputs.input_parts(reading, priorities),
        ),
        *(each.chapter for each in worked),
        Chapter(
            "history",
            message("calc-chapter-history", "Inspection history"),
            [history] if history else [],
        ),
        Chapter(
            "results",
            message("calc-chapter-results", "Results"),
            [*shown.values(), *_charts(outcome.assessment.charts, language)],
        ),
        _reservations(outcome, reading, priorities, settings),
    ]
    due, exact = [], []
    if engine and engine.nodes:
        due = other_workbooks(engine) if sisters is None else []
        due += first_due(engine, by_name[NODE_RESULTS.key])
        due += first_inspection(engine)
        exact = exact_load(engine)
    verdict, digest = findings.verdict(outcome), hashlib.sha256(data).hexdigest()
    structure = joined(structure_names(sheets, reading))
    lines = headline(tables, outcome.status, settings.day).lines
    page_one: list[document.Block] = [
        document.KeyValues([(STRUCTURE, structure), *_facts(name, digest, settings)]),
        document.VerdictBox(verdict.keyword, lines),
        *map(document.Paragraph, [*due, *exact]),
        document.Bullets(findings.not_used_lines(outcome)),
        document.Signatures(
            [
                "",
                message("calc-sign-name", "Name and position"),
                message("calc-sign-signature", "Signature"),
                message("measured-heading-date", "Date"),
            ],
            [
                message("calc-sign-prepared", "Prepared"),
                message("calc-sign-checked", "Checked"),
                message("calc-sign-approved", "Approved"),
            ],
        ),
        document.PageBreak(),
    ]
    content = document.Document(
        language,
        message("calc-title", "Fatigue calculation sheet"),
        structure,
        f"weldlife · SHA-256 {digest[:16]}…",
        page_one,
        [
            document.Chapter(c.name, c.title, [b for part in c.parts for b in part.blocks()])
            for c in chapters
            if c.parts
        ],
    )
    return content, verdict, outcome


def _worked(
    result: Assessment | None, reading: Reading, tables: dict[str, ResultTable]
) -> list[Worked]:
    found = []
    if result and result.nodes:
        found.append(governing_node(result, tables[NODE_RESULTS.key], tables[JOINT_RESULTS.key]))
    if result and result.measured_cracks:
        measurements = reading.tables[MEASUREMENTS]
        found.append(
            governing_crack(result.measured_cracks, measurements, tables[GROWTH_RESULTS.key])
        )
    return [each for each in found if each]


def _priorities(tables: list[ResultTable], worked: list[Worked]) -> inputs.Priorities:
    found: inputs.Priorities = {}
    for table in tables:
        for place, level in zip(findings.places(table), findings.gravity(table), strict=True):
            found[place] = max(found.get(place, 0), int(level))
    return found | {place: findings.GOVERNING for each in worked for place in each.rows}


def _charts(charts: list[Chart], language: str) -> list[Part]:
    drawable = [chart for chart in charts if any(trace.x for trace in chart.traces)]
    worded = [chart.in_language(language) for chart in drawable[:_MOST_CHARTS]]
    part = Part(figures=worded)
    if len(drawable) > len(worded):
        part.remarks.append(
            message(
                "calc-charts-left-out",
                "Charts left out: {count}.",
                count=len(drawable) - len(worded),
            )
        )
    return [part] if worded else []


def _reservations(
    outcome: Recalculation, reading: Reading, priorities: inputs.Priorities, settings: Settings
) -> Chapter:
    language = settings.language
    return Chapter(
        "cautions",
        message("calc-chapter-cautions", "Problems, cautions and defaults"),
        [
            findings.problems_part(
                message("sheet-problems", "Problems"), outcome.problems, language
            ),
            findings.problems_part(not_used.IN_DOUBT, not_used.doubts(outcome.not_used), language),
            findings.cautions_part(outcome.assessment.tables, priorities, language),
            defaults_part(reading, settings),
            findings.problems_part(
                message("info-passed-over", "Passed over"),
                [*reading.own, *reading.passed_over],
                language,
            ),
        ],
    )


def _facts(name: str, digest: str, settings: Settings) -> list[tuple[str, str]]:
    allowed = message(
        "info-allowed-value",
        "{allowed:g} unless a node gives its own",
        allowed=settings.allowed_probability,
    )
    return [
        (message("calc-day-judged", "Day judged"), verbatim("{day}", day=settings.day)),
        (message("info-input", "Input"), name),
        (message("info-input-sha", "Input SHA-256"), digest),
        (run_info.VERSION, f"weldlife {weldlife.__version__}"),
        (message("info-calculated", "Calculated"), formats.moment(datetime.now(UTC))),
        run_info.setting("node_method", settings.node_method),
        (run_info.SETTINGS["allowed_probability"], allowed),
        run_info.setting("warn_days", settings.warn_days),
        *run_info.own_columns(settings.own_columns),
    ]
