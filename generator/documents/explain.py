"""One size, worked step by step."""

from dataclasses import dataclass
from fractions import Fraction

from generator.documents.sheet import stress
from generator.model.equations import Equation, equations
from generator.model.figures import Figure, figure, in_full, percent
from generator.model.material import Condition, Material
from generator.model.table import Row, figure_names
from generator.model.units import KSI, PSI, TORQUE_UNITS, Unit


@dataclass(frozen=True)
class PreloadRange:
    """What a set torque may really give."""

    low: Fraction  # lbf
    high: Fraction


def preload(row: Row, condition: Condition) -> PreloadRange:
    spread = row.clamp_load * condition.scatter
    return PreloadRange(row.clamp_load - spread, row.clamp_load + spread)


def share_of_yield(row: Row, load: Fraction) -> Figure:
    """In percent."""
    return Figure(100 * load / row.stress_area / row.yield_strength, 1)


def worked(material: Material, row: Row) -> list[tuple[str, str]]:
    """Lines of a label and its text."""
    thread, units = row.thread, material.units
    steps, force = equations(material.method, thread, units), units.force
    unit = PSI if units.stress is KSI else units.stress
    area, proof, clamp, *torques = row.figures(units)
    values = {
        "d": str(in_full(thread.diameter.value)),
        "pitch": str(in_full(thread.pitch)),
        "yield": _carried(row.yield_strength / unit.size),
        "area": _carried(area.value),
        "proof": _carried(proof.value),
        "yield_load": _carried(proof.value),
        "clamp": _carried(clamp.value),
    }
    lines = [("Yield strength", f"σy = {values['yield']} {unit.symbol}")]
    area_name, proof_name, *_ = (name.capitalize() for name in figure_names(material))
    if material.method.listed_area(thread):
        lines.append((area_name, f"A = {area} {units.area.symbol} (handbook value)"))
    else:
        lines += _step(area_name, steps.area, values, area, units.area)
    lines += _step(proof_name, steps.proof, values, proof, force)
    lines += _step("Clamp load", steps.clamp, values, clamp, force)
    clamp_stress = units.stress.show(row.clamp_load / row.stress_area)
    share = share_of_yield(row, row.clamp_load)
    lines.append(("Clamp stress", f"{clamp_stress} {units.stress.symbol}, {share}% of yield"))
    for condition, torque in zip(material.conditions, torques, strict=True):
        given = values | {"k": str(condition.k)}
        lines += [("", ""), *_step(condition.name, steps.torque, given, torque, units.torque)]
        exact, spread = row.torques[condition.name], preload(row, condition)
        assumed = "" if condition.dry or condition.lubricated else " (assumed, as for dry)"
        lines += [
            ("  Torque", " = ".join(f"{u.show(exact)} {u.symbol}" for u in TORQUE_UNITS.values())),
            (
                "  Preload",
                f"{force.show(spread.low)} to {force.show(spread.high)} {force.symbol} "
                f"at ±{percent(condition.scatter)} scatter{assumed}, "
                f"up to {share_of_yield(row, spread.high)}% of yield",
            ),
        ]
    return lines


def row_data(material: Material, row: Row) -> dict[str, object]:
    """For JSON: figures as displayed, in the material's units."""
    units = material.units
    area, proof, clamp, *_ = row.figures(units)
    conditions = [
        {
            "name": each.name,
            "k": each.k,
            "torque": {n: u.show(row.torques[each.name]).rounded for n, u in TORQUE_UNITS.items()},
            "scatter_percent": each.scatter * 100,
            "preload_min": units.force.show(preload(row, each).low).rounded,
            "preload_max": units.force.show(preload(row, each).high).rounded,
        }
        for each in material.conditions
    ]
    return {
        "size": str(row.thread),
        "yield_strength": stress(row.yield_strength, units.stress).figure.rounded,
        "stress_area": area.rounded,
        "proof_load": proof.rounded,
        "clamp_load": clamp.rounded,
        "clamp_percent_of_yield": share_of_yield(row, row.clamp_load).rounded,
        "conditions": conditions,
    }


def _step(
    label: str, equation: Equation, values: dict[str, str], result: Figure, unit: Unit
) -> list[tuple[str, str]]:
    return [
        (label, str(equation)),
        ("", f"{equation.with_values(values)} = {result} {unit.symbol}"),
    ]


def _carried(value: Fraction) -> str:
    """With enough digits that a calculator gives the same answer."""
    return f"{figure(value, 0, significant=8).rounded.normalize():,f}"
