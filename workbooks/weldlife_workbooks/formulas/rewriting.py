"""Rewrite a formula so that the engine computes it as Excel would.

The engine gets plain A1 references only. It knows nothing of implicit intersection, omitted
arguments or Excel's 15 digits, so those are spelt out with the helpers of `callbacks`. The
functions that it gets wrong go to those of `own`.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from weldlife.messages import error_message, message
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.declaration import Gives
from weldlife_udfs.formulas import calls
from weldlife_workbooks.files.addresses import Area
from weldlife_workbooks.files.problems import MAX_FORMULA_DEPTH
from weldlife_workbooks.files.sheet_xml import serial
from weldlife_workbooks.formulas import functions
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.locating import Place, Places
from weldlife_workbooks.formulas.own import OWN
from weldlife_workbooks.formulas.own.values import in_order
from weldlife_workbooks.formulas.patterns import NUMBER, Addresser, Pattern, Site, Wants
from weldlife_workbooks.formulas.syntax import (
    TOO_DEEP,
    Call,
    Expression,
    Extent,
    Item,
    Name,
    Reference,
    Slot,
    UncertainError,
    mentioned,
    parse,
)

_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_ARITHMETIC = ("+", "-", "*", "/", "^")
_MAYBE_MANY = re.compile(rf"[:{{]|WELD_|_xlpm|{'|'.join(sorted(functions.GIVING_ARRAYS))}")
_SHORT_NUMBER = re.compile(r"-?[\d.]{1,15}")
_ONE_TEXT = re.compile(r'"[^"]*"')
_MOST_ITEMS = 10_000
_LONGEST = 30 * _MOST_ITEMS
_TOO_LONG = message(
    "formula-too-long", "expands to more than the limit of {limit:,} terms", limit=_MOST_ITEMS
)
_ABOUT_AN_AREA = ("ANCHORARRAY", "ROW", "COLUMN", "ROWS", "COLUMNS")


class Rewriter:
    """For the formulas of one sheet."""

    def __init__(self, inventory: Inventory, sheet: int, addresser: Addresser) -> None:
        self._inventory, self._addresser = inventory, addresser
        self._places = Places(inventory, sheet)
        self._spills = {(f.sheet, f.first): f.area for f in inventory.formulas if f.array}

    def rewrite(self, formula: str, array: bool, unusable: str) -> Pattern:
        found = self._found = Pattern()
        self._in_name, self._depth, self._items = False, 0, 0
        try:
            if unusable:
                raise UncertainError(unusable)
            text = self._expression(parse(formula), Wants.ARRAY if array else Wants.VALUE)
            found.finish(f"WL_FIT({NUMBER},{text})" if array else text)
        except UncertainError as error:
            found.uncertain = error_message(error)
            found.calls_weld |= bool(calls(formula))
            for item in mentioned(formula):
                self._in_name, self._depth = False, 0
                with suppress(UncertainError):
                    self._item(item, Wants.ARRAY)
        if self._inventory.rounds_to_display:
            self._doubt(
                message(
                    "formula-precision-as-displayed",
                    "is in a workbook set to precision as displayed",
                )
            )
        return found

    def _doubt(self, cause: str) -> None:
        self._found.doubt = self._found.doubt or cause

    def _expression(self, items: Expression, wants: Wants) -> str:
        self._items += len(items)
        if self._items > _MOST_ITEMS:
            raise UncertainError(_TOO_LONG)
        if wants is Wants.RANGE and _spreads_a_constant(items):
            wants = Wants.ARRAY
        if len(items) == 1:
            return self._item(items[0], wants)
        if ":" in items:
            self._found.untraceable = True
            self._doubt(message("formula-built-range", "builds a range with a function or a name"))
            return "".join(self._item(item, Wants.ARRAY) for item in items)
        operands = Wants.ARRAY if wants is Wants.ARRAY else Wants.VALUE
        for operators, wrap in ((_COMPARISONS, _compared), (("&",), _as_text)):
            cuts = [i for i, item in enumerate(items) if item in operators]
            if cuts:
                pieces = [items[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, None], strict=True)]
                texts = [self._expression(piece, operands) for piece in pieces]
                if not (wrap is _compared and len(texts) == 2 and '""' in texts):
                    texts = [wrap(text) for text in texts]
                return texts[0] + "".join(
                    f"{items[cut]}{text}" for cut, text in zip(cuts, texts[1:], strict=True)
                )
        return "".join(self._item(item, operands) for item in items)

    def _item(self, item: Item, wants: Wants) -> str:
        if isinstance(item, str):
            return f"WL_FIRST({item})" if wants is Wants.VALUE and item[0] == "{" else item
        if isinstance(item, Reference | Slot):
            wants = Wants.ARRAY if ":" in item.sheet else wants
            places = self._places.of_reference(item, self._in_name)
            return ",".join(self._read(place, wants) for place in places)
        self._depth += 1
        if self._depth > MAX_FORMULA_DEPTH:
            raise UncertainError(TOO_DEEP)
        text = self._name(item, wants) if isinstance(item, Name) else self._call(item, wants)
        self._depth -= 1
        return text

    def _read(self, place: Place, wants: Wants, held: bool = False) -> str:
        if place.slot and place.extent is Extent.CELL:
            return self._found.mark_cell(*place.slot)
        hole = self._addresser.hole(place.locate, wants, held and place.extent != Extent.SLIDING)
        return self._found.mark(hole, Extent.CELL if wants is Wants.VALUE else place.extent)

    def _place(self, items: Expression, in_name: bool = False) -> Place | None:
        """Where an argument points, if it is nothing but a reference or a name for one."""
        item = items[0] if len(items) == 1 else None
        if isinstance(item, Reference | Slot) and ":" not in item.sheet:
            return next(self._places.of_reference(item, in_name or self._in_name))
        if not isinstance(item, Name) or in_name or item.name.casefold().startswith("_xlpm."):
            return None
        definition = self._places.definition(item)
        if definition is None:
            return self._places.of_table(item)
        return self._place(parse(definition), in_name=True)

    def _name(self, item: Name, wants: Wants) -> str:
        if item.name.casefold().startswith("_xlpm."):
            return item.name
        definition = self._places.definition(item)
        if definition is None:
            return self._read(self._places.of_table(item), wants)
        # A name's operators take whole ranges.
        outer, self._in_name = self._in_name, True
        items = parse(definition)
        plain = len(items) == 1 and not isinstance(items[0], Call)
        text = self._expression(items, wants if plain else Wants.ARRAY)
        self._in_name = outer
        if plain:
            return text
        return f"WL_FIRST({text})" if wants is Wants.VALUE else f"({text})"

    def _call(self, call: Call, wants: Wants) -> str:
        name, first = call.name, call.arguments[0]
        if not name:
            return f"({self._expression(first, wants)})"
        if name == "SINGLE":
            return f"WL_FIRST({self._expression(first, Wants.VALUE)})"
        if name in CATALOGUE:
            return self._weld(call, wants)
        if name in _ABOUT_AN_AREA and (known := self._about_area(name, first, wants)):
            return known
        if name == "TODAY" and self._inventory.today and not first:
            self._found.dated = True
            return f"{serial(self._inventory.today, self._inventory.from_1904):.0f}"
        self._vet(name)
        own = self._is_own(call)
        texts = [self._argument(call, i, wants, own) for i in range(len(call.arguments))]
        text = self._own(call, texts) if own else self._for_each_cell(name, texts, wants)
        single = name in functions.TRUSTED and name not in functions.GIVING_ARRAYS
        if name == "INDEX" and wants is Wants.VALUE:
            return f"WL_ONLY({NUMBER},{text})"
        return f"WL_FIRST({text})" if wants is Wants.VALUE and not single else text

    def _is_own(self, call: Call) -> bool:
        """The engine is right for INDEX of a reference, and for the SUMPRODUCT of one formula."""
        first = call.arguments[0]
        if call.name == "INDEX":
            return self._place(first) is None
        if call.name == "SUMPRODUCT" and len(call.arguments) == 1:
            return not _is_arithmetic(first) or self._is_whole(first)
        return call.name in OWN

    def _argument(self, call: Call, i: int, wants: Wants, own: bool) -> str:
        name, argument = call.name, call.arguments[i]
        takes_range = i in functions.TRUSTED.get(name, functions.ALL)
        taken = Wants.RANGE if takes_range else Wants.VALUE
        if wants is Wants.ARRAY or i in functions.COMPUTING_ARRAYS.get(name, ()):
            taken = Wants.ARRAY
        elif name in functions.CHOOSING and i:
            taken = wants
        place = self._place(argument)
        if place and own and takes_range:
            return self._read(place, taken, held=True)
        text = self._expression(argument, taken)
        if len(text) > _LONGEST:
            raise UncertainError(_TOO_LONG)
        if not text:
            return text
        if i in functions.CUT_TO_15_DIGITS.get(name, ()) or _is_case(call, i):
            return _compared(text)
        if i in functions.TEXTUAL.get(name, ()):
            return _as_text(text)
        if (
            name in functions.COUNTING
            and taken is Wants.ARRAY
            and not place
            and self._is_whole(argument)
        ):
            return f'WL_WHOLE({NUMBER},"{name}",{text})'
        return text

    def _is_whole(self, items: Expression) -> bool:
        """Whether an argument has a value for each row of a whole column."""
        places = (self._place([item]) for item in _spreading(items))
        return any(place and place.extent is Extent.COLUMNS for place in places)

    def _own(self, call: Call, texts: list[str]) -> str:
        name = call.name
        omitted = self._addresser.omitted_rows if self._is_whole(call.arguments[0]) else 0
        given = ",".join(text or "WL_OMITTED()" for text in texts)
        return f"WL_{name}({NUMBER},{omitted},{given})"

    def _for_each_cell(self, name: str, texts: list[str], wants: Wants) -> str:
        """A call, repeated for each cell of the ranges that stand where it takes one value.
        The engine would give an error, or silently take the first cell."""
        ranges = functions.TRUSTED.get(name, functions.ALL)
        spread = [i for i, text in enumerate(texts) if i not in ranges and _MAYBE_MANY.search(text)]
        lifts = name in functions.LIFTED or name == "SEQUENCE"
        if wants is not Wants.ARRAY or lifts or not spread:
            return f"{name}({','.join(texts)})"
        if not ranges and all(texts):
            return f'WL_EACH("{name}",{",".join(texts)})'
        for i in spread:
            texts[i] = f"WL_ONLY({NUMBER},{texts[i]})"
        return f"{name}({','.join(texts)})"

    def _vet(self, name: str) -> None:
        if name in functions.VOLATILE:
            raise UncertainError(
                message(
                    "formula-volatile",
                    "uses {name}, which changes by itself: type its value instead",
                    name=name,
                )
            )
        if name not in functions.TRUSTED and not functions.is_known(name):
            raise UncertainError(
                message("formula-unknown-function", "uses the unknown function {name}", name=name)
            )
        self._found.untraceable |= name in functions.UNTRACEABLE
        if name not in functions.TRUSTED or (
            name in functions.CALENDAR and self._inventory.from_1904
        ):
            self._doubt(
                message(
                    "formula-untrusted-function",
                    "uses {name}, which weldlife cannot compute with certainty",
                    name=name,
                )
            )

    def _weld(self, call: Call, wants: Wants) -> str:
        function = CATALOGUE[call.name]
        self._found.calls_weld = True
        taken = Wants.ARRAY if wants is Wants.ARRAY else Wants.RANGE
        texts = [self._expression(argument, taken) or '""' for argument in call.arguments]
        needed = sum(not argument.optional for argument in function.arguments)
        if len(texts) < needed or (len(texts) > len(function.arguments) and not function.variadic):
            raise UncertainError(
                message(
                    "formula-argument-count",
                    "has the wrong number of arguments for {usage}",
                    usage=function.usage,
                )
            )
        given = ",".join(texts)
        single = (
            function.gives is Gives.VALUE and not _MAYBE_MANY.search(given) and "(" not in given
        )
        text = f"{call.name}({NUMBER},{given})"
        return f"WL_FIRST({text})" if wants is Wants.VALUE and not single else text

    def _about_area(self, name: str, items: Expression, wants: Wants) -> str | None:
        """The result of a function of a range's place or size. It does not read the cells."""
        own_cells = Place(lambda site: (site.formula.sheet, site.formula.area), Extent.RANGE)
        place = self._place(items) if items else own_cells
        if place is None:
            return None
        many = wants is Wants.ARRAY and not name.endswith("S")

        def spill(site: Site) -> tuple[int, Area] | None:
            found = place.locate(site)
            return found and (found[0], self._spills.get((found[0], found[1][:2]), found[1]))

        def measure(site: Site) -> str:
            found = place.locate(site)
            if not found:
                return "#VALUE!"
            return _measured(name, self._addresser.trimmed(found[1]) if many else found[1], wants)

        if name == "ANCHORARRAY":
            return self._read(Place(spill, Extent.RANGE), wants)
        return self._found.mark(measure, place.extent if many else Extent.CELL)


def _measured(name: str, area: Area, wants: Wants) -> str:
    downwards = name.startswith("ROW")
    first, last = area[0 if downwards else 1 :: 2]
    count = last - first + 1
    if name.endswith("S"):
        return str(count)
    if first == last or wants is not Wants.ARRAY:
        return str(first)
    return f"SEQUENCE({count},1,{first})" if downwards else f"SEQUENCE(1,{count},{first})"


def _compared(text: str) -> str:
    if _ONE_TEXT.fullmatch(text):
        return str(in_order(text))
    return text if _SHORT_NUMBER.fullmatch(text) else f"WL_COMPARED({text})"


def _as_text(text: str) -> str:
    return text if _ONE_TEXT.fullmatch(text) else f"WL_TEXT({text})"


def _spreads_a_constant(items: Expression) -> bool:
    """Whether an array such as {1,2} stands where one value is taken. Any formula then gives a
    result for each of its values, as in SUM(COUNTIF(A:A,{"a","b"}))."""
    return any(isinstance(item, str) and item.startswith("{") for item in _spreading(items))


def _spreading(items: Expression) -> Iterator[Item]:
    """The operands, and within calls those of the arguments that take one value and not a range."""
    for item in items:
        if not isinstance(item, Call):
            yield item
            continue
        ranges = functions.TRUSTED.get(item.name, functions.ALL) if item.name else ()
        for i, argument in enumerate(item.arguments):
            if i not in ranges:
                yield from _spreading(argument)


def _is_case(call: Call, i: int) -> bool:
    """Whether an argument is one that SWITCH compares."""
    return call.name == "SWITCH" and (i == 0 or (i % 2 == 1 and i < len(call.arguments) - 1))


def _is_arithmetic(items: Expression) -> bool:
    """Whether a formula can give only numbers and errors."""
    has_operator = any(item in _ARITHMETIC for item in items[1:]) or items[:1] == ["-"]
    return has_operator and not any(item in (*_COMPARISONS, "&") for item in items)
