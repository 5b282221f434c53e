"""A workbook's table of styles, as XML.

openpyxl needs longer for this table than for the rest of a workbook, and writes a font's parts out
of the schema's order.
"""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE, BUILTIN_FORMATS_REVERSE

from generator.datasheet.formats.cautions import CAUTION_BORDER
from generator.datasheet.formats.excel.cell_content import FONT, Look
from generator.datasheet.formats.typeset import RULE

_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PLAIN_FONT = f'<font><sz val="10" /><name val="{FONT}" /></font>'  # column widths count its digits
_NO_FILL = "<fill><patternFill /></fill>"
_RESERVED_FILL = '<fill><patternFill patternType="gray125" /></fill>'  # Excel's second is this one
_NO_BORDER = "<border><left /><right /><top /><bottom /><diagonal /></border>"
_PLAIN = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"{} />'
_OF_A_CELL = ' pivotButton="0" quotePrefix="0" xfId="{}"'  # with the number of its named style
_TABLE_STYLES = (
    '<tableStyles count="0" defaultTableStyle="TableStyleMedium9" '
    'defaultPivotStyle="PivotStyleLight16" />'
)


class FormattedLook(NamedTuple):
    """One entry of a workbook's table of styles: a named look with a number format."""

    name: str
    look: Look
    number_format: str


def stylesheet(styles: Sequence[FormattedLook], conditional: Sequence[str]) -> bytes:
    """Return styles.xml. Cells count `styles` from 1, and `conditional` are finished XML."""
    looks = {style.name: style.look for style in styles}
    fonts = list(dict.fromkeys([_PLAIN_FONT, *map(_font, looks.values())]))
    fills = list(dict.fromkeys([_NO_FILL, _RESERVED_FILL, *map(_fill, looks.values())]))
    borders = list(dict.fromkeys([_NO_BORDER, *map(_border, looks.values())]))
    formats = dict.fromkeys(style.number_format for style in styles)
    own_formats = [each for each in formats if each not in BUILTIN_FORMATS_REVERSE]
    own_ids = {each: id for id, each in enumerate(own_formats, BUILTIN_FORMATS_MAX_SIZE)}
    format_ids = {**BUILTIN_FORMATS_REVERSE, **own_ids}

    def entry(look: Look, format: str = "General", more: str = "") -> str:
        font, fill = fonts.index(_font(look)), fills.index(_fill(look))
        ids = f'numFmtId="{format_ids[format]}" fontId="{font}" fillId="{fill}"'
        applied = 'applyAlignment="1"' + ("" if look.locked else ' applyProtection="1"')
        protection = "" if look.locked else '<protection locked="0" hidden="0" />'
        opening = f'<xf {ids} borderId="{borders.index(_border(look))}" {applied}{more}>'
        return f"{opening}{_alignment(look)}{protection}</xf>"

    numbers = {name: number for number, name in enumerate(looks, 1)}
    cells = [entry(look, format, _OF_A_CELL.format(numbers[name])) for name, look, format in styles]
    # The prefix keeps them apart from Excel's own Title, Input and Note.
    names = [f'<cellStyle name="Sheet {x}" xfId="{numbers[x]}" hidden="0" />' for x in looks]
    normal = '<cellStyle name="Normal" xfId="0" builtinId="0" hidden="0" />'
    colours = "".join(f'<rgbColor rgb="{each}" />' for each in COLOR_INDEX)
    parts = [
        _counted("numFmts", [_number_format(each, id) for each, id in own_ids.items()]),
        _counted("fonts", fonts),
        _counted("fills", fills),
        _counted("borders", borders),
        _counted("cellStyleXfs", [_PLAIN.format(""), *map(entry, looks.values())]),
        _counted("cellXfs", [_PLAIN.format(_OF_A_CELL.format(0)), *cells]),
        _counted("cellStyles", [normal, *names]),
        _counted("dxfs", conditional) if conditional else "",
        _TABLE_STYLES,
        f"<colors><indexedColors>{colours}</indexedColors></colors>",
    ]
    return f'<styleSheet xmlns="{_NAMESPACE}">{"".join(parts)}</styleSheet>'.encode()


def _counted(tag: str, entries: Sequence[str]) -> str:
    return f'<{tag} count="{len(entries)}">{"".join(entries)}</{tag}>'


def _number_format(code: str, id: int) -> str:
    return f'<numFmt numFmtId="{id}" formatCode="{escape(code)}" />'


def _font(look: Look) -> str:
    bold = '<b val="1" />' if look.bold else ""
    italic = '<i val="1" />' if look.italic else ""
    colour = f'<color rgb="FF{look.colour}" />'
    return f'<font>{bold}{italic}<sz val="{look.size:g}" />{colour}<name val="{FONT}" /></font>'


def _fill(look: Look) -> str:
    if not look.fill:
        return _NO_FILL
    colour = f'<fgColor rgb="FF{look.fill}" />'
    return f'<fill><patternFill patternType="solid">{colour}</patternFill></fill>'


def _border(look: Look) -> str:
    line = ("thick", CAUTION_BORDER) if look.heavy else ("thin", RULE) if look.boxed else None
    top = ("medium", look.rule) if look.rule else line
    sides = _side("left", line), _side("right", line), _side("top", top), _side("bottom", line)
    return f"<border>{''.join(sides)}</border>"


def _side(tag: str, line: tuple[str, str] | None) -> str:
    if not line:
        return f"<{tag} />"
    weight, colour = line
    return f'<{tag} style="{weight}"><color rgb="FF{colour}" /></{tag}>'


def _alignment(look: Look) -> str:
    vertical = "top" if look.top else "center"
    wrap = ' wrapText="1"' if look.wrap else ""
    indent = f' indent="{look.indent}"' if look.indent else ""
    return f'<alignment horizontal="{look.align}" vertical="{vertical}"{wrap}{indent} />'
