"""Draws laid-out pages on a ReportLab canvas, with nothing in the file that depends on a clock."""

import hashlib
import io
from functools import cache
from itertools import groupby
from typing import Any

from reportlab import rl_config
from reportlab.lib.colors import Color, HexColor
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFInfo, PDFString
from reportlab.pdfgen.canvas import Canvas

from generator.documents.edition import Edition
from generator.documents.templating import WORDING
from generator.errors import error, quoted
from generator.readers.text import read_text
from generator.renderers.pdf.page import SIDE, TOP, Area, Page, Piece, Style
from generator.renderers.typeset import GREY, INK, WHITE

rl_config.useA85 = 0  # binary streams: smaller, and much faster to write

_FOOTER_HEIGHT = 28
_MARKERS: list[tuple[list[tuple[float, float]], bool]] = [
    # outline as corners (none: a circle), and whether it is solid
    ([], True),
    ([(-1, -1), (1, -1), (1, 1), (-1, 1)], False),
    ([(-1.25, -1), (1.25, -1), (0, 1.3)], True),
    ([(-1.3, 0), (0, -1.3), (1.3, 0), (0, 1.3)], False),
    ([(-1, -1), (1, -1), (1, 1), (-1, 1)], True),
]


class _UndatedInfo(PDFInfo):
    """ReportLab always writes a date: the clock's, or a made-up one."""

    def format(self, document: Any) -> Any:
        fields = {"Title": self.title, "Author": self.author, "Creator": "torquesheet"}
        return PDFDictionary({key: PDFString(text) for key, text in fields.items()}).format(
            document
        )


def to_pdf(pages: list[Page], title: str, edition: Edition) -> bytes:
    buffer = io.BytesIO()
    font: Any = pages[0].fonts.regular.fontName  # else the unembedded Helvetica gets in
    canvas = Canvas(buffer, invariant=True, initialFontName=font, lang="en")
    document = canvas._doc  # type: ignore[attr-defined]
    document.info = _UndatedInfo()
    document.signature = hashlib.md5(usedforsecurity=False)  # the file's id: of its words alone
    canvas.setTitle(f"{edition.brand.heading}: {title}")
    canvas.setAuthor(edition.brand.company)
    logo = ImageReader(io.BytesIO(edition.brand.logo.image)) if edition.brand.logo else None
    for index, page in enumerate(pages):
        document.signature.update(_printable_text(page).encode())
        canvas.setPageSize(page.paper)
        if page.bookmark:
            canvas.bookmarkPage(str(index))
            canvas.addOutlineEntry(page.bookmark, str(index))
        _footer(canvas, page, f"Page {index + 1} of {len(pages)}")
        canvas.translate(SIDE, page.paper[1] - TOP)
        canvas.scale(page.scale, page.scale)
        if logo and page.logo:
            canvas.drawImage(logo, *_upright(page.logo), mask="auto")
        _shapes(canvas, page)
        for pieces in page.texts:
            _text(canvas, pieces)
        for target, area in page.links:
            x, y, width, height = _upright(area)
            canvas.linkRect("", str(target), (x, y, x + width, y + height), relative=1)
        canvas.showPage()
    if pages[0].bookmark:
        canvas.showOutline()
    canvas.save()
    return buffer.getvalue()


def _printable_text(page: Page) -> str:
    """The readers have checked definitions and the brand, so a fault is likely the wording's."""
    texts = [piece.text for pieces in page.texts for piece in pieces]
    for text in texts:
        try:
            page.fonts.check(text)
        except ValueError as failure:
            path = page.edition.templates.path(WORDING)
            lacking = set(text) - page.fonts.characters
            for number, line in enumerate(read_text(path).split("\n"), 1):
                if lacking & set(line):
                    raise error(str(failure), path, number) from None
            raise error(f"{quoted(text)}: {failure}") from None
    return "".join(texts)


def _footer(canvas: Canvas, page: Page, number: str) -> None:
    style, width = Style(page.fonts.regular, 7.5, GREY), page.paper[0] - 2 * SIDE
    left = Piece(SIDE, -_FOOTER_HEIGHT, style.shortened(page.footer, width - 90), style)
    right = Piece(SIDE + width - style.width(number), -_FOOTER_HEIGHT, number, style)
    canvas.addLiteral("/Artifact BMC")  # not part of the text, for screen readers and for import
    _text(canvas, [left, right])
    canvas.addLiteral("EMC")


def _shapes(canvas: Canvas, page: Page) -> None:
    for colour, areas in groupby(page.fills, lambda fill: fill[0]):
        canvas.setFillColor(_colour(colour))
        canvas.addLiteral(_path([area for _, area in areas]) + "f")
    for (colour, weight), lines in page.rules.items():
        canvas.setStrokeColor(_colour(colour))
        canvas.setLineWidth(weight)
        canvas.addLiteral(_path(lines) + "S")
    for kind, x, y in page.markers:
        corners, solid = _MARKERS[kind]
        canvas.setLineWidth(0.8)
        canvas.setStrokeColor(_colour(INK))
        canvas.setFillColor(_colour(INK if solid else WHITE))
        if not corners:
            canvas.circle(x, -y, 2.6, fill=1)
            continue
        outline = canvas.beginPath()
        for index, (right, up) in enumerate(corners):
            (outline.lineTo if index else outline.moveTo)(x + 2.4 * right, 2.4 * up - y)
        outline.close()
        canvas.drawPath(outline, fill=1)


def _path(areas: list[Area]) -> str:
    """PDF path operators. One path holds them all, where Canvas.rect would draw each alone."""
    return "".join(
        f"{x:.2f} {-y:.2f} {width:.2f} {-height:.2f} re\n"
        if width and height
        else f"{x:.2f} {-y:.2f} m {x + width:.2f} {-y - height:.2f} l\n"
        for x, y, width, height in areas
    )


def _text(canvas: Canvas, pieces: list[Piece]) -> None:
    text = canvas.beginText()
    style = None
    for piece in pieces:
        if not style or piece.style.colour != style.colour:
            text.setFillColor(_colour(piece.style.colour))
        if piece.style != style:
            style = piece.style
            text.setFont(style.font.fontName, style.size)
        text.setTextOrigin(piece.x, -piece.baseline)
        text.textOut(piece.text)
    canvas.drawText(text)


def _upright(area: Area) -> tuple[float, float, float, float]:
    return area.x, -area.y - area.height, area.width, area.height


@cache
def _colour(rrggbb: str) -> Color:
    return HexColor(f"#{rrggbb}")
