"""A list's file, tab by tab and row by row. Whatever is filled in is either read or named."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from generator import limits
from generator.datasheet.definitions.entry import TOO_MANY, Entry
from generator.datasheet.definitions.lists import is_private
from generator.datasheet.definitions.lists.column_heads import HeadRow, find_heads, has_k_head
from generator.datasheet.definitions.lists.delimited import csv_tab
from generator.datasheet.definitions.lists.list_cells import (
    as_seen,
    cell_value,
    could_mislead,
    has_decimal_comma,
    holds_toml,
    is_left_out,
    is_struck,
)
from generator.errors import Key, Origin, Problem, TorquesheetError, error
from generator.extract.spreadsheet import SpreadsheetTab, TextRun, column_letter
from generator.extract.text import (
    decode,
    encoding_doubts,
    read_bytes,
    read_text,
    refuse_conflict_markers,
)
from generator.extract.workbook import read_tabs
from generator.files.names import slug, slug_without_marks
from generator.files.project import record_for
from generator.files.toml_text import toml_value

_USUAL_HEADS = "a row of heads such as Name, Standard, Yield Strength (ksi), K Dry"
_NO_HEAD = (
    "has a value but no head. Add a head; or if a comma has split a cell, put that cell in quotes."
)
_HIDDEN = "is hidden, but is read. Unhide it, or delete it."
_STRUCK = "is struck out, but is read. Delete it, or clear the strike."
# LibreOffice saves another program's placeholder as though it were a result.
_ZERO = (
    "this formula gives 0, as one does that was never calculated or that refers to an empty cell. "
    "Recalculate (Ctrl+Shift+F9 in LibreOffice) and save, or mend the formula."
)
_ITEMS_A_HEAD = 60  # checking a head's spelling takes as long as reading so many cells
_START_OF_A_FIGURE = re.compile(r"[.,]?\d")


def read_list(path: Path) -> tuple[list[Entry], list[Problem]]:
    """Returns a list's materials, and the doubts that belong to no one of them."""
    data = read_bytes(path, limits.SHEET_BYTES)
    if path.suffix.lower() != ".csv":
        tabs = read_tabs(data, path, is_worth_reading=_may_be_a_list)
        return _read_materials(tabs, path, {})
    text = decode(data, path)
    refuse_conflict_markers(text, path)
    tab, row_doubts = csv_tab(text, path)
    entries, doubts = _read_materials([tab], path, row_doubts)
    return entries, [*encoding_doubts(data, path), *doubts]


def _may_be_a_list(tab: SpreadsheetTab) -> bool:
    """Lets the reader skip the length of a stock table, say, that shares the list's workbook."""
    return not tab.hidden and has_k_head(tab.rows)


def _read_materials(
    tabs: list[SpreadsheetTab], path: Path, row_doubts: Mapping[int, str]
) -> tuple[list[Entry], list[Problem]]:
    headed_tabs = _headed_tabs(tabs, path, row_doubts)
    has_main_tab = any(headed.heads.by_keys for headed in headed_tabs)
    entries: list[Entry] = []
    doubts: list[Problem] = []
    titles_read = set()
    for headed in headed_tabs:
        # Beside a tab that is headed by our keys, any other may be there only for reference.
        optional = has_main_tab and not headed.heads.by_keys
        if headed.is_to_be_read(optional):
            headed.check()
            entries += headed.entries(optional)
            doubts += headed.doubts()
            titles_read.add(headed.tab.title)
        if len(entries) > limits.MATERIALS:
            raise error(TOO_MANY, path)
    if not entries:
        for headed in headed_tabs:
            headed.check()
        message = f"holds no materials. It needs {_USUAL_HEADS}, then one material a row."
        raise error(message, path, 1)
    return entries, [*doubts, *_tabs_passed_over(tabs, titles_read, path)]


def _headed_tabs(
    tabs: list[SpreadsheetTab], path: Path, row_doubts: Mapping[int, str]
) -> list["HeadedTab"]:
    visible = [tab for tab in tabs if not tab.hidden]
    headed_tabs = []
    for tab in visible:
        tab.repeat_merged()
        heads = find_heads(tab.rows)
        if heads:
            tab.allowance.spend(items=_ITEMS_A_HEAD * len(heads.texts))
            label = f"tab {tab.title!r}, " if len(visible) > 1 else ""
            headed_tabs.append(HeadedTab(tab, heads, path, label, row_doubts))
    return headed_tabs


def _tabs_passed_over(
    tabs: list[SpreadsheetTab], titles_read: set[str], path: Path
) -> Iterator[Problem]:
    fix = "If the tab is not for the sheets, add (private) to its name."
    for tab in tabs:
        if tab.cells and tab.title not in titles_read and not is_private(tab.title):
            yield Problem(f"tab {tab.title!r} is not read: {_why_not_read(tab)} {fix}", path)


def _why_not_read(tab: SpreadsheetTab) -> str:
    if tab.hidden:
        return "it is hidden."
    heads = find_heads(tab.rows)
    if heads and heads.mistakes:
        return heads.mistakes[0]
    if heads and tab.excess:
        return f"it {tab.excess[0]}"
    return f"it lacks {_USUAL_HEADS}."


class CellPlaces(Mapping[Key, str]):
    """Names each key's cell in one row. A name is put together only when a message needs it."""

    def __init__(self, row: str, columns: Mapping[Key, str]) -> None:
        self._row = row
        self._columns = columns

    def __getitem__(self, key: Key) -> str:
        if key == ():
            return self._row
        return f"{self._row}, {self._columns[key]}"

    def __iter__(self) -> Iterator[Key]:
        return iter([(), *self._columns])

    def __len__(self) -> int:
        return 1 + len(self._columns)


@dataclass(frozen=True)
class HeadedTab:
    """A tab that has a row of heads, so that the rows below can be read as materials."""

    tab: SpreadsheetTab
    heads: HeadRow
    path: Path
    label: str  # names the tab at the start of a message, where the file has several
    row_doubts: Mapping[int, str]  # what the reader of a .csv file found, by row

    def is_to_be_read(self, optional: bool) -> bool:
        """Whether the tab is a list. An optional one is passed over if it is faulty or private."""
        if not self.heads.complete:
            return False
        is_faulty = bool(self.heads.mistakes or self.tab.excess)
        return not (optional and (is_faulty or is_private(self.tab.title)))

    def check(self) -> None:
        """Refuses a tab that is over a limit, or whose heads have mistakes."""
        self.tab.check_limits(self.path)
        problems = [self._problem(mistake, self.heads.row) for mistake in self.heads.mistakes]
        if problems:
            raise TorquesheetError(*problems)

    def entries(self, optional: bool) -> list[Entry]:
        """Returns one entry for each filled row below the heads."""
        return [self._entry(row, optional) for row in self._material_rows]

    def doubts(self) -> Iterator[Problem]:
        """Yields the doubts that belong to no one material."""
        top = self.heads.row
        for row, _ in self.tab.rows:
            if row < top and self._looks_like_a_material(row):
                fix = "Move the heads above it."
                yield self._problem(f"row {row}: is above the heads, so it is not read. {fix}", row)
        for doubt in self.heads.doubts:
            yield self._problem(doubt, top)
        for position in self.heads.columns:
            for doubt in self._doubts_about_column(position):
                yield self._problem(f"{self.heads.place(top, position)}: {doubt}", top)
        units_row = self.heads.units_row
        if units_row:
            for doubt in self._doubts_about_units(units_row):
                yield self._problem(f"row {units_row}: {doubt}", units_row)

    def _entry(self, row: int, optional: bool) -> Entry:
        origin = Origin(self.path, {(): row}, CellPlaces(f"{self.label}row {row}", self._columns))
        data: dict[str, Any] = {"k": {}}
        unread = self._value_without_head(row)
        doubts = [origin.problem((), doubt) for doubt in self._doubts_about_row(row)]
        for position in self._positions_to_read(row):
            key = self.heads.columns[position].key
            try:
                value, cell_doubts = self._read_cell(row, position)
            except ValueError as failure:
                unread[key] = origin.problem(key, str(failure))
                continue
            table = data["k"] if key[0] == "k" else data
            table[str(key[-1])] = value
            doubts += [origin.problem(key, doubt) for doubt in cell_doubts]
        if not data["k"]:
            _stand_for_missing_k(unread)
        id = data.pop("id", None) or _id_for(data.get("name", ""), self.path)
        return Entry(id, data, origin, unread, tuple(doubts), optional)

    def _value_without_head(self, row: int) -> dict[Key, Problem]:
        """The row's first value that stands under no head, as a mistake of the whole row."""
        for position in self.tab.cells[row]:
            if position not in self.heads.texts:
                message = f"row {row}, column {column_letter(position)}: {_NO_HEAD}"
                return {(): self._problem(message, row)}
        return {}

    def _positions_to_read(self, row: int) -> Iterator[int]:
        for position, cell in self.tab.cells[row].items():
            column = self.heads.columns.get(position)
            if column and not is_left_out(cell, column):
                yield position

    def _read_cell(self, row: int, position: int) -> tuple[object, list[str]]:
        column = self.heads.columns[position]
        runs = self.tab.runs_at(row, position)
        if is_struck(runs) and self._is_in_a_struck_line(row, position):
            runs = _without_strike(runs)  # the row or column is warned of, once
        cell, doubts = as_seen(self.tab.cells[row][position], runs, column)
        if holds_toml(cell, column):
            text = str(cell)
            self.tab.allowance.spend(items=len(text) // 4 + text.count(","))  # TOML parses slowly
        doubts += self._doubts_about_merging(row, position)
        if self.tab.gives_zero(row, position):
            doubts.append(_ZERO)
        return cell_value(cell, column, self._has_decimal_commas), doubts

    def _is_in_a_struck_line(self, row: int, position: int) -> bool:
        return row in self._struck_rows or is_struck(self.tab.runs_at(self.heads.row, position))

    def _looks_like_a_material(self, row: int) -> bool:
        """Whether a row has a figure under a strength or a K, as a title has not."""
        cells = self.tab.cells[row]
        texts = (str(cells.get(position, "")) for position in self._numeric_positions)
        return len(cells) > 1 and any(_START_OF_A_FIGURE.match(text) for text in texts)

    def _doubts_about_row(self, row: int) -> Iterator[str]:
        if row in self.tab.hidden_rows:
            yield _HIDDEN
        if row in self._struck_rows:
            yield _STRUCK
        if row in self.row_doubts:
            yield self.row_doubts[row]

    def _doubts_about_units(self, row: int) -> Iterator[str]:
        yield from self._doubts_about_row(row)
        cells_runs = self.tab.runs.get(row, {}).values()
        if row not in self._struck_rows and any(map(could_mislead, cells_runs)):
            yield "a unit is read without its raised, lowered or struck look. Retype it."

    def _doubts_about_column(self, position: int) -> Iterator[str]:
        if position in self.tab.hidden_columns:
            yield f"the column {_HIDDEN}"
        runs = self.tab.runs_at(self.heads.row, position)
        if is_struck(runs):
            yield f"the column {_STRUCK}"
        elif could_mislead(runs):
            yield "the head is read without its raised, lowered or struck look. Retype it."
        yield from self._doubts_about_merging(self.heads.row, position)

    def _doubts_about_merging(self, row: int, position: int) -> Iterator[str]:
        """A cell that is merged across columns seems to fill them all, but fills only the first."""
        if (row, position) not in self.tab.merged:
            return
        _, right = self.tab.merged[row, position]
        covered = [other for other in self.heads.columns if position < other <= right]
        if covered:
            yield (
                f"is merged across to column {column_letter(covered[-1])}, but counts only here. "
                "Unmerge it, and fill in each cell."
            )

    def _problem(self, message: str, row: int) -> Problem:
        return Problem(self.label + message, self.path, row)

    @cached_property
    def _columns(self) -> dict[Key, str]:
        """How a message names the column of each key."""
        columns = self.heads.columns.items()
        return {column.key: self.heads.column_name(position) for position, column in columns}

    @cached_property
    def _material_rows(self) -> list[int]:
        last_head_row = self.heads.units_row or self.heads.row
        return [row for row, _ in self.tab.rows if row > last_head_row]

    @cached_property
    def _numeric_positions(self) -> set[int]:
        return {position for position, column in self.heads.columns.items() if column.is_numeric}

    @cached_property
    def _struck_rows(self) -> set[int]:
        """The rows in which every cell that is read is struck out."""
        struck_rows = set()
        for row in self.tab.runs:
            positions = self.tab.cells[row].keys() & self.heads.columns.keys()
            if all(is_struck(self.tab.runs_at(row, position)) for position in positions):
                struck_rows.add(row)
        return struck_rows

    @cached_property
    def _has_decimal_commas(self) -> bool:
        for row in self._material_rows:
            for position, cell in self.tab.cells[row].items():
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


def _without_strike(runs: Sequence[TextRun]) -> list[TextRun]:
    return [(text, lettering._replace(struck=False)) for text, lettering in runs]
