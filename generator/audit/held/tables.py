"""What stands in our catalogs outside their sheets: an index, and tables of figures.

Each reader adds a table's rows to what was found, and compares the words around them with ours.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count, takewhile
from typing import Any

from generator.audit.comparison import Forms, Part, differences
from generator.audit.held.landmarks import COMPARED, NAMED_CAUTION, TORQUE_UNIT
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_head import stray_lines
from generator.audit.marks import is_only_a_mark
from generator.audit.printed import HeldFile, HeldTable, OtherPart, PartKind, TableRow
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.formats.cautions import SEE_CAUTION
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE
from generator.extract.text import cells_of, ordinary, shortened

TextRows = Sequence[dict[int, str]]  # each row's filled cells, by column

INDEX_HEADS = re.compile(r" *\t *".join(labels.INDEX_HEADS[:-1]))  # release 1.0 lacked the last

_OLD_LIST = "Conditions"  # release 1.0 had the look-up's list under its index
_LONGEST_LETTERHEAD = 50  # cells
_CAUTION_HEAD = labels.CAUTION_LABEL.capitalize()
_BESIDE_A_LABEL = f", {SEE_CAUTION}", SEE_CAUTION, f" ({DRAFT})"


def rows_in(text: str) -> TextRows:
    """Return the rows of a page's text. A paragraph is a row of one cell."""
    rows = []
    for paragraph in re.split(r"\n\s*\n", ordinary(text).replace(PICTURE, "")):
        for line in paragraph.split("\n") if "\t" in paragraph else cells_of(paragraph):
            cells = (" ".join(cell.split()) for cell in line.strip().split("\t"))
            rows.append({column: cell for column, cell in enumerate(cells, 1) if cell})
    return rows


def add_index(found: HeldFile, rows: TextRows, place: str, phrasebook: Phrasebook) -> None:
    """Read the table that has a row for each alloy."""
    table, around = _by_heads(rows, place)
    titles = [f"{title}{part}" for title in phrasebook.catalog_titles for part in (": Index", "")]
    advice = phrasebook.forms("catalog_caution")
    if _OLD_LIST in around and not any(labels.REVISION in row.cells for row in table.rows):
        del around[around.index(_OLD_LIST) : -1]
    add_table(found, table, around, titles, [advice], phrasebook)


def add_all_rows(
    found: HeldFile, rows: TextRows, place: str, phrasebook: Phrasebook, is_whole: bool = True
) -> None:
    """Read the flat table. Advice that fits its page's margin stands there."""
    table, around = _by_heads(rows, place)
    advice = [*phrasebook.forms("catalog_caution"), []]
    add_table(found, table._replace(is_whole=is_whole), around, [], [advice], phrasebook)


def add_comparison(found: HeldFile, rows: TextRows, place: str, phrasebook: Phrasebook) -> None:
    """Read blocks of alloys side by side, with a row for each size."""
    table = HeldTable(place, [], [])
    around: list[str] = []
    symbol = ""  # of the torques' unit, which a line above each block names
    names: dict[int, str] = {}  # by column
    under_names: dict[int, str] = {}
    for row in rows:
        others = dict(row)
        first = others.pop(1, "")
        size = size_in(first)
        if first == labels.SIZE:
            names, under_names = others, {}
        elif others and not first and not under_names and others.keys() == names.keys():
            under_names = others
        elif size and others.keys() <= under_names.keys():
            for column, torque in others.items():
                cells = {COMPARED: bare(under_names[column]), _torque_head(symbol): torque}
                table.rows.append(TableRow(bare(names[column]), size, cells))
        else:
            around += row.values()
            unit = None if NAMED_CAUTION.fullmatch(first) else TORQUE_UNIT.search(first)
            symbol = symbol or (unit[0] if unit else "")
    titles = [f"{title}: {labels.COMPARISON}" for title in phrasebook.catalog_titles]
    add_table(
        found, table, around, titles, [phrasebook.forms("comparison", unit=symbol)], phrasebook
    )


def add_look_up(found: HeldFile, data: str) -> None:
    """Read the figures that the script of an HTML catalog shows."""
    place = f"the {labels.LOOKUP.lower()}"
    try:
        rows = [row for entry in json.loads(data) for row in _looked_up(entry)]
        found.tables.append(HeldTable(place, rows, []))
    except (KeyError, ValueError, TypeError, IndexError, AttributeError, RecursionError):
        why = "its data is not that of a catalog"
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, why))


def add_table(
    found: HeldFile,
    table: HeldTable,
    around: Sequence[str],
    titles: Sequence[str],
    expected: Sequence[Forms],
    phrasebook: Phrasebook,
) -> None:
    """Add a table, and compare the cells around it from its title on. Each page may repeat them."""
    start = next((at for at, cell in enumerate(around) if cell in titles), 0)
    letterhead = around[: min(start, _LONGEST_LETTERHEAD)]
    for line in stray_lines("\n\n".join(letterhead), phrasebook):
        found.additions.append(Addition(AdditionKind.ABOVE, line))
    if start > _LONGEST_LETTERHEAD:
        why = "the text above it is far longer than our own"
        found.other_parts.append(OtherPart(PartKind.UNREAD, table.place, why))
    own = []
    for cell in dict.fromkeys(cell for cell in around[start:] if cell not in letterhead):
        caution = NAMED_CAUTION.fullmatch(cell)
        if caution:
            table.cautions.append((caution["alloy"], caution["text"]))
        elif cell in titles or not phrasebook.is_of_a_template(cell):
            own.append(cell)
    title = [[Part("title", title)] for title in titles] or [[]]
    found.around_tables += differences([title, *expected], "\n".join(own))
    found.tables.append(table)


def written_on(place: str, cells: Iterable[str], typed: Iterable[str] = ()) -> list[OtherPart]:
    """Name each mark on a part that is not compared. An index prints DRAFT beside an alloy."""
    texts = [*typed, *(cell for cell in cells if is_only_a_mark(cell) and DRAFT not in cell)]
    whys = [f'it says "{shortened(text)}", which we never print' for text in texts]
    return [OtherPart(PartKind.UNREAD, place, why) for why in whys]


def bare(label: str) -> str:
    """Return a cell without its pointer to a caution, and a name without the mark of a draft."""
    for remark in _BESIDE_A_LABEL:
        label = label.removesuffix(remark)
    return label


@lru_cache(maxsize=1024)
def size_in(cell: str) -> Thread | None:
    """Return the size that the cell holds, if it is spelled as we do."""
    with suppress(ValueError):
        size = parse_size(cell[:100])[0]
        return size if str(size) == cell else None
    return None


def _by_heads(rows: TextRows, place: str) -> tuple[HeldTable, list[str]]:
    """Return the rows under the heads that begin with Alloy, and all other cells.

    Earlier releases had the look-up's lists beside the flat table, after an empty column.
    """
    table = HeldTable(place, [], [])
    around: list[str] = []
    heads: list[str] = []
    last_column = 0
    for row in rows:
        if not heads and row.get(1) == labels.ALLOY:
            heads = [row[column] for column in takewhile(row.__contains__, count(1))]
            last_column = len(heads) if row.get(len(heads) + 2, "").startswith(labels.LOOKUP) else 0
            around += [head for at, head in enumerate(heads) if head in heads[:at]]  # a repeat
            continue
        own = {column: cell for column, cell in row.items() if not 0 < last_column < column}
        if not heads or len(own) < 3:
            around += own.values()
            continue
        cells = {head: own.pop(column, "") for column, head in enumerate(heads, 1)}
        label, size = cells.pop(labels.ALLOY), size_in(cells.get(labels.SIZE, ""))
        caution = cells.pop(_CAUTION_HEAD, "").removeprefix(f"{labels.CAUTION_LABEL}: ")
        table.cautions.extend([(label, caution)] if caution else [])
        if size:
            del cells[labels.SIZE]
        table.rows.append(TableRow(label, size, {head: bare(x) for head, x in cells.items()}))
        around += own.values()
    return table, around


def _torque_head(symbol: str) -> str:
    return f"{labels.TORQUE} ({symbol})"


def _looked_up(entry: dict[str, Any]) -> Iterator[TableRow]:
    label = bare(entry["label"])
    heads = {"uns": labels.UNS, "lubricant": labels.LUBRICANT, "standing": labels.REVISION}
    words = {head: str(entry[key]) for key, head in heads.items()}
    yield TableRow(label, None, words | {"assumptions": " ".join(entry["assumptions"])})
    for row in entry["sizes"]:
        clamp, force = row["clamp"].split()
        for index, (condition, k) in enumerate(entry["conditions"]):
            cells = {labels.CONDITION: condition, labels.K: k, f"Clamping Load ({force})": clamp}
            cells |= {_torque_head(unit): each[index] for unit, each in row["torques"].items()}
            yield TableRow(label, size_in(row["size"]), {head: str(x) for head, x in cells.items()})
