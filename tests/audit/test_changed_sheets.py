"""The answer of `verify` for each kind of change, where that alone keeps a sheet from passing."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.audit.sheets import TABBED
from tests.engines import convert
from tests.reading import cells_where
from tests.running import BANDED, define, edit, run, run_json, write

pytestmark = pytest.mark.usefixtures("small_project")

SHEET, RECORD, DEFINITION = (
    "output/alloy.md",
    "materials/approved/alloy.toml",
    "materials/alloy.toml",
)
KEYS = {
    "uns": "S31600",
    "standard": "ASTM A193",
    "sizes": ["1/2-13", "1-8"],
    "notes": ["Engage 1.5 diameters, down to -40 F."],
}


def approve(**keys):
    run("approve", define(**KEYS | keys), "--by", "Test", "--yes")


def held_sheet(**keys):
    """An approved sheet, which is current until the test changes something."""
    approve(**keys)
    run("build", "alloy", "-f", "md")
    run("verify", SHEET)


def verdict(file=SHEET, code=1):
    [found] = run_json("verify", file, code=code)
    return found


def changed_keys():
    found = verdict()
    assert (found["status"], found["cells"]) == ("not approved", [])
    return list(dict.fromkeys(change["key"] for change in found["inputs"]))


def test_a_draft_mark():
    held_sheet()
    edit(SHEET, "## Alloy", "## Alloy\n\n**DRAFT**")
    found = verdict()
    assert (found["status"], found["reasons"]) == ("not approved", ["it is marked 'DRAFT'"])


def test_a_draft_of_old_figures_was_never_a_revision():
    held_sheet()
    approve(yield_strength="90 ksi")
    assert verdict()["status"] == "superseded"
    edit(SHEET, "## Alloy", "## Alloy\n\n**DRAFT**")
    assert verdict()["status"] == "not approved"


def test_no_record():
    held_sheet()
    Path(RECORD).unlink()
    found = verdict()
    assert found["reason_kinds"] == ["no_record", "records_may_be_older"]
    assert found["reasons"][0] == "no material of that name has been approved"


def test_a_size_that_is_not_approved():
    held_sheet()
    run("build", "alloy", "-f", "md", "--sizes", "3/4-10", "-o", "other")
    [row] = re.findall(r"\| 3/4 .*\n", next(Path("other").iterdir()).read_text("utf-8"))
    edit(SHEET, "| Equations", f"{row}| Equations")
    assert "sizes not approved: 3/4-10" in verdict()["reasons"]


def test_an_edited_record():
    held_sheet()
    edit(RECORD, "0.1419", "0.1420")
    assert "sizes not approved: 1/2-13" in verdict()["reasons"]


def test_a_changed_figure():
    held_sheet()
    edit(SHEET, " 81.6 ", " 81.7 ")
    found = verdict()
    assert (found["status"], found["inputs"], len(found["cells"])) == ("not approved", [], 1)


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("## Alloy", "## Another", "name"),
        ("**UNS S31600", "**UNS S31603", "uns"),
        ("100.0 | KSI | 100,000", "101.0 | KSI | 101,000", "yield_strength"),
        ("0.13 |", "0.14 |", "k.Lubricated"),
        ("Engage 1.5 diameters, down to -40 F.", "Engage well.", "notes"),
        ("Threads are fully engaged.", "The yield is that of AMS 5704.", "assumptions"),
    ],
)
def test_a_changed_input_above_the_right_figures(old, new, key):
    held_sheet()
    edit(SHEET, old, new)
    assert changed_keys() == [key]


def test_a_bands_limit():
    held_sheet(yield_strength=BANDED)
    write(SHEET, Path(SHEET).read_text("utf-8").replace("3/4 in", "7/8 in"))
    assert changed_keys() == ["yield_strength", "heads"]


def test_a_band_that_was_left_off():
    held_sheet(yield_strength=BANDED, sizes=["1/2-13"])
    write(SHEET, re.sub(r"\| Min Yield.* over 3/4 .*\n", "", Path(SHEET).read_text("utf-8")))
    assert changed_keys() == ["yield_strength"]


def test_a_later_revision_with_the_same_figures_and_another_input():
    held_sheet()
    approve(lubricant="wax")
    found = verdict()
    assert (found["status"], found["inputs"][0]["key"]) == ("superseded", "lubricant")


def test_a_later_method_supersedes_only_the_figures_that_it_changes():
    held_sheet(sizes=["1/4-20"], method='{ proof = "90%", clamp = "75%" }')
    run("build", "alloy", "--catalog", "-f", "md")
    approve(sizes=["1/4-20"])
    assert verdict(code=0)["status"] == "current"
    assert verdict("output/catalog.md")["status"] == "superseded"  # an index shows no figure
    approve(sizes=["1/4-20"], method='{ preload = "50%" }')
    assert verdict()["status"] == "superseded"


def test_a_draft_in_the_index_of_a_catalog():
    approve()
    run("build", "alloy", "--catalog", "-f", "md")
    edit("output/catalog.md", "Approved", "DRAFT")
    assert verdict("output/catalog.md")["status"] == "not approved"


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("100,000", "110,000", "yield_strength"),
        ("Engage 1.5", "Engage 15", "notes"),
        ("to -40", "to 40", "notes"),
        ("Engage 1.5", "Do not engage 1.5", "notes"),
        ("under 6 inches", "under 8 inches", "assumptions"),
        ("under 6 inches", "under 1.5 inches", "assumptions"),
        ("Threads are fully engaged.", "Tighten each to 55.", "assumptions"),
        ("Proof Load * 75%", "Proof Load * 85%", "equations"),
        ("Proof Load * 75%", "Proof Load / 75%", "equations"),
        ("(1ft/12in)", "(12in/1ft)", "equations"),
        ("92% | = Proof Load * 75%", "75% | = Proof Load * 92%", "equations"),
        ("under 6 inches", "over 6 inches", "assumptions"),
        ("Proof Load | Clamping Load", "Clamping Load | Proof Load", "heads"),
        ("69% of yield", "96% of yield", "equations"),
    ],
)
def test_a_changed_number_beside_the_rows(old, new, key):
    held_sheet()
    write(SHEET, re.sub(" +", " ", Path(SHEET).read_text("utf-8")))
    edit(SHEET, old, new)
    assert key in changed_keys()


@pytest.mark.parametrize(
    "new", ['<td style="text-decoration: line-through">81.6<', '<td>81.6<input value="55"><']
)
def test_a_figure_of_a_web_page_that_is_struck_out_or_typed_beside(new):
    approve()
    run("build", "alloy", "-f", "html")
    edit("output/alloy.html", '<td class="torque">81.6<', new)
    assert "current" not in run("verify", "output/alloy.html", code=1).stdout


def test_a_claim_that_was_turned_into_its_opposite():
    held_sheet()
    edit(SHEET, "believes it to be accurate", "found it to be wrong")
    assert verdict()["reason_kinds"] == ["marked"]


def test_a_sign_in_the_name():
    held_sheet(name="Alloy 17-4")
    edit(SHEET, "## Alloy 17-4", "## Alloy 17.4")
    assert changed_keys() == ["name"]


def test_one_of_two_uns_numbers_twice():
    held_sheet(uns=["S31600", "S31603"])
    edit(SHEET, "S31600, S31603 F", "S31600, S31600 F")
    assert changed_keys()[0] == "uns"


@pytest.mark.parametrize(("label", "key"), [("Diameters", "heads"), ("(σy)", "yield_strength")])
def test_the_lower_end_of_a_band(label, key):
    held_sheet(yield_strength=BANDED)
    edit(SHEET, f"{label} over 3/4", f"{label} over 1/4")
    assert changed_keys() == [key]


def test_we_never_round_a_half_down():
    run("build", "nitronic-60", "-f", "md")
    edit("output/nitronic-60.md", "1,073.3", "1,073.2")  # exactly 1,073.25
    assert len(verdict("output/nitronic-60.md")["cells"]) == 1


@pytest.mark.parametrize(
    ("before", "text"), [("# Nickel", "Use 55.0 for the flange."), ("| 1  ", "then 55 more")]
)
def test_a_figure_where_none_belongs(before, text):
    held_sheet()
    edit(SHEET, before, f"{text}\n\n{before}")
    assert verdict()["reasons"] == [f'it holds a figure that is no part of the sheet: "{text}"']


def test_other_words_before_a_sheet_are_only_quoted():
    held_sheet()
    edit(SHEET, "# Nickel", "Is this still good? Regards, gate 4\n\n# Nickel")
    assert 'it also says "Is this still good? Regards, gate 4"' in run("verify", SHEET).stdout


def test_a_picture_that_was_added():
    held_sheet()
    edit(SHEET, "**Assumptions", "![corrections](scan.png)\n\n**Assumptions")
    assert verdict()["reasons"] == ["a picture on it was not read"]


def test_the_standard_in_the_index_of_a_catalog():
    approve()
    run("build", "alloy", "--catalog", "-f", "md")
    edit("output/catalog.md", "ASTM A193", "ASTM A194")
    assert verdict("output/catalog.md")["inputs"][0]["key"] == "standard"


@pytest.mark.parametrize("change", [{"yield_strength": "90 ksi"}, {"sizes": ["UNC"]}])
def test_a_sheet_that_is_newer_than_the_records(change):
    approve()
    first = Path(RECORD).read_bytes()
    held_sheet(**change)
    write(RECORD, first)
    said = run("verify", SHEET, code=1).stdout
    assert "cannot be judged\n  the records here are older than the sheet: it is revision 2" in said
    assert "not approved" not in said


def test_a_backup_copy_is_no_basis_for_current():
    approve()
    shutil.copy(DEFINITION, "materials/backup.toml")
    shutil.copy(RECORD, "materials/approved/backup.toml")
    run("build", "backup", "-f", "md")
    run("verify", "output/backup.md")
    approve(yield_strength="90 ksi")
    found = verdict("output/backup.md")
    assert (found["status"], found["reason_kinds"]) == ("cannot be judged", ["contradicted"])


def test_a_twin_that_was_removed_no_longer_counts():
    approve()
    shutil.copy(RECORD, "materials/approved/backup.toml")
    held_sheet(yield_strength="90 ksi")
    assert verdict(code=0)["revision"] == 2


def test_a_twin_under_another_name_is_warned_of():
    held_sheet()
    run("approve", define("copy", **KEYS, yield_strength="90 ksi"), "--by", "Test", "--yes")
    assert "the same UNS number and standard" in run("verify", SHEET).stderr


@pytest.mark.parametrize(
    ("old", "new", "key"), [("2205 Duplex", "Duplex", "name"), ("S31803", "S31804", "uns")]
)
def test_the_head_of_a_sheet_that_is_not_ours(old, new, key):
    run("init")  # which brings back 2205 Duplex
    found = verdict(write("old.txt", TABBED.replace(old, new)))
    assert [change["key"] for change in found["inputs"]] == [key]


def test_a_decimal_comma_among_our_decimal_points():
    held_sheet()
    edit(SHEET, "100.0", "100,0")
    assert changed_keys() == ["yield_strength"]


@pytest.mark.parametrize(
    ("pattern", "key"),
    [
        (r"(?m)^\(\d\) .*", "assumptions"),
        (r"Revision 1.*", "revision"),
        (r"The clamp load.*?\.", "equations"),
        (r"81\.6", "1/2-13 Dry torque"),
    ],
)
def test_what_was_deleted_is_named(pattern, key):
    held_sheet()
    write(SHEET, re.sub(pattern, "", Path(SHEET).read_text("utf-8")))
    assert key in changed_keys()


def test_rows_that_were_moved():
    held_sheet()
    write(SHEET, re.sub(r"(\| 1/2 .*\n)(.*\n)", r"\2\1", Path(SHEET).read_text("utf-8")))
    assert verdict()["status"] == "not approved"


def test_spacing_and_line_breaks_are_no_difference():
    held_sheet()
    edit(SHEET, "Threads are fully engaged.", "Threads   are\nfully engaged .")
    assert verdict(code=0)["status"] == "current"


def test_a_sheet_as_a_spreadsheet_shows_it_with_decimal_commas():
    held_sheet()
    swapped = str.maketrans(",.", ".,")
    text = Path(SHEET).read_text("utf-8")
    write(SHEET, re.sub(r"\| +[\d,.]+ +(?=\|)", lambda cell: cell[0].translate(swapped), text))
    assert verdict(code=0)["status"] == "current"


def test_the_approved_conditions_in_another_order():
    approve()
    run("build", "alloy", "-f", "md", "--k", "Lubricated=0.13", "--k", "Dry=0.2")
    assert verdict("output", code=0)["status"] == "current"


@pytest.mark.parametrize(
    ("format", "shown"), [(';;;"N·m"', "N·m"), ('@" x 10"', "ft-lbf x 10"), (";;;", None)]
)
@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_a_text_counts_as_its_number_format_displays_it(format, shown, suffix):
    run("build", "nitronic-60", "-f", "xlsx", "--values-only")
    book = openpyxl.load_workbook("output/nitronic-60-values.xlsx")
    cells_where(book.active, lambda cell: cell.value == "ft-lbf")[-1].number_format = format
    book.save("held.xlsx")
    held = convert(Path("held.xlsx"), "xls") if suffix == "xls" else "held.xlsx"
    [found] = run_json("verify", held, code=1)
    assert [(change["old"], change["new"]) for change in found["inputs"]] == [(shown, "ft-lbf")]


def test_an_edited_file_that_we_built_is_never_passed_over():
    run("build", "nitronic-60", "waspaloy", "-f", "md")
    edit("output/waspaloy.md", "Min Yield Strength", "Strength")
    assert "waspaloy.md: not read" in run("verify", "output", code=1).stdout
