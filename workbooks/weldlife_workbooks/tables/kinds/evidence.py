"""The columns of the Joints table on scatter, sisters and inspection limits, and their results."""

from weldlife.messages import message
from weldlife.service import scatter
from weldlife_udfs.words import Choices
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.declaration import Content, column
from weldlife_workbooks.tables.units import FRACTION, YEARS

SOURCES = Choices(
    {keyword: word for keyword, (word, _) in scatter.SOURCES.items()},
    {
        "upper bound": ("envelope", "верхняя граница", "огибающая"),
        "measured": (
            *(
                "measurement",
                "strain gauge",
                "gauge",
                "измерено",
                "измерения",
                "тензометрия",
                "strain gauges",
                "gauges",
                "тензометрирование",
                "замер",
            ),
        ),
        "finite elements": (
            "finite element",
            "FE",
            "FEM",
            "FEA",
            "МКЭ",
            "конечные элементы",
            "FE model",
            "FE analysis",
        ),
        "hand": (
            "by hand",
            "hand calculation",
            "вручную",
            "ручной",
            "analytical",
            "аналитический расчёт",
            "аналитически",
        ),
    },
)
LOAD = (
    column(
        "stress_scatter",
        message("column-stress-scatter", "Stress scatter"),
        "[Coefficient of variation](evidence.md) of the stress, as 0.2 or 20 %. If blank, that "
        "of the Stress source or of the node",
        FRACTION,
        "stress CoV|CoV of stress|stress uncertainty|коэффициент вариации напряжений|"
        "погрешность напряжений",
        holds_for_rows=True,
        changes_nothing=lambda value: value == 0,
    ),
    column(
        "cycles_scatter",
        message("column-cycles-scatter", "Cycles scatter"),
        "The same for the cycles",
        FRACTION,
        "cycle scatter|cycles CoV|CoV of cycles|cycles uncertainty|разброс циклов|"
        "коэффициент вариации числа циклов",
        holds_for_rows=True,
        changes_nothing=lambda value: value == 0,
    ),
    column(
        "stress_source",
        message("column-stress-source", "Stress source"),
        "Gives the Stress scatter: upper bound 0, measured 0.1, finite elements 0.2, hand 0.3",
        aliases="source of stress|способ определения напряжений",
        content=Content.NAME,
        choices=SOURCES,
        doubt_near_miss=False,
        holds_for_rows=True,
    ),
    column(
        "family",
        message("column-family", "Family"),
        "One name for like joints, in any workbook of the run. A crack in one counts for all",
        aliases="joint family|sister group|семейство соединений|группа однотипных соединений",
        content=Content.NAME,
        sought_in_titles=False,
        holds_for_rows=True,
    ),
)
LIMITS = (
    column(
        "allowed_annual_probability",
        message("column-allowed-annual", "Allowed annual probability"),
        "Limit for the node's Q in a year; none if blank",
        FRACTION,
        "annual probability|target annual probability|annual probability of failure|annual target|"
        "allowable annual probability|годовая вероятность|допускаемая годовая вероятность",
        holds_for_rows=True,
    ),
    column(
        "longest_interval",
        message("column-longest-interval", "Longest interval"),
        "Between inspections of the node. If blank, 5 years bound Next inspection alone",
        YEARS,
        "maximum interval|max interval|inspection interval|максимальный интервал|"
        "интервал между осмотрами|периодичность осмотра|периодичность контроля",
        holds_for_rows=True,
    ),
)

Q_IN_A_YEAR = ResultColumn(
    "Q in a year", message("result-q-in-a-year", "Q in a year"), results.PROBABILITY
)
ALLOWED_ANNUAL = ResultColumn(
    "Allowed annual probability",
    message("result-allowed-annual", "Allowed annual probability"),
    results.PROBABILITY,
)
NEXT_INSPECTION = ResultColumn(
    "Next inspection", message("result-next-inspection", "Next inspection"), results.DATE
)

STEPS = {
    "load": (
        ("Q by load", message("result-q-by-load", "Q by load")),
        ("Due by load", message("result-due-by-load", "Due by load")),
    ),
    "scatter": (
        ("Q with scatter", message("result-q-with-scatter", "Q with scatter")),
        ("Due with scatter", message("result-due-with-scatter", "Due with scatter")),
    ),
    "sisters": (
        ("Q with sisters", message("result-q-with-sisters", "Q with sisters")),
        ("Due with sisters", message("result-due-with-sisters", "Due with sisters")),
    ),
    "inspections": (
        ("Q with inspections", message("result-q-with-inspections", "Q with inspections")),
        ("Due with inspections", message("result-due-with-inspections", "Due with inspections")),
    ),
}
"""By the engine's name of a step: the key and the header of its Q, and of its date."""
STEP_RESULTS = ResultKind(
    "Steps results",
    message("sheet-steps-results", "Steps results"),
    shared.of_rows(
        ResultColumn("Node", message("result-node", "Node")),
        *(
            each
            for q, due in STEPS.values()
            for each in (ResultColumn(*q, results.PROBABILITY), ResultColumn(*due, results.DATE))
        ),
        shared.EXCEEDS,
    ),
    only_explains=True,
)
