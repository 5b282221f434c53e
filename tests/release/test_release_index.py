"""The index of a release, as a visitor to the company's website meets it."""

import datetime
import os
import re
import shutil
import zipfile
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from PIL import Image

from tests.browsing import DESK, violations
from tests.running import AWKWARD, ROOT, correct_waspaloy, define_few, edit, run, snapshot, write

UNLINKED = {"index.html", "manifest.json", "SHA256SUMS", "RELEASE_NOTES.md"}


def visit(page, *options):
    """Release, unpack the zip as onto a website, and open its index."""
    said = run("release", "--version", "2", *options)
    with zipfile.ZipFile("dist/torque-tables-2.zip") as bundle:
        bundle.extractall("site")
    page.goto(Path("site/index.html").absolute().as_uri())
    return said


def assert_every_file_is_linked(page):
    addresses = page.locator("a").evaluate_all("links => links.map(link => link.href)")
    linked = [Path(url2pathname(urlsplit(each).path)) for each in addresses]
    files = [Path("site", name).absolute() for name in snapshot("site").keys() - UNLINKED]
    assert sorted(linked) == sorted(files)


def assert_fit_for_desk_and_phone(page):
    for size in (DESK, {"width": 320, "height": 640}):
        page.set_viewport_size(size)
        assert violations(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") == size["width"]


@pytest.mark.parametrize("released_templates", [False, True])
def test_it_lists_each_approved_alloy_and_links_every_file(small_project, page, released_templates):
    if released_templates:
        shutil.rmtree("templates")
        shutil.copytree(ROOT / "tests/data/released-templates", "templates")
    run("release", "--version", "1", "-o", "old")
    correct_waspaloy()
    define_few("unreviewed")
    visit(page, "--previous", "old/manifest.json")
    waspaloy = page.locator(".entry", has_text="Waspaloy").inner_text()
    assert "UNS N07001 · ASTM B 637 · Revision 2" in waspaloy
    assert "CAUTION: The 160 ksi used here" in waspaloy
    assert "Unreviewed" not in page.content()
    assert page.locator("script").count() == 0
    assert_every_file_is_linked(page)
    assert_fit_for_desk_and_phone(page)


def test_odd_names_stay_text_and_their_links_hold(page):
    run(
        "approve",
        define_few("Alloy #20 100% é&'", name=AWKWARD, caution=AWKWARD),
        "--by",
        "Test",
        "--yes",
    )
    run("approve", define_few("long", name="W" * 60), "--by", "Test", "--yes")
    visit(page)
    assert page.locator("h3").first.inner_text() == AWKWARD
    assert page.get_by_role("note").inner_text() == f"CAUTION: {AWKWARD}"
    assert_every_file_is_linked(page)
    assert_fit_for_desk_and_phone(page)


@pytest.mark.parametrize("id", ["index", "Index"])
def test_a_sheet_makes_way_for_it(page, id):
    run("approve", define_few(id, name="Alpha"), "--by", "Test", "--yes")
    run("approve", define_few("index-sheet", name="Beta"), "--by", "Test", "--yes")
    assert f"released as {id}-sheet-sheet.html" in visit(page).stderr
    assert_every_file_is_linked(page)
    page.get_by_role("link", name="Alpha: Web page").click()
    assert page.locator("h2").inner_text() == "Alpha"


def test_it_has_the_brand_of_the_sheets(page):
    run("approve", define_few(), "--by", "Test", "--yes")
    brand = 'company = "Acme"\nlogo = "logo.png"\ncolors.primary = "#7A1F1F"\n'
    write("templates/brand.toml", brand)
    Image.new("RGB", (120, 40), "navy").save("templates/logo.png")
    visit(page)
    colour = page.locator(".bar").first.evaluate("bar => getComputedStyle(bar).backgroundColor")
    assert colour == "rgb(122, 31, 31)"
    assert page.get_by_alt_text("Acme logo").evaluate("logo => logo.naturalWidth") > 0


def test_it_tells_the_holder_of_an_old_sheet_of_each_revision(small_project, page):
    edit("materials/nitronic-60.toml", "50 ksi", "45 ksi")
    run("approve", "nitronic-60", "--by", "Test", "--reason", "A lower minimum.")
    run("release", "--version", "1", "-o", "old")
    visit(page, "--previous", "old/manifest.json")
    entry = page.locator(".entry", has_text="Nitronic 60").inner_text()
    assert re.search(r"(?s)Revision 2.*\d{4}-\d\d-\d\d.*A lower minimum.*Revision 1", entry)
    page.locator("a[href^='release-notes.html']").click()
    assert "Unchanged" in page.locator("body").inner_text()
    assert_fit_for_desk_and_phone(page)


@contextmanager
def website():
    """Like nginx by default, it gives each file's date and no rule for caches."""
    handler = partial(SimpleHTTPRequestHandler, directory=Path("site").absolute())
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/index.html"
        server.shutdown()


def publish(version, date):
    run("release", "--version", version, "--date", date)
    with zipfile.ZipFile(f"dist/torque-tables-{version}.zip") as bundle:
        for entry in bundle.infolist():
            dated = datetime.datetime(*entry.date_time).timestamp()
            os.utime(bundle.extract(entry, "site"), (dated, dated))  # as unzip does


def test_a_returning_customer_gets_the_new_figures(small_project, page):
    def sheet_by_the_index():
        page.goto(address)
        page.reload()  # which asks whether the index has changed, and nothing else
        page.get_by_role("link", name="Waspaloy: Web page").click()
        return page.locator("body").inner_text()

    publish("1.0", "2020-01-01")
    with website() as address:
        assert "143.6" in sheet_by_the_index()
        correct_waspaloy(110)
        publish("1.1", "2021-01-01")
        assert "Revision 2" in sheet_by_the_index()
