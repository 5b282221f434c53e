"""The tabs of an Excel 97-2003 file (.xls).

The file holds a stream of records: first those that all tabs share, then those of each tab. xlrd
reads the cells from it. What xlrd passes over is read here from the same records, so that none
of xlrd's private parts is needed.
"""

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import xlrd  # type: ignore[import-untyped]
from xlrd.compdoc import CompDoc  # type: ignore[import-untyped]

from generator.extract.spreadsheet import (
    GENERAL,
    Allowance,
    CellValue,
    Lettering,
    Level,
    SpreadsheetTab,
    TextRun,
    Unusable,
    number_cell,
    text_cell,
)

_LEVELS = {1: Level.RAISED, 2: Level.LOWERED}
_UNUSABLE_TYPES = {xlrd.XL_CELL_ERROR: Unusable.ERROR, xlrd.XL_CELL_DATE: Unusable.DATE}

# Kinds of record.
_BEGIN, _END = 0x809, 0x0A  # of the shared records, of a tab, or of a chart inside a tab
_TAB_LISTING = 0x85  # says where a tab begins, and whether it holds cells
_FORMULA = 0x06
_CALCULATED_BY = 0x1C1  # gives the version of the program that last calculated the file
_NOT_CALCULATED = 0x5E  # says that a tab was saved before it was calculated
_HEADER, _FOOTER = 0x14, 0x15
_DRAWING = 0xEC
_OBJECT = 0x5D
_TEXT_OBJECT = 0x1B6
_CONTINUE = 0x3C  # holds more of the record before it
_SHARED_TEXTS = 0xFC
_SINGLE_CELLS = 0x201, 0x203, 0x27E, 0xFD  # a blank, two forms of a number, and a text
_CELL_BYTES = {0xBD: 6, 0xBE: 2, 0xE5: 8}  # in a run of numbers, of blanks, or of merged ranges

_PICTURE_TYPE, _COMMENT_TYPE = 0x08, 0x19  # of an object; an embedded file is a picture too
_ANCHOR = b"\x10\xf0\x12\x00\x00\x00"  # in a drawing, begins a shape's place
_IF_JUMP = b"\x19\x02"  # among a formula's tokens, shows that it has an IF


class XlsRecord(NamedTuple):
    """One record of the stream."""

    kind: int
    data: bytes

    def number_at(self, offset: int) -> int:
        """Returns the number that two bytes of the record hold."""
        return int.from_bytes(self.data[offset : offset + 2], "little")


def xls_tabs(data: bytes, allowance: Allowance, as_printed: bool) -> list[SpreadsheetTab]:
    """Returns the tabs that hold cells, in their order."""
    stream = _workbook_stream(data)
    shared_records = _records(stream, 0, allowance)
    was_calculated = _was_calculated(shared_records)
    tabs = []
    with xlrd.open_workbook(
        file_contents=stream,
        formatting_info=True,
        on_demand=True,  # one tab in memory at a time,
        ragged_rows=True,  # and no row padded out to the widest
        logfile=io.StringIO(),
    ) as book:
        for number, start in enumerate(_tab_starts(shared_records)):
            records = _records(stream, start, allowance)
            tab = _read_tab(book.sheet_by_index(number), allowance)
            book.unload_sheet(number)
            _add_formulas(tab, records)
            if not was_calculated or any(record.kind == _NOT_CALCULATED for record in records):
                tab.mark_placeholders()
            if as_printed:
                _add_margins(tab, records)
                _add_drawings(tab, records)
            tabs.append(tab)
    return tabs


def _workbook_stream(data: bytes) -> bytes:
    container = CompDoc(data, logfile=io.StringIO())
    for name in ("Workbook", "Book"):  # the second is Excel 95's
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    raise ValueError("another kind of Office file")


def _records(stream: bytes, start: int, allowance: Allowance) -> list[XlsRecord]:
    """The records of the tab that begins at `start`, without those of the charts inside it.

    xlrd cannot be stopped halfway through a tab, so its work is counted here beforehand.
    """
    records: list[XlsRecord] = []
    position, depth = start, 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, position)
        data_start = position + 4
        position = data_start + length
        record = XlsRecord(kind, stream[data_start:position])
        allowance.spend(_items_in(record), characters=length)
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth <= 0:
            return records
        if depth == 1:
            records.append(record)


def _items_in(record: XlsRecord) -> int:
    """About how much work a record is for xlrd, where a plain cell is two items."""
    if record.kind in _CELL_BYTES:
        return 2 + len(record.data) // _CELL_BYTES[record.kind]
    if record.kind == _SHARED_TEXTS:
        return int.from_bytes(record.data[4:8], "little")  # how many there are
    if record.kind in _SINGLE_CELLS:
        return 2
    return 10


def _tab_starts(shared_records: list[XlsRecord]) -> Iterator[int]:
    """Where each tab begins that xlrd counts, which leaves out charts and macros."""
    for record in shared_records:
        if record.kind == _TAB_LISTING:
            start, _visibility, tab_type = struct.unpack_from("<IBB", record.data)
            if tab_type == 0:
                yield start


def _was_calculated(shared_records: list[XlsRecord]) -> bool:
    """Whether the program that saved the file calculated it, and did not leave that to the next."""
    versions = (record.data[4:] for record in shared_records if record.kind == _CALCULATED_BY)
    return any(int.from_bytes(version, "little") > 0 for version in versions)


def _read_tab(sheet: Any, allowance: Allowance) -> SpreadsheetTab:
    """xlrd counts rows and columns from 0, and a tab counts them from 1."""
    tab = SpreadsheetTab(allowance, sheet.name, hidden=bool(sheet.visibility))
    for row in range(sheet.nrows):
        allowance.spend(items=sheet.row_len(row) // 20)  # with the empty cells before its last
        for column, cell_type in enumerate(sheet.row_types(row)):
            if cell_type not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                cell, runs, format = _read_cell(sheet, row, column)
                tab.put(row + 1, column + 1, cell, runs, format)
        if tab.full:
            break
    tab.hidden_rows = _hidden_among(sheet.rowinfo_map)
    tab.hidden_columns = _hidden_among(sheet.colinfo_map)
    for top, bottom, left, right in sheet.merged_cells:
        tab.merge(top + 1, left + 1, bottom, right)
    return tab


def _hidden_among(rows_or_columns: dict[int, Any]) -> set[int]:
    return {index + 1 for index, settings in rows_or_columns.items() if settings.hidden}


def _read_cell(sheet: Any, row: int, column: int) -> tuple[CellValue, list[TextRun], str]:
    """A cell's value, its text with the lettering of each stretch, and its number format."""
    book, cell = sheet.book, sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    known_format = book.format_map.get(style.format_key)
    format = (known_format and known_format.format_str) or GENERAL
    if cell.ctype in _UNUSABLE_TYPES:
        return _UNUSABLE_TYPES[cell.ctype], [], format
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        runs = [(str(cell.value), _lettering(book, style.font_index))]
        return number_cell(cell.value, format), runs, format
    text = cell.value
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        text = str(bool(cell.value))
    font_changes = sheet.rich_text_runlist_map.get((row, column), [])
    bounds = [(0, style.font_index), *font_changes, (len(text), style.font_index)]
    runs = []
    for (start, font), (end, _) in pairwise(bounds):
        runs.append((text[start:end], _lettering(book, font)))
    return text_cell(runs), runs, format


def _lettering(book: Any, font_number: int) -> Lettering:
    font = book.font_list[font_number]
    return Lettering(_LEVELS.get(font.escapement, Level.NORMAL), bool(font.struck_out))


def _add_formulas(tab: SpreadsheetTab, records: list[XlsRecord]) -> None:
    """A formula is stored as tokens. Of its text, only whether it has an IF is given."""
    for record in records:
        if record.kind == _FORMULA:
            row, column = record.number_at(0) + 1, record.number_at(2) + 1
            tokens = record.data[22:]
            tab.formulas[row, column] = "IF(" if _IF_JUMP in tokens else ""


def _add_margins(tab: SpreadsheetTab, records: list[XlsRecord]) -> None:
    for record in records:
        if record.kind in (_HEADER, _FOOTER) and record.data:
            tab.margins.append(_text(record.data[2:]))  # after its length


def _add_drawings(tab: SpreadsheetTab, records: list[XlsRecord]) -> None:
    """A shape is a drawing with its place, then an object with its type, then perhaps a text."""
    row, object_type = 1, 0
    for index, record in enumerate(records):
        if record.kind == _DRAWING and _ANCHOR in record.data:
            anchor_end = record.data.index(_ANCHOR) + len(_ANCHOR)
            row = record.number_at(anchor_end + 6) + 1
        elif record.kind == _OBJECT:
            object_type = record.number_at(4)
            if object_type == _PICTURE_TYPE:
                tab.pictures.append(row)
        elif record.kind == _TEXT_OBJECT:
            text = _object_text(records, index)
            if object_type == _COMMENT_TYPE:
                tab.comments.append(text)
            else:
                tab.boxes.append((row, text.replace("\n", "\n\n")))


def _object_text(records: list[XlsRecord], index: int) -> str:
    """A text object gives the length of its text, and the records after it hold the pieces."""
    length = records[index].number_at(10)
    text = ""
    while len(text) < length and records[index + 1].kind == _CONTINUE:
        index += 1
        text += _text(records[index].data)
    return text


def _text(data: bytes) -> str:
    """The first byte says whether each character takes two."""
    encoding = "utf-16-le" if data[0] & 1 else "latin-1"
    return data[1:].decode(encoding, "replace")
