"""The box that holds an alloy's caution: its words and its colours, the same in every format."""

import re
from typing import NamedTuple

from generator.datasheet.sheet.labels import CAUTION_LABEL
from generator.datasheet.sheet.sheet import Sheet

CAUTION_FILL = "FFE9DC"  # pale enough to photocopy, and unlike the yellow of a workbook's inputs
CAUTION_BORDER = "000000"

# A comment, which runs to the end of the page if it is never closed. After a backslash, `<!--` is
# a user's text that was escaped for Markdown.
_COMMENT = r"(?s)(?<!\\)<!--.*?(-->|\Z)"


class CautionBox(NamedTuple):
    """What one box says: a label, which is printed in bold, and then the definition's text."""

    label: str
    text: str

    def __str__(self) -> str:
        return f"{self.label} {self.text}"


def sheet_caution(sheet: Sheet) -> CautionBox | None:
    """Return the box that stands under a sheet's title bar, or None if it has no caution."""
    if not sheet.caution:
        return None
    return CautionBox(f"{CAUTION_LABEL}:", sheet.caution)


def without_comments(page: str) -> str:
    """Return a Markdown or HTML page with spaces in place of its comments, which no reader sees."""
    return re.sub(_COMMENT, lambda comment: " " * len(comment[0]), page)
