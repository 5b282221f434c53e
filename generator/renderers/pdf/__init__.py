"""PDF. Pages are laid out as plain, tagged shapes first, then drawn."""

from generator.documents.catalog import Catalog
from generator.documents.sheet import Sheet
from generator.renderers.pdf.document import to_pdf
from generator.renderers.pdf.sheet import sheet_pages


def render_sheet(sheet: Sheet) -> bytes:
    return to_pdf(sheet_pages(sheet), sheet.name, [sheet.stamp])


def render_catalog(catalog: Catalog) -> bytes:
    from generator.renderers.pdf.catalog import catalog_pages

    return to_pdf(catalog_pages(catalog), catalog.title, catalog.stamps)
