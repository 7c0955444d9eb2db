"""The units that a header or a cell may name, as factors to MPa, mm, cycles and years."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from weldlife.messages import Message, in_every_language, message, verbatim
from weldlife_workbooks.tables.spelling import folded

KSI = 6.894757293168361
KGF = 9.80665
INCH = 25.4
_CYCLE_WORDS = folded("cycles|cycle|циклов|циклы|цикл|циклах|ц|of|x")
_MULTIPLES = {
    1e3: "thousand|thousands|тыс|тысяч|тысячи|тысячах|k|000|1000|kcycles",
    1e6: "million|millions|млн|миллионов|миллионы|миллионах|mln|mio|M|1000000|Mcycles",
}


@dataclass(frozen=True, eq=False)
class Quantity:
    unit: str
    russian: str
    spellings: dict[float, str]
    counted: bool = False
    """Whether it may come in thousands or millions."""
    title: Callable[[str], Message] | None = None
    """Makes a header of a column's name, where only some languages name the unit."""
    listed: str = ""
    """The message that tells a user which units are accepted."""

    def titled(self, name: str) -> str:
        """A column's name with this unit."""
        if self.title:
            return self.title(name)
        return verbatim("{name}, {unit}", name=name, unit=self.unit) if self.unit else name

    @cached_property
    def _factors(self) -> dict[str, float]:
        spellings = [*self.spellings.items(), *(_MULTIPLES.items() if self.counted else ())]
        spellings += [(1, unit) for unit in in_every_language(self.titled(""))]
        return {name: factor for factor, names in spellings for name in folded(names)}

    def factor(self, unit: list[str]) -> float | None:
        """The factor of a unit given as folded words; None if it is not one of this quantity."""
        if self.counted:
            unit = [word for word in unit if word not in _CYCLE_WORDS]
            text = "".join(unit)
            endings = (n for n, factor in self._factors.items() if factor == 1 and text.endswith(n))
            text = text.removesuffix(max(endings, key=len, default=""))
            # N·10⁻⁶ and N, 10⁶ both mean millions: no one counts millionths of a cycle.
            if power := re.fullmatch(r"x?(?:10|1e0?)([3-9])", text):
                return 10.0 ** int(power[1])
            return self._factors.get(text.removeprefix("x")) if text else 1.0
        return self._factors.get("".join(unit))

    @property
    def accepted(self) -> str:
        if self.listed:
            return self.listed
        names = [spellings.split("|")[0] for spellings in self.spellings.values()]
        return ", ".join(names + ["thousands", "millions", "10^6"] * self.counted)


STRESS = Quantity(
    message("table-unit-mpa", "MPa"),
    "МПа",
    {
        1: "MPa|МПа|N/mm2|Н/мм2|N/mm-2|MN/m2|МН/м2|Н/кв.мм",
        1e-3: "kPa|кПа|kN/m2|кН/м2",
        1e-6: "Pa|Па|N/m2|Н/м2",
        1e3: "GPa|ГПа|kN/mm2|кН/мм2",
        10: "kN/cm2|кН/см2",
        KSI: "ksi",
        KSI / 1000: "psi",
        KGF: "kgf/mm2|кгс/мм2|кг/мм2|kg/mm2|кгс/кв.мм",
        KGF / 100: "kgf/cm2|кгс/см2|кг/см2|kg/cm2",
    },
    listed=message("table-units-stress", "MPa, kPa, Pa, GPa, kN/cm2, ksi, psi, kgf/mm2, kgf/cm2"),
)
LENGTH = Quantity(
    message("table-unit-mm", "mm"),
    "мм",
    {1: "mm", 10: "cm", 1e3: "m", 1e-3: "µm|um|мкм|micron|microns", INCH: "in|inch|inches|дюйм"},
    listed=message("table-units-length", "mm, cm, m, µm, in"),
)
INTENSITY = Quantity(
    message("table-unit-intensity", "MPa·√m"),
    "МПа·√м",
    {
        1: "MPa√m|МПа√м|MPa m^0.5|МПа м^0.5|MPa m^1/2|МПа м^1/2|MPa sqrt(m)|MN/m^1.5|MN/m^3/2",
        1e-3**0.5: "MPa√mm|МПа√мм|MPa mm^0.5|N/mm^1.5|N/mm^3/2|Н/мм^1.5|Н/мм^3/2",
        KSI * (INCH / 1000) ** 0.5: "ksi√in|ksi in^0.5|ksi sqrt(in)",
    },
    listed=message("table-units-intensity", "MPa√m, MPa√mm, ksi√in"),
)
CYCLES = Quantity(
    "",
    "",
    {1: "cycles"},
    counted=True,
    listed=message("table-units-cycles", "cycles, thousands, millions, 10^6"),
)
YEARLY = Quantity(
    "",
    "",
    {1: "per year|1/year|year|yr|1/год|в год|год"},
    counted=True,
    listed=message("table-units-yearly", "per year, thousands, millions, 10^6"),
)
YEARS = Quantity(
    "",
    "лет",
    {1: "years|year|yr|yrs|y|лет|год|года|годы|годах|г", 1 / 12: "months|мес|месяцев"},
    title=lambda name: message("unit-title-years", "{name}", name=name),
    listed=message("table-units-years", "years, months"),
)
FRACTION = Quantity(
    "",
    "",
    {1: "fraction|доли|доля|доли ед", 0.01: "%|percent|процентов"},
    listed=message("table-units-fraction", "fraction, %"),
)
PIECES = Quantity(
    "", "", {1: "pcs|pc|pieces|ea|шт|штук|ед"}, listed=message("table-units-pieces", "pcs")
)
NUMBER = Quantity(
    "",
    "",
    {1: "no unit|dimensionless|безразм|б/р"},
    listed=message("table-units-number", "no unit"),
)
GROWTH = Quantity(
    "",
    "",
    {
        1: "fraction|доли|доля|per year|в год|1/year|1/год",
        0.01: "%|percent|%/yr|%/year|% per year|% a year|% p.a.|% в год|%/год",
    },
    listed=FRACTION.listed,
)
METRES = Quantity(
    message("table-unit-m", "m"),
    "м",
    {1: "m", 1e-2: "cm", 1e-3: "mm", 12 * INCH / 1000: "ft|feet"},
    listed=message("table-units-metres", "m, cm, mm, ft"),
)
MASS = Quantity(
    message("table-unit-t", "t"),
    "т",
    {1: "t|tonne|tonnes|тс|тонн|тонны", 1e-3: "kg|кг|кгс", 1 / KGF: "kN|кН"},
    listed=message("table-units-mass", "t, kg, kN"),
)
FORCE = Quantity(
    message("table-unit-kn", "kN"),
    "кН",
    {1: "kN", KGF: "t|tf|tonne|tonnes|тс|тонн", KGF / 1000: "kg|кг|kgf|кгс", 4.4482216: "kip|kips"},
    listed=message("table-units-force", "kN, t, kg, kip"),
)
STRESS_PER_FORCE = Quantity(
    message("table-unit-mpa-per-kn", "MPa/kN"),
    "МПа/кН",
    {
        1: "MPa per kN|МПа на кН|N/mm2/kN|N/mm2 per kN",
        1e-3: "kPa/kN|кПа/кН|MPa/MN|МПа/МН",
        1 / KGF: "MPa/t|MPa per t|МПа/т|МПа/тс",
    },
    listed=message("table-units-stress-per-force", "MPa/kN, kPa/kN, MPa/t"),
)
MOMENT_PER_FORCE = Quantity(
    message("table-unit-knm-per-kn", "kNm/kN"),
    "кН·м/кН",
    {1: "kNm per kN|m|м"},
    listed=message("table-units-moment-per-force", "kNm/kN, m"),
)
SECTION_MODULUS = Quantity(
    message("table-unit-cm3", "cm³"),
    "см³",
    {1: "cm3|см3", 1e-3: "mm3|мм3", 1e6: "m3|м3", (INCH / 10) ** 3: "in3"},
    listed=message("table-units-section-modulus", "cm3, mm3, m3, in3"),
)
QUANTITIES = (STRESS, LENGTH, INTENSITY, CYCLES, YEARLY, YEARS, FRACTION, PIECES, NUMBER)
_FOREIGN = folded("°C|°|град|deg|kg|кг|t|kN|кН|s|h|ч|Hz|Гц|kW|кВт|rpm|об/мин")


def is_unit(unit: list[str]) -> bool:
    return "".join(unit) in _FOREIGN or any(q.factor(unit) is not None for q in QUANTITIES)
