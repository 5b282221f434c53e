"""Cautions on an HTML page, where they must show whatever the owner's template holds.

A template may place the boxes that it is given. If it leaves one out, as the templates of earlier
releases do, the box is put above the figures here. The boxes bring their own style and script.
"""

import re

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from generator.catalog.catalog import Catalog, Item
from generator.datasheet.formats.cautions import (
    CAUTION_BORDER,
    CAUTION_FILL,
    CautionBox,
    named_cautions,
    sheet_caution,
    without_comments,
)
from generator.datasheet.sheet.sheet import Sheet

# The sales page allows <style> elements but no style attribute. In print, a sheet becomes a table
# with its box as the head, because a browser repeats a table's head on every page.
_STYLE = f"""<style>
.caution-box p {{ margin: 0.35em 0; padding: 0.45em 0.7em; border: 3px solid #{CAUTION_BORDER};
  font-size: 1.08em; color: #111; background: #{CAUTION_FILL}; overflow-wrap: anywhere; }}
@media print {{
  :has(> .caution-box.own) {{ display: table; width: 100%; table-layout: fixed; }}
  :has(~ .caution-box.own):not(style, script) {{ display: table-caption; }}
  .bar:has(~ .caution-box.own) h2 {{ float: left; max-width: 85%; }}
  .bar:has(~ .caution-box.own) p {{ float: right; }}
  .caution-box.own {{ display: table-header-group; break-inside: avoid; }}
  .caution-box.own ~ * :is(th, td) {{ padding-block: 0.1em; }}
}}
</style>
"""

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

# The places where a box belongs in our templates. A box goes where the match ends.
_UNDER_TITLE_BAR = r'<div class="bar"><h2>[^<]*</h2>(<p>[^<]*</p>)?</div>\n?'
_UNDER_INDEX_BAR = rf'<section id="index">\s*{_UNDER_TITLE_BAR}'
_ABOVE_LOOKUP_TORQUES = r'(?=<table id="torques">)'
_TOPS_OF_PAGE = r"(?i)<body\b[^<>]*>\n?", r"(?i)</head>\n?", r"(?i)<!doctype[^<>]*>\n?"


def sheet_box(sheet: Sheet) -> Markup:
    """Return the box of a sheet's own caution, or nothing if it has none."""
    caution = sheet_caution(sheet)
    if not caution:
        return Markup()
    return _box(caution, Markup('class="caution-box own"'))


def named_boxes(cautions: list[CautionBox]) -> Markup:
    """Return the boxes that stand above a table of several alloys."""
    return Markup("\n").join(_box(caution, Markup('class="caution-box"')) for caution in cautions)


def index_boxes(catalog: Catalog) -> Markup:
    """Return the boxes that stand above the catalog's index."""
    return named_boxes(named_cautions(catalog.items))


def lookup_boxes(catalog: Catalog) -> Markup:
    """Return the look-up's boxes, with the script that shows only the chosen alloy's."""
    boxes = []
    for item in catalog.items:
        attributes = Markup('class="caution-box" data-alloy="%s"') % _name_in_menu(item)
        boxes += [_box(caution, attributes) for caution in named_cautions([item])]
    if not boxes:
        return Markup()
    names = htmlsafe_json_dumps([_name_in_menu(item) for item in catalog.items])
    return Markup("\n").join([*boxes, _FOLLOW_THE_CHOICE % names])


def on_sheet(page: Markup, sheet: Sheet) -> Markup:
    """Return a sheet's page, or its part of a larger page, with its caution above its tables."""
    return _above_tables(page, sheet_box(sheet))


def on_schedule(page: Markup, cautions: list[CautionBox]) -> Markup:
    """Return a schedule's page, with any caution that its template left out above its tables."""
    visible = without_comments(str(page))
    left_out = [caution for caution in cautions if named_boxes([caution]) not in visible]
    return _above_tables(page, named_boxes(left_out))


def _above_tables(page: Markup, boxes: Markup) -> Markup:
    """Return the page with the boxes above its first table: under the title bar, or at the top."""
    if not boxes:
        return page
    visible = without_comments(str(page))
    before_tables = re.split(r"(?i)<table\b", visible, maxsplit=1)[0]
    if boxes in before_tables:
        return page
    return _inserted(page, boxes, before_tables, _UNDER_TITLE_BAR)


def on_catalog(page: Markup, catalog: Catalog) -> Markup:
    """Return the catalog's page with the cautions in its index, and in any look-up."""
    wanted = [(index_boxes(catalog), _UNDER_INDEX_BAR)]
    if "<script" in page.lower():
        wanted.append((lookup_boxes(catalog), _ABOVE_LOOKUP_TORQUES))
    for boxes, place in wanted:
        visible = without_comments(str(page))
        if boxes not in visible:
            page = _inserted(page, boxes, visible, place)
    return page


def styled(page: Markup) -> Markup:
    """Return the page with the style of the boxes, if it has any."""
    visible = without_comments(str(page))
    first_box = visible.find('<div class="caution-box')
    if first_box < 0:
        return page
    end_of_head = re.search(r"(?i)</head>", visible[:first_box])
    at = end_of_head.start() if end_of_head else first_box
    return page[:at] + Markup(_STYLE) + page[at:]


def _box(caution: CautionBox, attributes: Markup) -> Markup:
    box = Markup('<div %s role="note"><p><strong>%s</strong> %s</p></div>')
    return box % (attributes, caution.label, caution.text)


def _name_in_menu(item: Item) -> str:
    """Return the alloy's name as the look-up's menu spells it, in every release's template."""
    numbers = ", ".join(item.material.uns)
    return f"{item.marked} ({numbers})" if numbers else item.marked


def _inserted(page: Markup, boxes: Markup, visible: str, place: str) -> Markup:
    """Return the page with the boxes at their place, or at its top if `visible` lacks the place."""
    matches = (re.search(pattern, visible) for pattern in (place, *_TOPS_OF_PAGE))
    at = next((match.end() for match in matches if match), 0)
    return page[:at] + boxes + "\n" + page[at:]
