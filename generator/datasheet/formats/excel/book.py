"""A workbook of protected, printable tabs, each of which is filled from the top down.

Lengths are in points, unless a name says otherwise. A look is given by its name in `looks`.

The workbook is in openpyxl's write-only mode, as the ordinary one keeps too much in memory for a
large catalog. That mode takes rows only in order, while some of ours are filled in later, so a tab
notes what each cell holds, and gives openpyxl the cells when it is flushed or closed.
"""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import zip_longest
from math import fsum
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break

from generator.datasheet.formats.cautions import CautionBox
from generator.datasheet.formats.excel.cell_content import (
    CellContent,
    Formula,
    address,
    cell_value,
    literal,
    looks,
    named_style,
)
from generator.datasheet.formats.excel.saving import save
from generator.datasheet.formats.typeset import LOGO_BOX, estimated_width, pixels, wrap
from generator.datasheet.sheet.edition import Edition
from generator.errors import error, quoted
from generator.files.freshness import Stamp, keywords

# Excel's limits.
_LONGEST_TITLE = 31  # characters in a tab's name
_LONGEST_MESSAGE = 255  # characters in the message of a refused input
_LONGEST_MARGIN_TEXT = 190  # a whole footer takes 255 characters, with its codes
_TALLEST_ROW = 409
_MOST_PAGE_BREAKS = 1_026
_LONGEST_FORMULA = 8_192  # characters, with its =
# What a tab's name cannot hold. Brackets and apostrophes have look-alikes, so they are not here.
_NOT_IN_A_TITLE = r"[\\/:*?\U00010000-\U0010ffff]"

LINES_A_ROW = 20  # a longer text goes on in further rows
TITLE_BAR_HEIGHT = 27
_BESIDE_A_LOGO = 6  # at least, up to the heading
_POINTS_A_DIGIT = 5.25  # Excel counts a column's width in digits
_MOST_FROZEN = 225  # more leaves a laptop no room for the rows
_MOST_FROZEN_CAUTION = 65  # further points, for a caution of up to four lines
_SIDE_INCHES, _BOTTOM_INCHES = 0.5, 0.75  # the margins
_RED = DifferentialStyle(font=Font(bold=True, color="FFB00020"))


class _Paper(NamedTuple):
    code: int  # Excel's number for it
    width: float
    height: float


_PAPERS = {"Letter": _Paper(1, 612, 792), "A4": _Paper(9, 595, 842)}


class _Entry(NamedTuple):
    """What a cell is to hold."""

    content: CellContent
    look: str
    format: str


class Book:
    """A workbook that is being written. Use it in a `with` block, which tidies up on failure."""

    def __init__(self, edition: Edition, title: str, stamps: list[Stamp]) -> None:
        self.edition = edition
        self.looks = looks(edition.brand)
        self._tabs: list[BookTab] = []
        self._titles = {"history"}  # in lower case; Excel keeps this one for itself
        self._last_numbers: dict[str, int] = {}  # that were added to titles that begin alike
        self._style_names: dict[str, str] = {}  # of the looks that are in use
        self._workbook: Any = Workbook(write_only=True)
        self._workbook.properties.title = f"{edition.brand.heading}: {title}"
        self._workbook.properties.creator = edition.brand.company
        self._workbook.properties.keywords = keywords(stamps)

    def __enter__(self) -> "Book":
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        """Only saving makes openpyxl close and delete the temporary file of each tab."""
        if failure:
            with suppress(Exception):  # the first failure is the one to report
                self._workbook.save(io.BytesIO())

    def add_tab(self, name: str) -> "BookTab":
        """Add an empty tab, with a title as near to the name as Excel allows."""
        tab = BookTab(self, self._workbook.create_sheet(self._free_title(name)))
        self._tabs.append(tab)
        return tab

    def move_last(self, tab: "BookTab") -> None:
        """Move a tab behind all the others."""
        self._workbook.move_sheet(tab.title, len(self._tabs))

    def style_name(self, look: str) -> str:
        """Return the name of a look's style, which is added to the workbook on its first use."""
        if look not in self._style_names:
            name = f"Sheet {look}"  # apart from Excel's own Title, Input and Note
            self._workbook.add_named_style(named_style(name, self.looks[look]))
            self._style_names[look] = name
        return self._style_names[look]

    def to_bytes(self) -> bytes:
        """Return the finished file. This can be done only once."""
        for tab in self._tabs:
            tab.close()
        return save(self._workbook, {tab.title: tab.results for tab in self._tabs})

    def _free_title(self, name: str) -> str:
        """Return a valid title that no other tab has, in any letter case."""
        valid = re.sub(_NOT_IN_A_TITLE, "-", name).translate(str.maketrans("[]'", "()’"))
        title = valid[:_LONGEST_TITLE].rstrip()
        start = title.casefold()
        while title.casefold() in self._titles:
            self._last_numbers[start] = self._last_numbers.get(start, 1) + 1
            suffix = f" ({self._last_numbers[start]})"
            title = valid[: _LONGEST_TITLE - len(suffix)].rstrip() + suffix
        self._titles.add(title.casefold())
        return title


class BookTab:
    """One tab: cells whose text stays text, in rows that are tall enough to show it."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.worksheet = worksheet
        self.title: str = worksheet.title
        self.widths: Sequence[float] = ()
        self.row = 1  # the next free one
        self.results: dict[str, Fraction | str] = {}  # of its formulas that are written, by address
        self._book = book
        self._brand = book.edition.brand
        self._cells: dict[int, dict[int, _Entry]] = {}  # by row and column
        self._links: dict[tuple[int, int], str] = {}  # the targets, by row and column
        self._heights: dict[int, float] = {}
        self._caution_height = 0.0
        self._written = 0  # the number of rows that openpyxl has
        worksheet.merged_cells = []  # openpyxl's own is a set, written in no fixed order
        worksheet.sheet_view.showGridLines = False
        worksheet.sheet_properties.pageSetUpPr.fitToPage = True
        worksheet.protection.sheet = True
        worksheet.protection.formatColumns = False  # False allows it
        worksheet.protection.formatRows = False

    def close(self) -> None:
        """Finish the tab, which frees most of its memory. It cannot be changed after that."""
        if not self.worksheet.closed:
            self.flush()
            self.worksheet.close()

    def flush(self) -> None:
        """Give openpyxl the rows so far. They, the widths and the frozen rows are then final."""
        worksheet = self.worksheet
        last = max([self.row - 1, *self._cells])
        for row in range(self._written + 1, last + 1):
            cells: list[Cell | None] = [None] * len(self.widths)
            for column, entry in self._cells.pop(row, {}).items():
                cells[column] = self._cell(entry, self._links.get((row, column)))
                if isinstance(entry.content, Formula):
                    self.results[address(row, column)] = entry.content.result
            worksheet.row_dimensions[row].height = self._heights.get(row)
            worksheet.append(cells)
            del worksheet.row_dimensions[row]  # it is written, and would only take up memory
        self._written = last

    def _cell(self, entry: _Entry, link: str | None) -> Cell:
        cell = WriteOnlyCell(self.worksheet)
        cell.value = cell_value(entry.content, self._book.looks[entry.look])
        if isinstance(entry.content, str) and entry.content:
            cell.data_type = "s"  # text stays text, even =1+1 or #N/A
        cell.style = self._book.style_name(entry.look)
        if entry.format:
            cell.number_format = entry.format
        if link:
            cell.hyperlink = Hyperlink(cell.coordinate, location=link)
        return cell

    # Columns, rows and cells

    def set_widths(self, widths: Sequence[float]) -> None:
        """Give the tab its columns. This comes first, as the height of a text depends on them."""
        self.widths = widths
        for column, width in enumerate(widths, 1):
            digits = round(width / _POINTS_A_DIGIT, 2)
            self.worksheet.column_dimensions[get_column_letter(column)].width = digits

    def add_row(self, height: float) -> int:
        """Take the next free row, and return its number."""
        row = self.row
        self._heights[row] = round(min(height, _TALLEST_ROW), 1)
        self.row += 1
        return row

    def put(
        self,
        row: int,
        column: int,
        content: CellContent,
        look: str,
        format: str = "",
        span: tuple[int, int] = (1, 1),
    ) -> None:
        """Fill a cell, which is merged over `span` rows and columns."""
        if isinstance(content, Formula) and not _fits_a_formula(content.text):
            raise error(
                f"the workbook's tab {quoted(self.title)} needs a formula longer than Excel's "
                f"{_LONGEST_FORMULA:,} characters, for {quoted(content.result)}. Shorten that text "
                "or the material's names, or build with --values-only."
            )
        if span != (1, 1):
            self._merge(row, column, span, look)
        self._cells.setdefault(row, {})[column] = _Entry(content, look, format)

    def _merge(self, row: int, column: int, span: tuple[int, int], look: str) -> None:
        rows, columns = span
        merged = CellRange(None, column + 1, row, column + columns, row + rows - 1)
        self.worksheet.merged_cells.append(merged)
        if self._book.looks[look].boxed:  # each cell of the range draws its own part of the box
            for each_row, each_column in merged.cells:
                self.put(each_row, each_column - 1, "", look)

    def range(self, top: int, left: int, bottom: int, right: int) -> str:
        """Return the address of a range of cells, as a formula on any tab can use it."""
        first, last = address(top, left, fixed=True), address(bottom, right, fixed=True)
        return f"{quote_sheetname(self.title)}!{first}:{last}"

    def link(self, row: int, column: int, target: "BookTab") -> None:
        """Make a cell a link to another tab."""
        self._links[row, column] = f"{quote_sheetname(target.title)}!A1"

    def validate(self, cell: str, message: str, **rule: Any) -> None:
        """Have Excel refuse, with the message, whatever is typed into the cell against the rule."""
        validation = DataValidation(showErrorMessage=True, error=message[:_LONGEST_MESSAGE], **rule)
        validation.add(cell)
        self.worksheet.data_validations.append(validation)

    def freeze(self, columns: int = 0) -> None:
        """Keep the rows so far in view while the rest scrolls, unless they are too tall."""
        if self.filled() <= _MOST_FROZEN + min(self._caution_height, _MOST_FROZEN_CAUTION):
            self.worksheet.freeze_panes = address(self.row, columns)

    # Measuring

    def lines(self, text: str, look: str, column: int = 0, columns: int = 1) -> list[str]:
        """Wrap a text as Excel is likely to, erring towards more lines."""
        style = self._book.looks[look]
        width = 0.97 * fsum(self.widths[column : column + columns]) - 4 - 7 * style.indent
        return wrap(text, width, lambda word: estimated_width(word, style.size, style.bold))

    def parts(self, text: str, look: str, column: int, columns: int) -> list[str]:
        """Return a text as it is, or a long one in parts that each fit in a row."""
        lines = self.lines(text, look, column, columns)
        if len(lines) <= LINES_A_ROW:
            return [text]
        starts = range(0, len(lines), LINES_A_ROW)
        return [" ".join(lines[start : start + LINES_A_ROW]) for start in starts]

    def height(self, text: str, look: str, column: int = 0, columns: int = 1) -> float:
        """Return the height that a text needs, because Excel does not grow a row by itself."""
        line_count = len(self.lines(text, look, column, columns))
        return line_count * self._book.looks[look].size * 1.28 + 4

    def caution_height(self, text: str) -> float:
        """Return the height of a caution's box across the tab."""
        return self.height(text, "strong notice", 0, len(self.widths)) + 6

    def filled(self) -> float:
        """Return the height of the rows so far."""
        return fsum(self._heights.values())

    # Rows of text

    def add_heading(self, byline: Sequence[str], reason: str = "") -> int:
        """Add the heading and its byline, beside any logo. Return the column that they start in."""
        logo = self._brand.logo
        column, least = 0, 0.0
        if logo:
            width, height = logo.fitted(*LOGO_BOX)
            image = Image(io.BytesIO(logo.image))
            image.width, image.height = pixels(width), pixels(height)
            self.worksheet.add_image(image, "A1")
            least = height + 4
            while fsum(self.widths[:column]) < width + _BESIDE_A_LOGO:
                column += 1
        self.add_banner(self._brand.heading, "heading", column, least)
        for line in byline:
            self.add_banner(line, "reason" if line == reason else "byline", column)
        return column

    def add_texts(self, texts: Sequence[str], looks: Sequence[str], least: float = 18) -> int:
        """Add a row with a text in each column, and return its number."""
        cells = list(enumerate(zip(texts, looks, strict=True)))
        heights = [self.height(text, look, column) for column, (text, look) in cells]
        row = self.add_row(max(least, *heights))
        for column, (text, look) in cells:
            self.put(row, column, text, look)
        return row

    def add_banner(self, text: str, look: str, column: int = 0, least: float = 0) -> None:
        """Add a text across the tab, in several rows if it is too long for one."""
        if not text:
            return
        columns = len(self.widths) - column
        for part in self.parts(text, look, column, columns):
            row = self.add_row(max(least, self.height(part, look, column, columns)))
            self.put(row, column, part, look, span=(1, columns))

    def add_caution(self, caution: CautionBox) -> None:
        """Add a caution in a heavy box across the tab."""
        self._caution_height = self.caution_height(str(caution))
        row = self.add_row(self._caution_height)
        self.put(row, 0, caution, "caution", span=(1, len(self.widths)))

    # Text that follows a formula's test

    def reserve(self, texts: Sequence[str], look: str, column: int = 0) -> int:
        """Take a row that is tall enough for any of the texts across the tab. Return its number."""
        columns = len(self.widths) - column
        return self.add_row(max(self.height(text, look, column, columns) for text in texts))

    def put_switch(
        self, row: int, test: str, usual: str, otherwise: str, look: str, column: int = 0
    ) -> None:
        """Fill a reserved row with a text that gives way to another when the test fails."""
        formula = Formula(_either(test, usual, otherwise), usual)
        self.put(row, column, formula, look, span=(1, len(self.widths) - column))

    def put_alert(self, row: int, test: str, usual: str, notice: str, look: str) -> None:
        """Fill a reserved row with a text that turns into a red notice when the test fails."""
        self.put_switch(row, test, usual, notice, look)
        self.turn_red(row, unless=usual)

    def turn_red(self, row: int, unless: str) -> None:
        """Show a row's text in red whenever it is not the usual one."""
        cell = address(row, 0)
        rule = Rule("expression", formula=[f"{cell}<>{literal(unless)}"], dxf=_RED)
        self.worksheet.conditional_formatting.add(cell, rule)

    def add_switch(self, test: str, usual: str, otherwise: str, look: str) -> None:
        """Add a text across the tab that gives way to another when the test fails."""
        for texts in self._in_rows(test, usual, otherwise, look):
            self.put_switch(self.reserve(texts, look), test, *texts, look)

    def add_alert(self, test: str, usual: str, notice: str, look: str) -> None:
        """Add a text across the tab that turns into a red notice when the test fails."""
        for texts in self._in_rows(test, usual, notice, look):
            self.put_alert(self.reserve(texts, look), test, *texts, look)

    def _in_rows(self, test: str, usual: str, otherwise: str, look: str) -> list[tuple[str, str]]:
        """Return both texts for each row. They take several if one row or formula is too small."""
        tallest = max(self.height(text, look, 0, len(self.widths)) for text in (usual, otherwise))
        if tallest <= _TALLEST_ROW and _fits_a_formula(_either(test, usual, otherwise)):
            return [(usual, otherwise)]
        # A fifth of what the test leaves is enough for two texts, even if all in them is doubled.
        length = max(100, (_LONGEST_FORMULA - len(test)) // 5)
        return list(
            zip_longest(wrap(usual, length, len), wrap(otherwise, length, len), fillvalue="")
        )

    # Printing

    def break_page(self) -> None:
        """Start a new page at the next row. Past its limit, Excel breaks pages by itself."""
        breaks = self.worksheet.row_breaks
        if len(breaks) < _MOST_PAGE_BREAKS:
            breaks.append(Break(self.row - 1))

    def page_height(self, landscape: bool) -> float:
        """Return the height that surely fits a page, once the tab is shrunk to the page's width."""
        _, width, height = _PAPERS[self._brand.page_size]
        if landscape:
            width, height = height, width
        usable_width = width - 2 * 72 * _SIDE_INCHES
        usable_height = height - 72 * (_SIDE_INCHES + _BOTTOM_INCHES)
        scale = min(1, 1.04 * usable_width / fsum(self.widths))  # widths vary by system
        return 0.97 * usable_height / scale

    def set_print(
        self, one_page: bool, landscape: bool = False, heads: str = "", footer: str = ""
    ) -> None:
        """Have the tab print one page wide. Each page repeats the rows `heads`, as in `1:9`."""
        worksheet = self.worksheet
        setup = worksheet.page_setup
        setup.fitToWidth = 1
        setup.fitToHeight = 1 if one_page else 0  # 0 allows any number of pages
        setup.orientation = "landscape" if landscape else "portrait"
        setup.paperSize = _PAPERS[self._brand.page_size].code
        margins = worksheet.page_margins
        margins.left = margins.right = margins.top = _SIDE_INCHES
        margins.bottom, margins.footer = _BOTTOM_INCHES, 0.35
        worksheet.print_options.horizontalCentered = True
        worksheet.oddFooter.left.text = _margin_text(footer or self._brand.company)
        worksheet.oddFooter.right.text = "Page &P of &N"
        worksheet.oddFooter.left.size = worksheet.oddFooter.right.size = 8
        if heads:
            worksheet.print_title_rows = heads

    def set_page_title(self, title: str) -> None:
        """Print a title in the top margin of each page."""
        margins = self.worksheet.page_margins
        margins.top, margins.header = 0.75, 0.4
        header = self.worksheet.oddHeader.left
        header.text, header.font, header.size = _margin_text(title), "Arial,Bold", 12


def fits_a_margin(text: str) -> bool:
    """Whether a header or a footer can hold the whole text, in which an & takes two characters."""
    return len(text) + text.count("&") <= _LONGEST_MARGIN_TEXT


def _margin_text(text: str) -> str:
    """Return a header's or footer's text, cut in the middle so that DRAFT and a revision stay."""
    keep, short = _LONGEST_MARGIN_TEXT // 2, text
    while not fits_a_margin(short):
        keep -= 1
        short = f"{text[:keep]}…{text[-keep:]}"
    return short.replace("&", "&&")  # a single & would begin a code


def _fits_a_formula(text: str) -> bool:
    """Whether Excel takes a formula. It counts a rare character, such as an emoji, as two."""
    return len(f"={text}".encode("utf-16-le")) // 2 <= _LONGEST_FORMULA


def _either(test: str, usual: str, otherwise: str) -> str:
    """Return a formula for one of two texts. The ends that long texts share are written once."""
    if len(usual) + len(otherwise) < 4000:
        return f"IF({test},{literal(usual)},{literal(otherwise)})"
    start = _common_start(usual, otherwise)
    usual, otherwise = usual.removeprefix(start), otherwise.removeprefix(start)
    end = _backwards(_common_start(_backwards(usual), _backwards(otherwise)))
    usual, otherwise = usual.removesuffix(end), otherwise.removesuffix(end)
    return f"{literal(start)}&IF({test},{literal(usual)},{literal(otherwise)})&{literal(end)}"


def _common_start(one: str, other: str) -> str:
    length = 0
    while length < min(len(one), len(other)) and one[length] == other[length]:
        length += 1
    return one[:length]


def _backwards(text: str) -> str:
    return text[::-1]
