"""A .csv file as a tab, with the rows that its quotes and separators may have broken."""

import csv
import re
from contextlib import suppress
from pathlib import Path

from generator import limits
from generator.datasheet.definitions.lists.column_heads import HeadRow, find_heads
from generator.errors import error
from generator.extract.delimited import QUOTE_FIX, CsvRow, filled_rows, possible_separators
from generator.extract.spreadsheet import TOO_LONG, TOO_WIDE, Allowance, SpreadsheetTab

_TOP = 100_000  # characters, within which the heads stand

_FIGURE_OR_DITTO = re.compile(
    r"""
    "? \s*+
    ( [.,]? \d [\d.,\s]*+ (ksi|psi|mpa|n/mm.*+)? )?     # 0,18 or 50 ksi; a ditto mark has none
    \s*+ "?
    """,
    re.IGNORECASE | re.VERBOSE,
)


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
    for row in filled_rows(text, separator, path, strict=True):
        if any(row.fields[limits.COLUMNS :]):
            raise error(TOO_WIDE, path, row.number)
        cells = row.cells()
        cells_to_read = cells.keys() & heads.columns.keys()
        tab.allowance.spend(items=2 * len(cells_to_read) + 2 * row.text.count("\n"))
        if _swallows_a_row(row, separator, heads):
            message = f"row {row.number}: a quote takes the next row into one cell. {QUOTE_FIX}"
            raise error(message, path, row.number)
        for column, cell in cells.items():
            tab.put(row.number, column, cell)
        tab.check_limits(path)
        field_counts[row.number] = len(row.fields)
    return tab, _uneven_rows(field_counts, heads)


def _separator_and_heads(text: str, path: Path) -> tuple[str, HeadRow] | None:
    """The first separator that gives a complete row of heads, or else the first that gives any."""
    first_found = None
    for separator in possible_separators(text):
        top_rows = filled_rows(text[:_TOP], separator, path, strict=False)
        heads = find_heads((row.number, row.cells()) for row in top_rows)
        if heads and heads.complete:
            return separator, heads
        if heads and not first_found:
            first_found = separator, heads
    return first_found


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
