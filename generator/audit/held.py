"""What a file shows, as lines of text. Both sides of a comparison are read in this way.

Whatever is no plain text stands there in brackets, as `[a comment] Check this` does.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.errors import error
from generator.extract.kinds import FileKind, kind_of
from generator.extract.pdf_pages import read_pdf
from generator.extract.separated import csv_rows
from generator.extract.tabs import GENERAL, Cell, Tab, column_letter
from generator.extract.text import STRUCK_OUT, decode, read_bytes
from generator.extract.web_page import NEW_PART, is_html, markdown_as_html, page_text
from generator.extract.workbooks import read_workbook

_TAGS_OF_A_SHEET = 4_000
_NOT_READ = {
    FileKind.PICTURE: "has no text, as it is a scan or a picture. Run OCR on it, and use that.",
    FileKind.EMAIL: "is an email, which is not read. Save the attachment, and use that.",
}


class Part(NamedTuple):
    """A page, a tab, or a web page's article."""

    place: str
    lines: list[str]  # as they stand, with their gaps
    flow: list[str]  # the same text with each wrapped cell in one piece


class HeldFile(NamedTuple):
    """All that a file shows."""

    data: bytes
    format: str | None  # None for a kind of file that we do not write
    parts: list[Part]


def read_held_file(path: Path) -> HeldFile:
    """Read a file that someone holds."""
    return held_file(read_bytes(path, limits.SHEET_BYTES), path)


def held_file(data: bytes, path: Path) -> HeldFile:
    """Read the bytes of a file."""
    kind = kind_of(data, path)
    if kind in _NOT_READ:
        raise error(_NOT_READ[kind], path)
    if kind is FileKind.PDF:
        return HeldFile(data, "pdf", list(_pages(data, path)))
    if kind is not FileKind.TEXT:
        return _workbook(data, path)
    text = decode(data, path)
    if path.suffix.lower() == ".csv":
        rows = ("\t".join(" ".join(cell.split()) for cell in row) for row in csv_rows(text, path))
        return HeldFile(data, None, [_part("", "\n".join(rows))])
    if is_html(text, path):
        return HeldFile(data, "html", _articles(text, path))
    format = "md" if path.suffix.lower() == ".md" else None
    return HeldFile(data, format, _articles(markdown_as_html(text), path))


def _part(place: str, text: str, flow: str | None = None) -> Part:
    return Part(place, _filled_lines(text), _filled_lines(text if flow is None else flow))


def _filled_lines(text: str) -> list[str]:
    return [line.rstrip() for line in text.split("\n") if line.strip()]


def _pages(data: bytes, path: Path) -> Iterator[Part]:
    pages, attachments = read_pdf(data, path)
    for number, page in enumerate(pages, 1):
        before = "".join(f"[a picture, {digest}]\n" for digest in page.pictures)
        after = "".join(f"\n[a note] {words}" for words in page.notes)
        place = f"page {number}" if len(pages) > 1 else ""
        yield _part(place, before + page.laid_out + after, before + page.in_order + after)
    yield from (_part("", f"[an attached file] {name}") for name in attachments)


def _articles(source: str, path: Path) -> list[Part]:
    sheets = min(source.count("<article") + source.count("<hr"), limits.MATERIALS)
    text = page_text(source, path, limits.TAGS + sheets * _TAGS_OF_A_SHEET, is_whole=True)
    pieces = text.split(NEW_PART)
    return [_part(f"sheet {n}" if n else "", piece) for n, piece in enumerate(pieces)]


def _workbook(data: bytes, path: Path) -> HeldFile:
    tabs, pictures, shapes = read_workbook(data, path)
    parts = []
    for tab in tabs:
        place = f"tab {tab.title!r}" if len(tabs) > 1 else ""
        lines, flow = (
            "\n".join(_lines_of_tab(tab, with_columns)) for with_columns in (False, True)
        )
        parts.append(_part(place, lines, flow))
    drawn = [f"[a picture, {digest}]" for digest in pictures]
    drawn += [f"[a text box or a shape] {words}" for words in shapes]
    if drawn:
        parts.append(_part("", "\n".join(drawn)))
    return HeldFile(data, "xlsx" if any(tab.shows_formatting for tab in tabs) else None, parts)


def _lines_of_tab(tab: Tab, with_columns: bool) -> Iterator[str]:
    """A cell that follows a gap may say its column. Two numbers always show a gap between them."""
    yield f"[{'hidden ' * tab.is_hidden}tab] {tab.title}"
    used = sorted({column for row in tab.rows.values() for column in row})
    for number, row in tab.rows.items():
        cells, end, was_a_number = [], 0, False
        for column, cell in sorted(row.items()):
            follows_a_gap = bisect_left(used, column) > bisect_right(used, end)
            is_a_number = isinstance(cell.value, Decimal)
            if follows_a_gap and (with_columns or (is_a_number and was_a_number)):
                cells.append(f"[column {column_letter(column)}]")
            is_hidden = number in tab.hidden_rows or column in tab.hidden_columns
            cells.append("[hidden]" if is_hidden else _shown(cell))
            _, end = tab.merged.get((number, column), (number, column))
            was_a_number = is_a_number
        yield "\t".join(cells)
    yield from (f"[a comment] {words}" for words in tab.comments)
    yield from (f"[in the margin] {' '.join(words.split())}" for words in tab.margins)


def _shown(cell: Cell) -> str:
    """A format with several parts, or with words for a text, may show what the cell lacks."""
    if cell.is_struck:
        return STRUCK_OUT
    dresses_a_text = isinstance(cell.value, str) and set(cell.format) & set('"\\')
    if cell.format != GENERAL and (dresses_a_text or ";" in cell.format):
        return f"{cell} [as {cell.format.replace(' ', '')}]"
    return str(cell)
