"""What changed since an earlier release, as Markdown."""

from collections.abc import Iterator, Mapping, Sequence

from generator.model.material import Material
from generator.model.record import Record
from generator.renderers.markdown import Table, escape, table
from generator.review.differences import CELL_HEADS, compare


def release_notes(
    version: str, materials: Sequence[Material], since: str, before: Mapping[str, Record]
) -> str:
    ids = {material.id for material in materials}
    changes = {m.id: list(_changes(before[m.id], m)) for m in materials if m.id in before}
    groups = {
        "Added": [m.name for m in materials if m.id not in before],
        "Removed": [record.inputs.name for id, record in before.items() if id not in ids],
        "Changed": [m.name for m in materials if changes.get(m.id)],
        "Unchanged": [m.name for m in materials if changes.get(m.id) == []],
    }
    summary = (f"- {kind}: {escape(', '.join(names))}" for kind, names in groups.items() if names)
    blocks = [f"# Release {escape(version)}", f"Since {escape(since)}:", "\n".join(summary)]
    for material in materials:
        if changes.get(material.id):
            blocks += [f"## {escape(material.name)}", *changes[material.id]]
    return "\n\n".join(blocks) + "\n"


def _changes(before: Record, material: Material) -> Iterator[str]:
    difference = compare(before, material)
    points = [f"{c.key}: {c.old or 'none'} → {c.new or 'none'}" for c in difference.inputs]
    if difference.added_sizes:
        points.append(f"sizes added: {', '.join(difference.added_sizes)}")
    if difference.dropped_sizes:
        points.append(f"sizes removed: {', '.join(difference.dropped_sizes)}")
    if (units := material.units) != (old := before.inputs.units):
        points.append(
            f"units: {old.system}, {old.torque_name} → {units.system}, {units.torque_name}"
        )
    if points:
        yield "\n".join(f"- {escape(point)}" for point in points)
    if difference.cells:
        yield table(Table([CELL_HEADS, *(cell.columns() for cell in difference.cells)], "<<>>>"))
