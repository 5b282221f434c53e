"""A file's text is read however it was saved, and a slip in it is named by its cause."""

import pytest

from generator import load_material
from tests.running import define, refused, write


def test_accents_are_joined_to_letters_but_a_heap_that_is_slow_to_sort_is_left_alone():
    heap = "x" + "\u0301" * 50 + "\u0316" * 50
    material = load_material(write("a.toml", definition(f'source = "e\u0301 {heap} e\u0301"')))
    assert material.source == f"é {heap} é"


def definition(line):
    return f'name = "A"\n{line}\nstandard = "S"\nyield_strength = "50 ksi"\n[k]\nDry = 0.2\n'


def conflict(ours, theirs):
    return f"<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> main"


TOP = "Name,Standard,Yield Strength (ksi),K Dry"


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("a.toml", definition(conflict('uns = "N07001"', 'uns = "N07718"')), 2),
        ("a.toml", definition(f'caution = """\n{conflict("Oil it.", "Keep it dry.")}\n"""'), 3),
        ("a.toml", definition("======="), 2),
        ("a.csv", f"{TOP}\n{conflict('A,S,50,0.2', 'B,S,60,0.2')}", 2),
        ("a.csv", f"<<<<<<<,,,\n{TOP}\nA,S,50,0.2", 1),
    ],
)
def test_conflict_markers_are_named_wherever_they_stand(name, text, line):
    [said] = refused("list", write(name, text)).splitlines()
    assert said.startswith(f"{name}:{line}: holds git's conflict markers")


def test_conflict_markers_in_a_template_are_not_printed():
    define()
    write("templates/sheet.md.j2", conflict("# One", "# Two"))
    assert "sheet.md.j2:1: holds git's conflict markers" in refused("build", "-f", "md")


def test_an_underline_or_a_row_of_arrows_is_no_conflict_marker():
    path = write("a.toml", definition('source = """\nTable 2\n=======\n>>>>>>>>>> see\n"""'))
    assert load_material(path).source == "Table 2 ======= >>>>>>>>>> see"


@pytest.mark.parametrize(
    ("line", "mended"),
    [
        ("uns = N10276", 'uns = "N10276"'),
        ("uns = N10276  # from the certificate", 'uns = "N10276"'),
        ('uns = ["N06022", N10276]', '"N10276"'),
        ("aliases = [\n  F51,\n]", '"F51"'),
        ("tensile_strength = 160 ksi", 'tensile_strength = "160 ksi"'),
        ("tensile_strength = [{ up_to = 1, value = 95 ksi }]", 'value = "95 ksi"'),
        ("sizes = 1/2-13", 'sizes = "1/2-13"'),
        ("sizes = #10-24", 'sizes = "#10-24"'),
        ("lubricant = Bob's paste", 'lubricant = "Bob\'s paste"'),
    ],
)
def test_text_without_quotes_is_shown_with_them(line, mended):
    said = refused("list", write("a.toml", definition(line)))
    assert f"Put text in quotes, as in {mended}." in said


@pytest.mark.parametrize("line", ["name = 5", "[k", "[[k]", "notes = [1, 2"])
def test_quotes_are_not_advised_for_another_slip(line):
    assert "Put text in quotes" not in refused("list", write("a.toml", definition(line)))
