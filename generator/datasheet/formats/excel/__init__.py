"""Excel workbooks, written with openpyxl."""

from generator.datasheet.formats.excel.book import Book
from generator.datasheet.formats.excel.sheet_tab import write_sheet
from generator.datasheet.sheet.sheet import Sheet


def render(sheet: Sheet) -> bytes:
    """Return a workbook with one material's datasheet as its only tab."""
    with Book(sheet.edition, sheet.name, [sheet.stamp]) as book:
        write_sheet(book.add_tab(sheet.name), sheet)
        return book.to_bytes()
