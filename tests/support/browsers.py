"""report.html in Chromium."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from support.data import need


@contextmanager
def chromium():
    program = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None
    )
    need(program, "Chromium")
    quiet = ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@contextmanager
def shown(browser, out, **options):
    """The report, which must load nothing else and raise no error."""
    page, events = browser.new_page(**options), []
    page.set_default_timeout(10_000)
    for name in ("request", "console", "pageerror"):
        page.on(name, lambda event: events.append(getattr(event, "url", event)))
    page.goto((out / "report.html").as_uri())
    yield page
    assert events == [(out / "report.html").as_uri()]
    page.close()


def go(page, view):
    page.click(f"nav a[href='#{view}']")
    page.wait_for_selector(f"body[data-view={view}]")
