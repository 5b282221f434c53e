"""A live sheet's formulas: its figures, and the tests that tell whether it has been edited."""

from collections.abc import Mapping
from fractions import Fraction
from math import fsum
from typing import NamedTuple

from generator.datasheet.engineering.figures import Figure, in_full, round_half_up
from generator.datasheet.formats.excel.cell_content import CellContent, Formula, address, literal
from generator.datasheet.sheet.lines import Line
from generator.datasheet.sheet.sheet import Sheet, YieldRow

_WEIGHT = 0.7  # a row counts as its number to this power, so that no two edits cancel out


class InputCells(NamedTuple):
    """The cells above the table, by their addresses, each with the value that it was built with."""

    yields: dict[str, Figure]
    converted: dict[str, Figure]  # each yield in its second unit
    stresses: list[str]  # each yield in the unit that loads come from: psi or MPa
    nut_factors: dict[str, Figure]
    titles: dict[str, str]  # the names and units that say what the figures mean


def line_formulas(sheet: Sheet, line: Line, row: int, inputs: InputCells) -> list[CellContent]:
    """Return a row's figures as formulas. A value from a handbook stays a plain number."""
    keys = [column.key for column in sheet.size_columns] + [column.key for column in sheet.columns]
    cells = {key: address(row, index) for index, key in enumerate(keys)}
    cells["yield"] = inputs.stresses[line.band]
    k_cells = dict(zip(sheet.nut_factors, inputs.nut_factors, strict=True))
    contents: list[CellContent] = []
    for column, equation, figure in zip(sheet.columns, line.steps, line.figures, strict=True):
        if column.condition:
            cells["k"] = k_cells[column.condition.name]
        if column.is_listed(line.thread):
            contents.append(figure.value)
        elif column.listed:  # an area has π in it, so it is never a tie and keeps every digit
            contents.append(Formula(equation.formula(cells), figure.value))
        else:
            contents.append(_rounded(equation.formula(cells), figure))
    return contents


def converted_yield(given_cell: str, strength: YieldRow) -> Formula:
    """Return the formula that gives a yield strength in its second unit."""
    ratio = strength.given.unit.size / strength.converted.unit.size
    if ratio > 1:
        return _rounded(f"{given_cell}*{ratio}", strength.converted.figure)
    return _rounded(f"{given_cell}/{float(1 / ratio):.15g}", strength.converted.figure)


def _rounded(formula: str, result: Figure) -> Formula:
    """Nine decimals clear the binary noise that would show a tie such as 1602.45 rounded down."""
    return Formula(f"ROUND({formula},9)", Fraction(round_half_up(result.value, 9)))


def unchanged(cells: Mapping[str, Figure]) -> str:
    """Return a test that each of the cells still holds its figure."""
    return _all_of(_holds_its_figure(cells))


def untouched(inputs: InputCells, lines: Mapping[int, Line]) -> str:
    """Return a test that every input, size and figure is as it was built. `lines` are by row.

    Each column is held to a weighted sum, so the workbook needs no hidden copy of itself.
    """
    tests = _holds_its_figure(inputs.yields | inputs.converted | inputs.nut_factors)
    tests += [f"{cell}={literal(text)}" for cell, text in inputs.titles.items()]
    rows = map(_numbers_of, lines.values())
    for column, figures in enumerate(zip(*rows, strict=True)):
        tests.append(_keeps_its_sum(column, dict(zip(lines, figures, strict=True))))
    return _all_of(tests)


def _numbers_of(line: Line) -> tuple[Figure, ...]:
    """Return a row's size and figures, each with the decimals in which an edit must be noticed."""
    return in_full(line.thread.diameter.value, 4), in_full(line.thread.pitch, 2), *line.figures


def _keeps_its_sum(column: int, figures: Mapping[int, Figure]) -> str:
    first = address(min(figures), column, fixed=True)
    last = address(max(figures), column, fixed=True)
    cells = f"{first}:{last}"
    total = fsum(float(figure.value) * row**_WEIGHT for row, figure in figures.items())
    last_digit = 10 ** -max(figure.decimals for figure in figures.values())
    return f"ABS(SUMPRODUCT({cells},ROW({cells})^{_WEIGHT})-{total:.13g})<{last_digit:f}"


def _holds_its_figure(cells: Mapping[str, Figure]) -> list[str]:
    return [f"ABS({cell}-{float(each.value):.15g})<0.00000001" for cell, each in cells.items()]


def _all_of(tests: list[str]) -> str:
    """Join tests into one, which also fails if a cell holds text in place of a number."""
    return f"IFERROR(AND({','.join(tests)}),FALSE)"
