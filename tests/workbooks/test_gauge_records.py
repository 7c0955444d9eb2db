"""Records as loggers write them. Expected cycles are the `rainflow` package's."""

import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support.books import opened, xlsx
from support.gauges import YEARLY, damage, expected, runner, table
from weldlife_workbooks.files.delimited import decode
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge import faults
from weldlife_workbooks.gauge.formats import decimals, lines

CASES = Path(__file__).with_name("gauge_cases")
RANDOM = np.random.default_rng(7)
WAVE = np.round(90 + 40 * np.sin(np.arange(400) / 9) + RANDOM.normal(0, 1.5, 400), 2)


run = pytest.fixture(runner, name="run")


@pytest.mark.parametrize(
    ("name", "flags", "samples", "highest", "right"),
    [
        ("lost-leading-rows.dat", f"{YEARLY} --column 3 --unit microstrain", 300, 125.1, 0.01119),
        ("later-sheets.xlsx", "--hours 1 --hours-per-year 1000", 400, 122.9, 0.01653),
        ("repeat-residue.csv", "--repeats-per-year 100000", 120, 110, 0.1859),
        ("strain-unit-overridden.csv", YEARLY, 300, 118.1, 0.02101),
        ("name-read-as-unit.csv", f"{YEARLY} --unit microstrain", 300, 122.3, 0.01895),
        ("missing-value-code.csv", f"{YEARLY} --missing skip", 298, 62.01, 0.002924),
        ("time-gap.csv", f"{YEARLY} --split", 300, 41.49, 0.000533),
        ("logger-header.dat", f"{YEARLY} --column SG1", 150, 102.9, 0.007567),
        ("logger-header-c.lvm", f"{YEARLY} --column 2 --unit microstrain", 150, 84.73, 0.004513),
        ("space-separated.txt", f"{YEARLY} --column 2 --unit MPa", 150, 123.7, 0.01356),
        ("plain-strain.csv", YEARLY, 150, 96.61, 0.007266),
    ],
)
def test_cases(run, name, flags, samples, highest, right):
    rows, said = run(CASES / name, flags)
    assert f"{samples} samples" in said
    assert (float(f"{rows[0][1]:.4g}"), float(f"{damage(rows):.4g}")) == (highest, right)


@pytest.mark.parametrize(
    ("record", "flags", "cause"),
    [
        (CASES / "strain-unit-overridden.csv", "--unit microstrain", "another unit"),
        (CASES / "name-read-as-unit.csv", "", "give --unit"),
        (CASES / "missing-value-code.csv", "", "codes in rows 79, 192"),
        (CASES / "time-gap.csv", "", "row 152: the time has a gap"),
        (CASES / "interleaved-sensors.csv", "--split", "row 3: the time stamps repeat"),
        (CASES / "lost-leading-rows.dat", "--column SG2", "D5: the sample"),
        (CASES / "lost-leading-rows.dat", "--column 2 --unit MPa", "choose one column"),
        (table(WAVE) + table(WAVE, ""), "", "row 402: the time goes back"),
        (table(WAVE) + table(WAVE, "", start=399), "", "row 402: the time stamp is repeated"),
        ([table(WAVE), table(WAVE, start=450)], "", "r1.dat: row 2: the time has a gap"),
        ([table(WAVE), table(WAVE, "Time (s),Other (MPa)", start=400)], "", "not those"),
        (table(WAVE, "Time (s)", "{t}"), "--unit MPa", "only columns of time"),
        (table(WAVE, "Time (s),SG (mV/V)"), "--unit microstrain", "another unit"),
        ("NaN\n4\n9\n2\n7", "--unit MPa", "A1: the sample"),
        ("SG MPa\n4\n9\n\n2\n7", "", "A4: the sample is blank"),
        (
            "t a b\n0 4 1\n1 9 7\n2 2 3\n3 5\n" + table(WAVE, "", "{i} {v} {v}", 4),
            "--column a --unit MPa",
            "B5",
        ),
        ("t\tµε\n0\t0\n1\t1,200\n2\t-300", "--missing skip", "may mean 1200"),
        ("t,SG\nx0,4.5\n1,9.5\n2,2.5\n3,7.5\n4,1.5", "--unit MPa", 'A2: "x0" is no sample'),
        (bytes(range(256)) * 9, "", "binary file"),
        (xlsx([["MPa"], [4], [9], [2]], more={"Later": [["MPa"], [70], [1], [5]]}), "", "Later"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_refusals(run, record, flags, cause):
    rows, said = run(record, f"{YEARLY} {flags}")
    assert rows is None and cause in said


LVM = (
    "LabVIEW Measurement\t\nSeparator\tTab\n"
    "Decimal_Separator\t,\nX_Columns\tOne\n***End_of_Header***\t\n"
)
SEGMENT = (
    "\t\nChannels\t1\t\n"
    "Y_Unit_Label\tMPa\t\nDelta_X\t0,1\t\n***End_of_Header***\t\t\nX_Value\tSG\tComment"
)
CATMAN = (
    "HBM_CATMAN_DATAFILE_40\n\n13.11.2025\n14:06\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 400\n\n"
    "Träger\tTime  1 - default sample rate\nµm/m\ts\ndt =100 ms\tdt =100 ms\n"
)
TAB = "{t:.1f}\t{v}"
LAYOUTS = {
    "lvm": LVM
    + (table(WAVE[:150], SEGMENT, TAB) + table(WAVE[150:], SEGMENT, TAB, 150)).replace(".", ","),
    "catman": table(WAVE, CATMAN + "\r", "{e}\t{t:.0f}\t").replace(".", ",").replace("\r\r", ""),
    "spaces": table(WAVE, "# Time (s) Gauge 1 MPa", "  {t:.1f}  {v}"),
    "spaces and commas": table(WAVE, "Zeit [s]  Träger [N/mm²]", "{t:.1f} {v}").replace(".", ","),
    "empty line": table(WAVE[:99]) + "\r\n" + table(WAVE[99:], "", start=99),
    "counter": table(WAVE, "Scan,Time (s),SG (MPa)", "{i},{t},{v}"),
    "files": [table(WAVE[:99]), table(WAVE[99:], start=99)],
}
STAMPED = {
    "iso": table(WAVE, "Timestamp,SG MPa", "{d:%Y-%m-%dT%H:%M:%SZ},{v}"),
    "midnight": table(WAVE, "Time,SG MPa", "{d:%H:%M:%S},{v}"),
    "two columns": table(WAVE, "Date;Time;SG MPa", "{d:%d.%m.%Y;%H:%M:%S};{v}"),
    "spaced": table(WAVE, "Timestamp SG(MPa)", "{d} {v}"),
    "american": table(WAVE, "Time,SG MPa", "{d:%m/%d/%Y %I:%M:%S %p},{v}"),
}


@pytest.mark.parametrize("chunk", [61, 2**20])
@pytest.mark.parametrize("name", [*LAYOUTS, *STAMPED])
def test_layouts_give_the_same_cycles_and_their_duration(run, name, chunk, monkeypatch):
    monkeypatch.setattr(lines, "CHUNK", chunk if name != "catman" else 20 * chunk)
    rows, said = run((LAYOUTS | STAMPED)[name], "--hours-per-year 20", "cp1252")
    assert rows, said
    assert damage(rows) == expected(WAVE, 180 if name in STAMPED else 1800)


@pytest.mark.parametrize("chunk", [61, 2**20])
@pytest.mark.parametrize(
    ("at", "value", "flag", "cause"),
    [
        (slice(200, 201), 400, "--spikes", "spikes in rows 202."),
        (slice(200, 203), -170, "--spikes", "spikes in rows 202"),
        (slice(0, 1), 400, "--spikes", "spikes in rows 2."),
        (slice(200, 290), 0, "--missing", "drop-outs to zero in rows 202, "),
        (slice(200, 290), -9999, "--missing", "codes in rows 202"),
    ],
)
def test_faults_are_refused_skipped_or_kept(run, at, value, flag, cause, chunk, monkeypatch):
    monkeypatch.setattr(lines, "CHUNK", chunk)
    faulty = WAVE.copy()
    faulty[at] = value
    other = "--spikes" if flag == "--missing" else "--missing"
    assert cause in run(table(faulty), f"{YEARLY} {other} skip")[1]
    rows, said = run(table(faulty), f"{YEARLY} {flag} skip")
    assert damage(rows) == expected(np.delete(WAVE, at)) and "left out" in said
    rows, said = run(table(faulty), f"{YEARLY} {flag} keep --spikes keep")
    assert damage(rows) == expected(faulty) and "kept as loads" in said


def test_sound_signals_raise_no_alarm():
    at = np.arange(200_000)
    noise = RANDOM.normal(0, 1, len(at))
    trucks = 150 * np.exp(-(((at % 997 - 500) / 2.0) ** 2))
    blows = 120 * np.exp(-(at % 1500) / 40) * np.sin(at % 1500 * 1.3)
    for signal in (
        30 * noise,
        trucks + noise / 3,
        blows + noise / 3,
        np.round(trucks),
        np.round(9 * noise),
    ):
        assert not np.any(faults.drop_outs_and_spikes(signal))
    assert not faults.codes(np.round(1200 * np.sin(at / 50) + 5 * noise)).any()


def test_tdms_channels_in_one_pass(run, monkeypatch):
    nptdms = pytest.importorskip("nptdms")
    channels = {"A": (WAVE / 206_000, "Strain"), "B": (WAVE * 3, "MPa"), "Air": (WAVE, "Deg C")}
    with nptdms.TdmsWriter("r.tdms") as writer:
        for half in (slice(170), slice(170, None)):
            writer.write_segment(
                [
                    nptdms.ChannelObject(
                        "G", name, data[half], {"unit_string": unit, "wf_increment": 0.1}
                    )
                    for name, (data, unit) in channels.items()
                ]
            )
    rows, _ = run(Path("r.tdms"), "--all-columns --hours-per-year 20")
    assert {row[0] for row in rows} == {"r A", "r B"}
    assert damage(row for row in rows if row[0] == "r A") == expected(WAVE, 1800)
    assert damage(row for row in rows if row[0] == "r B") == expected(WAVE * 3, 1800)
    assert "cut off" in run(Path("r.tdms").read_bytes()[:-99], "--all-columns")[1]
    monkeypatch.setitem(sys.modules, "nptdms", None)
    assert "[tdms]" in run(Path("r.tdms"))[1]


def test_progress_shows(run, monkeypatch):
    import tqdm

    shown = tqdm.tqdm
    monkeypatch.setattr(tqdm, "tqdm", lambda **how: shown(**how, mininterval=0, miniters=1))
    rows, said = run("SG MPa\n" + "".join(f"{v}\n" for v in WAVE) * 1000, f"{YEARLY} --spikes keep")
    assert rows and said.count("Reading: ") > 2 and "Reading: 100%" in said


def test_the_workbook_shows_the_record(run):
    run(table([*WAVE[:50], "", *WAVE[51:]]), f"{YEARLY} --missing skip", out="o.xlsx")
    book = opened(Path("o.xlsx").read_bytes())
    assert "left out: 1, in rows 52" in book["Gauge record"]["A2"].value
    highest = [y for line, _, y in book["Gauge points"].values if line == "r0: highest"]
    assert max(highest) == WAVE.max()
    assert sum("charts/chart" in name for name in zipfile.ZipFile("o.xlsx").namelist()) == 2


def test_a_name_stays_text_in_a_csv(run):
    assert run(table(WAVE), f"{YEARLY} --name==A1")[0][0][0] == "'=A1"


def test_western_text_is_told_from_russian():
    for text, page in [
        ("Länge;Größe", "cp1252"),
        ("Poutre é;N/mm²", "cp1252"),
        ("Узел;Класс", "cp1251"),
    ]:
        assert decode(f"{text}\n".encode(page)) == f"{text}\n"
    for text, page in [("Узел;Класс;Размах", "cp866"), ("Węzeł;Długość", "cp1250")]:
        with pytest.raises(WorkbookError):
            decode(f"{text}\n".encode(page))


def test_plain_decimals_are_read_as_float_reads_them():
    random = np.random.default_rng(3)
    for largest in (3, 8):
        sizes = random.normal(0, 1, 3000) * 10.0 ** random.integers(-3, largest, 3000)
        texts = [f"{size:.{random.integers(6)}f}" for size in sizes] + [".5", "-7."]
        (found,) = decimals.columns("\n".join(f"a;{text}" for text in texts), ";", 2, [1])
        assert found.tolist() == list(map(float, texts))
    for odd in ("", "-", ".", "1.2.3", "1e3", "4-2", " 4", "1" * 16, "4;4", "4\n4"):
        assert decimals.columns(f"1;2\n3;{odd}\n5;6", ";", 2, [1]) is None


def test_minutes_and_seconds_are_not_hours_and_minutes(run):
    record = table(WAVE, "Time [mm:ss],SG (MPa)", "{d:%M:%S},{v}", start=117)
    rows, _ = run(record, "--hours-per-year 2000")
    assert damage(rows) == expected(WAVE, 2000 * 3600 / len(WAVE))


def test_strain_in_millionths(run):
    rows, _ = run(table(WAVE, "Time (s),Strain [x10^-6]", "{t:.1f},{e}"))
    assert damage(rows) == expected(WAVE)


def test_sensors_that_take_turns_are_refused(run):
    rows = (f"{i / 10},SG{i % 2},{value}" for i, value in enumerate(WAVE))
    found, said = run("\n".join(["Time (s),Channel,Stress (MPa)", *rows]))
    assert found is None
    assert "SG0, SG1" in said


def test_strain_in_cells_that_are_formatted_as_per_cent_is_refused(run, tmp_path):
    def as_per_cent(book):
        for (cell,) in book.active.iter_rows(min_row=2):
            cell.number_format = "0.0000%"

    path = tmp_path / "strain.xlsx"
    path.write_bytes(xlsx([["Strain [%]"], *([v / 206_000] for v in WAVE)], edit=as_per_cent))
    found, said = run(path)
    assert found is None
    assert "m/m" in said
