"""An order in a workbook, a PDF, a page or an email."""

import io
from datetime import date
from pathlib import Path

import pytest
from openpyxl.styles import Font
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from generator.errors import TorquesheetError
from generator.orders.opening import open_order
from tests.orders.files import (
    PO,
    as_copied_pdf,
    as_copied_rows,
    as_email,
    as_html,
    as_pdf,
    as_workbook,
)
from tests.orders.ordering import outcome, proposal, read
from tests.running import run_json, write

HEADS = ["Qty", "Size", "Length", "Material"]
ROW = [4, "1/2-13", 2, "2205"]
FILES = {
    "po.pdf": as_pdf(PO),
    "po.xlsx": as_workbook(PO),
    "po.html": as_html(PO).encode(),
    "rows.txt": as_copied_rows(PO).encode(),
    "copied.txt": as_copied_pdf(PO).encode(),
    "attached.eml": as_email("Hello,\n\nOur order is attached.", po_pdf=as_pdf(PO)),
    "table.eml": as_email("See the table.", as_html(PO)),
}


def opened(data, name):
    return open_order(data, Path(name))


def items_in(data, name):
    return read(opened(data, name).text)


def picture(format):
    file = io.BytesIO()
    Image.new("RGB", (600, 800)).save(file, format)
    return file.getvalue()


@pytest.mark.parametrize("name", FILES)
def test_every_kind_of_file_gives_the_same_items(name):
    items = items_in(FILES[name], name)
    assert [(each.row.number, each.row.part, each.quantity, outcome(each)) for each in items] == [
        ("10", "AB-4401", 48, "nitronic-60 1/2-13"),
        ("20", "AB-4402", 12, "2205-duplex 3/4-10"),
        ("30", "AB-4403", 24, "none"),
    ]
    assert opened(FILES[name], name).is_a_document == (not name.endswith(".txt"))


def test_an_emails_own_items_come_before_those_of_its_attachments():
    body = (
        "Our order is attached. Please also add these, for delivery: 20 pcs 1/2-20 x 2 Alloy 330."
    )
    earlier = "\n\nFrom: Sales\nSent: Monday\n\nThanks."
    first, *attached = items_in(as_email(body + earlier, po_xlsx=as_workbook(PO)), "mail.eml")
    assert (outcome(first), len(attached)) == ("330-stainless 1/2-20", 3)


@pytest.mark.parametrize(
    ("attachment", "said"),
    [
        ({"scan_png": picture("PNG")}, "scan.png is a scan or a picture"),
        ({"scan_pdf": picture("PDF")}, "scan.pdf is a scan or a picture"),
        ({"Inconel 625_rtf": b"{\\rtf1"}, "Inconel 625.rtf is an RTF file"),
        ({"part_step": bytes(range(256))}, "part.step is not"),
    ],
)
def test_an_attachment_that_was_not_read_is_named(attachment, said):
    order = opened(as_email("1/2-13 x 2 2205", **attachment), "mail.eml")
    [named], [item] = order.not_read, read(order.text)
    assert named.startswith(said)
    assert item.is_answered
    assert said in " ".join(proposal(order.text).unread)


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda tab: setattr(tab.row_dimensions[3], "hidden", True), "hidden rows"),
        (lambda tab: setattr(tab.column_dimensions["C"], "hidden", True), "hidden rows or columns"),
        (lambda tab: setattr(tab["C2"], "font", Font(strike=True)), "struck out"),
        (lambda tab: tab.parent.create_sheet("Notes").append(["Use Molyshield"]), "Molyshield"),
    ],
)
def test_what_a_workbook_hides_or_adds_is_unread(edit, said):
    book = as_workbook([HEADS, [4, "1/2-13", "2 in", "2205"], ROW], edit)
    assert said in " ".join(proposal(opened(book, "bom.xlsx").text).unread)


@pytest.mark.parametrize(("size", "said"), [(date(2027, 1, 2), "a date"), ("=A1", "error")])
def test_a_cell_without_its_value_is_asked_about(size, said):
    [item] = items_in(as_workbook([HEADS, [4, size, 2, "2205"]]), "bom.xlsx")
    assert said in " ".join(question.text for question in item.questions)


def test_no_placeholder_of_ours_is_read_as_the_customers_word():
    book = as_workbook([HEADS, ROW], lambda tab: setattr(tab["D2"], "font", Font(strike=True)))
    [item] = items_in(book, "bom.xlsx")
    assert [question.text for question in item.questions] == ["Which alloy do you need?"]


def test_a_merged_cell_holds_for_each_of_its_rows():
    rows = [HEADS, ROW, [8, "3/4-10", 3]]
    book = as_workbook(rows, lambda tab: tab.merge_cells("D2:D3"))
    page = as_html(rows).replace("<td><p>2205", "<td rowspan=2><p>2205").encode()
    for items in (items_in(book, "bom.xlsx"), items_in(page, "bom.html")):
        assert list(map(outcome, items)) == ["2205-duplex 1/2-13", "2205-duplex 3/4-10"]


def test_a_table_that_only_lays_out_a_page_keeps_its_lines():
    lines = "<div>1/2-13 2205</div><div>3/4-10 <s>2205</s> Alloy 330</div>"
    page = f"<table><tr><td>{lines}</td></tr></table>"
    found = list(map(outcome, items_in(page.encode(), "mail.html")))
    assert found == ["2205-duplex 1/2-13", "330-stainless 3/4-10"]


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("scan.pdf", picture("PDF"), "a scan or a picture"),
        ("po.pdf", b"%PDF-1.7", "not a readable PDF"),
        ("po.xlsx", b"PK\x03\x04", "not a readable workbook"),
        ("long.xlsx", as_workbook([["x" * 30_000]] * 8), "200 kB"),
        ("long.html", b"<p>" * 200_000, "150,000 tags"),
        ("long.eml", b"From: a" + b"\nContent-Type: a/b" * 500, "over 200 parts"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_by_name(name, data, said):
    with pytest.raises(TorquesheetError, match=f"{name}.*{said}"):
        opened(data, name)


def mail(content_type, body):
    return f"MIME-Version: 1.0\nContent-Type: {content_type}\n\n".encode() + body


@pytest.mark.parametrize(
    ("name", "content", "sizes"),
    [
        ("a.html", "<table><tr><td>4<td>1/2-13 2205<tr><td>2<td>5/8-11 2205", ["1/2-13", "5/8-11"]),
        ("a.eml", mail("text/html", b"<html><head><title>x</title><p>1/2-13 2205"), ["1/2-13"]),
        ("a.html", "<p>1<sup>1</sup>/<sub>8</sub>-7 2205</p>", ["1 1/8-7"]),
        ("a.eml", mail("text/plain; format=flowed", b"9 pcs 1 \n1/2-6 2205"), ["1 1/2-6"]),
        ("a.eml", mail("text/plain; charset=iso-8859-1", b"1/2\x94\x9613 2205"), ["1/2-13"]),
    ],
)
def test_a_page_or_an_email_is_read_as_its_program_shows_it(name, content, sizes):
    items = run_json("order", write(name, content), "--checked")
    assert [item["size"] for item in items] == sizes


def test_a_name_that_is_wrapped_within_its_column_is_one_name():
    text = f"Description{' ' * 13}Qty\nStud 3/4-10 x 4, 2205   24\nDuplex"
    [item] = read("\n".join(f"     {line}" for line in text.split("\n")))
    assert outcome(item) == "2205-duplex 3/4-10"


def test_text_in_a_form_of_a_pdf_is_named_as_not_read():
    canvas = Canvas(saved := io.BytesIO())
    canvas.beginForm("stamp")
    canvas.drawString(50, 600, "Cancelled")
    canvas.endForm()
    canvas.drawString(50, 700, "1/2-13 x 2 2205")
    canvas.doForm("stamp")
    canvas.save()
    order = opened(saved.getvalue(), "po.pdf")
    assert "Cancelled" in order.text or order.not_read == ["some text on page 1, such as a stamp's"]
