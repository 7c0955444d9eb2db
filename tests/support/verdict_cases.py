"""One table of cases for every way to a verdict. A row has its values by the column's key.

At its class a joint has Q = 0.05 by definition. `CRANE` uses up the class's cycles in 20 years.
"""

from dataclasses import dataclass, field
from datetime import datetime

DAY, ASSESSED = datetime(2026, 3, 17), datetime(2026, 2, 9)
FOUND, LATER = datetime(2024, 4, 2), datetime(2024, 4, 9)


@dataclass(frozen=True)
class Case:
    """`status` is that of the first node or crack. `alone` is the stand-alone template's, if it
    differs, and `why` the code of the message with which its top line then says so."""

    template: str
    rows: list
    status: str
    more: list = field(default_factory=list)
    """The rows of the template's further tables."""
    numbers: dict = field(default_factory=dict)
    """From a closed form, by the result's column."""
    alone: str = ""
    why: str = ""


AT_CLASS = {"node": "A", "fat": 71, "stress_range": 71, "cycles": 2e6, "allowed": 0.07}
CRANE = [{"spectrum": "Crane", "stress_range": 71, "cycles_per_year": 1e5}]
RIB = {"node": "A", "joint": "Rib", "fat": 71, "counts": 4, "years": 7}
OTHERS = [RIB | {"joint": "Plate", "fat": 90, "counts": 2}, RIB | {"node": "B", "counts": 1}]
CRACK = {"node": "A", "joint": "Rib", "date": FOUND, "method": "visual", "result": "crack"}
REPAIR = {"node": "A", "joint": "Rib", "date": LATER, "result": "repaired"}
CLEAN = CRACK | {"method": "MT", "result": "No indications "}
NO_CREDIT = "template-exceeds-without-credit"
SISTERS = "template-crack-raises-sisters"
GROWN = {"crack": "a", "kind": "toe", "initial_depth": 1, "initial_half_length": 4, "depth": 9}
GROWN |= {"thickness": 20, "stress_range": 70, "years": 30, "required_years": 0.05}
STEEL = [{"material": "Steel", "paris_c": 1.65e-11, "paris_m": 3, "threshold": 2}]
FIRST = {
    "crack": "a",
    "date": datetime(2025, 2, 25),
    "depth": 3,
    "thickness": 16,
    "kind": "surface",
}
LAST = {"crack": "a", "date": datetime(2026, 2, 25), "depth": 4, "length": 20, "limit_depth": 12}


def joint(status, years, **more):
    rows = [{"node": "A", "fat": 71, "years": years}]
    return Case("plan", rows, status, [CRANE, []], {"Years left": 20 - years}, **more)


def logged(status, *log, **more):
    return Case("plan", [RIB, *OTHERS], status, [CRANE, list(log)], **more)


CASES = {
    "at its class": Case("nodes", [AT_CLASS], "ok", numbers={"Q": 0.05}),
    "two spellings": Case(
        "nodes", [AT_CLASS, {}, AT_CLASS | {"node": "a. "}], "exceeds", numbers={"Q": 1 - 0.95**2}
    ),
    "a detail": Case("nodes", [AT_CLASS | {"fat": None, "detail": "cover-plate"}], "exceeds"),
    "metres": Case("nodes", [AT_CLASS | {"thickness": 0.03}], "incomplete"),
    "a joint lacks its stress": Case(
        "nodes", [AT_CLASS, AT_CLASS | {"stress_range": None}], "incomplete"
    ),
    "a bonus for R that does not decide": Case(
        "nodes",
        [AT_CLASS | {"stress_ratio": 0.1}],
        "ok",
        alone="incomplete",
        why="template-verdict-incomplete",
    ),
    "young": joint("ok", 12),
    "old": joint("exceeds", 32),
    "due since the assessment": joint("exceeds", 19.95),
    "old, but inspected": Case(
        "plan",
        [{"node": "A", "fat": 71, "years": 21, "thickness": 20}],
        "ok",
        [CRANE, [CLEAN | {"joint": None, "date": datetime(2025, 11, 3)}]],
        alone="exceeds",
        why=NO_CREDIT,
    ),
    "clean": logged("ok", CLEAN),
    "crack": logged("exceeds", CRACK),
    "other spelling": logged("exceeds", CRACK | {"node": "a.", "result": "трещина 12 мм"}),
    "clean after a crack": logged("exceeds", CRACK, CLEAN | {"date": LATER}),
    # The crack shows Q = 0.01 at least, so each of its three sisters has about 0.27.
    "repaired": logged(
        "exceeds", CRACK, REPAIR | {"inspected": 1}, alone="incomplete", why=SISTERS
    ),
    "node repaired": logged("ok", CRACK, REPAIR | {"joint": None}, alone="incomplete", why=SISTERS),
    "crack and repair in one row": logged(
        "exceeds",
        REPAIR | {"inspected": 1, "method": "visual", "result": "crack repaired"},
        alone="incomplete",
        why=SISTERS,
    ),
    "repaired, with no crack": logged("ok", REPAIR | {"inspected": 1, "method": "visual"}),
    "one of three repaired": logged("exceeds", CRACK | {"inspected": 3}, REPAIR | {"inspected": 1}),
    "repaired before": logged("exceeds", CRACK, REPAIR | {"date": datetime(2023, 5, 6)}),
    "other joint repaired": logged("exceeds", CRACK, REPAIR | {"joint": "Plate"}),
    "other node repaired": logged("exceeds", CRACK, REPAIR | {"node": "B"}),
    "crack of an unknown node": logged("incomplete", CRACK | {"node": "AA"}),
    "clean, with a crack": logged("incomplete", CLEAN | {"inspector": "Crack at the toe"}),
    "found crack": Case("cracks", [GROWN], "ok", [STEEL]),
    "found crack, too short a life": Case(
        "cracks", [GROWN | {"required_years": 40}], "exceeds", [STEEL]
    ),
    "measured crack": Case("growth", [FIRST | {"required_years": 0.5}, LAST], "ok"),
    "measured crack, overdue": Case(
        "growth", [FIRST | {"longest_interval": 0.04}, LAST], "exceeds"
    ),
}
