"""A .csv file as a tab, with the rows that its quotes and separators may have broken."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.datasheet.definitions.lists.column_heads import HeadRow, find_heads
from generator.errors import error
from generator.extract.spreadsheet import (
    EXCEL_ERRORS,
    TOO_LONG,
    TOO_WIDE,
    Allowance,
    CellValue,
    SpreadsheetTab,
    Unusable,
)

_SEPARATORS = ",;\t|"
_TOP = 100_000  # characters, within which the heads stand
_QUOTE_FIX = 'Close every quote, and write the value out in place of a ditto mark (").'

# Excel's first line `sep=;`, which it may have quoted and padded when it saved the file again.
_DECLARED_SEPARATOR = re.compile(r'"?sep=(?P<separator>.)"?[,;\t]*\n', re.IGNORECASE)
_FIGURE_OR_DITTO = re.compile(
    r"""
    "? \s*+
    ( [.,]? \d [\d.,\s]*+ (ksi|psi|mpa|n/mm.*+)? )?     # 0,18 or 50 ksi; a ditto mark has none
    \s*+ "?
    """,
    re.IGNORECASE | re.VERBOSE,
)


class CsvRow(NamedTuple):
    """One row of a .csv file, which takes several lines if a quoted cell does."""

    number: int
    fields: list[str]
    text: str  # as it stands in the file

    def cells(self) -> dict[int, CellValue]:
        """The filled cells, by their column's number."""
        cells: dict[int, CellValue] = {}
        for column, field in enumerate(self.fields[: limits.COLUMNS], start=1):
            text = field.strip()
            if text in EXCEL_ERRORS:
                cells[column] = Unusable.ERROR
            elif text:
                cells[column] = text
        return cells


def csv_tab(text: str, path: Path) -> tuple[SpreadsheetTab, dict[int, str]]:
    """Returns a file's cells, and a doubt for each row that has too few or too many fields.

    The tab is empty if no separator gives a row of heads.
    """
    if text.count("\n") > limits.EXCEL_ROWS:  # fewer may be empty ones that Excel wrote
        raise error(TOO_LONG, path)
    tab = SpreadsheetTab(Allowance(path))
    dialect = _separator_and_heads(text, path)
    if dialect is None:
        return tab, {}
    separator, heads = dialect
    field_counts = {}
    for row in _filled_rows(text, separator, path, strict=True):
        if any(row.fields[limits.COLUMNS :]):
            raise error(TOO_WIDE, path, row.number)
        cells = row.cells()
        cells_to_read = cells.keys() & heads.columns.keys()
        tab.allowance.spend(items=2 * len(cells_to_read) + 2 * row.text.count("\n"))
        if _swallows_a_row(row, separator, heads):
            message = f"row {row.number}: a quote takes the next row into one cell. {_QUOTE_FIX}"
            raise error(message, path, row.number)
        for column, cell in cells.items():
            tab.put(row.number, column, cell)
        tab.check_limits(path)
        field_counts[row.number] = len(row.fields)
    return tab, _uneven_rows(field_counts, heads)


def _separator_and_heads(text: str, path: Path) -> tuple[str, HeadRow] | None:
    """The first separator that gives a complete row of heads, or else the first that gives any."""
    declared = _DECLARED_SEPARATOR.match(text)
    separators = declared["separator"] if declared else _SEPARATORS
    first_found = None
    for separator in separators:
        top_rows = _filled_rows(text[:_TOP], separator, path, strict=False)
        heads = find_heads((row.number, row.cells()) for row in top_rows)
        if heads and heads.complete:
            return separator, heads
        if heads and not first_found:
            first_found = separator, heads
    return first_found


def _filled_rows(text: str, separator: str, path: Path, strict: bool) -> Iterator[CsvRow]:
    # A strict reader would refuse the spaces that people type after a closing quote.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n)', '"', text)
    source = io.StringIO(text)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)
    number, start = 0, 0
    try:
        for number, fields in enumerate(reader, start=1):
            end = source.tell()
            if "".join(fields).strip():
                yield CsvRow(number, fields, text[start:end])
            start = end
    except csv.Error as failure:
        fix = f"{_QUOTE_FIX} Keep a cell to {limits.TEXT:,} characters."
        message = f"row {number + 1} is not valid CSV: {failure}. {fix}"
        raise error(message, path, number + 1) from None


def _swallows_a_row(row: CsvRow, separator: str, heads: HeadRow) -> bool:
    """Whether a stray quote has joined two rows, which shows as two lines that hold figures."""
    lines = row.text.strip("\n").split("\n")
    if len(lines) == 1:
        return False
    like_rows = [line for line in lines if _looks_like_a_row(line, separator, heads)]
    return len(like_rows) > 1


def _looks_like_a_row(line: str, separator: str, heads: HeadRow) -> bool:
    """Whether a line has a yield and a K, with its quotes taken as ditto marks or as quotes."""
    readings = [line.split(separator)]
    with suppress(csv.Error):
        readings += csv.reader([line], delimiter=separator)
    for fields in readings:
        kinds_with_figures = set()
        for position, field in enumerate(fields[: limits.COLUMNS], start=1):
            if position in heads.columns and _is_figure_or_ditto(field.strip()):
                kinds_with_figures.add(heads.columns[position].kind)
        if kinds_with_figures >= {"yield_strength", "k"}:
            return True
    return False


def _is_figure_or_ditto(field: str) -> bool:
    return 0 < len(field) <= limits.LABEL and bool(_FIGURE_OR_DITTO.fullmatch(field))


def _uneven_rows(field_counts: dict[int, int], heads: HeadRow) -> dict[int, str]:
    """Doubts each row with a separator too few or too many, which moves its later values."""
    below = {row: count for row, count in field_counts.items() if row > heads.row}
    head_count = max(heads.texts)
    # Excel pads the heads, or every row below them, with empty fields.
    padded_heads = field_counts.get(heads.row, head_count)
    padded_rows = min(below.values(), default=0)
    most = max(padded_heads, padded_rows)
    doubts = {}
    for row, count in below.items():
        if not head_count <= count <= most:
            doubts[row] = (
                f"has {count} fields for {head_count} heads, so a value may be under the wrong "
                "one. Give it one field for each head, even if empty."
            )
    return doubts
