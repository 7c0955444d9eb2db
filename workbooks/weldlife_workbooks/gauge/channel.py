"""One channel on its way from samples to cycles, with what was found in it."""

from dataclasses import dataclass, field

import numpy as np

from weldlife.messages import joined, message, verbatim
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import counting
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import faults
from weldlife_workbooks.gauge.envelope import Envelope

SKIP, KEEP = "skip", "keep"
BLANKS = message("gauge-blanks", "blank or unreadable samples")
CODES = message("gauge-codes", "missing-value codes")
DROP_OUTS = message("gauge-drop-outs", "drop-outs to zero")
SPIKES = message("gauge-spikes", "spikes")
_HELD = 3 * faults.REACH
_LISTED = 10


@dataclass
class Found:
    """How many rows have something, and the first of them."""

    count: int = 0
    first: list[str] = field(default_factory=list)

    def add(self, rows: IntArray, part: str = "") -> None:
        self.count += len(rows)
        named = rows[: _LISTED - len(self.first)].tolist()
        self.first += [f"{row} ({part})" if part else str(row) for row in named]

    @property
    def rows(self) -> str:
        return joined([*self.first, "…" if self.count > len(self.first) else ""], ", ")


class Channel:
    """`missing` and `spikes` are SKIP, KEEP, or None to refuse the record."""

    def __init__(self, title: str, missing: str | None, spikes: str | None) -> None:
        self.title, self.samples = title, 0
        self.choices: dict[str, str | None] = {
            BLANKS: missing,
            CODES: missing,
            DROP_OUTS: missing,
            SPIKES: spikes,
        }
        self.found = {kind: Found() for kind in self.choices}
        self.envelope, self.tally = Envelope(), counting.Tally()
        self.kept: list[FloatArray] | None = None
        """Set to a list to have the stresses themselves."""
        self.part = ""
        """Named beside a row, if the record has several."""
        self._counter = counting.Counter()
        self._forget()

    def _forget(self) -> None:
        # The last samples wait for their surroundings. The first `_judged` are counted already.
        self._stress, self._rows, self._positions = np.empty(0), np.empty(0, int), np.empty(0, int)
        self._judged, self._dropped_out = 0, False

    def add(self, samples: FloatArray, factor: float, rows: IntArray, position: int) -> None:
        """`position` is that of the first sample in the whole record."""
        positions = np.arange(position, position + len(rows))
        for kind, test in ((BLANKS, np.isnan), (CODES, faults.codes)):
            if (faulty := test(samples)).any() and self._leaves_out(kind, rows[faulty]):
                samples, rows, positions = samples[~faulty], rows[~faulty], positions[~faulty]
            elif faulty.any() and (huge := np.abs(samples) > faults.OVERFLOW).any():
                raise WorkbookError(
                    message(
                        "gauge-overflow",
                        "{column}: the sample in row {row} is too large for a load. To leave such "
                        "out, give --missing skip",
                        column=self.title,
                        row=int(rows[huge.argmax()]),
                    )
                )
        self._stress = np.concatenate([self._stress, samples * factor])
        self._rows = np.concatenate([self._rows, rows])
        self._positions = np.concatenate([self._positions, positions])
        if (end := len(self._stress) - _HELD) > max(self._judged, _HELD):
            self._judge(end)
            waiting = slice(end - _HELD, None)
            self._stress, self._rows = self._stress[waiting], self._rows[waiting]
            self._positions, self._judged = self._positions[waiting], _HELD

    def flush(self) -> None:
        """At the end of a file or sheet."""
        if len(self._stress) > self._judged:
            self._judge(len(self._stress))
        self._forget()

    def end_piece(self) -> None:
        self.flush()
        self.tally.add(self._counter.finish(recurring=True))

    def _judge(self, end: int) -> None:
        new = slice(self._judged, end)
        stress, positions = self._stress[new], self._positions[new]
        seen = np.fmin.reduce(self.envelope.low), np.fmax.reduce(self.envelope.high)
        drop_outs, spikes = (mask[new] for mask in faults.drop_outs_and_spikes(self._stress, seen))
        if self._dropped_out:
            drop_outs |= np.logical_and.accumulate(stress == 0)
        self._dropped_out = bool(drop_outs[-1])
        left_out = np.zeros(len(stress), bool)
        for kind, faulty in ((DROP_OUTS, drop_outs), (SPIKES, spikes)):
            if faulty.any() and self._leaves_out(kind, self._rows[new][faulty]):
                left_out |= faulty
        if left_out.any():
            stress, positions = stress[~left_out], positions[~left_out]
        if len(stress):
            self.samples += len(stress)
            self.envelope.add(positions, stress)
            self.tally.add(self._counter.add(stress))
            if self.kept is not None:
                self.kept.append(stress)

    def _leaves_out(self, kind: str, rows: IntArray) -> bool:
        self.found[kind].add(rows, self.part)
        if choice := self.choices[kind]:
            return choice == SKIP
        text = message(
            "gauge-faulty",
            "{kind} in rows {rows}. Give {flag} skip to leave them out, "
            "or {flag} keep if they are true loads",
            kind=kind,
            rows=self.found[kind].rows,
            flag="--spikes" if kind == SPIKES else "--missing",
        )
        raise WorkbookError(verbatim("{column}: {text}", column=self.title, text=text))
