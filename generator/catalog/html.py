"""The catalog as one HTML page, with a look-up that shows ready-made text."""

from generator.catalog.catalog import Catalog
from generator.catalog.rows import clamp_column, lookup_data
from generator.datasheet.engineering.units import TORQUE_UNITS
from generator.datasheet.formats.html import embedded, fill, stamped, style_of
from generator.datasheet.sheet import labels


def render(catalog: Catalog) -> bytes:
    """Return a look-up, an index and every sheet as one page, laid out by catalog.html.j2."""
    first_sheet = catalog.items[0].sheet
    items = [
        {"label": item.label, "cells": item.index_row[1:], **embedded(item.sheet)}
        for item in catalog.items
    ]
    values = {
        "title": catalog.title,
        "byline": catalog.byline,
        "style": style_of(first_sheet),
        "labels": labels,
        "clamp_label": clamp_column(first_sheet).label,
        "index_heads": labels.INDEX_HEADS,
        "items": items,
        "units": [unit.symbol for unit in TORQUE_UNITS.values()],
        "unit": catalog.units.torque.symbol,
        "lookup": list(map(lookup_data, catalog.items)),
        "missing": catalog.wording.sentence("lookup_missing"),
        "caution": catalog.wording.sentence("catalog_caution"),
        "caution_box": "",  # a project's copy of the template may still name these two
        "lookup_caution_box": "",
    }
    return stamped(fill("catalog.html.j2", catalog.edition, values), catalog.stamps)
