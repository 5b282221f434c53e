"""What was approved, revision by revision."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from generator.datasheet.engineering.columns import recorded_columns
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import in_order
from generator.datasheet.engineering.table import compute
from generator.datasheet.engineering.threads import Thread

Figures = dict[Thread, tuple[Decimal, ...]]  # each size's figures, in the recorded columns
PUBLISHED = "the published sheet"  # the source of a revision that the company issued itself


@dataclass(frozen=True)
class Approval:
    """Who approved a revision, when and why, or where an imported approval came from."""

    by: str | None = None
    date: str | None = None
    source: str | None = None
    reason: str | None = None  # why the revision was made, in words for a sheet's reader

    def __str__(self) -> str:
        by = f"by {self.by}" if self.by else None
        return ", ".join(filter(None, [by, self.date, self.source]))


class PrintedWording(NamedTuple):
    """The assumptions and the disclaimer on an approved sheet, wherever they came from."""

    assumptions: tuple[str, ...]
    disclaimer: str  # with the claim of review that opens it
    company: str  # the name that the templates filled in


@dataclass(frozen=True)
class Revision:
    """The inputs, and each row's figures as they were printed in the inputs' units."""

    number: int
    approval: Approval
    inputs: Material
    figures: Figures
    further_sizes: tuple[Thread, ...] = ()  # among the figures, but not on the standard sheet
    covers_wording: bool = True  # that of the definition; a format 1 record does not
    printed: PrintedWording | None = None  # formats 1 and 2 do not hold it
    printed_later: bool = False  # sheets may have been issued before it held that


class Record(NamedTuple):
    """Every revision of one material that has been approved."""

    revisions: tuple[Revision, ...]  # from the oldest

    @property
    def current(self) -> Revision:
        """The latest revision."""
        return self.revisions[-1]

    def numbered(self, number: int) -> Revision | None:
        """Return the revision with this number, if the record has it."""
        return next((each for each in self.revisions if each.number == number), None)

    def wordings_of(self, revision: Revision) -> list[Material]:
        """Return the revision's inputs, in each wording in which its sheets were issued.

        A published sheet's were built in the templates' words, until its own were imported.
        """
        first, inputs = self.revisions[0], revision.inputs
        if first.approval.source == PUBLISHED and inputs.own_wording == first.inputs.own_wording:
            return [inputs, replace(inputs, assumptions=(), notes=(), disclaimer=None)]
        return [inputs]


def revision_of(
    material: Material,
    number: int,
    approval: Approval,
    further: Iterable[Thread] = (),
    printed: PrintedWording | None = None,
) -> Revision:
    """Return the revision that approving the material would record, with its further sizes."""
    inputs = replace(material, sizes=in_order([material.sizes, further]))
    columns = recorded_columns(material)
    figures = {}
    for row in compute(inputs).rows:
        figures[row.thread] = tuple(column.figure(row).rounded for column in columns)
    further_sizes = tuple(size for size in inputs.sizes if size not in material.sizes)
    return Revision(number, approval, inputs, figures, further_sizes, printed=printed)
