"""A request whose input has all been read and found valid: what is left is to make its files."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from generator.errors import Problems
from generator.files.names import CATALOG
from generator.pipeline.jobs import CatalogJob, Job, Press, SheetJob
from generator.pipeline.options import suffix
from generator.pipeline.request import Request, Selection, read_edition, select_valid


@dataclass(frozen=True)
class Order:
    request: Request
    selection: Selection
    press: Press

    @cached_property
    def sheets(self) -> list[SheetJob]:
        customer = self.press.edition.customer
        return [
            SheetJob(
                each.material.id + suffix([each.material], customer), each.material, each.approved
            )
            for each in self.selection.candidates
        ]

    @cached_property
    def catalog(self) -> CatalogJob | None:
        if not self.request.catalog:
            return None
        materials = [job.material for job in self.sheets]
        stem = CATALOG + suffix(materials, self.press.edition.customer)
        return CatalogJob(stem, tuple(self.sheets))

    @property
    def jobs(self) -> list[Job]:
        """The catalog comes first, as it takes longest."""
        return [self.catalog, *self.sheets] if self.catalog else [*self.sheets]

    def files(self) -> Iterator[tuple[str, bytes]]:
        """Each file's name and bytes."""
        return (file for job in self.jobs for file in self.press.files(job))


def prepare(request: Request) -> Order:
    """Raises every mistake of every file at once."""
    problems = Problems()
    selection = select_valid(request, problems)
    with problems.gather():
        edition = read_edition(request)
    problems.raise_any()
    return Order(request, selection, Press(edition, request.formats))
