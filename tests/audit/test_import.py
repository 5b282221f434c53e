"""An old sheet becomes a definition. No sentence of it approves it."""

import tomllib
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import pytest

from generator import load_material
from tests.audit.sheets import (
    ASSUMPTIONS,
    DISCLAIMER,
    OLD_TEXTS,
    TABBED,
    old_workbook,
    sent,
    verdict,
)
from tests.reading import text_of
from tests.running import (
    BANDED,
    FORMATS,
    define,
    edit,
    refused,
    run,
    run_json,
    snapshot,
    status,
    write,
)

RENAMED = TABBED.replace("2205 Duplex", "Alloy Z")


def definition(id):
    return tomllib.loads(Path(f"materials/{id}.toml").read_text("utf-8"))


@pytest.mark.parametrize("text", OLD_TEXTS.values(), ids=OLD_TEXTS)
def test_an_old_sheet_is_read_whole(text):
    said = run("import", write("old.txt", text)).stdout
    assert "all 120 cells follow the method: published" in said
    found = definition("2205-duplex")
    assert (found["uns"], found["standard"]) == (["S31803", "S32205"], "ASTM A276 (for S32205)")
    assert (found["yield_strength"], found["lubricant"]) == ("65.0 ksi", "Machine oil")
    assert found["k"] == {"Dry": 0.18, "Lubricated": 0.16}
    assert (found["assumptions"], found["disclaimer"]) == (ASSUMPTIONS, DISCLAIMER)


def test_a_claim_of_review_approves_nothing(project):
    assert "a draft" in run("import", write("old.txt", RENAMED)).stdout
    assert status("alloy-z") == "draft"
    run("build", "alloy-z", "-f", "md")
    assert "checked by an engineer" not in text_of("output/alloy-z.md")


def test_an_engineer_approves_it_by_name():
    run("import", write("old.txt", RENAMED), "--by", "Test")
    assert run_json("list")[0]["approval"]["by"] == "Test"


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("Bolt & nut are new.", "It is N07001.", "cites N07001"),
        ("based on ASTM A276 minimum standard", "high", "names no standard"),
    ],
)
def test_a_doubt_leaves_it_a_draft_even_then(old, new, why):
    said = run("import", write("old.txt", RENAMED.replace(old, new)), "--by", "Test")
    assert why in said.stdout + said.stderr
    assert status("alloy-z") == "draft"


def test_a_cell_that_no_method_explains_is_named():
    said = run("import", write("old.txt", RENAMED.replace("47.7", "74.7")), "--by", "T", code=1)
    assert "1/2-13 Dry torque: printed 74.7, computed 47.7" in said.stdout
    assert status("alloy-z") == "draft"
    assert "does not add up" in definition("alloy-z")["open_question"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("47.7", "#REF!", "the row '1/2 13"),
        ("Lubricated\t0.16", "", "are unclear"),
        ("Min Yield Strength", "Strength", "no sheet in our layout"),
    ],
)
def test_what_cannot_be_read_is_refused(old, new, cause):
    assert cause in refused("import", write("old.txt", TABBED.replace(old, new)))
    assert list(snapshot()) == ["old.txt"]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "keys",
    [
        {"method": "stated", "lubricant": "oil", "caution": "Mind it."},
        {"yield_strength": BANDED, "units": "si", "sizes": ["#10-32", "1/2", "1-8", "M8", "M24"]},
        {"method": '{ preload = "52.5%", area = "root" }', "uns": "N07718"},
        {"method": '{ preload = "30 ksi" }', "sizes": ["UNC", "UNF", "metric"]},
    ],
)
def test_our_own_sheet_gives_its_definition_back(tmp_path, format, keys):
    before = load_material(define(**keys))
    path = sent(format, id="alloy").absolute()
    with chdir(tmp_path):
        run("import", path)
        after = load_material("alloy")
    assert (len(after.assumptions), after.disclaimer[:15]) == (8, "This table does")
    assert replace(after.worded_as(before), source=None) == before


def test_each_tab_of_a_workbook_is_a_sheet_and_a_dry_run_writes_nothing():
    path = old_workbook("One", "Two")
    assert run("import", path, "--dry-run").stdout.count("follow the method") == 2
    assert not Path("materials").exists()
    run("import", path)
    assert [each["id"] for each in run_json("list")] == ["one", "two"]


def test_each_sheet_of_a_pdf_is_imported(tmp_path):
    run("build", "--catalog", "-f", "pdf")
    assert "page 1: is no sheet" in run("import", "output/catalog.pdf").stderr
    assert len(run_json("list")) == 5


def test_a_published_sheet_completes_revision_1_with_the_owners_words(project):
    path = write("old.txt", TABBED)
    assert "Use --force" in refused("import", path)
    assert "approved as revision 1" in run("import", path, "--force").stdout
    assert definition("2205-duplex")["lubricant"] == "machine oil"  # as the record spells it
    assert f"It varies. {DISCLAIMER}" in text_of(sent("md", id="2205-duplex"))
    verdict("sent.md", "current")


@pytest.mark.parametrize("format", FORMATS)
def test_the_current_sheet_changes_nothing(small_project, format):
    before = load_material("waspaloy"), snapshot("materials/approved")
    run("import", sent(format, id="waspaloy"), "--force")
    assert (load_material("waspaloy"), snapshot("materials/approved")) == before


def test_other_words_on_a_sheet_of_ours_make_a_draft(small_project):
    edit(path := sent("md"), "under 6 inches", "of any length")
    run("import", path, "--force")
    assert status("nitronic-60") == "draft"


def test_superseded_figures_come_back_only_by_an_engineer_and_no_revision_is_lost(small_project):
    path = sent("md")
    edit("materials/nitronic-60.toml", "50 ksi", "45 ksi")
    run("approve", "nitronic-60", "--by", "Test")
    before = snapshot()
    assert "revision 1, which is superseded" in refused("import", path, "--force")
    assert snapshot() == before
    assert "approved as revision 3" in run("import", path, "--force", "--by", "Test").stdout
    assert len(definition("approved/nitronic-60")["earlier"]) == 2


@pytest.mark.parametrize("options", [["--sizes", "1/2-13"], ["--customer", "Acme"]])
def test_an_excerpt_replaces_no_definition(small_project, options):
    assert "is an excerpt" in refused("import", sent("md", *options), "--force")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("disclaimer", [{}, {"disclaimer": "Mind the heat. Ask us."}])
def test_a_long_sheet_keeps_its_name_its_last_note_and_its_disclaimer(tmp_path, format, disclaimer):
    name = "Super Austenitic Stainless Steel Alloy of Class 1C in Hot-Rolled and Annealed Round Bar"
    define(name=name, notes=["Use a wrench"], sizes=["UNC", "UNF", "metric"], **disclaimer)
    run("approve", "alloy", "--by", "Test")
    path = sent(format, id="alloy").absolute()
    with chdir(tmp_path):
        run("import", path)
        found = load_material(name)
    assert (found.name, found.assumptions[-1]) == (name, "Use a wrench")
    assert found.disclaimer.endswith(disclaimer.get("disclaimer", "it was made for."))
