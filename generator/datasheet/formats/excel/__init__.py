"""Excel workbooks, written with openpyxl."""

from typing import TYPE_CHECKING

from generator.catalog.catalog import Catalog
from generator.datasheet.formats.excel.book import Book
from generator.datasheet.formats.excel.sheet_tab import write_sheet
from generator.datasheet.sheet.sheet import Sheet

if TYPE_CHECKING:
    from generator.orders.schedule.schedule import Schedule


def render_sheet(sheet: Sheet) -> bytes:
    """Return a workbook with one material's datasheet as its only tab."""
    book = Book(sheet.edition, sheet.name, [sheet.stamp])
    write_sheet(book.add_tab(sheet.name), sheet)
    return book.to_bytes()


def render_catalog(catalog: Catalog) -> bytes:
    """Return a workbook with a look-up, an index, a comparison, each sheet, and all their rows."""
    from generator.catalog.excel import write_catalog  # charts are slow to import

    book = Book(catalog.edition, catalog.title, catalog.stamps)
    write_catalog(book, catalog)
    return book.to_bytes()


def render_schedule(schedule: "Schedule") -> bytes:
    """Return a workbook with an order's torques on its first tab, and then a tab for each sheet."""
    from generator.orders.schedule.excel import write_schedule

    book = Book(schedule.edition, schedule.title, schedule.stamps)
    write_schedule(book.add_tab(schedule.title), schedule)
    for sheet in schedule.sheets:
        write_sheet(book.add_tab(sheet.name), sheet)
    return book.to_bytes()
