"""The tabs of a workbook. calamine reads the values, and openpyxl the formatting of an .xlsx."""

import hashlib
import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.worksheet.worksheet import Worksheet
from python_calamine import CalamineWorkbook, CellError, SheetTypeEnum, SheetVisibleEnum

from generator.errors import TorquesheetError, error
from generator.extract.extents import check_cells, check_workbook, marked_cells_of_ods
from generator.extract.kinds import OFFICE_97
from generator.extract.tabs import EXCEL_ERRORS, Cell, Tab, Unusable
from generator.extract.text import ordinary, shortened

_UNREADABLE = "is not a readable workbook. Save it from Excel as .xlsx, without a password."
_RAISED = "\x1f"
_RAISED_DIGIT = re.compile(rf"\d[.,]?{_RAISED}\d|\d{_RAISED}[.,]?\d")


class Workbook(NamedTuple):
    """A workbook's tabs, and what is drawn on them."""

    tabs: list[Tab]
    pictures: list[str]  # a digest of each
    shapes: list[str]  # the words of each text box or shape, which may be none


def read_workbook(data: bytes, path: Path) -> Workbook:
    """Return what an .xlsx, .xlsm, .xls or .ods file holds."""
    try:
        if data.startswith(OFFICE_97):
            return Workbook(_values(data, path, knows_merged=True), [], [])
        return _zipped_workbook(data, path)
    except (TorquesheetError, KeyboardInterrupt):
        raise
    except BaseException:  # a damaged file fails in all kinds of ways, and calamine may panic
        raise error(_UNREADABLE, path) from None


def _zipped_workbook(data: bytes, path: Path) -> Workbook:
    parts = ZipFile(io.BytesIO(data))
    check_workbook(parts, path)
    is_ods = "content.xml" in parts.namelist()
    tabs = _values(data, path, knows_merged=not is_ods)
    if is_ods:
        _add_marks_of_ods(parts, tabs)
    else:
        _add_formatting(data, tabs)
    media = [name for name in parts.namelist() if re.match(r"xl/media/.|Pictures/.", name)]
    pictures = {hashlib.sha256(parts.read(name)).hexdigest()[:8] for name in media}
    return Workbook(tabs, sorted(pictures), list(_shapes(parts)))


def _values(data: bytes, path: Path, knows_merged: bool) -> list[Tab]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    tabs, extent = [], 0
    for about in book.sheets_metadata:
        tab = Tab(about.name, about.visible != SheetVisibleEnum.Visible)
        tabs.append(tab)
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name, load_merged_cells=knows_merged)
        extent += (sheet.total_height + 1) * (sheet.total_width + 1)
        check_cells(extent, path)
        grid: Any = sheet.to_python(skip_empty_area=False, preserve_errors=True)
        for number, values in enumerate(grid, 1):
            filled = ((n, _cell(value)) for n, value in enumerate(values, 1) if value != "")
            row = {column: cell for column, cell in filled if cell.value != ""}
            if row:
                tab.rows[number] = row
        for (top, left), (bottom, right) in sheet.merged_cell_ranges if knows_merged else ():
            tab.merged[top + 1, left + 1] = bottom + 1, right + 1
    return tabs


def _cell(value: object) -> Cell:
    if isinstance(value, CellError) or value in EXCEL_ERRORS:
        return Cell(Unusable.ERROR)
    if isinstance(value, str | bool):
        return Cell(ordinary(str(value)).strip())
    if isinstance(value, int | float):
        return Cell(Decimal(f"{value:.15g}"))  # Excel's own precision
    return Cell(Unusable.DATE)


def _add_marks_of_ods(parts: ZipFile, tabs: list[Tab]) -> None:
    for index, (row, column), bottom_right, is_an_error in marked_cells_of_ods(parts):
        tabs[index].merged[row, column] = bottom_right
        if is_an_error:
            tabs[index].rows.setdefault(row, {})[column] = Cell(Unusable.ERROR)


def _add_formatting(data: bytes, tabs: list[Tab]) -> None:
    """A tab that openpyxl cannot read, as in a Strict file, is left without its formatting."""
    with warnings.catch_warnings(action="ignore"):  # about features that it would not save
        try:
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
            with_formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        except Exception:  # it raises all kinds on a style that it does not know
            return
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        for tab in tabs:
            if tab.title in sheets:
                _mark_missing_results(tab, sheets[tab.title], with_formulas[tab.title])
                _format(tab, sheets[tab.title])


def _mark_missing_results(tab: Tab, results: Worksheet, formulas: Any) -> None:
    """A program that cannot calculate stores nothing, or 0, in place of a formula's result."""
    formulas.reset_dimensions()
    for cell in (cell for row in formulas.iter_rows() for cell in row if cell.data_type == "f"):
        result = results.cell(cell.row, cell.column)
        if not result.value and result.data_type == "n":
            tab.rows.setdefault(cell.row, {})[cell.column] = Cell(Unusable.NO_RESULT)
    tab.rows = dict(sorted(tab.rows.items()))


def _format(tab: Tab, sheet: Worksheet) -> None:
    tab.shows_formatting = True
    for number, row in tab.rows.items():
        for column, cell in row.items():
            row[column] = _formatted(cell, sheet.cell(number, column))
    comments = (cell.comment for cells in sheet.iter_rows() for cell in cells)
    tab.comments = [shortened(comment.text) for comment in comments if comment]
    tab.hidden_rows = {number for number, row in sheet.row_dimensions.items() if row.hidden}
    for columns in sheet.column_dimensions.values():
        if columns.hidden and columns.min and columns.max:
            tab.hidden_columns.update(range(columns.min, columns.max + 1))
    for side in ("Header", "Footer"):
        for margin in (getattr(sheet, page + side) for page in ("odd", "even", "first")):
            texts = margin.left.text, margin.center.text, margin.right.text
            tab.margins += filter(None, texts)


def _formatted(cell: Cell, source: Any) -> Cell:
    """Return the cell with its number format, and with what its fonts say."""
    is_struck, marked = bool(source.font.strike), ""
    for run in source.value if isinstance(source.value, CellRichText) else ():
        font = getattr(run, "font", source.font)
        is_struck = is_struck or bool(font.strike and str(run).strip())
        is_raised = font.vertAlign in ("superscript", "subscript")
        marked += f"{_RAISED}{run}{_RAISED}" if is_raised else str(run)
    return Cell(cell.value, source.number_format, is_struck, bool(_RAISED_DIGIT.search(marked)))


def _shapes(parts: ZipFile) -> Iterator[str]:
    """Neither library reads a text box, so its words are taken from the drawing's part."""
    for name in parts.namelist():
        if re.fullmatch(r"xl/drawings/[^/]*\.xml", name):
            drawing = parts.read(name).decode(errors="replace")
            for shape in re.split(r"<(?:\w+:)?(?:sp|cxnSp)[ >]", drawing)[1:]:
                yield shortened(" ".join(re.findall(r"<a:t>([^<]*)", shape)))
