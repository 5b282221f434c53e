"""A sheet as a tab, with loads and torques as live formulas on the yield and K cells."""

from collections.abc import Iterator
from itertools import zip_longest
from math import fsum

from openpyxl.worksheet.pagebreak import Break

from generator.documents.lines import Line
from generator.documents.sheet import Sheet
from generator.model.figures import in_full
from generator.renderers import grid
from generator.renderers.excel import formulas
from generator.renderers.excel.formulas import Inputs
from generator.renderers.excel.head import write_cells, write_head
from generator.renderers.excel.printing import page_height, set_print
from generator.renderers.excel.styles import (
    diameter_format,
    figure_format,
    figure_look,
    striped_look,
)
from generator.renderers.excel.tab import LINES_A_ROW, Tab
from generator.renderers.grid import TORQUES, Stripe
from generator.renderers.typeset import NBSP, run_in

_ENLARGED = 1.16  # the grid's widths are for smaller type
_ROW = 18
_MOST_ON_ONE_PAGE = {False: 1020, True: 820}  # points of height, by whether it is landscape


def write_sheet(tab: Tab, sheet: Sheet) -> None:
    widths = grid.column_widths(sheet)
    tab.set_widths([width * _ENLARGED for width in widths])
    landscape, live = fsum(widths) > grid.PORTRAIT_WIDTH, not sheet.edition.values_only
    claimed = live and bool(sheet.revision)  # a draft stays a draft, whatever is typed
    column = tab.heading(sheet.byline[:-1] if claimed else sheet.byline)
    hint, notice = map(sheet.wording.sentence, ["inputs_hint", "inputs_changed"])
    if claimed:  # these are filled in once the rows that they watch are known
        revision_row = tab.reserve([sheet.revision_line], "byline", column)
        hint_row = tab.reserve([hint, notice], "note")
    elif live:
        tab.banner(hint, "note")
    inputs = write_head(tab, sheet, live)
    heads, heads_height = f"1:{tab.row - 1}", tab.filled()
    tab.freeze()
    pages = list(_pages(tab, sheet, landscape, heads_height))
    lines = _lines(tab, sheet, pages, inputs if live else None)
    write_cells(tab, grid.equation_cells(sheet), live)
    _assumptions(tab, sheet, inputs if live else None)
    claim = sheet.prose.claim
    if claimed:
        test = formulas.untouched(inputs, lines)
        tab.switch(test, sheet.revision_line, "", "byline", column, revision_row)
        tab.alert(test, hint, notice, "note", hint_row)
    if claimed and claim:
        tab.alert(test, claim, notice, "aside")
    else:
        tab.banner(claim, "strong" if sheet.mark else "aside")
    tab.banner(sheet.prose.disclaimer, "aside")
    one_page = len(pages) == 1 and tab.filled() <= _MOST_ON_ONE_PAGE[landscape]
    footer = sheet.footer if len(pages) == 1 else f"{sheet.pointer()}\n{sheet.footer}"
    set_print(tab, one_page, landscape, heads, footer)


def _pages(tab: Tab, sheet: Sheet, landscape: bool, heads: float) -> Iterator[list[Stripe]]:
    """The rows of each printed page. The last has room for the text too, if any page has."""
    prose, columns, rows = sheet.prose, len(tab.widths), grid.striped(sheet)
    texts = sheet.note, sheet.assumptions_heading, run_in(prose.assumptions), prose.claim
    foot = 40 + fsum(tab.height(text, "prose", 0, columns) for text in (*texts, prose.disclaimer))
    if heads + _ROW * grid.height_in_rows(rows) + foot > _MOST_ON_ONE_PAGE[landscape]:
        room = page_height(tab, landscape) - heads
        while (
            len(rows) > grid.LEAST_ON_LAST_PAGE and _ROW * grid.height_in_rows(rows) + foot > room
        ):
            yield rows[: (count := grid.fitting(rows, room / _ROW))]
            rows = rows[count:]
    yield rows


def _lines(
    tab: Tab, sheet: Sheet, pages: list[list[Stripe]], inputs: Inputs | None
) -> dict[int, Line]:
    """Returns the lines by their rows."""
    decimals = grid.most_decimals(sheet)
    lines: dict[int, Line] = {}
    for page in pages:
        if lines:
            tab.ws.row_breaks.append(Break(tab.row - 1))
        for each in grid.with_headings(page):
            if isinstance(each, str):
                tab.banner(each, "label", least=_ROW)
            else:
                lines[tab.row] = each[0]
                _line(tab, *each, inputs, decimals)
    return lines


def _line(tab: Tab, line: Line, shaded: bool, inputs: Inputs | None, decimals: list[int]) -> None:
    row, diameter, pitch = tab.next_row(_ROW), line.thread.diameter, in_full(line.thread.pitch)
    tab.put(
        row, 0, diameter.value, striped_look("size", shaded), diameter_format(diameter, line.mark)
    )
    tab.put(row, 1, pitch.value, striped_look("pitch", shaded), figure_format(pitch))
    fixed = [each.value for each in line.figures]
    values = formulas.line_formulas(line, row, inputs) if inputs else fixed
    for column, (value, figure, most) in enumerate(
        zip(values, line.figures, decimals, strict=True), 2
    ):
        look = figure_look("torque" if column >= TORQUES else "figure", column)
        tab.put(row, column, value, striped_look(look, shaded), figure_format(figure, most))


def _assumptions(tab: Tab, sheet: Sheet, inputs: Inputs | None) -> None:
    """With the note. What an edited input would make untrue goes with the edit."""
    if inputs and sheet.table.material.method.bolt_stress:
        tab.switch(formulas.same(inputs.yields), sheet.note, sheet.table_note, "note")
    else:
        tab.banner(sheet.note, "note", least=18)
    tab.banner(sheet.assumptions_heading, "strong")
    usual, other = sheet.prose.assumptions, sheet.prose.assumptions_for_another_k
    if not inputs or usual == other:
        tab.banner(run_in(usual), "prose")
        return
    paragraphs = [(run_in(usual), run_in(other))]
    if len(tab.lines(run_in(usual), "prose", 0, len(tab.widths))) > LINES_A_ROW:
        pairs = enumerate(zip_longest(usual, other, fillvalue=""), 1)
        paragraphs = [(f"({n}){NBSP}{one}", f"({n}){NBSP}{two}") for n, (one, two) in pairs]
    for text, unnamed in paragraphs:
        if text == unnamed:
            tab.banner(text, "prose")
        else:
            tab.switch(formulas.same(inputs.nut_factors), text, unnamed, "prose")
