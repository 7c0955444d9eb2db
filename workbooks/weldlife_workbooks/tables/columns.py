"""The columns that several tables share."""

from functools import partial

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.tables import meanings
from weldlife_workbooks.tables.declaration import Content, column
from weldlife_workbooks.tables.units import (
    CYCLES,
    LENGTH,
    PIECES,
    STRESS,
    YEARLY,
    YEARS,
)

keep_names(__name__)

RANGE_NAMES = "Δσ|delta sigma|ΔS|nominal stress range|размах|размах напряжения|размахи напряжений"
RANGE_SYMBOLS = "S|σ|Sr|σr|Sn|σn|Snom|σnom|σн|σном|Δσn|Δσnom|Δσн|Δσном|ΔSn|ΔSnom|DS|Dσ"
AMPLITUDE_NAMES = "σa|sigma a|amplitude|амплитуда|амплитуда напряжения"

_WELD_NUMBER = (
    "weld no|weld nr|weld number|weld id|weld ref|weld name|weld mark|joint no|joint nr|"
    "joint number|joint ref|seam|seam no|№ шва|номер шва|шов №|обозначение шва|№ сварного шва|"
    "номер сварного шва|№ соединения|номер соединения|№ сварного соединения|"
    "номер сварного соединения|стык|№ стыка|номер стыка"
)
NODE = column(
    "node",
    message("column-node", "Node"),
    "Name of the node",
    aliases="node name|node id|№ узла|номер узла",
    content=Content.NAME,
)
NODE_SHEET = column(
    "sheet",
    message("column-node-sheet", "Node sheet"),
    "The sheet of the node, if its name stands on several",
    aliases="sheet|лист",
    content=Content.NAME,
)
JOINT = column(
    "joint",
    message("column-joint", "Joint"),
    "Name of the joint",
    aliases=f"joint name|joint id|weld|сварное соединение|шов|сварной шов|{_WELD_NUMBER}",
    last_choice=_WELD_NUMBER,
    content=Content.NAME,
    doubt_near_miss=False,
)
COUNT = column(
    "counts",
    message("column-count", "Count"),
    "Number of like joints; 1 if blank",
    PIECES,
    "n|qty|quantity|number of joints|no. of joints|number of specimens|no. of specimens|"
    "specimens|количество|кол|"
    "число соединений|количество соединений|кол-во соединений|число образцов|количество образцов|"
    "кол-во образцов|к-во|шт|pcs|number of welds|число швов|количество швов|кол-во швов",
    cased_name="n",
    is_something_else=meanings.holds_labels,
    checks=(partial(meanings.numbers_for_counts, key="counts"),),
    sought_in_titles=False,
)
STRESS_RANGE = column(
    "stress_range",
    message("column-stress-range", "Stress range"),
    "Nominal range Δσ",
    STRESS,
    RANGE_NAMES,
    symbols=RANGE_SYMBOLS,
    plus_minus=2,
)
LIFE = column(
    "cycles",
    message("column-cycles", "Cycles"),
    "Cycles at which Q is wanted",
    CYCLES,
    "N|number of cycles|no. of cycles|load cycles|циклы|циклов|количество циклов|кол-во циклов|"
    "число циклов нагружения",
    symbols="Nf|Ni|Nр|Nц",
    cased_name="N",
)
RATIO = column(
    "stress_ratio",
    message("column-r", "R"),
    "Stress ratio; 0.5 (as welded) if blank",
    aliases="stress ratio|load ratio|R ratio|коэффициент асимметрии|асимметрия|"
    "коэффициент асимметрии цикла|коэф. асимметрии|асимметрия цикла",
    symbols="Rσ|Rs",
    short_label="R",
    changes_nothing=lambda ratio: ratio == 0.5,
)
THICKNESS = column(
    "thickness",
    message("column-thickness", "Thickness"),
    "Plate thickness, which lowers strength above 25 mm",
    LENGTH,
    "t|thk|plate thickness|wall thickness|толщина листа|толщина стенки|толщина металла|δ mm|s mm",
    symbols="s|δ",
    after_value="thick|thickness|plate|plates",
)
SIGMA_1 = column(
    "sigma_1",
    message("column-sigma-1", "Sigma-1"),
    "Endurance limit under a symmetric cycle, without residual stress",
    STRESS,
    "сигма-1|б-1|endurance limit|fatigue limit|предел выносливости",
)
AMPLITUDE = column(
    "stress_amplitude",
    message("column-stress-amplitude", "Stress amplitude"),
    "Acting amplitude, for the margin",
    STRESS,
    AMPLITUDE_NAMES,
    symbols="Sa",
    plus_minus=1,
)
YIELD = column(
    "yield_strength",
    message("column-yield-strength", "Yield strength"),
    "σт",
    STRESS,
    "σт|σy|σ0.2|бт|sigma t|sigma y|fy|ReH|Rp0.2|yield|yield stress",
)
STRESS_FACTOR = column(
    "stress_factor",
    message("column-stress-factor", "Stress factor"),
    "Multiplies the stress",
    aliases="stress multiplier|stress coefficient|коэф. напряжений|коэффициент напряжения|"
    "множитель напряжений",
    symbols="k",
    holds_for_rows=True,
    changes_nothing=lambda factor: factor == 1,
)
YEARS_IN_SERVICE = column(
    "years",
    message("column-years-in-service", "Years in service"),
    "Years under this load so far",
    YEARS,
    "service years|age|лет в эксплуатации|годы эксплуатации|срок службы|возраст|"
    "years served|фактический срок службы",
    last_choice="срок службы",
    is_something_else=meanings.names_design_life,
    checks=(partial(meanings.design_life, key="years"),),
    sought_in_titles=False,
)
SPECTRUM = column(
    "spectrum",
    message("column-spectrum", "Spectrum"),
    "Name of the spectrum",
    aliases="load spectrum|спектр нагружения",
    content=Content.NAME,
)
CYCLES_PER_YEAR = column(
    "cycles_per_year",
    message("column-cycles-per-year", "Cycles per year"),
    "Cycles of the range in a year",
    YEARLY,
    "cycles/year|annual cycles|yearly cycles|N per year|n/year|число циклов в год|циклов за год|"
    "число циклов за год|циклов/год",
)
REQUIRED_YEARS = column(
    "required_years",
    message("column-required-years", "Required years"),
    "From the day of the run",
    YEARS,
    "required life|требуемый срок|срок продления",
    holds_for_rows=True,
)
