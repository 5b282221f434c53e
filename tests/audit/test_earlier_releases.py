"""The files that earlier releases built. Those of commit 0bce9a9 have the K values in one row."""

import shutil
import tomllib
from pathlib import Path

import pytest

from tests.running import FORMATS, ROOT, edit, run, run_json

FROZEN = ROOT / "tests/data/built-by-0bce9a9"


def test_its_sheets_catalogs_and_schedules_verify():
    shutil.copytree(FROZEN, ".", dirs_exist_ok=True)
    found = [(each["status"], each["revision"]) for each in run_json("verify", "held")]
    assert found == [("current", 1)] * 3 * len(FORMATS)


@pytest.mark.parametrize("format", FORMATS)
def test_its_sheets_import(format):
    Path("materials").mkdir()
    run("import", FROZEN / f"held/sample.{format}")
    definition = tomllib.loads(Path("materials/sample.toml").read_text("utf-8"))
    assert definition["k"] == {"Dry": 0.2, "Lubricated": 0.13}
    assert "77.5" in run("show", "sample", "1/2-13").stdout


def test_the_first_release_printed_no_revision():
    shutil.copytree(ROOT / "tests/data/built-by-932ae5f", ".", dirs_exist_ok=True)
    assert [each["status"] for each in run_json("verify", "held")] == ["current"] * 6
    edit("held/band.md", "under 6 inches", "over 6 inches")
    assert run_json("verify", "held/band.md", code=1)[0]["status"] == "not approved"


def test_the_second_releases_catalogs_lack_a_torque_unit():
    shutil.copytree(ROOT / "tests/data/built-by-9bda3ed", ".", dirs_exist_ok=True)
    assert [each["status"] for each in run_json("verify", "held")] == ["current"] * 3


def test_a_printed_page_whose_title_stands_beside_several_rows_of_k_values(browser):
    shutil.copytree(ROOT / "tests/data/many-conditions-0bce9a9", ".", dirs_exist_ok=True)
    with browser.new_page() as tab:
        tab.goto(Path("many.html").absolute().as_uri())
        tab.pdf(path="held.pdf")
    assert run_json("verify", "held.pdf")[0]["status"] == "current"
