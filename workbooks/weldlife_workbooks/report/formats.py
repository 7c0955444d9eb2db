"""Values as text, much as the sheets' number formats show them."""

from typing import Any

from weldlife_workbooks import results

_PATTERNS = {
    results.WHOLE: "{:.0f}",
    results.FACTOR: "{:.2f}",
    results.MARGIN: "{:.2f}",
    results.FINE: "{:.4f}",
    results.PROBABILITY: "{:.3g}",
    results.PERCENT: "{:.1%}",
    results.MPA: "{:.1f}\u00a0MPa",
    results.MPA_OR_ANY: "{:.1f}\u00a0MPa",
    results.MM: "{:.2f}\u00a0mm",
    results.CYCLES: "{:,.0f}",
    results.YEARS: "{:.1f}",
}


def shown(value: Any, number_format: str) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return str(value)
    if value >= 1e98:
        return "∞"
    pattern = _PATTERNS.get(number_format, "{:.4g}") if value < 1e10 else "{:.2e}"
    return pattern.format(value).replace(",", "\u00a0")
