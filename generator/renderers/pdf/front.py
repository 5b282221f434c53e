"""The top of a catalogue's own pages."""

from generator.documents.catalog import Catalog
from generator.renderers.pdf.page import Page, Style
from generator.renderers.typeset import ink_on


def front_page(catalog: Catalog, part: str) -> Page:
    """A new page, down to its title bar."""
    brand = catalog.edition.brand
    page = Page(catalog.edition, f"{brand.company} · {catalog.title}")
    page.heading(catalog.byline)
    style = Style(page.fonts.bold, 14, ink_on(brand.primary))
    lines = style.wrap(f"{catalog.title}: {part}", page.width - 10)
    page.fills.append((brand.primary, bar := page.take(len(lines) * style.leading + 8)))
    page.write(lines, style, bar, pad=5)
    return page
