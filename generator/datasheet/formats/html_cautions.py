"""Cautions on an HTML page, where they must show whatever the owner's template holds.

A template may place the boxes that it is given. If it leaves one out, as the templates of earlier
releases do, the box is put above the figures here. The boxes bring their own style.
"""

import re

from markupsafe import Markup

from generator.datasheet.formats.cautions import (
    CAUTION_BORDER,
    CAUTION_FILL,
    CautionBox,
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


# Where a box belongs in our templates. A box goes where the match ends.
_UNDER_TITLE_BAR = r'<div class="bar"><h2>[^<]*</h2>(<p>[^<]*</p>)?</div>\n?'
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


def above_tables(page: Markup, boxes: Markup) -> Markup:
    """Return the page with the boxes above its first table: under the title bar, or at the top."""
    if not boxes:
        return page
    visible = without_comments(str(page))
    before_tables = re.split(r"(?i)<table\b", visible, maxsplit=1)[0]
    if boxes in before_tables:
        return page
    return _inserted(page, boxes, before_tables)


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
    """Return one caution's box, whose element has those attributes."""
    element = Markup('<div %s role="note"><p><strong>%s</strong> %s</p></div>')
    return element % (attributes, caution.label, caution.text)


def _inserted(page: Markup, boxes: Markup, visible: str) -> Markup:
    """Return the page with the boxes at their place, or at its top if `visible` lacks the place."""
    matches = (re.search(pattern, visible) for pattern in (_UNDER_TITLE_BAR, *_TOPS_OF_PAGE))
    at = next((match.end() for match in matches if match), 0)
    return page[:at] + boxes + "\n" + page[at:]
