"""Seeded rows for the templates: mostly sound, with every kind of blank, slip and fault."""

import math
import random

from weldlife.details.catalogue import DETAILS
from weldlife.messages import worded


class Dice(random.Random):
    def between(self, low, high):
        """Evenly on a logarithmic scale."""
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.4g}")

    def maybe(self, value):
        return value if self.random() < 0.5 else None


def _spoilt(rows, slips):
    """The first rows take one slip each."""
    assert len(slips) < len(rows)
    return [row | slip for row, slip in zip(rows, [*slips, *[{}] * len(rows)], strict=False)]


def _joint(dice, number, alone):
    row = {"node": f"N{number}" if alone else f"G{number // 3}", "joint": f"J{number}"}
    if not alone and number % 3 == 1:
        row["node"] += " "
    if dice.random() < 0.6 and not alone:
        detail = dice.choice(list(DETAILS.values()))
        row["detail"] = dice.choice([detail.key, detail.name, worded(detail.name, "ru").upper()])
        row["length"] = dice.choice([None, 50, 80, 100, *[dice.between(20, 400)] * 4])
        row["fat"] = dice.choice([None, None, None, dice.choice(detail.grades).fat, 63])
    else:
        row["fat"] = dice.choice([dice.between(36, 180), 71, 90])
    return row | {
        "counts": dice.maybe(dice.randint(2, 9)),
        "thickness": dice.maybe(dice.between(8, 120)),
        "allowed": dice.maybe(dice.maybe(dice.between(1e-4, 0.2))),
    }


_JOINT_SLIPS = [
    {"fat": None},
    {"fat": 20},
    {"fat": 200},
    {"fat": "seventy"},
    {"fat": None, "detail": "no such thing"},
    {"detail": "no such thing"},
    {"fat": None, "detail": "longitudinal-attachment", "length": 0.07},
    {"fat": None, "detail": "transverse-attachment", "length": 300},
    {"thickness": 0.03},
    {"thickness": -12},
    {"thickness": "thick"},
    {"counts": 2.5},
    {"counts": 0},
    {"allowed": 5},
    {"allowed": 0.95},
]


def nodes(seed, count):
    slips = [
        *_JOINT_SLIPS,
        {"stress_range": None},
        {"stress_range": -40},
        {"stress_range": 0},
        {"stress_range": 0.06},
        {"stress_range": 60e6},
        {"cycles": None},
        {"cycles": 800},
        {"stress_ratio": 1.5},
        {"stress_relieved": "perhaps"},
    ]
    dice = Dice(seed)
    rows = [
        _joint(dice, number, number < len(slips))
        | {
            "stress_range": dice.between(30, 130),
            "cycles": dice.between(2e4, 5e7),
            "stress_ratio": dice.maybe(round(dice.uniform(-1.5, 0.9), 2)),
            "stress_relieved": dice.choice([None, "yes", "Да", "no"]),
        }
        for number in range(count)
    ]
    return _spoilt(rows, slips)


def plan(seed, count):
    slips = [
        *_JOINT_SLIPS,
        {"years": None},
        {"years": -3},
        {"years": 0},
        {"years": 1998},
        {"stress_factor": 0},
        {"stress_factor": 0.004},
        {"stress_factor": 80},
        {"stress_factor": 0.07},
    ]
    dice = Dice(seed)
    rows = [
        _joint(dice, number, number < len(slips))
        | {"stress_factor": dice.maybe(dice.between(0.4, 1.6)), "years": dice.between(2, 40)}
        for number in range(count)
    ]
    return _spoilt(rows, slips)


def spectrum(seed):
    dice = Dice(seed)
    return [
        {"spectrum": "Hoist", "stress_range": stress, "cycles_per_year": round(4e9 / stress**3)}
        for stress in (dice.between(8, 110) for _ in range(9))
    ]


def residual(seed, count):
    dice, rows = Dice(seed), []
    for number in range(count):
        ultimate = dice.between(380, 800)
        rows.append(
            {
                "joint": f"J{number}",
                "sigma_1": dice.between(40, 160),
                "ultimate_strength": ultimate,
                "yield_strength": round(ultimate * dice.uniform(0.5, 0.85)),
                "residual_stress": round(dice.uniform(-80, 420)),
                "mean_stress": dice.maybe(round(dice.uniform(-120, 200))),
                "stress_amplitude": dice.choice([None, *[dice.between(15, 120)] * 4]),
            }
        )
    slips = [
        {"sigma_1": None},
        {"sigma_1": -90},
        {"sigma_1": 900},
        {"residual_stress": None},
        {"residual_stress": 0.15, "stress_amplitude": 7, "mean_stress": None},
        {"yield_strength": 950},
        {"mean_stress": "high"},
        {"stress_amplitude": 0},
        {"stress_amplitude": -20},
        {"stress_amplitude": 0.06},
        {"sigma_1": 12, "ultimate_strength": 52, "yield_strength": 32, "mean_stress": None},
    ]
    return _spoilt(rows, slips)


def defects(seed, count):
    dice = Dice(seed)
    rows = [
        {
            "defect": f"D{number}",
            "radius": dice.between(0.02, 60),
            "sigma_1": dice.between(120, 750),
            "kth": dice.maybe(dice.between(2, 9)),
            "stress_amplitude": dice.choice([None, *[dice.between(40, 300)] * 4]),
        }
        for number in range(count)
    ]
    slips = [
        {"radius": None},
        {"radius": 0},
        {"radius": -1},
        {"radius": 0.0004, "stress_amplitude": 30},
        {"sigma_1": None},
        {"sigma_1": 24.7, "stress_amplitude": 4},
        {"sigma_1": "steel"},
        {"kth": 156, "stress_amplitude": 30},
        {"kth": -4},
        {"stress_amplitude": 0},
        {"stress_amplitude": 0.06},
    ]
    return _spoilt(rows, slips)
