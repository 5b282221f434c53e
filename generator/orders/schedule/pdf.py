"""A schedule's pages: the torques for each ordered item, the items that have none, the sheets."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from math import fsum
from typing import NamedTuple

from reportlab.platypus import CondPageBreak, Flowable, Spacer, Table

from generator.datasheet.formats.pdf.document import Paper, Part, to_pdf
from generator.datasheet.formats.pdf.flowables import (
    ALL,
    Anchor,
    LongTable,
    Look,
    Rows,
    Typesetter,
    caution_box,
    colour,
    padding,
)
from generator.datasheet.formats.pdf.sheet import sheet_part
from generator.datasheet.formats.typeset import RULE, ink_on, stripe
from generator.datasheet.sheet import labels
from generator.orders.schedule.schedule import Schedule, ScheduledItem, WrenchSetting

# The columns' widths: an item's five, the condition, K and the full torque. Each pass adds one.
_WIDTHS = 28, 128, 72, 58, 54, 104, 34, 54
_PASS_WIDTH = 62
_NOT_COVERED_WIDTHS = 28, 200, 304
_PAD = 4
_MOST_ITEMS_ON_A_PAGE = 24
_LONGEST_CELL = 1_000  # characters of a note or a reason; a longer one goes on in the next row
_LONGEST_BLOCK = 300  # characters of conditions; more of them begin a block of their own
_ROOM_FOR_A_TABLE = 130  # for a title, the heads and a row

_TEXT, _BOLD = Look(8.5), Look(8.5, "bold", align="centre")


class _Block(NamedTuple):
    """Rows of one item that stay on a page together."""

    item: ScheduledItem
    is_shaded: bool
    settings: Sequence[WrenchSetting] = ()
    remark: str = ""


def render(schedule: Schedule) -> bytes:
    """Return an order's torques and then each of its sheets as one file."""
    parts = [_Front(schedule).part]
    for number, sheet in enumerate(schedule.sheets):
        anchor = Anchor(f"sheet {number}", f"{sheet.name} {sheet.mark}".strip())
        parts.append(partial(sheet_part, sheet, anchor))
    return to_pdf(parts, schedule.edition, schedule.title, schedule.stamps)


class _Front:
    """The tables that open a schedule. Each page repeats the title and the heads of its table."""

    def __init__(self, schedule: Schedule) -> None:
        widths = [*_WIDTHS] + [_PASS_WIDTH] * len(schedule.pass_heads)
        is_turned = bool(schedule.pass_heads)
        scale = min(1, Paper(schedule.edition, is_turned).width / fsum(widths))
        self._schedule, self._typesetter = schedule, Typesetter(schedule.edition)
        self._paper = Paper(schedule.edition, is_turned, scale)
        self._widths = self._paper.stretched(widths)
        self._stand_in = "□" if self._typesetter.fonts.can_print("□") else "?"

    def part(self) -> Part:
        """Return both tables, and the notes under them."""
        schedule, typesetter, width = self._schedule, self._typesetter, self._paper.width
        top = typesetter.heading(list(map(self._printable, schedule.byline)), width)
        top.append(typesetter.title_bar(schedule.title, schedule.mark, width))
        part = Part(self._paper, schedule.footer, top)
        where = "on each alloy's sheet"
        part.pointer = lambda _: schedule.wording.sentence("assumptions_pointer", where=where)
        covered = LongTable(list(self._covered_blocks()), self._covered, _MOST_ITEMS_ON_A_PAGE)
        notes = [self._text(note, _TEXT._replace(above=_PAD)) for note in self._notes()]
        part.story = [Anchor(schedule.title, schedule.title), covered, *self._not_covered_story()]
        part.story += [*notes, Anchor(part.assumptions)]
        return part

    def _notes(self) -> Iterator[str]:
        schedule = self._schedule
        yield from schedule.notes
        items = [*schedule.covered, *schedule.not_covered]
        texts = [*schedule.byline, *(text for x in items for text in (*x.cells, x.remarks))]
        if not all(map(self._typesetter.fonts.can_print, texts)):
            yield schedule.wording.sentence("schedule_stand_in", sign=self._stand_in)

    def _covered_blocks(self) -> Iterator[_Block]:
        """An item is one block, unless its conditions or its note could be too tall for a page."""
        for index, item in enumerate(self._schedule.covered):
            is_long = sum(len(each.label) for each in item.settings) > _LONGEST_BLOCK
            *earlier, last = [[each] for each in item.settings] if is_long else [item.settings]
            remark, *more = _in_parts(item.note) or [""]
            block = _Block(item, is_shaded=index % 2 == 1)
            yield from (block._replace(settings=settings) for settings in earlier)
            yield block._replace(settings=last, remark=remark)
            yield from (block._replace(remark=each) for each in more)

    def _covered(self, blocks: Sequence[_Block]) -> tuple[Table, list[int]]:
        rows = self._under_heads(self._schedule.heads)
        rest = [""] * (len(self._widths) - 1)
        for item, is_shaded, settings, remark in blocks:
            first = len(rows.cells)
            rows.style.append(("LINEABOVE", (0, first), (-1, first), 1, self._typesetter.strong))
            if settings:
                for box in self._schedule.boxes(item):
                    rows.style += caution_box(rows.add([self._typesetter.caution(box), *rest]))
            unboxed = len(rows.cells)
            if settings:
                self._add_settings(rows, item, settings)
            if remark:
                row = rows.add([self._text(remark, Look(8.5, "italic")), *rest])
                rows.style.append(("SPAN", (0, row), (-1, row)))
            if is_shaded:
                shade = colour(stripe(self._typesetter.brand.tint))
                rows.style.append(("BACKGROUND", (0, unboxed), (-1, len(rows.cells) - 1), shade))
            rows.end_block()
        return self._table(rows, self._widths)

    def _add_settings(
        self, rows: Rows, item: ScheduledItem, settings: Sequence[WrenchSetting]
    ) -> None:
        """Add a row for each condition, beside the item's own cells, which span them all."""
        status = _BOLD._replace(face="regular") if item.revision else _BOLD
        looks = _BOLD._replace(kind="row head"), _TEXT, _TEXT, _BOLD, status
        own = list(map(self._cell, item.cells, looks, self._widths))
        first, count = len(rows.cells), len(own)
        for setting in settings:
            right = _TEXT._replace(align="right")
            looks_after = [
                _TEXT,
                _TEXT._replace(align="centre"),
                right._replace(size=10.5, face="bold"),
            ]
            looks_after += [right] * len(setting.passes)
            texts = setting.label, *map(str, setting.figures)
            cells = map(self._cell, texts, looks_after, self._widths[count:])
            rows.add([*(own if setting is settings[0] else [""] * count), *cells])
        for column in range(count):
            rows.style.append(("SPAN", (column, first), (column, len(rows.cells) - 1)))

    def _not_covered_story(self) -> list[Flowable]:
        schedule, title = self._schedule, self._schedule.not_covered_heading
        blocks = []
        for item in schedule.not_covered:
            blocks += [_Block(item, False, remark=part) for part in _in_parts(item.remarks) or [""]]
        if not blocks:
            return []
        return [
            CondPageBreak(_ROOM_FOR_A_TABLE),
            Spacer(0, 14),
            Anchor(title, title),
            self._typesetter.title_bar(title, "", self._paper.width),
            LongTable(blocks, self._not_covered, _MOST_ITEMS_ON_A_PAGE),
        ]

    def _not_covered(self, blocks: Sequence[_Block]) -> tuple[Table, list[int]]:
        rows = self._under_heads(labels.NOT_COVERED_HEADS)
        widths = self._paper.stretched(_NOT_COVERED_WIDTHS)
        looks = _BOLD._replace(kind="row head"), _TEXT, _TEXT
        for item, _, _, remark in blocks:
            rows.add(list(map(self._cell, (item.number, item.text, remark), looks, widths)))
            rows.end_block()
        return self._table(rows, widths)

    def _under_heads(self, heads: Sequence[str]) -> Rows:
        tint = self._typesetter.brand.tint
        look = _BOLD._replace(colour=ink_on(tint), kind="column head")
        rows = Rows(style=[("GRID", *ALL, 0.4, colour(RULE)), *padding(*ALL, _PAD, 3)])
        rows.add([self._text(head, look) for head in heads])
        rows.style.append(("BACKGROUND", (0, 0), (-1, 0), colour(tint)))
        return rows

    def _table(self, rows: Rows, widths: list[float]) -> tuple[Table, list[int]]:
        rows.style.append(("LINEBELOW", (0, -1), (-1, -1), 1, self._typesetter.strong))
        return self._typesetter.table(rows.cells, widths, rows.style), rows.block_ends

    def _cell(self, text: str, look: Look, width: float) -> Flowable:
        """Only words are wrapped: a figure that is too wide is set smaller."""
        needed, room = self._typesetter.font(look).width(text, look.size), width - 2 * _PAD - 0.1
        if look.align != "left" and " " not in text and needed > room:
            look = look._replace(size=int(10 * look.size * room / needed) / 10)
        return self._text(text, look)

    def _text(self, text: str, look: Look) -> Flowable:
        return self._typesetter.paragraph(self._printable(text), look)

    def _printable(self, text: str) -> str:
        """Return the text with a sign for what the fonts lack, as that must not stop a schedule."""
        lacking = self._typesetter.fonts.lacking(text)
        return text.translate({ord(character): self._stand_in for character in lacking})


def _in_parts(text: str) -> list[str]:
    return textwrap.wrap(text, _LONGEST_CELL, break_on_hyphens=False)
