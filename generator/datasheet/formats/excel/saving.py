"""Saves a workbook, and mends in one pass what openpyxl has no setting for.

The pass stores each formula's result, leaves out the clock, and makes three small corrections: to
the fonts, to the footers and to the charts.
"""

import io
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from html import escape
from zipfile import ZipFile

from openpyxl import Workbook

from generator.datasheet.formats.excel.cell_content import FONT, without_codes
from generator.files.archive import zipped

Results = Mapping[str, Fraction | str]  # of a tab's formulas, by the address of their cell

# A formula's cell, with the empty value that openpyxl gives it.
_FORMULA_CELL = re.compile(rb'(<c r="(\w+)"[^>]*)>(<f>[^<]*</f>)<v ?(?:/>|></v>)')
_FOOTER = re.compile(rb"<oddFooter>[^<]*")
# The times of creation and of the last change.
_DATES = re.compile(rb"<dcterms:(\w+)[^>]*>[^<]*</dcterms:\1>")
# The start of a chart's plot, with or without the prefix of its namespace.
_PLOT_AREA = re.compile(rb"<((?:c:)?)plotArea>")
_FONT = re.compile(rb"<font>.*?</font>")
_FONT_PART = re.compile(rb"<(\w+)[^>]*/>")
# The parts that our fonts have, in the only order that Microsoft's validator accepts.
_FONT_ORDER = b"b", b"i", b"sz", b"color", b"name"
_DEFAULT_FONT = f'<font><sz val="10" /><name val="{FONT}" /></font>'.encode()


def save(workbook: Workbook, results: Mapping[str, Results]) -> bytes:
    """Return the workbook's file. `results` are by the title of their tab."""
    saved = io.BytesIO()
    workbook.save(saved)
    results_by_part = {
        f"xl/worksheets/sheet{number}.xml": results[title]
        for number, title in enumerate(workbook.sheetnames, 1)
    }
    with ZipFile(saved) as archive:
        return zipped(_mended_parts(archive, results_by_part))


def _mended_parts(archive: ZipFile, results: Mapping[str, Results]) -> Iterator[tuple[str, bytes]]:
    """Yield one part at a time, so that a large catalog is never unpacked as a whole."""
    for name in sorted(archive.namelist()):
        part = archive.read(name)
        if name in results:
            part = _with_results(part, results[name])
            part = _with_plain_line_breaks(part)
        elif name == "xl/styles.xml":
            part = _with_mended_fonts(part)
        elif name.startswith("xl/charts/"):
            part = _without_automatic_title(part)
        elif name == "docProps/core.xml":
            part = _DATES.sub(b"", part)
        yield name, part


def _with_results(tab: bytes, results: Results) -> bytes:
    def filled(cell: re.Match[bytes]) -> bytes:
        opening, address, formula = cell.groups()
        result = results[address.decode()]
        if isinstance(result, str):
            opening += b' t="str"'
            value = escape(without_codes(result), quote=False)
        else:
            value = repr(float(result)).removesuffix(".0")
        return b"%b>%b<v>%b</v>" % (opening, formula, value.encode())

    if not results:
        return tab
    return _FORMULA_CELL.sub(filled, tab)


def _with_plain_line_breaks(tab: bytes) -> bytes:
    """openpyxl writes a footer's line break as a code, which LibreOffice would print.

    It ends a cell's lines as the system does, which would give other bytes on Windows.
    """
    tab = tab.replace(b"\r\n", b"\n")
    footer = _FOOTER.search(tab)
    if not footer:
        return tab
    return tab.replace(footer[0], footer[0].replace(b"_x000a_", b"\n"))


def _with_mended_fonts(styles: bytes) -> bytes:
    """The first font is the default, whose digits measure the columns. openpyxl's is Calibri."""

    def in_order(font: re.Match[bytes]) -> bytes:
        parts = sorted(_FONT_PART.finditer(font[0]), key=lambda part: _FONT_ORDER.index(part[1]))
        return b"<font>%b</font>" % b"".join(part[0] for part in parts)

    styles = _FONT.sub(_DEFAULT_FONT, styles, count=1)
    return _FONT.sub(in_order, styles)


def _without_automatic_title(chart: bytes) -> bytes:
    """Office gives a chart of one series a title, unless that is marked as deleted."""
    return _PLOT_AREA.sub(rb'<\1autoTitleDeleted val="1"/>\g<0>', chart, count=1)
