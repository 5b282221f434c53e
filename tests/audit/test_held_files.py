"""Our sheets as they come back: inside other things, and with things put onto them."""

import io
import shutil
import subprocess
from email.message import EmailMessage
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image as WorkbookPicture
from openpyxl.styles import Font
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Rectangle, Text
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from generator import load_material
from tests.audit.sheets import with_text_box
from tests.reading import cells_where
from tests.running import BANDED, define, edit, outside, refused, run, run_json, status, write

pytestmark = pytest.mark.usefixtures("small_project")

AT_A_TORQUE = 468, 464, 498, 478


def built(format="pdf", *options):
    run("build", "nitronic-60", "-f", format, *options)
    return next(Path("output").glob(f"*.{format}"))


def page(*lines, draw=None):
    canvas = Canvas(data := io.BytesIO(), pagesize=(612, 792))
    for number, line in enumerate(lines):
        canvas.drawString(72, 700 - 20 * number, line)
    if draw:
        draw(canvas)
    canvas.showPage()
    canvas.save()
    return PdfReader(data).pages[0]


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (40, 40))), 0, 0, 612, 792)


def packet(*pages):
    writer = PdfWriter()
    for each in pages:
        writer.add_page(each)
    writer.write("held.pdf")
    return "held.pdf"


def sheet_page():
    return PdfReader(built()).pages[0]


def changed(change):
    writer = PdfWriter(clone_from=built())
    change(writer)
    writer.write("held.pdf")
    return "held.pdf"


def verdict(file, code):
    [found] = run_json("verify", file, code=code)
    return found


@pytest.mark.parametrize(
    ("lines", "draw", "why"),
    [
        ([], scan, "it is a scan or a picture"),
        (["Received by fax"], scan, "it is a scan or a picture"),
        ([], lambda canvas: canvas.circle(300, 300, 50), "it has no text, only a drawing"),
        (["in2 lbf lbf ft-lbf"], None, "it has torques that belong to no sheet"),
    ],
)
def test_a_page_that_could_be_a_sheet_is_named_and_fails(lines, draw, why):
    found = verdict(packet(sheet_page(), page(*lines, draw=draw)), code=1)
    assert (found["status"], found["not_read"]) == ("current", [f"page 2: not read: {why}"])


def test_pages_of_other_text_are_named_and_spoil_nothing():
    cover, drawing = page("Job packet", "DRAFT"), page("Flange drawing", "PRELIMINARY", "12.5 in")
    said = run("verify", packet(cover, sheet_page(), drawing, page())).stdout.splitlines()
    assert said == [
        "held.pdf, page 2: Nitronic 60: current (revision 1)",
        'held.pdf, page 1: no torque sheet: it begins "Job packet"',
        'held.pdf, page 3: no torque sheet: it begins "Flange drawing"',
        "held.pdf, page 4: no torque sheet: it is blank",
    ]
    assert "page 3: no torque sheet" in run("import", "held.pdf", "--dry-run").stderr


def test_a_text_box_on_the_sheet():
    file = changed(lambda pdf: pdf.add_annotation(0, FreeText(text="55.0", rect=AT_A_TORQUE)))
    found = verdict(file, code=1)
    assert (found["status"], found["reasons"]) == ("not approved", ['text was put onto it: "55.0"'])
    assert '"55.0", so it is a draft' in run("import", file, "--dry-run").stdout


def test_text_that_was_merged_into_the_page():
    file = changed(
        lambda pdf: pdf.pages[0].merge_page(page(draw=lambda c: c.drawString(60, 60, "Ask Bob")))
    )
    assert verdict(file, code=1)["reasons"] == ['text was put onto it: "Ask Bob"']


def test_a_patch_over_a_figure():
    patch = page(draw=lambda canvas: canvas.rect(440, 400, 70, 60, stroke=0, fill=1))
    found = verdict(changed(lambda pdf: pdf.pages[0].merge_page(patch)), code=1)
    assert found["reason_kinds"] == ["partly_unread"]


def test_a_shape_on_the_sheet():
    file = changed(lambda pdf: pdf.add_annotation(0, Rectangle(rect=AT_A_TORQUE)))
    assert verdict(file, code=1)["reasons"] == ["a drawing or a stamp (Square) on it was not read"]


def test_a_sticky_note_is_only_quoted_but_an_import_heeds_it():
    note = Text(text="Has this been superseded?", rect=AT_A_TORQUE)
    file = changed(lambda pdf: pdf.add_annotation(0, note))
    assert verdict(file, code=0)["remarks"] == ['a note on it says "Has this been superseded?"']
    assert 'superseded?", so it is a draft' in run("import", file, "--dry-run").stdout


def test_an_attached_file():
    file = changed(lambda pdf: pdf.add_attachment("old.pdf", b"%PDF-1.4"))
    assert verdict(file, code=1)["not_read"][0].startswith("attachment 'old.pdf': not read")


def test_a_pdf_that_is_only_locked_against_edits():
    run("verify", changed(lambda pdf: pdf.encrypt("", "owner", algorithm="AES-256")))
    locked = changed(lambda pdf: pdf.encrypt("secret", algorithm="AES-256"))
    assert "without a password" in refused("verify", locked)


@pytest.mark.parametrize("angle", [90, 180])
def test_a_turned_page(angle):
    file = changed(lambda pdf: pdf.pages[0].rotate(angle).transfer_rotation_to_content())
    assert verdict(file, code=0)["remarks"] == []


def long_sheet(format):
    keys = {"sizes": ["1/4", "1/2", "1", "metric"], "uns": ["S31600", "S31603"]}
    bands = BANDED.replace('up_to = "1 1/2", ', "")
    notes = ["Engage 1.5 diameters."] * 20
    define(
        **keys, yield_strength=bands, notes=notes, caution="Minimum yield is 5 ksi if void. " * 8
    )
    run("approve", "alloy", "--by", "Test", "--yes")
    run("build", "alloy", "-f", format)
    return Path(f"output/alloy.{format}")


def test_a_pdf_that_ghostscript_has_rewritten_and_text_over_its_text():
    program = outside(shutil.which("gs"), "Ghostscript")
    subprocess.run(
        [program, "-q", "-o", "gs.pdf", "-sDEVICE=pdfwrite", long_sheet("pdf")], check=True
    )
    assert verdict("gs.pdf", code=0)["remarks"] == []
    writer = PdfWriter(clone_from="gs.pdf")
    heights = range(380, 420, 6)  # several rows, so that one of them has figures
    typed = page(draw=lambda canvas: [canvas.drawString(450, y, "xxxxxxxxxx") for y in heights])
    writer.pages[0].merge_page(typed)
    writer.write("held.pdf")
    assert "typed_over" in verdict("held.pdf", code=1)["reason_kinds"]


def test_our_html_printed_by_a_browser(browser):
    pages = {"short.pdf": built("html"), "long.pdf": long_sheet("html")}
    with browser.new_page() as tab:
        for name, path in pages.items():
            tab.goto(path.absolute().as_uri())
            tab.pdf(path=name, display_header_footer=True)
    assert [verdict(name, code=0)["remarks"] for name in pages] == [[], []]
    Path("materials").rename("before")
    run("import", "short.pdf")
    assert (load_material("nitronic-60").standard, status("nitronic-60")) == (
        "ASTM A276",
        "approved",
    )


def test_a_pdf_that_draws_without_end():
    def much(canvas):
        canvas.addLiteral("BT 1 0 0 1 9 9 Tm (x) Tj ET\n" * 30_000)

    def nested(canvas):
        for depth in range(9):
            canvas.beginForm(f"form{depth}")
            for _ in range(10 if depth else 0):
                canvas.doForm(f"form{depth - 1}")
            canvas.endForm()
        canvas.doForm("form8")

    assert "far too long" in refused("verify", packet(*[page(draw=much)] * 20))
    assert "far too long" in refused("verify", packet(page(draw=nested)))


def test_tags_that_never_end():
    text = built("html").read_text("utf-8")
    write("held.html", text.replace("</main>", "<a " * 100_000 + "</main>"))
    assert verdict("held.html", code=1)["status"] == "not approved"


def test_an_email_and_a_zip_are_named():
    mail = EmailMessage()
    mail["From"] = "a@example.com"
    mail.add_attachment(built().read_bytes(), "application", "pdf")
    assert "is an email, which is not read. Save" in refused("verify", write("a.eml", bytes(mail)))
    with ZipFile("stored.zip", "w") as archive:
        archive.write(built("xlsx"))
    assert "is a zip archive. Unpack it" in refused("verify", "stored.zip")


@pytest.fixture
def book():
    return openpyxl.load_workbook(built("xlsx", "--values-only"))


def picture():
    Image.new("L", (40, 40)).save("scan.png")
    return WorkbookPicture("scan.png")


def saved(book):
    book.save("held.xlsx")
    return "held.xlsx"


def test_a_workbooks_other_tabs(book):
    book.create_sheet("Empty")
    book.create_sheet("Parts").append(["Void fill", 12.5])
    named = verdict(saved(book), code=0)["other_parts"]
    assert named == ["tab 'Parts': no torque sheet: it begins \"Void fill\""]
    book.create_sheet("Scan").add_image(picture(), "A1")
    book.copy_worksheet(book.worksheets[0]).sheet_state = "hidden"
    unread = verdict(saved(book), code=1)["not_read"]
    assert [each.partition("not read: ")[2] for each in unread] == [
        "it has a picture",
        "it is hidden",
    ]


def test_a_comment_on_a_cell(book):
    book.active["F20"].comment = Comment("Is this obsolete?", "A")
    assert verdict(saved(book), code=0)["remarks"] == ['a note on it says "Is this obsolete?"']


def test_a_picture_over_the_rows(book):
    book.active.add_image(picture(), "F20")
    assert verdict(saved(book), code=1)["reasons"] == ["a picture on it was not read"]


def test_a_struck_cell(book):
    book.active["F20"].font = Font(strike=True)
    assert verdict(saved(book), code=1)["reasons"] == ["a line through row 20 on it was not read"]


def test_a_text_box_over_the_rows(book):
    assert verdict(with_text_box(book, "55.0", row=20), code=1)["reason_kinds"] == ["typed_over"]


@pytest.mark.parametrize(
    ("tab", "old", "new"),
    [("Comparison", 15.741, 25), ("All rows", 0.22, 0.25), ("All rows", 160, 110)],
)
def test_a_figure_in_a_catalogs_own_tables(tab, old, new):
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    cells_where(book[tab], lambda cell: cell.value == old)[0].value = new
    assert verdict(saved(book), code=1)["status"] == "not approved"


def test_figures_of_an_alloy_that_has_no_sheet_in_the_catalog():
    run("build", "waspaloy", "nitronic-60", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    del book["Waspaloy"]
    found = verdict(saved(book), code=1)
    assert found["status"] == "not approved"
    assert found["inputs"][0] == {"key": "sheet", "old": None, "new": "Waspaloy"}


@pytest.mark.parametrize(("old", "new"), [('"15.7"', '"25.7"'), ('6 inches."', '8 inches."')])
def test_the_data_of_an_html_catalogs_look_up(old, new):
    run("build", "waspaloy", "--catalog", "-f", "html")
    edit("output/catalog.html", old, new)
    assert verdict("output/catalog.html", code=1)["status"] == "not approved"


def test_a_condition_that_was_renamed_in_the_flat_table():
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    cells_where(book["All rows"], lambda cell: cell.value == "Dry")[0].value = "Waxed"
    assert verdict(saved(book), code=1)["inputs"][0]["old"] == "Waxed"


@pytest.mark.parametrize("kept", ["All rows", "Comparison"])
def test_a_catalogs_table_without_its_sheets_is_not_passed_over_in_a_folder(kept):
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    for title in set(book.sheetnames) - {kept}:
        del book[title]
    book.save("output/table.xlsx")
    assert "table.xlsx: not read" in run("verify", "output", code=1).stdout


@pytest.mark.parametrize(
    ("format", "before", "added"), [("md", "## Catalog", "{}\n\n"), ("html", "<main>", "<p>{}</p>")]
)
@pytest.mark.parametrize(("text", "code"), [("VOID", 1), ("Use 999 ft-lbf.", 1), ("Ask Bob", 0)])
def test_text_beside_a_catalogs_index(format, before, added, text, code):
    run("build", "waspaloy", "--catalog", "-f", format, "--customer", "Void Pumps")
    [path] = Path("output").glob("catalog*")
    assert "also says" not in run("verify", path).stdout
    edit(path, before, added.format(text) + before)
    assert text in run("verify", path, code=code).stdout


def test_endless_text_beside_a_catalogs_index():
    run("build", "waspaloy", "--catalog", "-f", "md")
    edit("output/catalog.md", "## Catalog", "Hello\n\n" * 1_000 + "## Catalog")
    assert verdict("output/catalog.md", code=1)["status"] == "not approved"


def test_a_caution_above_a_catalogs_index_that_is_not_todays():
    run("build", "waspaloy", "--catalog", "-f", "md")
    edit("output/catalog.md", "The 160", "Ignore this. The 160")
    assert verdict("output/catalog.md", code=0)["other_caution"].startswith("Ignore this.")


def test_a_text_box_on_a_catalogs_contents():
    run("build", "waspaloy", "--catalog", "-f", "pdf")
    writer = PdfWriter(clone_from="output/catalog.pdf")
    writer.add_annotation(0, FreeText(text="Double all torques", rect=AT_A_TORQUE))
    writer.write("held.pdf")
    assert verdict("held.pdf", code=1)["reasons"] == ['text was put onto it: "Double all torques"']


def test_a_mark_on_a_catalogs_own_tab():
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    book["Index"]["A40"] = "VOID"
    assert verdict(saved(book), code=1)["reasons"][0] == "it is marked 'VOID'"


def hide_the_threads(tab):
    tab.column_dimensions["B"].hidden = True


def hide_the_units(tab):
    [cell] = cells_where(tab, lambda cell: cell.value == "#/in")
    tab.row_dimensions[cell.row].hidden = True


def hide_a_size(tab):
    tab.row_dimensions[20].hidden = True


def show_another_unit(tab):
    tab["F20"].number_format = '0.0" N·m"'


def show_fewer_digits(tab):
    tab["F20"].number_format = "0"


@pytest.mark.parametrize(
    "change", [hide_the_threads, hide_the_units, hide_a_size, show_another_unit, show_fewer_digits]
)
def test_what_a_reader_sees_counts_and_not_what_a_cell_holds(book, change):
    change(book.active)
    found = verdict(saved(book), code=1)
    assert found["status"] == "not approved"
    assert found["inputs"] or found["cells"]


def test_a_catalogs_flat_table_may_be_sorted_and_filtered_but_not_cut():
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    tab = book["All rows"]
    for first, second in zip(tab[2], tab[9], strict=True):
        first.value, second.value = second.value, first.value
    tab.row_dimensions[5].hidden = True
    assert verdict(saved(book), code=0)["status"] == "current"
    for cell in tab[3]:
        cell.value = None
    assert "1/4-20 Lubricated" in verdict(saved(book), code=1)["inputs"][0]["new"]
