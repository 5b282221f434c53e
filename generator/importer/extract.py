"""A sheet's file as plain text: a tab between cells, a blank line between paragraphs."""

import csv
import io
import re
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from generator import limits
from generator.errors import TorquesheetError, error
from generator.importer.head import YIELD_LABEL
from generator.importer.markup import without_markup
from generator.importer.pdf import pdf_text
from generator.model.figures import decimals_of, round_half_up
from generator.model.threads import inch_diameter
from generator.readers.cells import Cell, Number, Unusable
from generator.readers.text import decode, ordinary, read_bytes
from generator.readers.workbook import workbook_tabs

_MOST_TEXT = 400_000  # characters


def sheet_text(path: Path) -> str:
    data = read_bytes(path, limits.SHEET_BYTES)
    if b"%PDF-" in data[:1024] or path.suffix.lower() == ".pdf":
        text = pdf_text(data, path)
        if not text.strip():
            raise _scan(path)
    elif data.startswith(b"PK\x03\x04") or path.suffix.lower() == ".xlsx":
        text = _from_workbook(data, path)
    elif data.startswith((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")):
        raise _scan(path)
    else:
        text = _from_text(_short(decode(data, path), path))
    return re.sub(r"\s{2,}", _one_gap, _short(ordinary(text), path))


def _one_gap(run: re.Match[str]) -> str:
    return "\n" * min(2, run[0].count("\n")) or ("\t" if "\t" in run[0] else " ")


def _short(text: str, path: Path) -> str:
    if len(text) > _MOST_TEXT:
        raise error("is not a torque sheet: it is far too long. Give one sheet a file.", path)
    return text


def _scan(path: Path) -> TorquesheetError:
    return error("has no text, so it is a scan or a picture. Run OCR on it, and import that.", path)


def _from_text(text: str) -> str:
    """A sheet saved as CSV shows its separator in the units row."""
    separator = re.search(r'(?:lbf|kN)"? *([,;]) *"?(?:lbf|kN)', text)
    if not separator:
        return without_markup(text)
    lines, in_prose = [], False
    with suppress(csv.Error):
        for row in csv.reader(io.StringIO(text), delimiter=separator[1]):
            in_prose = in_prose or "Assumptions" in "".join(row)
            cells = (cell.replace("\n", " ") for cell in row if cell.strip())
            lines.append((separator[1] if in_prose else "\t").join(cells))
        return without_markup("\n".join(lines))
    return text


def _from_workbook(data: bytes, path: Path) -> str:
    """Only the tabs that hold a sheet."""
    lines = []
    for rows in workbook_tabs(data, path).values():
        if not any(YIELD_LABEL.search(str(cell)) for _, cells in rows for cell in cells.values()):
            continue
        for number, cells in rows:
            for cell in cells.values():
                if cell is Unusable.NO_RESULT:
                    raise error(f"row {number}: {Unusable.NO_RESULT.value}", path, number)
            lines.append("\t".join(map(_displayed, cells.values())))
    return "\n\n".join(lines)


def _displayed(cell: Cell) -> str:
    """As Excel shows it, since that is what was published."""
    if not isinstance(cell, Number):
        return f"[{cell.name.lower()}]" if isinstance(cell, Unusable) else " ".join(cell.split())
    if not cell.value.is_finite() or abs(cell.value.adjusted()) > 15:
        return str(cell)
    value = Fraction(round_half_up(Fraction(cell.value), 9))
    if "/" in cell.format:
        return inch_diameter(value).label
    if label := re.fullmatch(r'"(#\d+)"', cell.format):
        return label[1]
    if not (digits := re.search(r"0(?:\.(0*)(#*))?(?![#,0])", cell.format)):
        return f"{round_half_up(value, 6).normalize():f}"
    least, optional = len(digits[1] or ""), len(digits[2] or "")
    needed = decimals_of(round_half_up(value, least + optional).normalize())
    return "M" * cell.format.startswith('"M"') + f"{round_half_up(value, max(least, needed)):f}"
