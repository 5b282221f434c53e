"""No change to a sheet leaves it current."""

import io
import re
from contextlib import chdir
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image as Picture
from openpyxl.styles import Font
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import ContentStream, RectangleObject, create_string_object
from reportlab.pdfgen.canvas import Canvas

from generator.audit.verify import Verifier
from generator.datasheet.definitions.projects import find_project
from generator.errors import Problems
from tests.audit.sheets import sent, verdict
from tests.running import FORMATS, edit, run, write

TOP_HALF = RectangleObject([0, 400, 612, 792])
WORD = re.compile(r"[A-Za-z]+|\d+")


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("originals")):
        run("init")
        files = {x: sent(x, "--sizes", "1/2,1-8", id="waspaloy").read_bytes() for x in FORMATS}
    return Verifier(find_project(folder), Problems()), files


def changed(word):
    """Its last character becomes another one that the sheet's fonts have."""
    pair = "12" if word[-1].isdigit() else "ae"
    return word[:-1] + pair[word[-1] == pair[0]]


def in_text(text, words, index):
    word = words[index % len(words)]
    return text[: word.start()] + changed(word[0]) + text[word.end() :]


def in_markup(data, index):
    text = data.decode()
    unseen = re.sub(r"(?s)<head>.*?</head>|<[^>]*>|&\w+;", lambda x: " " * len(x[0]), text)
    return in_text(text, list(WORD.finditer(unseen)), index).encode()


def in_workbook(data, index):
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    cells = [cell for row in book.active.iter_rows() for cell in row if cell.value is not None]
    places = [(cell, word) for cell in cells for word in WORD.finditer(str(cell.value))]
    cell, word = places[index % len(places)]
    cell.value = cell.value + 1 if cell.data_type == "n" else in_text(cell.value, [word], 0)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def in_pdf(data, index):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    drawing = ContentStream(writer.pages[0].get_contents(), writer)
    texts = [operands for operands, operator in drawing.operations if operator == b"Tj"]
    places = [(x, w) for x in texts for w in WORD.finditer(x[0].original_bytes.decode("latin-1"))]
    operands, word = places[index % len(places)]
    operands[0] = create_string_object(in_text(word.string, [word], 0).encode("latin-1"))
    writer.pages[0].replace_contents(drawing)
    writer.write(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=40)
@given(index=st.integers(0, 10_000))
def test_no_word_or_figure_can_change(originals, format, index):
    verifier, files = originals
    change = {"pdf": in_pdf, "xlsx": in_workbook}.get(format, in_markup)
    [file] = verifier.run([write(f"changed.{format}", change(files[format], index))])
    assert all(each.status != "current" for each in file.verdicts)


@pytest.mark.parametrize(("format", "change"), [("pdf", in_pdf), ("xlsx", in_workbook)])
def test_saving_it_in_that_way_is_no_change_by_itself(originals, monkeypatch, format, change):
    verifier, files = originals
    monkeypatch.setattr(f"{__name__}.changed", lambda word: word)
    [file] = verifier.run([write(f"saved.{format}", change(files[format], 0))])
    assert [each.status for each in file.verdicts] == ["current"]


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("36.7", "63.7", "not approved"),
        ("36.7", "37", "not approved"),
        ("| in ", "| mm ", "not approved"),
        ("36.7", "", "not approved"),
        ("50.0", "55.0", "not approved"),
        ("0.18", "0.19", "not approved"),
        ("Dry | Lubricated |", "Lubricated | Dry |", "not approved"),
        ("Proof Load | Clamping Load", "Clamping Load | Proof Load", "not approved"),
        ("ft-lbf |", "N·m |", "not approved"),
        ("## Nitronic 60", "VOID\n\n## Nitronic 60", "not approved"),
        ("Revision 1", "Torques below are in N-m\n\nRevision 1", "same figures"),
        ("under 6 inches", "~~under 6 inches~~", "same figures"),
        ("(4) Threads are fully engaged.", "", "same figures"),
        ("bolt, washer", "bolt,\n   washer", "current"),
    ],
)
def test_what_each_change_gets(small_project, old, new, status):
    path = sent("md", "--customer", "Acme")
    edit(path, old, new)
    verdict(path, status)


def test_a_row_that_a_page_hides_is_a_difference(small_project):
    path = sent("html")
    write(path, re.sub(r"<tr(?=[^\n]*>36\.7<)", "<tr hidden", path.read_text("utf-8")))
    assert verdict(path, "same figures")["remarks"][0] == "+ [a hidden row]"


def add_picture(tab):
    Image.new("RGB", (9, 9)).save("picture.png")
    tab.add_image(Picture("picture.png"), "F14")


@pytest.mark.parametrize(
    "change",
    [
        lambda tab: setattr(tab.row_dimensions[14], "hidden", True),
        lambda tab: setattr(tab["F14"], "comment", Comment("Use 50", "Test")),
        lambda tab: setattr(tab["F14"], "font", Font(strike=True)),
        lambda tab: setattr(tab["F14"], "number_format", '"99"'),
        lambda tab: setattr(tab["F10"], "number_format", ';;;"N-m"'),
        lambda tab: setattr(tab.oddHeader.center, "text", "Add 30%"),
        lambda tab: tab.parent.create_sheet("Notes"),
        lambda tab: tab.move_range("F8:G8", cols=1),
        add_picture,
    ],
)
def test_whatever_is_added_to_a_workbook_is_a_difference(small_project, change):
    book = openpyxl.load_workbook(path := sent("xlsx"), data_only=True)
    change(book.active)
    book.save(path)
    assert "Lines that differ" in run("verify", path, code=1).stdout


def test_torques_under_another_head_are_not_the_same_figures(small_project):
    book = openpyxl.load_workbook(path := sent("xlsx"), data_only=True)
    book.active.move_range("F18:G18", cols=1)
    book.save(path)
    verdict(path, "not approved")


def page_saying(words):
    canvas = Canvas(saved := io.BytesIO())
    canvas.drawString(300, 20, words)
    canvas.save()
    return PdfReader(saved).pages[0]


@pytest.mark.parametrize(
    ("change", "status"),
    [
        (lambda pdf: pdf.insert_page(page_saying("This sheet is void."), 0), "not approved"),
        (lambda pdf: pdf.pages[0].merge_page(page_saying("Add 30%")), "same figures"),
        (lambda pdf: setattr(pdf.pages[0], "cropbox", TOP_HALF), "same figures"),
        (lambda pdf: pdf.add_blank_page(), "same figures"),
        (lambda pdf: pdf.add_attachment("notes.txt", b"Add 30%"), "same figures"),
        (lambda pdf: pdf.add_annotation(0, FreeText(text="Hm", rect=(0, 0, 9, 9))), "same figures"),
    ],
)
def test_whatever_is_added_to_a_pdf_is_a_difference(small_project, change, status):
    change(writer := PdfWriter(clone_from=sent("pdf")))
    writer.write(path := Path("changed.pdf"))
    assert verdict(path, status)["remarks"]


def test_a_word_on_a_later_page_counts_too(small_project):
    run("approve", "nitronic-60", "--by", "Test", "--sizes", "UNC,UNF,metric")
    writer = PdfWriter(clone_from=sent("pdf", "--sizes", "UNC,UNF,metric"))
    drawing = writer.pages[1].get_contents()
    drawing.set_data(drawing.get_data().replace(b"Torque Tables", b"Torque Labels"))
    writer.pages[1].replace_contents(drawing)
    writer.write("changed.pdf")
    assert "Torque Labels" in verdict("changed.pdf", "same figures")["remarks"][0]
