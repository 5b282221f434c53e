"""The structure of a document as it reads, for screen readers and archives."""

from collections.abc import Iterable
from typing import NamedTuple

from generator.datasheet.formats.pdf.reportlab_internals import PdfFile, string

_LONGEST_ALT = 8_000  # characters; PDF/A limits a string


class Tag:
    """One element of the structure, such as a paragraph, a table or a cell."""

    __slots__ = "alt", "attributes", "children", "kind"

    def __init__(self, kind: str, alt: str = "", attributes: str = "") -> None:
        self.kind = kind  # a standard structure type: H1, P, Table, TD and so on
        self.alt = alt  # what a figure or a link means, in words
        self.attributes = attributes
        self.children: list[Tag] = []

    def add(self, kind: str, alt: str = "", attributes: str = "") -> "Tag":
        """Add a last child, and return it."""
        child = Tag(kind, alt, attributes)
        self.children.append(child)
        return child

    def add_cell(self, heads: str = "", rows: int = 1, columns: int = 1) -> "Tag":
        """Add a cell to this row, and return it. `heads` is Row or Column if the cell is a head."""
        kind, attributes = "TD", ""
        if heads:
            kind, attributes = "TH", f"/Scope/{heads}"
        if rows > 1:
            attributes += f"/RowSpan {rows}"
        if columns > 1:
            attributes += f"/ColSpan {columns}"
        if attributes:
            attributes = f"/O/Table{attributes}"
        return self.add(kind, attributes=attributes)


class _TaggedContent(NamedTuple):
    page: str  # its reference
    identifier: int | str  # the number of a piece of the page's content, or a link's reference


class Structure:
    """Gathers what each tag stands for while the pages are drawn, and then writes the tree.

    The tree also leads back from content to tags. For that, each page and each link gets a key.
    """

    def __init__(self, file: PdfFile) -> None:
        self._file = file
        self._contents: dict[Tag, list[_TaggedContent]] = {}
        self._owners: list[list[Tag] | Tag] = []  # by key: a page's tags, or a link's tag
        self._references: dict[Tag, str] = {}
        self._page = ""  # the reference of the page that is being drawn
        self._page_tags: list[Tag] = []  # the tag of each piece of its content

    def begin_page(self, page: str) -> int:
        """Start on the page with this reference, and return its key."""
        self._page, self._page_tags = page, []
        self._owners.append(self._page_tags)
        return len(self._owners) - 1

    def mark(self, tag: Tag | None) -> str:
        """Return the operator that opens a piece of a tag's content, or with no tag the footer."""
        if tag is None:
            return "/Artifact<</Type/Pagination/Subtype/Footer>>BDC"
        number = len(self._page_tags)
        self._contents.setdefault(tag, []).append(_TaggedContent(self._page, number))
        self._page_tags.append(tag)
        return f"/{tag.kind}<</MCID {number}>>BDC"

    def link(self, tag: Tag, annotation: str) -> int:
        """Give a link's annotation to its tag, and return the link's key."""
        self._contents.setdefault(tag, []).append(_TaggedContent(self._page, annotation))
        self._owners.append(tag)
        return len(self._owners) - 1

    def write(self, tags: Iterable[Tag]) -> str:
        """Write the tree that has these tags at its top, and return the reference of its root."""
        root = self._file.reserve()
        document = Tag("Document")
        document.children += tags
        top = self._write_tag(document, root)
        owners = self._write_owners()
        return self._file.add(
            f"<</Type/StructTreeRoot/K {top}/ParentTreeNextKey {len(self._owners)}"
            f"/ParentTree {owners}>>",
            root,
        )

    def _write_tag(self, tag: Tag, parent: str) -> str:
        reference = self._file.reserve()
        self._references[tag] = reference
        contents = self._contents.get(tag, [])
        page = contents[0].page if contents else ""
        kids = [_kid(content, page) for content in contents]
        kids += [self._write_tag(child, reference) for child in tag.children]
        entries = f"/S/{tag.kind}/P {parent}/K[{' '.join(kids)}]"
        if page:
            entries += f"/Pg {page}"
        if tag.alt:
            entries += f"/Alt{string(tag.alt[:_LONGEST_ALT])}"
        if tag.attributes:
            entries += f"/A<<{tag.attributes}>>"
        return self._file.add(f"<<{entries}>>", reference)

    def _write_owners(self) -> str:
        entries = []
        for key, owner in enumerate(self._owners):
            if isinstance(owner, Tag):
                entries.append(f"{key} {self._references[owner]}")
            else:
                references = " ".join(self._references[tag] for tag in owner)
                entries.append(f"{key}[{references}]")
        return self._file.add(f"<</Nums[{' '.join(entries)}]>>")


def _kid(content: _TaggedContent, tags_page: str) -> str:
    """Return how a tag refers to a piece of content. On the tag's own page, a number will do."""
    page, identifier = content
    if isinstance(identifier, str):
        return f"<</Type/OBJR/Pg {page}/Obj {identifier}>>"
    if page == tags_page:
        return str(identifier)
    return f"<</Type/MCR/Pg {page}/MCID {identifier}>>"
