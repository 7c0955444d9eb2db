"""A finding of the doctor, and the trial of every function's example in a real spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from weldlife_udfs.catalogue import CATALOGUE
from weldlife_udfs.formulas import example_call, literal
from weldlife_udfs.reference import example_result

REINSTALL = "close the spreadsheet program and run: weldlife addin install"
_CELLS_TRIED = 12


@dataclass(frozen=True)
class Check:
    """`passed` is None for a remark that is no failure."""

    title: str
    passed: bool | None
    advice: str = ""

    def __str__(self) -> str:
        mark = {True: "ok  ", False: "FAIL", None: "note"}[self.passed]
        return f"{mark}  {self.title}" + (
            f"\n      {self.advice}" * (bool(self.advice) and not self.passed)
        )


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
    title = f"{host}: {right} of {len(CATALOGUE)} functions give the library's results"
    return Check(title, not wrong, f"{', '.join(list(wrong)[:5])} did not: {REINSTALL}")
