"""A spreadsheet's tabs and cells, whichever format held them. Rows and columns count from 1."""

import re
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

GENERAL = "General"  # the number format of a cell that has none
# What a cell shows, and gives when it is copied, where its formula has failed.
EXCEL_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}

# A number format is made of literal text, of codes that show nothing, and of the number's digits.
_FORMAT_PART = re.compile(
    r""" "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)[^\]]*\] | \[[^\]]*\]
    | [_*]. | ;.* | (?P<fraction>[#0?\\ ]+/(?P<denominator>\?{1,4}|[1-9]\d{0,3}))
    | (?P<digits>General|@|[#0?][#0?,]*(?:\.[#0?]*)?) | (?P<other>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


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


class Cell(NamedTuple):
    """A filled cell, with the formatting that changes what it says."""

    value: str | Decimal | Unusable
    format: str = GENERAL
    is_struck: bool = False  # in whole or in part
    has_raised_digit: bool = False  # beside another digit, as in 50¹, which is the text 501

    def __str__(self) -> str:
        """The cell as a spreadsheet program shows it, on one line."""
        if isinstance(self.value, Unusable):
            return self.value.shown
        if isinstance(self.value, str):
            return " ".join(self.value.split())
        number = self.value * 100 if self.format.endswith("%") else self.value
        parts = _FORMAT_PART.finditer(self.format)
        return " ".join("".join(_shown(part, number) for part in parts).split())


Row = dict[int, Cell]  # by column
Position = tuple[int, int]  # a row and a column


@dataclass
class Tab:
    """One tab. Only an .xlsx or a text shows its formatting, and so what is struck or hidden."""

    title: str = ""
    is_hidden: bool = False
    rows: dict[int, Row] = field(default_factory=dict)  # the filled ones, from the top down
    merged: dict[Position, Position] = field(default_factory=dict)  # top left to bottom right
    shows_formatting: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    comments: list[str] = field(default_factory=list)
    margins: list[str] = field(default_factory=list)  # the page's headers and footers

    def repeat_merged(self) -> None:
        """Give a cell that is merged downward to each of the filled rows that it covers."""
        for (top, column), (bottom, _) in self.merged.items():
            cell = self.rows.get(top, {}).get(column)
            for number in range(top + 1, bottom + 1):
                if cell and number in self.rows:
                    self.rows[number][column] = cell


def column_letter(number: int) -> str:
    """Return a column's name as a spreadsheet program shows it: 28 is AB."""
    from openpyxl.utils import get_column_letter  # slow to import

    return get_column_letter(number)


def _shown(part: re.Match[str], number: Decimal) -> str:
    if part["fraction"]:
        return _as_fraction(Fraction(number), part["denominator"], has_whole=" " in part[0])
    if part["digits"]:
        return _as_digits(number, part["digits"])
    return part["quoted"] or part["escaped"] or part["currency"] or part["other"] or ""


def _as_fraction(number: Fraction, denominator: str, has_whole: bool) -> str:
    if denominator.isdecimal():
        bottom = int(denominator)
    else:
        bottom = number.limit_denominator(10 ** len(denominator) - 1).denominator
    top = round(number * bottom)
    if not has_whole:
        return f"{top}/{bottom}"
    whole, top = divmod(top, bottom)
    return f"{whole or ''} {top}/{bottom}" if top else str(whole)


def _as_digits(number: Decimal, picture: str) -> str:
    if picture.lower() in ("general", "@") or number.adjusted() > 15:
        return f"{number.normalize():f}"
    whole, _, decimals = picture.partition(".")
    rounded = number.quantize(Decimal(10) ** -min(len(decimals), 9), ROUND_HALF_UP)
    places = max(-int(rounded.normalize().as_tuple().exponent), decimals.count("0"))
    width = max(1, whole.count("0")) + (places + 1 if places else 0)
    return f"{rounded:0{width}{',' if ',' in whole else ''}.{places}f}"
