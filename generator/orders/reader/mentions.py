"""Finds the items among an order's phrases, and the words that belong to each.

An item is read from its own line or row, with any continuation. It takes an alloy from outside
only where it names none: from its own sentence, or else from a heading.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, takewhile

from generator.orders.alloys import MOST_WORDS, AlloyFinder
from generator.orders.reader import sentences
from generator.orders.reader.grammar import parsed, product_of
from generator.orders.reader.layout import Stretch
from generator.orders.reader.tables import row_tokens
from generator.orders.words.tokens import Lexicon, Token, has_any, with_role
from generator.orders.words.vocabulary import (
    ANSWERS,
    HEADING_WORDS,
    LENGTHS,
    MATERIALS,
    SEPARATORS,
    SIZES,
    Role,
    Topic,
)

UNPLACED = {Role.UNKNOWN, Role.NUMBER, Role.AMOUNT}  # the grammar has found no place for them
_MOST_LINES = 10  # of one item
_MOST_IN_A_HEADING = 40  # tokens
_OF_A_HEADING = {*MATERIALS, *SEPARATORS, Role.MATERIAL_LABEL, Role.DESCRIPTIVE, Role.BOLT}
_OF_OTHER_THREADS = Topic.PIPE_THREAD, Topic.THREAD_FORM


@dataclass
class Phrase:
    """The words of one item, or of a sentence that is none."""

    stretch: Stretch
    words: list[Token]  # as the sentence gave them
    shared: list[Token] = field(default_factory=list)  # that its sentence says of it too
    heading: list[Token] = field(default_factory=list)  # the words that give it its alloy
    series_nearby: list[Token] = field(default_factory=list)  # perhaps meant for it too

    @cached_property
    def tokens(self) -> list[Token]:
        """Its words, each in its final role."""
        return parsed(self.words)

    @property
    def has_size(self) -> bool:
        """Whether it gives a size, or something in the place of one."""
        return has_any(self.words, *SIZES)

    @property
    def product(self) -> Role | None:
        """Whether it orders a bolt, a nut or an untightened part, if it says so."""
        word = product_of(self.words)
        return word.role if word else None

    @property
    def names_an_alloy(self) -> bool:
        """Whether it says what it is made of, if only that it is stainless."""
        return self.has(Role.NAME, Role.FAMILY, Role.CODE, Role.ALLOY_ANSWER)

    def has(self, *roles: Role) -> bool:
        """Whether any of its own tokens plays one of these roles."""
        return has_any(self.tokens, *roles)

    def joined_with(self, rest: "Phrase") -> "Phrase":
        """Return the phrase with the words of one that continues it."""
        gap = Token(Role.CELL, "|", rest.stretch.start, rest.stretch.start)
        words = [*self.words, gap, *rest.words]
        heads = self.stretch.heads or rest.stretch.heads
        return Phrase(self.stretch._replace(end=rest.stretch.end, heads=heads), words)


def sentences_of(stretch: Stretch, lexicon: Lexicon) -> Iterator[list[Phrase]]:
    """Yield each sentence of a stretch, as one phrase for each size. A row is one phrase."""
    if stretch.cells:
        yield [Phrase(stretch, sentences.placed(row_tokens(stretch.cells, lexicon), lexicon))]
        return
    for sentence in sentences.sentences_in(lexicon.tokens(stretch.text, stretch.start)):
        tokens = list(sentences.with_counts_split_off(sentences.placed(sentence, lexicon)))
        tokens = list(sentences.with_part_number(tokens, lexicon))
        yield [Phrase(stretch, words) for words in sentences.cut_at_sizes(tokens)]


def items_in(order: list[list[Phrase]], finder: AlloyFinder) -> list[Phrase]:
    """Return the items among the sentences of an order, each with all that belongs to it."""
    items: list[Phrase] = []
    heading: list[Token] = []
    phrases = [each for sentence in _with_lines_joined(order) for each in _sharing(sentence)]
    for _, group in groupby(phrases, lambda phrase: phrase.stretch.start):
        line = list(group)
        its_items = list(filter(_is_an_item, line))
        if not its_items:
            heading = _heading_after(line, heading, finder, stands_first=not items)
        elif not any(phrase.names_an_alloy for phrase in line):
            for item in its_items:
                item.heading = heading
        items += its_items
    return items


def _is_an_item(phrase: Phrase) -> bool:
    """An item has a size, or else counts bolts or washers, whose size is then asked for."""
    other_threads = [word.text for word in phrase.words if word.meaning in _OF_OTHER_THREADS]
    has_other_size = any(map(str.isdigit, "".join(other_threads)))  # as 3/4 NPT
    if phrase.has_size or has_other_size or phrase.has(*ANSWERS):
        return True
    if not phrase.has(Role.QUANTITY) or phrase.words[-1].role is Role.COLON:
        return False
    is_a_row_of_an_alloy = bool(phrase.stretch.cells) and phrase.has(Role.NAME)
    return is_a_row_of_an_alloy or phrase.product in (Role.BOLT, Role.UNTIGHTENED)


# Headings.


def _heading_after(
    line: list[Phrase], heading: list[Token], finder: AlloyFinder, stands_first: bool
) -> list[Token]:
    """Return the words of the heading that holds below a line without items."""
    tokens = [token for phrase in line for token in phrase.tokens]
    ends_in_colon = tokens[-1].role is Role.COLON
    is_named = has_any(tokens, Role.NAME)
    if is_named and (ends_in_colon or stands_first):
        if finder.are_several(tokens):
            return []
        words = [
            word for word in tokens if word.role in _OF_A_HEADING or word.text in HEADING_WORDS
        ]
        return words if len(words) <= _MOST_IN_A_HEADING else []
    is_understood = all(token.role in _OF_A_HEADING for token in tokens)
    may_name_another = has_any(tokens, *MATERIALS) if is_understood else ends_in_colon
    return [] if may_name_another and not stands_first else heading


# Several sizes in one sentence.


def _sharing(sentence: list[Phrase]) -> Iterator[Phrase]:
    """Give each size of a sentence its terms, and the alloy of its list. A semicolon ends one."""
    lists: list[list[Phrase]] = []
    for phrase in sentence:
        if not lists or phrase.words[0].role is Role.SEMICOLON:
            lists.append([])
        lists[-1].append(phrase)
    for phrases in lists:
        if len(phrases) > 1:
            phrases = list(map(_without_alloy, phrases)) if _is_tangled(phrases) else phrases
            _share_alloys(phrases)
            _share_the_rest(phrases)
        yield from phrases


def _alloy_leads(phrase: Phrase) -> bool:
    return has_any(takewhile(lambda token: token.role not in SIZES, phrase.tokens), Role.NAME)


def _is_tangled(phrases: Sequence[Phrase]) -> bool:
    """Whether an alloy could belong to the size on either side, as in `M16, 2205 M12, 330`."""
    first, *others = phrases
    after_commas = [phrase for phrase in others if phrase.words[0].role is not Role.AND]
    return not first.names_an_alloy and any(map(_alloy_leads, after_commas))


def _without_alloy(phrase: Phrase) -> Phrase:
    words = [
        each.read_as(Role.UNKNOWN) if each.role in MATERIALS else each for each in phrase.words
    ]
    return Phrase(phrase.stretch, words)


def _share_alloys(phrases: Sequence[Phrase]) -> None:
    """The alloy of `2205: a, b` reaches forward, and that of `a and b in 2205` backward.

    A size between two alloys takes the first if both lead their sizes, and else neither.
    """
    runs = [list(run) for _, run in groupby(phrases, lambda phrase: phrase.names_an_alloy)]
    for position, run in enumerate(runs):
        if run[0].names_an_alloy:
            continue
        before = runs[position - 1][-1] if position > 0 else None
        after = runs[position + 1][0] if position + 1 < len(runs) else None
        giver = None
        if before and _alloy_leads(before) and (not after or _alloy_leads(after)):
            giver = before
        elif after and not before and not _alloy_leads(after):
            giver = after
        if giver and giver.has(Role.NAME):
            alloy = with_role(giver.tokens, *MATERIALS)[: 2 * MOST_WORDS]
            for phrase in run:
                phrase.shared += alloy


def _share_the_rest(phrases: Sequence[Phrase]) -> None:
    """A term may be said of them all, and so may a series or the length that ends the list."""
    terms = {word.meaning: word for each in phrases for word in with_role(each.tokens, Role.TERM)}
    series = [word for each in phrases for word in with_role(each.tokens, Role.SERIES)][:1]
    last_length = with_role(phrases[-1].tokens, *LENGTHS)[:1]
    for phrase in phrases:
        phrase.shared += terms.values()
        phrase.series_nearby = series
        if not phrase.has(*LENGTHS) and not phrase.product:
            phrase.shared += [length.read_as(Role.LENGTH) for length in last_length]


# The lines of one item.


def _with_lines_joined(order: list[list[Phrase]]) -> Iterator[list[Phrase]]:
    """Yield the sentences, with each item's other lines as a part of it."""
    position = 0
    while position < len(order):
        (*others, phrase), *ahead = order[position : position + _MOST_LINES]
        following = [each for [each] in takewhile(lambda sentence: len(sentence) == 1, ahead)]
        position += 1
        while following and _opens(phrase, following[0]):
            phrase = phrase.joined_with(following.pop(0))
            position += 1
        for rest in _continuation(phrase, following) if phrase.has_size else []:
            phrase = phrase.joined_with(rest)
            position += 1
        yield [*others, phrase]


def _opens(line: Phrase, rest: Phrase) -> bool:
    """Whether a line such as `Item 1` or `50 pcs 2205 bolts` goes on, down to its size."""
    if line.has_size or line.stretch.paragraph != rest.stretch.paragraph or line.stretch.cells:
        return False
    if rest.stretch.bullet or rest.words[0].role is Role.ITEM_NUMBER:
        return False
    is_numbered = line.words[0].role is Role.ITEM_NUMBER
    is_counted = line.product is not None and line.has(Role.QUANTITY)
    is_indented = rest.stretch.indent > line.stretch.indent
    goes_on = rest.has_size or (is_numbered and is_indented)
    is_a_heading = line.words[-1].role is Role.COLON and not is_numbered
    is_said_twice = any(line.has(role) and rest.has(role) for role in (Role.QUANTITY, Role.NAME))
    return (is_numbered or is_counted) and goes_on and not is_a_heading and not is_said_twice


def _continuation(item: Phrase, following: list[Phrase]) -> list[Phrase]:
    """Return the phrases that go on with an item: on its line, under it, or up to its quantity."""
    lines = list(takewhile(lambda line: _could_continue(item, line), following))
    if not has_any(item.words, Role.QUANTITY):
        for count, line in enumerate(lines, 1):
            if line.words[0].role is Role.QUANTITY and not line.product:
                return lines[:count]
    return list(takewhile(lambda line: _is_on_or_under(item.stretch, line.stretch), lines))


def _is_on_or_under(item: Stretch, line: Stretch) -> bool:
    return line.start < item.end or line.indent > item.indent


def _could_continue(item: Phrase, line: Phrase) -> bool:
    if line.has_size or line.words[-1].role is Role.COLON or _is_an_item(line):
        return False
    if line.stretch.start < item.stretch.end:  # a sentence of prose is not the item's own
        return not line.has(Role.UNKNOWN)
    is_indented = line.stretch.indent > item.stretch.indent
    is_an_entry = line.stretch.cells or (line.stretch.bullet and not is_indented)
    is_numbered = line.words[0].role is Role.ITEM_NUMBER
    return line.stretch.paragraph == item.stretch.paragraph and not is_an_entry and not is_numbered
