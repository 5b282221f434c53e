"""Tells by its content what kind of file this is."""

import io
import re
import zipfile
from enum import Enum, auto
from pathlib import Path

from generator.errors import error

OFFICE_97 = b"\xd0\xcf\x11\xe0"  # how an .xls file begins


class FileKind(Enum):
    """The kinds of file that something here can open, or at least name."""

    WORKBOOK = auto()
    PDF = auto()
    EMAIL = auto()
    PICTURE = auto()
    TEXT = auto()  # which may be HTML


_ZIP = b"PK\x03\x04"
_PICTURES = b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8", b"RIFF"
_AS_PDF = "Save it as PDF from the program that opens it, and use that."
_AS_XLSX = "Save it as .xlsx, and use that."
_NOT_READ = [  # how a file begins, the name of a part in it, what it is, and the fix
    (_ZIP, b"word/document", "a Word file", _AS_PDF),
    (_ZIP, b"ppt/presentation", "a PowerPoint file", _AS_PDF),
    (_ZIP, b"xl/workbook.bin", "a binary Excel workbook (.xlsb)", _AS_XLSX),
    (_ZIP, b"opendocument.", "an OpenDocument file", _AS_PDF),
    (_ZIP, b"Index/Document.iwa", "an Apple Numbers or Pages file", _AS_PDF),
    (_ZIP, b"FixedDocumentSequence", "an XPS file", "Print it to PDF, and use that."),
    (OFFICE_97, "WordDocument".encode("utf-16-le"), "a Word file", _AS_PDF),
    (OFFICE_97, "PowerPoint Document".encode("utf-16-le"), "a PowerPoint file", _AS_PDF),
    (OFFICE_97, "__substg1.0".encode("utf-16-le"), "an Outlook message", "Save its attachment."),
    (b"{\\rtf", b"", "an RTF file", _AS_PDF),
    (b"%!PS", b"", "a PostScript file", "Convert it to PDF, and use that."),
]
_FIRST_MAIL_HEADER = re.compile(rb"[\w-]{1,60}:[ \t]|From ")
_MIME_HEADER = re.compile(rb"^(?:MIME-Version|Content-Type):", re.I | re.M)


def kind_of(data: bytes, path: Path) -> FileKind:
    """Return the file's kind. For another kind, raise an error that names it and the way out."""
    suffix = path.suffix.lower()
    if _is_picture(data):
        return FileKind.PICTURE
    if _is_email(data) or suffix == ".eml":
        return FileKind.EMAIL
    if data.startswith(_ZIP):
        return _kind_of_zip(data, path)
    _refuse_by_parts(data, data, path)
    if data.startswith(OFFICE_97) or suffix == ".xlsx":
        return FileKind.WORKBOOK
    return FileKind.PDF if _is_pdf(data) or suffix == ".pdf" else FileKind.TEXT


def _kind_of_zip(data: bytes, path: Path) -> FileKind:
    parts = _names_in_zip(data) + data[:100]  # OpenDocument begins with its media type
    if b"xl/workbook.xml" in parts.lower() or b"opendocument.spreadsheet" in parts:
        return FileKind.WORKBOOK
    _refuse_by_parts(data, parts, path)
    if path.suffix.lower() not in (".xlsx", ".xlsm", ".ods"):
        raise error("is a zip archive. Unpack it, and use the files in it.", path)
    return FileKind.WORKBOOK  # whose reader then says how it is damaged


def _refuse_by_parts(data: bytes, parts: bytes, path: Path) -> None:
    for start, part, kind, fix in _NOT_READ:
        if data.startswith(start) and part in parts:
            raise error(f"is {kind}, which is not read. {fix}", path)


def _names_in_zip(data: bytes) -> bytes:
    """Return the names of a zip's own parts, and not those of a workbook that is stored in it."""
    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:  # zipfile raises all kinds on a damaged file
        return b""
    return "\n".join(names).replace("\\", "/").encode()


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def _is_picture(data: bytes) -> bool:
    return data.startswith(_PICTURES) or data[4:8] == b"ftyp"


def _is_email(data: bytes) -> bool:
    headers = re.split(rb"\r?\n\r?\n", data[:100_000], maxsplit=1)[0]
    return bool(_FIRST_MAIL_HEADER.match(headers) and _MIME_HEADER.search(headers))
