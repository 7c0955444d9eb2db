"""The Tests table: its columns and its results."""

from functools import partial

from weldlife.messages import message
from weldlife.sn import curves
from weldlife_udfs import words
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, Section
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables import meanings, runouts
from weldlife_workbooks.tables.columns import (
    AMPLITUDE_NAMES,
    COUNT,
    LIFE,
    RANGE_NAMES,
    RANGE_SYMBOLS,
    RATIO,
)
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.units import CYCLES, FRACTION, STRESS

_RANGES = f"stress range|размах напряжений|{RANGE_NAMES}|applied stress range|Δσnom|Δσном"

_SERIES = ResultColumn("Series", message("result-series", "Series"))
_CURVE = ResultColumn("Curve", message("result-curve", "Curve"), words=curves.WORDS)
_LIMIT = ResultColumn(
    "Endurance limit", message("result-endurance-limit", "Endurance limit"), results.MPA
)
_SCATTER = ResultColumn("S lgN", message("result-s-lgn", "S lgN"), results.FINE)

TEST_RESULTS = ResultKind(
    "Tests results",
    message("sheet-tests-results", "Tests results"),
    shared.of_rows(
        _SERIES,
        ResultColumn("Failures", message("result-failures", "Failures"), results.WHOLE),
        ResultColumn("Run-outs", message("result-run-outs", "Run-outs"), results.WHOLE),
        _LIMIT,
        ResultColumn("1-C", message("result-1-c", "1-C"), results.FINE),
        ResultColumn("K", message("result-k", "K"), results.SCIENTIFIC),
        _SCATTER,
        ResultColumn("Best curve", message("result-best-curve", "Best curve"), words=curves.WORDS),
    ),
    Section(
        "Test series",
        message("section-test-series", "Test series"),
        "Tests results",
        ("Series", "Failures", "Run-outs", "Endurance limit", "S lgN", "Best curve"),
        None,
        sheet=message("summary-test-series", "Test series"),
        place=70,
        named_by=("Series",),
        watched=("Endurance limit",),
    ),
)
CURVE_RESULTS = ResultKind(
    "Curves results",
    message("sheet-curves-results", "Curves results"),
    shared.of_rows(
        _SERIES,
        _CURVE,
        _SCATTER,
        ResultColumn("AICc", message("result-aicc", "AICc"), results.FACTOR),
        _LIMIT,
        ResultColumn("Parameters", message("result-parameters", "Parameters"), prose=True),
    ),
)
DESIGN_RESULTS = ResultKind(
    "Design results",
    message("sheet-design-results", "Design results"),
    shared.of_rows(
        _SERIES,
        _CURVE,
        _LIMIT,
        ResultColumn("Limit low", message("result-limit-low", "Limit low"), results.MPA),
        ResultColumn("Limit high", message("result-limit-high", "Limit high"), results.MPA),
        _SCATTER,
        ResultColumn(
            "Median at 2e6", message("result-median-at-2e6", "Median at 2e6"), results.MPA
        ),
        ResultColumn(
            "Design at 2e6", message("result-design-at-2e6", "Design at 2e6"), results.MPA
        ),
        ResultColumn("Survival", message("result-survival", "Survival"), results.PERCENT),
        ResultColumn("Confidence", message("result-confidence", "Confidence"), results.PERCENT),
        ResultColumn("Slope", message("result-slope", "Slope"), results.FACTOR),
        ResultColumn(
            "FAT free slope", message("result-fat-free-slope", "FAT free slope"), results.MPA
        ),
        ResultColumn("FAT slope 3", message("result-fat-slope-3", "FAT slope 3"), results.MPA),
        ResultColumn("FAT class", message("result-fat-class", "FAT class"), results.WHOLE),
    ),
)

TESTS = TableKind(
    "Tests",
    "One row for each specimen, or for the mean life of a level. What holds for a whole series "
    "may stand in any one of its rows.",
    (
        column(
            "series",
            message("column-series", "Series"),
            "Name of the series; without this column the table is one series",
            aliases="test series|series id|dataset|dataset id|серия испытаний|№ серии",
            content=Content.NAME,
        ),
        column(
            "stress",
            message("column-stress", "Stress"),
            "Stress of the test; the results are of the same kind. Of several, the range is read",
            STRESS,
            f"σ|sigma|S|напряжения|nominal stress|applied stress|stress level|{_RANGES}|"
            "σmax|Smax|max stress|maximum stress|максимальное напряжение|"
            f"stress amplitude|амплитуда напряжений|Sa|{AMPLITUDE_NAMES}",
            symbols=f"{RANGE_SYMBOLS}|max|макс|range",
            first_choice=_RANGES,
            checks=(partial(meanings.stress_of_unknown_kind, key="stress"),),
        ),
        column(
            "cycles",
            message("column-cycles", "Cycles"),
            "Life, or the cycles at which a run-out was stopped; `>2e6` is a run-out",
            CYCLES,
            f"{LIFE.aliases}|Nf|life|cycles to failure|mean cycles|долговечность|"
            "число циклов до разрушения|number of cycles to failure|no. of cycles to failure|"
            "fatigue life|циклов до разрушения|количество циклов до разрушения",
            symbols=LIFE.symbols,
            may_be_run_out=True,
            cased_name=LIFE.cased_name,
        ),
        COUNT.described("Specimens in the row; 1 if blank"),
        column(
            "runouts",
            message("column-run-out", "Run-out"),
            "Yes or 1 for a specimen that did not fail",
            aliases="run-outs|censored|survived|без разрушения|не разрушился|неразрушенный|снят",
            content=Content.MARK,
            read_mark=runouts.says_run_out,
            is_something_else=meanings.holds_remarks,
        ),
        column(
            "failed",
            message("column-failed", "Failed"),
            "The opposite of Run-out, in its place; must not be blank",
            aliases="fracture|fractured|failure|broken|разрушение|разрушился",
            content=Content.MARK,
            read_mark=runouts.says_failure,
            is_something_else=meanings.holds_remarks,
        ),
        column(
            "endurance_limit",
            message("column-endurance-limit", "Endurance limit"),
            "σR of the series, if known",
            STRESS,
            "σR|sigma R|fatigue limit",
        ),
        column("one_minus_c", message("column-1-c", "1-C"), "1 − C of the series, if known"),
        column(
            "s_within",
            message("column-s-within", "S within"),
            "Scatter of lg N that level means hide",
        ),
        column(
            "method",
            message("column-gatts-method", "Gatts method"),
            "least-squares if blank, two-level, fixed-c, three-level or search",
            content=Content.NAME,
            choices=words.GATTS_METHODS,
        ),
        column(
            "curve",
            message("column-design-curve", "Design curve"),
            "For the fit with run-outs: gatts if blank, exponential, hyperbolic or power",
            content=Content.NAME,
            choices=words.SN_CURVES,
        ),
        column(
            "survival",
            message("column-survival-probability", "Survival probability"),
            "Of the design curve; 0.95 if blank",
            FRACTION,
            "survival",
        ),
        column(
            "confidence",
            message("column-confidence", "Confidence"),
            "Of the bounds and the design curve; 0.95 if blank",
            FRACTION,
            "confidence level",
        ),
        RATIO.described("Stress ratio of the tests, for the FAT class; 0.5 if blank"),
    ),
    (("stress",), ("cycles",)),
    results=(TEST_RESULTS, CURVE_RESULTS, DESIGN_RESULTS),
    assessment="weldlife_workbooks.assessment.tests:assess_in",
    title=message("table-tests", "Tests"),
)
