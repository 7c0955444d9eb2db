"""The input tables and their columns."""

from weldlife_workbooks.tables.declaration import Column, Content, TableKind, name_column
from weldlife_workbooks.tables.units import CYCLES, FRACTION, INTENSITY, LENGTH, PIECES, STRESS

_RANGE_NAMES = "Δσ|delta sigma|ΔS|nominal stress range|размах|размах напряжения|размахи напряжений"
_AMPLITUDE_NAMES = "σa|sigma a|amplitude|амплитуда|амплитуда напряжения"

JOINT = name_column(
    "joint",
    "Joint",
    "Соединение",
    "Name of the joint",
    "joint name|joint id|weld|сварное соединение|шов|сварной шов",
)
COUNT = Column(
    "counts",
    "Count",
    "Кол-во",
    "Number of like joints; 1 if blank",
    PIECES,
    "n|qty|quantity|number of joints|no. of joints|number of specimens|specimens|количество|кол|"
    "число соединений|количество соединений|кол-во соединений|число образцов|количество образцов|"
    "кол-во образцов",
)
STRESS_RANGE = Column(
    "stress_range", "Stress range", "Размах напряжений", "Nominal range Δσ", STRESS, _RANGE_NAMES
)
LIFE = Column(
    "cycles",
    "Cycles",
    "Число циклов",
    "Cycles at which Q is wanted",
    CYCLES,
    "N|number of cycles|no. of cycles|load cycles|циклы|циклов|количество циклов|кол-во циклов|"
    "число циклов нагружения",
)
RATIO = Column(
    "stress_ratio",
    "R",
    "R",
    "Stress ratio; 0.5 (as welded) if blank",
    aliases="stress ratio|load ratio|R ratio|коэффициент асимметрии|асимметрия|"
    "коэффициент асимметрии цикла|коэф. асимметрии|асимметрия цикла",
)
THICKNESS = Column(
    "thickness",
    "Thickness",
    "Толщина",
    "Plate thickness, which lowers strength above 25 mm",
    LENGTH,
    "t|thk|plate thickness|wall thickness|толщина листа|толщина стенки|толщина металла",
)
SIGMA_1 = Column(
    "sigma_1",
    "Sigma-1",
    "σ−1",
    "Endurance limit under a symmetric cycle, without residual stress",
    STRESS,
    "сигма-1|б-1|endurance limit|fatigue limit|предел выносливости",
)
AMPLITUDE = Column(
    "stress_amplitude",
    "Stress amplitude",
    "Амплитуда напряжений",
    "Acting amplitude, for the margin",
    STRESS,
    _AMPLITUDE_NAMES,
)
YIELD = Column(
    "yield_strength",
    "Yield strength",
    "Предел текучести",
    "σт",
    STRESS,
    "σт|σy|σ0.2|бт|sigma t|sigma y|fy|ReH|Rp0.2|yield|yield stress",
)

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
            "допустимая вероятность отказа|допускаемая вероятность отказа",
        ),
    ),
    (("node",), ("fat", "kx", "a"), ("stress_range",), ("cycles",)),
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
            "σm|σср|sigma m|среднее напряжение цикла|средние напряжения",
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
            f"σ|sigma|σmax|max stress|напряжения|stress range|размах напряжений|{_RANGE_NAMES}|"
            f"stress amplitude|амплитуда напряжений|{_AMPLITUDE_NAMES}",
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

KINDS = (JOINTS, RESIDUAL, TESTS, DEFECTS)
