"""What an inspector reads: dates and numbers in their own notation, and the cause first."""

import random
import re
from datetime import date, datetime

import pytest

from support import fleet
from support.books import JOINTS, changed, opened, recalc, xlsx
from weldlife.messages import message, plural
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.files.problems import WorkbookError
from weldlife_workbooks.report.text import for_terminal
from weldlife_workbooks.runs.run import run_workbooks

RUSSIAN = Settings(language="ru")
DATED = ["Node", "FAT", "Stress range", "Cycles per year", "Years in service", "Assessment date"]


def dated(day, stress=60):
    return [DATED, ["N", 71, stress, 1e5, 5, day]]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("1 марта 2025 г.", (2025, 3, 1)),
        ("17 Март 2025", (2025, 3, 17)),
        ("09 мая 2024 года", (2024, 5, 9)),
        ("9 май 2024г", (2024, 5, 9)),
        ("23 сент. 2025 г.", (2025, 9, 23)),
        ("28-фев-2023", (2023, 2, 28)),
        ("«14» ИЮЛЯ 2025\u00a0г.", (2025, 7, 14)),
        ("14 июн 2025", (2025, 6, 14)),
        ("30 декабря 2025", (2025, 12, 30)),
    ],
)
def test_russian_months_are_read(text, day):
    assert recalc(dated(text))["Plan results"][0]["Counted from"] == datetime(*day)


@pytest.mark.parametrize("text", ["31 февраля 2025", "3 ма 2025", "март 2025", "3 марта 25"])
def test_an_uncertain_date_is_refused(text):
    assert "is not a certain date" in recalc(dated(text)).messages["F2"]


@pytest.mark.parametrize(
    ("rows", "english", "russian"),
    [
        (dated(None, date(2025, 5, 7)), "time 2025-05-07,", "время 07.05.2025;"),
        (dated(None, datetime(2025, 5, 7, 9, 30)), "2025-05-07 09:30:00", "07.05.2025 09:30:00"),
        (dated(None, "1,230"), "1230 or 1.230:", "дробь 1,230:"),
        (dated(None, True), "TRUE is", "ИСТИНА"),
        (dated(45.5), '"45.5"', "«45,5»"),
    ],
)
def test_a_quoted_value_follows_the_language(rows, english, russian):
    said = recalc(rows).problems[0].message
    assert english in said and russian in said.of("ru")


def test_the_method_and_the_start_of_the_years_are_named_in_russian():
    result = recalc(dated(date(2025, 3, 4)), settings=RUSSIAN)
    assert result.column("Сведения о расчёте", "Параметр", "Значение")["Метод расчёта узла"] == (
        "точный"
    )
    headers = {cell.value for sheet in opened(result.output) for cell in sheet[1]}
    assert {"Осталось лет от даты отсчёта", "Дата отсчёта"} <= headers


def test_counts_are_worded_as_russian_has_them():
    tiles = [plural("tile-soon", "due soon", "due soon", n).of("ru") for n in (1, 3, 5)]
    assert [tile.split()[0] for tile in tiles] == ["осмотр", "осмотра", "осмотров"]
    untested = message(
        "fit-design-untested",
        "the design stress at {cycles:.0f} cycles is below the lowest tested stress, "
        "{lowest:g} MPa",
        cycles=2e6,
        lowest=95,
    )
    assert "при 2\u00a0000\u00a0000 циклов" in untested.of("ru")


@pytest.mark.parametrize("suffix", ["ods", "xls", "xlsb"])
def test_random_bytes_are_called_damaged(suffix):
    with pytest.raises(WorkbookError, match="the file is damaged"):
        recalc(random.Random(7).randbytes(900), f"book.{suffix}")


def test_text_under_a_workbooks_name_is_still_read():
    text = "Узел;FAT;Stress range;Cycles\nБалка;71;71;2e6"
    assert list(recalc(text.encode("utf-16"), "book.xls").node_q) == ["Балка"]


def test_the_cause_comes_first_and_the_console_cuts_after_a_word(tmp_path):
    rows = changed(JOINTS, E2="many")
    fleet.write(tmp_path / "in", {"a.xlsx": xlsx(rows, more={"Other": JOINTS})})
    summary = run_workbooks([tmp_path / "in"], tmp_path / "out").summary
    (row,) = (row for row in summary.actions.records() if "not computed" in row["Reason"])
    assert row["Reason"].startswith("not computed: E2") and "other sheets" in row["Reason"]
    shown = re.search("(not computed: E2.*)…", for_terminal(summary))[1]
    assert row["Reason"].startswith(shown) and row["Reason"][len(shown)] in " ;:,"
