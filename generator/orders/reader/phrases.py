"""A phrase of an order: what it says on each subject, and which of its words were not read."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from generator.orders.reader.grammar import parsed, product_of
from generator.orders.reader.layout import Stretch
from generator.orders.reader.sentences import (
    NO_TOKEN,
    cut_at_sizes,
    placed,
    sentences_in,
    with_part_number,
)
from generator.orders.reader.tables import row_tokens
from generator.orders.reader.tokens import UNSEEN, Lexicon, Token, has_any, is_telling, with_role
from generator.orders.reader.vocabulary import (
    ANSWERS,
    MATERIALS,
    PAUSES,
    SEPARATORS,
    SIZE_PARTS,
    SIZES,
    SMALL_WORDS,
    Concern,
    Role,
)

MOST_WORDS = 12  # about one item's material; with more, it is asked about
# In an item, these say something of another one. `The studs should be 5/8` orders nothing new.
POINTING = {Role.POINTER, Role.COPULA, Role.DENIAL}
UNKNOWN = {Role.UNKNOWN, Role.NEGATION, Role.STRUCTURE}
UNREAD = UNKNOWN | POINTING
_UNREAD_IN_AN_ITEM = UNREAD | {Role.NUMBER, Role.AMOUNT}  # the grammar has found no place for them
_IN_A_PASSAGE = (_UNREAD_IN_AN_ITEM | SMALL_WORDS | {Role.PAPERWORK}) - PAUSES - {Role.STOP}
_NAME_OF_A_REFERENCE = re.compile(
    r"^(?:(?:items?|lines?|ln|pos(?:ition)?|p/?n|part|sku|nsn|no|nr|number)\b|[\s.:#])++", re.I
)
_OF_A_FASTENER = Role.PITCH, Role.SERIES, Role.BAD_SIZE, Role.FOR, Role.POINTER, *ANSWERS
_OF_THREADS = Concern.PIPE_THREAD, Concern.THREAD_FORM
_BETWEEN_CELLS = " | "
_CELL_GAP = re.compile(r"\s*[\t|][\s|]*|(?<=\d) {2,}(?=\d)")


@dataclass(frozen=True)
class Phrase:
    """One item or one remark, as it was written."""

    stretch: Stretch
    words: list[Token]  # as the sentence gave them
    start: int
    end: int

    @cached_property
    def tokens(self) -> list[Token]:
        """Its words, each in its final role."""
        return parsed(self.words)

    @cached_property
    def roles(self) -> set[Role]:
        """The roles of all its tokens."""
        return {token.role for token in self.tokens}

    @cached_property
    def product(self) -> Token | None:
        """The word for what it orders."""
        return product_of(self.words)

    @cached_property
    def alloy(self) -> list[Token]:
        """Its words for its own material."""
        return self.only(*MATERIALS)

    @cached_property
    def size(self) -> list[Token]:
        """Its diameter, pitch, series and lengths."""
        return self.only(*SIZE_PARTS, Role.BAD_SIZE)

    @cached_property
    def concerns(self) -> list[Token]:
        """Its words that put an item outside what the sheets assume."""
        return [token for token in self.tokens if isinstance(token.meaning, Concern)]

    @cached_property
    def telling_references(self) -> list[Token]:
        """Its part numbers and the like that are not beside the point."""
        return list(filter(is_telling, self.only(Role.PART, Role.PAPERWORK)))

    def only(self, *roles: Role) -> list[Token]:
        """Return its tokens that play one of these roles."""
        return with_role(self.tokens, *roles) if self.has(*roles) else []

    def has(self, *roles: Role) -> bool:
        """Whether any of its tokens plays one of these roles."""
        return not self.roles.isdisjoint(roles)

    def is_made_of(self, roles: set[Role]) -> bool:
        """Whether it has only such words. Without a size, a bare number could mean anything."""
        is_bare = any(word.role is Role.NUMBER and len(word.text) < 5 for word in self.words)
        return self.roles <= roles and not is_bare and not self.telling_references

    def is_of(self, product: Role) -> bool:
        """Whether what it orders is a bolt, a nut or an untightened part, as asked."""
        return self.product is not None and self.product.role is product

    def answer(self, role: Role) -> str:
        """Return what it has in brackets for its alloy or for its thread, if anything."""
        answers = self.only(role)
        return answers[-1].text.partition(":")[2].removesuffix("]").strip() if answers else ""

    def as_unread(self) -> "Phrase":
        """Return the phrase with none of its words known."""
        return replace(self, words=[Token(Role.UNKNOWN, "", self.start, self.end)])

    def joined_with(self, rest: "Phrase") -> "Phrase":
        """Return the phrase with the words of one that continues it."""
        gap = Token(Role.CELL, "|", rest.start, rest.start)
        return Phrase(self.stretch, [*self.words, gap, *rest.words], self.start, rest.end)

    @property
    def has_size(self) -> bool:
        """Whether it gives a size, or something in the place of one."""
        return any(token.role in SIZES for token in self.words)

    @property
    def names_a_material(self) -> bool:
        """Whether it says what it is made of, if only that it is stainless."""
        return self.has(Role.NAME, Role.FAMILY, Role.CODE)

    @property
    def is_a_sentence(self) -> bool:
        """Whether it has a word that no entry of a list has."""
        return self.has(Role.PROSE, Role.COPULA, Role.ALL, Role.ABOVE, Role.BELOW)

    @property
    def is_listed(self) -> bool:
        """Whether it is a row, or has a bullet or a number of its own."""
        is_numbered = self.tokens[0].role is Role.ITEM_NUMBER
        return bool(self.stretch.cells or self.stretch.bullet) or is_numbered

    @property
    def is_no_fastener(self) -> bool:
        """Whether it names some other thing, and has neither a thread nor a word such as `bolt`."""
        is_metric = any(word.text.startswith(("m", "#")) for word in self.only(Role.DIAMETER))
        has_thread = is_metric or any(word.meaning in _OF_THREADS for word in self.concerns)
        if self.product or has_thread or self.is_a_sentence or self.has(*_OF_A_FASTENER):
            return False
        names = [*self.only(Role.UNKNOWN, Role.STRUCTURE), *self.concerns]
        if not self.size:
            return bool(names)
        before = [word for word in self.tokens if word.start < self.size[0].start]
        if self.has(Role.NAME):  # it reads as a bolt, unless a part that we know has the size
            return has_any(before[-1:], Role.STRUCTURE) and not self.has(Role.DESCRIPTIVE)
        return self.has(Role.STRUCTURE) or any(word in names for word in before)

    @property
    def ends_in_colon(self) -> bool:
        """Whether it ends as a heading does."""
        return self.words[-1].role is Role.COLON

    @property
    def quantity(self) -> int | None:
        """The number in `1,000 pcs` or `1.000 Stk`. But `25.000 EA` is 25, with decimals."""
        for count in self.only(Role.QUANTITY):
            digits = re.search(r"\d{1,3}[,. ]\d{3}(?!\d|(?<=\.000) ea)|\d{1,9}", count.text)
            number = int(re.sub(r"\D", "", digits[0])) if digits else 0
            return number * 12 if "doz" in count.text else number
        return None

    @property
    def number(self) -> str | None:
        """The customer's own number for the line."""
        bullet = re.fullmatch(r"(\w+)[.)]", self.stretch.bullet)
        if bullet and self.start == self.stretch.start:
            return bullet[1]
        return self._reference(Role.ITEM_NUMBER)

    @property
    def part(self) -> str | None:
        """The customer's own number for the part."""
        return self._reference(Role.PART)

    def _reference(self, role: Role) -> str | None:
        for token in self.only(role):
            written = self.stretch.order[token.start : token.end]
            return _NAME_OF_A_REFERENCE.sub("", written) or written
        return None

    @cached_property
    def text(self) -> str:
        """The customer's words on one line, with a bar between cells, and without any price."""
        stretch = self.stretch
        if not stretch.cells or stretch.is_form:
            return self.written(self.start, self.end)
        cells = [self._cleaned(cell.text, cell.start) for cell in stretch.cells]
        return _BETWEEN_CELLS.join(filter(None, [*cells, self.written(stretch.end, self.end)]))

    def written(self, start: int, end: int) -> str:
        """Return a part of its text."""
        return self._cleaned(self.stretch.order[start:end], start)

    def _cleaned(self, text: str, start: int) -> str:
        pieces, at = [], 0
        first, last = (bisect_left(self._left_out, (x, 0)) for x in (start, start + len(text)))
        for begin, end in self._left_out[first:last]:
            pieces.append(text[at : begin - start])
            at = max(at, end - start)
        gap = " … " if self.is_a_sentence and not self.stretch.cells else " "
        text = _CELL_GAP.sub(_BETWEEN_CELLS, gap.join([*pieces, text[at:]]).replace(UNSEEN, ""))
        return " ".join(text.split()).lstrip("|:… ").rstrip("| ")

    @cached_property
    def _left_out(self) -> list[tuple[int, int]]:
        """Where its prices stand, and a number that opens an item, which is shown by itself."""
        numbers = self.only(Role.ITEM_NUMBER)[:1] if self.has_size or self.stretch.cells else []
        opening = [each for each in numbers if each.start == self.start or self.stretch.cells]
        return sorted((each.start, each.end) for each in self.only(Role.PRICE) + opening)

    def unread(self) -> list[str]:
        """Return each run of an item's unread words, with the small words among them."""
        references = [self.written(each.start, each.end) for each in self.telling_references]
        return [*(self._unread() if self.has(*_UNREAD_IN_AN_ITEM) else ()), *references]

    def _unread(self) -> Iterator[str]:
        for _, group in groupby(self.tokens, lambda each: each.role in _IN_A_PASSAGE):
            run = list(group)
            if not with_role(run, *_UNREAD_IN_AN_ITEM):
                continue
            while run[-1].role not in (*_UNREAD_IN_AN_ITEM, Role.PAPERWORK, Role.ALL):
                run.pop()
            head = f"{run[0].meaning}: " if run[0].meaning else ""  # of a column that we lack
            yield head + self.written(run[0].start, run[-1].end)


def sentences_of(stretch: Stretch, lexicon: Lexicon) -> Iterator[list[Phrase]]:
    """Yield each sentence of a stretch, as one phrase for each size. A row is one phrase."""
    if stretch.cells:
        words = placed(row_tokens(stretch.cells, lexicon), lexicon) or [NO_TOKEN]
        yield [Phrase(stretch, words, stretch.start, stretch.end)]
        return
    tokens = lexicon.tokens(stretch.text, stretch.start)
    for sentence in sentences_in(tokens):
        phrases = []
        for words in cut_at_sizes(list(with_part_number(placed(sentence, lexicon), lexicon))):
            said = [each for each in words if each.role not in SEPARATORS or each.text in "()"]
            said = said or words
            start = stretch.start if words[0].start == tokens[0].start else said[0].start
            end = stretch.end if words[-1].end == tokens[-1].end else said[-1].end
            phrases.append(Phrase(stretch, words, start, end))
        yield phrases
