"""The template for a series of S-N tests."""

from weldlife.sn import curves, gatts_methods
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.common import for_all_rows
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

_ROWS = 40


def _word(key: str) -> str:
    return f'IF(COUNTA({{all_{key}}})=0,"",INDEX({{all_{key}}},MATCH("?*",{{all_{key}}},0)))'


_DATA = "{all_stress},{all_cycles}"
_LIMIT, _WITHIN = for_all_rows("endurance_limit"), for_all_rows("s_within")
_GATTS = f'{_DATA},{{all_counts}},{_LIMIT},"",{_word("method")},{_WITHIN},{{all_runouts}}'
_LIKELIHOOD = (
    f"{_DATA},{{all_runouts}},{_word('curve')},{for_all_rows('survival')},{for_all_rows('confidence')},"
    f"{{all_counts}},{_WITHIN},{_LIMIT}"
)
# LibreOffice cannot tell an optional 0 from a blank, so R is nudged off it.
_FIT = f"WELD_SN_FIT({_LIKELIHOOD},{for_all_rows('stress_ratio', '0.5')}+1E-99)"
_HAS_DATA = "COUNT({all_stress})>0"
_LIFE = "WELD_GATTS_LIFE({stress},{gatts_limit},{gatts_c},{gatts_k},MIN({all_stress}))"
_LIFE_NEEDS = ("stress", "gatts_limit", "gatts_c", "gatts_k")
_LIVES = [round(10 ** (4.5 + step / 4), -2) for step in range(11)]
_IS_RUN_OUT = 'OR({0}=1,{0}=TRUE,{0}="yes",{0}="y",{0}="x",{0}="да",{0}="run-out",{0}="runout")'


def _specimens(run_out: bool) -> list[tuple[str, str]]:
    """The other rows are parked left of the axis."""
    points = []
    for row in range(1, _ROWS + 1):
        marked = _IS_RUN_OUT.format(f"INDEX({{all_runouts}},{row})")
        cycles, stress = (f"INDEX({{all_{key}}},{row})" for key in ("cycles", "stress"))
        shown = f"AND(COUNT({cycles},{stress})=2,{marked}={str(run_out).upper()})"
        points.append((f"IF({shown},{cycles},1)", f"IF({{x}}=1,MAX({{all_stress}}),{stress})"))
    return points


def _result(key: str, label: Words, block: str, row: int, column: int, number_format: str) -> Field:
    return Field(key, label, common.picked(block, row, column), number_format)


TEMPLATE = Template(
    Words("S-N curve from fatigue tests", "Кривая усталости по результатам испытаний"),
    Words(
        "Gatts curve by least squares; design curve and FAT by maximum likelihood with run-outs. "
        "The example is the welded series of the Gatts paper. The next sheet has the details.",
        "Кривая Гаттса по наименьшим квадратам; расчётная кривая и FAT по максимуму правдоподобия "
        "с учётом неразрушенных образцов. Пример из статьи о кривой Гаттса. Полный анализ на "
        "следующем листе.",
    ),
    (
        Words(
            "One series; one row for each specimen. Mark those that did not fail.",
            "Одна серия, одна строка на образец. Отметьте неразрушенные.",
        ),
        Words(
            "For level means, give the count and S within. The columns from S within on hold for "
            "the whole series: fill in one row. FAT needs stress ranges.",
            "Для средних по уровням укажите кол-во и S внутри уровней. Столбцы, начиная с него, "
            "относятся ко всей серии: заполните одну строку. Для FAT нужны размахи.",
        ),
    ),
    Listing(
        Words("Tests", "Испытания"),
        Example(
            examples.TESTS.kind,
            examples.TESTS.keys[1:],
            [row[1:] for row in examples.TESTS.rows[:4]],
        ),
        (
            Input("stress", 14),
            Input("cycles", 15, "#,##0"),
            Input("counts", 9),
            Input("runouts", 11, choices=Words("yes,no", "да,нет")),
            Input("s_within", 11),
            Input("endurance_limit", 14),
            Input("stress_ratio", 7, within=(-100, 1)),
            Input("method", 14, choices=Words(*[",".join(gatts_methods.METHODS)] * 2)),
            Input("curve", 12, choices=Words(*[",".join(curves.NAMES)] * 2)),
            Input("survival", 14, within=(0.5, 0.999999)),
            Input("confidence", 15, within=(0.55, 0.9999)),
        ),
        (
            Output(
                "life",
                Words("Median life, Gatts", "Медиана по Гаттсу"),
                common.needing(_LIFE, *_LIFE_NEEDS),
                results.CYCLES,
                14,
            ),
            common.note(f'IF(ISNUMBER({{life}}),{common.why(_LIFE)},"")'),
        ),
        _ROWS,
    ),
    (
        _result(
            "gatts_limit",
            Words("Gatts fit: σR, MPa", "Кривая Гаттса: σR, МПа"),
            "gatts",
            1,
            1,
            "0.00",
        ),
        _result(
            "gatts_c",
            Words("Gatts fit: 1 − C", "Кривая Гаттса: 1 − C"),
            "gatts",
            1,
            2,
            results.FINE,
        ),
        _result(
            "gatts_k", Words("Gatts fit: K", "Кривая Гаттса: K"), "gatts", 1, 3, results.SCIENTIFIC
        ),
        _result(
            "gatts_s",
            Words("Gatts fit: S lgN", "Кривая Гаттса: S lgN"),
            "gatts",
            1,
            4,
            results.FINE,
        ),
        _result(
            "design",
            Words("Design stress at 2·10⁶, MPa", "Расчётное при 2·10⁶, МПа"),
            "fit",
            8,
            3,
            "0.0",
        ),
        _result("fat_free", Words("FAT, free slope", "FAT, свободный наклон"), "fit", 10, 2, "0.0"),
        _result("fat_3", Words("FAT, slope 3", "FAT, наклон 3"), "fit", 11, 2, "0.0"),
        _result("fat_class", Words("FAT class, if any", "Класс FAT, если есть"), "fit", 12, 2, "0"),
        Field(
            "note",
            Words("Notes", "Примечания"),
            f'={common.why(f"WELD_GATTS_FIT({_GATTS})")}&" | "&{common.why(_FIT)}',
        ),
    ),
    Plot(
        Words("S-N curve", "Кривая усталости"),
        Axis(Words("Cycles", "Число циклов"), "0E+00", log=True, least=1e4, most=1e8),
        Axis(Words("Stress, MPa", "Напряжение, МПа"), "0"),
        _HAS_DATA,
        (
            Curve(
                Words("Gatts, median", "Гаттс, медиана"),
                "line",
                [
                    (
                        life,
                        "IF(ISNUMBER({gatts_k}),WELD_GATTS_STRESS({x},{gatts_limit},{gatts_c},{gatts_k}),NA())",
                    )
                    for life in _LIVES
                ],
            ),
            Curve(
                Words("design", "расчётная"),
                "dashes",
                [
                    (life, f"IF(ISNUMBER(INDEX({{fit}},{row},3)),INDEX({{fit}},{row},3),NA())")
                    for row, life in enumerate((1e5, 5e5, 2e6, 1e7), 6)
                ],
            ),
            Curve(Words("failed", "разрушены"), "dots", _specimens(False)),
            Curve(Words("run-out", "не разрушены"), "rings", _specimens(True)),
        ),
    ),
    (
        Block(
            "gatts",
            Words("Gatts fit", "Кривая Гаттса"),
            _HAS_DATA,
            f"WELD_GATTS_FIT({_GATTS})",
            1,
            ["General"] * 4,
        ),
        Block(
            "fit",
            Words(
                "Maximum likelihood with run-outs", "Максимум правдоподобия с учётом неразрушенных"
            ),
            _HAS_DATA,
            _FIT,
            16,
            ["General", *[common.ANY_SIZE] * 3, "General"],
            printed=True,
        ),
        Block(
            "rivals",
            Words("Rival curves, by least squares", "Сравнение кривых по наименьшим квадратам"),
            _HAS_DATA,
            f"WELD_SN_COMPARE({_DATA},{{all_counts}},{_WITHIN},{{all_runouts}})",
            5,
            ["General", results.FINE, "0.00", "0.00", *[common.ANY_SIZE] * 2, "General"],
            printed=True,
        ),
    ),
)
