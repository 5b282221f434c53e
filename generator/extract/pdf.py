"""Opens a PDF within limits of size, and gives the text and the annotations of each page."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader
from pypdf.errors import LimitReachedError

from generator import limits
from generator.errors import error
from generator.extract.additions import Addition, AdditionKind
from generator.extract.pdf_layout import Hints, PageText, lay_out
from generator.extract.pdf_text import DrawingBudget, DrawingReader, TooMuchDrawing
from generator.extract.text import shortened

_MOST_PAGES, _MOST_PAGES_OF_OURS = 100, 3 * limits.MATERIALS
# Bytes of drawing. A page of ours has about 21 kB, LibreOffice's 35 kB and a browser's 75 kB.
# A file may draw as much as one page may, and more in step with its size and its pages.
_MOST_DRAWING_ON_A_PAGE = limits.MB
_DRAWING_FOR_EACH_BYTE, _DRAWING_FOR_EACH_PAGE = 12, 100_000
_SILENT_ANNOTATIONS = {"/Link", "/Popup"}
# These hide nothing, and show their text only when they are opened.
_COMMENTS = {"/Text", "/Highlight", "/Underline", "/Squiggly", "/FileAttachment"}
_HIDDEN = 2  # among an annotation's flags


class PdfPage(NamedTuple):
    """What one page holds."""

    place: str  # as in `page 3`
    content: PageText
    annotations: list[Addition]

    @property
    def additions(self) -> list[Addition]:
        """Its annotations, and whatever else on it is no text."""
        unread = ["a picture"] if self.content.has_large_picture else []
        if self.content.covered:
            unread.insert(
                0, f'something that is painted over "{shortened(self.content.covered, 40)}"'
            )
        return [*self.annotations, *(Addition(AdditionKind.UNREAD, what) for what in unread)]

    @property
    def why_unread(self) -> str:
        """Why the page could say more than its text does, or nothing if it cannot."""
        content = self.content
        if content.draws_too_much:
            return "it draws far more than a sheet does"
        if content.has_large_picture:
            return "it is a scan or a picture"
        if not content.text.strip() and not content.is_blank:
            return "it has no text, only a drawing"
        characters = "".join(content.text.split())
        if sum(map(str.isprintable, characters)) < 0.8 * len(characters):
            return "its text cannot be made out"
        unread = [each.text for each in self.annotations if each.kind is AdditionKind.UNREAD]
        return f"it has {unread[0]}" if unread else ""


def read_pdf(
    data: bytes, path: Path, hints: Hints, too_long: str
) -> tuple[list[PdfPage], list[str]]:
    """Return the pages, and the names of the attached files. `too_long` refuses a vast file."""
    try:
        reader = PdfReader(io.BytesIO(data))
        return list(_pages(reader, len(data), hints)), list(reader.attachments)
    except (TooMuchDrawing, LimitReachedError):
        raise error(too_long, path) from None
    except Exception:  # pypdf raises all kinds on a damaged file
        raise error("is not a readable PDF. Save it again, without a password.", path) from None


def _pages(reader: PdfReader, file_size: int, hints: Hints) -> Iterator[PdfPage]:
    is_ours = reader.metadata is not None and reader.metadata.creator == "torquesheet"
    if len(reader.pages) > (_MOST_PAGES_OF_OURS if is_ours else _MOST_PAGES):
        raise TooMuchDrawing
    by_size = _DRAWING_FOR_EACH_BYTE * file_size
    by_pages = _DRAWING_FOR_EACH_PAGE * len(reader.pages)
    sizes = _drawing_sizes(reader, DrawingBudget(_MOST_DRAWING_ON_A_PAGE + by_size))
    budget = DrawingBudget(_MOST_DRAWING_ON_A_PAGE + min(by_size, by_pages))
    if sum(size for size in sizes if size <= _MOST_DRAWING_ON_A_PAGE) > budget.left:
        raise TooMuchDrawing
    drawings = DrawingReader(reader, budget)
    for number, (page, size) in enumerate(zip(reader.pages, sizes, strict=True), 1):
        content = PageText(draws_too_much=True)
        if size <= _MOST_DRAWING_ON_A_PAGE:
            content = lay_out(drawings.read(page), hints, budget)
        yield PdfPage(f"page {number}", content, list(_annotations(page, budget)))


def _drawing_sizes(reader: PdfReader, budget: DrawingBudget) -> list[int]:
    """Return the bytes that each page draws. Unpacking them is far quicker than following them."""
    sizes = []
    for page in reader.pages:
        content = page.get_contents()  # which pypdf makes false even where it draws something
        sizes.append(0 if content is None else len(content.get_data()))
        budget.spend(sizes[-1])
    return sizes


def _annotations(page: PageObject, budget: DrawingBudget) -> Iterator[Addition]:
    """Yield the notes, stamps, text boxes and drawings that someone has put on the page."""
    for reference in page.annotations or ():
        budget.spend(200)
        annotation = reference.get_object()
        kind = annotation.get("/Subtype")
        if kind in _SILENT_ANNOTATIONS:
            continue
        words = _words_of(annotation)
        if kind == "/FileAttachment":
            yield Addition(AdditionKind.UNREAD, "an attached file")
        elif kind in _COMMENTS or int(annotation.get("/F", 0)) & _HIDDEN:
            yield Addition(AdditionKind.COMMENT, words or "(no words)")
        elif words:
            yield Addition(AdditionKind.TYPED, words)
        elif kind != "/Widget":  # an empty field, or a signature
            yield Addition(
                AdditionKind.UNREAD, f"a drawing or a stamp ({shortened(str(kind)[1:])})"
            )


def _words_of(annotation: Any) -> str:
    """Return an annotation's text, a field's value, or a stamp's name: /SBNotApproved in words."""
    field = annotation.get("/Parent", annotation).get_object()
    for text in (annotation.get("/Contents"), annotation.get("/V"), field.get("/V")):
        if text is not None and isinstance(text.get_object(), str) and text.get_object().strip():
            return shortened(text.get_object())
    if annotation.get("/Subtype") != "/Stamp":
        return ""
    name = str(annotation.get("/Name", "")).removeprefix("/").removeprefix("SB")
    return shortened(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
