"""The tabs of an .xlsx or .xlsm file, Strict or not.

The file is a zip of parts that refer to each other through links. The workbook's own part links
to a part for each tab, and to two that all tabs share: the texts and the styles.
"""

import posixpath
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import coordinate_to_tuple

from generator.errors import quoted
from generator.extract.spreadsheet import (
    GENERAL,
    PLAIN,
    TITLE_ROWS,
    CellValue,
    DamagedWorkbook,
    Lettering,
    Level,
    SpreadsheetTab,
    TabTest,
    TextRun,
    Unusable,
    number_cell,
    text_cell,
)
from generator.extract.workbook.parts import ZippedParts, attributes

# Stretches of text. One that has no lettering of its own takes that of its cell.
StoredText = Sequence[tuple[str, Lettering | None]]

_ANCHORS = "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"  # each places a shape on a tab
_TABS_WITHOUT_DATA = "chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet"
_ESCAPE = re.compile(r"_x(?P<code>[0-9A-Fa-f]{4})_")  # _x000A_ is a line break
_LEVELS = {"superscript": Level.RAISED, "subscript": Level.LOWERED}
_UNUSABLE_TYPES = {"e": Unusable.ERROR, "d": Unusable.DATE}


class PartLink(NamedTuple):
    """One part's reference to another."""

    kind: str  # such as "worksheet" or "styles"
    part: str


class CellLook(NamedTuple):
    """As much of a cell's style as can change what the cell says."""

    format: str = GENERAL
    lettering: Lettering = PLAIN


class SharedTables(NamedTuple):
    """What the cells of every tab refer to by number."""

    texts: list[StoredText]
    looks: dict[int, CellLook]


_NO_LINK = PartLink(kind="", part="")
_UNSTYLED = CellLook()


def xlsx_tabs(
    parts: ZippedParts, as_printed: bool, is_worth_reading: TabTest | None
) -> list[SpreadsheetTab]:
    """Returns the tabs that hold cells, in their order. A tab that is one chart holds none."""
    [book] = _linked_parts(_links(parts, ""), "officeDocument")
    links = _links(parts, book)
    shared = _shared_tables(parts, links)
    has_results = _was_calculated(parts, book) or parts.is_ours()
    tabs = []
    for element in parts.each(book, "sheet"):
        settings = attributes(element)
        hidden = settings.get("state", "visible") != "visible"
        tab = SpreadsheetTab(parts.allowance, _unescaped(settings["name"]), hidden)
        link = links.get(settings.get("id", ""), _NO_LINK)
        if link.kind in _TABS_WITHOUT_DATA:
            continue
        if link.kind != "worksheet" or not parts.has(link.part):
            raise DamagedWorkbook(f"the cells of tab {quoted(tab.title)} are missing")
        filler = _TabFiller(tab, shared, is_worth_reading)
        filler.fill(parts.elements(link.part, whole={"c", "headerFooter", "oleObject"}))
        if not has_results:
            tab.mark_placeholders()
        if as_printed:
            _add_linked_content(tab, parts, link.part, filler.drawing_ids)
        tabs.append(tab)
    return tabs


def _was_calculated(parts: ZippedParts, book: str) -> bool:
    """Whether the program that saved the file calculated it, and did not leave that to the next."""
    for settings in parts.each(book, "calcPr"):
        waits_for_opening = _is_on(settings.get("fullCalcOnLoad")) or settings.get("calcId") == "0"
        skipped_on_saving = not _is_on(settings.get("calcOnSave", "true"))
        return not waits_for_opening and not skipped_on_saving
    return False


def _links(parts: ZippedParts, part: str) -> dict[str, PartLink]:
    """The links from one part to others, by their ids. The part "" is the file as a whole."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if not parts.has(listing):
        return {}
    links = {}
    for link in parts.each(listing, "Relationship"):
        target = link.get("Target", "").replace("\\", "/")
        linked_part = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        kind = posixpath.basename(link.get("Type", ""))
        links[link.get("Id", "")] = PartLink(kind, linked_part)
    return links


def _linked_parts(links: dict[str, PartLink], kind: str) -> list[str]:
    return [link.part for link in links.values() if link.kind == kind]


def _shared_tables(parts: ZippedParts, links: dict[str, PartLink]) -> SharedTables:
    texts, looks = [], {}
    for part in _linked_parts(links, "sharedStrings"):
        texts = [_stored_text(item) for item in parts.each(part, "si")]
    for part in _linked_parts(links, "styles"):
        looks = _cell_looks(parts.elements(part, whole={"font", "xf", "dxf"}))
    return SharedTables(texts, looks)


def _cell_looks(styles: Iterator[Element]) -> dict[int, CellLook]:
    """Each cell style's number format and lettering, by the number that a cell gives."""
    formats = {str(id): format for id, format in BUILTIN_FORMATS.items()}
    letterings: dict[str, Lettering] = {}
    cell_styles = []
    section = ""
    for element in styles:
        if element.tag == "numFmt":
            formats[element.get("numFmtId", "")] = element.get("formatCode", GENERAL)
        elif element.tag == "font":
            letterings[str(len(letterings))] = _lettering(element)
        elif element.tag != "xf":
            section = element.tag
        elif section == "cellXfs":  # the named styles are `xf` elements too
            cell_styles.append((element.get("numFmtId", "0"), element.get("fontId", "0")))
    looks = {}
    for number, (format_id, font_id) in enumerate(cell_styles):
        looks[number] = CellLook(formats.get(format_id, GENERAL), letterings.get(font_id, PLAIN))
    return looks


def _lettering(font: Element) -> Lettering:
    settings = {setting.tag: setting.get("val", "true") for setting in font}
    level = _LEVELS.get(settings.get("vertAlign", ""), Level.NORMAL)
    return Lettering(level, struck=_is_on(settings.get("strike")))


class _TabFiller:
    """Fills a tab from its part. A row or cell with no address follows the one before it."""

    def __init__(
        self, tab: SpreadsheetTab, shared: SharedTables, is_worth_reading: TabTest | None
    ) -> None:
        self.tab = tab
        self.pending_test = is_worth_reading
        self.shared = shared
        self.row, self.column = 0, 0
        self.row_is_hidden = False
        self.drawing_ids: set[str] = set()  # of the links by which the tab refers to drawings

    def fill(self, elements: Iterator[Element]) -> None:
        """Takes the elements in turn, until they end or the rest will not be used."""
        for element in elements:
            if element.tag == "c":
                self._take_cell(element)
            elif element.tag == "row":
                self._start_row(element)
            elif element.tag in ("col", "mergeCell"):
                self._take_layout(element)
            else:
                self._take_printed(element)
            if self.tab.full or self._fails_test():
                return

    def _fails_test(self) -> bool:
        """Judges the tab once, as soon as its top rows are known."""
        if self.pending_test is None or len(self.tab.cells) <= TITLE_ROWS:
            return False
        is_worth_reading, self.pending_test = self.pending_test, None
        return not is_worth_reading(self.tab)

    def _start_row(self, row: Element) -> None:
        self.row = int(float(row.get("r", self.row + 1)))
        self.column = 0
        self.row_is_hidden = _is_hidden(row, size="ht")

    def _take_cell(self, element: Element) -> None:
        address = element.get("r")
        if address:
            self.row, self.column = coordinate_to_tuple(address)
        else:
            self.column += 1
        look = self.shared.looks.get(int(element.get("s") or 0), _UNSTYLED)
        cell, runs = _read_cell(element, look, self.shared)
        self.tab.put(self.row, self.column, cell, runs, look.format)
        formula = element.findtext("f")
        if formula is not None:
            self.tab.formulas[self.row, self.column] = formula
        if self.row_is_hidden and self.row in self.tab.cells:
            self.tab.hidden_rows.add(self.row)

    def _take_layout(self, element: Element) -> None:
        if element.tag == "col" and _is_hidden(element, size="width"):
            self.tab.hide_columns(int(element.get("min", 0)), int(element.get("max", 0)))
        elif element.tag == "mergeCell" and ":" in element.get("ref", ""):
            first, last = element.attrib["ref"].split(":")
            self.tab.merge(*coordinate_to_tuple(first), *coordinate_to_tuple(last))

    def _take_printed(self, element: Element) -> None:
        if element.tag == "headerFooter":
            self.tab.margins += [_unescaped(margin.text) for margin in element if margin.text]
        elif element.tag == "drawing":
            self.drawing_ids.add(attributes(element).get("id", ""))
        elif element.tag == "oleObject":
            self.tab.pictures.append(_anchored_row(element))


def _read_cell(
    cell: Element, look: CellLook, shared: SharedTables
) -> tuple[CellValue, list[TextRun]]:
    """A cell's value, and its text with the lettering of each stretch."""
    stored_type, stored = cell.get("t", "n"), cell.findtext("v", "")
    if _lacks_result(cell):
        return Unusable.NO_RESULT, []
    if not stored and stored_type != "inlineStr":
        return "", []
    if stored_type in _UNUSABLE_TYPES:
        return _UNUSABLE_TYPES[stored_type], []
    if stored_type == "n":
        return number_cell(float(stored), look.format), [(stored, look.lettering)]
    runs = [(text, own or look.lettering) for text, own in _text_of(cell, shared)]
    return text_cell(runs), runs


def _lacks_result(cell: Element) -> bool:
    """Whether a cell has a formula and stores nothing. Only a text can be an empty result."""
    if cell.find("f") is None:
        return False
    if cell.get("t") in ("str", "inlineStr"):
        return cell.find("v") is None and cell.find("is") is None
    return not cell.findtext("v")


def _text_of(cell: Element, shared: SharedTables) -> StoredText:
    """A text is stored among the shared ones, inside its cell, or as a formula's result."""
    stored_type, stored = cell.get("t"), cell.findtext("v", "")
    if stored_type == "s":
        return shared.texts[int(stored)]
    if stored_type == "inlineStr":
        return [run for item in cell.findall("is") for run in _stored_text(item)]
    if stored_type == "b":
        return [(str(_is_on(stored)), None)]
    return [(_unescaped(stored), None)]


def _stored_text(item: Element) -> StoredText:
    """A text stands directly in its item, or in runs that may each have a font."""
    stretches = []
    for run in [item, *item.findall("r")]:
        text, font = run.findtext("t"), run.find("rPr")
        if text:
            lettering = None if font is None else _lettering(font)
            stretches.append((_unescaped(text), lettering))
    return stretches


def _unescaped(text: str) -> str:
    """Decodes the escapes in one pass, so that an escaped underscore starts no second one."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda escape: chr(int(escape["code"], 16)), text)
    # A rare character is escaped as two halves, which this joins.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _add_linked_content(
    tab: SpreadsheetTab, parts: ZippedParts, tab_part: str, drawing_ids: set[str]
) -> None:
    """Adds what a tab keeps in parts of their own."""
    links = _links(parts, tab_part)
    if not drawing_ids.issubset(links):
        raise DamagedWorkbook(f"the drawings of tab {quoted(tab.title)} are missing")
    _add_drawings(tab, parts, links)
    _add_comments(tab, parts, links)


def _add_drawings(tab: SpreadsheetTab, parts: ZippedParts, links: dict[str, PartLink]) -> None:
    """Adds the text boxes and the pictures that lie over a tab's cells."""
    for drawing in _linked_parts(links, "drawing"):
        for anchor in parts.each(drawing, *_ANCHORS):
            for fallback in list(anchor.iter("Fallback")):
                fallback.clear()  # the same shape again, for older programs
            row = _anchored_row(anchor)
            for element in anchor.iter():
                if element.tag == "txBody":
                    paragraphs = map(_paragraph_text, element.findall("p"))
                    tab.boxes.append((row, "\n\n".join(paragraphs)))
                elif element.tag == "blip":  # a picture's image, or one that fills a shape
                    tab.pictures.append(row)


def _anchored_row(anchor: Element) -> int:
    return int(anchor.findtext(".//from/row") or 0) + 1


def _add_comments(tab: SpreadsheetTab, parts: ZippedParts, links: dict[str, PartLink]) -> None:
    """Adds the comments. Excel stores each thread as a note too, for older programs."""
    cells_with_threads = set()
    for part in _linked_parts(links, "threadedComment"):
        for comment in parts.each(part, "threadedComment"):
            cells_with_threads.add(comment.get("ref"))
            tab.comments.append(_unescaped(comment.findtext("text", "")))
    for part in _linked_parts(links, "comments"):
        for note in parts.each(part, "comment"):
            if note.get("ref") not in cells_with_threads:
                stretches = (run for item in note.findall("text") for run in _stored_text(item))
                tab.comments.append("".join(text for text, _ in stretches))


def _paragraph_text(paragraph: Element) -> str:
    pieces = []
    for piece in paragraph.iter():
        if piece.tag == "br":
            pieces.append(" ")
        elif piece.tag == "t":
            pieces.append(piece.text or "")
    return "".join(pieces)


def _is_hidden(row_or_column: Element, size: str) -> bool:
    return _is_on(row_or_column.get("hidden")) or row_or_column.get(size) == "0"


def _is_on(setting: str | None) -> bool:
    return setting in ("1", "true")
