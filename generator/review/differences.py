"""Compares a material with the record of what was approved."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from generator.model.figures import round_half_up, rounds_to
from generator.model.material import Material
from generator.model.record import Record
from generator.model.table import compute, figure_names

# What a review covers. Wording, display units and the choice of sizes are not among them.
_INPUTS = ("name", "uns", "standard", "yield_strength", "lubricant", "method")

CELL_HEADS = ("size", "column", "old", "new", "change")


@dataclass(frozen=True)
class InputChange:
    key: str
    old: str | None
    new: str | None

    def __str__(self) -> str:
        return f"{self.key}: {self.old or 'none'} -> {self.new or 'none'}"


@dataclass(frozen=True)
class CellChange:
    size: str
    column: str
    old: Decimal
    new: Decimal

    @property
    def percent(self) -> Decimal | None:
        if not self.old:
            return None
        return round_half_up((Fraction(self.new) / Fraction(self.old) - 1) * 100, 2)

    def columns(self) -> list[str]:
        percent = "" if self.percent is None else f"{self.percent:+}%"
        return [self.size, self.column, f"{self.old:,f}", f"{self.new:,f}", percent]


@dataclass(frozen=True)
class Difference:
    inputs: list[InputChange]
    cells: list[CellChange]
    added_sizes: list[str]
    dropped_sizes: list[str]

    def __bool__(self) -> bool:
        """Dropped sizes alone are no difference: every row that remains was approved."""
        return bool(self.inputs or self.cells or self.added_sizes)


def compare(record: Record | None, material: Material) -> Difference:
    """With no record, every size is new."""
    if record is None:
        return Difference([], [], list(map(str, material.sizes)), [])
    sizes = set(material.sizes)
    return Difference(
        inputs=_input_changes(record.inputs, material),
        cells=_cell_changes(record, material),
        added_sizes=[str(size) for size in material.sizes if size not in record.figures],
        dropped_sizes=[str(size) for size in record.figures if size not in sizes],
    )


def _input_changes(old: Material, new: Material) -> list[InputChange]:
    def inputs(material: Material) -> dict[str, object]:
        nut_factors = {f"k.{each.name}": each.k for each in material.conditions}
        return {key: getattr(material, key) for key in _INPUTS} | nut_factors

    def text(value: object) -> str | None:
        parts = value if isinstance(value, tuple) else [value]
        return ", ".join(map(str, parts)) if value else None

    before, after = inputs(old), inputs(new)
    return [
        InputChange(key, text(before.get(key)), text(after.get(key)))
        for key in before | after
        if before.get(key) != after.get(key)
    ]


def _cell_changes(record: Record, material: Material) -> list[CellChange]:
    """In the record's units and at its digits, whatever the sheet is now shown in."""
    old_names, names = figure_names(record.inputs), figure_names(material)
    changes = []
    for row in compute(material).rows:
        old = dict(zip(old_names, record.figures.get(row.thread, ()), strict=False))
        for name, figure in zip(names, row.figures(record.inputs.units), strict=True):
            if name in old and not rounds_to(figure.value, old[name]):
                changes.append(CellChange(str(row.thread), name, old[name], figure.rounded))
    return changes
