"""A catalog that comes back: its own tables must say what its sheets give."""

import re
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader, PdfWriter

from tests.engines import convert
from tests.reading import cells_where, input_cells
from tests.running import ALL, FORMATS, define, define_few, edit, run, run_json, write


@pytest.fixture(autouse=True)
def alloys():
    define_few("a", uns="S31600"), define_few("b", yield_strength="50 ksi", sizes=["1/2-13", "1-8"])
    run("approve", "a", "b", "--by", "Test", "--yes")


def statuses(file, code=1):
    return [each["status"] for each in run_json("verify", file, code=code)]


def workbook():
    run("build", "--catalog", "-f", "xlsx")
    return openpyxl.load_workbook("output/catalog.xlsx", data_only=True)


def saved(book):
    book.save("held.xlsx")
    return "held.xlsx"


def catalogs():
    run("build", "--catalog", *ALL)
    return [f"output/catalog.{format}" for format in FORMATS]


def test_an_untouched_one_is_compared_whole():
    run("approve", "b", "--by", "Test", "--sizes", "M12", "--yes")
    found = run_json("verify", *catalogs())
    assert [(x["status"], x["other_parts"], x["remarks"]) for x in found] == [
        ("current", [], [])
    ] * 8


def test_a_draft_that_reorders_the_chart_spoils_no_other_sheet():
    edit("materials/a.toml", "100 ksi", "10 ksi")
    define_few("c", yield_strength="200 ksi")
    for file in catalogs():
        assert statuses(file) == ["not approved", "current", "not approved"]


def test_a_further_size_that_has_lapsed_supersedes_a_look_up():
    run("approve", "b", "--by", "Test", "--sizes", "M12", "--yes")
    run("build", "--catalog", "-f", "html")
    edit("materials/b.toml", "50 ksi", "60 ksi")
    run("approve", "b", "--by", "Test", "--yes")
    assert (
        "sizes no longer approved: M12x1.75" in run("verify", "output/catalog.html", code=1).stdout
    )


def test_a_pdf_with_long_names_a_crowded_chart_and_several_pages_of_contents():
    sizes, k = ["1/4-20", "1/2-13", "1-8", "2-4.5", "4-4"], f'"{"Long condition " * 3}" = 0.2'
    for n in range(30):
        define(
            f"m{n}",
            name=f"{'A long name ' * 4}{n}",
            yield_strength=f"{9 + 9 * n} ksi",
            sizes=sizes,
            k=k,
        )
    run("approve", *(f"m{n}" for n in range(30)), "--by", "Test", "--yes")
    write("templates/brand.toml", 'contact = "12 Mill Road"')
    run("build", "--catalog", "-f", "pdf", "--customer", "Acme")
    [path] = Path("output").glob("catalog*")
    assert set(statuses(path, code=0)) == {"current"}


def delete(tab, row):
    for cell in tab[row]:
        cell.value = None


def repeat(tab, row):
    tab.append([cell.value for cell in tab[row]])


def swap(tab, row):
    for first, second in zip(tab[row], tab[row + 1], strict=True):
        first.value, second.value = second.value, first.value


def hide(tab, row):
    tab.row_dimensions[row].hidden = True


@pytest.mark.parametrize(
    ("title", "text"),
    [("Index", "A"), ("Comparison", "1/2-13"), ("Look-up", "Torque"), ("Look-up lists", "B")],
)
def test_a_whole_row(title, text):
    [cell, *_] = cells_where(workbook()[title], lambda cell: cell.value == text)
    for change in (delete, repeat, swap, hide):
        book = openpyxl.load_workbook("output/catalog.xlsx", data_only=True)
        change(book[title], cell.row)
        assert "not approved" in statuses(saved(book)), change


def test_every_row_of_one_size():
    book = workbook()
    for cell in cells_where(book["All rows"], lambda cell: cell.value == "3/4-10"):
        delete(book["All rows"], cell.row)
    assert statuses(saved(book)) == ["not approved", "current"]


@pytest.mark.parametrize("title", ["Index", "Comparison", "All rows", "Look-up"])
def test_a_whole_tab(title):
    del (book := workbook())[title]
    assert "not approved" in statuses(saved(book))


def test_a_torque_that_has_slipped_into_the_next_alloys_empty_cell():
    tab = (book := workbook())["Comparison"]
    [size] = cells_where(tab, lambda cell: cell.value == "1/4-20")
    torque, empty = size.offset(0, 1), size.offset(0, 2)
    empty.value, empty.number_format, torque.value = torque.value, torque.number_format, None
    assert statuses(saved(book)) == ["not approved"] * 2


def test_a_figure_typed_over_the_look_ups_answer():
    book = workbook()
    cells_where(book["Look-up"], lambda cell: cell.value == "8.9")[0].value = "18.9"
    a, b = run_json("verify", saved(book), code=1)
    assert [(x["size"], x["old"], x["new"]) for x in a["cells"]] == [("1/4-20", 18.9, 8.9)]
    assert b["status"] == "current"


@pytest.mark.parametrize(
    "choices", [("s31600", "1-8", "Lubricated"), ("B", "1/4-20", "Dry"), (None, "M12", "Dry")]
)
def test_the_look_up_may_have_been_used_even_to_find_nothing(choices):
    workbook()
    book = openpyxl.load_workbook("output/catalog.xlsx", rich_text=True)
    for cell, choice in zip(input_cells(book["Look-up"]), choices, strict=True):
        cell.value = choice
    assert statuses(convert(saved(book), "xlsx"), code=0) == ["current"] * 2


def test_an_xls_file_has_not_stored_the_look_ups_answers():
    workbook()
    assert (
        "tab 'Look-up': not compared" in run("verify", convert("output/catalog.xlsx", "xls")).stdout
    )


@pytest.mark.parametrize(("order", "code"), [([3, 0, 1, 2, 1], 0), ([0, 1], 1), ([0, 2, 1], 1)])
def test_a_pdf_may_lie_in_a_packet_but_not_lose_or_move_a_sheet(order, code):
    run("build", "--catalog", "-f", "pdf")
    packet = PdfWriter()
    for number in order:
        pages = PdfReader("output/catalog.pdf").pages
        packet.add_page(pages[number]) if number < len(pages) else packet.add_blank_page(612, 792)
    packet.write("held.pdf")
    assert ("not approved" in statuses("held.pdf", code)) == bool(code)


def test_a_renamed_head_in_markdown_is_quoted():
    run("build", "--catalog", "-f", "md")
    path = Path("output/catalog.md")
    write(path, re.sub(r"\| UNS ", "| Code", path.read_text("utf-8")))
    assert "heads: Code -> UNS" in run("verify", path, code=1).stdout


def test_a_hidden_tab_is_not_read():
    (book := workbook())["Index"].sheet_state = "hidden"
    assert "tab 'Index': not read: it is hidden" in run("verify", saved(book), code=1).stdout


def test_a_caution_under_a_name_that_is_no_alloys():
    (book := workbook())["Index"].append(["Pump 3 – CAUTION: tighten to 500"])
    assert "added: Pump 3 – CAUTION: tighten to 500" in run("verify", saved(book), code=1).stdout


def test_a_wrong_unit_in_the_comparison_is_more_than_words():
    book = workbook()
    [about] = cells_where(book["Comparison"], lambda cell: "Torque in" in str(cell.value))
    about.value = about.value.replace("ft-lbf", "N·m")
    found = run_json("verify", saved(book), code=1)[0]
    assert found["inputs"][0]["key"] == "units"
    assert "only_words_differ" not in found["reason_kinds"]


def test_a_pdf_that_has_lost_a_sheet_says_so():
    run("build", "--catalog", "-f", "pdf")
    del (packet := PdfWriter(clone_from="output/catalog.pdf")).pages[2]
    packet.write("held.pdf")
    assert "sheet: none -> 1 of those" in run("verify", "held.pdf", code=1).stdout


def test_a_formula_that_gives_zero_in_place_of_a_torque():
    book = workbook()
    cells_where(book["All rows"], lambda cell: cell.value == 0.2)[0].offset(0, 5).value = "=1-1"
    assert statuses(convert(saved(book), "xlsx")) == ["not approved", "current"]


def test_tables_beside_a_sheet_that_is_refused_are_named():
    (book := workbook())["A"]["F12"] = "=1+1"  # which has no stored result
    assert "its tables: not read" in run("verify", saved(book), code=1).stdout
