"""The nodes that govern: one joint of each worked through, then all its joints together."""

import numpy as np

from weldlife import nodes
from weldlife.assessment import Assessment, Plan, limits
from weldlife.assessment.remarks import listed
from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import scatter
from weldlife_workbooks.assessment import plan_charts, write_history
from weldlife_workbooks.calculation_sheet import evidence
from weldlife_workbooks.calculation_sheet.code_check import work_code
from weldlife_workbooks.calculation_sheet.credit import work_credit
from weldlife_workbooks.calculation_sheet.duty import duty_chapter
from weldlife_workbooks.calculation_sheet.joint import JointValues, work_load, work_probability
from weldlife_workbooks.calculation_sheet.origins import Origins
from weldlife_workbooks.calculation_sheet.parts import (
    MOST_ROWS,
    OTHERS,
    Chapter,
    Part,
    Worked,
    Working,
    disagreement,
    listing,
)
from weldlife_workbooks.results import Chart, ResultTable, columns
from weldlife_workbooks.results.headline import LIMIT_PHRASES, short_name
from weldlife_workbooks.tables.kinds import JOINTS
from weldlife_workbooks.tables.kinds.joints import risk

_GROUP = {"exact": "1 − (1 − {Q})^{n}", "paper": "{n}·{Q}", "printed": "1 − exp(−{n}·{Q})"}
_HAZARD = {"exact": "−n·ln(1 − Q)", "paper": "n·Q", "printed": "1 − exp(−n·Q)"}


MOST_WORKED = 3
"""Nodes."""


class NodeWorking:
    """`verdicts` and `each` are the results of the nodes and of the joints."""

    def __init__(
        self,
        result: Assessment,
        verdicts: ResultTable,
        each: ResultTable,
        origins: Origins,
        language: str,
    ) -> None:
        assert result.nodes
        self.result, self.nodes, self.verdicts, self.each = result, result.nodes, verdicts, each
        self.origins, self.language, self.rows = origins, language, JointValues(result)
        self.ratio = risk(verdicts)
        self.order = self._by_urgency()
        """All nodes, the one that is due first at the front."""
        self._computed = [node for node in self.order if not np.isnan(self.ratio[node])]
        first = self._computed[:1]
        self.governing = next(((node, int(self._members(node)[0])) for node in first), None)
        """The first node that has a Q, and its governing row of joints."""

    def chapters(self, plan: Plan | None) -> list[Worked]:
        """The first node in full. Then, for each other limit, the first node that fails by it."""
        if not self._computed:
            return []
        first, *others = self._computed
        failing = [node for node in others if self._own_limit(node)]
        by_limit = {self._own_limit(node): node for node in reversed([first, *failing])}
        chosen = [first, *(node for node in failing if node in by_limit.values())]
        worked = [self._node(node, plan) for node in chosen]
        if left := [node for node in failing if node not in chosen]:
            text = message(
                "calc-nodes-not-worked",
                "The most urgent node of each limit is worked through. These also exceed a limit "
                "or do not last, and stand in the table of all joints: {nodes}.",
                nodes=listed([short_name(self.nodes.names[node]) for node in left]),
            )
            worked[-1].chapter.parts.append(Part(remarks=[text]))
        duties = [Worked(duty_chapter(self.result, crane), set()) for crane in self._cranes(first)]
        if self.nodes.governed_by[first] == limits.DUTY.keyword:
            return [*duties, *worked]
        return [*worked, *duties]

    def _by_urgency(self) -> list[int]:
        """Nodes that share a crane's duty are told apart by their own limits."""
        check, checks = self.nodes.check, self.nodes.checks
        own = np.fmin.reduce(
            [checks[key].years_left for key in (*evidence.BY_Q, limits.CODE.keyword)]
        )
        left = np.where(check.exceeds, -np.inf, np.inf)
        years = [np.where(np.isnan(each), left, each) for each in (own, check.years_left)]
        return list(np.lexsort((-np.nan_to_num(self.ratio), *years, ~check.exceeds)).tolist())

    def _fails(self, node: int, limit: str) -> bool:
        check = self.nodes.checks[limit]
        return bool(check.exceeds[node] or check.due_day[node] < self.nodes.required_day[node])

    def _own_limit(self, node: int) -> str:
        """The first limit of its own joints that it exceeds, or reaches within its term."""
        failed = [key for key in (*evidence.BY_Q, limits.CODE.keyword) if self._fails(node, key)]
        years = {key: self.nodes.checks[key].years_left[node] for key in failed}
        return min(failed, key=lambda key: np.nan_to_num(years[key], nan=-np.inf), default="")

    def _cranes(self, first: int) -> list[int]:
        """That of the first node, and those whose duty is used up or does not last."""
        if not (duties := self.result.duties):
            return []
        wanted = [first, *(n for n in self.order if self._fails(n, limits.DUTY.keyword))]
        rows = np.concatenate([self.nodes.groups.rows[node] for node in wanted])
        cranes = dict.fromkeys(duties.joints.index[rows].tolist())
        return [n for n in cranes if n < duties.joints.size and duties.check.judged[n]][
            :MOST_WORKED
        ]

    def _members(self, node: int) -> IntArray:
        """Its rows that have a Q, the governing one first."""
        each, rows, members = self.each, self.rows, self.nodes.groups.rows[node]
        members = members[~np.isnan(each["Q"][members])]
        stress = np.nan_to_num(each["Stress range"][members] / each["FAT"][members])
        keys = [-stress, -scatter.as_entered(self._hazards(members))]
        keys.append(-np.nan_to_num(each["Share"][members]))
        if limits.CODE.keyword == (self._own_limit(node) or self.nodes.governed_by[node]):
            code = rows.results.code
            keys.append(-np.nan_to_num(code.damage / code.allowed_damage, nan=-1)[members])
            keys.append(np.nan_to_num(code.check.years_left[members], nan=np.inf))
            keys.append(~code.check.exceeds[members])
        return members[np.lexsort(keys)]

    def _hazards(self, members: IntArray) -> FloatArray:
        q, count = self.rows.results.probabilities.q_today, self.rows.classes.count
        return nodes.group_hazard(q[:, members], count[members], self.result.options.node_method)

    def _node(self, node: int, plan: Plan | None) -> Worked:
        result, rows, each, members = self.result, self.rows, self.each, self._members(node)
        i, is_first, name = int(members[0]), node == self._computed[0], self.nodes.names[node]
        limit = self.nodes.governed_by[node] if is_first else self._own_limit(node)
        work, law = Working(), rows.law(i)
        why = message(
            "calc-node-governed",
            "What governs this node: {limit}. Status: {status}. The numbers are for {day}.",
            limit=LIMIT_PHRASES.get(limit, "—"),
            status=columns.STATUS.words[self.verdicts["Status"][node]],
            day=rows.day,
        )
        given, *derived = self.origins.row_parts(self.origins.reading.tables[JOINTS], i)
        given.texts.insert(0, why)
        work.parts += [given, *derived]
        work_load(work, rows, i, law)
        work_code(work, rows, i)
        if is_first or limit in evidence.BY_Q:
            self._probability(work, node, members)
            work.parts += evidence.steps_part(result, node)
        if is_first or limit == limits.ANNUAL.keyword:
            work.parts += evidence.limits_part(result, node)
        if is_first:
            work.parts.append(Part(figures=self._charts(node, i, plan)))
        title = message(
            "calc-chapter-worked",
            "Worked calculation: {node}, {joint}",
            node=short_name(name),
            joint=short_name(each["Joint"][i]),
        )
        places = {(each["Sheet"][n], int(each["Row"][n])) for n in members[: MOST_ROWS // 4]}
        return Worked(Chapter("joint" if is_first else f"joint-{i}", title, work.parts), places)

    def _charts(self, node: int, i: int, plan: Plan | None) -> list[Chart]:
        if not plan or not self.rows.timed[i]:
            return []
        charts = write_history.charts(self.result, np.array([i]), self.each)
        charts += plan_charts.node_chart(self.result, plan, node)
        return [c.in_language(self.language) for c in charts if any(t.x for t in c.traces)]

    def _probability(self, work: Working, node: int, computed: IntArray) -> None:
        """From the Q of the first of its joints to that of the node."""
        result, rows, each, verdicts = self.result, self.rows, self.each, self.verdicts
        assert result.nodes
        i, method, hazards = int(computed[0]), result.options.node_method, self._hazards(computed)
        q = scatter.as_entered(rows.results.probabilities.q_today[:, computed])
        hazard = scatter.as_entered(hazards)
        scattered = computed[rows.results.lives.scattered[computed]]
        symbol, own_q = _one_joint(work, rows, i, evidence.sisters_part(result, node))
        work.parts[-1].remarks += disagreement(own_q, q[0])
        work.begin(message("calc-group", "The group of like joints"))
        work.given(message("calc-count", "Number of joints"), "n", rows.classes.count[i])
        work.step(
            message("calc-q-group", "Probability of a crack in the group"),
            "Qg",
            _GROUP[method].replace("{Q}", f"{{{symbol}}}"),
            float(nodes.group_probability(own_q, rows.classes.count[i], method)),
        )
        _all_joints(work, rows, each, computed, q, hazard, method)
        allowed = verdicts["Allowed probability"][node]
        stated = self.ratio[node] * allowed
        total = float(nodes.hazard_probability(hazard.sum()))
        work.given(message("calc-hazard-sum", "Sum of H"), "ΣH", hazard.sum())
        what = message("calc-q-node", "Probability of a crack in the node")
        if len(scattered):
            what = message("calc-q-node-exact", "Q of the node without scatter, on the day judged")
        work.step(what, "Qn", "1 − exp(−{ΣH})", total)
        if len(scattered):
            shown, each_q = int(scattered[0]), nodes.hazard_probability(hazards.sum(axis=1))
            total = evidence.work_scatter(work, rows, shown, each["Joint"][shown], each_q)
        work.given(message("result-allowed-probability", "Allowed probability"), "[Q]", allowed)
        work.parts[-1].remarks += disagreement(total, stated)
        if len(computed) < len(result.nodes.groups.rows[node]):
            work.parts[-1].remarks.append(
                message(
                    "calc-node-lacks-rows",
                    "Some rows of this node could not be computed, so its Q is only a lower bound.",
                )
            )


def _one_joint(work: Working, rows: JointValues, i: int, sisters: list[Part]) -> tuple[str, float]:
    """The symbol and the value of its Q under the entered load."""
    law = rows.law(i)
    work_probability(work, rows, i, law)
    work.parts += sisters
    if rows.timed[i] and (credited := work_credit(work, rows, i)):
        return credited
    if rows.has_cracked_sister(i):
        return "Qs", evidence.work_sisters(work, rows.loaded[[i]], rows.elapsed[i], "Qs")
    return "Q", law.q


def _all_joints(
    work: Working,
    rows: JointValues,
    each: ResultTable,
    members: IntArray,
    q: FloatArray,
    hazard: FloatArray,
    method: str,
) -> None:
    part = work.begin(
        message("calc-node", "The node"),
        message(
            "calc-node-rule",
            "Each group follows the same steps. Stresses are in MPa. Q0 is without inspections, "
            "repairs and cracks of like joints, and Q is with them. H = {hazard}.",
            hazard=_HAZARD[method],
        ),
        name="node",
    )
    lines: list[list[str | float]] = []
    for n, i in enumerate(members[:MOST_ROWS].tolist()):
        law = rows.law(i)
        values = law.stress, law.cycles, law.a, law.b, law.q, q[n], rows.classes.count[i], hazard[n]
        lines.append([each["Row"][i], each["Joint"][i], *values])
    if len(members) > MOST_ROWS:
        lines.append(["", OTHERS, *[""] * 7, hazard[MOST_ROWS:].sum()])
    names = columns.ROW.header, each.declared("Joint").header
    part.grids.append(listing([*names, "Δσ0", "N", "A", "B", "Q0", "Q", "n", "H"], lines))
