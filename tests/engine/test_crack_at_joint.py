"""What a measured crack says where it differs from the joint at which it stands."""

from dataclasses import replace
from datetime import date

import pytest

import weldlife
from support.codes import codes_in
from weldlife.assessment import Joints, MeasuredCracks, Structure

SINCE, SEEN, DAY = date(2006, 4, 12), date(2026, 9, 14), date(2026, 12, 20)
LOAD = {"stress_range": 38, "cycles_per_year": 8e4}
RIB = Joints(node="Gate", joint="rib", fat=71, thickness=22, in_service_since=SINCE, **LOAD)
CRACK = MeasuredCracks(
    crack="C1", node="Gate", day=SEEN, depth=2, length=12, thickness=22, limit_depth=12
)
TWO = replace(RIB, joint=["rib", "butt"])
HALF_KNOWN = replace(TWO, stress_range=[20, 70], cycles_per_year=[8e4, None], cycles=[None, 2e5])
OF_JOINT = {
    "measured-thicker-than-joint",
    "measured-joint-without-load",
    "measured-milder-load",
    "measured-milder-environment",
}
TWO_DATES = {"day": [date(2025, 9, 15), SEEN], "depth": [2, 2.15], "length": [None, 12]}


@pytest.mark.parametrize(
    ("joints", "crack", "status", "code"),
    [
        (RIB, {}, "ok", None),
        (RIB, {"thickness": 24}, "ok", None),
        (RIB, {"thickness": 16}, "ok", None),
        (RIB, {"thickness": 25}, "incomplete", "measured-thicker-than-joint"),
        (RIB, {"thickness": 80, "repaired_on": SEEN}, "ok", None),
        (RIB, {"thickness": 80, "kind": "edge", "length": None}, "ok", None),
        (replace(TWO, thickness=[22, 30]), {"thickness": 30}, "ok", None),
        (replace(TWO, thickness=[22, None]), {"thickness": 30}, "ok", None),
        (HALF_KNOWN, {}, "incomplete", "measured-joint-without-load"),
        (HALF_KNOWN, {"joint": "rib"}, "ok", None),
        (HALF_KNOWN, LOAD, "ok", None),
        (replace(HALF_KNOWN, stress_range=[38, 70]), TWO_DATES, "ok", None),
        (RIB, LOAD, "ok", None),
        (RIB, LOAD | {"stress_range": 45}, "ok", None),
        (RIB, LOAD | {"cycles_per_year": 3e4}, "ok", "measured-milder-load"),
        (replace(RIB, scf=1.3), {}, "ok", None),
        (replace(RIB, scf=1.3), {"scf": 1.1}, "ok", "measured-milder-load"),
        (
            replace(RIB, curve="DNV F cp"),
            {"environment": "air"},
            "ok",
            "measured-milder-environment",
        ),
    ],
)
def test_a_crack_is_not_given_more_years_than_its_joint_in_silence(joints, crack, status, code):
    result = weldlife.assess(Structure(joints, measured_cracks=replace(CRACK, **crack)), DAY)
    assert result.nodes.status == [status]
    assert OF_JOINT & codes_in(*(each.message for each in result.remarks)) == (
        {code} if code else set()
    )
