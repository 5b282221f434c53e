"""All that reaches into ReportLab's private parts: its file writer and its TrueType reader.

Its canvas cannot tag a page, and needs settings and a font registry that the whole process
shares. So pages are written as PDF objects here, and nothing of ReportLab's is changed.
"""

import hashlib
import io
import threading
import zlib
from dataclasses import dataclass
from typing import Any

from reportlab.pdfbase.pdfdoc import PDFDocument, PDFObject
from reportlab.pdfbase.ttfonts import TTFontFile


@dataclass(eq=False)
class _Object(PDFObject):
    body: bytes = b""

    def format(self, document: object) -> bytes:
        return self.body


class PdfFile:
    """Numbered objects. Each is known by its reference, as in `7 0 R`."""

    def __init__(self) -> None:
        self._document: Any = PDFDocument(invariant=1, pdfVersion=(1, 7))
        self._objects: dict[str, _Object] = {}

    def reserve(self) -> str:
        """For an object that others refer to before it can be written."""
        self._document.Reference(entry := _Object())
        self._objects[reference := f"{self._document.objectcounter} 0 R"] = entry
        return reference

    def add(self, body: str | bytes, reserved: str = "") -> str:
        reference = reserved or self.reserve()
        self._objects[reference].body = body.encode("latin-1") if isinstance(body, str) else body
        return reference

    def to_bytes(self, catalog: str, info: str, identity: str) -> bytes:
        """The file's id comes from `identity` alone, so no clock is in it."""
        document = self._document
        document.Catalog, document.info = (_Object(x.encode("latin-1")) for x in (catalog, info))
        document.signature = hashlib.md5(identity.encode(), usedforsecurity=False)
        return bytes(document.format())


def stream(data: bytes, entries: str = "", compress: bool = True) -> bytes:
    if compress:
        data, entries = zlib.compress(data), f"{entries}/Filter/FlateDecode"
    return b"<<%b/Length %d>>\nstream\n%b\nendstream" % (entries.encode(), len(data), data)


def string(text: str) -> str:
    if text.isascii():
        return f"({escaped(text)})"
    return f"<FEFF{text.encode('utf-16-be').hex()}>"


def escaped(text: str) -> str:
    return text.replace("\\", r"\\").replace("(", r"\(").replace(")", r"\)")


class Face:
    """One TrueType font. Lengths are in thousandths of the type size."""

    def __init__(self, data: bytes) -> None:
        file: Any = TTFontFile(io.BytesIO(data))
        self._file, self._lock = file, threading.Lock()
        self.name = "".join(c for c in file.name.decode("latin-1") if c.isascii() and c.isalnum())
        self.widths: dict[str, float] = {
            chr(code): file.charWidths[code] for code, glyph in file.charToGlyph.items() if glyph
        }
        self.missing_width: float = file.defaultWidth
        self.metrics = (
            f"/Ascent {file.ascent:g}/Descent {file.descent:g}/CapHeight {file.capHeight:g}"
            f"/ItalicAngle {file.italicAngle:g}/StemV {file.stemV:g}"
            f"/FontBBox[{' '.join(f'{edge:g}' for edge in file.bbox)}]"
        )

    def subset(self, characters: str) -> bytes:
        """A font in which each character has its position for a code."""
        with self._lock:  # the reader has one position in the file
            return bytes(self._file.makeSubset(list(map(ord, characters))))
