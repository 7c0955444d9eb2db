"""The columns of factors on stress and of the environment, which several tables share."""

from weldlife.messages import message
from weldlife_udfs.words import Choices
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn
from weldlife_workbooks.results.columns import FACTORS
from weldlife_workbooks.tables.declaration import Content, column


def is_one(factor: float) -> bool:
    return factor == 1


SCF = column(
    "scf",
    message("column-scf", "SCF"),
    "Stress concentration factor, for what the class does not include; 1 if blank",
    aliases="Kt|stress concentration factor|stress concentration|concentration factor|"
    "hot spot factor|geometric SCF|structural SCF|hot spot SCF|ασ|ККН|коэффициент концентрации|"
    "коэффициент концентрации напряжений|теоретический коэффициент концентрации|"
    "концентрация напряжений",
    symbols="K|Kσ|Ks|Khs|Kg|α|factor",
    not_written="КТ|kt",
    holds_for_rows=True,
    changes_nothing=is_one,
)
FURTHER = (
    SCF,
    column(
        "misalignment_factor",
        message("column-misalignment-factor", "Misalignment factor"),
        "km, which multiplies the stress; 1 if blank",
        aliases="km|stress magnification factor|magnification factor|eccentricity factor|"
        "misalignment SCF|коэффициент смещения кромок|коэффициент несоосности",
        symbols="k",
        not_written="км|Км|КМ|KM",
        doubt_near_miss=False,
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
    column(
        "dynamic_factor",
        message("column-dynamic-factor", "Dynamic factor"),
        "Multiplies the stress: 1.15 adds 15 %; 1 if blank",
        aliases="impact factor|DAF|dynamic amplification factor|dynamic amplification|"
        "dynamic load factor|dynamic coefficient|Kd|Kdyn|Кд|Кдин|коэффициент динамичности|"
        "динамический коэффициент|коэффициент динамики",
        symbols="k|φ|φ2|φfat|ψ|1+μ",
        not_written="КД",
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
    column(
        "load_factor",
        message("column-load-factor", "Load factor"),
        "Such as γFf. It multiplies the stress; 1 if blank",
        aliases="γFf|gamma Ff|γf|partial load factor|load partial factor|коэффициент нагрузки|"
        "коэффициент надёжности по нагрузке|коэффициент перегрузки",
        symbols="k|γ",
        doubt_near_miss=False,
        holds_for_rows=True,
        changes_nothing=is_one,
    ),
)
"""What multiplies the stress besides Stress factor."""

ENVIRONMENTS = Choices(
    {
        "air": message("environment-air", "air"),
        "sea": message("environment-sea", "sea water"),
        "cp": message("environment-protected", "cathodic protection"),
        "free": message("environment-free", "free corrosion"),
    },
    {
        "air": ("in air", "dry", "indoor", "indoors", "на воздухе", "в помещении"),
        "sea": ("in sea water", "salt water", "submerged", "в морской воде"),
        "cp": (
            *("sea water with cathodic protection", "sea water with cp", "sea water cp"),
            *("sea water, cp", "морская вода с катодной защитой"),
        ),
        "free": ("fc", "corrosion", "corrosive", "sea water, free corrosion", "коррозия"),
    },
)
ENVIRONMENT = column(
    "environment",
    message("column-environment", "Environment"),
    "air, cathodic protection, free corrosion or sea water; air if blank, or that of the Curve",
    aliases="service environment|corrosion environment|окружающая среда|среда эксплуатации|"
    "рабочая среда",
    content=Content.NAME,
    choices=ENVIRONMENTS,
    doubt_near_miss=False,
    holds_for_rows=True,
)

RESULTS = (
    ResultColumn("Total factor", message("result-total-factor", "Total factor"), results.FACTOR),
    FACTORS,
)
