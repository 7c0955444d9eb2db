"""The notes of many rows, most of which share theirs with others."""

import numpy as np

from weldlife.messages import joined
from weldlife.numerics import IntArray
from weldlife_workbooks.results.notes import as_cause


class Notes:
    """Each row's causes, and then its other notes, in the order in which they were added."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.causes: list[tuple[IntArray, str]] = []
        self.others: list[tuple[IntArray, str]] = []

    def add(self, rows: IntArray, text: str, is_cause: bool = False) -> None:
        if text and len(rows):
            (self.causes if is_cause else self.others).append((rows, text))

    def texts(self) -> list[str]:
        sets: list[tuple[str, ...]] = [()]
        known: dict[tuple[str, ...], int] = {(): 0}
        numbers = np.zeros(self._size, np.intp)

        def extended(number: int, text: str) -> int:
            longer = sets[number] if text in sets[number] else (*sets[number], text)
            if known.setdefault(longer, len(sets)) == len(sets):
                sets.append(longer)
            return known[longer]

        for rows, text in (*((rows, as_cause(text)) for rows, text in self.causes), *self.others):
            if len(rows) == 1:
                numbers[rows[0]] = extended(numbers[rows[0]], text)
            else:
                used, which = np.unique(numbers[rows], return_inverse=True)
                numbers[rows] = np.array([extended(n, text) for n in used.tolist()])[which]
        whole = {number: joined(sets[number]) if number else "" for number in set(numbers.tolist())}
        return list(map(whole.__getitem__, numbers.tolist()))
