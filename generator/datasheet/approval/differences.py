"""Compares inputs with inputs, and figures with those that a material gives.

An approved record and a sheet that someone holds are compared in the same way, by `compare_cells`.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.approval.record import PrintedWording, Record, Revision
from generator.datasheet.engineering.columns import TORQUE, Column, columns_of, recorded_columns
from generator.datasheet.engineering.figures import (
    decimals_of,
    is_tie_below,
    round_half_up,
    rounds_to,
)
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.table import Row, compute_row, shared_table
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Unit

# What a review covers, beside each K. Display units and the choice of sizes are not among them.
_INPUTS = ("name", "uns", "standard", "yield_strength", "lubricant", "method")
WORDING = ("assumptions", "notes", "disclaimer")

CELL_HEADS = ("size", "column", "old", "new", "change")


@dataclass(frozen=True)
class InputChange:
    """One key of a definition, with its value before and after as text."""

    key: str
    old: str | None
    new: str | None

    def __str__(self) -> str:
        return f"{self.key}: {self.old or 'none'} -> {self.new or 'none'}"


@dataclass(frozen=True)
class CellChange:
    """One figure of a table, before and after."""

    size: str
    column: str
    old: Decimal
    new: Decimal

    @property
    def percent(self) -> Decimal | None:
        """By how much it changed, or None if it was zero."""
        if not self.old:
            return None
        return round_half_up((Fraction(self.new) / Fraction(self.old) - 1) * 100, 2)

    def data(self) -> dict[str, object]:
        """Return it as `--json` prints it."""
        return asdict(self) | {"percent": self.percent}

    def columns(self) -> list[str]:
        """Return it as a row of text under CELL_HEADS."""
        percent = ""
        if self.percent is not None:
            percent = f"{self.percent:+}%"
        return [self.size, self.column, f"{self.old:,f}", f"{self.new:,f}", percent]


@dataclass(frozen=True)
class Difference:
    """How a material differs from a revision. It is true if that makes the material a draft."""

    inputs: list[InputChange]
    cells: list[CellChange]
    added_sizes: list[str]
    dropped_sizes: list[str]

    @property
    def changes_approved(self) -> bool:
        """Whether something that was approved is now otherwise, as opposed to sizes being added."""
        return bool(self.inputs or self.cells)

    def __bool__(self) -> bool:
        """Dropped sizes alone are no difference: every row that remains was approved."""
        return self.changes_approved or bool(self.added_sizes)


class PrintedCell(NamedTuple):
    """One figure that was written down, on a sheet or in a record."""

    thread: Thread
    key: str  # of its column
    condition: str  # the name above a torque; empty for any other figure
    unit: Unit
    figure: Decimal


def compare(
    revision: Revision | None, material: Material, printed: PrintedWording | None = None
) -> Difference:
    """Return how the material differs from the revision. With no revision, every size is new.

    `printed` is the wording on the material's sheet. Without it, only the definition's is compared.
    """
    if revision is None:
        return Difference([], [], list(map(str, material.sizes)), [])
    kept = {*material.sizes, *revision.further_sizes}
    return Difference(
        inputs=_covered_changes(revision, material, printed),
        cells=_changes_since(revision, material),
        added_sizes=[str(size) for size in material.sizes if size not in revision.figures],
        dropped_sizes=[str(size) for size in revision.figures if size not in kept],
    )


def compare_cells(
    cells: Iterable[PrintedCell],
    material: Material,
    computed: Iterable[Row] = (),
    allow_ties: bool = False,
) -> list[CellChange]:
    """Return each cell that is not what the material gives, in the cell's unit and at its digits.

    A cell is left out if the material has no such size or condition.
    `computed` are rows of the material that the caller has already. A spreadsheet's binary
    arithmetic may round an exact half down, which counts as a change unless `allow_ties` is set.
    """
    columns = {_address(column): column for column in columns_of(material)}
    rows: dict[Thread, Row | None] = {row.thread: row for row in computed}
    changes = []
    thread, row = None, None
    for cell in cells:
        if cell.thread is not thread:  # a thread is slow to look up, and a row's cells share one
            thread = cell.thread
            row = rows.get(thread) or _row_of(material, thread)
            rows[thread] = row
        column = columns.get((cell.key, cell.condition))
        change = _change_of(cell, column, row, allow_ties) if column and row else None
        if change:
            changes.append(change)
    return changes


def _change_of(cell: PrintedCell, column: Column, row: Row, allow_ties: bool) -> CellChange | None:
    """Return the change from the printed figure to the computed one, unless the cell is right."""
    value = column.value(row)
    if cell.unit.size != 1:
        value /= cell.unit.size
    if rounds_to(value, cell.figure) or (allow_ties and is_tie_below(value, cell.figure)):
        return None
    usual_decimals = column._replace(unit=cell.unit).figure(row).decimals
    new = round_half_up(value, max(usual_decimals, decimals_of(cell.figure)))
    return CellChange(str(cell.thread), column.name, cell.figure, new)


def input_changes(old: Material, new: Material, with_wording: bool = True) -> list[InputChange]:
    """Return each input that a review covers and that differs between the two."""
    before = _covered(old)
    after = _covered(new)
    changes = []
    for key in before | after:
        if key in WORDING and not with_wording:
            continue
        if before.get(key) != after.get(key):
            changes.append(_change(key, before.get(key), after.get(key)))
    return changes


def changes_after(revision: Revision, record: Record) -> list[InputChange]:
    """Return what the record's later revisions have changed, of all that a review covers."""
    # A revision that holds no printed wording counts as worded like the next one that does.
    onward = (each.printed for each in record.revisions if each.number >= revision.number)
    worded = replace(revision, printed=next(filter(None, onward), None))
    current = record.current
    changes = _covered_changes(revision, current.inputs, current.printed)
    return changes or _covered_changes(worded, current.inputs, current.printed)


def fingerprint(material: Material) -> str:
    """Return a short digest of the caution and of all that a review covers.

    It does not depend on how a number is written: 50 ksi and 50,000 psi give the same one.
    """
    method = material.method
    facts = _covered(material)
    for condition in material.conditions:
        facts[f"k.{condition.name}"] = Fraction(condition.k)
    bands = material.yield_strength
    facts["yield_strength"] = [(b.up_to and b.up_to.inches, b.strength.psi) for b in bands]
    if method.bolt_stress:
        facts["method"] = method.area, method.bolt_stress.psi
    else:
        facts["method"] = method.area, method.shares
    if material.caution:
        facts["caution"] = material.caution
    text = ascii(sorted(facts.items()))
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def _covered_changes(
    revision: Revision, material: Material, printed: PrintedWording | None
) -> list[InputChange]:
    """Where the printed wording is known on both sides, it does not matter where it came from."""
    old, new = revision.inputs, material
    if revision.printed and printed:
        old, new = _as_printed(old, revision.printed), _as_printed(new, printed)
    return input_changes(old, new, revision.covers_wording)


def _as_printed(material: Material, printed: PrintedWording) -> Material:
    return replace(material, assumptions=printed.assumptions, disclaimer=printed.disclaimer)


def _covered(material: Material) -> dict[str, object]:
    """Return all that a review covers, by the keys that messages use."""
    inputs = {key: getattr(material, key) for key in _INPUTS}
    nut_factors = {f"k.{each.name}": each.k for each in material.conditions}
    return inputs | nut_factors | material.own_wording


def _change(key: str, old: object, new: object) -> InputChange:
    """Of the wording, it holds only the paragraphs that went and came, unless they only moved."""
    before = _as_texts(old)
    after = _as_texts(new)
    gap = " " if key in WORDING else ", "
    if key in WORDING and set(before) != set(after):
        before, after = _without(before, after), _without(after, before)
    return InputChange(key, gap.join(before) or None, gap.join(after) or None)


def _without(paragraphs: list[str], others: list[str]) -> list[str]:
    return [paragraph for paragraph in paragraphs if paragraph not in others]


def _as_texts(value: object) -> list[str]:
    if isinstance(value, tuple):
        return [str(each) for each in value]
    if value is None:
        return []
    return [str(value)]


def _changes_since(revision: Revision, material: Material) -> list[CellChange]:
    """Compare the revision's figures, for the sizes and the columns that the material still has."""
    names = {column.name for column in columns_of(material)}
    columns = [(column, *_address(column)) for column in recorded_columns(revision.inputs)]
    rows = shared_table(material).rows
    cells = []
    for row in rows:
        figures = revision.figures.get(row.thread, ())
        for (column, key, condition), figure in zip(columns, figures, strict=False):
            if column.name in names:
                cells.append(PrintedCell(row.thread, key, condition, column.unit, figure))
    return compare_cells(cells, material, rows)


def _address(column: Column) -> tuple[str, str]:
    """Return the key and the condition by which a printed cell names this column."""
    if column.key == TORQUE:
        return TORQUE, column.label
    return column.key, ""


def _row_of(material: Material, thread: Thread) -> Row | None:
    """Return None for a size above the material's last strength band."""
    if not material.has_strength_for(thread):
        return None
    return compute_row(material, thread)
