"""What stands in our catalogs outside their sheets: an index, and tables of figures.

Each reader of a table returns LooseFigures, which are then judged together with their alloy's
sheet. It raises ValueError for what it cannot read.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from generator import limits
from generator.audit.held.landmarks import (
    NAMED_CAUTION,
    TORQUE_UNIT,
    Extraction,
    cells_of,
    keys_by_column_head,
    other_part,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.sheet_head import read_revision_line
from generator.audit.marks import is_only_a_mark, marks_the_sheet
from generator.audit.passages import has_figure
from generator.audit.printed import LooseFigures, OtherPart, PartKind, PrintedClaim, PrintedSheet
from generator.datasheet.approval.claims import DRAFT, sentences
from generator.datasheet.approval.differences import PrintedCell
from generator.datasheet.definitions.entry import TOO_MANY, Entry
from generator.datasheet.engineering.columns import CLAMP, TORQUE, columns_for
from generator.datasheet.engineering.method import PUBLISHED
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import STRESS_UNITS, SYSTEMS, TORQUE_UNITS, Unit, Units
from generator.datasheet.sheet import labels
from generator.errors import Origin, error, quoted
from generator.extract.markup import PICTURE, without_markup
from generator.extract.text import ordinary, shortened
from generator.files.names import slug

TextRows = list[tuple[int, dict[int, str]]]  # each row's number, and its cells by column

_UNITS = {
    unit.symbol: unit
    for unit in (
        *(each.unit for system in SYSTEMS for each in columns_for(PUBLISHED, Units(system))),
        *TORQUE_UNITS.values(),
        *STRESS_UNITS.values(),
    )
}
_LONGEST_ROW = 20_000  # characters of a row of the index
_MOST_NAMED = 50  # paragraphs beside the index that are not ours
_BESIDE_A_LABEL = f", see {labels.CAUTION_LABEL}", f" ({DRAFT})"

_INDEX_HEADS = re.compile(r" *\| *".join(labels.INDEX_HEADS[:-1]))
_INDEX_LINK = re.compile(r"\[(?P<label>(?:\\.|[^\\\]])*)\]\((?P<stem>[^()]*)\.md\)")
_INDEX_BAND = re.compile(rf"(?P<value>\S+ \S+)(?: {labels.UP_TO} (?P<up_to>.+)| above)?")
_COMPARED = re.compile(rf"(?P<condition>.+), {labels.K} (?P<k>\S+)(?: {labels.REVISION} \d+)?")
_PLAIN_FIGURE = re.compile(r"\d{1,3}(?:,?\d{3}){0,4}(?:\.\d{1,20})?")


def index_rows(text: str, path: Path) -> Iterator[PrintedSheet]:
    """Yield each row of a Markdown catalog's index, as a sheet with inputs and no figures."""
    table = [line for line in text.split("\n") if line.startswith("|")]
    if not table or not _INDEX_HEADS.search(table[0][:_LONGEST_ROW]):
        return
    if len(table[2:]) > limits.MATERIALS:
        raise error(TOO_MANY, path)
    for line in table[2:]:
        cells = re.split(r"(?<!\\)\|", line[:_LONGEST_ROW])[1:]
        link = _INDEX_LINK.match(cells[0].strip())
        if not link or len(cells) < len(labels.INDEX_HEADS):
            raise error(f"the row {quoted(line)} of its index cannot be read.", path)
        yield _index_row(link, [without_markup(cell).strip() for cell in cells[1:]], path)


def beside_the_index(text: str, phrasebook: Phrasebook) -> Extraction:
    """Account for the paragraphs around an index: cautions, our own words, and any others.

    Another paragraph is named. If it has a figure or a mark, it may take back any sheet's.
    """
    place = f"the text beside the {labels.INDEX.lower()}"
    found = Extraction()
    without_rows = "\n".join(line for line in text.split("\n") if "\t" not in line)
    for paragraph in cells_of(ordinary(without_rows).replace(PICTURE, "")):
        if len(found.other_parts) == _MOST_NAMED:
            why = "it is far longer than a catalog's own"
            found.other_parts.append(OtherPart(PartKind.UNREAD, place, why))
            break
        caution = NAMED_CAUTION.fullmatch(paragraph)
        if caution:
            found.loose.append(LooseFigures(caution["alloy"], place, cautions=[caution["text"]]))
        elif phrasebook.is_of_an_index(paragraph):
            continue
        elif has_figure(paragraph) or any(map(marks_the_sheet, sentences(paragraph))):
            found.other_parts.append(with_added_text(place, paragraph))
        else:
            found.other_parts.append(other_part(place, paragraph))
    return found


def stamps_in(cells: Iterable[str]) -> list[str]:
    """Return the cells that are only a mark. An index prints DRAFT itself, beside an alloy."""
    return [cell for cell in cells if is_only_a_mark(cell) and DRAFT not in cell]


def with_added_text(place: str, text: str) -> OtherPart:
    """Name one of a catalog's own parts as not read, because someone has written on it."""
    return OtherPart(PartKind.UNREAD, place, f'it says "{shortened(text)}", which we never print')


def all_rows(rows: TextRows, place: str) -> list[LooseFigures]:
    """Read a catalog's flat table, whose columns are found by their heads."""
    heads = rows[0][1] if rows else {}
    by_head = {head: column for column, head in reversed(heads.items())}
    wanted = labels.ALLOY, labels.SIZE, labels.CONDITION, labels.K
    if not set(wanted) <= by_head.keys():
        raise ValueError("its heads are not those of a catalog")
    figures = list(_figure_columns(heads))
    figure_columns = {column for column, _, _ in figures}
    found: dict[str, LooseFigures] = {}
    for number, row in rows[1:]:
        if figure_columns.isdisjoint(row):
            continue  # a note below the table, or the lists that earlier releases put beside it
        with _reading_row(number):
            label, size, condition, k = (row[by_head[head]] for head in wanted)
            alloy = found.setdefault(label, LooseFigures(label, place))
            alloy.nut_factors.add((condition, plain_figure(k)))
            for column, key, unit in figures:
                figure = plain_figure(row[column])
                _add_cell(alloy, PrintedCell(plain_size(size), key, condition, unit, figure))
    return list(found.values())


def comparison(rows: TextRows, place: str) -> list[LooseFigures]:
    """Read a catalog's comparison: blocks of alloys side by side, with a row for each size."""
    found: list[LooseFigures] = []
    symbol = ""  # of the torques' unit, which a line above each block names
    names: dict[int, str] = {}  # by column, until the row below them has been read
    alloys: dict[int, tuple[LooseFigures, str]] = {}  # by column, each with its condition
    for number, row in rows:
        others = dict(row)
        first = others.pop(1, "")
        with _reading_row(number):
            if first == labels.SIZE:
                names = others
            elif names:
                alloys = {n: _compared(names[n], others[n], place) for n in names}
                found += [alloy for alloy, _ in alloys.values()]
                names = {}
            elif first and others:
                _add_torques(plain_size(first), others, alloys, _UNITS[symbol])
            else:
                symbol = _unit_named_in(first) or symbol
    return found


def look_up(data: str, place: str) -> list[LooseFigures]:
    """Read the figures that the script of an HTML catalog shows."""
    found = []
    try:
        for entry in json.loads(data):
            alloy = LooseFigures(_bare_label(entry["label"]), place)
            conditions = [str(name) for name, _ in entry["conditions"]]
            alloy.nut_factors = {(str(name), plain_figure(k)) for name, k in entry["conditions"]}
            alloy.sentences = [each for text in entry["assumptions"] for each in sentences(text)]
            for row in entry["sizes"]:
                alloy.cells += _looked_up(row, conditions)
            found.append(alloy)
    except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
        raise ValueError("its data is not that of a catalog") from None
    return found


# By the title of the tab that holds the table.
TABLE_READERS: dict[str, Callable[[TextRows, str], list[LooseFigures]]] = {
    labels.ALL_ROWS: all_rows,
    labels.COMPARISON: comparison,
}


@contextmanager
def _reading_row(number: int) -> Iterator[None]:
    """Name the row in which a cell cannot be found or read."""
    try:
        yield
    except (KeyError, ValueError):
        raise ValueError(f"in row {number}, a cell is missing or no figure") from None


def _add_cell(alloy: LooseFigures, cell: PrintedCell) -> None:
    """Only a torque depends on its row's condition."""
    if cell.key == TORQUE:
        alloy.cells.append(cell)
    elif cell.key == labels.MIN_YIELD:
        alloy.strengths.append(cell)
    else:
        alloy.cells.append(cell._replace(condition=""))


def _add_torques(
    size: Thread, torques: dict[int, str], alloys: dict[int, tuple[LooseFigures, str]], unit: Unit
) -> None:
    for column, torque in torques.items():
        alloy, condition = alloys[column]
        alloy.cells.append(PrintedCell(size, TORQUE, condition, unit, plain_figure(torque)))


def _unit_named_in(line: str) -> str:
    """Return the torque unit in a line above a comparison. One in a caution is not the table's."""
    found = TORQUE_UNIT.search(line)
    if not found or labels.CAUTION_LABEL in line:
        return ""
    return found[0]


def _index_row(link: re.Match[str], cells: list[str], path: Path) -> PrintedSheet:
    uns, standard, yields, nut_factors, status, revision, *_ = cells
    name = without_markup(link["label"])
    bare_name, _, id = name.removesuffix(")").rpartition(" (")
    if bare_name and unquote(link["stem"]).startswith(id):  # two alloys have this name
        name = bare_name
    data = {
        "name": name,
        "uns": uns.split(", ") if uns else [],
        "standard": standard,
        "yield_strength": [_index_band(each) for each in yields.split("; ")],
        "k": dict(_index_nut_factors(nut_factors)),
        "sizes": ["#0-80"],  # which lies in any band
    }
    line = read_revision_line(revision)
    return PrintedSheet(
        Entry(slug(name), data, Origin(path)).material(),
        claim=PrintedClaim(understood=(status,)),
        marks=(DRAFT,) if DRAFT in status else (),
        revision=line[0] if line else 1,  # the first release printed no number
        is_ours=True,
    )


def _index_band(text: str) -> dict[str, str]:
    band = _INDEX_BAND.fullmatch(text)
    if not band:
        return {"value": text}
    return {key: value for key, value in band.groupdict().items() if value}


def _index_nut_factors(text: str) -> Iterator[tuple[str, str]]:
    """Split `Dry 0.20; Lubricated 0.13`. A condition's name may have a semicolon of its own."""
    for entry in re.split(r"(?<=\d); ", text):
        name, _, k = entry.rpartition(" ")
        yield name, k


def _figure_columns(heads: dict[int, str]) -> Iterator[tuple[int, str, Unit]]:
    """Yield the column, key and unit of each head such as `Stress Area or Root Area (in²)`."""
    keys = {label.partition(" (")[0]: key for label, key in keys_by_column_head().items()}
    keys |= {labels.TORQUE: TORQUE, labels.MIN_YIELD: labels.MIN_YIELD}
    for column, head in heads.items():
        name, bracket, symbol = head.removesuffix(")").rpartition(" (")
        if not bracket:
            continue
        key = keys.get(name.partition(" or ")[0])
        if key is None or symbol not in _UNITS:
            raise ValueError(f"its column {quoted(head)} is not known")
        yield column, key, _UNITS[symbol]


def _compared(name: str, below: str, place: str) -> tuple[LooseFigures, str]:
    """Read the two heads of an alloy's column: its name, and `Dry, K 0.20 Revision 1`."""
    found = _COMPARED.fullmatch(_bare_label(below[:400]))
    if not found:
        raise ValueError(below)
    alloy = LooseFigures(_bare_label(name), place)
    alloy.nut_factors.add((found["condition"], plain_figure(found["k"])))
    return alloy, found["condition"]


def _looked_up(row: dict[str, object], conditions: list[str]) -> Iterator[PrintedCell]:
    thread = plain_size(str(row["size"]))
    clamp, symbol = str(row["clamp"]).split()
    yield PrintedCell(thread, CLAMP, "", _UNITS[symbol], plain_figure(clamp))
    by_unit = row["torques"]
    if not isinstance(by_unit, dict):
        raise TypeError(by_unit)
    for symbol, torques in by_unit.items():
        for condition, torque in zip(conditions, torques, strict=True):
            yield PrintedCell(thread, TORQUE, condition, _UNITS[symbol], plain_figure(torque))


def _bare_label(label: str) -> str:
    for remark in _BESIDE_A_LABEL:
        label = label.removesuffix(remark)
    return label


@lru_cache(maxsize=1024)
def plain_size(text: str) -> Thread:
    """Read a size that stands in one cell, such as `1/2-13`. Raises ValueError."""
    return parse_size(text[:100])[0]


def plain_figure(text: str) -> Decimal:
    """Read a figure as we print it, such as `1,226.5`. Raises ValueError."""
    if not _PLAIN_FIGURE.fullmatch(text):
        raise ValueError(text)
    return Decimal(text.replace(",", ""))
