"""Rewrite a formula so that the engine computes it as Excel would, and list what it reads.

The engine gets plain A1 references only. It knows nothing of implicit intersection, omitted
arguments or Excel's 15 digits, so those are spelt out with the helpers of `callbacks`.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto

from weldlife.messages import error_message, message
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.declaration import Gives
from weldlife_udfs.formulas import calls
from weldlife_workbooks.files.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_letters
from weldlife_workbooks.files.problems import MAX_CELLS, MAX_FORMULA_DEPTH
from weldlife_workbooks.files.sheet_xml import serial
from weldlife_workbooks.formulas import functions
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.syntax import (
    TOO_DEEP,
    Call,
    Expression,
    Item,
    Name,
    Reference,
    UncertainError,
    mentioned,
    parse,
)

_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_MAYBE_MANY = re.compile(rf"[:{{]|WELD_|_xlpm|{'|'.join(sorted(functions.GIVING_ARRAYS))}")
_MOST_ITEMS = 10_000
_LONGEST = 30 * _MOST_ITEMS
_TOO_LONG = message(
    "formula-too-long", "expands to more than the limit of {limit:,} terms", limit=_MOST_ITEMS
)
_ABOUT_AN_AREA = ("ANCHORARRAY", "ROW", "COLUMN", "ROWS", "COLUMNS")


class Wants(Enum):
    """What a place in a formula does with a range."""

    VALUE = auto()
    """Takes the cell in the formula's own row or column."""
    RANGE = auto()
    """Takes it whole, though operators and functions within still take single cells."""
    ARRAY = auto()


@dataclass(slots=True)
class Translation:
    """`doubt` says why the engine's result needs the stored value to confirm it."""

    text: str = ""
    reads: list[tuple[int, Area]] = field(default_factory=list)
    calls_weld: bool = False
    untraceable: bool = False
    doubt: str = ""
    uncertain: str = ""
    dated: bool = False


class Translator:
    def __init__(self, inventory: Inventory, last: Position) -> None:
        """`last` is the last row and column in use on any sheet."""
        self._inventory, self._last = inventory, last
        self._sheets = {name.casefold(): i for i, name in enumerate(inventory.sheet_names)}
        self._spills = {(f.sheet, f.area[:2]): f.area for f in inventory.formulas if f.array}

    def translate(self, number: int) -> Translation:
        self._number, self._formula = number, self._inventory.formulas[number]
        formula, self._found = self._formula, Translation()
        self._shift, self._depth, self._items = formula.shift, 0, 0
        try:
            if formula.unusable:
                raise UncertainError(formula.unusable)
            text = self._expression(
                parse(formula.text), Wants.ARRAY if formula.array else Wants.VALUE
            )
            self._found.text = f"WL_FIT({number},{text})" if formula.array else text
        except UncertainError as error:
            self._found.uncertain = error_message(error)
            self._found.calls_weld |= bool(calls(formula.text))
            for item in mentioned(formula.text):
                self._shift, self._depth = formula.shift, 0
                with suppress(UncertainError):
                    self._item(item, Wants.ARRAY)
        if self._inventory.rounds_to_display:
            self._doubt(
                message(
                    "formula-precision-as-displayed",
                    "is in a workbook set to precision as displayed",
                )
            )
        return self._found

    def _doubt(self, cause: str) -> None:
        self._found.doubt = self._found.doubt or cause

    def _expression(self, items: Expression, wants: Wants) -> str:
        self._items += len(items)
        if self._items > _MOST_ITEMS:
            raise UncertainError(_TOO_LONG)
        if len(items) == 1:
            return self._item(items[0], wants)
        if ":" in items:
            self._found.untraceable = True
            self._doubt(message("formula-built-range", "builds a range with a function or a name"))
            return "".join(self._item(item, Wants.ARRAY) for item in items)
        operands = Wants.ARRAY if wants is Wants.ARRAY else Wants.VALUE
        for operators, helper in ((_COMPARISONS, "WL_COMPARED"), (("&",), "WL_TEXT")):
            cuts = [i for i, item in enumerate(items) if item in operators]
            if cuts:
                pieces = [items[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, None], strict=True)]
                texts = [f"{helper}({self._expression(piece, operands)})" for piece in pieces]
                return texts[0] + "".join(
                    f"{items[cut]}{text}" for cut, text in zip(cuts, texts[1:], strict=True)
                )
        return "".join(self._item(item, operands) for item in items)

    def _item(self, item: Item, wants: Wants) -> str:
        if isinstance(item, str):
            return f"WL_FIRST({item})" if wants is Wants.VALUE and item[0] == "{" else item
        if isinstance(item, Reference) and ":" in item.sheet:
            first, last = sorted(map(self._sheet, item.sheet.split(":", 1)))
            area = item.moved(*self._shift)
            return ",".join(self._area(n, area, Wants.ARRAY) for n in range(first, last + 1))
        if isinstance(item, Reference):
            return self._area(self._sheet(item.sheet), item.moved(*self._shift), wants)
        self._depth += 1
        if self._depth > MAX_FORMULA_DEPTH:
            raise UncertainError(TOO_DEEP)
        text = self._name(item, wants) if isinstance(item, Name) else self._call(item, wants)
        self._depth -= 1
        return text

    def _sheet(self, name: str) -> int:
        if name and name.casefold() not in self._sheets:
            raise UncertainError(
                message(
                    "formula-unknown-sheet",
                    "refers to the sheet {name}, which the workbook lacks",
                    name=name,
                )
            )
        return self._sheets[name.casefold()] if name else self._formula.sheet

    def _area(self, sheet: int, area: Area, wants: Wants) -> str:
        if area.size > 1:
            if wants is Wants.VALUE:
                row = area.top if area.top == area.bottom else self._formula.area.top
                column = area.left if area.left == area.right else self._formula.area.left
                if not area.holds(row, column):
                    return "#VALUE!"
                area = Area(row, column, row, column)
            else:
                area = self._trimmed(area)
        self._found.reads.append((sheet, area))
        first = f"${column_letters(area.left)}${area.top}"
        if area.size == 1:
            return f"Sheet_{sheet}!{first}"
        return f"Sheet_{sheet}!{first}:${column_letters(area.right)}${area.bottom}"

    def _trimmed(self, area: Area) -> Area:
        """Whole columns and rows end alike on every sheet, so that they can still be paired."""
        if area.bottom == LAST_ROW:
            area = area._replace(bottom=max(area.top + 1, self._last[0]))
        if area.right == LAST_COLUMN:
            area = area._replace(right=max(area.left + 1, self._last[1]))
        if area.size > MAX_CELLS:
            raise UncertainError(
                message(
                    "formula-too-many-cells",
                    "reads more than the limit of {limit:,} cells",
                    limit=MAX_CELLS,
                )
            )
        return area._replace(bottom=min(area.bottom, LAST_ROW), right=min(area.right, LAST_COLUMN))

    def _name(self, item: Name, wants: Wants) -> str:
        name, names, here = item.name.casefold(), self._inventory.names, self._formula
        if name.startswith("_xlpm."):
            return item.name
        definition = names.get((self._sheet(item.sheet), name), names.get((None, name)))
        if definition is not None and item.selector is None:
            # A name's relative references count from A1, and its operators take whole ranges.
            outer, self._shift = self._shift, (here.area.top - 1, here.area.left - 1)
            items = parse(definition)
            plain = len(items) == 1 and not isinstance(items[0], Call)
            text = self._expression(items, wants if plain else Wants.ARRAY)
            self._shift = outer
            if plain:
                return text
            return f"WL_FIRST({text})" if wants is Wants.VALUE else f"({text})"
        tables = self._inventory.tables
        around = (
            t for t in tables.values() if t.sheet == here.sheet and t.area.holds(*here.area[:2])
        )
        table = tables.get(name) if name else next(around, None)
        if not table:
            raise UncertainError(
                message("formula-unknown-name", "uses the unknown name {name}", name=item.name)
            )
        area = table.select(item.selector or "", here.area.top)
        return self._area(table.sheet, area, wants) if area else "#VALUE!"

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
        ranges = functions.TRUSTED.get(name, functions.ALL)
        texts = []
        for i, argument in enumerate(call.arguments):
            taken = Wants.RANGE if i in ranges else Wants.VALUE
            if wants is Wants.ARRAY or name in functions.ARRAY_FUNCTIONS:
                taken = Wants.ARRAY
            elif name in functions.CHOOSING and i:
                taken = wants
            text = self._expression(argument, taken)
            if len(text) > _LONGEST:
                raise UncertainError(_TOO_LONG)
            if text and name in functions.STEPWISE and not i:
                text = f"WL_COMPARED({text})"
            elif text and i in functions.TEXTUAL.get(name, ()):
                text = f"WL_TEXT({text})"
            texts.append(text)
        text = self._for_each_cell(name, texts, wants)
        single = name in functions.TRUSTED and name not in functions.GIVING_ARRAYS
        if name == "INDEX" and wants is Wants.VALUE:
            return f"WL_ONLY({self._number},{text})"
        return f"WL_FIRST({text})" if wants is Wants.VALUE and not single else text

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
            texts[i] = f"WL_ONLY({self._number},{texts[i]})"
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
        function, found = CATALOGUE[call.name], self._found
        found.calls_weld, before = True, len(found.reads)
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
        text = f"{call.name}({self._number},{','.join(texts)})"
        single = function.gives is Gives.VALUE and "{" not in text and text.count("(") == 1
        single = single and all(area.size == 1 for _, area in found.reads[before:])
        return f"WL_FIRST({text})" if wants is Wants.VALUE and not single else text

    def _about_area(self, name: str, items: Expression, wants: Wants) -> str | None:
        """The result of a function of a range's place or size. It does not read the cells."""
        sheet, area = self._formula.sheet, self._formula.area
        if items:
            if len(items) > 1 or not isinstance(items[0], Reference):
                return None
            sheet, area = self._sheet(items[0].sheet), items[0].moved(*self._shift)
        if name == "ANCHORARRAY":
            return self._area(sheet, self._spills.get((sheet, area[:2]), area), wants)
        downwards = name.startswith("ROW")
        first, last = area[0 if downwards else 1 :: 2]
        if name.endswith("S"):
            return str(last - first + 1)
        if first == last or wants is not Wants.ARRAY:
            return str(first)
        return (
            f"SEQUENCE({last - first + 1},1,{first})"
            if downwards
            else f"SEQUENCE(1,{last - first + 1},{first})"
        )
