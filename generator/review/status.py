"""Whether a material's sheet is approved or a draft, and why."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from generator.model.material import Material
from generator.model.record import Approval, Record, Revision
from generator.model.threads import Thread
from generator.review.differences import Difference, compare


@dataclass(frozen=True)
class Standing:
    """What a sheet may say of its review. With no values, it is a plain draft."""

    revision: int | None = None
    approval: Approval = field(default_factory=Approval)
    further_sizes: tuple[Thread, ...] = ()  # approved too, for a look-up to offer
    unapproved_sizes: frozenset[Thread] = frozenset()  # where only these make it a draft


@dataclass(frozen=True)
class Candidate:
    """A material as it is to be printed, beside the record of what was approved."""

    material: Material
    record: Record | None

    @property
    def revision(self) -> Revision | None:
        """The current one, whether or not the material equals it."""
        return self.record.current if self.record else None

    @cached_property
    def difference(self) -> Difference:
        return compare(self.revision, self.material)

    @property
    def approved(self) -> bool:
        return not self.difference

    @property
    def status(self) -> str:
        return "approved" if self.approved else "draft"

    @property
    def why_draft(self) -> str:
        if self.record is None:
            return "never approved"
        difference = self.difference
        if not difference.changes_approved:
            return f"sizes not approved: {', '.join(difference.added_sizes)}"
        changed = ", ".join(change.key for change in difference.inputs) or "figures"
        if compare(self.revision, self.material.as_defined).changes_approved:
            return f"changed since approval: {changed}"
        return f"not approved as requested: {changed}"

    @cached_property
    def standing(self) -> Standing:
        revision, sizes = self.revision, self.material.sizes
        if revision is None or self.difference.changes_approved:
            return Standing()
        if unapproved := frozenset(sizes) - revision.figures.keys():
            return Standing(
                unapproved_sizes=unapproved if len(unapproved) < len(sizes) else frozenset()
            )
        return Standing(revision.number, revision.approval, self._further_sizes(revision))

    def _further_sizes(self, revision: Revision) -> tuple[Thread, ...]:
        """None for a request that chose its own sizes."""
        material = self.material
        further = tuple(size for size in revision.further_sizes if size not in material.sizes)
        if material.sizes != material.as_defined.sizes or not further:
            return ()
        return () if compare(revision, replace(material, sizes=further)) else further
