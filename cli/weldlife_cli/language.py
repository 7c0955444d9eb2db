"""The language of the command line: `--lang`, and the words that argparse adds by itself."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from typing import TypeVar

from weldlife.messages import ENGLISH, error_message, languages, message, worded

Value = TypeVar("Value")

# The English is argparse's own, to the character.
_ARGPARSE = (
    message("argparse-usage", "usage: "),
    message("argparse-positionals", "positional arguments"),
    message("argparse-options", "options"),
    message("argparse-help", "show this help message and exit"),
    message("argparse-error", "%(prog)s: error: %(message)s\n"),
    message("argparse-argument", "argument %(argument_name)s: %(message)s"),
    message("argparse-unrecognized", "unrecognized arguments: %s"),
    message("argparse-required", "the following arguments are required: %s"),
    message("argparse-one-required", "one of the arguments %s is required"),
    message("argparse-not-with", "not allowed with argument %s"),
    message("argparse-takes-no-value", "ignored explicit argument %r"),
    message("argparse-needs-value", "expected one argument"),
    message("argparse-ambiguous", "ambiguous option: %(option)s could match %(matches)s"),
    message("argparse-invalid-value", "invalid %(type)s value: %(value)r"),
    message("argparse-invalid-choice", "invalid choice: %(value)r (choose from %(choices)s)"),
)


def add_language_option(command: argparse.ArgumentParser, language: str) -> None:
    """It has no default, which would replace a `--lang` that stands before the command."""
    about = message("help-lang", "language of all that is printed and written (default: en)")
    command.add_argument(
        "--lang", choices=languages(), default=argparse.SUPPRESS, help=about.of(language)
    )


def language_of(options: argparse.Namespace) -> str:
    return getattr(options, "lang", ENGLISH)


def requested_language(arguments: Sequence[str] | None) -> str:
    """Read ahead of the other arguments, since their help and their errors follow it."""
    ahead = argparse.ArgumentParser(add_help=False, exit_on_error=False)
    add_language_option(ahead, ENGLISH)
    with suppress(argparse.ArgumentError):  # the full parser reports it
        return language_of(ahead.parse_known_args(arguments)[0])
    return ENGLISH


@contextmanager
def argparse_in(language: str) -> Iterator[None]:
    """argparse passes its words through its function `_`, for which Python has no catalogue."""
    words = {str(text): text.of(language) for text in _ARGPARSE}
    names = vars(argparse)
    original = names["_"]
    names["_"] = lambda english: words.get(english, english)
    try:
        yield
    finally:
        names["_"] = original


def refusing_in(language: str, convert: Callable[[str], Value]) -> Callable[[str], Value]:
    """The type of an argument, with its errors in a language."""

    @wraps(convert)
    def converted(text: str) -> Value:
        try:
            return convert(text)
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentTypeError(worded(error_message(error), language)) from None

    return converted
