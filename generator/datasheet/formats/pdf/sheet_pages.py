"""A sheet on one page if it can be, and otherwise on several that each stand alone."""

from itertools import accumulate
from math import fsum
from typing import NamedTuple

from generator.datasheet.formats import grid
from generator.datasheet.formats.cautions import sheet_caution
from generator.datasheet.formats.grid import GridCell, Role, StripedLine
from generator.datasheet.formats.pdf.page import (
    CAPITAL_HEIGHT,
    CENTRE,
    LEFT,
    RIGHT,
    Page,
    PlacedText,
    Rectangle,
    TextStyle,
)
from generator.datasheet.formats.pdf.tags import Tag
from generator.datasheet.formats.typeset import GREY, ink_on, on_paper, run_in, stripe
from generator.datasheet.sheet.lines import Line
from generator.datasheet.sheet.sheet import Sheet
from generator.errors import TorquesheetError, error, quoted

_ROOMY, _USUAL, _TIGHT = 17.5, 15.0, 13.0  # the heights of a row
_SCALES = 1, 0.93, 0.86  # the shrinking that is worth it to stay on one page
_PAD = 5
_HEAVY_RULE = 1.75  # under the K block
_NUMBERED_LIST = "/O/List/ListNumbering/Decimal"
# What a cell of each role heads, to a screen reader. Nothing in the K block heads a column.
_SCOPES: dict[Role, str] = {"head": "Column", "unit": "Column", "label": "Row", "condition": "Row"}


class _FootParagraph(NamedTuple):
    """A paragraph of the text under the table."""

    kind: str  # of its tag
    gap: float  # above it
    lines: list[str]
    style: TextStyle


class _RoleLook(NamedTuple):
    style: TextStyle
    fill: str | None
    align: float


def sheet_pages(sheet: Sheet, first_number: int = 1) -> list[Page]:
    """Lay a sheet out. `first_number` is the number that its first page will have in the file."""
    rows = grid.striped(sheet)
    for scale in _SCALES:
        table = _PageGrid(sheet, scale)
        foot = _foot(sheet, table.page)
        row_height = (table.page.room - _foot_height(table, foot)) / grid.height_in_rows(rows)
        if row_height >= _TIGHT:
            table.add_rows(rows, min(row_height, _ROOMY))
            return _finish(table, foot)
    pages = _several_pages(sheet, rows)
    _point_to_the_assumptions(sheet, pages, first_number)
    return pages


def _several_pages(sheet: Sheet, rows: list[StripedLine]) -> list[Page]:
    pages: list[Page] = []
    while True:
        table = _PageGrid(sheet)
        if table.page.room - table.equations_height() < 2 * _USUAL:
            raise _no_room(sheet)
        foot = _foot(sheet, table.page)
        row_height = _row_height_on_last_page(table, rows, foot)
        if row_height:
            table.add_rows(rows, row_height)
            return pages + _finish(table, foot)
        count = grid.count_fitting(rows, table.page.room / _USUAL)
        table.add_rows(rows[:count], _USUAL)
        table.close()
        pages.append(table.page)
        rows = rows[count:]


def _no_room(sheet: Sheet) -> TorquesheetError:
    texts = "its names or its caution" if sheet.caution else "its names"
    return error(f"the heads of {quoted(sheet.name)} fill the page. Shorten {texts}.")


def _row_height_on_last_page(
    table: "_PageGrid", rows: list[StripedLine], foot: list[_FootParagraph]
) -> float | None:
    """Return the height at which the remaining rows end the table on this page, if they can."""
    room, count = table.page.room, grid.height_in_rows(rows)
    foot_height = _foot_height(table, foot)
    with_foot = (room - foot_height) / count
    if with_foot >= _TIGHT:
        return min(with_foot, _USUAL)
    text_may_run_on = len(rows) <= grid.LEAST_ON_LAST_PAGE or foot_height > room / 2
    if text_may_run_on and count * _USUAL <= room - table.equations_height():
        return _USUAL
    return None


def _point_to_the_assumptions(sheet: Sheet, pages: list[Page], first_number: int) -> None:
    """Have each page that comes before the list of assumptions say where that list is."""
    for index, page in enumerate(pages):
        if any(tag.kind == "L" for tag in page.tags.children):
            for earlier in pages[:index]:
                earlier.pointer = sheet.pointer(f"on page {first_number + index}")
            return


def _foot(sheet: Sheet, page: Page) -> list[_FootParagraph]:
    fonts, prose = page.fonts, sheet.prose
    claim_font = fonts.bold if sheet.mark else fonts.italic
    disclaimer_gap = 0 if prose.claim else 6
    paragraphs = [
        ("P", 4, sheet.clamp_note, TextStyle(fonts.regular, 8.5)),
        ("P", 1, sheet.table_note, TextStyle(fonts.regular, 7.5, GREY)),
        ("H3", 8, sheet.assumptions_heading, TextStyle(fonts.bold, 9)),
        ("L", 1, run_in(prose.assumptions), TextStyle(fonts.regular, 8.5)),
        ("P", 6, prose.claim, TextStyle(claim_font, 8.5)),
        ("P", disclaimer_gap, prose.disclaimer, TextStyle(fonts.italic, 8.5)),
    ]
    return [
        _FootParagraph(kind, gap, style.wrap(text, page.width), style)
        for kind, gap, text, style in paragraphs
        if text
    ]


def _foot_height(table: "_PageGrid", foot: list[_FootParagraph]) -> float:
    """Return the height of the equations and the text, with a little to spare for rounding."""
    text = fsum(each.gap + len(each.lines) * each.style.leading for each in foot)
    return table.equations_height() + text + 0.01


def _finish(table: "_PageGrid", foot: list[_FootParagraph]) -> list[Page]:
    """Add the equations and then the text, which runs on to further pages if it must."""
    table.add_equations()
    table.close()
    page = table.page
    pages = [page]
    for kind, gap, lines, style in foot:
        page.take(gap)
        tag = None  # a paragraph is tagged on the page where it begins
        while lines:
            if page.room < style.leading:
                page = Page(page.edition, page.footer, page.landscape, page.scale)
                pages.append(page)
            if tag is None:
                tag = page.tags.add(kind, attributes=_NUMBERED_LIST if kind == "L" else "")
            count = int(page.room / style.leading)
            here, lines = lines[:count], lines[count:]
            page.write(tag, here, style, page.take(len(here) * style.leading))
    return pages


class _PageGrid:
    """A sheet's grid on a new page. It begins with all that stands above the rows of sizes."""

    def __init__(self, sheet: Sheet, scale: float = 1) -> None:
        widths = grid.column_widths(sheet)
        self._sheet = sheet
        self.page = page = Page(sheet.edition, sheet.footer, grid.is_landscape(widths))
        page.scale = min(scale, page.width / fsum(widths))
        page.add_heading(sheet.byline, sheet.reason_line)
        self._top = page.y
        stretch = page.width / fsum(widths)
        self._edges = [0, *accumulate(width * stretch for width in widths)]
        self._strong = on_paper(page.edition.brand.primary)
        self._regular = TextStyle(page.fonts.regular, 9)
        self._bold = TextStyle(page.fonts.bold, 9)
        self._looks = _role_looks(page)
        self._decimal_points = self._place_decimal_points()
        self._table = Tag("Table")
        self._add_head()

    def equations_height(self) -> float:
        """Return the height that `add_equations` will take."""
        return fsum(self._row_heights(grid.equation_cells(self._sheet)))

    def add_rows(self, rows: list[StripedLine], height: float) -> None:
        """Add a row for each size, with a heading above each section."""
        page = self.page
        shade = stripe(page.edition.brand.tint)
        self._add_strong_rule()
        section_top = page.y
        for each in grid.with_headings(rows):
            place, row_tag = page.take(height), self._table.add("TR")
            page.rule(page.take(0))
            if isinstance(each, str):
                self._draw_dividers(section_top, place.y)
                section_top = page.y
                self._draw_heading(each, place, row_tag)
            else:
                if each.shaded:
                    page.fill(place, shade)
                self._draw_line(each.line, place, row_tag)
        self._draw_dividers(section_top, page.y)
        self._add_strong_rule()

    def add_equations(self) -> None:
        """Add the row of equations."""
        cells = grid.equation_cells(self._sheet)
        self._add_block(cells, _cell_tags(cells, self._table))

    def close(self) -> None:
        """Draw the frame around all that the grid holds on this page."""
        page = self.page
        page.rule(Rectangle(0, self._top, page.width, page.y - self._top), self._strong, 1)

    def _add_head(self) -> None:
        page, sheet = self.page, self._sheet
        bar = grid.title_cells(sheet)
        self._add_block(bar, [page.tags.add("H2" if cell.role == "title" else "P") for cell in bar])
        caution = sheet_caution(sheet)
        if caution:
            page.add_caution(caution, page.tags.add("P"))
        yields = grid.yield_cells(sheet)  # to a screen reader, they are a table of their own
        self._add_block(yields, _cell_tags(yields, page.tags.add("Table")))
        page.tags.children.append(self._table)
        heads = grid.head_cells(sheet)
        self._add_block(heads, _cell_tags(heads, self._table))

    def _add_strong_rule(self) -> None:
        self.page.rule(self.page.take(0), self._strong, 1)

    def _add_block(self, cells: list[GridCell], tags: list[Tag]) -> None:
        page, heights = self.page, self._row_heights(cells)
        tops = list(accumulate(heights, initial=page.y))
        for cell, tag in zip(cells, tags, strict=True):
            look = self._looks[cell.role]
            top, bottom = tops[cell.row], tops[cell.row + cell.rows]
            place = Rectangle(self._edges[cell.column], top, self._width_of(cell), bottom - top)
            if look.fill:
                page.fill(place, look.fill)
            if cell.role not in ("title", "mark"):
                page.rule(place)
            if cell.ruled:
                page.rule(place._replace(height=0), self._strong, _HEAVY_RULE)
            page.write(tag, self._lines_of(cell), look.style, place, look.align, _PAD)
        page.take(fsum(heights))

    def _row_heights(self, cells: list[GridCell]) -> list[float]:
        def height_of(cell: GridCell) -> float:
            padding = 8 if cell.role in ("title", "equation") else 4
            return len(self._lines_of(cell)) * self._looks[cell.role].style.leading + padding

        return grid.row_heights(cells, height_of)

    def _width_of(self, cell: GridCell) -> float:
        return self._edges[cell.column + cell.columns] - self._edges[cell.column]

    def _lines_of(self, cell: GridCell) -> list[str]:
        """Wrap a cell's text. Two centred lines are evened out, so that no last word strays."""
        style, _, align = self._looks[cell.role]
        text, width = str(cell.content), self._width_of(cell)
        if align != CENTRE:
            return style.wrap(text, width - 8)
        lines = style.wrap(text, width - 4)
        if len(lines) == 2:
            evener = style.wrap(text, 0.8 * width)
            breaks_no_word = " ".join(evener) == text
            if len(evener) == 2 and breaks_no_word:
                return evener
        return lines

    def _draw_heading(self, heading: str, place: Rectangle, row_tag: Tag) -> None:
        page = self.page
        page.fill(place, page.edition.brand.tint)
        page.rule(place._replace(height=0), self._strong, 1)
        tag = row_tag.add_cell("Row", columns=len(self._sheet.heads))
        page.write(tag, [heading], self._looks["label"].style, place, pad=_PAD)

    def _draw_line(self, line: Line, place: Rectangle, row_tag: Tag) -> None:
        baseline = place.y + (place.height + CAPITAL_HEIGHT * self._regular.size) / 2
        size, pitch, *figures = line.texts
        runs = []
        for column, (text, style) in enumerate([(size, self._bold), (pitch, self._regular)]):
            x = self._middle_of(column) - style.width(text) / 2
            runs.append(PlacedText(x, baseline, text, style, row_tag.add_cell("Row")))
        for text, (point, style) in zip(figures, self._decimal_points, strict=True):
            x = point - style.width(text.partition(".")[0])
            runs.append(PlacedText(x, baseline, text, style, row_tag.add("TD")))
        self.page.texts.append(runs)

    def _draw_dividers(self, top: float, bottom: float) -> None:
        if bottom > top:
            for edge in self._edges[1:-1]:
                self.page.rule(Rectangle(edge, top, 0, bottom - top))

    def _place_decimal_points(self) -> list[tuple[float, TextStyle]]:
        """Return each column's style, and where its point stands to centre its widest figure."""
        sheet = self._sheet
        points = []
        columns = zip(sheet.columns, grid.widest_figures(sheet), strict=True)
        for index, (column, widest) in enumerate(columns, grid.first_figure(sheet)):
            style = self._bold if column.condition else self._regular
            before = style.width(str(widest).partition(".")[0])
            after = style.width("." + "0" * widest.decimals)
            points.append((self._middle_of(index) + (before - after) / 2, style))
        return points

    def _middle_of(self, column: int) -> float:
        return (self._edges[column] + self._edges[column + 1]) / 2


def _role_looks(page: Page) -> dict[Role, _RoleLook]:
    regular, bold = page.fonts.regular, page.fonts.bold
    primary, tint = page.edition.brand.primary, page.edition.brand.tint
    on_primary, on_tint = ink_on(primary), ink_on(tint)
    return {
        "title": _RoleLook(TextStyle(bold, 14, on_primary), primary, LEFT),
        "mark": _RoleLook(TextStyle(bold, 14, on_primary), primary, RIGHT),
        "label": _RoleLook(TextStyle(bold, 8.5, on_tint), tint, LEFT),
        "head": _RoleLook(TextStyle(bold, 8.5, on_tint), tint, CENTRE),
        "caption": _RoleLook(TextStyle(bold, 8.5, on_tint), tint, CENTRE),
        "condition": _RoleLook(TextStyle(regular, 8.5), None, CENTRE),
        "unit": _RoleLook(TextStyle(regular, 8.5, on_tint), tint, CENTRE),
        "value": _RoleLook(TextStyle(regular, 8.5), None, CENTRE),
        "input": _RoleLook(TextStyle(bold, 9), None, CENTRE),
        "equation": _RoleLook(TextStyle(regular, 7.5), None, CENTRE),
    }


def _cell_tags(cells: list[GridCell], table: Tag) -> list[Tag]:
    """Add rows to a table's tag, and return a tag for each cell."""
    tags = []
    for across in grid.in_rows(cells):
        row = table.add("TR")
        for cell in across:
            tags.append(row.add_cell(_SCOPES.get(cell.role, ""), cell.rows, cell.columns))
    return tags
