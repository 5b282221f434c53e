import hashlib
import json
import re
import zipfile
from pathlib import Path

import pytest

from tests.reading import CLAIM, PUBLISHED, text_of
from tests.running import FORMATS, correct_waspaloy, define, edit, refused, run, snapshot, write


def test_the_bundle(project):
    define("newcomer")
    assert "Drafts left out: newcomer" in run("release", "--version", "1.2").stdout
    files = snapshot("dist")
    sheets = {f"{id}.{format}" for id in [*PUBLISHED, "catalog"] for format in FORMATS}
    assert set(files) == sheets | {
        "index.html",
        "manifest.json",
        "SHA256SUMS",
        "torque-tables-1.2.zip",
    }
    for name in sheets:
        assert re.search(r"Release 1\.2 (?!20)", text := text_of(f"dist/{name}"))
        assert CLAIM in text or name.startswith("catalog")
    hashes = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    sums = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashes[name] for name in files}
    manifest = json.loads(files["manifest.json"])
    assert manifest["files"] == {name: hashes[name] for name in [*sheets, "index.html"]}
    assert not any(b"newcomer" in data.lower() for data in files.values())
    entry = manifest["materials"]["waspaloy"]
    assert (entry["status"], entry["inputs"]["method"]) == ("approved", "published")
    with zipfile.ZipFile("dist/torque-tables-1.2.zip") as bundle:
        assert all(bundle.read(name) == files[name] for name in [*sheets, "manifest.json"])
    run("release", "--version", "1.2", "-o", "again")
    assert snapshot("again") == snapshot("dist")


@pytest.mark.parametrize(
    ("option", "date"), [([], "1970-01-02"), (["--date", "2030-05-06"], "2030-05-06")]
)
def test_a_date_only_when_given(small_project, monkeypatch, option, date):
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
        run("approve", id, "--by", "Test", "--yes")
    said = run("release", "--version", "2", "--previous", "old/manifest.json").stdout
    assert "not directly in materials/: 330-stainless" in said
    notes = text_of("dist/RELEASE_NOTES.md")
    assert (
        "Added: Newcomer Removed: 330 Stainless Changed: Waspaloy (revision 2) Unchanged: 17-4"
        in notes
    )
    assert "Yield strength: 160 ksi → 120 ksi" in notes
    assert "1/4-20 proof load 4,579.2 3,434.4 -25.00%" in notes


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 2, "version": "1", "materials": {}}'])
def test_a_bad_manifest(text):
    assert "m.json:1: " in refused("release", "--version", "1", "--previous", write("m.json", text))


def test_a_version_is_safe_in_a_file_name():
    assert "letters, digits" in run("release", "--version", "../1", code=2).stderr


@pytest.mark.parametrize(
    "earlier", [["-o", "dist"], ["-o", "new", "--previous", "dist/manifest.json"]]
)
def test_a_version_is_never_given_to_other_figures(small_project, earlier):
    run("release", "--version", "1")
    run("release", "--version", "1", *earlier)
    correct_waspaloy()
    before = snapshot()
    assert "already given to other figures, of waspaloy" in refused(
        "release", "--version", "1", *earlier
    )
    assert snapshot() == before


def test_notes_report_the_revision_and_the_templates_wording(small_project):
    run("release", "--version", "1", "-o", "old")
    edit("templates/wording.j2", "Threads are fully engaged.", "Threads are clean.")
    correct_waspaloy()
    run("approve", "nitronic-60", "--by", "Test")
    write("dist/stray.txt", "left by an earlier release")
    said = run("release", "--version", "2", "--previous", "old/manifest.json").stderr
    assert "not part of this release: stray.txt" in said
    notes = text_of("dist/RELEASE_NOTES.md")
    assert "Revision 2, in place of revision 1" in notes
    assert re.search("fully engaged.* now reads .*are clean", notes)
    assert "disclaimer" not in notes


def test_an_earlier_releases_zip_is_not_replaced_by_other_figures(small_project):
    run("release", "--version", "1")
    correct_waspaloy()
    run("release", "--version", "2")
    assert "tables-1.zip: version 1 was already given" in refused("release", "--version", "1")


def test_a_withdrawn_alloys_files_leave_a_used_folder_and_no_others_do(small_project):
    run("release", "--version", "1")
    Path("materials/waspaloy.toml").unlink()
    write("dist/waspaloy-flyer.pdf", "not ours")
    run("release", "--version", "2")
    assert [name for name in snapshot("dist") if "waspaloy" in name] == ["waspaloy-flyer.pdf"]


def test_the_zip_has_the_releases_date(small_project):
    run("release", "--version", "1", "--date", "2030-01-02")
    with zipfile.ZipFile("dist/torque-tables-1.zip") as bundle:
        assert {entry.date_time[:3] for entry in bundle.infolist()} == {(2030, 1, 2)}
