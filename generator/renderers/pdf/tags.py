"""The structure of a document as it reads, for screen readers and archives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from generator.renderers.pdf.internals import PdfFile, string

_LONGEST_ALT = 8_000  # characters; PDF/A limits a string


@dataclass(eq=False)
class Tag:
    kind: str  # a standard structure type: H1, P, Table, TD, ...
    alt: str = ""  # what a figure or a link means, in words
    attributes: str = ""
    children: list["Tag"] = field(default_factory=list)

    def add(self, kind: str, alt: str = "", attributes: str = "") -> "Tag":
        self.children.append(child := Tag(kind, alt, attributes))
        return child

    def add_cell(self, heads: str = "", rows: int = 1, columns: int = 1) -> "Tag":
        """`heads` is Row or Column for a head, else empty."""
        attributes = f"/Scope/{heads}" if heads else ""
        if rows > 1:
            attributes += f"/RowSpan {rows}"
        if columns > 1:
            attributes += f"/ColSpan {columns}"
        return self.add("TH" if heads else "TD", attributes=attributes and f"/O/Table{attributes}")


class Structure:
    """Gathers what each tag marks while the pages are drawn, then writes the tree."""

    def __init__(self, file: PdfFile) -> None:
        self._file = file
        self._marks: dict[Tag, list[tuple[str, int | str]]] = {}  # a page, and a mark or a link
        self._owners: list[list[Tag] | Tag] = []  # by key: of a page's marks, or of a link
        self._references: dict[Tag, str] = {}
        self._page, self._marked = "", list[Tag]()

    def begin_page(self, page: str) -> int:
        """Returns the page's key."""
        self._page, self._marked = page, []
        self._owners.append(self._marked)
        return len(self._owners) - 1

    def mark(self, tag: Tag | None) -> str:
        """The operator that opens a tag's content; with no tag, a footer's."""
        if tag is None:
            return "/Artifact<</Type/Pagination>>BDC"
        self._marks.setdefault(tag, []).append((self._page, number := len(self._marked)))
        self._marked.append(tag)
        return f"/{tag.kind}<</MCID {number}>>BDC"

    def link(self, tag: Tag, annotation: str) -> int:
        """Returns the annotation's key."""
        self._marks.setdefault(tag, []).append((self._page, annotation))
        self._owners.append(tag)
        return len(self._owners) - 1

    def write(self, tags: Iterable[Tag]) -> str:
        root = self._file.reserve()
        document = self._write(Tag("Document", children=list(tags)), root)
        owners = self._file.add(f"<</Nums[{' '.join(self._numbered_owners())}]>>")
        return self._file.add(
            f"<</Type/StructTreeRoot/K {document}/ParentTreeNextKey {len(self._owners)}"
            f"/ParentTree {owners}>>",
            root,
        )

    def _write(self, tag: Tag, parent: str) -> str:
        self._references[tag] = own = self._file.reserve()
        marks = self._marks.get(tag, [])
        page = marks[0][0] if marks else ""
        kids = [_kid(mark, on, page) for on, mark in marks]
        kids += (self._write(child, own) for child in tag.children)
        entries = f"/S/{tag.kind}/P {parent}/K[{' '.join(kids)}]"
        if page:
            entries += f"/Pg {page}"
        if tag.alt:
            entries += f"/Alt{string(tag.alt[:_LONGEST_ALT])}"
        if tag.attributes:
            entries += f"/A<<{tag.attributes}>>"
        return self._file.add(f"<<{entries}>>", own)

    def _numbered_owners(self) -> Iterator[str]:
        for key, owner in enumerate(self._owners):
            if isinstance(owner, Tag):
                yield f"{key} {self._references[owner]}"
            else:
                yield f"{key}[{' '.join(self._references[tag] for tag in owner)}]"


def _kid(mark: int | str, page: str, tags_page: str) -> str:
    if isinstance(mark, str):
        return f"<</Type/OBJR/Pg {page}/Obj {mark}>>"
    return str(mark) if page == tags_page else f"<</Type/MCR/Pg {page}/MCID {mark}>>"
