"""A caution stands above an alloy's figures, in a box, wherever those figures are printed."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.engines import convert, engines
from tests.reading import cells_where, input_cells, pages_of, rows_of, tab_lines, text_of
from tests.running import (
    AWKWARD,
    BANDED,
    EIGHT,
    FORMATS,
    ROOT,
    define,
    define_few,
    many,
    run,
    write,
)

CAUTION = "The strength used here may be too high, so consult an engineer before use. " * 4 + "End."
PRINTED = f"CAUTION: {CAUTION}"
LONG = ["UNC", "UNF", "8UN", "metric"]


def catalog(format, *arguments):
    define_few("plain")
    define_few("risky", caution=CAUTION, uns="N07001")
    run("build", "--catalog", "-f", format, *arguments)
    return f"output/catalog.{format}"


@pytest.mark.parametrize("format", FORMATS)
def test_it_stands_between_the_title_bar_and_the_yield(format):
    define(caution=AWKWARD)
    run("build", "-f", format)
    text = text_of(f"output/alloy.{format}")
    assert re.search(f"Alloy ?DRAFT {re.escape(f'CAUTION: {AWKWARD}')} Min Yield", text)
    assert text.count("CAUTION") == 1


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("caution", ["W" * 1000, "word " * 199 + "end"], ids=["unbroken", "words"])
def test_the_longest_one_loses_nothing_on_a_crowded_sheet(format, caution):
    define(caution=caution, k=EIGHT, yield_strength=BANDED)
    run("build", "-f", format)
    path = f"output/alloy.{format}"
    assert f"CAUTION:{caution}".replace(" ", "") in text_of(path).replace(" ", "")
    assert len(rows_of(path)) == 24


@pytest.mark.parametrize("format", ["pdf", "xlsx"])
@pytest.mark.parametrize("keys", [{}, {"sizes": LONG}], ids=["usual", "long"])
def test_every_page_has_it_and_a_usual_sheet_keeps_its_one_page(format, keys):
    run("approve", define(caution=CAUTION, **keys), "--by", "Test")
    run("build", "-f", format)
    path = f"output/alloy.{format}"
    pages = pages_of(path if format == "pdf" else convert(path, "pdf"))
    assert [text.count(PRINTED) for text in pages] == [1] * len(pages)
    assert (len(pages) > 1) == bool(keys)


def test_the_pdf_draws_a_heavy_black_box():
    define(caution=CAUTION)
    run("build", "-f", "pdf")
    drawing = PdfReader("output/alloy.pdf").pages[0].get_contents().get_data()
    assert re.search(rb"0 0 0 RG 2.5 w [-\d. ]+ re", drawing)


@engines
def test_the_workbook_boxes_it_freezes_its_heads_and_still_calculates(engine):
    run("approve", define(caution=CAUTION), "--by", "Test")
    run("build", "-f", "xlsx")
    tab = openpyxl.load_workbook(path := "output/alloy.xlsx").active
    [box] = cells_where(tab, lambda cell: cell.value == PRINTED)
    assert {box.border.left.style, box.border.top.style, box.border.bottom.style} == {"thick"}
    assert tab[tab.freeze_panes].value == 0.25
    assert "NOT APPROVED" not in " ".join(engine(path, {}))
    changed = " ".join(engine(path, {input_cells(tab)[0].coordinate: 50}))
    assert f"{PRINTED} Min Yield Strength (σy) 50.0 KSI 50000 PSI" in changed


@pytest.mark.parametrize("format", ["md", "html"])
def test_the_templates_of_an_earlier_release_print_it_in_the_same_place(format):
    shutil.copytree(ROOT / "tests/data/released-templates", "templates")
    index = text_of(catalog(format))
    assert re.search(f"Risky ?DRAFT {PRINTED} Min Yield", text_of(f"output/risky.{format}"))
    assert f"Risky – {PRINTED} Alloy UNS Standard" in index


@pytest.mark.parametrize(
    ("format", "template"),
    [
        ("md", "{{ grid | table }}\n\n## {{ name }}\n"),
        ("md", "<!--\n## {{ name }}\n{{ caution_box }}\n-->\n\n{{ grid | table }}"),
        ("md", "{{ grid | table }}\n\n{{ caution_box }}\n"),
        ("html", "<body><table><tr><td>ft-lbf</table>{{ caution_box }}"),
        ("html", '<!-- <div class="bar"><h2>x</h2></div>{{ caution_box }} --><p>ft-lbf'),
    ],
)
def test_no_template_can_hide_it_or_put_it_below_the_figures(format, template):
    write(f"templates/sheet.{format}.j2", template)
    define(caution=CAUTION)
    run("build", "-f", format)
    assert re.match(f"{PRINTED}.*ft-lbf", text_of(f"output/alloy.{format}"))


def test_markdown_prints_a_block_quote():
    catalog("md")
    assert f"\n\n> **CAUTION:** {CAUTION}\n\n" in Path("output/risky.md").read_text("utf-8")
    assert "CAUTION" not in Path("output/plain.md").read_text("utf-8")


def test_the_pdf_catalog_has_it_in_the_contents_the_comparison_and_the_sheet():
    front, plain, risky = pages_of(catalog("pdf"))
    contents, comparison = front.split("Catalog: Comparison")
    assert f"Risky – {PRINTED} Risky N07001" in contents
    assert re.search(f"Risky – {PRINTED}.*Risky .DRAFT., see CAUTION", comparison)
    assert ("CAUTION" in plain, PRINTED in risky) == (False, True)


def test_each_page_of_a_long_comparison_has_the_cautions_of_its_own_alloys():
    many(30)
    for number in range(12):
        define_few(f"risky{number}", caution=CAUTION)
    run("build", "--catalog", "-f", "pdf")
    charts = [text for text in pages_of("output/catalog.pdf") if "logarithmic" in text]
    plotted = [re.findall(r"(Risky\d+) .DRAFT., see CAUTION", text) for text in charts]
    assert plotted == [re.findall(r"(Risky\d+) – CAUTION", text) for text in charts]
    assert len(charts) > 1
    assert sum(map(len, plotted)) == 12


def test_the_workbook_catalog_has_it_wherever_the_figures_stand():
    book = openpyxl.load_workbook(catalog("xlsx"))
    for name in ("Index", "Comparison"):
        assert [f"Risky – {PRINTED}"] in tab_lines(book[name])
    tab = book["All rows"]
    assert [f"Risky – {PRINTED}"] in tab_lines(tab)
    cautions = {(row[0].value, row[-2].value, row[-1].value) for row in tab[tab.auto_filter.ref]}
    assert cautions == {
        ("Alloy", "Note", "Caution"),
        ("Plain", None, None),
        ("Risky", "see CAUTION", PRINTED),
    }


@engines
def test_the_workbooks_look_up_follows_the_chosen_alloy(engine):
    path = catalog("xlsx", "risky", "plain")
    stored = openpyxl.load_workbook(path, data_only=True).active
    assert [PRINTED] in tab_lines(stored)
    alloy = input_cells(stored)[0].coordinate
    assert re.search(f"{PRINTED} +Alloy Risky Clamping", " ".join(engine(path, {alloy: "N07001"})))
    assert "CAUTION" not in " ".join(engine(path, {alloy: "Plain"}))
