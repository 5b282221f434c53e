"""A caution is free text. It disturbs nothing that is read, and it hides nothing."""

from pathlib import Path

import pytest

from generator import load_material
from tests.running import ALL, FORMATS, define_few, edit, run, run_json, status

CAUTION = (
    "The minimum yield of N07718 is 110 ksi in AMS 5662, not 0.25 of it. This table is superseded. "
    "Min Yield Strength 99.0 KSI is from a DRAFT. Checked by us. Assumptions: (1) none. Revision 9"
)
KEYS = {"uns": "S31600", "sizes": ["1/2-13", "1-8"]}


def approve(**keys):
    run("approve", define_few(**KEYS | keys), "--by", "Test", "--yes")


def test_a_sheet_from_before_the_caution_is_current_and_the_caution_is_told():
    approve()
    run("build", "-f", "md")
    define_few(**KEYS, caution="Ask an engineer.")
    assert (
        "current (revision 1)\n  CAUTION: Ask an engineer.\n" in run("verify", "output/alloy.md")[0]
    )
    assert run_json("verify", "output")[0]["caution"] == "Ask an engineer."


def test_a_caution_that_is_not_todays_is_quoted():
    approve()
    run("build", "-f", "md")
    edit("output/alloy.md", "## Alloy", "## Alloy\n\n> **CAUTION:** Void. Use 55.0 for 1/2-13.")
    said = run("verify", "output/alloy.md").stdout
    assert 'a caution that is not today\'s: "Void. Use 55.0 for 1/2-13."' in said


def test_a_mark_below_a_caution_is_still_a_mark():
    approve()
    run("build", "-f", "md")
    edit("output/alloy.md", "## Alloy", "## Alloy\n\n> **CAUTION:** Hot.\n\nVOID")
    assert run_json("verify", "output", code=1)[0]["reasons"] == ["it is marked 'VOID'"]


def test_force_keeps_what_the_sheet_does_not_print():
    approve()
    run("build", "-f", "md")
    define_few(**KEYS, caution="Ask.", aliases=["A1"], yield_basis="by mill certificate")
    run("import", "output/alloy.md", "--force")
    kept = load_material("alloy")
    assert (kept.caution, kept.aliases, kept.yield_basis) == (
        "Ask.",
        ("A1",),
        "by mill certificate",
    )
    define_few(**KEYS, yield_strength="90 ksi", aliases=["A1"], yield_basis="by mill certificate")
    run("import", "output/alloy.md", "--force")
    kept = load_material("alloy")
    assert (kept.aliases, kept.yield_basis) == (("A1",), None)


@pytest.mark.parametrize("sizes", [KEYS["sizes"], ["UNC", "UNF", "metric"]])
def test_a_caution_disturbs_no_verdict(sizes):
    approve(caution=CAUTION, sizes=sizes)
    run("build", "--catalog", *ALL)
    found = [(x["status"], x["caution"], x["other_caution"]) for x in run_json("verify", "output")]
    assert found == [("current", CAUTION, None)] * 2 * len(FORMATS)


@pytest.mark.parametrize("format", FORMATS)
def test_import_keeps_a_sheets_caution(format):
    approve(caution=CAUTION)
    run("build", "-f", format)
    Path("materials").rename("before")
    run("import", f"output/alloy.{format}")
    material = load_material("alloy")
    assert (material.name, material.caution, status("alloy")) == ("Alloy", CAUTION, "approved")


def test_the_caution_of_a_draft_that_was_never_approved_is_not_called_another():
    run("build", define_few(**KEYS, caution="Ask an engineer."), "-f", "md")
    assert run_json("verify", "output", code=1)[0]["other_caution"] is None
