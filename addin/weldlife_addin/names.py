"""Reject names and help that VBA or Excel would. Neither is here to say so when we build."""

import re
from collections.abc import Iterable, Iterator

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


def check(functions: Iterable[Function]) -> None:
    functions = list(functions)
    found = [f"{f.name}: {fault}" for f in functions for fault in _faults(f)]
    found += _repeats([function.name for function in functions])
    if found:
        raise AddinError("; ".join(found))


def _faults(function: Function) -> Iterator[str]:
    arguments = [argument.name for argument in function.arguments]
    for name in (function.name, *arguments):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
            yield f"{name} is not an ASCII name without dots"
        elif name.lower() in _RESERVED.split():
            yield f"{name} is reserved in VBA"
        elif _LIKE_A_CELL.fullmatch(name.lower()):
            yield f"{name} looks like a cell"
    yield from _repeats([function.name, *arguments])
    optional = [argument.optional for argument in function.arguments]
    if optional != sorted(optional):
        yield "a required argument follows an optional one"
    if len(",".join(arguments)) > LONGEST:
        yield f"the argument names are longer than {LONGEST} characters in all"
    if max(len(text) for text in (function.help, *(a.help for a in function.arguments))) > LONGEST:
        yield f"a help text is longer than {LONGEST} characters"


def _repeats(names: list[str]) -> list[str]:
    lowered = [name.lower() for name in names]
    return [f"{name} is used twice" for name in dict.fromkeys(lowered) if lowered.count(name) > 1]
