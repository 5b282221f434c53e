"""Adds the catalog to a plan."""

from dataclasses import dataclass, replace

from generator.catalog.catalog import Catalog, Chapter, compose_catalog
from generator.datasheet.plan import Plan, PlannedDocument, PlannedSheet
from generator.files.names import CATALOG


@dataclass(frozen=True)
class PlannedCatalog(PlannedDocument):
    """Several sheets in one document."""

    drawn_by = "generator.catalog"

    sheets: tuple[PlannedSheet, ...]

    def composed(self) -> Catalog:
        """Decide every word and cell of the catalog."""
        chapters = [
            Chapter(sheet.stem, sheet.composed(), sheet.standing.further_sizes)
            for sheet in self.sheets
        ]
        return compose_catalog(chapters, self.edition)


def with_catalog(plan: Plan) -> Plan:
    """Return the plan with a catalog of its sheets."""
    stem = CATALOG + plan.suffix([sheet.material for sheet in plan.sheets])
    catalog = PlannedCatalog(stem, plan.edition, plan.request.formats, tuple(plan.sheets))
    return replace(plan, collection=catalog)
