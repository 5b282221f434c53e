"""Real Chromium, for the tests of the pages and of the HTML documents."""

import shutil
from contextlib import contextmanager

from tests.running import outside

DESK, PHONE = {"width": 1400, "height": 900}, {"width": 390, "height": 800}
_PROGRAMS = "chromium-headless-shell", "chromium", "google-chrome"  # the quickest first
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# A sheet's later rows have the markup and the colours of its first ones, and axe is slow on them.
_REPEATED_ROWS = ".grid tbody:not(.equations) tr:nth-child(n+4):not(:last-child)"
_OWN_ADDRESSES = "http://127.0.0.1", "file:", "data:"


@contextmanager
def chromium():
    program = outside(next(filter(None, map(shutil.which, _PROGRAMS)), None), "Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET)


def violations(page):
    from axe_playwright_python.sync_playwright import Axe

    if not page.evaluate("'axe' in window"):
        page.context.new_cdp_session(page).send(
            "Runtime.evaluate", {"expression": Axe().axe_script}
        )
    found = page.evaluate(
        "rows => axe.run({exclude: [rows]}, {resultTypes: ['violations']}).then(x => x.violations)",
        _REPEATED_ROWS,
    )
    return [violation["id"] for violation in found]


@contextmanager
def faultless_page(browser):
    """Any script error, refused resource or request to elsewhere fails the test."""
    page, faults = browser.new_page(viewport=DESK), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
    page.on(
        "request", lambda asked: asked.url.startswith(_OWN_ADDRESSES) or faults.append(asked.url)
    )
    yield page
    page.close()
    assert faults == []
