"""import approves only what it can trust, and loses nothing."""

import re
import shutil
from pathlib import Path

import pytest

from generator import compute_table, load_material, render
from tests.audit.sheets import CLAIM, TABBED
from tests.running import (
    as_format_1,
    correct_waspaloy,
    edit,
    refused,
    run,
    run_json,
    snapshot,
    status,
    write,
)


@pytest.mark.parametrize(
    "change",
    [
        ("2205 Duplex", "2205 Duplex (Preliminary)"),
        ("NICKEL", "SUPERSEDED"),
        ("No liability.", "No liability.\n\nObsolete"),
        ("No liability.", "This table has been withdrawn."),
        ("\nEquations", "\nVOID\nEquations"),
        ("standard for S32205", "standard for S32750"),
    ],
)
def test_a_doubt_makes_a_draft_unless_an_engineer_approves(change):
    write("old.txt", TABBED.replace(*change))
    assert ", so it is a draft" in run("import", "old.txt").stdout
    assert status("2205-duplex") == "draft"
    run("import", "old.txt", "--force", "--by", "Test")
    material = load_material("2205-duplex")
    assert (material.name, status("2205-duplex")) == ("2205 Duplex", "approved")
    assert not re.search("S32750|Obsolete|withdrawn", str(material))


@pytest.mark.parametrize(
    "caveat",
    [
        "The warranty is void if reused.",
        "Do not use for lifting.",
        "It supersedes all.",
        "We are not liable for errors.",
        "Do not rely on this table alone.",
    ],
)
def test_a_caveat_is_no_mark(caveat):
    run("import", write("old.txt", TABBED.replace("No liability.", caveat)))
    assert status("2205-duplex") == "approved"
    assert load_material("2205-duplex").disclaimer.endswith(caveat)


def test_a_sheet_that_names_no_standard_is_a_draft_whoever_asks():
    write("old.txt", TABBED.replace("is based on ASTM A276 minimum standard", "is usual"))
    assert "names no standard" in run("import", "old.txt", "--by", "Test").stdout
    assert status("2205-duplex") == "draft"
    assert "placeholder" in refused("import", "old.txt", "--force", "--by", "YOUR NAME")


def test_force_does_not_revive_superseded_figures_by_itself(project):
    run("build", "waspaloy", "-f", "pdf")
    correct_waspaloy()
    before = snapshot()
    assert "revision 2 has superseded" in refused("import", "output/waspaloy.pdf", "--force")
    assert snapshot() == before
    said = run("import", "output/waspaloy.pdf", "--force", "--by", "Test").stdout
    assert "yield_strength: 115 ksi -> 160" in said
    assert "open_question: 160 ksi may be" in said
    assert run_json("list", "waspaloy")[0]["revision"] == 3
    assert Path("materials/approved/waspaloy.toml").read_text("utf-8").count("[[earlier]]") == 2


@pytest.mark.parametrize("option", [["--customer", "Acme"], ["--sizes", "1/2"]])
def test_an_excerpt_never_replaces_a_definition(project, option):
    run("build", "waspaloy", "-f", "md", *option)
    before = snapshot()
    said = refused("import", next(Path("output").iterdir()), "--force", "--by", "Test")
    assert "is an excerpt" in said
    assert snapshot() == before


def test_a_new_project_keeps_the_number_on_the_sheet(project):
    edit("templates/wording.j2", "Threads are", "All threads are")
    correct_waspaloy()
    run("build", "waspaloy", "-f", "pdf")
    Path("other").mkdir()
    run("--project", "other", "import", "output/waspaloy.pdf")
    [listed] = run_json("--project", "other", "list")
    assert (listed["revision"], listed["approval"]["by"]) == (2, "Test")


@pytest.mark.parametrize(
    "change", [("Threads are fully engaged.", "Valid for reused bolts."), ("B 637", "B 638")]
)
def test_an_edited_sheet_of_ours_does_not_pass_its_approver_on(project, change):
    correct_waspaloy()
    run("build", "waspaloy", "-f", "md")
    edit("output/waspaloy.md", *change)
    record = snapshot("materials/approved")
    assert "but is not as approved" in run("import", "output/waspaloy.md", "--force").stdout
    assert (status("waspaloy"), snapshot("materials/approved")) == ("draft", record)


def test_other_figures_under_our_revision_line_are_a_draft(project):
    correct_waspaloy()
    edit("materials/waspaloy.toml", "0.22", "0.33")
    draft = render(compute_table(load_material("waspaloy")), "md").decode()
    edit("materials/waspaloy.toml", "0.33", "0.22")
    real = render(compute_table(load_material("waspaloy")), "md").decode().splitlines()
    rows = iter(line for line in draft.splitlines() if line.startswith("|"))
    write("held.md", "\n".join(next(rows) if line.startswith("|") else line for line in real))
    said = run("import", "held.md", "--force").stdout
    assert ("all 120 cells follow" in said, status("waspaloy")) == (True, "draft")


def test_an_untouched_sheet_of_ours_adds_no_revision(project):
    run("build", "waspaloy", "-f", "pdf", "--units", "si")
    run("import", "output/waspaloy-si.pdf", "--force")
    assert run_json("list", "waspaloy")[0]["revision"] == 1


def test_a_format_1_correction_is_not_undone_by_the_sheet_that_it_replaced():
    run("import", write("old.txt", TABBED))
    shutil.rmtree("materials/approved")
    edit("materials/2205-duplex.toml", "65.0 ksi", "60 ksi")
    run("approve", "2205-duplex", "--by", "Test", "--yes")
    as_format_1("materials/approved/2205-duplex.toml")
    assert "Test has since replaced" in run("import", "old.txt", "--dry-run").stdout
    assert "add --by" in refused("import", "old.txt", "--force")


@pytest.mark.parametrize("options", [[], ["--by", "Test"]])
def test_a_sentence_that_cites_another_standard_is_a_draft_whoever_asks(options):
    write("old.txt", TABBED.replace("Bolt & nut are new.", "The yield is that of AMS 5704."))
    assert "its text also cites AMS 5704, so" in run("import", "old.txt", *options).stdout
    assert status("2205-duplex") == "draft"


def test_two_sheets_of_one_material_do_not_replace_each_other():
    write("one.txt", TABBED), write("two.txt", TABBED.replace("No liability.", "Ask us."))
    assert "is the same material as one.txt" in refused("import", "one.txt", "two.txt", "--force")
    assert load_material("2205-duplex").disclaimer.endswith("No liability.")


def test_superseded_figures_are_a_draft_even_in_a_dry_run(project):
    write("old.txt", TABBED)
    edit("materials/2205-duplex.toml", '"65 ksi', '"60 ksi')
    run("approve", "2205-duplex", "--by", "Test", "--yes")
    assert "has superseded, so it is a draft" in run("import", "old.txt", "--dry-run").stdout


def test_an_edited_sentence_is_a_draft_even_where_the_record_covers_no_wording(project):
    run("build", "nitronic-60", "-f", "md")
    as_format_1("materials/approved/nitronic-60.toml")
    edit("output/nitronic-60.md", "Threads are fully engaged.", "Valid for reused bolts.")
    said = run("import", "output/nitronic-60.md", "--force", "--dry-run").stdout
    assert "it says revision 1, but is not as approved, so it is a draft" in said


@pytest.mark.parametrize(
    "claim",
    [
        "This table was checked and rejected.",
        "Reviewed by Your Name.",
        f"{CLAIM} Its approval was withdrawn by the owner.",
        f"{CLAIM} Errors were found.",
        f"{CLAIM} He rejected it.",
        f"{CLAIM} Do not rely on it.",
    ],
)
def test_a_claim_that_is_not_wholly_understood_needs_an_engineer(claim):
    said = run("import", write("old.txt", TABBED.replace(CLAIM, claim))).stdout
    assert ("--by approves it" in said, status("2205-duplex")) == (True, "draft")
    run("import", "old.txt", "--force", "--by", "Test")
    assert status("2205-duplex") == "approved"


def test_a_table_that_was_found_to_be_wrong():
    text = TABBED.replace(CLAIM, "This table was checked and found to be wrong.")
    said = run("import", write("old.txt", text)).stdout
    assert ("--by approves it" in said, status("2205-duplex")) == (True, "draft")


def test_a_figure_that_was_added_to_the_sheet_makes_a_draft():
    said = run("import", write("old.txt", f"Use 55.0 for 1/2-13\n\n{TABBED}")).stdout
    assert 'no part of the sheet: "Use 55.0 for 1/2-13", so it is a draft' in said


def test_an_edited_sentence_does_not_bring_superseded_figures_back(project):
    edit("materials/2205-duplex.toml", '"65 ksi', '"60 ksi')
    run("approve", "2205-duplex", "--by", "Test", "--yes")
    write("old.txt", TABBED.replace("Bolt & nut are new.", "Good for 3 uses."))
    assert "revision 2 has superseded" in refused("import", "old.txt", "--force")


def test_a_doubtful_strength_is_warned_of():
    run("build", "waspaloy", "-f", "md")
    assert "110 ksi" in run("import", "output/waspaloy.md", "--dry-run").stderr


def test_a_retitled_twin_is_warned_of(project):
    edit("materials/2205-duplex.toml", '"65 ksi', '"60 ksi')
    said = run("import", write("old.txt", TABBED.replace("2205 Duplex", "Duplex"))).stderr
    assert "have the same UNS number and standard" in said


def test_twins_that_arrive_together_are_warned_of_wherever_they_stand(project):
    alloys = {"aaa": ("N09991", 50), "bbb": ("N09992", 60), "ccc": ("N09992", 80)}
    for name, (uns, ksi) in alloys.items():
        write(
            f"elsewhere/{name}.toml",
            f'name = "{name}"\nuns = "{uns}"\nstandard = "ASTM B 637"\n'
            f'yield_strength = "{ksi} ksi"\n[k]\nDry = 0.2\n',
        )
    run("build", "elsewhere", "-f", "md", "-o", "old")
    said = run("import", *(f"old/{name}.md" for name in alloys), "--by", "Test").stderr
    assert "ccc (80.0 ksi) and bbb (60.0 ksi" in said
