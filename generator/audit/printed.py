"""Finds the sheets in a file's lines, and checks their figures against a material."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from generator.audit.held import Part
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.differences import (
    CellChange,
    InputChange,
    PrintedCell,
    compare_cells,
)
from generator.datasheet.engineering.columns import TORQUE, columns_for, size_columns
from generator.datasheet.engineering.figures import rounds_to
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import parse_size
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import STRESS_UNITS, SYSTEMS, TORQUE_UNITS, Units
from generator.datasheet.sheet import labels
from generator.extract.text import shortened, squeezed

_YIELD_LABEL = re.compile(r"\s*Min\.? Yield Strength", re.I)
_STRESS = re.compile(r"(?<!\S)(\d[\d,]{0,20}(?:\.\d{1,20})?)\s+(KSI|PSI|MPa)\b", re.I)
_NUT_FACTOR = re.compile(r"(?<!\S)0?\.\d{1,20}(?!\S)")
_FIGURE = re.compile(r"(?:\d{1,20}|\d{1,3}(?:,\d{3}){1,6})(?:\.\d{1,20})?")
_NUMBER = re.compile(r"[#M]?\d[\d.,/]*")
_REVISION = re.compile(rf"\s*{labels.REVISION} ([1-9]\d{{0,5}})\b")
# One word of each head before the torques, from left to right.
_HEADS = "diameter", "threads|pitch", "area", "proof|yield", "clamping"
_OTHER_WORDS = "bolt nominal or stress root load k value", "show areas and loads"


class Table(NamedTuple):
    """The part of a sheet that stands on one page or tab."""

    above: list[str]  # the letterhead, the name and the caution
    head: list[str]  # from the yield down to the columns' heads
    units_row: str
    units: list[Units]  # once for each torque column
    body: list[str]  # the rows, and all that follows them

    @property
    def strengths(self) -> list[tuple[str, str]]:
        """The digits and the unit of each strength in the head."""
        return _STRESS.findall("\n".join(self.head))

    @property
    def k_block(self) -> list[str]:
        """The lines of the head that follow its last yield."""
        last = max(number for number, line in enumerate(self.head) if _YIELD_LABEL.match(line))
        return self.head[last + 1 :]

    @property
    def nut_factors(self) -> list[str]:
        """The K values, from the top."""
        return _NUT_FACTOR.findall("\n".join(self.k_block))

    @property
    def title_lines(self) -> list[str]:
        """The lines above the caution. The name is the last of them."""
        lines = []
        for line in self.above:
            if line.lstrip().startswith(f"{labels.CAUTION_LABEL}:"):
                break
            lines.append(" ".join(line.split()).removesuffix(DRAFT).strip())
        return list(filter(None, lines))


@dataclass
class PrintedSheet:
    """One alloy's sheet, on one page or on several."""

    parts: list[Part] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    @property
    def first(self) -> Table:
        """Its first page."""
        return self.tables[0]

    @property
    def names(self) -> list[str]:
        """What its name may be. A long one is wrapped over several lines."""
        lines = self.first.title_lines or [""]
        return [" ".join(lines[-count:]) for count in range(1, 6)]

    @property
    def revision(self) -> int | None:
        """The number that it bears, if it is an approved sheet of ours."""
        found = next(filter(None, map(_REVISION.match, self.first.above)), None)
        return int(found[1]) if found else None

    @cached_property
    def rows(self) -> list[tuple[str, Thread | None, list[Decimal]]]:
        """Each line that is mostly numbers, with its size and figures unless it is damaged."""
        count = len(_HEADS) - 2 + len(self.first.units)
        lines = [line for table in self.tables for line in table.body if is_a_row(line)]
        return [(line, *_read_row(line, count)) for line in lines]

    @property
    def sizes(self) -> tuple[Thread, ...]:
        """The size of each row that can be read, in our order."""
        sizes = {size for _, size, _ in self.rows if size}
        return tuple(sorted(sizes, key=lambda size: size.order))

    def cells(self, material: Material) -> Iterator[PrintedCell]:
        """Yield each figure, taking the torque columns for the material's conditions."""
        units = self.first.units[0]
        columns = columns_for(material.method, units, material.conditions)
        for _, size, figures in self.rows:
            for column, figure in zip(columns, figures, strict=False):
                condition = column.label if column.key == TORQUE else ""
                padded = figure + Decimal(0).scaleb(-column.unit.decimals)  # so 37 is not 36.7
                if size:
                    yield PrintedCell(size, column.key, condition, column.unit, padded)


class Mismatch(NamedTuple):
    """How a sheet's figures differ from a material's. It is true if they do."""

    faults: list[str]
    inputs: list[InputChange]  # from the sheet's to the material's
    cells: list[CellChange]

    def __bool__(self) -> bool:
        return bool(self.faults or self.inputs or self.cells)


def sheets_in(parts: Sequence[Part]) -> list[PrintedSheet]:
    """Return each sheet. A page goes on with the one before, if it repeats its name."""
    sheets: list[PrintedSheet] = []
    for part in parts:
        table = _table_in(part.lines)
        goes_on = bool(sheets) and _goes_on(sheets[-1], part, table)
        if table and not goes_on:
            sheets.append(PrintedSheet())
        if table or goes_on:
            sheets[-1].parts.append(part)
        if table:
            sheets[-1].tables.append(table)
    return sheets


def is_a_row(line: str) -> bool:
    """Whether a line is mostly numbers. A damaged row must still count as one."""
    words = line.split()
    numbers = [word for word in words if _NUMBER.fullmatch(word)]
    return len(numbers) >= 4 and len(numbers) > len(words) / 2


def mismatch(sheet: PrintedSheet, material: Material) -> Mismatch:
    """Check the yield, the K values, the order of the heads and every row."""
    faults = [f'the row "{shortened(x)}" cannot be read' for x, size, _ in sheet.rows if not size]
    if not sheet.rows:
        faults.append("it has no rows")
    size_units = "".join(each.unit_symbol for each in size_columns(sheet.sizes)).replace(" ", "")
    inputs = []
    for table in sheet.tables:
        inputs += [*_other_yield(table, material), *_other_nut_factors(table, material)]
        if table.units != [sheet.first.units[0]] * len(material.conditions):
            faults.append("it has other torque columns, or they are in several units")
        if not "".join(table.units_row.split()).startswith(size_units):
            faults.append("its sizes have another unit")
        if not _has_heads_in_order(table, [each.name for each in material.conditions]):
            faults.append("its heads are other ones, or stand in another order")
    cells = compare_cells(sheet.cells(material), material, allow_ties=True)
    return Mismatch(list(dict.fromkeys(faults)), list(dict.fromkeys(inputs)), cells)


def _table_in(lines: list[str]) -> Table | None:
    start = next((number for number, line in enumerate(lines) if _YIELD_LABEL.match(line)), None)
    if start is None:
        return None
    for number in range(start + 1, len(lines)):
        units = _units_in(lines[number])
        if units:
            return Table(
                lines[:start], lines[start:number], lines[number], units, lines[number + 1 :]
            )
    return None


def _units_in(line: str) -> list[Units]:
    """Return the units of each torque column, if this is the row of units."""
    for system, units in SYSTEMS.items():
        loads = rf"{units.area.pattern}\s+{units.force.pattern}\s+{units.force.pattern}\s"
        found = re.search(loads, line, re.I)
        if found:
            names = [_torque_name(word) for word in line[found.end() :].split()]
            return [Units(system, name) for name in names if name]
    return []


def _torque_name(word: str) -> str | None:
    names = (name for name, unit in TORQUE_UNITS.items() if re.fullmatch(unit.pattern, word, re.I))
    return next(names, None)


def _goes_on(sheet: PrintedSheet, part: Part, table: Table | None) -> bool:
    if not part.place.startswith("page"):
        return False
    if table is None:
        return squeezed(sheet.names[0]) in map(squeezed, part.lines)
    has_ended = any(labels.EQUATIONS_LABEL in line for line in sheet.tables[-1].body)
    return not has_ended and table.title_lines[-1:] == sheet.first.title_lines[-1:]


def _read_row(line: str, count: int) -> tuple[Thread | None, list[Decimal]]:
    words = line.replace(labels.UNAPPROVED_MARK, " ").split()
    size, figures = words[:-count], words[-count:]
    if len(size) < 2 or not all(map(_FIGURE.fullmatch, figures)):
        return None, []
    try:
        [thread] = parse_size(f"{' '.join(size[:-1])}-{size[-1]}")
    except ValueError:
        return None, []
    return thread, [Decimal(figure.replace(",", "")) for figure in figures]


def _other_yield(table: Table, material: Material) -> Iterator[InputChange]:
    """Each band's strength is printed once, or twice in two units."""
    printed, bands = table.strengths, material.yield_strength
    times = 2 if len(printed) > len(bands) else 1
    strengths = [band.strength.psi for band in bands for _ in range(times)]
    is_the_same = len(printed) == len(strengths) and all(
        rounds_to(psi / STRESS_UNITS[unit.lower()].size, Decimal(digits.replace(",", "")))
        for psi, (digits, unit) in zip(strengths, printed, strict=True)
    )
    if not is_the_same:
        shown = ", ".join(" ".join(each) for each in printed)
        yield InputChange("yield_strength", shown, ", ".join(map(str, bands)))


def _other_nut_factors(table: Table, material: Material) -> Iterator[InputChange]:
    in_names = {word for each in material.conditions for word in each.name.split()}
    printed = [k for k in table.nut_factors if k not in in_names]
    ours = [each.k for each in material.conditions]
    if list(map(Decimal, printed)) != ours:
        yield InputChange("k", ", ".join(printed), ", ".join(map(str, ours)))


def _has_heads_in_order(table: Table, names: list[str]) -> bool:
    """A head may be wrapped over lines, so each is known by its own words and by where they stand.

    Where the K values are stacked, a name stands twice: beside its K, and above its column.
    """
    lines = [line.casefold() for line in table.k_block]
    words = [set(name.casefold().split()) for name in names]
    in_names = set().union(*words)
    heads = [_places(head, lines) for head in _HEADS if in_names.isdisjoint(head.split("|"))]
    in_heads = set(" ".join(_OTHER_WORDS + _HEADS).replace("|", " ").split())
    own_words = [own.difference(in_heads, *(x for x in words if x is not own)) for own in words]
    conditions = [_places("|".join(map(re.escape, own)), lines) for own in own_words if own]
    if not all([*heads, *conditions]):
        return False
    last_line, in_one_line = "".join(lines[-1].split()), "".join(names).casefold().replace(" ", "")
    is_wrapped = not all(name.casefold().replace(" ", "") in last_line for name in names)
    are_stacked = sum(bool(_NUT_FACTOR.search(line)) for line in lines) > 1
    return (
        _ascend([min(offset for _, offset in places) for places in heads])
        and (not are_stacked or _ascend([places[0] for places in conditions]))
        and _ascend([places[-1][1] for places in conditions])
        and (is_wrapped or last_line.endswith(in_one_line))
    )


def _places(pattern: str, lines: list[str]) -> list[tuple[int, int]]:
    """Return the line and the offset of each place where a whole word fits the pattern."""
    word = re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
    return [(n, found.start()) for n, line in enumerate(lines) for found in word.finditer(line)]


def _ascend(places: Sequence[int] | Sequence[tuple[int, int]]) -> bool:
    return list(places) == sorted(places)
