"""The catalog in Markdown."""

from collections.abc import Sequence
from urllib.parse import quote

from generator.catalog.catalog import Catalog
from generator.datasheet.formats.markdown import MarkdownTable, RawMarkdown, escape, fill, stamped
from generator.datasheet.sheet import labels


def render(catalog: Catalog) -> bytes:
    """Return an index that links to each sheet's own file, laid out by catalog.md.j2."""
    rows: list[Sequence[str]] = [labels.INDEX_HEADS]
    for item in catalog.items:
        link = RawMarkdown(f"[{escape(item.label)}]({quote(item.stem)}.md)")
        rows.append([link, *item.index_row[1:]])
    values = {
        "byline": catalog.byline,
        "title": catalog.title,
        "index": MarkdownTable(rows, "<" * len(labels.INDEX_HEADS)),
        "caution": catalog.wording.sentence("catalog_caution"),
    }
    page = fill("catalog.md.j2", catalog.edition, values, [])
    return stamped(page, catalog.stamps)
