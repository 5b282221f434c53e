"""The first tables of a schedule, which stand before the sheets of an order's alloys.

They are read as one run of cells, in which each row is known by its shape. So the customer's own
line, and our notes and questions about it, may say anything: they are only counted off.
"""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction

from generator.audit.held.catalogs import plain_figure, plain_size
from generator.audit.held.landmarks import NAMED_CAUTION, Extraction, Printout, cells_of
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.printed import LooseFigures, PrintedSetting
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.engineering.quantities import parse_share
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import TORQUE_UNITS, Unit
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE
from generator.extract.text import ordinary, shortened

_PLACE = "the schedule"
_HEADS = (*labels.ITEM_HEADS, *labels.SETTING_HEADS)
_UNITS = {unit.symbol: unit for unit in TORQUE_UNITS.values()}

_FIRST_HEADS = re.compile(r"^\s*{}\s*[\t\n]\s*{}\s*[\t\n]".format(*labels.ITEM_HEADS), re.M)
_TORQUE_HEAD = re.compile(rf"{labels.TORQUE} \((?P<unit>\S+)\)")
_PASS_HEAD = re.compile(
    rf"{labels.PASS} (?P<number>\d): (?P<share>[\d.]{{1,8}}%) \((?P<unit>\S+)\)"
)
_STATUS = re.compile(
    rf"(?:{DRAFT}|{labels.REVISION} (?P<number>[1-9]\d{{0,5}}))(?:, see {labels.CAUTION_LABEL})?"
)
_ITEM_NUMBER = re.compile(r"\+?\d{1,6}|\w")
_NOTE = f"{labels.NOTE_LABEL}: "


@dataclass
class _ScheduleReader:
    """Each `_take` method returns how many cells it has understood, from the one at `at`."""

    cells: list[str]
    phrasebook: Phrasebook
    alloys: dict[str, LooseFigures] = field(default_factory=dict)
    cautions: list[tuple[str, str]] = field(default_factory=list)  # each with its alloy
    left_over: list[list[str]] = field(default_factory=list)  # runs of cells that are no row
    _unit: Unit | None = None  # under the heads of the first table; else None
    _shares: list[Fraction] = field(default_factory=list)
    _item: tuple[str, Thread, int | None] | None = None  # its alloy, size and revision
    _is_not_covered: bool = False  # once the second table has begun, whatever heads are repeated

    def read(self) -> None:
        """Go through all the cells."""
        takers = (
            self._take_heads,
            self._take_item,
            self._take_setting,
            self._take_uncovered,
            self._take_prose,
        )
        at = 0
        was_understood = True
        while at < len(self.cells):
            taken = next(filter(None, (take(at) for take in takers)), 0)
            if not taken and was_understood:
                self.left_over.append([])
            if not taken:
                self.left_over[-1].append(self.cells[at])
            was_understood = bool(taken)
            at += taken or 1

    def _take_heads(self, at: int) -> int:
        if self._stand_at(at, labels.NOT_COVERED_HEADS):
            self._unit, self._is_not_covered = None, True
            return len(labels.NOT_COVERED_HEADS)
        torque = _TORQUE_HEAD.fullmatch(self._cell(at + len(_HEADS)))
        if not self._stand_at(at, _HEADS) or not torque or torque["unit"] not in _UNITS:
            return 0
        self._unit, self._shares = _UNITS[torque["unit"]], []
        taken = len(_HEADS) + 1
        while self._take_pass_head(self._cell(at + taken), torque["unit"]):
            taken += 1
        return taken

    def _take_pass_head(self, cell: str, unit: str) -> bool:
        head = _PASS_HEAD.fullmatch(cell)
        if not head or head["unit"] != unit or int(head["number"]) != len(self._shares) + 1:
            return False
        try:
            self._shares.append(parse_share(head["share"]))
        except ValueError:
            return False
        return True

    def _take_item(self, at: int) -> int:
        number, _, alloy, size, status = (self._cell(at + n) for n in range(len(labels.ITEM_HEADS)))
        revision = _STATUS.fullmatch(status)
        if not self._unit or not _ITEM_NUMBER.fullmatch(number) or not revision:
            return 0
        try:
            self._item = alloy, plain_size(size), int(revision["number"] or 0) or None
        except ValueError:
            return 0
        setting = self._take_setting(at + len(labels.ITEM_HEADS))
        return setting and len(labels.ITEM_HEADS) + setting

    def _take_setting(self, at: int) -> int:
        """A setting is a condition, its K, the full torque and the torque of each pass."""
        if not self._unit or not self._item or _ITEM_NUMBER.fullmatch(self._cell(at)):
            return 0
        taken = len(labels.SETTING_HEADS) + 1 + len(self._shares)
        try:
            k, torque, *passes = (plain_figure(self._cell(at + n)) for n in range(1, taken))
        except ValueError:
            return 0
        alloy, size, revision = self._item
        by_share = tuple(zip(self._shares, passes, strict=True))
        setting = PrintedSetting(size, revision, self._cell(at), k, self._unit, torque, by_share)
        self.alloys.setdefault(alloy, LooseFigures(alloy, _PLACE)).settings.append(setting)
        return taken

    def _take_uncovered(self, at: int) -> int:
        if self._is_not_covered and _ITEM_NUMBER.fullmatch(self._cell(at)):
            return len(labels.NOT_COVERED_HEADS)
        return 0

    def _take_prose(self, at: int) -> int:
        """Take a title, a byline, a caution or a note, which Markdown gives its item's number."""
        cell = self._cell(at)
        if self._item and _ITEM_NUMBER.fullmatch(cell) and self._cell(at + 1).startswith(_NOTE):
            return 2
        if self._item and cell.startswith(_NOTE):
            return 1
        caution = NAMED_CAUTION.fullmatch(cell)
        if caution:
            self.cautions.append((caution["alloy"], caution["text"]))
            return 1
        if cell.startswith(f"{labels.NOT_READ}: ") or f" – {DRAFT}: " in cell:
            return 1
        is_title = cell in (labels.SCHEDULE_TITLE, labels.NOT_COVERED)
        return int(is_title or self.phrasebook.is_of_a_schedule(cell))

    def _cell(self, at: int) -> str:
        return self.cells[at] if at < len(self.cells) else ""

    def _stand_at(self, at: int, heads: tuple[str, ...]) -> bool:
        return tuple(self.cells[at : at + len(heads)]) == heads


def is_a_schedule(text: str) -> bool:
    """Whether the text has the heads of a schedule's tables."""
    return bool(_FIRST_HEADS.search(re.sub(r"\s{2,}", "\n", text)))


def add_schedule(
    found: Extraction, tables: Printout, phrasebook: Phrasebook, other_order: str = ""
) -> None:
    """Add a schedule's torques to what was found, whose sheets must be there already.

    Whatever else stands on the tables concerns the whole order, so every sheet gets it. A PDF's
    cells can be put into two orders, and the one that leaves less over is taken.
    """
    readers = []
    for text in filter(None, [tables.text, other_order]):
        readers.append(_ScheduleReader(cells_of(ordinary(text).replace(PICTURE, "")), phrasebook))
        readers[-1].read()
    if not readers:
        return
    reader = min(readers, key=lambda each: sum(map(len, each.left_over)))
    additions = list(tables.additions)
    if tables.text.count(PICTURE) > 1:  # the first is the logo
        additions.append(Addition(AdditionKind.UNREAD, "a picture"))
    for cells in reader.left_over:
        additions.append(Addition(AdditionKind.IN_TABLE, " ".join(cells)))
    for alloy, caution in reader.cautions:
        if alloy in reader.alloys:
            reader.alloys[alloy].cautions.append(caution)
        else:
            additions.append(Addition(AdditionKind.IN_TABLE, shortened(f"{alloy}: {caution}")))
    found.loose += reader.alloys.values()
    for index, sheet in enumerate(found.printouts):
        margins = sheet.margins + tables.margins
        found.printouts[index] = replace(
            sheet,
            margins=tuple(each.replace(labels.SCHEDULE_TITLE, "") for each in margins),
            additions=(*sheet.additions, *additions),
            in_schedule=True,
        )
