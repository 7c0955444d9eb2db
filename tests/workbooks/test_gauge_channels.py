"""Which columns are counted, in what unit, and what is said of the others."""

import random
from pathlib import Path

import numpy as np
import pytest

from support.books import opened, xlsx
from support.gauges import YEARLY, damage, expected, runner, table
from support.refusals import refused
from weldlife.messages import error_message
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.record import read_record

run = pytest.fixture(runner, name="run")
AT = np.arange(1500)
WAVE = np.round(90 + 50 * np.sin(AT / 31) + 20 * np.sin(AT / 3), 2)
PASSAGE = np.round(140 * np.sin(AT / 800) ** 2, 4)
"""It rises for over 1,200 samples."""


def columns(header, *values):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*values, strict=True))])


def code_of_refusal(record, column=None, unit=None):
    with refused(WorkbookError) as refusal:
        read_record("r.csv", record.encode(), column, unit, 2e5)
    return error_message(refusal.value).code


@pytest.mark.parametrize("name", ["Bottom", "S", "S 2", "Sample A"])
def test_a_load_that_rises_for_long_is_a_channel(run, name):
    record = columns(f"Time (s),{name},Top", AT / 50, PASSAGE, WAVE)
    rows, _ = run(record, f"{YEARLY} --unit MPa --all-columns")
    assert damage(row for row in rows if row[0] == f"r0 {name}") == expected(PASSAGE)


@pytest.mark.parametrize("names", ["MS,US", "M,S", "Time history,B"])
def test_a_load_with_the_name_of_a_time_is_a_channel(run, names):
    whole = (WAVE / 3).astype(int)
    record = columns(f"Time (s),{names}", AT / 50, whole, whole)
    rows, _ = run(record, f"{YEARLY} --unit MPa --all-columns")
    for name in names.split(","):
        assert damage(row for row in rows if row[0] == f"r0 {name}") == expected(whole)


def test_an_overflow_cannot_be_kept(run):
    record = table([*WAVE[:50], 1e308, *WAVE[50:]])
    assert "--missing skip" in run(record, f"{YEARLY} --missing keep --spikes keep")[1]
    assert damage(run(record, f"{YEARLY} --missing skip")[0]) == expected(WAVE)


def test_a_load_taken_for_the_time_can_be_named(run):
    record = columns("Bottom,Top", PASSAGE, WAVE)
    assert code_of_refusal(record, unit="MPa") == "gauge-time-guessed"
    rows, _ = run(record, f"{YEARLY} --unit MPa --column Bottom --column Top")
    assert damage(row for row in rows if row[0] == "r0 Bottom") == expected(PASSAGE)
    assert damage(row for row in rows if row[0] == "r0 Top") == expected(WAVE)


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx"])
def test_what_is_left_out_is_named(run, out):
    late = np.where(AT < 1200, "", WAVE.astype(str))
    header = "Time (s),SG (MPa),Ramp,Bare,Air (°C),Dead (MPa),Late (MPa)"
    record = columns(header, AT / 50, WAVE, AT / 8, WAVE, WAVE, AT * 0, late)
    _, said = run(record, f"{YEARLY} --all-columns", out=out)
    if out == "out.csv":
        written = Path("out.csv.notes.txt").read_text("utf-8-sig").splitlines()
    else:
        written = [row[0] for row in opened(Path(out).read_bytes())["Gauge record"].values]
    reasons = set()
    for title in header.split(",")[2:]:
        (line,) = (line for line in said.splitlines() if line.startswith(title))
        assert line in written
        reasons.add(line.removeprefix(title))
    assert len(reasons) == 5
    for flags, values in (("Ramp", AT / 8), ("Bare", WAVE), ("Late --missing skip", WAVE[1200:])):
        rows, _ = run(record, f"{YEARLY} --unit MPa --column {flags}")
        assert damage(rows) == expected(values)


@pytest.mark.parametrize(
    "title",
    ["Rosette psi direction", "psi_45", "GPa rig north", "Web 50 % load", "SG 1000 mm", "UE 3"],
)
def test_a_word_in_a_name_is_no_unit(run, title):
    rows, _ = run(table(WAVE, f"Time (s),{title}"), f"{YEARLY} --unit MPa")
    assert damage(rows) == expected(WAVE)
    assert code_of_refusal(table(WAVE, f"Time (s),{title}")) == "gauge-unit-not-known"
    rows, _ = run(table(WAVE, f"Time (s),{title} (µε)", "{t},{e}"))
    assert damage(rows) == expected(WAVE)


def test_a_plain_unit_inside_a_name_still_counts(run):
    assert damage(run(table(WAVE, "Time (s),Stress MPa ch1"))[0]) == expected(WAVE)
    assert code_of_refusal(table(WAVE, "Time (s),Stress 1000 psi")) == "gauge-multiplier"


def test_advice_on_a_name_that_ends_like_a_unit(run):
    assert code_of_refusal(table(WAVE, "t,Angle psi"), unit="MPa") == "gauge-other-unit"
    rows, _ = run(table(WAVE, "t,Angle psi (MPa)"), f"{YEARLY} --unit MPa")
    assert damage(rows) == expected(WAVE)


@pytest.mark.parametrize(
    "header",
    [
        "stress range (MPa),Cycles_Annual",
        "Размах МПа,Число циклов",
        "Amplitude (MPa),n",
        "Stress (MPa),Count",
        "Δσ (MPa),Jahr",
    ],
)
def test_counted_cycles_are_no_history(header):
    record = columns(header, [5, 15, 25, 35, 45], [9000, 4100, 800, 950, 20])
    assert code_of_refusal(record) == code_of_refusal(record, "1") == "gauge-counted-already"


def test_a_history_may_have_a_column_of_cycles(run):
    record = columns("Time (s),Cycles,Amplitude (MPa)", AT / 50, AT // 19, WAVE)
    assert damage(run(record, f"{YEARLY} --all-columns")[0]) == expected(WAVE)


def samples(folder):
    wave = WAVE[:40]
    stamped = '"{d}",{i},{v}'
    texts = [
        table(wave),
        table(wave, "Date;Time;ms;SG MPa", "{d:%d-%b-%Y;%H:%M:%S};0;{v}"),
        table(wave, "Time 1 [s] A [MPa] Time 2 [s] B [MPa]", "{t} {v} {i} {v}"),
        table(wave, "Year,Month,Day,Hour,Minute,Second,SG MPa", "{d:%Y,%m,%d,%H,%M,%S},{v}"),
        table(wave, "TOA5,x\nTIMESTAMP,RECORD,SG\nTS,RN,MPa\n,,Smp", stamped),
        table(wave, "LabVIEW Measurement\nY_Unit_Label\tMPa\nX_Value\tSG", "{t}\t{v}"),
        table(wave, "HBM_CATMAN_DATAFILE\nSEPARATOR: 9\n\nt\tA\ns\tMPa\ndt=1 s\n", "{i}\t{v}"),
    ]
    yield from (text.encode() for text in texts)
    yield xlsx([["Time (s)", "SG (MPa)"], *enumerate(wave.tolist())])
    nptdms = pytest.importorskip("nptdms")
    with nptdms.TdmsWriter(folder / "r.tdms") as writer:
        writer.write_segment([nptdms.ChannelObject("G", "A", wave, {"unit_string": "MPa"})])
    yield (folder / "r.tdms").read_bytes()


def damaged(data, chance):
    scraps = [b"", b"\n", b",", b"\t", b";", b'"', b":", b"-", b"\0", b"\xff", b"e308", b"9" * 25]
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(min(len(data), chance.choice([150, 10**6])) + 1)
        scrap = chance.choice([*scraps, b"inf", chance.randbytes(1)])
        data = data[:at] + scrap + data[at + chance.choice([0, len(scrap), len(scrap), 9, 10**6]) :]
    return data


def test_a_damaged_file_is_read_or_refused(run, tmp_path):
    chance, outcomes = random.Random(5), set()
    for data in samples(tmp_path):
        for _ in range(15):
            flags = chance.choice(["", "--split --missing skip --spikes keep"])
            rows, said = run(damaged(data, chance), f"--all-columns {flags}")
            assert np.isfinite(damage(rows)) if rows else "weldlife: " in said
            outcomes.add(bool(rows))
    assert outcomes == {True, False}
