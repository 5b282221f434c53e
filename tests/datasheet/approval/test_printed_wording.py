"""An approval covers the assumptions and the disclaimer as they are printed."""

import hashlib
import shutil
import tomllib
from pathlib import Path

import pytest

import generator
from generator.datasheet.definitions.projects import find_project
from generator.web.live import LiveProject
from tests.reading import text_of
from tests.running import ROOT, define, edit, refused, run, run_json, snapshot, status, write

pytestmark = pytest.mark.usefixtures("small_project")

WORDING = "templates/wording.j2"
STATIC = "The load is static; vibration and dynamic service are left out."
VIBRATION = "The figures also hold under vibration."
FIRST_WORDS = "a1b608b22d29ca6c"  # the start of their SHA-256


def approve(*options, by="Test"):
    return run("approve", "nitronic-60", "--by", by, *options, "--yes").stdout


def record(id="nitronic-60"):
    return tomllib.loads(Path(f"materials/approved/{id}.toml").read_text("utf-8"))


def sent(name="sent.md"):
    run("build", "nitronic-60", "-f", "md")
    return shutil.move("output/nitronic-60.md", name)


def verdict(file, code=0):
    [found] = run_json("verify", file, code=code)
    return found["status"], found["revision"]


def rename_the_company():
    write("templates/brand.toml", 'company = "Bolts Ltd"')


def test_the_record_holds_the_sentences_as_the_sheet_prints_them():
    approve()
    printed = record()["printed"]
    numbered = " ".join(f"({n}) {text}" for n, text in enumerate(printed["assumptions"], 1))
    assert f"{numbered} {printed['disclaimer']}" in text_of(sent())
    assert (record()["format"], len(printed["assumptions"])) == (3, 8)


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        (STATIC, VIBRATION, "assumptions"),
        ("accepts no liability", "accepts all liability", "disclaimer"),
        ("to be accurate", "to be safe in any joint", "disclaimer"),
    ],
)
def test_a_changed_sentence_makes_a_draft_and_diff_shows_it(old, new, key):
    approve()
    edit(WORDING, old, new)
    [change] = run_json("diff", "nitronic-60", code=1)[0]["inputs"]
    assert (change["key"], old in change["old"], new in change["new"]) == (key, True, True)
    edit(WORDING, new, old)
    assert status("nitronic-60") == "approved"


def test_the_packaged_wording_is_covered_too():
    shutil.rmtree("templates")
    approve()
    write(WORDING, "{% block disclaimer %}Anything goes.{% endblock %}")
    assert status("nitronic-60") == "draft"


def test_every_way_in_sees_the_draft():
    approve()
    live = LiveProject(find_project())
    entries = live.stock().with_id("nitronic-60")
    assert live.approved_among(entries) == {"nitronic-60"}
    edit(WORDING, STATIC, VIBRATION)
    assert live.approved_among(entries) == set()
    table = generator.compute_table(generator.load_material("nitronic-60"))
    assert b"DRAFT" in generator.render(table, "md")
    run("build", "nitronic-60", "--catalog", "-f", "md")
    run("order", write("order.txt", "4 pcs 1/2-13 x 2 hex bolts, Nitronic 60"), "-f", "md")
    documents = list(Path("output").iterdir())
    assert ["DRAFT" in text_of(each) for each in documents] == [True] * 3
    assert "nitronic-60 no longer matches" in refused("release", "--version", "1")


def test_labels_the_brand_a_caution_and_a_request_make_no_draft():
    approve()
    rename_the_company()
    edit(WORDING, "Assumptions:", "We assume:")
    edit("materials/nitronic-60.toml", "[k]", 'caution = "Mind the threads."\n[k]')
    options = "--units", "si", "--sizes", "1/2", "--customer", "Acme"
    run("build", "nitronic-60", "-f", "md", *options)
    text = text_of(next(Path("output").iterdir()))
    assert "Revision 1" in text
    assert "Bolts Ltd accepts no liability" in text
    assert "revision 1 stands" in approve()


def test_the_same_sentences_may_move_into_the_definition():
    run("approve", define(), "--by", "Test", "--yes")
    run("approve", define(yield_strength="90 ksi"), "--by", "Test", "--yes")
    run("release", "--version", "1")
    printed = record("alloy")["printed"]
    del printed["company"]
    define(yield_strength="90 ksi", **printed)
    assert "revision 2 stands" in run("approve", "alloy", "--by", "Test", "--yes").stdout
    run("release", "--version", "2")
    run("release", "--version", "3")


def test_a_sheet_in_an_earlier_revisions_words_is_not_current():
    edit(WORDING, "under 6 inches", "under 9 inches")
    approve()
    first = sent()
    edit(WORDING, "under 9 inches", "under 4 inches")
    approve()
    assert verdict(first, 1) == ("same figures", 2)


def test_an_import_does_not_approve_a_changed_sentence():
    approve()
    forged = sent()
    edit(forged, STATIC, VIBRATION)
    edit(WORDING, STATIC, VIBRATION)
    before = record()
    assert "a draft: " in run("import", "--force", forged).stdout
    assert record() == before


def test_an_import_stores_the_wording():
    Path("other").mkdir()
    run("--project", "other", "import", sent(), "--by", "Test")
    stored = tomllib.loads(Path("other/materials/approved/nitronic-60.toml").read_text("utf-8"))
    assert STATIC in stored["printed"]["assumptions"]


def test_covering_a_released_wording_changes_no_sheet():
    run("build", "nitronic-60", "-f", "md")
    before = snapshot("output")
    assert STATIC in approve()
    run("build", "nitronic-60", "-f", "md")
    assert snapshot("output") == before


@pytest.mark.parametrize("old", [STATIC, "accepts no liability", "to be accurate"])
def test_a_record_without_wording_covers_only_the_first_words(old):
    rename_the_company()
    assert status("nitronic-60") == "approved"
    edit(WORDING, old, VIBRATION)
    assert status("nitronic-60") == "draft"
    assert "no longer matches" in refused("release", "--version", "1")


def test_those_words_never_change():
    words = text_of(sent()).partition("Assumptions")[2]
    assert hashlib.sha256(words.encode()).hexdigest()[:16] == FIRST_WORDS
    assert status("nitronic-60") == "approved"


@pytest.mark.parametrize("copy", ["format-1/templates", "released-templates/b66d1e2"])
def test_the_copy_that_an_earlier_init_made_stays_approved(copy):
    shutil.copy(ROOT / "tests/data" / copy / "wording.j2", WORDING)
    assert status("nitronic-60") == "approved"


def test_other_wording_is_approved_in_the_engineers_name():
    edit(WORDING, STATIC, VIBRATION)
    assert VIBRATION in approve(by="Second")
    assert (status("nitronic-60"), record()["by"]) == ("approved", "Second")
