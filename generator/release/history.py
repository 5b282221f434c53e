"""A release beside an earlier one: what may not have changed."""

from collections.abc import Sequence
from pathlib import Path

from generator.datasheet.approval.differences import WORDING, compare
from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.approval.records import Manifest
from generator.errors import Problem, Problems, error
from generator.files.names import same_name

_RESTORE = "If an approval was reverted, restore its record, and approve the change as the next."


def refuse_a_used_version(now: Manifest, other: Manifest, path: Path) -> None:
    """Refuse to give a version to other figures than it already stands for."""
    if other.version != now.version:
        return
    old, new = other.materials, now.materials
    ids = [id for id in old | new if not _released_alike(old.get(id), new.get(id))]
    if ids:
        raise error(
            f"version {other.version} was already given to other figures, of {', '.join(ids)}. "
            "Choose a new version.",
            path,
        )


def refuse_rewritten_history(records: Sequence[Record], before: Manifest, path: Path) -> None:
    """Refuse records in which a released revision is missing, or has other contents now."""
    earlier = as_released(records, before)
    problems = Problems()
    for record in records:
        released = earlier.get(record.current.inputs.id)
        conflict = _conflict(record, released) if released else None
        if conflict:
            problems.found.append(Problem(f"release {before.version} {conflict} {_RESTORE}", path))
    problems.raise_any()


def as_released(records: Sequence[Record], before: Manifest) -> dict[str, Revision]:
    """Return what an earlier release held of each record's material, by its id of today."""
    ids = {record.current.inputs.id for record in records}
    gone = [revision for id, revision in before.materials.items() if id not in ids]
    found = {}
    for record in records:
        id = record.current.inputs.id
        released = before.materials.get(id) or _renamed(record, gone)
        if released:
            found[id] = released
    return found


def _released_alike(old: Revision | None, new: Revision | None) -> bool:
    if old is None or new is None:
        return False
    return old.figures.keys() == new.figures.keys() and not compare(old, new.inputs)


def _renamed(record: Record, gone: list[Revision]) -> Revision | None:
    """Find the record's material among those that were released under an id that is gone."""
    material = record.current.inputs
    for released in gone:
        is_namesake = same_name(released.inputs.name, material.name)
        if is_namesake and released.inputs.uns == material.uns:
            return released
    return None


def _conflict(record: Record, released: Revision) -> str | None:
    """Say how the record goes against what was released, if it does."""
    if not released.number:  # the first manifests had no numbers
        return None
    held = f"held revision {released.number} of {record.current.inputs.id}"
    if record.current.number < released.number:
        return f"{held}, so revision {record.current.number} would be a step back."
    if _has_other_contents(record, released):
        return f"{held}, but the record now has other contents under that number."
    return None


def _has_other_contents(record: Record, released: Revision) -> bool:
    """Whether the record's revision with the released number is not the one that was released."""
    recorded = record.numbered(released.number)
    if recorded is None:  # a record that `import` began has none of the earlier revisions
        return False
    difference = compare(recorded, released.inputs)
    keys = {change.key for change in difference.inputs}
    if released.number == 1 or not released.covers_wording:
        keys -= set(WORDING)  # a format 1 record comes to cover its wording under the same number
    return bool(keys or difference.cells or difference.added_sizes)
