"""The catalog's pages: the contents, the comparison chart, and then each sheet."""

from itertools import accumulate
from math import log10
from typing import NamedTuple

from generator.catalog.catalog import Catalog, Item
from generator.datasheet.formats.pdf.document import to_pdf
from generator.datasheet.formats.pdf.page import (
    CENTRE,
    LEFT,
    RIGHT,
    ChartMarker,
    Page,
    PageLink,
    Rectangle,
    TextStyle,
)
from generator.datasheet.formats.pdf.sheet_pages import sheet_pages
from generator.datasheet.formats.pdf.tags import Tag
from generator.datasheet.formats.typeset import GREY, INK, ink_on, stripe
from generator.datasheet.sheet import labels

# The contents: each column's share of the page's width, by its head.
_SHARES = {
    labels.ALLOY: 0.17,
    labels.UNS: 0.09,
    labels.STANDARD: 0.16,
    labels.MIN_YIELD: 0.15,
    labels.K: 0.17,
    labels.STATUS: 0.095,
    labels.REVISION: 0.11,
    labels.PAGE: 0.055,
}
_PAD = 4
_MOST_LINES = 30  # of a cell; the sheet itself has the whole text

# The chart.
_WIDEST_NAME, _WIDEST_CONDITION, _GAP = 170, 80, 10
_READABLE, _ROOMY = 24, 44  # the heights of a row
_ABOVE_ROWS, _LEGEND, _AXIS = 90, 22, 30  # the heights of what stands around the rows


class _ContentsRow(NamedTuple):
    name: str
    texts: dict[str, str]  # by head


class _NumberCell(NamedTuple):
    """The place of a page number in the contents, which is known only once all is laid out."""

    page: Page
    row: Rectangle
    tag: Tag


def render(catalog: Catalog) -> bytes:
    """Return the contents, the comparison and every sheet as one file."""
    return to_pdf(_pages(catalog), catalog.title, catalog.stamps)


def _pages(catalog: Catalog) -> list[Page]:
    """Lay the catalog out, with a bookmark and a link from the contents to each of its parts."""
    rows = [_ContentsRow(labels.COMPARISON, {labels.ALLOY: labels.COMPARISON})]
    rows += map(_contents_row, catalog.items)
    pages, number_cells = _contents(catalog, rows)
    starts = [_add_comparison(pages, catalog)]  # the index of each part's first page
    for item in catalog.items:
        start = len(pages)
        starts.append(start)
        pages += sheet_pages(item.sheet, start + 1)
        pages[start].bookmarks.append(item.label)
    for row, (page, place, cell), start in zip(rows, number_cells, starts, strict=True):
        link = cell.add("Link", alt=f"{row.name}, page {start + 1}")
        page.write(link, [str(start + 1)], TextStyle(page.fonts.bold, 8.5), place, RIGHT, _PAD)
        page.links.append(PageLink(link, place, start))
    return pages


def _front_page(catalog: Catalog) -> Page:
    page = Page(catalog.edition, f"{catalog.edition.brand.company} · {catalog.title}")
    page.add_heading(catalog.byline)
    return page


# The contents


def _contents_row(item: Item) -> _ContentsRow:
    texts = dict(zip(labels.INDEX_HEADS, item.contents_row, strict=True))
    return _ContentsRow(item.label, texts)


def _contents(catalog: Catalog, rows: list[_ContentsRow]) -> tuple[list[Page], list[_NumberCell]]:
    page, table = _begin_contents(catalog)
    page.bookmarks.append(labels.CONTENTS)
    pages, number_cells = [page], []
    advice = catalog.wording.sentence("catalog_caution")
    advice_style = TextStyle(page.fonts.italic, 8.5)
    advice_height = 8 + len(advice_style.wrap(advice, page.width)) * advice_style.leading
    styles = dict.fromkeys(labels.INDEX_HEADS, TextStyle(page.fonts.regular, 8.5))
    styles[labels.ALLOY] = TextStyle(page.fonts.bold, 8.5)
    for row in rows:
        lines = {}
        for head, style in styles.items():
            text = row.texts.get(head, "")
            lines[head] = style.wrap(text, _SHARES[head] * page.width - 2 * _PAD)[:_MOST_LINES]
        height = max(map(len, lines.values())) * styles[labels.ALLOY].leading + 9
        if height + advice_height > page.room:
            page, table = _begin_contents(catalog)
            pages.append(page)
        place, row_tag = page.take(height), table.add("TR")
        cells = _cells_of(place)
        for head, style in styles.items():
            tag = row_tag.add_cell("Row" if head == labels.ALLOY else "")
            page.write(tag, lines[head], style, cells[head], pad=_PAD)
        number_cells.append(_NumberCell(page, place, row_tag.add_cell()))
        page.rule(page.take(0))
    page.take(8)
    page.add_paragraph(advice, advice_style)
    return pages, number_cells


def _begin_contents(catalog: Catalog) -> tuple[Page, Tag]:
    """Return a new page that is filled down to the column heads, and the tag of its table."""
    tint = catalog.edition.brand.tint
    page = _front_page(catalog)
    page.add_title_bar(f"{catalog.title}: {labels.CONTENTS}")
    place = page.take(18)
    page.fill(place, tint)
    style = TextStyle(page.fonts.bold, 8.5, ink_on(tint))
    table = page.tags.add("Table")
    row_tag = table.add("TR")
    for head, cell in _cells_of(place).items():
        align = RIGHT if head == labels.PAGE else LEFT
        page.write(row_tag.add_cell("Column"), [head], style, cell, align, _PAD)
    return page, table


def _cells_of(row: Rectangle) -> dict[str, Rectangle]:
    lefts = accumulate(_SHARES.values(), initial=0)
    cells = {}
    for (head, share), left in zip(_SHARES.items(), lefts, strict=False):
        cells[head] = row._replace(x=left * row.width, width=share * row.width)
    return cells


# The comparison. It has a row for each alloy and a shape for each size, so it needs no colour.


class _LogAxis(NamedTuple):
    """The axis of torques. It spans whole decades, and is the same on every page."""

    left: float
    width: float
    low: int  # the powers of ten at its ends
    high: int

    def x_of(self, torque: float) -> float:
        """Return where a torque falls on the axis."""
        return round(
            self.left + self.width * (log10(torque) - self.low) / (self.high - self.low), 2
        )


def _add_comparison(pages: list[Page], catalog: Catalog) -> int:
    """Add the chart under the contents if it fits, else on new pages. Return where it starts."""
    items = catalog.by_torque
    needed = _ABOVE_ROWS + _AXIS + _READABLE * len(items)
    if pages[-1].room >= needed:
        pages[-1].take(20)
    else:
        pages.append(_front_page(catalog))
    start = len(pages) - 1
    pages[start].bookmarks.append(labels.COMPARISON)
    while items:
        items = items[_add_chart(pages[-1], catalog, items) :]
        if items:
            pages.append(_front_page(catalog))
    style = TextStyle(pages[-1].fonts.bold, 9)
    for caution in catalog.cautions:
        if pages[-1].room < _GAP + len(style.wrap(caution, pages[-1].width)) * style.leading:
            pages.append(_front_page(catalog))
        pages[-1].take(_GAP)
        pages[-1].add_paragraph(caution, style)
    return start


def _add_chart(page: Page, catalog: Catalog, remaining: list[Item]) -> int:
    """Add a chart of as many of the alloys as the page holds, and return how many that is."""
    page.add_title_bar(f"{catalog.title}: {labels.COMPARISON}")
    page.take(6)
    style = TextStyle(page.fonts.regular, 9)
    about = catalog.wording.sentence("comparison", unit=catalog.units.torque.symbol)
    page.add_paragraph(about, style)
    items = remaining[: max(1, int((page.room - _LEGEND - _AXIS) / _READABLE))]
    figure = page.tags.add("Figure", alt=_chart_in_words(catalog, items))
    legend = page.take(_LEGEND)
    x = 4.0
    for shape, size in enumerate(catalog.samples):
        page.markers.append(ChartMarker(shape, x, legend.y + legend.height / 2))
        page.write(figure, [str(size)], style, legend, pad=x + 7)
        x += style.width(str(size)) + 28
    _plot(page, figure, catalog, items)
    return len(items)


def _chart_in_words(catalog: Catalog, items: list[Item]) -> str:
    """Return what a screen reader says in the chart's place."""
    sentences = [f"A chart of each alloy's torque in {catalog.units.torque.symbol}, highest first."]
    for item in items:
        sizes = [size for size in catalog.samples if size in item.torques]
        torques = ", ".join(f"{item.torques[size]} for {size}" for size in sizes)
        found = torques or catalog.wording.sentence("comparison_gap")
        sentences.append(f"{item.marked} ({item.compared}): {found}.")
    return " ".join(sentences)


def _plot(page: Page, figure: Tag, catalog: Catalog, items: list[Item]) -> None:
    row_height = min(_ROOMY, (page.room - _AXIS) / len(items))
    type_size = 9
    bold = TextStyle(page.fonts.bold, type_size)
    plain = TextStyle(page.fonts.regular, type_size - 0.5)
    frame = Rectangle(0, page.y, page.width, row_height * len(items))
    names = [item.marked for item in items]
    names_width = min(_WIDEST_NAME, max(map(bold.width, names))) + _GAP
    conditions_width = min(_WIDEST_CONDITION, max(plain.width(item.compared) for item in items))
    left = names_width + conditions_width + _GAP
    axis = _LogAxis(left, frame.width - left - 36, *catalog.decades)  # the last figure needs room
    _draw_axis(page, figure, catalog, frame, axis)
    for index, (item, name) in enumerate(zip(items, names, strict=True)):
        row = page.take(row_height)
        if index % 2:
            page.fill(row, stripe(catalog.edition.brand.tint))
        page.write(figure, [bold.shortened(name, _WIDEST_NAME)], bold, row, pad=4)
        condition = plain.shortened(item.compared, _WIDEST_CONDITION)
        page.write(figure, [condition], plain, row, pad=names_width)
        torques = catalog.charted(item)
        free = 0.0  # each figure stands above its marker, and right of the one before it
        for shape, torque in enumerate(torques):
            if torque:
                x = axis.x_of(float(torque.value))
                page.markers.append(ChartMarker(shape, x, row.y + row_height / 2 + 5))
                start = max(free, x - plain.width(str(torque)) / 2)
                page.write(figure, [str(torque)], plain, row._replace(y=row.y - 5), pad=start)
                free = start + plain.width(f"{torque} ")
        if not any(torques):
            gap = catalog.wording.sentence("comparison_gap")
            grey = TextStyle(page.fonts.italic, type_size, GREY)
            page.write(figure, [gap], grey, row, pad=left + 4)
    page.rule(frame, INK, 0.8)
    page.take(_AXIS)


def _draw_axis(page: Page, figure: Tag, catalog: Catalog, frame: Rectangle, axis: _LogAxis) -> None:
    style = TextStyle(page.fonts.regular, 8)
    bottom = frame.y + frame.height
    for power, number in catalog.axis_numbers.items():
        x = axis.x_of(10**power)
        page.rule(Rectangle(x, frame.y, 0, frame.height), "DADADA")
        page.rule(Rectangle(x, bottom, 0, 5), INK)
        page.write(figure, [number], style, Rectangle(x, bottom + 6, 0, 10), CENTRE)
        if power < axis.high:
            for step in range(2, 10):
                page.rule(Rectangle(axis.x_of(step * 10**power), bottom, 0, 2.5), INK)
    title = catalog.wording.sentence("comparison_axis", unit=catalog.units.torque.symbol)
    page.write(figure, [title], style, Rectangle(axis.left, bottom + 18, axis.width, 10), CENTRE)
