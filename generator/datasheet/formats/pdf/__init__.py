"""PDF documents. Their pages are laid out as plain, tagged shapes first, and then drawn."""

from typing import TYPE_CHECKING

from generator.catalog.catalog import Catalog
from generator.datasheet.formats.pdf.document import to_pdf
from generator.datasheet.formats.pdf.sheet_pages import sheet_pages
from generator.datasheet.sheet.sheet import Sheet

if TYPE_CHECKING:
    from generator.orders.schedule.schedule import Schedule


def render_sheet(sheet: Sheet) -> bytes:
    """Return one material's datasheet."""
    return to_pdf(sheet_pages(sheet), sheet.name, [sheet.stamp])


def render_catalog(catalog: Catalog) -> bytes:
    """Return the contents, the comparison and every sheet as one file."""
    from generator.catalog.pdf import catalog_pages

    return to_pdf(catalog_pages(catalog), catalog.title, catalog.stamps)


def render_schedule(schedule: "Schedule") -> bytes:
    """Return an order's torques and then each of its sheets as one file."""
    from generator.orders.schedule.pdf import schedule_pages

    return to_pdf(schedule_pages(schedule), schedule.title, schedule.stamps)
