"""The notes of a release: a paragraph on each material that has changed, and then the details."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from generator.datasheet.approval.differences import (
    CELL_HEADS,
    WORDING,
    Difference,
    InputChange,
    compare,
)
from generator.datasheet.approval.record import Record, Revision
from generator.datasheet.approval.records import Manifest
from generator.datasheet.formats.markdown import MarkdownTable, escape, table
from generator.release.history import as_released
from generator.release.torque_effect import torque_effect

_MOST_SIZES_NAMED = 6  # in a paragraph; the details name them all


class _Comparison(NamedTuple):
    """One material, as two releases hold it."""

    before: Revision
    now: Revision
    difference: Difference

    @property
    def removed_sizes(self) -> list[str]:
        """The sizes that only the earlier release has."""
        return [str(size) for size in self.before.figures if size not in self.now.figures]


def release_notes(now: Manifest, before: Manifest, records: Sequence[Record]) -> str:
    """Write what has changed since an earlier release, as Markdown.

    `records` are those of the materials in `now`. They hold the reason for each revision.
    """
    groups: dict[str, list[str]] = {"Added": [], "Removed": [], "Changed": [], "Unchanged": []}
    paragraphs, details = [], []
    earlier = as_released(records, before)
    for record in records:
        id = record.current.inputs.id
        revision = now.materials[id]
        name = revision.inputs.name
        if id not in earlier:
            groups["Added"].append(name)
            paragraphs.append(_paragraph(name, _on_a_new_material(revision)))
            continue
        comparison = _Comparison(earlier[id], revision, compare(earlier[id], revision.inputs))
        blocks = _details(comparison)
        # Whoever holds revision 1 must not take this for a word on their own sheet.
        which = f" (revision {revision.number})" if revision.number > 1 else ""
        groups["Changed" if blocks else "Unchanged"].append(name + which)
        if blocks:
            paragraphs.append(_paragraph(name, _on_a_change(comparison, record)))
            details += [f"## {escape(name)}", *blocks]

    kept = {revision.inputs.id for revision in earlier.values()}
    groups["Removed"] = [old.inputs.name for id, old in before.materials.items() if id not in kept]
    for name in groups["Removed"]:
        paragraphs.append(_paragraph(name, ["is withdrawn: this release has no sheet for it."]))

    summary = _bullets([f"{group}: {', '.join(names)}" for group, names in groups.items() if names])
    opening = [f"# Release {escape(now.version)}", f"Since {escape(before.version)}:"]
    wording = list(dict.fromkeys(_template_changes(now, before)))
    if wording:
        details += ["## On every sheet", _bullets(wording)]
    return "\n\n".join([*opening, *paragraphs, summary, *details]) + "\n"


def _paragraph(name: str, sentences: list[str]) -> str:
    """The name is the subject of the first sentence."""
    return f"**{escape(name)}** {escape(' '.join(filter(None, sentences)))}"


def _on_a_new_material(revision: Revision) -> list[str]:
    sentences = [f"is new, at revision {revision.number}."]
    if revision.approval.reason:
        sentences.append(_with_full_stop(f"Reason: {revision.approval.reason}"))
    if revision.inputs.caution:
        sentences.append("It carries a caution.")
    return sentences


def _on_a_change(comparison: _Comparison, record: Record) -> list[str]:
    before, now, difference = comparison
    came_or_went = [*_sizes_in_words(comparison), *_conditions_in_words(comparison)]
    effect = " ".join(torque_effect(before, now.inputs))
    if effect and came_or_went:
        effect = f"Apart from those, {effect[0].lower()}{effect[1:]}"
    return [
        *_revision_and_reasons(before, record),
        *map(_input_in_words, difference.inputs),
        *map(_with_full_stop, _unit_and_file_changes(comparison)),
        *came_or_went,
        effect,
        *_caution_in_words(before.inputs.caution, now.inputs.caution),
    ]


def _revision_and_reasons(before: Revision, record: Record) -> Iterator[str]:
    """Give the reason for every revision since the released one, as its reader has seen none."""
    released = before.number or 1  # the first manifests had no numbers
    since = [revision for revision in record.revisions if revision.number > released]
    still_or_now = "still" if before.number == record.current.number else "now"
    yield f"is {still_or_now} at revision {record.current.number}."
    for revision in since:
        which = f" for revision {revision.number}" if len(since) > 1 else ""
        if revision.approval.reason:
            yield _with_full_stop(f"Reason{which}: {revision.approval.reason}")
        else:
            yield f"No reason was recorded{which}."


def _input_in_words(change: InputChange) -> str:
    if change.key in WORDING:  # too long for a paragraph, so only the details quote it
        return f"The wording of its {change.key} has changed."
    if change.key.startswith("k."):
        label = f"K for {change.key.removeprefix('k.')}"
    elif change.key == "uns":
        label = "UNS number"
    else:
        label = _capitalized(change.key.replace("_", " "))
    return _with_full_stop(_from_to(label, change.old, change.new))


def _sizes_in_words(comparison: _Comparison) -> Iterator[str]:
    changes = {"added": comparison.difference.added_sizes, "removed": comparison.removed_sizes}
    for verb, sizes in changes.items():
        if len(sizes) > _MOST_SIZES_NAMED:
            yield f"{len(sizes)} sizes were {verb}."
        elif sizes:
            yield f"Sizes {verb}: {', '.join(sizes)}."


def _conditions_in_words(comparison: _Comparison) -> Iterator[str]:
    old = [condition.name for condition in comparison.before.inputs.conditions]
    new = [condition.name for condition in comparison.now.inputs.conditions]
    yield from (f"The {name} torques were added." for name in new if name not in old)
    yield from (f"The {name} torques were removed." for name in old if name not in new)


def _caution_in_words(old: str | None, new: str | None) -> Iterator[str]:
    if new and new != old:
        yield "It carries a new caution."
    elif old and not new:
        yield "Its caution was removed."


def _details(comparison: _Comparison) -> list[str]:
    """Return the blocks of Markdown that list every change. There are none if nothing changed."""
    points = [
        *_input_changes(comparison),
        *_caution_changes(comparison.before.inputs.caution, comparison.now.inputs.caution),
        *_size_changes(comparison),
        *_unit_and_file_changes(comparison),
    ]
    blocks = []
    if points:
        blocks.append(_bullets(points))
    if comparison.difference.cells:
        rows = [cell.columns() for cell in comparison.difference.cells]
        blocks.append(table(MarkdownTable([list(map(_capitalized, CELL_HEADS)), *rows], "<<>>>")))
    return blocks


def _input_changes(comparison: _Comparison) -> Iterator[str]:
    before, now, difference = comparison
    if before.number not in (0, now.number):
        yield f"Revision {now.number}, in place of revision {before.number}"
    for change in difference.inputs:
        now_reads = f" It now says: {change.new}" if change.key in WORDING and change.new else ""
        yield _input_in_words(change) + now_reads


def _caution_changes(old: str | None, new: str | None) -> Iterator[str]:
    if old == new:
        return
    if old:
        yield f"Caution removed: {old}"
    if new:
        yield f"Caution added: {new}"


def _size_changes(comparison: _Comparison) -> Iterator[str]:
    if comparison.difference.added_sizes:
        yield f"Sizes added: {', '.join(comparison.difference.added_sizes)}"
    if comparison.removed_sizes:
        yield f"Sizes removed: {', '.join(comparison.removed_sizes)}"


def _unit_and_file_changes(comparison: _Comparison) -> Iterator[str]:
    old, new = comparison.before.inputs, comparison.now.inputs
    if old.units != new.units:
        was, is_now = (
            f"{each.system.upper()}, {each.torque.symbol}" for each in (old.units, new.units)
        )
        yield _from_to("Units", was, is_now)
    if old.id != new.id:
        yield _from_to("File name", old.id, new.id)


def _template_changes(now: Manifest, before: Manifest) -> Iterator[str]:
    """A sentence is quoted. Of a page template, which is mostly layout, only the fact is told."""
    earlier = before.templates or {}
    for name, new in (now.templates or {}).items():
        old = earlier.get(name, new)
        if old == new:
            continue
        if name.endswith(".j2"):
            yield "The layout of the web pages or the Markdown files has changed."
        else:
            yield f"“{_without_tags(old)}” now reads “{_without_tags(new)}”"


def _without_tags(block: str) -> str:
    """Return a block of the wording with an ellipsis for whatever is filled in."""
    return re.sub(r"\{\{[^{}]*\}\}", "…", re.sub(r"\{%[^{}]*%\}", "", block))


def _from_to(what: str, old: str | None, new: str | None) -> str:
    return f"{what}: {old or 'none'} → {new or 'none'}"


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def _with_full_stop(text: str) -> str:
    return text if text.endswith((".", "!", "?")) else f"{text}."


def _bullets(points: list[str]) -> str:
    return "\n".join(f"- {escape(point)}" for point in points)
