import re
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from generator import compute_table, load_material, render
from generator.datasheet.definitions.projects import find_project
from generator.datasheet.formats.excel.book import Book
from generator.datasheet.formats.excel.cell_content import Formula, literal
from generator.datasheet.plan import read_edition
from generator.datasheet.request import Request
from generator.files.archive import zipped
from tests.engines import convert, engines, iron
from tests.reading import CLAIM, cells_where, figure_rows, input_cells, pages_of, published, rows_of
from tests.running import BANDED, EIGHT, ROOT, define, refused, run, write

WASPALOY = "output/waspaloy.xlsx"


def tab_of(*arguments, path=WASPALOY):
    run("build", *arguments, "-f", "xlsx")
    return openpyxl.load_workbook(path).active


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_inputs_are_marked_validated_and_the_only_unlocked_cells():
    tab = tab_of("waspaloy")
    inputs = input_cells(tab)
    assert [cell.value for cell in inputs] == [160, 0.22, 0.13]
    assert {cell.fill.fgColor.rgb for cell in inputs} == {"FFFFF6CC"}
    validated = [str(v.sqref) for v in tab.data_validations.dataValidation if v.showErrorMessage]
    assert validated == [cell.coordinate for cell in inputs]
    assert tab.protection.sheet
    assert not tab.protection.password
    assert tab[tab.freeze_panes].value == 0.25  # the first row under the heads, and no date


def test_every_formula_has_its_result_stored():
    formulas = cells_where(tab_of("waspaloy"), lambda cell: cell.data_type == "f")
    stored = openpyxl.load_workbook(WASPALOY, data_only=True).active
    assert (
        len(formulas) == 24 * 4 + 5
    )  # the yield in psi, the revision, two notices, the assumptions
    assert None not in [stored[cell.coordinate].value for cell in formulas]


@engines
def test_changed_inputs_give_another_published_sheet_and_withdraw_the_claim(engine):
    cells = [cell.coordinate for cell in input_cells(tab_of("waspaloy"))]
    lines = engine(WASPALOY, dict(zip(cells, [65, 0.18, 0.16], strict=True)))
    assert figure_rows(lines) == published("2205-duplex")
    assert CLAIM not in " ".join(lines)
    assert " ".join(lines).count("the inputs differ from the approved ones") == 2
    assert not re.search("Revision|molybdenum", " ".join(lines))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (0.5, 0.5625),
        (0.5, "M12"),
        (13, 14),
        (0.1419, 0.142),
        (20887.68, 20887.8),
        (15.741, 15.8),
        (2834.52, 2834.6),
        (160000, 150000),
        ("Waspaloy", "Inconel 718"),
        ("Lubricated", "Dry"),
        ("ft-lbf", "N·m"),
        ("KSI", "MPa"),
    ],
)
def test_any_changed_size_or_figure_withdraws_the_claim(old, new):
    tab_of("waspaloy")
    stored = openpyxl.load_workbook(WASPALOY, data_only=True).active
    cell = cells_where(stored, lambda cell: cell.value == old)[0].coordinate
    text = " ".join(iron(WASPALOY, {cell: new}))
    assert (CLAIM in text, "NOT APPROVED" in text, "molybdenum" in text) == (False, True, True)


@engines
def test_an_untouched_long_workbook_keeps_its_claim(engine):
    bands = '[{ up_to = "2", value = "1034 MPa" }, { value = "50 ksi" }]'
    sizes = ["UNC", "UNF", "8UN", "metric", "metric-fine"]
    define(sizes=sizes, yield_strength=bands, units="si", torque_unit="in-lbf", method="stated")
    run("approve", "alloy", "--by", "Test", "--yes")
    tab_of(path="output/alloy.xlsx")
    assert CLAIM in " ".join(engine("output/alloy.xlsx", {}))


def test_an_edited_k_takes_the_lubricant_out_of_the_owners_long_wording():
    filler = [f"Point {n} " + "holds. " * 200 for n in range(3)]
    named = "K is usual. Machine oil was considered for lubrication. " + "It varies. " * 300
    define(lubricant="machine oil", assumptions=[*filler, named])
    k = input_cells(tab_of(path="output/alloy.xlsx"))[-1].coordinate
    assert "Machine oil" in " ".join(iron("output/alloy.xlsx", {}))
    assert "(4)\u00a0K is usual. It varies." in " ".join(iron("output/alloy.xlsx", {k: 0.11}))


@engines
def test_the_engine_recalculates_and_does_not_trust_what_is_stored(engine):
    tab_of("waspaloy")
    parts = {n: data.replace(b">4579.2<", b">1.5<") for n, data in parts_of(WASPALOY).items()}
    planted = write("planted.xlsx", zipped(parts.items()))
    assert rows_of(planted)[0][3] == "1.5"
    lines = engine(planted, {})
    assert figure_rows(lines) == published("waspaloy")
    assert CLAIM in " ".join(lines)


@engines
@pytest.mark.parametrize(
    ("keys", "before", "after"),
    [
        ({"yield_strength": BANDED}, "50 ksi", 70),
        (
            {"yield_strength": "900 MPa", "units": "si", "sizes": ["8UN", "metric-fine"]},
            "900 MPa",
            950,
        ),
        ({"method": '{ preload = "50%", area = "root" }', "sizes": ["1/2", "M8"]}, "100 ksi", 90),
        (
            {"method": '{ preload = "30 ksi" }', "units": "si", "yield_strength": "900 MPa"},
            "900 MPa",
            950,
        ),
        (
            {"k": EIGHT, "method": "stated", "torque_unit": "N-m", "sizes": ["1/2", "M8"]},
            "100 ksi",
            115,
        ),
    ],
)
def test_formulas_give_what_a_new_build_gives(engine, keys, before, after):
    path = define(**keys)
    tab = tab_of(path="output/alloy.xlsx")
    assert figure_rows(engine("output/alloy.xlsx", {})) == rows_of("output/alloy.xlsx")
    [cell] = [c for c in input_cells(tab) if c.value == int(before.split()[0])]
    write(path, path.read_text("utf-8").replace(before, f"{after} {before.split()[1]}"))
    run("build", "-f", "md", "-o", "new")
    changed = figure_rows(engine("output/alloy.xlsx", {cell.coordinate: after}))
    assert changed == rows_of("new/alloy.md") != rows_of("output/alloy.xlsx")


def test_prints_on_one_page_with_nothing_cut_off():
    tab_of("waspaloy")
    [text] = pages_of(convert(WASPALOY, "pdf"))
    assert "###" not in text
    assert all(figure in text for figure in ["5/16", "232,576.0", "4,796.9"])


def test_each_printed_page_of_a_long_table_stands_alone():
    bands = '[{ up_to = "2", value = "95 ksi" }, { value = "50 ksi" }]'
    define(sizes=["UNC", "UNF", "8UN", "metric"], yield_strength=bands)
    run("approve", "alloy", "--by", "Test", "--yes")
    tab = tab_of(path="output/alloy.xlsx")
    pages = pages_of(convert("output/alloy.xlsx", "pdf"))
    assert len(pages) == len(tab.row_breaks.brk) + 1 > 2
    for text in pages:
        assert all(x in text for x in ["Proof Load", "threads: Diam", "assumptions at the end"])
        assert re.search(r"\d\.\d{4}", text)
        assert "Alloy · Revision 1" in text
        assert "_x000" not in text
    assert "no liability" in pages[-1]


def test_frozen_rows_leave_room_for_the_table():
    bands = ", ".join(f'{{ up_to = "{n}/4", value = "{100 - n} ksi" }}' for n in (1, 2, 3))
    define(yield_strength=f'[{bands}, {{ value = "50 ksi" }}]', k=EIGHT)
    run("build", "alloy", ROOT / "materials/nitronic-60.toml", "--catalog", "-f", "xlsx")
    heights = {}
    for tab in openpyxl.load_workbook("output/catalog.xlsx"):
        rows = range(1, tab[tab.freeze_panes or "A1"].row)
        heights[tab.title] = sum(tab.row_dimensions[row].height for row in rows)
    assert 100 < heights["Nitronic 60"] <= max(heights.values()) <= 225


def test_the_heads_stay_frozen_under_a_customers_line():
    run("build", "nitronic-60", "--customer", "Acme", "--units", "si", "-f", "xlsx")
    [path] = Path("output").iterdir()
    tab = openpyxl.load_workbook(path).active
    assert tab[tab.freeze_panes].value == 0.25


def test_values_only_has_no_formula():
    tab = tab_of("waspaloy", "--values-only", path=(path := "output/waspaloy-values.xlsx"))
    assert not any(re.search(b"<f>|<formula", data) for data in parts_of(path).values())
    assert not input_cells(tab)
    assert rows_of(path) == published("waspaloy")


def test_no_workbook_holds_anything_private():
    define(source="SECRET one", open_question="SECRET two")
    run("build", "--catalog", "-f", "xlsx")
    private = f"SECRET|vbaProject|External|<(row|col|sheet) [^>]*[hH]idden|{Path.cwd().parent.name}"
    for path in ("output/alloy.xlsx", "output/catalog.xlsx"):
        for name, data in parts_of(path).items():
            assert not re.search(private, name + data.decode())


def test_a_tab_has_no_more_page_breaks_than_excel_takes():
    """As in the comparison of a catalog of 6,600 alloys, which takes too long to build here."""
    book = Book(read_edition(Request(find_project())), "Long", [])
    tab = book.add_tab("Long")
    tab.set_widths([100])
    for page in range(1100):
        tab.add_banner(f"Page {page}", "prose")
        tab.break_page()
    saved = openpyxl.load_workbook(write("long.xlsx", book.to_bytes())).active
    assert (len(saved.row_breaks.brk), saved.max_row) == (1026, 1100)


def longest_formula(path):
    tab = openpyxl.load_workbook(path).active
    return max(len(cell.value) for cell in cells_where(tab, lambda cell: cell.data_type == "f"))


@engines
def test_long_sentences_that_follow_an_edit_stay_within_excels_longest_formula(engine):
    middle = 'It "varies" a lot. ' * 250
    oil = "Machine oil was considered for lubrication."
    define(lubricant="machine oil", assumptions=[f"{oil} {middle}{oil}"])
    k = input_cells(tab_of(path=(path := "output/alloy.xlsx")))[-1].coordinate
    assert longest_formula(path) <= 8192
    assert f"{oil} {middle}{oil}" in " ".join(engine(path, {}))
    edited = " ".join(engine(path, {k: 0.11}))
    assert (edited.count("varies"), "Machine oil" in edited) == (250, False)


def test_a_long_claim_of_review_stays_within_it_too_and_goes_whole():
    claim = "An engineer has reviewed this table. " + 'It is "good". ' * 450
    write("templates/wording.j2", f"{{% block review_claim %}}{claim}{{% endblock %}}")
    run("approve", define(), "--by", "Test", "--yes")
    k = input_cells(tab_of(path=(path := "output/alloy.xlsx")))[-1].coordinate
    assert longest_formula(path) <= 8192
    assert " ".join(iron(path, {})).count("good") == 450
    assert not re.search("good|reviewed", " ".join(iron(path, {k: 0.11})))


def test_a_formula_that_cannot_be_kept_short_enough_is_refused():
    write(
        "templates/wording.j2", "{% block inputs_hint %}" + "Type here. " * 800 + "{% endblock %}"
    )
    message = refused("build", "waspaloy", "-f", "xlsx")
    assert re.search("'Waspaloy' needs a formula longer than Excel's 8,192 .*Type here", message)
    run("build", "waspaloy", "-f", "xlsx", "--values-only")


def saved_cells(*contents):
    """The path of a workbook that has each content in a row of its own."""
    book = Book(read_edition(Request(find_project())), "Cells", [])
    tab = book.add_tab("Cells")
    tab.set_widths([200])
    for content in contents:
        tab.put(tab.add_row(18), 0, content, "text")
    tab.set_print(one_page=True, footer="Above\nBelow")
    return write("cells.xlsx", book.to_bytes())


def test_text_is_read_back_as_it_was_written():
    texts = ["=1+1", "#N/A", "a_x000A_b", "a_x000a_b", "σy_x0041_", " <&> ", "two\nlines"]
    formulas = [Formula(literal(text), text) for text in texts]
    path = saved_cells(*texts, *formulas)
    with CalamineWorkbook.from_path(path) as book:
        rows = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
    assert [text for [text] in rows] == texts + texts
    tab = parts_of(path)["xl/worksheets/sheet1.xml"]
    assert b'<f>"a_x005F_x000a_b"</f>' in tab
    assert b"Above\nBelow" in tab


def test_every_yield_symbol_in_a_cell_has_its_subscript():
    tab = openpyxl.load_workbook(saved_cells("σy is σy."), rich_text=True).active
    runs = [(part.text, part.font.vertAlign) for part in tab["A1"].value]
    lowered = ("y", "subscript")
    assert runs == [("σ", None), lowered, (" is σ", None), lowered, (".", None)]


def test_the_default_font_is_the_one_that_the_widths_were_made_for():
    font = tab_of("waspaloy")["Z99"].font
    assert (font.name, font.size) == ("Arial", 10)


def test_threads_give_the_same_bytes_and_leave_no_temporary_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    table = compute_table(load_material("waspaloy"))
    customers = [f"Plant {number}" for number in range(12)]

    def workbook(customer):
        return render(table, "xlsx", customer=customer)

    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(workbook, customers))
    assert together == [workbook(customer) for customer in customers]
    assert not list(tmp_path.iterdir())


def test_an_interrupted_workbook_leaves_no_temporary_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    edition = read_edition(Request(find_project()))
    with suppress(KeyboardInterrupt), Book(edition, "Half", []) as book:
        tab = book.add_tab("Half")
        tab.set_widths([100])
        tab.add_banner("One row", "prose")
        tab.flush()
        assert list(tmp_path.iterdir())
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())
