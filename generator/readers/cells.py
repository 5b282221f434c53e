"""A spreadsheet's cells, whichever format held them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

from generator.model.figures import decimals_of


class Unusable(Enum):
    """A cell that has no value to read."""

    DATE = "Excel has turned this into a date. Format the cell as Text and type the value again."
    NO_RESULT = "this formula has no stored result. Open the file in Excel and save it."
    ERROR = "this cell holds an Excel error. Mend its formula."


@dataclass(frozen=True)
class Number:
    """A workbook's number. Unlike text, it cannot be ambiguous."""

    value: Decimal
    format: str

    def __str__(self) -> str:
        """With every digit, and the trailing zeros that its format shows: 1.4310."""
        if not self.value.is_finite() or abs(self.value.adjusted()) >= 30:
            return str(self.value)
        shown = re.search(r"0\.(0{1,15})", self.format)
        return f"{self.value:.{max(decimals_of(self.value), len(shown[1]) if shown else 0)}f}"


Cell = str | Number | Unusable
Row = tuple[int, dict[int, Cell]]  # its number, and its filled cells by column number
Rows = list[Row]


def column_letter(number: int) -> str:
    more, last = divmod(number - 1, 26)
    return (column_letter(more) if more else "") + chr(ord("A") + last)
