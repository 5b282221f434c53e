from pathlib import Path

import pytest

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.matching import index_entries, matches, suggestions
from generator.errors import Origin
from generator.files.names import slug
from tests.running import define, refused, run, run_json, write

ALLOYS = {
    "17-4 PH H900": "S17400",
    "2205 Duplex": ["S31803", "S32205"],
    "Nitronic 60": "UNS S21800",
    "Waspaloy": "N07001",
    "Inconel® 625": "N06625",
    "Inconel 718": "N07718",
    "Titanium Grade 2": "R50400",
    "Monel K-500": "N05500",
    "304L Stainless": "S30403",
    "316 B8M Grade 1 Class 2": "S31600",
}
INDEX = index_entries(
    [
        Entry(slug(name), {"name": name, "uns": uns}, Origin(Path("a")))
        for name, uns in ALLOYS.items()
    ]
)


@pytest.mark.parametrize(
    ("name", "queries"),
    [
        ("Nitronic 60", ["S21800", "uns s21800", "UNS-S21800", "nitronic60", "60"]),
        ("2205 Duplex", ["duplex 2205", "Duplex2205", "S32205", "duplex", "2205 SS"]),
        ("17-4 PH H900", ["17-4PH", "17 4 ph", "174PH", "H 900 17–4", "17-4H900", "S17400 H900"]),
        ("17-4 PH H900", ["17-4PHH900", "174PHH900"]),
        ("Inconel 718", ["718", " 718  INCONEL", "Inconel™ 718", "Alloy 718"]),
        ("Monel K-500", ["k500", "MonelK500", "K 500 monel"]),
        ("304L Stainless", ["304 L", "stainless 304l"]),
        ("316 B8M Grade 1 Class 2", ["b8m 316", "class 2 316"]),
    ],
)
def test_an_alloy_as_people_write_it(name, queries):
    for query in queries:
        assert [entry.name for entry in matches(INDEX, query)] == [name], query


@pytest.mark.parametrize(
    "query",
    [
        *["2507 duplex", "super duplex", "17-4 H1150", "S17400 H1150", "17-7 PH", "inconel 600"],
        *["nitronic 50", "nimonic 60", "incoloy 625", "titanium grade 5", "monel 400", "S21801"],
        *["17", "174", "71", "22", "21800", "304", "316L", "B8", "grade 2 class 1", "", "-", "k"],
    ],
)
def test_another_grade_is_neither_taken_nor_suggested(query):
    assert matches(INDEX, query) == suggestions(INDEX, query) == []


@pytest.mark.parametrize(
    ("query", "id"),
    [("waspalloy", "waspaloy"), ("inconnel 718", "inconel-718"), ("Alloy 60", "nitronic-60")],
)
def test_a_misspelling_is_only_suggested(query, id):
    assert matches(INDEX, query) == []
    assert [entry.id for entry in suggestions(INDEX, query)] == [id]


def test_several_matches_in_the_folder_and_its_drafts_are_listed():
    define("a", name="Inconel 718"), define("drafts/b", name="Inconel 718 Aged")
    assert "several materials match '718'. Use an id: a, b." in refused("build", "718")
    assert [run_json("list", query)[0]["id"] for query in ("inconel 718", "aged")] == ["a", "b"]


def test_a_folder_comes_before_a_loose_match():
    define("a", name="Inconel 718")
    write("718/b.toml", Path("materials/a.toml").read_bytes())
    assert run_json("list", "718")[0]["id"] == "b"


def test_a_broken_file_is_not_passed_over_for_another_match():
    define("a", name="Inconel 718"), write("materials/alloy-718.toml", "name = ")
    assert "Use an id: a, alloy-718." in refused("list", "718")
    assert "not valid TOML" in refused("list", "718 alloy")


@pytest.mark.parametrize(
    ("file", "text", "could_hold_it"),
    [
        ("h1150.toml", 'uns = "S17499"\nname = "17-4 PH H1150', True),
        ("list.csv", "Name,UNS,Spec,Yeild (ksi),K Dry\nH1150,S17499,X,105,0.2", True),
        ("list.xlsx", b"PK\x03\x04\0", True),
        ("other.toml", 'uns = "N07718"\nname = "Inconel', False),
    ],
)
def test_a_match_is_not_chosen_while_a_broken_file_could_hold_another(file, text, could_hold_it):
    define("h900", uns="S17499"), write(f"materials/{file}", text)
    said = run("show", "S17499", code=int(could_hold_it)).stderr
    assert (file in said) == could_hold_it


@pytest.mark.parametrize(
    ("id", "queries"),
    [
        ("2205-duplex", ["1.4462", "W.Nr. 1.4462", "F51", "SAF2205", "S32205"]),
        ("330-stainless", ["RA330", "RA 330", "Alloy 330"]),
        ("alloy-20", ["Carpenter 20", "20Cb-3", "Alloy"]),
        ("a286", ["Gr 660", "Gr.660", "660", "ASTM A453 Grade 660 Class A", "A-286"]),
        ("316-stainless-b8m-class-2", ["B8M Cl.2", "SA-193 B8M Cl 2", "B8M class 2"]),
        ("304-stainless-b8-class-2", ["B8 Cl.2", "304 class 2"]),
        ("316-stainless-f593-cw", ["F593G", "316 F593"]),
        ("hastelloy-c276", ["C-276", "Alloy C276", "2.4819"]),
        ("hastelloy-b2", ["Hastelloy B-2"]),
        ("al-6xn", ["AL6XN", "N08367"]),
        ("titanium-grade-2", ["Ti Gr 2", "CP Grade 2"]),
        ("monel-k-500", ["K500", "N05500"]),
        ("17-4-ph-h900", ["1.4542 H900", "17-4PH H900"]),
    ],
)
def test_a_trade_name_finds_its_shipped_alloy_with_no_note(id, queries):
    for query in queries:
        assert [each["id"] for each in run_json("list", query)] == [id], query
        assert query == "Alloy" or run("list", query).stderr == "", query


@pytest.mark.parametrize(
    "query",
    [
        *["17-4 H1150", "Monel 400", "Ti Gr 5", "2507", "Nitronic 50", "Hastelloy B", "316L"],
        *["Gr 660 Class D", "B637", "F53", "1.4410", "Incoloy 825", "Alloy 60", "Hastelloy X"],
    ],
)
def test_another_alloy_finds_none_of_the_shipped_ones(query):
    assert "no material" in refused("list", query)


@pytest.mark.parametrize(
    ("query", "taken", "other"),
    [
        ("17-4", "17-4 PH H900", "17-4 PH H1150 (105 ksi)"),
        ("1.4542", "17-4 PH H900", "17-4 PH H1025 (145 ksi)"),
        ("Monel", "Monel K-500", "Monel 400"),
        ("Titanium", "Titanium Grade 2", "Titanium Grade 5"),
        ("Grade 2", "Titanium Grade 2", "Inconel 625"),
    ],
)
def test_a_name_that_could_mean_another_grade_is_refused(query, taken, other):
    said = run("build", query, code=1).stderr
    assert f"type '{taken}'" in said
    assert other in said
    run("check", taken)


def test_an_alias_never_takes_a_query_from_a_name_and_is_no_part_of_a_review():
    define("a", name="Zeron 100")
    run("approve", "a", "--by", "Test", "--yes")
    define("a", name="Zeron 100", aliases=["F55"]), define("b", aliases="Zeron")
    found = [run_json("list", query)[0] for query in ("zeron", "f55")]
    assert [(each["id"], each["status"]) for each in found] == [("a", "approved")] * 2


def test_an_accent_is_no_difference_but_a_voicing_mark_is():
    define("a", name="Légier ガス 7")
    assert run_json("list", "legier ガス")[0]["id"] == "a"
    assert "no material" in refused("list", "legier カス")
