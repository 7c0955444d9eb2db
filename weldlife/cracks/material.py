"""A material's crack growth law, and the S-N curve that starts a crack at a pore."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import initiation
from weldlife.cracks.laws import LAWS, Law
from weldlife.defects import POISSON
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, floats
from weldlife.sn.curves import Power
from weldlife.sn.gatts import unchecked_life
from weldlife.validity import OutsideMethodError, doubt, flag

__all__ = [
    "DESIGN_STEEL",
    "FASTEST",
    "LABELS",
    "LAW_LABEL",
    "PARIS_C",
    "PARIS_M",
    "SIMPLE_AIR",
    "SLOWEST",
    "THRESHOLD",
    "USUAL",
    "USUAL_K",
    "Material",
]

# Design values for welded steel, known to us second-hand. Their sources use them in a plain
# power law; ours subtracts the threshold, so it is no standard's law.
PARIS_C, PARIS_M, THRESHOLD = 1.65e-11, 3.0, 2.0
USUAL_K = 20.0
SLOWEST, FASTEST = 1 / 6, 100.0
"""Of the design rate at `USUAL_K`. C for N and mm gives 1/32, and C in mm/cycle 1000."""
USUAL = {
    "threshold": (0.0, initiation.HIGHEST_THRESHOLD),
    "kfc": (5.0, 300.0),
    "yield_strength": (100.0, 2000.0),
    "endurance_limit": (15.0, 800.0),
    "distance": (0.0, 5.0),
    "toughness": (10.0, 500.0),
    "charpy": (2.0, 450.0),
    "ultimate_strength": (200.0, 2500.0),
}
LABELS: dict[str, str] = {
    "paris_c": "C",
    "paris_m": "m",
    "threshold": "ΔKth",
    "kfc": "Kfc",
    "stress_ratio": "R",
    "zeta": message("crack-constant-zeta", "Zeta"),
    "alpha": message("crack-constant-alpha", "Alpha"),
    "yield_strength": message("crack-constant-yield", "Yield strength"),
    "endurance_limit": message("crack-constant-endurance", "Endurance limit"),
    "gatts_k": message("crack-constant-gatts-k", "Gatts K"),
    "gatts_one_minus_c": message("crack-constant-gatts-c", "Gatts 1-C"),
    "power_a": message("crack-constant-power-a", "Power a"),
    "power_m": message("crack-constant-power-m", "Power m"),
    "poisson": message("crack-constant-poisson", "Poisson"),
    "distance": message("crack-constant-distance", "Critical distance"),
    "toughness": message("crack-constant-toughness", "Toughness"),
    "charpy": message("crack-constant-charpy", "Charpy energy"),
    "ultimate_strength": message("crack-constant-ultimate", "Ultimate strength"),
}
"""Of the constants that are numbers."""
LAW_LABEL = message("crack-constant-law", "Law")
_IN_PAIRS = (
    ("paris_c", "paris_m"),
    ("zeta", "alpha"),
    ("gatts_k", "gatts_one_minus_c"),
    ("power_a", "power_m"),
)


@dataclass(frozen=True)
class Material:
    """None means not given. Growth rates are in m/cycle, and the S-N curve is in amplitudes.

    With ς and α the law is v = ς·((Kmax² − Kth²)/(Kfc² − Kmax²))^α, where Kmax = ΔK/(1 − R) and
    Kth = ΔKth/(1 − R). With `law` it is that named law, cut off at ΔKth. Otherwise it is
    v = C·(ΔK^m − ΔKth^m). The paper's own law is lost.
    """

    paris_c: float | None = None
    """Constant C of the growth law, m/cycle with K in MPa·√m."""
    paris_m: float | None = None
    """Exponent m of the growth law."""
    threshold: float | None = None
    """Threshold ΔKth, MPa·√m."""
    kfc: float | None = None
    """Fatigue fracture toughness Kfc, MPa·√m."""
    stress_ratio: float | None = None
    """Stress ratio R, from 0 to below 1."""
    zeta: float | None = None
    """Constant ς of the three-region law, m/cycle."""
    alpha: float | None = None
    """Exponent α of the three-region law."""
    yield_strength: float | None = None
    """Yield strength σy, MPa."""
    endurance_limit: float | None = None
    """Endurance limit as an amplitude, MPa."""
    gatts_k: float | None = None
    """Constant K of a Gatts curve, 1/(MPa·cycle)."""
    gatts_one_minus_c: float | None = None
    """Its constant 1 − C."""
    power_a: float | None = None
    """Constant a of the curve lg N = a − m·lg σ."""
    power_m: float | None = None
    """Its slope m."""
    poisson: float | None = None
    """Poisson's ratio, from 0 to 0.5."""
    distance: float | None = None
    """Critical distance d, mm."""
    law: str | None = None
    """A keyword of `laws.LAWS`."""
    toughness: float | None = None
    """Kmat, MPa·√m."""
    charpy: float | None = None
    """J."""
    ultimate_strength: float | None = None
    """Ultimate strength σu, MPa."""

    def __post_init__(self) -> None:
        for key in LABELS:
            if (value := getattr(self, key)) is not None:
                _check(key, value)
        if self.law is not None:
            self._check_law()
        for first, second in _IN_PAIRS:
            if len(lacking := self._lacking(first, second)) == 1:
                raise OutsideMethodError(
                    message(
                        "crack-material-pair",
                        "{first} and {second} go together: the material lacks {names}",
                        first=LABELS[first],
                        second=LABELS[second],
                        names=_named(lacking),
                    ),
                    lacking[0],
                )
        if self.kfc is not None and (lacking := self._lacking("stress_ratio")):
            raise OutsideMethodError(
                message(
                    "crack-material-kfc-ratio",
                    "Kfc is compared with ΔK/(1 − R): the material lacks {names}",
                    names=_named(lacking),
                ),
                lacking[0],
            )
        if self.zeta is not None and (lacking := self._lacking("threshold", "kfc")):
            raise OutsideMethodError(
                message(
                    "crack-material-three-regions",
                    "the three-region law has no defaults: the material lacks {names}",
                    names=_named(lacking),
                ),
                lacking[0],
            )
        for first, second in (("paris_c", "zeta"), ("gatts_k", "power_a")):
            if not self._lacking(first, second):
                raise OutsideMethodError(
                    message(
                        "crack-material-not-both",
                        "give {first} or {second}, not both",
                        first=LABELS[first],
                        second=LABELS[second],
                    ),
                    second,
                )
        if self.threshold_range >= self.critical_range:
            raise OutsideMethodError(
                message("crack-material-kfc-low", "Kfc·(1 − R) must be above the threshold ΔKth"),
                "kfc",
            )

    def _check_law(self) -> None:
        if self.law not in LAWS:
            raise OutsideMethodError(
                message(
                    "crack-law-unknown",
                    'the law "{name}" is unknown: use one of {laws}',
                    name=self.law,
                    laws=joined((law.name for law in LAWS.values()), ", "),
                ),
                "law",
            )
        if self.paris_c or self.zeta:
            raise OutsideMethodError(
                message("crack-law-and-constants", "give a named law or its constants, not both"),
                "law",
            )

    @property
    def named_law(self) -> Law | None:
        return LAWS[self.law] if self.law else None

    @property
    def has_law(self) -> bool:
        """Whether it names a growth law, or gives the constants of one."""
        return bool(self.law or self.paris_c or self.zeta)

    def or_law_of(self, default: "Material") -> "Material":
        """With the named law of `default`, unless it has a law of its own.

        Args:
            default: material whose law is taken.
        """
        return self if self.has_law or not default.law else replace(self, law=default.law)

    def _lacking(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is None]

    @cached_property
    def doubts(self) -> dict[str, str]:
        """The constants that are probably in another unit, each with the reason."""
        reasons: dict[str, str] = {}
        for key, (low, high) in USUAL.items():
            if (value := getattr(self, key)) is not None and not low <= value <= high:
                reasons[key] = _unusual(key, low, high)
        if (self.endurance_limit or 0) > (self.yield_strength or math.inf):
            reasons["endurance_limit"] = message(
                "crack-material-doubt-above-yield",
                "the material's endurance limit is above its yield strength",
            )
        if (self.ultimate_strength or math.inf) < (self.yield_strength or 0):
            reasons["ultimate_strength"] = message(
                "crack-material-doubt-below-yield",
                "the material's ultimate strength is below its yield strength",
            )
        if self.paris_c and self.paris_m:
            with np.errstate(over="ignore"):
                share = self.paris_c / PARIS_C * np.power(USUAL_K, self.paris_m - PARIS_M)
            if not SLOWEST <= share <= FASTEST:
                reasons["paris_c"] = message(
                    "crack-material-doubt-paris",
                    "the material's C and m give {share:.2g} times the growth rate of welded "
                    "steel: check that C is in m/cycle with K in MPa·√m, not for N and mm",
                    share=share,
                )
        if self.zeta and not reasons:
            middle = math.sqrt(max(self.threshold_range, THRESHOLD) * self.critical_range)
            share = self.rate(floats(middle)) / (1e3 * PARIS_C * middle**PARIS_M)
            if not 1 / FASTEST <= share <= FASTEST:
                reasons["zeta"] = message(
                    "crack-material-doubt-zeta",
                    "the material's Zeta and Alpha give {share:.2g} times the growth rate of "
                    "welded steel: check that Zeta is in m/cycle",
                    share=share,
                )
        return reasons

    def state_cautions(self, where: ArrayLike = True) -> None:
        """What is assumed or doubted for the cracks in `where`, which are of this material.

        Args:
            where: true for each crack of this material.
        """
        self.state_law(where)
        flag(
            np.asarray(where) & (self.kfc is None),
            message("crack-no-kfc", "no Kfc is given, so fracture is not checked"),
        )

    def state_law(self, where: ArrayLike = True) -> None:
        """As `state_cautions`, without fracture: for a caller that checks it in another way.

        Args:
            where: true for each crack of this material.
        """
        where = np.asarray(where)
        for reason in self.doubts.values():
            doubt(where, "material", reason)
        flag(
            where & (not self.has_law),
            message("crack-design-steel", "growth by design values for welded steel"),
        )
        flag(
            where & (self.paris_c is not None and self.threshold is None),
            message(
                "crack-threshold-assumed",
                "ΔKth taken as {threshold:g}: give 0 for none",
                threshold=THRESHOLD,
            ),
        )
        if self.named_law:
            _state_named_law(self.named_law, where)

    @cached_property
    def threshold_range(self) -> float:
        if self.threshold is not None:
            return self.threshold
        return self.named_law.threshold if self.named_law else THRESHOLD

    @cached_property
    def critical_range(self) -> float:
        """The ΔK at which Kmax reaches Kfc."""
        return math.inf if self.kfc is None else self.kfc * (1 - (self.stress_ratio or 0))

    def rate(self, k_range: FloatArray) -> FloatArray:
        """Growth of a crack tip, mm per cycle, by the law that the class describes.

        Args:
            k_range: range ΔK of the stress intensity factor, MPa·√m.
        """
        threshold = self.threshold_range
        if law := self.named_law:
            return np.where(k_range <= threshold, 0.0, law.rate(k_range))
        if self.zeta is not None and self.alpha is not None:
            room = np.maximum(self.critical_range**2 - k_range**2, 1e-9 * self.critical_range**2)
            return 1e3 * self.zeta * (np.maximum(k_range**2 - threshold**2, 0) / room) ** self.alpha
        m = self.paris_m or PARIS_M
        return 1e3 * (self.paris_c or PARIS_C) * np.maximum(k_range**m - threshold**m, 0)

    @property
    def lacking_for_pores(self) -> str:
        """In words; empty if nothing."""
        for_distance = ("yield_strength", "stress_ratio") if self.distance is None else ()
        names = [LABELS[key] for key in self._lacking("endurance_limit", *for_distance)]
        if self.gatts_k is None and self.power_a is None:
            names.append(
                message(
                    "crack-material-lacks-curve",
                    "an S-N curve (Gatts K and Gatts 1-C, or Power a and Power m)",
                )
            )
        return joined(names, ", ")

    @property
    def critical_distance(self) -> float:
        if self.distance is not None:
            return self.distance
        strengths = self.yield_strength or math.nan, self.endurance_limit or math.nan
        return float(
            initiation.critical_distance(self.threshold_range, *strengths, self.stress_ratio or 0)
        )

    @property
    def poisson_ratio(self) -> float:
        return POISSON if self.poisson is None else self.poisson

    def initiation_life(self, amplitude: FloatArray) -> FloatArray:
        """Cycles until a crack starts at a pore, on the material's S-N curve.

        They are infinite up to the endurance limit, and zero past a Gatts curve's end.

        Args:
            amplitude: local stress amplitude, MPa.
        """
        limit = self.endurance_limit or math.nan
        with np.errstate(all="ignore"):
            if self.gatts_k and self.gatts_one_minus_c:
                life = unchecked_life(amplitude, limit, 1 / self.gatts_one_minus_c, self.gatts_k)
            else:
                life = Power(*floats([self.power_a or math.nan, self.power_m or math.nan])).life(
                    amplitude
                )
        return np.where(amplitude > limit, np.maximum(life, 0), np.inf)


def _state_named_law(law: Law, where: ArrayLike) -> None:
    if law.one_source:
        source = message(
            "crack-law-one-source",
            'growth by the law "{law}", whose values are second-hand and have only one source',
            law=law.name,
        )
    else:
        source = message(
            "crack-law-second-hand",
            'growth by the law "{law}", whose values are second-hand',
            law=law.name,
        )
    flag(where, source)
    if law.mean:
        flag(
            where, message("crack-law-is-mean", "the law is a mean: half of all cracks grow faster")
        )


def _named(keys: list[str]) -> str:
    return joined((LABELS[key] for key in keys), ", ")


def _unusual(key: str, low: float, high: float) -> str:
    """Why a constant outside its `USUAL` range is doubted."""
    return {
        "threshold": message(
            "crack-material-doubt-threshold",
            "the material's ΔKth is over {high:g}: check that it is in MPa·√m, not N/mm^1.5",
            high=high,
        ),
        "kfc": message(
            "crack-material-doubt-kfc",
            "the material's Kfc is not from {low:g} to {high:g}: check that it is in "
            "MPa·√m, not N/mm^1.5",
            low=low,
            high=high,
        ),
        "yield_strength": message(
            "crack-material-doubt-yield",
            "the material's yield strength is not from {low:g} to {high:g}: check that it"
            " is in MPa",
            low=low,
            high=high,
        ),
        "endurance_limit": message(
            "crack-material-doubt-endurance",
            "the material's endurance limit is not from {low:g} to {high:g}: check that "
            "it is in MPa",
            low=low,
            high=high,
        ),
        "distance": message(
            "crack-material-doubt-distance",
            "the material's critical distance is over {high:g}: check that it is in mm",
            high=high,
        ),
        "toughness": message(
            "crack-material-doubt-toughness",
            "the material's toughness is not from {low:g} to {high:g}: check that it is in "
            "MPa·√m, not N/mm^1.5",
            low=low,
            high=high,
        ),
        "charpy": message(
            "crack-material-doubt-charpy",
            "the material's Charpy energy is not from {low:g} to {high:g}: check that it is in J",
            low=low,
            high=high,
        ),
        "ultimate_strength": message(
            "crack-material-doubt-ultimate",
            "the material's ultimate strength is not from {low:g} to {high:g}: check that it is "
            "in MPa",
            low=low,
            high=high,
        ),
    }[key]


def _check(key: str, value: float) -> None:
    name = LABELS[key]
    if key in ("threshold", "distance"):
        holds = value >= 0
        rule = message(
            "crack-material-not-negative", "the material's {name} must be zero or more", name=name
        )
    elif key == "stress_ratio":
        holds = 0 <= value < 1
        rule = message(
            "crack-material-ratio", "the material's {name} must be from 0 to below 1", name=name
        )
    elif key == "poisson":
        holds = 0 <= value <= 0.5
        rule = message(
            "crack-material-poisson", "the material's {name} must be from 0 to 0.5", name=name
        )
    elif key == "gatts_one_minus_c":
        holds = value != 0
        rule = message(
            "crack-material-not-zero", "the material's {name} must be other than zero", name=name
        )
    elif key == "paris_c":
        holds = 0 < value < 1e-3
        rule = message(
            "crack-material-paris-c",
            "the material's {name} must be above zero and below 0.001, in m/cycle with K in MPa·√m",
            name=name,
        )
    else:
        holds = value > 0
        rule = message(
            "crack-material-positive", "the material's {name} must be above zero", name=name
        )
    if not (holds and math.isfinite(value)):
        raise OutsideMethodError(rule, key)


DESIGN_STEEL = Material()
SIMPLE_AIR = Material(law="air")
