"""Parts that the workings of several templates share."""

from collections.abc import Callable, Iterable
from typing import Any

from weldlife.messages import Message, message
from weldlife.validity import LEAST_STRESS, Caution, Findings
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.templates.name_keys import substituted
from weldlife_workbooks.templates.working import Constant, Rule, Step, Weight

LEAST_STRESS_CONSTANT = Constant(
    "least_stress",
    message("constant-least-stress", "A smaller stress is doubted, MPa"),
    LEAST_STRESS,
)
RESULTS = message("working-results", "Results")
ROUNDING = "(1+1E-09)"
_HALVINGS = 24
_IGNORED = " \u00a0\n-–—‑−_,:."


def rule(when: str, code: str, method: Callable[..., Any], *example: Any, **named: Any) -> Rule:
    """One of the methods' own rules, with the words and the weight that it has there.

    They are found by calling `method` with an example that breaks the rule of this `code`.
    """
    with Findings() as findings:
        method(*example, **named)
    for found in (*findings.errors, *findings.cautions):
        if isinstance(found.message, Message) and found.message.code == code:
            caution = Weight.DOUBT if found.caution is Caution.DOUBT else Weight.NOTE
            return Rule(Weight.ERROR if found.error else caution, found.message, when)
    raise LookupError(f"{method.__name__} has no rule {code} for this example")


def reading_rules(kind: TableKind, needed: Iterable[str], optional: Iterable[str]) -> list[Rule]:
    """Every one of these columns holds a number or nothing, and the needed ones a number."""
    needed = list(needed)
    unreadable = [
        Rule(
            Weight.ERROR,
            message(
                "working-not-number",
                "{column} must be a number, not text or an error",
                column=kind.by_key[key].header,
            ),
            f'NOT(OR(ISNUMBER({{{key}}}),IFERROR({{{key}}}="",FALSE)))',
        )
        for key in (*needed, *optional)
    ]
    return [*unreadable, *(blank_rule(kind, key) for key in needed)]


def blank_rule(kind: TableKind, key: str) -> Rule:
    text = message("working-blank", "{column} is blank", column=kind.by_key[key].header)
    return Rule(Weight.ERROR, text, f'{{{key}}}=""')


def given(key: str, condition: str) -> str:
    """A condition on an optional number."""
    return f"IF(ISNUMBER({{{key}}}),{condition},FALSE)"


def unless_error(formula: str) -> str:
    return f"IF({{errors}}>0,NA(),{formula})"


def probability_of(hazard: str) -> str:
    """1 − exp(−H). A spreadsheet has no EXPM1, so a series keeps the digits of a small H."""
    return f"IF({hazard}<1E-05,{hazard}*(1-{hazard}/2),1-EXP(-MIN({hazard},100)))"


def halvings(key: str, low: str, high: str, excess: Callable[[str], str], only: str) -> list[Step]:
    """Steps that close in on the root of a rising function, where the formula `only` is true.

    The last has the given key. Each moves towards the root by half as much as the one before.
    """
    steps, trial = [], ""
    for number in range(1, _HALVINGS + 1):
        formula = f"({low}+{high})/2"
        if trial:
            formula = f"{trial}-SIGN({excess(trial)})*({high}-{low})/2^{number}"
        name = key if number == _HALVINGS else f"{key}_{number}"
        label = message("working-halving", "Halving {number}", number=number)
        steps.append(Step(name, label, f'IF({only},{formula},"")'))
        trial = f"{{{name}}}"
    return steps


def spelling(text: str) -> str:
    """A word as `spelt` gives it."""
    return "".join(c for c in text.lower().replace("ё", "е") if c not in _IGNORED)


def spelt(cell: str) -> str:
    """A formula for a cell's word without its case, spaces and punctuation."""
    return substituted(f'LOWER({cell}&"")', [("ё", "е"), *((c, "") for c in _IGNORED)])
