"""The top of a catalog's own pages, and the bar that opens each of their parts."""

from generator.documents.catalog import Catalog
from generator.renderers.pdf.page import Page, Style
from generator.renderers.typeset import ink_on


def front_page(catalog: Catalog) -> Page:
    page = Page(catalog.edition, f"{catalog.edition.brand.company} · {catalog.title}")
    page.heading(catalog.byline)
    return page


def title_bar(page: Page, catalog: Catalog, part: str) -> None:
    primary = catalog.edition.brand.primary
    style = Style(page.fonts.bold, 14, ink_on(primary))
    lines = style.wrap(f"{catalog.title}: {part}", page.width - 10)
    page.fills.append((primary, bar := page.take(len(lines) * style.leading + 8)))
    page.write(page.tags.add("H2"), lines, style, bar, pad=5)
