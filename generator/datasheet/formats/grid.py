"""Where each cell of a sheet's grid stands, and how wide it is, for every format that has one.

From top to bottom, the grid has the title bar, any caution, the yield strengths, the head, a row
for each size, and the equations. Each of those blocks counts its own rows from 0.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from math import fsum
from typing import Literal, NamedTuple

from generator.datasheet.engineering.columns import AREA, PROOF
from generator.datasheet.engineering.figures import Figure
from generator.datasheet.formats.typeset import estimated_width
from generator.datasheet.sheet.labels import EQUATIONS_LABEL, K_LABEL
from generator.datasheet.sheet.lines import Line
from generator.datasheet.sheet.sheet import Sheet

# A caption names a block of cells. A condition is a name in the K block, beside its K.
Role = Literal[
    "title", "mark", "label", "caption", "condition", "value", "input", "head", "unit", "equation"
]

LEAST_ON_LAST_PAGE = 3  # rows, which stay with the equations

_MOST_LISTED = 3  # conditions that have a row each in the K block

# A yield's row has five cells: a label, then two pairs of a strength and its unit.
_LABEL, _FIRST_PAIR, SECOND_PAIR = 0, 1, 3

# Widths, in points.
_WIDEST_UPRIGHT = 625  # a wider grid would shrink too far on an upright page
_LEAST_WIDTHS = {"d": 106, "pitch": 46, AREA: 94}  # by a column's key
_LEAST_OTHER_WIDTH = 78
_LEAST_TORQUE_WIDTH, _LEAST_TORQUES_WIDTH = 56, 130  # of each torque column, and of all together
_WIDEST_FOR_A_HEAD = 84
_WIDEST_LISTED_NAME = 120  # about two lines, for each column that it spans in the K block


class GridCell(NamedTuple):
    """A cell outside the rows of sizes. Its role decides how it looks."""

    row: int
    column: int
    content: str | Figure
    role: Role
    rows: int = 1
    columns: int = 1
    ruled: bool = False  # whether a heavy rule runs along its top


class StripedLine(NamedTuple):
    """A size's row, and whether it is shaded."""

    line: Line
    shaded: bool


def first_figure(sheet: Sheet) -> int:
    """Return the index of the grid's first column of figures."""
    return len(sheet.size_columns)


def first_torque(sheet: Sheet) -> int:
    """Return the index of the grid's first torque column. The torques always come last."""
    return len(sheet.heads) - len(sheet.nut_factors)


def title_cells(sheet: Sheet) -> list[GridCell]:
    """Return the title bar: the name, and on a draft the mark at its right end."""
    width = len(sheet.heads)
    if not sheet.mark:
        return [GridCell(0, 0, sheet.name, "title", columns=width)]
    for_mark = min(len(sheet.nut_factors), 2)
    return [
        GridCell(0, 0, sheet.name, "title", columns=width - for_mark),
        GridCell(0, width - for_mark, sheet.mark, "mark", columns=for_mark),
    ]


def yield_cells(sheet: Sheet) -> list[GridCell]:
    """Return a row for each yield strength, and beside them the title of the torque columns."""
    torques = first_torque(sheet)
    rest = torques - (SECOND_PAIR + 1)  # the last cell of a row reaches up to the torques
    cells = []
    for row, each in enumerate(sheet.yields):
        cells += [
            GridCell(row, _LABEL, each.label("\n"), "label"),
            GridCell(row, _FIRST_PAIR, each.given.figure, "input"),
            GridCell(row, _FIRST_PAIR + 1, each.given.symbol, "value"),
            GridCell(row, SECOND_PAIR, each.converted.figure, "value"),
            GridCell(row, SECOND_PAIR + 1, each.converted.symbol, "value", columns=rest),
        ]
    bands, conditions = len(sheet.yields), len(sheet.nut_factors)
    cells.append(GridCell(0, torques, sheet.torque_title, "caption", bands, conditions))
    return _in_reading_order(cells)


def head_cells(sheet: Sheet) -> list[GridCell]:
    """Return the head as it is published, in reading order.

    The K block stands over the torque columns, and the other columns' heads are merged downward
    beside it. A heavy rule parts it from the torques' heads, so that no K is taken for a figure of
    the column below it.
    """
    cells = _k_block(sheet)
    k_rows = cells[-1].row + 1
    for column, (head, unit) in enumerate(zip(sheet.heads, sheet.units, strict=True)):
        if column < first_torque(sheet):
            cells.append(GridCell(0, column, head, "head", rows=k_rows + 1))
        else:
            cells.append(GridCell(k_rows, column, head, "head", ruled=True))
        cells.append(GridCell(k_rows + 1, column, unit, "unit"))
    return _in_reading_order(cells)


def _k_block(sheet: Sheet) -> list[GridCell]:
    """Return the K label, over a row for each condition or else over one row of all the Ks."""
    torques, count = first_torque(sheet), len(sheet.nut_factors)
    cells = [GridCell(0, torques, K_LABEL, "caption", columns=count)]
    is_listed = _lists_its_conditions(sheet)
    for index, (name, k) in enumerate(sheet.nut_factors.items()):
        if is_listed:
            cells.append(GridCell(index + 1, torques, name, "condition", columns=count - 1))
            cells.append(GridCell(index + 1, torques + count - 1, k, "input"))
        else:
            cells.append(GridCell(1, torques + index, k, "input"))
    return cells


def _lists_its_conditions(sheet: Sheet) -> bool:
    """Whether each condition has a row in the K block, with its name beside its K.

    One torque column has no room for both, and many or long names would push the sizes off the
    page. Each K then stands over its own column, whose head names it.
    """
    count = len(sheet.nut_factors)
    widest = max(estimated_width(name, 8.5) for name in sheet.nut_factors)
    return 1 < count <= _MOST_LISTED and widest <= _WIDEST_LISTED_NAME * (count - 1)


def equation_cells(sheet: Sheet) -> list[GridCell]:
    """Return the row with an equation under each column of figures. The torques share one."""
    cells = [GridCell(0, 0, EQUATIONS_LABEL, "label", columns=first_figure(sheet))]
    for column, lines in enumerate(sheet.equations, first_figure(sheet)):
        span = len(sheet.nut_factors) if column == first_torque(sheet) else 1
        cells.append(GridCell(0, column, "\n".join(lines), "equation", columns=span))
    return cells


def in_rows(cells: list[GridCell]) -> list[list[GridCell]]:
    """Return a block's cells by the row in which each begins."""
    return [list(across) for _, across in groupby(cells, lambda cell: cell.row)]


def _in_reading_order(cells: list[GridCell]) -> list[GridCell]:
    return sorted(cells, key=lambda cell: (cell.row, cell.column))


def row_heights(cells: list[GridCell], height_of: Callable[[GridCell], float]) -> list[float]:
    """Return the heights of a block's rows, at which every cell holds its text, merged or not."""
    heights = [0.0] * max(cell.row + cell.rows for cell in cells)
    for cell in sorted(cells, key=lambda cell: cell.rows):
        rows = range(cell.row, cell.row + cell.rows)
        lacking = max(0, height_of(cell) - fsum(heights[row] for row in rows))
        for row in rows:
            heights[row] += lacking / cell.rows
    return heights


def column_widths(sheet: Sheet) -> list[float]:
    """Return each column's width, for figures in 9 pt type."""
    widths = _least_widths(sheet)

    def widen(column: int, width: float) -> None:
        widths[column] = max(widths[column], width)

    for column, widest in enumerate(widest_figures(sheet), first_figure(sheet)):
        widen(column, estimated_width(str(widest), 9) + 14)
    for column, head in enumerate(sheet.heads):
        widen(column, _width_for_head(head))

    # The following are short texts that would be hard to read if they were wrapped.
    for each in sheet.yields:
        widen(_LABEL, estimated_width(each.diameters, 8.5, bold=True) + 14)
    for column, unit in enumerate(sheet.units):
        widen(column, estimated_width(unit, 8.5) + 8)
    proof = [column.key for column in sheet.columns].index(PROOF)
    proof_shares = sheet.equations[proof][-1]
    widen(first_figure(sheet) + proof, estimated_width(proof_shares, 7.5) + 6)
    return widths


def _least_widths(sheet: Sheet) -> list[float]:
    widths: list[float] = [_LEAST_WIDTHS[column.key] for column in sheet.size_columns]
    for column in sheet.columns:
        if column.condition:
            widths.append(max(_LEAST_TORQUE_WIDTH, _LEAST_TORQUES_WIDTH / len(sheet.nut_factors)))
        else:
            widths.append(_LEAST_WIDTHS.get(column.key, _LEAST_OTHER_WIDTH))
    return widths


def _width_for_head(head: str) -> float:
    """Return the width at which a head takes about three lines and has no word broken."""
    longest_word = max(estimated_width(word, 8.5, bold=True) for word in head.split())
    third = estimated_width(head, 8.5, bold=True) / 3
    return min(max(longest_word, third) + 8, _WIDEST_FOR_A_HEAD)


def is_landscape(widths: Sequence[float]) -> bool:
    """Whether columns of these widths need the page turned on its side."""
    return fsum(widths) > _WIDEST_UPRIGHT


def most_decimals(sheet: Sheet) -> list[int]:
    """Return the most decimals in each column of figures, by which its points can be aligned."""
    columns = zip(*(line.figures for line in sheet.lines), strict=True)
    return [max(figure.decimals for figure in column) for column in columns]


def widest_figures(sheet: Sheet) -> list[Figure]:
    """Return the figures of the row with the highest torque, each with its column's decimals."""
    largest = max(sheet.lines, key=lambda line: line.figures[-1].value)
    columns = zip(largest.figures, most_decimals(sheet), strict=True)
    return [Figure(figure.value, decimals) for figure, decimals in columns]


def striped(sheet: Sheet) -> list[StripedLine]:
    """Return the sheet's rows, with those of every other diameter shaded."""
    rows = []
    diameters = groupby(sheet.lines, lambda line: line.thread.diameter)
    for index, (_, lines) in enumerate(diameters):
        rows += [StripedLine(line, shaded=index % 2 == 1) for line in lines]
    return rows


def with_headings(rows: Sequence[StripedLine]) -> Iterator[StripedLine | str]:
    """Yield one page's rows with a heading above each section, even one that began earlier."""
    for heading, section in groupby(rows, lambda row: row.line.section):
        if heading:
            yield heading
        yield from section


def height_in_rows(rows: Sequence[StripedLine]) -> int:
    """Return how many rows these take on a page, together with their headings."""
    return len(list(with_headings(rows)))


def count_fitting(rows: Sequence[StripedLine], room: float) -> int:
    """Return how many of the rows go on a page that is not the last. `room` is counted in rows."""
    count = max(1, min(int(room), len(rows) - LEAST_ON_LAST_PAGE))
    while count > 1 and height_in_rows(rows[:count]) > room:
        count -= 1
    return count
