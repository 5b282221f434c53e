"""The catalog's workbook, with its index and its comparison.

The tabs are, in order: the look-up, the index, the comparison, each alloy's sheet, and all rows.
The look-up's lists follow on a tab of their own.
"""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import LineChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties

from generator.catalog.catalog import Catalog, Item
from generator.catalog.lookup_tabs import write_all_rows, write_lists, write_lookup
from generator.datasheet.formats.excel.book import TITLE_BAR_HEIGHT, Book, BookTab
from generator.datasheet.formats.excel.cell_content import (
    AS_TEXT,
    FONT,
    figure_format,
    figure_look,
    striped_look,
)
from generator.datasheet.formats.excel.sheet_tab import write_sheet
from generator.datasheet.formats.typeset import INK, estimated_width, on_paper
from generator.datasheet.sheet import labels

_MOST_SIZES_ON_ONE_PAGE = 40
_CHART_HEIGHT = 220
_CHART_TYPE = ParagraphProperties(
    defRPr=CharacterProperties(latin=Font(typeface=FONT), sz=900, b=False)
)
_MARKERS: Any = "circle", "square", "triangle", "diamond", "x"


def render(catalog: Catalog) -> bytes:
    """Return the catalog's workbook. One with values only has no look-up."""
    with Book(catalog.edition, catalog.title, catalog.stamps) as book:
        _write_tabs(book, catalog)
        return book.to_bytes()


def _write_tabs(book: Book, catalog: Catalog) -> None:
    lookup = lists = None
    if not catalog.edition.values_only:
        lookup, lists = book.add_tab(labels.LOOKUP), book.add_tab(labels.LOOKUP_LISTS)
    index = book.add_tab(labels.INDEX)
    comparison = book.add_tab(labels.COMPARISON)
    all_rows = book.add_tab(labels.ALL_ROWS)  # before the alloys, so that none can take its name
    sheet_tabs = [book.add_tab(item.label) for item in catalog.items]
    book.move_last(all_rows)
    for tab, item in zip(sheet_tabs, catalog.items, strict=True):
        write_sheet(tab, item.sheet)
        tab.close()
    _write_index(index, catalog, sheet_tabs)
    _write_comparison(comparison, catalog)
    flat_table = write_all_rows(all_rows, catalog)
    if lookup and lists:
        book.move_last(lists)
        write_lookup(lookup, catalog, flat_table, write_lists(lists, catalog))


def _write_index(tab: BookTab, catalog: Catalog, sheet_tabs: list[BookTab]) -> None:
    tab.set_widths(_index_widths(catalog))
    tab.add_heading(catalog.byline)
    tab.add_banner(f"{catalog.title}: {tab.title}", "title", least=TITLE_BAR_HEIGHT)
    count = len(labels.INDEX_HEADS)
    heads = tab.add_texts(labels.INDEX_HEADS, ["label"] * count)
    tab.freeze()
    looks = ["link"] + ["text"] * (count - 1)
    for number, (item, sheet_tab) in enumerate(zip(catalog.items, sheet_tabs, strict=True)):
        shaded = number % 2 == 1
        row = tab.add_texts(item.index_row, [striped_look(look, shaded) for look in looks])
        tab.link(row, 0, sheet_tab)
    tab.add_row(14)
    tab.add_banner(catalog.wording.sentence("catalog_caution"), "aside")
    tab.set_print(one_page=False, landscape=True, heads=f"{heads}:{heads}")


def _index_widths(catalog: Catalog) -> list[float]:
    names = max(estimated_width(item.label, 10, bold=True) for item in catalog.items)
    revisions = max(estimated_width(item.sheet.revision_line, 10) for item in catalog.items)
    widths = {
        labels.ALLOY: min(max(150, names + 24), 340),
        labels.UNS: 104,
        labels.STANDARD: 160,
        labels.MIN_YIELD: 150,
        labels.K: 160,
        labels.STATUS: 130 if catalog.cautions else 68,
        labels.REVISION: min(max(76, revisions + 24), 200),
    }
    return [widths[head] for head in labels.INDEX_HEADS]


def _write_comparison(tab: BookTab, catalog: Catalog) -> None:
    """Set the alloys side by side for each size: a page of them at a time, each with a chart."""
    pages = catalog.side_by_side
    across = len(pages[0]) if pages else 1
    tab.set_widths([112] + [456 / across] * across)  # the first holds any logo
    tab.add_heading(catalog.byline)
    for number, items in enumerate(pages):
        if number:
            tab.break_page()
        _add_comparison_page(tab, catalog, items)
    for caution in catalog.cautions:
        tab.add_banner(caution, "strong")
    tab.set_print(one_page=len(pages) <= 1 and len(catalog.sizes) <= _MOST_SIZES_ON_ONE_PAGE)


def _add_comparison_page(tab: BookTab, catalog: Catalog, items: Sequence[Item]) -> None:
    tab.add_banner(f"{catalog.title}: {labels.COMPARISON}", "title", least=TITLE_BAR_HEIGHT)
    about = catalog.wording.sentence("comparison", unit=catalog.units.torque.symbol)
    tab.add_banner(about, "byline", least=20)
    names = [labels.SIZE, *(item.marked for item in items)]
    names_row = tab.add_texts(names, ["head"] * len(names))
    tab.add_texts(["", *(item.under_name for item in items)], ["unit"] * len(names))
    first_row = tab.row
    _add_torques(tab, catalog, items)

    chart = _chart(tab, catalog, items, names_row, first_row)
    tab.add_row(8)
    row = tab.add_row(_CHART_HEIGHT)
    top_left = AnchorMarker(col=0, row=row - 1)  # an anchor counts rows from 0
    bottom_right = AnchorMarker(col=len(tab.widths), row=row)
    chart.anchor = TwoCellAnchor(_from=top_left, to=bottom_right)
    tab.worksheet.add_chart(chart)
    tab.add_row(8)


def _add_torques(tab: BookTab, catalog: Catalog, items: Sequence[Item]) -> None:
    most_decimals = max(torque.decimals for item in items for torque in item.torques.values())
    for number, size in enumerate(catalog.sizes):
        row = tab.add_row(14)
        shaded = number % 2 == 1
        tab.put(row, 0, str(size), striped_look("size", shaded), AS_TEXT)
        for column, item in enumerate(items, 1):
            look = striped_look(figure_look("figure", column), shaded)
            torque = item.torques.get(size)
            if torque:
                tab.put(row, column, torque.value, look, figure_format(torque, most_decimals))
            else:
                tab.put(row, column, "", look)


def _chart(
    tab: BookTab, catalog: Catalog, items: Sequence[Item], names_row: int, first_row: int
) -> Any:
    """Return a chart of a few sizes. It stores its data too, as a preview reads no cells."""
    chart: Any = LineChart(varyColors=False)  # else Excel lists one series by its categories
    last_column = len(items)
    ink = on_paper(catalog.edition.brand.primary)
    name_cells = tab.range(names_row, 1, names_row, last_column)
    names = _stored_texts(name_cells, [item.marked for item in items])
    for index, size in enumerate(catalog.samples):
        row = first_row + catalog.sizes.index(size)
        points = []
        for position, item in enumerate(items):
            if size in item.torques:
                points.append(NumVal(position, v=float(item.torques[size].value)))
        torques = NumRef(
            tab.range(row, 1, row, last_column), NumData("General", len(items), points)
        )
        series: Any = Series(
            idx=index,
            order=index,
            tx=SeriesLabel(_stored_texts(tab.range(row, 0, row, 0), [str(size)])),
            cat=AxDataSource(strRef=names),
            val=NumDataSource(torques),
            spPr=GraphicalProperties(ln=LineProperties(noFill=True)),
        )
        outline = GraphicalProperties(solidFill=ink, ln=LineProperties(solidFill=INK))
        series.marker = Marker(_MARKERS[index], 9, outline)
        chart.series.append(series)
    _set_axes_and_legend(chart, catalog)
    return chart


def _set_axes_and_legend(chart: Any, catalog: Catalog) -> None:
    alloys, torques, legend = chart.x_axis, chart.y_axis, chart.legend
    low, high = catalog.decades
    torques.scaling.logBase = 10
    torques.scaling.min, torques.scaling.max = 10.0**low, 10.0**high
    torques.title = catalog.wording.sentence("comparison_axis", unit=catalog.units.torque.symbol)
    torques.title.overlay = False
    torques.title.tx.rich.p[0].pPr = _CHART_TYPE
    torques.number_format = "General"
    torques.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="CCCCCC"))
    alloys.crosses, alloys.tickLblPos, alloys.axPos = "min", "low", "b"  # along the bottom
    alloys.delete = torques.delete = False  # openpyxl would hide both axes
    legend.position, legend.overlay = "t", False
    chart.roundedCorners = False
    for part in (alloys, torques, legend):
        part.txPr = RichText(p=[Paragraph(pPr=_CHART_TYPE, endParaRPr=_CHART_TYPE.defRPr, r=[])])


def _stored_texts(cells: str, texts: list[str]) -> StrRef:
    stored = [StrVal(position, text) for position, text in enumerate(texts)]
    return StrRef(cells, StrData(len(texts), stored))
