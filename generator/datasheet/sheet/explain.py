"""One size, worked step by step."""

from fractions import Fraction
from typing import NamedTuple

from generator.datasheet.engineering.columns import AREA, CLAMP, PROOF, Column, columns_of
from generator.datasheet.engineering.figures import Figure, figure, in_full, percent
from generator.datasheet.engineering.material import Condition, Material
from generator.datasheet.engineering.table import Row, clamp_load_at, compute
from generator.datasheet.engineering.units import KSI, PSI, TORQUE_UNITS
from generator.datasheet.sheet.sheet import stress
from generator.errors import Problem

WorkedLine = tuple[str, str]  # a label and its text

_JSON_KEYS = {AREA: "stress_area", PROOF: "proof_load", CLAMP: "clamp_load"}


class PreloadRange(NamedTuple):
    """What a set torque may really give, in lbf."""

    low: Fraction
    high: Fraction


def preload_range(clamp_load: Fraction, condition: Condition) -> PreloadRange:
    """Return the loads between which normal scatter keeps a bolt that aims at this clamp load."""
    spread = clamp_load * condition.scatter
    return PreloadRange(clamp_load - spread, clamp_load + spread)


def percent_of_yield(row: Row, load: Fraction) -> Figure:
    """Return a load as a percentage of the load at which this size yields."""
    return Figure(100 * load / row.stress_area / row.yield_strength, 1)


def worked(material: Material, row: Row) -> list[WorkedLine]:
    """Work out one size from its yield strength to its torques, with the numbers put in."""
    thread, units = row.thread, material.units
    yield_unit = PSI if units.stress is KSI else units.stress
    values = {
        "d": str(in_full(thread.diameter.value)),
        "pitch": str(in_full(thread.pitch)),
        "yield": _carried(row.yield_strength / yield_unit.size),
    }
    lines = [("Yield strength", f"σy = {values['yield']} {yield_unit.symbol}")]
    torque_lines = []
    for column in columns_of(material):
        if column.condition:
            with_k = values | {"k": str(column.condition.k)}
            torque_lines += [("", ""), *_step(column.label, column, material, row, with_k)]
            torque_lines += _torque_and_scatter(material, row, column.condition)
        else:
            lines += _step(column.name.capitalize(), column, material, row, values)
            values[column.key] = _carried(column.figure(row).value)
    clamp_stress = units.stress.show(row.clamp_load / row.stress_area)
    share = percent_of_yield(row, row.clamp_load)
    lines.append(("Clamp stress", f"{clamp_stress} {units.stress.symbol}, {share}% of yield"))
    return lines + torque_lines


def worked_backwards(material: Material, row: Row, torque: Fraction) -> list[WorkedLine]:
    """Work out the clamp load that a given torque puts on one size, in each condition."""
    force = material.units.force
    lines = [("Clamp load", "= Torque / (k * D)")]
    for condition in material.conditions:
        load = clamp_load_at(torque, row.thread, condition)
        result = f"{force.show(load)} {force.symbol}, {percent_of_yield(row, load)}% of yield"
        lines.append((condition.name, result))
        lines.append(("  Preload", _scatter(material, row, condition, load)))
    return lines


def overloads(material: Material, torque: Fraction) -> list[Problem]:
    """Warn of each size and condition in which normal scatter takes a given torque past yield."""
    warnings = []
    for row in compute(material).rows:
        for condition in material.conditions:
            load = clamp_load_at(torque, row.thread, condition)
            top = percent_of_yield(row, preload_range(load, condition).high)
            if top.value > 100:
                message = (
                    f"{row.thread}, {condition.name}: at the top of normal torque scatter "
                    f"(+{percent(condition.scatter)}) this torque gives {top}% of yield. "
                    "Use a lower one."
                )
                warnings.append(Problem(message).as_warning())
    return warnings


def row_data(
    material: Material, row: Row, given_torque: Fraction | None = None
) -> dict[str, object]:
    """Return one size for JSON, with its figures as they are displayed in the material's units."""
    data: dict[str, object] = {
        "size": str(row.thread),
        "yield_strength": stress(row.yield_strength, material.units.stress).figure.rounded,
    }
    for column in columns_of(material):
        if not column.condition:
            data[_JSON_KEYS.get(column.key, column.key)] = column.figure(row).rounded
    data["clamp_percent_of_yield"] = percent_of_yield(row, row.clamp_load).rounded
    conditions = []
    for condition in material.conditions:
        condition_data = _condition_data(material, row, condition)
        if given_torque:
            condition_data["at_torque"] = _data_at(given_torque, material, row, condition)
        conditions.append(condition_data)
    data["conditions"] = conditions
    return data


def _condition_data(material: Material, row: Row, condition: Condition) -> dict[str, object]:
    torque = row.torques[condition.name]
    spread = preload_range(row.clamp_load, condition)
    return {
        "name": condition.name,
        "k": condition.k,
        "torque": {name: unit.show(torque).rounded for name, unit in TORQUE_UNITS.items()},
        "scatter_percent": condition.scatter * 100,
        "preload_min": material.units.force.show(spread.low).rounded,
        "preload_max": material.units.force.show(spread.high).rounded,
    }


def _data_at(
    torque: Fraction, material: Material, row: Row, condition: Condition
) -> dict[str, object]:
    force = material.units.force
    load = clamp_load_at(torque, row.thread, condition)
    spread = preload_range(load, condition)
    return {
        "clamp_load": force.show(load).rounded,
        "clamp_percent_of_yield": percent_of_yield(row, load).rounded,
        "preload_min": force.show(spread.low).rounded,
        "preload_max": force.show(spread.high).rounded,
    }


def _step(
    label: str, column: Column, material: Material, row: Row, values: dict[str, str]
) -> list[WorkedLine]:
    """Return a column's equation, and the same with its numbers and its result."""
    result = f"{column.figure(row)} {column.unit.symbol}"
    if column.is_listed(row.thread):
        return [(label, f"A = {result} (handbook value)")]
    equation = column.equation(material.method, material.units, row.thread)
    return [(label, str(equation)), ("", f"{equation.with_values(values)} = {result}")]


def _torque_and_scatter(material: Material, row: Row, condition: Condition) -> list[WorkedLine]:
    torque = row.torques[condition.name]
    in_each_unit = [f"{unit.show(torque)} {unit.symbol}" for unit in TORQUE_UNITS.values()]
    return [
        ("  Torque", " = ".join(in_each_unit)),
        ("  Preload", _scatter(material, row, condition, row.clamp_load)),
    ]


def _scatter(material: Material, row: Row, condition: Condition, clamp_load: Fraction) -> str:
    force = material.units.force
    spread = preload_range(clamp_load, condition)
    assumed = "" if condition.dry or condition.lubricated else " (assumed, as for dry)"
    return (
        f"{force.show(spread.low)} to {force.show(spread.high)} {force.symbol} "
        f"at ±{percent(condition.scatter)} scatter{assumed}, "
        f"up to {percent_of_yield(row, spread.high)}% of yield"
    )


def _carried(value: Fraction) -> str:
    """Write a value with enough digits that a calculator gives the same answer."""
    return f"{figure(value, 0, significant=8).rounded.normalize():,f}"
