"""A material given as a range of names and values. The Materials table has the same names."""

import re
from dataclasses import dataclass
from typing import Any

from weldlife.cracks.material import LABELS, Material
from weldlife_udfs import cells
from weldlife_udfs.cells import CallError, Fault
from weldlife_udfs.declaration import Holds

INTENSITY, STRESS, LENGTH = "MPa·√m", "MPa", "mm"
_RUSSIAN_UNITS = {INTENSITY: "МПа·√м", STRESS: "МПа", LENGTH: "мм", "": ""}


@dataclass(frozen=True)
class Constant:
    key: str
    russian: str
    about: str
    unit: str = ""
    aliases: str = ""

    @property
    def label(self) -> str:
        return LABELS[self.key]


CONSTANTS = (
    Constant("paris_c", "C", "Of the default law, in m/cycle; 1.65E-11 if blank", "", "Paris C"),
    Constant("paris_m", "m", "Its exponent, given with C; 3 if blank", "", "Paris m"),
    Constant(
        "threshold",
        "ΔKth",
        "Threshold range; 2 if blank",
        INTENSITY,
        "dKth|delta Kth|threshold|порог",
    ),
    Constant("kfc", "Kfc", "Cyclic toughness; without it fracture is not checked", INTENSITY),
    Constant(
        "stress_ratio", "R", "Stress ratio, needed with Kfc and for pores", "", "stress ratio"
    ),
    Constant("zeta", "Дзета", "ς in m/cycle: with Alpha, selects the three-region law", "", "ς|ζ"),
    Constant("alpha", "Альфа", "α of the three-region law", "", "α"),
    Constant("yield_strength", "Предел текучести", "σ0.2, for pores", STRESS, "σт|σ0.2|yield"),
    Constant(
        "endurance_limit", "Предел выносливости", "σr as an amplitude, for pores", STRESS, "σr"
    ),
    Constant("gatts_k", "K Гаттса", "For pores: the S-N curve in amplitudes, as Gatts' K"),
    Constant("gatts_one_minus_c", "1-C Гаттса", "Its 1 − C"),
    Constant("power_a", "Степенная a", "Or as lg N = a − m·lg σa above the endurance limit"),
    Constant("power_m", "Степенная m", "Its m"),
    Constant("poisson", "Коэффициент Пуассона", "0.3 if blank", "", "Poisson's ratio|ν"),
    Constant("distance", "Критическое расстояние", "d, in place of eq. 1", LENGTH),
)


def _folded(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


_KEYS = {
    _folded(name + unit): constant.key
    for constant in CONSTANTS
    for name in filter(None, (constant.label, constant.russian, *constant.aliases.split("|")))
    for unit in ("", constant.unit, _RUSSIAN_UNITS[constant.unit])
}


def read_material(rows: list[Any]) -> Material:
    """Two columns, or two rows, of names and values. A name with a blank value is not given."""
    if all(cells.is_blank(cell) for row in rows for cell in row):
        return Material()
    names_on_top = len(rows) == 2 and all(isinstance(cell, str) and cell for cell in rows[0])
    pairs = (
        list(zip(*rows, strict=True))
        if names_on_top and len(rows[0]) > 1 and not _is_name(rows[1][0])
        else rows
    )
    if len(pairs[0]) != 2:
        raise CallError(
            Fault(cells.VALUE, "material must be a range of two columns: names and values")
        )
    given: dict[str, float] = {}
    for name, cell in pairs:
        if cells.is_blank(cell):
            continue
        if not _is_name(name):
            known = ", ".join(LABELS.values())
            raise CallError(
                Fault(cells.VALUE, f'material has the unknown name "{name or ""}": use {known}')
            )
        key = _KEYS[_folded(name)]
        number = cells.read_cell(cell, f"the material's {name}", Holds.NUMBER)
        if isinstance(number, Fault):
            raise CallError(number)
        if key in given:
            raise CallError(Fault(cells.VALUE, f"material has {name} twice"))
        given[key] = number
    return Material(**given)


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and _folded(cell) in _KEYS
