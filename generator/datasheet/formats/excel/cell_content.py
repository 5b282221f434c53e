"""What a cell holds and how it looks, and both as openpyxl takes them."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import (
    Alignment,
    Border,
    Color,
    Font,
    NamedStyle,
    PatternFill,
    Protection,
    Side,
)
from openpyxl.utils import get_column_letter

from generator.datasheet.engineering.figures import Figure, in_full
from generator.datasheet.engineering.threads import Diameter
from generator.datasheet.formats.cautions import CAUTION_BORDER, CAUTION_FILL, CautionBox
from generator.datasheet.formats.typeset import (
    GREY,
    INK,
    RULE,
    SUBSCRIPTED,
    ink_on,
    on_paper,
    stripe,
)
from generator.datasheet.sheet.brand import Brand

FONT = "Arial"
AS_TEXT = "@"  # the number format that keeps Excel from taking 1-8 for a date
_INPUT_FILL, _INPUT_INK = "FFF6CC", "0000C8"
_NEARLY_INK = "101010"
_LITERAL_PART = 120  # characters; a string in a formula holds 255, and a quotation mark takes two
_START_OF_A_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


class Look(NamedTuple):
    """How a cell looks, apart from its number format."""

    size: float = 10
    bold: bool = False
    italic: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] = "center"
    indent: int = 0
    boxed: bool = True
    wrap: bool = True
    top: bool = False  # whether the text starts at the top, and is not centred in the height
    locked: bool = True
    rule: str | None = None  # the colour of a heavy line above
    heavy: bool = False  # whether its box is that of a caution


class Formula(NamedTuple):
    """A formula, with its result for previews and Protected View, which do not calculate."""

    text: str  # without the =
    result: Fraction | str


CellContent = str | Fraction | Formula | CautionBox


def looks(brand: Brand) -> dict[str, Look]:
    """Return every look by its name, which is also that of a named style in the workbook."""
    tinted = Look(size=9, colour=ink_on(brand.tint), fill=brand.tint)
    bar = Look(15, bold=True, colour=ink_on(brand.primary), fill=brand.primary, boxed=False)
    prose = Look(size=9, align="left", boxed=False)
    figure = Look(align="right", indent=1, wrap=False)
    torque = figure._replace(bold=True)
    caution = Look(align="left", indent=1, fill=CAUTION_FILL, heavy=True)
    body = {
        "size": Look(bold=True, wrap=False),
        "pitch": Look(wrap=False),
        "figure": figure,
        "torque": torque,
        "figure odd": figure._replace(colour=_NEARLY_INK),
        "torque odd": torque._replace(colour=_NEARLY_INK),
        "text": Look(align="left", indent=1),
        "remark": Look(size=9, align="left", indent=1, italic=True),
        "link": Look(align="left", indent=1, bold=True, colour=_INPUT_INK),
    }
    shade = stripe(brand.tint)
    shaded_body = {f"{name} shaded": look._replace(fill=shade) for name, look in body.items()}
    return {
        "heading": prose._replace(size=18, bold=True, colour=on_paper(brand.primary)),
        "byline": prose._replace(size=10, colour=GREY),
        "reason": prose._replace(size=10, bold=True),
        "title": bar._replace(align="left", indent=1),
        "mark": bar._replace(align="right", indent=1),
        "caution": caution,
        "strong notice": caution._replace(bold=True),
        "caution line": Look(bold=True, align="left", indent=1, boxed=False, wrap=False),
        "label": tinted._replace(bold=True, align="left", indent=1),
        "head": tinted._replace(bold=True),
        "top head": tinted._replace(bold=True, rule=on_paper(brand.primary)),
        "unit": tinted,
        "value": Look(size=9),
        "fixed": Look(bold=True),
        "input": Look(bold=True, colour=_INPUT_INK, fill=_INPUT_FILL, locked=False),
        "choice": Look(12, bold=True, colour=_INPUT_INK, fill=_INPUT_FILL, locked=False),
        "answer": figure._replace(size=12, bold=True),
        "listed": Look(size=9, colour=GREY, align="left", wrap=False),
        "equation": Look(size=8),
        "note": prose._replace(size=8, colour=GREY),
        "strong": prose._replace(bold=True),
        "prose": prose._replace(top=True),
        "aside": prose._replace(italic=True, top=True),
        **body,
        **shaded_body,
    }


def figure_look(name: str, column: int) -> str:
    """Return a figure's look, which differs from its neighbour's by a shade that no eye can see.

    LibreOffice drops the indent of a cell that differs from the last only in its number format.
    """
    if column % 2:
        return f"{name} odd"
    return name


def striped_look(name: str, shaded: bool) -> str:
    """Return the name of a look of the table's body, for a shaded row or a plain one."""
    if shaded:
        return f"{name} shaded"
    return name


def decimals_format(decimals: int) -> str:
    """Return the number format with thousands marks and so many decimals."""
    if not decimals:
        return "#,##0"
    return "#,##0." + "0" * decimals


def figure_format(figure: Figure, aligned_to: int = 0) -> str:
    """Return a figure's number format, with blanks up to `aligned_to` decimals to align points."""
    blank_digits = "_0" * (aligned_to - figure.decimals)
    return decimals_format(figure.decimals) + blank_digits


def input_format(figure: Figure) -> str:
    """Return a format that shows further digits if someone types them, unless it hides some now."""
    if figure.is_exact:
        return figure_format(figure) + "##"
    return figure_format(figure)


def diameter_format(diameter: Diameter, mark: str) -> str:
    """Return a format that shows a diameter's label, in a cell that formulas read as a number."""
    if diameter.numbered:
        format = f'"{diameter.label}"'
    elif diameter.metric:
        format = '"M"' + figure_format(in_full(diameter.value))
    elif "/" in diameter.label:
        format = "# ?/??"
    else:
        format = "General"
    if mark:
        format += f'" {mark}"'
    return format


def address(row: int, column: int, fixed: bool = False) -> str:
    """Return a cell's address, as in B7. Rows count from 1, as in Excel, and columns from 0."""
    letter = get_column_letter(column + 1)
    if fixed:
        return f"${letter}${row}"
    return f"{letter}{row}"


def literal(text: str) -> str:
    """Return the text as part of a formula: in quotation marks, and joined from short strings."""
    strings = []
    for start in range(0, max(len(text), 1), _LITERAL_PART):
        part = text[start : start + _LITERAL_PART].replace('"', '""')
        strings.append(f'"{part}"')
    return "&".join(strings)


def named_style(name: str, look: Look) -> NamedStyle:
    """Return a look as a style of that name."""
    font = Font(name=FONT, size=look.size, bold=look.bold, italic=look.italic)
    font.color = _opaque(look.colour)
    fill = PatternFill("solid", fgColor=_opaque(look.fill)) if look.fill else PatternFill()
    alignment = Alignment(
        horizontal=look.align,
        vertical="top" if look.top else "center",
        wrap_text=look.wrap or None,
        indent=look.indent,
    )
    protection = Protection(locked=look.locked)
    return NamedStyle(name, font, fill, _border(look), alignment, protection=protection)


def _border(look: Look) -> Border:
    if look.heavy:
        side = Side("thick", _opaque(CAUTION_BORDER))
    elif look.boxed:
        side = Side("thin", _opaque(RULE))
    else:
        side = Side()
    top = Side("medium", _opaque(look.rule)) if look.rule else side
    return Border(left=side, right=side, top=top, bottom=side)


def _opaque(colour: str) -> str:
    return f"FF{colour}"


def cell_value(content: CellContent, look: Look) -> str | float | CellRichText | None:
    """Return what openpyxl takes as the value of a cell with this content."""
    if isinstance(content, Formula):
        return f"={without_codes(content.text)}"
    if isinstance(content, CautionBox):
        label = _run(content.label, look._replace(bold=True))
        return CellRichText(label, _run(f" {content.text}", look))
    if not isinstance(content, str):
        return float(content)
    if SUBSCRIPTED in content:
        return _subscripted(content, look)
    return without_codes(content) or None


def _subscripted(text: str, look: Look) -> CellRichText:
    """Return a text with the y of each σy as a subscript."""
    letter, subscript = SUBSCRIPTED[0], SUBSCRIPTED[1]
    *before_each, rest = text.split(SUBSCRIPTED)
    runs = CellRichText()
    for before in before_each:
        runs.append(_run(before + letter, look))
        runs.append(_run(subscript, look, subscript=True))
    if rest:
        runs.append(_run(rest, look))
    return runs


def _run(text: str, look: Look, subscript: bool = False) -> TextBlock:
    """Return a part of a cell's text that has its own font, which must be given in full."""
    font = InlineFont(FONT, sz=look.size, b=look.bold, i=look.italic)
    font.color = Color(_opaque(look.colour))
    if subscript:
        font.vertAlign = "subscript"
    return TextBlock(font, without_codes(text))


def without_codes(text: str) -> str:
    """Escape what Excel would read as a character's code, such as `_x000A_`. openpyxl does not."""
    return _START_OF_A_CODE.sub("_x005F_", text)
