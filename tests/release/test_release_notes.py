"""The paragraphs that open the notes, as a customer who holds an earlier sheet reads them."""

import json
import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from tests.reading import lines_of
from tests.running import AWKWARD, ROOT, define, edit, run, write

SIZES = ["1/4-20", "1/2-13", "1-8"]
REASON = "The tensile strength had been taken for the yield"


def approve(id="alloy", reason=None):
    run("approve", id, "--by", "Test", *(["--reason", reason] if reason else []), "--yes")


def revise(reason=None, **keys):
    define(**{"sizes": SIZES} | keys)
    approve(reason=reason)


def bands(small, large):
    return f'[{{ up_to = "1/4", value = "{small} ksi" }}, {{ value = "{large} ksi" }}]'


def opening(previous="old/manifest.json"):
    """Release, and return the notes' paragraphs before the list of materials."""
    run("release", "--version", "9", "--previous", previous)
    blocks = Path("dist/RELEASE_NOTES.md").read_text("utf-8").split("\n\n- ")[0]
    return lines_of(write("opening.md", blocks))[2:]


@pytest.fixture(scope="module")
def first_release(tmp_path_factory):
    with chdir(folder := tmp_path_factory.mktemp("released")):
        revise()
        run("release", "--version", "1", "-o", "old")
    return folder


@pytest.fixture
def released(first_release):
    shutil.copytree(first_release, ".", dirs_exist_ok=True)


def test_the_correction_of_waspaloy_reads_as_the_docs_show_it(small_project):
    run("release", "--version", "1", "-o", "old")
    edit("materials/waspaloy.toml", '"160 ksi"', '"110 ksi"')
    edit("materials/waspaloy.toml", "caution =", "# caution =")
    approve("waspaloy", REASON)
    [paragraph] = opening()
    assert paragraph == (
        f"Waspaloy is now at revision 2. Reason: {REASON}. Yield strength: 160 ksi → 110 ksi. "
        "Every torque is 31% lower. Its caution was removed."
    )
    docs = (ROOT / "docs/releasing.md").read_text("utf-8")
    assert paragraph in docs.replace("\n> ", " ").replace("**", "")


@pytest.mark.parametrize(
    ("keys", "ending"),
    [
        ({"yield_strength": "120 ksi"}, "100 ksi → 120 ksi. Every torque is 20% higher."),
        ({"yield_strength": bands(90, 50)}, "Every torque is 10% to 50% lower."),
        ({"yield_strength": bands(100, 50)}, "6 torques, 4 are 50% lower and 2 are unchanged."),
        ({"yield_strength": bands(110, 50)}, "6 torques, 4 are 50% lower and 2 are 10% higher."),
        ({"yield_strength": bands(90, "99.6")}, "Every torque is up to 10% lower."),
        ({"yield_strength": "100.3 ksi"}, "2 are less than 1% higher and 1 is unchanged."),
        (
            {"k": "Dry = 0.22\nLubricated = 0.13"},
            "K for Dry: 0.20 → 0.22. Every Dry torque is 10% higher. "
            "No Lubricated torque has changed.",
        ),
        (
            {"k": "Dry = 0.20\nWaxed = 0.10"},
            "The Waxed torques were added. The Lubricated torques were removed. "
            "Apart from those, no torque has changed.",
        ),
        ({"standard": "ASTM X2"}, "Standard: ASTM X1 → ASTM X2. No torque has changed."),
        ({"notes": ["Mind it."]}, "The wording of its notes has changed. No torque has changed."),
        ({"caution": "Mind it."}, "revision 1. No torque has changed. It carries a new caution."),
        ({"units": "si"}, "revision 1. Units: US, ft-lbf → SI, N·m. No torque has changed."),
        ({"units": "si", "yield_strength": "50 ksi"}, "N·m. Every torque is 50% lower."),
        (
            {"sizes": [*SIZES, "M8"]},
            "Sizes added: M8x1.25. Apart from those, no torque has changed.",
        ),
        ({"sizes": ["UNC"]}, "sizes were added. Apart from those, no torque has changed."),
        (
            {"sizes": SIZES[1:], "yield_strength": "50 ksi"},
            "Sizes removed: 1/4-20. Apart from those, every torque is 50% lower.",
        ),
        ({"k": "Waxed = 0.10"}, "The Lubricated torques were removed."),
    ],
)
def test_the_effect_in_words(released, keys, ending):
    revise(**keys)
    [paragraph] = opening()
    assert paragraph.endswith(ending)


def test_every_revision_since_the_release_gives_its_reason_and_the_effect_is_their_sum():
    revise("Not this one.")
    run("release", "--version", "1", "-o", "old")
    revise("A misprint.", yield_strength="50 ksi")
    revise(yield_strength="60 ksi")
    revise("Why not?", yield_strength="80 ksi")
    assert opening() == [
        "Alloy is now at revision 4. Reason for revision 2: A misprint. "
        "No reason was recorded for revision 3. Reason for revision 4: Why not? "
        "Yield strength: 100 ksi → 80 ksi. Every torque is 20% lower."
    ]


def test_a_new_and_a_withdrawn_material(released):
    Path("materials/alloy.toml").unlink()
    define("newcomer", caution="Mind it.")
    approve("newcomer", "Now in stock")
    assert opening() == [
        "Newcomer is new, at revision 1. Reason: Now in stock. It carries a caution.",
        "Alloy is withdrawn: this release has no sheet for it.",
    ]


def test_a_material_under_another_id_is_neither_new_nor_withdrawn(released):
    revise(yield_strength="50 ksi")
    for folder in ("materials", "materials/approved"):
        Path(folder, "alloy.toml").rename(Path(folder, "other.toml"))
    [paragraph] = opening()
    assert paragraph.endswith("File name: alloy → other. Every torque is 50% lower.")


def test_the_effect_is_on_the_figure_that_was_released(released):
    manifest = json.loads(Path("old/manifest.json").read_text("utf-8"))
    entry = manifest["materials"]["alloy"]
    del entry["revision"]  # so that no record speaks against the manifest
    entry["figures"]["1-8"][-1] = str(2 * float(entry["figures"]["1-8"][-1]))
    write("old/manifest.json", json.dumps(manifest))
    [paragraph] = opening()
    assert paragraph.endswith("Of the 3 Lubricated torques, 1 is 50% lower and 2 are unchanged.")


@pytest.mark.parametrize(("folder", "number"), [("format-1", 2), ("format-2", 3)])
def test_after_the_manifest_of_an_earlier_release(folder, number):
    shutil.copytree(ROOT / "tests/data" / folder, ".", dirs_exist_ok=True)
    edit("materials/sample.toml", "Dry = 0.2", "Dry = 0.1")
    approve("sample", REASON)
    [paragraph] = opening("manifest.json")
    assert paragraph.startswith(f"Sample is now at revision {number}. Reason: {REASON}. K for Dry")
    assert "Dry torque is 50% lower." in paragraph


@pytest.mark.parametrize("text", [AWKWARD, "# 1. <!-- ![a](b) ~~c~~ **"])
def test_a_reason_and_a_name_stay_text(released, text):
    revise(text, name=text)
    [paragraph] = opening()
    assert paragraph.startswith(f"{text} is now at revision 2. Reason: {text}. Name: Alloy → ")
