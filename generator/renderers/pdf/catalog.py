"""The catalogue: contents, the comparison chart, then each sheet."""

from itertools import accumulate

from generator.documents.catalog import COMPARISON, INDEX_HEADS, Catalog
from generator.renderers.pdf.chart import chart_pages
from generator.renderers.pdf.front import front_page
from generator.renderers.pdf.page import LEFT, RIGHT, Area, Page, Style
from generator.renderers.pdf.sheet import sheet_pages
from generator.renderers.typeset import ink_on

_SHARES = (0.19, 0.10, 0.19, 0.16, 0.21, 0.095, 0.055)  # of the page's width, for each column
_PAD = 4


def catalog_pages(catalog: Catalog) -> list[Page]:
    parts = [chart_pages(catalog), *(sheet_pages(item.sheet) for item in catalog.items)]
    for item, pages in zip(catalog.items, parts[1:], strict=True):
        pages[0].bookmark = item.label
    rows = [(COMPARISON, *[""] * (len(INDEX_HEADS) - 1)), *(i.index_row for i in catalog.items)]
    contents, places = _contents(catalog, rows)
    starts = accumulate(map(len, parts), initial=len(contents))
    for (page, area), start in zip(places, starts, strict=False):
        page.write([str(start + 1)], Style(page.fonts.bold, 8.5), area, RIGHT, _PAD)
        page.links.append((start, area))
    return [*contents, *(page for pages in parts for page in pages)]


def _contents(
    catalog: Catalog, rows: list[tuple[str, ...]]
) -> tuple[list[Page], list[tuple[Page, Area]]]:
    """The pages, and where each row stands. Page numbers follow once these are counted."""
    pages, places = [page := _begin(catalog)], []
    page.bookmark = "Contents"
    bold, regular = Style(page.fonts.bold, 8.5), Style(page.fonts.regular, 8.5)
    caution, small = catalog.wording.sentence("catalog_caution"), Style(page.fonts.italic, 8.5)
    below = 8 + len(small.wrap(caution, page.width)) * small.leading
    for row in rows:
        styles = [bold, *[regular] * (len(row) - 1)]
        lines = [
            style.wrap(text.replace("; ", "\n"), share * page.width - 2 * _PAD)[:30]
            for text, style, share in zip(row, styles, _SHARES, strict=False)
        ]
        height = max(map(len, lines)) * regular.leading + 9
        if height + below > page.room:
            pages.append(page := _begin(catalog))
        places.append((page, area := page.take(height)))
        for text, style, cell in zip(lines, styles, _cells(area), strict=False):
            page.write(text, style, cell, pad=_PAD)
        page.rule(page.take(0))
    page.take(8)
    page.paragraph(caution, small)
    return pages, places


def _begin(catalog: Catalog) -> Page:
    brand = catalog.edition.brand
    page = front_page(catalog, "Contents")
    page.fills.append((brand.tint, area := page.take(18)))
    style = Style(page.fonts.bold, 8.5, ink_on(brand.tint))
    for head, cell in zip((*INDEX_HEADS, "Page"), _cells(area), strict=True):
        page.write([head], style, cell, RIGHT if head == "Page" else LEFT, _PAD)
    return page


def _cells(row: Area) -> list[Area]:
    lefts = accumulate(_SHARES, initial=0)
    return [
        row._replace(x=left * row.width, width=share * row.width)
        for left, share in zip(lefts, _SHARES, strict=False)
    ]
