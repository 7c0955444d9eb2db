"""The methods that each kind of table uses, with their sources."""

from weldlife.assessment import Assessment
from weldlife.messages import joined, message
from weldlife_workbooks.calculation_sheet.parts import Part, listing
from weldlife_workbooks.tables.reading import Reading

_PROBABILITY = (
    message(
        "calc-method-q",
        "Probability Q of a fatigue crack through the plate, not of collapse: "
        "Q = 1 − exp(−((Δσ − A)/B)⁴). The joints of a node are taken as independent.",
    ),
    message(
        "calc-source-q",
        "A Russian paper on the failure probability of welded joints (eq. 3 to 5, table 1); our "
        "copy has no title or authors. Its figure of A and B is lost: we compute them from table "
        "1. The interpolation is ours. Its data cover Q from 10⁻⁵ to 0.05.",
    ),
)
_IIW = message(
    "calc-from-iiw",
    "IIW recommendations.*",
)
_CORRECTIONS = (
    message(
        "calc-method-corrections",
        "Corrections for the stress ratio and the thickness; slopes 3 and 22 past 2·10⁶ cycles.",
    ),
    _IIW,
)
_MINER = (
    message(
        "calc-method-miner",
        "Miner's sum on the IIW curve: slope 3 to 10⁷ cycles, then slope 5. The step"
        " from the sum to Q is ours.",
    ),
    _IIW,
)
_OURS = message("calc-source-evidence", "Our own rules. No fleet's records have checked them.")
_SCATTER = message(
    "calc-method-scatter",
    "Scatter of load is a lognormal factor that a node's joints share. Q is the mean over it.",
)
_SISTERS = message(
    "calc-method-sisters", "A crack, also a repaired one, raises the Q of like joints."
)
_INSPECTION = message(
    "calc-method-inspection",
    "A clean inspection weights each possible life by the chance of missing its crack. Repeated "
    "inspections do not multiply this credit, unless the crack would already be through. Of "
    "inspections within a year, only the best counts. A repair restarts the age.",
)
_DETECTION = message("calc-from-detection", "Chances of detection: one source.*")
_INTERVAL = message(
    "calc-method-interval",
    "The next inspection is no later than the Longest interval allows, or 5 years if none is "
    "given.",
)
_INTENSITY = (
    message(
        "calc-method-k",
        "Stress intensity factors, with the factor Mk at a weld toe, and the law of crack growth.",
    ),
    message(
        "calc-from-k",
        "Newman and Raju for elliptical cracks, Tada for edge cracks; Mk and the built-in growth "
        "constants.*",
    ),
)
_MEASURED = (
    message(
        "calc-method-measured",
        "The pace of a crack follows from its measurements or, with one date, from its load. Safe "
        "years are the shortest years within the tolerance, over the scatter factor.",
    ),
    message("calc-source-ours", "Our own method and factors."),
)
_FRACTURE = (
    message(
        "calc-method-fracture",
        "Fracture by the failure assessment diagram. It is screening, with no safety factors.",
    ),
    message(
        "calc-from-fracture",
        "BS 7910, as public programs give it.*",
    ),
)
_FOUND = (
    message(
        "calc-method-found",
        "The load of a structure from the sizes of its cracks, and their remaining life.",
    ),
    message(
        "calc-source-found",
        "A. A. Mironov, A. E. Zhukov, Determining the equivalent loading history of structures "
        "based on the fatigue failure parameters. Its growth law is lost, and we use another. The "
        "bounds and the safe years are ours.",
    ),
)
_RESIDUAL = (
    message(
        "calc-method-residual",
        "Limit amplitude with residual stress: σ−1 − ψ·(σm + σres), with ψ = σ−1/σв, and not "
        "below (σ−1 − ψ·σт)/(1 − ψ).",
    ),
    message(
        "calc-source-residual",
        "A Russian paper on residual stress; our copy has no title or authors. It differs from "
        "tests by 6 to 20 % for ordinary steels, and by more for stronger ones.",
    ),
)
_DEFECTS = (
    message("calc-method-defects", "The endurance limit of a plate with a hole or a small defect."),
    message(
        "calc-source-defects",
        "K. Molokov, A. Sakharova, M. Mikhalev, Crack propagation-based assessment of the "
        "endurance limits of welded joints, doi:10.5281/zenodo.399005.",
    ),
)
_TESTS = (
    message("calc-method-tests", "S-N curves fitted to tests, and the design curve."),
    message(
        "calc-source-tests",
        "A Russian paper on the Gatts curve; our copy has no title or authors. The fit with "
        "run-outs, the bounds and the design curve are ours.",
    ),
)
_CODE = (
    message("calc-method-code", "Miner's sum and life on the S-N curve that a row names."),
    message(
        "calc-from-code",
        "DNV-RP-C203, EN 1993-1-9, IIW, BS 7608 or AASHTO, as the curve's name says.*",
    ),
)
_DETAILS = (
    message("calc-method-detail", "The class of a detail, from our catalogue of details."),
    message("calc-from-detail", "EN 1993-1-9; the results name each detail.*"),
)
_PERIODS = (
    message(
        "calc-method-periods",
        "A load that changes: Miner's sum over its periods. Inspection credit and the growth of a "
        "measured crack follow the same load.",
    ),
    _OURS,
)
_DUTY = (
    message("calc-method-lifts", "The duty of a crane, and the stress cycles of its lifts."),
    message("calc-from-duty", "ISO 4301-1 and ISO 12482.* The stress cycles are ours."),
)
_TRAFFIC = (
    message(
        "calc-method-traffic",
        "Vehicles pass one at a time over the influence line. Each passage is counted by rainflow.",
    ),
    message("calc-from-traffic", "Named vehicles: EN 1991-2.* Counting: ASTM E1049."),
)
_CASES = (
    message("calc-method-cases", "A sequence of load cases recurs, and is counted by rainflow."),
    "ASTM E1049",
)
BY_TABLE = {
    "Joints": (_PROBABILITY, _CORRECTIONS),
    "Inspections": (),
    "Residual": (_RESIDUAL,),
    "Tests": (_TESTS,),
    "Defects": (_DEFECTS,),
    "Cracks": (_FOUND, _INTENSITY),
    "Measurements": (_MEASURED, _INTENSITY),
    "Materials": (),
    "Spectra": (_MINER,),
    "Periods": (_PERIODS,),
    "Influence lines": (_TRAFFIC,),
    "Vehicles": (),
    "Load cases": (),
}
_BY_COLUMN = {
    ("Joints", "cycles_per_year"): _MINER,
    ("Joints", "curve"): _CODE,
    ("Joints", "stress_at_rated_load"): _DUTY,
    ("Joints", "growth_per_year"): _PERIODS,
    ("Spectra", "start"): _PERIODS,
    ("Spectra", "cases"): _CASES,
    ("Joints", "detail"): _DETAILS,
    ("Measurements", "max_stress"): _FRACTURE,
}


def methods_part(reading: Reading, result: Assessment | None) -> Part:
    used: list[tuple[str, str]] = []
    for kind, table in reading.tables.items():
        used += BY_TABLE.get(kind.name, ())
        for (name, key), method in _BY_COLUMN.items():
            if name == kind.name and key in kind.by_key and table.given(key).any():
                used.append(method)
    if result and result.joints:
        used += _own_rules(result, "Inspections" in (kind.name for kind in reading.tables))
    header = [message("calc-head-method", "Method"), message("calc-head-source", "Source")]
    part = Part(grids=[listing(header, dict.fromkeys(used))] if used else [])
    if any("*" in source for _, source in used):
        part.remarks.append(
            message(
                "calc-second-hand",
                "* These values are second-hand: we took them from other publications, and did not "
                "have the standard. Confirm them in your own copy.",
            )
        )
    return part


def _own_rules(result: Assessment, has_log: bool) -> list[tuple[str, str]]:
    """As one line, so that their standing is said once."""
    assert result.joints
    joints = result.joints.lives.stated
    applies = {
        _SCATTER: joints.scatter,
        _SISTERS: joints.sisters,
        _INSPECTION: has_log,
        _INTERVAL: result.outlook,
    }
    rules = joined((rule for rule, used in applies.items() if used), " ")
    return [(rules, joined([_OURS, _DETECTION if has_log else ""], " "))] if rules else []
