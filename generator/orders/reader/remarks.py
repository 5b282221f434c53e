"""Tells an order's items from the remarks around them, and joins each item's lines.

A remark is a heading or a sentence such as `All for 1200 °F service`. What remarks say of the
service, the nuts, the threads and the lengths reaches the items here. What they say of the alloy
is for `headings`.
"""

import re
from collections import Counter
from dataclasses import dataclass, field

from generator.orders.reader.alloys import AlloyFinder
from generator.orders.reader.grammar import MOST_WORDS, Phrase
from generator.orders.reader.sentences import clause_before, has_any, opens_with_a_count, token_at
from generator.orders.reader.tokens import Token
from generator.orders.reader.vocabulary import (
    FITTINGS,
    LENGTHS,
    MATERIALS,
    UNSURE_SERIES,
    Concern,
    Role,
)

UNSURE = (Role.HEARSAY, Role.SOME, Role.CHANGE)  # with these, a remark gives no item its alloy
POINTING = (Role.ALL, Role.ABOVE, Role.BELOW)  # words that point at other lines
SENTENCE = (Role.PROSE, Role.CHANGE, *POINTING)  # words that no entry of a list has
_NEXT_LINE = 40  # characters; no more than an indent lies between neighbouring lines
_PART_REFERENCE = re.compile(r"(?:p/?n|part|sku|nsn|dwg|drawing)\b.*\d")


@dataclass
class Mention:
    """An item, with all that the rest of the order says about it."""

    phrase: Phrase
    end: int  # of its words, with those of the lines that continue it
    preceded_by: list[Phrase] = field(default_factory=list)  # the remarks since the last item
    given: list[Token] = field(default_factory=list)  # words for its alloy
    giver: Phrase | None = None  # the remark that the first of those came from
    doubts: list[Token] = field(default_factory=list)  # words that its alloy must agree with
    is_disputed: bool = False  # remarks deny its alloy, or are too many to weigh

    @property
    def is_named(self) -> bool:
        """Whether the item or its own sentence says what it is made of."""
        return self.phrase.names_a_material or bool(self.phrase.shared_alloy)


Part = Mention | Phrase  # an item or a remark


def parts_of(phrases: list[Phrase], finder: AlloyFinder) -> list[Part]:
    """Return the order's items and remarks, with each item's lines joined."""
    phrases = [phrase for phrase in phrases if not _is_beside_the_order(phrase)]
    parts = _with_continuations(_items_and_remarks(phrases, finder))
    _spread_circumstances(parts)
    return parts


def phrase_of(part: Part) -> Phrase:
    """Return the words of an item or a remark."""
    return part.phrase if isinstance(part, Mention) else part


def is_sure(remark: Phrase) -> bool:
    """Whether a remark states the alloy of its items, and does not merely mention one."""
    if remark.is_negated or remark.has(*UNSURE) or remark.has_exception:
        return False
    if remark.has(Role.MATERIAL_LABEL, *POINTING) or remark.ends_in_colon:
        return True
    return len(remark.unknown) <= (1 if remark.product else 0)


# Items and remarks.


def _is_beside_the_order(phrase: Phrase) -> bool:
    """Whether it is a greeting, an address or a signature, such as `Acme Flange & Steel`."""
    stretch = phrase.stretch
    if not (stretch.is_letterhead or (stretch.is_signature and phrase.unknown)):
        return False
    if phrase.has(Role.PITCH, Role.BY, Role.QUANTITY, Role.GRADE, Role.MATERIAL_LABEL, *SENTENCE):
        return False
    has_figure = any(word.text[0].isdigit() for word in phrase.concerns.values())
    return not has_figure and not (phrase.has_size and phrase.product)


def _items_and_remarks(phrases: list[Phrase], finder: AlloyFinder) -> list[Part]:
    sized = [phrase for phrase in phrases if phrase.has_size]
    ordered = finder.named_by([word for each in sized for word in each.alloy[:MOST_WORDS]])
    parts: list[Part] = []
    following: Phrase | None = None  # the next phrase that has a size
    for phrase in reversed(phrases):
        if phrase.has_size:
            following = phrase
            is_item = True
        elif _heads(phrase, following):
            is_item = False
        else:
            is_new_alloy = finder.named_by(phrase.alloy[:MOST_WORDS]).isdisjoint(ordered)
            is_item = _is_item_without_size(phrase, is_new_alloy, order_has_sizes=bool(sized))
        parts.append(Mention(phrase, phrase.end) if is_item else _as_remark(phrase))
    parts.reverse()
    return parts


def _heads(phrase: Phrase, following: Phrase | None) -> bool:
    """Whether a phrase such as `2205 hex bolts` introduces the sizes that follow it."""
    if following is None or phrase.stretch.cells or phrase.answers:
        return False
    if phrase.ends_in_colon:
        return True
    if following.names_a_material:
        return False
    if phrase.quantity is None:
        return not phrase.stretch.is_listed or following.stretch.indent > phrase.stretch.indent
    return following.quantity is None and _is_next_line(phrase, following)


def _is_next_line(first: Phrase, second: Phrase) -> bool:
    """Whether the second could be the rest of the first, by its place."""
    if second.stretch.is_listed and second.stretch is not first.stretch:
        return False
    is_close = second.start - first.end < _NEXT_LINE and not second.stretch.cells
    return is_close and first.stretch.paragraph == second.stretch.paragraph


def _is_item_without_size(phrase: Phrase, is_new_alloy: bool, order_has_sizes: bool) -> bool:
    """Whether a phrase orders something, though it gives no size."""
    if phrase.answers or _is_counted(phrase):
        return True
    if not phrase.has(*SENTENCE):
        return _is_an_entry(phrase, order_has_sizes)
    if not (_is_named(phrase) and _is_a_product(phrase)):
        return False
    asks_for_more = is_new_alloy and phrase.has(Role.AND) and not phrase.has(*POINTING)
    return asks_for_more or not order_has_sizes


def _is_named(phrase: Phrase) -> bool:
    return has_any(phrase.alloy, Role.NAME)


def _is_a_product(phrase: Phrase) -> bool:
    return phrase.product is not None or _is_a_special_product(phrase)


def _is_a_special_product(phrase: Phrase) -> bool:
    return Concern.PRODUCT in phrase.concerns or Concern.PIPE_THREAD in phrase.concerns


def _is_an_entry(phrase: Phrase, order_has_sizes: bool) -> bool:
    """Whether a few words, which make no sentence, are an entry of the order's list."""
    if phrase.has(Role.DITTO) or _is_a_special_product(phrase):
        return True
    if phrase.stretch.cells or phrase.stretch.is_listed:
        return _is_named(phrase) or _is_a_product(phrase)
    if not _is_named(phrase):
        return False
    has_figures = bool(phrase.strays) and not phrase.unknown
    return has_figures or phrase.has(Role.BY, Role.BOLT) or not order_has_sizes


def _is_counted(phrase: Phrase) -> bool:
    """Whether a quantity stands with something that can be ordered."""
    if phrase.quantity is None or phrase.has(Role.CHANGE):
        return False
    if opens_with_a_count(phrase.tokens):
        return True
    if phrase.has_bare_quantity:
        return _is_counted_by_a_bare_number(phrase)
    if _is_a_product(phrase) or _is_named(phrase):
        return True
    cites_a_part = any(_PART_REFERENCE.match(token.text) for token in phrase.tokens)
    is_something = cites_a_part or bool(phrase.unknown or phrase.concerns)
    return is_something and not phrase.has(Role.CHARGE, *SENTENCE)


def _is_counted_by_a_bare_number(phrase: Phrase) -> bool:
    """`We need 40 bolts` orders something. `They take 2 nuts each` does not."""
    if phrase.has(*UNSURE, *POINTING):
        return False
    if phrase.has(*SENTENCE):
        is_bolts = phrase.has(Role.BOLT) and not phrase.has(*FITTINGS)
        return is_bolts or (_is_a_product(phrase) and _is_named(phrase))
    if _is_a_product(phrase):
        return True
    leads = phrase.numbers[0].start <= phrase.start + 1 and not phrase.unknown
    return leads and (_is_named(phrase) or bool(phrase.concerns))


def _as_remark(phrase: Phrase) -> Phrase:
    """Leave out what only looks like a material or a series in a sentence."""
    if phrase.has(*FITTINGS) and not phrase.has(Role.BOLT):  # Nuts to be 316.
        phrase.nut_alloy, phrase.alloy = phrase.nut_alloy + phrase.alloy, []
    if not phrase.has(Role.MATERIAL_LABEL):
        phrase.alloy = _likely_materials(phrase)
    phrase.alloy = phrase.alloy[: MOST_WORDS + 1]
    speaks_of_threads = any(word.text.startswith(("thread", "pitch")) for word in phrase.tokens)
    if not speaks_of_threads and len(phrase.tokens) > 2:  # Friday is fine.
        phrase.size = [word for word in phrase.size if word.text != "fine"]
    return phrase


def _likely_materials(remark: Phrase) -> list[Token]:
    """Return a remark's words for a material, without an address or a code that is none."""
    unlikely = _address_in(remark.tokens)
    if remark.unknown or remark.has(Role.PROSE):
        unlikely |= _unannounced_codes(remark.tokens)
    return [word for word in remark.alloy if word.start not in unlikely]


def _unannounced_codes(tokens: list[Token]) -> set[int]:
    """Return the places of a sentence's codes, except those that stand as in `must be XM-19`."""
    places = set()
    for position, token in enumerate(tokens):
        before = token_at(tokens, position - 1)
        is_announced = before.text in ("be", "in", "use") or before.role in (
            Role.CHANGE,
            *MATERIALS,
        )
        if token.role is Role.CODE and not is_announced:
            places.add(token.start)
    return places


def _address_in(tokens: list[Token]) -> set[int]:
    """Return the places of the words that stand as in `330 Titanium Road`."""
    places: set[int] = set()
    for position, token in enumerate(tokens):
        if token.role is not Role.STREET:
            continue
        street = clause_before(tokens, position)[:4]
        if any(word.text.isdigit() for word in street) and not has_any(street, *SENTENCE):
            places.update(word.start for word in street)
    return places


# The lines that continue an item.


def _with_continuations(parts: list[Part]) -> list[Part]:
    """Join to its item each phrase that only continues it, unless its line has several items."""
    sized = [phrase for phrase in map(phrase_of, parts) if phrase.has_size]
    sizes_of_stretch = Counter(phrase.stretch.start for phrase in sized)
    kept = parts[:1]
    for part in parts[1:]:
        last = kept[-1]
        if isinstance(last, Phrase):
            _pass_on_quantity(last, phrase_of(part))
        elif sizes_of_stretch[last.phrase.stretch.start] == 1 and _continues(last.phrase, part):
            _continue(last, phrase_of(part))
            continue
        kept.append(part)
    return kept


def _continues(item: Phrase, part: Part) -> bool:
    if isinstance(part, Mention):
        return _is_second_half(item, part.phrase)
    return _speaks_of_it_alone(item, part)


def _pass_on_quantity(heading: Phrase, item: Phrase) -> None:
    """Give the quantity of `50 pcs 2205 hex bolts` to the size on the next line."""
    if item.quantity is None and heading.product and _is_next_line(heading, item):
        item.quantity = heading.quantity


def _is_second_half(first: Phrase, other: Phrase) -> bool:
    """Whether what looks like an item without a size only gives what the one before it lacks."""
    if other.has_size or other.answers or not _is_next_line(first, other):
        return False
    if other.has(*FITTINGS) and not other.has(Role.BOLT):
        return other.has(Role.WITH) or other.stretch.indent > first.stretch.indent
    begins_as_an_entry = other.tokens[0].role is Role.NUMBER
    return not (begins_as_an_entry or other.has(Role.DITTO, Role.PROSE) or _overlap(first, other))


def _overlap(first: Phrase, second: Phrase) -> bool:
    """Whether both give a quantity, a product or a material."""
    if first.quantity is not None and second.quantity is not None:
        return True
    if first.product and second.product:
        return True
    return first.names_a_material and second.names_a_material


def _speaks_of_it_alone(item: Phrase, remark: Phrase) -> bool:
    """Whether a remark is about just the item before it, by its place or by its brevity."""
    before, after = item.stretch, remark.stretch
    if before.paragraph != after.paragraph or remark.ends_in_colon:
        return False
    if remark.has(Role.CHANGE, *POINTING) or (remark.alloy and not is_sure(remark)):
        return False
    if after is before or after.indent > before.indent:
        return True
    return not after.is_listed and _is_a_wrapped_end(item, remark)


def _is_a_wrapped_end(item: Phrase, remark: Phrase) -> bool:
    """Whether an unindented line, such as `H900` or `2" long`, is the end of the item above."""
    if remark.concerns or remark.unknown or remark.has(Role.SERIES, *SENTENCE):
        return False
    if remark.names_a_material:
        return item.tokens[-1].text == ","
    if remark.alloy:
        return item.names_a_material and not remark.has(Role.COLON)
    return bool(remark.size) or remark.has(Role.QUANTITY)


def _continue(item: Mention, rest: Phrase) -> None:
    phrase = item.phrase
    if any([rest.alloy, rest.size, rest.concerns, rest.nut_alloy, rest.quantity, rest.product]):
        item.end = rest.end
    if rest.is_of(Role.NUT) or rest.is_of(Role.UNTIGHTENED):
        phrase.nut_alloy += rest.alloy
    else:
        phrase.alloy += rest.alloy
    phrase.nut_alloy += rest.nut_alloy
    phrase.size += rest.size
    phrase.concerns = rest.concerns | phrase.concerns
    phrase.is_negated = phrase.is_negated or rest.is_negated
    if not rest.has(*SENTENCE):
        phrase.unknown += rest.unknown
    if phrase.quantity is None and not rest.has_bare_quantity:
        phrase.quantity = rest.quantity


# Remarks about the service, the nuts, the threads and the lengths.


@dataclass
class _Circumstances:
    """What some remarks say, each thing once."""

    concerns: dict[Concern, Token] = field(default_factory=dict)
    series: set[str] = field(default_factory=set)
    lengths: list[Token] = field(default_factory=list)
    nut_alloy: list[Token] = field(default_factory=list)

    def add(self, remark: Phrase) -> None:
        """Take in what one more remark says."""
        self.concerns = remark.concerns | self.concerns
        self.nut_alloy = (self.nut_alloy + remark.nut_alloy)[: MOST_WORDS + 1]
        is_plain = not remark.is_negated and not remark.has(*UNSURE)
        for word in remark.size:
            if word.role is Role.LENGTH and len(self.lengths) < MOST_WORDS:
                self.lengths.append(word)
            elif word.role is Role.SERIES and is_plain:
                self.series.add(str(word.meaning))
            elif word.role in (Role.SERIES, Role.PITCH):
                self.series.add(UNSURE_SERIES)

    def reach(self, item: Phrase) -> None:
        """Add all of it to an item. Its own length and pitch stay."""
        item.concerns = self.concerns | item.concerns
        item.nut_alloy += self.nut_alloy
        item.shared_series |= self.series
        if not has_any(item.size, *LENGTHS):
            item.size += self.lengths


def _spread_circumstances(parts: list[Part]) -> None:
    """Let a heading reach the items after it, and any other remark all of them."""
    everywhere, from_here = _Circumstances(), _Circumstances()
    items: list[Mention] = []
    remarks: list[Phrase] = []
    for part in parts:
        if isinstance(part, Mention):
            from_here.reach(part.phrase)
            part.preceded_by, remarks = remarks, []
            items.append(part)
            if _may_speak_of_other_items(part.phrase):
                everywhere.concerns = part.phrase.concerns | everywhere.concerns
            continue
        remarks.append(part)
        if part.ends_in_colon and not part.has(Role.ABOVE):
            if part.has(Role.SERIES):
                from_here.series = set()
            from_here.add(part)
        else:
            everywhere.add(part)
    for item in items:
        everywhere.reach(item.phrase)
    _spread_corrections(parts, items)
    _spread_replies(parts, items)


def _may_speak_of_other_items(item: Phrase) -> bool:
    """Whether a sentence with a size could be a remark all the same: `These go in 1/2" deep`."""
    if not item.has(*SENTENCE):
        return False
    if item.tokens[0].role is Role.ALL:
        return True
    return item.quantity is None and not item.has(Role.PITCH, Role.BY)


def _spread_corrections(parts: list[Part], items: list[Mention]) -> None:
    """Ask about each item that `cancel item 2` or `make that 5/8-11` could be about."""
    corrections = [phrase_of(part) for part in parts if _corrects_an_item(phrase_of(part))]
    if not corrections:
        return
    last = corrections[-1]
    words = Token(Role.CHANGE, "", last.start, last.end)
    for item in items:
        if item.phrase.start <= last.start or item.phrase.stretch.is_quoted:
            item.phrase.concerns.setdefault(Concern.CHANGED, words)


def _spread_replies(parts: list[Part], items: list[Mention]) -> None:
    """Ask about each quoted item if the reply may amend it, as `the same but in 5/8` does."""
    replies = [phrase_of(part) for part in parts if _may_amend_what_it_quotes(part)]
    if not replies:
        return
    words = Token(Role.CHANGE, "", replies[0].start, replies[0].end)
    for item in items:
        if item.phrase.stretch.is_quoted:
            item.phrase.concerns.setdefault(Concern.CHANGED, words)


def _may_amend_what_it_quotes(part: Part) -> bool:
    """Whether unquoted words speak of a size, and are no whole item of their own."""
    phrase = phrase_of(part)
    if phrase.stretch.is_quoted or not (phrase.size or phrase.has(Role.AMOUNT)):
        return False
    if isinstance(part, Phrase):
        return True
    return any(token.text.endswith("but") for token in phrase.tokens)


def _corrects_an_item(phrase: Phrase) -> bool:
    """A change of the alloy alone is left to `headings`, which knows the items that it is about."""
    if not phrase.has(Role.CHANGE):
        return False
    return bool(phrase.size) or (not phrase.alloy and phrase.has(Role.SOME, Role.BOLT))
