"""A cell that could be read as another figure than a person sees is an error."""

import datetime
import re

import pytest

from generator import load_material
from tests.engines import convert
from tests.extract.books import (
    CLEAN,
    HEADS,
    LOWERED,
    RAISED,
    ROWS,
    STRUCK,
    book,
    loaded,
    rewritten,
    rich,
    saved,
    strike,
)
from tests.running import refused, write

other_formats = pytest.mark.parametrize("format", ["xls", "ods"])


def with_cell(address, value):
    workbook = book()
    workbook.active[address] = value
    return workbook


@pytest.mark.parametrize(
    ("address", "value", "said"),
    [
        ("C3", rich("50", ("1", RAISED)), "has a raised or lowered digit"),
        ("D3", rich("0.", ("2", LOWERED), "2"), "has a raised or lowered digit"),
        ("C3", rich(("1", STRUCK), "50"), "is struck out"),
        ("A3", rich("Two", (" old", STRUCK)), "is struck out"),
        ("D3", datetime.date(2030, 1, 2), "into a date"),
        ("E3", "#REF!", "an Excel error"),
        ("E3", "=D3/2", "has no stored result"),
        ("B3", '"', "stands for the cell above"),
    ],
)
def test_a_doubtful_cell_is_named_with_its_row_and_column(address, value, said):
    figures, _, [mistake] = loaded(saved(with_cell(address, value)))
    assert mistake.startswith(f"row 3, column {address[0]} (") and said in mistake
    assert list(figures) == ["One", "Three"]


def test_a_struck_row_or_head_is_never_read():
    strike(*(workbook := book()).active[3])
    assert list(loaded(saved(workbook))[0]) == ["One", "Three"]
    strike((workbook := book()).active["E1"])
    assert "row 1, column E (K Lubricated): " in refused("list", saved(workbook))


def test_a_figure_must_be_the_one_that_is_shown():
    workbook = with_cell("D3", 0.184)
    workbook.active["D3"].number_format = workbook.active["E3"].number_format = "0.00"
    assert "holds 0.184, but shows '0.18'" in refused("list", saved(workbook))
    workbook.active["D3"].number_format = workbook.active["E3"].number_format = "0.000"
    saved(workbook)
    assert [str(each.k) for each in load_material("two").conditions] == ["0.184", "0.150"]


def test_a_cell_that_is_merged_across_two_heads_is_refused():
    (workbook := book()).active.merge_cells("D3:E3")
    assert "is merged across columns" in refused("list", saved(workbook))


def test_a_placeholder_for_a_result_is_refused_and_a_real_result_is_read():
    path = saved(with_cell("E3", "=0.3/2"))
    assert loaded(convert(path, "xlsx")) == (CLEAN, [], [])
    zero = rewritten(path, lambda xml: re.sub(r"</f><v ?/>|</f><v></v>", "</f><v>0</v>", xml))
    assert "has no stored result" in refused("list", zero)


@pytest.mark.parametrize("format", ["xlsx", "xls", "ods"])
def test_every_format_gives_the_same_list_with_its_merged_cells(format):
    workbook = book(HEADS, *([*row[:4], 0.13] for row in ROWS))
    workbook.active.merge_cells("E2:E4")
    figures, warnings, mistakes = loaded(convert(saved(workbook, "a.xlsx"), format))
    assert (warnings, mistakes) == ([], [])
    assert figures == {name: (ksi, k | {"Lubricated": 0.13}) for name, (ksi, k) in CLEAN.items()}


@other_formats
@pytest.mark.parametrize(
    ("value", "said"), [(rich("0.1", ("1", RAISED)), "is a text"), ("=1/0", "an Excel error")]
)
def test_where_formatting_is_hidden_a_text_or_an_error_is_no_figure(format, value, said):
    [mistake] = loaded(convert(saved(with_cell("E3", value), "a.xlsx"), format))[2]
    assert mistake.startswith("row 3, column E (K Lubricated)") and said in mistake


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


def test_a_level_that_changes_no_figure_is_read():
    row = [rich("Inco", ("®", RAISED)), "B", rich("345 N/mm", ("2", RAISED)), 0.2]
    heads = ["Name", "Standard", "Yield Strength", "K Dry", "Lubricant"]
    path = saved(book(heads, [*row, rich("MoS", ("2", LOWERED))]))
    assert loaded(path)[1:] == ([], [])
    assert load_material(path).lubricant == "MoS2"


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls", "a.ods"])
def test_a_damaged_file_is_named(name):
    start = b"\xd0\xcf\x11\xe0" if name == "a.xls" else b"PK\x03\x04"
    assert "is not a readable workbook" in refused("list", write(name, start + bytes(600)))


def test_a_workbook_that_has_lost_a_tab_is_not_read_without_it():
    (workbook := book()).create_sheet("More")
    path = rewritten(saved(workbook), lambda xml: xml.replace("sheet2.xml", "lost.xml"))
    assert "is not a readable workbook" in refused("list", path)
