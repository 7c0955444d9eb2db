"""The input tables and their columns."""

from weldlife_workbooks.tables.columns import (
    AMPLITUDE,
    COUNT,
    CYCLES_PER_YEAR,
    JOINT,
    LIFE,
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
from weldlife_workbooks.tables.sn_kinds import TESTS
from weldlife_workbooks.tables.units import FRACTION, INTENSITY, LENGTH, STRESS, YEARS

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
        Column(
            "stress_relieved",
            "Stress relieved",
            "Напряжения сняты",
            "Yes if residual stress was removed. Without a yes, R below 0.5 is not relied on",
            aliases="stress relief|PWHT|остаточные напряжения сняты|снятие напряжений|"
            "снятие остаточных напряжений",
            content=Content.MARK,
        ),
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
        Column(
            "constant_amplitude",
            "Constant amplitude",
            "Постоянная амплитуда",
            "Yes if no larger cycle ever occurs. Without a yes, a range with Cycles per year is a "
            "service load, which has no fatigue limit",
            aliases="амплитуда постоянна|регулярное нагружение",
            content=Content.MARK,
        ),
        YEARS_IN_SERVICE.described(
            "On the Assessment date. If blank, those of the node's oldest row"
        ),
        Column(
            "since",
            "In service since",
            "В эксплуатации с",
            "A date, in place of Years in service with Assessment date",
            aliases="in service from|commissioning date|дата ввода в эксплуатацию",
            content=Content.DATE,
        ),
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
            "The day on which Years in service were true. Like Horizon, it may stand in one row "
            "of the sheet, or beside its name in a title block",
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
