"""A formula that was never calculated is refused, whatever stands in for its result."""

import re
import struct

import pytest

from generator import load_material
from tests.engines import convert
from tests.extract.books import CLEAN, HEADS, ROWS, book, loaded, ods, ods_row, rewritten, saved
from tests.running import refused, write

NO_RESULT = "row 2, column F (Notes): this formula has no stored result"
LEFT_TO_EXCEL = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'
BY_EXCEL = '<calcPr calcId="191029"/>'
ZERO = '<c r="F2"><f>A1</f><v>0</v></c>'
BLANK = '<c r="F2" t="str"><f>A1</f><v></v></c>'


def xlsx_with_note(cell, calculation):
    def change(xml):
        xml = re.sub(r'<c r="F2".*?</c>', cell, xml)
        return re.sub("<calcPr.*?>", calculation, xml)

    return rewritten(saved(book([*HEADS, "Notes"], [*ROWS[0], "x"])), change)


@pytest.mark.parametrize("cell", [ZERO, BLANK, '<c r="F2" t="str"><f>A1</f><v>0</v></c>'])
@pytest.mark.parametrize(
    "calculation",
    [LEFT_TO_EXCEL, '<calcPr calcMode="manual" calcOnSave="0"/>', '<calcPr calcId="0"/>', ""],
)
def test_a_placeholder_in_an_xlsx_is_refused(cell, calculation):
    assert NO_RESULT in refused("list", xlsx_with_note(cell, calculation))


@pytest.mark.parametrize("stored_type", ["n", "str", "s", "b", "inlineStr"])
def test_a_formula_of_any_type_needs_a_result(stored_type):
    cell = f'<c r="F2" t="{stored_type}"><f>A1</f></c>'
    assert NO_RESULT in refused("list", xlsx_with_note(cell, BY_EXCEL))


def test_results_that_were_calculated_are_read():
    assert loaded(xlsx_with_note(BLANK, BY_EXCEL)) == ({"One": CLEAN["One"]}, [], [])
    given = '<c r="F2" t="str"><f>A1</f><v>Oil.</v></c>'
    assert load_material(xlsx_with_note(given, LEFT_TO_EXCEL)).notes == ("Oil.",)


def test_a_calculated_zero_is_read_with_a_warning():
    figures, [warning], mistakes = loaded(xlsx_with_note(ZERO, BY_EXCEL))
    assert (figures, mistakes) == ({"One": CLEAN["One"]}, [])
    assert "column F (Notes): this formula gives 0" in warning


@pytest.mark.parametrize(
    "stored", ['office:value-type="float" office:value="0"', 'office:value-type="string"', ""]
)
def test_a_placeholder_in_an_ods_is_refused(stored):
    formula = f'<table:table-cell table:formula="of:=[.A1]" {stored}/></table:table-row>'
    row = ods_row(ROWS[0]).replace("</table:table-row>", formula)
    assert NO_RESULT in refused("list", ods(ods_row([*HEADS, "Notes"]) + row))


@pytest.mark.parametrize("format", ["xlsx", "ods", "xls"])
def test_an_empty_result_that_libreoffice_calculated_is_read(format):
    path = saved(book([*HEADS, "Notes"], [*ROWS[0], '=IF(1=1,"","x")']), "list.xlsx")
    assert loaded(convert(path, format)) == ({"One": CLEAN["One"]}, [], [])


def test_a_placeholder_in_an_xls_is_refused():
    rows = [*ROWS[0], '=IF(1=1,"","x")'], [*ROWS[1], "=1-1"]
    data = convert(saved(book([*HEADS, "Notes"], *rows), "list.xlsx"), "xls").read_bytes()
    calculated_by, unknown_record = struct.pack("<HH", 0x1C1, 8), struct.pack("<HH", 0x7FFF, 8)
    assert data.count(calculated_by) == 1
    said = refused("list", write("a.xls", data.replace(calculated_by, unknown_record)))
    assert NO_RESULT in said
    assert NO_RESULT.replace("row 2", "row 3") in said
