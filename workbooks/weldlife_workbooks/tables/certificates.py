"""The columns of a Materials table that are named as on a Russian mill certificate."""

import re

from weldlife.messages import message
from weldlife_udfs import materials
from weldlife_workbooks.tables.declaration import column
from weldlife_workbooks.tables.spelling import folded
from weldlife_workbooks.tables.units import KGF, Quantity

GRADE_NAMES = "steel|grade|steel grade|material grade|сталь|марка|марка стали|марка материала"
_OF_TEMPERATURE = folded("at|при|t|°|c|minus|минус")


class _AtATemperature(Quantity):
    def factor(self, unit: list[str]) -> float | None:
        """The test's temperature may stand with the unit, as in "KCV −40 °C, J/cm²"."""
        rest = [w for w in unit if w not in _OF_TEMPERATURE and not re.fullmatch(r"\d?0c?|\d5", w)]
        return super().factor(rest) if rest else 1.0


_PER_AREA = _AtATemperature(
    message("crack-unit-joule-per-area", "J/cm²"),
    "Дж/см²",
    {1: "J/cm2|Дж/см2", KGF: "kgf·m/cm2|кгс·м/см2", 100: "MJ/m2|МДж/м2", 0.1: "kJ/m2|кДж/м2"},
    listed=message("crack-units-energy-per-area", "J/cm², kgf·m/cm², MJ/m², kJ/m²"),
)
IMPACT_TOUGHNESS = (
    column(
        "kcv",
        message("column-kcv", "KCV"),
        "In place of Charpy energy, which is 0.8 times this. Of a test at the lowest service "
        "temperature, or colder",
        _PER_AREA,
        materials.KCV_NAMES,
    ),
    column(
        "kcu",
        message("column-kcu", "KCU"),
        "Cannot be converted. It is refused unless KCV, Charpy energy or Toughness is given too",
        _PER_AREA,
        materials.KCU_NAMES,
        doubt_near_miss=False,
    ),
)
