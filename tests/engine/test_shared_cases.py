"""The cases that recalc, the cell function and the templates share, given to the engine."""

from dataclasses import replace

import pytest
from pytest import approx

import weldlife
from support.verdict_cases import ASSESSED, CASES, DAY
from weldlife.assessment import (
    FoundCracks,
    Inspections,
    Joints,
    MeasuredCracks,
    Spectrum,
    Structure,
)
from weldlife.cracks.material import Material

ABOUT_READING = {
    *("two spellings", "other spelling", "clean, with a crack", "crack and repair in one row"),
}
KEYWORDS = {"MT": "mpi", "No indications ": "clean"}


def record(kind, rows, **more):
    fields = {
        field: [KEYWORDS.get(row.get(key), row.get(key)) for row in rows]
        for field, key in kind.arguments().items()
        if any(key in row for row in rows)
    }
    return kind(**fields | more) if rows else None


def structure(case):
    if case.template == "growth":
        return Structure(measured_cracks=record(MeasuredCracks, case.rows))
    if case.template == "cracks":
        ((steel,),) = case.more
        material = Material(steel["paris_c"], steel["paris_m"], steel["threshold"])
        cracks = record(FoundCracks, case.rows, structure="1", material=material)
        return Structure(found_cracks=cracks)
    joints = record(Joints, case.rows)
    if case.template == "nodes":
        return Structure(joints)
    blocks, log = case.more
    ranges, cycles = ([row[key] for row in blocks] for key in ("stress_range", "cycles_per_year"))
    joints = replace(joints, spectrum="Crane", assessment_date=ASSESSED.date())
    return Structure(joints, record(Inspections, log), spectra={"Crane": Spectrum(ranges, cycles)})


@pytest.mark.parametrize("name", sorted(set(CASES) - ABOUT_READING))
def test_the_engine(name):
    case = CASES[name]
    result = weldlife.assess(structure(case), DAY.date())
    assert (result.nodes or result.measured_cracks or result.found_cracks).check.status[
        0
    ] == case.status
    for key, expected in case.numbers.items():
        found = result.nodes.risk.q if key == "Q" else result.outlook.years_left
        assert found[0] == approx(expected, rel=1e-6)
