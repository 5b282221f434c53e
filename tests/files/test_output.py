"""Each failure is caused for real, in a process of its own where it needs one."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.running import (
    COMMAND,
    define,
    many,
    posix_only,
    refused,
    run,
    snapshot,
    spawn,
    without_note,
    write,
)

WITH_START_METHOD = (
    "import multiprocessing, sys; multiprocessing.set_start_method(sys.argv.pop(1)); "
    "from generator.cli import main; main()"
)


@pytest.fixture
def before():
    """An earlier build that the next one would change."""
    define()
    run("build")
    write("output/mine.txt", "not written by torquesheet")
    define(yield_strength="90 ksi")
    return snapshot("output")


def one_message(stderr, said):
    [line] = without_note(stderr).strip().splitlines()
    return said in line


def without_root(*arguments):
    """Root ignores permissions, unless it gives up that power."""
    if sys.platform == "win32" or os.geteuid():
        return spawn(*arguments)
    if not shutil.which("setpriv"):
        pytest.skip("running as root, without setpriv")
    return spawn(*arguments, command=["setpriv", "--bounding-set=-dac_override", *COMMAND])


def test_unchanged_files_are_not_rewritten_and_others_are_kept(before):
    run("build")
    stamps = {path: path.stat().st_ino for path in Path("output").iterdir()}
    assert "0 files written, 3 unchanged" in run("build").stdout
    assert {path: path.stat().st_ino for path in Path("output").iterdir()} == stamps
    assert snapshot("output")["mine.txt"] == before["mine.txt"]


def test_bad_input_in_any_definition_changes_no_output(before):
    define("zinc", k="Dry = 22")
    refused("build")
    assert snapshot("output") == before


@posix_only
def test_a_write_that_runs_out_of_room(before):
    import resource

    result = spawn(
        "build", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))
    )
    assert result.returncode == 1
    assert one_message(result.stderr, "Free some space")
    assert snapshot("output") == before


@posix_only
def test_a_read_only_folder(before):
    Path("output").chmod(0o555)
    result = without_root("build")
    Path("output").chmod(0o755)
    assert one_message(result.stderr, "read-only")
    assert snapshot("output") == before


def test_a_workbook_that_cannot_be_opened_for_writing(before):
    """Windows refuses that for a workbook that Excel has open."""
    Path("output/alloy.xlsx").chmod(0o444)
    if sys.platform == "win32":
        with suppress(PermissionError), Path("output/alloy.xlsx").open("r+b"):
            pytest.skip("Wine, run as root, ignores read-only files")
    assert one_message(without_root("build").stderr, "alloy.xlsx: cannot be written")
    assert snapshot("output") == before


def test_a_rename_that_is_refused(before, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    assert one_message(refused("build"), "Close it if Excel")
    assert snapshot("output") == before


@pytest.mark.parametrize("existed", [True, False])
def test_a_later_rename_that_is_refused_undoes_the_earlier_ones(before, monkeypatch, existed):
    if not existed:
        Path("output/alloy.pdf").unlink()
    expected, replace = snapshot("output"), Path.replace

    def held(source, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    assert one_message(refused("build"), "alloy.xlsx: cannot be written")
    assert snapshot("output") == expected


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere, an open file can be replaced")
def test_a_workbook_that_another_program_is_reading(before):
    with Path("output/alloy.xlsx").open("rb"):
        assert one_message(refused("build"), "alloy.xlsx: cannot be written")
    assert snapshot("output") == before


def test_ctrl_c_between_two_renames_waits_for_the_rest(before):
    run("build", "-o", "expected")
    interrupting = (
        "import pathlib, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "replace = pathlib.Path.replace; "
        "pathlib.Path.replace = lambda *a: (replace(*a), signal.raise_signal(signal.SIGINT)); "
        "from generator.cli import main; main()"
    )
    result = spawn("build", command=[sys.executable, "-c", interrupting])
    assert one_message(result.stderr, "Interrupted")
    assert snapshot("output") == snapshot("expected") | {"mine.txt": before["mine.txt"]}


@posix_only
def test_a_rewritten_file_keeps_its_permissions_and_its_link(before):
    Path("output/alloy.pdf").chmod(0o640)
    Path("site").mkdir()
    Path("output/alloy.md").rename("site/page.md")
    Path("output/alloy.md").symlink_to("../site/page.md")
    run("build")
    assert Path("output/alloy.pdf").stat().st_mode & 0o777 == 0o640
    assert Path("output/alloy.md").is_symlink()
    assert [b"90.0" in data for data in snapshot("site").values()] == [True]


def test_something_else_in_the_way(before):
    assert one_message(refused("build", "-o", "output/mine.txt"), "cannot be written")
    Path("other/alloy.md").mkdir(parents=True)
    assert one_message(refused("build", "-o", "other"), "alloy.md: cannot be written")
    assert not snapshot("other")


def kill_a_worker(pid):
    import psutil

    os.kill(psutil.Process(pid).children()[-1].pid, signal.SIGKILL)


@posix_only
@pytest.mark.parametrize(
    ("jobs", "stop", "said"),
    [
        (1, lambda pid: os.killpg(pid, signal.SIGINT), "Interrupted"),
        (2, lambda pid: os.killpg(pid, signal.SIGINT), "Interrupted"),
        (2, lambda pid: os.kill(pid, signal.SIGTERM), "Interrupted"),
        (2, lambda pid: os.killpg(pid, signal.SIGHUP), "Interrupted"),
        (2, kill_a_worker, "worker process was killed"),
    ],
)
def test_a_build_that_is_stopped(before, jobs, stop, said):
    many(120)
    process = subprocess.Popen(
        [sys.executable, "-c", WITH_START_METHOD, "fork", "build", f"-j{jobs}"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: [
            signal.signal(s, signal.SIG_DFL) for s in (signal.SIGINT, signal.SIGHUP)
        ],
    )
    while process.poll() is None and len(list(Path("output").glob(".*"))) < 6:
        time.sleep(0.01)
    stop(process.pid)
    assert one_message(process.communicate(timeout=60)[1], said)
    assert process.returncode == 1
    assert snapshot("output") == before


@pytest.mark.parametrize("method", [pytest.param("fork", marks=posix_only), "spawn"])
def test_workers_give_the_same_bytes(method):
    many(6)
    run("build", "--catalog", "-j1", "-o", "serial")
    command = [sys.executable, "-c", WITH_START_METHOD, method]
    assert spawn("build", "--catalog", "-j3", command=command).stderr == ""
    assert snapshot("output") == snapshot("serial")


def test_a_workers_error_reaches_the_user(before):
    many(6)
    write("templates/sheet.md.j2", "{{ nmae }}")
    assert one_message(spawn("build", "-j2").stderr, "sheet.md.j2:1: 'nmae' is undefined")
    assert snapshot("output") == before


def test_a_cp1252_terminal():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = spawn("show", "nitronic-60", "1/2-13", "--method", "stated", env=environment)
    assert (result.returncode, without_note(result.stderr)) == (0, "")
    assert "= pi / 4" in result.stdout


def test_a_closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    for arguments in (["build"], ["list"], ["show", "waspaloy"]):
        assert (
            subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=writing).returncode == 0
        )
    assert len(snapshot("output")) == 15


@posix_only
def test_progress_shows_on_a_terminal_only():
    import pty

    many(12)
    ours, theirs = pty.openpty()
    subprocess.run([*COMMAND, "build", "-f", "md"], stdout=subprocess.DEVNULL, stderr=theirs)
    assert b"Building" in os.read(ours, 65536)
    assert spawn("build", "-f", "md").stderr == ""
