"""A file's text is read however it was saved, and a slip in it is named by its cause."""

import pytest

from generator import load_material
from tests.running import define, refused, write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_each_encoding_gives_the_same_text(encoding):
    text = definition('source = "½ – é\u00a0Ø"').replace("\n", "\r\n")
    assert load_material(write("a.toml", text.encode(encoding))).source == "½ – é Ø"


def test_accents_are_joined_to_letters():
    assert load_material(write("a.toml", definition('source = "e\u0301"'))).source == "é"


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
