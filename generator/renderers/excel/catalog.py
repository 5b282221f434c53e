"""The catalogue workbook: look-up, index, comparison, each alloy, and all rows."""

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink

from generator.documents.catalog import COMPARISON, INDEX_HEADS, Catalog
from generator.renderers.excel.all_rows import write_all_rows
from generator.renderers.excel.book import Book
from generator.renderers.excel.comparison import write_comparison
from generator.renderers.excel.lookup import write_lookup
from generator.renderers.excel.sheet import write_sheet
from generator.renderers.excel.styles import striped_look
from generator.renderers.excel.tab import Tab
from generator.renderers.typeset import estimated_width


def write_catalog(book: Book, catalog: Catalog) -> None:
    lookup = None if catalog.edition.values_only else book.add_tab("Look-up")
    index, comparison, all_rows = map(book.add_tab, ["Index", COMPARISON, "All rows"])
    tabs = [book.add_tab(item.label) for item in catalog.items]
    book.move_last(all_rows)  # named before the alloys, so that none can take its name
    for tab, item in zip(tabs, catalog.items, strict=True):
        write_sheet(tab, item.sheet)
    alloys, conditions = _write_index(index, catalog, tabs)
    sizes = write_comparison(comparison, catalog)
    table = write_all_rows(all_rows, catalog)
    if lookup:
        write_lookup(lookup, catalog, table, choices=(alloys, sizes, conditions))


def _write_index(tab: Tab, catalog: Catalog, targets: list[Tab]) -> tuple[str, str]:
    """Returns the ranges that list the alloys and the conditions."""
    names = max(estimated_width(item.label, 10, bold=True) for item in catalog.items) + 24
    tab.set_widths([min(max(150, names), 340), 104, 160, 150, 160, 68])
    tab.heading(catalog.byline)
    tab.banner(f"{catalog.title}: {tab.ws.title}", "title", least=27)
    heads = tab.text_row(INDEX_HEADS, ["label"] * len(INDEX_HEADS))
    tab.ws.freeze_panes = f"A{tab.row}"
    for number, (item, target) in enumerate(zip(catalog.items, targets, strict=True)):
        looks = [striped_look(look, number % 2 == 1) for look in ["link", *["text"] * 5]]
        cell = tab.ws.cell(tab.text_row(item.index_row, looks), 1)
        location = f"{quote_sheetname(target.ws.title)}!A1"
        cell.hyperlink = Hyperlink(cell.coordinate, location=location)
    alloys = tab.range(heads + 1, 0, tab.row - 1, 0)
    tab.next_row(14)
    first = tab.text_row(["Conditions"], ["label"]) + 1
    distinct = {name.lower(): name for item in catalog.items for name in item.sheet.nut_factors}
    for name in distinct.values():
        tab.text_row([name], ["text"])
    conditions = tab.range(first, 0, tab.row - 1, 0)
    tab.next_row(14)
    tab.banner(catalog.wording.sentence("catalog_caution"), "aside")
    tab.set_print(one_page=False, landscape=True, heads=f"{heads}:{heads}")
    return alloys, conditions
