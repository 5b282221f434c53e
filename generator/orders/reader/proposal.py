"""Proposes the rows of an order from its text, and accounts for every word of it.

A word is read only if it has a place in an item. All the rest is unread, whatever it says.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from generator import limits
from generator.extract.text import shortened
from generator.orders.alloys import AlloyFinder
from generator.orders.items import Row
from generator.orders.questions import QUESTIONS
from generator.orders.reader.layout import stretches_in
from generator.orders.reader.mentions import UNPLACED, Phrase, items_in, sentences_of
from generator.orders.reader.rows import own_tokens, row_of
from generator.orders.words.tokens import UNSEEN, Lexicon, Token, has_any, plain_text
from generator.orders.words.vocabulary import MATERIALS, SEPARATORS, Role

Span = tuple[int, int]  # a start and an end in the order's text

_SMALL_WORDS = {Role.DESCRIPTIVE, Role.WITH, Role.EACH, *SEPARATORS}
_SAYS_SOMETHING = re.compile(r"""[^\s.,;:!?|'"*=+#\[\]()/^•·▪●◦-]""")
_FOR_EXCEL = "sep="  # a CSV file may begin so, to name its separator
_AROUND_A_PASSAGE = " \t,;|-–—"


class ProposedRow(NamedTuple):
    """A row with the words that it was read from."""

    row: Row
    text: str
    line: int


@dataclass(frozen=True)
class Proposal:
    """What a text seems to order."""

    text: str
    rows: list[ProposedRow]
    read: list[Span]  # all that has gone into the rows
    terms: list[Span]  # for what the sheets exclude, wherever they stand

    @cached_property
    def unread(self) -> list[str]:
        """Each passage that has no place in an item."""
        return list(_unread(self.text, self.read))

    @property
    def excluded_terms(self) -> list[str]:
        """The words of each term, once."""
        return list(dict.fromkeys(shortened(self.text[start:end]) for start, end in self.terms))

    def needs_check(self, is_a_document: bool) -> bool:
        """Whether a person must compare the rows with the order, before any gets a torque.

        A document, such as a PDF, may have words that are struck, covered or hidden.
        """
        return is_a_document or bool(self.unread)


def propose(text: str, finder: AlloyFinder) -> Proposal:
    """Return the rows that a text proposes. Raise ValueError if the order is too large."""
    check_length(text)
    sentences = list(_sentences(text, finder))
    words = [word for sentence in sentences for phrase in sentence for word in phrase.words]
    items = items_in(sentences, finder)
    check_count(len(items))
    line_starts = [0, *(found.end() for found in re.finditer("\n", text))]
    rows = []
    read: set[Span] = set()
    for item in items:
        tokens = list(own_tokens(item))
        start, end = _extent(item)
        written = shortened(text[start:end].replace("\t", " | "), limits.HEADING)
        line = bisect_right(line_starts, start)
        rows.append(ProposedRow(row_of(item, tokens, finder), written, line))
        read.update(_read_spans(item, tokens, finder.lexicon))
    for heads, _ in groupby(item.stretch.heads for item in items):
        read.update((head.start, head.end) for head in heads if head.column.is_known)
    terms = [(word.start, word.end) for word in words if word.meaning in QUESTIONS]
    return Proposal(text, rows, sorted(read), sorted(set(terms)))


def check_length(text: str) -> None:
    """Raise ValueError if the text is longer than an order may be."""
    most = limits.ORDER_BYTES
    if len(text) > most or len(text.encode(errors="replace")) > most:
        raise ValueError(f"is over the limit of {most // 1000} kB for an order. Split it.")


def check_count(items: int) -> None:
    """Raise ValueError if an order has too many items."""
    if items > limits.ORDER_ITEMS:
        raise ValueError(f"is over the limit of {limits.ORDER_ITEMS:,} items. Split the order.")


def _sentences(text: str, finder: AlloyFinder) -> Iterator[list[Phrase]]:
    sizes = 0
    for stretch in stretches_in(text):
        for phrases in sentences_of(stretch, finder.lexicon):
            sizes += sum(phrase.has_size for phrase in phrases)
            check_count(sizes)
            yield phrases


def _extent(item: Phrase) -> Span:
    """Return where an item's words begin and end."""
    words = [each for each in item.words if each.role not in SEPARATORS or each.text in "()"]
    return min(word.start for word in words), max(word.end for word in words)


def _read_spans(item: Phrase, tokens: list[Token], lexicon: Lexicon) -> Iterator[Span]:
    """Yield the places of all that has gone into an item's row."""
    if _may_correct_another_line(item):
        return
    if item.stretch.bullet:
        yield item.stretch.line_start, item.stretch.start
    for token in [*item.heading, *_placed(tokens)]:
        if token.role is not Role.PART or not _may_say_more(token, item, lexicon):
            yield token.start, token.end


def _may_say_more(part: Token, item: Phrase, lexicon: Lexicon) -> bool:
    """Whether a part number holds a term or a grade, as `HB-375-PTFE` does, or could be an alloy.

    It could if it has no label, and the item's alloy comes from elsewhere: `MP35N 1/2-13`.
    """
    words = [word for piece in part.text.split("-") for word in lexicon.tokens(piece)]
    has_label = item.stretch.cells or " " in part.text
    could_be_its_alloy = not has_label and not item.names_an_alloy
    return could_be_its_alloy or has_any(words, Role.TERM, Role.GRADE, Role.TREATMENT, Role.SERIES)


def _may_correct_another_line(item: Phrase) -> bool:
    """Whether it is a size with no alloy, quantity or product, as a `5/8` under the list is."""
    is_described = item.has(*MATERIALS, Role.QUANTITY, Role.BY) or item.product
    return not (is_described or item.heading or item.shared or item.stretch.cells)


def _placed(tokens: list[Token]) -> Iterator[Token]:
    """Leave out the unplaced tokens, and the small words between two of them."""
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.role in _SMALL_WORDS)]
    for position, run in enumerate(runs):
        is_inner = run[0].role in _SMALL_WORDS and 0 < position < len(runs) - 1
        neighbours = [runs[position - 1][-1], runs[position + 1][0]] if is_inner else []
        is_in_a_passage = is_inner and all(token.role in UNPLACED for token in neighbours)
        if not is_in_a_passage or any(token.role is Role.CELL for token in run):
            yield from (token for token in run if token.role not in UNPLACED)


def _unread(text: str, read: Iterable[Span]) -> Iterator[str]:
    """Yield what stands between the spans that were read, line by line, unless it is only marks."""
    place = 0
    for start, end in [*read, (len(text), len(text))]:
        for passage in text[place:start].splitlines():
            if _SAYS_SOMETHING.search(plain_text(passage)[0].removeprefix(_FOR_EXCEL)):
                words = " ".join(passage.replace(UNSEEN, "").split())
                yield words.lstrip(f'"{_AROUND_A_PASSAGE}').rstrip(_AROUND_A_PASSAGE)
        place = max(place, end)
