"""Both pages in real Chromium."""

from pathlib import Path

import pytest

from tests.browsing import DESK, PHONE, violations
from tests.reading import PUBLISHED, figure_rows, pages_of, published
from tests.running import BANDED, EIGHT, define, edit, run, snapshot


def sheet_in(page):
    return page.frame_locator("#preview").locator("body")


def test_from_typing_to_the_downloaded_files(page, expect, address):
    page.goto(address)
    page.get_by_role("button", name="One alloy's sheet").click()
    page.keyboard.type("duplex 2205")
    page.get_by_role("checkbox", name="1/2-13", exact=True).check()
    page.get_by_label("Sizes", exact=True).fill('- 3/4"-10 UNC-2A x 3-1/2"\n')
    page.get_by_label("Units").select_option("si")
    page.locator("#customer").fill("R&D <b>")
    expect(sheet_in(page)).to_contain_text("Prepared for R&D <b>")
    expect(page.get_by_role("status")).to_have_text("Approved: Revision 1.")
    page.locator("#request .own summary").click()
    page.locator("#request").get_by_label("Lubricant").fill("Their paste")
    page.locator("#request").get_by_label("K", exact=True).fill("0.15")
    expect(page.get_by_role("status")).to_contain_text("is a draft: it uses the customer's own K")
    page.goto(page.url)  # the address holds all of it
    for label in ("Download Excel", "Download PDF"):
        with page.expect_download() as download:
            page.get_by_role("link", name=label).click()
        download.value.save_as(f"downloads/{download.value.suggested_filename}")
    options = "--sizes", "1/2-13,3/4-10", "--units", "si", "--k", "Their paste=0.15"
    run("build", "2205-duplex", "-f", "pdf,xlsx", "--customer", "R&D <b>", *options)
    assert snapshot("downloads") == snapshot("output")


@pytest.mark.parametrize(("alloy", "look"), [("waspaloy", "doubt"), ("nitronic-60", "good")])
def test_only_a_sheet_with_nothing_to_add_is_green(page, expect, address, alloy, look):
    page.goto(f"{address}?alloy={alloy}")
    expect(page.get_by_role("status")).to_have_text("Approved: Revision 1.")
    expect(page.get_by_role("status")).to_have_class(f"notice {look}")


def test_a_mistake_shows_at_its_field_and_nothing_typed_is_lost(page, expect, address):
    page.goto(f"{address}?alloy=inconel&sizes=1/2-2&customer=Acme")
    page.get_by_role("button", name="Inconel 718 (draft)").click()
    sizes = page.get_by_label("Sizes", exact=True)
    expect(page.locator("#sizes-mistake")).to_contain_text("Did you mean 1/2-13 or 1/2-20?")
    expect(sizes).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("link", name="Download PDF")).to_be_disabled()
    assert (sizes.input_value(), page.locator("#customer").input_value()) == ("1/2-2", "Acme")
    assert violations(page) == []


def test_the_old_sheet_is_hidden_at_once_while_the_server_is_slow(page, expect, address):
    page.goto(f"{address}?alloy=nitronic-60")
    expect(sheet_in(page)).to_contain_text("36.7")
    page.route("**/answer?*", lambda route: None)
    page.get_by_label("Alloy", exact=True).fill("waspaloy")
    assert page.locator("#preview").is_hidden()
    assert page.locator("#status").get_attribute("class") == "notice"


def test_the_open_page_follows_the_files(page, expect, address):
    page.goto(f"{address}?alloy=waspaloy")
    expect(sheet_in(page)).to_contain_text("143.6")
    edit("materials/waspaloy.toml", '"160 ksi"', '"115 ksi"')
    expect(sheet_in(page)).to_contain_text("103.2")
    expect(page.get_by_role("status")).to_contain_text("the yield strength changed")
    run("approve", "waspaloy", "--by", "Test", "--yes")
    expect(sheet_in(page)).to_contain_text("Revision 2")
    edit("templates/wording.j2", "fully engaged", "all engaged")
    expect(sheet_in(page)).to_contain_text("all engaged")
    edit("materials/waspaloy.toml", "[k]", "[k")
    expect(page.locator("#broken")).to_contain_text("waspaloy.toml:13")
    expect(page.locator("#preview")).to_be_hidden()
    assert page.locator("#pdf").get_attribute("href") is None


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_the_sales_page_is_accessible_and_fits(page, expect, address, size):
    page.set_viewport_size(size)
    page.goto(address)
    assert violations(page) == []
    page.get_by_role("button", name="One alloy's sheet").click()
    expect(page.get_by_role("button", name="Waspaloy")).to_be_visible()
    assert violations(page) == []
    page.goto(f"{address}?alloy=waspaloy&size=M12x1.75&preload=90%25")
    expect(sheet_in(page)).to_contain_text("DRAFT")
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == size["width"]


def test_the_offline_catalog_gives_the_published_figures(page):
    run("build", "--catalog", "-f", "html")
    page.goto(Path("output/catalog.html").absolute().as_uri())
    every_size = """() => [...size.options].map((option) => {
        size.value = option.value;
        size.dispatchEvent(new Event("change", {bubbles: true}));
        const torques = [...document.querySelectorAll("#torques td:last-child")];
        return [size.value, ...torques.map((cell) => cell.textContent)];
    })"""
    for index, id in enumerate(PUBLISHED[:4]):
        page.get_by_label("Alloy", exact=True).select_option(index=index)
        shown = [[cell.replace(",", "") for cell in row] for row in page.evaluate(every_size)]
        assert shown == [
            [f"{r[0]}-{r[1]}", f"{r[5]} ft-lbf", f"{r[6]} ft-lbf"] for r in published(id)
        ]
    page.get_by_label("Size", exact=True).select_option("1/2-13")
    page.get_by_label("Unit").select_option("N·m")
    text = page.locator("#lookup").inner_text()
    assert all(x in text for x in ["49.8 N·m", "Revision 1", "molybdenum", "under 6 inches"])
    for size in (DESK, PHONE):
        page.set_viewport_size(size)
        assert violations(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") == size["width"]


def test_without_scripts_the_catalog_shows_every_table(browser):
    run("build", "--catalog", "-f", "html")
    page = browser.new_page(java_script_enabled=False)
    page.goto(Path("output/catalog.html").absolute().as_uri())
    lines = page.locator("main").inner_text().replace("\t", " ").split("\n")
    assert figure_rows(lines) == [row for id in PUBLISHED for row in published(id)]


@pytest.mark.parametrize("keys", [{}, {"yield_strength": BANDED, "k": EIGHT}], ids=["two", "eight"])
def test_a_sheet_prints_on_one_page_and_shows_its_torques_on_a_phone(page, keys):
    run("approve", define(**keys), "--by", "Test", "--yes")
    run("build", "-f", "html")
    page.goto(Path("output/alloy.html").absolute().as_uri())
    [printed] = pages_of(page.pdf(prefer_css_page_size=True))
    assert "Alloy · Revision 1" in printed
    page.set_viewport_size(PHONE)
    edges = page.eval_on_selector_all(
        "tbody :is(.size, .torque)", "all => all.map(x => x.getBoundingClientRect().right)"
    )
    assert 0 < min(edges) <= max(edges) <= PHONE["width"]
    assert violations(page) == []


@pytest.mark.parametrize("width", [800, 1400])
def test_long_equations_do_not_push_a_torque_out_of_sight(page, width):
    run("build", "waspaloy", "-f", "html", "--units", "si", "--sizes", "1/2-13,1 1/2-6,M16")
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(next(Path("output").iterdir()).absolute().as_uri())
    assert page.locator(".scroll").evaluate("table => table.scrollWidth - table.clientWidth") == 0
