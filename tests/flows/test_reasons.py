"""Why a node is in Needs action."""

from datetime import date

import pytest

from support.books import xlsx
from support.codes import codes_in
from support.cranes import HEADER, Site, node
from weldlife_workbooks.report import summary


@pytest.fixture
def site(tmp_path, monkeypatch):
    return Site(tmp_path, monkeypatch)


@pytest.mark.parametrize(
    ("column", "value", "code"),
    [
        ("Allowed annual probability", 1e-4, "node-annual-exceeds"),
        ("Allowed annual probability", 0.002, "action-annual-soon"),
        ("Longest interval", 7, "action-interval-over"),
        ("Longest interval", 9.5, "action-interval-soon"),
        ("Required years", 23, "action-term-short"),
        ("Required years", 3, None),
    ],
)
def test_each_limit_has_its_reason(site, column, value, code):
    site.put(xlsx([[*HEADER, column], [*node(years=6), value]]))
    reasons = site.run().summary.actions["Reason"]
    assert [reason.code for reason in reasons] == ([code] if code else [])


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_sister_names_the_crack(site, language):
    rows = [[*HEADER, "Family"], [*node(), "ribs"], [*node("Jib"), "ribs"]]
    log = [["Node", "Date", "Method", "Result"], ["Jib", date(2017, 8, 3), "mpi", "crack"]]
    site.put(xlsx(rows, more={"Log": log}))
    actions = site.run(language=language).summary.actions
    reason = actions["Reason"][actions["Name"].index("Boom")]
    assert {"action-node-sister", "action-node-exceeds"} <= codes_in(reason)
    assert {"en": "Jib (2017-08-03)", "ru": "Jib (03.08.2017)"}[language] in reason.of(language)
    assert len(actions) == 2


def test_a_record_that_lacks_the_later_columns_is_merged(site):
    (record,) = site.run().summary.records
    for key in ("Next inspection", "Q in a year", "Cracks of like joints", "Lasts"):
        del record.sections["Inspection plan"][key]
    assert summary.merge([record])["Inspection plan"]["Next inspection"] == [None]
