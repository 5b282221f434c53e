"""Accounts for every tab of a workbook, and reads those that hold a sheet as Excel shows them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from generator.audit.held import catalogs
from generator.audit.held.landmarks import (
    YIELD_LABEL,
    Extraction,
    Printout,
    begins_a_sheet,
    other_part,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule
from generator.audit.printed import OtherPart, PartKind
from generator.datasheet.engineering.figures import decimals_of, round_half_up
from generator.datasheet.engineering.threads import inch_diameter
from generator.datasheet.sheet import labels
from generator.extract.additions import Addition, AdditionKind
from generator.extract.markup import PICTURE
from generator.extract.spreadsheet import CellValue, Number, SpreadsheetTab, Unusable
from generator.extract.text import shortened

# The codes in a header or footer that set its font or stand for a value: &"Arial", &12 or &P.
_MARGIN_CODE = re.compile(r'&(?:"[^"&]*"|K[0-9A-F+-]{6}|\d+|[A-Z])')
_OF_A_CATALOG = labels.LOOKUP, labels.INDEX, labels.COMPARISON, labels.ALL_ROWS, labels.LOOKUP_LISTS
_A_PARAGRAPH = 200  # characters; a longer text box is prose, wherever it is anchored
_FIGURES_IN_A_ROW = 5  # at least
_ROWS_THAT_TELL = 200  # of a tab that has no sheet, only so many are looked at

# The parts of a number format: `"#10"` for a numbered screw, and `0.00##` for its decimals.
_SCREW_NUMBER = re.compile(r'["\\](#\d+)')
_DECIMALS = re.compile(r"0(?:\.(?P<always>0{0,30})(?P<if_needed>#{0,30}))?(?![#,0])")
_METRIC_FORMATS = '"M"', "\\M"  # the second is LibreOffice's


def extract_tabs(tabs: list[SpreadsheetTab], path: Path, phrasebook: Phrasebook) -> Extraction:
    """Return the workbook's sheets and its other figures, and name each tab that has neither."""
    found = Extraction()
    by_title = {tab.title: tab for tab in tabs}
    schedule = by_title.get(labels.SCHEDULE_TITLE)
    for tab in tabs:
        if labels.ALL_ROWS in by_title and tab.title in _OF_A_CATALOG:
            _add_catalog_tab(found, tab)
        elif tab is not schedule:
            _add_tab(found, tab, path, phrasebook)
    if schedule:
        schedule.check_limits(path)
        printout = _printout(schedule, _text(schedule, phrasebook), phrasebook)
        add_schedule(found, printout, phrasebook)
    if len(tabs) == 1:
        found.printouts = [replace(each, place="") for each in found.printouts]
    return found


def displayed(cell: CellValue) -> str:
    """Return a cell as Excel shows it, since that is what was published."""
    if isinstance(cell, Unusable):
        return f"[{cell.name.lower()}]"
    if not isinstance(cell, Number):
        return " ".join(cell.split())
    if not cell.value.is_finite() or abs(cell.value.adjusted()) > 15:
        return str(cell)
    value = Fraction(round_half_up(Fraction(cell.value), 9))
    if "/" in cell.format:
        return inch_diameter(value).label
    screw = _SCREW_NUMBER.match(cell.format)
    if screw:
        return screw[1]
    if cell.format.startswith(_METRIC_FORMATS):
        return f"M{_rounded(value, cell.format)}"
    return _rounded(value, cell.format)


def _rounded(value: Fraction, format: str) -> str:
    decimals = _DECIMALS.search(format)
    if not decimals:
        return f"{round_half_up(value, 6).normalize():f}"
    least = len(decimals["always"] or "")
    most = least + len(decimals["if_needed"] or "")
    needed = decimals_of(round_half_up(value, most).normalize())
    return f"{round_half_up(value, max(least, needed)):f}"


def _place(tab: SpreadsheetTab) -> str:
    return f"tab {tab.title!r}"


def _add_tab(found: Extraction, tab: SpreadsheetTab, path: Path, phrasebook: Phrasebook) -> None:
    names_a_yield = any(map(YIELD_LABEL.search, _texts(tab)))
    text = _text(tab, phrasebook) if names_a_yield else ""
    if not begins_a_sheet(text):
        found.other_parts += _other_tab(tab, _place(tab))
    elif tab.hidden:
        found.other_parts.append(OtherPart(PartKind.UNREAD, _place(tab), "it is hidden"))
    else:
        tab.check_limits(path)
        found.printouts.append(_printout(tab, text, phrasebook))


def _add_catalog_tab(found: Extraction, tab: SpreadsheetTab) -> None:
    """Read the figures of one of a catalog's own tabs, or name it as not compared."""
    place, comments = _place(tab), tuple(map(shortened, tab.comments))
    read_table = catalogs.TABLE_READERS.get(tab.title)
    if tab.boxes or len(tab.pictures) > 1:  # the first is the logo
        why = "a text box or a picture was put onto it"
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, why))
    for stamp in catalogs.stamps_in(_texts(tab)):
        found.other_parts.append(catalogs.with_added_text(place, stamp))
    if read_table is None:
        found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, tab.title, comments))
        return
    if comments:
        found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, "a comment", comments))
    rows = [(n, {column: displayed(cell) for column, cell in row.items()}) for n, row in tab.rows]
    if tab.excess:  # the last row that was kept may be cut short
        rest = f"{tab.title}, from row {rows.pop()[0]:,}"
        found.other_parts.append(OtherPart(PartKind.OF_A_CATALOG, place, rest))
    try:
        found.loose += read_table(rows, place)
    except ValueError as failure:
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, str(failure)))


def _texts(tab: SpreadsheetTab) -> list[str]:
    """Return each text that stands in the tab's cells, once."""
    cells = (cell for row in tab.cells.values() for cell in row.values())
    return list(dict.fromkeys(cell for cell in cells if isinstance(cell, str)))


def _other_tab(tab: SpreadsheetTab, place: str) -> Iterator[OtherPart]:
    """An empty tab is not worth naming, as many workbooks have two."""
    if tab.pictures:
        yield OtherPart(PartKind.UNREAD, place, "it has a picture")
        return
    lines = [_row_text(row) for _, row in tab.rows[:_ROWS_THAT_TELL]]
    part = other_part(place, "\n".join([*lines, *(text for _, text in tab.boxes)]))
    if part.kind is not PartKind.BLANK or tab.comments:
        yield part._replace(annotations=tuple(map(shortened, tab.comments)))


def _printout(tab: SpreadsheetTab, text: str, phrasebook: Phrasebook) -> Printout:
    figure_rows = set(_figure_rows(tab))
    switched = [
        displayed(tab.cells[row][column])
        for (row, column), formula in tab.formulas.items()
        if "IF(" in formula
    ]
    margins = [_MARGIN_CODE.sub(" ", each.replace("&&", "\0")) for each in tab.margins]
    return Printout(
        text,
        _place(tab),
        margins=tuple(each.replace("\0", "&") for each in margins),
        tab_title=tab.title,
        additions=tuple(_additions(tab, phrasebook)),
        live=any(row in figure_rows for row, _ in tab.formulas),
        switched=tuple(switched),
        mistake=_first_mistake(tab),
    )


def _first_mistake(tab: SpreadsheetTab) -> str:
    for number, row in tab.rows:
        if Unusable.NO_RESULT in row.values():
            return f"row {number}: {Unusable.NO_RESULT.value}"
    return ""


def _additions(tab: SpreadsheetTab, phrasebook: Phrasebook) -> Iterator[Addition]:
    """Yield what lies over the tab's cells, and what their formatting takes back."""
    for comment in tab.comments:
        yield Addition(AdditionKind.COMMENT, shortened(comment))
    figure_rows = _figure_rows(tab) or [0]
    for row, text in tab.boxes:
        if figure_rows[0] <= row <= figure_rows[-1] and not _is_prose(text, phrasebook):
            yield Addition(AdditionKind.TYPED, shortened(text))
    for row in _struck_rows(tab):
        yield Addition(AdditionKind.UNREAD, f"a line through row {row}")


def _struck_rows(tab: SpreadsheetTab) -> Iterator[int]:
    for row, cells in tab.runs.items():
        if any(lettering.struck for runs in cells.values() for _, lettering in runs):
            yield row


def _text(tab: SpreadsheetTab, phrasebook: Phrasebook) -> str:
    """A text box stands before the row that it begins in, but never among the rows of figures."""
    figure_rows = _figure_rows(tab) or [0]
    first, last = figure_rows[0], figure_rows[-1]
    lines = [(float(number), _row_text(row)) for number, row in tab.rows]
    lines += [(row - 0.5, PICTURE) for row in tab.pictures]
    for row, text in tab.boxes:
        if row > last or _is_prose(text, phrasebook):
            lines.append((max(row, last) + 0.5, text))
        elif row < first:
            lines.append((row - 0.5, text))
    return "\n\n".join(text for _, text in sorted(lines, key=lambda line: line[0]))


def _is_prose(text: str, phrasebook: Phrasebook) -> bool:
    return len(text) > _A_PARAGRAPH or bool(phrasebook.assumptions.search(text))


def _row_text(row: dict[int, CellValue]) -> str:
    return "\t".join(displayed(row[column]) for column in sorted(row))


def _figure_rows(tab: SpreadsheetTab) -> list[int]:
    """Return the numbers of the rows that have figures. One with a size may have it as text."""
    numbers = []
    for number, row in tab.rows:
        figures = [cell for cell in row.values() if re.fullmatch(r"[\d.,]+", str(cell))]
        if len(figures) >= _FIGURES_IN_A_ROW:
            numbers.append(number)
    return numbers
