"""The files that old sheets come in."""

import re
import textwrap
from pathlib import Path

import pytest
from reportlab.pdfgen.canvas import Canvas

from generator import load_material
from generator.files.archive import zipped
from tests.audit.sheets import (
    ASSUMPTIONS,
    CLAIM,
    GRID,
    PROSE,
    TABBED,
    old_tab,
    old_workbook,
    with_text_box,
)
from tests.engines import convert
from tests.running import refused, run, run_json, status, write


def printed(*names, header="12/20/26, 9:24 AM      Torque tables", watermark=""):
    """As a browser prints them, a sheet a page."""
    canvas = Canvas("old.pdf")
    for number, name in enumerate(names, 1):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(20, 825, header)
        rows = [
            [name],
            *GRID[1:],
            *([line] for line in textwrap.wrap(PROSE, 100)),
            [f"{CLAIM} No liability."],
        ]
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                canvas.drawString(
                    85 + 66 * column if column else 20, 780 - 12 * line, cell.replace("σ_", "s")
                )
        canvas.drawString(20, 15, "file:///C:/sheets.html")
        canvas.drawString(560, 15, f"{number}/{len(names)}")
        canvas.rotate(45)
        canvas.drawString(400, 0, watermark)
        canvas.showPage()
    canvas.save()
    return "old.pdf"


def test_every_tab_is_judged_by_itself():
    book = old_workbook(name="One")
    old_tab(book.create_sheet("Second"), "Two", PROSE)
    old_tab(book.create_sheet("Third"), "Three")["F20"] = "oops"
    old_tab(book.create_sheet("Fourth"), "Four").sheet_state = "hidden"
    book.create_sheet("Notes").append(["Min Yield", "to do"])
    book.save("old.xlsx")
    said = refused("import", "old.xlsx")
    assert re.search("tab 'Fourth': is hidden(.|\n)*tab 'Third': the row near", said)
    assert [(x["id"], x["status"]) for x in run_json("list")] == [
        ("one", "approved"),
        ("two", "draft"),
    ]


def test_every_page_is_judged_by_itself_without_the_browsers_footer():
    run("import", printed("One", "Two"))
    for name in ("One", "Two"):
        material = load_material(name)
        assert (material.name, material.disclaimer) == (name, f"{CLAIM} No liability.")
        assert status(name) == "approved"


@pytest.mark.parametrize("mark", [{"header": "OBSOLETE   1/2/2020"}, {"watermark": "D R A F T"}])
def test_a_mark_on_a_printed_page_makes_a_draft(mark):
    assert "the sheet is marked" in run("import", printed("One", **mark)).stdout
    assert status("one") == "draft"


@pytest.mark.parametrize("format", ["xlsx", "xls"])
def test_text_boxes_are_read(format):
    path = with_text_box(old_workbook(prose=None), PROSE, f"{CLAIM} No liability.")
    run("import", convert(path, format) if format == "xls" else path)
    material = load_material("2205-duplex")
    assert (list(material.assumptions), len(material.sizes)) == (ASSUMPTIONS, 24)
    assert (material.disclaimer, status("2205-duplex")) == (f"{CLAIM} No liability.", "approved")


@pytest.mark.parametrize("format", ["xlsx", "xls"])
@pytest.mark.parametrize("doubt", ["live formulas", "marked 'Void'"])
def test_a_workbook_that_cannot_be_trusted_needs_an_engineer(format, doubt):
    tab = (book := old_workbook()).active
    if doubt == "live formulas":
        tab["D8"] = "=ROUND(65000*C8*0.9,1)"
    else:
        tab.oddFooter.center.text = "&BVoid"
    book.save("old.xlsx")
    path = convert("old.xlsx", format)
    assert doubt in run("import", path).stdout
    assert status("2205-duplex") == "draft"
    run("import", path, "--force", "--by", "Test")
    [listed] = run_json("list")
    assert (listed["status"], listed["approval"]["by"]) == ("approved", "Test")


def test_our_own_notices_stay_out_of_the_definition():
    run("build", "waspaloy", "-f", "xlsx", "--values-only", "--customer", "Acme")
    run("import", convert(next(Path("output").iterdir()), "pdf"))
    material = load_material("waspaloy")
    assert (material.name, material.disclaimer[-12:]) == ("Waspaloy", "as made for.")


def test_an_exact_tie_may_have_been_rounded_down():
    text = TABBED.replace("\t4,634.5\t", "\t4,634\t")  # 3/8-16: exactly 4,634.5
    said = run("import", write("old.txt", text)).stdout
    assert re.search("1 cell at an exact tie.*\n +3/8-16 proof load: printed 4,634,", said)
    assert status("2205-duplex") == "approved"
    run("verify", "old.txt")
    run("import", write("old.txt", text.replace("\t4,634\t", "\t4,633\t")), "--dry-run", code=1)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (zipped([("word/document.xml", b"")]), "is a Word file, which is not read. Save it as PDF"),
        (zipped([("xl/workbook.bin", b"")]), "Save it as .xlsx"),
        (zipped([("a.pdf", b"")]), "Unpack it"),
        (b"{\\rtf1 Min Yield}", "is an RTF file"),
    ],
    ids=["docx", "xlsb", "zip", "rtf"],
)
def test_a_format_that_is_not_read_is_named(content, said):
    assert said in refused("import", write("old.bin", content))
