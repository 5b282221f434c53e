"""Turns a customer's file into the text of an order, and names whatever in it was not read.

Such a thing also stands in the text, as in `[Not read: a picture]`. The reader does not
know those words, so the person who checks the order is shown them.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.errors import TorquesheetError, error
from generator.extract.additions import AdditionKind
from generator.extract.display import displayed
from generator.extract.kinds import FileKind, kind_of
from generator.extract.mail import mail_parts
from generator.extract.markup import MOST_TAGS, PICTURE, STRUCK_OUT, page_lines
from generator.extract.spreadsheet import SpreadsheetTab
from generator.extract.text import decode, ordinary, shortened
from generator.extract.workbook import read_tabs
from generator.orders.reader.proposal import check_length

_MOST_ATTACHMENTS = 10  # that are opened
_HTML = re.compile(r"\s*<(?:!doctype html|!--|\?xml|html|head|meta|body|table|div|p)\b", re.I)
_NOT_READ = re.compile(r"\[Not read: ([^\[\]]*)\]")
_WITHOUT_TEXT = "is a scan or a picture, which is not read. Type the order, or ask for its text."
_TOO_LONG = "is far too long for an order. Split it, or copy the rows that are ordered."


class OpenedOrder(NamedTuple):
    """The text of an order."""

    text: str
    is_a_document: bool = False  # and no plain text, so it may hold more than its text shows

    @property
    def not_read(self) -> list[str]:
        """Each thing in its file that was not read, such as `the hidden tab Old`."""
        return list(dict.fromkeys(_NOT_READ.findall(self.text)))


def open_order(data: bytes, path: Path) -> OpenedOrder:
    """Return the order in a text, a workbook, a PDF, an HTML page or an email."""
    if len(data) > limits.SHEET_BYTES:
        raise error(f"is over the limit of {limits.SHEET_BYTES // limits.MB} MB. Split it.", path)
    kind = kind_of(data, path)
    lines = _mail(data, path) if kind is FileKind.EMAIL else _document(data, path)
    text = _within_limit(lines, path)
    return OpenedOrder(text, kind is not FileKind.TEXT or _is_html(decode(data, path), path))


def _is_html(text: str, path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm") or bool(_HTML.match(text))


def _within_limit(lines: Iterable[str], path: Path) -> str:
    """Join the lines, but take no more of them than an order may have."""
    kept, length = [], 0
    for line in lines:
        kept.append(line)
        length += len(line)
        if length > limits.ORDER_BYTES:
            break
    text = "\n".join(kept)
    try:
        check_length(text)
    except ValueError as failure:
        raise error(str(failure), path) from None
    return text


def _not_read(what: str) -> str:
    return f"[Not read: {_in_brackets(what)}]"


def _in_brackets(text: str) -> str:
    return shortened(text).replace("[", "(").replace("]", ")")


def _document(data: bytes, path: Path, is_html: bool = False) -> Iterable[str]:
    kind = kind_of(data, path)
    if kind is FileKind.PICTURE:
        raise error(_WITHOUT_TEXT, path)
    if kind is FileKind.PDF:
        return _pdf(data, path)
    if kind in (FileKind.WORKBOOK, FileKind.OPEN_SPREADSHEET):
        return _workbook(data, path)
    text = decode(data, path)
    if not (is_html or _is_html(text, path)):
        return [text]
    if text.count("<") > MOST_TAGS:
        raise error(_TOO_LONG, path)
    return [page_lines(text).replace(PICTURE, f" {_not_read('a picture')} ")]


def _mail(data: bytes, path: Path) -> Iterator[str]:
    opened = 0
    for part in mail_parts(data, path):
        if not part.name:
            yield from [*_document(part.data, Path(path.stem), part.is_html), ""]
            continue
        opened += 1
        name = Path(_in_brackets(part.name).replace("/", " "))
        try:
            if opened > _MOST_ATTACHMENTS or kind_of(part.data, name) is FileKind.EMAIL:
                raise error(
                    "is an attachment that is not opened. Save it, and open it alone.", name
                )
            text = _within_limit(_document(part.data, name, part.is_html), name)
        except TorquesheetError as failure:
            yield from [_not_read(f"{name} {failure.problems[0].message}"), ""]
        else:
            yield from [f"[File: {name}]", "", text, ""]


def _pdf(data: bytes, path: Path) -> Iterator[str]:
    from generator.extract.pdf import read_pdf  # pypdf is slow to import
    from generator.extract.pdf_layout import Hints

    hints = Hints(is_running=lambda row: False, begins_a_cell=lambda line: False)
    pages, attachments = read_pdf(data, path, hints, _TOO_LONG)
    if not any(page.content.as_printed.strip() for page in pages):
        raise error(_WITHOUT_TEXT, path)
    for place, content, annotations in pages:
        yield from [ordinary(content.as_printed), "", *content.margins, *content.laid_over]
        for kind, text in annotations:
            yield _not_read(f"{text} on {place}") if kind is AdditionKind.UNREAD else text
        has_no_text = not content.as_printed.strip() and not content.is_blank
        if content.has_large_picture or has_no_text:
            yield _not_read(f"a scan or a picture on {place}")
        if content.covered:
            yield _not_read(f"what covers some text on {place}")
    yield from (_not_read(f"the attached file {name}") for name in attachments)


def _workbook(data: bytes, path: Path) -> Iterator[str]:
    tabs = read_tabs(data, path, as_printed=True)
    tabs = [tab for tab in tabs if tab.cells or tab.boxes or tab.pictures]
    for tab in tabs:
        if tab.hidden:
            yield _not_read(f"the hidden tab {tab.title}")
            continue
        tab.check_limits(path)
        if len(tabs) > 1 and not re.fullmatch(r"(?:Sheet|Tabelle) ?\d*", tab.title):
            yield f"{tab.title}:"
        yield from _rows(tab)
        yield from ["", *(text for _, text in tab.boxes), *tab.comments]
        is_hidden = any(tab.hidden_columns.intersection(row) for row in tab.cells.values())
        if is_hidden or tab.hidden_rows.intersection(tab.cells):
            yield _not_read(f"the hidden rows or columns of {tab.title}")
        if tab.pictures:
            yield _not_read(f"a picture in {tab.title}")


def _rows(tab: SpreadsheetTab) -> Iterator[str]:
    """Yield the rows as they would be pasted, with a cell that is merged downward in each."""
    tab.repeat_merged()
    columns = sorted({column for row in tab.cells.values() for column in row} - tab.hidden_columns)
    for number, row in tab.rows:
        if number in tab.hidden_rows:
            continue
        if number - 1 not in tab.cells:
            yield ""
        cells = []
        for column in columns:
            is_struck = any(lettering.struck for _, lettering in tab.runs_at(number, column))
            cells.append(STRUCK_OUT.strip() if is_struck else displayed(row.get(column, "")))
        yield "\t".join(cells)
