"""The layout of an order: its lines, paragraphs, tables and forms.

The result is a list of stretches. A stretch is a line of text, several lines that were wrapped,
a table's row, or a block of lines such as `Size: 1/2-13` and `Material: 2205`.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from generator.orders.reader.tables import (
    ANSWERS_AT_THE_END,
    Field,
    Heads,
    OrderCell,
    OrderColumn,
    column_named,
    heads_in,
    row_cells,
)
from generator.orders.words.tokens import UNSEEN, shaped_tokens
from generator.orders.words.vocabulary import Role


class Stretch(NamedTuple):
    """A part of the order that is read in one go."""

    order: str  # the whole order's text, which `start` and `end` count in
    start: int  # of its words, after any indent and bullet
    end: int
    line_start: int  # with its bullet, or the empty cells that a row may begin with
    paragraph: int
    bullet: str = ""  # as in `-` or `3)`
    indent: int = 0
    cells: tuple[OrderCell, ...] = ()  # of a table's row or a form
    heads: tuple[OrderCell, ...] = ()  # of its table, or the labels of its form

    @property
    def text(self) -> str:
        """Its words."""
        return self.order[self.start : self.end]


_QUOTE_MARKS = re.compile(r"^ {0,8}(?:> ?)++", re.MULTILINE)
_BOLD = re.compile(r"(?<![^\s(])(\*{1,2})(?=[^\s*])([^*\n]{1,200})(?<=\S)\1(?![^\s).,:;])")
# A spreadsheet puts quotes around a cell that holds a line break.
_CELL_OF_SEVERAL_LINES = re.compile(
    r"""(?m)(?<=[\t,;])"(?![\s,;])(?:[^"\t]|""){1,2000}+"(?=[\t,;]|$)
          | ^"(?![\s,;])(?:[^"\t]|""){1,2000}+"(?=[\t,;])""",
    re.VERBOSE,
)
_BULLET = re.compile(
    r"""(?P<bullet> [-*•·–—▪●◦o]\s | [•·▪●◦] | \d{1,3}\) | \d{1,3}\.\s | [a-z][.)]\s
          | \.[1-4]\s\s | \.{2,6}\d\s )?  # a level in a bill of materials
        \s*+""",
    re.VERBOSE | re.I,
)
_RULE = re.compile(r"[\s|:+=_,;-]*+")  # an empty row, or a line drawn under the heads
_LONGEST_CELL = 600  # characters, with all that stands between its lines
_COLUMN_SLACK = 3  # characters by which the lines of a PDF's column may be out of line
_ANY_TEXT = OrderColumn(Field.TEXT, "")
_LABELLED = re.compile(r"([^:=\t]{1,30})[:=]\s*+(?=\S)")  # Material: 2205

# A line goes on in the next if it ends, or the next begins, with a word that cannot stand there.
_OPEN_END = re.compile(
    r"""(?:\d["”]?[ ]?[x×] | [a-z,][ ]in
        |\b(?:and|or|of|for|with|class|grade|gr|alloy|not|uns|astm|super
          |inconel|incoloy|hastelloy|nitronic|monel))$""",
    re.VERBOSE | re.I,
)
_OPEN_START = re.compile(r"[x×] ?[\d.]|\d\d?$", re.I)
_BROKEN_OFF = re.compile(r"(?:,|astm [abf]\d{3})$", re.I)  # unless a size follows
_BROKEN_FRACTION = re.compile(r"[a-z,] [1-3]\n\d\d?/")  # the diameter 1 1/4, over two lines
_WRAPPED_WIDTH = 55  # a mail program wraps no shorter line


def stretches_in(text: str) -> list[Stretch]:
    """Return the stretches of an order. A table's heads are in each of its rows."""
    return list(_with_forms(_with_wrapped_lines_joined(_with_rows(_lines(text)))))


def _without_marks(text: str) -> str:
    """Blank out the marks of quotation and of bold type, and the line breaks within a cell."""
    text = _QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), text)
    text = _BOLD.sub(lambda bold: bold[2].center(len(bold[0]), UNSEEN), text)
    return _CELL_OF_SEVERAL_LINES.sub(lambda cell: cell[0].replace("\n", " "), text)


def _lines(text: str) -> Iterator[Stretch]:
    """Yield each line that says something, as a stretch of its own."""
    order = _without_marks(text)
    paragraph = 0
    for found in re.finditer(r"^.*", order, re.MULTILINE):
        words = found[0].strip()
        if not words:
            paragraph += 1
        if _RULE.fullmatch(words):
            continue
        start = found.end() - len(found[0].lstrip())
        end = start + len(words)
        marks = _QUOTE_MARKS.match(text, found.start())
        line_start = marks.end() if marks else found.start()
        indent = len(order[line_start:start].expandtabs(4))
        opening = _BULLET.match(order, start, end)
        assert opening  # every part of it is optional
        bullet = (opening["bullet"] or "").strip()
        yield Stretch(order, opening.end(), end, line_start, paragraph, bullet, indent)


def _with_rows(lines: Iterable[Stretch]) -> list[Stretch]:
    """Cut each line under a table's heads into cells."""
    stretches: list[Stretch] = []
    heads = Heads("", ())
    for line in lines:
        whole = line.order[line.line_start : line.end]
        new_heads = heads_in(whole, line.line_start)
        longer_row = _with_longer_cell(stretches[-1], line) if stretches else None
        if new_heads:
            heads = new_heads
        elif longer_row:
            stretches[-1] = longer_row
        elif cells := row_cells(heads, whole, line.line_start):
            row = line._replace(start=line.line_start, bullet="")
            stretches.append(row._replace(cells=tuple(cells), heads=heads.cells))
        else:
            stretches.append(_with_attributes(line._replace(heads=heads.cells)))
    return stretches


def _with_longer_cell(row: Stretch, line: Stretch) -> Stretch | None:
    """Return the row with the line in its description, if the line goes on with that column."""
    is_one_cell = "  " not in line.text and "\t" not in line.text
    if not (is_one_cell and line.indent and row.paragraph == line.paragraph):
        return None
    for position, cell in enumerate(row.cells):
        column = cell.start - row.line_start
        is_short = line.end - cell.start < _LONGEST_CELL
        is_under_it = abs(column - line.indent) <= _COLUMN_SLACK
        if cell.column.field is Field.TEXT and is_under_it and is_short:
            if _has_a_size(line.text) and _has_a_size(cell.text):
                return None
            # Spaces stand for all that lies between, so that each word keeps its place.
            longer = cell._replace(text=cell.text.ljust(line.start - cell.start) + line.text)
            cells = (*row.cells[:position], longer, *row.cells[position + 1 :])
            return row._replace(end=line.end, cells=cells)
    return None


def _has_a_size(text: str) -> bool:
    """Whether the text has a thread, or something before a length, as in `3/4 x 3`."""
    roles = [token.role for token in shaped_tokens(text)]
    return Role.DIAMETER in roles or Role.BY in roles[1:]


def _with_attributes(line: Stretch) -> Stretch:
    """Give cells to a line such as `BOLT; DIAMETER: 3/4 IN; THREAD: 10 UNC`."""
    cells, labels = [], []
    for part in re.finditer(r"[^;\s][^;]*+", line.text):
        start = line.start + part.start()
        label = _LABELLED.match(part[0])
        column = column_named(label[1]) if label else None
        skipped = label.end() if label and column else 0
        labels.append(OrderCell(column or _ANY_TEXT, part[0][:skipped], start))
        cells.append(OrderCell(column or _ANY_TEXT, part[0][skipped:].rstrip(), start + skipped))
    fields = [cell.column.field for cell in cells]
    if len(cells) > 2 and fields.count(Field.SIZE) == 1:
        return line._replace(cells=tuple(cells), heads=tuple(labels))
    return line


def _with_wrapped_lines_joined(lines: list[Stretch]) -> list[Stretch]:
    stretches = lines[:1]
    for previous, line in pairwise(lines):
        if _goes_on(previous, line):
            stretches[-1] = stretches[-1]._replace(end=line.end)
        else:
            stretches.append(line)
    return stretches


def _goes_on(previous: Stretch, line: Stretch) -> bool:
    """Whether the line is the rest of one that was wrapped."""
    if previous.paragraph != line.paragraph or line.bullet or previous.cells or line.cells:
        return False
    first, second = previous.text, line.text
    if "\t" in first + second or _LABELLED.match(second):
        return False
    if _OPEN_START.match(second) or _OPEN_END.search(first[-12:]):
        return True
    is_long = len(first) >= _WRAPPED_WIDTH and not first.endswith(tuple(".:?!]"))
    if is_long and _BROKEN_FRACTION.search(f"{first[-3:]}\n{second[:3]}"):
        return True
    if is_long and second[:1].islower() and first[:1].isupper() and not previous.bullet:
        return True
    is_broken_off = _BROKEN_OFF.search(first[-12:]) or (is_long and second[:1].islower())
    return bool(is_broken_off) and _has_a_size(first) and not _has_a_size(second)


def _with_forms(stretches: list[Stretch]) -> Iterator[Stretch]:
    """Join each block of labelled lines that gives a size into one stretch with cells."""
    block: list[tuple[Stretch, OrderCell]] = []
    for stretch in stretches:
        cell = _labelled_cell(stretch)
        if block and not (cell and _belongs_to(block, stretch, cell)):
            yield from _as_form(block)
            block = []
        if cell:
            block.append((stretch, cell))
        else:
            yield stretch
    yield from _as_form(block)


def _labelled_cell(line: Stretch) -> OrderCell | None:
    label = _LABELLED.match(line.text)
    column = column_named(label[1]) if label and not line.cells else None
    if not label or not column:
        return None
    value = line.text[label.end() :]
    has_another_label = _LABELLED.search(ANSWERS_AT_THE_END.sub("", value[:1_000]))
    return None if has_another_label else OrderCell(column, value, line.start + label.end())


def _belongs_to(block: list[tuple[Stretch, OrderCell]], stretch: Stretch, cell: OrderCell) -> bool:
    """A label that comes again begins the next item."""
    is_repeated = any(cell.column.label == other.column.label for _, other in block)
    return stretch.paragraph == block[0][0].paragraph and not is_repeated


def _gives_a_size(cell: OrderCell) -> bool:
    if cell.column.label in ("description", "desc", "product", "item"):
        return bool(re.search(r"\d/\d|\b[mM]\d", cell.text))
    return cell.column.field in (Field.SIZE, Field.THREAD)


def _as_form(block: list[tuple[Stretch, OrderCell]]) -> list[Stretch]:
    lines = [line for line, _ in block]
    cells = tuple(cell for _, cell in block)
    if len(block) < 2 or not any(map(_gives_a_size, cells)):
        return lines
    labels = tuple(
        OrderCell(cell.column, line.order[line.start : cell.start], line.start)
        for line, cell in block
    )
    return [lines[0]._replace(end=lines[-1].end, cells=cells, heads=labels)]
