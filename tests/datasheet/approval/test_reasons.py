"""A correction says why: on the sheet, and to whoever holds an earlier one."""

import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from generator import limits
from tests.reading import text_of
from tests.running import (
    ALL,
    AWKWARD,
    ROOT,
    define_few,
    edit,
    refused,
    run,
    run_json,
    snapshot,
    write,
)

SHORT = "Yield corrected from 160 to 110 ksi."
LONG = (
    "Min Yield Strength 160 ksi was the tensile figure. CAUTION: Revision 1 is superseded, and "
    f"“void”; see Page 2 of 3. {AWKWARD} "
    + "Re-torque each 1/2-13 bolt to 98.7 ft-lbf, and each 3/4” one too. "
    * 11
).strip()


def correct(ksi, reason):
    define_few(yield_strength=f"{ksi} ksi", sizes=["1/2-13", "3/4-10"])
    run("approve", "alloy", "--by", "Test", "--reason", reason, "--yes")


@pytest.mark.parametrize("reason", [SHORT, LONG], ids=["short", "long"])
def test_every_document_prints_the_reason_and_is_read_back(reason):
    correct(100, "First issue.")
    correct(90, reason)
    run("build", "--catalog", *ALL)
    run("order", write("order.txt", "10 Alloy 1/2-13 bolts"), *ALL)
    found = run_json("verify", "output", code=1)
    assert [each["status"] for each in found] == ["current"] * 8 + ["same figures"] * 4
    for sheet in Path("output").glob("alloy.*"):
        assert reason in text_of(sheet)


def test_released_templates_print_it():
    shutil.copytree(ROOT / "tests/data/released-templates", "templates")
    correct(100, SHORT)
    run("build", "-f", "md,html")
    assert all(SHORT.encode() in page for page in snapshot("output").values())
    run("verify", "output")


def test_the_longest_reason_leaves_a_sheet_with_a_caution_on_one_page():
    run("init")
    edit("materials/waspaloy.toml", '"160 ksi"', '"150 ksi"')
    run("approve", "waspaloy", "--by", "Test", "--reason", (LONG * 2)[: limits.REASON], "--yes")
    run("build", "waspaloy", "-f", "pdf")
    [page] = PdfReader("output/waspaloy.pdf").pages
    assert "Reason for this revision" in page.extract_text()


def test_a_sheet_of_several_pages_is_read_back():
    define_few()
    run("approve", "alloy", "--by", "Test", "--sizes", "UNC,UNF,metric", "--reason", LONG, "--yes")
    run("build", "--sizes", "UNC,UNF,metric", "-f", "pdf,xlsx")
    assert len(PdfReader(next(Path("output").glob("*.pdf"))).pages) > 1
    found = run_json("verify", "output")
    assert [(each["status"], each["remarks"]) for each in found] == [("current", [])] * 2


def test_a_reason_that_the_font_lacks_is_never_left_out():
    correct(100, "屈服强度已更正。")
    assert "the PDF font cannot print" in run("build", *ALL, code=1).stderr
    run("build", "-f", "md")
    assert "屈服强度已更正。".encode() in snapshot("output")["alloy.md"]
    run("verify", "output")


@pytest.mark.parametrize(
    ("reason", "message"),
    [(" \n", "is empty"), ("x" * 1_001, "Shorten it to 1,000"), ("a\x07", "U+0007")],
    ids=["empty", "long", "unprintable"],
)
def test_a_reason_that_no_sheet_can_print_is_refused(reason, message):
    define_few()
    assert message in refused("approve", "alloy", "--by", "Test", "--reason", reason)
    assert not Path("materials/approved").exists()


def test_line_breaks_become_spaces():
    correct(100, "Too high.\r\n\r\n# Re-torque.")
    assert run_json("list")[0]["approval"]["reason"] == "Too high. # Re-torque."


def test_verify_gives_the_reason_of_each_later_revision():
    correct(100, "First issue.")
    run("build", "-f", "md")
    correct(90, "Too high.")
    correct(80, "Still too high.")
    said = run("verify", "output/alloy.md", code=1).stdout
    assert "reason for revision 2: Too high.\n  reason for revision 3: Still too high." in said
    [found] = run_json("verify", "output/alloy.md", code=1)
    later = [(each["revision"], each["reason"]) for each in found["later_revisions"]]
    assert later == [(2, "Too high."), (3, "Still too high.")]


def test_a_sheet_with_another_reason_is_not_current():
    correct(100, SHORT)
    run("build", "-f", "md")
    edit("output/alloy.md", "to 110 ksi", "to 190 ksi")
    [found] = run_json("verify", "output/alloy.md", code=1)
    assert "to 190 ksi" in found["remarks"][0]


def test_a_reason_without_a_new_revision_is_not_dropped_in_silence():
    correct(100, SHORT)
    said = run("approve", "alloy", "--by", "Test", "--reason", "Another.", "--yes")
    assert "the reason is not stored" in said.stderr
