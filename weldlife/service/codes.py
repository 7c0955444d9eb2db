"""The S-N curves of DNV-RP-C203 (2016), EN 1993-1-9, IIW, BS 7608 and AASHTO, by name.

The standards' texts were not at hand: the values are those of public programs.
"""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from weldlife import iiw, probability
from weldlife.messages import Message, message
from weldlife.numerics import FloatArray, floats
from weldlife.service import damage, weibull_ranges
from weldlife.service.damage import Curve
from weldlife.validity import OutsideMethodError, extrapolated, flag, require

__all__ = ["CodeCurve", "code_damage", "curve_named", "sn_life", "weibull_damage"]

_DNV = {
    "B1": (4, 15.117, 14.917, 12.436, 0.0),
    "B2": (4, 14.885, 14.685, 12.262, 0.0),
    "C": (3, 12.592, 12.192, 12.115, 0.05),
    "C1": (3, 12.449, 12.049, 11.972, 0.1),
    "C2": (3, 12.301, 11.901, 11.824, 0.15),
    "D": (3, 12.164, 11.764, 11.687, 0.2),
    "E": (3, 12.01, 11.61, 11.533, 0.2),
    "F": (3, 11.855, 11.455, 11.378, 0.25),
    "F1": (3, 11.699, 11.299, 11.222, 0.25),
    "F3": (3, 11.546, 11.146, 11.068, 0.25),
    "G": (3, 11.398, 10.998, 10.921, 0.25),
    "W1": (3, 11.261, 10.861, 10.784, 0.25),
    "W2": (3, 11.107, 10.707, 10.63, 0.25),
    "W3": (3, 10.97, 10.57, 10.493, 0.25),
}
"""The first slope; lg a in air, under cathodic protection and in free corrosion; the exponent k."""
_ENVIRONMENTS = {
    "air": ("air", "in air", "воздух", "на воздухе"),
    "cp": ("cp", "cathodic protection", "катодная защита"),
    "free": ("free", "fc", "free corrosion", "свободная коррозия"),
}
_ENVIRONMENT_OF = {word: key for key, words in _ENVIRONMENTS.items() for word in words}
_BS_7608 = {
    "B": (4, 1.01e15),
    "C": (3.5, 4.23e13),
    "D": (3, 1.52e12),
    "E": (3, 1.04e12),
    "F": (3, 6.33e11),
    "F2": (3, 4.32e11),
    "G": (3, 2.5e11),
    "G2": (3, 1.48e11),
    "W1": (3, 36**3 * 2e6),  # 9.33e10, which as rounded would fall just below the lowest class of Q
}
"""The first slope m, and the design constant N·Δσ^m."""
_AASHTO = {
    "A": (250e8, 24),
    "B": (120e8, 16),
    "B'": (61e8, 12),
    "C": (44e8, 10),
    "C'": (44e8, 12),
    "D": (22e8, 7),
    "E": (11e8, 4.5),
    "E'": (3.9e8, 2.6),
}
"""The constant N·Δσ³ in ksi³, and the threshold in ksi."""
_KSI = 6.894757
"""MPa."""
_TWO_SOURCES = ("BS 7608 B", "BS 7608 C", "BS 7608 D", "AASHTO C")
_LATIN = str.maketrans("авсенто", "abcehto")
_PRIME = re.compile(r" ?(?:[′’‘ʹʼ´`']|prime|штрих)")
_CLASS_WORD = re.compile(r"(?:detail )?(?:class|category|cat|curve|класс|кл|категория|кат)\.?")
_IN_AIR = re.compile(f" (?:{'|'.join(_ENVIRONMENTS['air'])})$")
_BS_NAME = re.compile(r"bs ?7608(?: ?2014(?: ?\+ ?a1 2015)?)? ?([a-z]) ?(\d?)")
_AASHTO_NAME = re.compile(r"aashto(?: lrfd)? ?([a-z]'?)")
_DNV_NAME = re.compile(r"dnv(?: ?gl)?(?: rp c203)? (\w\d?) (.+)")
_CLASS_NAME = re.compile(r"(iiw|en(?: ?1993(?: 1 9)?)?|ec3)( shear| сдвиг)? ?(?:fat ?)?(\d{2,3})")
_EN_SHEAR = Curve(5, 1e8, 5, 1e8)
_EN_EXPONENT = 0.2
_LOWEST_CLASS, _HIGHEST_CLASS, _SHEAR_CLASSES = 36, 160, (80, 100)
_GREATEST_PARTIAL_FACTOR = 2.0


@dataclass(frozen=True)
class CodeCurve:
    """The S-N curve of a design code."""

    name: str
    strength: float
    """On the first slope at 2·10⁶ cycles, MPa."""
    shape: Curve
    thickness_exponent: float
    is_shear: bool = False
    environment: str = "air"
    """air, cp or free."""
    share_of_air: float = 1.0
    """Its strength over that of the same class in air."""
    has_thickness_rule: bool = True
    """False where we have no source for the code's own rule, so that the exponent is IIW's."""
    unused_threshold: float = 0.0
    """The range below which the code may allow an infinite life, though `shape` does not, MPa."""
    caution: Message | None = None
    """What is less sure about this curve than about the others."""

    def design_strength(self, thickness: ArrayLike, partial_factor: ArrayLike) -> FloatArray:
        """Design stress range at 2·10⁶ cycles, MPa.

        It is strength/(γMf·(t/25)^k), with the code's exponent k. Up to 25 mm, t is taken as 25.

        Args:
            thickness: plate thickness t, mm.
            partial_factor: partial factor γMf, from 1 to 2; NaN is taken as 1.
        """
        gamma = floats(partial_factor)
        require(
            np.isnan(gamma) | (gamma >= 1) & (gamma <= _GREATEST_PARTIAL_FACTOR),
            "partial_factor",
            message("code-partial-factor", "the partial factor γMf must be from 1 to 2"),
        )
        flag(
            True,
            message(
                "code-second-hand",
                "the curve {name} is second-hand: confirm it in the standard",
                name=self.name,
            ),
        )
        if self.caution:
            flag(True, self.caution)
        flag(
            np.isnan(gamma) & self.name.startswith("EN"),
            message(
                "code-no-partial-factor", "no γMf is given, so it is 1: EN 1993-1-9 has 1 to 1.35"
            ),
        )
        thicker = iiw.thickness_factor(thickness, self.thickness_exponent)
        flag(
            (thicker > 1) & self.has_thickness_rule,
            message(
                "code-thickness",
                "the curve is lowered for the thickness by (25/t)^{exponent:g}",
                exponent=self.thickness_exponent,
            ),
        )
        flag(
            (thicker > 1) & (not self.has_thickness_rule),
            message(
                "code-thickness-of-iiw",
                "we have no source for this code's thickness rule, so the curve is lowered by "
                "that of IIW, (25/t)^{exponent:g}: the code may ask for less",
                exponent=self.thickness_exponent,
            ),
        )
        return self.strength / (thicker * np.nan_to_num(gamma, nan=1))


@cache
def curve_named(name: str) -> CodeCurve:
    """The S-N curve of a design code, by its name.

    Source: the code that the curve names; all are second-hand.
    Range: DNV classes B1 to W3; EN and IIW classes 36 to 160; EN shear classes 80 and 100;
    BS 7608 classes B to W1, in air; AASHTO categories A to E'.

    Args:
        name: such as "DNV D air", "DNV F cp", "DNV W3 free", "EN 71", "EN shear 80", "IIW 71",
            "BS 7608 F2" or "AASHTO C'".

    >>> round(curve_named("dnv-d air").strength, 1)
    90.0
    """
    words = " ".join(re.sub(r"[-_,()*]", " ", name.lower()).split())
    if match := _DNV_NAME.fullmatch(words):
        letter, environment = match[1].translate(_LATIN).upper(), _ENVIRONMENT_OF.get(match[2])
        if letter in _DNV and environment:
            return _dnv(letter, environment)
    elif match := _CLASS_NAME.fullmatch(words):
        is_iiw, fat = match[1] == "iiw", int(match[3])
        if match[2] and not is_iiw and fat in _SHEAR_CLASSES:
            return CodeCurve(f"EN shear {fat}", fat, _EN_SHEAR, _EN_EXPONENT, is_shear=True)
        if not match[2] and _LOWEST_CLASS <= fat <= _HIGHEST_CLASS:
            if is_iiw:
                return CodeCurve(f"IIW {fat}", fat, damage.IIW, iiw.THICKNESS_EXPONENT)
            return CodeCurve(f"EN {fat}", fat, damage.EN_1993, _EN_EXPONENT)
    elif curve := _bs_or_aashto(name):
        return curve
    raise OutsideMethodError(
        message(
            "code-unknown",
            'the curve "{name}" is unknown. Write DNV, one of B1 to W3, and air, cp '
            "or free; or EN or IIW with a class from 36 to 160; or EN shear 80 or 100; or BS 7608 "
            "with B, C, D, E, F, F2, G, G2 or W1; or AASHTO with A, B, B', C, C', D, E or E'",
            name=name,
        ),
        "curve",
    )


def _dnv(letter: str, environment: str) -> CodeCurve:
    """The second slope starts at the knee, which is within 0.3 % of the tabulated constant."""
    slope, in_air, protected, corroding, exponent = _DNV[letter]
    lg_a, shape = {
        "air": (in_air, Curve(slope, 1e7, 5)),
        "cp": (protected, Curve(slope, 1e6, 5)),
        "free": (corroding, Curve(3, 1e7, 3)),
    }[environment]
    strength = (10**lg_a / iiw.REFERENCE_CYCLES) ** (1 / shape.slope)
    share = strength / (10**in_air / iiw.REFERENCE_CYCLES) ** (1 / slope)
    name = f"DNV {letter} {environment}"
    return CodeCurve(name, strength, shape, exponent, False, environment, share)


def _bs_or_aashto(name: str) -> CodeCurve | None:
    words = _CLASS_WORD.sub(" ", re.sub(r"[-–_,:()]", " ", name.lower()))
    words = _PRIME.sub("'", _IN_AIR.sub("", " ".join(words.split()))).translate(_LATIN)
    if (match := _BS_NAME.fullmatch(words)) and (key := (match[1] + match[2]).upper()) in _BS_7608:
        slope, constant = _BS_7608[key]
        return _by_constant(f"BS 7608 {key}", constant, Curve(slope, 5e7, 5))
    if (match := _AASHTO_NAME.fullmatch(words)) and (key := match[1].upper()) in _AASHTO:
        constant, threshold = _AASHTO[key]
        return _by_constant(f"AASHTO {key}", constant * _KSI**3, Curve(3, 1e7, 3), threshold * _KSI)
    return None


def _by_constant(name: str, constant: float, shape: Curve, threshold: float = 0.0) -> CodeCurve:
    """IIW's thickness exponent is the greatest of those that have a source."""
    caution = None
    if name == "BS 7608 G2":
        caution = message(
            "code-constants-disagree",
            "the curve {name} has only one source, whose constants disagree by 8 % in life: the "
            "shorter life is used",
            name=name,
        )
    elif name not in _TWO_SOURCES:
        caution = message("code-one-source", "the curve {name} has only one source", name=name)
    return CodeCurve(
        name,
        round((constant / iiw.REFERENCE_CYCLES) ** (1 / shape.slope), 9),
        shape,
        iiw.THICKNESS_EXPONENT,
        has_thickness_rule=False,
        unused_threshold=threshold,
        caution=caution,
    )


def flag_threshold(curve: CodeCurve, relative_range: FloatArray) -> None:
    """`relative_range` is the greatest stress range over the design strength."""
    flag(
        relative_range < curve.unused_threshold / curve.strength,
        message(
            "code-threshold-unused",
            "the threshold of {name}, {threshold:.3g} MPa, is not used: the code allows an "
            "infinite life only if the greatest range in service stays below it",
            name=curve.name,
            threshold=curve.unused_threshold,
        ),
    )


def sn_life(
    stress_range: ArrayLike,
    curve: CodeCurve,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
    partial_factor: ArrayLike = np.nan,
) -> FloatArray:
    """Cycles on the curve for variable amplitude; infinite below its cut-off.

    N = 2·10⁶·(Δσd/Δσ)^m up to the knee, where Δσd is the curve's `design_strength`. Past the knee
    the second slope holds.

    Source: the code that the curve names; all are second-hand.
    Range: variable amplitude; a life under 10⁴ cycles is extrapolated.

    Args:
        stress_range: stress range Δσ, MPa.
        curve: the code's S-N curve, from `curve_named`.
        thickness: plate thickness t, mm.
        partial_factor: partial factor γMf, from 1 to 2; NaN is taken as 1.

    >>> round(float(sn_life(142, curve_named("EN 71"), 12, 1)))
    250000
    """
    relative = probability.plausible_range(stress_range) / curve.design_strength(
        thickness, partial_factor
    )
    flag_threshold(curve, relative)
    with np.errstate(divide="ignore"):
        life = 1 / curve.shape.damage_per_cycle(relative)
    extrapolated(
        life < iiw.FEWEST_CYCLES,
        message(
            "code-short-life", "the life is under 10 000 cycles, where the curve is extrapolated"
        ),
    )
    return life


def code_damage(
    stress_ranges: ArrayLike,
    counts: ArrayLike,
    curve: CodeCurve,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
    partial_factor: ArrayLike = np.nan,
    stress_factor: ArrayLike = 1.0,
) -> FloatArray:
    """Miner's sum of a spectrum on a code's curve.

    D = Σ n/N, with N as in `sn_life`.

    Source: the code that the curve names; all are second-hand.
    Range: variable amplitude; a life under 10⁴ cycles is extrapolated.

    Args:
        stress_ranges: stress range Δσ of each block, MPa.
        counts: number of cycles n in each block.
        curve: the code's S-N curve, from `curve_named`.
        thickness: plate thickness t, mm.
        partial_factor: partial factor γMf, from 1 to 2; NaN is taken as 1.
        stress_factor: factor on every stress range.
    """
    strength = curve.design_strength(thickness, partial_factor)
    total = damage.miner_sum(stress_ranges, counts, strength, curve.shape, stress_factor)
    highest = np.where(np.ravel(counts) > 0, np.ravel(stress_ranges), 0).max(initial=0)
    flag_threshold(curve, highest * floats(stress_factor) / strength)
    return total


def weibull_damage(
    max_range: ArrayLike,
    shape: ArrayLike,
    cycles: ArrayLike,
    curve: CodeCurve,
    thickness: ArrayLike = iiw.REFERENCE_THICKNESS,
    partial_factor: ArrayLike = np.nan,
) -> FloatArray:
    """Miner's sum of Weibull ranges, of which one in `cycles` exceeds `max_range`.

    D = n0·d, where d is the mean damage of one cycle, from `weibull_ranges.mean_damage`.

    Source: the code that the curve names; all are second-hand.
    Range: h from 0.3 to 5; 100 cycles or more.

    Args:
        max_range: stress range Δσ0 that one of the cycles exceeds, MPa.
        shape: Weibull shape h, from 0.3 to 5.
        cycles: number of cycles n0.
        curve: the code's S-N curve, from `curve_named`.
        thickness: plate thickness t, mm.
        partial_factor: partial factor γMf, from 1 to 2; NaN is taken as 1.
    """
    scale = weibull_ranges.scale_of(max_range, shape, cycles)
    strength = curve.design_strength(thickness, partial_factor)
    flag_threshold(curve, floats(max_range) / strength)
    return floats(cycles) * weibull_ranges.mean_damage(scale / strength, floats(shape), curve.shape)
