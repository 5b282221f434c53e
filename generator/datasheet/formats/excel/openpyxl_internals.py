"""All that reaches into openpyxl's private parts: its writer, and its conditional styles.

They save a workbook in memory, with the same bytes every time, and as Microsoft's schema has it.
"""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import tostring

from generator.datasheet.formats.excel.styles import FormattedLook, stylesheet
from generator.files.archive import zipped

# The times of creation and of the last change, which openpyxl takes from the clock.
_DATES = re.compile(rb"<dcterms:(\w+)[^>]*>[^<]*</dcterms:\1>")
# The start of a chart's plot, with or without the prefix of its namespace.
_PLOT_AREA = re.compile(rb"<((?:c:)?)plotArea>")
# The place of a tab's rows, which is empty because openpyxl is given no cell.
_NO_ROWS = re.compile(rb"<sheetData ?/>|<sheetData></sheetData>")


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
    workbook._colors = ()  # which are slow to write, into a table of styles that we replace
    _MemoryWriter(workbook, cast(Any, parts)).write_data()
    for worksheet in workbook.worksheets:
        name = _part_name(worksheet)
        parts[name] = _with_cells(parts[name], tabs[worksheet.title])
    for name in parts:
        if name.startswith("xl/charts/"):
            parts[name] = _without_automatic_title(parts[name])
    parts["docProps/core.xml"] = _DATES.sub(b"", parts["docProps/core.xml"])
    conditional = [tostring(x.to_tree()).decode() for x in workbook._differential_styles.styles]
    parts["xl/styles.xml"] = stylesheet(styles, conditional)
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
