from pathlib import Path

import pytest

from tests.running import define, run, run_json, snapshot

pytestmark = pytest.mark.usefixtures("untried_templates")


@pytest.mark.parametrize(
    ("keys", "line", "said"),
    [
        ({"tensile_strength": "100,000 psi"}, 3, "the yield equals the tensile strength"),
        ({"k": "Dry = 0.13\nLubricated = 0.20"}, 6, "is above K for Dry"),
        ({"k": "Dry = 0.51"}, 5, "outside the usual 0.05 to 0.5"),
        ({"k": "Oiled = 0.049"}, 5, "outside the usual 0.05 to 0.5"),
        ({"method": '{ proof = "100%", clamp = "75%", area = "formula" }'}, 4, "101.3% of yield"),
        (
            {"method": '{ proof = "90%", clamp = "90%", area = "formula" }', "k": "Oil = 0.1"},
            4,
            "+25%",
        ),
        ({"sizes": ["1/2-31", "1/2-28", "M12x1"]}, 4, "Did you mean 1/2-13"),
        ({"sizes": ["M12x2.5", "M42x4.5"]}, 4, "M12x2.5 is an unusual thread"),
        ({"open_question": "Is it so?"}, 4, "Is it so?"),
    ],
)
def test_warnings(keys, line, said):
    define(**keys)
    [warning] = run_json("check")["warnings"]
    assert (Path(warning["file"]), warning["line"]) == (Path("materials/alloy.toml"), line)
    assert said in warning["message"]
    assert said in run("check", "--strict", code=1).stderr
    assert run_json("check", "--strict", code=1)["ok"] is False


def test_a_sound_definition_passes_and_nothing_is_written():
    define(k="Dry = 0.5\nLubricated = 0.05", tensile_strength="120 ksi")
    before = snapshot()
    assert run("check", "--strict").stderr == ""
    assert snapshot() == before


def test_errors_as_json():
    define(k="Dry = 22")
    assert [each["line"] for each in run_json("check", code=1)["errors"]] == [5]


@pytest.mark.parametrize(
    "keys",
    [
        {"uns": "S21800", "standard": "ASTM A276", "yield_strength": "500 ksi"},
        {"k": "Dry = 0.2\nLubricated = 0.73"},
        {"caution": "Mind it."},
        {"open_question": "Is it so?"},
    ],
)
def test_no_terminal_is_no_yes(keys):
    path = define(**keys)
    assert "Nothing was approved" in run("approve", path, "--by", "Test", code=1).stderr
    assert not Path("materials/approved").exists()
    run("approve", path, "--by", "Test", "--yes")
    assert run_json("list")[0]["status"] == "approved"
