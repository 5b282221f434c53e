"""What a caution does to a sheet's standing. How it is printed is tested with the renderers."""

from pathlib import Path

from tests.running import edit, refused, run, run_json, status

NITRONIC = "materials/nitronic-60.toml"


def add_caution():
    edit(NITRONIC, "[k]", 'caution = "Mind the heat."\n[k]')


def test_it_needs_no_approval_and_outdates_earlier_files(project):
    run("build", "nitronic-60", "--units", "si", "-f", "md")
    add_caution()
    assert status("nitronic-60") == "approved"
    assert "Nothing has changed" in run("approve", "nitronic-60", "--by", "Test", "--yes").stdout
    assert "nitronic-60-si.md: is outdated" in refused("build", "nitronic-60", "--check")


def test_show_prints_it(project):
    add_caution()
    for size in ([], ["1/2-13"]):
        assert "CAUTION: Mind the heat." in run("show", "nitronic-60", *size).stdout
    assert run_json("show", "nitronic-60")["caution"] == "Mind the heat."


def test_release_notes_name_one_that_came_or_went(small_project):
    run("release", "--version", "1", "-o", "old")
    add_caution()
    edit("materials/waspaloy.toml", "caution =", 'yield_basis = "a test"\n# caution =')
    run("release", "--version", "2", "--previous", "old/manifest.json")
    notes = Path("dist/RELEASE_NOTES.md").read_text("utf-8")
    assert "## Nitronic 60\n\n- Caution added: Mind the heat." in notes
    assert "## Waspaloy\n\n- Caution removed: The 160 ksi" in notes
