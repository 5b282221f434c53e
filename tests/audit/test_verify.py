"""A customer has this file: can they still use it?"""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.audit.sheets import TABBED
from tests.engines import convert
from tests.reading import cells_where
from tests.running import (
    ALL,
    AWKWARD,
    BANDED,
    EIGHT,
    FORMATS,
    ROOT,
    correct_waspaloy,
    define_few,
    edit,
    refused,
    run,
    run_json,
    write,
)

pytestmark = pytest.mark.usefixtures("small_project")

CAME_BACK = ROOT / "tests/data/saved-by-libreoffice"


def statuses(*files, code=1):
    return [each["status"] for each in run_json("verify", *files, code=code)]


@pytest.mark.parametrize("format", FORMATS)
def test_the_life_of_a_correction(format):
    run("build", "waspaloy", "-f", format, "--customer", "Draft Beer Co", "--sizes", "1/2-13")
    [held] = Path("output").iterdir()
    assert statuses(held, code=0) == ["current"]
    edit("materials/waspaloy.toml", '"160 ksi', '"120 ksi')
    assert "awaits approval" in run("verify", held).stderr
    correct_waspaloy(120), correct_waspaloy(115)
    said = run("verify", held, code=1).stdout
    assert "Waspaloy: superseded by revision 3 (it is revision 1)" in said
    assert re.search(r"1/2-13 +Dry torque +143.6 +103.2", said)
    [verdict] = run_json("verify", held, code=1)
    assert (verdict["revision"], verdict["current_revision"], len(verdict["cells"])) == (1, 3, 4)


def test_every_kind_of_sheet_that_we_write_is_current():
    long = {"sizes": ["UNC", "metric"], "notes": ["Never for lifting; see (2) above."]}
    define_few("long", name=AWKWARD, yield_strength="1034 MPa", **long)
    define_few("wide", yield_strength=BANDED, k=EIGHT, disclaimer="Checked by us. No liability.")
    define_few("root", method='{ preload = "200 MPa", area = "root" }', k='"Their paste" = 0.15')
    define_few("twin", name="Root", standard="Our own", assumptions=["Nuts are to ASTM A194."])
    ids = "long", "wide", "root", "twin"
    for id in ids:
        run("approve", id, "--by", "A. N. Other", "--yes")
    for options in ([], ["--units", "si"], ["--torque-unit", "in-lbf", "--values-only"]):
        run("build", *ids, "--catalog", *ALL, *options)
    said = run("verify", "output", "--details")
    assert said.stdout.count(": current") == 3 * 2 * len(ids) * len(FORMATS)
    assert said.stderr == ""


def test_each_sheet_of_a_release_is_judged():
    run("release", "--version", "1")
    assert "manifest.json: note: passed over" in run("verify", "dist").stderr
    correct_waspaloy()
    found = run_json("verify", "dist", code=1)
    assert [each["name"] for each in found if each["status"] != "current"] == ["Waspaloy"] * 8
    assert len(found) == 16


@pytest.mark.parametrize("format", FORMATS)
def test_a_draft_is_not_approved(format):
    run("build", "a286", "-f", format)
    run("build", "waspaloy", "-f", format, "--preload", "50%")
    run("build", "waspaloy", "-f", format, "--sizes", "1/2,M12")
    assert statuses("output") == ["not approved"] * 3


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("  143.6", "  173.6", r"1/2-13 +Dry torque +173.6 +143.6"),
        (" 160.0 ", " 180.0 ", "yield_strength: 180.0 KSI -> 160.0 KSI"),
        ("0.13 |", "0.15 |", "k.Lubricated: 0.15 -> 0.13"),
        ("## Waspaloy", "## Inconel 718", "name: Inconel 718 -> Waspaloy"),
        ("ASTM B 637", "AMS 5704", "assumptions: .*AMS 5704.* -> .*ASTM B 637"),
    ],
)
def test_the_page_counts_and_not_its_label(old, new, said):
    run("build", "waspaloy", "-f", "md")
    edit("output/waspaloy.md", old, new)
    assert re.search(f"not approved(.|\n)*{said}", run("verify", "output", code=1).stdout)


def test_a_figure_typed_into_the_catalogs_flat_table():
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook(path := "output/catalog-values.xlsx")
    cells_where(book["All rows"], lambda cell: cell.value == 15.741)[0].value = 25
    book.save(path)
    assert re.search("1/4-20 +Dry torque +25.0 +15.7", run("verify", path, code=1).stdout)


def test_new_wording_supersedes_and_further_sizes_do_not():
    run("init")  # which brings back 2205 Duplex
    run("build", "2205-duplex", "-f", "pdf")
    write("output/original.txt", TABBED)
    run("approve", "2205-duplex", "--by", "Test", "--sizes", "metric", "--yes")
    assert statuses("output", code=0) == ["current"] * 2
    edit("materials/2205-duplex.toml", "format = 1", 'notes = ["Never for lifting."]')
    run("approve", "2205-duplex", "--by", "Test", "--yes")
    assert statuses("output") == ["superseded"] * 2
    assert "notes: none -> Never for lifting." in run("verify", "output", "--details", code=1)[0]


def test_what_cannot_be_judged_fails():
    Path("empty").mkdir()
    assert "holds no sheets" in refused("verify", "empty")
    assert "not a torque sheet" in refused("verify", write("note.md", "Hello"))
    run("build", "waspaloy", "-f", "md")
    write("output/damaged.pdf", "%PDF-1.4")
    assert "damaged.pdf: is not a readable PDF" in refused("verify", "output")


def test_a_sentence_that_was_changed_on_our_sheet_is_named():
    run("build", "nitronic-60", "-f", "md")
    edit("output/nitronic-60.md", "Threads are fully engaged.", "Valid for reused bolts.")
    said = run("verify", "output", code=1).stdout
    assert "assumptions: (4) Valid for reused bolts. -> (4) Threads are fully engaged." in said


def test_our_workbooks_as_another_program_saves_and_prints_them():
    run("approve", define_few(sizes=["#10-32", "1/2-13", "M3.5", "M12"]), "--by", "Test", "--yes")
    run("build", "alloy", "waspaloy", "--catalog", "-f", "xlsx")
    files = convert("output/alloy.xlsx", "xlsx"), convert("output/catalog.xlsx", "pdf")
    assert statuses(*files, code=0) == ["current"] * 3


def test_an_xls_file_that_has_not_stored_the_text_of_its_formulas():
    said = run("verify", CAME_BACK / "saved-as.xls").stdout
    assert "Nitronic 60: current (revision 1)" in said
    assert "not compared: the sentences that formulas give" in said


def test_a_yellow_cell_that_was_changed():
    [found] = run_json("verify", CAME_BACK / "k-changed.xlsx", code=1)
    assert (found["status"], found["reason_kinds"][0]) == ("not approved", "marked")
    assert found["inputs"][0]["key"].startswith("k.")
    assert len(found["cells"]) == 24


def test_one_file_never_stops_the_others(monkeypatch):
    def fail(*_, **__):
        raise KeyError("a library's own")

    run("build", "nitronic-60", "-f", "md,xlsx,pdf")
    monkeypatch.setattr("generator.audit.held.file_kinds.read_tabs", fail)
    said = run("verify", "output", code=1)
    assert "3 files: 2 current, 1 not read." in said.stdout
    assert "nitronic-60.xlsx: is not read (KeyError" in said.stderr


def test_two_materials_with_one_name_and_one_table_are_told_apart_by_their_wording():
    for id, lubricant in [("a", "wax"), ("b", "machine oil")]:
        run("approve", define_few(id, name="Twin", lubricant=lubricant), "--by", "Test", "--yes")
    define_few("c", name="Twin"), run("approve", "c", "--by", "Test", "--yes")
    run("build", "a", "b", "c", "--catalog", "-f", "html")
    assert [each["id"] for each in run_json("verify", "output/catalog.html")] == ["a", "b", "c"]
    assert run("verify", "output").stderr == ""


def test_a_folder_gets_a_line_for_each_file_and_a_count():
    run("build", "waspaloy", "nitronic-60", "--catalog", "-f", "md")
    write("output/notes.md", "Hello"), write("output/scan.jpg", b"\xff\xd8\xff")
    correct_waspaloy(110)
    lines = run("verify", "output", code=1).stdout.splitlines()
    assert [line for line in lines if "CAUTION" not in line] == [
        "output/catalog.md: 2 sheets: 1 superseded, 1 current (not current: Waspaloy)",
        "output/nitronic-60.md: Nitronic 60: current (revision 1)",
        "output/notes.md: passed over",
        "output/scan.jpg: not read",
        "output/waspaloy.md: Waspaloy: superseded by revision 2 (it is revision 1)",
        "5 files: 2 superseded, 1 current, 1 passed over, 1 not read.",
    ]
    assert "96 cells changed" in run("verify", "output", "--details", code=1).stdout


def test_a_scan_in_a_folder_could_be_a_sheet():
    run("build", "nitronic-60", "-f", "md")
    write("output/scan.jpg", b"\xff\xd8\xff")
    assert "scan.jpg: has no text" in refused("verify", "output")


def test_outside_a_project_the_answer_says_what_it_rests_on():
    run("build", "nitronic-60", "-f", "md")
    assert "packaged" not in run("verify", "output").stdout
    shutil.rmtree("materials")
    assert "current (revision 1), going by the packaged records" in run("verify", "output").stdout
    assert run_json("verify", "output")[0]["packaged_records"] is True


def test_a_damaged_record_refuses_only_its_own_sheets():
    run("build", "-f", "md")
    edit("materials/approved/waspaloy.toml", "[figures]", "[figures")
    said = run("verify", "output", code=1).stdout
    assert "nitronic-60.md: Nitronic 60: current" in said
    assert "waspaloy.md: not read" in said
