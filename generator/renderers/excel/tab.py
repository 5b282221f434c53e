"""One tab: cells whose text stays text, in rows tall enough to show it."""

import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import fsum
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Color, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation

from generator.documents.edition import Edition
from generator.renderers.excel.styles import ALERT, FONT, Look
from generator.renderers.typeset import LOGO_BOX, SUBSCRIPTED, estimated_width, wrap

_POINTS_A_DIGIT = 5.25
_TALLEST = 409  # points; Excel's limit for a row
_LINES_A_ROW = 20


@dataclass(frozen=True)
class Formula:
    text: str  # without the =
    result: Fraction | str


Value = str | Fraction | Formula


def address(row: int, column: int, fixed: bool = False) -> str:
    """Rows count from 1, as in Excel, and columns from 0, as in the grid."""
    letter = get_column_letter(column + 1)
    return f"${letter}${row}" if fixed else f"{letter}{row}"


def literal(text: str) -> str:
    """Text inside a formula, where one string holds 255 characters at most."""
    parts = (text[start : start + 120] for start in range(0, len(text) or 1, 120))
    return "&".join('"' + part.replace('"', '""') + '"' for part in parts)


class Tab:
    def __init__(
        self, ws: Any, edition: Edition, looks: Mapping[str, Look], style: Callable[[str], str]
    ) -> None:
        self.ws, self.edition, self._looks, self._style = ws, edition, looks, style
        self.results: dict[str, float | str] = {}
        self.widths: Sequence[float] = ()
        self.row = 1  # the next free one
        ws.merged_cells = []  # openpyxl's own is a set, written in no fixed order
        ws.sheet_view.showGridLines = False
        ws.protection.sheet = True
        ws.protection.formatColumns = ws.protection.formatRows = False  # False allows it

    def set_widths(self, widths: Sequence[float]) -> None:
        """In points."""
        self.widths = widths
        for column, width in enumerate(widths, 1):
            digits = round(width / _POINTS_A_DIGIT, 2)
            self.ws.column_dimensions[get_column_letter(column)].width = digits

    def put(
        self,
        row: int,
        column: int,
        value: Value,
        look: str,
        format: str = "",
        span: tuple[int, int] = (1, 1),
    ) -> Any:
        cell = self.ws.cell(row, column + 1)
        cell.style = self._style(look)
        if format:
            cell.number_format = format
        if isinstance(value, Formula):
            cell.value, result = f"={value.text}", value.result
            self.results[cell.coordinate] = result if isinstance(result, str) else float(result)
        elif isinstance(value, Fraction):
            cell.value = float(value)
        elif value:
            cell.value = _rich(value, self._looks[look])
            cell.data_type = "s"  # even if it reads =1+1 or #N/A
        if span != (1, 1):
            self._merge(CellRange(None, column + 1, row, column + span[1], row + span[0] - 1), look)
        return cell

    def _merge(self, cells: CellRange, look: str) -> None:
        """Worksheet.merge_cells is slow over borders, which each cell's style gives as well."""
        self.ws.merged_cells.append(cells)
        if self._looks[look].boxed:
            for row, column in list(cells.cells)[1:]:
                self.ws.cell(row, column).style = self._style(look)

    def lines(self, text: str, look: str, column: int = 0, columns: int = 1) -> list[str]:
        """As Excel is likely to wrap it, erring towards more lines."""
        style = self._looks[look]
        width = 0.97 * fsum(self.widths[column : column + columns]) - 4 - 7 * style.indent
        return wrap(text, width, lambda word: estimated_width(word, style.size, style.bold))

    def height(self, text: str, look: str, column: int = 0, columns: int = 1) -> float:
        """Wrapped rows do not grow by themselves."""
        return len(self.lines(text, look, column, columns)) * self._looks[look].size * 1.28 + 4

    def next_row(self, height: float) -> int:
        self.ws.row_dimensions[self.row].height = round(min(height, _TALLEST), 1)
        self.row += 1
        return self.row - 1

    def text_row(self, texts: Sequence[str], looks: Sequence[str], least: float = 18) -> int:
        cells = list(enumerate(zip(texts, looks, strict=True)))
        row = self.next_row(max(least, *(self.height(*cell, column) for column, cell in cells)))
        for column, (text, look) in cells:
            self.put(row, column, text, look)
        return row

    def range(self, top: int, left: int, bottom: int, right: int) -> str:
        corners = address(top, left, fixed=True), address(bottom, right, fixed=True)
        return f"{quote_sheetname(self.ws.title)}!{':'.join(corners)}"

    def banner(self, text: str, look: str, column: int = 0, least: float = 0) -> None:
        """Text across the tab, in several rows if it is too long for one."""
        columns = len(self.widths) - column
        lines = self.lines(text, look, column, columns) if text else []
        for start in range(0, len(lines), _LINES_A_ROW):
            part = " ".join(lines[start : start + _LINES_A_ROW])
            part = part if len(lines) > _LINES_A_ROW else text
            row = self.next_row(max(least, self.height(part, look, column, columns)))
            self.put(row, column, part, look, span=(1, columns))

    def switch(self, test: str, usual: str, otherwise: str, look: str) -> None:
        """A banner that turns into a red notice when the test fails."""
        columns = len(self.widths)
        row = self.next_row(max(self.height(each, look, 0, columns) for each in (usual, otherwise)))
        formula = Formula(f"IF({test},{literal(usual)},{literal(otherwise)})", usual)
        cell = self.put(row, 0, formula, look, span=(1, columns))
        red = DifferentialStyle(font=Font(bold=True, color=f"FF{ALERT}"))
        rule = Rule("expression", formula=[f"NOT({test})"], dxf=red)
        self.ws.conditional_formatting.add(cell.coordinate, rule)

    def heading(self, byline: Sequence[str]) -> None:
        """The logo stands in the first column, if there is one."""
        logo, column, least = self.edition.brand.logo, 0, 0.0
        if logo:
            image = Image(io.BytesIO(logo.image))
            width, height = logo.fitted(min(LOGO_BOX[0], self.widths[0] - 6), LOGO_BOX[1])
            image.width, image.height = (max(1, round(side * 4 / 3)) for side in (width, height))
            self.ws.add_image(image, "A1")
            column, least = 1, height + 4
        self.banner(self.edition.brand.heading, "heading", column, least)
        for line in byline:
            self.banner(line, "byline", column)

    def validate(self, cell: str, message: str, **rule: Any) -> None:
        validation = DataValidation(showErrorMessage=True, error=message[:255], **rule)
        validation.add(cell)
        self.ws.add_data_validation(validation)

    def set_print(self, one_page: bool, landscape: bool = False, heads: str = "") -> None:
        """One page wide. `heads` are the rows that each page repeats."""
        ws = self.ws
        ws.sheet_properties.pageSetUpPr.fitToPage = True
        ws.page_setup.fitToWidth, ws.page_setup.fitToHeight = 1, int(one_page)
        ws.page_setup.orientation = "landscape" if landscape else "portrait"
        ws.page_setup.paperSize = 9 if self.edition.brand.page_size == "A4" else 1
        margins = ws.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.65, 0.35
        ws.print_options.horizontalCentered = True
        ws.oddFooter.right.text = "Page &P of &N"
        ws.oddFooter.left.text = self.edition.brand.company[:100].replace("&", "&&")
        ws.oddFooter.left.size = ws.oddFooter.right.size = 8
        if heads:
            ws.print_title_rows = heads


def _rich(text: str, look: Look) -> str | CellRichText:
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)  # else Excel reads a character code
    if SUBSCRIPTED not in text:
        return text
    runs = re.split(f"(?<={SUBSCRIPTED[0]})({SUBSCRIPTED[1]})", text)
    return CellRichText(
        [
            TextBlock(_inline_font(look, subscript=index % 2 == 1), run)
            for index, run in enumerate(runs)
            if run
        ]
    )


def _inline_font(look: Look, subscript: bool) -> InlineFont:
    return InlineFont(
        FONT,
        sz=look.size,
        b=look.bold or None,
        i=look.italic or None,
        color=Color(f"FF{look.colour}"),
        vertAlign="subscript" if subscript else None,
    )
