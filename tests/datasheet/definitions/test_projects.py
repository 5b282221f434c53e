"""One source of figures, from whichever folder a command is run."""

import shutil
from pathlib import Path

import pytest

from generator import load_material
from tests.running import correct_waspaloy, define, refused, run, run_json, snapshot, write


def yield_of(*options):
    return run_json(*options, "list", "waspaloy")[0]["yield_strength"]


@pytest.mark.parametrize("folder", ["materials", "materials/drafts", "quotes/2026"])
def test_the_project_is_found_upward(project, monkeypatch, folder):
    correct_waspaloy()
    write("templates/brand.toml", 'company = "Ours"')
    Path(folder).mkdir(parents=True, exist_ok=True)
    monkeypatch.chdir(folder)
    assert yield_of() == str(load_material("waspaloy").yield_strength[0]) == "115 ksi"
    assert "packaged" not in run("build", "waspaloy", "-f", "md").all_stderr
    assert b"Ours Torque Tables" in snapshot("output")["waspaloy.md"]


def test_a_project_can_be_named(monkeypatch):
    run("init", "ours")
    with monkeypatch.context() as inside:
        inside.chdir("ours")
        correct_waspaloy()
    assert (yield_of(), yield_of("--project", "ours")) == ("160 ksi", "115 ksi")
    monkeypatch.setenv("TORQUESHEET_PROJECT", "ours")
    assert yield_of() == "115 ksi"
    run("new", "Alloy X")
    assert Path("ours/materials/alloy-x.toml").exists()
    assert "gone: is not a folder" in refused("--project", "gone", "list")


def test_a_parents_materials_count_only_if_they_are_ours(monkeypatch):
    write("materials/steel.toml", 'name = "Steel"\nyield_strength = 250')
    write("materials/stock.csv", "part,count\nA,1")
    Path("work").mkdir()
    with monkeypatch.context() as inside:
        inside.chdir("work")
        assert len(run_json("list")) == 5
    Path("materials/steel.toml").unlink(), Path("materials/stock.csv").unlink(), define()
    monkeypatch.chdir("work")
    assert [each["id"] for each in run_json("list")] == ["alloy"]


@pytest.mark.parametrize(
    "command",
    [
        "list",
        "diff",
        "show nitronic-60 --json",
        "check nitronic-60 --strict",
        "release --version 1",
    ],
)
def test_one_line_says_that_the_packaged_materials_serve(command):
    [line] = [x for x in run(*command.split()).all_stderr.splitlines() if "packaged" in x]
    assert "warning" not in line


def test_init_inside_a_project_is_refused(project):
    assert "is inside the project" in run("init", "quotes", code=1).stderr


def test_a_named_folder_that_is_no_project_does_not_give_the_packaged_figures(project):
    assert "materials: is not a project" in refused("--project", "materials", "list")


def test_an_old_copy_of_the_materials_is_refused(project):
    shutil.copytree("materials", "backup")
    assert run("list", "backup").stderr == ""
    correct_waspaloy()
    assert "backup/waspaloy.toml: differs from revision 2" in run("list", "backup", code=1).stderr


def test_init_does_not_restore_a_withdrawn_alloy(project):
    for path in (
        "materials/waspaloy.toml",
        "materials/approved/waspaloy.toml",
        "templates/wording.j2",
    ):
        Path(path).unlink()
    run("init")
    assert not list(Path("materials").rglob("waspaloy*"))
    assert Path("templates/wording.j2").exists()


def test_git_ignores_the_lock_file_in_a_new_project(project):
    assert ".torquesheet-*.tmp" in Path("materials/.gitignore").read_text("utf-8")
