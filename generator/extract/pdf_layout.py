"""Puts a PDF page's pieces of text into reading order, and sets apart what was added to the page.

Pieces are joined into lines, the lines that wrap into cells, and cells into rows.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from generator.extract.pdf_text import DrawingBudget, DrawnText, PageDrawing

# Distances, in type sizes.
_WORD_GAP, _CELL_GAP = 0.15, 0.75
_SAME_LINE = 0.5  # a subscript is still on its line
_WRAPPED_LINE = 1.4  # from one baseline of a cell to the next, at most
_NEXT_LINE = 1.6  # from one line of a paragraph to the next, at most
_NEW_PARAGRAPH = 2.2

_PIXEL = 0.8  # points; a browser sets each line on a whole pixel
_LARGE_PICTURE = 0.05  # of the page; a logo is smaller
_LETTERHEAD = 0.15  # of the page, from its top; a picture there is no scan
_LONG_WORDS = re.compile(r"[^\W\d]{3} [^\W\d]{3}")
_ONLY_A_FIGURE = re.compile(r"[M#]?[\d.,/ ]*\d[ †]*")


class Hints(NamedTuple):
    """What only the caller knows of the documents that it expects."""

    is_running: Callable[[str], object]  # whether a row at the page's edge is a header or a footer
    begins_a_cell: Callable[[str], object]  # whether a line is never the rest of the one above it


@dataclass
class PageText:
    """What a page says."""

    text: str = ""  # a tab between cells, and a blank line between rows
    as_drawn: str = ""  # the cells in the order of their drawing, even where they overlap
    as_printed: str = ""  # a line for each row, indented as on the page, with gaps between cells
    margins: list[str] = field(default_factory=list)  # its header and footer
    laid_over: list[str] = field(default_factory=list)  # text that slants, or lies over other text
    covered: str = ""  # some text that a later picture or patch hides
    has_large_picture: bool = False  # that is no background to its text
    is_blank: bool = False
    draws_too_much: bool = False  # so that it was not looked at


@dataclass
class _TextLine:
    """Text on one baseline with no wide gap in it, once the page has been turned upright."""

    text: str
    left: float
    right: float
    y: float
    size: float
    first: DrawnText
    depth: float = 0  # how far a subscript in it drops, which pushes the next line down


@dataclass
class _TextRow:
    """Cells that stand side by side. Each cell is a list of its lines."""

    top: float
    bottom: float
    cells: list[list[_TextLine]]

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def text(self) -> str:
        cells = sorted(self.cells, key=lambda cell: cell[0].left)
        return re.sub(" {2,}", "\t", "\t".join(map(_cell_text, cells)))


def lay_out(drawing: PageDrawing, hints: Hints, budget: DrawingBudget) -> PageText:
    """Return the page's text in reading order, whichever way up the page is."""
    page = PageText(is_blank=drawing.is_blank and not drawing.texts)
    page.covered = _covered_text(drawing, budget)
    page.has_large_picture = _has_large_picture(drawing, budget)
    own = _own_lines(drawing, page)
    lines = _without_overlaps(own, page, budget)
    if drawing.is_ours:
        page.text = page.as_printed = _by_text_objects(lines)
        page.as_drawn = _by_text_objects(own)
        return page
    rows = _rows(_cells(lines, hints), budget)
    page.margins += _take_running_rows(rows, hints)
    page.text, page.as_printed = _as_placed(rows), _as_printed(rows)
    in_rows = {id(line) for row in rows for cell in row.cells for line in cell}
    laid_over = set(page.laid_over)
    drawn = [line for line in own if id(line) in in_rows or line.text in laid_over]
    page.as_drawn = "\t".join(map(_cell_text, _cells(drawn, hints)))
    return page


def _own_lines(drawing: PageDrawing, page: PageText) -> list[_TextLine]:
    """Return the lines that make up the page. Its margins and any later text go into `page`."""
    characters: Counter[int] = Counter()
    for piece in drawing.texts:
        characters[piece.angle] += len(piece.text)
    upright = max(characters, key=characters.__getitem__, default=0)
    lines = []
    for line in _lines(drawing.texts):
        was_added = drawing.is_ours and not line.first.tag  # we tag all that we draw
        if line.first.angle != upright or was_added:
            page.laid_over.append(line.text)
        elif line.first.tag == "/Artifact":
            page.margins.append(line.text)
        else:
            lines.append(line)
    return lines


def _lines(pieces: list[DrawnText]) -> list[_TextLine]:
    lines: list[_TextLine] = []
    for piece in pieces:
        turn = math.radians(piece.angle)
        left = piece.x * math.cos(turn) + piece.y * math.sin(turn)
        y = piece.y * math.cos(turn) - piece.x * math.sin(turn)
        line = _TextLine(piece.text, left, left + piece.length, y, piece.size, piece)
        if lines and _goes_on(lines[-1], line):
            last = lines[-1]
            if line.left - last.right > _WORD_GAP * last.size and not last.text.endswith(" "):
                last.text += " "
            last.text += line.text
            last.right = line.right
            last.depth = max(last.depth, last.y - line.y)
        elif piece.text.strip():
            lines.append(line)
    return lines


def _goes_on(line: _TextLine, piece: _TextLine) -> bool:
    """Whether the piece follows on the same line. In our own PDFs, a cell is one text object."""
    one, other = line.first, piece.first
    if one.angle != other.angle or abs(line.y - piece.y) > _SAME_LINE * line.size:
        return False
    if one.tag in ("/TH", "/TD") and one.text_object != other.text_object and one.tag == other.tag:
        return piece.left - line.right < _WORD_GAP * line.size
    return -_SAME_LINE * line.size < piece.left - line.right < _CELL_GAP * line.size


def _without_overlaps(
    lines: list[_TextLine], page: PageText, budget: DrawingBudget
) -> list[_TextLine]:
    """Move each line that is drawn over an earlier one to `laid_over`, unless it repeats it."""
    kept = []
    by_height: dict[int, list[_TextLine]] = defaultdict(list)
    for line in lines:
        height = int(line.y // 10)
        near = [*by_height[height - 1], *by_height[height], *by_height[height + 1]]
        budget.spend(len(near) // 4)
        under = next((other for other in near if _overlap(other, line)), None)
        if under is None:
            kept.append(line)
            by_height[height].append(line)
        elif line.text.strip() != under.text.strip():  # some programs draw bold text twice
            page.laid_over.append(line.text)
    return kept


def _overlap(one: _TextLine, other: _TextLine) -> bool:
    size = min(one.size, other.size)
    shared_width = min(one.right, other.right) - max(one.left, other.left)
    return abs(one.y - other.y) < 0.6 * size and shared_width > 0.4 * size


def _covered_text(drawing: PageDrawing, budget: DrawingBudget) -> str:
    """Return the first text that a picture or a filled rectangle was painted over."""
    for box, _, texts_before in drawing.patches:
        if min(box.right - box.left, box.top - box.bottom) < 4:
            continue  # a rule
        budget.spend(texts_before // 8)
        for piece in drawing.texts[:texts_before]:
            is_near = box.bottom - piece.length - 20 < piece.y < box.top + piece.length + 20
            if is_near and piece.is_visible and any(box.holds(*each) for each in _points(piece)):
                return piece.text
    return ""


def _points(piece: DrawnText) -> Iterator[tuple[float, float]]:
    """Yield the middle of some of the piece's letters."""
    turn = math.radians(piece.angle)
    count = min(len(piece.text.strip()), 40)
    up = 0.35 * piece.size
    for index in range(count):
        along = piece.length * (index + 0.5) / count
        x = piece.x + along * math.cos(turn) - up * math.sin(turn)
        yield x, piece.y + along * math.sin(turn) + up * math.cos(turn)


def _has_large_picture(drawing: PageDrawing, budget: DrawingBudget) -> bool:
    """A scan may be stored as many strips, so the areas of all the pictures are added up."""
    area = 0.0
    letterhead = drawing.paper.top - _LETTERHEAD * (drawing.paper.top - drawing.paper.bottom)
    for box, is_picture, _ in drawing.patches:
        if not is_picture or box.bottom > letterhead:
            continue
        budget.spend(len(drawing.texts) // 8)
        characters = sum(len(piece.text) for piece in drawing.texts if box.holds(piece.x, piece.y))
        if characters < 500:  # a scan may bear a line or two, such as a fax's header
            area += box.area
    return area > _LARGE_PICTURE * drawing.paper.area


def _by_text_objects(lines: list[_TextLine]) -> str:
    """Our own PDFs draw one text object for each cell or paragraph, in reading order."""
    cells = groupby(lines, lambda line: line.first.text_object)
    return "\n\n".join(" ".join(line.text.strip() for line in cell) for _, cell in cells)


def _cells(lines: list[_TextLine], hints: Hints) -> list[list[_TextLine]]:
    """Every program draws the lines of a wrapped cell one after another."""
    cells: list[list[_TextLine]] = []
    for line in lines:
        if cells and _wraps_to(cells[-1], line) and not hints.begins_a_cell(line.text):
            cells[-1].append(line)
        else:
            cells.append([line])
    return cells


def _cell_text(cell: list[_TextLine]) -> str:
    return "\n".join(line.text.strip() for line in cell)


def _wraps_to(cell: list[_TextLine], line: _TextLine) -> bool:
    last = cell[-1]
    drop = last.y - line.y
    most = _WRAPPED_LINE * last.size
    if len(cell) > 1:  # its lines are evenly spaced, and the next row's cell stands further off
        most = min(most, max(1.1 * (cell[-2].y - last.y), cell[-2].y - last.y + _PIXEL))
    is_next_line = _SAME_LINE * last.size < drop <= most + last.depth
    is_below = line.left < last.right and last.left < line.right
    same_type = math.isclose(last.size, line.size, rel_tol=0.03)
    # A figure below another, or below a unit, is the next row. Below a long name it is its K.
    is_next_row = _ONLY_A_FIGURE.fullmatch(line.text) and not _LONG_WORDS.search(last.text)
    return is_next_line and is_below and same_type and not is_next_row


def _rows(cells: list[list[_TextLine]], budget: DrawingBudget) -> list[_TextRow]:
    """Cells of one line make the rows. A wrapped cell joins the row nearest to its middle."""
    rows = _rows_of_lines([cell for cell in cells if len(cell) == 1])
    for cell in cells:
        if len(cell) > 1:
            budget.spend(len(rows) // 4)
            _join_nearest(rows, _TextRow(cell[0].y, cell[-1].y, [cell]))
    return sorted(rows, key=lambda row: -row.middle)


def _rows_of_lines(cells: list[list[_TextLine]]) -> list[_TextRow]:
    rows: list[_TextRow] = []
    for cell in sorted(cells, key=lambda each: -each[0].y):
        [line] = cell
        if rows and rows[-1].top - line.y < _SAME_LINE * line.size:
            rows[-1].cells.append(cell)
        else:
            rows.append(_TextRow(line.y, line.y, [cell]))
    return rows


def _join_nearest(rows: list[_TextRow], wrapped: _TextRow) -> None:
    """With no row beside it, the wrapped cell is a row of its own."""
    beside = [row for row in rows if row.bottom < wrapped.top + 2 and wrapped.bottom - 2 < row.top]
    if beside:
        nearest = min(beside, key=lambda row: abs(row.middle - wrapped.middle))
        nearest.cells += wrapped.cells
    else:
        rows.append(wrapped)


def _take_running_rows(rows: list[_TextRow], hints: Hints) -> list[str]:
    """Remove the header and the footer from the rows, and return their cells."""
    taken = []
    for edge in (0, -1):
        for _ in range(3):
            if rows and hints.is_running(rows[edge].text):
                taken += rows.pop(edge).text.split("\t")
    return taken


def _as_placed(rows: list[_TextRow]) -> str:
    """Rows are parted by a blank line, except for the lines of a paragraph that is loosely set."""
    pieces = [row.text for row in rows[:1]]
    for above, row in pairwise(rows):
        size = row.cells[0][0].size
        is_prose = len(above.cells) == len(row.cells) == 1
        same_type = math.isclose(above.cells[0][0].size, size, rel_tol=0.03)
        is_close = above.bottom - row.top <= _NEXT_LINE * size
        pieces += ["\n" if is_prose and same_type and is_close else "\n\n", row.text]
    return "".join(pieces)


def _as_printed(rows: list[_TextRow]) -> str:
    """A wide gap between two rows is a blank line, and a wrapped cell among others is one line."""
    lefts = [min(cell[0].left for cell in row.cells) for row in rows]
    margin = min(lefts, default=0)
    lines = []
    for above, row, left in zip([None, *rows], rows, lefts, strict=False):
        size = max(row.cells[0][0].size, 1)
        if above and above.bottom - row.top > _NEW_PARAGRAPH * size:
            lines.append("")
        indent = "  " * min(int((left - margin) / (2 * size)), 20)
        text = row.text.replace("\n", " ") if len(row.cells) > 1 else row.text
        lines += [indent + line.replace("\t", "   ") for line in text.split("\n")]
    return "\n".join(lines)
