"""Equivalent load and residual life from found cracks."""

import math
from dataclasses import astuple, replace
from typing import Any

from weldlife.cracks import initiation, lives, load, mixed, prognosis, structure, verdict
from weldlife.cracks.geometry import GEOMETRIES
from weldlife.cracks.structure import Structure
from weldlife.messages import error_message, joined, message
from weldlife.released import keep_names
from weldlife.validity import NoSolutionError
from weldlife_udfs.declaration import LANGUAGE, Argument, Function, Gives, Holds, Takes
from weldlife_udfs.functions.joints import STRESS_RANGE
from weldlife_udfs.materials import read_material
from weldlife_udfs.words import Choices

keep_names(__name__)

KINDS = Choices(
    {each.keyword: each.name for each in GEOMETRIES},
    {each.keyword: each.spellings for each in GEOMETRIES},
)
KIND = Argument("kind", joined(KINDS.words.values(), ", "), holds=Holds.WORD, choices=KINDS)
INITIAL_DEPTH = Argument(
    "initial_depth",
    message(
        "crack-help-initial-depth",
        "Depth of the initial defect: half-height if embedded, radius of a pore, 0 if through",
    ),
    "mm",
)
INITIAL_HALF_LENGTH = Argument(
    "initial_half_length",
    message(
        "crack-help-initial-half-length", "Half-length of the initial defect; 0 for an edge crack"
    ),
    "mm",
)
DEPTH = Argument(
    "depth",
    message(
        "crack-help-depth",
        "Depth of the crack: half-height if embedded or a pore, half-length if through",
    ),
    "mm",
)
THICKNESS = Argument(
    "thickness",
    message(
        "crack-help-thickness",
        "Full thickness of the plate; for an edge crack, its size along the crack's path",
    ),
    "mm",
)
WIDTH = Argument(
    "width", message("crack-help-width", "Full width of the plate, if it is not wide"), "mm"
).or_else(math.inf)
LIMIT_DEPTH = Argument(
    "limit_depth",
    message("crack-help-limit-depth", "Depth at which life ends; half-length if through"),
    "mm",
).or_else(math.inf)
MATERIAL = Argument(
    "material",
    message(
        "crack-help-material",
        "Two columns of names and values, such as C, m, ΔKth, Kfc and R; or the name of a "
        "law, such as air or sea water. Without it: design values for welded steel",
    ),
    takes=Takes.WHOLE,
    optional=True,
    reader=read_material,
)
BENDING_STRESS = Argument(
    "bending_stress",
    message(
        "crack-help-bending",
        "Bending stress on the cracked face, or its range; it adds to the membrane stress",
    ),
    "MPa",
).or_else(0)
ATTACHMENT_LENGTH = Argument(
    "attachment_length",
    message(
        "crack-help-attachment",
        "For a toe crack: the attachment's length from toe to toe; the worst if blank",
    ),
    "mm",
).or_else(math.inf)
BENDING_SHARE = Argument(
    "bending_share",
    message(
        "crack-help-bending-share",
        "Bending stress over the sum of membrane and bending stress, from 0 to 1",
    ),
).or_else(0)
_MEMBRANE_RANGE = replace(
    STRESS_RANGE,
    about=message(
        "crack-help-membrane-range", "Range of the membrane stress; may be 0 beside bending"
    ),
)
_CRACK = (KIND, _MEMBRANE_RANGE, INITIAL_DEPTH, INITIAL_HALF_LENGTH, DEPTH, THICKNESS, MATERIAL)


def _column(argument: Argument, name: str = "") -> Argument:
    return replace(argument, name=name or argument.name, takes=Takes.COLUMN)


_CRACKS = (
    *(_column(each, f"{each.name}s") for each in (KIND, INITIAL_DEPTH, INITIAL_HALF_LENGTH, DEPTH)),
    _column(THICKNESS),
    MATERIAL,
    _column(
        Argument(
            "tolerance", message("crack-help-tolerance", "Tolerance of the measured depths"), "mm"
        )
    ).or_else(structure.TOLERANCE),
    _column(
        Argument(
            "stress_factors",
            message("crack-help-stress-factors", "Each crack's stress over the structure's"),
        )
    ).or_else(1),
    _column(WIDTH),
)
_AT_WELD = (_column(BENDING_SHARE), _column(ATTACHMENT_LENGTH))
_LACK_OF_PENETRATION = ("surface", [[1.5], [5]], [[25], [10]], [[3], [10]], 40)


def _equivalent_load(**given: Any) -> tuple[float, ...]:
    return astuple(load.equivalent_load(load.Curves(Structure.of(**given))))


def _crossings(**given: Any) -> list[list[Any]]:
    found = load.Curves(Structure.of(**given)).crossings()
    rows = [
        [
            message("crack-pair", "{first} and {second}", first=c.first + 1, second=c.second + 1),
            c.stress_range,
            c.cycles,
        ]
        for c in found
    ]
    return [
        [
            message("crack-heading-cracks", "Cracks"),
            message("crack-heading-stress-range", "Stress range"),
            message("crack-heading-cycles", "Cycles"),
        ],
        *(rows or [[message("crack-none-cross", "none cross"), None, None]]),
    ]


def _load_of(cracks: Structure, stress_range: float | None, limit_depths: Any) -> load.Load:
    """A crack that is past its limit matters more than why the load cannot be found."""
    try:
        if stress_range is None:
            return load.equivalent_load(load.Curves(cracks))
        return prognosis.known_load(cracks, stress_range)
    except NoSolutionError as error:
        defects = cracks.defects
        passed = verdict.limit_passed(
            defects.mixture,
            cracks.depth,
            cracks.tolerance,
            defects.thickness,
            limit_depths,
            defects.width,
        )
        for i, limit in enumerate(passed.tolist()):
            if limit:
                raise NoSolutionError(
                    joined([verdict.LIMIT_PASSED[limit], error_message(error)]), "depths", i
                ) from None
        raise


def _lives(
    years: float | None,
    limit_depths: Any,
    stress_range: float | None,
    scatter_factor: float,
    **given: Any,
) -> list[list[Any]]:
    cracks = Structure.of(**given)
    found = _load_of(cracks, stress_range, limit_depths)
    left = verdict.outlook(cracks, found, years, limit_depths, scatter_factor)
    header = [
        message("crack-heading-crack", "Crack"),
        message("crack-heading-remaining-cycles", "Remaining cycles"),
        message("crack-heading-low-end", "Low end"),
        message("crack-heading-remaining-years", "Remaining years"),
        message("crack-heading-low-end", "Low end"),
        message("crack-heading-life-when-new", "Life when new"),
        message("crack-heading-limited-by", "Limited by"),
        message("crack-heading-safe-years", "Safe years"),
    ]
    limits = [lives.LIMIT_WORDS[limit] for limit in left.prognosis.limited_by]
    rows = enumerate(zip(*left.figures(), limits, left.safe_years, strict=True), 1)
    return [header, *([n, *(cell if cell == cell else None for cell in row)] for n, row in rows)]


FUNCTIONS = (
    Function(
        "WELD_CRACK_K",
        message(
            "crack-help-k",
            "Stress intensity K at the depth tip and at the length tip, MPa·√m, as a row.",
        ),
        (
            Argument(
                "kind",
                message("crack-help-k-kind", "surface, embedded, toe, edge or through"),
                holds=Holds.WORD,
                choices=KINDS,
            ),
            Argument(
                "stress",
                message("crack-help-stress", "Membrane stress, or its range for ΔK"),
                "MPa",
            ),
            replace(
                DEPTH,
                about=message(
                    "crack-help-k-depth",
                    "Depth of the crack: half-height if embedded, 0 if through",
                ),
            ),
            Argument(
                "half_length",
                message("crack-help-half-length", "Half-length of the crack; 0 for an edge crack"),
                "mm",
            ),
            THICKNESS,
            WIDTH,
            BENDING_STRESS,
            ATTACHMENT_LENGTH,
        ),
        mixed.stress_intensity,
        ("surface", 100, 2, 5, 20, 200),
        Gives.ROW,
        (
            message("crack-heading-k-depth", "K at depth"),
            message("crack-heading-k-length", "K at length"),
        ),
    ),
    Function(
        "WELD_CRACK_CYCLES",
        message(
            "crack-help-cycles",
            "Cycles that turn an initial defect into a crack of a given depth, a pore's "
            "initiation included; 1E+99 if never.",
        ),
        (*_CRACK, WIDTH, BENDING_STRESS, ATTACHMENT_LENGTH),
        lives.crack_cycles,
        ("surface", 80, 2, 5, 10, 20),
    ),
    Function(
        "WELD_RESIDUAL_LIFE",
        message(
            "crack-help-residual-life",
            "Cycles left to a found crack under a known load; 1E+99 if it does not grow. "
            "For a crack of measured length, give its present size as the initial one. "
            "WELD_WHY says what limits the life.",
        ),
        (*_CRACK, LIMIT_DEPTH, WIDTH, BENDING_STRESS, ATTACHMENT_LENGTH),
        lives.residual_life,
        ("surface", 80, 2, 5, 4, 20),
    ),
    Function(
        "WELD_EQUIV_LOAD",
        message(
            "crack-help-load",
            "The load that two or more cracks have shared, as a row: stress range, "
            "cycles, lowest and highest range, fewest and most cycles, amplitude, misfit "
            "in lg N. A highest range of 1E+99 means that the cracks do not fix the load.",
        ),
        (*_CRACKS, *_AT_WELD),
        _equivalent_load,
        _LACK_OF_PENETRATION,
        Gives.ROW,
        (
            "Δσ",
            "N",
            message("crack-heading-stress-low", "Δσ low"),
            message("crack-heading-stress-high", "Δσ high"),
            message("crack-heading-cycles-low", "N low"),
            message("crack-heading-cycles-high", "N high"),
            message("crack-heading-amplitude", "Amplitude"),
            message("crack-heading-misfit", "Misfit"),
        ),
    ),
    Function(
        "WELD_LOAD_CROSSINGS",
        message(
            "crack-help-crossings",
            "Table of the loads at which the curves N(Δσ) of two cracks cross, for every pair.",
        ),
        (*_CRACKS, LANGUAGE, *_AT_WELD),
        _crossings,
        _LACK_OF_PENETRATION,
        Gives.TABLE,
    ),
    Function(
        "WELD_CRACK_LIVES",
        message(
            "crack-help-lives",
            "Table of each crack's remaining cycles and years under the load that the "
            "cracks imply, with their low ends, what limits them, and the safe years.",
        ),
        (
            *_CRACKS,
            Argument("years", message("crack-help-years", "Years in service")).or_else(None),
            _column(LIMIT_DEPTH, "limit_depths"),
            Argument(
                "stress_range",
                message(
                    "crack-help-known-stress", "Stress range, if known: one crack is then enough"
                ),
                "MPa",
            ).or_else(None),
            Argument(
                "scatter_factor",
                message(
                    "crack-help-scatter",
                    "Safe years are the low end of the years over this; 1 or more",
                ),
            ).or_else(verdict.SCATTER_FACTOR),
            LANGUAGE,
            *_AT_WELD,
        ),
        _lives,
        (*_LACK_OF_PENETRATION, None, None, None, None, 12),
        Gives.TABLE,
    ),
    Function(
        "WELD_CRITICAL_DISTANCE",
        message(
            "crack-help-distance",
            "Distance d from a pore's edge at which the stress decides crack initiation, mm.",
        ),
        (
            Argument(
                "threshold", message("crack-help-threshold", "Threshold range ΔKth"), "MPa·√m"
            ),
            Argument("yield_strength", message("crack-help-yield", "Yield strength σ0.2"), "MPa"),
            Argument(
                "endurance_limit",
                message("crack-help-endurance", "Endurance limit σr, as an amplitude"),
                "MPa",
            ),
            Argument(
                "stress_ratio", message("crack-help-ratio", "Stress ratio r, from 0 to below 1")
            ),
        ),
        initiation.critical_distance,
        (6, 300, 150, 0.1),
    ),
)
