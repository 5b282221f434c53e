"""A cautioned alloy's figures appear only on its own sheet, under the caution."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.engines import convert, engines
from tests.reading import cells_where, input_cells, pages_of, rows_of, tab_lines, text_of
from tests.running import AWKWARD, BANDED, EIGHT, FORMATS, ROOT, define, define_few, run, write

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
    run("approve", define(caution=CAUTION, **keys), "--by", "Test", "--yes")
    run("build", "-f", format)
    path = f"output/alloy.{format}"
    pages = pages_of(path if format == "pdf" else convert(path, "pdf"))
    assert [text.count(PRINTED) for text in pages] == [1] * len(pages)
    assert (len(pages) > 1) == bool(keys)


def test_the_pdf_draws_a_heavy_black_box():
    define(caution=CAUTION)
    run("build", "-f", "pdf")
    drawing = PdfReader("output/alloy.pdf").pages[0].get_contents().get_data()
    assert re.search(rb"0 0 0 RG\s+2.5 w", drawing)


@engines
def test_the_workbook_boxes_it_freezes_its_heads_and_still_calculates(engine):
    run("approve", define(caution=CAUTION), "--by", "Test", "--yes")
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
    assert "DRAFT, see CAUTION on its sheet" in index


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


WASPALOY = "CAUTION: The 160 ksi used here"


def test_the_pdf_catalog_has_it_in_place_of_the_compared_figures():
    run("build", "--catalog", "-f", "pdf")
    front, *_, sheet = pages_of("output/catalog.pdf")
    assert ("36.7" in front, "143.6" in front, WASPALOY in front) == (True, False, True)
    assert sheet.index(WASPALOY) < sheet.index("143.6")


def test_the_workbook_catalog_has_the_figures_on_the_alloys_own_tab_alone():
    run("build", "--catalog", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog.xlsx", data_only=True)
    texts = {tab.title: str(tab_lines(tab)) for tab in book}
    assert [title for title, text in texts.items() if "'143.6'" in text] == ["Waspaloy"]
    assert all(WASPALOY in texts[title] for title in ("Comparison", "All rows", "Waspaloy"))


@engines
def test_the_workbooks_look_up_answers_with_it(engine):
    path = catalog("xlsx", "risky", "plain")
    alloy = input_cells(openpyxl.load_workbook(path).active)[0].coordinate
    risky, plain = (" ".join(engine(path, {alloy: name})) for name in ("N07001", "Plain"))
    assert (PRINTED in risky, bool(re.search(r"Torque \d", risky))) == (True, False)
    assert ("CAUTION" in plain, bool(re.search(r"Torque \d", plain))) == (False, True)


@pytest.mark.parametrize("format", FORMATS)
def test_a_catalog_may_hold_nothing_but_a_cautioned_alloy(format):
    run("build", "waspaloy", "--catalog", "-f", format)
    assert "CAUTION" in text_of(f"output/catalog.{format}")


def test_an_order_gets_the_figures_once_it_is_gone(settled_waspaloy):
    run("order", write("order.txt", "1/2-13 Waspaloy"), "-f", "md")
    assert "143.6" in text_of(next(Path("output").iterdir()))
