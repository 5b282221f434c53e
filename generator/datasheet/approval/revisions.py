"""How a record grows: a change adds a revision, and none is ever lost."""

from collections.abc import Iterable
from dataclasses import replace

from generator.datasheet.approval.differences import WORDING, changes_after, compare, input_changes
from generator.datasheet.approval.record import (
    Approval,
    PrintedWording,
    Record,
    Revision,
    revision_of,
)
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread
from generator.files.names import slug


def revised(
    record: Record | None,
    material: Material,
    printed: PrintedWording,
    approval: Approval,
    further: Iterable[Thread] = (),
    has_unreviewed_wording: bool = False,
) -> Record:
    """Return the record as it is once the material is approved, with any further sizes.

    An older revision that holds no wording comes to cover it, and keeps its number.
    """
    if record is None:
        return Record((revision_of(material, 1, approval, further, printed),))
    *earlier, current = record.revisions
    if _figures_hold(current, material):  # so sizes that were approved before still are
        further = (*further, *current.further_sizes)
    new = revision_of(material, current.number + 1, approval, further, printed)
    if compare(current, new.inputs, printed):
        return Record((*earlier, current, new))
    same = replace(
        current,
        approval=_credited(current.approval, approval, has_unreviewed_wording),
        inputs=current.inputs if current.printed else current.inputs.worded_as(material),
        further_sizes=tuple(dict.fromkeys((*current.further_sizes, *new.further_sizes))),
        covers_wording=True,
        printed=printed,
        printed_later=current.printed_later or current.printed is None,
    )
    return Record((*earlier, same))


def completed(record: Record, material: Material, printed: PrintedWording) -> Record:
    """Return the record with the material's words added to its current revision."""
    *earlier, current = record.revisions
    inputs = current.inputs.worded_as(material)
    worded = replace(
        current, inputs=inputs, covers_wording=True, printed=printed, printed_later=True
    )
    return Record((*earlier, worded))


def still_holds(record: Record, number: int) -> bool:
    """Whether that revision is the current one, or later ones only added sizes."""
    revision = record.numbered(number)
    if revision is None:
        return False
    return not changes_after(revision, record)


def is_placeholder(name: str) -> bool:
    """Whether a name was copied from the docs or the help, and is nobody's."""
    return slug(name) in ("", "name", "your-name", "yourname", "your-name-here")


def _credited(before: Approval, now: Approval, new_wording: bool) -> Approval:
    """Return whom the revision is credited to once it also covers the wording.

    Whoever approved an older record may never have seen that wording.
    """
    now = replace(now, reason=before.reason)  # sheets that were sent give that reason
    if before.by and is_placeholder(before.by):
        return now
    if not new_wording or before.by == now.by:
        return before
    if not before.by:
        return now
    return replace(before, by=f"{before.by} (wording: {now})")


def _figures_hold(revision: Revision, material: Material) -> bool:
    """Whether the material still gives the revision's figures, whatever its wording and sizes."""
    if any(change.key not in WORDING for change in input_changes(revision.inputs, material)):
        return False
    return not compare(revision, replace(material, sizes=revision.inputs.sizes)).cells
