"""Old figures must not come back: not as a copy, and not by a reverted approval."""

import shutil
from pathlib import Path

import pytest

from tests.running import correct_waspaloy, define_few, edit, refused, run, snapshot, write

pytestmark = pytest.mark.usefixtures("untried_templates")

PREVIOUS = "--previous", "old/manifest.json"


def copy_nitronic():
    for folder in ("materials", "materials/approved"):
        shutil.copy(f"{folder}/nitronic-60.toml", f"{folder}/nitronic-backup.toml")


@pytest.mark.parametrize(("old", "new"), [("50 ksi", "45 ksi"), ("0.18", "0.19")])
def test_a_backup_with_other_figures_stops_every_command(small_project, old, new):
    copy_nitronic()
    run("release", "--version", "1", "-o", "alike")
    edit("materials/nitronic-60.toml", old, new)
    run("approve", "nitronic-60", "--by", "Test", "--yes")
    said = refused("release", "--version", "2")
    assert "are both approved as Nitronic 60" in said
    assert not Path("dist").exists()
    order = write("order.txt", "1/2-13 Nitronic 60")
    for command in (["check"], ["list"], ["build", "nitronic-backup"], ["order", order]):
        assert "are both approved" in "".join(run(*command, code=1))


def test_one_name_may_cover_other_sizes_with_other_figures():
    define_few("small", name="Bolt", sizes=["1/2"])
    define_few("large", name="Bolt", sizes=["1"], yield_strength="80 ksi")
    (
        run("approve", "small", "--by", "Test", "--yes"),
        run("approve", "large", "--by", "Test", "--yes"),
    )
    assert "2 materials" in run("release", "--version", "1").stdout


@pytest.fixture
def reverted(small_project):
    """Revision 2 was released, and then its commit was reverted."""
    before = snapshot("materials")
    correct_waspaloy(110)
    run("release", "--version", "1", "-o", "old")
    for name, data in before.items():
        write(f"materials/{name}", data)


@pytest.mark.parametrize("options", [PREVIOUS, ("-o", "old")])
def test_a_revision_may_not_go_back(reverted, options):
    said = refused("release", "--version", "2", *options)
    assert "release 1 held revision 2 of waspaloy, so revision 1 would be a step back" in said


def test_nor_under_another_id(reverted):
    for folder in ("materials", "materials/approved"):
        Path(folder, "waspaloy.toml").rename(Path(folder, "n07001.toml"))
    assert "step back" in refused("release", "--version", "2", *PREVIOUS)


@pytest.mark.parametrize("approvals", [[105], [105, 100]])
def test_one_number_may_not_have_two_contents(reverted, approvals):
    for ksi in approvals:
        correct_waspaloy(ksi)
    assert "other contents under that number" in refused("release", "--version", "2", *PREVIOUS)


def test_the_same_approval_again_may_be_released(reverted):
    correct_waspaloy(110)
    run("release", "--version", "2", *PREVIOUS)
    assert "Changed" not in Path("dist/RELEASE_NOTES.md").read_text("utf-8")


def test_two_earlier_revisions_with_one_number_are_refused(small_project):
    correct_waspaloy(110), correct_waspaloy(105)
    edit("materials/approved/waspaloy.toml", "revision = 2", "revision = 1")
    assert "two earlier revisions have the number 1" in refused("list", "waspaloy")
