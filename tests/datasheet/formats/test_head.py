"""The published head: the K block over the torque columns, with the other heads beside it."""

import tomllib
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.browsing import violations
from tests.reading import cells_where
from tests.running import BANDED, EIGHT, FORMATS, define, run, run_json

THREE = 'Dry = 0.21\n"Light oil" = 0.16\nMoly = 0.11'
LONG = '"Dry, as it is received from the mill" = 0.21\n"Paste on the threads and nut face" = 0.16'
SHEETS = {
    "one": {"k": "Paste = 0.15", "units": "si"},
    "three": {"k": THREE, "yield_strength": BANDED},
    "long": {"k": LONG},
    "eight": {"k": EIGHT},
}


def head_of(material):
    """Return the workbook's rows from the K label to the torques' heads, from column F on."""
    run("build", material, "-f", "xlsx")
    [path] = Path("output").iterdir()
    tab = openpyxl.load_workbook(path).active
    [label] = cells_where(tab, lambda cell: cell.value == "K value")
    [pitch_unit] = cells_where(tab, lambda cell: cell.value == "#/in")
    last = pitch_unit.row - 1
    merged = set(map(str, tab.merged_cells.ranges))
    assert {f"{column}{label.row}:{column}{last}" for column in "ABCDE"} <= merged
    rows = list(tab.iter_rows(label.row, last, min_col=6))
    heavy = [cell for row in rows for cell in row if cell.border.top.style == "medium"]
    assert heavy == list(rows[-1])
    return [[cell.value for cell in row] for row in rows]


def test_the_workbook_has_the_published_head():
    assert head_of("nitronic-60") == [
        ["K value", None],
        ["Dry", 0.18],
        ["Lubricated", 0.13],
        ["Dry", "Lubricated"],
    ]


def test_three_conditions_have_a_row_each():
    assert head_of(define(**SHEETS["three"]))[1:] == [
        ["Dry", None, 0.21],
        ["Light oil", None, 0.16],
        ["Moly", None, 0.11],
        ["Dry", "Light oil", "Moly"],
    ]


@pytest.mark.parametrize("kind", ["one", "long", "eight"])
def test_where_a_list_has_no_room_each_k_stands_over_its_own_column(kind):
    _, values, names = head_of(define(**SHEETS[kind]))
    assert dict(zip(names, values, strict=True)) == tomllib.loads(SHEETS[kind]["k"])


def test_in_the_pdf_no_k_is_tagged_as_the_head_of_a_column():
    run("build", "nitronic-60", "-f", "pdf")
    document = PdfReader("output/nitronic-60.pdf").root_object["/StructTreeRoot"]["/K"][0]
    _, table = [tag for tag in document["/K"] if tag["/S"] == "/Table"]
    rows = [[cell.get_object().get("/A", {}) for cell in row["/K"]] for row in table["/K"][:4]]
    assert [cell.get("/RowSpan") for cell in rows[0]] == [4] * 5 + [1]
    assert [[cell.get("/Scope") for cell in row] for row in rows] == [
        ["/Column"] * 5 + [None],
        ["/Row", None],
        ["/Row", None],
        ["/Column", "/Column"],
    ]


def test_the_page_has_the_published_head(page):
    run("build", "nitronic-60", "-f", "html")
    page.goto(Path("output/nitronic-60.html").absolute().as_uri())

    def box(role, name):
        return page.get_by_role(role, name=name, exact=True).bounding_box()

    label, k = box("cell", "K value"), box("cell", "0.18")
    beside, below = box("columnheader", "Clamping Load"), box("columnheader", "Lubricated")
    assert label["x"] == box("rowheader", "Dry")["x"] == box("columnheader", "Dry")["x"]
    assert k["x"] == below["x"]
    assert beside["y"] == label["y"] < k["y"] < box("cell", "0.13")["y"] < below["y"]
    assert beside["y"] + beside["height"] == pytest.approx(below["y"] + below["height"])
    assert page.locator(".torque-title").bounding_box()["x"] == pytest.approx(label["x"], abs=2)
    assert violations(page) == []


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("kind", SHEETS)
def test_each_head_is_read_back(kind, format):
    run("approve", define(**SHEETS[kind]), "--by", "Test")
    run("build", "-f", format)
    [verdict] = run_json("verify", f"output/alloy.{format}")
    assert verdict["status"] == "current"
    if (kind, format) == ("long", "pdf"):  # whose wrapped names are never guessed
        assert "are unclear" in run("import", "output/alloy.pdf", "--dry-run", code=1).stderr
        return
    Path("materials").rename("earlier")
    Path("materials").mkdir()
    run("import", f"output/alloy.{format}")
    [imported] = Path("materials").glob("*.toml")
    assert tomllib.loads(imported.read_text("utf-8"))["k"] == tomllib.loads(SHEETS[kind]["k"])
