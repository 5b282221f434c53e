"""All that reaches into ReportLab's private parts: its file writer and its TrueType reader.

Its canvas cannot tag a page, and needs settings and a font registry that the whole process
shares. So pages are written as PDF objects here, and nothing of ReportLab's is changed.
"""

import hashlib
import io
import re
import threading
import zlib
from typing import Any

from reportlab.pdfbase.pdfdoc import PDFDocument, PDFObject
from reportlab.pdfbase.ttfonts import TTFontFile


class _WrittenObject(PDFObject):
    """An object whose bytes we have written ourselves."""

    def __init__(self, body: bytes = b"") -> None:
        self.body = body

    def format(self, document: object) -> bytes:
        """Return the bytes, when ReportLab asks for them."""
        return self.body


class PdfFile:
    """A file of numbered objects. Each is known by its reference, as in `7 0 R`."""

    def __init__(self) -> None:
        self._document: Any = PDFDocument(invariant=1, pdfVersion=(1, 7))
        self._objects: dict[str, _WrittenObject] = {}

    def reserve(self) -> str:
        """Return the reference of a new object, which others refer to before it can be written."""
        empty = _WrittenObject()
        self._document.Reference(empty)
        reference = f"{self._document.objectcounter} 0 R"
        self._objects[reference] = empty
        return reference

    def add(self, body: str | bytes, reserved: str = "") -> str:
        """Write a new object, or a reserved one, and return its reference."""
        reference = reserved or self.reserve()
        if isinstance(body, str):
            body = body.encode("latin-1")
        self._objects[reference].body = body
        return reference

    def to_bytes(self, root: str, info: str, identity: str) -> bytes:
        """Return the finished file. Its id comes from `identity` alone, so no clock is in it."""
        document = self._document
        document.Catalog = _WrittenObject(root.encode("latin-1"))
        document.info = _WrittenObject(info.encode("latin-1"))
        document.signature = hashlib.md5(identity.encode(), usedforsecurity=False)
        return bytes(document.format())


def stream(data: bytes, entries: str = "", compress: bool = True) -> bytes:
    """Return a stream object, with further entries in its dictionary."""
    if compress:
        data = zlib.compress(data)
        entries += "/Filter/FlateDecode"
    # A last byte that is a carriage return would be read as part of a line end of one line feed.
    line_end = b"\r\n" if data.endswith(b"\r") else b"\n"
    dictionary = f"<<{entries}/Length {len(data)}>>".encode()
    return b"%b\nstream\n%b%bendstream" % (dictionary, data, line_end)


def string(text: str) -> str:
    """Return a text as a PDF string, in UTF-16 unless it is plain ASCII."""
    if text.isascii():
        return f"({escaped(text)})"
    return f"<FEFF{text.encode('utf-16-be').hex()}>"


def escaped(text: str) -> str:
    """Return a text as it must stand between a PDF string's brackets."""
    return text.replace("\\", r"\\").replace("(", r"\(").replace(")", r"\)")


class Face:
    """One TrueType font. Lengths are in thousandths of the type size."""

    def __init__(self, data: bytes) -> None:
        file: Any = TTFontFile(io.BytesIO(data))
        self._file = file
        self._lock = threading.Lock()
        self.name = re.sub("[^A-Za-z0-9]", "", file.name.decode("latin-1"))
        self.widths: dict[str, float] = {  # of each character that it has a glyph for
            chr(code): file.charWidths[code] for code, glyph in file.charToGlyph.items() if glyph
        }
        self.missing_width: float = file.defaultWidth
        bounds = " ".join(f"{edge:g}" for edge in file.bbox)
        self.metrics = (
            f"/Ascent {file.ascent:g}/Descent {file.descent:g}/CapHeight {file.capHeight:g}"
            f"/ItalicAngle {file.italicAngle:g}/StemV {file.stemV:g}/FontBBox[{bounds}]"
        )

    def subset(self, characters: str) -> bytes:
        """Return a font with just these characters, each of which has its position for a code."""
        with self._lock:  # the reader has one position in the file
            return bytes(self._file.makeSubset(list(map(ord, characters))))
