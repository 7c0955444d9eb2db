"""Columns whose header can be read, but which may hold something else than it seems to say.

The declarations of columns and tables name these checks, and give them their keys.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.tables.declaration import FoundHeader, HeadText, Precedence
from weldlife_workbooks.tables.numbers import mostly_numbers
from weldlife_workbooks.tables.spelling import bare_words, folded, plain
from weldlife_workbooks.tables.values import plain_mark

_MAY_BE_NUMBERS = folded("n|specimens")
_LABEL = re.compile(r"(?i)№|номер|\b(?:no|nr|id|number)\b(?!\W*of\b)")
_DESIGN_LIFE = re.compile(
    r"(?i)(?:service|design|useful|expected|planned|operating|rated|working)[\s_-]*life|"
    r"life[\s_-]*(?:time|span)|^life\b|срок\w* служб|ресурс|"
    r"(?:расч|проект|нормат|назнач)\w*\.? срок"
)
_LIFE_LEFT = re.compile(r"(?i)remain|residual|остат")
_NOT_RANGES = re.compile(r"(?i)max|макс|peak|ampl|амплитуд|(?:σ|sigma|\bS)[ _]?[aа]\b")
_CONSTANT_AMPLITUDE = re.compile(r"(?i)(?:constant|variable)[ -]ampl\w*|постоянн\w+ амплитуд\w*")
_SAYS_NOT_RANGES = re.compile(
    r"(?i)stress(?:es)?\W+(?:(?:are|is|given|as|the) )*(?:maxim|amplitude)|max\w*\.? stress|"
    r"(?:амплитуд|максимальн)\w* напряж|напряжени\w\W+(?:максимальн|амплитуд)"
)
_OTHER_STRESS = re.compile(
    r"(?i)range|размах|[Δ∆]|min\b|minim|мин\b|миним|ampl|амплитуд|[σS]_?[aа]\b"
)
_NOT_STRESS = re.compile(
    r"(?i)load|force|strain|temp|time|freq|нагруз|сил|усил|деформ|темп|врем|част|kN|кН|mm\b|мм\b|"
    r"[Δ∆]\s?[PFKTεР]|(?<!\w)(?:min|мин)\W*$"
)


def holds_remarks(header: FoundHeader, head: HeadText) -> bool:
    """Whether a column has no yes or no, as "Failure location" has none."""
    return all(plain_mark(cell) is None for cell in header.sample(head))


def holds_labels(header: FoundHeader, head: HeadText) -> bool:
    """Whether a column that is not read numbers its rows, as "Specimen" or "Weld No." does."""
    numbers = _whole_numbers(header.sample(head))
    all_differ = len(set(numbers)) == len(numbers) > 3
    return bool(_LABEL.search(head.text)) or all_differ or _runs_on(numbers, 3)


def is_numbering(cells: list[object], may_be_short: bool) -> bool:
    """Whether cells only number their rows. Fewer than three prove little."""
    numbers = _whole_numbers(cells)
    if len(numbers) < len(cells):
        return False
    return _runs_on(numbers, 3) or (may_be_short and numbers in ([1], [1, 2]))


def names_design_life(_: FoundHeader, head: HeadText) -> bool:
    return bool(_DESIGN_LIFE.search(head.text)) and not _LIFE_LEFT.search(head.text)


def holds_ranges(header: FoundHeader, captions: list[str], key: str = "stress") -> bool:
    """False if the header, or a caption, says that the stresses are maxima or amplitudes."""
    head, heading = header.claims[key][0]
    if _NOT_RANGES.search(plain(heading.text)):
        return False
    if heading.precedence is Precedence.FIRST:
        return True
    above = _CONSTANT_AMPLITUDE.sub("", head.text)
    return not (_NOT_RANGES.search(above) or any(map(_SAYS_NOT_RANGES.search, captions)))


def numbers_for_counts(header: FoundHeader, key: str) -> Iterator[Problem]:
    for head, heading in header.claims.get(key, [])[:1]:
        ambiguous = bare_words(heading.text)[0] in _MAY_BE_NUMBERS
        numbers = _whole_numbers(header.sample(head))
        # Under a plain "Count", small numbers that come again are counts.
        repeated = len(set(numbers)) < len(numbers)
        if _runs_on(numbers, 3) if ambiguous else _runs_on(numbers, 5) and not repeated:
            doubt = message(
                "table-count-numbers-rows",
                '"{header}" was read as Count, but its values run on like 1, 2, 3: if '
                "they only number the rows, start the header with #",
                header=head.text,
            )
            yield header.problem(head, doubt)


def _whole_numbers(cells: list[object]) -> list[int]:
    texts = (str(cell).strip().removesuffix(".0").rstrip(".") for cell in cells)
    return [int(text) for text in texts if text.isdecimal()]


def _runs_on(numbers: list[int], fewest: int) -> bool:
    """Whether numbers are a numbering: in any order, with a few gaps, or started again at 1."""
    if len(numbers) < fewest:
        return False
    steps = list(pairwise(numbers))
    rising = sum(second == first + 1 for first, second in steps)
    restarts = sum(second == 1 for _, second in steps)
    if rising + restarts == len(steps) and rising >= max(fewest - 1, restarts) and max(numbers) > 2:
        return True
    all_differ = len(set(numbers)) == len(numbers)
    return (
        all_differ
        and len(numbers) >= fewest + 2
        and max(numbers) - min(numbers) < 1.5 * len(numbers)
    )


def design_life(header: FoundHeader, key: str) -> Iterator[Problem]:
    for head, heading in header.claims.get(key, [])[:1]:
        if heading.precedence is Precedence.LAST:
            doubt = message(
                "table-design-life-read",
                '"{header}" was read as the years served so far, but it usually means the '
                "design life: give the years served in a column Years in service",
                header=head.text,
            )
            yield header.problem(head, doubt)
    if key in header.keys | header.replaced or not header.kind.is_timed(header.keys):
        return
    for head, read in header.heads:
        if (
            not read
            and head.column not in header.own
            and head.text[:1] != "#"
            and names_design_life(header, head)
            and header.sample(head)
        ):
            doubt = message(
                "table-design-life-unread",
                '"{header}" was not read, because it usually means the design life: give '
                "the years served so far in a column Years in service",
                header=head.text,
            )
            yield header.problem(head, doubt)


def stress_of_unknown_kind(header: FoundHeader, key: str) -> Iterator[Problem]:
    """A plain "Stress" beside a range, a minimum or an amplitude is probably the maximum."""
    used, heading = header.claims[key][0]
    if heading.precedence is Precedence.FIRST or not holds_ranges(header, [], key):
        return
    for head, other in header.heads:
        unread = not other or (other.column is heading.column and head is not used)
        text = re.sub(r"(?i)[NН]/(?:mm|мм)", "", head.text)
        is_stress = _OTHER_STRESS.search(text) and not _NOT_STRESS.search(text)
        if unread and is_stress and text[:1] != "#" and mostly_numbers(header.sample(head)):
            doubt = message(
                "table-stress-kind-unclear",
                '"{used}" was read as the stress range, but "{other}" stands beside it: '
                "name the column of ranges Stress range",
                used=used.text,
                other=head.text,
            )
            yield header.problem(used, doubt)
            return
