"""The box that holds an alloy's caution: its words and its colours, the same in every format."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from generator.catalog.catalog import Item
from generator.datasheet.sheet.labels import CAUTION_LABEL, INDEX_HEADS, STATUS
from generator.datasheet.sheet.sheet import Sheet

if TYPE_CHECKING:
    from generator.orders.schedule.schedule import Schedule, ScheduledItem

CAUTION_FILL = "FFE9DC"  # pale enough to photocopy, and unlike the yellow of a workbook's inputs
CAUTION_BORDER = "000000"
SEE_CAUTION = f"see {CAUTION_LABEL}"  # beside an alloy whose box stands further up the page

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


def named_cautions(items: Iterable[Item]) -> list[CautionBox]:
    """Return a box for each alloy that has a caution. It names the alloy, as it is among others."""
    return [_named(item.label, item.sheet.caution) for item in items if item.sheet.caution]


def ordered_caution(item: "ScheduledItem") -> CautionBox | None:
    """Return the box that stands above an ordered item's torques, or None if it has no caution."""
    if not item.caution:
        return None
    return _named(item.alloy, item.caution)


def schedule_cautions(schedule: "Schedule") -> list[CautionBox]:
    """Return the box of each alloy that has torques in the schedule and a caution, once."""
    boxes = filter(None, map(ordered_caution, schedule.covered))
    return list(dict.fromkeys(boxes))


def _named(alloy: str, caution: str) -> CautionBox:
    return CautionBox(f"{alloy} – {CAUTION_LABEL}:", caution)


def without_comments(page: str) -> str:
    """Return a Markdown or HTML page with spaces in place of its comments, which no reader sees."""
    return re.sub(_COMMENT, lambda comment: " " * len(comment[0]), page)


def index_cells(item: Item) -> list[str]:
    """Return what follows an alloy's name in an index that has the boxes above it."""
    cells = dict(zip(INDEX_HEADS, item.index_row, strict=True))
    cells[STATUS] = pointing_to_caution(item.status, item)
    return list(cells.values())[1:]


def pointing_to_caution(text: str, item: Item) -> str:
    """Return the text, and after it a pointer to the alloy's box if it has one."""
    if not item.sheet.caution:
        return text
    return f"{text}, {SEE_CAUTION}"
