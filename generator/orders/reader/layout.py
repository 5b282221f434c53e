"""The layout of an order: its lines, paragraphs, quotations, addresses, tables and forms.

The result is a list of stretches. A stretch is a line of text, several lines that were wrapped,
a table's row, or a block of lines such as `Size: 1/2-13` and `Material: 2205`.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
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
from generator.orders.reader.tokens import UNSEEN, shaped_tokens
from generator.orders.reader.vocabulary import Role


class Stretch(NamedTuple):
    """A part of the order that is read in one go."""

    order: str  # the whole order's text, which `start` and `end` count in
    start: int  # of its words, after any indent and bullet
    end: int
    line_start: int  # with the empty cells that a row may begin with
    paragraph: int
    bullet: str = ""  # as in `-` or `3)`
    indent: int = 0
    is_quoted: bool = False  # it belongs to an earlier email
    is_address: bool = False  # it is laid out as a name, an address or a line of an email's head
    is_wrapped: bool = False  # it has taken in the line after it
    cells: tuple[OrderCell, ...] = ()  # of a table's row or a form
    is_form: bool = False  # each of its cells has a line and a label of its own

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
    r"""(?: \[[^\[\]]{0,20}\d:\d\d[^\[\]]{0,10}\][ ][^:]{1,30}:[ ] )?  # [9:42 AM] Pat:
        (?P<bullet> [-*•·–—▪●◦o]\s | [•·▪●◦] | \d{1,3}\) | \d{1,3}\.\s | [a-z][.)]\s
          | \.[1-4]\s\s | \.{2,6}\d\s )?  # a level in a bill of materials
        \s*+""",
    re.VERBOSE | re.I,
)
_RULE = re.compile(r"[\s|:+=_,;-]*+")  # an empty row, or a line drawn under the heads
_EARLIER_EMAIL = re.compile(
    r"(?:from|von):.*\n[ >]*(?:sent|date|gesendet):|on .{0,120}wrote:", re.I
)
_LETTERHEAD = re.compile(
    r"""(?:from|to|cc|bcc|sent|date|tel|phone|fax|e-?mail|attn|address|company|customer|vendor|name
          |contact|buyer|supplier|(?:ship|bill|sold|deliver)[ ]to|von|an|gesendet)[ ]?:
      | on[ ].{0,120}wrote:$
      | [^:]{0,60}\b(?:inc|llc|ltd|gmbh|corp|corporation|co|company|plc|pty|industries)\.?
        (?:$|,[ ]\d|[ ]{2,20}(?:p\.?o\b|purchase|order|rfq|date|page))""",
    re.VERBOSE | re.I,
)
_SIGN_OFF = re.compile(
    r"""(?:(?:with|many|best|kind|warm|thanks[ ](?:&|and))[ ]){0,2}
        (?:thanks|thank[ ]you|thx|regards|best|cheers|sincerely|rgds|appreciate[ ]it|cordialement
        |mit[ ]freundlichen[ ]grüßen|--)[ ,.!-]{0,3}(?-i:[A-Z]\w{1,20})?$""",
    re.VERBOSE | re.I,
)
_IN_LOWER_CASE = re.compile(r"(?<![\w@.])[a-z]{4,}+(?![@.]\w|:)")  # a longer word of no name
_FIRST_NAME = re.compile(r"[A-Z][a-z]{1,15} ?[,-]")
_PHONE_OR_EMAIL = re.compile(r"\d{3}[.-]\d{4}\b|\w@\w|\+\d[\d ]{8}")
_SIGNATURE_LINES = 8
_LONGEST_CELL = 600  # characters, with all that stands between its lines
_ANY_TEXT = OrderColumn(Field.TEXT, "")
_LABELLED = re.compile(r"([^:=\t]{1,30})[:=]\s*+(?=\S)")  # Material: 2205

# A line goes on in the next if it ends, or the next begins, with a word that cannot stand there.
_OPEN_END = re.compile(
    r"""(?:\d["”]?[ ]?[x×] | [a-z,][ ]in | [ ](?-i:a)
        |\b(?:and|or|of|for|with|the|to|into|at|class|grade|alloy|not|all|uns|astm
          |inconel|incoloy|hastelloy|nitronic|monel))$""",
    re.VERBOSE | re.I,
)
_OPEN_START = re.compile(r"[x×] ?[\d.]|\d\d?$", re.I)
_SENTENCE_WORD = re.compile(r"\b(?:we|i|you|please|need|our|the|is|are|would|also)\b", re.I)
_NEXT_SENTENCE = re.compile(r"[a-z]{5}\. [A-Z][a-z]|\.$")
_REST_OF_A_SENTENCE = re.compile(r"^[a-z]|(?:[?]| x)$|, (?:and|along with|as well as|plus) ")
_COUNT_FIRST = re.compile(r"\(?\d{1,6}\)? ?[a-z]{0,6}\.? ", re.I)
_WRAPPED_WIDTH = 55  # a mail program wraps no shorter line


def stretches_in(text: str) -> list[Stretch]:
    """Return the stretches of an order, without the heads of its tables."""
    lines = _with_addresses(list(_lines(text)))
    return list(_with_forms(_with_wrapped_lines_joined(_with_rows(lines))))


def _without_marks(text: str) -> str:
    """Blank out the marks of quotation and of bold type, and the line breaks within a cell."""
    text = _QUOTE_MARKS.sub(lambda marks: " " * len(marks[0]), text)
    text = _BOLD.sub(lambda bold: bold[2].center(len(bold[0]), UNSEEN), text)
    return _CELL_OF_SEVERAL_LINES.sub(lambda cell: cell[0].replace("\n", " "), text)


def _lines(text: str) -> Iterator[Stretch]:
    """Yield each line that says something, as a stretch of its own."""
    order = _without_marks(text)
    paragraph = 0
    has_begun = is_earlier_email = was_quoted = False
    for found in re.finditer(r"^.*", order, re.MULTILINE):
        words = found[0].strip()
        if not words:
            paragraph += 1
        if _RULE.fullmatch(words) and words != "--":
            continue
        start = found.end() - len(found[0].lstrip())
        end = start + len(words)
        if words.startswith("[File: "):  # an attachment follows the email that it came with
            is_earlier_email = has_begun = False
        is_earlier_email |= has_begun and bool(_EARLIER_EMAIL.match(order, start, start + 400))
        has_begun |= not words.startswith(("--", "[File: "))
        marks = _QUOTE_MARKS.match(text, found.start())
        is_quoted = is_earlier_email or marks is not None
        paragraph += is_quoted != was_quoted
        was_quoted = is_quoted
        line_start = marks.end() if marks else found.start()
        indent = len(order[line_start:start].expandtabs(4))
        opening = _BULLET.match(order, start, end)
        assert opening  # every part of it is optional
        bullet = (opening["bullet"] or "").strip()
        yield Stretch(order, opening.end(), end, line_start, paragraph, bullet, indent, is_quoted)


def _with_addresses(lines: list[Stretch]) -> Iterator[Stretch]:
    """Mark the letterhead, and the names that follow a sign-off or stand by a phone number."""
    since_sign_off = _SIGNATURE_LINES
    for _, group in groupby(lines, lambda line: line.paragraph):
        paragraph = list(group)
        is_short = len(paragraph) < _SIGNATURE_LINES
        has_contact = is_short and any(_PHONE_OR_EMAIL.search(each.text) for each in paragraph)
        for line in paragraph:
            signs_off = bool(_SIGN_OFF.match(line.text))
            is_signed = since_sign_off < _SIGNATURE_LINES or (
                has_contact and not line.text.isupper()
            )
            is_greeted = line is lines[0] and _FIRST_NAME.fullmatch(line.text)
            is_plain_name = is_signed and not re.search(r":(?! ?[\d(+])", line.text)
            may_be_a_name = is_greeted or is_plain_name or _LETTERHEAD.match(line.text)
            is_address = signs_off or (may_be_a_name and not _IN_LOWER_CASE.search(line.text))
            yield line._replace(is_address=bool(is_address))
            since_sign_off = 0 if signs_off else since_sign_off + 1


def _with_rows(lines: Iterable[Stretch]) -> list[Stretch]:
    """Cut each line under a table's heads into cells, and leave the heads out."""
    stretches: list[Stretch] = []
    heads: Heads | None = None
    for line in lines:
        whole = line.order[line.line_start : line.end]
        new_heads = heads_in(whole)
        longer_row = _with_longer_cell(stretches[-1], line) if stretches else None
        if new_heads:
            heads = new_heads
        elif longer_row:
            stretches[-1] = longer_row
        else:
            cells = (heads and row_cells(heads, whole, line.line_start)) or _attributes(line)
            row = line._replace(start=line.line_start, bullet="", cells=tuple(cells))
            stretches.append(row if cells else line)
    return stretches


def _with_longer_cell(row: Stretch, line: Stretch) -> Stretch | None:
    """Return the row with the line in its description, if the line goes on with that column."""
    is_one_cell = "  " not in line.text and "\t" not in line.text
    if not (is_one_cell and line.indent and row.paragraph == line.paragraph):
        return None
    for position, cell in enumerate(row.cells):
        column = cell.start - row.order.rfind("\n", 0, cell.start) - 1
        is_short = line.end - cell.start < _LONGEST_CELL
        if cell.column.field is Field.TEXT and column == line.indent and is_short:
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


def _attributes(line: Stretch) -> list[OrderCell]:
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


def _with_wrapped_lines_joined(lines: list[Stretch]) -> list[Stretch]:
    stretches = lines[:1]
    for previous, line in pairwise(lines):
        if _goes_on(previous._replace(is_wrapped=stretches[-1].is_wrapped), line):
            stretches[-1] = stretches[-1]._replace(end=line.end, is_wrapped=True)
        else:
            stretches.append(line)
    return stretches


def _goes_on(previous: Stretch, line: Stretch) -> bool:
    """Whether the line is the rest of a sentence that was wrapped."""
    if previous.paragraph != line.paragraph or line.bullet or previous.cells or line.cells:
        return False
    if _LETTERHEAD.match(previous.text) or line.is_address or "\t" in previous.text + line.text:
        return False
    is_open = _OPEN_START.match(line.text) or _OPEN_END.search(previous.text[-12:])
    return bool(is_open) or _is_wrapped(previous, line.text)


def _is_wrapped(previous: Stretch, line: str) -> bool:
    """Whether a long line of prose breaks off, and the next takes it up and is no new entry."""
    if len(previous.text) < _WRAPPED_WIDTH or previous.text.endswith(tuple(".:?!]")):
        return False
    if _COUNT_FIRST.match(line) and _COUNT_FIRST.match(previous.text):
        return False
    opens_a_sentence = _SENTENCE_WORD.search(previous.text) and not previous.bullet
    if not (opens_a_sentence or (previous.is_wrapped and _NEXT_SENTENCE.search(line))):
        return False
    if _LABELLED.match(line):
        return False
    return any(each.search(line) for each in (_REST_OF_A_SENTENCE, _SENTENCE_WORD, _NEXT_SENTENCE))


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
    return [lines[0]._replace(end=lines[-1].end, cells=cells, is_form=True)]
