"""A sheet as a tab, with loads and torques as live formulas on the yield and K cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, fsum

from generator.documents.sheet import Line, Sheet
from generator.model.figures import Figure, in_full, round_half_up
from generator.model.quantities import STRONGEST_PSI, WEAKEST_PSI
from generator.model.units import PSI
from generator.renderers import grid
from generator.renderers.excel.styles import (
    diameter_format,
    figure_format,
    figure_look,
    input_format,
    striped_look,
)
from generator.renderers.excel.tab import Formula, Tab, Value, address
from generator.renderers.grid import TORQUES, Cell
from generator.renderers.typeset import run_in

_ENLARGED = 1.16  # the grid's widths are for smaller type
_ROW = 18
_CONVERTED = 3  # the column of the yield in its second unit
_MOST_ON_ONE_PAGE = {False: 1000, True: 820}  # points of height, by whether it is landscape


@dataclass(frozen=True)
class Inputs:
    """The cells that formulas read."""

    yields: list[str]
    stresses: list[str]  # each yield in the unit that loads come from: psi or MPa
    nut_factors: list[str]
    unchanged: str  # a test that each input still holds its own value


def write_sheet(tab: Tab, sheet: Sheet) -> None:
    widths = grid.column_widths(sheet)
    tab.set_widths([width * _ENLARGED for width in widths])
    live = not sheet.edition.values_only
    head = grid.head_cells(sheet)
    tab.heading(sheet.byline)
    top = tab.row + 1 if live else tab.row  # a live tab has a hint above its grid
    inputs = _inputs(sheet, head, top)
    if live:
        _notice(tab, sheet, inputs, sheet.wording.sentence("inputs_hint"), "note")
    _cells(tab, head, live)
    if live:
        _make_live(tab, sheet, inputs, top)
    heads = f"1:{tab.row - 1}"
    tab.ws.freeze_panes = address(tab.row, 0)
    decimals = grid.most_decimals(sheet)
    for line, shaded in grid.striped(sheet):
        tab.banner(line.band_heading, "label", least=_ROW)
        _line(tab, line, inputs if live else None, decimals, shaded)
    _cells(tab, grid.equation_cells(sheet), live)
    tab.banner(sheet.note, "note", least=18)
    tab.banner(sheet.assumptions_heading, "strong")
    tab.banner(run_in(sheet.assumptions), "prose")
    if live and sheet.claim:
        _notice(tab, sheet, inputs, sheet.claim, "strong" if sheet.mark else "aside")
    else:
        tab.banner(sheet.claim, "strong" if sheet.mark else "aside")
    tab.banner(sheet.disclaimer, "aside")
    landscape = fsum(widths) > grid.PORTRAIT_WIDTH
    height = fsum(row.height for row in tab.ws.row_dimensions.values())
    tab.set_print(height <= _MOST_ON_ONE_PAGE[landscape], landscape, heads)


def _inputs(sheet: Sheet, head: list[Cell], top: int) -> Inputs:
    values = {
        address(top + cell.row, cell.column, fixed=True): cell.content.value
        for cell in head
        if cell.role == "input" and isinstance(cell.content, Figure)
    }
    same = (f"ABS({cell}-{float(value):.15g})<0.000000001" for cell, value in values.items())
    cells, bands = list(values), len(sheet.yields)
    column = _CONVERTED if sheet.yields[0].converted.unit is PSI else 1
    stresses = [address(top + 1 + band, column, fixed=True) for band in range(bands)]
    return Inputs(cells[:bands], stresses, cells[bands:], f"AND({','.join(same)})")


def _notice(tab: Tab, sheet: Sheet, inputs: Inputs, text: str, look: str) -> None:
    """Text that holds only for the approved inputs. A draft stays a draft, whatever is typed."""
    if sheet.mark:
        tab.banner(text or " ", look)
    else:
        tab.switch(inputs.unchanged, text, sheet.wording.sentence("inputs_changed"), look)


def _cells(tab: Tab, cells: list[Cell], live: bool) -> None:
    def look(cell: Cell) -> str:
        return "fixed" if cell.role == "input" and not live else cell.role

    def height(cell: Cell) -> float:
        padding = 4 if cell.role in ("title", "equation") else 0
        return tab.height(str(cell.content), look(cell), cell.column, cell.columns) + padding

    rows = [tab.next_row(each) for each in grid.row_heights(cells, height)]
    for cell in cells:
        row, content, span = rows[cell.row], cell.content, (cell.rows, cell.columns)
        if isinstance(content, Figure):
            format = input_format(content) if look(cell) == "input" else figure_format(content)
            tab.put(row, cell.column, content.value, look(cell), format, span)
        else:
            tab.put(row, cell.column, content, look(cell), span=span)


def _make_live(tab: Tab, sheet: Sheet, inputs: Inputs, top: int) -> None:
    """Limits on the inputs, and each yield in its second unit as a formula."""

    def limit(cell: str, low: float, high: float) -> None:
        message = sheet.wording.sentence("input_range", low=low, high=high)
        tab.validate(cell.replace("$", ""), message, type="decimal", formula1=low, formula2=high)

    for row, (cell, each) in enumerate(zip(inputs.yields, sheet.yields, strict=True), top + 1):
        size, second = each.given.unit.size, each.converted
        limit(cell, floor(WEAKEST_PSI / size), ceil(STRONGEST_PSI / size))
        ratio = size / second.unit.size
        step = f"*{ratio}" if ratio > 1 else f"/{float(1 / ratio):.15g}"
        tab.put(
            row,
            _CONVERTED,
            _rounded(cell + step, second.figure),
            "value",
            figure_format(second.figure),
        )
    for cell in inputs.nut_factors:
        limit(cell, 0.001, 0.999)


def _line(tab: Tab, line: Line, inputs: Inputs | None, decimals: list[int], shaded: bool) -> None:
    row, thread = tab.next_row(_ROW), line.thread
    tab.put(
        row,
        0,
        thread.diameter.value,
        striped_look("size", shaded),
        diameter_format(thread.diameter),
    )
    tab.put(
        row, 1, thread.pitch, striped_look("pitch", shaded), figure_format(in_full(thread.pitch))
    )
    values = _formulas(line, row, inputs) if inputs else [each.value for each in line.figures]
    for column, (value, figure, most) in enumerate(
        zip(values, line.figures, decimals, strict=True), 2
    ):
        look = figure_look("torque" if column >= TORQUES else "figure", column)
        tab.put(row, column, value, striped_look(look, shaded), figure_format(figure, most))


def _formulas(line: Line, row: int, inputs: Inputs) -> Sequence[Value]:
    area, proof, clamp, *torques = line.figures
    steps = line.equations
    names = "d", "pitch", "area", "proof", "clamp"
    cells = {name: address(row, column) for column, name in enumerate(names)}
    cells["yield"] = inputs.stresses[line.band]
    return [
        area.value if line.listed_area else Formula(steps.area.formula(cells), area.value),
        _rounded(steps.proof.formula(cells), proof),
        _rounded(steps.clamp.formula(cells), clamp),
        *(
            _rounded(steps.torque.formula(cells | {"k": k}), torque)
            for k, torque in zip(inputs.nut_factors, torques, strict=True)
        ),
    ]


def _rounded(formula: str, result: Figure) -> Formula:
    """Nine decimals clear the binary noise that would show a tie such as 1602.45 rounded down."""
    return Formula(f"ROUND({formula},9)", Fraction(round_half_up(result.value, 9)))
