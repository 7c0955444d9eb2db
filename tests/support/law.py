"""The failure law of FAT 71 at 2e6 cycles in closed form, with the published A and B."""

import math

A, B = 46.04, 82.29


def q_at_range(stress_range):
    """At R = 0."""
    return -math.expm1(-((max(stress_range - A, 0) / B) ** 4))


def q_at_damage(damage):
    return q_at_range(1.2 * 71 * damage ** (1 / 3))
