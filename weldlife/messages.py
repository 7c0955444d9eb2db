"""Messages: texts that keep their identity, so that they can be worded in any language.

A message is a code with parameters. In Python it reads as its English text:

>>> found = message("example-depth", "the depth is {depth:.1f} mm", depth=2.54)
>>> found, found.code, found.parameters
('the depth is 2.5 mm', 'example-depth', {'depth': 2.54})

`found.of("ru")` words it from the gettext catalogue of that language. Any operation on strings
gives plain English, so put a message into another as a parameter, or use `joined`.
"""

import errno
import gettext
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import Any, Self

__all__ = ["ENGLISH", "Message", "joined", "languages", "message", "plural", "verbatim", "worded"]

ENGLISH = "en"
DOMAIN = "weldlife"
CATALOGUES = Path(__file__).with_name("locale")


class Message(str):
    """Make one with `message`, `plural`, `verbatim` or `joined`. Logic may look at `code`."""

    code: str
    parameters: Mapping[str, Any]
    forms: tuple[str, ...]
    """The English text with its fields: one form, or the singular and the plural."""

    @classmethod
    def made(
        cls, text: str, code: str, forms: tuple[str, ...], parameters: Mapping[str, Any]
    ) -> Self:
        """A message from its parts. Prefer `message`, which gettext can find.

        Args:
            text: English text with its fields filled in.
            code: name of the message in the catalogues.
            forms: English text with its fields: one form, or the singular and the plural.
            parameters: value of each field of the text.
        """
        self = cls(text)
        self.code, self.forms, self.parameters = code, forms, parameters
        return self

    def of(self, language: str) -> str:
        """The text in a language; English if its translation is missing or has a faulty field.

        Args:
            language: code of the language, such as "ru".
        """
        if language == ENGLISH:
            return str(self)
        catalogue = _catalogue(language)
        if not self.code:
            form = self.forms[0]
        elif len(self.forms) == 1:
            form = catalogue.pgettext(self.code, self.forms[0])
        else:
            singular, several = self.forms
            form = catalogue.npgettext(self.code, singular, several, int(self.parameters["count"]))
        try:
            return _Wording(language).vformat(form, (), self.parameters)
        except (LookupError, ValueError, AttributeError, TypeError):
            return str(self)


class _Joined(Message):
    def of(self, language: str) -> str:
        parts = (worded(part, language) for part in self.parameters["parts"])
        return worded(self.parameters["separator"], language).join(parts)


def message(code: str, english: str, /, **parameters: Any) -> Message:
    """A whole sentence or label. Write `code` and `english` out, so that gettext can find them.

    Args:
        code: name of the message in the catalogues.
        english: English text, with fields as for `str.format`.
        parameters: value of each field, which may be a message. Pass numbers and dates as they are:
            their notation follows the language.
    """
    if not parameters:
        return _constant(code, english)
    return Message.made(english.format_map(parameters), code, (english,), parameters)


def plural(code: str, singular: str, several: str, /, count: float, **parameters: Any) -> Message:
    """A message whose words depend on `count`, which is also a field.

    Args:
        code: name of the message in the catalogues.
        singular: English text for a count of 1.
        several: English text for any other count.
        count: number that chooses the form.
        parameters: value of each field of the text.

    >>> plural("example-rows", "{count} row", "{count} rows", 3)
    '3 rows'
    """
    parameters["count"] = count
    text = (singular if count == 1 else several).format_map(parameters)
    return Message.made(text, code, (singular, several), parameters)


def verbatim(form: str, /, **parameters: Any) -> Message:
    """Punctuation around parameters, with no words of its own to translate.

    Args:
        form: punctuation, with fields as for `str.format`.
        parameters: value of each field of the text.

    >>> verbatim("{cell}: {value:.1f}", cell="B2", value=2.54)
    'B2: 2.5'
    """
    return Message.made(form.format_map(parameters), "", (form,), parameters)


def joined(parts: Iterable[str], separator: str = "; ") -> Message:
    """Whole messages or names in a row, without the empty ones.

    Args:
        parts: messages or names.
        separator: text between two parts.
    """
    kept = tuple(filter(None, parts))
    if len(kept) == 1 and isinstance(kept[0], Message):
        return kept[0]
    return _Joined.made(separator.join(kept), "", (), {"parts": kept, "separator": separator})


def worded(text: str, language: str) -> str:
    """A message in a language. Any other text is the user's own, and stays as it is.

    Args:
        text: a message, or plain text.
        language: code of the language, such as "ru".
    """
    return text.of(language) if isinstance(text, Message) else text


def in_every_language(text: str) -> frozenset[str]:
    """For reading what may have been written in any language."""
    return frozenset(worded(text, language) for language in languages())


@cache
def languages() -> tuple[str, ...]:
    """English, then each language that has a compiled catalogue."""
    compiled = CATALOGUES.glob(f"*/LC_MESSAGES/{DOMAIN}.mo")
    return (ENGLISH, *sorted(path.parents[1].name for path in compiled))


def local_number(text: str, language: str) -> str:
    """A number that Python has formatted, with a language's decimal and group marks."""
    return text if language == ENGLISH else text.translate(_marks(language))


def local_date(day: date, language: str) -> str:
    pattern = message(
        "notation-date",
        "{year:04}-{month:02}-{day:02}",
        year=day.year,
        month=day.month,
        day=day.day,
    )
    return pattern.of(language)


def error_message(error: BaseException) -> str:
    """What an exception says: a message if it was raised with one, and not just its English."""
    given = error.args[0] if len(error.args) == 1 else None
    return given if isinstance(given, Message) else str(error)


def system_message(error: OSError) -> str:
    """Why the system refused a file. Its commonest causes have a message."""
    known = (
        message("system-denied", "Permission denied"),
        message("system-missing", "No such file or directory"),
        message("system-full", "No space left on device"),
    )
    by_number = dict(zip((errno.EACCES, errno.ENOENT, errno.ENOSPC), known, strict=True))
    return by_number.get(error.errno or 0) or error.strerror or error_message(error)


@cache
def _constant(code: str, english: str) -> Message:
    return Message.made(english.format(), code, (english,), {})


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language not in languages():
        raise ValueError(f"the language must be one of {', '.join(languages())}")
    with (CATALOGUES / language / "LC_MESSAGES" / f"{DOMAIN}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)


@cache
def _marks(language: str) -> dict[int, str]:
    decimal, group = message("notation-decimal-mark", "."), message("notation-group-mark", ",")
    return {ord("."): decimal.of(language), ord(","): group.of(language)}


class _Wording(Formatter):
    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, str):
            return format(worded(value, self._language), format_spec)
        if isinstance(value, date) and not format_spec:
            return local_date(value, self._language)
        text = format(value, format_spec)
        is_number = isinstance(value, Real) or getattr(value, "ndim", None) == 0
        return local_number(text, self._language) if is_number else text
