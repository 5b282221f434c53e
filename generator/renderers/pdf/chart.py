"""The comparison: a row for each alloy and a shape for each size, so it needs no colour."""

from collections.abc import Callable
from decimal import Decimal
from math import log10

from generator.documents.catalog import COMPARISON, Catalog, Item
from generator.renderers.pdf.front import front_page
from generator.renderers.pdf.page import CENTRE, Area, Page, Style
from generator.renderers.typeset import GREY, INK, stripe

_MOST_NAMES, _MOST_CONDITIONS, _GAP = 170, 80, 10  # widths
_TIGHT, _ROOMY = 11, 44  # row heights
_AXIS = 30


def chart_pages(catalog: Catalog) -> list[Page]:
    def strength(item: Item) -> list[float]:
        return [float(t.value) if (t := item.torques.get(s)) else 0 for s in catalog.samples]

    items = sorted(catalog.items, key=strength, reverse=True)
    pages = []
    while items:
        pages.append(page := _begin(catalog))
        fitting = max(1, int((page.room - _AXIS) / _TIGHT))
        _plot(page, catalog, items[:fitting])
        items = items[fitting:]
    pages[0].bookmark = COMPARISON
    return pages


def _begin(catalog: Catalog) -> Page:
    page = front_page(catalog, COMPARISON)
    page.take(6)
    style = Style(page.fonts.regular, 9)
    page.paragraph(catalog.wording.sentence("comparison", unit=catalog.units.torque.symbol), style)
    legend, x = page.take(22), 4.0
    for kind, size in enumerate(catalog.samples):
        page.markers.append((kind, x, legend.y + legend.height / 2))
        page.write([str(size)], style, legend, pad=x + 7)
        x += style.width(str(size)) + 28
    return page


def _plot(page: Page, catalog: Catalog, items: list[Item]) -> None:
    height = min(_ROOMY, (page.room - _AXIS) / len(items))
    size = 9 if height > 16 else 7.5
    name, plain = Style(page.fonts.bold, size), Style(page.fonts.regular, size - 0.5)
    frame = Area(0, page.y, page.width, height * len(items))
    names = min(_MOST_NAMES, max(name.width(item.marked) for item in items)) + _GAP
    left = names + min(_MOST_CONDITIONS, max(plain.width(item.compared) for item in items)) + _GAP
    x_of = _axis(page, catalog, frame, left)
    for index, item in enumerate(items):
        row = page.take(height)
        if index % 2:
            page.fills.append((stripe(catalog.edition.brand.tint), row))
        page.write([name.shortened(item.marked, _MOST_NAMES)], name, row, pad=4)
        page.write([plain.shortened(item.compared, _MOST_CONDITIONS)], plain, row, pad=names)
        torques = [item.torques.get(size) for size in catalog.samples]
        for kind, torque in enumerate(torques):
            if torque:
                page.markers.append((kind, x := x_of(float(torque.value)), row.y + height / 2))
                page.write([str(torque)], plain, row, pad=x + 6)
        if not any(torques):
            gap = Style(page.fonts.italic, size, GREY)
            page.write([catalog.wording.sentence("comparison_gap")], gap, row, pad=left + 4)
    page.rule(frame, INK, 0.8)


def _axis(page: Page, catalog: Catalog, frame: Area, left: float) -> Callable[[float], float]:
    """Draws whole decades, the same on every page, and returns where a torque falls on them."""
    low, high = catalog.decades
    width = frame.width - left - 36  # the rest is for the figure beside the last mark

    def x_of(torque: float) -> float:
        return round(left + width * (log10(torque) - low) / (high - low), 2)

    style, bottom = Style(page.fonts.regular, 8), frame.y + frame.height
    for power in range(low, high + 1):
        x = x_of(10**power)
        page.rule(Area(x, frame.y, 0, frame.height), "DADADA")
        page.rule(Area(x, bottom, 0, 5), INK)
        page.write([f"{Decimal(10) ** power:,f}"], style, Area(x, bottom + 6, 0, 10), CENTRE)
        for step in range(2, 10 if power < high else 0):
            page.rule(Area(x_of(step * 10**power), bottom, 0, 2.5), INK)
    title = catalog.wording.sentence("comparison_axis", unit=catalog.units.torque.symbol)
    page.write([title], style, Area(left, bottom + 18, width, 10), CENTRE)
    return x_of
