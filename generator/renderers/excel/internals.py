"""All that reaches into openpyxl's private parts: its writer, and its tables of styles.

They save a workbook in memory, with the same bytes every time, and as Microsoft's schema has it.
"""

import io
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, cast

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.styles import Font, NamedStyle
from openpyxl.styles.stylesheet import write_stylesheet
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import tostring

from generator.files.archive import zipped
from generator.renderers.excel.styles import FONT, Look, style_parts

Style = tuple[str, Look, str]  # a look's name, the look, and a number format

_DATES = re.compile(rb"<dcterms:(\w+)[^>]*>[^<]*</dcterms:\1>")
_PLOT_AREA = re.compile(rb"<((?:c:)?)plotArea>")
_NO_ROWS = re.compile(rb"<sheetData ?/>|<sheetData></sheetData>")
_FONT_ORDER = (
    "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"
)


class _Parts(dict[str, bytes]):
    """Stands in for the zip file, so that parts can be mended before they are packed."""

    def writestr(self, name: str, data: str | bytes) -> None:
        self[name] = data.encode() if isinstance(data, str) else data

    def namelist(self) -> list[str]:
        return list(self)


class _Writer(ExcelWriter):
    """openpyxl passes each tab through a temporary file, which a killed process leaves behind."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        links = ws._hyperlinks
        writer: Any = WorksheetWriter(ws, out=io.BytesIO())
        ws._hyperlinks = links
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def add_link(ws: Any, cell: str, location: str) -> None:
    ws._hyperlinks.append(Hyperlink(cell, location=location))


def save(workbook: Any, tabs: Mapping[str, tuple[str, str]], styles: Sequence[Style]) -> bytes:
    """`tabs` holds each title's used range and rows, whose style numbers count `styles` from 1."""
    parts = _Parts()
    _Writer(workbook, cast(Any, parts)).write_data()
    for ws in workbook.worksheets:
        used, rows = tabs[ws.title]
        head, tail = _NO_ROWS.split(parts[ws.path[1:]])
        head = head.replace(b'ref="A1:A1"', f'ref="{used}"'.encode(), 1)
        tail = tail.replace(b"_x000a_", b"\n")  # in a footer, where LibreOffice would print it
        parts[ws.path[1:]] = b"%b<sheetData>%b</sheetData>%b" % (head, rows.encode(), tail)
    parts["docProps/core.xml"] = _DATES.sub(b"", parts["docProps/core.xml"])
    for name in [name for name in parts if name.startswith("xl/charts/")]:
        # Office gives a chart of one series a title, unless that is marked as deleted.
        parts[name] = _PLOT_AREA.sub(rb'<\1autoTitleDeleted val="1"/>\g<0>', parts[name], 1)
    conditional = tuple(workbook._differential_styles.styles)
    parts["xl/styles.xml"] = _stylesheet(tuple(styles), conditional)
    return zipped(sorted(parts.items()))


@lru_cache(maxsize=32)
def _stylesheet(styles: tuple[Style, ...], conditional: tuple[Any, ...]) -> bytes:
    """Most sheets have the same styles, and registering them takes longer than all the cells."""
    workbook: Any = Workbook()
    workbook._fonts = IndexedList([Font(FONT, 10)])  # column widths count its digits
    workbook._named_styles["Normal"].font = Font(FONT, 10)
    workbook._differential_styles.styles = list(conditional)
    for name, look in {name: look for name, look, _ in styles}.items():
        font, fill, border, alignment, protection = style_parts(look)
        named = NamedStyle(f"Sheet {name}", font, fill, border, alignment, None, protection)
        workbook.add_named_style(named)  # apart from Excel's own Title, Input and Note
    for row, (name, _, number_format) in enumerate(styles, 1):
        cell = workbook.active.cell(row, 1)
        cell.style, cell.number_format = f"Sheet {name}", number_format
        workbook._cell_styles.append(cell._style)
    tree: Any = write_stylesheet(workbook)
    for font in tree.iter("font"):
        font[:] = sorted(font, key=lambda part: _FONT_ORDER.split().index(part.tag))
    return bytes(tostring(tree))
