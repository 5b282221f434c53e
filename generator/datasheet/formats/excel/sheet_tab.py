"""A sheet as a tab.

Unless only values are wanted, the tab is live: its loads and torques are formulas on the yield and
K cells, and whatever an edit would make untrue, such as the claim of review, goes with that edit.
"""

from itertools import zip_longest
from math import ceil, floor, fsum

from generator.datasheet.engineering.figures import Figure, in_full
from generator.datasheet.engineering.quantities import STRONGEST_PSI, WEAKEST_PSI
from generator.datasheet.engineering.units import PSI
from generator.datasheet.formats import grid
from generator.datasheet.formats.cautions import sheet_caution
from generator.datasheet.formats.excel import live_formulas
from generator.datasheet.formats.excel.book import LINES_A_ROW, BookTab
from generator.datasheet.formats.excel.cell_content import (
    CellContent,
    address,
    diameter_format,
    figure_format,
    figure_look,
    input_format,
    striped_look,
)
from generator.datasheet.formats.excel.live_formulas import InputCells
from generator.datasheet.formats.grid import GridCell, StripedLine
from generator.datasheet.formats.typeset import numbered, run_in
from generator.datasheet.sheet.lines import Line
from generator.datasheet.sheet.sheet import Sheet

_ENLARGED = 1.16  # the grid's widths are for smaller type
_ROW_HEIGHT = 18
_EQUATIONS_HEIGHT = 40  # about; it only helps to tell what fits on a page
_MOST_UPRIGHT, _MOST_LANDSCAPE = 1020, 820  # the height of rows that is shrunk onto one page
_LOWEST_K, _HIGHEST_K = 0.001, 0.999
_BORROWED_LOOKS = {"caption": "head", "condition": "value"}  # any other role has a look of its own


def write_sheet(tab: BookTab, sheet: Sheet) -> None:
    """Fill an empty tab with the sheet, and set how it prints."""
    _SheetWriter(tab, sheet).write()


class _SheetWriter:
    def __init__(self, tab: BookTab, sheet: Sheet) -> None:
        self._tab, self._sheet = tab, sheet
        self._live = not sheet.edition.values_only
        widths = grid.column_widths(sheet)
        tab.set_widths([width * _ENLARGED for width in widths])
        self._landscape = grid.is_landscape(widths)
        self._most_on_one_page = _MOST_LANDSCAPE if self._landscape else _MOST_UPRIGHT
        self._head_cells: dict[str, GridCell] = {}  # above the table, by address

    def write(self) -> None:
        """Write the tab from top to bottom."""
        tab, sheet = self._tab, self._sheet
        hint = sheet.wording.sentence("inputs_hint")
        notice = sheet.wording.sentence("inputs_changed")
        watched = self._live and bool(sheet.revision)  # a draft stays a draft, whatever is typed
        if watched:  # these rows are filled in once the rows that they watch are known
            byline = [line for line in sheet.byline if line not in sheet.review_lines]
            column = tab.add_heading(byline)
            review_looks = dict(zip(sheet.review_lines, ("byline", "reason"), strict=False))
            review_rows = [tab.reserve([line], look, column) for line, look in review_looks.items()]
            hint_row = tab.reserve([hint, notice], "note")
        else:
            tab.add_heading(sheet.byline, sheet.reason_line)
            if self._live:
                tab.add_banner(hint, "note")

        inputs = self._add_head()
        heads = f"1:{tab.row - 1}"
        tab.freeze()
        pages = self._pages()
        lines = self._add_lines(pages, inputs)
        self._add_block(grid.equation_cells(sheet))
        self._add_note(inputs)
        self._add_assumptions(inputs)

        claim = sheet.prose.claim
        if watched:
            untouched = live_formulas.untouched(inputs, lines)
            for row, line in zip(review_rows, sheet.review_lines, strict=True):
                tab.put_switch(row, untouched, line, "", review_looks[line], column)
            tab.put_alert(hint_row, untouched, hint, notice, "note")
            if claim:
                tab.add_alert(untouched, claim, notice, "aside")
        else:
            tab.add_banner(claim, "strong" if sheet.mark else "aside")
        tab.add_banner(sheet.prose.disclaimer, "aside")
        self._set_print(heads, len(pages))

    def _add_head(self) -> InputCells:
        """Add the rows from the title bar down to the units."""
        tab, sheet = self._tab, self._sheet
        self._head_cells |= self._add_block(grid.title_cells(sheet))
        caution = sheet_caution(sheet)
        if caution:
            tab.add_caution(caution)
        first_yield_row = tab.row
        self._head_cells |= self._add_block(grid.yield_cells(sheet))
        self._head_cells |= self._add_block(grid.head_cells(sheet))
        inputs = self._input_cells(first_yield_row)
        if self._live:
            self._make_inputs_live(inputs, first_yield_row)
        return inputs

    def _add_block(self, cells: list[GridCell]) -> dict[str, GridCell]:
        """Add a block of the grid, and return its cells by address."""
        tab = self._tab

        def look_of(cell: GridCell) -> str:
            if cell.role == "input" and not self._live:
                return "fixed"
            if cell.ruled:
                return "top head"
            return _BORROWED_LOOKS.get(cell.role, cell.role)

        def height_of(cell: GridCell) -> float:
            padding = 4 if cell.role in ("title", "equation") else 0
            return tab.height(str(cell.content), look_of(cell), cell.column, cell.columns) + padding

        rows = [tab.add_row(height) for height in grid.row_heights(cells, height_of)]
        for cell in cells:
            row, look, span = rows[cell.row], look_of(cell), (cell.rows, cell.columns)
            if isinstance(cell.content, Figure):
                format_of = input_format if look == "input" else figure_format
                tab.put(row, cell.column, cell.content.value, look, format_of(cell.content), span)
            else:
                tab.put(row, cell.column, cell.content, look, span=span)
        return {address(rows[cell.row], cell.column, fixed=True): cell for cell in cells}

    def _input_cells(self, first_yield_row: int) -> InputCells:
        sheet = self._sheet
        meanings = {sheet.name, sheet.torque_title, *sheet.nut_factors}
        meanings.update(column.unit.symbol for column in sheet.columns)
        meanings.update(strength.given.symbol for strength in sheet.yields)
        typed, titles = [], {}
        for at, cell in self._head_cells.items():
            if isinstance(cell.content, str):
                if cell.content in meanings:
                    titles[at] = cell.content
            elif cell.role == "input":
                typed.append((at, cell.content))
        bands = len(sheet.yields)  # in reading order, the yields come before the K values
        yields, nut_factors = dict(typed[:bands]), dict(typed[bands:])
        converted = {}
        for row, strength in enumerate(sheet.yields, first_yield_row):
            converted[address(row, grid.SECOND_PAIR, fixed=True)] = strength.converted.figure
        stresses = converted if sheet.yields[0].converted.unit is PSI else yields
        return InputCells(yields, converted, list(stresses), nut_factors, titles)

    def _make_inputs_live(self, inputs: InputCells, first_yield_row: int) -> None:
        """Limit what can be typed, and make each yield in its second unit a formula."""
        sheet = self._sheet
        bolt_stress = sheet.table.material.method.bolt_stress  # no yield in use may be lower
        bands_in_use = {line.band for line in sheet.lines}
        for band, (cell, strength) in enumerate(zip(inputs.yields, sheet.yields, strict=True)):
            weakest = bolt_stress.psi if bolt_stress and band in bands_in_use else WEAKEST_PSI
            size = strength.given.unit.size
            self._limit(cell, floor(weakest / size), ceil(STRONGEST_PSI / size))
            formula = live_formulas.converted_yield(cell, strength)
            format = figure_format(strength.converted.figure)
            self._tab.put(first_yield_row + band, grid.SECOND_PAIR, formula, "value", format)
        for cell in inputs.nut_factors:
            self._limit(cell, _LOWEST_K, _HIGHEST_K)

    def _limit(self, fixed_cell: str, low: float, high: float) -> None:
        message = self._sheet.wording.sentence("input_range", low=low, high=high)
        cell = fixed_cell.replace("$", "")
        self._tab.validate(cell, message, type="decimal", formula1=low, formula2=high)

    def _pages(self) -> list[list[StripedLine]]:
        """Return the rows of each printed page. The last has room for the text, if any page has."""
        heads, foot = self._tab.filled(), self._foot_height()
        rows = grid.striped(self._sheet)
        if heads + _ROW_HEIGHT * grid.height_in_rows(rows) + foot <= self._most_on_one_page:
            return [rows]
        room = self._tab.page_height(self._landscape) - heads
        pages = []
        while len(rows) > grid.LEAST_ON_LAST_PAGE:
            if _ROW_HEIGHT * grid.height_in_rows(rows) + foot <= room:
                break
            count = grid.count_fitting(rows, room / _ROW_HEIGHT)
            pages.append(rows[:count])
            rows = rows[count:]
        return [*pages, rows]

    def _foot_height(self) -> float:
        """Return about how much height the equations and the text under them take."""
        tab, sheet, prose = self._tab, self._sheet, self._sheet.prose
        assumptions = run_in(prose.assumptions)
        texts = sheet.note, sheet.assumptions_heading, assumptions, prose.claim, prose.disclaimer
        heights = [tab.height(text, "prose", 0, len(tab.widths)) for text in texts]
        return _EQUATIONS_HEIGHT + fsum(heights)

    def _add_lines(self, pages: list[list[StripedLine]], inputs: InputCells) -> dict[int, Line]:
        """Add a row for each size, with the headings between. Return the lines by their rows."""
        tab = self._tab
        decimals = grid.most_decimals(self._sheet)
        lines: dict[int, Line] = {}
        for page in pages:
            if lines:
                tab.break_page()
            for each in grid.with_headings(page):
                if isinstance(each, str):
                    tab.add_banner(each, "label", least=_ROW_HEIGHT)
                else:
                    lines[tab.row] = each.line
                    self._add_line(each, inputs, decimals)
        return lines

    def _add_line(self, striped: StripedLine, inputs: InputCells, decimals: list[int]) -> None:
        tab, sheet = self._tab, self._sheet
        line, shaded = striped
        row = tab.add_row(_ROW_HEIGHT)
        diameter, pitch = line.thread.diameter, in_full(line.thread.pitch)
        size_format = diameter_format(diameter, line.mark)
        tab.put(row, 0, diameter.value, striped_look("size", shaded), size_format)
        tab.put(row, 1, pitch.value, striped_look("pitch", shaded), figure_format(pitch))
        contents: list[CellContent]
        if self._live:
            contents = live_formulas.line_formulas(sheet, line, row, inputs)
        else:
            contents = [figure.value for figure in line.figures]
        cells = zip(sheet.columns, contents, line.figures, decimals, strict=True)
        for index, (column, content, figure, most) in enumerate(cells, grid.first_figure(sheet)):
            look = figure_look("torque" if column.condition else "figure", index)
            tab.put(row, index, content, striped_look(look, shaded), figure_format(figure, most))

    def _add_note(self, inputs: InputCells) -> None:
        """Add the note. A bolt stress's share of yield is dropped from it if a yield is edited."""
        tab, sheet = self._tab, self._sheet
        if self._live and sheet.table.material.method.bolt_stress:
            same_yields = live_formulas.unchanged(inputs.yields)
            tab.add_switch(same_yields, sheet.note, sheet.table_note, "note")
        else:
            tab.add_banner(sheet.note, "note", least=_ROW_HEIGHT)

    def _add_assumptions(self, inputs: InputCells) -> None:
        """Add the assumptions. They stop naming the lubricant if a K is edited."""
        tab, prose = self._tab, self._sheet.prose
        tab.add_banner(self._sheet.assumptions_heading, "strong")
        usual, for_another_k = prose.assumptions, prose.assumptions_for_another_k
        if not self._live or usual == for_another_k:
            tab.add_banner(run_in(usual), "prose")
            return
        same_k = live_formulas.unchanged(inputs.nut_factors)
        if len(tab.lines(run_in(usual), "prose", 0, len(tab.widths))) <= LINES_A_ROW:
            tab.add_switch(same_k, run_in(usual), run_in(for_another_k), "prose")
            return
        for number, (text, other) in enumerate(zip_longest(usual, for_another_k, fillvalue=""), 1):
            if text == other:
                tab.add_banner(numbered(number, text), "prose")
            else:
                tab.add_switch(same_k, numbered(number, text), numbered(number, other), "prose")

    def _set_print(self, heads: str, page_count: int) -> None:
        sheet = self._sheet
        one_page = page_count == 1 and self._tab.filled() <= self._most_on_one_page
        footer = sheet.footer
        if page_count > 1:
            footer = f"{sheet.pointer()}\n{footer}"
        self._tab.set_print(one_page, self._landscape, heads, footer)
