"""`weldlife spectrum` on a crane recorder's list of lifts."""

import csv
import shlex
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx

from support.books import opened, recalc, saved, xlsx
from support.codes import codes_in
from weldlife_cli import lifts as command
from weldlife_cli.main import main, parser
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.lifts.spectrum import blocks
from weldlife_workbooks.state.jobs import UsageError

RATED = "--rated-load 20"
DATES = "--from 2024-03-05 --to 2024-04-13"
LOADS = [4.5, 17.25, 8.0, 12.5, 2.75] * 16
"""Two a day for 40 days."""
FULL = sum((load / 20) ** 3 for load in LOADS)
REPEATS = 365.25 / 40
DOUBTS = {
    *("lifts-skipped", "lifts-overloads", "lifts-light", "lifts-twice", "lifts-like-signal"),
    *("lifts-undated", "lifts-future", "lifts-short", "lifts-gaps", "lifts-several-hooks"),
    *("lifts-other-rated-load", "lifts-sorted"),
}


def moment(i):
    return datetime(2024, 3, 5, 9, 14, 27) + timedelta(days=i // 2, hours=5 * (i % 2))


def listing(header="Time,Load (t)", row="{d},{t}", loads=LOADS, when=moment):
    rows = (
        row.format(d=when(i), t=t, kg=1000 * t, kn=9.80665 * t, pc=5 * t, n=i + 1)
        for i, t in enumerate(loads)
    )
    return "\r\n".join([header, *rows, ""])


def with_line(text, number, line):
    lines = text.split("\r\n")
    lines.insert(number - 1, line)
    return "\r\n".join(lines)


class Outcome:
    def __init__(self, said, rows=None):
        self.said, self.rows, self.codes = said, rows, codes_in(*said)

    def told(self, code):
        return next(line.parameters for line in self.said if line.code == code)

    def yearly(self, power):
        return sum(
            float(row["Cycles per year"]) * float(row["Load share"]) ** power for row in self.rows
        )


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def spectrum(record, flags=RATED, encoding="utf-8"):
        said = []
        monkeypatch.setattr(command, "worded", lambda line, _: said.append(line))
        if isinstance(record, str):
            Path("crane.csv").write_bytes(record.encode(encoding))
            record = [Path("crane.csv")]
        words = ["spectrum", *map(str, record), "--out", "out.csv", "--force", *shlex.split(flags)]
        options = parser().parse_args(words)
        try:
            options.command(options)
        except (WorkbookError, UsageError) as error:
            return Outcome(error.args)
        lines = Path("out.csv").read_text("utf-8-sig").splitlines()
        return Outcome(said, list(csv.DictReader(lines)))

    return spectrum


def workbook(rows, number_format="General", copies=1):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = number_format
    for _ in range(copies - 1):
        book.copy_worksheet(book.active)
    book.save("crane.xlsx")
    return [Path("crane.xlsx")]


@pytest.mark.parametrize(
    ("header", "row", "flags"),
    [
        ("Time,Load (t)", "{d},{t}", RATED),
        ("Lift No,Date,Time,Weight [kg]", "{n},{d:%d/%m/%Y,%H:%M:%S},{kg}", RATED),
        ("Cycles,Stamp,Hook load kN", "{n},{d:%m/%d/%y %H:%M},{kn}", RATED),
        ("Load report\r\nRated load,20\r\n\r\nDate,Load\r\n,t", "{d:%d-%b-%Y},{t}", RATED),
        ("Date\tLoad", "{d:%Y-%m-%d}\t{t} t", RATED),
        ("Date,% SWL,Lift time", "{d:%Y-%m-%d},{pc},00:00:04", "--lifts"),
        ("Date,Load,Rated load (t)", "{d},{kg},20", f"{RATED} --unit kg"),
        ("Date,Q,Radius", "{d},{t},{n}", f"{RATED} --column Q --unit t"),
        ("Дата;Масса груза, т;Загрузка %", "{d:%d.%m.%Y};{t};7", RATED),
        ("Дата;Масса груза, т;Загрузка %", "{d:%d.%m.%Y};7;{pc}", "--lifts"),
        ("Load (t)", "{t}", f"{RATED} {DATES}"),
    ],
)
def test_an_ordinary_list_gives_its_duty_without_a_doubt(run, header, row, flags):
    outcome = run(listing(header, row), flags, "cp1251")
    assert outcome.rows, outcome.said
    assert (outcome.yearly(0), outcome.yearly(3)) == approx((80 * REPEATS, FULL * REPEATS))
    assert {(row["From"], row["To"], row["Records"]) for row in outcome.rows} == {
        ("2024-03-05", "2024-04-13", "recorder")
    }
    assert not outcome.codes & DOUBTS


@pytest.mark.parametrize(("header", "row"), [("Масса груза, т", "{t}"), ("№;Вес, т", "{n};{t}")])
def test_decimal_commas(run, header, row):
    outcome = run(listing(header, row).replace(".", ","), f"{RATED} {DATES}")
    assert outcome.yearly(3) == approx(FULL * REPEATS)


@pytest.mark.parametrize(("scale", "number_format"), [(5, "General"), (0.05, "0%")])
def test_per_cent_in_a_workbook(run, scale, number_format):
    rows = [["Date", "Load, %"], *([moment(i), scale * t] for i, t in enumerate(LOADS))]
    assert run(workbook(rows, number_format), "--lifts").yearly(3) == approx(FULL * REPEATS)


def test_a_second_sheet_of_lifts_is_not_added_unasked(run):
    book = workbook([["Date", "Load, t"], *([moment(i), t] for i, t in enumerate(LOADS))], copies=2)
    assert "gauge-choose-sheet" in run(book).codes
    outcome = run(book, f"{RATED} --sheet Sheet")
    assert "gauge-unread" in outcome.codes
    assert outcome.yearly(3) == approx(FULL * REPEATS)


def test_a_histogram_gives_the_published_duty(run):
    """5, 20 and 25 lifts a day at full, half and quarter load, for 4,800 days: Kp 0.1578, A4."""
    text = "Load %;Lifts\n0-25;120000\n25–50;96000\n50-100;24000\n250;0\nTotal;240000"
    outcome = run(text, "--lifts --repeats-per-year 0.05 --duty-group а5")
    assert outcome.told("lifts-duty")["factor"] == approx(0.1578, abs=5e-5)
    assert outcome.told("lifts-group")["group"] == "A4"
    assert outcome.told("lifts-used")["used"] == approx(100 * 37_875 / 125_000)
    assert outcome.told("lifts-rows-aside")["rows"] == "6"
    assert outcome.yearly(3) == approx(37_875 * 0.05)
    assert outcome.rows[0]["Duty group"] == "A5"
    assert "From" not in outcome.rows[0]


def test_counts_under_an_unknown_header_are_asked_for(run):
    text = "Load (t),Anzahl\n5,700\n10,300\n15,40"
    assert "lifts-histogram" in run(text, f"{RATED} {DATES}").codes
    assert run(text, f"{RATED} {DATES} --count-column 2").yearly(0) == approx(1040 * REPEATS)


@pytest.mark.parametrize("most", [2, 7, 48])
def test_blocks_keep_the_lifts_and_slope_3_and_err_high_at_slope_5(most):
    random = np.random.default_rng(4)
    shares, counts = 1.1 * random.beta(2, 5, 3000), random.integers(1, 9, 3000).astype(float)
    levels, lifts = blocks(shares, counts, most)
    assert len(levels) <= most
    assert levels[0] == shares.max()
    assert (lifts.sum(), lifts @ levels**3) == approx((counts.sum(), counts @ shares**3), rel=1e-12)
    assert 1 < lifts @ levels**5 / (counts @ shares**5) < (1.005 if most == 48 else np.inf)


@pytest.mark.parametrize("number", [2, 40, 82])
@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("2024-03-20,", "lifts-blank"),
        ("2024-03-20,-0.3", "lifts-negative"),
        ("2024-03-20,OVERLOAD", "value-not-a-number"),
        ("2024-03-20,9999", "lifts-impossible"),
        ("2024-13-45,6", "lifts-bad-date"),
    ],
)
def test_a_bad_row_is_refused_or_left_out_by_name(run, number, line, code):
    text = with_line(listing(), number, line)
    refused, skipped = run(text), run(text, f"{RATED} --missing skip")
    assert code in refused.codes
    assert refused.told("lifts-bad-rows")["rows"] == str(number)
    assert skipped.told("lifts-skipped")["rows"] == str(number)
    assert skipped.yearly(3) == approx(FULL * REPEATS)


@pytest.mark.parametrize(
    ("line", "load", "code"),
    [
        ("2024-03-20,23", 23, "lifts-overloads"),
        (",6", 6, "lifts-undated"),
        (f"{moment(1)},17.25", 17.25, "lifts-twice"),
    ],
)
def test_a_doubtful_row_is_counted_and_named(run, line, load, code):
    outcome = run(with_line(listing(), 31, line))
    assert outcome.told(code)["rows"] == "31"
    assert outcome.yearly(3) == approx((FULL + (load / 20) ** 3) * REPEATS)


def test_a_gap_is_idle_time_and_the_other_reading_is_offered(run):
    outcome = run(listing(when=lambda i: moment(i + 50 * (i >= 20))))
    assert outcome.yearly(0) == approx(80 * 365.25 / 65)
    told = outcome.told("lifts-gaps")
    assert told["repeats"] == approx(REPEATS)
    assert told["gaps"].parameters == {
        "first": date(2024, 3, 15),
        "last": date(2024, 4, 8),
        "rows": "21, 22",
    }


SIGNAL = ([0.0] * 6 + [7.5] * 5 + [0.0] * 4 + [13.0] * 6) * 4


def every(seconds):
    return lambda i: moment(0) + timedelta(seconds=seconds * i)


@pytest.mark.parametrize(
    ("text", "flags", "code"),
    [
        (listing(loads=LOADS[:10]), RATED, "lifts-short"),
        ("Load (t)\n5\n10\n15", f"{RATED} {DATES}", "lifts-sorted"),
        (listing(), "--rated-load 20000", "lifts-light"),
        (listing(), f"{RATED} --to 2999-02-03 --from 2024-03-05", "lifts-future"),
        (listing("Time,Load (t),Hook", "{d},{t},{t}"), RATED, "lifts-several-hooks"),
        (listing("Time,Load (t),SWL (t)", "{d},{t},32"), RATED, "lifts-other-rated-load"),
        (listing(loads=SIGNAL, when=every(30)), RATED, "lifts-like-signal"),
        (listing("Load (t)", "{t}", SIGNAL), f"{RATED} {DATES}", "lifts-like-signal"),
    ],
)
def test_doubts(run, text, flags, code):
    outcome = run(text, flags)
    assert outcome.rows
    assert code in outcome.codes


@pytest.mark.parametrize(
    ("text", "flags", "code"),
    [
        (listing(), "", "gauge-list-of-lifts"),
        (listing("Дата;Загрузка %", "{d};{pc}"), "--ignore-time --hours 8", "gauge-list-of-lifts"),
        ("Load (t),Count\n5,700\n10,300\n15,40", "--hours 8", "gauge-list-of-lifts"),
        (listing(loads=SIGNAL, when=every(1)), RATED, "lifts-sampled"),
        (listing("Time (s),Load (t)", "{n},{t}"), f"{RATED} {DATES}", "lifts-sampled"),
        (with_line(listing(), 2, "2000-01-01 00:00:07,5"), RATED, "lifts-mostly-gaps"),
        (listing(row="{d:%d/%m/%Y},{t}", loads=LOADS[:10]), RATED, "lifts-date-order"),
        (listing(), f"{RATED} --from 2024-03-07", "lifts-outside"),
        (listing("Load (t)", "{t}"), RATED, "lifts-no-period"),
        ("Load (t),Lifts per day\n5,70\n10,3", f"{RATED} {DATES}", "lifts-rate"),
        ("Load (t),Lifts\n5,\n15,\n10,", f"{RATED} {DATES}", "lifts-blank"),
        (listing(), "--lifts", "lifts-no-rated-load"),
        (listing("Time,Load"), RATED, "lifts-no-unit"),
        (listing(), f"{RATED} --unit kg", "lifts-several-units"),
        (listing("Time,Net load (t),Gross load (t)", "{d},{t},{t}"), RATED, "lifts-choose-column"),
        (listing(row="{d},3,5"), RATED, "gauge-extra-fields"),
        ("Date;Load, kg\n2024-03-05;1,250", f"{RATED} --missing skip", "value-ambiguous"),
        (listing(loads=[0, 0]), RATED, "lifts-none"),
        (listing(), "--duty-group A5", "console-only-for-lifts"),
        (listing(), f"{RATED} --duty-group M5", "console-duty-group"),
        (listing(), f"{RATED} {DATES} --repeats-per-year 3", "console-period-or-repeats"),
        *(
            (listing(), f"{RATED} {flag}", "console-not-for-lifts")
            for flag in ("--hours 8", "--split", "--modulus 206000", "--missing keep")
        ),
    ],
)
def test_refusals(run, text, flags, code):
    assert code in run(text, flags).codes
    assert not Path("out.csv").exists()


def test_whole_service_keeps_the_rate_and_drops_the_dates(run):
    outcome = run(listing(), f"{RATED} --whole-service")
    assert list(outcome.rows[0]) == ["Spectrum", "Load share", "Cycles per year", "Records"]
    assert outcome.yearly(3) == approx(FULL * REPEATS)
    assert "lifts-whole-service" in outcome.codes


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("flags", ["--duty-group A5", "--whole-service"])
def test_recalc_reads_the_table_as_it_reads_the_same_stress_ranges(tmp_path, language, flags):
    (record := tmp_path / "crane.csv").write_text(listing(), newline="")
    words = f"{RATED} {flags} --lang {language}".split()
    assert main(["spectrum", str(record), "--out", str(tmp_path), *words]) == 0
    book, since = opened((tmp_path / "crane-spectrum.xlsx").read_bytes()), date(2024, 3, 5)
    joints = book.create_sheet("Joints")
    joints.append(["Node", "Spectrum", "Stress at rated load", "FAT", "In service since"])
    joints.append(["Girder", "crane", 140, 71, since])
    by_hand = xlsx(
        [["Node", "Spectrum", "FAT", "In service since"], ["Girder", "crane", 71, since]],
        more={
            "Spectra": [
                ["Spectrum", "Stress range", "Cycles per year"],
                *(["crane", 140 * load / 20, 16 * REPEATS] for load in LOADS[:5]),
            ]
        },
    )
    result, expected = recalc(saved(book)), recalc(by_hand)
    assert (result.status, result.problems) == ("ok", [])
    (row,), (same,) = result["Joints results"], expected["Joints results"]
    assert row["Stress range"] == approx(same["Stress range"])
