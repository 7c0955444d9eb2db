"""The template for an inspection plan from a load spectrum."""

from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates import common, nodes
from weldlife_workbooks.templates.declaration import (
    Axis,
    Block,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Words,
)

_ROWS = 20
_ONE_SPECTRUM = "COUNTIF({all_spectra_spectrum},{spectrum})=COUNT({all_spectra_stress_range})"
_DAMAGE = (
    'WELD_DAMAGE({all_spectra_stress_range},{all_spectra_cycles_per_year},{fat},"",'
    f"{common.or_blank('stress_factor')},{common.or_blank('thickness')})"
)
_Q = "WELD_QV({fat}*({damage}*{years})^(1/3),{fat},2000000,0.5)"
_PLACE = "ROWS({down_to_node})"
_IN_SAME_NODE = (
    "IF(INDEX({all_node},{row})=INDEX({all_node},{column}),"
    'IF(INDEX({all_counts},{row})="",1,INDEX({all_counts},{row})),0)'
)


def _years_left(row: str, allowed: str) -> str:
    counts = f"INDEX({{members}},0,{row})"
    return f'WELD_NODE_YEARS({{all_fat}},{{all_years}},"","",{{all_damage}},{counts},{allowed})'


_Q_OF_JOINT, _Q_OF_GROUP, _Q_OF_NODE, _STATUS = nodes.node_outputs(
    common.needing(_Q, "fat", "years"), True, "IF(ISNUMBER({due}),{due}<{today},FALSE)"
)

TEMPLATE = Template(
    Words("Inspection plan from a load spectrum", "План осмотров по спектру нагружения"),
    Words(
        "Miner's sum on the IIW curve, then the Weibull law for each node. The example is made up.",
        "Сумма Майнера по кривой МИС (IIW), затем закон Вейбулла для узла. Пример условный.",
    ),
    (
        Words(
            "Paste one spectrum on the next sheet; weldlife spectrum makes it from a gauge record.",
            "Вставьте один спектр на следующий лист; weldlife spectrum строит его по тензограмме.",
        ),
        Words(
            "One row for each group of like joints. The factor is its stress over the gauge's.",
            "Одна строка на группу соединений. Коэффициент: напряжение в нём к измеренному.",
        ),
        Words(
            "weldlife recalc adds the risk at the horizon and the best repair.",
            "weldlife recalc добавит риск на горизонте и самый выгодный ремонт.",
        ),
    ),
    Listing(
        Words("Plan", "План"),
        Example(
            examples.PLAN.kind, examples.PLAN.keys[:-2], [row[:-2] for row in examples.PLAN.rows]
        ),
        (
            Input("node", 15),
            Input("joint", 15),
            Input("fat", 7, within=(36, 180.7)),
            Input("counts", 7),
            Input("stress_factor", 13),
            Input("years", 13),
            Input("thickness", 10),
            Input("allowed", 12, within=(1e-15, 0.999)),
        ),
        (
            Output(
                "spectrum", Words("Spectrum", "Спектр"), "INDEX({all_spectra_spectrum},1)", width=10
            ),
            Output(
                "damage",
                Words("Yearly damage", "Годовое повреждение"),
                f"IF(AND(ISNUMBER({{fat}}),{_ONE_SPECTRUM}),{_DAMAGE},NA())",
                results.FINE,
                13,
            ),
            _Q_OF_JOINT,
            _Q_OF_GROUP,
            _Q_OF_NODE,
            Output(
                "limit",
                Words("Limit", "Предел"),
                f'IF({{sum}}="","",{nodes.ALLOWED})',
                width=8,
                array=True,
            ),
            Output(
                "left",
                Words("Years left", "Осталось лет"),
                f'IF({{sum}}="","",{_years_left(_PLACE, "{limit}")})',
                results.YEARS,
                10,
            ),
            Output(
                "due",
                Words("Due date", "Дата осмотра"),
                'IF(COUNT({left},{date})<2,"",IF({left}>1000,"",'
                f"INT({{date}}+{{left}}*{DAYS_IN_YEAR}+1E-06)))",
                results.DATE,
                12,
            ),
            Output(
                "days",
                Words("Days left", "Осталось дней"),
                'IF(ISNUMBER({due}),{due}-{today},"")',
                results.WHOLE,
                10,
            ),
            _STATUS,
            nodes.doubts_output(common.doubts(_DAMAGE)),
        ),
        _ROWS,
        {
            "Girder end": Words("Girder end", "Торец балки"),
            "Midspan": Words("Midspan", "Середина"),
            "Cover plate": Words("Cover plate", "Накладка"),
            "Fillet weld": Words("Fillet weld", "Угловой шов"),
            **nodes.NODE_NAMES,
        },
        grows=False,
    ),
    (
        Field("date", Words("Assessment date", "Дата оценки"), common.EXAMPLE_DAY, results.DATE),
        Field("today", Words("Judged on", "Оценка на день"), "=TODAY()", results.DATE),
        Field("horizon", Words("Horizon, years", "Горизонт, лет"), 10),
        nodes.EXCEEDING_NODES,
        common.FAULTY_ROWS,
        common.UNSURE_ROWS,
        common.shown_row(1),
    ),
    Plot(
        Words("Probability of a crack in the node", "Вероятность трещины в узле"),
        Axis(Words("Years from the assessment date", "Лет от даты оценки"), "0"),
        Axis(Words("ΣQв", "ΣQв"), "0.00", least=0),
        "ISNUMBER({shown_left})",
        (
            Curve(
                Words("over time", "во времени"),
                "line",
                [
                    (_years_left("{shown}", "{y}"), q)
                    for q in (0.001, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15)
                ],
            ),
            Curve(Words("today", "сейчас"), "rings", [(0, "{shown_sum}")]),
            Curve(Words("due", "срок"), "dots", [("{shown_left}", "{shown_limit}")]),
        ),
    ),
    (
        Block(
            "members",
            Words("Joints in the node of each row", "Соединения узла каждой строки"),
            'INDEX({all_node},{row})<>""',
            _IN_SAME_NODE,
            _ROWS + 1,
            ["General"] * _ROWS,
        ),
    ),
    (
        Listing(
            Words("Spectra", "Спектры"),
            examples.SPECTRA,
            (
                Input("spectrum", 18),
                Input("stress_range", 18, "0.0"),
                Input("cycles_per_year", 18, "#,##0"),
            ),
            rows=64,
            translations={"Crane": Words("Crane", "Кран")},
        ),
    ),
)
