"""What an alloy's rows should say in the tables of a catalog or a schedule.

Such a table may be sorted, and its columns differ between releases. So each cell is compared under
its own head, and not by its place.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from generator.audit.comparison import ADDED, Change, Part, change_of
from generator.audit.expected import Expected
from generator.audit.held.landmarks import COMPARED, PASS_HEAD, keys_by_column_head
from generator.audit.printed import HeldTable, TableRow
from generator.catalog.catalog import compared_condition, index_row
from generator.datasheet.approval.differences import InputChange
from generator.datasheet.engineering.columns import columns_for
from generator.datasheet.engineering.quantities import parse_share
from generator.datasheet.engineering.table import Row, compute_row
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import SYSTEMS, TORQUE_UNITS, Units
from generator.datasheet.sheet import labels
from generator.datasheet.sheet.sheet import Sheet, stress
from generator.extract.text import squeezed
from generator.orders.schedule.schedule import wrench_settings

_KEYS = {labels.MIN_YIELD: "yield_strength"}  # any other head is its own key
_KEYS_BY_NAME = {head.partition(" (")[0]: key for head, key in keys_by_column_head().items()}
_TORQUE_UNITS = {unit.symbol: unit for unit in TORQUE_UNITS.values()}
_Counts = dict[tuple[str, Thread | None], Counter[str]]  # of each condition, by item and size
_HEAD = re.compile(r"(?P<name>.*?)(?: \((?P<symbol>[^()]*)\))?", re.S)


def row_differences(table: HeldTable, expected: Expected) -> Iterator[Change]:
    """Yield each cell of the alloy's rows that is not ours, and each row that is missing."""
    sheet = expected.sheet
    material = sheet.table.material
    words = _words(expected)
    settings = wrench_settings(material, material.sizes[0], passes=())
    labelled = {each.label if table.in_schedule else each.condition: each for each in settings}
    counts: _Counts = defaultdict(Counter)
    for row in table.rows:
        shown = row.cells.get(labels.CONDITION, next(iter(labelled)))
        label = _among(shown, list(labelled))
        yield from change_of(Part("condition", label), shown)
        counts[row.item, row.size][label] += 1
        computed = None
        if row.size and material.has_strength_for(row.size):
            computed = compute_row(material, row.size)
        yield from _cell_differences(row, words, sheet, computed, labelled[label].condition)
    if table.is_whole:
        yield from _missing_rows(table, sheet, counts, list(labelled))


def _cell_differences(
    row: TableRow, words: dict[str, list[str]], sheet: Sheet, computed: Row | None, condition: str
) -> Iterator[Change]:
    for head, shown in row.cells.items():
        part = Part(ADDED, "")
        if head == labels.CONDITION:
            continue
        if computed and head == labels.K:
            part = Part(f"k.{condition}", str(sheet.nut_factors[condition]))
        elif head in words:
            part = Part(_KEYS.get(head, head.lower()), _among(shown, words[head]))
        elif computed:
            part = _figure(head, sheet, computed, condition) or Part(head, "")
        yield from change_of(part, shown)


def _among(shown: str, texts: list[str]) -> str:
    """Return the text that is shown if it is one of these, or else the first of them."""
    return next((text for text in texts if squeezed(text) == squeezed(shown)), texts[0])


def _words(expected: Expected) -> dict[str, list[str]]:
    """Return what may stand under each head that holds for all of an alloy's sizes."""
    sheet, words = expected.sheet, defaultdict(list)
    for system in dict.fromkeys([sheet.table.material.units.system, *SYSTEMS]):
        for head, text in zip(labels.INDEX_HEADS[1:], index_row(sheet, Units(system)), strict=True):
            words[head].append(text)
    words[labels.REVISION] += [sheet.revision, *([sheet.prose.claim] if sheet.mark else [])]
    words[labels.STATUS].append(sheet.revision or sheet.mark)
    compared = compared_condition(sheet)
    return words | {
        COMPARED: [f"{compared} {sheet.revision}", compared],
        labels.LUBRICANT: [sheet.table.material.lubricant or labels.NOT_STATED],
        labels.NOTE_LABEL: [""],
        "assumptions": [" ".join(each) for each in expected.assumptions(expected.wordings)],
    }


def _figure(head: str, sheet: Sheet, row: Row, condition: str) -> Part | None:
    """Return the figure for a head such as `Torque (ft-lbf)`, if we have such a column."""
    found = _HEAD.fullmatch(head)
    assert found  # any text matches
    name, symbol, size = found["name"], found["symbol"], str(row.thread)
    a_pass = PASS_HEAD.fullmatch(head)
    if symbol in _TORQUE_UNITS and (a_pass or name == labels.TORQUE):
        with suppress(ValueError):
            share = parse_share(a_pass["share"]) if a_pass else Fraction(1)
            column_name = f"{condition} torque" + (f", pass of {a_pass['share']}" if a_pass else "")
            torque = _TORQUE_UNITS[symbol].show(row.torques[condition] * share)
            return Part(column_name, str(torque), (size, column_name))
    for units in map(Units, SYSTEMS):
        if (name, symbol) == (labels.MIN_YIELD, units.stress.symbol):
            return Part("yield_strength", str(stress(row.yield_strength, units.stress).figure))
        for column in columns_for(sheet.table.material.method, units):
            if symbol == column.unit.symbol and _heads(column.key, name):
                return Part(column.name, str(column.figure(row)), (size, column.name))
    return None


def _heads(key: str, name: str) -> bool:
    """Whether a head such as `Proof Load or Yield Load` is that column's."""
    return all(_KEYS_BY_NAME.get(each) == key for each in name.split(" or "))


def _missing_rows(
    table: HeldTable, sheet: Sheet, counts: _Counts, conditions: list[str]
) -> Iterator[InputChange]:
    """An index has a row for the alloy. Any other table has each size, in each condition alike."""
    listed = {size for _, size in counts if size}
    if not table.rows:
        yield InputChange(table.place, None, sheet.name)
    elif listed:
        has_conditions = any(labels.CONDITION in row.cells for row in table.rows)
        unlisted = [("", size) for size in sheet.table.material.sizes if size not in listed]
        for item, size in [*(key for key in counts if key[1]), *unlisted]:
            for condition in conditions if has_conditions else conditions[:1]:
                if counts[item, size][condition] < max(counts[item, size].values(), default=1):
                    yield InputChange(table.place, None, f"{size} {condition}")
