"""The columns of a Joints table that are named after the load cases of a spectrum."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from weldlife.assessment.derived import case_field
from weldlife.assessment.spectrum_rows import cases_in
from weldlife_workbooks.tables import headers
from weldlife_workbooks.tables.bands import Head
from weldlife_workbooks.tables.body import Body, read_body
from weldlife_workbooks.tables.declaration import Column, Heading
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.kinds import JOINTS, SPECTRA
from weldlife_workbooks.tables.spelling import bare_words, name_key
from weldlife_workbooks.tables.units import STRESS
from weldlife_workbooks.tables.values import read_names

_WITH_UNIT = re.compile(r"(.*\S)\s*[,(\[]\s*([^,(\[]+?)[)\]]?")
_STRESS_OF = re.compile(r"(?i)(?:stress|σ|напряжени[ея])[ :_]+(?:(?:in|при) )?")


def case_names(sequences: Iterable[str]) -> dict[str, str]:
    """The first spelling of each case, by what its spellings share."""
    names: dict[str, str] = {}
    for sequence in dict.fromkeys(sequences):
        for name in cases_in(sequence):
            names.setdefault(name_key(name), name)
    return names


def with_cases(tables: list[tuple[Header, Body]]) -> list[tuple[Header, Body]]:
    """The same tables, in which the joints read such columns too."""
    names = case_names(
        sequence
        for header, body in tables
        if header.kind is SPECTRA and "cases" in header.claims
        for sequence in read_names(body.cells[header.claims["cases"][0][0].column])[0]
    )
    return [
        _extended(header, names) if names and header.kind is JOINTS else (header, body)
        for header, body in tables
    ]


def _extended(header: Header, names: dict[str, str]) -> tuple[Header, Body]:
    extended = Header(header.layout, header.bands, header.kind, header.end)
    extended.heads = [(head, heading or _heading(head, names)) for head, heading in header.heads]
    return extended, read_body(extended)


def _heading(head: Head, names: dict[str, str]) -> Heading | None:
    for text, unit, above in _readings(head) if head.text.lstrip()[:1] != "#" else ():
        name = names.get(name_key(text)) or names.get(name_key(_STRESS_OF.sub("", text, 1)))
        if name:
            column, factor = _column(name), STRESS.factor(bare_words(unit)) if unit else None
            of_titles = (headers.group_factor(title, column) for title in reversed(above))
            unknown = bool(unit) and factor is None
            factor = factor or next(filter(None, of_titles), None)
            return Heading(column, True, factor, unknown, text=head.text)
    return None


def _readings(head: Head) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each way to take the texts over a column as a name, a unit, and the titles above them."""
    for start, text in enumerate(head.texts):
        above, below = (*head.titles, *head.texts[:start]), " ".join(head.texts[start + 1 :])
        yield " ".join(head.texts[start:]), "", above
        if below:
            yield text, below, above
        elif parts := _WITH_UNIT.fullmatch(text.strip()):
            yield parts[1], parts[2], above


@cache
def _column(name: str) -> Column:
    return Column(case_field(name), name, name, "", STRESS)
