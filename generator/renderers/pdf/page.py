"""A page as plain shapes, measured in points down from the top left of its margins."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import fsum
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfbase.ttfonts import TTFont

from generator.documents.edition import Edition
from generator.renderers.pdf.fonts import load_fonts
from generator.renderers.typeset import GREY, INK, LOGO_BOX, NBSP, RULE, SUBSCRIPTED, on_paper, wrap

SIDE, TOP, BOTTOM = 40, 36, 48
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_SPECIAL = re.compile(rf"({SUBSCRIPTED}|\(\d+\){NBSP})")


class Style(NamedTuple):
    font: TTFont
    size: float
    colour: str = INK

    @property
    def leading(self) -> float:
        return self.size * 1.27

    def width(self, text: str) -> float:
        return self.font.stringWidth(text, self.size)

    def wrap(self, text: str, width: float) -> list[str]:
        return wrap(text, width, self.width)

    def shortened(self, text: str, width: float) -> str:
        """Cut in the middle, since names often differ only at their ends."""
        keep, short = len(text) // 2, text
        while self.width(short) > width and keep > 1:
            keep -= 1
            short = f"{text[:keep].rstrip()}…{text[-keep:].lstrip()}"
        return short


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Piece(NamedTuple):
    x: float
    baseline: float
    text: str
    style: Style


@dataclass
class Page:
    edition: Edition
    footer: str
    landscape: bool = False
    scale: float = 1
    y: float = 0  # how far down the page is filled
    bookmark: str = ""
    fills: list[tuple[str, Area]] = field(default_factory=list)
    rules: dict[tuple[str, float], list[Area]] = field(default_factory=dict)
    markers: list[tuple[int, float, float]] = field(default_factory=list)  # kind, x, y
    texts: list[list[Piece]] = field(default_factory=list)  # a cell or a paragraph each
    links: list[tuple[int, Area]] = field(default_factory=list)  # to a page's index
    logo: Area | None = None

    def __post_init__(self) -> None:
        self.fonts = load_fonts(self.edition.templates)
        paper = A4 if self.edition.brand.page_size == "A4" else LETTER
        self.paper = (paper[1], paper[0]) if self.landscape else paper

    @property
    def width(self) -> float:
        return (self.paper[0] - 2 * SIDE) / self.scale

    @property
    def room(self) -> float:
        return (self.paper[1] - TOP - BOTTOM) / self.scale - self.y

    def take(self, height: float) -> Area:
        """The next strip of the page."""
        self.y += height
        return Area(0, self.y - height, self.width, height)

    def rule(self, line: Area, colour: str = RULE, weight: float = 0.4) -> None:
        """A line where the area has no width or height, else its outline."""
        self.rules.setdefault((colour, weight), []).append(line)

    def write(
        self, lines: list[str], style: Style, area: Area, align: float = LEFT, pad: float = 0
    ) -> None:
        """Lines of text, midway between the area's top and bottom."""
        baseline = area.y + (area.height - (len(lines) - 1) * style.leading + 0.7 * style.size) / 2
        pieces = []
        for line in lines:
            x = area.x + pad + align * (area.width - 2 * pad - style.width(line) if align else 0)
            for text, drop, own in self._runs(line, style):
                pieces.append(Piece(x, baseline + drop, text, own))
                x += own.width(text)
            baseline += style.leading
        self.texts.append(pieces)

    def paragraph(self, text: str, style: Style) -> None:
        lines = style.wrap(text, self.width)
        self.write(lines, style, self.take(len(lines) * style.leading))

    def heading(self, byline: tuple[str, ...]) -> None:
        """The logo, if there is one, and beside it the heading over its byline."""
        brand, left, least = self.edition.brand, 0.0, 0.0
        if brand.logo:
            width, height = brand.logo.fitted(*LOGO_BOX)
            left, least = width + 12, height
        large = Style(self.fonts.bold, 17, on_paper(brand.primary))
        small = Style(self.fonts.regular, 9, GREY)
        texts = [(brand.heading, large), *((line, small) for line in byline)]
        blocks = [(style.wrap(text, self.width - left), style) for text, style in texts]
        needed = fsum(len(lines) * style.leading for lines, style in blocks)
        self.take(max(0, least - needed) / 2)
        for lines, style in blocks:
            self.write(lines, style, self.take(len(lines) * style.leading), pad=left)
        self.take(max(0, least - needed) / 2)
        if brand.logo:
            self.logo = Area(0, (self.y - height) / 2, width, height)
        self.take(8)

    def _runs(self, line: str, style: Style) -> Iterator[tuple[str, float, Style]]:
        """With the y of σy as a subscript, and an assumption's number in bold."""
        for index, text in enumerate(_SPECIAL.split(line)):
            if text == SUBSCRIPTED:
                yield text[0], 0, style
                yield text[1], 0.18 * style.size, style._replace(size=0.78 * style.size)
            elif text:
                yield text, 0, style._replace(font=self.fonts.bold) if index % 2 else style
