"""import approves only what it can trust, and loses nothing."""

import re
from pathlib import Path

import pytest

from generator import load_material
from tests.importer.sheets import TABBED
from tests.running import correct_waspaloy, edit, refused, run, run_json, snapshot, status, write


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
    "caveat", ["The warranty is void if reused.", "Do not use for lifting.", "It supersedes all."]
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
    correct_waspaloy()
    edit("templates/wording.j2", "Threads are", "All threads are")
    run("build", "waspaloy", "-f", "pdf")
    Path("other").mkdir()
    run("--project", "other", "import", "output/waspaloy.pdf")
    [listed] = run_json("--project", "other", "list")
    assert (listed["revision"], listed["approval"]["by"]) == (2, "Test")
