"""The limits on the size of a load, each made small: met exactly, and passed by one."""

from datetime import date

from pytest import approx

from support.books import xlsx
from support.codes import codes_in
from weldlife.assessment import derived
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.runs.recalculation import recalculate

RANGES = [70, 80, 90]
BY_CASES = [
    ["Node", "Curve", "Spectrum", "In service since", "Empty", "Full"],
    *([f"Boom {each}", "EN 71", "Work", date(2007, 1, 1), 10, 10 + each] for each in RANGES),
]
WORK = [
    ["Spectrum", "From", "To", "Cases", "Cycles per year"],
    ["Work", 2007, 2014, "Empty; Full", 10_000],
    ["Work", 2015, None, "Empty; Full", 30_000],
]
DAMAGE = [(8 * 10_000 + 12 * 30_000) * (each / 71) ** 3 / 2e6 for each in RANGES]


def run(joints, **more):
    outcome = recalculate("a.xlsx", xlsx(joints, more=more), Settings(as_of=date(2027, 1, 1)))
    faults = {each.cell: codes_in(each.message) for each in outcome.problems}
    return {table.name: table for table in outcome.assessment.tables}, faults


def test_a_block_counts_only_in_the_periods_in_which_it_acts(monkeypatch):
    monkeypatch.setattr(derived, "MOST_BLOCKS", 6)
    tables, faults = run(BY_CASES, Spectra=WORK)
    assert not faults and tables["Code results"]["Code damage"].tolist() == approx(DAMAGE)
    monkeypatch.setattr(derived, "MOST_BLOCKS", 5)
    assert "load-too-large" in run(BY_CASES, Spectra=WORK)[1]["C2"]


def test_joints_that_are_counted_in_batches_keep_their_own_stresses(monkeypatch):
    monkeypatch.setattr(derived, "_STRESSES_AT_ONCE", 4)
    tables, _ = run(BY_CASES, Spectra=WORK)
    assert tables["Code results"]["Code damage"].tolist() == approx(DAMAGE)


def test_the_axles_of_all_spectra_count_and_each_vehicle_counts_once(monkeypatch):
    lorries = {"North": "FLM4-1", "South": "FLM4-1", "Quarry": "FLM4-2"}  # 2 and 3 axles
    joints = [["Node", "FAT", "Spectrum", "In service since"]]
    joints += [[name, 80, name, date(2007, 1, 1)] for name in lorries]
    spectra = [["Spectrum", "Vehicle", "Influence line", "Cycles per year"]]
    spectra += [[name, lorry, "Midspan", 50_000] for name, lorry in lorries.items()]
    lines = [["Influence line", "Span", "Section modulus"], ["Midspan", 20, 37_500]]  # 3 points
    monkeypatch.setattr(derived, "MOST_AXLE_PLACES", 15)
    assert not run(joints, Spectra=spectra, Lines=lines)[1]
    monkeypatch.setattr(derived, "MOST_AXLE_PLACES", 14)
    _, faults = run(joints, Spectra=spectra, Lines=lines)
    assert list(faults) == ["C4"] and "traffic-too-large" in faults["C4"]


def test_the_blocks_of_all_spectra_count(monkeypatch):
    joints = [*BY_CASES, ["Jib", "EN 71", "Slew", date(2007, 1, 1), 5, 45]]
    spectra = [*WORK, ["Slew", None, None, "Empty; Full", 20_000]]
    monkeypatch.setattr(derived, "MOST_BLOCKS", 7)
    assert not run(joints, Spectra=spectra)[1]
    monkeypatch.setattr(derived, "MOST_BLOCKS", 6)
    _, faults = run(joints, Spectra=spectra)
    assert list(faults) == ["C5"] and "load-too-large" in faults["C5"]
