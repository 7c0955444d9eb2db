"""The results of a run in Russian."""

import re
from datetime import date

from pytest import approx

from support import fleet
from support.books import JOINTS, NODE_Q, changed, opened, recalc, saved, xlsx
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.examples.demo import write_examples
from weldlife_workbooks.report import text
from weldlife_workbooks.runs.as_json import run_as_json
from weldlife_workbooks.runs.run import run_workbooks

RUSSIAN = Settings(as_of=date(2027, 3, 9), language="ru")
# Symbols, and what users must type.
NOT_WORDS = {"weldlife", "exact", "xlsx", "summary", "lgN", "AICc", "Kfc", "Kth", "min"}


def english_in(words):
    words = re.sub(r"[\w-]+\.xlsx|[0-9a-f]{64}", "", words)
    return set(re.findall(r"[A-Za-z]*[a-z]{2}[A-Za-z]+|[A-Z][a-z]{2,}", words)) - NOT_WORDS


def test_nothing_that_people_read_is_english(tmp_path):
    write_examples(tmp_path / "in", "ru")
    faulty = [
        ["Узел", "FAT", "Размах напряжений", "Число циклов"],
        ["У1", 20, 60, 2e6],
        ["У1", 71, "много"],
    ]
    fleet.write(tmp_path / "in", {"a.xlsx": xlsx([], more={"Данные": faulty}), "b.xlsx": b"spoilt"})
    run = run_workbooks([tmp_path / "in"], tmp_path / "out", RUSSIAN)
    page = (run.out / "report.html").read_text("utf-8")
    shown = [
        re.sub(r"(?s)<style.*?</style>|<script.*?</script>|<[^>]+>|&\w+;", " ", page),
        text.for_terminal(run.summary),
        text.markdown(run.summary),
        *text.problem_lines(run.records, "ru"),
    ]
    for path in run.out.glob("*.xlsx"):
        for sheet in opened(path.read_bytes()):
            cells = [cell for row in sheet.iter_rows() for cell in row]
            shown += [sheet.title, *(c.value for c in cells if isinstance(c.value, str))]
            shown += re.findall(r'"(.*?)"', "".join({cell.number_format for cell in cells}))
    assert english_in(" ".join(shown)) == {"Data", "Excel"}
    assert '<html lang="ru">' in page and "Оценка на 09.03.2027" in page and "0,292" in page


def test_json_keeps_its_keys_and_keywords_also_when_nothing_changed(tmp_path):
    fleet.write(tmp_path / "in", {"a.xlsx": xlsx(changed(JOINTS, E4=None))})
    for recomputed in (1, 0):
        run = run_workbooks([tmp_path / "in"], tmp_path / "out", RUSSIAN)
        (book,) = run_as_json(run)["workbooks"]
        first, second = book["tables"]["Nodes results"]
        assert (first["Q"], first["Status"], first["Row"]) == (approx(NODE_Q["N1"]), "exceeds", 2)
        assert (second["Status"], second["Note"]) == ("incomplete", "не рассчитано: E4")
        assert run.summary.runs[0].recomputed == recomputed
    next((run.out / ".weldlife" / "tables").iterdir()).unlink()
    assert run_as_json(run_workbooks([tmp_path / "in"], run.out, RUSSIAN))["workbooks"] == [book]
    english = run_workbooks([tmp_path / "in"], run.out)
    assert english.summary.changed == [] and english.records[0].problems[0].message.isascii()


def test_a_result_workbook_is_recalculated_in_the_other_language():
    english = recalc(changed(JOINTS, E4=None))
    russian = recalc(english.output, settings=RUSSIAN)
    assert opened(russian.output).sheetnames == [
        "Data",
        "Вывод",
        "Результаты по узлам",
        "Результаты по соединениям",
        "Замечания",
        "Примечания к результатам",
        "Сведения о расчёте",
    ]
    assert russian.column("Результаты по узлам", "Узел", "Оценка") == {
        "N1": "не проходит",
        "N2": "требует проверки",
    }
    back = recalc(russian.output)
    assert opened(back.output).sheetnames == opened(english.output).sheetnames
    assert (back["Nodes results"], back.problems) == (english["Nodes results"], english.problems)


def test_a_sheet_that_a_formula_reads_keeps_its_name():
    book = opened(recalc(JOINTS).output)
    book.create_sheet("Mine")["A1"] = "='Nodes results'!D2*2"
    russian = recalc(saved(book), settings=RUSSIAN)
    assert russian["Nodes results"][0]["Оценка"] == "не проходит"
    assert opened(russian.output)["Mine"]["A1"].value == approx(2 * NODE_Q["N1"])
    again = recalc(russian.output, settings=RUSSIAN)
    assert opened(again.output).sheetnames == opened(russian.output).sheetnames
