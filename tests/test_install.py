"""The package outside its checkout. Its dependencies come from this environment."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.running import ROOT, snapshot, spawn

PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def wheel():
    pytest.importorskip("pip")
    subprocess.run([*PIP, "wheel", *OFFLINE, "-w", "wheels", ROOT], check=True)
    return next(Path("wheels").iterdir())


def git_url():
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    git = ["git", "-C", "source", "-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]):
        subprocess.run([*git, *step], check=True)
    return f"git+{Path('source').absolute().as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_builds_in_an_empty_folder(source):
    site = Path("site").absolute()
    subprocess.run(
        [*PIP, "install", *OFFLINE, "--no-compile", "--target", site, source()], check=True
    )
    Path("empty").mkdir()
    options = {
        "command": [sys.executable, "-m", "generator"]
        if sys.platform == "win32"
        else [sys.executable, site / "bin/torquesheet"],
        "cwd": "empty",
        "env": os.environ | {"PYTHONPATH": str(site)},
    }
    assert str(site) in spawn("build", **options).stderr  # the warning names the packaged file
    assert len(snapshot("empty/output")) == 15
    if source is git_url:  # pip has made the same wheel from it
        return
    assert spawn("build", "--check", "-o", ROOT / "output", **options).returncode == 0
    assert "init" in spawn("approve", "a286", "--by", "Test", **options).stderr
    assert spawn("build", "--catalog", "-f", "html", **options).returncode == 0
    assert snapshot(site / "generator/web/page") == snapshot(ROOT / "generator/web/page")
    assert spawn("init", **options).returncode == 0
    assert spawn("approve", "a286", "--by", "Test", "--yes", **options).returncode == 0
