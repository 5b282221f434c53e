"""Accounts for every tab of a workbook, and reads those that hold a sheet as Excel shows them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import starmap
from math import inf
from pathlib import Path

from generator.audit.held.landmarks import EMPTY, THREAD, YIELD_LABEL, begins_a_sheet, other_part
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule
from generator.audit.held.tables import add_table, rows_in
from generator.audit.marks import is_only_a_mark
from generator.audit.printed import HeldFile, HeldTable, OtherPart, PartKind, Printout
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.display import (
    FORMULA_TEXT,
    displayed,
    displayed_margins,
    displayed_rows,
    struck_rows,
)
from generator.extract.markup import PICTURE
from generator.extract.spreadsheet import Number, SpreadsheetTab, Unusable
from generator.extract.text import shortened

_TextRows = dict[int, dict[int, str]]  # by row, and then by column

_NOT_STORED = "the sentences that formulas give, as the file has not stored them"
_A_PARAGRAPH = 200  # characters; a longer text box is prose, wherever it is anchored
_BARE_NUMBER = re.compile(r"[M#-]?[\d.,/ ]*\d(?: †)?")  # without a unit that a format adds
_FIGURE = re.compile(r"[\d.,]+")
_FIGURES_IN_A_ROW = 5  # at least
_ROWS_THAT_TELL = 200  # of a tab that has no sheet, only so many are looked at


def extract_tabs(tabs: list[SpreadsheetTab], path: Path, phrasebook: Phrasebook) -> HeldFile:
    """Return the workbook's sheets and its other figures, and name each tab that has neither."""
    found = HeldFile()
    by_title = {tab.title: tab for tab in tabs}
    schedule = by_title.get(labels.SCHEDULE_TITLE)
    is_a_catalog = len(by_title.keys() & labels.CATALOG_PARTS) > 2 or labels.ALL_ROWS in by_title
    of_a_catalog = [tab for tab in tabs if is_a_catalog and tab.title in labels.CATALOG_PARTS]
    for tab in tabs:
        if tab is not schedule and tab.title not in (each.title for each in of_a_catalog):
            _add_tab(found, tab, path, phrasebook)
        elif tab.hidden:
            found.other_parts.append(OtherPart(PartKind.UNREAD, _place(tab), "it is hidden"))
    for tab in of_a_catalog:
        _add_catalog_tab(found, tab, phrasebook)
    needed = [labels.INDEX, labels.COMPARISON, labels.ALL_ROWS] if is_a_catalog else []
    needed += [labels.LOOKUP] if needed and labels.LOOKUP_LISTS in by_title else []
    found.tables += [HeldTable(x, f"tab {x!r}", []) for x in needed if x not in by_title]
    if schedule:
        schedule.check_limits(path)
        rows = displayed_rows(schedule, with_hidden=True)
        add_schedule(found, _printout(schedule, rows, phrasebook), phrasebook)
        found.tables[-1] = found.tables[-1]._replace(hidden=_hidden_text(schedule, rows))
    if len(tabs) == 1:
        found.printouts = [replace(each, place="") for each in found.printouts]
    return found


def _place(tab: SpreadsheetTab) -> str:
    return f"tab {tab.title!r}"


def _add_tab(found: HeldFile, tab: SpreadsheetTab, path: Path, phrasebook: Phrasebook) -> None:
    names_a_yield = any(map(YIELD_LABEL.search, _texts(tab)))
    printout = _printout(tab, _held_rows(tab), phrasebook) if names_a_yield else Printout("")
    if not begins_a_sheet(printout.text):
        found.other_parts += _other_tab(tab, _place(tab))
    elif tab.hidden:
        found.other_parts.append(OtherPart(PartKind.UNREAD, _place(tab), "it is hidden"))
    else:
        tab.check_limits(path)
        seen = _text(tab, displayed_rows(tab), phrasebook)
        found.printouts.append(replace(printout, seen=seen or " "))
        if FORMULA_TEXT in seen:
            found.other_parts.append(OtherPart(PartKind.UNCOMPARED, _place(tab), _NOT_STORED))


def _add_catalog_tab(found: HeldFile, tab: SpreadsheetTab, phrasebook: Phrasebook) -> None:
    """The table of all rows is there to be filtered. Earlier releases had the lists beside it."""
    place = _place(tab)
    if tab.title == labels.LOOKUP and any(starmap(tab.gives_zero, tab.formulas)):
        marks = filter(is_only_a_mark, _texts(tab))
        found.additions += [Addition(AdditionKind.ABOVE, mark) for mark in marks]
        found.other_parts.append(OtherPart(PartKind.UNCOMPARED, place, _NOT_STORED))
        return
    if tab.title == labels.ALL_ROWS:
        tab = replace(tab, hidden_rows=set())
    rows = displayed_rows(tab)
    if tab.excess:  # the last row that was kept may be cut short
        rest = f"its rows from {rows.popitem()[0]:,} on"
        found.other_parts.append(OtherPart(PartKind.UNCOMPARED, place, rest))
    if tab.title == labels.COMPARISON:
        rows = _with_gaps(rows)
    tables = {tab.title: rows}
    for start, head in rows.get(1, {}).items():
        if start > 1 and head == labels.CHOICE_LIST:
            tables[tab.title] = _columns(rows, 1, start)
            tables[labels.LOOKUP_LISTS] = _columns(rows, start)
    for kind, own in tables.items():
        printout = _printout(tab, own, phrasebook)
        table = HeldTable(kind, place, rows_in(printout.text), is_whole=not tab.excess)
        add_table(found, table, printout, phrasebook)


def _columns(rows: _TextRows, start: int, end: float = inf) -> _TextRows:
    return {n: {at: x for at, x in row.items() if start <= at < end} for n, row in rows.items()}


def _with_gaps(rows: _TextRows) -> _TextRows:
    """Fill the empty cells of each row of figures, as far as the names above it reach."""
    names: dict[int, str] = {}
    for number, row in rows.items():
        names = row if row.get(1) == labels.SIZE else names
        if names and THREAD.fullmatch(row.get(1, "")):
            rows[number] = dict.fromkeys(names, EMPTY) | row
    return rows


def _hidden_text(tab: SpreadsheetTab, rows: _TextRows) -> str:
    seen = displayed_rows(tab)
    hidden = (x for n, row in rows.items() for at, x in row.items() if at not in seen.get(n, ()))
    return shortened(" ".join(hidden))


def _held_rows(tab: SpreadsheetTab) -> _TextRows:
    """Return every cell, even a hidden one, with each number bare."""
    rows = displayed_rows(tab, with_hidden=True)
    for number, row in rows.items():
        for column, text in row.items():
            bare = isinstance(tab.cells[number][column], Number) and _BARE_NUMBER.search(text)
            row[column] = bare[0].strip() if bare else text
    return rows


def _texts(tab: SpreadsheetTab) -> list[str]:
    """Return each text that stands in the tab's cells, once."""
    cells = (cell for row in tab.cells.values() for cell in row.values())
    return list(dict.fromkeys(cell for cell in cells if isinstance(cell, str)))


def _other_tab(tab: SpreadsheetTab, place: str) -> Iterator[OtherPart]:
    """An empty tab is not worth naming, as many workbooks have two."""
    if tab.pictures:
        yield OtherPart(PartKind.UNREAD, place, "it has a picture")
        return
    lines = ["\t".join(map(displayed, row.values())) for _, row in tab.rows[:_ROWS_THAT_TELL]]
    part = other_part(place, "\n".join([*lines, *(text for _, text in tab.boxes)]))
    if part.kind is not PartKind.BLANK or tab.comments:
        yield part._replace(annotations=tuple(map(shortened, tab.comments)))


def _printout(tab: SpreadsheetTab, rows: _TextRows, phrasebook: Phrasebook) -> Printout:
    figure_rows = set(_figure_rows(tab))
    no_result = [number for number, row in tab.rows if Unusable.NO_RESULT in row.values()]
    switched = [
        displayed(tab.cells.get(row, {}).get(column, ""))
        for (row, column), formula in tab.formulas.items()
        if "IF(" in formula
    ]
    return Printout(
        _text(tab, rows, phrasebook),
        _place(tab),
        margins=displayed_margins(tab),
        tab_title=tab.title,
        additions=tuple(_additions(tab, phrasebook)),
        live=any(row in figure_rows for row, _ in tab.formulas),
        switched=tuple(switched),
        mistake=f"row {no_result[0]}: {Unusable.NO_RESULT.value}" if no_result else "",
    )


def _additions(tab: SpreadsheetTab, phrasebook: Phrasebook) -> Iterator[Addition]:
    """Yield what lies over the tab's cells, and what their formatting takes back."""
    for comment in tab.comments:
        yield Addition(AdditionKind.COMMENT, shortened(comment))
    figure_rows = _figure_rows(tab) or [0]
    for row, text in tab.boxes:
        if figure_rows[0] <= row <= figure_rows[-1] and not _is_prose(text, phrasebook):
            yield Addition(AdditionKind.TYPED, shortened(text))
    for row in struck_rows(tab):
        yield Addition(AdditionKind.UNREAD, f"a line through row {row}")


def _text(tab: SpreadsheetTab, rows: _TextRows, phrasebook: Phrasebook) -> str:
    """A text box stands before the row that it begins in, but never among the rows of figures."""
    figure_rows = _figure_rows(tab) or [0]
    first, last = figure_rows[0], figure_rows[-1]
    lines = [(float(number), "\t".join(row.values())) for number, row in rows.items()]
    lines += [(row - 0.5, PICTURE) for row in tab.pictures]
    for row, text in tab.boxes:
        if row > last or _is_prose(text, phrasebook):
            lines.append((max(row, last) + 0.5, text))
        elif row < first:
            lines.append((row - 0.5, text))
    return "\n\n".join(text for _, text in sorted(lines, key=lambda line: line[0]))


def _is_prose(text: str, phrasebook: Phrasebook) -> bool:
    return len(text) > _A_PARAGRAPH or bool(phrasebook.assumptions.search(text))


def _figure_rows(tab: SpreadsheetTab) -> list[int]:
    """Return the numbers of the rows that have figures. One with a size may have it as text."""
    counts = {n: sum(bool(_FIGURE.fullmatch(str(x))) for x in row.values()) for n, row in tab.rows}
    return [number for number, count in counts.items() if count >= _FIGURES_IN_A_ROW]
