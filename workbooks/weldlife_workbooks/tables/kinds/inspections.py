"""The Inspections table: the log of inspections and repairs."""

from weldlife.messages import message
from weldlife_udfs.inspection_words import METHODS, RESULTS
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.tables.columns import JOINT
from weldlife_workbooks.tables.declaration import Content, TableKind, column
from weldlife_workbooks.tables.kinds.joints import JOINTS
from weldlife_workbooks.tables.units import LENGTH, PIECES

INSPECTION_RESULTS = ResultKind(
    "Inspections results",
    message("sheet-inspections-results", "Inspections results"),
    shared.of_rows(
        ResultColumn("Node", message("result-node", "Node")),
        ResultColumn("Joint", message("result-joint", "Joint")),
        ResultColumn("Date", message("measured-heading-date", "Date"), results.DATE),
        ResultColumn("Method", message("result-inspection-method", "Method"), words=METHODS.words),
        ResultColumn("Result", message("result-inspection-result", "Result"), words=RESULTS.words),
        ResultColumn("Inspected", message("result-inspected", "Inspected"), results.WHOLE),
        ResultColumn("Inspector", message("result-inspector", "Inspector")),
        ResultColumn("Node sheet", message("result-node-sheet", "Node sheet")),
        ResultColumn("Credit", message("result-credit", "Credit"), results.TRUTH),
        shared.EXCEEDS,
    ),
)

INSPECTIONS = TableKind(
    "Inspections",
    "One row for each inspection or repair of a node of a Joints table, on any sheet.",
    (
        JOINTS.by_key["node"].described("As in the Joints table"),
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
            "what visual does. A repair needs none",
            aliases="inspection method|NDT|NDT method|NDE method|technique|метод контроля|"
            "вид контроля|метод НК|способ контроля|метод осмотра",
            content=Content.NAME,
            choices=METHODS,
        ),
        column(
            "result",
            message("column-result", "Result"),
            "clean, crack or repaired (дефектов нет, трещина, заварено), or a usual phrase for one",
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
            "проконтролировано|кол-во|количество|осмотрено соединений",
        ),
        column(
            "inspector",
            message("column-inspector", "Inspector"),
            "Who did it",
            aliases="inspected by|by|инспектор|дефектоскопист|специалист|контролёр|контролер|ФИО",
            content=Content.NAME,
        ),
        column(
            "sheet",
            message("column-node-sheet", "Node sheet"),
            "The sheet of the node, if its name stands on several",
            aliases="sheet|лист",
            content=Content.NAME,
        ),
        column(
            "pod_x0",
            message("column-pod-x0", "POD X0"),
            "Your own curve of detection: the depth that is found in half of all cases, or the "
            "length for `visual`",
            LENGTH,
            "X0",
        ),
        column("pod_b", message("column-pod-b", "POD b"), "The exponent of that curve"),
    ),
    (("node",), ("date",), ("method",), ("result",)),
    results=(INSPECTION_RESULTS,),
    title=message("table-inspections", "Inspections"),
    serves=("Joints",),
    may_be_blank=("method",),
)
