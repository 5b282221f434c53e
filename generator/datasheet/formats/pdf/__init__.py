"""PDF documents. Their pages are laid out as plain, tagged shapes first, and then drawn."""

from generator.datasheet.formats.pdf.document import to_pdf
from generator.datasheet.formats.pdf.sheet_pages import sheet_pages
from generator.datasheet.sheet.sheet import Sheet


def render(sheet: Sheet) -> bytes:
    """Return one material's datasheet."""
    return to_pdf(sheet_pages(sheet), sheet.name, [sheet.stamp])
