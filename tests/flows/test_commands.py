import json
import re
import sqlite3
from contextlib import closing

import pytest
from pytest import approx

from support.books import JOINTS, NODE_Q, changed, opened, records, xlsx
from support.commands import weldlife
from support.data import public_series, reference


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in" / "Кран 1").mkdir(parents=True)
    (tmp_path / "in" / "Кран 1" / "стрела.xlsx").write_bytes(xlsx(JOINTS))
    return tmp_path


def test_recalc_writes_the_copy_the_summary_and_the_report_without_prefect(folder):
    source = folder / "in" / "Кран 1" / "стрела.xlsx"
    before = source.read_bytes()
    done = weldlife("recalc", "in", "--out", "out", cwd=folder, PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 0
    assert "N1" in done.stdout
    assert "numpy" in done.stderr and "prefect" not in done.stderr
    assert {"Кран 1", "summary.xlsx", "report.html"} < {p.name for p in (folder / "out").iterdir()}
    assert "Nodes results" in opened((folder / "out" / "Кран 1" / "стрела.xlsx").read_bytes())
    assert source.read_bytes() == before


def test_json_names_bad_rows_and_files_and_still_has_the_others(folder):
    (folder / "in" / "bad row.xlsx").write_bytes(xlsx(changed(JOINTS, E4="x")))
    (folder / "in" / "bad file.xlsx").write_bytes(b"not a workbook")
    done = weldlife("recalc", "in", "--out", "out", "--json", cwd=folder)
    books = {book["file"]: book for book in json.loads(done.stdout)["workbooks"]}
    assert done.returncode == 1
    assert "bad row.xlsx: Data!E4: Stress range" in done.stderr
    assert (books["bad file.xlsx"]["status"], books["bad file.xlsx"]["tables"]) == ("error", {})
    assert books["bad row.xlsx"]["problems"] == [
        {"sheet": "Data", "cell": "E4", "message": 'Stress range "x" is not a number'}
    ]
    nodes = books["Кран 1/стрела.xlsx"]["tables"]["Nodes results"]
    assert {node["Node"]: node["Q"] for node in nodes} == approx(NODE_Q)


@pytest.mark.parametrize(
    "arguments",
    [
        ("in",),
        ("missing", "--out", "out"),
        ("in", "--out", "in"),
        ("in/Кран 1/стрела.xlsx", "--out", "in/Кран 1"),
        ("in", "--out", "out", "--node-method", "guess"),
    ],
)
def test_wrong_usage(folder, arguments):
    done = weldlife("recalc", *arguments, cwd=folder)
    assert done.returncode == 2
    assert "Traceback" not in done.stderr


def test_nothing_to_compute_is_a_failure(tmp_path):
    (tmp_path / "in").mkdir()
    done = weldlife("recalc", "in", "--out", "out", cwd=tmp_path)
    assert (done.returncode, done.stderr.strip()) == (
        1,
        "nothing to compute: no workbook was found",
    )


def prefect_rows(home, query):
    with closing(sqlite3.connect(home / "prefect" / "prefect.db")) as database:
        return database.execute(query).fetchall()


def test_the_demo_runs_the_flow_on_the_papers_examples(tmp_path):
    done = weldlife("demo", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    out = tmp_path / "weldlife-demo" / "results"
    assert re.search(r"Needs action.*\n.*\n +Trolley girder +overdue", done.stdout)
    assert re.search(r"Node 1 +0.292", done.stdout)
    assert str(out / "report.html") in done.stdout
    assert prefect_rows(tmp_path, "select state_type from flow_run") == [("COMPLETED",)]
    assert "Node 1" in prefect_rows(tmp_path, "select data from artifact")[0][0]

    def column(file, sheet, name):
        return [row[name] for row in records(opened((out / file).read_bytes())[sheet])]

    printed = [row["q_one"] for row in reference("p1_table4_nodes")]
    assert column("nodes.xlsx", "Joints results", "Q") == approx(printed, rel=0.005)
    printed = [row["sigma_1d_calculated"] for row in reference("p2_table_residual")]
    assert column("residual-stress.xlsx", "Residual results", "Sigma-1D") == approx(
        printed, abs=2.1
    )
    limits = column("sn-tests.xlsx", "Tests results", "Endurance limit")
    assert limits == approx([84.93, 441.21], abs=0.005)
    thresholds = column("defects.xlsx", "Defects results", "Sigma th")[-3:]
    assert thresholds == approx([188.276, 118.411, 88.955], abs=5e-4)


def test_the_flow_fits_the_14_public_series(tmp_path):
    series = public_series()
    rows = [(number, *row) for number, s in series.items() for row in zip(*s, strict=True)]
    (tmp_path / "sn.xlsx").write_bytes(xlsx([["Series", "Stress", "Cycles", "Run-out"], *rows]))
    done = weldlife("recalc", "sn.xlsx", "--out", "out", "--prefect", "--json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    fits = json.loads(done.stdout)["workbooks"][0]["tables"]["Tests results"]
    expected = {str(number): runouts.count(0) for number, (_, _, runouts) in series.items()}
    assert {fit["Series"]: fit["Failures"] for fit in fits} == expected
    assert len(fits) == 14
    assert all(fit["K"] > 0 for fit in fits)
