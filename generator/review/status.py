"""Whether a material's sheet is approved or a draft, and why."""

from dataclasses import dataclass
from functools import cached_property

from generator.model.material import Material
from generator.model.record import Record
from generator.review.differences import Difference, compare


@dataclass(frozen=True)
class Candidate:
    """A material as it is to be printed, beside the record of what was approved."""

    material: Material
    record: Record | None

    @cached_property
    def difference(self) -> Difference:
        return compare(self.record, self.material)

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
        changed = [change.key for change in difference.inputs]
        if changed or difference.cells:
            return f"changed since approval: {', '.join(changed) or 'figures'}"
        return f"sizes not approved: {', '.join(difference.added_sizes)}"
