"""A spreadsheet's tabs and cells, whichever format held them.

A tab also keeps the formatting that changes what its cells mean: what is hidden, merged, struck
out, raised or lowered. Rows and columns are counted from 1.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.errors import error
from generator.extract.text import ordinary

GENERAL = "General"  # the number format of a cell that has none
# What a cell shows, and gives when it is copied, where its formula has failed.
EXCEL_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}
TITLE_ROWS = 50  # the heads stand within this many filled rows of the top
TOO_WIDE = f"has values beyond column {limits.COLUMNS}, which is the limit. Remove them."
TOO_LONG = f"has over {limits.MATERIALS:,} rows, which is the limit. Split it."

_LONGEST_FORMAT = 255  # characters, as in Excel
_DECIMALS_ALWAYS_SHOWN = re.compile(r"0\.(0{1,15})")  # in a number format such as 0.000


class Allowance:
    """What reading one spreadsheet may still take, counted in bytes of memory.

    A small file can stand for a vast one: by compression, by repeats, by merged cells, or by one
    text that every cell shares. So each reader counts its work here as it goes, which bounds
    both its time and its memory.
    """

    ITEM_BYTES = 200  # an element of XML, a record, a cell, or a line of text
    CHARACTER_BYTES = 3
    ITEMS_A_TAB = 200

    def __init__(self, path: Path) -> None:
        self.path = path
        self.remaining = limits.UNPACKED_BYTES

    def spend(self, items: int = 0, characters: int = 0) -> None:
        """Counts some work, and refuses the file once there has been too much."""
        self.remaining -= items * self.ITEM_BYTES + characters * self.CHARACTER_BYTES
        if self.remaining < 0:
            limit = limits.UNPACKED_BYTES // limits.MB
            raise error(
                f"holds too much: reading its cells would pass the limit of {limit} MB. "
                "Delete the tabs, rows and formatting that are not needed, or split it.",
                self.path,
            )


class DamagedWorkbook(Exception):
    """A workbook cannot be read whole. The exception's text says why, as a clause."""


class Unusable(Enum):
    """A cell that has no value to read. Each member's value tells the user what to do."""

    DATE = "Excel has turned this into a date. Format the cell as Text and type the value again."
    NO_RESULT = (
        "this formula has no stored result. Open the file in Excel and save it. "
        "In LibreOffice, press Ctrl+Shift+F9 before you save."
    )
    ERROR = "this cell holds an Excel error. Mend its formula."

    @property
    def shown(self) -> str:
        """What stands for the cell in a text, as in `[date]`."""
        return f"[{self.name.lower()}]"


@dataclass(frozen=True)
class Number:
    """A workbook's number with its format. Unlike a figure in text, it cannot be ambiguous."""

    value: Decimal
    format: str

    def __str__(self) -> str:
        """The number with every digit, and with the trailing zeros that its format shows."""
        if not self.value.is_finite() or abs(self.value.adjusted()) >= 30:
            return str(self.value)
        decimals = max(0, -int(self.value.as_tuple().exponent))
        shown = _DECIMALS_ALWAYS_SHOWN.search(self.format)
        if shown:
            decimals = max(decimals, len(shown[1]))
        return f"{self.value:.{decimals}f}"


class Level(Enum):
    """Where characters stand against the line."""

    NORMAL = "normal"
    RAISED = "raised"
    LOWERED = "lowered"


class Lettering(NamedTuple):
    """The parts of a font that can change what a text says."""

    level: Level = Level.NORMAL
    struck: bool = False


PLAIN = Lettering()

CellValue = str | Number | Unusable
FilledRow = tuple[int, dict[int, CellValue]]  # its number, and its filled cells by column
TextRun = tuple[str, Lettering]  # a stretch of a cell's text in one lettering
TabTest = Callable[["SpreadsheetTab"], bool]
Position = tuple[int, int]  # a row and a column


def number_cell(value: float, format: str) -> CellValue:
    """Returns a stored number as a cell, to Excel's own precision of 15 digits."""
    format = format[:_LONGEST_FORMAT]
    if _is_date_format(format):
        return Unusable.DATE
    return Number(Decimal(f"{value:.15g}"), format)


def text_cell(runs: Sequence[TextRun]) -> str:
    """Returns the bare text of a cell's runs."""
    return ordinary("".join(text for text, _ in runs)).strip()


@lru_cache(maxsize=1024)
def _is_date_format(format: str) -> bool:
    from openpyxl.styles.numbers import is_date_format  # slow to import, and no CSV needs it

    return is_date_format(format)


def column_letter(number: int) -> str:
    """Returns a column's name as a spreadsheet program shows it: 28 is AB."""
    letters = ""
    while number > 0:
        number, last = divmod(number - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


@dataclass
class SpreadsheetTab:
    """One tab, which the reader of a format fills in.

    What passes a limit is noted in `excess` and not kept, since it is a mistake only in a tab
    that is then used.
    """

    allowance: Allowance
    title: str = ""
    hidden: bool = False
    cells: dict[int, dict[int, CellValue]] = field(default_factory=dict)  # by row, then column
    runs: dict[int, dict[int, Sequence[TextRun]]] = field(default_factory=dict)  # unless plain
    text_formats: dict[Position, str] = field(default_factory=dict)  # of cells that hold text
    merged: dict[Position, Position] = field(default_factory=dict)  # top left to bottom right
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    formulas: dict[Position, str] = field(default_factory=dict)  # their text, where it is known
    margins: list[str] = field(default_factory=list)  # page headers and footers, with their codes
    boxes: list[tuple[int, str]] = field(default_factory=list)  # text boxes, each with its row
    pictures: list[int] = field(default_factory=list)  # the row of each picture or embedded object
    comments: list[str] = field(default_factory=list)  # notes and threaded comments
    excess: tuple[str, int | None] | None = None  # the message of a limit passed, and the row

    def __post_init__(self) -> None:
        self.allowance.spend(items=Allowance.ITEMS_A_TAB)

    @property
    def rows(self) -> list[FilledRow]:
        """The filled rows, from the top down."""
        return sorted(self.cells.items())

    @property
    def full(self) -> bool:
        """Whether reading may stop: the tab is past a limit, and its top rows are known."""
        return self.excess is not None and len(self.cells) >= TITLE_ROWS

    def put(
        self, row: int, column: int, cell: CellValue, runs: Sequence[TextRun] = (), format: str = ""
    ) -> None:
        """Keeps a cell, unless it is empty or beyond the last column that is read."""
        self._spend_on(cell, runs)
        if not cell:
            return
        cells = self.cells.setdefault(row, {})
        if len(self.cells) > limits.MATERIALS + TITLE_ROWS:
            self.excess = self.excess or (TOO_LONG, None)
        if column > limits.COLUMNS:
            self.excess = self.excess or (TOO_WIDE, row)
            return
        cells[column] = cell
        if isinstance(cell, str) and format not in ("", GENERAL, "@"):
            self.text_formats[row, column] = format[:_LONGEST_FORMAT]
        for text, lettering in runs:
            if lettering != PLAIN and text.strip():
                self.runs.setdefault(row, {})[column] = runs
                break

    def _spend_on(self, cell: CellValue, runs: Sequence[TextRun]) -> None:
        items, characters = 1, 0
        if isinstance(cell, str):
            items += cell.count("\n")
            characters += len(cell)
        if len(runs) > 2:
            items += len(runs)
        for text, _ in runs:
            characters += len(text)
        self.allowance.spend(items, characters)

    def runs_at(self, row: int, column: int) -> Sequence[TextRun]:
        """Returns a cell's text with its lettering, or nothing if all of it is plain."""
        return self.runs.get(row, {}).get(column, ())

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Notes a range of merged cells, unless it is empty."""
        if left in self.cells.get(top, ()):
            self.merged[top, left] = bottom, right

    def hide_columns(self, first: int, last: int) -> None:
        """Notes that the columns from `first` to `last` are hidden."""
        columns = range(max(first, 1), min(last, limits.COLUMNS) + 1)
        self.allowance.spend(items=len(columns) // 20)
        self.hidden_columns.update(columns)

    def repeat_merged(self) -> None:
        """Gives a cell that is merged downward to each of the filled rows that it covers."""
        filled = sorted(self.cells)
        for (top, left), (bottom, _) in self.merged.items():
            cell, runs = self.cells[top][left], self.runs_at(top, left)
            first, end = bisect_right(filled, top), bisect_right(filled, bottom)
            for row in filled[first:end]:
                self.put(row, left, cell, runs)

    def gives_zero(self, row: int, column: int) -> bool:
        """Whether a cell is a formula whose stored result is 0."""
        if (row, column) not in self.formulas:
            return False
        cell = self.cells.get(row, {}).get(column)
        if isinstance(cell, Number):
            return cell.value == 0
        return cell == "0"

    def mark_placeholders(self) -> None:
        """Marks the formulas that were never calculated, in a file that may hold such.

        A program that cannot calculate stores 0 or an empty text in place of a result. An empty
        text is believed only beside other formulas that do have results.
        """
        zeros, blanks = [], []
        for row, column in self.formulas:
            if self.gives_zero(row, column):
                zeros.append((row, column))
            elif self.cells.get(row, {}).get(column) in (None, Unusable.NO_RESULT):
                blanks.append((row, column))
        has_results = len(zeros) + len(blanks) < len(self.formulas)
        placeholders = zeros if has_results else zeros + blanks
        for row, column in placeholders:
            self.put(row, column, Unusable.NO_RESULT)

    def check_limits(self, path: Path) -> None:
        """Refuses the tab if some of it was beyond a limit, and so was not read."""
        if self.excess:
            message, row = self.excess
            raise error(message, path, row)
