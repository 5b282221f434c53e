"""A sheet on one page if it can be, and otherwise on several that each stand alone."""

import re
from collections.abc import Sequence
from functools import cached_property, partial
from math import fsum

from reportlab.platypus import Flowable, KeepTogether, Table

from generator.datasheet.formats import grid
from generator.datasheet.formats.cautions import sheet_caution
from generator.datasheet.formats.grid import GridCell, Role, StripedLine
from generator.datasheet.formats.pdf.document import Paper, Part
from generator.datasheet.formats.pdf.flowables import (
    ALL,
    Anchor,
    Command,
    LongTable,
    Look,
    Rows,
    Typesetter,
    caution_box,
    colour,
    padding,
)
from generator.datasheet.formats.pdf.tagging import RowHead, tag_layout
from generator.datasheet.formats.typeset import GREY, INK, NBSP, RULE, ink_on, run_in, stripe
from generator.datasheet.sheet.labels import TORQUE_TITLE
from generator.datasheet.sheet.sheet import Sheet

_ROOMY, _USUAL, _TIGHT = 17.5, 15.0, 13.0  # the heights of a row
_SCALES = 1, 0.93, 0.86  # the shrinking that is worth it to stay on one page
_MOST_ROWS_ON_A_PAGE = 70
_HEAVY_RULE = 1.75  # under the K block
_LOOKS: dict[Role, Look] = {
    "label": Look(8.5, "bold", kind="row head"),
    "head": Look(8.5, "bold", align="centre", kind="column head"),
    "caption": Look(8.5, "bold", align="centre"),
    "unit": Look(8.5, align="centre", kind="column head"),
    "condition": Look(8.5, align="centre", kind="row head"),
    "value": Look(8.5, align="centre"),
    "input": Look(9, "bold", align="centre"),
    "equation": Look(7.5, align="centre"),
}
# No line ends within these, so that no word or symbol of a head stands alone.
_UNBROKEN = re.compile(rf"{TORQUE_TITLE}|\w \((?:[A-Za-z]|D or d)\)$")
_TINTED = "label", "head", "caption", "unit"


def sheet_part(sheet: Sheet, anchor: Anchor | None = None) -> Part:
    """Return a sheet's pages, with any anchor on the first."""
    lines = grid.striped(sheet)
    for scale in _SCALES:
        layout = _Layout(sheet, scale)
        row_height = layout.room_for_rows() / grid.height_in_rows(lines)
        if row_height >= _TIGHT:
            return layout.part(lines, min(row_height, _ROOMY), anchor)
    return _Layout(sheet, 1).part(lines, _USUAL, anchor)


class _Layout:
    """A sheet's flowables for one size of page."""

    def __init__(self, sheet: Sheet, scale: float) -> None:
        widths = grid.column_widths(sheet)
        is_turned = grid.is_landscape(widths)
        scale = min(scale, Paper(sheet.edition, is_turned).width / fsum(widths))
        self._sheet, self._typesetter = sheet, Typesetter(sheet.edition)
        self._paper = Paper(sheet.edition, is_turned, scale)
        self._widths = self._paper.stretched(widths)
        self._top = self._above_the_heads()
        self._heads = self._block(grid.head_cells(sheet))
        self._equations = self._block(grid.equation_cells(sheet))
        self._notes, self._prose = self._under_the_table()
        self._text_height = self._paper.height_of([*self._notes, *self._prose])

    def room_for_rows(self) -> float:
        """Return the height that one page has for the sizes, with a little to spare."""
        paper = self._paper
        blocks = filter(None, [*self._heads.heights, *self._equations.heights])
        texts = paper.height_of(self._top) + self._text_height
        return paper.height - texts - fsum(blocks) - 0.01

    def part(self, lines: list[StripedLine], row_height: float, anchor: Anchor | None) -> Part:
        """Return the pages. The last few sizes stay with the equations and the text."""
        sheet = self._sheet
        kept = -grid.LEAST_ON_LAST_PAGE
        blocks = [*([line] for line in lines[:kept]), lines[kept:]]
        table_of = partial(self._table, row_height)
        table = LongTable(blocks, table_of, _MOST_ROWS_ON_A_PAGE, self._text_height)
        part = Part(self._paper, sheet.footer, self._top)
        part.pointer = lambda page: sheet.pointer(f"on page {page}")
        heading, assumptions, *disclaimer = self._prose
        begun = KeepTogether([Anchor(part.assumptions), heading, assumptions])
        part.story = [*filter(None, [anchor]), table, *self._notes, begun, *disclaimer]
        return part

    def _above_the_heads(self) -> list[Flowable]:
        sheet, typesetter, width = self._sheet, self._typesetter, self._paper.width
        top = typesetter.heading(sheet.byline, width, sheet.reason_line)
        top.append(typesetter.title_bar(sheet.name, sheet.mark, width))
        yields = self._block(grid.yield_cells(sheet))
        caution = sheet_caution(sheet)
        if caution:
            cells = [[typesetter.caution(caution)]]
            top.append(typesetter.table(cells, [width], caution_box(0), renderCB=tag_layout))
            yields.style.append(("LINEABOVE", (0, 0), (-1, 0), 2.5, colour(INK)))
        return [*top, self._framed(yields)]

    def _under_the_table(self) -> tuple[list[Flowable], list[Flowable]]:
        """Return the notes, and then the assumptions' heading with all that follows it."""
        sheet, prose, paragraph = self._sheet, self._sheet.prose, self._typesetter.paragraph
        notes = [
            (sheet.clamp_note, Look(8.5, above=4)),
            (sheet.table_note, Look(7.5, colour=GREY, above=1)),
        ]
        disclaimer = [
            (prose.claim, Look(8.5, "bold" if sheet.mark else "italic", above=6)),
            (prose.disclaimer, Look(8.5, "italic", above=0 if prose.claim else 6)),
        ]
        return [paragraph(text, look) for text, look in notes if text], [
            paragraph(sheet.assumptions_heading, Look(9, "bold", above=8, kind="H3")),
            paragraph(run_in(prose.assumptions), Look(8.5, above=1)),
            *(paragraph(text, look) for text, look in disclaimer if text),
        ]

    def _table(
        self, row_height: float, blocks: Sequence[list[StripedLine]]
    ) -> tuple[Table, list[int]]:
        """Return the heads over these sizes, and after the sheet's last size the equations."""
        rows = Rows()
        _append(rows, self._heads)
        first = len(rows.cells)
        rows.style.append(("LINEABOVE", (0, first), (-1, first), 1, self._typesetter.strong))
        figures_style, section = self._style_of_figures(first), ""
        for block in blocks:
            for line in block:
                if line.line.section != section:
                    section = line.line.section
                    self._add_section(rows, section, row_height)
                self._add_line(rows, line, row_height)
            if block[-1].line is self._sheet.lines[-1]:
                last = len(rows.cells) - 1
                rows.style.append(("LINEBELOW", (0, last), (-1, last), 1, self._typesetter.strong))
                _append(rows, self._equations)
            rows.end_block()
        rows.style[:0] = figures_style
        rows.style.append(("LINEBELOW", (0, -1), (-1, -1), 1, self._typesetter.strong))
        return self._framed(rows), rows.block_ends

    def _style_of_figures(self, first: int) -> list[Command]:
        """The size and the torques are bold. Each column's widest figure is centred."""
        sheet, bold = self._sheet, self._typesetter.fonts.bold
        style = [*padding((0, first), (-1, -1), 0, 0), ("ALIGN", (0, first), (1, -1), "CENTER")]
        style.append(("FONTNAME", (0, first), (0, -1), bold.name))
        style.append(("FONTNAME", (grid.first_torque(sheet), first), (-1, -1), bold.name))
        for column, widest in enumerate(grid.widest_figures(sheet), grid.first_figure(sheet)):
            spare = (self._widths[column] - bold.width(str(widest), 9)) / 2
            style.append(("ALIGN", (column, first), (column, -1), "RIGHT"))
            style.append(("RIGHTPADDING", (column, first), (column, -1), spare))
        return style

    def _add_section(self, rows: Rows, heading: str, height: float) -> None:
        cell = GridCell(0, 0, heading, "label", columns=len(self._widths))
        row = _append(rows, self._block([cell]))
        rows.heights[row] = height
        rows.style.append(("LINEABOVE", (0, row), (-1, row), 1, self._typesetter.strong))

    def _add_line(self, rows: Rows, striped: StripedLine, height: float) -> None:
        """A figure space stands for each decimal that a figure lacks, so that points align."""
        size, pitch, *_ = striped.line.texts
        figures = zip(striped.line.figures, self._most_decimals, strict=True)
        aligned = [str(figure) + "\u2007" * (most - figure.decimals) for figure, most in figures]
        row = rows.add([RowHead(size), RowHead(pitch), *aligned], height)
        if striped.shaded:
            shade = colour(stripe(self._typesetter.brand.tint))
            rows.style.append(("BACKGROUND", (0, row), (-1, row), shade))

    @cached_property
    def _most_decimals(self) -> list[int]:
        return grid.most_decimals(self._sheet)

    def _block(self, cells: list[GridCell]) -> Rows:
        """Return the rows of a block of the grid, each as high as its cells need."""
        tint, heights = self._typesetter.brand.tint, {}
        rows = Rows([[""] * len(self._widths) for _ in grid.in_rows(cells)])
        for cell in cells:
            area = (
                (cell.column, cell.row),
                (cell.column + cell.columns - 1, cell.row + cell.rows - 1),
            )
            look = _LOOKS[cell.role]
            if cell.role in _TINTED:
                look = look._replace(colour=ink_on(tint))
                rows.style.append(("BACKGROUND", *area, colour(tint)))
            if cell.rows * cell.columns > 1:
                rows.style.append(("SPAN", *area))
            if cell.ruled:
                rows.style.append(("LINEABOVE", *area, _HEAVY_RULE, self._typesetter.strong))
            room = 4 if look.align == "left" else 2
            rows.style += [(side, *area, room) for side in ("LEFTPADDING", "RIGHTPADDING")]
            text = _UNBROKEN.sub(lambda words: words[0].replace(" ", NBSP), str(cell.content))
            paragraph = self._typesetter.paragraph(text, look)
            rows.cells[cell.row][cell.column] = paragraph
            width = fsum(self._widths[cell.column : cell.column + cell.columns]) - 2 * room
            heights[cell] = paragraph.wrap(width, 0)[1] + (8 if cell.role == "equation" else 4)
        rows.heights = [*grid.row_heights(cells, heights.__getitem__)]
        return rows

    def _framed(self, rows: Rows) -> Table:
        strong = self._typesetter.strong
        thin = [("GRID", *ALL, 0.4, colour(RULE)), ("TEXTCOLOR", *ALL, colour(INK))]
        sides = [
            ("LINEBEFORE", (0, 0), (0, -1), 1, strong),
            ("LINEAFTER", (-1, 0), (-1, -1), 1, strong),
        ]
        style = [*thin, *padding(*ALL, 0, 0), *rows.style, *sides]
        return self._typesetter.table(rows.cells, self._widths, style, rowHeights=rows.heights)


def _append(rows: Rows, block: Rows) -> int:
    """Add a block under the rows, and return the index of its first row."""
    top = len(rows.cells)
    rows.cells += map(list, block.cells)
    rows.heights += block.heights
    for name, (left, first), (right, last), *values in block.style:
        rows.style.append((name, (left, top + first), (right, top + last), *values))
    return top
