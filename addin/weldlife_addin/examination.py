"""A finding of the doctor, and the trial of every function's example in a real spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from weldlife.messages import ENGLISH, message, worded
from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.formulas import example_call, literal
from weldlife_udfs.reference import example_result

REINSTALL = message(
    "doctor-reinstall", "close the spreadsheet program and run: weldlife addin install"
)
_CELLS_TRIED = 12
_MARKS = {
    True: message("doctor-passed", "ok"),
    False: message("doctor-failed", "FAIL"),
    None: message("doctor-remark", "note"),
}


@dataclass(frozen=True)
class Check:
    """`passed` is None for a remark that is no failure."""

    title: str
    passed: bool | None
    advice: str = ""

    def of(self, language: str) -> str:
        width = max(len(mark.of(language)) for mark in _MARKS.values())
        lines = [f"{_MARKS[self.passed].of(language):{width}}  {worded(self.title, language)}"]
        if self.advice and not self.passed:
            lines.append(f"{'':{width}}  {worded(self.advice, language)}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.of(ENGLISH)


def check_examples(
    host: str, evaluate: Callable[[list[str]], Sequence[Any]], separators: str = ",;"
) -> Check:
    """The host compares each result with the library's, so that its locale does not matter."""
    trials = []
    comma = separators[0]
    for name, function in CATALOGUE.items():
        rows = example_result(function)
        cells = [(i, j, v) for i, row in enumerate(rows, 1) for j, v in enumerate(row, 1)]
        for i, j, expected in cells[-_CELLS_TRIED:]:
            found = example_call(function, separators)
            found = f"INDEX({found}{comma}{i}{comma}{j})" if len(cells) > 1 else found
            # LibreOffice finds an add-in's text equal to nothing until it has been copied.
            same = f'{found}&""={literal(expected)}'
            if not isinstance(expected, str):
                same = f"ABS({found}-({literal(expected)}))<={literal(abs(expected) * 1e-9)}"
            trials.append((name, f'IF({same}{comma}"same"{comma}"differs")'))
    answers = [*evaluate([formula for _, formula in trials]), *[None] * len(trials)]
    wrong = dict.fromkeys(
        n for (n, _), answer in zip(trials, answers, strict=False) if answer != "same"
    )
    right = len(CATALOGUE) - len(wrong)
    title = message(
        "doctor-examples",
        "{host}: {right} of {total} functions give the library's results",
        host=host,
        right=right,
        total=len(CATALOGUE),
    )
    advice = message(
        "doctor-wrong-examples",
        "{names} did not: {advice}",
        names=", ".join(list(wrong)[:5]),
        advice=REINSTALL,
    )
    return Check(title, not wrong, advice)
