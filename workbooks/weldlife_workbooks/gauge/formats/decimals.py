"""Read columns of plain decimals, such as -12.75, with whole-array operations.

It gives the same floats as `float`: up to 15 digits make an exact whole number, and one division
by an exact power of ten rounds correctly.
"""

import numpy as np

from weldlife.numerics import FloatArray, IntArray

_LONGEST = 15
_POWERS = np.array([float(10**n) for n in range(_LONGEST + 1)])


def columns(text: str, delimiter: str, width: int, wanted: list[int]) -> list[FloatArray] | None:
    """None unless each line has `width` fields, and each wanted field is a plain decimal."""
    if '"' in text or not text.isascii():
        return None
    characters = np.frombuffer(f"\n{text}\n".encode(), np.uint8)
    line_ends = characters == ord("\n")
    edges = np.flatnonzero(line_ends | (characters == ord(delimiter)))
    lines = np.count_nonzero(line_ends) - 1
    if len(edges) != lines * width + 1 or not line_ends.take(edges[::width]).all():
        return None
    found = []
    for j in wanted:
        values = _numbers(characters, edges[j:-1:width] + 1, edges[j + 1 :: width].copy())
        if values is None:
            return None
        found.append(values)
    return found


def _numbers(characters: np.ndarray, starts: IntArray, ends: IntArray) -> FloatArray | None:
    negative = characters.take(starts) == ord("-")
    lengths = ends - starts - negative
    longest = int(lengths.max())
    if longest > _LONGEST:
        return None
    lengths = lengths.astype(np.uint8)
    whole: np.ndarray = np.zeros(len(ends), np.uint32 if longest < 10 else np.uint64)
    digits, points, decimals = np.zeros((3, len(ends)), np.uint8)
    at = ends - longest
    for from_end in range(longest, 0, -1):
        character, inside = characters.take(at, mode="clip"), lengths >= from_end
        digit = character - np.uint8(ord("0"))
        is_digit = (digit < 10) & inside
        # Multiplying by the mask is several times faster here than choosing by it.
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        digits += is_digit
        decimals += is_digit & (points > 0)
        points += (character == ord(".")) & inside
        at += 1
    if not ((digits + points == lengths) & (points <= 1) & (digits > 0)).all():
        return None
    return np.copysign(whole / _POWERS.take(decimals), 0.5 - negative)
