"""A material given as a range of names and values. The Materials table has the same names."""

import re
from dataclasses import dataclass
from typing import Any

from weldlife.cracks.material import LABELS, Material
from weldlife.messages import in_every_language, joined, message, worded
from weldlife_udfs import cells
from weldlife_udfs.cells import CallError, Fault
from weldlife_udfs.declaration import Holds
from weldlife_udfs.words import simplified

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


def _constant(key: str, about: str, unit: str = "", aliases: str = "") -> Constant:
    return Constant(key, worded(LABELS[key], "ru"), about, unit, aliases)


CONSTANTS = (
    _constant("paris_c", "Of the default law, in m/cycle; 1.65E-11 if blank", "", "Paris C"),
    _constant("paris_m", "Its exponent, given with C; 3 if blank", "", "Paris m"),
    _constant(
        "threshold",
        "Threshold range; 2 if blank",
        INTENSITY,
        "dKth|delta Kth|threshold|порог",
    ),
    _constant("kfc", "Cyclic toughness; without it fracture is not checked", INTENSITY),
    _constant("stress_ratio", "Stress ratio, needed with Kfc and for pores", "", "stress ratio"),
    _constant("zeta", "ς in m/cycle: with Alpha, selects the three-region law", "", "ς|ζ"),
    _constant("alpha", "α of the three-region law", "", "α"),
    _constant("yield_strength", "σ0.2, for pores", STRESS, "σт|σ0.2|yield"),
    _constant("endurance_limit", "σr as an amplitude, for pores", STRESS, "σr"),
    _constant("gatts_k", "For pores: the S-N curve in amplitudes, as Gatts' K", "", "K Гаттса"),
    _constant("gatts_one_minus_c", "Its 1 − C", "", "1-C Гаттса"),
    _constant("power_a", "Or as lg N = a − m·lg σa above the endurance limit", "", "Степенная a"),
    _constant("power_m", "Its m", "", "Степенная m"),
    _constant("poisson", "0.3 if blank", "", "Poisson's ratio|ν"),
    _constant("distance", "d, in place of eq. 1", LENGTH),
)


_LOOK_ALIKES = str.maketrans("аекмосрху", "aekmocpxy")
"""Cyrillic letters that people type for Latin ones, as С for C."""


def _folded(name: str) -> str:
    return re.sub(r"\W", "", simplified(name)).translate(_LOOK_ALIKES)


_KEYS = {
    _folded(name + unit): constant.key
    for constant in CONSTANTS
    for name in filter(None, (*in_every_language(constant.label), *constant.aliases.split("|")))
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
            Fault(
                cells.VALUE,
                message(
                    "crack-material-range-shape",
                    "material must be a range of two columns: names and values",
                ),
            )
        )
    given: dict[str, float] = {}
    for name, cell in pairs:
        if cells.is_blank(cell):
            continue
        if not _is_name(name):
            known = joined(LABELS.values(), ", ")
            raise CallError(
                Fault(
                    cells.VALUE,
                    message(
                        "crack-material-unknown-name",
                        'material has the unknown name "{name}": use {known}',
                        name=name or "",
                        known=known,
                    ),
                )
            )
        key = _KEYS[_folded(name)]
        number = cells.read_cell(
            cell, message("crack-material-value", "the material's {name}", name=name), Holds.NUMBER
        )
        if isinstance(number, Fault):
            raise CallError(number)
        if key in given:
            raise CallError(
                Fault(
                    cells.VALUE,
                    message("crack-material-name-twice", "material has {name} twice", name=name),
                )
            )
        given[key] = number
    return Material(**given)


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and _folded(cell) in _KEYS
