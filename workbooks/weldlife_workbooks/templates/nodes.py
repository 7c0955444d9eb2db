"""The template for the reliability of nodes."""

from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.declaration import (
    Axis,
    Curve,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Words,
)

_JOINT = 'WELD_QV_JOINT({{stress_range}},{{cycles}},{},{},{},"",{},{},{})'.format(
    *map(common.or_blank, ("fat", "stress_ratio", "thickness", "stress_relieved", "a", "b"))
)
_LEAST_GIVEN = 'MIN(IF({all_node}={node},IF({all_allowed}="",1,{all_allowed}),1))'
ALLOWED = f"IF({_LEAST_GIVEN}<1,{_LEAST_GIVEN},0.05)"
_Q_AXIS = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4]
_STRESS_AT_Q = (
    'IF({shown_b}="",WELD_QV_STRESS({y},{shown_fat},{shown_cycles},'
    'IF({shown_stress_ratio}="",0.5,{shown_stress_ratio}),{shown_thickness}),'
    "{shown_a}+{shown_b}*(-LN(1-{y}))^0.25)"
)


def doubts_output(formula: str) -> Output:
    """The number of a row's inputs that cannot be relied on."""
    counted = f'IF(ISERROR({{q}}),0,{formula}+({{allowed}}<>"")*({{allowed}}>=0.5))'
    return Output("doubts", Words("Doubts", "Сомнений"), counted, "0;;", 9)


def node_outputs(q: str, doubted: bool = False, overdue: str = "FALSE") -> tuple[Output, ...]:
    """The columns from a joint's Q, given as a formula, to its node's status.

    `doubted` says that the table has a `doubts_output`. `overdue` is a formula.
    """
    in_doubt = "SUM(IF({all_node}={node},{all_doubts},0))>0" if doubted else "FALSE"
    first_of_node = "SUMPRODUCT(--({down_to_node}={node}))=1"
    lacks_node = 'SUMPRODUCT(({all_node}="")*ISERROR({all_q}))>0'
    return (
        Output("q", Words("Qв", "Qв"), f'IF({{node}}="",NA(),{q})', results.PROBABILITY),
        Output(
            "group",
            Words("Qв of group", "Qв группы"),
            'WELD_QV_NODE({q},IF({counts}="",1,{counts}))',
            results.PROBABILITY,
        ),
        Output(
            "sum",
            Words("ΣQв of node", "ΣQв узла"),
            f'IF({first_of_node},1-PRODUCT(IF({{all_node}}={{node}},1-{{all_group}},1)),"")',
            results.PROBABILITY,
            array=True,
        ),
        Output(
            "status",
            common.STATUS,
            f"IF(ISERROR({{group}}),{{error}},IF(OR(ISERROR({{sum}}),{lacks_node}),{{incomplete}},"
            f'IF({{sum}}="","",IF(OR(ROUND({{sum}}/{ALLOWED},9)>1,{overdue}),'
            f"{{exceeds}},IF({in_doubt},{{incomplete}},{{ok}})))))",
            width=12,
            array=True,
        ),
    )


_TABLE_4 = [
    (node, joint, None, a, b, count, stress, cycles, None)
    for node, joint, a, b, count, stress, cycles in examples.NODES.rows[:8]
]
_BY_FAT = [
    ("Node 3", "Butt weld", 90, None, None, 2, 70, 2_000_000, 0.5),
    ("Node 3", "Rib", 71, None, None, 4, 52, 2_000_000, 0.5),
]
NODE_NAMES = {
    **{f"Node {n}": Words(f"Node {n}", f"Узел {n}") for n in (1, 2, 3)},
    **{f"FAT {n} joints": Words(f"FAT {n} joints", f"Швы FAT {n}") for n in (36, 45, 63, 71)},
    "Butt weld": Words("Butt weld", "Стыковой шов"),
    "Rib": Words("Rib", "Ребро"),
}
EXCEEDING_NODES = common.tally(
    Words("Nodes above the allowed probability", "Узлов с превышением"), results.EXCEEDS
)

TEMPLATE = Template(
    Words("Reliability of welded nodes", "Надёжность сварных узлов"),
    Words(
        "Probability of a fatigue crack by the Weibull law. Nodes 1 and 2 of the example are from "
        "table 4 of the failure-probability paper.",
        "Вероятность усталостной трещины по закону Вейбулла. Узлы 1 и 2 примера взяты из таблицы 4 "
        "статьи о вероятности отказа.",
    ),
    (
        Words(
            "Give one row to each group of like joints, and repeat the node's name.",
            "Одна строка на группу одинаковых соединений; имя узла повторяйте.",
        ),
        Words(
            "Enter FAT, or Weibull A and B, not both. R below 0.5 needs Stress relieved.",
            "Введите либо FAT, либо A и B. R меньше 0,5 допустим, только если напряжения сняты.",
        ),
        Words(
            "If blank: count 1, R 0.5 (as welded), allowed probability 0.05.",
            "Если пусто: кол-во 1, R = 0,5, допустимая вероятность 0,05.",
        ),
    ),
    Listing(
        Words("Nodes", "Узлы"),
        Example(
            kinds.JOINTS,
            ("node", "joint", "fat", "a", "b", "counts", "stress_range", "cycles", "stress_ratio"),
            [*_TABLE_4, *_BY_FAT],
        ),
        (
            Input("node", 10),
            Input("joint", 14),
            Input("fat", 7, within=(36, 180.7)),
            Input("a", 6),
            Input("b", 6),
            Input("counts", 7),
            Input("stress_range", 12),
            Input("cycles", 11, "#,##0", (1e4, 1e15)),
            Input("stress_ratio", 6, within=(-100, 1)),
            Input("thickness", 10),
            Input("allowed", 12, within=(1e-15, 0.999)),
            Input("stress_relieved", 12, choices=Words("yes,no", "да,нет")),
        ),
        (
            *node_outputs(common.needing(f"INDEX({_JOINT},1,1)", "stress_range", "cycles"), True),
            doubts_output(f"{common.doubts(_JOINT)}+(INDEX({_JOINT},1,2)>1.01*{{q}})"),
            common.note(common.why(_JOINT), 30),
        ),
        translations=NODE_NAMES,
    ),
    (EXCEEDING_NODES, common.FAULTY_ROWS, common.UNSURE_ROWS, common.shown_row(1)),
    Plot(
        Words("Probability of a crack in one joint", "Вероятность трещины в одном соединении"),
        Axis(Words("Stress range, MPa", "Размах напряжений, МПа"), "0"),
        Axis(Words("Qв", "Qв"), "0E+00", log=True, least=1e-5, most=1),
        "ISNUMBER({shown_q})",
        (
            Curve(
                Words("Weibull law", "закон Вейбулла"), "line", [(_STRESS_AT_Q, q) for q in _Q_AXIS]
            ),
            Curve(
                Words("this joint", "это соединение"),
                "dots",
                [("{shown_stress_range}", "IF({shown_q}>0,{shown_q},NA())")],
            ),
        ),
    ),
)
