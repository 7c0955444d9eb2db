"""Spectra that nothing uses, and that may be misspelt rows of one that is used."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import numpy as np

from weldlife.messages import message
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.spelling import fold, name_key
from weldlife_workbooks.tables.table import Table

_SHORTEST_NAME = 4
_NUMBERING = re.compile(r"\d+|(?<![^\W\d_])[^\W\d_]$|\b[IVX]+\b|(?<=[a-zа-я])[A-ZА-Я]$")
"""What tells the members of a series apart: Crane 2, Crane B, Crane II."""


def doubt_users(spectra: Groups, users: Sequence[Table]) -> None:
    """Doubt the rows whose spectrum may lack a block. `users` are the tables that name spectra."""
    keys = [name_key(name) for name in spectra.names]
    named = [{name: name_key(name) for name in set(table.names("spectrum"))} for table in users]
    used = {key for of_table in named for key in of_table.values()}
    for stray, meant in _strays(spectra, [key in used for key in keys]):
        place = spectra.table.problem(int(spectra.first[stray]), "spectrum", "")
        text = message(
            "spectrum-stray",
            'nothing uses the spectrum "{stray}" in {sheet}!{cell}. If its rows belong to '
            '"{meant}", correct the name; if not, give it a clearly different name',
            stray=spectra.names[stray],
            meant=spectra.names[meant],
            sheet=place.sheet,
            cell=place.cell,
        )
        spectra.note(stray, text)
        for table, key_of in zip(users, named, strict=True):
            rows = [key_of[name] == keys[meant] for name in table.names("spectrum")]
            table.doubt_cells(rows, "spectrum", text)


def _strays(spectra: Groups, is_used: list[bool]) -> Iterator[tuple[int, int]]:
    used = np.flatnonzero(is_used).tolist()
    for spare in np.flatnonzero(np.logical_not(is_used)).tolist():
        yield from ((spare, other) for other in used if _may_belong(spectra, spare, other))


def _may_belong(spectra: Groups, spare: int, used: int) -> bool:
    own, others = spectra.rows[spare], spectra.rows[used]
    first, second = spectra.names[spare], spectra.names[used]
    is_one_block = len(own) == 1 and not spectra.table.given("shape")[own[0]]
    if fold(first) == fold(second) or (is_one_block and others[0] < own[0] < others[-1]):
        return True
    if fold(_NUMBERING.sub("", first)) != fold(_NUMBERING.sub("", second)):
        return one_slip_apart(fold(first), fold(second))
    # One of a series is a spectrum of its own, unless it is far too short to be one.
    if _NUMBERING.search(first) and _NUMBERING.search(second):
        return is_one_block and len(others) > 1
    return is_one_block or len(first.split()) == len(second.split())


def one_slip_apart(first: str, second: str) -> bool:
    """Whether one letter is added, lost or changed, or two have changed places."""
    if max(len(first), len(second)) < _SHORTEST_NAME or abs(len(first) - len(second)) > 1:
        return False
    blocks = SequenceMatcher(None, first, second).get_matching_blocks()
    return max(len(first), len(second)) - sum(block.size for block in blocks) <= 1
