"""The input tables and their columns."""

from weldlife_workbooks.tables.columns import (
    AMPLITUDE,
    AMPLITUDE_NAMES,
    COUNT,
    CYCLES_PER_YEAR,
    JOINT,
    LIFE,
    RANGE_NAMES,
    RATIO,
    SIGMA_1,
    SPECTRUM,
    STRESS_FACTOR,
    STRESS_RANGE,
    THICKNESS,
    YEARS_IN_SERVICE,
    YIELD,
)
from weldlife_workbooks.tables.crack_kinds import CRACKS, MATERIALS
from weldlife_workbooks.tables.declaration import Column, Content, TableKind, name_column
from weldlife_workbooks.tables.units import CYCLES, FRACTION, INTENSITY, LENGTH, STRESS, YEARS

JOINTS = TableKind(
    "Joints",
    "One row for each group of like joints in a node.",
    (
        name_column(
            "node", "Node", "Узел", "Name of the node", "node name|node id|№ узла|номер узла"
        ),
        JOINT,
        Column(
            "fat",
            "FAT",
            "Класс FAT",
            "Fatigue class, 36 to 180.7",
            STRESS,
            "ФАТ|FAT class|fatigue class|detail category|класс усталости|класс",
        ),
        Column("kx", "Kx", "Kx", "Joint factor, 1.3 to 5, in place of FAT"),
        Column("a", "A", "A", "Weibull A, with B in place of FAT", STRESS, "Weibull A|параметр A"),
        Column("b", "B", "B", "Weibull B", STRESS, "Weibull B|параметр B"),
        COUNT,
        STRESS_RANGE,
        LIFE,
        RATIO,
        THICKNESS,
        Column(
            "thickness_exponent",
            "Thickness exponent",
            "Показатель толщины",
            "n of the factor (t/25)^n; 0.3 if blank",
        ),
        Column(
            "allowed",
            "Allowed probability",
            "Допустимая вероятность",
            "Limit for the node; 0.05 if blank in all its rows",
            FRACTION,
            "allowable probability|allowed Q|Q allowed|допускаемая вероятность|Qдоп|"
            "предельная вероятность|допустимая вероятность отказа|допускаемая вероятность отказа",
        ),
        SPECTRUM.described("A name in a Spectra table, in place of Stress range and Cycles"),
        STRESS_FACTOR.described("Multiplies the spectrum, or the stress range; 1 if blank"),
        CYCLES_PER_YEAR.described("With Years in service, in place of Cycles"),
        YEARS_IN_SERVICE.described("If blank, those of the node's other rows"),
        Column(
            "horizon",
            "Horizon",
            "Горизонт",
            "Years ahead for the plan's second Q; 10 if blank",
            YEARS,
            "planning horizon|горизонт планирования",
        ),
        Column(
            "date",
            "Assessment date",
            "Дата оценки",
            "From which due dates count. Like Horizon, it may stand in one row, or beside its "
            "name in a title block",
            aliases="date of assessment",
            content=Content.DATE,
        ),
    ),
    (
        ("node",),
        ("fat", "kx", "a"),
        ("stress_range", "spectrum"),
        ("cycles", "cycles_per_year", "spectrum"),
    ),
)

SPECTRA = TableKind(
    "Spectra",
    "One row for each block of a year's load spectrum.",
    (
        SPECTRUM,
        STRESS_RANGE,
        CYCLES_PER_YEAR,
        STRESS_FACTOR.described("Multiplies the block's range; 1 if blank"),
    ),
    (("spectrum",), ("stress_range",), ("cycles_per_year",)),
)

RESIDUAL = TableKind(
    "Residual",
    "One row for each joint with residual stress.",
    (
        JOINT,
        SIGMA_1,
        Column(
            "ultimate_strength",
            "Ultimate strength",
            "Предел прочности",
            "σв",
            STRESS,
            "σв|σu|бв|sigma b|sigma u|Rm|UTS|fu|ultimate|tensile strength|"
            "ultimate tensile strength|временное сопротивление",
        ),
        YIELD,
        Column(
            "residual_stress",
            "Residual stress",
            "Остаточное напряжение",
            "Steady residual stress",
            STRESS,
            "σост|σres|sigma res|residual|остаточные напряжения",
        ),
        Column(
            "mean_stress",
            "Mean stress",
            "Среднее напряжение",
            "Mean stress of the load cycle; 0 if blank",
            STRESS,
            "σm|σср|sigma m|среднее напряжение цикла|средние напряжения|static stress|"
            "статическое напряжение",
        ),
        AMPLITUDE,
    ),
    (("joint",), ("sigma_1",), ("ultimate_strength",), ("yield_strength",), ("residual_stress",)),
)

TESTS = TableKind(
    "Tests",
    "One row for each specimen, or for the mean life of a level. What holds for a whole series "
    "may stand in any one of its rows.",
    (
        name_column(
            "series",
            "Series",
            "Серия",
            "Name of the series; without this column the table is one series",
            "test series|series id|dataset|dataset id|серия испытаний|№ серии",
        ),
        Column(
            "stress",
            "Stress",
            "Напряжение",
            "Stress of the test; the results are of the same kind",
            STRESS,
            f"σ|sigma|σmax|max stress|напряжения|stress range|размах напряжений|{RANGE_NAMES}|"
            f"stress amplitude|амплитуда напряжений|{AMPLITUDE_NAMES}",
        ),
        Column(
            "cycles",
            "Cycles",
            "Число циклов",
            "Life, or the cycles at which a run-out was stopped",
            CYCLES,
            f"{LIFE.aliases}|Nf|life|cycles to failure|mean cycles|долговечность|"
            "число циклов до разрушения",
        ),
        COUNT.described("Specimens in the row; 1 if blank"),
        Column(
            "runouts",
            "Run-out",
            "Не разрушен",
            "Yes or 1 for a specimen that did not fail",
            aliases="run-outs|censored|survived|без разрушения|не разрушился|неразрушенный|снят",
            content=Content.MARK,
        ),
        Column(
            "failed",
            "Failed",
            "Разрушен",
            "The opposite of Run-out, in its place; must not be blank",
            aliases="fracture|fractured|failure|broken|разрушение|разрушился",
            content=Content.MARK,
        ),
        Column(
            "endurance_limit",
            "Endurance limit",
            "Предел выносливости",
            "σR of the series, if known",
            STRESS,
            "σR|sigma R|fatigue limit",
        ),
        Column("one_minus_c", "1-C", "1−C", "1 − C of the series, if known"),
        Column("s_within", "S within", "S внутри уровней", "Scatter of lg N that level means hide"),
        name_column(
            "method",
            "Gatts method",
            "Метод Гаттса",
            "least-squares if blank, two-level, fixed-c, three-level or search",
        ),
        name_column(
            "curve",
            "Design curve",
            "Расчётная кривая",
            "For the fit with run-outs: gatts if blank, exponential, hyperbolic or power",
        ),
        Column(
            "survival",
            "Survival probability",
            "Вероятность неразрушения",
            "Of the design curve; 0.95 if blank",
            FRACTION,
            "survival",
        ),
        Column(
            "confidence",
            "Confidence",
            "Доверительная вероятность",
            "Of the bounds and the design curve; 0.95 if blank",
            FRACTION,
            "confidence level",
        ),
        RATIO.described("Stress ratio of the tests, for the FAT class; 0.5 if blank"),
    ),
    (("stress",), ("cycles",)),
)

DEFECTS = TableKind(
    "Defects",
    "One row for each hole or pore.",
    (
        name_column("defect", "Defect", "Дефект", "Name of the defect", "defect id|№ дефекта"),
        Column("radius", "Radius", "Радиус", "Radius", LENGTH, "R|Ra|defect radius|радиус дефекта"),
        Column(
            "diameter",
            "Diameter",
            "Диаметр",
            "In place of Radius",
            LENGTH,
            "d|Ø|defect diameter|диаметр дефекта",
        ),
        SIGMA_1,
        Column("kth", "Kth", "Kth", "Threshold K at R = −1, for the crack length", INTENSITY),
        AMPLITUDE,
    ),
    (("defect",), ("radius", "diameter"), ("sigma_1",)),
)

KINDS = (JOINTS, RESIDUAL, TESTS, DEFECTS, CRACKS, MATERIALS, SPECTRA)
