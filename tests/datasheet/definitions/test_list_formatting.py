"""A list reads as a person sees it, in every format."""

import datetime
import re
from decimal import Decimal

import pytest

from generator import load_material
from generator.extract.spreadsheet import Number, Unusable
from generator.extract.workbook import read_tabs
from tests.engines import convert
from tests.extract.books import (
    CLEAN,
    HEADS,
    LOWERED,
    RAISED,
    ROWS,
    STRUCK,
    add_tab,
    book,
    loaded,
    ods,
    ods_row,
    rewritten,
    rich,
    saved,
    strike,
)
from tests.running import refused, run, write


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods"])
def test_every_format_gives_the_same_cells_and_doubts(format):
    workbook = book(
        [*HEADS, "Notes"],
        *ROWS,
        ["Four", None, 345, 0.2],
        ["Five", "Spec E", rich("30", ("1", RAISED)), "=1/0", rich(("0.1", STRUCK), "5")],
        ["Six", "Spec F", 40, 0.125, datetime.date(2026, 1, 2), rich("σ", ("y", LOWERED))],
    )
    tab = workbook.active
    tab.row_dimensions[2].hidden = tab.column_dimensions["E"].hidden = True
    strike(*tab[3])
    tab.merge_cells("B4:B5"), tab.merge_cells("D5:E5")
    tab["C5"].number_format, tab["D4"].number_format = '0" MPa"', "0.000"
    tab["D6"] = "=1/0" if format != "xlsx" else "#DIV/0!"
    add_tab(workbook, "Old", HEADS, ROWS[0]).sheet_state = "hidden"
    path = saved(workbook, "list.xlsx")
    path = path if format == "xlsx" else convert(path, format)

    figures, warnings, mistakes = loaded(path)
    assert figures == CLEAN
    assert [each.removeprefix("warning: ").split(". ")[0] for each in warnings] == [
        "row 1, column E (K Lubricated): the column is hidden, but is read",
        "tab 'Old' is not read: it is hidden",
        "row 2: is hidden, but is read",
        "row 3: is struck out, but is read",
        "row 5, column D (K Dry): is merged across to column E, but counts only here",
    ]
    expected = ["'345 MPa' is under", "'30¹' has a raised", "Excel error", "struck-out", "a date"]
    assert len(mistakes) == len(expected)
    assert all(any(part in mistake for mistake in mistakes) for part in expected)

    [tab] = (
        tab for tab in read_tabs(path.read_bytes(), path.with_suffix(".txt")) if not tab.hidden
    )
    assert 2 not in tab.cells[5]
    tab.repeat_merged()
    rows = tab.cells
    assert rows[4][4] == Number(Decimal("0.22"), "0.000")
    assert (rows[5][2], rows[7][5], rows[7][6]) == ("Spec C", Unusable.DATE, "σy")


def test_strict_macro_and_oddly_styled_workbooks_are_read():
    def strict(xml):
        old, new = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
        return re.sub(f"{old}(spreadsheetml|officeDocument)/2006", rf"{new}\1", xml)

    def empty_fills(xml):
        return re.sub("<fill>.*?</fill>", "<fill/>", xml)

    for path in [
        rewritten(saved(book(), "strict.xlsx"), strict),
        rewritten(saved(book(), "fills.xlsx"), empty_fills),
        saved(book(), "macros.XLSM"),
    ]:
        assert loaded(path) == (CLEAN, [], [])


def test_a_level_that_changes_no_meaning_is_read_in_silence():
    row = [rich("Inco", ("®", RAISED)), "B", rich("345 N/mm", ("2", RAISED)), 0.2]
    heads = ["Name", "Standard", "Yield Strength", "K Dry", "Lubricant"]
    path = saved(book(heads, [*row, rich("MoS", ("2", LOWERED))]))
    assert loaded(path)[1:] == ([], [])
    assert load_material(path).lubricant == "MoS2"


def test_a_raised_digit_in_a_text_stays_raised_and_keeps_the_id():
    row = [rich("Alloy 718", ("1", RAISED)), *ROWS[0][1:], rich("Up to 10", ("3", RAISED), " h")]
    path = saved(book([*HEADS, "Notes"], row))
    material = load_material(path)
    assert (material.id, material.name) == ("alloy-7181", "Alloy 718¹")
    assert material.notes == ("Up to 10³ h",)
    assert "row 2, column F (Notes): has raised" in loaded(path)[1][1]


@pytest.mark.parametrize(
    ("cell", "value", "said"),
    [
        ("B3", rich("Spec ", ("A", STRUCK), "B"), "'Spec AB' is read with its struck-out"),
        ("B3", '"', "not as the cell above"),
        ("A1", rich("Na", ("me", STRUCK)), "column A (Name): the head is read without"),
        ("D3", 0.204, "reads as 0.204, but is shown rounded"),
    ],
)
def test_a_doubtful_cell_fails_only_a_strict_run(untried_templates, cell, value, said):
    workbook = book()
    workbook.active[cell].value, workbook.active[cell].number_format = value, "0.00"
    saved(workbook)
    assert said in run("check").stderr
    refused("check", "--strict")


def test_a_struck_figure_is_refused_but_a_struck_column_is_named():
    workbook = book()
    strike(workbook.active["E2"])
    assert "row 2, column E (K Lubricated): '0.13' has struck" in loaded(saved(workbook))[2][0]
    strike(*workbook.active["E"])
    figures, [warning], _ = loaded(saved(workbook))
    assert figures == CLEAN
    assert "the column is struck out" in warning


def test_empty_repeats_and_far_cells_cost_nothing():
    gap = ods_row([""], rows=10**9, columns=16_384)
    assert loaded(ods(ods_row(HEADS) + gap + "".join(map(ods_row, ROWS)) + gap)) == (CLEAN, [], [])
    workbook = book()
    workbook.active["XFD1048576"] = "far"
    assert "beyond column 200" in refused("list", saved(workbook))


@pytest.mark.parametrize(
    ("tabs", "said"),
    ids=["rows", "columns", "text", "elements", "spaces", "nesting"],
    argvalues=[
        ([ods_row(HEADS) + ods_row(ROWS[0], rows=10**9)], "over 10,000 rows"),
        ([ods_row(HEADS) + ods_row(["x"], rows=10**9, columns=10**9)], "beyond column 200"),
        ([ods_row(["x" * 100_000], rows=9_000)], "limit of 200 MB"),
        (["<a/>" * 1_100_000], "holds too much"),
        ([" " * 3_000_000], "far longer than Excel allows"),
        (["<a>" * 300_000], "is not a readable workbook"),
    ],
)
def test_repeats_count_toward_the_limits(tabs, said):
    assert said in refused("list", ods(*tabs))


@pytest.mark.parametrize("name", ["a.xls", "a.ods"])
def test_a_damaged_file_is_named(name):
    assert "is not a readable workbook" in refused("list", write(name, b"\xd0\xcf\x11\xe0" * 200))
