"""A list's file, tab by tab and row by row. Whatever is filled in is either read or named."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from generator import limits
from generator.datasheet.definitions.entry import TOO_MANY, Entry
from generator.datasheet.definitions.lists import is_private
from generator.datasheet.definitions.lists.column_heads import HeadRow, find_heads
from generator.datasheet.definitions.lists.list_cells import (
    cell_value,
    has_decimal_comma,
    is_left_out,
    refuse_a_doubtful_cell,
)
from generator.errors import Key, Origin, Problem, TorquesheetError, error
from generator.extract.separated import csv_rows, tab_of
from generator.extract.tabs import Tab, column_letter
from generator.extract.text import read_bytes, read_text
from generator.files.names import slug, slug_without_marks
from generator.files.project import record_for
from generator.files.toml_text import toml_value

_USUAL_HEADS = "a row of heads such as Name, Standard, Yield Strength (ksi), K Dry"
_NO_HEAD = (
    "has a value but no head. Add a head; or if a comma has split a cell, put that cell in quotes."
)
_START_OF_A_FIGURE = re.compile(r"[.,]?\d")


def read_list(path: Path) -> tuple[list[Entry], list[Problem]]:
    """Returns a list's materials, and a warning for each part of it that is not read."""
    tabs, field_counts = _tabs_in(path)
    entries: list[Entry] = []
    doubts: list[Problem] = []
    incomplete: list[HeadedTab] = []
    for tab in tabs:
        tab.repeat_merged()
        heads = None if tab.is_hidden else find_heads(tab.rows.items())
        label = f"tab {tab.title!r}, " if len(tabs) > 1 else ""
        headed = HeadedTab(tab, heads, path, label, field_counts) if heads else None
        if headed and headed.heads.complete:
            headed.check_heads()
            entries += headed.entries()
            doubts += headed.not_read()
        else:
            incomplete += [headed] if headed else []
            doubts.append(Problem(_why_not_read(tab, heads), path))
    if not entries:
        for headed in incomplete:
            headed.check_heads()
        message = f"holds no materials. It needs {_USUAL_HEADS}, then one material a row."
        raise error(message, path, 1)
    return entries, doubts


def _tabs_in(path: Path) -> tuple[list[Tab], dict[int, int]]:
    """Returns the filled tabs that are not private, and how many fields each row of a CSV has."""
    if path.suffix.lower() == ".csv":
        rows = csv_rows(read_text(path, limits.SHEET_BYTES), path)
        return [tab_of(rows)], dict(enumerate(map(len, rows), 1))
    from generator.extract.workbooks import read_workbook  # openpyxl is slow to import

    tabs = read_workbook(read_bytes(path, limits.SHEET_BYTES), path).tabs
    return [tab for tab in tabs if tab.rows and not is_private(tab.title)], {}


def _why_not_read(tab: Tab, heads: HeadRow | None) -> str:
    why = heads.mistakes[0] if heads else f"it lacks {_USUAL_HEADS}."
    fix = "If the tab is not for the sheets, add (private) to its name."
    return f"tab {tab.title!r} is not read: {'it is hidden.' if tab.is_hidden else why} {fix}"


@dataclass(frozen=True)
class HeadedTab:
    """A tab that has a row of heads, so that the rows below can be read as materials."""

    tab: Tab
    heads: HeadRow
    path: Path
    label: str  # names the tab at the start of a message, where the file has several
    field_counts: Mapping[int, int]  # of a CSV file's rows

    def check_heads(self) -> None:
        """Refuses a tab whose heads have mistakes."""
        mistakes = list(self.heads.mistakes)
        for row in filter(None, [self.heads.row, self.heads.units_row]):
            for position in sorted(self.heads.columns.keys() & self.tab.rows[row].keys()):
                try:
                    self._check_cell(row, position, is_a_figure=False)
                except ValueError as failure:
                    mistakes.append(f"{self.heads.place(row, position)}: {failure}")
        if mistakes:
            raise TorquesheetError(*(self._problem(each, self.heads.row) for each in mistakes))

    def entries(self) -> list[Entry]:
        """Returns one entry for each filled row below the heads."""
        if len(self._material_rows) > limits.MATERIALS:
            raise error(TOO_MANY, self.path)
        return [self._entry(row) for row in self._material_rows]

    def not_read(self) -> Iterator[Problem]:
        """Names each material that stands above the heads, and each column of the user's own."""
        for row in self.tab.rows:
            if row < self.heads.row and self._looks_like_a_material(row):
                fix = "Move the heads above it."
                yield self._problem(f"row {row}: is above the heads, so it is not read. {fix}", row)
        for doubt in self.heads.doubts:
            yield self._problem(doubt, self.heads.row)

    def _entry(self, row: int) -> Entry:
        place = f"{self.label}row {row}"
        cells = {key: f"{place}, {name}" for key, name in self._column_names.items()}
        origin = Origin(self.path, {(): row}, {(): place, **cells})
        data: dict[str, Any] = {"k": {}}
        unread = self._mistake_of_the_row(row)
        for position, cell in self.tab.rows[row].items():
            column = self.heads.columns.get(position)
            if column is None or is_left_out(cell, column):
                continue
            table = data["k"] if column.kind == "k" else data
            try:
                self._check_cell(row, position, column.is_numeric)
                table[str(column.key[-1])] = cell_value(cell, column, self._has_decimal_commas)
            except ValueError as failure:
                unread[column.key] = origin.problem(column.key, str(failure))
        if not data["k"]:
            _stand_for_missing_k(unread)
        id = data.pop("id", None) or _id_for(data.get("name", ""), self.path)
        return Entry(id, data, origin, unread)

    def _check_cell(self, row: int, position: int, is_a_figure: bool) -> None:
        refuse_a_doubtful_cell(self.tab.rows[row][position], is_a_figure, self.tab.shows_formatting)
        _, right = self.tab.merged.get((row, position), (row, position))
        if any(position < other <= right for other in self.heads.columns):
            raise ValueError("is merged across columns. Unmerge it, and fill in each cell.")

    def _mistake_of_the_row(self, row: int) -> dict[Key, Problem]:
        """A value under no head, or a separator too few or too many, which moves later values."""
        for position in self.tab.rows[row]:
            if position not in self.heads.texts:
                message = f"row {row}, column {column_letter(position)}: {_NO_HEAD}"
                return {(): self._problem(message, row)}
        count, heads = self.field_counts.get(row), max(self.heads.texts)
        if count in (heads, self.field_counts.get(self.heads.row)):  # Excel pads the heads too
            return {}
        message = (
            f"row {row}: has {count} fields for {heads} heads, so a value may be under the wrong "
            "one. Give it one field for each head, even if empty."
        )
        return {(): self._problem(message, row)}

    def _looks_like_a_material(self, row: int) -> bool:
        """Whether a row has a figure under a strength or a K, as a title has not."""
        cells = self.tab.rows[row]
        texts = (str(cells.get(position, "")) for position in self._numeric_positions)
        return len(cells) > 1 and any(_START_OF_A_FIGURE.match(text) for text in texts)

    def _problem(self, message: str, row: int) -> Problem:
        return Problem(self.label + message, self.path, row)

    @cached_property
    def _column_names(self) -> dict[Key, str]:
        """How a message names the column of each key."""
        columns = self.heads.columns.items()
        return {column.key: self.heads.column_name(position) for position, column in columns}

    @cached_property
    def _material_rows(self) -> list[int]:
        last_head_row = self.heads.units_row or self.heads.row
        return [row for row in self.tab.rows if row > last_head_row]

    @cached_property
    def _numeric_positions(self) -> set[int]:
        return {position for position, column in self.heads.columns.items() if column.is_numeric}

    @cached_property
    def _has_decimal_commas(self) -> bool:
        for row in self._material_rows:
            for position, cell in self.tab.rows[row].items():
                if position in self._numeric_positions and has_decimal_comma(cell):
                    return True
        return False


def _id_for(name: str, list_path: Path) -> str:
    """The id of a row that gives none.

    Ids once lost every mark of a name, so that ガス had the id カス. A material that was approved
    under such an id keeps it, and so keeps its record, its revisions and its file names.
    """
    id = slug(name)
    if name.isascii():
        return id
    former_id = slug_without_marks(name)
    if former_id == id or record_for(list_path, id).exists():
        return id
    former_record = record_for(list_path, former_id)
    if former_record.exists() and _is_record_of(name, former_record):
        return former_id
    return id


def _is_record_of(name: str, record: Path) -> bool:
    name_line = f"name = {toml_value(' '.join(name.split()))}"
    return name_line in read_text(record, limits.RECORD_SCALE * limits.TOML_BYTES)


def _stand_for_missing_k(unread: dict[Key, Problem]) -> None:
    """Lets the first K that was not read stand for all, so that K is not also called missing."""
    unread_conditions = [key for key in unread if key[:1] == ("k",)]
    if unread_conditions:
        unread[("k",)] = unread.pop(unread_conditions[0])
