"""A yield beside the reference table. The expected figures are those of the standards' reprints."""

import os
import subprocess
import tomllib
from pathlib import Path

import pytest

from generator import load_material
from generator.datasheet.engineering.reference import grades_of, narrowed
from tests.running import COMMAND, ROOT, define, edit, posix_only, run, run_json, status

pytestmark = pytest.mark.usefixtures("untried_templates")

DOUBT = "above the reference table"
COPIED = "tensile strength seems to have been copied"


def doubts(*materials):
    warnings = run_json("check", *materials)["warnings"]
    return [each["message"] for each in warnings if DOUBT in each["message"]]


@pytest.mark.parametrize(
    ("uns", "name", "standard", "strength", "listed"),
    [
        ("S21800", "Nitronic 60", "ASTM A276", "500 ksi", "50 ksi yield"),
        ("N07001", "Waspaloy", "ASME SB-637", "111 ksi", "110 ksi yield"),
        ("S17400", "17-4 PH H1150", "ASTM A564", "170 ksi", "H1150) has 105 ksi yield"),
        ("S17400", "17-4", "SA-564, H 1075", "145 ksi", "125 ksi yield"),
        ("S17400", "17-4 PH DH1150", "ASTM A564", "170 ksi", "105 ksi yield"),
        ("S31600", "316 B8M Class I", "ASTM A193", "50 ksi", "30 ksi yield"),
        ("S66286", "A286 660A", "ASTM A453", "105 ksi", "85 ksi yield"),
        ("S17400", "17-4", "ASTM A564", "171 ksi", "170 ksi yield"),
        ("N05500", "K-500", "ASME SF-468", "90 ksi", "at 1 in is above"),
        ("S31600", "316", "ASME SA-193 B8M Cl.1", "45 ksi", "30 ksi yield"),
        ("S31600", "316 Class 2", "ASTM A193", "95 ksi", "up to 1 in) has 80 ksi yield"),
        ("N06600", "600 annealed", "ASTM B166", "40 ksi", "35 ksi yield"),
        ("N10276", "C276", "ASTM B574", "290 MPa", "41 ksi yield"),
        (["S32205"], "Duplex", "ASTM A276", "70 ksi", "65 ksi yield"),
    ],
)
def test_a_yield_above_every_listed_minimum_is_doubted(uns, name, standard, strength, listed):
    define(uns=uns, name=name, standard=standard, yield_strength=strength)
    [doubt] = doubts()
    assert listed in doubt
    assert "source: " in doubt
    assert "model-transcribed" in doubt
    run("check", "--strict", code=1)


@pytest.mark.parametrize(
    "keys",
    [
        {"uns": "N10276", "yield_strength": "283 MPa"},
        {"uns": "N07001", "yield_strength": "760 MPa"},
        {"uns": "N07001", "yield_strength": "60 ksi"},
        {"uns": "S17400", "yield_strength": "170 ksi"},
        {"uns": "N05500", "yield_strength": "100 ksi"},
        {"uns": "N05500", "standard": "ASTM F468", "yield_strength": "90 ksi", "sizes": ["7/8"]},
        {"uns": "N06686", "yield_strength": "400 ksi"},
        {"uns": "R56400", "yield_strength": "400 ksi"},
        {"uns": "S21800", "yield_basis": "cold-worked, by mill certificate"},
    ],
)
def test_what_is_no_cause_for_doubt(keys):
    define(**keys)
    assert run("check", "--strict").stderr == ""


def test_only_a_yield_that_equals_the_tensile_strength_is_called_a_copy():
    define("a", uns="N07001", yield_strength="1103 MPa")
    define("b", uns="N07001", yield_strength="150 ksi")
    assert (COPIED in doubts("a")[0], COPIED in doubts("b")[0]) == (True, False)


def test_waspaloy_alone_is_doubted_by_each_command(project):
    [doubt] = doubts("materials", "materials/drafts")
    assert "Waspaloy (ASTM B637, precipitation hardened) has 110 ksi yield" in doubt
    assert COPIED in doubt
    for command in (
        ["build", "waspaloy", "-f", "md"],
        ["approve", "waspaloy", "--by", "Test", "--yes"],
        ["release", "--version", "1"],
    ):
        assert DOUBT in run(*command).stderr


@posix_only
@pytest.mark.parametrize(
    ("options", "typed", "expected"),
    [
        ([], "n\n", "draft"),
        ([], "\n", "draft"),
        ([], "y\n", "approved"),
        (["--yes"], "", "approved"),
    ],
)
def test_approve_asks_at_a_terminal(options, typed, expected):
    define(uns="S21800")
    keyboard, terminal = os.openpty()
    os.write(keyboard, typed.encode())
    line = [*COMMAND, "approve", "alloy", "--by", "Test", *options]
    done = subprocess.run(line, stdin=terminal, capture_output=True, text=True, timeout=60)
    os.close(keyboard), os.close(terminal)
    assert ("all the same?" in done.stderr) == (not options)
    assert (status("alloy"), done.returncode) == (expected, int(expected == "draft"))


def test_each_shipped_draft_has_the_tables_strengths_and_says_what_is_assumed():
    paths = sorted((ROOT / "materials/drafts").glob("*.toml"))
    assert len(paths) == 17
    for material in map(load_material, paths):
        [grade] = narrowed(grades_of(material.uns), f"{material.name}; {material.standard}")
        bands = zip(material.yield_strength, material.tensile_strength, strict=True)
        assert [(y.up_to, y.strength.psi, t.strength.psi) for y, t in bands] == [
            (each.up_to, 1000 * each.yield_ksi, 1000 * each.tensile_ksi) for each in grade.minimums
        ]
        assert "model-transcribed" in material.source
        assert "assumed" in material.open_question
        assert "may gall" in material.notes[-1]
    assert {each["status"] for each in run_json("list", "drafts")} == {"draft"}
    bolts = [row["yield_strength"] for row in run_json("show", "k500", "7/8-9,1-8")["rows"]]
    assert bolts == [90, 85]


def test_new_fills_in_what_the_table_knows_and_asks_for_k():
    assert "fill in its K," in run("new", "Incoloy 825").stdout
    path = Path("materials/incoloy-825.toml")
    data = tomllib.loads(path.read_text("utf-8"))
    assert (data["uns"], data["yield_strength"], data["k"]) == ("N08825", "35 ksi", {})
    assert data["source"].startswith("ASME II: SB-425; model-transcribed")
    edit(path, "# Dry", "Dry")
    run("check", "--strict")


@pytest.mark.parametrize(
    ("name", "uns", "strength"),
    [
        ("17-4 PH H1150", "S17400", "105 ksi"),
        ("Monel 400", "N04400", ""),
        ("Nitronic 50", "S20910", "55 ksi"),
        ("Nickel 200", "N02200", "15 ksi"),
        ("Inconel 625", "N06625", ""),
        ("Inconel 625 grade 2", "N06625", "40 ksi"),
        ("A286 class B", "S66286", "85 ksi"),
        ("Titanium Grade 5", "R56400", ""),
        ("Incoloy 800", "N08800", "30 ksi"),
        ("Incoloy 800HT", None, ""),
        ("Nickel", None, ""),
    ],
)
def test_new_never_chooses_a_condition_or_a_near_alloy(name, uns, strength):
    run("new", name)
    [path] = Path("materials").glob("*.toml")
    data = tomllib.loads(path.read_text("utf-8"))
    assert (data.get("uns"), data["yield_strength"]) == (uns, strength)


@pytest.mark.parametrize(
    ("name", "sizes", "strengths"),
    [
        ("2507 Super Duplex", "2-4.5,2 1/4-4.5", [80, 75]),
        ("A286 class D", "2 1/2-4,3-4", [105, 95]),
    ],
)
def test_new_keeps_an_open_last_band_and_invents_no_tensile_strength(name, sizes, strengths):
    run("new", name)
    [path] = Path("materials").glob("*.toml")
    assert "tensile_strength" not in tomllib.loads(path.read_text("utf-8"))
    edit(path, "# Dry", "Dry")
    run("check", "--strict")
    assert [row["yield_strength"] for row in run_json("show", path, sizes)["rows"]] == strengths


def test_a_row_with_no_tensile_strength_still_raises_its_doubt():
    define(name="Inconel 625 grade 2", uns="N06625", yield_strength="60 ksi")
    assert "solution annealed) has 40 ksi yield (source: inconel625bolts" in run("check").stderr
