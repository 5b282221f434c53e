"""The rows of a text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re
from pathlib import Path

from clevercsv import Detector

from generator import limits
from generator.errors import error

_SAMPLE = 10_000  # characters, by which the separator is found
# Excel's first line `sep=;`, which it may have quoted and padded when it saved the file again.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)


def csv_rows(text: str, path: Path) -> list[list[str]]:
    """Return each row's fields. A quote that is never closed is an error."""
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    # A strict reader would refuse the spaces that people type after a closing quote.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows = []
    try:
        for fields in reader:
            rows.append(fields)
    except csv.Error as failure:
        fix = 'Close every quote, write no ditto mark ("), and keep a cell'
        message = f"is not valid CSV: {failure}. {fix} to {limits.TEXT:,} characters."
        raise error(f"row {len(rows) + 1} {message}", path, len(rows) + 1) from None
    return rows


def _separator(text: str) -> str:
    dialect = Detector().detect(text.strip()[:_SAMPLE], delimiters=list(",;\t|"))
    return dialect.delimiter if dialect and dialect.delimiter else ","
