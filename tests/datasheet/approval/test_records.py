import datetime
import re
from pathlib import Path

import pytest

from tests.reading import CLAIM, PUBLISHED, published, rows_of, text_of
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

DEFINITION, RECORD = "materials/nitronic-60.toml", "materials/approved/nitronic-60.toml"


def test_the_published_sheets_are_the_first_records():
    listed = run_json("list")
    assert [(each["id"], each["status"]) for each in listed] == [(i, "approved") for i in PUBLISHED]
    approval = {"by": None, "date": None, "source": "the published sheet", "reason": None}
    assert listed[0]["approval"] == approval
    assert run("diff").stdout.count("matches") == 5


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("50 ksi", "51 ksi"),
        ("50 ksi", "50.0000001 ksi"),
        ("0.18", "0.19"),
        ("Nitronic 60", "Nitronic 50"),
        ("S21800", "S20910"),
        ("A276", "A479"),
        ("molybdenum disulfide", "copper"),
        ("Lubricated", "Waxed"),
        ("Lubricated = 0.13", ""),
        ("format = 1", 'method = "stated"'),
        ("format = 1", 'notes = ["More."]'),
        ("format = 1", 'assumptions = ["Valid for reused bolts up to 1400 F."]'),
        ("format = 1", 'disclaimer = "None."'),
        ("format = 1", 'sizes = ["1/2", "M12"]'),
    ],
)
def test_a_changed_input_makes_a_draft(project, old, new):
    edit(DEFINITION, old, new)
    assert status("nitronic-60") == "draft"
    run("diff", code=1)


@pytest.mark.parametrize("new", ['sizes = ["1/2"]', 'units = "si"', 'torque_unit = "in-lbf"'])
def test_fewer_sizes_or_other_units_do_not(project, new):
    edit(DEFINITION, "format = 1", new)
    edit(DEFINITION, "50 ksi", "50,000 psi")
    assert status("nitronic-60") == "approved"


@pytest.mark.parametrize("format", FORMATS)
def test_a_draft_is_marked_in_place_of_the_claim(format):
    define("own", disclaimer="Our engineer reviewed this table. Use it at your own risk.")
    define("standard", notes=["Keep it clean."])
    said = run("build", "-f", format).stderr
    assert '"Our engineer reviewed this table." may claim a review, so it is left off' in said
    for id, rest in [("own", "at your own risk"), ("standard", "no liability")]:
        text = text_of(f"output/{id}.{format}")
        assert re.search(f"DRAFT.*Min Yield.*DRAFT: .*{rest}", text)
        assert "reviewed" not in text


def test_no_figure_flows_from_a_record_into_a_sheet(project):
    edit(RECORD, "1431.0", "9999.0")
    run("build", "nitronic-60", "-f", "md")
    assert rows_of("output/nitronic-60.md") == published("nitronic-60")
    assert CLAIM not in text_of("output/nitronic-60.md")


def test_a_damaged_record_is_named(project):
    edit(RECORD, "1431.0, ", "")
    assert f"{RECORD}:22: 1/4-20 needs 5 figures" in refused("build")


def test_diff_then_approve(project):
    edit(DEFINITION, "0.18", "0.198")
    shown = run("diff", "nitronic-60", code=1).stdout
    assert "k.Dry: 0.18 -> 0.198" in shown
    assert re.search(r"1-8 +Dry torque +313.6 +345.0 +\+10.01%", shown)
    [data] = run_json("diff", "nitronic-60", code=1)
    assert len(data["cells"]) == 24
    assert data["cells"][0] == {
        "size": "1/4-20",
        "column": "Dry torque",
        "old": 4.0,
        "new": 4.4,
        "percent": 10.0,
    }
    approving = run("approve", "Nitronic 60", "--by", 'A "B" C').stdout
    assert "k.Dry: 0.18 -> 0.198" in approving
    assert "Every Dry torque is 10% higher" in approving
    approval = run_json("list", "nitronic-60")[0]["approval"]
    assert approval["by"] == 'A "B" C'
    assert abs(datetime.date.fromisoformat(approval["date"]) - datetime.date.today()).days <= 1
    run("diff")


def test_any_material_can_be_approved():
    method = '{ proof = "87.5%", clamp = "75%", area = "formula" }'
    define(yield_strength=BANDED, method=method, units="si", sizes=["#0-80", "M8"], k='"A.b" = 0.1')
    run("approve", "alloy", "--by", "Test", "--yes")
    run("build", "-f", "md", "--units", "us")
    assert CLAIM in text_of("output/alloy-us.md")


def test_an_approved_draft_can_move_up(project):
    run("approve", "a286", "--by", "Test", "--yes")
    Path("materials/drafts/a286.toml").rename("materials/a286.toml")
    assert status("a286") == "approved"


def test_a_copy_in_drafts_cannot_take_the_live_record(project):
    copy = write("materials/drafts/nitronic-60.toml", Path(DEFINITION).read_bytes())
    assert "has the same id" in refused("approve", copy, "--by", "Test")


def test_build_says_why_a_sheet_is_a_draft():
    said = run("build", "waspaloy", "-f", "md", "--sizes", "1/2,M12").stdout
    assert "(draft; sizes not approved: M12x1.75)" in said


def test_the_installed_package_is_never_written_to():
    assert "torquesheet init" in refused("approve", "a286", "--by", "Test")
    assert status("a286") == "draft"
    assert not snapshot()
