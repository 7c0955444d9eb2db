"""Crack growth written out plainly from Newman and Raju, and integrated by scipy over cycles."""

from math import cos, pi, sin, sqrt

from scipy.integrate import solve_ivp


def intensity(kind, a, c, thickness, angle):
    t = thickness if kind == "surface" else thickness / 2
    r = min(a / c, c / a)
    tip = (
        (r * cos(angle)) ** 2 + sin(angle) ** 2
        if a <= c
        else (r * sin(angle)) ** 2 + cos(angle) ** 2
    )
    if kind == "embedded":
        m = (
            1 if a <= c else sqrt(r),
            0.05 / (0.11 + (a / c) ** 1.5),
            0.29 / (0.23 + (a / c) ** 1.5),
        )
        g = 1 - (a / t) ** 4 * sqrt(2.6 - 2 * a / t) / (1 + 4 * a / c) * abs(cos(angle))
    elif a <= c:
        m = (1.13 - 0.09 * r, -0.54 + 0.89 / (0.2 + r), 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24)
        g = 1 + (0.1 + 0.35 * (a / t) ** 2) * (1 - sin(angle)) ** 2
    else:
        m = (sqrt(r) * (1 + 0.04 * r), 0.2 * r**4, -0.11 * r**4)
        g = 1 + (0.1 + 0.35 * r * (a / t) ** 2) * (1 - sin(angle)) ** 2
    f = (m[0] + m[1] * (a / t) ** 2 + m[2] * (a / t) ** 4) * g * tip**0.25
    return sqrt(pi * a / 1000 / (1 + 1.464 * r**1.65)) * f


def default_law(k):
    return 1.65e-11 * max(k**3 - 8, 0)


def grow(kind, stress, a, c, thickness, *, depth=None, cycles=1e13, law=default_law, k_limit=1e9):
    """The cycles and the depth at which growth ends."""
    ligament = thickness if kind == "surface" else thickness / 2

    def tips(size):
        held = min(max(size[0], a), 0.99 * ligament), max(size[1], c)
        return [stress * intensity(kind, *held, thickness, angle) for angle in (pi / 2, 0)]

    def end(_, size):
        return max(size[0] / (depth or 0.8 * ligament), max(tips(size)) / k_limit) - 1

    end.terminal = True
    path = solve_ivp(
        lambda _, size: [1000 * law(k) for k in tips(size)],
        (0, cycles),
        [a, c],
        "DOP853",
        events=end,
        rtol=1e-11,
        atol=1e-13,
    )
    return path.t[-1], path.y[0, -1]
