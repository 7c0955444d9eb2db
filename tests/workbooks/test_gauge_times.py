"""The time of a record, and the advice when it is refused. Expected cycles are `rainflow`'s."""

import re
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from support.gauges import YEARLY, damage, expected, runner, table
from weldlife_workbooks.gauge.stamps import stamp

run = pytest.fixture(runner, name="run")
RANDOM = np.random.default_rng(11)
AT = np.arange(600)
WAVE = np.round(90 + 50 * np.sin(AT / 31) + 20 * np.sin(AT / 3) + RANDOM.normal(0, 1, 600), 2)
SLOW = WAVE[:60] * 2


def timed(times, values=WAVE, header="Time (s),SG (MPa)"):
    return "\n".join([header, *(f"{t},{v}" for t, v in zip(times, values, strict=True))])


def clocked(form, header, step=1.0, start=datetime(2025, 4, 30, 23, 58, 30)):
    moments = (start + timedelta(seconds=step * i) for i in range(len(WAVE)))
    times = (form.format(d=d, ms=d.microsecond // 1000) for d in moments)
    return timed(times, header=f"{header},SG (MPa)")


def following_advice(run, record, flags=YEARLY):
    """Adds the first flag that each refusal names. Gives the rows and those flags."""
    advice = []
    for _ in range(4):
        rows, said = run(record, " ".join([flags, *advice]))
        if rows:
            return rows, advice
        advice.append(re.search(r"--[a-z-]+(?: skip)?", said)[0])
    pytest.fail(said)


@pytest.mark.parametrize(
    ("form", "header", "step"),
    [
        ("{d:%Y-%m-%dT%H:%M:%S}+03:00", "Time", 2),
        ("{d:%Y-%m-%d %H:%M:%S} -0530", "Time", 2),
        ("{d:%Y-%m-%d %H:%M:%S} UTC", "Time", 2),
        ("{d:%d-%b-%Y %H:%M:%S}", "Time", 2),
        ("{d:%d %B %Y %H:%M:%S.%f}", "Time", 0.25),
        ("{d:%b %d %Y %I:%M:%S %p}", "Time", 2),
        ('"{d:%B %d, %Y %H:%M:%S}"', "Time", 2),
        ("{d:%a %b %d %H:%M:%S %Y}", "Time", 2),
        ("{d:%Y%m%dT%H%M%S}", "Time", 2),
        ("{d:%Y-%m-%d_%H-%M-%S}", "Time", 2),
        ("{d:%m/%d/%Y %H:%M:%S}", "Time", 2),
        ("{d:%H:%M:%S}:{ms:03}", "Time", 0.25),
        ("{d:%d-%b-%y,%H:%M:%S}", "Date,Time", 2),
        ("{d:%Y,%m,%d,%H,%M,%S},{ms}", "Year,Month,Day,Hour,Minute,Second,Ms", 0.2),
        ("{d:%d,%m,%Y,%H,%M,%S}", "День,Месяц,Год,Час,Минута,Секунда", 2),
        ("{d:%Y,%j,%H,%M,%S.%f}", "Year,DOY,hh,mm,ss", 0.25),
        ("{d:%H,%M,%S}", "Hour,Min,Sec", 2),
        ("{d:%H,%M,%S.%f}", "Hour (h),Minute (min),Second (s)", 0.25),
        ("{d:%d.%m.%Y,%H,%M,%S}", "Date,Hour,Minute,Second", 2),
        ("{d:%d.%m.%Y,%H:%M:%S},{ms}", "Date,Time,ms", 0.2),
    ],
)
def test_clocks_give_the_duration(run, form, header, step):
    rows, said = run(clocked(form, header, step), "--all-columns --hours-per-year 7")
    assert rows, said
    assert damage(rows) == expected(WAVE, 7 * 3600 / (step * len(WAVE)))
    assert not Path("out.csv.notes.txt").exists(), said


def test_russian_months():
    seconds = (datetime(2025, 5, 17, 10, 4, 9) - datetime(1970, 1, 1)).total_seconds()
    assert stamp("17 мая 2025 г. 10:04:09") == stamp("17-май-25 10:04:09") == seconds


@pytest.mark.parametrize(("ending", "status"), [("+03:00", 0), ("?", 1)])
def test_long_columns_of_odd_stamps_do_not_end_the_process(tmp_path, ending, status):
    record = clocked("{d:%Y-%m-%dT%H:%M:%S}", "Time").replace(":07,", f":07{ending},")
    (tmp_path / "r.csv").write_text(record)
    command = [sys.executable, "-m", "weldlife_cli", "spectrum", "r.csv", "--split"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == status and b"Traceback" not in done.stderr


@pytest.mark.parametrize(
    "steps",
    [
        RANDOM.choice([0.01, 0.01, 0.015, 0.0225, 0.034, 0.05], 600),
        RANDOM.exponential(0.1, 600) + 0.001,
        np.repeat([0.01, 0.5], [450, 150]),
    ],
)
def test_uneven_steps_are_one_record(run, steps):
    rows, _ = run(timed(np.cumsum(steps)), "--hours-per-year 7")
    assert damage(rows) == expected(WAVE, 7 * 3600 / (steps[1:].mean() * len(WAVE)))
    assert Path("out.csv.notes.txt").exists()


def test_the_newest_row_may_be_first(run):
    rows, _ = run(timed(AT[::-1] / 4, WAVE[::-1]), "--hours-per-year 7")
    assert damage(rows) == expected(WAVE, 7 * 3600 / 150)


@pytest.mark.parametrize(
    ("times", "advice"),
    [
        (AT + 2 * (AT // 50), "--missing skip"),
        (AT - AT // 40, "--missing skip"),
        (AT // 5, "--ignore-time"),
        (AT % 60, "--ignore-time"),
        (AT % 20 / 20, "--ignore-time"),
        (AT % 17, "--ignore-time"),
        (np.where(AT == 300, "1x", AT.astype(str)), "--ignore-time"),
    ],
)
def test_advice_leads_to_the_whole_count(run, times, advice):
    rows, followed = following_advice(run, timed(times))
    assert (damage(rows), followed) == (expected(WAVE), [advice])


def test_split_cuts_at_a_break_and_not_at_a_lost_sample(run):
    rows, followed = following_advice(run, timed(AT + AT // 50 + 900 * (AT >= 330)))
    pieces = expected(WAVE[:330]).expected + expected(WAVE[330:]).expected
    assert (damage(rows), followed) == (approx(pieces), ["--split"])


def test_rows_out_of_order_are_not_split(run):
    order = [*range(200), 201, 200, *range(202, 600)]
    rows, said = run(timed(AT[order], WAVE[order]))
    assert rows is None and "--split" not in said


def two_rates(header, order, delimiter=","):
    slow = [(i / 10, v) for i, v in enumerate(SLOW)] + [("", "")] * 540
    rows = ((i / 100, v, *rest) for i, (v, rest) in enumerate(zip(WAVE, slow, strict=True)))
    return "\n".join([header, *(delimiter.join(str(row[j]) for j in order) for row in rows)])


LVM = "LabVIEW Measurement\t\nX_Columns\tMulti\nY_Unit_Label\tMPa\t\tMPa\nDelta_X\t0.01\t\t0.1\n"
CATMAN = "HBM_CATMAN_DATAFILE_40\n\nSEPARATOR: 9\n\nTime 1\tTime 2\tA\tB\ns\ts\tMPa\tMPa\n"
TWO_RATES = {
    "before": two_rates("Time 1 [s],A [MPa],Time 2 [s],B [MPa]", [0, 1, 2, 3]),
    "after": two_rates("A [MPa],t1 [s],B [MPa],t2 [s]", [1, 0, 3, 2]),
    "in front": two_rates("Time 1 [s],Time 2 [s],A [MPa],B [MPa]", [0, 2, 1, 3]),
    "lvm": two_rates(f"{LVM}X_Value\tA\tX_Value\tB", [0, 1, 2, 3], "\t"),
    "catman": two_rates(CATMAN + "dt =10 ms\tdt =100 ms\t" * 2 + "\n", [0, 2, 1, 3], "\t"),
}


@pytest.mark.parametrize("name", [*TWO_RATES, "tdms"])
def test_each_channel_has_its_own_time(run, name):
    record = TWO_RATES.get(name, Path("r0.tdms"))
    if name == "tdms":
        nptdms = pytest.importorskip("nptdms")
        with nptdms.TdmsWriter(record) as writer:
            for title, data, step in (("A", WAVE, 0.01), ("B", SLOW, 0.1)):
                facts = {"unit_string": "MPa", "wf_increment": step}
                writer.write_segment([nptdms.ChannelObject("G", title, data, facts)])
    rows, said = run(record, "--all-columns --hours-per-year 7")
    assert rows, said
    assert damage(row for row in rows if row[0] == "r0 A") == expected(WAVE, 4200)
    assert damage(row for row in rows if row[0] == "r0 B") == expected(SLOW, 4200)
    for flags in ("--missing skip", f"--ignore-time --hours {1 / 600}"):
        rows, _ = run(record, f"--column B --hours-per-year 7 {flags}")
        assert damage(rows) == expected(SLOW, 4200)


def test_a_time_that_cannot_be_told_is_asked_for(run):
    record = table(WAVE, "Time A (s),Time B (s),SG (MPa)", "{t},{i},{v}")
    rows, said = run(record, "--hours-per-year 7")
    assert rows is None and "--time-column" in said
    rows, _ = run(record, "--hours-per-year 7 --time-column 2")
    assert damage(rows) == expected(WAVE, 42)
