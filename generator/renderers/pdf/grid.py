"""The grid of a sheet on one page."""

from itertools import accumulate
from math import fsum

from generator.documents.sheet import Line, Sheet
from generator.renderers import grid
from generator.renderers.grid import TORQUES, Cell, Role
from generator.renderers.pdf.page import CENTRE, LEFT, RIGHT, Area, Page, Piece, Style
from generator.renderers.typeset import ink_on, on_paper, stripe

_PAD = 5


class Grid:
    def __init__(self, page: Page, sheet: Sheet, widths: list[float]) -> None:
        self.page, self.sheet, self.top = page, sheet, page.y
        stretch = page.width / fsum(widths)
        self.edges = [0, *accumulate(width * stretch for width in widths)]
        brand, fonts = page.edition.brand, page.fonts
        self.strong = on_paper(brand.primary)
        self.figure = Style(fonts.regular, 9)
        self.torque = Style(fonts.bold, 9)
        bar, tinted = ink_on(brand.primary), ink_on(brand.tint)
        self.looks: dict[Role, tuple[Style, str | None, float]] = {  # text, fill, alignment
            "title": (Style(fonts.bold, 14, bar), brand.primary, LEFT),
            "mark": (Style(fonts.bold, 14, bar), brand.primary, RIGHT),
            "label": (Style(fonts.bold, 8.5, tinted), brand.tint, LEFT),
            "head": (Style(fonts.bold, 8.5, tinted), brand.tint, CENTRE),
            "unit": (Style(fonts.regular, 8.5, tinted), brand.tint, CENTRE),
            "value": (Style(fonts.regular, 8.5), None, CENTRE),
            "input": (Style(fonts.bold, 9), None, CENTRE),
            "equation": (Style(fonts.regular, 7.5), None, CENTRE),
        }
        self.columns = self._figure_columns()

    def heights(self, cells: list[Cell]) -> list[float]:
        def height_of(cell: Cell) -> float:
            style = self.looks[cell.role][0]
            pad = 8 if cell.role in ("title", "equation") else 4
            return len(self._lines(cell)) * style.leading + pad

        return grid.row_heights(cells, height_of)

    def cells(self, cells: list[Cell]) -> None:
        page, heights = self.page, self.heights(cells)
        tops = list(accumulate(heights, initial=page.y))
        for cell in cells:
            style, fill, align = self.looks[cell.role]
            x, width = self._span(cell)
            area = Area(x, tops[cell.row], width, tops[cell.row + cell.rows] - tops[cell.row])
            if fill:
                page.fills.append((fill, area))
            if cell.role not in ("title", "mark"):
                page.rule(area)
            page.write(self._lines(cell), style, area, align, _PAD)
        page.take(fsum(heights))

    def lines(self, lines: list[tuple[Line, bool]], height: float) -> None:
        page, tint = self.page, self.page.edition.brand.tint
        page.rule(page.take(0), self.strong, 1)
        shade = stripe(tint)
        for line, shaded in lines:
            if line.band_heading:
                area = page.take(height)
                page.fills.append((tint, area))
                page.rule(area._replace(height=0), self.strong, 1)
                page.write([line.band_heading], self.looks["label"][0], area, pad=_PAD)
                page.rule(page.take(0))
            area = page.take(height)
            if shaded:
                page.fills.append((shade, area))
            page.rule(page.take(0))
            for edge in self.edges[1 : TORQUES + len(self.sheet.nut_factors)]:
                page.rule(Area(edge, area.y, 0, height))
            page.texts.append(self._pieces(line, area.y + (height + 0.7 * self.figure.size) / 2))
        page.rule(page.take(0), self.strong, 1)

    def close(self) -> None:
        self.page.rule(Area(0, self.top, self.page.width, self.page.y - self.top), self.strong, 1)

    def _figure_columns(self) -> list[tuple[float, Style]]:
        """Where each column's decimal point stands, so that its widest figure is centred."""
        columns = []
        for column, widest in enumerate(grid.widest_figures(self.sheet), 2):
            style = self.torque if column >= TORQUES else self.figure
            before = style.width(str(widest).partition(".")[0])
            after = style.width("." + "0" * widest.decimals)
            columns.append((self._middle(column) + (before - after) / 2, style))
        return columns

    def _pieces(self, line: Line, baseline: float) -> list[Piece]:
        size, pitch, *figures = line.texts
        pieces = [
            Piece(self._middle(0) - self.torque.width(size) / 2, baseline, size, self.torque),
            Piece(self._middle(1) - self.figure.width(pitch) / 2, baseline, pitch, self.figure),
        ]
        for text, (point, style) in zip(figures, self.columns, strict=True):
            pieces.append(Piece(point - style.width(text.partition(".")[0]), baseline, text, style))
        return pieces

    def _middle(self, column: int) -> float:
        return (self.edges[column] + self.edges[column + 1]) / 2

    def _span(self, cell: Cell) -> tuple[float, float]:
        left = self.edges[cell.column]
        return left, self.edges[cell.column + cell.columns] - left

    def _lines(self, cell: Cell) -> list[str]:
        style, _, align = self.looks[cell.role]
        text, width = str(cell.content), self._span(cell)[1]
        if align != CENTRE:
            return style.wrap(text, width - 8)
        lines = style.wrap(text, width - 4)
        evener = style.wrap(text, 0.8 * width) if len(lines) == 2 else lines  # no stray last word
        return evener if len(evener) == len(lines) and " ".join(evener) == text else lines
