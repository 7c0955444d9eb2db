"""The Periods table, the columns of Joints on a load that changes, and the blocks that follow."""

from weldlife.assessment.classes import STRESS_KINDS
from weldlife.messages import message
from weldlife_udfs.inspection_words import TREATMENTS
from weldlife_udfs.words import Choices
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import NODE, NODE_SHEET, STRESS_FACTOR
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.units import GROWTH, STRESS

START = column(
    "start",
    message("column-from", "From"),
    "The first day. A year alone is 1 January",
    aliases="start|start date|from date|date from|from year|since|с|от|с даты|с года|"
    "дата начала|начало периода",
    content=Content.DATE,
    day_of_year=(1, 1),
    doubt_near_miss=False,
    sought_in_titles=False,
)
END = column(
    "end",
    message("column-to", "To"),
    "The last day. A year alone is 31 December",
    aliases="end|end date|to date|date to|to year|until|till|по|до|по дату|по год|окончание|"
    "дата окончания|конец периода",
    content=Content.DATE,
    day_of_year=(12, 31),
    blank_words="now|today|present|date|ongoing|onwards|н.в.|по н.в.|настоящее время|"
    "по настоящее время|далее",
    doubt_near_miss=False,
    sought_in_titles=False,
)
GROWTH_PER_YEAR = column(
    "growth_per_year",
    message("column-growth-per-year", "Growth per year"),
    "Of the cycles, as 0.02 or 2 %. It starts on the Assessment date, or else on the run's day",
    GROWTH,
    "traffic growth|annual growth|yearly growth|annual traffic growth|growth of traffic|"
    "рост движения|рост интенсивности|прирост интенсивности|ежегодный рост|годовой прирост",
    doubt_near_miss=False,
    holds_for_rows=True,
    changes_nothing=lambda growth: growth == 0,
)
INFLUENCE_LINE = column(
    "influence_line",
    message("column-influence-line", "Influence line"),
    "Name of the line",
    aliases="influence line name|линия влияния",
    content=Content.NAME,
    sought_in_titles=False,
)
OF_JOINTS = (
    column(
        "stress_at_rated_load",
        message("column-stress-at-rated-load", "Stress at rated load"),
        "For [lifts](loads.md#cranes): the stress that the rated load adds, without the dead load",
        STRESS,
        "stress under rated load|rated load stress|stress at SWL|"
        "напряжение при номинальном грузе|напряжение от номинальной нагрузки",
        doubt_near_miss=False,
    ),
    column(
        "stress_of_empty_trolley",
        message("column-stress-of-empty-trolley", "Stress of empty trolley"),
        "For lifts: the range that the empty trolley's travel adds to each; 0 if blank",
        STRESS,
        "empty trolley stress|trolley stress|напряжение от тележки|напряжение от веса тележки",
        doubt_near_miss=False,
    ),
    INFLUENCE_LINE.described(
        "For [traffic](loads.md#traffic): the joint's own line, where its Spectrum names none"
    ),
    column(
        "stress_kind",
        message("column-stress-kind", "Stress kind"),
        "nominal or hot spot. It confirms the stress for a hot-spot Detail",
        aliases="kind of stress",
        content=Content.NAME,
        choices=Choices(
            STRESS_KINDS,
            {
                "nominal": ("номинальные", "nominal stress"),
                "hot spot": ("HS", "HSS", "hot spot stress", "structural", "горячая точка"),
            },
        ),
        doubt_near_miss=False,
        sought_in_titles=False,
        holds_for_rows=True,
    ),
    GROWTH_PER_YEAR,
    column(
        "treatment",
        message("column-treatment", "Treatment"),
        "[Of the weld's toe](loads.md#treatment-of-the-weld): ground, tig, peened or hfmi",
        aliases="weld treatment|toe treatment|post-weld treatment|weld improvement|обработка|"
        "упрочняющая обработка",
        content=Content.NAME,
        choices=TREATMENTS,
        blank_words="no|none|nil|n/a|as welded|untreated|нет|без обработки|отсутствует",
        doubt_near_miss=False,
        sought_in_titles=False,
    ),
    column(
        "treated_on",
        message("column-treated-on", "Treated on"),
        "Its date; from new if blank. A date to come is a plan. A year alone is 31 December",
        aliases="treatment date|date of treatment|date treated",
        content=Content.DATE,
        day_of_year=(12, 31),
        doubt_near_miss=False,
        sought_in_titles=False,
    ),
    column(
        "treatment_factor",
        message("column-treatment-factor", "Treatment factor"),
        "Divides the stress of a treated weld. If blank 1.3, or 1.6 for hfmi with R up to 0.15",
        aliases="improvement factor|коэффициент упрочнения",
        doubt_near_miss=False,
    ),
)

FROM = ResultColumn("From", message("result-from", "From"), results.DATE)
TO = ResultColumn("To", message("result-to", "To"), results.DATE)
_NODE = ResultColumn("Node", message("result-node", "Node"))
_GROWTH = ResultColumn(
    "Growth per year", message("result-growth-per-year", "Growth per year"), results.PERCENT
)
PERIOD_RESULTS = ResultKind(
    "Periods results",
    message("sheet-periods-results", "Periods results"),
    shared.of_rows(
        _NODE,
        FROM,
        TO,
        ResultColumn(
            "Stress factor", message("result-stress-factor", "Stress factor"), results.PLAIN
        ),
        ResultColumn(
            "Cycles factor", message("result-cycles-factor", "Cycles factor"), results.PLAIN
        ),
        _GROWTH,
    ),
)
BLOCK_RESULTS = ResultKind(
    "Blocks results",
    message("sheet-blocks-results", "Blocks results"),
    shared.of_rows(
        _NODE,
        ResultColumn("Joint", message("result-joint", "Joint")),
        FROM,
        TO,
        ResultColumn("Cause", message("result-cause", "Cause"), widest=30),
        ResultColumn("Stress range", message("result-stress-range", "Stress range"), results.MPA),
        ResultColumn(
            "Cycles per year", message("result-cycles-per-year", "Cycles per year"), results.CYCLES
        ),
        _GROWTH,
        ResultColumn(
            "Cycles so far", message("result-cycles-so-far", "Cycles so far"), results.CYCLES
        ),
        ResultColumn("IIW cycles", message("result-iiw-cycles", "IIW cycles"), results.CYCLES),
        ResultColumn("IIW damage", message("result-iiw-damage", "IIW damage"), results.PROBABILITY),
        ResultColumn("Code cycles", message("result-code-cycles", "Code cycles"), results.CYCLES),
        ResultColumn(
            "Code damage", message("result-code-damage", "Code damage"), results.PROBABILITY
        ),
    ),
    only_explains=True,
)

PERIODS = TableKind(
    "Periods",
    "One row for each time in which [the entered load is scaled](loads.md#a-load-that-changes).",
    (
        START.described(START.about, tells_data=True, doubt_near_miss=True),
        END.described("The last day; until the next From, or for ever, if blank"),
        NODE.described("All nodes if blank. A node's own rows multiply with those"),
        STRESS_FACTOR.described(
            "Multiplies the entered stress; 1 if blank",
            holds_for_rows=False,
            sought_in_titles=False,
        ),
        column(
            "cycles_factor",
            message("column-cycles-factor", "Cycles factor"),
            "Multiplies the entered cycles; 0 for a stoppage, and 1 if blank",
            aliases="cycle factor|traffic factor|коэффициент циклов|коэффициент интенсивности "
            "движения",
            sought_in_titles=False,
        ),
        GROWTH_PER_YEAR.described(
            "Of the cycles, from the row's From",
            aliases=f"growth|рост|{GROWTH_PER_YEAR.aliases}",
            holds_for_rows=False,
            sought_in_titles=False,
        ),
        NODE_SHEET.described("The sheet of the node or, with no Node, of all that the row is for"),
    ),
    (("start",), ("stress_factor", "cycles_factor", "growth_per_year")),
    results=(PERIOD_RESULTS,),
    title=message("table-periods", "Periods"),
    serves=("Joints", "Measurements", "Cracks"),
    lends="node",
    blank_lends_to_all=True,
    told_by=("cycles_factor", "growth_per_year"),
)
