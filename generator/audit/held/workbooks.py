"""Accounts for every tab of a workbook, and reads those that hold a sheet as Excel shows them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from generator.audit.held import catalogs
from generator.audit.held.landmarks import YIELD_LABEL, begins_a_sheet, other_part
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule
from generator.audit.printed import HeldFile, OtherPart, PartKind, Printout
from generator.datasheet.approval.differences import InputChange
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

_OF_A_CATALOG = labels.LOOKUP, labels.INDEX, labels.COMPARISON, labels.ALL_ROWS, labels.LOOKUP_LISTS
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
    for tab in tabs:
        if labels.ALL_ROWS in by_title and tab.title in _OF_A_CATALOG:
            _add_catalog_tab(found, tab, phrasebook)
        elif tab is not schedule:
            _add_tab(found, tab, path, phrasebook)
    if schedule:
        schedule.check_limits(path)
        text = _text(schedule, _table_rows(found, schedule), phrasebook)
        add_schedule(found, _printout(schedule, text, phrasebook), phrasebook)
    if len(tabs) == 1:
        found.printouts = [replace(each, place="") for each in found.printouts]
    return found


def _place(tab: SpreadsheetTab) -> str:
    return f"tab {tab.title!r}"


def _add_tab(found: HeldFile, tab: SpreadsheetTab, path: Path, phrasebook: Phrasebook) -> None:
    names_a_yield = any(map(YIELD_LABEL.search, _texts(tab)))
    text = _text(tab, _held_rows(tab), phrasebook) if names_a_yield else ""
    if not begins_a_sheet(text):
        found.other_parts += _other_tab(tab, _place(tab))
    elif tab.hidden:
        found.other_parts.append(OtherPart(PartKind.UNREAD, _place(tab), "it is hidden"))
    else:
        tab.check_limits(path)
        seen = _text(tab, displayed_rows(tab), phrasebook)
        found.printouts.append(replace(_printout(tab, text, phrasebook), seen=seen or " "))
        if FORMULA_TEXT in seen:
            what = "the sentences that formulas give, as the file has not stored them"
            found.other_parts.append(OtherPart(PartKind.UNCOMPARED, _place(tab), what))


def _add_catalog_tab(found: HeldFile, tab: SpreadsheetTab, phrasebook: Phrasebook) -> None:
    """Read one of a catalog's own tabs, or name it as not compared."""
    place, comments = _place(tab), tuple(map(shortened, tab.comments))
    if tab.boxes or len(tab.pictures) > 1:  # the first is the logo
        why = "a text box or a picture was put onto it"
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, why))
    if tab.title in (labels.LOOKUP, labels.LOOKUP_LISTS):
        found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, tab.title, comments))
        found.other_parts += catalogs.written_on(place, _texts(tab))
        return
    if comments:
        found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, "a comment", comments))
    if tab.title == labels.INDEX:
        catalogs.add_index(found, list(_table_rows(found, tab).values()), place, phrasebook)
    elif tab.title == labels.COMPARISON:
        catalogs.add_comparison(found, list(_table_rows(found, tab).values()), place, phrasebook)
    else:
        rows = _table_rows(found, replace(tab, hidden_rows=set()))  # it is there to be filtered
        if tab.excess:  # the last row that was kept may be cut short
            rest = f"{tab.title}, from row {rows.popitem()[0]:,}"
            found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, rest))
        catalogs.add_all_rows(found, list(rows.values()), place, phrasebook, not tab.excess)


def _table_rows(found: HeldFile, tab: SpreadsheetTab) -> _TextRows:
    """Return every cell of a table, and note the hidden ones as missing."""
    rows = displayed_rows(tab, with_hidden=True)
    hidden = [
        text
        for number, row in rows.items()
        for column, text in row.items()
        if number in tab.hidden_rows or column in tab.hidden_columns
    ]
    if hidden:
        found.around_tables.append(InputChange(_place(tab), None, shortened(" ".join(hidden))))
    return rows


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


def _printout(tab: SpreadsheetTab, text: str, phrasebook: Phrasebook) -> Printout:
    figure_rows = set(_figure_rows(tab))
    no_result = [number for number, row in tab.rows if Unusable.NO_RESULT in row.values()]
    switched = [
        displayed(tab.cells.get(row, {}).get(column, ""))
        for (row, column), formula in tab.formulas.items()
        if "IF(" in formula
    ]
    return Printout(
        text,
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
