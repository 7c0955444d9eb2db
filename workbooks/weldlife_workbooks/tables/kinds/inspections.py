"""The Inspections table: the log of inspections and repairs."""

from weldlife.messages import message
from weldlife_udfs.inspection_words import METHODS, RESULTS, TREATMENTS
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import JOINT, NODE, NODE_SHEET
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.numbers import mostly_numbers
from weldlife_workbooks.tables.reports import reported
from weldlife_workbooks.tables.units import LENGTH, PIECES

INSPECTION_RESULTS = ResultKind(
    "Inspections results",
    message("sheet-inspections-results", "Inspections results"),
    shared.of_rows(
        ResultColumn("Node", message("result-node", "Node")),
        ResultColumn("Joint", message("result-joint", "Joint")),
        ResultColumn("Date", message("measured-heading-date", "Date"), results.DATE),
        ResultColumn(
            "Method",
            message("result-inspection-method", "Method"),
            words={**METHODS.words, **TREATMENTS.words},
        ),
        ResultColumn("Result", message("result-inspection-result", "Result"), words=RESULTS.words),
        ResultColumn("Inspected", message("result-inspected", "Inspected"), results.WHOLE),
        ResultColumn("Inspector", message("result-inspector", "Inspector")),
        ResultColumn("Node sheet", message("result-node-sheet", "Node sheet")),
        ResultColumn("Credit", message("result-credit", "Credit"), results.TRUTH),
        shared.EXCEEDS,
    ),
)

_KIND_OF_INSPECTION = (
    "inspection type|type of inspection|test type|type of test|NDT type|survey type|test method|"
    "examination method|вид осмотра|тип осмотра|тип контроля|вид обследования|вид НК|"
    "метод обследования"
)
"""These may also hold words such as "annual", so any other name of the method is read first."""
_NUMBER_OF_WELDS = (
    "no. of welds|number of welds|no. of joints|number of joints|weld count|число швов|"
    "количество швов|кол-во швов|число соединений|количество соединений|кол-во соединений"
)

INSPECTIONS = TableKind(
    "Inspections",
    "One row for each inspection or repair of a node of a Joints table, on any sheet.",
    (
        NODE.described("As in the Joints table"),
        JOINT.described("As in the Joints table; the whole node if blank"),
        column(
            "date",
            message("column-date", "Date"),
            "Of the inspection or the repair",
            aliases="inspection date|date of inspection|date inspected|inspected on|дата осмотра|"
            "дата контроля|дата обследования|дата проведения|дата проверки",
            content=Content.DATE,
        ),
        column(
            "method",
            message("column-method", "Method"),
            "mpi, ut, visual or eddy (МПК, УЗК, ВИК, ВТК), or MT, UT, VT, ET. pt and rt earn "
            "what visual does. "
            "A repair needs none. For the Result treated: ground, tig, peened or hfmi",
            aliases="inspection method|NDT|NDT method|NDE method|technique|метод контроля|"
            f"вид контроля|метод НК|способ контроля|метод осмотра|{_KIND_OF_INSPECTION}",
            last_choice=_KIND_OF_INSPECTION,
            content=Content.NAME,
            choices=METHODS,
        ),
        column(
            "result",
            message("column-result", "Result"),
            "clean, crack, repaired or treated (дефектов нет, трещина, заварено, обработано), or a "
            "usual phrase for one",
            aliases="results|finding|findings|outcome|inspection result|результаты|"
            "результат контроля|результат осмотра|результаты контроля|заключение",
            content=Content.NAME,
            choices=RESULTS,
        ),
        column(
            "inspected",
            message("column-inspected", "Inspected"),
            "How many joints of the group were inspected, or repaired; all if blank",
            PIECES,
            "joints inspected|number inspected|no. inspected|count|qty|quantity|проверено|"
            "проконтролировано|кол-во|количество|осмотрено соединений|welds inspected|"
            "welds tested|welds checked|joints tested|no. tested|number tested|qty inspected|"
            "no. of welds inspected|number of welds inspected|no. of welds tested|"
            "number of welds tested|осмотрено швов|проверено швов|проконтролировано швов|"
            f"проверено соединений|{_NUMBER_OF_WELDS}",
            last_choice=_NUMBER_OF_WELDS,
        ),
        column(
            "inspector",
            message("column-inspector", "Inspector"),
            "Who did it",
            aliases="inspected by|by|инспектор|дефектоскопист|специалист|контролёр|контролер|ФИО",
            content=Content.NAME,
            doubt_near_miss=False,
        ),
        NODE_SHEET,
        column(
            "pod_x0",
            message("column-pod-x0", "POD X0"),
            "Your own curve of detection: the depth that is found in half of all cases, or the "
            "length for `visual`",
            LENGTH,
            "X0",
        ),
        column("pod_b", message("column-pod-b", "POD b"), "The exponent of that curve"),
        column(
            "extent",
            message("column-extent", "Extent"),
            "The share of the row's joints that was tested, such as 10 %; all if blank. Only whole "
            "joints earn credit",
            aliases="%|extent of test|extent of testing|extent of inspection|extent of NDT|"
            "test extent|NDT extent|inspection extent|coverage|NDT coverage|tested %|inspected %|"
            "percent tested|percent inspected|% tested|% inspected|% NDT|объём|объём НК|"
            "объём осмотра|процент контроля|% контроля|доля контроля",
            content=Content.NAME,
            is_something_else=lambda header, head: (
                bool(reported(head.text)) or not mostly_numbers(header.sample(head))
            ),
        ),
        column(
            "renewed",
            message("column-joints-repaired", "Joints repaired"),
            "How many joints a repair renewed; as Inspected if blank",
            PIECES,
            "welds repaired|no. repaired|number repaired|qty repaired|repaired welds|"
            "repaired joints|no. of welds repaired|number of welds repaired|"
            "no. of joints repaired|number of joints repaired|отремонтировано швов|заварено швов|"
            "количество отремонтированных швов|кол-во отремонтированных швов",
        ),
    ),
    (("node",), ("date",), ("method",), ("result",)),
    results=(INSPECTION_RESULTS,),
    title=message("table-inspections", "Inspections"),
    serves=("Joints",),
    lends="node",
    reports_cracks=True,
    may_be_blank=("method",),
)
