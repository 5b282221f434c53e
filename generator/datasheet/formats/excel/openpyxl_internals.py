"""All that reaches into openpyxl's private parts: its writer, and its tables of styles.

They save a workbook in memory, with the same bytes every time, and as Microsoft's schema has it.
"""

import io
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, cast

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Protection, Side
from openpyxl.styles.stylesheet import write_stylesheet
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import tostring

from generator.datasheet.formats.cautions import CAUTION_BORDER
from generator.datasheet.formats.excel.cell_content import FONT, Look
from generator.datasheet.formats.typeset import RULE
from generator.files.archive import zipped

# The times of creation and of the last change, which openpyxl takes from the clock.
_DATES = re.compile(rb"<dcterms:(\w+)[^>]*>[^<]*</dcterms:\1>")
# The start of a chart's plot, with or without the prefix of its namespace.
_PLOT_AREA = re.compile(rb"<((?:c:)?)plotArea>")
# The place of a tab's rows, which is empty because openpyxl is given no cell.
_NO_ROWS = re.compile(rb"<sheetData ?/>|<sheetData></sheetData>")
# The order in which the schema wants the parts of a font.
_FONT_ORDER = (
    "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"
)


class FormattedLook(NamedTuple):
    """One entry of a workbook's table of styles: a named look with a number format."""

    name: str
    look: Look
    number_format: str


class TabXml(NamedTuple):
    """A tab's cells, which we write in openpyxl's place."""

    used_range: str
    rows: str


class _Parts(dict[str, bytes]):
    """Stands in for the zip file, so that parts can be mended before they are packed."""

    def writestr(self, name: str, data: str | bytes) -> None:
        """Keep a part, as ZipFile.writestr would."""
        self[name] = data.encode() if isinstance(data, str) else data

    def namelist(self) -> list[str]:
        """Return the parts' names, as ZipFile.namelist would."""
        return list(self)


class _MemoryWriter(ExcelWriter):
    """openpyxl passes each tab through a temporary file, which a killed process leaves behind."""

    def write_worksheet(self, ws: Any) -> None:
        """Write a tab as openpyxl does, but in memory."""
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        ws._drawing.images = ws._images
        links = ws._hyperlinks
        writer: Any = WorksheetWriter(ws, out=io.BytesIO())
        ws._hyperlinks = links  # the writer has just emptied them
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(_part_name(ws), writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def add_link(worksheet: Any, cell: str, location: str) -> None:
    """Make a cell a link to another place in the workbook."""
    worksheet._hyperlinks.append(Hyperlink(cell, location=location))


def save(workbook: Any, tabs: Mapping[str, TabXml], styles: Sequence[FormattedLook]) -> bytes:
    """Return the workbook's file. `tabs` are by title, and their cells count `styles` from 1."""
    parts = _Parts()
    _MemoryWriter(workbook, cast(Any, parts)).write_data()
    for worksheet in workbook.worksheets:
        name = _part_name(worksheet)
        parts[name] = _with_cells(parts[name], tabs[worksheet.title])
    for name in parts:
        if name.startswith("xl/charts/"):
            parts[name] = _without_automatic_title(parts[name])
    parts["docProps/core.xml"] = _DATES.sub(b"", parts["docProps/core.xml"])
    conditional = tuple(workbook._differential_styles.styles)
    parts["xl/styles.xml"] = _stylesheet(tuple(styles), conditional)
    return zipped(sorted(parts.items()))


def _part_name(worksheet: Any) -> str:
    return str(worksheet.path).removeprefix("/")


def _with_cells(empty_tab: bytes, cells: TabXml) -> bytes:
    head, tail = _NO_ROWS.split(empty_tab)
    head = head.replace(b'ref="A1:A1"', f'ref="{cells.used_range}"'.encode(), 1)
    tail = tail.replace(b"_x000a_", b"\n")  # in a footer, where LibreOffice would print the code
    return b"%b<sheetData>%b</sheetData>%b" % (head, cells.rows.encode(), tail)


def _without_automatic_title(chart: bytes) -> bytes:
    """Office gives a chart of one series a title, unless that is marked as deleted."""
    return _PLOT_AREA.sub(rb'<\1autoTitleDeleted val="1"/>\g<0>', chart, 1)


@lru_cache(maxsize=32)
def _stylesheet(styles: tuple[FormattedLook, ...], conditional: tuple[Any, ...]) -> bytes:
    """Return styles.xml. It is cached, as most sheets share it and it is slow to make."""
    workbook: Any = Workbook()
    workbook._fonts = IndexedList([Font(FONT, 10)])  # column widths count its digits
    workbook._named_styles["Normal"].font = Font(FONT, 10)
    workbook._differential_styles.styles = list(conditional)
    looks = {style.name: style.look for style in styles}
    for name, look in looks.items():
        workbook.add_named_style(_named_style(_style_name(name), look))
    for row, style in enumerate(styles, 1):
        cell = workbook.active.cell(row, 1)
        cell.style = _style_name(style.name)
        cell.number_format = style.number_format
        workbook._cell_styles.append(cell._style)
    tree: Any = write_stylesheet(workbook)
    order = _FONT_ORDER.split()
    for font in tree.iter("font"):
        font[:] = sorted(font, key=lambda part: order.index(part.tag))
    return bytes(tostring(tree))


def _style_name(look_name: str) -> str:
    """Return a name that stays apart from Excel's own Title, Input and Note."""
    return f"Sheet {look_name}"


def _named_style(name: str, look: Look) -> NamedStyle:
    font = _shared(Font, FONT, look.size, look.bold, look.italic, color=f"FF{look.colour}")
    fill = _shared(PatternFill, "solid", f"FF{look.fill}") if look.fill else _shared(PatternFill)
    border = _shared(_border, look.heavy, look.boxed, look.rule)
    vertical = "top" if look.top else "center"
    alignment = _shared(Alignment, look.align, vertical, wrap_text=look.wrap, indent=look.indent)
    protection = _shared(Protection, locked=look.locked)
    return NamedStyle(name, font, fill, border, alignment, None, protection)


@lru_cache(maxsize=256)
def _shared(make: Callable[..., Any], *arguments: object, **keywords: object) -> Any:
    """Make a part of a style once. openpyxl is slow to make one, and to compare two equal ones."""
    return make(*arguments, **keywords)


def _border(is_heavy: bool, is_boxed: bool, rule: str | None) -> Border:
    if is_heavy:
        side = Side("thick", color=f"FF{CAUTION_BORDER}")
    elif is_boxed:
        side = Side("thin", color=f"FF{RULE}")
    else:
        side = Side()
    top = Side("medium", color=f"FF{rule}") if rule else side
    return Border(left=side, right=side, top=top, bottom=side)
