"""HTML documents. Each is one self-contained page, from templates that the owner can edit.

A project keeps the templates that `init` once copied, so every value that a released template
uses is still given, under the same name and in the same shape.
"""

import base64
import re
from collections.abc import Mapping
from itertools import groupby

from markupsafe import Markup, escape

from generator.datasheet.engineering.columns import Column, size_columns
from generator.datasheet.formats import grid, html_cautions
from generator.datasheet.formats.cautions import without_comments
from generator.datasheet.formats.typeset import (
    LOGO_BOX,
    SUBSCRIPTED,
    ink_on,
    on_paper,
    pixels,
    stripe,
)
from generator.datasheet.sheet import labels, templating
from generator.datasheet.sheet.brand import Brand, Logo
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.sheet import Sheet
from generator.files.freshness import Stamp, keywords
from generator.files.project import PACKAGED, TEMPLATES

SHEET = "sheet.html.j2"
# An element whose text a screen does not show, such as the style that holds the printed footer.
_NOT_ON_THE_PAGE = r"(?is)<(style|script|title)\b.*?(</\1\s*>|\Z)"


def _subscripted(text: str) -> Markup:
    return escape(text).replace(SUBSCRIPTED, Markup("{}<sub>{}</sub>").format(*SUBSCRIPTED))


def _css_string(text: str) -> Markup:
    """Return the text as a CSS string, with all but the plainest characters written as codes."""
    coded = re.sub(r"[^A-Za-z0-9 .,-]", lambda found: f"\\{ord(found[0]):x} ", text)
    return Markup(f'"{coded}"')


_ENVIRONMENT = templating.sandbox()
_ENVIRONMENT.autoescape = True
_ENVIRONMENT.filters |= {"subscripted": _subscripted, "css_string": _css_string}


def render(sheet: Sheet) -> bytes:
    """Return one material's datasheet, laid out by sheet.html.j2."""
    return stamped(_with_standing(_sheet_page(sheet), sheet), [sheet.stamp])


def render_like(sheet: Sheet, name: str, values: Mapping[str, object]) -> bytes:
    """Return another page with the brand and the style of a sheet, laid out by a named template."""
    page = fill(name, sheet.edition, {"style": style_of(sheet), **values})
    return html_cautions.styled(page).encode()


def palette(brand: Brand) -> dict[str, str]:
    """Return the brand's colours for CSS, by the names of their variables."""
    colours = {
        "primary": brand.primary,
        "on-primary": ink_on(brand.primary),
        "strong": on_paper(brand.primary),
        "tint": brand.tint,
        "on-tint": ink_on(brand.tint),
        "stripe": stripe(brand.tint),
    }
    return {name: f"#{colour}" for name, colour in colours.items()}


def _sheet_page(sheet: Sheet, block: str = "") -> Markup:
    page = fill(SHEET, sheet.edition, _sheet_values(sheet), block)
    return html_cautions.above_tables(page, html_cautions.sheet_box(sheet))


def embedded(sheet: Sheet) -> dict[str, object]:
    """Return what a larger page needs in order to hold the sheet as one of its articles."""
    return {"byline": _byline(sheet), "footer": sheet.footer, "sheet": _sheet_page(sheet, "sheet")}


def style_of(sheet: Sheet) -> Markup:
    """Return the sheets' CSS, for a larger page that holds some. Any one of them can supply it."""
    return fill(SHEET, sheet.edition, {"first_torque": grid.first_torque(sheet)}, "style")


def _sheet_values(sheet: Sheet) -> dict[str, object]:
    sections = []
    for heading, group in groupby(grid.striped(sheet), lambda row: row.line.section):
        rows = list(group)
        sections.append(
            {
                "heading": heading,
                "lines": list(map(_line_values, rows)),
                "rows": [(row.line.texts, row.shaded) for row in rows],
            }
        )
    return {
        "byline": _byline(sheet),
        "name": sheet.name,
        "mark": sheet.mark,
        "caution_box": html_cautions.sheet_box(sheet),
        "revision": sheet.revision,
        "footer": sheet.footer,
        "strengths": [row.texts for row in sheet.yields],
        "torque_title": sheet.torque_title,
        "k_label": labels.K_LABEL,
        "conditions": [(name, str(k)) for name, k in sheet.nut_factors.items()],
        "size_columns": sheet.size_columns,
        "columns": list(map(_column_values, sheet.columns)),
        "first_torque": grid.first_torque(sheet),
        "head_rows": _head_rows(sheet),
        "heads": sheet.heads,
        "units": sheet.units,
        "sections": sections,
        "row_count": len(sheet.lines),
        "equations_label": labels.EQUATIONS_LABEL,
        "equations": sheet.equations,
        "pointer": sheet.pointer(),
        "clamp_note": sheet.clamp_note,
        "table_note": sheet.table_note,
        "assumptions_heading": sheet.assumptions_heading,
        "assumptions": sheet.prose.assumptions,
        "claim": sheet.prose.claim,
        "disclaimer": sheet.prose.disclaimer,
    }


def _byline(sheet: Sheet) -> list[str]:
    """A revision's reason stands out, as it may tell the reader to replace some bolts."""
    strong = Markup("<strong>%s</strong>")
    return [strong % line if line == sheet.reason_line else line for line in sheet.byline]


def _head_rows(sheet: Sheet) -> list[list[dict[str, object]]]:
    return [
        [_head_cell_values(cell, sheet) for cell in across]
        for across in grid.in_rows(grid.head_cells(sheet))
    ]


def _head_cell_values(cell: grid.GridCell, sheet: Sheet) -> dict[str, object]:
    return {
        "text": str(cell.content),
        "role": cell.role,
        "rows": cell.rows,
        "columns": cell.columns,
        "ruled": cell.ruled,
        "column": cell.column,
        "is_working": grid.first_figure(sheet) <= cell.column < grid.first_torque(sheet),
    }


def _column_values(column: Column) -> dict[str, object]:
    return {"label": column.label, "unit": column.unit.symbol, "is_torque": bool(column.condition)}


def _line_values(row: grid.StripedLine) -> dict[str, object]:
    size, pitch, *figures = row.line.texts
    _, pitch_column = size_columns([row.line.thread])
    return {
        "size": size,
        "pitch": pitch,
        "pitch_unit": pitch_column.unit_symbol,
        "figures": figures,
        "shaded": row.shaded,
    }


def fill(name: str, edition: Edition, values: Mapping[str, object], block: str = "") -> Markup:
    """Fill in a template, or one of its blocks. A block that the owner's lacks comes from ours."""
    template = templating.load(_ENVIRONMENT, edition.templates.path(name))
    if block and block not in template.blocks:
        template = templating.load(_ENVIRONMENT, PACKAGED / TEMPLATES / name)
    brand = edition.brand
    common = {
        "company": brand.company,
        "heading": brand.heading,
        "logo": brand.logo and _logo_values(brand.logo),
        "page_size": brand.page_size,
        "colours": palette(brand),
    }
    return Markup(templating.render(template, {**common, **values}, block or None))


def _logo_values(logo: Logo) -> dict[str, object]:
    width, height = logo.fitted(*LOGO_BOX)
    source = f"data:image/png;base64,{base64.b64encode(logo.image).decode()}"
    return {"source": source, "width": pixels(width), "height": pixels(height)}


def _with_standing(page: Markup, sheet: Sheet) -> Markup:
    """Return the page with its draft mark or revision at the end, if the template left that out."""
    visible = re.sub(_NOT_ON_THE_PAGE, "", without_comments(str(page)))
    for standing in map(escape, sheet.review_lines or [sheet.mark]):
        if standing not in visible:
            page += Markup("<p><strong>%s</strong></p>\n") % standing
    return page


def stamped(page: Markup, stamps: list[Stamp]) -> bytes:
    """Return the page as a file, with the style of its cautions, and its stamps in a comment."""
    return f"{str(html_cautions.styled(page)).rstrip()}\n<!-- {keywords(stamps)} -->\n".encode()
