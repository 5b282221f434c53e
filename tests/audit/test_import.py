"""The fixtures put the published figures into the shapes that extraction tools leave."""

import io
import re
from pathlib import Path

import pytest
from PIL import Image

from generator import load_material
from tests.audit.sheets import (
    ASSUMPTIONS,
    CLAIM,
    GAP,
    GRID,
    HEADS,
    PROSE,
    ROWS,
    TABBED,
    UNITS,
    old_workbook,
    page,
    piped,
)
from tests.engines import convert
from tests.reading import published, rows_of, text_of
from tests.running import (
    AWKWARD,
    BANDED,
    EIGHT,
    FORMATS,
    define_few,
    edit,
    refused,
    run,
    run_json,
    snapshot,
    write,
)

MERGED_K = [*GRID[:3], [*GAP, "Dry Lubricated", "0.18 0.16"], *GRID[5:]]
SHAPES = {
    "tabs and LaTeX": TABBED,
    "pipes": page(piped(GRID)),
    "heads beside K": page(
        piped([*GRID[:2], [*GAP, "K value"], [*HEADS, "Dry", "0.18"], *GRID[4:]])
    ),
    "merged K cells": page(piped(MERGED_K)),
    "HTML fragments": page(piped(MERGED_K))
    .replace("σ_y", "&sigma;<sub>y</sub>")
    .replace("in ²", "in<sup>2</sup>")
    .replace("0.18 0.16", "<b>0.18</b><br>0.16")
    .replace("Assumptions:", "**Assumptions:**"),
    "HTML table": page("".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in GRID)),
    "LaTeX cells": page(piped(GRID))
    .replace("in ²", "$\\text{in}^2$")
    .replace("| 1 1/4", "| $1\\frac{1}{4}$"),
    "a cell a line": page("\n".join(cell for row in GRID for cell in row).replace("1 1/", "1\n1/")),
    "spaces only": page("\n".join(map(" ".join, GRID))),
    "split heads": page(
        piped(GRID).replace("Nominal Dia", "Nominal\nDia").replace(" Load", "\nLoad")
    ),
    "UTF-16": TABBED.replace("\n", "\r\n").replace(" ", "\u00a0").encode("utf-16"),
    "name over two lines": TABBED.replace("2205 Duplex", "2205\nDuplex\nwww.example.com"),
    "short UNS": TABBED.replace(" / S32205 F", "/32205 F"),
    "K in another order": page(piped([*GRID[:3], GRID[4], GRID[3], *GRID[5:]])),
    "units in brackets": page(piped([*GRID[:6], [f"({unit})" for unit in UNITS], *ROWS])),
    "bullets": re.sub(r" (\(\d\))", r"\n- \1", TABBED),
    "stacked fractions": TABBED.replace("1 1/4", "1<sup>1</sup>/<sub>4</sub>"),
    "diameters merged over two rows": page(
        piped([*GRID[:7], *([row[0] * (n % 2 == 0), *row[1:]] for n, row in enumerate(ROWS))])
    ),
    "diameters between their rows": page(
        "\n".join(map("\t".join, GRID[:7]))
        + "".join(f"\n{' '.join(r[1:])}" + f"\n{r[0]}" * (n % 2 == 0) for n, r in enumerate(ROWS))
    ),
    "semicolons": page("\n".join(map(";".join, GRID))),
    "decimal commas": page(
        "\n".join("\t".join(row).translate(str.maketrans(",.", ".,")) for row in GRID)
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_an_old_sheet_is_reprinted_in_its_own_words(shape):
    said = run("import", write("OLD.TXT", SHAPES[shape])).stdout
    assert "published (prints 90%; 22 rows use 92%)" in said
    material = load_material("2205-duplex")
    assert (material.name, material.uns) == ("2205 Duplex", ("S31803", "S32205"))
    assert (material.standard, material.lubricant) == ("ASTM A276 (for S32205)", "Machine oil")
    assert [each.name for each in material.conditions] == ["Dry", "Lubricated"]
    run("build", "-f", "md")
    assert rows_of("output/2205-duplex.md") == published("2205-duplex")
    assert text_of("output/2205-duplex.md").endswith(f"{PROSE} {CLAIM} No liability.")


def test_a_workbook_that_is_not_ours_and_its_printed_pdf():
    book = old_workbook()
    book.create_sheet("Notes").append([1.5, 2.5, "Assumptions: none"])
    book.save("old.xlsx")
    assert "count as approved" in run("import", "old.xlsx", "--dry-run").stdout
    run("build", "2205-duplex", "-f", "xlsx")
    printed = convert("output/2205-duplex.xlsx", "pdf")
    assert re.search("2205 Duplex, 24 rows(.|\n)*count as approved", run("import", printed).stdout)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "keys",
    [
        {"uns": ["N07001", "N07002"], "lubricant": "oil", "standard": "ASTM B 637 (bar)"},
        {"name": AWKWARD, "k": '"A|B" = 0.2\n"Proof coat" = 0.109'},
        {"yield_strength": BANDED, "k": EIGHT, "method": "stated"},
        {"yield_strength": "1034 MPa", "k": "Dry = 0.2", "torque_unit": "in-lbf", "sizes": ["UNC"]},
        {"units": "si", "sizes": ["UNC", "UNF", "metric", "metric-fine"]},
        {"method": '{ proof = "87.5%", clamp = "70%", area = "handbook" }'},
        {"method": '{ preload = "62.5%" }', "k": '"Their paste" = 0.15'},
        {"method": '{ preload = "30 ksi", area = "root" }', "units": "si"},
        {"torque_unit": "kgf-m"},
        {"method": '{ area = "root" }', "yield_strength": BANDED, "sizes": ["1/4", "1", "M8"]},
    ],
)
def test_our_own_sheets_round_trip(format, keys):
    words = {
        "assumptions": [f"Per ASTM X1, {AWKWARD}.", "Two. Three."],
        "disclaimer": "Checked by us. Ask.",
    }
    path = define_few(**keys, **({} if "standard" in keys else words))
    original = load_material(path)
    run("approve", "alloy", "--by", "Test", "--yes")
    run("build", "-f", f"{format},md")
    Path("materials").rename("before")
    run("import", f"output/alloy.{format}")
    [listed] = run_json("list")
    imported = load_material(listed["id"])
    assert listed["status"] == "approved"
    kept = ["name", "uns", "yield_strength", "conditions", "lubricant", "sizes", "method", "units"]
    for key in [*kept, *(["standard"] if "standard" in keys else words)]:
        assert getattr(imported, key) == getattr(original, key)
    run("build", "-f", "md", "-o", "again")
    [again] = Path("again").iterdir()
    assert text_of(again) == text_of("output/alloy.md")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("\t47.7\t", "\t74.7\t", "1/2-13 Dry torque: printed 74.7, computed 47.7"),
        ("65,000", "56,000", "printed as both 65.0 KSI and 56,000 PSI"),
    ],
)
def test_a_cell_that_no_method_explains(old, new, said):
    assert said in run("import", write("old.txt", TABBED.replace(old, new)), code=1).stdout
    assert run_json("list")[0]["status"] == "draft"
    assert not Path("materials/approved").exists()


@pytest.mark.parametrize(
    "change", [("has checked", "has not checked"), ("Duplex", "Duplex\tDRAFT")]
)
def test_a_sheet_with_no_claim_is_not_approved(change):
    run("import", write("old.txt", TABBED.replace(*change)))
    assert run_json("list")[0]["status"] == "draft"


@pytest.mark.parametrize("format", FORMATS)
def test_importing_a_draft_never_approves_it(format):
    run("build", "a286", "-f", format)
    run("import", f"output/a286.{format}")
    assert run_json("list")[0]["status"] == "draft"
    assert "DRAFT" not in load_material("a286").disclaimer


@pytest.mark.parametrize(
    "damage",
    [
        ("\t47.7\t", "\t"),
        ("0.1419", "O.1419"),
        ("\t1,417.3", ""),
        ("\t".join(ROWS[8][2:]), "#REF!"),
        ("\t".join(ROWS[-1][3:]), ""),
        ("7/8\t9", "Equations\n7/8\t9"),
    ],
)
def test_a_damaged_row_is_never_passed_over(damage):
    assert "the row near" in refused("import", write("old.txt", TABBED.replace(*damage)))
    assert not Path("materials").exists()


def test_nothing_is_overwritten_without_force(project):
    edit("materials/2205-duplex.toml", "format = 1", 'open_question = "Still open."')
    write("old.txt", TABBED)
    before = snapshot()
    assert "--force" in refused("import", "old.txt")
    run("import", "old.txt", "--dry-run", "--force")
    assert snapshot() == before
    run("import", "old.txt", "--force")
    material = load_material("2205-duplex")
    assert (list(material.assumptions), material.open_question) == (ASSUMPTIONS, "Still open.")


def test_files_that_are_no_sheets():
    Image.new("L", (40, 40)).save(scan := io.BytesIO(), "PDF")
    write("scan.pdf", scan.getvalue()), write("note.md", "Hello"), write("bad.pdf", "%PDF-1.4")
    write("two.txt", TABBED + TABBED)
    lines = refused("import", "scan.pdf", "note.md", "bad.pdf", "gone.txt", "two.txt").splitlines()
    expected = ["a scan", "not a torque sheet", "not a readable PDF", "cannot be read", "several"]
    assert all(said in line for said, line in zip(expected, lines, strict=True))


def test_a_dry_run_finds_the_record_of_an_id_in_capitals():
    run("approve", define_few("ALLOY"), "--by", "Test", "--yes")
    run("build", "-f", "md")
    run("approve", define_few("ALLOY", yield_strength="90 ksi"), "--by", "Test", "--yes")
    assert "revision 2 has superseded" in run("import", "output/ALLOY.md", "--dry-run").stdout


def test_a_draft_that_is_replaced_keeps_what_no_sheet_shows():
    path = write("materials/drafts/alloy.toml", define_few(aliases=["Zorb"]).read_bytes())
    Path("materials/alloy.toml").unlink()
    run("build", "alloy", "-f", "md")
    run("import", "output/alloy.md", "--force")
    assert load_material(path).aliases == ("Zorb",)
