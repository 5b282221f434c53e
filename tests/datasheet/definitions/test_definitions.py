import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

from generator import load_material
from generator.datasheet.definitions.schema import json_schema
from tests.running import BANDED, ROOT, define, refused, run, run_json, snapshot, write

pytestmark = pytest.mark.usefixtures("untried_templates")

CLEAN = 'name = "Légère A-1"\nstandard = "B 637"\nyield_strength = "160 ksi"\n[k]\nDry = 0.22\n'


def test_every_mistake_of_every_file_in_one_run():
    write(
        "materials/a.toml",
        'name = "A"\nnotes = [\n  """one\ntwo""",\n  7,\n]\nyeild_strength = "1 ksi"\n'
        'method = { proof = "90%", clamp = "175%", area = "formula" }\n[k]\nDry = 22\n',
    )
    write("materials/b.toml", 'name = "B"\nyield_strength = 160 ksi\n')
    define("c", name="合金", yield_strength="160", sizes=["1/2-13", "1/2-1"])
    define("good")
    expected = [
        "materials/b.toml:2: not valid TOML",
        "materials/a.toml:1: 'standard' is missing",
        "materials/a.toml:5: notes: must be text",
        "materials/a.toml:7: unknown key 'yeild_strength'. Did you mean 'yield_strength'?",
        "materials/a.toml:8: method.clamp: '175%' is impossible",
        "materials/a.toml:10: k.Dry: a K of 22 is impossible: K is above 0 and below 1. Did you",
        "materials/c.toml:1: name: the PDF font cannot print '合' (U+5408",
        "materials/c.toml:3: yield_strength: '160' has no unit",
        "materials/c.toml:4: sizes: 1/2-1 is an impossible thread",
    ]
    lines = refused("build").splitlines()
    assert [line[: len(start)] for line, start in zip(lines, expected, strict=True)] == expected
    assert not Path("output").exists()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"format": 2, "novelty": 1}, ":4: format 2 is not one"),
        ({"tensile_strength": "90 ksi"}, ":4: tensile_strength: '90 ksi' is below the yield"),
        ({"yield_strength": BANDED, "tensile_strength": "90 ksi"}, "below the yield strength, 95"),
        ({"yield_strength": BANDED, "sizes": ["2-4.5"]}, ":4: sizes: 2-4.5 is above the last"),
        ({"yield_strength": '[{ up_to = "1", value = "95 ksi" }]'}, "1 1/2-6 is above the last"),
        ({"yield_strength": '[{ value = "9 ksi" }, { value = "8 ksi" }]'}, "only the last band"),
        ({"yield_strength": BANDED.replace("1 1/2", "1/2")}, "from small up"),
        ({"yield_strength": '[{ upto = "1", value = "95 ksi" }]'}, "Did you mean 'up_to'"),
        ({"k": ""}, "needs 1 to 8 conditions"),
        ({"k": "\n".join(f"c{n} = 0.2" for n in range(9))}, "needs 1 to 8 conditions"),
        ({"k": "Dry = 0.2\ndry = 0.3"}, "differ only in letter case"),
        ({"k": 'Dry = 0.2\nlubricant = "oil"'}, "Move it above the [k] line"),
        ({"k": "Dry = 0,22"}, ":5: not valid TOML: Expected newline"),
        ({"k": "Dry = nan"}, ":5: k.Dry"),
        ({"k": "Dry = 1e99999999999999999999999"}, ":5: k.Dry"),
        ({"method": "statd"}, "Did you mean 'stated'"),
        ({"units": "metric"}, "Choose from: us, si"),
        ({"name": "A\u0007"}, "U+0007"),
        ({"name": "A\ufffe"}, "U+FFFE"),
        ({"name": " "}, "is empty"),
    ],
)
def test_a_mistake_is_named(keys, said):
    define(**keys)
    assert said in refused("build", "-f", "md")


def test_a_character_that_only_the_pdf_lacks_still_builds_as_markdown():
    define(name="合金")
    run("build", "-f", "md")
    assert "合金" in Path("output/alloy.md").read_text("utf-8")


def test_bands_as_an_array_of_tables_have_lines():
    bands = '[[yield_strength]]\nup_to = "1"\nvalue = "95 ksi"\n[[yield_strength]]\nvalue = "x"\n'
    write("a.toml", f'name = "A"\nstandard = "B"\nk.Dry = 0.2\n{bands}')
    assert refused("check", "a.toml").startswith("a.toml:8: yield_strength.value:")


@pytest.mark.parametrize(
    "data",
    [
        *map(CLEAN.encode, ["utf-8-sig", "utf-16", "cp1252"]),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(" ", "\u00a0").replace("-", "\u2011").encode(),
    ],
)
def test_ordinary_files_read_as_clean_ones(data):
    assert load_material(write("x/a.TOML", data)) == load_material(write("a.toml", CLEAN))


def test_lock_files_and_hidden_files_are_passed_over():
    define()
    for name in ("~$list.xlsx", "._alloy.toml", "notes.txt"):
        write(f"materials/{name}", b"\xff\0junk")
    assert [each["id"] for each in run_json("list")] == ["alloy"]


def test_a_material_by_id_name_file_or_folder():
    for query in ("17-4-ph-h900", "17-4 ph h900", ROOT / "materials/17-4-ph-h900.toml"):
        assert [each["id"] for each in run_json("list", query, query)] == ["17-4-ph-h900"]
    assert len(run_json("list", "materials/drafts")) == 17
    assert "Did you mean 'waspaloy'?" in refused("build", "waspalloy")


def test_ids_that_differ_by_case_collide():
    define()
    write("other/ALLOY.toml", CLEAN)
    assert "'ALLOY' collides with 'alloy'" in refused("build", "materials", "other")


@pytest.mark.parametrize(
    "id", ["../up", "/etc/x", "a\\b", "C:x", "..", "NUL", "catalog", "x" * 200]
)
def test_an_id_never_leaves_the_output_folder(id):
    write("materials/a.csv", f"id,name,standard,yield_strength,k_dry\n{id},A,B,90 ksi,0.2")
    before = snapshot()
    assert "a.csv:2: row 2, column A (id): the id" in refused("build")
    assert snapshot() == before


def test_the_schema_is_fresh_and_fits_the_definitions():
    schema = json.loads((ROOT / "materials/definition.schema.json").read_text("utf-8"))
    assert schema == json.loads(json_schema()), "run: make schema"
    for path in [*ROOT.glob("materials/*.toml"), *ROOT.glob("materials/drafts/*.toml")]:
        jsonschema.validate(tomllib.loads(path.read_text("utf-8")), schema)
    for wrong in ({"yeild": 1}, {"k": {"Dry": 22}}, {"units": "metric"}, {"method": "x"}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(tomllib.loads(CLEAN) | wrong, schema)
