"""What the rest of an order says about an item, and what one sentence says once for several."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from generator.orders.reader.phrases import MOST_WORDS, Phrase
from generator.orders.reader.tokens import Token, with_role
from generator.orders.reader.vocabulary import FITTINGS, LENGTHS, Concern, Role

MOST_PASSAGES = 50  # that one item lists; a last one then says that there are more


class Context(NamedTuple):
    """Words from elsewhere in the order. It holds each once, and only so many of each kind."""

    facts: tuple[Token, ...] = ()  # concerns, lubricants, the nuts' alloy, a series, lengths
    doubts: tuple[Token, ...] = ()  # the sizes and alloys among words that were not read
    unread: tuple[str, ...] = ()

    def plus(self, other: "Context") -> "Context":
        """Return all that either says."""
        if not any(self) or not any(other):
            return self if any(self) else other
        unread = tuple(dict.fromkeys(self.unread + other.unread))[: MOST_PASSAGES + 1]
        return Context(_few(self.facts + other.facts), _few(self.doubts + other.doubts), unread)


class Mention(NamedTuple):
    """An item, with all that the rest of the order says about it."""

    phrase: Phrase
    context: Context = Context()
    given: tuple[Token, ...] = ()  # words for its alloy
    source: str = ""  # of those, as in `the item before`
    is_tangled: bool = False  # it is unclear which of its sentence's alloys is its own

    @property
    def alloy(self) -> list[Token]:
        """All the words for its alloy."""
        return [*self.given, *self.phrase.alloy[: MOST_WORDS + 1]]

    @property
    def is_named(self) -> bool:
        """Whether anything says what it is made of."""
        return self.phrase.names_a_material or bool(self.source)

    @property
    def alloy_may_be_a_count(self) -> bool:
        """Whether its alloy is a number such as 625 that could as well be its missing quantity."""
        phrase = self.phrase
        if phrase.stretch.cells or phrase.has(Role.QUANTITY, Role.MATERIAL_LABEL, Role.COLON):
            return False
        words = [word.text for word in phrase.alloy]
        return len(words) == 1 and len(words[0]) == 3 and words[0].isdigit()

    def with_alloy(self, words: Iterable[Token], source: str = "") -> "Mention":
        """Return the item with more words for its alloy."""
        given = _few([*self.given, *words])
        return self._replace(given=given, source=self.source or source)

    def with_context(self, context: Context) -> "Mention":
        """Return the item with more that is said about it."""
        return self._replace(context=self.context.plus(context))


def _few(tokens: Iterable[Token]) -> tuple[Token, ...]:
    """Keep each concern once, and one more word of each role than an item may have."""
    kept: dict[str | Concern, Token] = {}
    counts: Counter[Role] = Counter()
    for token in tokens:
        key = token.meaning if isinstance(token.meaning, Concern) else f"{token.role} {token.text}"
        if key not in kept and counts[token.role] <= MOST_WORDS:
            kept[key] = token
            counts[token.role] += 1
    return tuple(kept.values())


def items_of_a_sentence(phrases: list[Phrase]) -> list[Mention]:
    """Return the items of a sentence that has several, each with what is said once for all."""
    shared = Context()
    for phrase in phrases:
        shared = shared.plus(Context(tuple(phrase.concerns), unread=tuple(phrase.unread())))
    series = [(each, word) for each in phrases for word in each.only(Role.SERIES)][:MOST_WORDS]
    first, last = phrases[0], phrases[-1]
    stated = [word for each, word in series if word is first.size[0] or each.has(Role.ALL)]
    possible = [word for _, word in series if word.meaning not in ("UNC", "coarse")]
    shared = shared.plus(Context((*stated, *last.only(Role.NUT_ALLOY))))
    lengths = [each.read_as(Role.LENGTH) for each in with_role(last.size[:MOST_WORDS], *LENGTHS)]
    grades = last.alloy if last.has(Role.ALL) and not last.names_a_material else []
    items = []
    for item in _with_tangles(_with_shared_alloys(phrases)):
        stands_apart = item.phrase.names_a_material and last.names_a_material
        takes_length = not stands_apart and not item.phrase.has(*LENGTHS, *FITTINGS)
        has_pitch = item.phrase.has(Role.PITCH, Role.SERIES)
        own = Context(tuple(lengths if takes_length else ()), () if has_pitch else tuple(possible))
        items.append(item.with_context(shared).with_context(own).with_alloy(grades[:MOST_WORDS]))
    return items


def _with_shared_alloys(phrases: list[Phrase]) -> list[Mention]:
    """Give an alloy to the items after `2205: 1/2-13`, and to those before `3/4-10 in 2205`.

    Among several alloys, only a colon or the word `in` shows that one is shared.
    """
    named = [phrase for phrase in phrases if phrase.names_a_material]
    is_only_alloy = len(named) == 1
    items: list[Mention] = []
    leader: Phrase | None = None
    waiting: list[Phrase] = []  # the items without an alloy since the last that had one
    for phrase in phrases:
        if phrase.words[0].role is Role.SEMICOLON:
            items += _taking_from(leader, waiting)
            leader, waiting = None, []
        if not phrase.names_a_material:
            waiting.append(phrase)
            continue
        if _alloy_leads(phrase):
            giver, leader = leader, phrase if is_only_alloy or phrase.has(Role.COLON) else None
        else:  # after a leader, the items between could be of either
            giver = phrase if not leader and (is_only_alloy or _closes_a_list(phrase)) else None
            leader = None
        items += [*_taking_from(giver, waiting), Mention(phrase)]
        waiting = []
    return items + _taking_from(leader, waiting)


def _taking_from(giver: Phrase | None, takers: list[Phrase]) -> list[Mention]:
    if giver is None or giver.has(Role.DENIAL):
        return list(map(Mention, takers))
    words = tuple(giver.alloy[: MOST_WORDS + 1])
    return [Mention(each, given=words, source="the rest of the sentence") for each in takers]


def _alloy_leads(phrase: Phrase) -> bool:
    return not phrase.size or phrase.alloy[0].start < phrase.size[0].start


def _closes_a_list(phrase: Phrase) -> bool:
    """Whether the phrase is as `and 3/4-10 in 2205`."""
    has_in = any(token.text == "in" for token in phrase.words)
    return phrase.has(Role.ALL) or (has_in and phrase.words[0].role is Role.AND)


def _with_tangles(items: list[Mention]) -> list[Mention]:
    """Mark the items that may have been given a neighbour's alloy.

    An item with an alloy on both sides of its size shows that the sentence was cut in the wrong
    places, as happens when a list has lost its line breaks. In `1/2-13, 2205 3/4-10`, the alloy
    could be that of either size.
    """
    is_miscut = any(_has_names_on_both_sides(item.phrase) for item in items)
    marked = []
    for previous, item in pairwise([None, *items]):
        assert item
        opening = [token.role for token in item.phrase.words[:2]]
        is_between = opening == [Role.COMMA, Role.NAME] and previous and not previous.alloy
        is_tangled = is_between or (is_miscut and opening[0] not in (Role.SEMICOLON, Role.AND))
        marked.append(item._replace(is_tangled=bool(is_tangled)))
    return marked


def _has_names_on_both_sides(phrase: Phrase) -> bool:
    names = phrase.only(Role.NAME)
    return bool(names and phrase.size) and names[0].start < phrase.size[0].start < names[-1].start
