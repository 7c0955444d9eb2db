"""The calculation sheet of a load that changes, read as a checker reads it."""

from datetime import date

import pytest
from pytest import approx

from support import stories
from workbooks.test_calculation_sheet import (
    LOADED,
    LOG,
    REPAIRED,
    SINCE,
    SPECTRA,
    STATED,
    Printed,
    calculate,
    clean,
    joint,
)

HEADER = ["From", "To", "Stress factor", "Cycles factor", "Growth per year"]
PERIODS = {
    "changes": [[2000, 2009, 1.2, 0.7], [2012, 2013, 1, 0], [2017, None, 0.9, 1.6, 0.03]],
    "late start": [[2001, 2007, 1, 0], [2019, None, 1.3, 1]],
    "stopped": [[2009, 2020, 1.3, 1], [2021, None, 1, 0]],
}
RANGE = {"FAT": 71, "Stress_range": 77, "Cycles_per_year": 7e4}
JOINTS = {
    "spectrum": joint(FAT=71, Spectrum="Hoist", Stress_factor=1.4, Thickness=32, **SINCE),
    "range": joint(**RANGE, **SINCE, Stress_scatter=0.15, Thickness=30),
    "counted": joint(**RANGE, **STATED, Cycles=1.4e6),
    "at rest": joint(**RANGE | {"Cycles_per_year": 0}, **STATED, Cycles=1.4e6),
    "treated": joint(**RANGE, **SINCE, Stress_factor=1.3, Treatment="tig"),
}
LOGS = {
    "none": [],
    "clean": [clean(2012, "ut"), clean(2021, "mpi"), clean(2023, "mpi")],
    "sisters": [*REPAIRED, clean(2022, "ut", 2)],
}


def redone(sheet):
    values, total = sheet.redone("joint"), 0
    for row in sheet.tables("periods")[0]:
        stress, cycles = calculate(row[3]), calculate(row[6])
        total += cycles / 1e7 * (stress / values["Sk"]) ** (3 if stress > values["Sk"] else 5)
    printed = sum(calculate(row[8]) for row in sheet.tables("periods")[0])
    assert total == approx(printed, rel=1e-3)
    assert values.get("Qv", values["Qn"]) == approx(sheet.node_q, rel=1e-3)
    return values, total


@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("periods", PERIODS)
@pytest.mark.parametrize("case", JOINTS)
def test_the_printed_periods_give_the_nodes_q(case, periods, log):
    more = {"Spectra": SPECTRA, "Periods": [HEADER, *PERIODS[periods]], "Log": [LOG, *LOGS[log]]}
    values, total = redone(Printed(JOINTS[case], more))
    assert log == "sisters" or values["D"] == approx(total, rel=1e-3)


def test_a_repaired_joint_under_a_low_range():
    rows = joint(FAT=71, Stress_range=30, Cycles_per_year=7e4, Cycles=1e6, **SINCE)
    log = [LOG, ["Boom", "rib", date(2013, 6, 3), None, "repaired"], clean(2021, "ut")]
    sheet = Printed(rows, {"Periods": [HEADER, *PERIODS["changes"]], "Log": log})
    assert sheet.redone("joint")["Δσ0"] == approx(1.2 * 1.2 * 30)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_crane_and_the_bridge(language):
    for joints, more in (
        (stories.CRANE_JOINTS, {"Spectra": stories.CRANE_LIFTS}),
        (stories.BRIDGE_JOINTS, stories.BRIDGE),
    ):
        sheet = Printed(joints, more, as_of=stories.DAY, language=language)
        values, total = redone(sheet)
        assert values["D"] == approx(total, rel=1e-3) and sheet.verdict == "ok"


@pytest.mark.parametrize("earlier", [[], [["C1", date(2020, 3, 7), 2, None, 16]]])
@pytest.mark.parametrize("periods", [*PERIODS.values(), [[2025, None, 1.3, 1]]])
def test_a_measured_crack(periods, earlier):
    rows = [LOADED, ["C1", date(2024, 3, 7), 3, 22, 16, "surface", 45, 6e4], *earlier]
    sheet = Printed(rows, {"Periods": [HEADER, *periods]})
    (result,) = sheet.results["Growth results"]
    assert min(sheet.redone("crack")["Tc"], 1e99) == approx(
        min(result["Safe years"], 1e99), rel=1e-3
    )
