"""Cracks that have grown from known defects: the load of each structure, and each crack's life."""

from dataclasses import astuple, dataclass
from datetime import date

import numpy as np

from weldlife.assessment import ages, environment, factors
from weldlife.assessment.checks import Check
from weldlife.assessment.factors import Factors
from weldlife.assessment.groups import Named
from weldlife.assessment.remarks import Subject
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.structure import Options
from weldlife.cracks import kind_cautions, lives, load, plausibility, prognosis, structure, verdict
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.material import DESIGN_STEEL
from weldlife.cracks.mixed import Mixture
from weldlife.cracks.structure import CrackedStructure
from weldlife.messages import error_message, message
from weldlife.numerics import BoolArray, FloatArray, IntArray
from weldlife.service import dates
from weldlife.validity import Caution, Findings, MethodError, OutsideMethodError

_FIELDS = {"stress_factors": "stress_factor"}
_CURVES_KEPT = 12


@dataclass(frozen=True)
class Inference:
    """How the load of one structure follows from its cracks."""

    rows: IntArray
    crossings: list[load.Crossing]
    curves: load.Curves | None
    """Kept for the first few structures."""


@dataclass(frozen=True)
class CrackLives:
    """NaN stands for what could not be found."""

    structures: Named
    loads: FloatArray
    """A row for each field of `load.Load`, and a column for each structure."""
    load_check: Check
    inferences: dict[int, Inference]
    """For the structures whose stress range is not given."""
    day: FloatArray
    """Of each structure's measurements."""
    lives: FloatArray
    """A row for each of `Outlook.figures`, and a column for each crack."""
    limited_by: list[str]
    safe_years: FloatArray
    required_years: FloatArray
    scatter_factor: FloatArray
    factors: Factors
    check: Check
    life_left: Check
    """Reached when the safe years run out."""


class _Assessor:
    def __init__(self, rows: Rows, on: date, options: Options) -> None:
        self.rows, self.today = rows, on.toordinal()
        self.kinds = np.array(rows.names("kind"))
        self.materials = [material or DESIGN_STEEL for material in rows.names("material")]
        self.factors = factors.checked(rows)
        self._check_rows()
        environment.doubt_laws(rows, environment.stated(rows), self.materials)
        self.groups = Named(rows, "structure", rows.names("site"))
        self.notes = Notes(Subject.CRACKED_STRUCTURES, self.groups.size, rows.remarks)
        self.dates = ages.shared(rows, self.groups, "assessment_date")
        rows.doubt(
            self.groups.members(self.dates.values > options.latest_day(on) + dates.TIME_ZONES),
            "assessment_date",
            message(
                "crack-date-in-future",
                "the Assessment date is in the future: give the day of the measurement",
            ),
        )
        self.in_doubt = self.groups.lost(rows) | self.groups.any(rows.doubted)
        self.loads, self.lives = (
            np.full((8, self.groups.size), np.nan),
            np.full((5, rows.size), np.nan),
        )
        self.safe, self.required, self.scatter = np.full((3, rows.size), np.nan)
        self.limited_by, self.exceeds = [""] * rows.size, np.zeros(rows.size, bool)
        self.inferences: dict[int, Inference] = {}

    def _check_rows(self) -> None:
        """The rules and doubts that each crack must pass by itself."""
        rows, number, cracks = self.rows, self.rows.number, Mixture.of(self.kinds)
        depth, half_length, thickness, width, limit = map(
            number, ("initial_depth", "initial_half_length", "thickness", "width", "limit_depth")
        )
        with rows.computing():
            kind_cautions.doubt_given_sizes(
                cracks, depth, half_length, thickness, width, "initial_"
            )
            kind_cautions.doubt_found_size(cracks, number("depth"), thickness)
        site = width, number("bending_share"), number("attachment_length")
        for material in dict.fromkeys(self.materials):
            with rows.computing([own == material for own in self.materials]):
                defects = InitialDefects.of(
                    self.kinds, depth, half_length, thickness, material, *site
                )
                defects.found_depth(number("depth"))
                defects.last_depth(limit)
                material.state_cautions()
        with rows.computing(keys=_FIELDS):
            plausibility.doubt_limit_depth(limit, np.where(cracks.have_depth, thickness, np.inf))
            structure.checked_tolerance(number("tolerance"))
            structure.checked_factors(self.factors.product)
        for key, check in (
            ("stress_range", prognosis.checked_stress),
            ("years_in_service", verdict.checked_years),
            ("required_years", verdict.checked_required_years),
            ("scatter_factor", verdict.checked_scatter_factor),
        ):
            with rows.computing(rows.given(key)):
                check(rows.stated(key))

    def assess_structure(self, group: int, used: IntArray) -> None:
        try:
            with Findings(strict=True) as findings:
                self._find_lives(group, used)
            self._pass_on(findings, group, used)
        except MethodError as error:
            cause, at = error_message(error), int(used[error.index or 0])
            self.notes.cause(group, cause)
            named = message(
                "crack-of-structure",
                "structure {name}: {cause}",
                name=self.groups.names[group],
                cause=cause,
            )
            self.rows.problem(at, error.argument or "structure", named)
            if isinstance(error, lives.PastLimitError):
                self._mark_past_limit(at, error.limit, cause)

    def _find_lives(self, group: int, used: IntArray) -> None:
        def of(*keys: str) -> list[FloatArray]:
            return [self.rows.number(key)[used] for key in keys]

        size, half_length, depth, thickness = of(
            "initial_depth", "initial_half_length", "depth", "thickness"
        )
        tolerance, width, share, attachment, limit = of(
            "tolerance", "width", "bending_share", "attachment_length", "limit_depth"
        )
        materials, factor = [self.materials[i] for i in used.tolist()], self.factors.product[used]
        cracks = CrackedStructure.of(
            self.kinds[used],
            size,
            half_length,
            depth,
            thickness,
            materials,
            tolerance,
            factor,
            width,
            share,
            attachment,
        )
        stress, years, required, scatter = (
            self._one_value(group, key)
            for key in ("stress_range", "years_in_service", "required_years", "scatter_factor")
        )
        self.required[used], self.scatter[used] = required, scatter
        if np.isnan(stress):
            curves = load.Curves(cracks)
            kept = curves if len(self.inferences) < _CURVES_KEPT else None
            self.inferences[group] = Inference(used, curves.crossings(), kept)
            shared = load.equivalent_load(curves)
        else:
            shared = prognosis.known_load(cracks, stress)
            self.notes.note(group, message("crack-stress-given", "the stress range is given"))
        left = verdict.outlook(cracks, shared, None if np.isnan(years) else years, limit, scatter)
        # A date that is still to come adds no years.
        since = float(np.fmax(dates.years_between(self.dates.values[group], self.today), 0))
        self.loads[:, group], self.lives[:, used] = astuple(shared), left.figures()
        self.safe[used], self.exceeds[used] = left.safe_years, left.exceeds(required, since)
        for i, limit_reached in zip(used.tolist(), left.prognosis.limited_by, strict=True):
            self.limited_by[i] = limit_reached

    def _one_value(self, group: int, key: str) -> float:
        """What holds for a whole structure may stand in any of its rows."""
        given = self.rows.stated(key)[self.groups.rows[group]]
        values = set(given[~np.isnan(given)].tolist())
        if len(values) > 1:
            text = message(
                "group-values-differ",
                "its rows give different values of {column}",
                column=self.rows.reference(key),
            )
            raise OutsideMethodError(text, key)
        return values.pop() if values else self.rows.inputs.default(key)

    def _pass_on(self, findings: Findings, group: int, used: IntArray) -> None:
        """Put a structure's cautions in its rows."""
        for caution in findings.cautions:
            of_structure = caution.where.ndim == 0
            applies = used[np.broadcast_to(caution.where, used.shape)]
            if of_structure:
                self.notes.note(group, caution.message)
            if caution.caution is not Caution.DOUBT:
                self.rows.note(applies, caution.message)
                continue
            key = self.rows.field(_FIELDS.get(caution.argument, caution.argument))
            given = applies[self.rows.given(key)[applies]] if of_structure else applies
            self.rows.doubt(given, key, caution.message)
            self.in_doubt[group] |= of_structure

    def judge_depths(self) -> None:
        """A depth can be past its limit in a row that has no load, or has failed."""
        sizes = map(self.rows.number, ("depth", "tolerance", "thickness", "limit_depth", "width"))
        for i, limit in enumerate(verdict.limit_passed(Mixture.of(self.kinds), *sizes).tolist()):
            if limit:
                self._mark_past_limit(i, limit, verdict.LIMIT_PASSED[limit])

    def _mark_past_limit(self, i: int, limit: str, reason: str) -> None:
        self.exceeds[i], self.safe[i] = True, 0
        self.limited_by[i] = self.limited_by[i] or limit
        self.rows.insist(i, "depth", reason)

    def note_dates(self) -> BoolArray:
        """Tell the rows what their years count from. Gives the rows for which that is unclear."""
        rows, rows_of = self.rows, self.groups.members
        unclear, has_years = rows_of(self.dates.unclear), np.isfinite(self.safe) & (self.safe > 0)
        rows.cause(
            unclear,
            message(
                "crack-date-unclear",
                "the Assessment date of its sheet is unclear: give it in a row of the structure",
            ),
        )
        rows.note(
            rows_of(self.dates.disputed),
            message(
                "crack-dates-differ",
                "the structure's rows give different Assessment dates: the earliest is used",
            ),
        )
        rows.note(
            has_years & rows_of(np.isnan(self.dates.values)) & ~unclear,
            message(
                "crack-no-date",
                "no Assessment date is given: the years count from the measurement, not from today",
            ),
        )
        return unclear


def lives_of(rows: Rows, on: date, options: Options) -> CrackLives:
    found = _Assessor(rows, on, options)
    groups = found.groups
    for group, own in enumerate(groups.rows):
        if len(used := own[~rows.failed[own]]):
            found.assess_structure(group, used)
    found.judge_depths()

    unsolved, judged = np.isnan(found.lives[0]), ~np.isnan(found.safe)
    doubted = groups.members(found.in_doubt)
    rows.cause(
        unsolved,
        message("crack-load-unknown", "the structure's load is not known: see Loads results"),
    )
    rows.cause(
        doubted & ~unsolved & ~rows.doubted,
        message(
            "crack-structure-in-doubt",
            "a row of the structure is in doubt or was not computed: see Loads results",
        ),
    )
    incomplete = unsolved | doubted | found.note_dates() | ~judged | rows.failed | rows.doubted
    stress, _, _, highest_stress = found.loads[:4]
    load_check = Check.of(
        np.zeros(groups.size, bool),
        incomplete=found.in_doubt | np.isinf(highest_stress),
        failed=np.isnan(stress) & ~found.in_doubt,
        judged=False,
    )
    judged &= ~rows.failed
    return CrackLives(
        groups,
        found.loads,
        load_check,
        found.inferences,
        found.dates.values,
        found.lives,
        found.limited_by,
        found.safe,
        found.required,
        found.scatter,
        found.factors,
        Check.of(found.exceeds, incomplete=incomplete, failed=rows.in_error, judged=judged),
        Check.of(found.safe == 0, dates.day_after(groups.spread(found.dates.values), found.safe)),
    )
