"""Where each cell of the published grid stands, for the PDF and the workbook alike."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from math import fsum
from typing import Literal

from generator.documents.sheet import EQUATIONS_LABEL, K_LABEL, Line, Sheet
from generator.model.figures import Figure
from generator.renderers.typeset import estimated_width

Role = Literal["title", "mark", "label", "value", "input", "head", "unit", "equation"]

TORQUES = 5  # the first torque column
PORTRAIT_WIDTH = 625  # points; a wider grid would shrink too far on an upright page
_LEAST_WIDTHS = (106, 46, 94, 78, 78)
_LEAST_TORQUE_WIDTH, _LEAST_TORQUES_WIDTH = 56, 130


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    content: str | Figure
    role: Role
    rows: int = 1
    columns: int = 1


def head_cells(sheet: Sheet) -> list[Cell]:
    """From the title bar to the units row, in reading order."""
    count, bands = len(sheet.nut_factors), len(sheet.yields)
    for_mark = min(count, 2) if sheet.mark else 0
    cells = [Cell(0, 0, sheet.name, "title", columns=len(sheet.heads) - for_mark)]
    if sheet.mark:
        cells.append(Cell(0, len(sheet.heads) - for_mark, sheet.mark, "mark", columns=for_mark))
    for row, each in enumerate(sheet.yields, 1):
        cells += [
            Cell(row, 0, each.label("\n"), "label"),
            Cell(row, 1, each.given.figure, "input"),
            Cell(row, 2, each.given.symbol, "value"),
            Cell(row, 3, each.converted.figure, "value"),
            Cell(row, 4, each.converted.symbol, "value"),
        ]
    cells.append(Cell(1, TORQUES, sheet.torque_title, "head", rows=bands, columns=count))
    top = bands + 1
    cells += _k_block(sheet, top)
    names = cells[-1].row + 1
    for column, (head, unit) in enumerate(zip(sheet.heads, sheet.units, strict=True)):
        first = top if column < TORQUES else names
        cells.append(Cell(first, column, head, "head", rows=names - first + 1))
        cells.append(Cell(names + 1, column, unit, "unit"))
    return sorted(cells, key=lambda cell: (cell.row, cell.column))


def _k_block(sheet: Sheet, top: int) -> Iterator[Cell]:
    """Two conditions are listed, as published. Any other number has each K over its column."""
    count = len(sheet.nut_factors)
    yield Cell(top, TORQUES, K_LABEL, "head", columns=count)
    for index, (name, k) in enumerate(sheet.nut_factors.items()):
        if count == 2:
            yield Cell(top + 1 + index, TORQUES, name, "value")
            yield Cell(top + 1 + index, TORQUES + 1, k, "input")
        else:
            yield Cell(top + 1, TORQUES + index, k, "input")


def equation_cells(sheet: Sheet) -> list[Cell]:
    spans = 1, 1, 1, len(sheet.nut_factors)
    return [
        Cell(0, 0, EQUATIONS_LABEL, "label", columns=2),
        *(
            Cell(0, 2 + index, "\n".join(lines), "equation", columns=span)
            for index, (lines, span) in enumerate(zip(sheet.equations, spans, strict=True))
        ),
    ]


def column_widths(sheet: Sheet) -> list[float]:
    """In points, for figures in 9 pt type."""
    count = len(sheet.nut_factors)
    torque = max(_LEAST_TORQUE_WIDTH, _LEAST_TORQUES_WIDTH / count)
    widths = [*_LEAST_WIDTHS, *[torque] * count]
    for column, widest in enumerate(widest_figures(sheet), 2):
        widths[column] = max(widths[column], estimated_width(str(widest), 9) + 14)
    for column, head in enumerate(sheet.heads):
        word = max(estimated_width(word, 8.5, bold=True) for word in head.split())
        third = estimated_width(head, 8.5, bold=True) / 3
        widths[column] = max(widths[column], min(max(word, third) + 8, 84))
    unbroken = {
        0: max(estimated_width(row.diameters, 8.5, bold=True) + 14 for row in sheet.yields),
        1: estimated_width(sheet.units[1], 8.5) + 8,
        3: estimated_width(sheet.equations[1][-1], 7.5) + 6,
    }
    return [max(width, unbroken.get(column, 0)) for column, width in enumerate(widths)]


def most_decimals(sheet: Sheet) -> list[int]:
    """For each column of figures, so that their decimal points can be aligned."""
    columns = zip(*(line.figures for line in sheet.lines), strict=True)
    return [max(figure.decimals for figure in column) for column in columns]


def widest_figures(sheet: Sheet) -> list[Figure]:
    """The largest row's figures, each with the most decimals of its column."""
    largest = max(sheet.lines, key=lambda line: line.figures[-1].value)
    columns = zip(largest.figures, most_decimals(sheet), strict=True)
    return [Figure(figure.value, decimals) for figure, decimals in columns]


def striped(sheet: Sheet) -> Iterator[tuple[Line, bool]]:
    """Each line, and whether it is shaded: every other diameter is."""
    groups = groupby(sheet.lines, lambda line: line.thread.diameter)
    return ((line, index % 2 == 1) for index, (_, lines) in enumerate(groups) for line in lines)


def row_heights(cells: list[Cell], height_of: Callable[[Cell], float]) -> list[float]:
    """Rows grow until every cell, merged or not, holds its text."""
    heights = [0.0] * max(cell.row + cell.rows for cell in cells)
    for cell in sorted(cells, key=lambda cell: cell.rows):
        rows = range(cell.row, cell.row + cell.rows)
        lacking = max(0, height_of(cell) - fsum(heights[row] for row in rows))
        for row in rows:
            heights[row] += lacking / cell.rows
    return heights
