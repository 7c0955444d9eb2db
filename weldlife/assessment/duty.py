"""How much of its design duty each crane has used."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from weldlife.assessment import spectrum_rows
from weldlife.assessment.checks import Check, is_above
from weldlife.assessment.groups import Groups
from weldlife.assessment.loading import Loading
from weldlife.assessment.remarks import Subject
from weldlife.assessment.rows import Notes, Rows
from weldlife.assessment.service_loads import ServiceLoads
from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife.service import crane_duty, dates


@dataclass(frozen=True)
class Duties:
    """One element for each spectrum of a structure that has a design duty."""

    joints: Groups
    """The rows of joints that use each."""
    row: IntArray
    """Of those, the one whose age and periods leave the least duty."""
    design: FloatArray
    """Kp·C of its group."""
    lifts: FloatArray
    """Up to the day that is judged, with the factors for their records."""
    full_lifts: FloatArray
    """Kp·C of those lifts."""
    check: Check

    @property
    def used_share(self) -> FloatArray:
        return self.full_lifts / self.design


def _design_duties(rows: Rows, service: ServiceLoads) -> FloatArray:
    """For each row that takes lifts: that of its spectrum, or of its own group."""
    design, named = service.derived.design_duty, rows.given("duty_group")
    lifts = service.periods.total(service.derived.lifts[service.periods.blocks]) > 0
    if named.any():
        own = spectrum_rows.duties_of_groups(rows)
        unknown = named & lifts & np.isnan(own) & np.isnan(design)
        rows.doubt(unknown, "duty_group", spectrum_rows.UNKNOWN_GROUP)
        rows.doubt(
            lifts & (np.abs(own - design) > 0),
            "duty_group",
            message("duty-groups-differ", "its Spectrum has another group: the lighter is used"),
        )
        rows.note(
            named & ~lifts,
            message("duty-no-lifts-given", "the Duty group is not checked: that needs lifts"),
        )
        design = np.where(lifts, np.fmin(design, own), design)
    rows.note(
        lifts & np.isnan(design),
        message("duty-no-group", "no Duty group is given, so the duty is not checked"),
    )
    return design


def duties_of(rows: Rows, nodes: Groups, load: Loading, on: date) -> Duties | None:
    """`load` must be without treatments, which do nothing for a crane as a whole."""
    service, ages = load.service, load.ages
    if not (service and ages) or np.isnan(design := _design_duties(rows, service)).all():
        return None
    periods = service.periods
    elapsed, day = nodes.spread(ages.elapsed), nodes.spread(ages.day)
    full = service.history(service.derived.full_lifts[periods.blocks] * periods.stress**3)
    lifts = service.history(service.derived.lifts[periods.blocks])
    used, left = rows.result(full.accumulated(elapsed)), rows.result(full.years_reaching(design))

    numbers: dict[tuple[str, str], int] = {}
    users = np.flatnonzero(~np.isnan(design))
    pairs = ((rows.names("structure")[i], rows.names("spectrum")[i]) for i in users.tolist())
    own = [numbers.setdefault(pair, len(numbers)) for pair in pairs]
    cranes = Groups(np.full(rows.size, len(numbers)), len(numbers))
    cranes.index[users] = own
    order = np.lexsort((-used, left - elapsed, cranes.index))
    row = order[np.searchsorted(cranes.index[order], np.arange(cranes.size))]

    unsure = cranes.any(rows.failed | rows.doubted)
    check = Check.of(
        is_above(used, design)[row],
        dates.day_after(day, left)[row],
        (left - elapsed)[row],
        incomplete=unsure,
        judged=~rows.failed[row],
    )
    notes = Notes(Subject.DUTIES, cranes.size, rows.remarks)
    notes.cause(check.exceeds, message("duty-exceeds", "the design duty is used up"))
    notes.cause(
        unsure, message("duty-joint-in-doubt", "a joint is in doubt or in error: see its results")
    )
    notes.note(
        cranes.differ(np.round(used)),
        message("duty-joints-differ", "its joints differ in age or in Periods: the worst is taken"),
    )
    notes.note(
        cranes.any(periods.total((periods.stress != 1) & service.is_loaded) > 0),
        message("duty-stress-factor", "a Stress factor in Periods is taken as one on the loads"),
    )
    notes.note(True, crane_duty.SECOND_HAND)
    so_far = rows.result(lifts.accumulated(elapsed))
    return Duties(cranes, row, design[row], so_far[row], used[row], check)
