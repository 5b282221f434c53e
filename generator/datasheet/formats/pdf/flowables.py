"""The flowables that all of our PDFs are made of, in the brand's colours and fonts."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from html import escape
from itertools import groupby
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from reportlab.lib.colors import Color, HexColor
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, Image, PageBreak, Spacer, Table

from generator.datasheet.formats.cautions import CAUTION_BORDER, CAUTION_FILL, CautionBox
from generator.datasheet.formats.pdf.fonts import FontStack, load_fonts
from generator.datasheet.formats.pdf.tagging import (
    TaggedCanvas,
    TaggedFigure,
    TaggedParagraph,
    count_rows,
    tag_layout,
    tag_table,
)
from generator.datasheet.formats.typeset import (
    GREY,
    INK,
    LOGO_BOX,
    NBSP,
    SUBSCRIPTED,
    ink_on,
    on_paper,
    without_middle,
)
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.templating import WORDING
from generator.errors import TorquesheetError, error, quoted
from generator.extract.text import read_text

Block = TypeVar("Block")
Command = tuple[Any, ...]  # of a TableStyle
ALL = (0, 0), (-1, -1)  # the corners of a whole table

_ALIGNMENTS: dict[str, Any] = {"left": TA_LEFT, "centre": TA_CENTER, "right": TA_RIGHT}
_MOST_ON_A_LINE = 600  # characters, even of the narrowest; it keeps the shortening of a text quick
# What is not set like the text around it: σy, and an assumption's number, as in `(3) `.
_SET_APART = re.compile(rf"({SUBSCRIPTED}|\(\d+\){NBSP})")


class Look(NamedTuple):
    """How a paragraph is set."""

    size: float
    face: Literal["regular", "bold", "italic"] = "regular"
    colour: str = INK
    align: Literal["left", "centre", "right"] = "left"
    above: float = 0  # the space above it
    kind: str = "P"  # its tag; in a table, `row head` or `column head` if it is one

    @property
    def leading(self) -> float:
        """The distance from one line's baseline to the next."""
        return self.size * 1.27


@lru_cache(maxsize=64)
def colour(rrggbb: str) -> Color:
    """Return one of our colours as ReportLab's."""
    return HexColor(f"#{rrggbb}")


class Typesetter:
    """Makes the flowables of one edition."""

    def __init__(self, edition: Edition) -> None:
        self.edition, self.brand = edition, edition.brand
        self.fonts = load_fonts(edition.templates)
        self.strong = colour(on_paper(edition.brand.primary))  # of frames and heavy rules

    def font(self, look: Look) -> FontStack:
        """Return the font of a look."""
        stack: FontStack = getattr(self.fonts, look.face)
        return stack

    def paragraph(self, text: str, look: Look, label: str = "") -> TaggedParagraph:
        """Return plain text as a paragraph, after any label in bold."""
        markup = "".join(self._markup(text, look))
        if label:
            markup = f"{self._in_font(label, self.fonts.bold, None)} {markup}"
        return TaggedParagraph(markup, _style(look, self.font(look).name))

    def shortened(self, text: str, look: Look, width: float) -> str:
        """Return the text cut to fit. The middle goes, since names often differ at their ends."""
        keep, short = min(len(text), _MOST_ON_A_LINE) // 2, text
        while self.font(look).width(short, look.size) > width and keep > 1:
            keep -= 1
            short = without_middle(text, keep)
        return short

    def table(
        self, rows: list[list[Any]], widths: Sequence[float], style: list[Command], **options: Any
    ) -> Table:
        """Return a table, which is tagged as one unless its `renderCB` is `tag_layout`."""
        usual = [("FONT", *ALL, self.fonts.regular.name, 9, 11.7), ("VALIGN", *ALL, "MIDDLE")]
        options = {"renderCB": tag_table} | options
        return Table(rows, list(widths), style=[*usual, *style], **options)

    def heading(self, byline: Sequence[str], width: float, reason: str = "") -> list[Flowable]:
        """Return the logo, if there is one, and beside it the heading over its byline."""
        brand = self.brand
        large = Look(17, "bold", on_paper(brand.primary), kind="H1")
        texts: list[Flowable] = [self.paragraph(brand.heading, large)]
        for line in byline:
            look = Look(9, "bold") if line == reason else Look(9, colour=GREY)
            texts.append(self.paragraph(line, look))
        if brand.logo:
            size = brand.logo.fitted(*LOGO_BOX)
            logo = TaggedFigure(Image(io.BytesIO(brand.logo.image), *size), f"{brand.company} logo")
            widths = size[0] + 12, width - size[0] - 12
            texts = [self.table([[logo, texts]], widths, padding(*ALL, 0, 0), renderCB=tag_layout)]
        return [*texts, Spacer(0, 6)]

    def title_bar(self, title: str, mark: str, width: float) -> Table:
        """Return a title on a bar in the brand's colour, with any draft mark at its right end."""
        primary = self.brand.primary
        look = Look(14, "bold", ink_on(primary), kind="H2")
        cells, widths = [self.paragraph(title, look)], [width]
        if mark:
            cells.append(self.paragraph(mark, look._replace(align="right", kind="P")))
            widths = [width - 70, 70]
        style = [("BACKGROUND", *ALL, colour(primary)), ("BOX", *ALL, 1, self.strong)]
        return self.table([cells], widths, style + padding(*ALL, 5, 4), renderCB=tag_layout)

    def caution(self, caution: CautionBox) -> TaggedParagraph:
        """Return the words of a caution, for a cell with the style of `caution_box`."""
        return self.paragraph(caution.text, Look(9.5), caution.label)

    def _markup(self, text: str, look: Look) -> Iterator[str]:
        font = self.font(look)
        for index, part in enumerate(_SET_APART.split(text)):
            is_set_apart = index % 2 == 1  # a split puts what it matched between the rest
            if part == SUBSCRIPTED:
                lowered = f'<sub rise="{0.18 * look.size:.2f}" size="{0.78 * look.size:.2f}">'
                yield f"{self._in_font(part[0], font, font)}{lowered}{part[1]}</sub>"
            else:
                yield self._in_font(part, self.fonts.bold if is_set_apart else font, font)

    def _in_font(self, text: str, font: FontStack, usual: FontStack | None) -> str:
        """Return the text as markup, with a further font for each character that this one lacks."""
        if not self.fonts.can_print(text.replace("\n", "")):
            raise self._unprintable(text.replace("\n", " "))
        runs = []
        for name, characters in groupby(text, font.name_for):
            run = escape("".join(characters), quote=False).replace("\n", "<br/>")
            runs.append(
                run if usual and name == usual.name else f'<font name="{name}">{run}</font>'
            )
        return "".join(runs)

    def _unprintable(self, text: str) -> TorquesheetError:
        """Return the error, at its line of the wording. The readers have checked all other text."""
        path, message = self.edition.templates.path(WORDING), self.fonts.complaint(text)
        lacking = set(self.fonts.lacking(text))
        for number, line in enumerate(read_text(path).split("\n"), 1):
            if lacking & set(line):
                return error(message, path, number)
        return error(f"{quoted(text)}: {message}")


def padding(first: tuple[int, int], last: tuple[int, int], x: float, y: float) -> list[Command]:
    """Return the style that leaves so much room beside, and above and below, some cells' text."""
    sides = {"LEFT": x, "RIGHT": x, "TOP": y, "BOTTOM": y}
    return [(f"{side}PADDING", first, last, room) for side, room in sides.items()]


def caution_box(row: int) -> list[Command]:
    """Return the style that makes a table's row one heavy box."""
    area = (0, row), (-1, row)
    box = [("BACKGROUND", *area, colour(CAUTION_FILL)), ("BOX", *area, 2.5, colour(CAUTION_BORDER))]
    return [("SPAN", *area), *box, *padding(*area, 8, 7)]


@lru_cache(maxsize=256)
def _style(look: Look, font_name: str) -> ParagraphStyle:
    return ParagraphStyle(
        look.kind,
        fontName=font_name,
        bulletFontName=font_name,
        fontSize=look.size,
        leading=look.leading,
        textColor=colour(look.colour),
        alignment=_ALIGNMENTS[look.align],
        spaceBefore=look.above,
    )


class Anchor(Flowable):
    """Notes the page of what follows it. With a title, it is a bookmark too."""

    canv: TaggedCanvas

    def __init__(self, key: object, title: str = "") -> None:
        super().__init__()
        self._key, self._title = key, title

    def draw(self) -> None:
        """Note the page."""
        self.canv.page_of[self._key] = self.canv.getPageNumber()
        if self._title:
            self.canv.bookmarkPage(str(self._key))
            self.canv.addOutlineEntry(self._title, str(self._key))
            self.canv.showOutline()


@dataclass
class Rows:
    """The cells and the style of a table that is being put together."""

    cells: list[list[Any]] = field(default_factory=list)
    heights: list[float | None] = field(default_factory=list)  # None for as much as a row needs
    style: list[Command] = field(default_factory=list)
    block_ends: list[int] = field(default_factory=list)  # the count of rows after each block

    def add(self, cells: list[Any], height: float | None = None) -> int:
        """Add a row, and return its index."""
        self.cells.append(cells)
        self.heights.append(height)
        return len(self.cells) - 1

    def end_block(self) -> None:
        """Keep the rows since the last block, or else the heads too, on one page."""
        first = self.block_ends[-1] if self.block_ends else 0
        if first < len(self.cells) - 1:
            self.style.append(("NOSPLIT", (0, first), (0, len(self.cells) - 1)))
        self.block_ends.append(len(self.cells))


class LongTable(Flowable, Generic[Block]):
    """A table that is made afresh for each page, from the blocks of rows that are left.

    So each page has its heads, and the heading of the section that goes on. Platypus would also
    lay out all the rest of one Table again at each split.
    """

    def __init__(
        self,
        blocks: Sequence[Block],
        table_of: Callable[[Sequence[Block]], tuple[Table, list[int]]],
        most_on_a_page: int,
        room_after: float = 0,
    ) -> None:
        """`table_of` gives the table of some blocks, and the count of its rows after each.

        The last block goes to a further page unless it leaves `room_after` on its own.
        """
        super().__init__()
        self._blocks, self._table_of, self._most = blocks, table_of, most_on_a_page
        self._room_after = room_after if len(blocks) > 1 else 0
        self._table, self._block_ends = table_of(blocks[:most_on_a_page])

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        """Return its size, which is too high unless all of it belongs on this page."""
        size = self._table.wrap(width, height)
        is_whole = len(self._blocks) <= self._most and size[1] + self._room_after <= height
        return size if is_whole else (width, height + 1)

    def split(self, width: float, height: float) -> list[Flowable]:
        """Return the table that fits, and then the rest."""
        fitting = self._table.split(width, height)[:1]
        if not fitting:
            return []
        count = sum(end <= count_rows(fitting[0]) for end in self._block_ends)
        if count == len(self._blocks):
            count -= 1
            fitting = [self._table_of(self._blocks[:count])[0]]
        rest = LongTable(self._blocks[count:], self._table_of, self._most, self._room_after)
        return [*fitting, PageBreak(), rest]

    def draw(self) -> None:
        """Draw all that is left."""
        self._table.drawOn(self.canv, 0, 0)
