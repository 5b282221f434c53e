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
from generator.extract.kinds import FileKind, kind_of
from generator.extract.mail import mail_parts
from generator.extract.tabs import Tab
from generator.extract.text import STRUCK_OUT, decode, not_read, shortened
from generator.extract.web_page import is_html, page_text
from generator.orders.reader.proposal import check_length

_MOST_ATTACHMENTS = 10  # that are opened
_NOT_READ = re.compile(r"\[Not read: ([^\[\]]*)\]")
_WITHOUT_TEXT = "is a scan or a picture, which is not read. Type the order, or ask for its text."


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
    return OpenedOrder(text, kind is not FileKind.TEXT or is_html(decode(data, path), path))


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


def _document(data: bytes, path: Path, is_a_page: bool = False) -> Iterable[str]:
    kind = kind_of(data, path)
    if kind is FileKind.PICTURE:
        raise error(_WITHOUT_TEXT, path)
    if kind is FileKind.PDF:
        return _pdf(data, path)
    if kind is FileKind.WORKBOOK:
        return _workbook(data, path)
    text = decode(data, path)
    return [page_text(text, path, limits.TAGS) if is_a_page or is_html(text, path) else text]


def _mail(data: bytes, path: Path) -> Iterator[str]:
    opened = 0
    for part in mail_parts(data, path):
        if not part.name:
            yield from [*_document(part.data, Path(path.stem), part.is_html), ""]
            continue
        opened += 1
        name = Path(re.sub(r"[][/]", " ", shortened(part.name)))
        try:
            if opened > _MOST_ATTACHMENTS or kind_of(part.data, name) is FileKind.EMAIL:
                raise error(
                    "is an attachment that is not opened. Save it, and open it alone.", name
                )
            text = _within_limit(_document(part.data, name, part.is_html), name)
        except TorquesheetError as failure:
            yield from [not_read(f"{name} {failure.problems[0].message}"), ""]
        else:
            yield from [f"[File: {name}]", "", text, ""]


def _pdf(data: bytes, path: Path) -> Iterator[str]:
    from generator.extract.pdf_pages import read_pdf  # pypdf is slow to import

    pages, attachments = read_pdf(data, path)
    for number, page in enumerate(pages, 1):
        yield from [page.laid_out, "", *page.notes]
        if page.pictures or not page.laid_out.strip():
            yield not_read(f"a scan or a picture on page {number}")
        if len("".join(page.in_order.split())) > len("".join(page.laid_out.split())):
            yield not_read(f"some text on page {number}, such as a stamp's")
    yield from (not_read(f"the attached file {name}") for name in attachments)


def _workbook(data: bytes, path: Path) -> Iterator[str]:
    from generator.extract.workbooks import read_workbook  # openpyxl is slow to import

    tabs, pictures, shapes = read_workbook(data, path)
    tabs = [tab for tab in tabs if tab.rows]
    for tab in tabs:
        if tab.is_hidden:
            yield not_read(f"the hidden tab {tab.title}")
            continue
        if len(tabs) > 1 and not re.fullmatch(r"(?:Sheet|Tabelle) ?\d*", tab.title):
            yield f"{tab.title}:"
        yield from [*_rows(tab), "", *tab.comments]
        is_hidden = any(tab.hidden_columns.intersection(row) for row in tab.rows.values())
        if is_hidden or tab.hidden_rows.intersection(tab.rows):
            yield not_read(f"the hidden rows or columns of {tab.title}")
    yield from shapes
    if pictures:
        yield not_read("a picture")


def _rows(tab: Tab) -> Iterator[str]:
    """Yield the rows as they would be pasted, with a cell that is merged downward in each."""
    tab.repeat_merged()
    columns = sorted({column for row in tab.rows.values() for column in row} - tab.hidden_columns)
    for number, row in tab.rows.items():
        if number in tab.hidden_rows:
            continue
        if number - 1 not in tab.rows:
            yield ""
        cells = (row.get(column) for column in columns)
        yield "\t".join(
            STRUCK_OUT if cell and cell.is_struck else str(cell or "") for cell in cells
        )
