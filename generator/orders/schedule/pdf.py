"""A schedule's pages: the torques for each ordered item, the items that have none, the sheets."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import fsum
from typing import NamedTuple

from generator.datasheet.formats.pdf.document import to_pdf
from generator.datasheet.formats.pdf.page import CENTRE, LEFT, RIGHT, Page, Rectangle, TextStyle
from generator.datasheet.formats.pdf.sheet_pages import sheet_pages
from generator.datasheet.formats.pdf.tags import Tag
from generator.datasheet.formats.typeset import ink_on, on_paper, stripe
from generator.datasheet.sheet import labels
from generator.orders.schedule.schedule import Schedule, ScheduledItem, WrenchSetting

# The columns' widths: an item's five, the condition, K and the full torque. Each pass adds one.
_WIDTHS = 28, 128, 72, 58, 54, 104, 34, 54
_PASS_WIDTH = 62
_NOT_COVERED_WIDTHS = 28, 200, 304
_PAD = 4  # beside a cell's text, and above and below it
_MOST_LINES = 20  # of a note or a reason in one row; a longer one goes on in the next


class _WrappedCell(NamedTuple):
    """A cell of a schedule's table, with its text broken into lines."""

    column: int
    lines: list[str]
    style: TextStyle
    align: float
    columns: int = 1

    @property
    def height(self) -> float:
        """The least height that holds its text."""
        return len(self.lines) * self.style.leading + 1.5 * _PAD


class _Block(NamedTuple):
    """Rows that stay on one page together, and the cells at their left that span them all."""

    spanning: list[_WrappedCell]
    rows: list[list[_WrappedCell]]

    def row_heights(self) -> list[float]:
        """Return each row's height. They share any more that a spanning cell needs."""
        heights = [max(cell.height for cell in row) for row in self.rows]
        tallest = max((cell.height for cell in self.spanning), default=0)
        more = max(0, tallest - fsum(heights)) / len(heights)
        return [height + more for height in heights]

    @property
    def height(self) -> float:
        """The height of all its rows."""
        return fsum(self.row_heights())


def render(schedule: Schedule) -> bytes:
    """Return an order's torques and then each of its sheets as one file."""
    return to_pdf(_pages(schedule), schedule.title, schedule.stamps)


def _pages(schedule: Schedule) -> list[Page]:
    """Lay the schedule out, with a bookmark for its first table and for each sheet."""
    pages = _ScheduleTables(schedule).lay_out()
    pages[0].bookmarks.insert(0, schedule.title)
    for sheet in schedule.sheets:
        start = len(pages)
        pages += sheet_pages(sheet, start + 1)
        pages[start].bookmarks.append(f"{sheet.name} {sheet.mark}".strip())
    return pages


class _ScheduleTables:
    """The tables that open a schedule. Each page repeats the title and heads of its table."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._widths = [*_WIDTHS] + [_PASS_WIDTH] * len(schedule.pass_heads)
        self._pages: list[Page] = []
        self._has_stand_ins = False
        self._add_page()
        fonts = self._page.fonts
        self._regular = TextStyle(fonts.regular, 8.5)
        self._bold = TextStyle(fonts.bold, 8.5)
        # The table that is being written.
        self._title, self._mark = schedule.title, schedule.mark
        self._heads: Sequence[str] = schedule.heads
        self._edges = self._edges_of(self._widths)
        self._table = Tag("Table")

    def lay_out(self) -> list[Page]:
        """Return the pages with both tables and the notes under them."""
        schedule = self._schedule
        self._begin_table()
        item_room = self._page.room
        for index, item in enumerate(schedule.covered):
            self._add_item(item, item_room, shaded=index % 2 == 1)
        self._add_strong_rule()
        if schedule.not_covered:
            self._add_not_covered()
        notes = list(schedule.notes)
        if self._has_stand_ins:
            notes.append(schedule.wording.sentence("schedule_stand_in", sign=self._stand_in))
        self._page.take(4)
        for note in notes:
            self._add_note(note)
        self._page.pointer = ""  # the notes on this page say the same
        return self._pages

    # The two tables and the notes

    def _add_item(self, item: ScheduledItem, page_room: float, shaded: bool) -> None:
        """Add an item's caution, torques and note. Each page with its torques has its caution."""
        cautions = self._schedule.boxes(item)
        caution_height = fsum(map(self._page.caution_height, cautions))
        italic = TextStyle(self._page.fonts.italic, 8.5)
        note_cell = self._cell(0, item.note, italic, columns=len(self._heads))
        notes = [_Block([], [[cell]]) for cell in _in_parts(note_cell)] if item.note else []
        note_height = notes[0].height if notes else 0
        for block in self._item_blocks(item, page_room - caution_height - note_height):
            self._make_room(caution_height + block.height + note_height)
            self._add_strong_rule()
            for caution in cautions:
                tag = self._table.add("TR").add_cell(columns=len(self._heads))
                self._page.add_caution(caution, tag)
            self._add_block(block, shaded)
        for block in notes:
            self._make_room(block.height)
            self._add_block(block, shaded)

    def _item_blocks(self, item: ScheduledItem, room: float) -> Iterator[_Block]:
        """Yield an item's rows as one block, or as several if they are too tall for a page."""
        spanning = [
            self._cell(0, item.number, self._bold, CENTRE),
            self._cell(1, item.text, self._regular),
            self._cell(2, item.alloy, self._regular),
            self._cell(3, item.size, self._bold, CENTRE),
            self._cell(4, item.status, self._regular if item.revision else self._bold, CENTRE),
        ]
        rows: list[list[_WrappedCell]] = []
        for setting in item.settings:
            row = self._setting_cells(setting, len(spanning))
            if rows and _Block([], [*rows, row]).height > room:
                yield _Block(spanning, rows)
                rows = []
            rows.append(row)
        yield _Block(spanning, rows)

    def _setting_cells(self, setting: WrenchSetting, first: int) -> list[_WrappedCell]:
        cells = [
            self._cell(first, setting.label, self._regular),
            self._cell(first + 1, str(setting.k), self._regular, CENTRE),
            self._cell(first + 2, str(setting.torque), self._bold._replace(size=10.5), RIGHT),
        ]
        for column, torque in enumerate(setting.passes, first + len(cells)):
            cells.append(self._cell(column, str(torque), self._regular, RIGHT))
        return cells

    def _add_not_covered(self) -> None:
        schedule = self._schedule
        self._title, self._mark = schedule.not_covered_heading, ""
        self._heads = labels.NOT_COVERED_HEADS
        self._edges = self._edges_of(_NOT_COVERED_WIDTHS)
        blocks = []
        for item in schedule.not_covered:
            number = self._cell(0, item.number, self._bold, CENTRE)
            text = self._cell(1, item.text, self._regular)
            reason = self._cell(2, item.remarks, self._regular)
            blocks += [_Block([number, text], [[part]]) for part in _in_parts(reason)]
        gap, bar_and_heads = 14, 45
        if self._page.room < gap + bar_and_heads + blocks[0].height:
            self._add_page()
        else:
            self._page.take(gap)
        self._page.bookmarks.append(self._title)
        self._begin_table()
        for block in blocks:
            self._make_room(block.height)
            self._add_block(block)
        self._add_strong_rule()

    def _add_note(self, note: str) -> None:
        for part in _in_parts(self._cell(0, note, self._regular, columns=len(self._heads))):
            if self._page.room < part.height:
                self._add_page()
            page = self._page
            page.write(page.tags.add("P"), part.lines, part.style, page.take(part.height - _PAD))

    # Pages, rows and cells

    @property
    def _page(self) -> Page:
        return self._pages[-1]

    @property
    def _stand_in(self) -> str:
        return "□" if self._page.fonts.can_print("□") else "?"

    def _add_page(self) -> None:
        schedule = self._schedule
        page = Page(schedule.edition, schedule.footer, landscape=bool(schedule.pass_heads))
        page.scale = min(1, page.width / fsum(self._widths))
        self._pages.append(page)
        page.add_heading(list(map(self._printable, schedule.byline)))
        where = "on each alloy's sheet"
        page.pointer = schedule.wording.sentence("assumptions_pointer", where=where)

    def _edges_of(self, widths: Sequence[float]) -> list[float]:
        """Return the columns' edges, with their widths stretched to that of the page."""
        stretch = self._page.width / fsum(widths)
        return [0, *accumulate(width * stretch for width in widths)]

    def _make_room(self, height: float) -> None:
        if height > self._page.room and len(self._table.children) > 1:  # it has more than its heads
            self._add_strong_rule()
            self._add_page()
            self._begin_table()

    def _begin_table(self) -> None:
        page = self._page
        page.add_title_bar(self._title, self._mark)
        self._table = page.tags.add("Table")
        tint = page.edition.brand.tint
        style = self._bold._replace(colour=ink_on(tint))
        cells = [self._cell(column, head, style, CENTRE) for column, head in enumerate(self._heads)]
        place = page.take(max(cell.height for cell in cells))
        page.fill(place, tint)
        row_tag = self._table.add("TR")
        for cell in cells:
            self._draw(cell, row_tag.add_cell("Column"), place)

    def _add_strong_rule(self) -> None:
        page = self._page
        page.rule(page.take(0), on_paper(page.edition.brand.primary), 1)

    def _add_block(self, block: _Block, shaded: bool = False) -> None:
        page = self._page
        heights = block.row_heights()
        whole = Rectangle(0, page.y, page.width, fsum(heights))
        if shaded:
            page.fill(whole, stripe(page.edition.brand.tint))
        row_tags = [self._table.add("TR") for _ in block.rows]
        for cell in block.spanning:
            heads = "Row" if cell.column == 0 else ""
            self._draw(cell, row_tags[0].add_cell(heads, rows=len(block.rows)), whole)
        for row, row_tag, height in zip(block.rows, row_tags, heights, strict=True):
            place = page.take(height)
            for cell in row:
                self._draw(cell, row_tag.add_cell(columns=cell.columns), place)

    def _draw(self, cell: _WrappedCell, tag: Tag, row: Rectangle) -> None:
        left, right = self._edges[cell.column], self._edges[cell.column + cell.columns]
        place = Rectangle(left, row.y, right - left, row.height)
        self._page.rule(place)
        self._page.write(tag, cell.lines, cell.style, place, cell.align, _PAD)

    def _cell(
        self, column: int, text: str, style: TextStyle, align: float = LEFT, columns: int = 1
    ) -> _WrappedCell:
        """Return a cell. Only words are wrapped: a figure that is too wide is set smaller."""
        width = self._edges[column + columns] - self._edges[column] - 2 * _PAD
        text = self._printable(text)
        is_figure = align != LEFT and " " not in text
        if not is_figure:
            return _WrappedCell(column, style.wrap(text, width), style, align, columns)
        needed = style.width(text)
        if needed > width:
            style = style._replace(size=round(style.size * width / needed, 1))
        return _WrappedCell(column, [text], style, align, columns)

    def _printable(self, text: str) -> str:
        """Return the text with a sign for what the fonts lack, as that must not stop a schedule."""
        lacking = self._page.fonts.lacking(text)
        if not lacking:
            return text
        self._has_stand_ins = True
        return text.translate({ord(character): self._stand_in for character in lacking})


def _in_parts(cell: _WrappedCell) -> list[_WrappedCell]:
    """Return a cell as it is, or a long one as several that each fit on a page."""
    starts = range(0, len(cell.lines), _MOST_LINES)
    return [cell._replace(lines=cell.lines[start : start + _MOST_LINES]) for start in starts]
