"""The layout of an order: its lines, paragraphs, quotations, signature, tables and forms.

The result is a list of stretches. A stretch is a line of text, several lines that were wrapped,
a table's row, or a block of lines such as `Size: 1/2-13` and `Material: 2205`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from generator.orders.reader.tables import (
    Field,
    Heads,
    OrderCell,
    OrderColumn,
    column_named,
    heads_in,
    row_cells,
)
from generator.orders.reader.tokens import shaped_tokens
from generator.orders.reader.vocabulary import Role


@dataclass
class Stretch:
    """A part of the order that is read in one go."""

    start: int
    end: int
    paragraph: int
    indent: int = 0
    is_quoted: bool = False
    is_listed: bool = False  # it has a bullet or a number
    is_letterhead: bool = False  # a greeting, an address or a line of an email's head
    is_wrapped: bool = False  # it is the rest of the line before it
    is_signature: bool = False  # it stands shortly after `Regards`
    cells: list[OrderCell] = field(default_factory=list)  # of a table's row or a form


class _Line(NamedTuple):
    start: int  # of its words, after any indent and bullet
    end: int
    text: str
    stretch: Stretch
    whole_start: int  # with the empty cells that a row may begin with


_QUOTE_MARKS = re.compile(r"^ {0,8}(?:> ?)++", re.MULTILINE)
_BULLET = re.compile(
    r"""(?: [-*•·–—▪●◦o]\s | [•·▪●◦] | \d{1,3}\) | \d{1,3}\.\s | [a-z][.)]\s
          | \.[1-4]\s\s | \.{2,6}\d\s )  # a level in a bill of materials
        \s*+""",
    re.VERBOSE | re.I,
)
_SPEAKER = re.compile(r"\[[^\[\]]{0,20}\d:\d\d[^\[\]]{0,10}\] [^:]{1,30}: ")  # [9:42 AM] Pat:
_RULE = re.compile(r"[\s|:+=_,;-]*+")  # an empty row, or a line drawn under the heads
_LETTERHEAD = re.compile(
    r"""(?:from|to|cc|bcc|sent|date|tel|phone|fax|e-?mail|attn|address|company|customer|vendor
          |buyer|supplier|(?:ship|bill|sold|deliver)[ ]to|von|an|gesendet)[ ]?:
      | (?:hi|hello|dear|hallo)\b[^,.:]{0,30}[,:]?$ | on[ ].{0,120}wrote:$ | sent[ ]from[ ]my
      | [^:]{0,60}\b(?:inc|llc|ltd|gmbh|corp|corporation|co|company|plc|pty|industries)\.?
        (?:$|[ ]{2,20}(?:p\.?o\b|purchase|order|rfq|date|page))""",
    re.VERBOSE | re.I,
)
_SIGN_OFF = re.compile(
    r"""(?:(?:many|best|kind|warm)[ ])?(?:thanks|thank[ ]you|thx|regards|best|cheers|sincerely|rgds
        |mit[ ]freundlichen[ ]grüßen|--)[ ,.!]{0,3}(?:\w{1,20})?$""",
    re.VERBOSE | re.I,
)
_SIGNATURE_LINES = 8
_LONGEST_CELL = 600  # characters, with all that stands between its lines
_ANY_TEXT = OrderColumn(Field.TEXT, "")
_LABELLED = re.compile(r"([^:=\t]{1,30})[:=]\s*+(?=\S)")  # Material: 2205

# A line goes on in the next if it ends, or the next begins, with a word that cannot stand there.
_OPEN_END = re.compile(
    r"(?:\d[\"”]? ?[x×]|\b(?:and|or|of|for|with|the|to|into|at|a|class|grade|alloy|not|all)"
    r"|[a-z,] in)$",
    re.I,
)
_OPEN_START = re.compile(r"[x×] ?[\d.]|\d\d?$", re.I)
_SENTENCE_WORD = re.compile(r"\b(?:we|i|you|please|need|our|the|is|are|would|also)\b", re.I)
_NEXT_CLAUSE = re.compile(r", (?:and|along with|as well as|plus) ")
_NEXT_SENTENCE = re.compile(r"[a-z]{5}\. [A-Z][a-z]")
_HALF_A_NAME = re.compile(r"\b(?:inconel|incoloy|hastelloy|nitronic|monel|astm)$", re.I)
_WRAPPED_WIDTH = 55  # a mail program wraps no shorter line


def without_quote_marks(text: str) -> str:
    """Return the text with spaces for the marks of quoted lines, so that every place stays."""
    return _QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), text)


def stretches_in(text: str) -> list[Stretch]:
    """Return the stretches of an order, without the heads of its tables."""
    bare = without_quote_marks(text)
    stretches: list[Stretch] = []
    heads: Heads | None = None
    previous: _Line | None = None
    for line in _lines(text, bare):
        whole = bare[line.whole_start : line.end]
        new_heads = heads_in(whole)
        if new_heads:
            heads, previous = new_heads, None
            continue
        wrapped = _cell_above(stretches[-1], line, bare) if previous else None
        if wrapped is not None:
            _lengthen_cell(stretches[-1], wrapped, line)
            continue
        if heads:
            line.stretch.cells = row_cells(heads, whole, line.whole_start)
        line.stretch.cells = line.stretch.cells or _attributes(line)
        if line.stretch.cells:
            line.stretch.start = line.whole_start
        elif previous and _goes_on(previous, line):
            stretches[-1].end = line.end
            line.stretch.is_wrapped = True
            previous = line
            continue
        stretches.append(line.stretch)
        previous = line
    return list(_with_forms(stretches, bare))


def _lines(text: str, bare: str) -> Iterator[_Line]:
    """Yield each line that says something, as a stretch of its own."""
    paragraph = 0
    since_sign_off = _SIGNATURE_LINES
    was_quoted = False
    for found in re.finditer(r"^.*", bare, re.MULTILINE):
        words = found[0].strip()
        if not words:
            paragraph += 1
        if _RULE.fullmatch(words) and words != "--":
            continue
        marks = _QUOTE_MARKS.match(text, found.start())
        is_quoted = marks is not None
        if is_quoted != was_quoted:
            paragraph += 1
        was_quoted = is_quoted
        whole_start = marks.end() if marks else found.start()
        start = found.end() - len(found[0].lstrip())
        end = start + len(words)
        indent = len(bare[whole_start:start].expandtabs(4))
        speaker = _SPEAKER.match(bare, start, end)
        if speaker:
            start = speaker.end()
        bullet = _BULLET.match(bare, start, end)
        if bullet:
            start = bullet.end()
        stretch = Stretch(start, end, paragraph, indent, is_quoted, is_listed=bool(bullet))
        stretch.is_letterhead = bool(_LETTERHEAD.match(words))
        stretch.is_signature = since_sign_off < _SIGNATURE_LINES and _is_in_capitals(words)
        since_sign_off = 0 if _SIGN_OFF.match(words) else since_sign_off + 1
        yield _Line(start, end, bare[start:end], stretch, whole_start)


def _is_in_capitals(text: str) -> bool:
    """Whether each longer word begins with a capital, as in a name or an address."""
    return ":" not in text and not re.search(r"(?<![\w@.])[a-z]{4,}+(?![@.]\w)", text)


def _cell_above(row: Stretch, line: _Line, text: str) -> int | None:
    """Return the position of the row's description, if the line goes on with it in its column."""
    is_one_cell = "  " not in line.text and "\t" not in line.text
    if not (is_one_cell and line.stretch.indent and row.paragraph == line.stretch.paragraph):
        return None
    for position, cell in enumerate(row.cells):
        column = cell.start - text.rfind("\n", 0, cell.start) - 1
        is_short = line.end - cell.start < _LONGEST_CELL
        if cell.column.field is Field.TEXT and column == line.stretch.indent and is_short:
            is_another_item = _has_a_size(line.text) and _has_a_size(cell.text)
            return None if is_another_item else position
    return None


def _has_a_size(text: str) -> bool:
    """Whether the text has a thread, or something before a length, as in `3/4 x 3`."""
    roles = [token.role for token in shaped_tokens(text)]
    return Role.DIAMETER in roles or Role.BY in roles[1:]


def _lengthen_cell(row: Stretch, position: int, line: _Line) -> None:
    """Spaces stand for all that lies between, so that each word keeps its place in the order."""
    cell = row.cells[position]
    row.cells[position] = cell._replace(text=cell.text.ljust(line.start - cell.start) + line.text)
    row.end = line.end


def _attributes(line: _Line) -> list[OrderCell]:
    """Return the cells of a line such as `BOLT; DIAMETER: 3/4 IN; THREAD: 10 UNC`."""
    cells = []
    for part in re.finditer(r"[^;\s][^;]*+", line.text):
        label = _LABELLED.match(part[0])
        column = column_named(label[1]) if label else None
        skipped = label.end() if label and column else 0
        start = line.start + part.start() + skipped
        cells.append(OrderCell(column or _ANY_TEXT, part[0][skipped:].rstrip(), start))
    fields = [cell.column.field for cell in cells]
    return cells if len(cells) > 2 and fields.count(Field.SIZE) == 1 else []


def _goes_on(previous: _Line, line: _Line) -> bool:
    """Whether the line is the rest of a sentence that was wrapped."""
    if not _may_be_joined(previous, line):
        return False
    return bool(_OPEN_START.match(line.text)) or _ends_open(previous) or _is_wrapped(previous, line)


def _may_be_joined(previous: _Line, line: _Line) -> bool:
    before, after = previous.stretch, line.stretch
    if before.paragraph != after.paragraph or after.is_listed or before.cells:
        return False
    return not (before.is_letterhead or after.is_letterhead or "\t" in previous.text + line.text)


def _ends_open(line: _Line) -> bool:
    """Whether the line ends in a word that needs more. The A of `class A` does not."""
    return bool(_OPEN_END.search(line.text[-12:])) and not line.text.endswith(" A")


def _is_wrapped(previous: _Line, line: _Line) -> bool:
    """Whether a long line of prose breaks off, and the next takes it up."""
    if len(previous.text) < _WRAPPED_WIDTH or previous.text.endswith(tuple(".:?!]")):
        return False
    opens_a_sentence = _SENTENCE_WORD.search(previous.text) and not previous.stretch.is_listed
    ends_a_sentence = line.text.endswith(".") or _NEXT_SENTENCE.search(line.text)
    is_sentence = opens_a_sentence or (previous.stretch.is_wrapped and ends_a_sentence)
    if not is_sentence or _LABELLED.match(line.text):
        return False
    return _is_prose(line.text) or bool(_HALF_A_NAME.search(previous.text[-12:]))


def _is_prose(text: str) -> bool:
    """Whether a line reads as the rest of a sentence, and not as the next entry of a list."""
    if text[0].islower() or text.endswith((".", "?", " x")):
        return True
    return any(pattern.search(text) for pattern in (_SENTENCE_WORD, _NEXT_CLAUSE, _NEXT_SENTENCE))


def _with_forms(stretches: list[Stretch], text: str) -> Iterator[Stretch]:
    """Join each block of labelled lines that gives a size into one stretch with cells."""
    block: list[tuple[Stretch, OrderCell]] = []
    for stretch in stretches:
        cell = _labelled_cell(stretch, text)
        if block and not (cell and _belongs_to(block, stretch, cell)):
            yield from _as_form(block)
            block = []
        if cell:
            block.append((stretch, cell))
        else:
            yield stretch
    yield from _as_form(block)


def _labelled_cell(stretch: Stretch, text: str) -> OrderCell | None:
    label = _LABELLED.match(text, stretch.start, stretch.end)
    column = column_named(label[1]) if label and not stretch.cells else None
    if not label or not column or _LABELLED.search(text, label.end(), stretch.end):
        return None
    return OrderCell(column, text[label.end() : stretch.end], label.end())


def _belongs_to(block: list[tuple[Stretch, OrderCell]], stretch: Stretch, cell: OrderCell) -> bool:
    """A label that comes again begins the next item."""
    is_repeated = any(cell.column.label == other.column.label for _, other in block)
    return stretch.paragraph == block[0][0].paragraph and not is_repeated


def _gives_a_size(cell: OrderCell) -> bool:
    if cell.column.label in ("description", "desc", "product", "item"):
        return bool(re.search(r"\d/\d|\b[mM]\d", cell.text))
    return cell.column.field in (Field.SIZE, Field.THREAD)


def _as_form(block: list[tuple[Stretch, OrderCell]]) -> Iterator[Stretch]:
    if len(block) < 2 or not any(_gives_a_size(cell) for _, cell in block):
        yield from (stretch for stretch, _ in block)
        return
    form = block[0][0]
    form.end = block[-1][0].end
    form.cells = [cell for _, cell in block]
    yield form
