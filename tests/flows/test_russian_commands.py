"""`--lang ru` at the console."""

import argparse
import re
import subprocess
import sys

import pytest

from support.commands import weldlife
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_cli.main import main
from weldlife_flows.timetable import Timetable

COMMANDS = [
    *("", "demo", "recalc", "schedule", "spectrum", "template", "addin"),
    *(f"addin {action}" for action in ("install", "uninstall", "doctor", "build", "relink")),
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_russian_wherever_the_flag_stands(run, command):
    status, text = run(f"{command} --help --lang ru")
    assert status == 0 and text.startswith("вызов: weldlife")
    assert not re.search(
        r"\b(the|of|a|default|options|show|DIR|PATH)\b", text.replace("--as-of", "")
    )
    assert run(f"--lang=ru {command} --help") == (0, text)
    assert run(f"{command} --help")[1].startswith("usage: weldlife")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("recalc", "ошибка: не указаны обязательные аргументы: ПУТЬ, --out"),
        ("recalc a --out b --workers 0", "аргумент --workers: 0 — не целое число больше нуля"),
        ("recalc a --out b --warn-days x", "недопустимое значение 'x'"),
        ("recalc a --out b --allowed-probability 7", "должна быть больше 0 и меньше 1"),
        ("schedule . --out b --cron 7", "нужно полей: 5"),
        ("spectrum a.csv", "нет файла a.csv"),
        ("template tunnel", "шаблона tunnel нет"),
        ("addin relink a.txt", "a.txt — не файл xlsx"),
    ],
)
def test_wrong_usage(run, line, expected):
    status, text = run(f"--lang ru {line}")
    assert status == 2 and expected in text


def test_an_unknown_language_is_refused(run):
    status, text = run("template --lang xx")
    assert status == 2 and "invalid choice: 'xx'" in text


def test_argparse_is_left_as_it_was(run):
    run("--lang ru --help")
    assert argparse.ArgumentParser("other").format_usage().startswith("usage: ")


def test_an_error_of_the_system_names_its_file(run, tmp_path):
    (tmp_path / "занято").touch()
    assert run("addin build --host libreoffice --out занято --lang ru") == (
        1,
        "weldlife: занято: такой файл уже есть\n",
    )


def test_spectrum_has_plurals_and_decimal_commas(run, tmp_path):
    (tmp_path / "a.csv").write_text("Stress\n" + "-12.5\n40.5\n" * 11)
    status, text = run("spectrum a.csv --hours 4 --unit MPa --lang ru")
    assert status == 0 and "22 отсчёта от -12,5 до 40,5 МПа, повторений в год: 2191,5." in text
    assert f"{DAYS_IN_YEAR * 24:.0f}" in run("spectrum --help")[1]


def test_the_doctor(run, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    status, text = run("addin doctor --host excel --lang ru")
    assert status == 1 and "СБОЙ   Excel: надстройка находится в" in text
    assert "Если в Excel…\n  нет вкладки weldlife" in text


def test_the_timetable_has_russian_dates():
    text = Timetable.checked("30 6 17 3 *", None, "Europe/Moscow").in_words().of("ru")
    assert re.search(r"первый раз 17\.03\.\d{4} в 06:30", text)


@pytest.mark.parametrize("flags", [[], ["--prefect"]])
def test_recalc(tmp_path, flags):
    (tmp_path / "пусто.xlsx").write_bytes(b"PK\x03\x04")
    done = weldlife("recalc", "пусто.xlsx", "--out", "итог", "--lang", "ru", *flags, cwd=tmp_path)
    assert done.returncode == 1 and "Сводка:" in done.stdout and "пусто.xlsx: " in done.stderr
    text = (done.stdout + done.stderr).replace(str(tmp_path), "")
    assert set(re.findall("[A-Za-z]{2,}", text)) <= {"xlsx", "summary", "report", "html"}


def test_help_does_not_wait_for_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "weldlife_cli", "--lang", "ru", "--help"]
    done = subprocess.run(command, capture_output=True)
    assert done.returncode == 0 and b"argparse" in done.stderr and b"numpy" not in done.stderr
