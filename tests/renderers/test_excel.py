import re
import zipfile

import openpyxl
import pytest
from pypdf import PdfReader

from generator.files.archive import zipped
from tests.engines import convert, engines
from tests.reading import CLAIM, cells_where, figure_rows, input_cells, published, rows_of
from tests.running import BANDED, EIGHT, define, run, write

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
    assert len(formulas) == 24 * 4 + 3
    assert None not in [stored[cell.coordinate].value for cell in formulas]


@engines
def test_changed_inputs_give_another_published_sheet_and_withdraw_the_claim(engine):
    cells = [cell.coordinate for cell in input_cells(tab_of("waspaloy"))]
    lines = engine(WASPALOY, dict(zip(cells, [65, 0.18, 0.16], strict=True)))
    assert figure_rows(lines) == published("2205-duplex")
    assert CLAIM not in " ".join(lines)
    assert " ".join(lines).count("the inputs differ from the approved ones") == 2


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
    write(path, path.read_text().replace(before, f"{after} {before.split()[1]}"))
    run("build", "-f", "md")
    changed = figure_rows(engine("output/alloy.xlsx", {cell.coordinate: after}))
    assert changed == rows_of("output/alloy.md") != rows_of("output/alloy.xlsx")


def test_prints_on_one_page_with_nothing_cut_off():
    tab_of("waspaloy")
    [page] = PdfReader(convert(WASPALOY, "pdf")).pages
    text = page.extract_text()
    assert "###" not in text
    assert all(figure in text for figure in ["5/16", "232,576.0", "4,796.9"])


def test_values_only_has_no_formula():
    tab = tab_of("waspaloy", "--values-only", path=(path := "output/waspaloy-values.xlsx"))
    assert not any(re.search(b"<f>|<formula", data) for data in parts_of(path).values())
    assert not input_cells(tab)
    assert rows_of(path) == published("waspaloy")


def test_no_workbook_holds_anything_private(tmp_path):
    define(source="SECRET one", open_question="SECRET two")
    run("build", "--catalog", "-f", "xlsx")
    private = f"SECRET|vbaProject|External|<(row|col|sheet) [^>]*[hH]idden|{tmp_path.name}"
    for path in ("output/alloy.xlsx", "output/catalog.xlsx"):
        for name, data in parts_of(path).items():
            assert not re.search(private, name + data.decode())
