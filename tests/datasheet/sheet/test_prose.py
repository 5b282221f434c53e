"""No sentence is lost, and none is false."""

import pytest

from tests.reading import text_of
from tests.running import FORMATS, define, edit, refused, run, run_json, status

CAVEATS = [
    "These figures are approved for still joints only, never for hoisting.",
    "These values were verified indoors only; derate when hot.",
    "Torque is checked after a day.",
    "Use only approved lubricants.",
]
OWN = {"uns": "N07001", "standard": "ASTM B 637", "lubricant": "moly and nickel anti-seize"}
SOURCE = "The yield is the ASTM B637 minimum for N07001."
LUBRICANT = "K is usual. Molybdenum-based and nickel-based pastes were considered for lubrication."


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("approved", [False, True])
def test_a_note_that_looks_like_a_claim_is_printed_in_its_place(format, approved):
    define(notes=CAVEATS)
    if approved:
        run("approve", "alloy", "--by", "Test")
    run("build", "-f", format)
    numbered = " ".join(f"({number}) {note}" for number, note in enumerate(CAVEATS, 9))
    assert numbered in text_of(f"output/alloy.{format}")


@pytest.mark.parametrize(
    ("key", "value", "sentence"), [("standard", "AMS 5704", SOURCE), ("uns", "N07718", SOURCE)]
)
def test_a_sentence_that_cites_another_is_named_and_stops_approve(key, value, sentence):
    define(**OWN | {key: value}, assumptions=[SOURCE, LUBRICANT])
    [warning] = run_json("check")["warnings"]
    assert sentence in warning["message"]
    assert sentence in refused("approve", "alloy", "--by", "Test")
    assert status("alloy") == "draft"


def test_a_standard_written_into_the_template_is_held_to_the_definition(project):
    edit("templates/wording.j2", "{{ standard }}", "ASTM B 637")
    said = refused("approve", "a286", "--by", "Test")
    assert "templates/wording.j2: warning: block assumptions: " in said


def test_the_placeholder_for_a_standard_cannot_be_approved():
    define(standard="a standard that the sheet does not name")
    assert "alloy.toml:2: " in refused("approve", "alloy", "--by", "Test")


def test_another_k_leaves_off_the_owners_sentence_on_the_lubricant_and_says_so():
    define(**OWN, assumptions=[SOURCE, LUBRICANT, "Bolts are lubricated with moly."])
    result = run("build", "-f", "md", "--k", "Wax=0.1")
    assert result.stderr.count("so it is left off this sheet") == 2
    text = text_of(result.stdout.split()[0])
    assert "(2) K is usual. (3) K values are as given for this job. DRAFT" in text


@pytest.mark.parametrize("lubricant", ["SAE 30 oil", "graphite to ASTM D217", "Brand 8023"])
def test_the_definitions_own_lubricant_is_no_foreign_citation(lubricant):
    define(lubricant=lubricant, k='Dry = 0.2\nLubricated = 0.13\n"PTFE coated" = 0.1')
    run("approve", "alloy", "--by", "Test")
    assert run("check", "--strict").stderr == ""
