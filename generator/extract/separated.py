"""The rows of a text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
from pathlib import Path

from clevercsv import Detector

from generator import limits
from generator.errors import error
from generator.extract.tabs import EXCEL_ERRORS, Cell, Tab, Unusable

_SAMPLE = 10_000  # characters, by which the separator is found
# Excel's first line `sep=;`, which it may have quoted and padded when it saved the file again.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)


def csv_rows(text: str, path: Path) -> list[list[str]]:
    """Return each row's fields. A quote that is never closed is an error."""
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    if text.count(separator) + text.count("\n") > limits.CELLS:
        raise error(f"has over {limits.CELLS:,} cells, which is the limit. Split it.", path)
    # A strict reader would refuse the spaces that people type after a closing quote.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows = []
    try:
        for fields in reader:
            if any(_holds_a_row(field, separator, len(fields)) for field in fields):
                raise csv.Error("a quote takes the next row into one cell")
            rows.append(fields)
    except csv.Error as failure:
        fix = 'Close every quote, write no ditto mark ("), and keep a cell'
        message = f"is not valid CSV: {failure}. {fix} to {limits.TEXT:,} characters."
        raise error(f"row {len(rows) + 1} {message}", path, len(rows) + 1) from None
    return rows


def tab_of(rows: list[list[str]]) -> Tab:
    """Return the rows as a tab. A text has no formatting that could be hidden."""
    tab = Tab(shows_formatting=True)
    for number, fields in enumerate(rows, 1):
        for column, text in enumerate(map(str.strip, fields), 1):
            if text:
                cell = Cell(Unusable.ERROR if text in EXCEL_ERRORS else text)
                tab.rows.setdefault(number, {})[column] = cell
    return tab


def _holds_a_row(field: str, separator: str, count: int) -> bool:
    """Two ditto marks quote all between them: a line break, figures, and a row's separators."""
    separators = field.count(separator)
    if "\n" not in field or count < 2 or not separators:
        return False
    return separators % (count - 1) == 0 and bool(re.search(r"\d[.,]\d", field))


def _separator(text: str) -> str:
    dialect = Detector().detect(text.strip()[:_SAMPLE], delimiters=list(",;\t|"))
    return dialect.delimiter if dialect and dialect.delimiter else ","
