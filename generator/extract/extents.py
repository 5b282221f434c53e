"""How far a zipped workbook's cells reach, which is known before a library opens it.

A library makes room for the whole rectangle that a tab uses, so one stray cell far away would
take all of the memory.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string

from generator import limits
from generator.errors import error
from generator.extract.tabs import Position

# The address of a cell, and the last one of a range that is merged or linked.
_ADDRESS = re.compile(
    rb"""<(?:\w+:)?(?:c|mergeCell|hyperlink)\s[^<>]*?\br(?:ef)?=["'](?:\w+:)?([A-Z]{1,3})(\d+)"""
)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def check_workbook(parts: ZipFile, path: Path) -> None:
    """Refuse a workbook that unpacks to too much, or whose tabs reach over too many cells."""
    if sum(part.file_size for part in parts.infolist()) > limits.UNPACKED_BYTES:
        limit = limits.UNPACKED_BYTES // limits.MB
        raise error(f"unpacks to over the limit of {limit} MB. Split it.", path)
    corners: dict[object, tuple[int, int]] = {}
    for tab, row, column in _far_cells(parts):
        rows, columns = corners.get(tab, (0, 0))
        corners[tab] = max(rows, row), max(columns, column)
    check_cells(sum(rows * columns for rows, columns in corners.values()), path)


def check_cells(count: int, path: Path) -> None:
    """Refuse a spreadsheet whose tabs reach over so many cells, filled or not."""
    if count > limits.CELLS:
        fix = "Delete the stray cells, and the tabs and rows that are not needed."
        raise error(f"reaches over {limits.CELLS:,} cells, which is the limit. {fix}", path)


def marked_cells_of_ods(parts: ZipFile) -> Iterator[tuple[int, Position, Position, bool]]:
    """Yield what calamine does not tell: the corners of each cell that is merged or an error."""
    for tab, row, column, cell in _cells_of_ods(parts):
        bottom = row + _count(cell, "rows-spanned") - 1
        right = column + _count(cell, "columns-spanned") - 1
        is_an_error = cell.get(_CALC_TYPE) == "error"
        if (bottom, right) != (row, column) or is_an_error:
            yield tab, (row, column), (bottom, right), is_an_error


def _far_cells(parts: ZipFile) -> Iterator[tuple[object, int, int]]:
    if "content.xml" in parts.namelist():
        yield from (cell[:3] for cell in _cells_of_ods(parts))
        return
    for name in parts.namelist():
        for address in _ADDRESS.finditer(parts.read(name)):
            yield name, int(address[2]), column_index_from_string(address[1].decode())


def _cells_of_ods(parts: ZipFile) -> Iterator[tuple[int, int, int, Element]]:
    """Yield each filled cell with its tab's index, and the last row and column that it fills."""
    tab = row = 0
    for _, element in iterparse(parts.open("content.xml")):
        if element.tag == f"{_TABLE}table":
            tab, row = tab + 1, 0
        elif element.tag == f"{_TABLE}table-row":
            row += _count(element, "rows-repeated")
            column = 0
            for cell in element:
                column += _count(cell, "columns-repeated")
                if len(cell) or any(name.endswith("value-type") for name in cell.attrib):
                    yield tab, row, column, cell
            element.clear()


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
