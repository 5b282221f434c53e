"""The published sheet's own words complete revision 1."""

from pathlib import Path

import pytest

from tests.audit.sheets import CLAIM, TABBED
from tests.reading import text_of
from tests.running import ALL, edit, run, run_json, status, write

pytestmark = pytest.mark.usefixtures("project")


def imported(text=TABBED):
    return run("import", "--force", write("old.txt", text)).stdout


def answers(*files, code=0):
    return {(each["status"], each["revision"]) for each in run_json("verify", *files, code=code)}


def test_the_sheets_that_were_sent_stay_current():
    run("build", "2205-duplex", *ALL, "-o", "sent")
    run("release", "--version", "1")
    assert "(revision 1)" in imported()
    run("build", "2205-duplex", *ALL)
    assert "Bolt & nut are new." in text_of("output/2205-duplex.md")
    assert answers("sent", "output", "old.txt") == {("current", 1)}
    run("release", "--version", "2")
    run("approve", "2205-duplex", "--by", "Test", "--sizes", "M8", "--yes")
    assert answers("sent") == {("current", 1)}


def test_the_record_keeps_its_own_spelling_of_the_lubricant():
    assert "(revision 1)" in imported(TABBED.replace("Machine oil", "A machine oil"))
    assert 'lubricant = "machine oil"' in Path("materials/2205-duplex.toml").read_text("utf-8")


def test_the_words_are_covered_from_then_on():
    imported()
    edit("materials/2205-duplex.toml", "are new", "are old")
    assert status("2205-duplex") == "draft"


@pytest.mark.parametrize(("old", "new"), [("Machine oil", "Wax"), ("ASTM A276", "ASTM A479")])
def test_another_lubricant_or_standard_is_another_revision(old, new):
    assert "(revision 2)" in imported(TABBED.replace(old, new))


def test_a_second_wording_is_another_revision():
    imported()
    assert "(revision 2)" in imported(TABBED.replace("are new", "are clean"))


def test_a_sheet_that_claims_no_review_completes_nothing():
    imported(TABBED.replace(CLAIM, ""))
    assert status("2205-duplex") == "draft"


def test_only_the_published_revision_is_completed():
    edit("materials/approved/2205-duplex.toml", 'source = "the published sheet"', 'by = "Test"')
    assert "(revision 2)" in imported()
