"""The tabs of an OpenDocument spreadsheet (.ods).

A cell has no address here. Each row, column and cell follows the one before it, and may stand
for many that are alike.
"""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from generator import limits
from generator.extract.spreadsheet import (
    GENERAL,
    PLAIN,
    Allowance,
    CellValue,
    Lettering,
    Level,
    SpreadsheetTab,
    TextRun,
    Unusable,
    number_cell,
    text_cell,
)
from generator.extract.workbook.parts import ZippedParts, attributes

_STYLE_TAGS = {"style", "number-style", "percentage-style"}
_CELL_TAGS = {"table-cell", "covered-table-cell"}  # a covered cell lies under a merged one
_READ_WHOLE = {*_STYLE_TAGS, *_CELL_TAGS, "shapes"}  # a table inside a shape is no tab
_VALUE_SETTINGS = {"value-type", "string-value", "formula"}
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_STRIKE_SETTINGS = "text-line-through-style", "text-line-through-type"  # either may stand alone
_SPREADSHEET_PROGRAM = re.compile("office|gnumeric|calligra", re.IGNORECASE)  # LibreOffice, too
_MOST_DECIMALS = 30
_NONE_YET = range(1, 1)  # of rows or columns, before the first


def ods_tabs(parts: ZippedParts) -> list[SpreadsheetTab]:
    """Returns the tabs in their order."""
    reader = _OdsReader(parts.allowance)
    for part in ("styles.xml", "content.xml"):
        if parts.has(part):
            for element in parts.elements(part, _READ_WHOLE):
                reader.take(element)
    if not reader.is_spreadsheet:
        raise ValueError("another kind of OpenDocument")
    if not _was_calculated(parts):
        for tab in reader.tabs:
            tab.mark_placeholders()
    return reader.tabs


def _was_calculated(parts: ZippedParts) -> bool:
    """Whether a spreadsheet program saved the file. A library that writes one cannot calculate."""
    if not parts.has("meta.xml"):
        return False
    programs = (program.text or "" for program in parts.each("meta.xml", "generator"))
    return any(map(_SPREADSHEET_PROGRAM.search, programs))


class _OdsReader:
    """Builds the tabs from a file's elements, and keeps count of where the next one stands."""

    def __init__(self, allowance: Allowance) -> None:
        self.allowance = allowance
        self.styles = _OdsStyles()
        self.tabs: list[SpreadsheetTab] = []
        self.is_spreadsheet = False
        self.rows = _NONE_YET  # that the latest row stands for
        self.columns = _NONE_YET  # that the latest column or cell stands for
        self.row_settings: dict[str, str] = {}
        self.column_styles: dict[int, str] = {}

    def take(self, element: Element) -> None:
        """Takes the file's next element."""
        if element.tag in _CELL_TAGS:
            self._take_cells(element)
        elif element.tag == "table-row":
            self._start_rows(attributes(element))
        elif element.tag == "table-column":
            self._take_columns(attributes(element))
        elif element.tag == "table":
            self._start_tab(attributes(element))
        elif element.tag in _STYLE_TAGS:
            self.styles.add(element)
        elif element.tag == "spreadsheet":
            self.is_spreadsheet = True

    def _start_tab(self, settings: dict[str, str]) -> None:
        hidden = self.styles.hides_tab(settings.get("style-name", ""))
        self.tabs.append(SpreadsheetTab(self.allowance, settings.get("name", ""), hidden))
        self.rows, self.columns = _NONE_YET, _NONE_YET
        self.column_styles = {}

    def _start_rows(self, settings: dict[str, str]) -> None:
        self.rows = _following(self.rows, settings.get("number-rows-repeated"))
        self.columns = _NONE_YET
        self.row_settings = settings

    def _take_columns(self, settings: dict[str, str]) -> None:
        self.columns = _following(self.columns, settings.get("number-columns-repeated"))
        style = settings.get("default-cell-style-name", "")
        if self.columns.start <= limits.COLUMNS:
            self.column_styles |= dict.fromkeys(self.columns[: limits.COLUMNS], style)
        if _is_hidden(settings):
            self.tabs[-1].hide_columns(self.columns.start, self.columns.stop - 1)

    def _take_cells(self, element: Element) -> None:
        settings = attributes(element)
        self.columns = _following(self.columns, settings.get("number-columns-repeated"))
        tab = self.tabs[-1]
        is_empty = len(element) == 0 and _VALUE_SETTINGS.isdisjoint(settings)
        if is_empty or element.tag == "covered-table-cell" or tab.full:
            return
        style = settings.get("style-name", self._default_style())
        cell, runs = _read_cell(element, settings, style, self.styles)
        formula = settings.get("formula")
        if cell or formula is not None:
            self._repeat(tab, cell, runs, formula)
            self._merge(tab, settings)

    def _default_style(self) -> str:
        of_row = self.row_settings.get("default-cell-style-name")
        return of_row or self.column_styles.get(self.columns.start, "")

    def _repeat(
        self, tab: SpreadsheetTab, cell: CellValue, runs: list[TextRun], formula: str | None
    ) -> None:
        columns = self.columns[: limits.COLUMNS + 1]  # one more shows that the tab is too wide
        for row in self.rows:
            for column in columns:
                tab.put(row, column, cell, runs)
                if formula is not None:
                    tab.formulas[row, column] = formula
            if _is_hidden(self.row_settings):
                tab.hidden_rows.add(row)
            if tab.full:
                return

    def _merge(self, tab: SpreadsheetTab, settings: dict[str, str]) -> None:
        height = int(settings.get("number-rows-spanned", 1))
        width = int(settings.get("number-columns-spanned", 1))
        if height > 1 or width > 1:
            top, left = self.rows.start, self.columns.start
            tab.merge(top, left, top + height - 1, left + width - 1)


def _following(last: range, repeats: str | None) -> range:
    """The rows or columns that an element stands for, which follow those of the last."""
    count = int(repeats or 1)
    if count < 1:
        raise ValueError("a row or cell stands for none")
    return range(last.stop, last.stop + count)


def _is_hidden(settings: dict[str, str]) -> bool:
    return settings.get("visibility", "visible") != "visible"


def _read_cell(
    cell: Element, settings: dict[str, str], style: str, styles: "_OdsStyles"
) -> tuple[CellValue, list[TextRun]]:
    """A cell's value, and its text with the lettering of each stretch."""
    # LibreOffice gives a second type under a prefix of its own, and only that one tells an error.
    types = {value for name, value in cell.items() if name.endswith(":value-type")}
    if "error" in types:
        return Unusable.ERROR, []
    if types & {"date", "time"}:
        return Unusable.DATE, []
    lettering = styles.lettering(style, around=PLAIN)
    stored = settings.get("value")
    if stored and types & {"float", "percentage", "currency"}:
        return number_cell(float(stored), styles.format(style)), [(stored, lettering)]
    runs = _paragraph_runs(cell, lettering, styles)
    if not runs:
        if "formula" in settings and "string" not in types:
            return Unusable.NO_RESULT, []
        runs = [(settings.get("string-value", ""), lettering)]
    return text_cell(runs), runs


def _paragraph_runs(cell: Element, lettering: Lettering, styles: "_OdsStyles") -> list[TextRun]:
    runs: list[TextRun] = []
    for paragraph in cell.findall("p"):
        _add_runs(runs, paragraph, lettering, styles)
        runs.append(("\n", PLAIN))
    return runs


def _add_runs(runs: list[TextRun], text: Element, around: Lettering, styles: "_OdsStyles") -> None:
    """Adds the runs of a paragraph, or of a span inside one, which may have a style of its own."""
    own = around
    if text.attrib:
        own = styles.lettering(attributes(text).get("style-name", ""), around)
    runs.append((_SPACES.get(text.tag, text.text or ""), own))
    for inner in text:
        _add_runs(runs, inner, own, styles)
        runs.append((inner.tail or "", own))


class _OdsStyles:
    """The number formats and the lettering of a file's styles, and whether one hides a tab."""

    _USED = "text-position", "data-style-name", "display", *_STRIKE_SETTINGS

    def __init__(self) -> None:
        self._settings: dict[str, dict[str, str]] = {}
        self._formats: dict[str, str] = {}

    def add(self, style: Element) -> None:
        """Takes a style. It follows its parent in the file, so it can inherit at once."""
        given = attributes(style)
        name = given.get("name", "")
        if style.tag != "style":
            self._formats[name] = "".join(map(_format_code, style))
            return
        for properties in style:
            given |= attributes(properties)
        own = {setting: given[setting] for setting in self._USED if setting in given}
        inherited = self._of(given.get("parent-style-name", ""))
        self._settings[name] = inherited | own

    def format(self, name: str) -> str:
        """Returns a style's number format, as Excel writes it."""
        return self._formats.get(self._of(name).get("data-style-name", "")) or GENERAL

    def lettering(self, name: str, around: Lettering) -> Lettering:
        """Returns a style's lettering. What it leaves open is as in the text around it."""
        settings = self._of(name)
        if not settings:
            return around
        level, struck = around.level, around.struck
        if settings.get("text-position"):
            level = _level(settings["text-position"])
        strikes = [settings[setting] for setting in _STRIKE_SETTINGS if setting in settings]
        if strikes:
            struck = "none" not in strikes
        return Lettering(level, struck)

    def hides_tab(self, name: str) -> bool:
        """Whether a tab in this style is hidden."""
        return self._of(name).get("display") == "false"

    def _of(self, name: str) -> dict[str, str]:
        return self._settings.get(name, {})


def _level(position: str) -> Level:
    """Reads a position such as `super 58%`, `-33% 58%` or `0% 100%`."""
    if position.startswith(("sub", "-")):
        return Level.LOWERED
    if position.startswith("0"):
        return Level.NORMAL
    return Level.RAISED


def _format_code(piece: Element) -> str:
    """One piece of a number format, as Excel writes it."""
    if piece.tag == "number":
        return _digits_code(attributes(piece))
    if piece.tag == "fraction":
        return "# ?/??"
    if piece.tag != "text":
        return ""
    if piece.text == "%":
        return "%"
    return f'"{piece.text or ""}"'


def _digits_code(number: Mapping[str, str]) -> str:
    """A format's digits, as in `#,##0.00#`: a 0 is always shown, and a # only where needed."""
    if "decimal-places" not in number:
        return GENERAL
    most = min(int(number["decimal-places"]), _MOST_DECIMALS)
    least = min(int(number.get("min-decimal-places", most)), most)
    whole = "#,##0" if number.get("grouping") == "true" else "0"
    decimals = ("0" * least).ljust(most, "#")
    return f"{whole}.{decimals}" if decimals else whole
