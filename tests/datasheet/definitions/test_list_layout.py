"""Every filled row, column, tab and file is either used or named."""

from pathlib import Path

import pytest

from generator.datasheet.definitions.folder import definition_files
from tests.extract.books import CLEAN, HEADS, ROWS, add_tab, book, loaded, saved
from tests.running import define, refused, run, write

OTHER_HEADS = ["Alloy", "Spec", "Yield (ksi)", "Dry K", "Nut factor (lubricated)"]
TOP = "Name,Standard,Yield Strength (ksi),K Dry,K Lubricated"


def test_the_usual_other_heads_and_a_dash_for_no_k():
    path = saved(book(OTHER_HEADS, *ROWS, ["Four", "D", 80, 0.2, "-"]))
    assert loaded(path) == (CLEAN | {"Four": (80, {"Dry": 0.2})}, [], [])


@pytest.mark.parametrize(
    "head", ["Remarks", "Bin location", "Material", "Form", "Tensile test date"]
)
def test_a_column_of_the_users_own_is_named_unless_private(head):
    rows = [[*row, "#N/A"] for row in ROWS]
    figures, [warning], _ = loaded(saved(book([*HEADS, head], *rows)))
    assert figures == CLEAN
    assert f"row 1, column F: the column {head!r} is not read" in warning
    assert loaded(saved(book([*HEADS, f"{head} (Private)"], *rows))) == (CLEAN, [], [])


@pytest.mark.parametrize(
    ("head", "said"),
    [
        ("Note", "Did you mean 'notes'?"),
        ("Tensil (ksi)", "Did you mean 'tensile_strength'?"),
        ("PTFE K", "Did you mean 'K PTFE'?"),
        ("Yield (MPa)", "there twice"),
    ],
)
def test_a_head_close_to_ours_is_a_mistake(head, said):
    assert said in refused("list", saved(book([*HEADS, head], *ROWS)))


def test_a_title_is_passed_over_but_a_material_above_the_heads_is_named():
    path = saved(book(["Material", "Spec"], ["Alloys 2026"], ROWS[0], HEADS, *ROWS[1:]))
    figures, [warning], _ = loaded(path)
    assert list(figures) == ["Two", "Three"]
    assert "row 3: is above the heads" in warning


@pytest.mark.parametrize(
    "rows", [[["Name", "Notes"], ["Editor", "Changed"]], [list(range(300))], [[1]] * 10_100]
)
def test_an_unrelated_tab_is_named_unless_private(rows):
    workbook = book()
    tab = add_tab(workbook, "Log", *rows)
    add_tab(workbook, "Empty")
    figures, [warning], _ = loaded(saved(workbook))
    assert figures == CLEAN
    assert "tab 'Log' is not read" in warning
    tab.title = "Log (private)"
    assert loaded(saved(workbook)) == (CLEAN, [], [])


def test_a_further_tab_with_other_heads_is_a_list_like_any_other():
    workbook = book()
    add_tab(workbook, "Reference", OTHER_HEADS, ["Four", "D", 80, 0.2], ["Five", "E", "ask", 0.2])
    figures, _, [mistake] = loaded(saved(workbook))
    assert "Four" in figures and mistake.startswith("tab 'Reference', row 3, column C")


@pytest.mark.parametrize(
    "rows",
    [
        'A,",65,0.2,0.15\nB,",30,0.22,0.16',
        'A,S,",0.2,0.15\nB,S,",0.22,0.16',
        '"A, aged",S,65,0.2,0.15,"Oil\nB,S,30,0.22,0.16,Up to 1/2"',
    ],
)
def test_a_quote_that_swallows_a_row_is_refused(rows):
    assert "row 2 is not valid CSV: a quote takes" in refused(
        "list", write("a.csv", f"{TOP},Notes\n{rows}")
    )


def test_a_note_of_several_lines_is_not_a_swallowed_row():
    path = write("a.csv", f'{TOP},Notes\nOne,S,50,0.18,0.13,"Oil.\nNot for 1, 2, 3, or 4 in."\n')
    assert loaded(path) == ({"One": CLEAN["One"]}, [], [])


@pytest.mark.parametrize(("row", "fields"), [("B,S,65,0.15", 4), ("B,S,65,,0.2,", 6)])
def test_an_uneven_row_is_named(row, fields):
    [mistake] = loaded(write("a.csv", f"{TOP}\nA,S,50,0.18,\n{row}"))[2]
    assert f"row 3: has {fields} fields for 5 heads" in mistake


def test_a_size_that_cannot_be_split_is_placed_at_its_cell(monkeypatch):
    def refuse(text):
        raise ValueError("is ambiguous.")

    monkeypatch.setattr("generator.datasheet.definitions.lists.list_cells.split_sizes", refuse)
    path = write("a.csv", f"{TOP},Sizes\nA,S,50,0.18,,1/2")
    assert loaded(path)[2] == ["row 2, column F (Sizes): is ambiguous."]


def test_other_files_in_a_folder_are_named_and_change_nothing():
    saved(book())
    before = run("list").stdout
    saved(book(HEADS, ["One", "Old", 99, 0.3], ["Gone", "Old", 99, 0.3]), "materials/list.xlsm")
    for name in ("list.xls", "stock.ods", "b.toml.txt", "notes.txt", "pay (private).xls"):
        write(f"materials/{name}", "junk")
    result = run("list")
    assert result.stdout == before
    named = [Path(line.split(": ")[0]).name for line in result.stderr.splitlines()]
    assert named == ["b.toml.txt", "list.xls", "list.xlsm", "stock.ods"]
    assert definition_files(Path("materials")) == [Path("materials/list.xlsx")]


def test_only_the_selection_is_warned_of_unless_a_name_is_not_found():
    saved(book()), define(), write("materials/b.toml.txt", "")
    assert run("list", "alloy", "two").stderr == ""
    assert "b.toml.txt: warning: is not read" in refused("list", "b")


def test_a_figure_about_k_is_not_taken_for_a_condition():
    path = saved(book([*HEADS, "K tolerance"], [*ROWS[0], 0.05]))
    assert "'K tolerance' seems to name no condition" in refused("list", path)


@pytest.mark.parametrize(
    ("head", "key"),
    [
        ("Alias", "aliases"),
        ("Cautions", "caution"),
        ("Location", "caution"),
        ("Caption", "caution"),
        ("Yield base", "yield_basis"),
    ],
)
def test_a_head_close_to_a_later_key_is_only_warned_of(head, key):
    figures, [warning], mistakes = loaded(saved(book([*HEADS, head], *ROWS)))
    assert (figures, mistakes) == (CLEAN, [])
    assert f"the column {head!r} is not read" in warning
    assert f"If it is meant as {key!r}" in warning


BARE_HEADS = ["Name", "Standard", "Yield Strength", "K Dry", "K Lubricated"]


@pytest.mark.parametrize(
    "units",
    [
        [None, None, "ksi"],
        ["Units", "-", "(KSI)", "[-]", "dimensionless"],
        [None, None, "in ksi", 1, 1],
    ],
)
@pytest.mark.parametrize("heads", [BARE_HEADS, HEADS])
def test_a_row_of_units_under_the_heads_gives_the_strengths_their_unit(heads, units):
    assert loaded(saved(book(heads, units, *ROWS))) == (CLEAN, [], [])


def test_a_row_of_units_is_read_in_a_csv_and_beside_heads_that_are_merged_down():
    path = write("a.csv", f"{','.join(BARE_HEADS)}\n,,psi,,\nOne,S,50000,0.18,0.13")
    assert loaded(path) == ({"One": CLEAN["One"]}, [], [])
    workbook = book(BARE_HEADS, [None, None, "ksi"], *ROWS)
    for column in "ABDE":
        workbook.active.merge_cells(f"{column}1:{column}2")
    assert loaded(saved(workbook)) == (CLEAN, [], [])


@pytest.mark.parametrize(
    ("units", "said"),
    [
        ([None, None, "MPa"], "'MPa' is under a head that says ksi"),
        ([None, None, "ksi", None, None, "bar"], "column F (Tensile): unknown unit 'bar'"),
        ([None, None, "ksi", None, None, None, "ksi"], "column G: has a unit but no head"),
        (["Four", "Spec D", "ksi"], "row 2, column C (Yield Strength (ksi)): yield_strength"),
        ([None, None, "ksi", 0.2], "'name' is missing"),
    ],
)
def test_a_row_of_units_that_is_not_understood_is_refused(units, said):
    assert said in refused("list", saved(book([*HEADS, "Tensile"], units, *ROWS)))


def test_whatever_else_a_row_of_units_says_is_named():
    workbook = book(BARE_HEADS, [None, "latest issue", "ksi"], *ROWS)
    figures, [unread], _ = loaded(saved(workbook))
    assert figures == CLEAN
    assert "row 2, column B (Standard): 'latest issue' is not read" in unread


def test_a_row_of_units_may_be_all_dashes_where_the_heads_give_the_units():
    assert loaded(saved(book(HEADS, [None, None, "-", "-", "-"], *ROWS))) == (CLEAN, [], [])
