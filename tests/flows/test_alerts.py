"""Alerts, with real mail and web servers on loopback."""

import json
import logging
import shutil
import zipfile
from datetime import date
from pathlib import Path

import pytest

from support import fleet
from support.commands import weldlife
from support.cranes import EARLY, LATE, SOON, Site, crane, node
from support.listeners import SECRET, mail_server, web_server
from support.processes import started, until
from weldlife_cli.options import Parser
from weldlife_flows.errors import worded_error
from weldlife_workbooks.runs import addresses, locks
from weldlife_workbooks.runs.run import run_workbooks
from weldlife_workbooks.state.jobs import BusyError, UsageError


@pytest.fixture
def site(tmp_path, monkeypatch):
    return Site(tmp_path, monkeypatch)


@pytest.fixture
def web():
    with web_server() as server:
        yield server


@pytest.fixture
def mail():
    with mail_server() as server:
        yield server


def told(site, web, **options):
    """The one message of a run, if any."""
    site.run(web, **options)
    bodies = web.taken()
    assert len(bodies) <= 1
    return "".join(bodies)


def files_with_the_secret(folder):
    def content(path):
        if not zipfile.is_zipfile(path):
            return path.read_bytes()
        with zipfile.ZipFile(path) as book:
            return b"".join(map(book.read, book.namelist()))

    return [p for p in folder.rglob("*") if p.is_file() and SECRET.encode() in content(p)]


def test_time_alone_makes_news_and_each_is_told_once(site, web):
    assert told(site, web, on=EARLY) == ""
    assert "Due soon:\n• Boom (crane.xlsx, Data), due on 2020-03-16" in told(site, web, on=SOON)
    assert told(site, web, on=date(2019, 12, 5)) == ""
    assert told(site, web, on=LATE).startswith("Overdue:\n• Boom")
    assert told(site, web, on=date(2020, 4, 9)) == told(site, web, language="ru") == ""


def test_only_the_new_row_is_told(site, web):
    told(site, web, on=LATE)
    site.put(crane(node("Jib", 17), node()))
    text = told(site, web)
    assert "Jib" in text and "Boom" not in text


def test_an_excess_that_comes_back_is_news_even_if_it_ended_unannounced(site, web):
    site.put(fleet.book(2))
    assert told(site, web).startswith("Above the limit:\n• N (crane.xlsx, Data): Q is 0.0975")
    site.put(crane())
    site.run()
    site.put(fleet.book(2))
    assert "Above the limit" in told(site, web)


def test_a_run_without_addresses_swallows_nothing(site, web):
    told(site, web)
    site.run(on=LATE)
    assert "Overdue" in told(site, web)


def test_a_failing_workbook_is_told_once_and_its_rows_have_not_recovered(site, web):
    told(site, web, on=LATE)
    for _ in range(2):
        site.put(b"spoilt")
        assert told(site, web).startswith("Workbooks that failed:\n• crane.xlsx: ")
        assert told(site, web) == ""
        site.put(crane())
        assert told(site, web) == ""


def test_each_further_bad_row_is_news(site, web):
    site.put(crane(node(stress="x"), node("Jib")))
    assert "not fully computed:\n• crane.xlsx: Data!C2" in told(site, web)
    site.put(crane(node("Leg"), node(stress="x"), node("Jib")))
    assert told(site, web) == ""
    site.put(crane(node(stress="x"), node("Jib", stress="y")))
    assert "not fully computed" in told(site, web)


def test_a_trial_says_so_and_leaves_the_real_news(site, web):
    told(site, web, on=SOON)
    site.run(web, as_of=LATE)
    assert web.received.pop()["title"] == "weldlife: a trial for 2020-03-17, not for today"
    assert told(site, web, as_of=EARLY) == told(site, web) == ""
    site.run(web, on=LATE, as_of=LATE)
    assert web.received.pop()["title"] == "weldlife: action needed as of 2020-03-17"


def test_an_undelivered_message_goes_again_to_its_address_only(site, web, mail, caplog, tmp_path):
    caplog.set_level(logging.DEBUG, "apprise")
    caplog.set_level(logging.DEBUG, "urllib3")
    web.status = 500
    run = site.run(mail, web, on=LATE)
    assert not run.complete and "URL 2 (json) was not delivered" in run.failures[0]
    web.status = 200
    assert site.run(mail, web).complete and site.run(mail, web).complete
    assert (len(mail.received), len(web.received)) == (1, 1)
    assert SECRET not in caplog.text + repr(addresses.checked([web.url]))
    assert files_with_the_secret(tmp_path) == []


def test_a_vanished_folder_is_told_once_and_withdraws_the_results(site, web):
    told(site, web, on=LATE)
    for _ in range(2):
        shutil.rmtree(site.inputs)
        for _ in range(2):
            with pytest.raises(UsageError):
                site.run(web)
        (text,) = web.taken()
        assert text.startswith("The run failed:") and "does not exist" in text
        assert "The last run failed" in (site.out / "report.html").read_text("utf-8")
        assert "Boom" in (site.out / ".weldlife/outdated/report.html").read_text("utf-8")
        assert not (site.out / "summary.xlsx").exists()
        site.put(crane())
        assert told(site, web) == ""
        assert "Boom" in (site.out / "report.html").read_text("utf-8")
        assert list(site.out.glob(".weldlife/outdated/*")) == []


def test_an_emptied_folder_is_a_failure(site, web):
    told(site, web, on=LATE)
    (site.inputs / "crane.xlsx").unlink()
    assert "no workbook was found" in told(site, web) and told(site, web) == ""
    assert "The last run failed" in (site.out / "report.html").read_text("utf-8")
    site.put(crane())
    assert told(site, web) == ""


def test_a_disk_that_vanishes_with_the_results_is_told_once(site, web, tmp_path):
    site.out = site.inputs / "results"
    told(site, web, on=LATE)
    for _ in range(2):
        site.inputs.rename(tmp_path / "away")
        for _ in range(2):
            with pytest.raises(UsageError):
                site.run(web)
        assert len(web.taken()) == 1 and not site.inputs.exists()
        (tmp_path / "away").rename(site.inputs)
        assert told(site, web) == ""


def test_an_undelivered_failure_is_told_after_it_has_ended(site, web):
    site.run()
    shutil.rmtree(site.inputs)
    web.status = 503
    with pytest.raises(UsageError) as caught:
        site.run(web)
    assert "was not delivered" in worded_error(caught.value, "en")
    web.status = 200
    site.put(crane())
    assert "• 2018-05-23. The run failed: " in told(site, web, on=date(2018, 5, 24))
    assert told(site, web) == ""


def test_a_crash_is_told_but_a_busy_folder_is_not(site, web):
    site.run()
    with locks.holding(site.out, locks.RUN), pytest.raises(BusyError):
        site.run(web)
    assert web.taken() == [] and (site.out / "summary.xlsx").exists()

    def crash(*_):
        raise MemoryError

    with pytest.raises(MemoryError):
        run_workbooks(
            [site.inputs], site.out, None, True, crash, None, addresses.checked([web.url])
        )
    assert "MemoryError" in web.taken()[0] and not (site.out / "summary.xlsx").exists()


def test_a_letter_is_in_russian_and_names_stay_text(site, mail):
    site.put(crane(node("<b>Стрела</b>\nBcc: c@example.com")))
    site.run(mail, on=LATE, language="ru")
    mail.url += "&format=html"
    site.run(mail, language="ru")
    plain, marked_up = mail.received
    assert plain["Subject"] == "weldlife: требуются меры по состоянию на 17.03.2020"
    assert plain.get_content_type() == "text/plain" and plain["Bcc"] is None
    assert "• <b>Стрела</b> Bcc: c@example.com (crane.xlsx" in plain.get_content()
    assert "&lt;b&gt;Стрела" in marked_up.get_body(["html"]).get_content()


def test_a_long_list_is_counted(site, web):
    site.put(crane(*(node(f"@everyone {n}") for n in range(40))))
    text = told(site, web, on=LATE)
    assert text.count("•") == 5 and "and 35 more" in text and "@everyone" not in text


@pytest.mark.parametrize("version", ["1", "2"])
def test_an_earlier_results_folder_is_carried_on(site, web, version):
    shutil.copytree(Path(__file__).parents[1] / "stored" / version / "results", site.out)
    assert "Boom" in told(site, web, on=LATE) and told(site, web) == ""
    for name, version in (("alerts.json", 1), ("calendar.json", 2)):
        assert json.loads((site.out / ".weldlife" / name).read_bytes())["format"] == version


@pytest.mark.parametrize("damage", ["", "[]", '{"format": 99}'])
def test_an_unusable_memory_tells_again(site, web, damage):
    told(site, web, on=LATE)
    (site.out / ".weldlife" / "alerts.json").write_text(damage)
    assert "Boom" in told(site, web)


@pytest.mark.parametrize("url", [f"nosuch://u:{SECRET}@127.0.0.1", SECRET, "json://", ""])
def test_a_bad_url_is_refused_before_the_run(site, web, tmp_path, url):
    arguments = ("recalc", "in", "--out", "out", "--notify", web.url, "--notify", url)
    done = weldlife(*arguments, cwd=tmp_path)
    assert done.returncode == 2 and "URL 2 of --notify" in done.stderr
    assert SECRET not in done.stdout + done.stderr and not site.out.exists()


def test_a_misplaced_url_is_not_quoted(site, web, tmp_path, capsys):
    done = weldlife("recalc", "in", web.url, "--out", "out", cwd=tmp_path)
    assert done.returncode == 2 and "--notify" in done.stderr and SECRET not in done.stderr
    with pytest.raises(SystemExit):
        Parser().parse_args(["--notfy", web.url])
    assert capsys.readouterr().err.endswith("--notfy json://…\n")


def test_an_unchanged_run_imports_neither_library(site, tmp_path):
    first, second = (
        weldlife("recalc", "in", "--out", "out", cwd=tmp_path, PYTHONPROFILEIMPORTTIME="1").stderr
        for _ in range(2)
    )
    assert "icalendar" in first and "icalendar" not in second and "apprise" not in first + second


def test_a_flow_takes_the_variable_and_prefect_never_has_it(site, web, mail, tmp_path):
    web.status = 500
    variables = {
        "WELDLIFE_NOTIFY": f"{web.url} {mail.url}",
        "PREFECT_LOGGING_EXTRA_LOGGERS": "apprise",
    }
    done = weldlife("recalc", "in", "--out", "out", "--prefect", cwd=tmp_path, **variables)
    assert done.returncode == 1 and "URL 1 (json) was not delivered" in done.stderr
    assert len(mail.received) == 1 and (tmp_path / "prefect" / "prefect.db").exists()
    assert SECRET not in done.stdout + done.stderr and files_with_the_secret(tmp_path) == []


def test_a_schedule_tells_and_prefect_never_has_the_url(site, web, tmp_path):
    def log():
        return (tmp_path / "log.txt").read_text("utf-8")

    arguments = ("schedule", "in", "--out", "out", "--every", 8, "--notify", web.url)
    with started(*arguments, cwd=tmp_path):
        until(lambda: "1 workbook(s)" in log())
        assert "Boom" in web.taken()[0]
        web.status = 500
        site.inputs.rename(tmp_path / "away")
        until(lambda: "was not delivered" in log())
        web.status = 200
        assert "does not exist" in until(web.taken)[0]
    assert (tmp_path / "prefect" / "prefect.db").exists()
    assert files_with_the_secret(tmp_path) == []
