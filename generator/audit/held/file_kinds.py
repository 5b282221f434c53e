"""Has a file's sheets extracted as plain text, by the reader for its kind."""

import csv
import io
import json
import re
from pathlib import Path

from generator import limits
from generator.audit.held.landmarks import (
    UNITS_ROW,
    YIELD_LABEL,
    begins_a_sheet,
    other_part,
    scan_error,
    without_pointer,
)
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.schedules import add_schedule, is_a_schedule
from generator.audit.held.sheet_head import read_revision_line
from generator.audit.held.tables import add_table, has_index_heads, json_rows, rows_in
from generator.audit.held.workbooks import extract_tabs
from generator.audit.printed import (
    PAGE_DATA,
    HeldFile,
    HeldSheet,
    HeldTable,
    OtherPart,
    PartKind,
    Printout,
)
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.record import Approval
from generator.datasheet.definitions.entry import TOO_MANY
from generator.datasheet.engineering.uns import uns_numbers
from generator.datasheet.sheet import labels
from generator.errors import TorquesheetError, error
from generator.extract.kinds import FileKind, kind_of
from generator.extract.markup import MOST_TAGS, PICTURE, parse_page, without_markup
from generator.extract.text import decode
from generator.extract.workbook import read_tabs

_MOST_TEXT = 400_000  # characters of one sheet
_TAGS_FOR_EACH_ARTICLE = 4_000  # of an HTML page
_SHEETS_OF_TABLES = 4  # a schedule's first tables may be as long as so many sheets
_INDEX = f"the {labels.INDEX.lower()}"
_NOT_READ = {
    FileKind.EMAIL: "is an email, which is not read. Save the attachment, and use that.",
    FileKind.OPEN_SPREADSHEET: (
        "is an OpenDocument spreadsheet, which is not read. Save it as .xlsx, and use that."
    ),
}
_INDEX_LINK = re.compile(r"(?m)^\| *\[((?:\\.|[^\\\]\n])*)\]\([^()\n]*\.md\)")  # to a sheet
_LINKED = "\ue003"  # stands where that link began
_HTML = re.compile(r"\s*(?:<\?xml[^<>]*>\s*|<!--[^<>]*>\s*){0,3}<(?:!doctype html|html)", re.I)


def extract(data: bytes, path: Path, phrasebook: Phrasebook) -> HeldFile:
    """Return all that the file holds. Raises an error that says what to do with another format."""
    kind = kind_of(data, path)
    if kind is FileKind.PICTURE:
        raise scan_error(path)
    if kind in _NOT_READ:
        raise error(_NOT_READ[kind], path)
    if kind is FileKind.WORKBOOK:
        return extract_tabs(read_tabs(data, path, as_printed=True), path, phrasebook)
    if kind is FileKind.PDF:
        from generator.audit.held.pdf_sheets import extract_pdf

        return extract_pdf(data, path, phrasebook)
    text = decode(data, path)
    if _HTML.match(text):
        return _extract_page(text, path, phrasebook)
    has_its_heads = "\n| " in text and is_a_schedule(text.replace("|", "\n"))
    if has_its_heads or f"\n## {labels.SCHEDULE_TITLE}\n" in text:
        return _extract_markdown_schedule(text, path, phrasebook)
    if _INDEX_LINK.search(text) and has_index_heads(text):
        return _extract_markdown_index(text, path, phrasebook)
    text = within_limit(text, path).replace("\f", "\n")  # extracted text has one between pages
    return _one_sheet(without_markup(_without_separators(text, phrasebook.assumptions)))


def within_limit(text: str, path: Path, sheets: int = 1) -> str:
    """Return the text, unless it is longer than so many sheets may be."""
    if len(text) > sheets * _MOST_TEXT:
        raise _too_long(path)
    return text


def _too_long(path: Path) -> TorquesheetError:
    return error("is not a torque sheet: it is far too long. Give one sheet a file.", path)


def _extract_markdown_schedule(source: str, path: Path, phrasebook: Phrasebook) -> HeldFile:
    """A rule stands before each of a schedule's sheets. An owner's template may have more."""
    tables, *pieces = re.split(r"(?m)^---$", source, maxsplit=limits.MATERIALS)
    sheets: list[str] = []
    for piece in pieces:
        text = without_markup(within_limit(piece, path))
        if begins_a_sheet(text) or not sheets:
            sheets.append(text)
        else:
            sheets[-1] += text
    found = HeldFile()
    for number, text in enumerate(sheets, 1):
        _add_part(found, f"sheet {number}", text)
    tables = re.sub(" {2,}", " ", tables)  # which only line up its columns
    tables = without_markup(within_limit(tables, path, _SHEETS_OF_TABLES))
    add_schedule(found, Printout(tables), phrasebook)
    return found


def _extract_page(source: str, path: Path, phrasebook: Phrasebook) -> HeldFile:
    """An HTML page is one sheet, unless it has articles, as our catalogs and schedules do."""
    _refuse_too_many_tags(source, path)
    page = parse_page(source)
    outside = "".join(page.outside)
    found = HeldFile()
    for number, pieces in enumerate(page.articles, 1):
        _add_part(found, f"sheet {number}", "".join(pieces))
    is_a_catalog = has_index_heads(outside) or (page.data and page.articles)
    if is_a_schedule(outside) or f"\n{labels.SCHEDULE_TITLE}\n" in outside:
        add_schedule(found, Printout(within_limit(outside, path, _SHEETS_OF_TABLES)), phrasebook)
    elif is_a_catalog:
        index = HeldTable(labels.INDEX, _INDEX, rows_in(outside))
        add_table(found, index, Printout(outside), phrasebook)
    elif len(page.articles) < 2:
        return _one_sheet("".join(page.whole))
    elif outside.strip():
        _add_part(found, "the text outside its sheets", outside.replace(PICTURE, "", 1))
    for data in page.data:
        try:
            rows = [row for alloy in json.loads(data) for row in json_rows(alloy)]
            found.tables.append(HeldTable(PAGE_DATA, PAGE_DATA, rows))
        except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
            why = "its data is not that of a catalog"
            found.other_parts.append(OtherPart(PartKind.UNREAD, PAGE_DATA, why))
    return found


def _refuse_too_many_tags(source: str, path: Path) -> None:
    articles = source.count("<article")
    most_tags = MOST_TAGS + _TAGS_FOR_EACH_ARTICLE * articles
    if articles > limits.MATERIALS or source.count("<") > most_tags:
        raise _too_long(path)


def _one_sheet(text: str) -> HeldFile:
    """Take all the text for one sheet, if it speaks of a minimum yield at all."""
    if YIELD_LABEL.search(text):
        return HeldFile([Printout(text)])
    part = other_part("its text", text)
    if is_a_schedule(text):
        part = OtherPart(PartKind.UNREAD, part.place, "it is a schedule's table without its sheets")
    return HeldFile(other_parts=[part])


def _extract_markdown_index(source: str, path: Path, phrasebook: Phrasebook) -> HeldFile:
    """A Markdown catalog only links to its sheets, so each row of its index stands for one."""
    if source.count("\n|") > limits.MATERIALS + 2:
        raise error(TOO_MANY, path)
    found = HeldFile()
    rows = rows_in(without_markup(re.sub(" {2,}", " ", _INDEX_LINK.sub(rf"| {_LINKED}\1", source))))
    heads = next((row for row in rows if row[1:]), [])
    last_head = heads[len(labels.INDEX_HEADS) - 1 :]  # which the first release lacked
    for label, *cells in (row for row in rows if row[0].startswith(_LINKED)):
        cells = [label.removeprefix(_LINKED), *map(without_pointer, cells)]
        number, approval = read_revision_line(cells[-1]) or (None, Approval())
        sheet = HeldSheet(
            printout=Printout(""),
            name=cells[0],
            uns=tuple(uns_numbers(" ".join(cells[1:2]))),
            revision=number,
            approval=approval,
            is_draft=DRAFT in cells,
            seen="\t".join([*last_head, *cells]),
            marks=(DRAFT,) if DRAFT in cells else (),
        )
        found.sheets.append(sheet)
    others = [row for row in rows if not row[0].startswith(_LINKED)]
    add_table(found, HeldTable(labels.INDEX, _INDEX, others), Printout(""), phrasebook)
    return found


def _add_part(found: HeldFile, place: str, text: str) -> None:
    if begins_a_sheet(text):
        found.printouts.append(Printout(text, place))
    elif PICTURE in text:
        found.other_parts.append(OtherPart(PartKind.UNREAD, place, "it has a picture"))
    else:
        found.other_parts.append(other_part(place, text))


def _without_separators(text: str, assumptions: re.Pattern[str]) -> str:
    """Return a sheet that was saved as CSV with tabs between its cells, and other text as it is.

    The units row shows which separator it has. From the `assumptions` on, that is punctuation.
    """
    separator = next((each for each in ",;" if _parts_the_units(text, each)), "")
    if not separator:
        return text
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    except csv.Error:
        return text
    lines = []
    gap = "\t"
    for row in rows:
        cells = [cell.replace("\n", " ") for cell in row if cell.strip()]
        if assumptions.search("".join(cells)):
            gap = separator
        lines.append(gap.join(cells))
    return "\n".join(lines)


def _parts_the_units(text: str, separator: str) -> bool:
    spaced = text.replace('"', " ").replace(separator, " ")
    units = UNITS_ROW.search(spaced)
    return bool(units and separator in text[units.start() : units.start("torques")])
