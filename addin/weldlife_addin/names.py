"""Reject names and help that VBA or Excel would. Neither is here to say so when we build."""

import re
from collections.abc import Iterable, Iterator

from weldlife.messages import ENGLISH, joined, message, verbatim, worded
from weldlife_addin import AddinError
from weldlife_udfs.declaration import Function

LONGEST = 255
# The reserved identifiers of [MS-VBAL], section 3.3.5.2.
_RESERVED = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur
    cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar
    cverr date debug decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng
    deflnglng deflngptr defobj defsng defstr defvar dim do doevents double each else elseif empty
    end endif enum eqv erase event exit false fix for friend function get global gosub goto if imp
    implements in input inputb int integer is lbound len lenb let like lineinput lock long longlong
    longptr loop lset me mod new next not nothing null on open option optional or paramarray
    preserve print private pset public put raiseevent redim rem resume return rset scale seek
    select set sgn shared single spc static stop string sub tab then to true type typeof ubound
    unlock until variant wend while with withevents write xor
"""
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|(r\d*)?(c\d*)?")


def check(functions: Iterable[Function], language: str = ENGLISH) -> None:
    functions = list(functions)
    found: list[str] = [
        verbatim("{name}: {fault}", name=f.name, fault=fault)
        for f in functions
        for fault in _faults(f, language)
    ]
    found += _repeats([function.name for function in functions])
    if found:
        raise AddinError(joined(found))


def _faults(function: Function, language: str) -> Iterator[str]:
    arguments = [argument.name for argument in function.arguments]
    for name in (function.name, *arguments):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            yield message(
                "addin-name-not-ascii", "{name} is not an ASCII name without dots", name=name
            )
        elif name.lower() in _RESERVED.split():
            yield message("addin-name-reserved", "{name} is reserved in VBA", name=name)
        elif _LIKE_A_CELL.fullmatch(name.lower()):
            yield message("addin-name-like-cell", "{name} looks like a cell", name=name)
    yield from _repeats([function.name, *arguments])
    optional = [argument.optional for argument in function.arguments]
    if optional != sorted(optional):
        yield message("addin-argument-order", "a required argument follows an optional one")
    if len(",".join(arguments)) > LONGEST:
        yield message(
            "addin-names-too-long",
            "the argument names are longer than {longest} characters in all",
            longest=LONGEST,
        )
    texts = (function.help, *(argument.help for argument in function.arguments))
    if max(len(worded(text, language)) for text in texts) > LONGEST:
        yield message(
            "addin-help-too-long",
            "a help text is longer than {longest} characters",
            longest=LONGEST,
        )


def _repeats(names: list[str]) -> list[str]:
    lowered = [name.lower() for name in names]
    return [
        message("addin-name-twice", "{name} is used twice", name=name)
        for name in dict.fromkeys(lowered)
        if lowered.count(name) > 1
    ]
