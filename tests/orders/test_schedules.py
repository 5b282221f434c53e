"""A schedule's layout in each format, read back from the finished files."""

import re
from pathlib import Path

import openpyxl
import pypdfium2
import pytest
from PIL import Image

from tests.engines import convert
from tests.orders.schedules import ORDER, PASSES, schedule_file
from tests.reading import cells_where, pages_of, published, stored_text, tab_lines, text_of
from tests.running import AWKWARD, FORMATS, define, run, write

every_format = pytest.mark.parametrize("format", FORMATS)


def all_text(path):
    if path.suffix != ".xlsx":
        return text_of(path)
    tabs = openpyxl.load_workbook(path, data_only=True)
    return " ".join(
        " ".join(cell for tab in tabs for row in tab_lines(tab) for cell in row).split()
    )


@every_format
def test_the_items_come_first_then_what_is_not_covered_then_each_sheet(format):
    [(*_, dry, lubricated)] = [row for row in published("waspaloy") if row[:2] == ["3/4", "10"]]
    in_order = [
        "Prepared for Acme Torque Schedule",
        r"Item As ordered Alloy Size Status Condition K Torque \(ft-lbf\)",
        "1 1/2-13, Nitronic 60, part HB-1 Nitronic 60 1/2-13 Revision 1 Dry 0.18 36.7",
        "Lubricated: molybdenum disulfide anti-seize 0.13 26.5",
        f"Waspaloy 3/4-10 Revision 1.* Dry 0.22 {dry} .*nickel anti-seize 0.13 {lubricated}",
        "Note: The coarse pitch is assumed.",
        "A286 1-8 DRAFT Dry",
        "Not covered Item As ordered Why there is no torque 3 part HB-3 Which condition",
        r"Nitronic 60 Min Yield.* 1/2 13 0\.1419 .*Assumptions",
        r"Waspaloy CAUTION: .* 3/4 10 0\.3340 .*Assumptions",
        r"A286 ?DRAFT Min Yield.* 1 8 0\.6060 .*Assumptions",
    ]
    text = all_text(schedule_file(format, customer="Acme"))
    assert re.search(".*".join(in_order), text)
    assert text.index("A286 – DRAFT: the figures of an item") < text.index("A286 1-8 DRAFT")


@every_format
def test_each_pass_has_a_column_after_the_full_torque(format):
    text = text_of(schedule_file(format, ORDER[:1], PASSES))
    assert "Pass 1: 30% (ft-lbf) Pass 2: 70% (ft-lbf) Pass 3: 100% (ft-lbf)" in text
    assert re.search("0.18 36.7 11.0 25.7 36.7 .* 0.13 26.5 8.0 18.6 26.5", text)
    assert not re.search("Not covered|DRAFT|CAUTION", text)


@every_format
def test_a_schedule_of_drafts_alone_is_marked_in_its_title(format):
    assert re.search(
        "Torque Schedule ?DRAFT (Item|A286 – DRAFT)", text_of(schedule_file(format, ORDER[-1:]))
    )


@every_format
def test_the_customers_text_stays_text_and_gives_the_same_bytes(format):
    order = [("=1+1", "a286", "1-8", AWKWARD), (AWKWARD, AWKWARD), ("a\x00\u202eb <!--", "#N/A")]
    path = schedule_file(format, order)
    text = text_of(path)
    assert text.count(AWKWARD) == 3
    assert re.search("=1\\+1 A286.* a[□\ufffd]{2}b <!-- #N/A", text)
    assert path.read_bytes() == schedule_file(format, order, name="again").read_bytes()


def test_the_workbooks_first_tab_has_no_formula():
    run("order", write("order.csv", "Item,Size,Alloy\n=1+1,1-8,A286"), "-f", "xlsx")
    tab = openpyxl.load_workbook(*Path("output").iterdir()).active
    assert cells_where(tab, lambda cell: cell.value == "=1+1")
    assert {cell.data_type for cell in cells_where(tab, lambda cell: cell.value)} == {"s", "n"}


def test_the_pdf_says_where_it_could_not_print_a_character():
    text = text_of(schedule_file("pdf", [("株 bolts", "a286", "1-8")]))
    assert re.search("□ bolts.*□ stands for a character of the order", text)
    assert "stands for" not in text_of(schedule_file("pdf"))


@every_format
def test_two_thousand_items_are_all_there(format):
    order = [(f"line{number}.", *ORDER[number % 4][1:]) for number in range(2000)]
    found = re.findall(r"line(\d+)\.", stored_text(schedule_file(format, order)))
    assert set(map(int, found)) == set(range(2000))


@pytest.mark.parametrize("format", ["pdf", "xlsx"])
def test_each_printed_page_has_the_heads_and_whole_items(format):
    path = schedule_file(format, [ORDER[0], ORDER[1], ORDER[1]] * 12)
    pages = pages_of(path if format == "pdf" else convert(path, "pdf"))
    pages = [text for text in pages if "Torque Schedule" in text]
    assert len(pages) > 2
    for text in pages:
        assert "As ordered" in text
        assert text.count("507.0") == text.count("299.6")


@pytest.mark.parametrize("passes", [(), PASSES * 3], ids=["full", "passes"])
def test_the_longest_texts_stay_on_the_pdfs_pages(passes):
    k = "\n".join(f'"{n} {"long name " * 11}" = 0.2' for n in range(8))
    define(name="Name " * 40, k=k, caution="Mind it. " * 110)
    words = " ".join(f"w{number}" for number in range(3000))
    path = schedule_file("pdf", [("W" * 400, "alloy", "4-4", words), ("W" * 400, words)], passes)
    assert re.findall(r"\bw\d+", text_of(path)) == words.split() * 2
    for page in pypdfium2.PdfDocument(path):
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        assert all(bottom > 20 and right < page.get_width() for _, bottom, right, _ in boxes)


@pytest.mark.parametrize(
    ("format", "template"),
    [("md", "{{ covered | table }}"), ("html", "<table><tr><td>As ordered</table>")],
)
def test_a_template_cannot_leave_a_drafts_box_out(format, template):
    write(f"templates/schedule.{format}.j2", template)
    define()
    text = text_of(schedule_file(format, [("a bolt", "alloy", "1-8")]))
    assert re.match("Alloy – DRAFT: .*As ordered", text)


def test_a_logo_is_as_large_in_a_workbooks_schedule_as_on_its_sheet():
    write("templates/brand.toml", 'logo = "logo.png"')
    Image.new("RGB", (300, 90), "navy").save("templates/logo.png")
    schedule, sheet, *_ = openpyxl.load_workbook(schedule_file("xlsx"))
    assert schedule._images[0].anchor.ext == sheet._images[0].anchor.ext
    assert [cell.column_letter for cell in schedule[1] if cell.value] == ["C"]  # clear of the logo
