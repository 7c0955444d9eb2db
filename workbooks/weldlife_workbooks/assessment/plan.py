"""The first release's way to plan the nodes of a Joints table whose load is known."""

from dataclasses import replace

import numpy as np

from weldlife.assessment import Joints
from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife.service.planning import Exposure
from weldlife_workbooks.assessment import read, write
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.tables.kinds.joints import JOINTS, PLAN_RESULTS
from weldlife_workbooks.tables.labels import Labels

HORIZON = Joints.default("horizon")

keep_names(__name__)


def assess(
    groups: Groups,
    joints: Exposure,
    hazard: FloatArray,
    joint_names: list[str],
    today: ResultTable,
    method: str,
    labelled: Labels,
) -> Assessment:
    """`joints` gives the yearly damage of each spectrum, and `today` each node's limit. The
    hazards and the names follow from the table."""
    given = read.read({JOINTS: groups.table}, {}, labelled)
    assert given.structure.joints
    loaded = replace(
        given.structure.joints,
        spectrum="",
        yearly_damage=np.where(joints.by_spectrum, joints.rate, np.nan),
        allowed_probability=groups.spread(today["Allowed probability"]),
    )
    given = replace(given, structure=replace(given.structure, joints=loaded))
    found = write.assessed(given, Settings(method))[JOINTS]
    return Assessment([each for each in found.tables if each.kind is PLAN_RESULTS], found.charts)
