"""An output folder holds no superseded torque."""

import shutil
from contextlib import chdir
from pathlib import Path

import pytest

from tests.running import correct_waspaloy, edit, refused, run, snapshot, write

pytestmark = pytest.mark.usefixtures("small_project")
OUTDATED = {"catalog.md", "catalog.html", "waspaloy.html"}


@pytest.fixture(autouse=True)
def built(small_project):
    run("build", "--catalog", "-f", "md,html")


def test_a_correction_moves_each_outdated_file_and_no_other():
    write("output/minutes.md", "Waspaloy, revision 1: 143.6")
    before = snapshot("output")
    correct_waspaloy()
    said = run("build", "-f", "md")
    assert snapshot("output/superseded") == {name: before[name] for name in OUTDATED}
    assert not any(Path("output", name).exists() for name in OUTDATED)
    assert Path("output/minutes.md").exists()
    assert (said.stdout + said.stderr).count("superseded") == 1


def test_a_new_caution_outdates_a_file_too():
    edit("materials/nitronic-60.toml", "[k]", 'caution = "Mind it."\n[k]')
    run("build", "-f", "md")
    assert "nitronic-60.html" in snapshot("output/superseded")


def test_nothing_that_was_moved_there_is_replaced():
    write("output/superseded/waspaloy.html", "earlier")
    correct_waspaloy()
    run("build", "-f", "md")
    moved = snapshot("output/superseded")
    assert (moved["waspaloy.html"], "waspaloy (2).html" in moved) == (b"earlier", True)


def test_check_only_names_them():
    correct_waspaloy()
    before = snapshot("output")
    said = run("build", "-f", "md", "--check", code=1)
    assert "waspaloy.html" in said.stdout + said.stderr
    assert snapshot("output") == before


def test_no_file_is_replaced_by_a_lower_revision(tmp_path):
    correct_waspaloy()
    run("build", "-f", "md")
    shutil.copytree("output", tmp_path / "output")
    with chdir(tmp_path):
        before = snapshot()
        assert "holds revision 2 of waspaloy" in refused("build", "-f", "md")
        assert snapshot() == before
