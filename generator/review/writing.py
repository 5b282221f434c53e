"""Approved records as plain data, and as TOML."""

from dataclasses import asdict
from typing import Any

from generator.files.toml_text import toml_pairs
from generator.model.figures import percent
from generator.model.material import Band, Material
from generator.model.record import Record
from generator.model.table import figure_names


def inputs_data(material: Material) -> dict[str, Any]:
    """What a review covers, under a definition's keys."""
    method = material.method
    shares = {"proof": percent(method.proof), "clamp": percent(method.clamp), "area": method.area}
    return present(
        name=material.name,
        uns=list(material.uns),
        standard=material.standard,
        yield_strength=bands_data(material.yield_strength),
        lubricant=material.lubricant,
        method=method.name or shares,
        units=material.units.system,
        torque_unit=material.units.torque_name,
        k={condition.name: condition.k for condition in material.conditions},
    )


def record_data(record: Record) -> dict[str, Any]:
    return present(
        **asdict(record.approval),
        inputs=inputs_data(record.inputs),
        figures={str(thread): list(figures) for thread, figures in record.figures.items()},
    )


def record_toml(record: Record) -> str:
    data = record_data(record)
    inputs, figures = data.pop("inputs"), data.pop("figures")
    return (
        "# Approved figures. Sheets are compared with these, and never built from them.\n"
        f"format = 1\n{toml_pairs(data)}\n[inputs]\n{toml_pairs(inputs)}\n"
        f"[figures]\n# {', '.join(figure_names(record.inputs))}\n{toml_pairs(figures)}"
    )


def bands_data(bands: tuple[Band, ...]) -> str | list[dict[str, str]]:
    if len(bands) == 1 and bands[0].up_to is None:
        return str(bands[0].strength)
    return [present(up_to=b.up_to and b.up_to.label, value=str(b.strength)) for b in bands]


def present(**data: object) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value}
