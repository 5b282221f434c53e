"""PDF documents, laid out by ReportLab's Platypus."""

from functools import partial

from generator.datasheet.formats.pdf.document import to_pdf
from generator.datasheet.formats.pdf.sheet import sheet_part
from generator.datasheet.sheet.sheet import Sheet


def render(sheet: Sheet) -> bytes:
    """Return one material's datasheet."""
    return to_pdf([partial(sheet_part, sheet)], sheet.edition, sheet.name, [sheet.stamp])
