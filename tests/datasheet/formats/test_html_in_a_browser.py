"""HTML documents in real Chromium: on a desk, on a phone and on paper."""

import re
import shutil
from pathlib import Path

import pytest

from tests.browsing import PHONE, violations
from tests.orders.schedules import ORDER, PASSES, schedule_file
from tests.reading import pages_of
from tests.running import EIGHT, ROOT, define, define_few, run, write
from tests.web.serving import in_a_thread

CAUTION = "The strength used here may be too high, so consult an engineer before use. " * 4 + "End."

templates = pytest.mark.parametrize("templates", ["packaged", "released", "0bce9a9", "b66d1e2"])


def use(templates):
    released = ROOT / "tests/data/released-templates"
    if templates != "packaged":
        shutil.copytree(released if templates == "released" else released / templates, "templates")


def show(page, name):
    page.goto(Path("output", name).absolute().as_uri())


def printed(page):
    return pages_of(page.pdf(prefer_css_page_size=True))


def border_of(locator):
    return locator.evaluate("box => getComputedStyle(box).borderTopWidth")


@templates
def test_a_sheet_with_a_caution_keeps_its_one_page(page, templates):
    use(templates)
    run("approve", define(caution=CAUTION, lubricant="nickel anti-seize"), "--by", "Test", "--yes")
    run("build", "-f", "html")
    show(page, "alloy.html")
    [text] = printed(page)
    assert text.count(f"CAUTION: {CAUTION}") == 1
    page.set_viewport_size(PHONE)
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


@templates
def test_every_printed_page_of_a_long_sheet_has_the_caution(page, templates):
    use(templates)
    define(caution=CAUTION, sizes=["UNC", "UNF", "8UN", "metric", "metric-fine"])
    run("build", "-f", "html")
    show(page, "alloy.html")
    pages = printed(page)
    assert len(pages) > 1
    assert [text.count(f"CAUTION: {CAUTION}") for text in pages] == [1] * len(pages)


@templates
def test_the_box_keeps_its_border_under_the_sales_pages_policy(page, templates):
    use(templates)
    define_few(caution=CAUTION)
    with in_a_thread(None) as address:
        page.goto(f"{address}sheet/alloy.html")
        assert border_of(page.get_by_text(CAUTION)) == "3px"


@templates
def test_the_look_up_shows_a_caution_in_place_of_the_figures(page, templates):
    use(templates)
    define_few("a")
    define_few("b", caution="Mind <b>.", uns="N07001")
    define_few("c", caution="Mind c.")
    run("build", "--catalog", "-f", "html")
    show(page, "catalog.html")
    lookup = page.locator("#lookup")
    assert "CAUTION" not in lookup.inner_text()
    for index, said in [(1, ["Mind <b>."]), (0, []), (2, ["Mind c."])]:
        page.get_by_label("Alloy", exact=True).select_option(index=index)
        assert re.findall("CAUTION: ([^\t\n]*)", lookup.inner_text()) == said
        assert bool(re.search(r"\d ft-lbf", lookup.inner_text())) == (not said)
    assert violations(page) == []


def test_a_bare_template_gets_a_boxed_caution(page):
    write("templates/sheet.html.j2", "{{ name }} {{ sections[0].rows[0][0] | join(' ') }}")
    define(caution="Mind it.")
    run("build", "-f", "html")
    show(page, "alloy.html")
    assert page.locator("body").inner_text().startswith("CAUTION: Mind it.")
    assert border_of(page.get_by_text("Mind it.")) == "3px"


def test_the_catalog_opens_with_no_alloy_chosen(page):
    run("build", "nitronic-60", "waspaloy", "--catalog", "-f", "html")
    show(page, "catalog.html")
    page.get_by_label("Unit").select_option("N·m")
    assert page.get_by_label("Alloy", exact=True).input_value() == ""
    assert not page.locator("#torques").is_visible()
    assert violations(page) == []
    page.get_by_label("Alloy", exact=True).select_option(index=0)
    assert "N·m" in page.locator("#torques").inner_text()


def heads_show_with_the_last_row(page, sheet):
    """Scrolls as a finger would, until the last row is at the foot of the screen."""
    last = sheet.locator(".size").last
    last.evaluate("row => row.scrollIntoView({block: 'end'})")
    heads, row = sheet.locator(".grid thead").bounding_box(), last.bounding_box()
    return -1 <= heads["y"] < row["y"] < page.viewport_size["height"]


@pytest.mark.parametrize(("k", "with_loads"), [(None, False), (None, True), (EIGHT, True)])
def test_on_a_phone_the_heads_stay_while_the_rows_scroll(page, k, with_loads):
    define(sizes=["UNC", "UNF"], **({"k": k} if k else {}))
    run("build", "-f", "html")
    page.set_viewport_size(PHONE)
    show(page, "alloy.html")
    page.get_by_label("Show areas and loads").set_checked(with_loads)
    assert heads_show_with_the_last_row(page, page)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


@pytest.mark.parametrize("keys", [{}, {"k": EIGHT}], ids=["two", "eight"])
def test_on_a_phone_the_sizes_stay_while_the_loads_scroll(page, keys):
    define(**keys)
    run("build", "-f", "html")
    page.set_viewport_size(PHONE)
    show(page, "alloy.html")
    page.get_by_label("Show areas and loads").check()
    cells = page.locator(".size, .pitch")
    places = "cells => cells.map(cell => cell.getBoundingClientRect().x)"
    before = cells.evaluate_all(places)
    assert page.locator(".scroll").evaluate("box => (box.scrollLeft = 2000, box.scrollLeft)") > 50
    assert cells.evaluate_all(places) == pytest.approx(before, abs=1)
    assert violations(page) == []


def test_on_a_phone_many_conditions_still_show_their_k_values(page):
    define(k=EIGHT)
    run("build", "-f", "html")
    page.set_viewport_size(PHONE)
    show(page, "alloy.html")
    assert page.get_by_role("cell", name="Finish H 0.179").is_visible()


def test_the_heads_stay_in_a_frame_that_is_as_tall_as_its_sheet(page):
    define(sizes=["UNC", "UNF"])
    run("build", "-f", "html")
    style = "width: 95%; height: 60rem; box-sizing: border-box"  # as on the sales page
    write("output/frame.html", f'<iframe src="alloy.html" style="{style}">')
    page.set_viewport_size(PHONE)
    show(page, "frame.html")
    sheet = page.frame_locator("iframe")
    height = sheet.locator("html").evaluate("sheet => sheet.offsetHeight")
    page.locator("iframe").evaluate(f"frame => frame.style.height = '{height + 4}px'")
    assert sheet.locator("html").evaluate("sheet => sheet.offsetHeight") == height
    assert heads_show_with_the_last_row(page, sheet)


@templates
@pytest.mark.parametrize("passes", [(), PASSES], ids=["full", "passes"])
def test_a_schedule_is_accessible_and_fits_every_screen(page, templates, passes):
    use(templates)
    schedule_file("html", [*ORDER, ("W" * 400, "nitronic-60", "1 1/2-12", "N" * 300)], passes)
    show(page, "schedule.html")
    for width in (1400, 1020, 780, 390):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == width
        if passes and width in (1400, 390):  # the markup without passes is a part of this
            assert violations(page) == []
    unit = page.locator(".full").first.evaluate("cell => getComputedStyle(cell, '::after').content")
    assert "ft-lbf" in unit


def test_a_printed_schedule_starts_each_sheet_on_a_page_of_its_own(page):
    schedule_file("html")
    show(page, "schedule.html")
    first, *sheets = printed(page)
    assert "Not covered" in first
    assert [text.count("Min Yield") for text in sheets] == [1, 1, 1]
