"""A page as plain shapes, which is filled from the top down.

Places are measured in points, from the top left corner inside the page's margins.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from math import fsum
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER

from generator.datasheet.formats.cautions import CAUTION_BORDER, CAUTION_FILL, CautionBox
from generator.datasheet.formats.pdf.fonts import FontStack, load_fonts
from generator.datasheet.formats.pdf.tags import Tag
from generator.datasheet.formats.typeset import (
    GREY,
    INK,
    LOGO_BOX,
    NBSP,
    RULE,
    SUBSCRIPTED,
    ink_on,
    on_paper,
    without_middle,
    wrap,
    wrap_indented,
)
from generator.datasheet.sheet.edition import Edition

SIDE, TOP, BOTTOM = 40, 36, 48  # the margins
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0  # the share of a line's spare room that stands before it
CAPITAL_HEIGHT = 0.7  # as a share of the type size
_FOOTER, _POINTER = 26, 37  # their baselines, up from the paper's edge
_MOST_ON_A_LINE = 600  # characters, even of the narrowest; it keeps the shortening of a text quick
_CAUTION_SIZE, _CAUTION_PAD, _CAUTION_WEIGHT = 9.5, 7, 2.5

# What is not set like the text around it: σy, and an assumption's number, as in `(3) `.
_SET_APART = re.compile(rf"({SUBSCRIPTED}|\(\d+\){NBSP})")


class TextStyle(NamedTuple):
    """A font in one size and colour."""

    font: FontStack
    size: float
    colour: str = INK

    @property
    def leading(self) -> float:
        """The distance from one line's baseline to the next."""
        return self.size * 1.27

    def width(self, text: str) -> float:
        """Return how wide the text is on one line."""
        return self.font.width(text) * self.size / 1000

    def wrap(self, text: str, width: float) -> list[str]:
        """Break the text into lines that are no wider than `width`."""
        return wrap(text, width, self.width)

    def shortened(self, text: str, width: float) -> str:
        """Return the text cut to fit. The middle goes, since names often differ at their ends."""
        keep, short = min(len(text), _MOST_ON_A_LINE) // 2, text
        while self.width(short) > width and keep > 1:
            keep -= 1
            short = without_middle(text, keep)
        return short


class Rectangle(NamedTuple):
    """A part of a page. With no width or no height, it is a line."""

    x: float
    y: float
    width: float
    height: float


class PlacedText(NamedTuple):
    """Some text on one line, in one style."""

    x: float
    baseline: float
    text: str
    style: TextStyle
    tag: Tag | None  # none in the footer, which is no part of the text


class PageLink(NamedTuple):
    """A part of a page that leads to another page when it is clicked."""

    tag: Tag
    place: Rectangle
    target: int  # that page's index


class ChartMarker(NamedTuple):
    """A small shape that marks a point in a chart."""

    shape: int  # its index among the shapes
    x: float
    y: float


class Page:
    """One page. With a scale below 1, all on it but the footer shrinks, so that it holds more."""

    def __init__(
        self, edition: Edition, footer: str, landscape: bool = False, scale: float = 1
    ) -> None:
        self.edition, self.footer, self.landscape, self.scale = edition, footer, landscape, scale
        self.fonts = load_fonts(edition.templates)
        self.paper_width, self.paper_height = A4 if edition.brand.page_size == "A4" else LETTER
        if landscape:
            self.paper_width, self.paper_height = self.paper_height, self.paper_width
        self.y: float = 0  # how far down the page is filled
        self.pointer = ""  # above the footer: where the assumptions are
        self.bookmarks: list[str] = []
        self.tags = Tag("Part")  # its children are the page's content, in reading order
        self.fills: list[tuple[str, Rectangle]] = []  # each with its colour
        self.rules: dict[tuple[str, float], list[Rectangle]] = {}  # by colour and weight
        self.markers: list[ChartMarker] = []
        self.texts: list[list[PlacedText]] = []  # a cell or a paragraph each
        self.links: list[PageLink] = []
        self.footer_runs: list[PlacedText] = []
        self.logo: tuple[Tag, Rectangle] | None = None

    @property
    def width(self) -> float:
        """The width between the margins."""
        return (self.paper_width - 2 * SIDE) / self.scale

    @property
    def room(self) -> float:
        """The height that is still free."""
        return (self.paper_height - TOP - BOTTOM) / self.scale - self.y

    def take(self, height: float) -> Rectangle:
        """Take the next strip of the page, and return it."""
        self.y += height
        return Rectangle(0, self.y - height, self.width, height)

    def fill(self, place: Rectangle, colour: str) -> None:
        """Colour a rectangle, behind any rule or text."""
        self.fills.append((colour, place))

    def rule(self, line: Rectangle, colour: str = RULE, weight: float = 0.4) -> None:
        """Draw a line, or the outline of a rectangle."""
        self.rules.setdefault((colour, weight), []).append(line)

    def write(
        self,
        tag: Tag,
        lines: list[str],
        style: TextStyle,
        place: Rectangle,
        align: float = LEFT,
        pad: float = 0,
    ) -> None:
        """Write lines of text midway between a rectangle's top and bottom."""
        spare_height = place.height - (len(lines) - 1) * style.leading
        baseline = place.y + (spare_height + CAPITAL_HEIGHT * style.size) / 2
        runs = []
        for number, line in enumerate(lines, 1):
            x = place.x + pad
            if align != LEFT:
                x += align * (place.width - 2 * pad - style.width(line))
            if number < len(lines):
                line += " "  # so that words stay apart when the text is copied or read aloud
            for text, drop, run_style in self._styled_parts(line, style):
                runs.append(PlacedText(x, baseline + drop, text, run_style, _tag_of_run(tag, text)))
                x += run_style.width(text)
            baseline += style.leading
        self.texts.append(runs)

    def _styled_parts(self, line: str, style: TextStyle) -> Iterator[tuple[str, float, TextStyle]]:
        """Yield a line's parts, each with how far it drops below the baseline, and its style."""
        for index, text in enumerate(_SET_APART.split(line)):
            is_set_apart = index % 2 == 1  # a split puts what it matched between the rest
            if text == SUBSCRIPTED:
                yield text[0], 0, style
                yield text[1], 0.18 * style.size, style._replace(size=0.78 * style.size)
            elif is_set_apart:
                yield text, 0, style._replace(font=self.fonts.bold)
            elif text:
                yield text, 0, style

    def add_paragraph(self, text: str, style: TextStyle) -> None:
        """Add a paragraph across the page."""
        lines = style.wrap(text, self.width)
        self.write(self.tags.add("P"), lines, style, self.take(len(lines) * style.leading))

    def add_heading(self, byline: Sequence[str], reason: str = "") -> None:
        """Add the logo, if there is one, and beside it the heading over its byline."""
        brand = self.edition.brand
        left = logo_width = logo_height = 0.0
        if brand.logo:
            logo_width, logo_height = brand.logo.fitted(*LOGO_BOX)
            left = logo_width + 12
            logo_tag = self.tags.add("Figure", alt=f"{brand.company} logo")
        large = TextStyle(self.fonts.bold, 17, on_paper(brand.primary))
        small = TextStyle(self.fonts.regular, 9, GREY)
        blocks = [("H1", large.wrap(brand.heading, self.width - left), large)]
        for line in byline:
            style = TextStyle(self.fonts.bold, 9) if line == reason else small
            blocks.append(("P", style.wrap(line, self.width - left), style))
        text_height = fsum(len(lines) * style.leading for _, lines, style in blocks)
        gap = max(0, logo_height - text_height) / 2  # centres the text beside a taller logo
        self.take(gap)
        for kind, lines, style in blocks:
            place = self.take(len(lines) * style.leading)
            self.write(self.tags.add(kind), lines, style, place, pad=left)
        self.take(gap)
        if brand.logo:
            self.logo = logo_tag, Rectangle(0, (self.y - logo_height) / 2, logo_width, logo_height)
        self.take(6)

    def add_title_bar(self, title: str, mark: str = "") -> None:
        """Add a title on a bar in the brand's colour, with any draft mark at its right end."""
        primary = self.edition.brand.primary
        style = TextStyle(self.fonts.bold, 14, ink_on(primary))
        lines = style.wrap(title, self.width - 10)
        bar = self.take(len(lines) * style.leading + 8)
        self.fill(bar, primary)
        self.write(self.tags.add("H2"), lines, style, bar, pad=5)
        if mark:
            self.write(self.tags.add("P"), [mark], style, bar, RIGHT, pad=5)

    def add_caution(self, caution: CautionBox, tag: Tag) -> None:
        """Add a heavy box across the page, with the caution's label in bold and then its text."""
        box = self.take(self.caution_height(caution))
        inset = _CAUTION_WEIGHT / 2
        border = Rectangle(inset, box.y + inset, box.width - 2 * inset, box.height - 2 * inset)
        self.fill(box, CAUTION_FILL)
        self.rule(border, CAUTION_BORDER, _CAUTION_WEIGHT)
        baseline = box.y + _CAUTION_PAD + 0.98 * _CAUTION_SIZE
        runs = []
        for line in self._caution_lines(caution):
            x: float = _CAUTION_PAD + 1
            for text, style in line:
                runs.append(PlacedText(x, baseline, text, style, tag))
                x += style.width(text)
            baseline += style.leading
        self.texts.append(runs)

    def caution_height(self, caution: CautionBox) -> float:
        """Return the height of the box that `add_caution` would add."""
        leading = TextStyle(self.fonts.regular, _CAUTION_SIZE).leading
        return len(self._caution_lines(caution)) * leading + 2 * _CAUTION_PAD

    def _caution_lines(self, caution: CautionBox) -> list[list[tuple[str, TextStyle]]]:
        """Return each line as styled texts. The caution's text begins on its label's last line."""
        bold = TextStyle(self.fonts.bold, _CAUTION_SIZE)
        regular = TextStyle(self.fonts.regular, _CAUTION_SIZE)
        width = self.width - 2 * (_CAUTION_PAD + 1)
        label_lines = [f"{text} " for text in bold.wrap(caution.label, width)]
        indent = bold.width(label_lines[-1])
        beside_label, *below = wrap_indented(caution.text, width, regular.width, indent)
        lines = [[(text, bold)] for text in label_lines]
        if beside_label:
            lines[-1].append((f"{beside_label} ", regular))
        return lines + [[(f"{text} ", regular)] for text in below]

    def write_footer(self, page_number: str) -> None:
        """Write the footer. It never shrinks, so it is measured from the paper's lower corner."""
        width = self.paper_width - 2 * SIDE
        if self.pointer:
            bold = TextStyle(self.fonts.bold, 8)
            pointer = bold.shortened(self.pointer, width)
            self.footer_runs.append(PlacedText(SIDE, -_POINTER, pointer, bold, None))
        style = TextStyle(self.fonts.regular, 7.5, GREY)
        number_at = SIDE + width - style.width(page_number)
        self.footer_runs += [
            PlacedText(SIDE, -_FOOTER, style.shortened(self.footer, width - 90), style, None),
            PlacedText(number_at, -_FOOTER, page_number, style, None),
        ]

    def runs(self) -> Iterator[PlacedText]:
        """Yield all the text on the page."""
        return chain(*self.texts, self.footer_runs)

    def edges_on_paper(self, place: Rectangle) -> list[float]:
        """Return a rectangle's left, bottom, right and top, from the paper's lower left corner."""
        left = SIDE + place.x * self.scale
        top = self.paper_height - TOP - place.y * self.scale
        return [left, top - place.height * self.scale, left + place.width * self.scale, top]


def _tag_of_run(tag: Tag, text: str) -> Tag:
    """Return the tag that a run belongs to. In a list, a number begins an item with its body."""
    if tag.kind != "L":
        return tag
    if text.endswith(f"){NBSP}"):
        item = tag.add("LI")
        label = item.add("Lbl")
        item.add("LBody")
        return label
    if not tag.children:
        return tag.add("LI").add("LBody")
    last_item = tag.children[-1]
    return last_item.children[-1]
