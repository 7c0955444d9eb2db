"""The factors on stress, one by one and as their product."""

from weldlife.assessment.factors import Factors
from weldlife.messages import message
from weldlife_workbooks.assessment.factors import COLUMNS
from weldlife_workbooks.calculation_sheet.parts import Working


def factor_steps(work: Working, factors: Factors, i: int) -> None:
    """Ends with the symbol k."""
    given = factors.of_row(i) or {"stress_factor": 1}
    symbols = [f"k{n}" for n in range(1, len(given) + 1)] if len(given) > 1 else ["k"]
    for symbol, (key, value) in zip(symbols, given.items(), strict=True):
        work.given(COLUMNS[key].header, symbol, value)
    if len(given) > 1:
        formula = "·".join(f"{{{symbol}}}" for symbol in symbols)
        work.step(message("result-total-factor", "Total factor"), "k", formula, factors.product[i])
