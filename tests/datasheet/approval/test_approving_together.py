"""An approval is written whole or not at all, and by one run at a time."""

import errno
import subprocess
import sys
from pathlib import Path

import pytest

from generator.datasheet.approve import approval_by, approving_all, plan_of_named, write_approvals
from generator.errors import TorquesheetError
from generator.files import locks
from generator.files.project import Project
from tests.running import define_few, refused, run, run_json, snapshot


def test_each_new_revision_stores_the_reason():
    define_few("one")
    define_few("two")
    run("approve", "one", "two", "--by", "Test", "--reason", "First issue.")
    assert [each["approval"]["reason"] for each in run_json("list")] == ["First issue."] * 2


def test_several_materials_are_approved_all_or_none():
    define_few("one")
    define_few("two", notes=["The yield strength is that of ASTM B637."])
    assert "two.toml" in refused("approve", "one", "two", "--by", "Test")
    assert not Path("materials/approved").exists()
    define_few("two")
    run("approve", "one", "two", "one", "--by", "Test")
    assert [each["revision"] for each in run_json("list")] == [1, 1]


def test_a_write_that_fails_half_way_approves_none(monkeypatch):
    define_few("one", yield_strength="100 ksi")
    run("approve", "one", "--by", "Test")
    define_few("one", yield_strength="90 ksi")
    define_few("two")
    before, replace = snapshot(), Path.replace

    def held(source, target):
        if target.name == "two.toml":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    assert "two.toml: cannot be written" in refused("approve", "one", "two", "--by", "Test")
    assert snapshot() == before


def test_the_second_of_two_approvals_at_once_is_refused():
    define_few()
    plan = plan_of_named(Project(Path.cwd(), Path("templates")), ["alloy"])
    steps = approving_all(plan, approval_by("Second"), None)
    run("approve", "alloy", "--by", "First")
    before = snapshot()
    with pytest.raises(TorquesheetError, match="changed by another run"):
        write_approvals(steps)
    assert snapshot() == before


def test_a_lock_keeps_others_out_and_ends_with_its_process(monkeypatch):
    define_few()
    monkeypatch.setattr(locks, "_PATIENCE", 0.2)
    program = (
        "import pathlib, generator.files.locks as locks\n"
        "with locks.locked(pathlib.Path('materials')): print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as holder:
        holder.stdout.readline()
        assert "another run is writing" in refused("approve", "alloy", "--by", "Test")
        holder.kill()
    run("approve", "alloy", "--by", "Test")
    assert set(snapshot("materials")) == {"alloy.toml", "approved/alloy.toml"}
