"""Which formulas of a workbook are computed. The others keep their stored values."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from weldlife.numerics import BoolArray
from weldlife_workbooks.files.sheet import NO_STORED_VALUE, Sheet
from weldlife_workbooks.formulas.graph import Graph
from weldlife_workbooks.formulas.inventory import Formula
from weldlife_workbooks.formulas.translation import Translation

_SPARE_READS = 2_000_000
"""How many cells the formulas that nothing needs may read in all."""


@dataclass(frozen=True)
class Needs:
    """Every WELD_ cell is needed, with what it reads and feeds, and so is what these name."""

    columns: Mapping[str, Collection[int]] = field(default_factory=dict)
    """By the name of a sheet, the columns that its tables read."""
    readers_of: Collection[str] = ()
    """Sheets whose readers are needed."""


def chosen(
    needs: Needs,
    formulas: list[Formula],
    texts: list[Translation],
    sheets: list[Sheet],
    graph: Graph,
) -> BoolArray:
    """The needed formulas and, as far as they are cheap, those that a reader may look at."""
    weld = np.array([text.calls_weld for text in texts])
    sources = weld | (np.array([text.untraceable for text in texts]) & weld.any())
    if read := {i for i, sheet in enumerate(sheets) if sheet.name in needs.readers_of}:
        sources |= [any(sheet in read for sheet, _ in text.reads) for text in texts]
    columns = [needs.columns.get(sheet.name, ()) for sheet in sheets]
    in_table = [_reaches(formula, columns[formula.sheet]) for formula in formulas]
    needed = graph.reached(graph.reached(sources) | in_table, upstream=True)
    on_sheet = np.array([formula.sheet for formula in formulas])
    if needed.all():
        return needed

    in_use = [i for i, used in enumerate(columns) if used] + on_sheet[weld].tolist()
    # Any sheet may be a cover, whose labelled values are read.
    unstored = [sheets[f.sheet].get(*f.first) is NO_STORED_VALUE for f in formulas]
    dated = graph.reached(np.array([text.dated for text in texts]))
    is_read = np.array([not sheet.name.startswith("#") for sheet in sheets])[on_sheet]
    welcome = is_read & (np.isin(on_sheet, in_use) | unstored | dated)
    cheap = ~graph.reached(_costly(texts, graph.reached(welcome, upstream=True) & ~needed))
    return needed | graph.reached(welcome & cheap, upstream=True)


def with_their_inputs(
    marked: BoolArray, formulas: list[Formula], texts: list[Translation], graph: Graph
) -> BoolArray:
    """OFFSET may read any cell of the sheets that its formula names, and INDIRECT any cell."""
    on_sheet = np.array([formula.sheet for formula in formulas])
    while True:
        marked = graph.reached(marked, upstream=True)
        untraceable = [texts[n] for n in np.flatnonzero(marked).tolist() if texts[n].untraceable]
        if any("INDIRECT(" in text.text for text in untraceable):
            return np.ones_like(marked)
        more = np.isin(on_sheet, list({sheet for text in untraceable for sheet, _ in text.reads}))
        if not (more & ~marked).any():
            return marked
        marked |= more


def _reaches(formula: Formula, columns: Collection[int]) -> bool:
    if not formula.array:
        return formula.first[1] in columns
    return any(formula.area.left <= column <= formula.area.right for column in columns)


def _costly(texts: list[Translation], optional: BoolArray) -> BoolArray:
    """The optional formulas that read the most cells, until the rest read few enough."""
    numbers = np.flatnonzero(optional)
    sizes = np.array([sum(area.size for _, area in texts[n].reads) for n in numbers.tolist()])
    costly = np.zeros(len(texts), bool)
    if sizes.sum() > _SPARE_READS:
        rising = np.sort(sizes)
        costly[numbers] = sizes >= rising[np.cumsum(rising) > _SPARE_READS][0]
    return costly
