"""Each formula as the engine gets it, and what it reads."""

from dataclasses import dataclass, field
from functools import cache

from weldlife.messages import error_message
from weldlife.released import keep_names
from weldlife_workbooks.files.addresses import Area, Position
from weldlife_workbooks.formulas.copies import Blanker
from weldlife_workbooks.formulas.inventory import Inventory
from weldlife_workbooks.formulas.patterns import Addresser, Pattern, Site, Wants
from weldlife_workbooks.formulas.rewriting import Rewriter
from weldlife_workbooks.formulas.syntax import UncertainError, parse

keep_names(__name__)

__all__ = ["Translation", "Translator", "Wants"]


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
    held: tuple[tuple[int, str], ...] = ()
    """The rows that it reads on the sheet of held ranges, and their ranges."""


class Translator:
    """A formula that was copied down or across is rewritten only once."""

    def __init__(self, inventory: Inventory, last: Position) -> None:
        """`last` is the last row and column in use on any sheet."""
        addresser = Addresser(last)
        self._formulas, self._blanker = inventory.formulas, Blanker()
        self._rewriter = cache(lambda sheet: Rewriter(inventory, sheet, addresser))
        self._patterns: dict[tuple[int, str, bool, str], Pattern] = {}

    def translate(self, number: int) -> Translation:
        formula = self._formulas[number]
        text, areas, addresses = self._blanker.blanked(formula)
        key = formula.sheet, text, formula.array, formula.unusable
        pattern = self._patterns.get(key)
        if pattern is None:
            rewrite = self._rewriter(formula.sheet).rewrite
            if _parses(text):
                pattern = self._patterns[key] = rewrite(*key[1:])
            else:  # The cause may quote the formula.
                pattern = rewrite(formula.text, *key[2:])
        reads = [(sheet, areas[slot]) for sheet, slot in pattern.cells]
        site, uncertain, texts = Site(formula, areas, reads), pattern.uncertain, []
        for hole in pattern.holes:
            try:
                texts.append(hole(site))
            except UncertainError as error:
                uncertain = uncertain or error_message(error)
        return Translation(
            "" if uncertain else pattern.form.format(number, addresses, *texts),
            site.reads,
            pattern.calls_weld,
            pattern.untraceable,
            pattern.doubt,
            uncertain,
            pattern.dated,
            site.held,
        )


def _parses(text: str) -> bool:
    try:
        parse(text)
    except UncertainError:
        return False
    return True
