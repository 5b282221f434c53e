"""Printed figures beside those that a material gives."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from generator.importer.sheet import PrintedSheet
from generator.model.figures import decimals_of, is_tie_below, round_half_up, rounds_to
from generator.model.material import Material
from generator.model.table import Row, compute_row, figure_names, figure_units
from generator.model.threads import Thread
from generator.model.units import Unit
from generator.review.differences import CellChange


@dataclass(frozen=True)
class PrintedCell:
    thread: Thread
    column: int | str  # area, proof load and clamp load by position; a torque by its condition
    unit: Unit
    figure: Decimal


@dataclass(frozen=True)
class Comparison:
    changes: list[CellChange] = field(default_factory=list)  # from the printed to the computed
    ties: list[CellChange] = field(default_factory=list)  # exactly halfway, and printed low


def cells_of(sheet: PrintedSheet) -> Iterator[PrintedCell]:
    columns: list[int | str] = [0, 1, 2, *(each.name for each in sheet.material.conditions)]
    units = figure_units(sheet.material)
    for thread, figures in sheet.figures.items():
        yield from (
            PrintedCell(thread, *each) for each in zip(columns, units, figures, strict=True)
        )


def compare_cells(cells: Iterable[PrintedCell], material: Material) -> Comparison:
    """At the digits that were printed. A size or condition that the material lacks is left out."""

    @cache
    def row_of(thread: Thread) -> Row | None:
        with suppress(ValueError):
            return compute_row(material, thread)
        return None

    names, found = figure_names(material), Comparison()
    positions = {each.name.casefold(): n for n, each in enumerate(material.conditions, 3)}
    for cell in cells:
        at = cell.column if isinstance(cell.column, int) else positions.get(cell.column.casefold())
        if at is None or not (row := row_of(cell.thread)):
            continue
        loads = row.stress_area, row.proof_load, row.clamp_load, *row.torques.values()
        if not rounds_to(value := loads[at] / cell.unit.size, cell.figure):
            decimals = max(decimals_of(cell.figure), cell.unit.show(loads[at]).decimals)
            change = CellChange(
                str(cell.thread), names[at], cell.figure, round_half_up(value, decimals)
            )
            (found.ties if is_tie_below(value, cell.figure) else found.changes).append(change)
    return found
