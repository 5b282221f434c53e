"""The tables that stand outside the sheets of a catalog or a schedule, as rows of text."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from generator.audit.held.landmarks import NAMED_CAUTION, without_pointer
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_head import stray_lines
from generator.audit.printed import HeldFile, HeldTable, Printout
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE
from generator.extract.text import cells_of, ordinary

_LONGEST_LETTERHEAD = 50  # rows
_AROUND_A_CAUTION = "", labels.CAUTION_HEAD, labels.NOTICE_LIST, labels.NOTE_LABEL, labels.NOTHING


def rows_in(text: str) -> list[list[str]]:
    """Return the cells of each row that has any. A paragraph is a row of one cell."""
    rows: list[list[str]] = []
    for paragraph in re.split(r"\n\s*\n", ordinary(text).replace(PICTURE, "")):
        rows += map(cells_of, paragraph.split("\n") if "\t" in paragraph else [paragraph])
    return list(filter(None, rows))


def json_rows(alloy: dict[str, Any]) -> Iterator[list[str]]:
    """Yield an alloy's data for the look-up of a page as rows: its words, and then its sizes."""
    words = (alloy[key] for key in ("label", "uns", "draft", "standing", "lubricant"))
    yield [*map(str, words), *map(" ".join, alloy["conditions"])]
    yield [" ".join(alloy["assumptions"])]
    for size in alloy["sizes"]:
        for unit, torques in sorted(size["torques"].items()):
            yield [*map(str, [size["size"], size["clamp"], unit, *torques])]


def has_index_heads(text: str) -> bool:
    """Whether five of an index's heads stand in a row, even with a renamed one among them."""
    head = rf"\b(?:{'|'.join(labels.INDEX_HEADS)})\b[^\w.]{{1,200}}"
    other_cell = r"\w{1,20} *[\t|] *"
    return bool(re.search(rf"(?:{head}(?:{other_cell})?){{5}}", text))


def add_table(
    found: HeldFile, table: HeldTable, printout: Printout, phrasebook: Phrasebook
) -> None:
    """Add a table from its title on, without what may differ. The file's sheets must be there.

    What was put onto the printout of the table concerns each of them.
    """
    is_title = [bool(phrasebook.title.fullmatch("\t".join(row))) for row in table.rows]
    start = is_title.index(True) if True in is_title[:_LONGEST_LETTERHEAD] else 0
    letterhead = list(map(" ".join, table.rows[:start]))
    spans = combinations(range(start + 1), 2)  # each page may repeat it, with some lines joined
    repeats = {" ".join(letterhead[first:end]) for first, end in spans}
    rows = []
    for row, is_a_title in zip(table.rows[start:], is_title[start:], strict=True):
        is_the_owners = len(row) == 1 and not is_a_title and phrasebook.is_of_a_template(row[0])
        if not is_the_owners and " ".join(row) not in repeats:
            rows.append(list(_without_cautions(row, found)))
    found.tables.append(table._replace(rows=list(filter(None, rows))))

    found.additions += printout.additions
    for line in stray_lines("\n\n".join(map("\t".join, table.rows[:start])), phrasebook):
        found.additions.append(Addition(AdditionKind.ABOVE, line))
    if printout.text.count(PICTURE) > 1:  # the first is the logo
        found.additions.append(Addition(AdditionKind.UNREAD, "a picture"))
    for index, sheet in enumerate(found.printouts):
        found.printouts[index] = replace(sheet, margins=sheet.margins + printout.margins)


def _without_cautions(row: list[str], found: HeldFile) -> Iterator[str]:
    """Set each caution aside with any name before it, and yield the other cells."""
    for cell in map(without_pointer, row):
        caution = NAMED_CAUTION.fullmatch(cell)
        if caution:
            found.cautions.add((caution["alloy"] or "", caution["text"]))
        elif cell not in _AROUND_A_CAUTION:
            yield cell
