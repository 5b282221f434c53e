import re
import zipfile
from contextlib import chdir
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

from tests.engines import engines, iron
from tests.reading import (
    PUBLISHED,
    cells_where,
    first_tab,
    input_cells,
    pages_of,
    published,
    tab_lines,
)
from tests.running import define_few, many, run

BOOK = "output/catalog.xlsx"
NAMES = ["17-4 PH H900", "2205 Duplex", "330 Stainless", "Nitronic 60", "Waspaloy"]


def build(*arguments):
    run("build", "--catalog", "-f", "xlsx", *arguments)
    next(Path("output").glob("catalog*")).replace(BOOK)  # a choice of sizes changes its name


def catalog(*arguments, **options):
    build(*arguments)
    return openpyxl.load_workbook(BOOK, **options)


def look_up(engine, *choices):
    cells = [cell.coordinate for cell in input_cells(first_tab(BOOK))]
    return " ".join(engine(BOOK, dict(zip(cells, choices, strict=True))))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The packaged catalog, built and opened once. No test changes it."""
    with chdir(folder := tmp_path_factory.mktemp("catalog")):
        return folder, catalog()


@pytest.fixture
def book(built, monkeypatch):
    folder, book = built
    monkeypatch.chdir(folder)
    return book


def test_tabs_and_stored_results(book):
    stored = openpyxl.load_workbook(BOOK, data_only=True)
    assert book.sheetnames == [
        "Look-up",
        "Index",
        "Comparison",
        *NAMES,
        "All rows",
        "Look-up lists",
    ]
    assert book.active.title == "Look-up"
    for tab in book:
        for cell in cells_where(tab, lambda cell: cell.data_type == "f"):
            assert stored[tab.title][cell.coordinate].value is not None
            used = set(re.findall(r"([A-Z.]+)\(", cell.value))
            assert used <= {
                "ROUND",
                "IF",
                "AND",
                "ABS",
                "INDEX",
                "ISNUMBER",
                "SUMPRODUCT",
                "ROW",
                "IFERROR",
                "FIXED",
                "MAX",
                "INT",
                "LOG10",
            }
    assert [" ".join(line) for line in tab_lines(stored.active)] == iron(BOOK, {})
    links = cells_where(book["Index"], lambda cell: cell.hyperlink)
    assert [cell.hyperlink.location for cell in links] == [f"'{name}'!A1" for name in NAMES]
    assert len(book["Comparison"]._charts) == 1


def test_each_tab_is_the_materials_own_workbook(book):
    for id, name in zip(PUBLISHED, NAMES, strict=True):
        own = openpyxl.load_workbook(f"output/{id}.xlsx").active
        assert list(book[name].values) == list(own.values)


def test_flat_table_and_comparison_hold_the_published_figures(book):
    assert re.fullmatch("A1:[N-Z]194", book["All rows"].auto_filter.ref)
    expected = [
        [name, f"{size}-{tpi}", area, proof, clamp, torque]
        for id, name in zip(PUBLISHED[:4], NAMES[:4], strict=True)
        for size, tpi, area, proof, clamp, *torques in published(id)
        for torque in torques
    ]
    assert [[row[0], row[2], *row[6:10]] for row in tab_lines(book["All rows"])[1:193]] == expected
    assert ["1/2-13", "138.7", "47.7", "26.9", "36.7"] in tab_lines(book["Comparison"])


def test_drop_downs_list_what_there_is(book):
    lists = []
    for validation in book.active.data_validations.dataValidation:
        tab, cells = validation.formula1.split("!")
        lists.append([row[0].value for row in book[tab.strip("'")][cells]])
    sizes = [f"{row[0]}-{row[1]}" for row in published("waspaloy")]
    numbers = ["N07001", "N08330", "S17400", "S21800", "S31803", "S32205"]
    assert lists == [NAMES + numbers, sizes, ["Dry", "Lubricated"]]


@engines
def test_look_up(engine, settled_waspaloy):
    build("a286", "waspaloy", "nitronic-60", "--sizes", "1/2-13,1-8")
    found = look_up(engine, "Waspaloy", "1-8", "Lubricated")
    assert "66,902.4 lbf Torque 724.8 ft-lbf Torque 8,697.3 in-lbf Torque 982.7 N·m" in found
    assert re.search("K value 0.13 Status Approved Revision Revision 1 Lub.* nickel anti", found)
    assert "Alloy Nitronic 60 Clamping Load 20,907.0" in look_up(engine, "s21800", "1-8", "Dry")
    assert "Status DRAFT" in look_up(engine, "A286", "1/2-13", "Dry")
    missing = look_up(engine, "Waspaloy", "M12x1.75", "Dry")
    assert "not in the catalog" in missing
    assert not re.search(r"#[A-Z]|Torque \d", missing)


@engines
def test_the_look_up_shows_a_small_figures_digits_without_conditional_formats(engine):
    define_few(yield_strength="30 ksi", sizes=["#0-80", "1-8"])
    book = catalog()
    rules = [rule for each in book.active.conditional_formatting for rule in each.rules]
    assert not [rule for rule in rules if rule.dxf.numFmt]
    # 0.20 * 0.06 in * 30,000 psi * 0.00180 in² * 90% * 75%
    shown = re.findall(r"Torque ([\d.]+)", look_up(engine, "Alloy", "#0-80", "Dry"))
    assert shown == ["0.036", "0.44", "0.049", "0.00504"] == tab_lines(book["All rows"])[1][-5:-1]


def test_the_look_up_offers_further_approved_sizes(settled_waspaloy):
    run("approve", "waspaloy", "--by", "Test", "--sizes", "1 1/8-7", "--yes")
    assert "1 1/8-7" not in str(tab_lines(catalog()["Waspaloy"]))
    # 0.22 * 1.125 in * 160,000 psi * 0.763 in² * 69% / 12
    assert re.search("Torque 1,737.4 ft.*Revision 2", look_up(iron, "N07001", "1 1/8-7", "Dry"))
    assert "not in the catalog" in look_up(iron, "Nitronic 60", "1 1/8-7", "Dry")


def test_a_uns_number_that_two_alloys_share_finds_neither():
    build("b8m class 1", "b8m class 2", "--sizes", "1-8")
    assert "not in the catalog" in look_up(iron, "S31600", "1-8", "Dry")
    assert "Torque 557.5" in look_up(iron, "S31600: 316 Stainless B8M Class 2", "1-8", "Dry")


def test_all_rows_prints_with_a_title(book):
    tab = book["All rows"]
    assert tab.oddHeader.left.text.endswith("Catalog: All rows")
    assert tab.oddFooter.left.text.startswith("Read the assumptions")
    last_column = re.search(r":\$(\w)\$", tab.print_area)[1]
    widths = [each.width for name, each in tab.column_dimensions.items() if name <= last_column]
    page_width, points_a_digit, type_size = 720, 5.25, 10
    assert type_size * page_width / (points_a_digit * sum(widths)) >= 7


def test_all_rows_can_be_sorted_and_the_look_up_still_holds():
    book = catalog("--sizes", "1/4-20,1/2-13,1-8", rich_text=True)
    choices = "Nitronic 60", "1-8", "Lubricated"
    before = look_up(iron, *choices)
    tab = book["All rows"]
    assert not tab.protection.sheet
    [guard] = tab.data_validations.dataValidation
    assert (guard.formula1, str(guard.sqref)) == ("FALSE", tab.auto_filter.ref)
    rows = tab[tab.auto_filter.ref][1:]
    assert len({tab.row_dimensions[row[0].row].height for row in rows}) == 1
    contents = [[(cell.value, cell.number_format) for cell in row] for row in rows]
    by_torque = sorted(contents, key=lambda row: row[9][0] or 0, reverse=True)
    for row, moved in zip(rows, by_torque, strict=True):
        for cell, content in zip(row, moved, strict=True):
            cell.value, cell.number_format = content
    book.save(BOOK)
    assert look_up(iron, *choices) == before


def test_a_chart_of_one_series_has_its_own_legend():
    run("build", "--catalog", "-f", "xlsx", "--sizes", "1-8")
    with zipfile.ZipFile(next(Path("output").glob("catalog*"))) as book:
        chart = book.read("xl/charts/chart1.xml").decode()
    assert re.search('autoTitleDeleted val="1".*varyColors val="0"', chart)


def test_awkward_names_give_valid_distinct_tabs_and_find_their_own_rows():
    long = "A name of well over thirty-one characters"
    names = [
        "304/316L",
        "304*316L",
        "Index",
        "history",
        "'x' [y]",
        f"{long} 1",
        f"{long} 2",
        "S",
        "s",
    ]
    for number, name in enumerate(names):
        define_few(f"m{number}", name=name, yield_strength=f"{10 * (number + 1)} ksi")
    titles = catalog().sheetnames
    assert len({title.lower() for title in titles}) == len(names) + 5
    assert not [title for title in titles if len(title) > 31 or re.search(r"[][/\\*?:']", title)]
    assert "Load 8,362.8 lbf" in look_up(iron, "304*316L", "1-8", "Dry")
    assert "Load 37,632.6 lbf" in look_up(iron, "s (m8)", "1-8", "Dry")


def test_values_only_catalog_has_no_look_up():
    run("build", "waspaloy", "--catalog", "--values-only", "-f", "xlsx")
    book = openpyxl.load_workbook("output/catalog-values.xlsx")
    assert not [c for tab in book for c in cells_where(tab, lambda cell: cell.data_type == "f")]


@pytest.mark.parametrize("count", [1, 50])
def test_pdf_contents_link_to_each_sheet(count):
    many(count)
    run("build", "--catalog", "-f", "pdf")
    document = PdfReader("output/catalog.pdf")
    titles = ["Contents", "Comparison", *(f"Alloy {n}" for n in range(count))]
    assert [mark.title for mark in document.outline] == titles
    targets = [document.get_destination_page_number(mark) for mark in document.outline]
    pages = pages_of("output/catalog.pdf")
    for title, target in zip(titles, targets, strict=True):
        assert title in pages[target]
    links = [each.get_object() for page in document.pages for each in page.get("/Annots", [])]
    assert [document.get_page_number(link["/Dest"][0].get_object()) for link in links] == targets[
        1:
    ]
    assert (targets[1] == 0) == (count == 1)  # a few alloys share the page of the contents


def test_markdown_index_links_the_files_that_were_built():
    run("build", "--catalog", "-f", "md", "--units", "si")
    links = re.findall(r"\]\((.*?)\)", Path("output/catalog-si.md").read_text("utf-8"))
    assert links == [f"{id}-si.md" for id in PUBLISHED]
    assert all(Path("output", link).exists() for link in links)
