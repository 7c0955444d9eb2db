"""The unit that a channel's title names, as a factor to MPa or to seconds."""

import re
from collections.abc import Iterator

from weldlife.messages import message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.tables.spelling import bare_words, fold, folded, plain
from weldlife_workbooks.tables.units import STRESS, is_unit


def _spelled(text: str) -> str:
    """Folded, but with the strokes that tell m/m from mm."""
    return "/".join(map(fold, text.split("/")))


_STRAINS = {
    _spelled(name): factor
    for factor, names in {
        1e-6: "microstrain|microstrains|µε|µe|ue|uε|ustrain|µstrain|µm/m|um/m|мкм/м|ЕОД|мкε|µin/in",
        1e-3: "mm/m|мм/м|millistrain|mε",
        1e-2: "%|percent",
        1.0: "m/m|mm/mm|in/in|м/м|мм/мм",
    }.items()
    for name in names.split("|")
}
_SECONDS = {
    name: factor
    for factor, names in {
        1e-6: "µs|us|мкс",
        1e-3: "ms|msec|мс|millis|milliseconds",
        1.0: "s|sec|secs|second|seconds|сек|секунды",
        60.0: "min|minutes|мин",
        3600.0: "h|hr|hours|ч|час",
        86400.0: "days|сут",
    }.items()
    for name in folded(names)
} | {fold("с"): 1.0}
_NO_LOADS = folded("V|mV|mV/V|V/V|мВ|мВ/В|Volts|Deg C|N|g|m/s2|bar|TS|RN")
_MULTIPLIER = re.compile(
    r"10\s*\^|(?<![a-z])[x×х*·]\s*1[0e]|\b1e-?\d|[/(\[]\s*1000+\s*(?:[)\]]|$)", re.IGNORECASE
)
_THOUSANDS = re.compile(r"\b1000+ ?([^\s()\[\],]+)")
_NEVER_A_NAME = re.compile(r"MPa|МПа|.*/.*|(?i:micro|milli|[uμ])strains?|με|ЕОД")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_STRAIN_WORD = re.compile("strain|dehnung|деформ|ε", re.IGNORECASE)
_MILLIONTHS = re.compile(
    rf"[^(\[]*(?:{_STRAIN_WORD.pattern})[^(\[]*[(\[][x×х]? ?(?:10 ?\^ ?|1e)[-−]6[)\]]",
    re.IGNORECASE,
)
_LONGEST_UNIT = 3


def bare_name(title: str) -> str:
    """A title without a unit in brackets or after a comma."""
    return re.sub(r"\s*(?:[(\[](?!\d+[)\]])[^()\[\]]*[)\]]|,[^,]*)$", "", title)


def _of_unit(unit: str, modulus: float) -> float | None:
    if strain := _STRAINS.get(_spelled(unit)):
        return strain * modulus
    return STRESS.factor(bare_words(unit))


def _stated(unit: str, modulus: float) -> float | None:
    """Where only a unit can stand, "strain" is m/m."""
    return modulus if fold(unit) == "strain" else _of_unit(unit, modulus)


def _candidates(title: str, modulus: float) -> Iterator[tuple[str, float, bool]]:
    """The runs of words that spell a unit, the last first, and whether each ends the title."""
    tokens = [*filter(None, re.split(r"[\s_,;:()\[\]]+|-(?=[^\W\d])", plain(title)))]
    for end in range(len(tokens), 0, -1):
        for start in range(max(end - _LONGEST_UNIT, 0), end):
            unit = " ".join(tokens[start:end])
            if fold(unit) in folded("Pa|Па") and unit not in ("Pa", "Па"):
                continue
            if factor := _of_unit(unit, modulus) or _of_unit(unit.partition("/")[2], modulus):
                yield unit, factor, end == len(tokens)


def _declared(title: str, modulus: float) -> float | None:
    """A unit stands in brackets, between commas, or last. "PA-2" and "Gauge PA" are names."""
    if _MILLIONTHS.fullmatch(plain(title)):
        return 1e-6 * modulus
    for unit in reversed(_BRACKETED.findall(title)):
        if factor := _stated(unit, modulus):
            return factor
    last = (factor for _, factor, ends in _candidates(title, modulus) if ends)
    apart = (_of_unit(unit, modulus) for unit in title.split(",")[1:-1])
    return next(filter(None, (*last, *apart)), None)


def named_factor(title: str, modulus: float) -> float | None:
    """MPa for one of the unit in a title. Inside the name, only such as "MPa" can be one."""
    inside = (f for unit, f, _ in _candidates(title, modulus) if _NEVER_A_NAME.fullmatch(unit))
    return _declared(title, modulus) or (None if _has_other_unit(title) else next(inside, None))


def seconds_in(title: str) -> float | None:
    return _SECONDS.get("".join(bare_words(title)[-1:]))


def is_any_unit(text: str) -> bool:
    known = fold(text) in _SECONDS or fold(text) in _NO_LOADS
    return known or bool(_of_unit(text, 1)) or is_unit(bare_words(text))


def is_something_else(title: str) -> bool:
    """Whether a title names a unit of something that is no stress or strain."""
    if factor := named_factor(title, 1):
        return "%" in title and factor == 1e-2 and not _STRAIN_WORD.search(title)
    return _has_other_unit(title)


def _has_other_unit(title: str) -> bool:
    units = [*_BRACKETED.findall(title), *title.split(",")[1:]]
    return any(len(fold(unit)) > 0 and is_any_unit(unit) for unit in units)


def factor_of(title: str, unit: str | None, modulus: float) -> float:
    """MPa for one of a channel's samples. `unit` is needed if the title names none."""
    thousands = any(_of_unit(word, 1) for word in _THOUSANDS.findall(title))
    if (thousands or _MULTIPLIER.search(plain(title))) and not _MILLIONTHS.fullmatch(plain(title)):
        raise WorkbookError(
            message(
                "gauge-multiplier",
                '"{header}" has a multiplier: give the samples in a plain unit',
                header=title,
            )
        )
    named, given = _declared(title, modulus), _stated(unit or "", modulus)
    if given and (named != given if named else is_something_else(title)):
        raise WorkbookError(
            message(
                "gauge-other-unit",
                'the header "{header}" names another unit than {unit}. If the header is right, '
                "leave out --unit. If not, write ({unit}) at its end",
                header=title,
                unit=unit,
            )
        )
    if factor := given if unit else named_factor(title, modulus):
        return factor
    raise WorkbookError(
        message(
            "gauge-unit-not-known",
            'the unit of "{header}" is not known: give --unit microstrain, mm/m, %, m/m, {units}',
            header=title,
            units=STRESS.accepted,
        )
    )
