"""Spectral damage beside FLife: the time from a spectrum's points to the damage, and the agreement.

Run: python benchmarks/spectral.py

FLife takes one slope, so the curve is DNV D in free corrosion. Both check their input.
"""

from functools import partial

import FLife
import numpy as np

from measuring import best, compare, header
from weldlife.numerics import FloatArray
from weldlife.service.codes import curve_named
from weldlife.service.spectral import spectral_damage
from weldlife.validity import Findings

PEERS = {
    "narrow band": FLife.Narrowband,
    "dirlik": FLife.Dirlik,
    "tovo-benasciutti": FLife.TovoBenasciutti,
}
CURVE, SLOPE, CONSTANT = "DNV D free", 3, 10**11.687
SECONDS = 3600
SPECTRA = 300


def resonances(points: int, random: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """One to four peaks, with 20 MPa rms."""
    f = np.linspace(0, 50, points)
    peaks = random.uniform((2, 0.3, -2), (40, 4, 0), (random.integers(1, 5), 3))
    g = sum(10**height * np.exp(-(((f - at) / width) ** 2)) for at, width, height in peaks)
    return f, g * 400 / np.trapezoid(g, f)


def ours(f: FloatArray, g: FloatArray, method: str) -> float:
    with Findings(strict=True):
        return spectral_damage(f, g, SECONDS, curve_named(CURVE), method)


def theirs(f: FloatArray, g: FloatArray, method: str) -> float:
    peer = PEERS[method](FLife.SpectralData(input={"PSD": g, "f": f}))
    return SECONDS / peer.get_life(C=CONSTANT / 2**SLOPE, k=SLOPE)


def main() -> None:
    random = np.random.default_rng(1)
    header("Work", "weldlife", "Peer", "Its time", "Times faster")
    for points, calls in ((100, 100), (2_000, 50), (100_000, 2)):
        spectrum = resonances(points, random)
        for method in PEERS:
            own, peer = (best(partial(w, *spectrum, method), 15, calls) for w in (ours, theirs))
            compare(f"{method}, {points:,} points", own, f"FLife {FLife.__version__}", peer)
    spectra = [resonances(2_000, random) for _ in range(SPECTRA)]
    print(f"\nGreatest difference of the damage, on {SPECTRA} spectra of 2,000 points:")
    for method in PEERS:
        worst = max(abs(ours(*each, method) / theirs(*each, method) - 1) for each in spectra)
        print(f"{method}: {100 * worst:.2g} %")


if __name__ == "__main__":
    main()
