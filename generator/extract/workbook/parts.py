"""The parts of a zipped workbook, as streams of XML elements.

Names are given without their prefixes, by which the dialects of one format differ.
"""

import io
from collections.abc import Container, Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from generator import limits
from generator.errors import error, quoted
from generator.extract.spreadsheet import Allowance, DamagedWorkbook
from generator.files.freshness import stamps_in

_PROPERTIES = "docProps/core.xml"
_CHUNK_BYTES = 128 * 1024
_LONGEST_ELEMENT_BYTES = 2 * limits.MB  # expat reads an unfinished tag again with every chunk
_ITEMS_A_PART = 30  # opening a part takes about as long as reading so many elements
_DEEPEST = 100  # levels of elements: far more than any real workbook has


class ZippedParts:
    """The files inside an .xlsx or .ods file, which their standards call parts."""

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        self.allowance = allowance
        self._archive = ZipFile(io.BytesIO(data))
        entries = self._archive.infolist()
        if sum(entry.file_size for entry in entries) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MB
            message = f"unpacks to over the limit of {limit} MB. Make it smaller."
            raise error(message, allowance.path)
        self._entries: dict[str, ZipInfo] = {}
        allowance.spend(items=len(entries))
        for entry in entries:
            if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError("packed like no workbook, and not unpacked a little at a time")
            name = _comparable(entry.filename)
            if name in self._entries and not name.endswith("/"):
                raise DamagedWorkbook(f"two parts are named {quoted(entry.filename)}")
            self._entries[name] = entry

    def has(self, part: str) -> bool:
        """Whether the workbook holds a part of this name."""
        return _comparable(part) in self._entries

    def is_ours(self) -> bool:
        """Whether torquesheet built the workbook, as the stamps among its keywords show."""
        if not self.has(_PROPERTIES):
            return False
        with self._archive.open(self._entries[_comparable(_PROPERTIES)]) as properties:
            return bool(stamps_in(properties.read(_CHUNK_BYTES)))

    def elements(self, part: str, whole: Container[str] = ()) -> Iterator[Element]:
        """Yields a part's elements in order.

        Those that `whole` names come with their content, and any other with its attributes alone.
        """
        if not self.has(part):
            raise DamagedWorkbook(f"its part {quoted(part)} is missing")
        self.allowance.spend(items=_ITEMS_A_PART)
        parser = _ElementParser(whole, self.allowance)
        with self._archive.open(self._entries[_comparable(part)]) as source:
            for chunk in iter(lambda: source.read(_CHUNK_BYTES), b""):
                yield from parser.feed(chunk)
        yield from parser.feed(b"", is_last=True)

    def each(self, part: str, *names: str) -> Iterator[Element]:
        """Yields only the elements that have one of these names, each with its content."""
        for element in self.elements(part, whole=names):
            if element.tag in names:
                yield element


def _comparable(part: str) -> str:
    """A part's name counts in any letter case and with either slash, and may be escaped."""
    return unquote(part).replace("\\", "/").lstrip("/").lower()


class _ElementParser:
    """Turns XML into elements as it comes, and holds no more of the tree than was asked for."""

    def __init__(self, whole: Container[str], allowance: Allowance) -> None:
        self._whole = whole
        self._allowance = allowance
        self._bytes_since_ready = 0
        self._ready: list[Element] = []
        self._depth = 0
        self._builder: TreeBuilder | None = None  # of the whole element that is open
        self._builder_depth = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._open
        self._expat.EndElementHandler = self._close
        self._expat.StartDoctypeDeclHandler = _refuse_document_type

    def feed(self, chunk: bytes, is_last: bool = False) -> list[Element]:
        """Returns the elements that this stretch of the XML has made ready."""
        self._expat.Parse(chunk, is_last)
        ready, self._ready = self._ready, []
        element_count = chunk.count(b"<") - chunk.count(b"</")
        attribute_count = chunk.count(b"=")
        self._allowance.spend(element_count + attribute_count // 4, characters=len(chunk))
        self._bytes_since_ready = 0 if ready else self._bytes_since_ready + len(chunk)
        if self._bytes_since_ready > _LONGEST_ELEMENT_BYTES:
            raise DamagedWorkbook("one cell or setting in it is far longer than Excel allows")
        return ready

    def _open(self, name: str, settings: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise ValueError("the XML is nested like no workbook")
        tag = _without_prefix(name)
        if self._builder is None and tag in self._whole:
            self._builder, self._builder_depth = TreeBuilder(), self._depth
            self._expat.CharacterDataHandler = self._builder.data
        if self._builder is None:
            self._ready.append(Element(tag, settings))
        else:
            self._builder.start(tag, settings)

    def _close(self, name: str) -> None:
        if self._builder is not None:
            element = self._builder.end(_without_prefix(name))
            if self._depth == self._builder_depth:
                self._ready.append(element)
                self._builder = None
                self._expat.CharacterDataHandler = None
        self._depth -= 1


def _refuse_document_type(*_declaration: object) -> None:
    """A document type can define entities that unfold to any length. No workbook has one."""
    raise ValueError("the XML has a document type")


def attributes(element: Element) -> dict[str, str]:
    """Returns an element's attributes by their names without a prefix."""
    settings = {}
    for name, value in element.items():
        if not name.startswith("xmlns:"):
            settings[_without_prefix(name)] = value
    return settings


@lru_cache(maxsize=1024)
def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]
