"""Lays a sheet out on one page if it can, else on several with the heads repeated."""

from dataclasses import replace
from math import fsum

from generator.documents.sheet import Line, Sheet
from generator.errors import error, quoted
from generator.renderers import grid
from generator.renderers.pdf.grid import Grid
from generator.renderers.pdf.page import Page, Style
from generator.renderers.typeset import GREY, run_in

ROOMY, USUAL, TIGHT = 17.5, 15.0, 13.0  # row heights
SHRINKS = 1, 0.93, 0.86  # what is worth doing to stay on one page

Paragraph = tuple[float, list[str], Style]  # the space above, the lines, their style


def sheet_pages(sheet: Sheet) -> list[Page]:
    rows = list(grid.striped(sheet))
    for shrink in SHRINKS:
        table = _begin(sheet, shrink)
        foot = _foot(sheet, table.page)
        height = (table.page.room - _foot_height(table, foot)) / _count(rows)
        if height >= TIGHT:
            table.lines(rows, min(height, ROOMY))
            return _finish(table, foot)
    return _several_pages(sheet, rows)


def _several_pages(sheet: Sheet, rows: list[tuple[Line, bool]]) -> list[Page]:
    pages: list[Page] = []
    while True:
        table = _begin(sheet)
        page, foot = table.page, _foot(sheet, table.page)
        beside_equations = page.room - fsum(table.heights(grid.equation_cells(sheet)))
        if beside_equations < 2 * USUAL:
            raise error(f"the heads of {quoted(sheet.name)} fill the page. Shorten its names.")
        below = _foot_height(table, foot)
        with_foot = (page.room - below) / _count(rows)
        text_runs_on = len(rows) <= 3 or below > page.room / 2
        if with_foot >= TIGHT or (text_runs_on and _count(rows) * USUAL <= beside_equations):
            table.lines(rows, USUAL if with_foot < TIGHT else min(with_foot, USUAL))
            return pages + _finish(table, foot)
        fitting = max(1, len(rows) - 3)  # some rows stay with the equations
        while _count(rows[:fitting]) * USUAL > page.room:
            fitting -= 1
        table.lines(rows[:fitting], USUAL)
        table.close()
        pages.append(page)
        bands = [line.band_heading for line, _ in rows[: fitting + 1] if line.band_heading]
        (first, shaded), *rest = rows[fitting:]
        rows = [(replace(first, band_heading=bands[-1] if bands else ""), shaded), *rest]


def _count(rows: list[tuple[Line, bool]]) -> int:
    return sum(2 if line.band_heading else 1 for line, _ in rows)


def _begin(sheet: Sheet, shrink: float = 1) -> Grid:
    """A new page, down to the units row."""
    widths = grid.column_widths(sheet)
    footer = " · ".join(filter(None, [sheet.mark, sheet.edition.brand.company, sheet.name]))
    page = Page(sheet.edition, footer, landscape=fsum(widths) > grid.PORTRAIT_WIDTH)
    page.scale = min(shrink, page.width / fsum(widths))
    page.heading(sheet.byline)
    table = Grid(page, sheet, widths)
    table.cells(grid.head_cells(sheet))
    return table


def _foot(sheet: Sheet, page: Page) -> list[Paragraph]:
    fonts = page.fonts
    paragraphs = [
        (4, sheet.note, Style(fonts.regular, 7.5, GREY)),
        (8, sheet.assumptions_heading, Style(fonts.bold, 9)),
        (1, run_in(sheet.assumptions), Style(fonts.regular, 8.5)),
        (6, sheet.claim, Style(fonts.bold if sheet.mark else fonts.italic, 8.5)),
        (0 if sheet.claim else 6, sheet.disclaimer, Style(fonts.italic, 8.5)),
    ]
    return [(gap, style.wrap(text, page.width), style) for gap, text, style in paragraphs if text]


def _foot_height(table: Grid, foot: list[Paragraph]) -> float:
    text = fsum(gap + len(lines) * style.leading for gap, lines, style in foot)
    return fsum(table.heights(grid.equation_cells(table.sheet))) + text + 0.01


def _finish(table: Grid, foot: list[Paragraph]) -> list[Page]:
    """The equations, then the text, which runs on to further pages if it must."""
    table.cells(grid.equation_cells(table.sheet))
    table.close()
    pages = [page := table.page]
    for gap, lines, style in foot:
        page.take(gap)
        while lines:
            if page.room < style.leading:
                pages.append(page := Page(page.edition, page.footer, page.landscape, page.scale))
            fitting = int(page.room / style.leading)
            here, lines = lines[:fitting], lines[fitting:]
            page.write(here, style, page.take(len(here) * style.leading))
    return pages
