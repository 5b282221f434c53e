"""The first tables of a schedule, which stand before the sheets of an order's alloys.

They are read as one run of cells, in which each row is known by its shape. The customer's own
words, and our notes and questions about them, cannot be composed again, so they are not compared.
"""

import re
from dataclasses import dataclass, field, replace

from generator.audit.held.landmarks import FIGURE, THREAD
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.tables import add_table
from generator.audit.passages import has_torque
from generator.audit.printed import HeldFile, HeldTable, OtherPart, PartKind, Printout
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE
from generator.extract.text import cells_of, ordinary

_PLACE = "the schedule"
_NOT_COMPARED = "the customer's own words, and our notes and questions about them"
_HEADS = (*labels.ITEM_HEADS, *labels.SETTING_HEADS)

_FIRST_HEADS = re.compile(r"^\s*{}\s*[\t\n]\s*{}\s*[\t\n]".format(*labels.ITEM_HEADS), re.M)
_ITEM_NUMBER = re.compile(r"\+?\d[\w.-]{0,7}|\w{1,2}(?:[.-]?\d{1,4})?")
_MOST_PIECES = 3  # of one cell
_NOTE = f"{labels.NOTE_LABEL}: "


@dataclass
class _ScheduleReader:
    """Each `_take` method returns how many cells it has understood, from the one at `at`."""

    cells: list[str]
    heads: list[list[str]] = field(default_factory=list)  # once for each page
    rows: list[list[str]] = field(default_factory=list)  # an item's cells but its text, a setting's
    uncompared: list[str] = field(default_factory=list)
    around: list[str] = field(default_factory=list)
    has_second_table: bool = False  # with a row in it
    _is_in_second_table: bool = False
    _item: list[str] = field(default_factory=list)

    def read(self) -> "_ScheduleReader":
        """Go through all the cells."""
        takers = self._take_heads, self._take_item, self._take_setting, self._take_words
        at = 0
        while at < len(self.cells):
            taken = next(filter(None, (take(at) for take in takers)), 0)
            if not taken:
                self.around.append(self.cells[at])
            at += taken or 1
        return self

    def _take_heads(self, at: int) -> int:
        if tuple(self.cells[at : at + len(labels.NOT_COVERED_HEADS)]) == labels.NOT_COVERED_HEADS:
            self._is_in_second_table = True
            return len(labels.NOT_COVERED_HEADS)
        if tuple(self.cells[at : at + len(_HEADS)]) != _HEADS:
            return 0
        end = at + len(_HEADS) + 1
        while self._cell(end).startswith(f"{labels.PASS} {end - at - len(_HEADS)}:"):
            end += 1
        self.heads.append(self.cells[at:end])
        return end - at

    def _take_item(self, at: int) -> int:
        """On a printed page, a customer's line that wraps may be read as several cells."""
        most_pieces = 1 if self._cell(at + 1).startswith(_NOTE) else _MOST_PIECES
        places = range(at + 3, at + 3 + most_pieces)
        sizes = (place for place in places if THREAD.fullmatch(self._cell(place)))
        size_at = next(sizes, 0) if _ITEM_NUMBER.fullmatch(self._cell(at)) else 0
        if not size_at:
            return 0
        self._item = [self._cell(at), *self.cells[size_at - 1 : size_at + 2]]
        setting = self._take_setting(size_at + 2)
        self.uncompared += [" ".join(self.cells[at + 1 : size_at - 1])] if setting else []
        return setting and size_at + 2 - at + setting

    def _take_setting(self, at: int) -> int:
        """A setting is a condition and its figures."""
        count = len(self.heads[-1]) - len(labels.ITEM_HEADS) if self.heads else 1
        condition, *figures = map(self._cell, range(at, at + count))
        if not self._item or not figures or not all(re.fullmatch(FIGURE, x) for x in figures):
            return 0
        self.rows.append([*self._item, condition, *figures])
        return count

    def _take_words(self, at: int) -> int:
        """Take a row of the second table, or a note, which Markdown gives its item's number."""
        is_numbered, taken = _ITEM_NUMBER.fullmatch(self._cell(at)), 0
        if self._is_in_second_table and is_numbered:
            self.has_second_table = True
            taken = len(labels.NOT_COVERED_HEADS)
        elif self._item and is_numbered and self._cell(at + 1).startswith(_NOTE):
            taken = 2
        elif self._item and self._cell(at).startswith(_NOTE):
            taken = 1
        self.uncompared += self.cells[at : at + taken]
        return taken

    def _cell(self, at: int) -> str:
        return self.cells[at] if at < len(self.cells) else ""


def is_a_schedule(text: str) -> bool:
    """Whether the text has the heads of a schedule's tables."""
    return bool(_FIRST_HEADS.search(re.sub(r"\s{2,}", "\n", text)))


def add_schedule(
    found: HeldFile, tables: Printout, phrasebook: Phrasebook, other_order: str = ""
) -> None:
    """Add a schedule's tables: first the words around them, and then the heads and the rows.

    A PDF's cells can be put into two orders, and the one that leaves less over is taken.
    """
    texts = [ordinary(text).replace(PICTURE, "") for text in (tables.text, other_order)]
    readers = [_ScheduleReader(cells_of(text)).read() for text in dict.fromkeys(texts) if text]
    reader = min(readers, key=lambda each: len(each.around), default=_ScheduleReader([]))
    around = []
    for cell in reader.around:
        reader.uncompared += phrasebook.quote_of_an_order.findall(cell)
        cell = phrasebook.schedule_notice.sub("", phrasebook.quote_of_an_order.sub("", cell))
        around.append(phrasebook.pointer.sub("", cell).strip())
    rows = [*([cell] for cell in around), *reader.heads]
    if len(reader.heads) > 1:  # each page repeats some of them
        rows = [row for at, row in enumerate(rows) if row not in rows[:at]]
    table = HeldTable(
        labels.SCHEDULE_TITLE,
        _PLACE,
        [*rows, *reader.rows],
        has_second_table=reader.has_second_table,
        is_live=any(sheet.live for sheet in found.printouts),
    )
    add_table(found, table, tables, phrasebook)
    found.printouts = [replace(sheet, in_schedule=True) for sheet in found.printouts]
    found.other_parts.append(OtherPart(PartKind.UNCOMPARED, _PLACE, _NOT_COMPARED))
    for text in filter(has_torque, reader.uncompared):
        found.additions.append(Addition(AdditionKind.UNCOMPARED, text))
