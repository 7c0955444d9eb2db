"""The first page, which must stand alone. Each list and text on it is cut, so that it fits."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from weldlife.assessment import limits
from weldlife.assessment.remarks import Subject, listed
from weldlife.messages import Message, joined, message, verbatim, worded
from weldlife_workbooks import results
from weldlife_workbooks.calculation_sheet import document, evidence, findings
from weldlife_workbooks.calculation_sheet.origins import Origins, said
from weldlife_workbooks.report.rendering import clipped
from weldlife_workbooks.results import ResultTable, not_used
from weldlife_workbooks.results.headline import column, short_name
from weldlife_workbooks.runs.recalculation import Recalculation
from weldlife_workbooks.tables.kinds import JOINTS, SPECTRA
from weldlife_workbooks.tables.structure_names import STRUCTURE
from weldlife_workbooks.tables.table import Table

_MOST_DOUBTS, _MOST_UNUSED, _MOST_BASES = 5, 2, 2
_LONGEST_DOUBT, _LONGEST_FACT, _LONGEST_BASIS = 210, 300, 150
_CAVEATS = {
    "node-interval-in-part": (),
    "node-interval-left-out": (),
    "plan-method-too-weak": (),
    "plan-unearned": (),
    "sisters-cracked": (),
    "spectrum-goes-on": (),
    "duty-no-group": (),
    "treatment-done": (),
    "treatment-from-new": (),
    "plan-undated": (),
    "code-no-partial-factor": (limits.CODE.keyword,),
    "plan-extrapolated": evidence.BY_Q,
    "node-extrapolated": evidence.BY_Q,
    "node-method-below-exact": evidence.BY_Q,
}
"""The notes of the governing node that bear on the verdict: always, or under these limits."""
_FAMILY_CAVEATS = (
    "report-fleet-unread",
    "family-kept-unread",
    "family-kept-absent",
    "family-kept-part",
)
"""A sister's new crack may have been missed. That bears on the verdict from any node."""
_SIGNATURES = document.Signatures(
    [
        "",
        message("calc-sign-name", "Name and position"),
        message("calc-sign-signature", "Signature"),
        message("measured-heading-date", "Date"),
    ],
    [
        message("calc-sign-prepared", "Prepared"),
        message("calc-sign-checked", "Checked"),
        message("calc-sign-approved", "Approved"),
    ],
)


@dataclass(frozen=True)
class PageOne:
    outcome: Recalculation
    origins: Origins
    language: str
    governing: tuple[int, int] | None
    """The node that is due first, and its governing row of joints."""
    crack: str
    """A statement on the most urgent measured crack."""

    def blocks(
        self, structure: str, day: str, verdict: findings.Verdict, helps: str, made_from: str
    ) -> list[document.Block]:
        unnamed = message("calc-unnamed", "not named in the workbook:")
        names = [
            (STRUCTURE, clipped(structure, _LONGEST_BASIS) or unnamed),
            (message("calc-day-judged", "Day judged"), day),
        ]
        facts = [
            (message("calc-chapter-remedies", "What would help"), helps),
            (message("calc-open-cracks", "Open cracks"), self._open_cracks()),
            (message("result-sister-cracks", "Cracks of like joints"), self._sisters()),
            (message("calc-load-basis", "Basis of the load"), self._load()),
            (not_used.TITLE, self._not_used()),
        ]
        doubts = self._doubts()
        return [
            document.KeyValues(names, "structure"),
            document.VerdictBox(_colour(verdict), verdict.texts),
            document.KeyValues([fact for fact in facts if fact[1]], "findings"),
            document.Heading(message("calc-doubts", "Doubts and caveats, the most serious first")),
            document.Bullets(doubts or [message("report-none", "None.")], "doubts"),
            _SIGNATURES,
            document.Paragraph(made_from, "small"),
            document.PageBreak(),
        ]

    def _cut(self, text: str, longest: int) -> str:
        words = worded(text, self.language)
        return text if len(words) <= longest else clipped(words, longest)

    def _table(self, name: str) -> ResultTable | None:
        return next((t for t in self.outcome.assessment.tables if t.name == name), None)

    def _open_cracks(self) -> str:
        engine, names = self.outcome.assessment.engine, []
        if engine and engine.nodes and engine.history:
            for node in np.flatnonzero(engine.history.open_cracks.exceeds).tolist():
                names.append(short_name(engine.nodes.names[node]))
        if engine and (growth := engine.measured_cracks):
            names += [short_name(growth.names[n]) for n in np.flatnonzero(~growth.closed).tolist()]
        if found := self._table("Cracks results"):
            names += map(short_name, filter(None, found["Crack"]))
        if names:
            return joined([listed(names), self._cut(self.crack, _LONGEST_FACT)], ". ")
        if self.outcome.status not in (results.OK, results.EXCEEDS):
            return message(
                "calc-cracks-unsure", "None in the rows that were read. See the doubts below."
            )
        if self._table("Inspections results") is None:
            return message("calc-cracks-no-log", "None is recorded. The workbook has no log.")
        return message("calc-cracks-none", "None is recorded.")

    def _notes_of_nodes(self, *codes: str) -> Iterator[Message]:
        nodes = self._table("Nodes results")
        for note in dict.fromkeys(nodes["Note"]) if nodes else ():
            for each in findings.sentences(note):
                if isinstance(each, Message) and each.code in codes:
                    yield each

    def _sisters(self) -> str:
        cracks = (each.parameters["cracks"] for each in self._notes_of_nodes("sisters-cracked"))
        return self._cut(joined(dict.fromkeys(cracks)), _LONGEST_DOUBT)

    def _load(self) -> str:
        """The title block's Basis, and that of the governing joint and of its spectrum."""
        engine, tables = self.outcome.assessment.engine, self.origins.reading.tables
        bases, kind = self.origins.of_titles(), ""
        if self.governing and engine and engine.structure.joints:
            row = self.governing[1]
            kind = message("calc-load-typed", "Stress ranges and cycles, as entered.")
            if (name := engine.structure.joints.spectrum[row]) and SPECTRA in tables:
                spectra = tables[SPECTRA]
                own = [i for i, each in enumerate(spectra.names("spectrum")) if each == name]
                bases += self.origins.of_rows(spectra, own)
                kind = _kind_of_load(short_name(name), spectra, own)
            bases += self.origins.of_rows(tables[JOINTS], [row])
        texts = list(dict.fromkeys(said(basis, _LONGEST_BASIS) for basis in bases))
        named: str = verbatim("{texts}.", texts=joined(t.rstrip(".") for t in texts[:_MOST_BASES]))
        if len(texts) > _MOST_BASES:
            named = joined([named, message("calc-more-bases", "The others follow.")], " ")
        if not texts:
            named = message("calc-no-basis", "No Basis names its source.")
        exact = evidence.exact_load(engine) if engine and engine.nodes else []
        return joined([kind, named, *(self._cut(text, _LONGEST_DOUBT) for text in exact)], " ")

    def _not_used(self) -> str:
        """Those that are in doubt stand among the doubts."""
        feeding = self.origins.sheets_behind_tables()
        entries = [e for e in self.outcome.not_used if e.doubt or e.cell or e.sheet not in feeding]
        if not entries:
            return message("calc-all-used", "Nothing: all inputs were used.")
        cells = [f"{short_name(e.sheet)}!{e.cell}" for e in not_used.doubts(entries)]
        lines: list[str] = [self._cut(e.text, 110) for e in entries if not e.doubt]
        if len(lines) > _MOST_UNUSED:
            lines[_MOST_UNUSED:] = [_more(len(lines) - _MOST_UNUSED)]
        if cells:
            lines.insert(0, message("group-in-doubt", "in doubt: {cells}", cells=listed(cells)))
        return self._cut(joined(lines), _LONGEST_FACT)

    def _doubts(self) -> list[str]:
        """One of each kind comes before the second of any."""
        outcome = self.outcome
        named = [*outcome.problems, *not_used.doubts(outcome.not_used)]
        first: list[str] = []
        later: list[str] = []
        kinds: set[str] = set()
        for kind, text in [
            *((findings.kind_of(p.message), p.text) for p in named),
            *self._unsure(),
        ]:
            (later if kind in kinds else first).append(text)
            kinds.add(kind)
        unseen = self._notes_of_nodes(*_FAMILY_CAVEATS)
        texts = list(dict.fromkeys([*first, *unseen, *later, *self._caveats(kinds)]))
        shown = [self._cut(text, _LONGEST_DOUBT) for text in texts[:_MOST_DOUBTS]]
        return [*shown, *([_more(len(texts) - len(shown))] if len(texts) > len(shown) else [])]

    def _unsure(self) -> Iterator[tuple[str, str]]:
        """The first cause of each row that is in doubt, unless a problem has named its row."""
        outcome = self.outcome
        named = {findings.kind_of(p.message) for p in (*outcome.problems, *outcome.not_used)}
        tables = [t for t in outcome.assessment.tables if not (t.kind and t.kind.only_explains)]
        echoes = ("Nodes results", "Plan results", "Code results", "Duty results")
        seen: set[str] = set()
        for table in sorted(tables, key=lambda table: table.name in echoes):
            rows = zip(findings.places(table), table["Status"], column(table, "Note"), strict=True)
            for (sheet, row), status, note in rows:
                if status not in (results.INCOMPLETE, results.ERROR):
                    continue
                cause = next(findings.sentences(note), "")
                kind = findings.kind_of(cause)
                if cause and cause not in seen and kind not in named and kind not in _ECHOES:
                    seen.add(cause)
                    place = f"{short_name(sheet)}!{row}" if row else sheet
                    yield kind, verbatim("{place}: {text}", place=place, text=cause)

    def _caveats(self, said_already: set[str]) -> Iterator[str]:
        engine, plan = self.outcome.assessment.engine, self._table("Plan results")
        if not (self.governing and engine and engine.nodes):
            return
        (node, row), nodes = self.governing, engine.nodes
        limit, name = nodes.governed_by[node], nodes.names[node]
        notes = [*engine.remarks_on(Subject.JOINTS, row), *engine.remarks_on(Subject.NODES, node)]
        if plan:
            own = (n for each, n in zip(plan["Node"], plan["Note"], strict=True) if each == name)
            notes += findings.sentences(next(own, ""))
        by_kind = {findings.kind_of(note): note for note in notes}
        for code, under in _CAVEATS.items():
            if code in by_kind.keys() - said_already and (not under or limit in under):
                yield verbatim("{name}: {text}", name=short_name(name), text=by_kind[code])
        if limit in (limits.CODE.keyword, limits.DUTY.keyword):
            yield message(
                "calc-confirm-limit",
                "The governing limit uses a standard's values that we took from other "
                "publications. Confirm them in your copy of the standard.",
            )


_ECHOES = ("group-in-doubt", "plan-in-doubt", "plan-row-lost", "duty-joint-in-doubt")
"""Causes that only point to another row's."""


def _colour(verdict: findings.Verdict) -> str:
    """A term that is not met and a late inspection change no status, but are not green."""
    kinds = {findings.kind_of(text) for text in verdict.texts}
    needs_action = not kinds.isdisjoint(("headline-falls-short", "headline-inspect-now"))
    return "" if needs_action and verdict.keyword == results.OK else verdict.keyword


def _more(count: int) -> Message:
    return message("calc-more-in-appendix", "{count} more: see the appendix", count=count)


def _kind_of_load(name: str, spectra: Table, rows: list[int]) -> Message:
    def has(*keys: str) -> bool:
        return any(spectra.given(key)[rows].any() for key in keys)

    if has("load", "load_share", "load_class"):
        return message("calc-load-lifts", "Lifts of the spectrum “{name}”.", name=name)
    if has("vehicle"):
        return message("calc-load-traffic", "Vehicles of the spectrum “{name}”.", name=name)
    return message("calc-load-spectrum", "Cycles of the spectrum “{name}”.", name=name)
