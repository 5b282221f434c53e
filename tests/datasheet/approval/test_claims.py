"""The two rules for an owner's own sentences."""

from pathlib import Path

import pytest

from tests.reading import text_of
from tests.running import define_few, edit, run, status


@pytest.mark.parametrize(
    "claim", ["This table was reviewed.", "Checked by Dr. J. Doe, P.E.", "We have signed it off."]
)
def test_a_sentence_that_may_claim_a_review_is_left_off_a_draft(claim):
    define_few(disclaimer=f"No liability. {claim}")
    assert "left off a draft" in run("build", "-f", "md").stderr
    assert text_of("output/alloy.md").endswith("not been approved. No liability.")
    run("approve", "alloy", "--by", "Test")
    run("build", "-f", "md")
    assert text_of("output/alloy.md").endswith(f"{claim} No liability.")


def test_a_record_that_lists_the_sentences_in_another_order_still_holds():
    run("approve", define_few(disclaimer="No liability. Get it reviewed."), "--by", "Test")
    ordered = "Get it reviewed. No liability."
    edit("materials/approved/alloy.toml", ordered, "No liability. Get it reviewed.")
    assert status("alloy") == "approved"


@pytest.mark.parametrize(
    ("note", "stops"),
    [
        ("It meets ASTM A479.", True),
        ("It is N07001.", True),
        ("Nuts are ASTM A194.", True),
        ("It is S21800 to ASME SA-276.", False),
    ],
)
def test_approve_stops_at_another_standard_or_uns_number(note, stops):
    define_few(uns="S21800", standard="ASTM A276", yield_strength="50 ksi", notes=[note])
    assert ("cites" in run("approve", "alloy", "--by", "Test", code=int(stops)).stderr) == stops
    run("approve", "alloy", "--by", "Test", "--yes")
    run("check", "--strict")


def test_a_customers_k_leaves_off_the_sentence_that_names_our_lubricant():
    define_few(lubricant="moly paste", notes=["K assumes moly paste. Keep it clean."])
    assert "names another lubricant" in run("build", "-f", "md", "--k", "Wax=0.1").stderr
    assert "moly" not in text_of(next(Path("output").iterdir()))
