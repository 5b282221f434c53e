"""The five answers of `verify`."""

import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from tests.audit.sheets import OLD_TEXTS, old_workbook, sent, verdict
from tests.engines import convert
from tests.running import (
    ALL,
    AWKWARD,
    BANDED,
    EIGHT,
    FORMATS,
    ROOT,
    correct_waspaloy,
    define,
    define_few,
    edit,
    refused,
    run,
    run_json,
    write,
)

pytestmark = pytest.mark.usefixtures("small_project")
every_format = pytest.mark.parametrize("format", FORMATS)


def statuses(path, code):
    return [(each["name"], each["status"]) for each in run_json("verify", path, code=code)]


@every_format
@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--units", "si", "--sizes", "1/2-13,1-8", "--customer", AWKWARD],
        ["--torque-unit", "in-lbf", "--values-only", "--customer", "A long name " * 30 + "Ltd"],
    ],
)
def test_what_we_would_build_is_current(format, options):
    assert verdict(sent(format, *options), "current")["identical"]


@every_format
def test_a_long_sheet_with_bands_and_eight_conditions_is_current(format):
    define(k=EIGHT, yield_strength=BANDED, sizes=["1/4-20", "UNF", "M8", "M24"], notes=["A note."])
    run("approve", "alloy", "--by", "Test", "--yes", "--reason", "A void in the draft.")
    verdict(sent(format, id="alloy"), "current")


def test_all_of_a_release_is_current_and_its_other_files_are_passed_over():
    run("release", "--version", "1.2", "--date", "2030-01-02")
    said = run("verify", "dist")
    assert len(said.stdout.splitlines()) == 12 + 1  # a line for each file, and Waspaloy's caution
    assert "index.html: note: passed over" in said.stderr


def test_sheets_that_the_last_release_built_stay_current(tmp_path):
    with chdir(shutil.copytree(ROOT / "tests/data/built-by-b66d1e2", tmp_path / "old")):
        assert [status for _, status in statuses("held", 0)] == ["current"] * 10


def test_a_workbook_that_was_saved_again_is_current_by_its_text():
    assert "Only its text was compared" in run("verify", convert(sent("xlsx"), "xlsx")).stdout


@pytest.mark.parametrize("extension", ["pdf", "xls", "ods", "csv"])
def test_what_another_program_made_of_it_has_the_same_figures(extension):
    verdict(convert(sent("xlsx"), extension), "same figures")


@pytest.mark.parametrize("text", OLD_TEXTS.values(), ids=OLD_TEXTS)
def test_a_published_original_has_the_same_figures(project, text):
    remarks = verdict(write("old.txt", text), "same figures")["remarks"]
    assert any(each.startswith("+ Assumptions: (1) Strength is based") for each in remarks)


def test_another_brand_and_another_caution_are_differences():
    path = sent("md")
    edit("materials/nitronic-60.toml", "[k]", 'caution = "Mind it."\n[k]')
    found = verdict(path, "same figures")
    assert (found["remarks"], found["caution"]) == (["- CAUTION: Mind it."], "Mind it.")
    path = sent("md")
    write("templates/brand.toml", 'company = "Bolts Ltd"')
    assert "- Bolts Ltd Torque Tables" in verdict(path, "same figures")["remarks"]


@every_format
def test_a_correction_supersedes_it(format):
    path = sent(format)
    edit("materials/nitronic-60.toml", "50 ksi", "45 ksi")
    assert "awaits approval" in run("verify", path).stderr
    run("approve", "nitronic-60", "--by", "Test", "--reason", "A lower minimum.")
    found = verdict(path, "superseded")
    assert (found["revision"], found["current_revision"], len(found["cells"])) == (1, 2, 96)
    assert found["inputs"] == [{"key": "yield_strength", "old": "50 ksi", "new": "45 ksi"}]
    assert "reason for revision 2: A lower minimum." in run("verify", path, code=1).stdout


def test_a_revision_that_only_adds_sizes_leaves_the_same_figures():
    path = sent("md")
    run("approve", "nitronic-60", "--by", "Test", "--sizes", "M8")
    assert verdict(path, "same figures")["printed_revision"] == 1


@every_format
def test_a_draft_is_not_approved_even_with_the_approved_figures(format):
    edit("materials/nitronic-60.toml", "[k]", 'notes = ["Up to 1200 F."]\n[k]')
    assert "it is marked DRAFT" in verdict(sent(format), "not approved")["reasons"][0]


def test_without_a_definition_or_a_record_it_is_not_approved():
    path = sent("md")
    Path("materials/nitronic-60.toml").unlink()
    verdict(path, "not approved")
    verdict(write("old.txt", OLD_TEXTS["piped"]), "not approved")


def test_older_records_and_packaged_ones_cannot_judge(tmp_path):
    first = sent("md", id="waspaloy").rename(tmp_path / "first.md")
    shutil.copytree("materials", "earlier/materials")
    correct_waspaloy()
    second = sent("md", id="waspaloy").absolute()
    with chdir("earlier"):
        assert "records end at 1" in verdict(second, "cannot be judged")["reasons"][0]
    with chdir(tmp_path):
        assert "match revision 1" in verdict(first, "cannot be judged")["reasons"][0]


@every_format
def test_a_catalog_is_current_only_as_a_whole(format):
    run("build", "--catalog", "-f", format)
    path = shutil.copy(f"output/catalog.{format}", ".")
    assert statuses(path, 0) == [("Nitronic 60", "current"), ("Waspaloy", "current")]
    correct_waspaloy()
    assert statuses(path, 1) == [("Nitronic 60", "same figures"), ("Waspaloy", "superseded")]


@every_format
def test_a_draft_in_a_catalog_marks_no_other_sheet(format):
    define_few()
    run("build", "alloy", "nitronic-60", "--catalog", "-f", format)
    found = statuses(f"output/catalog.{format}", 1)
    assert found == [("Alloy", "not approved"), ("Nitronic 60", "same figures")]


def test_a_schedule_is_never_current():
    run("order", write("order.txt", "1/2-13 Nitronic 60"), *ALL, "--customer", "Acme")
    found = run_json("verify", "output", code=1)
    assert [each["status"] for each in found] == ["same figures"] * 4
    assert all("first table was not compared" in each["reasons"][0] for each in found)


def test_each_sheet_of_an_old_workbook_is_judged(project):
    found = statuses(old_workbook("2205 Duplex", "Alloy Z"), 1)
    assert found == [("2205 Duplex", "same figures"), ("Alloy Z", "not approved")]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"%PDF-1.4 damaged", "not a readable PDF"),
        ("a.xlsx", b"PK\x03\x04", "not a readable workbook"),
        ("a.png", b"\x89PNG", "scan"),
        ("a.eml", b"Subject: a sheet\n\nHello", "is an email"),
        ("a.md", b"Minutes", "no sheet in our layout"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_and_stops_no_other(name, content, cause):
    said = run("verify", write(name, content), sent("md"), code=1)
    assert f"{name}: " in said.stderr and cause in said.stderr
    assert "Nitronic 60: current" in said.stdout


def test_a_folder_without_sheets_is_an_error():
    assert "holds no sheets" in refused("verify", write("folder/notes.txt", "Hello").parent)
