"""The reader takes its labels from the project's wording, so no guard depends on today's words."""

import re
from pathlib import Path

import openpyxl
import pytest

from generator import load_material
from tests.engines import convert
from tests.running import ALL, FORMATS, define, edit, refused, run, run_json, status, write

pytestmark = pytest.mark.usefixtures("small_project")


def reword(**blocks):
    path = Path("templates/wording.j2")
    text = path.read_text("utf-8")
    for name, words in blocks.items():
        block = rf"(?s)(?<=\{{% block {name} %\}}).*?(?=\{{% endblock)"
        text, found = re.subn(block, words, text)
        assert found == 1
    write(path, text)


def answers(*files, code=0):
    return [(each["status"], each["remarks"]) for each in run_json("verify", *files, code=code)]


@pytest.mark.parametrize("words", ["Made to order for {{ customer }}", "{{ customer }}: your copy"])
def test_a_customer_is_no_mark_and_never_replaces_a_definition(words):
    run("build", "nitronic-60", "--customer", "Void Pumps", *ALL, "-o", "before")
    reword(prepared_for=words)
    run("build", "nitronic-60", "--customer", "Void Pumps", *ALL, "-o", "after")
    assert answers("before", "after") == [("current", [])] * 2 * len(FORMATS)
    for path in [*Path("before").iterdir(), *Path("after").iterdir()]:
        assert "is an excerpt for Void Pumps" in refused("import", path, "--force")


def test_a_byline_that_is_no_longer_known_could_be_a_customers():
    reword(prepared_for="For {{ customer }}")
    run("build", "nitronic-60", "--customer", "Acme", "-f", "md")
    reword(prepared_for="Issued to {{ customer }}")
    [path] = Path("output").iterdir()
    assert 'says "For Acme" above its name' in refused("import", path, "--force")


def test_every_other_block_may_be_reworded():
    reword(
        release="Edition {{ version }} (earlier ones are obsolete)",
        assumptions_heading="Conditions of use",
        inputs_hint="Edit a yellow cell, and your copy is a draft.",
        rounding="Rounded figures are for reference only.",
        review_claim="Engineering stands behind these figures.",
    )
    run("release", "--version", "1.5")
    sheets = [f"dist/nitronic-60.{format}" for format in FORMATS]
    assert answers(*sheets) == [("current", [])] * len(FORMATS)
    assert run("verify", *sheets).stderr == ""
    Path("materials").rename("before")
    run("import", "dist/nitronic-60.xlsx")
    material = load_material("nitronic-60")
    assert (status("nitronic-60"), len(material.assumptions)) == ("approved", 8)
    assert "stands behind" not in material.disclaimer  # or a draft would print it


def test_a_reworded_pointer_on_printed_pages():
    reword(assumptions_pointer="Void without the conditions {{ where }}.")
    run("approve", "nitronic-60", "--by", "Test", "--sizes", "UNC,UNF,metric", "--yes")
    run("build", "nitronic-60", "--sizes", "UNC,UNF,metric", "-f", "pdf,xlsx")
    pdf, workbook = sorted(Path("output").iterdir())
    assert answers(pdf, workbook, convert(workbook, "pdf")) == [("current", [])] * 3


def test_a_reworded_notice_of_an_edit_is_a_mark():
    reword(inputs_changed="Someone has been at this.")
    run("build", "nitronic-60", "-f", "xlsx", "--values-only")
    book = openpyxl.load_workbook(path := "output/nitronic-60-values.xlsx")
    book.active.append(["Someone has been at this."])
    book.save(path)
    [found] = run_json("verify", path, code=1)
    assert found["reasons"] == ["it is marked 'Someone has been at this.'"]


def test_a_reworded_notice_of_a_draft_stays_out_of_a_definition():
    reword(draft="wait. Ask the office first.")
    run("build", "a286", "-f", "md")
    run("import", "output/a286.md", "--force")
    assert "office" not in load_material("a286").disclaimer


def test_a_sheet_in_a_releases_wording_outlives_a_change_of_its_numbers():
    run("build", "nitronic-60", "-f", "md")
    edit("templates/wording.j2", "under 6 inches", "under 8 inches")
    assert answers("output") == [("current", [])]


def test_a_line_of_the_owners_own_template_is_known():
    edit(
        "templates/sheet.md.j2",
        "{% if disclaimer %}",
        "\nForm 12 of {{ company }}\n{% if disclaimer %}",
    )
    run("build", "nitronic-60", "-f", "md")
    assert answers("output") == [("current", [])]


@pytest.mark.parametrize("format", ["md", "html"])
def test_an_owners_template_may_leave_a_part_out_and_add_one(format):
    template = f"templates/sheet.{format}.j2"
    edit(template, "{{ torque_title }}", "Shop copy")
    run("build", "nitronic-60", "-f", format)
    assert answers("output") == [("current", [])]
    edit(f"output/nitronic-60.{format}", "Shop copy", "Shop copy, halve it")
    assert answers("output", code=1) == [("not approved", [])]


def test_wording_that_was_never_recorded():
    edit("templates/wording.j2", "Threads are", "All threads are")
    run("build", "nitronic-60", "-f", "pdf")
    assert answers("output") == [("current", [])]
    edit("templates/wording.j2", "All threads are", "Both threads are")
    [found] = run_json("verify", "output", code=1)
    assert found["reasons"][-1] == "its figures are right, and only its words differ"
    assert found["inputs"][0]["old"] == "(4) All threads are fully engaged."


def test_a_records_own_sentences_are_the_only_ones():
    edit("templates/wording.j2", "under 6 inches", "under 4 inches")
    run("approve", define(), "--by", "Test", "--yes")
    run("build", "alloy", "-f", "md")
    edit("output/alloy.md", "under 4 inches", "under 6 inches")  # as each release has it
    assert answers("output", code=1) == [("not approved", [])]


def test_a_sheet_that_was_sent_before_its_record_held_any_sentences():
    run("build", "nitronic-60", *ALL)
    edit("templates/wording.j2", "Threads are", "All threads are")
    run("approve", "nitronic-60", "--by", "Test", "--yes")
    assert answers("output") == [("current", [])] * len(FORMATS)


def test_the_company_may_have_had_another_name():
    edit("templates/brand.toml", '"Nickel Systems"', '"Nickel & Sons"')
    run("build", "nitronic-60", *ALL)
    edit("templates/brand.toml", '"Nickel & Sons"', '"Nickel Group"')
    assert {status for status, _ in answers("output")} == {"current"}
