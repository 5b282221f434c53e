"""Approved records as plain data, and as TOML."""

from dataclasses import asdict
from typing import Any

from generator.files.toml_text import toml_pairs
from generator.model.material import Band, Material
from generator.model.record import Record, Revision
from generator.model.table import figure_names


def inputs_data(material: Material) -> dict[str, Any]:
    """What the figures follow from, under a definition's keys."""
    method = material.method
    area = {} if method.area == "published" else {"area": method.area}
    return present(
        name=material.name,
        uns=list(material.uns),
        standard=material.standard,
        yield_strength=bands_data(material.yield_strength),
        lubricant=material.lubricant,
        method=method.name or method.shares | area,
        units=material.units.system,
        torque_unit=material.units.torque_name,
        k={condition.name: condition.k for condition in material.conditions},
    )


def wording_data(material: Material) -> dict[str, Any]:
    return present(
        notes=list(material.notes),
        assumptions=list(material.assumptions),
        disclaimer=material.disclaimer,
    )


def revision_data(revision: Revision) -> dict[str, Any]:
    wording = {"wording": wording_data(revision.inputs)} if revision.covers_wording else {}
    return {
        "revision": revision.number,
        **present(**asdict(revision.approval)),
        **present(further_sizes=list(map(str, revision.further_sizes))),
        "inputs": inputs_data(revision.inputs),
        **wording,
        "figures": {str(thread): list(row) for thread, row in revision.figures.items()},
    }


def record_toml(record: Record) -> str:
    current, *earlier = reversed(record.revisions)
    return (
        "# Approved figures. Sheets are compared with these, and never built from them.\n"
        f"format = 2\n{_revision_toml(current, '')}"
        + "".join(f"\n[[earlier]]\n{_revision_toml(each, 'earlier.')}" for each in earlier)
    )


def _revision_toml(revision: Revision, parent: str) -> str:
    data = revision_data(revision)
    comments = {
        "inputs": "",
        "wording": "# The definition's own assumptions, notes and disclaimer, if it has any.\n",
        "figures": f"# {', '.join(figure_names(revision.inputs))}\n",
    }
    tables = [
        f"\n[{parent}{name}]\n{comment}{toml_pairs(data.pop(name))}"
        for name, comment in comments.items()
        if name in data
    ]
    return toml_pairs(data) + "".join(tables)


def bands_data(bands: tuple[Band, ...]) -> str | list[dict[str, str]]:
    if len(bands) == 1 and bands[0].up_to is None:
        return str(bands[0].strength)
    return [present(up_to=b.up_to and b.up_to.label, value=str(b.strength)) for b in bands]


def present(**data: object) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value}
