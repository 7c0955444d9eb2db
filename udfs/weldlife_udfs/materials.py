"""A material given as a range of names and values. The Materials table has the same names."""

import re
from dataclasses import dataclass
from typing import Any

from weldlife.cracks import laws
from weldlife.cracks.material import LABELS, LAW_LABEL, Material
from weldlife.messages import in_every_language, joined, message, worded
from weldlife.validity import OutsideMethodError, positive
from weldlife_udfs import cells
from weldlife_udfs.cells import CallError, Fault
from weldlife_udfs.declaration import Holds
from weldlife_udfs.words import Choices, simplified

INTENSITY, STRESS, LENGTH = "MPa·√m", "MPa", "mm"
ENERGY = "J"
_RUSSIAN_UNITS = {ENERGY: "Дж", INTENSITY: "МПа·√м", STRESS: "МПа", LENGTH: "мм", "": ""}
LAWS = Choices(
    {keyword: law.name for keyword, law in laws.LAWS.items()},
    {keyword: law.spellings for keyword, law in laws.LAWS.items()},
)
LAW_ALIASES = "growth law|crack growth law|закон|закон роста трещины"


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
        "Threshold range; if blank, that of the Law, or else 2",
        INTENSITY,
        "dKth|delta Kth|threshold|порог",
    ),
    _constant("kfc", "Cyclic toughness; without it fracture is not checked", INTENSITY),
    _constant("stress_ratio", "Stress ratio, needed with Kfc and for pores", "", "stress ratio"),
    _constant("zeta", "ς in m/cycle: with Alpha, selects the three-region law", "", "ς|ζ"),
    _constant("alpha", "α of the three-region law", "", "α"),
    _constant("yield_strength", "σ0.2, for pores and the critical size", STRESS, "σт|σ0.2|yield"),
    _constant("endurance_limit", "σr as an amplitude, for pores", STRESS, "σr"),
    _constant("gatts_k", "For pores: the S-N curve in amplitudes, as Gatts' K", "", "K Гаттса"),
    _constant("gatts_one_minus_c", "Its 1 − C", "", "1-C Гаттса"),
    _constant("power_a", "Or as lg N = a − m·lg σa above the endurance limit", "", "Степенная a"),
    _constant("power_m", "Its m", "", "Степенная m"),
    _constant("poisson", "0.3 if blank", "", "Poisson's ratio|ν"),
    _constant("distance", "d, in place of eq. 1", LENGTH),
    _constant(
        "toughness",
        "Kmat, for the critical size",
        INTENSITY,
        "Kmat|KIc|K1c|fracture toughness|вязкость разрушения",
    ),
    _constant(
        "charpy",
        "V-notch energy at the lowest service temperature, if Toughness is not known",
        ENERGY,
        "Charpy|CVN|KV|impact energy|работа удара|энергия удара",
    ),
    _constant(
        "ultimate_strength",
        "σв, for the critical size",
        STRESS,
        "σв|σu|Rm|fu|UTS|tensile strength|ultimate tensile strength|временное сопротивление",
    ),
)
KCV_NAMES = "KCV|ударная вязкость KCV|impact toughness KCV|impact strength KCV"
KCU_NAMES = (
    "KCU|КСУ|KU|ударная вязкость KCU|ударная вязкость|impact toughness KCU|impact strength KCU"
)
"""Without the letter of its notch, an impact toughness may be of either."""
NOTCH_SECTION = 0.8
"""cm², under the 2 mm notch of the standard specimen of 10 × 10 mm. KV = KCV × this."""
NO_USE_FOR_KCU = message(
    "crack-material-kcu",
    "only a V-notch test gives the toughness, and KCU (a U-notch) cannot be converted: enter "
    "KCV in J/cm², Charpy energy in J or Toughness, or remove this value",
)
_GRADE = re.compile(
    r"(?i)(?:сталь\s*)?(?:в?ст\.?\s?[\dз]|\d\d\s?[гхдсюпк]|[сcs]\s?[2-9]\d\d(?!\d))|сталь\s*\d"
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
} | {_folded(name): "law" for name in (*in_every_language(LAW_LABEL), *LAW_ALIASES.split("|"))}
_KEYS |= {
    _folded(name + unit): key
    for key, names in (("kcv", KCV_NAMES), ("kcu", KCU_NAMES))
    for name in names.split("|")
    for unit in ("", "J/cm2", "Дж/см2")
}


def read_material(rows: list[Any]) -> Material:
    """Two columns, or two rows, of names and values, or one cell that names a law.

    A name with a blank value is not given.
    """
    if all(cells.is_blank(cell) for row in rows for cell in row):
        return Material()
    if len(rows) == len(rows[0]) == 1 and isinstance(rows[0][0], str) and not _is_name(rows[0][0]):
        return Material(law=law_keyword(rows[0][0]))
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
    given: dict[str, Any] = {}
    for name, cell in pairs:
        if cells.is_blank(cell):
            continue
        if not _is_name(name):
            known = joined([*LABELS.values(), LAW_LABEL], ", ")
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
        label = message("crack-material-value", "the material's {name}", name=name)
        value = cells.read_cell(cell, label, Holds.WORD if key == "law" else Holds.NUMBER)
        if isinstance(value, Fault):
            raise CallError(value)
        if key in given:
            raise CallError(
                Fault(
                    cells.VALUE,
                    message("crack-material-name-twice", "material has {name} twice", name=name),
                )
            )
        given[key] = law_keyword(value) if key == "law" else value
    return material_of(given)


def material_of(given: dict[str, Any]) -> Material:
    """From constants by their keys, among which may be a certificate's `kcv` and `kcu`."""
    constants = {key: value for key, value in given.items() if key not in ("kcv", "kcu")}
    if "kcv" in given:
        energy = NOTCH_SECTION * float(positive(given["kcv"], "kcv", "KCV"))
        constants["charpy"] = min(energy, given.get("charpy", energy))
    if "kcu" in given and not constants.keys() & {"charpy", "toughness"}:
        raise OutsideMethodError(NO_USE_FOR_KCU, "kcu")
    return Material(**constants)


def is_steel_grade(name: str) -> bool:
    """As Ст3сп, 09Г2С, С345 or S355J2."""
    return bool(_GRADE.match(name))


def law_keyword(text: str) -> str:
    """An unknown name stays as it is, for `Material` to refuse."""
    return LAWS.keyword(text) or text


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and _folded(cell) in _KEYS
