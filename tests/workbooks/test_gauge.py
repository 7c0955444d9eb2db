from datetime import datetime

import pytest
from pytest import approx

from support.books import opened, recalc, records, xlsx
from support.commands import weldlife
from support.refusals import refused
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.gauge.record import read_record
from weldlife_workbooks.gauge.spectrum import as_file, spectrum


def test_from_a_gauge_record_to_a_due_date(tmp_path):
    lines = [f"{t};{1 + t % 2 * 355:.1f}".replace(".", ",") for t in range(201)]
    (tmp_path / "кран.csv").write_text("\n".join(["Время, с;Датчик 1, мкм/м", *lines]), "cp1251")
    arguments = ("spectrum", "кран.csv", "--hours", 2, "--hours-per-year", 2000, "--modulus", 2e5)
    done = weldlife(*arguments, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    sheet = opened((tmp_path / "кран-spectrum.xlsx").read_bytes()).active
    assert list(records(sheet)[0].values()) == ["кран", approx(71), 100_000]
    joints = [
        ["Node", "FAT", "Spectrum", "Years in service", "Assessment date"],
        ["N", 71, "Кран", 4, "01.01.2026 г."],
    ]
    plan = recalc(xlsx(joints, more={"Loads": list(sheet.values)}))["Plan results"]
    # 100 000 cycles a year at FAT reach a damage of 1 after 20 years.
    assert plan[0]["Due date"] == datetime(2042, 1, 1)
    assert weldlife(*arguments, cwd=tmp_path).returncode == 2


def read(text, column=None, unit=None):
    return read_record(
        "r.csv", text.replace(" / ", "\n").encode(), column, unit, 2e5
    ).stress.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "Напряжение, МПа / 0,000 / 100,500 / 20",
        "Время, с;Напряжение, МПа / 0;0 / 0,1;100,5 / 0,2;20",
        "Частота, Гц;1000 / Время, с;Напряжение, МПа / 0;0 / 1;100,5 / 2;20",
        "Time,Stress MPa,Event / 0,0,truck / 1,100.5,truck / 2,20,",
        "Zeit;N/mm2 / 0;0 / 1;100.5 / 2;20",
        "Operator,anyone / Elapsed,S (MPa) / 0,0 / 1,100.5 / 2,20",
        "Time,Gauge / s,µε / 10:00:00,0 / 10:00:01,502.5 / 10:00:02,100",
        "Stress (kPa) ch1 / 0 / 100500 / 20000",
    ],
)
def test_loggers_files(text):
    assert read(text) == approx([0, 100.5, 20])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("load / 1 / 5 / 1", "--unit"),
        ("a MPa,b MPa / 1,2 / 5,6 / 1,2", "--column: 1 (a MPa), 2 (b MPa)"),
        ("t,stress MPa / 0,1 / 1, / 2,5", "B3: the sample is blank"),
        ("stress MPa / 1 / NaN / 5 / 1 / 5", "A3: the sample"),
        ("t;stress MPa / 0;1 / 1;5 / 2;1 / 3;5 / Сумма;12", 'A6: "Сумма" is no sample'),
        ("t\tµε / 0\t0 / 1\t1,200 / 2\t-300", "may mean 1200 or 1.200"),
        ("Time,Stress MPa / 0,0 / 0,1,100,5 / 0,2,0,3", "decimal comma"),
        ("Stress (10^3 psi) / 0 / 15 / 0", "multiplier"),
        ("nothing / here", "no rows of numbers"),
    ],
)
def test_a_faulty_record_is_refused(text, cause):
    with refused(WorkbookError) as refusal:
        read(text)
    assert cause in str(refusal.value)


def test_a_constant_record_has_no_spectrum(tmp_path):
    (tmp_path / "r.csv").write_text("stress MPa\n1\n1")
    done = weldlife("spectrum", "r.csv", "--hours", "0,5", cwd=tmp_path)
    assert done.returncode == 1 and "constant" in done.stderr


@pytest.mark.parametrize(
    ("language", "name", "header"), [("en", "Spectra", "Spectrum"), ("ru", "Спектры", "Спектр")]
)
def test_the_sheet_follows_the_language(language, name, header):
    record = read_record("a.csv", b"Stress MPa\n3\n74\n3\n74\n3", None, None, 2e5)
    table = spectrum(record, "crane", 500, 8, language)
    sheet = opened(as_file(table, ".xlsx")).active
    assert (sheet.title, sheet["A1"].value) == (name, header)
