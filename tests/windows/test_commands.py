"""Each command once, in a Cyrillic folder, and with its output in the system's code page."""

import json
import re
import shutil
import subprocess

import pytest
from pytest import approx

from support import fleet
from support.books import JOINTS, NODE_Q, opened, xlsx
from support.commands import COMMAND, environment
from support.processes import alive, family, kill, started, until


@pytest.fixture
def weldlife(tmp_path):
    def run(*arguments):
        done = subprocess.run(
            [*COMMAND, *arguments],
            cwd=tmp_path,
            env=environment(tmp_path, PYTHONUTF8="0"),
            capture_output=True,
            encoding="mbcs",
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.fixture
def empty_database(tmp_path):
    """Prefect's own, which `.ci/windows` has made."""
    shutil.copytree(r"C:\prefect", tmp_path / "prefect")


def test_recalc_expands_a_pattern_and_uses_workers(weldlife, tmp_path):
    text = "Узел;FAT;Count;Stress range;Cycles\nСтрела;71;3;71,0;2000000"
    fleet.write(
        tmp_path / "Кран 1", {"рама.xlsx": xlsx(JOINTS), "стрела.csv": text.encode("cp1251")}
    )
    printed = weldlife("recalc", r"Кран 1\*", "--out", "Итоги", "--workers", "2", "--json")
    tables = [book["tables"]["Nodes results"] for book in json.loads(printed)["workbooks"]]
    found = {node["Node"]: node["Q"] for table in tables for node in table}
    assert found == approx(NODE_Q | {"Стрела": fleet.q_of(3)})


def test_template_recalc_report_and_relink_in_russian(weldlife, tmp_path):
    weldlife("template", "nodes", "--example", "--lang", "ru", "--out", "Узлы.xlsx")
    weldlife("recalc", "Узлы.xlsx", "--out", "Итоги", "--lang", "ru")
    assert "Результаты по узлам" in opened((tmp_path / "Итоги" / "Узлы.xlsx").read_bytes())
    weldlife("report", "Узлы.xlsx", "--out", "Лист.html", "--lang", "ru")
    assert "Узлы.xlsx" in (tmp_path / "Лист.html").read_text("utf-8")
    weldlife("addin", "relink", "Узлы.xlsx")
    assert opened((tmp_path / "Узлы-relinked.xlsx").read_bytes()).sheetnames


def test_spectrum(weldlife, tmp_path):
    """Four periods of a triangular wave between 20 and 110 MPa."""
    stresses = [20, 65, 110, 65] * 4 + [20]
    lines = ["Time s,Stress MPa", *(f"{time},{stress}" for time, stress in enumerate(stresses))]
    (tmp_path / "датчик.csv").write_text("\n".join(lines))
    weldlife("spectrum", "датчик.csv", "--repeats-per-year", "6000")
    _, *rows = opened((tmp_path / "датчик-spectrum.xlsx").read_bytes()).active.values
    assert rows == [("датчик", 110 - 20, 4 * 6000)]


def test_the_demo_runs_the_flow(weldlife, empty_database):
    assert re.search(r"Node 1 +0.292", weldlife("demo"))


def test_the_schedule_runs_and_its_server_ends_with_it(tmp_path, empty_database):
    fleet.write(tmp_path / "Краны", {"a.xlsx": fleet.book(2)})
    with started("schedule", "Краны", "--out", "Итоги", "--every", 3600, cwd=tmp_path) as process:
        until(lambda: process.poll() is not None or (tmp_path / "Итоги/report.html").exists())
        assert fleet.summary_q(tmp_path / "Итоги") == approx({"a.xlsx": fleet.q_of(2)})
        processes = family(process)
        assert len(processes) > 2  # the environment's launcher, Python, and what that started
        kill(processes[:1])
        until(lambda: not alive(processes), seconds=60)
