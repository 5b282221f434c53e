"""Lets what headings and other remarks say of an alloy reach the items that they speak of.

A remark gives an item its alloy only where it plainly speaks of that item, and the item names no
material of its own. Where it only might speak of it, it casts a doubt, which becomes a question
unless the item agrees with it.
"""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple

from generator.orders.reader import vocabulary
from generator.orders.reader.alloys import AlloyFinder
from generator.orders.reader.grammar import MOST_WORDS, Phrase, describes_a_structure
from generator.orders.reader.remarks import (
    POINTING,
    SENTENCE,
    UNSURE,
    Mention,
    Part,
    is_sure,
    phrase_of,
)
from generator.orders.reader.sentences import has_any, token_at
from generator.orders.reader.tokens import Token
from generator.orders.reader.vocabulary import MATERIALS, PAUSES, Role

_LONGEST_STATEMENT = 60  # tokens; an alloy that comes later in a sentence is only mentioned
_STUDS = ("stud", "rod")
_MOST_REMARKS = 24  # on the same items; more are not weighed, and the items are asked about


class _Reach(Enum):
    """Which items a remark about an alloy speaks of."""

    FOLLOWING = auto()
    PRECEDING = auto()
    EITHER = auto()


class _Placed(NamedTuple):
    """A remark, with the runs of items between it and the neighbouring remarks."""

    remark: Phrase
    before: list[Mention]
    after: list[Mention]
    is_replaced: bool  # a later heading stands between it and the items


class _Outline(NamedTuple):
    """How a paragraph or an order begins and ends, which shows where its alloys are written."""

    begins_with_item: bool
    ends_with_item: bool


def items_with_alloys(parts: list[Part], finder: AlloyFinder) -> list[Mention]:
    """Return the order's items, each with what the remarks say of its alloy."""
    _repeat_alloys(_items_among(parts))
    spreader = _Spreader(parts, finder)
    remarks = list(_placed_remarks(parts))
    # Names come first, so that a grade such as H900 can then find the items of its alloy.
    for placed in remarks:
        if placed.remark.names_a_material:
            spreader.spread_name(placed)
    for placed in remarks:
        if not placed.remark.names_a_material:
            spreader.spread_grade(placed)
    return spreader.items


def _repeat_alloys(items: list[Mention]) -> None:
    """Give an item that asks for `the same material` the alloy that the item before it names."""
    for previous, item in pairwise(items):
        earlier, phrase = previous.phrase, item.phrase
        if not phrase.has(Role.SAME_ALLOY) or item.is_named or phrase.has(Role.NEGATION, *UNSURE):
            continue
        if previous.is_named and not (earlier.is_negated or earlier.is_tangled):
            phrase.shared_alloy = (earlier.shared_alloy + earlier.alloy)[: MOST_WORDS + 1]


def _placed_remarks(parts: list[Part]) -> Iterator[_Placed]:
    """Yield each remark that speaks of a material. A name or a heading ends a run of items."""
    relevant = [part for part in parts if isinstance(part, Mention) or part.alloy]
    groups = [list(group) for _, group in groupby(relevant, _ends_a_run)]
    runs = [[], *map(_items_among, groups), []]
    for number, group in enumerate(groups):
        yield from _placed_between(group, before=runs[number], after=runs[number + 2])


def _items_among(parts: list[Part]) -> list[Mention]:
    return [part for part in parts if isinstance(part, Mention)]


def _placed_between(
    group: list[Part], before: list[Mention], after: list[Mention]
) -> Iterator[_Placed]:
    remarks = [part for part in group if isinstance(part, Phrase)]
    last_heading = max((each.start for each in remarks if _is_a_heading(each)), default=0)
    for remark in remarks:
        yield _Placed(remark, before, after, is_replaced=remark.start < last_heading)


def _ends_a_run(part: Part) -> bool:
    return isinstance(part, Phrase) and (part.names_a_material or part.ends_in_colon)


def _is_a_heading(remark: Phrase) -> bool:
    return remark.ends_in_colon and has_any(remark.alloy, Role.NAME)


def _outlines(parts: list[Part]) -> dict[int | None, _Outline]:
    """Return the outline of each paragraph by its number, and the whole order's under None."""
    groups: dict[int | None, list[bool]] = {}
    for part in parts:
        is_item = isinstance(part, Mention)
        if is_item or phrase_of(part).names_a_material:
            groups.setdefault(phrase_of(part).stretch.paragraph, []).append(is_item)
            groups.setdefault(None, []).append(is_item)
    return {paragraph: _Outline(group[0], group[-1]) for paragraph, group in groups.items()}


class _Spreader:
    """Spreads the remarks of one order."""

    def __init__(self, parts: list[Part], finder: AlloyFinder) -> None:
        self.items = _items_among(parts)
        self._finder = finder
        self._outlines = _outlines(parts)
        self._heard: dict[int, set[tuple[object, ...]]] = {}  # the remarks on each list of items

    def spread_name(self, placed: _Placed) -> None:
        """Spread a remark that names a material."""
        remark = placed.remark
        reach = self._reach(placed)
        if reach is _Reach.EITHER:
            self._cast_doubt(remark, placed.before)
            self._cast_doubt(remark, placed.after)
        elif reach is _Reach.PRECEDING:
            is_last_word = not placed.after and remark.has(Role.ALL, *UNSURE)
            self._spread_back(remark, self.items if is_last_word else placed.before)
        elif placed.is_replaced:
            self._qualify(remark, self.items, otherwise=[])
        else:
            self._spread_forward(remark, placed.after)

    def spread_grade(self, placed: _Placed) -> None:
        """Spread a remark such as `H1150 please`, which names no alloy."""
        is_heading = placed.remark.ends_in_colon and placed.after
        items = placed.after if is_heading else self.items
        self._qualify(placed.remark, items, otherwise=items)

    def _reach(self, placed: _Placed) -> _Reach:
        """Tell by its words, or else by the blank lines around it, what a remark speaks of."""
        remark, before, after, _ = placed
        if not after or (before and remark.has(Role.ABOVE)):
            return _Reach.PRECEDING
        if not before or remark.ends_in_colon or remark.has(Role.BELOW):
            return _Reach.FOLLOWING
        paragraph = remark.stretch.paragraph
        touches_before = before[-1].phrase.stretch.paragraph == paragraph
        touches_after = after[0].phrase.stretch.paragraph == paragraph
        if touches_before != touches_after:
            return _Reach.PRECEDING if touches_before else _Reach.FOLLOWING
        return self._reach_in_a_list(placed, self._outlines[paragraph if touches_before else None])

    def _reach_in_a_list(self, placed: _Placed, outline: _Outline) -> _Reach:
        """Between two items, an alloy is written as the list's first or last one is."""
        remark, before, after, _ = placed
        if before[-1].is_named and not after[0].is_named:
            repeats_it = self._alloys(before[-1]) & self._finder.named_by(remark.alloy)
            return _Reach.PRECEDING if repeats_it else _Reach.FOLLOWING
        if not outline.begins_with_item:
            return _Reach.FOLLOWING if outline.ends_with_item else _Reach.EITHER
        if outline.ends_with_item and not after[-1].is_named:
            return _Reach.EITHER
        return _Reach.PRECEDING

    def _spread_forward(self, heading: Phrase, run: list[Mention]) -> None:
        if not self._is_new(heading, run, "gives"):
            return
        is_taken = _give(heading, _under(heading, run))
        for item in run:
            if item.phrase.alloy_may_be_a_count:
                _add(item, heading, heading.alloy, gives=False)
        if heading.has(Role.CHANGE):
            self._qualify(heading, self.items, otherwise=run)
        elif is_taken:
            self._qualify(heading, run, otherwise=[])
        else:  # no item needs it, so if it is stated, it is meant for items that say otherwise
            scope = run if heading.ends_in_colon else self.items
            is_stated = is_sure(heading) or heading.has(Role.ALL, Role.SOME)
            self._qualify(heading, scope, otherwise=run if is_stated else [])
        self._cast_doubt_on_quoted(heading, run)

    def _spread_back(self, remark: Phrase, run: list[Mention]) -> None:
        if not self._is_new(remark, run, "gives"):
            return
        is_taken = _give(remark, run)
        if remark.has(Role.ALL, Role.SOME) and not _is_about_one_alloy(remark):
            self._cast_doubt(remark, run)
        if is_taken:
            self._qualify(remark, run, otherwise=[])
        else:
            self._qualify(remark, self.items, otherwise=run)

    def _cast_doubt_on_quoted(self, remark: Phrase, run: list[Mention]) -> None:
        """Any other alloy that a reply names may replace that of the items which it quotes."""
        quoted = [item for item in run if item.phrase.stretch.is_quoted]
        if remark.stretch.is_quoted or not has_any(remark.alloy, Role.NAME):
            return
        named = self._finder.named_by(remark.alloy)
        if not any(named & self._alloys(item) for item in quoted):
            for item in quoted:
                _add(item, remark, remark.alloy, gives=False)

    def _cast_doubt(self, remark: Phrase, items: list[Mention]) -> None:
        if self._is_new(remark, items, "doubts"):
            for item in items:
                _add(item, remark, remark.alloy, gives=False)

    def _qualify(self, remark: Phrase, items: list[Mention], otherwise: list[Mention]) -> None:
        """Give a remark's words to the items of the alloys that they are about.

        If no word is about any of the items, the whole remark goes to those of `otherwise`.
        """
        words = [word for word in remark.alloy if word.role is not Role.FAMILY]
        purpose = f"qualifies, or else {otherwise[0].phrase.start if otherwise else 'nothing'}"
        if not words or not self._is_new(remark, items, purpose):
            return
        if not self._give_to_its_alloys(remark, words, items):
            gives = is_sure(remark) and not remark.names_a_material
            for item in otherwise:
                _add(item, remark, words, gives)

    def _give_to_its_alloys(self, remark: Phrase, words: list[Token], items: list[Mention]) -> bool:
        """Give each word to the items of its alloy, and return whether there are any.

        A word that is about none of their alloys goes with the remark's other words.
        """
        alloys = [self._alloys(item) for item in items]
        meanings = {word: self._finder.could_mean(word) for word in words}
        foreign = _foreign_words(remark, meanings, set().union(*alloys))
        gives = is_sure(remark)
        is_about_some = False
        for item, its_alloys in zip(items, alloys, strict=True):
            about_it = [word for word in words if meanings[word] & its_alloys]
            if about_it:
                is_about_some = True
                _add(item, remark, about_it + foreign, gives)
        return is_about_some

    def _alloys(self, item: Mention) -> set[str]:
        phrase = item.phrase
        return self._finder.named_by(phrase.alloy[:MOST_WORDS] + phrase.shared_alloy + item.given)

    def _is_new(self, remark: Phrase, items: list[Mention], purpose: str) -> bool:
        """Whether these items have yet to hear this remark. This bounds the work on any order."""
        if not items:
            return False
        heard = self._heard.setdefault(id(items), set())
        words = [word.text for word in remark.alloy]
        gist = (purpose, remark.is_negated, is_sure(remark), frozenset(remark.roles), *words)
        if gist in heard or len(heard) > _MOST_REMARKS:
            return False
        heard.add(gist)
        if len(heard) > _MOST_REMARKS:
            for item in items:
                item.is_disputed = True
        return True


def _foreign_words(
    remark: Phrase, meanings: dict[Token, frozenset[str]], ordered: set[str]
) -> list[Token]:
    """Return the words that go to every item which the remark is about. A change sends all."""
    if remark.is_negated or remark.has(Role.CHANGE):
        return list(meanings)
    return [word for word, alloys in meanings.items() if alloys.isdisjoint(ordered)]


def _under(heading: Phrase, run: list[Mention]) -> Iterator[Mention]:
    """Yield the items of a heading, up to a line that begins something else."""
    is_general = heading.has(Role.ALL, Role.MATERIAL_LABEL)
    for item in run:
        if item.phrase.stretch.is_quoted != heading.stretch.is_quoted and not is_general:
            return
        for remark in item.preceded_by:
            if remark.start > heading.start and _interrupts(remark, item is run[0], is_general):
                return
        yield item


def _interrupts(remark: Phrase, is_before_first_item: bool, heading_is_general: bool) -> bool:
    """Whether a line ends a heading's reach. Any word that we do not know could be an alloy."""
    if is_before_first_item:
        is_label = remark.ends_in_colon and not remark.has(*SENTENCE)
        return is_label and bool(remark.unknown)
    if remark.unknown:
        return True
    return not heading_is_general and (remark.ends_in_colon or remark.has(Role.AND))


def _is_about_one_alloy(remark: Phrase) -> bool:
    """Whether it is as `All 17-4 to be H900`, which says nothing of the other alloys."""
    said = [token for token in remark.tokens if token.text not in ("the", "of")]
    for position, token in enumerate(said):
        if token.role is Role.ALL and token_at(said, position + 1).role is Role.NAME:
            return has_any(said[position + 2 : position + 6], Role.PROSE, Role.BOLT, Role.GRADE)
    return False


def _give(remark: Phrase, items: Iterable[Mention]) -> bool:
    """Offer a remark's alloy to the items that name no material. Return whether there are any."""
    takers = [item for item in items if not item.is_named]
    is_stated = is_sure(remark) and _states_the_alloy(remark)
    for item in takers:
        gives = is_stated and not _is_of_other_products(remark, item.phrase)
        _add(item, remark, remark.alloy, gives)
    return bool(takers)


def _is_of_other_products(remark: Phrase, item: Phrase) -> bool:
    """`Studs in 2205` says nothing sure of the screws."""
    if not item.product or not remark.product or remark.ends_in_colon:
        return False
    ours, theirs = item.product.text, remark.product.text
    return not theirs.startswith("fasten") and ours.startswith(_STUDS) != theirs.startswith(_STUDS)


def _states_the_alloy(remark: Phrase) -> bool:
    """Whether the alloy stands as in `all in 2205`, and not as in `our tank is 2205`."""
    tokens = remark.tokens[:_LONGEST_STATEMENT]
    first = next((at for at, token in enumerate(tokens) if token.role in MATERIALS), None)
    if first is None or describes_a_structure(tokens, first):
        return False
    if remark.has(Role.MATERIAL_LABEL) or (remark.ends_in_colon and remark.has(Role.BOLT)):
        return True
    before = token_at(tokens, first - 1)
    may_precede = (Role.STOP, Role.BOLT, Role.QUANTITY, Role.NUMBER, *POINTING, *PAUSES)
    return before.role in may_precede or before.text in vocabulary.BEFORE_A_STATED_ALLOY


def _add(item: Mention, remark: Phrase, words: list[Token], gives: bool) -> None:
    """Add a remark's words to an item: as part of its alloy, or else as doubts."""
    known = {word.text for word in item.phrase.alloy[:MOST_WORDS] + item.given}
    new = [word for word in words if word.text not in known]
    if remark.is_negated and not new:
        item.is_disputed = True
    if not gives:
        doubts = {word.text: word for word in item.doubts + new}
        item.doubts = list(doubts.values())[: MOST_WORDS + 1]
    elif new:
        item.given = (item.given + new)[: MOST_WORDS + 1]
        item.giver = item.giver or remark
