"""Rules about records, each in a case where it alone keeps something from counting as approved."""

import json
import re
from pathlib import Path

import pytest

from tests.running import define, edit, refused, run, status, write

pytestmark = pytest.mark.usefixtures("small_project")

RECORD = Path("materials/approved/alloy.toml")


def approve(*options, **keys):
    run("approve", define(**{"sizes": ["1/2-13", "1-8"]} | keys), "--by", "Test", *options)


def looked_up_sizes(*options):
    """The sizes that the look-up of an HTML catalog offers."""
    run("build", "alloy", "--catalog", "-f", "html", *options)
    [catalog] = Path("output").glob("catalog*.html")
    data = re.search(r'id="figures">(.*?)</script>', catalog.read_text("utf-8"))[1]
    catalog.unlink()
    return [row["size"] for row in json.loads(data)[0]["sizes"]]


def test_a_further_size_is_offered_only_while_its_figures_equal_the_record():
    approve("--sizes", "3/4-10")
    assert "3/4-10" in looked_up_sizes()
    edit(RECORD, "0.3340", "0.3350")
    assert (status("alloy"), looked_up_sizes()) == ("approved", ["1/2-13", "1-8"])


def test_a_request_for_some_sizes_is_offered_no_further_ones():
    approve("--sizes", "3/4-10")
    assert looked_up_sizes("--sizes", "1-8") == ["1-8"]


def test_two_revisions_with_one_number():
    approve()
    approve(yield_strength="90 ksi")
    edit(RECORD, "revision = 2", "revision = 1")
    assert "revision 1 is not before this one" in refused("build", "alloy")


def test_a_record_without_its_wording_table_still_covers_the_wording():
    approve()
    write(RECORD, re.sub(r"(?s)\[wording\].*?(?=\[figures\])", "", RECORD.read_text("utf-8")))
    define(sizes=["1/2-13", "1-8"], notes=["Valid for reused bolts."])
    assert status("alloy") == "draft"


def test_another_method_is_a_draft_even_where_it_gives_the_same_figures():
    approve(sizes=["1/4-20"])
    define(sizes=["1/4-20"], method='{ proof = "90%", clamp = "75%" }')
    assert status("alloy") == "draft"


def test_another_k_is_a_draft_even_where_it_gives_the_same_figures():
    approve(sizes=["1/4-20"])
    define(sizes=["1/4-20"], k="Dry = 0.200001\nLubricated = 0.13")
    assert status("alloy") == "draft"


@pytest.mark.parametrize("change", ["an input", "a figure"])
def test_further_sizes_lapse_with_what_they_were_approved_for(change):
    approve("--sizes", "3/4-10")
    if change == "an input":
        approve(standard="ASTM X2")
    else:
        edit(RECORD, "0.1419", "0.1420")
        approve()
    assert "(draft" in run("build", "alloy", "-f", "md", "--sizes", "3/4-10").stdout


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"standard": "a standard that the sheet does not name"}, "is a placeholder"),
        ({"notes": ["The yield is that of AMS 5704."]}, "cites AMS 5704"),
    ],
)
def test_what_no_reviewed_sheet_may_say(keys, said):
    assert said in refused("approve", define(**keys), "--by", "Test")
    assert not RECORD.exists()


def test_a_sheet_with_one_size_that_is_not_approved_claims_no_review():
    approve()
    run("build", "alloy", "-f", "md", "--sizes", "1/2-13,3/4-10")
    text = next(Path("output").iterdir()).read_text("utf-8")
    assert ("DRAFT" in text, "Revision" in text) == (True, False)
