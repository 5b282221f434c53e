"""The one way from a request to bytes: material, table, sheet, file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from generator.documents.catalog import Chapter, compose_catalog
from generator.documents.edition import Edition
from generator.documents.sheet import Sheet, compose
from generator.model.material import Material
from generator.model.table import Row, TorqueTable, shared_table
from generator.renderers import renderer
from generator.review.status import Standing


@dataclass(frozen=True)
class SheetJob:
    stem: str
    material: Material
    standing: Standing
    rows: tuple[Row, ...] | None = None  # where a program brings its own

    def composed(self, edition: Edition) -> Sheet:
        table = TorqueTable(self.material, self.rows) if self.rows else shared_table(self.material)
        return compose(table, self.standing, edition)


class CatalogJob(NamedTuple):
    stem: str
    sheets: tuple[SheetJob, ...]


Job = SheetJob | CatalogJob


class Press(NamedTuple):
    """Turns jobs into files. It is small, as every worker process gets a copy."""

    edition: Edition
    formats: tuple[str, ...]

    def names(self, job: Job) -> list[str]:
        stems = {"xlsx": f"{job.stem}-values"} if self.edition.values_only else {}
        return [f"{stems.get(format, job.stem)}.{format}" for format in self.formats]

    def files(self, job: Job) -> Iterator[tuple[str, bytes]]:
        renderers = map(renderer, self.formats)
        if isinstance(job, SheetJob):
            sheet = job.composed(self.edition)
            documents = (each.render_sheet(sheet) for each in renderers)
        else:
            chapters = [
                Chapter(each.stem, each.composed(self.edition), each.standing.further_sizes)
                for each in job.sheets
            ]
            catalog = compose_catalog(chapters, self.edition)
            documents = (each.render_catalog(catalog) for each in renderers)
        return zip(self.names(job), documents, strict=True)
