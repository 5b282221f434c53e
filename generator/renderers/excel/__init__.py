"""Workbooks, written with openpyxl."""

from generator.documents.catalog import Catalog
from generator.documents.sheet import Sheet
from generator.renderers.excel.book import Book
from generator.renderers.excel.sheet import write_sheet


def render_sheet(sheet: Sheet) -> bytes:
    book = Book(sheet.edition, sheet.name, [sheet.stamp])
    write_sheet(book.add_tab(sheet.name), sheet)
    return book.to_bytes()


def render_catalog(catalog: Catalog) -> bytes:
    from generator.renderers.excel.catalog import write_catalog

    book = Book(catalog.edition, catalog.title, catalog.stamps)
    write_catalog(book, catalog)
    return book.to_bytes()
