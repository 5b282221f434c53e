"""The rows of a text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.errors import error
from generator.extract.spreadsheet import EXCEL_ERRORS, CellValue, Unusable

_SEPARATORS = ",;\t|"
QUOTE_FIX = 'Close every quote, and write the value out in place of a ditto mark (").'
# Excel's first line `sep=;`, which it may have quoted and padded when it saved the file again.
_DECLARED_SEPARATOR = re.compile(r'"?sep=(?P<separator>.)"?[,;\t]*\n', re.IGNORECASE)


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


def filled_rows(text: str, separator: str, path: Path, strict: bool) -> Iterator[CsvRow]:
    """Yield each row that has a value. `strict` refuses a quote that is never closed."""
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
        fix = f"{QUOTE_FIX} Keep a cell to {limits.TEXT:,} characters."
        message = f"row {number + 1} is not valid CSV: {failure}. {fix}"
        raise error(message, path, number + 1) from None


def possible_separators(text: str) -> str:
    """Return the separator that the text declares, or else all that are in use."""
    declared = _DECLARED_SEPARATOR.match(text)
    return declared["separator"] if declared else _SEPARATORS
