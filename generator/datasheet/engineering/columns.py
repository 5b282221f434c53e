"""The columns of a torque table, each described once.

Whatever writes a sheet or reads one back takes its heads, units, decimals, equations and values
from here. To add a column, write a function like `_clamp_load` and list it in `columns_for`.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.engineering.equations import (
    Equation,
    area_equation,
    clamp_equation,
    proof_equation,
    torque_equation,
)
from generator.datasheet.engineering.figures import Figure, in_full
from generator.datasheet.engineering.material import Condition, Material
from generator.datasheet.engineering.method import Method
from generator.datasheet.engineering.table import Row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import Unit, Units

AREA, PROOF, CLAMP, TORQUE = "area", "proof", "clamp", "torque"  # the columns' keys


class SizeColumn(NamedTuple):
    """One of the two columns that say which bolt a row is for."""

    key: str  # its name in an equation
    label: str
    unit_symbol: str


_INCH_SIZES = (
    SizeColumn("d", "Bolt Nominal Diameter (D)", "in"),
    SizeColumn("pitch", "Threads", "#/in"),
)
_METRIC_SIZES = (
    SizeColumn("d", "Bolt Nominal Diameter (d)", "mm"),
    SizeColumn("pitch", "Pitch (P)", "mm"),
)
_MIXED_SIZES = (
    SizeColumn("d", "Bolt Nominal Diameter (D or d)", "in or mm"),
    SizeColumn("pitch", "Threads or Pitch (P)", "#/in or mm"),
)


class Column(NamedTuple):
    """One column of figures."""

    key: str  # its name in an equation; every torque column has the key TORQUE
    label: str  # its head on a sheet
    name: str  # what messages and records call it
    unit: Unit  # which also sets its decimals
    value: Callable[[Row], Fraction]  # in the calculation's unit
    equation: Callable[[Method, Units, Thread], Equation]
    condition: Condition | None = None  # of a torque column
    listed: Callable[[Thread], Fraction | None] | None = None  # a handbook's value for a size
    # Approved records hold these columns, in this order.
    # A new column leaves this False, so that those records stay valid.
    recorded: bool = False

    def figure(self, row: Row) -> Figure:
        """Return the row's value in this column, as a sheet shows it."""
        shown = self.unit.show(self.value(row))
        if self.key == AREA:  # a handbook lists some with one more decimal, as in 0.01474
            return in_full(shown.value, shown.decimals, at_most=shown.decimals + 1)
        return shown

    def is_listed(self, thread: Thread) -> bool:
        """Whether this size's value comes from a handbook, and not from the equation."""
        return self.listed is not None and self.listed(thread) is not None


def columns_of(material: Material, units: Units | None = None) -> tuple[Column, ...]:
    """Return the material's columns of figures, in its own units unless others are given."""
    return columns_for(material.method, units or material.units, material.conditions)


def columns_for(
    method: Method, units: Units, conditions: Iterable[Condition] = ()
) -> tuple[Column, ...]:
    """Return the columns of figures from left to right. The torques always come last."""
    return (
        _area(method, units),
        _proof_load(method, units),
        _clamp_load(units),
        *(_torque(condition, units) for condition in conditions),
    )


def recorded_columns(material: Material, units: Units | None = None) -> tuple[Column, ...]:
    """Return the columns whose figures an approved record holds."""
    return tuple(column for column in columns_of(material, units) if column.recorded)


def size_columns(threads: Iterable[Thread]) -> tuple[SizeColumn, ...]:
    """Return the diameter's and the pitch's column, headed for inch threads, metric or both."""
    metric = [thread.metric for thread in threads]
    if all(metric):
        return _METRIC_SIZES
    if any(metric):
        return _MIXED_SIZES
    return _INCH_SIZES


def _area(method: Method, units: Units) -> Column:
    name = "root area" if method.area == "root" else "stress area"
    return Column(
        key=AREA,
        label=f"{name.title()} (A)",
        name=name,
        unit=units.area,
        value=lambda row: row.stress_area,
        equation=area_equation,
        listed=method.listed_area,
        recorded=True,
    )


def _proof_load(method: Method, units: Units) -> Column:
    name = "yield load" if method.preload else "proof load"
    return Column(
        key=PROOF,
        label=name.title(),
        name=name,
        unit=units.force,
        value=lambda row: row.proof_load,
        equation=proof_equation,
        recorded=True,
    )


def _clamp_load(units: Units) -> Column:
    return Column(
        key=CLAMP,
        label="Clamping Load",
        name="clamp load",
        unit=units.force,
        value=lambda row: row.clamp_load,
        equation=clamp_equation,
        recorded=True,
    )


def _torque(condition: Condition, units: Units) -> Column:
    return Column(
        key=TORQUE,
        label=condition.name,
        name=f"{condition.name} torque",
        unit=units.torque,
        value=lambda row: row.torques[condition.name],
        equation=torque_equation,
        condition=condition,
        recorded=True,
    )
