"""The sheets in a file as plain text, in whichever format its content shows it to be."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from generator import limits
from generator.errors import TorquesheetError, error
from generator.importer.markup import without_markup
from generator.importer.pdf import pdf_printouts
from generator.importer.printout import Printout
from generator.importer.webpage import page_printouts
from generator.importer.workbook import tab_printouts
from generator.readers.text import decode, ordinary, read_bytes
from generator.readers.workbook import OFFICE_97, read_tabs

_MOST_TEXT = 400_000  # characters of one sheet
_ZIP = b"PK\x03\x04"
_PICTURES = b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8", b"RIFF"
_AS_PDF = "Save it as PDF from the program that opens it, and use that."
_AS_XLSX = "Save it as .xlsx, and use that."
_NOT_READ = [  # how a file begins, the name of a part in it, what it is, and the fix
    (_ZIP, b"word/document", "a Word file", _AS_PDF),
    (_ZIP, b"ppt/presentation", "a PowerPoint file", _AS_PDF),
    (_ZIP, b"xl/workbook.bin", "a binary Excel workbook (.xlsb)", _AS_XLSX),
    (_ZIP, b"opendocument.spreadsheet", "an OpenDocument spreadsheet", _AS_XLSX),
    (_ZIP, b"opendocument.", "an OpenDocument file", _AS_PDF),
    (_ZIP, b"Index/Document.iwa", "an Apple Numbers or Pages file", _AS_PDF),
    (_ZIP, b"FixedDocumentSequence", "an XPS file", "Print it to PDF, and use that."),
    (OFFICE_97, "WordDocument".encode("utf-16-le"), "a Word file", _AS_PDF),
    (OFFICE_97, "PowerPoint Document".encode("utf-16-le"), "a PowerPoint file", _AS_PDF),
    (OFFICE_97, "__substg1.0".encode("utf-16-le"), "an Outlook message", "Save its attachment."),
    (b"{\\rtf", b"", "an RTF file", _AS_PDF),
    (b"%!PS", b"", "a PostScript file", "Convert it to PDF, and use that."),
]


def printouts(path: Path) -> list[Printout]:
    data = read_bytes(path, limits.SHEET_BYTES)
    _refuse_other_formats(data, path)
    if data.startswith((_ZIP, OFFICE_97)) or path.suffix.lower() == ".xlsx":
        found = tab_printouts(read_tabs(data, path, as_printed=True), path)
    elif b"%PDF-" in data[:1024] or path.suffix.lower() == ".pdf":
        if not (found := pdf_printouts(data, path)):
            raise _scan(path)
    elif re.match(r"\s*<(!doctype html|html)", text := decode(data, path), re.I):
        found = page_printouts(text)
    else:
        found = [Printout(_from_text(_short(text, path)))]
    return [
        replace(each, text=re.sub(r"\s{2,}", _one_gap, _short(ordinary(each.text), path)))
        for each in found
    ]


def _refuse_other_formats(data: bytes, path: Path) -> None:
    if data.startswith(_PICTURES) or data[4:8] == b"ftyp":
        raise _scan(path)
    if b"xl/workbook.xml" in data and data.startswith(_ZIP) and b"word/document" not in data:
        return
    for start, part, kind, fix in _NOT_READ:
        if data.startswith(start) and part in data:
            raise error(f"is {kind}, which is not read. {fix}", path)
    if data.startswith(_ZIP) and path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise error("is a zip archive. Unpack it, and use the files in it.", path)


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
