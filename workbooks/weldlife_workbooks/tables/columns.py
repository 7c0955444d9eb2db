"""The columns that several tables share."""

from weldlife_workbooks.tables.declaration import Column, name_column
from weldlife_workbooks.tables.units import (
    CYCLES,
    LENGTH,
    PIECES,
    STRESS,
    YEARLY,
    YEARS,
)

RANGE_NAMES = "Δσ|delta sigma|ΔS|nominal stress range|размах|размах напряжения|размахи напряжений"
RANGE_SYMBOLS = "S|σ|Sr|σr|Sn|σn|Snom|σnom|σн|σном|Δσn|Δσnom|Δσн|Δσном|ΔSn|ΔSnom|DS|Dσ"
AMPLITUDE_NAMES = "σa|sigma a|amplitude|амплитуда|амплитуда напряжения"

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
    "n|qty|quantity|number of joints|no. of joints|number of specimens|no. of specimens|"
    "specimens|количество|кол|"
    "число соединений|количество соединений|кол-во соединений|число образцов|количество образцов|"
    "кол-во образцов|к-во|шт|pcs|number of welds|число швов|количество швов|кол-во швов",
)
STRESS_RANGE = Column(
    "stress_range",
    "Stress range",
    "Размах напряжений",
    "Nominal range Δσ",
    STRESS,
    RANGE_NAMES,
    symbols=RANGE_SYMBOLS,
)
LIFE = Column(
    "cycles",
    "Cycles",
    "Число циклов",
    "Cycles at which Q is wanted",
    CYCLES,
    "N|number of cycles|no. of cycles|load cycles|циклы|циклов|количество циклов|кол-во циклов|"
    "число циклов нагружения",
    symbols="Nf|Ni|Nр|Nц",
)
RATIO = Column(
    "stress_ratio",
    "R",
    "R",
    "Stress ratio; 0.5 (as welded) if blank",
    aliases="stress ratio|load ratio|R ratio|коэффициент асимметрии|асимметрия|"
    "коэффициент асимметрии цикла|коэф. асимметрии|асимметрия цикла",
    symbols="Rσ|Rs",
)
THICKNESS = Column(
    "thickness",
    "Thickness",
    "Толщина",
    "Plate thickness, which lowers strength above 25 mm",
    LENGTH,
    "t|thk|plate thickness|wall thickness|толщина листа|толщина стенки|толщина металла|δ mm|s mm",
    symbols="s|δ",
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
    AMPLITUDE_NAMES,
    symbols="Sa",
)
YIELD = Column(
    "yield_strength",
    "Yield strength",
    "Предел текучести",
    "σт",
    STRESS,
    "σт|σy|σ0.2|бт|sigma t|sigma y|fy|ReH|Rp0.2|yield|yield stress",
)
STRESS_FACTOR = Column(
    "stress_factor",
    "Stress factor",
    "Коэффициент напряжений",
    "Multiplies the stress",
    aliases="load factor|коэф. напряжений|множитель напряжений",
)
YEARS_IN_SERVICE = Column(
    "years",
    "Years in service",
    "Срок эксплуатации",
    "Years under this load so far",
    YEARS,
    "service years|age|лет в эксплуатации|годы эксплуатации|срок службы|возраст|"
    "years served|фактический срок службы",
    last_choice="срок службы",
)
SPECTRUM = name_column(
    "spectrum", "Spectrum", "Спектр", "Name of the spectrum", "load spectrum|спектр нагружения"
)
CYCLES_PER_YEAR = Column(
    "cycles_per_year",
    "Cycles per year",
    "Циклов в год",
    "Cycles of the range in a year",
    YEARLY,
    "cycles/year|annual cycles|yearly cycles|N per year|n/year|число циклов в год|циклов за год|"
    "число циклов за год|циклов/год",
)
