"""Each node's probability and date after each step, so that a page can show why."""

from dataclasses import dataclass, replace

import numpy as np

from weldlife.assessment.groups import Groups
from weldlife.assessment.risk import Risk
from weldlife.numerics import BoolArray, FloatArray
from weldlife.service import dates, scatter
from weldlife.service.planning import NodeRisk
from weldlife.service.programme import InspectionProgramme
from weldlife.service.visits import Visits
from weldlife.validity import Findings

LOAD, SCATTER, SISTERS, INSPECTIONS = "load", "scatter", "sisters", "inspections"


@dataclass(frozen=True)
class Step:
    """One element for each node; NaN for one without a yearly load. Repairs count in every step."""

    applies: BoolArray
    """Whether the step has anything to change."""
    q: FloatArray
    """On the day that is judged."""
    years_left: FloatArray
    """From the node's own day to its allowed probability, or its allowed annual one."""
    due_day: FloatArray


def steps_of(risk: Risk, thickness: FloatArray, visits: Visits) -> dict[str, Step]:
    assert risk.course
    course, final = risk.course, risk.course.risk
    joints, none = final.joints, np.zeros(len(course.rows), bool)
    visits = visits.of_groups(course.rows)
    steady = scatter.as_entered(np.atleast_2d(final.steady_hazard))
    exact = replace(final, joints=replace(joints, scatter=None, sisters=None), steady_hazard=steady)
    error, sisters = joints.scatter, joints.sisters
    changes = {
        LOAD: (exact, ~none),
        SCATTER: (
            replace(final, joints=replace(joints, sisters=None)),
            none if error is None else error.applies,
        ),
        SISTERS: (final, none if sisters is None else sisters.table >= 0),
        INSPECTIONS: (final, np.isin(np.arange(len(none)), visits.group[~visits.repaired])),
    }
    nodes, now = Groups(final.index, len(course.nodes)), risk.elapsed[course.nodes]
    applies = [nodes.any(rows) for _, rows in changes.values()]
    last = np.array([risk.q_today[course.nodes], course.years_within_limits])

    def computed(state: NodeRisk, chosen: BoolArray) -> FloatArray:
        some = InspectionProgramme(state, thickness[course.rows], visits).only(chosen.nonzero()[0])
        after = some.after(some.visits.repaired)
        return np.array(
            [after.trial_probability(now[chosen]), after.years_within_limits(now[chosen])]
        )

    steps, values = {}, last
    for n, (key, (state, _)) in enumerate(changes.items()):
        # After a node's last step it is as the verdict has it.
        goes_on = np.any([np.zeros(nodes.size, bool), *applies[n + 1 :]], axis=0)
        values = np.where(goes_on, values, last)
        if (chosen := goes_on & applies[n]).any():
            with Findings(), np.errstate(all="ignore"):
                values[:, chosen] = computed(state, chosen)
        q, years = map(risk.of_all, values)
        steps[key] = Step(
            risk.of_all(applies[n].astype(float)) == 1, q, years, dates.day_after(risk.day, years)
        )
    return steps
