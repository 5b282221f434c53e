import hashlib
import json
import os
import re
import zipfile
from pathlib import Path

import pytest

from tests.reading import CLAIM, PUBLISHED, text_of
from tests.running import FORMATS, ROOT, define, edit, refused, run, snapshot, spawn, write


def test_the_bundle(project):
    define("newcomer")
    assert "Drafts left out: newcomer" in run("release", "--version", "1.2").stdout
    files = snapshot("dist")
    sheets = {f"{id}.{format}" for id in [*PUBLISHED, "catalog"] for format in FORMATS}
    assert set(files) == sheets | {"manifest.json", "SHA256SUMS", "torque-tables-1.2.zip"}
    for name in sheets:
        assert re.search(r"Release 1\.2 (?!20)", text := text_of(f"dist/{name}"))
        assert CLAIM in text or name.startswith("catalog")
    hashes = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    sums = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashes[name] for name in files}
    manifest = json.loads(files["manifest.json"])
    assert manifest["files"] == {name: hashes[name] for name in sheets}
    assert (manifest["drafts_left_out"], "date" in manifest) == (["newcomer"], False)
    entry = manifest["materials"]["waspaloy"]
    assert (entry["status"], entry["inputs"]["method"]) == ("approved", "published")
    with zipfile.ZipFile("dist/torque-tables-1.2.zip") as bundle:
        assert all(bundle.read(name) == files[name] for name in [*sheets, "manifest.json"])
    run("release", "--version", "1.2", "-o", "again")
    assert snapshot("again") == snapshot("dist")


@pytest.mark.parametrize(
    ("option", "date"), [([], "1970-01-02"), (["--date", "2030-05-06"], "2030-05-06")]
)
def test_a_date_only_when_given(monkeypatch, option, date):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    run("release", "--version", "1", *option)
    assert f"Release 1, {date}" in text_of("dist/waspaloy.pdf")


def test_a_lapsed_approval_stops_the_release(project):
    edit("materials/waspaloy.toml", "160 ksi", "115 ksi")
    assert "waspaloy no longer matches" in refused("release", "--version", "2")
    assert not Path("dist").exists()


def test_notes_on_what_changed(project):
    run("release", "--version", "1", "-o", "old")
    edit("materials/waspaloy.toml", '"160 ksi"', '"120 ksi"')
    Path("materials/330-stainless.toml").unlink()
    define("newcomer")
    for id in ("waspaloy", "newcomer"):
        run("approve", id, "--by", "Test")
    said = run("release", "--version", "2", "--previous", "old/manifest.json").stdout
    assert "not directly in materials/: 330-stainless" in said
    notes = text_of("dist/RELEASE_NOTES.md")
    assert "Added: Newcomer Removed: 330 Stainless Changed: Waspaloy Unchanged: 17-4" in notes
    assert "yield_strength: 160 ksi → 120 ksi" in notes
    assert "1/4-20 proof load 4,579.2 3,434.4 -25.00%" in notes


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 2, "version": "1", "materials": {}}'])
def test_a_bad_manifest(text):
    assert "m.json:1: " in refused("release", "--version", "1", "--previous", write("m.json", text))


def test_a_version_is_safe_in_a_file_name():
    assert "letters, digits" in run("release", "--version", "../1", code=2).stderr


def test_the_ci_scripts_fetch_the_last_manifest_and_attach_only_this_release():
    gh = """#!/bin/sh
echo "$*" >> "$LOG"
case "$2 $3" in
  list*) printf 'v2\\nv1\\n' ;;
  "view v1") echo manifest.json ;;
  "view v2") exit 1 ;;
esac
"""
    write("bin/gh", gh).chmod(0o755)
    write("dist/RELEASE_NOTES.md", "left by an earlier release")
    assert "not part of this release" in run("release", "--version", "v2").stderr
    fake = {"PATH": f"{Path.cwd()}/bin:{os.environ['PATH']}", "LOG": f"{Path.cwd()}/log"}
    for script in ("previous-manifest", "publish"):
        assert spawn("v2", command=["bash", ROOT / ".ci" / script], env=fake).returncode == 0
    *_, download, _, create = Path("log").read_text().splitlines()
    assert download.startswith("release download v1 --pattern manifest.json --dir previous")
    assert set(create.split(" --")[0].split()[3:]) == set(snapshot("dist")) - {"RELEASE_NOTES.md"}


def test_only_the_release_job_may_write():
    workflow = (ROOT / ".github/workflows/ci.yml").read_text("utf-8")
    assert re.findall(r"^( *)permissions:\n +(.*)", workflow, re.M) == [
        ("", "contents: read"),
        ("    ", "contents: write"),
    ]
