"""The catalog as one HTML page, with a look-up that shows ready-made text."""

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from generator.catalog.catalog import Catalog, Item, index_cells, named_cautions
from generator.catalog.rows import clamp_column, lookup_data
from generator.datasheet.engineering.units import TORQUE_UNITS
from generator.datasheet.formats.cautions import without_comments
from generator.datasheet.formats.html import embedded, fill, stamped, style_of
from generator.datasheet.formats.html_cautions import UNDER_TITLE_BAR, box, inserted, named_boxes
from generator.datasheet.sheet import labels

# A box is hidden only while it is certain that its alloy is not the chosen one. So with a look-up
# that this script does not understand, every box stays in view.
_FOLLOW_THE_CHOICE = Markup("""<script>
addEventListener("DOMContentLoaded", () => {
  const names = %s;
  const menu = document.getElementById("alloy");
  function showCaution() {
    const chosen = menu.selectedOptions[0];
    const understood = chosen.value === "" || names.includes(chosen.text);
    for (const box of document.querySelectorAll(".caution-box[data-alloy]")) {
      box.hidden = understood && box.dataset.alloy !== chosen.text;
    }
  }
  if (menu?.selectedOptions?.length) {
    menu.addEventListener("change", showCaution);
    addEventListener("pageshow", showCaution);
    showCaution();
  }
});
</script>""")
_UNDER_INDEX_BAR = rf'<section id="index">\s*{UNDER_TITLE_BAR}'
_ABOVE_LOOKUP_TORQUES = r'(?=<table id="torques">)'


def render(catalog: Catalog) -> bytes:
    """Return a look-up, an index and every sheet as one page, laid out by catalog.html.j2."""
    first_sheet = catalog.items[0].sheet
    items = [
        {"label": item.label, "cells": index_cells(item), **embedded(item.sheet)}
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
        "caution_box": _index_boxes(catalog),
        "lookup_caution_box": _lookup_boxes(catalog),
    }
    page = _with_cautions(fill("catalog.html.j2", catalog.edition, values), catalog)
    return stamped(page, catalog.stamps)


def _index_boxes(catalog: Catalog) -> Markup:
    """Return the boxes that stand above the catalog's index."""
    return named_boxes(named_cautions(catalog.items))


def _lookup_boxes(catalog: Catalog) -> Markup:
    """Return the look-up's boxes, with the script that shows only the chosen alloy's."""
    boxes = []
    for item in catalog.items:
        attributes = Markup('class="caution-box" data-alloy="%s"') % _name_in_menu(item)
        boxes += [box(caution, attributes) for caution in named_cautions([item])]
    if not boxes:
        return Markup()
    names = htmlsafe_json_dumps([_name_in_menu(item) for item in catalog.items])
    return Markup("\n").join([*boxes, _FOLLOW_THE_CHOICE % names])


def _with_cautions(page: Markup, catalog: Catalog) -> Markup:
    """Return the catalog's page with the cautions in its index, and in any look-up."""
    wanted = [(_index_boxes(catalog), _UNDER_INDEX_BAR)]
    if "<script" in page.lower():
        wanted.append((_lookup_boxes(catalog), _ABOVE_LOOKUP_TORQUES))
    for boxes, place in wanted:
        visible = without_comments(str(page))
        if boxes not in visible:
            page = inserted(page, boxes, visible, place)
    return page


def _name_in_menu(item: Item) -> str:
    """Return the alloy's name as the look-up's menu spells it, in every release's template."""
    numbers = ", ".join(item.material.uns)
    return f"{item.marked} ({numbers})" if numbers else item.marked
