"""The pages of a file. Each part of it begins on a new page, and has its own top and footer."""

import io
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import fsum
from typing import Any

from reportlab.lib.pagesizes import A4, LETTER, landscape
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
)
from reportlab.platypus.doctemplate import LayoutError

from generator.datasheet.formats.pdf.flowables import Look, Typesetter
from generator.datasheet.formats.pdf.tagging import Metadata, TaggedCanvas
from generator.datasheet.formats.typeset import GREY
from generator.datasheet.sheet.edition import Edition
from generator.errors import error, quoted
from generator.files.freshness import Stamp, keywords

_SIDE, _TOP, _BOTTOM = 40, 36, 48  # the margins
_FOOTER, _POINTER = 24, 35  # where those lines stand, up from the paper's edge
_NUMBER_WIDTH = 90
_LOCK = threading.Lock()  # ReportLab's fonts belong to the whole process


@dataclass(frozen=True)
class Paper:
    """A page's size. With a scale below 1, all but the footer shrinks, so that it holds more."""

    edition: Edition
    is_turned: bool = False
    scale: float = 1

    @property
    def size(self) -> tuple[float, float]:
        """The paper's width and height."""
        size = A4 if self.edition.brand.page_size == "A4" else LETTER
        return landscape(size) if self.is_turned else size

    @property
    def width(self) -> float:
        """The width between the margins."""
        return (self.size[0] - 2 * _SIDE) / self.scale

    @property
    def height(self) -> float:
        """The height between the margins."""
        return (self.size[1] - _TOP - _BOTTOM) / self.scale

    def stretched(self, widths: Sequence[float]) -> list[float]:
        """Return the widths of columns that fill the page in these proportions."""
        return [width * self.width / fsum(widths) for width in widths]

    def height_of(self, flowables: Sequence[Flowable]) -> float:
        """Return the height that the flowables take, one under the other."""
        heights = (each.wrap(self.width, self.height)[1] for each in flowables)
        return fsum([*heights, *(each.getSpaceBefore() for each in flowables)])


@dataclass(eq=False)
class Part:
    """A run of pages: a sheet, or the front of a catalog or a schedule."""

    paper: Paper
    footer: str
    top: list[Flowable]  # which each of its pages repeats
    story: list[Flowable] = field(default_factory=list)
    # Until the page of this anchor, each page says in these words where the assumptions are.
    assumptions: object = field(default_factory=object)
    pointer: Callable[[int], str] | None = None


PartMaker = Callable[[], Part]  # a part is made only when its turn comes, which saves memory


def to_pdf(parts: Sequence[PartMaker], edition: Edition, title: str, stamps: list[Stamp]) -> bytes:
    """Lay the parts out, and return them as a finished file."""
    brand = edition.brand
    metadata = Metadata(f"{brand.heading}: {title}", brand.company, keywords(stamps))
    with _LOCK:
        document = _Document(Typesetter(edition))
        first, *later = parts
        story = [*document.begin(first()), *map(_Later, later)]
        try:
            document.build(story, canvasmaker=partial(TaggedCanvas, metadata=metadata))
        except LayoutError:
            fix = "Shorten its names, its caution or its reason."
            raise error(f"the heads of {quoted(document.footer)} fill the page. {fix}") from None
        return document.canv.data


class _Later(Flowable):
    """Stands in the story for a part that has not been made yet."""

    def __init__(self, make: PartMaker) -> None:
        super().__init__()
        self.make = make


class _Document(BaseDocTemplate):
    """Gives each part a page template of its own."""

    canv: TaggedCanvas

    def __init__(self, typesetter: Typesetter) -> None:
        regular = typesetter.fonts.regular.name  # or else an unembedded Helvetica would get in
        super().__init__(io.BytesIO(), initialFontName=regular, invariant=1)
        self._typesetter = typesetter
        self.footer = ""

    def begin(self, part: Part) -> list[Flowable]:
        """Make the part's template the only one, and return its story."""
        paper = part.paper
        room = paper.height - paper.height_of(part.top)
        frame = Frame(0, 0, paper.width, max(room, 1), 0, 0, 0, 0)
        template = PageTemplate(frames=[frame], pagesize=paper.size)
        template.onPage = partial(self._begin_page, part)
        template.onPageEnd = lambda canvas, _: canvas.restoreState()
        self.pageTemplates = [template]
        self.footer = part.footer
        return part.story

    def filterFlowables(self, flowables: list[Any]) -> None:
        """Make a part when it is next in the story."""
        if isinstance(flowables[0], _Later):
            story = self.begin(flowables[0].make())
            flowables[:1] = [NextPageTemplate(0), PageBreak(), *story]

    def _begin_page(self, part: Part, canvas: Any, _: object) -> None:
        paper = part.paper
        footer = _Footer(self._typesetter, paper, part.footer, part.assumptions, part.pointer)
        canvas.later(partial(footer.draw, canvas, self.page))
        canvas.saveState()
        canvas.translate(_SIDE, _BOTTOM)
        canvas.scale(paper.scale, paper.scale)
        y = paper.height
        for flowable in part.top:
            y -= flowable.getSpaceBefore() + flowable.wrap(paper.width, paper.height)[1]
            flowable.drawOn(canvas, 0, y)


@dataclass(frozen=True)
class _Footer:
    """What stands at the foot of a part's pages. It never shrinks."""

    typesetter: Typesetter
    paper: Paper
    text: str
    assumptions: object
    pointer: Callable[[int], str] | None

    def draw(self, canvas: TaggedCanvas, number: int) -> None:
        """Draw it on the page of this number, once all pages are known."""
        width = self.paper.size[0] - 2 * _SIDE
        assumptions_page = canvas.page_of.get(self.assumptions, 0)
        grey = Look(7.5, colour=GREY)
        with canvas.footer():
            if self.pointer and number < assumptions_page:
                self._write(
                    canvas, self.pointer(assumptions_page), Look(8, "bold"), width, _POINTER
                )
            self._write(canvas, self.text, grey, width - _NUMBER_WIDTH, _FOOTER)
            pages = f"Page {number} of {canvas.getPageNumber() - 1}"
            self._write(canvas, pages, grey._replace(align="right"), width, _FOOTER)

    def _write(self, canvas: TaggedCanvas, text: str, look: Look, width: float, y: float) -> None:
        line = self.typesetter.paragraph(self.typesetter.shortened(text, look, width), look)
        line.wrap(width, look.leading)
        line.drawOn(canvas, _SIDE, y)
