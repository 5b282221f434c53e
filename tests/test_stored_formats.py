"""What users stored with a release must open in every later one."""

import shutil
import tomllib
from pathlib import Path

from tests.reading import text_of
from tests.running import ROOT, edit, run, run_json, status

RECORD = Path("materials/approved/sample.toml")


def test_format_1():
    shutil.copytree(ROOT / "tests/data/format-1", ".", dirs_exist_ok=True)
    listed = [(each["id"], each["status"]) for each in run_json("list")]
    assert listed == [("row", "draft"), ("sample", "draft")]
    [difference] = run_json("diff", "sample", code=1)
    assert difference["cells"] == []  # only its own sentences are not covered by the record
    run("approve", "sample", "--by", "Test", "--yes")
    run("build", "--catalog")
    assert "(1) An assumption. (2) A note. This table was reviewed." in text_of("output/sample.md")
    run("release", "--version", "2", "--previous", "manifest.json")
    assert "Unchanged: Sample" in text_of("dist/RELEASE_NOTES.md")
    assert "Revision 1, approved " in text_of("output/sample.md")


def test_a_format_1_record_is_kept_whole_when_it_grows():
    shutil.copytree(ROOT / "tests/data/format-1", ".", dirs_exist_ok=True)
    first = tomllib.loads(RECORD.read_text("utf-8"))
    edit("materials/sample.toml", "A note.", "Another note.")
    edit("materials/sample.toml", "95 ksi", "90 ksi")
    run("approve", "sample", "--by", "Test", "--yes")
    [earlier] = tomllib.loads(RECORD.read_text("utf-8"))["earlier"]
    assert earlier | {"format": 1} == first | {"revision": 1}


def test_approving_a_format_1_record_again_makes_it_cover_the_wording():
    shutil.copytree(ROOT / "tests/data/format-1", ".", dirs_exist_ok=True)
    assert "revision 1 stands" in run("approve", "sample", "--by", "Another", "--yes").stdout
    edit("materials/sample.toml", "A note.", "Another note.")
    assert status("sample") == "draft"


def test_format_2():
    shutil.copytree(ROOT / "tests/data/format-2", ".", dirs_exist_ok=True)
    [listed] = run_json("list")
    assert (listed["status"], listed["revision"]) == ("approved", 2)
    assert run_json("show", "sample", "M8")["status"] == "approved"
    run("release", "--version", "3", "--previous", "manifest.json")
    assert "Unchanged: Sample" in text_of("dist/RELEASE_NOTES.md")
    found = [(each["status"], each["revision"]) for each in run_json("verify", "held", code=1)]
    assert found == [("superseded", 1)] * 3


def test_format_3():
    shutil.copytree(ROOT / "tests/data/format-3", ".", dirs_exist_ok=True)
    [listed] = run_json("list")
    assert (listed["status"], listed["revision"]) == ("approved", 2)
    run("release", "--version", "3", "--previous", "manifest.json")
    assert "Unchanged: Sample" in text_of("dist/RELEASE_NOTES.md")
    assert "A reason." in text_of("dist/sample.md")
    found = [(each["status"], each["revision"]) for each in run_json("verify", "held", code=1)]
    assert found == [("superseded", 1)] * 3
    edit(RECORD, "fully engaged", "half engaged")
    assert status("sample") == "draft"
