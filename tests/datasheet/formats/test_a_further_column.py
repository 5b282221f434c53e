"""No renderer knows a column by its place, so one that the model gains is printed everywhere."""

import openpyxl
import pytest

from generator.catalog import rows
from generator.datasheet.engineering import columns
from generator.datasheet.engineering.equations import Equation
from tests.engines import iron
from tests.reading import figure_rows, input_cells, rows_of, tab_lines, text_of
from tests.running import FORMATS, run


@pytest.fixture(autouse=True)
def half_of_the_clamp_load(monkeypatch):
    usual = columns.columns_for

    def with_half(method, units, conditions=()):
        half = columns.Column(
            key="half",
            label="Half Clamp",
            name="half of the clamp load",
            unit=units.force,
            value=lambda row: row.clamp_load / 2,
            equation=lambda *_: Equation("{clamp} / 2"),
        )
        others = usual(method, units)
        return *others, half, *usual(method, units, conditions)[len(others) :]

    monkeypatch.setattr(columns, "columns_for", with_half)
    monkeypatch.setattr(rows, "columns_for", with_half)


@pytest.mark.parametrize("format", FORMATS)
def test_a_sheet_prints_its_head_its_figures_and_its_equation(format):
    run("build", "nitronic-60", "-f", format)
    path = f"output/nitronic-60.{format}"
    assert ["1", "8", "0.6060", "27876.0", "20907.0", "10453.5", "313.6", "226.5"] in rows_of(path)
    assert all(text in text_of(path) for text in ["Load Half Clamp", "= Clamp Load / 2"])


def test_a_workbook_calculates_it_and_lists_it_among_all_rows():
    run("build", "nitronic-60", "--catalog", "-f", "xlsx")
    path = "output/nitronic-60.xlsx"
    strength = input_cells(openpyxl.load_workbook(path).active)[0].coordinate
    doubled = ["1", "8", "0.6060", "55752.0", "41814.0", "20907.0", "627.2", "453.0"]
    assert doubled in figure_rows(iron(path, {strength: 100}))
    heads, first, *_ = tab_lines(openpyxl.load_workbook("output/catalog.xlsx")["All rows"])
    assert first[heads.index("Half Clamp (lbf)")] == "536.6"
