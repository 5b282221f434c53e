"""Tags for screen readers and archives, and all else that needs ReportLab's private parts.

Everything on a page is either the content of a tag, or an artifact such as a rule. Nothing here
changes ReportLab for the rest of the process: it all belongs to one canvas.
"""

import hashlib
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.pdfbase.pdfdoc import PDFImageXObject, PDFObject, PDFStream
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph

_CREATOR = "torquesheet"
_LONGEST_STRING = 30_000  # PDF/A's limit; the stamps of a large catalog stand in the XMP alone
# Made by Little CMS, through Pillow, with a fixed date. It says: no copyright, use freely.
_PROFILE = Path(__file__).with_name("sRGB.icc").read_bytes()
_XMP = Path(__file__).with_name("metadata.xmp").read_text("utf-8")
_LATER = "% drawn later"  # holds a place in a page's drawing
_SCOPES = {"column head": "/Scope/Column", "row head": "/Scope/Row"}  # by a paragraph's style


class Metadata(NamedTuple):
    """What a file says of itself."""

    title: str
    author: str
    keywords: str


class RowHead(str):
    """A plain text in a table that names its row."""


class _Written(PDFObject):
    """An object of the file whose bytes are given."""

    def __init__(self, body: bytes = b"") -> None:
        self.body = body

    def format(self, document: object) -> bytes:
        """Return the bytes, when ReportLab asks for them."""
        return self.body


class _Tag(PDFObject):
    """One element of the structure, such as a paragraph, a table or a cell."""

    def __init__(self, entries: str) -> None:
        self.entries = entries
        self.reference = ""
        self.kids: list[str] = []
        self.is_marked = False  # whether it has content of its own on the page

    def format(self, document: object) -> bytes:
        """Return the element, when ReportLab asks for it."""
        return f"<<{self.entries}/K[{' '.join(self.kids)}]>>".encode("latin-1")


class TaggedCanvas(Canvas):
    """A canvas whose file passes PDF/UA-1 and PDF/A-2a, and has no clock in it."""

    _doc: Any
    _code: list[str]

    def __init__(self, *arguments: Any, metadata: Metadata, **options: Any) -> None:
        options["pdfVersion"] = 1, 7
        super().__init__(*arguments, **options)
        self.data = b""  # the file, once it is saved
        self.page_of: dict[object, int] = {}  # the number of each page that has an anchor
        self._metadata = metadata
        self._root = _Tag("/Type/StructTreeRoot")
        self._root.reference = self._add(self._root)
        self._open = [self._root]
        self._marked: list[str] = []  # the tag of each piece of this page's content
        self._owners: list[str] = []  # of each page's pieces, and of each link
        self._later: list[Callable[[], None]] = []
        self._in_artifact = False
        self.begin_tag("Document")

    @property
    def is_in_content(self) -> bool:
        """Whether what is drawn now already belongs to a tag, or is an artifact."""
        return self._in_artifact or self._open[-1].is_marked

    def begin_tag(self, kind: str, entries: str = "", is_marked: bool = False) -> None:
        """Open an element. A marked one holds what is drawn next, and any other holds elements."""
        parent = self._open[-1]
        tag = _Tag(f"/S/{kind}/P {parent.reference}{entries}")
        tag.reference, tag.is_marked = self._add(tag), is_marked
        parent.kids.append(tag.reference)
        self._open.append(tag)
        if is_marked:
            tag.kids.append(str(len(self._marked)))
            self.addLiteral(f"/{kind}<</MCID {len(self._marked)}>>BDC")
            self._marked.append(tag.reference)

    def end_tag(self) -> None:
        """Close the element that was opened last."""
        if self._open.pop().is_marked:
            self.addLiteral("EMC")

    @contextmanager
    def tagged(self, kind: str, alt: str = "") -> Iterator[None]:
        """Make what the block draws one element. `alt` says in words what it shows."""
        self.begin_tag(kind, f"/Alt{_string(alt)}" if alt else "", is_marked=True)
        yield
        self.end_tag()

    @contextmanager
    def footer(self) -> Iterator[None]:
        """Make what the block draws a footer, which is no part of the text."""
        self.addLiteral("/Artifact<</Type/Pagination/Subtype/Footer>>BDC")
        self._in_artifact = True
        yield
        self._in_artifact = False
        self.addLiteral("EMC")

    def link(self, destination: str, area: tuple[float, float, float, float], alt: str) -> None:
        """Make an area lead to a bookmarked page. The open element must be the link's."""
        tag = self._open[-1]
        self.linkRect(alt, destination, area, relative=1, F=4, StructParent=len(self._owners))
        link = self._doc.idToObject[self._doc.numberToId[self._doc.objectcounter]]  # the newest
        link.permitted = (*link.permitted, "StructParent")
        self._owners.append(tag.reference)
        tag.kids.append(f"<</Type/OBJR/Obj {self._reference_of(link)}>>")

    def later(self, draw: Callable[[], None]) -> None:
        """Draw in this place once all pages are laid out, as a page's number must be."""
        self.addLiteral(_LATER)
        self._later.append(draw)

    def showPage(self) -> None:
        """End the page, and tell it and its tags of each other."""
        super().showPage()
        page = self._doc.Pages.pages[-1]
        page.__NoDefault__ = [*page.__NoDefault__, "StructParents", "Tabs"]
        page.StructParents, page.Tabs = len(self._owners), "/S"
        self._owners.append(f"[{' '.join(self._marked)}]")
        for reference in self._marked:
            name = self._doc.numberToId[int(reference.partition(" ")[0])]
            self._doc.idToObject[name].entries += f"/Pg {self._reference_of(page)}"
        self._marked = []

    def save(self) -> None:
        """Finish the file, and keep it in `data`."""
        document = self._doc
        self._finish_pages()
        for font in document.delayedFonts:
            font.addObjects(document)
        self._mend_streams()
        self._add_archival_entries()
        document.Outlines.prepare(document, self)
        if document.Outlines.ready < 0:
            document.Catalog.Outlines = None
        self.data = bytes(document.format())

    def _finish_pages(self) -> None:
        """Draw what was left for later, and let the file's id come from its pages alone."""
        later = iter(self._later)
        self._doc.signature = hashlib.md5(usedforsecurity=False)
        for page in self._doc.Pages.pages:
            drawing, *pieces = page.stream.split(f"\n{_LATER}\n")
            for piece in pieces:
                self._code = []
                next(later)()
                drawing += "\n".join(["\nq", *self._code, "Q", piece])
            data = drawing.encode("latin-1")
            self._doc.signature.update(data)
            page.Contents = self._add(_stream(zlib.compress(data), "/Filter/FlateDecode"))
            page.stream = page.Trans = None

    def _mend_streams(self) -> None:
        """ReportLab maps a glyph to U+0000, and ends a stream with no line end. PDF/A bans both."""
        objects = self._doc.idToObject
        for name, each in list(objects.items()):
            if name.startswith("toUnicodeCMap:"):
                each.content = each.content.replace("> <0000>", "> <FFFD>")
            if isinstance(each, PDFStream | PDFImageXObject):
                written = each.format(self._doc).removesuffix(b"endstream\n")
                objects[name] = _Written(written + _end_of(written))

    def _add_archival_entries(self) -> None:
        title, author, keywords = self._metadata
        xmp = _XMP.format(
            title=escape(title), author=escape(author), creator=_CREATOR, keywords=keywords
        )
        owners = " ".join(f"{key} {owner}" for key, owner in enumerate(self._owners))
        self._root.entries += f"/ParentTree<</Nums[{owners}]>>"
        entries = {
            "StructTreeRoot": self._root.reference,
            "MarkInfo": "<</Marked true>>",
            "Lang": "(en-US)",
            "ViewerPreferences": "<</DisplayDocTitle true>>",
            "Metadata": self._add(_stream(xmp.encode(), "/Type/Metadata/Subtype/XML")),
            "OutputIntents": "[<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)"
            f"/DestOutputProfile {self._add(_stream(_PROFILE, '/N 3'))}>>]",
        }
        catalog = self._doc.Catalog
        catalog.__NoDefault__ = [*catalog.__NoDefault__, *entries]
        catalog.__Refs__ = [name for name in catalog.__Refs__ if name not in entries]
        for name, entry in entries.items():
            setattr(catalog, name, entry)
        info = f"/Title{_string(title)}/Author{_string(author)}/Creator{_string(_CREATOR)}"
        if len(keywords) <= _LONGEST_STRING:
            info += f"/Keywords{_string(keywords)}"
        self._doc.info = _Written(f"<<{info}>>".encode())

    def _add(self, new: PDFObject) -> str:
        """Add an object to the file, and return its reference."""
        self._doc.Reference(new)
        return self._reference_of(new)

    def _reference_of(self, added: Any) -> str:
        number, _ = self._doc.idToObjectNumberAndVersion[added.__InternalName__]
        return f"{number} 0 R"


class TaggedParagraph(Paragraph):
    """A paragraph that is an element of the kind that its style names, unless it is in a cell."""

    canv: TaggedCanvas
    _wrapped_at: float | None = None

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        """Break its lines only once for a width, though it is measured before it is drawn."""
        if self._wrapped_at is None or abs(width - self._wrapped_at) > 1e-6 or not self.has_lines:
            self._wrapped_at = width
            return super().wrap(width, height)
        return self.width, self.height

    @property
    def has_lines(self) -> bool:
        """Whether its lines are broken. A split that fails forgets them."""
        return hasattr(self, "blPara")

    def draw(self) -> None:
        """Draw it within its tag."""
        if self.canv.is_in_content:
            super().draw()
            return
        with self.canv.tagged(self.style.name):
            super().draw()


class TaggedFigure(Flowable):
    """A picture or a drawing, with the words that a screen reader says in its place."""

    canv: TaggedCanvas

    def __init__(self, picture: Flowable, alt: str) -> None:
        super().__init__()
        self._picture, self._alt = picture, alt
        self.width, self.height = picture.wrap(0, 0)

    def draw(self) -> None:
        """Draw it within its tag."""
        with self.canv.tagged("Figure", self._alt):
            self._picture.drawOn(self.canv, 0, 0)


def tag_layout(table: Any, event: str, *_: Any) -> None:
    """A `renderCB` for a Table that only lays things out. Its fills and rules are artifacts."""
    if event in ("startBG", "startLines"):
        table.canv.addLiteral("/Artifact BMC")
    elif event in ("endBG", "endLines"):
        table.canv.addLiteral("EMC")


def tag_table(table: Any, event: str, *details: Any) -> None:
    """A `renderCB` for a Table that is one to a screen reader too."""
    tag_layout(table, event)
    if event in ("startTable", "startRow"):
        table.canv.begin_tag("Table" if event == "startTable" else "TR")
    elif event == "startCell":
        _begin_cell(table, *details[:3])
    elif event in ("endTable", "endRow", "endCell"):
        table.canv.end_tag()


def count_rows(table: Any) -> int:
    """Return how many rows a table has, as after it was split."""
    return int(table._nrows)


def _begin_cell(table: Any, row: int, column: int, value: Any) -> None:
    content = value[0] if isinstance(value, tuple | list) else value
    scope = _SCOPES["row head"] if isinstance(content, RowHead) else ""
    if isinstance(content, Paragraph):
        scope = _SCOPES.get(content.style.name, "")
    spans = ""
    left, top, right, bottom = getattr(table, "_spanRanges", {}).get((column, row)) or (0,) * 4
    if (left, top) != (right, bottom):
        spans = f"/RowSpan {bottom - top + 1}/ColSpan {right - left + 1}"
    entries = f"/A<</O/Table{scope}{spans}>>" if scope or spans else ""
    is_text = isinstance(content, str | Paragraph)
    table.canv.begin_tag("TH" if scope else "TD", entries, is_marked=is_text)


def _stream(data: bytes, entries: str) -> _Written:
    start = f"<<{entries}/Length {len(data)}>>\nstream\n".encode()
    return _Written(start + data + _end_of(data))


def _end_of(data: bytes) -> bytes:
    """A last byte that is a carriage return would be read as part of a line end of one feed."""
    return b"\r\nendstream" if data.endswith(b"\r") else b"\nendstream"


def _string(text: str) -> str:
    return f"<FEFF{text.encode('utf-16-be').hex()}>"
