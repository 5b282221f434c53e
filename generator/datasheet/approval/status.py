"""Whether a material's sheet is approved or a draft, and why."""

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from generator.datasheet.approval.differences import WORDING, Difference, compare
from generator.datasheet.approval.record import Approval, PrintedWording, Record, Revision
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread


@dataclass(frozen=True)
class Standing:
    """What a sheet may say of its review. With no values, it is a plain draft."""

    revision: int | None = None
    approval: Approval = field(default_factory=Approval)
    further_sizes: tuple[Thread, ...] = ()  # approved too, for a look-up to offer
    unapproved_sizes: frozenset[Thread] = frozenset()  # where only these make it a draft


class DraftCause(Enum):
    """The kinds of reason for which a sheet is a draft."""

    NEVER_APPROVED = auto()
    DEFINITION_CHANGED = auto()
    SIZES_NOT_APPROVED = auto()
    REQUESTED_K = auto()
    REQUESTED_METHOD = auto()


class DraftReason(NamedTuple):
    """One reason for which a sheet is a draft. The command and the page put it into words."""

    cause: DraftCause
    names: tuple[str, ...] = ()  # the keys that changed, or the sizes that are not approved


@dataclass(frozen=True)
class Candidate:
    """A material as it is to be printed, beside the record of what was approved."""

    material: Material
    record: Record | None
    revision: Revision | None  # the current one, with the wording that it covers
    printed: PrintedWording | None  # today's

    @cached_property
    def difference(self) -> Difference:
        """How the material differs from the current revision."""
        return compare(self.revision, self.material, self.printed)

    @property
    def approved(self) -> bool:
        """Whether every input, sentence, size and figure is as the current revision has it."""
        return not self.difference

    @cached_property
    def is_approved_as_defined(self) -> bool:
        """Whether its definition has the current revision's figures, whatever the request."""
        as_defined = compare(self.revision, self.material.as_defined, self.printed)
        return self.revision is not None and not as_defined.changes_approved

    @property
    def has_unreviewed_wording(self) -> bool:
        """Whether its sheet has assumptions or a disclaimer that the revision does not cover."""
        return any(change.key in WORDING for change in self.difference.inputs)

    @property
    def status(self) -> str:
        """The word for it in JSON."""
        return "approved" if self.approved else "draft"

    @property
    def draft_reasons(self) -> list[DraftReason]:
        """Why the sheet is a draft: first what its record says, then what the request changed."""
        if self.approved:
            return []
        reasons = self._reasons_in_the_record()
        if self.material.has_requested_k:
            reasons.append(DraftReason(DraftCause.REQUESTED_K))
        if self.material.method != self.material.as_defined.method:
            reasons.append(DraftReason(DraftCause.REQUESTED_METHOD))
        # With no other reason, a further size's figures are no longer those of the record.
        return reasons or [DraftReason(DraftCause.DEFINITION_CHANGED)]

    @cached_property
    def standing(self) -> Standing:
        """What the sheet may say of its review."""
        revision = self.revision
        if revision is None or self.difference.changes_approved:
            return Standing()
        sizes = frozenset(self.material.sizes)
        unapproved = sizes - revision.figures.keys()
        if unapproved == sizes:
            return Standing()
        if unapproved:
            return Standing(unapproved_sizes=frozenset(unapproved))
        return Standing(revision.number, revision.approval, self._further_sizes(revision))

    def revision_that_approves(self, size: Thread) -> int | None:
        """Return the revision that approves this size, even if others make the sheet a draft."""
        revision = self.revision
        if revision is None or self.difference.changes_approved or size not in revision.figures:
            return None
        return revision.number

    def _reasons_in_the_record(self) -> list[DraftReason]:
        if self.record is None:
            return [DraftReason(DraftCause.NEVER_APPROVED)]
        as_defined = compare(self.revision, self.material.as_defined, self.printed)
        if self.difference.changes_approved and as_defined.changes_approved:
            keys = tuple(change.key for change in as_defined.inputs)
            return [DraftReason(DraftCause.DEFINITION_CHANGED, keys)]
        if self.difference.added_sizes:
            return [DraftReason(DraftCause.SIZES_NOT_APPROVED, tuple(self.difference.added_sizes))]
        return []

    def _further_sizes(self, revision: Revision) -> tuple[Thread, ...]:
        """Return the approved sizes that the sheet does not print, if their figures still hold."""
        material = self.material
        if material.sizes != material.as_defined.sizes:  # the request chose its own sizes
            return ()
        further = tuple(size for size in revision.further_sizes if size not in material.sizes)
        if not further or compare(revision, replace(material, sizes=further), self.printed):
            return ()
        return further
