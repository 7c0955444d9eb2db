"""A family of one row whose name is close to another's is probably misspelt."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from weldlife.messages import Message, message
from weldlife_workbooks.tables.spelling import bare_words, name_key

_SHORTEST_MISSPELT, _LONGEST_MISSPELT = 4, 100
"""Letters. In a shorter name, another letter makes another name."""


@dataclass(frozen=True)
class Family:
    """As one workbook names it, with the cell of its first row."""

    name: str
    rows: int
    sheet: str
    cell: str

    @property
    def key(self) -> str:
        return name_key(self.name)


def warnings(named: Iterable[Family]) -> dict[str, Message]:
    """By the key of each family that may be misspelt."""
    return {key: warning(own, other) for key, (own, other) in near_names(named).items()}


def warning(own: Family, other: Family) -> Message:
    return message(
        "family-near-name",
        '{sheet}!{cell}: no other row has the Family "{name}". If "{other}" is meant, spell it '
        "so: the two do not share their findings",
        sheet=own.sheet,
        cell=own.cell,
        name=own.name,
        other=other.name,
    )


def near_names(named: Iterable[Family]) -> dict[str, tuple[Family, Family]]:
    """By key, each family of one row, with the largest family whose name is close to its own.

    Two families of one row each that differ only in a number or a letter, as Girder A and
    Girder B do, are meant to differ.
    """
    rows: Counter[str] = Counter()
    first: dict[str, Family] = {}
    for family in named:
        rows[family.key] += family.rows
        first.setdefault(family.key, family)
    single = [key for key, count in rows.items() if count == 1]
    if not single:
        return {}
    words = {key: bare_words(key) for key in rows}
    stems = {key: _without_labels(words[key]) for key in single}
    forms = {key: _forms(words[key]) for key in rows}
    # For each form, the largest family of each stem; for each spelling, all that have it.
    by_form: dict[str, dict[str | None, str]] = defaultdict(dict)
    by_spelling = defaultdict(list)
    ranks = {key: n for n, key in enumerate(sorted(rows, key=lambda key: (-rows[key], key)))}
    for key in ranks:
        by_spelling[_spelling(words[key])].append(key)
        for form in forms[key]:
            by_form[form].setdefault(stems.get(key), key)
    near = {}
    for key in single:
        close = [o for form in forms[key] for s, o in by_form[form].items() if s != stems[key]]
        close += [o for o in by_spelling[_spelling(words[key])][:2] if o != key]
        if close:
            near[key] = first[key], first[min(close, key=ranks.__getitem__)]
    return near


def _forms(words: list[str]) -> set[str]:
    """Two names share a form if they differ in punctuation, in the order of their words, or in
    one letter that is added, changed or moved. So no name is compared with every other."""
    letters = "".join(words)
    forms = {letters, "".join(sorted(words))}
    if _SHORTEST_MISSPELT <= len(letters) <= _LONGEST_MISSPELT:
        forms |= {letters[:i] + letters[i + 1 :] for i in range(len(letters))}
    return forms - {""}


def _without_labels(words: list[str]) -> str:
    lettered = (part for word in words for part in re.split(r"\d+", word))
    return "".join(part for part in lettered if len(part) > 1)


def _spelling(words: list[str]) -> tuple[str, ...]:
    """Its letters and numbers, whatever the punctuation. 1.1 and 11 are other numbers."""
    return "".join(words), *re.findall(r"\d+", " ".join(words))
