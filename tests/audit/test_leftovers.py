"""Nothing outdated lingers unseen."""

import re
from pathlib import Path

import pytest

from tests.running import ALL, correct_waspaloy, edit, refused, run, snapshot, write

pytestmark = pytest.mark.usefixtures("small_project")


def outdated(text):
    return sorted(re.findall(r"output/(\S+): (?:warning: )?is outdated", text))


def test_what_a_correction_leaves_behind_is_named_and_kept():
    run("build", "--catalog", *ALL)
    run("build", "waspaloy", "nitronic-60", "--units", "si")
    run("build", "waspaloy", "-f", "pdf", "--customer", "Acme", "--preload", "50%")
    write("output/mine.md", "Not a sheet."), write("output/waspaloy-notes.pdf", "Nor this.")
    assert "up to date" in run("build", "--check").stdout
    correct_waspaloy()
    names = sorted(snapshot("output"))
    expected = [name for name in names if re.match(r"catalog|waspaloy(-si|-pre|\.html)", name)]
    assert len(expected) == 9
    assert outdated(run("build").stderr) == outdated(refused("build", "--check")) == expected
    assert sorted(snapshot("output")) == names


def test_a_build_of_one_alloy_sums_up_the_other_outdated_files():
    run("build", "waspaloy", *ALL)
    correct_waspaloy()
    [warning] = run("build", "nitronic-60").stderr.splitlines()
    assert warning.startswith(
        "output: warning: 4 other files are outdated: "
        "waspaloy.html, waspaloy.md, waspaloy.pdf and 1 more."
    )
    assert "4 other files" in refused("build", "nitronic-60", "--strict")
    assert len(outdated(refused("build", "nitronic-60", "--check"))) == 4
    assert outdated(run("build", "waspaloy").stderr) == ["waspaloy.html"]


def test_a_file_from_before_the_stamps_is_judged_by_its_figures():
    run("build", "waspaloy", "-f", "md", "--units", "si")
    path = Path("output/waspaloy-si.md")
    write(path, re.sub("<!--.*|Revision 1", "", path.read_text("utf-8")))
    assert outdated(run("build", "-f", "pdf").stderr) == []
    correct_waspaloy()
    assert outdated(run("build", "-f", "pdf").stderr) == [path.name]


def test_further_sizes_alone_outdate_nothing():
    run("build", "waspaloy", "-f", "md", "--customer", "Acme")
    run("approve", "waspaloy", "--by", "Test", "--sizes", "metric")
    assert outdated(run("build", "-f", "md").stderr) == []


def test_the_sheet_of_an_approved_material_that_is_gone():
    run("build", "-f", "md")
    Path("materials/waspaloy.toml").unlink()
    assert outdated(refused("build", "-f", "md", "--check")) == ["waspaloy.md"]


def test_a_draft_that_replaces_an_approved_sheet():
    run("build", "nitronic-60", "--catalog")
    edit("materials/nitronic-60.toml", "50 ksi", "45 ksi")
    before = snapshot()
    refused("build", "nitronic-60", "--strict")
    assert snapshot() == before
    assert (
        run("build", "nitronic-60", "--catalog").stderr.count("a draft replaces the approved") == 6
    )
    assert run("build", "nitronic-60", "--catalog").stderr == ""
