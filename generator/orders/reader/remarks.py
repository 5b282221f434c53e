"""Lets each remark reach the items that it could concern, with its facts and its unread words."""

from collections.abc import Callable, Container
from itertools import takewhile

from generator.orders.reader.alloys import AlloyFinder
from generator.orders.reader.context import Context, Mention
from generator.orders.reader.entries import PLAIN, Part, is_beside_the_point, items_among
from generator.orders.reader.headings import OF_A_STATEMENT, with_stated_alloys
from generator.orders.reader.phrases import MOST_WORDS, POINTING, UNREAD, Phrase
from generator.orders.reader.sentences import NO_TOKEN
from generator.orders.reader.tokens import Token, has_any, with_role
from generator.orders.reader.vocabulary import (
    FITTINGS,
    MATERIALS,
    PRODUCTS,
    SIZE_PARTS,
    SIZES,
    Concern,
    Role,
)

_FACTS = Role.NUT_ALLOY, Role.LUBRICANT
_ANY_SIZE = {*SIZE_PARTS, Role.BAD_SIZE, Role.AMOUNT}
_OF_AN_ITEM = {Role.QUANTITY, Role.NAME, *SIZES, *PRODUCTS}


def with_remarks(parts: list[Part], added: list[Mention], finder: AlloyFinder) -> list[Mention]:
    """Return the order's items and then those that a person added, with what the remarks say."""
    parts, used = with_stated_alloys(parts, finder)
    ordered = finder.named_by(word for item in items_among(parts) for word in item.alloy)

    def said_by(remark: Phrase) -> Context:
        if remark.start in used:
            return _said_by(remark, [], known=OF_A_STATEMENT)
        return _said_by_unused(remark, ordered, finder)

    return _spread([*parts, *added], said_by)


def _spread(parts: list[Part], said_by: Callable[[Phrase], Context]) -> list[Mention]:
    """A remark reaches every item, unless it cites items by number or is a heading of some."""
    by_number = {item.phrase.number: Context() for item in items_among(parts)}
    everywhere = below = Context()
    items: list[Mention] = []
    for part in parts:
        if isinstance(part, Mention):
            items.append(part.with_context(below))
            everywhere = everywhere.plus(_said_to_others(part))
        elif is_beside_the_point(part):
            continue
        elif _cites_only(part, by_number):
            by_number[part.number] = by_number[part.number].plus(said_by(part))
        elif part.ends_in_colon and not part.has(Role.ABOVE, *POINTING):
            below = below.plus(said_by(part))
        else:
            everywhere = everywhere.plus(said_by(part))
    return [item.with_context(by_number[item.phrase.number].plus(everywhere)) for item in items]


def _cites_only(remark: Phrase, numbers: Container[str | None]) -> bool:
    """Whether it begins with the number of an item, as in `Item 2 runs hot`, and means no other."""
    means_more = remark.has(Role.ALL, Role.AND, Role.QUANTITY, Role.POINTER, Role.NEGATION)
    is_cited = remark.only(Role.ITEM_NUMBER) == remark.tokens[:1] and not remark.stretch.bullet
    return is_cited and not means_more and remark.number in numbers


def _said_by_unused(remark: Phrase, ordered: set[str], finder: AlloyFinder) -> Context:
    """An alloy that has reached no item is doubted, unless paperwork repeats an ordered one."""
    # A code that is no alloy's, as that of `gate C4`, is merely unread.
    words = remark.alloy[: MOST_WORDS + 1]
    words = [each for each in words if each.role is not Role.CODE or finder.could_mean(each)]
    named = [finder.named_by([word]) for word in with_role(words, Role.NAME)]
    is_plain = bool(named) and remark.roles <= PLAIN | {Role.NAME, Role.FAMILY, Role.DESCRIPTIVE}
    if is_plain and ordered and all(ordered <= each for each in named):  # there is no other alloy
        return _said_by(remark, with_role(words, Role.NAME), known={Role.NAME, Role.FAMILY})
    is_paperwork = remark.has(Role.PAPERWORK) or remark.words[0].text == "subject"
    if is_plain and is_paperwork and all(each & ordered for each in named):
        return _said_by(remark, [], known=set())
    return _said_by(remark, words, known=set())


def _said_by(remark: Phrase, doubted: list[Token], known: set[Role]) -> Context:
    """Return what a remark says of its items. It is unread if it has a word that is not `known`."""
    facts = [*remark.concerns, *remark.only(*_FACTS)]
    if remark.has(*FITTINGS) and not remark.has(Role.BOLT):  # Nuts to be 316.
        facts += [word.read_as(Role.NUT_ALLOY) for word in remark.alloy]
        doubted = []
    if remark.has(Role.SERIES) and remark.roles <= OF_A_STATEMENT:
        facts += remark.only(Role.SERIES)
        known = known | OF_A_STATEMENT - MATERIALS
    is_read = bool(facts or known) and remark.is_made_of({*PLAIN, *_FACTS, Role.CONCERN, *known})
    return Context(tuple(facts), (*doubted, *_sizes_in(remark)), () if is_read else (remark.text,))


def _sizes_in(remark: Phrase) -> list[Token]:
    """The `fine` of `that looks fine` is no series."""
    speaks_of_threads = any(word.text.startswith(("thread", "pitch")) for word in remark.tokens)
    is_a_series = speaks_of_threads or remark.roles <= OF_A_STATEMENT
    return [each for each in remark.only(*_ANY_SIZE) if is_a_series or each.text != "fine"]


def _said_to_others(item: Mention) -> Context:
    """An item's unread words stay with it, unless they open its line or point away from it.

    What is no whole item, as `the studs should be 5/8` or `20 nylocks`, may be a remark instead.
    """
    phrase = item.phrase
    if not phrase.text:  # a person has added it
        return Context()
    lubricants = tuple(phrase.only(Role.LUBRICANT))
    if phrase.is_no_fastener and (phrase.is_listed or phrase.has(Role.QUANTITY, Role.STRUCTURE)):
        *_, last = NO_TOKEN, *phrase.only(Role.CONCERN, Role.UNKNOWN, Role.STRUCTURE)
        is_a_finish = last.meaning in (Concern.COATING, Concern.LOCKING)  # and no part that has one
        return Context(lubricants, unread=(phrase.text,) if is_a_finish else ())
    opening = takewhile(lambda each: each.role not in _OF_AN_ITEM, phrase.tokens)
    opens_unread = not phrase.is_listed and has_any(opening, *UNREAD)
    is_whole = phrase.has(Role.QUANTITY) or (phrase.has_size and item.is_named)
    facts = (*phrase.concerns, *lubricants)
    if not is_whole and not phrase.stretch.cells and (phrase.is_a_sentence or opens_unread):
        doubts = (*phrase.only(Role.NAME, Role.GRADE, Role.TREATMENT), *_sizes_in(phrase))
        return Context(facts, doubts, (phrase.text,))
    if not (is_whole and phrase.has_size) and not phrase.is_of(Role.UNTIGHTENED):
        return Context(lubricants, unread=(phrase.text,))
    if phrase.has(*POINTING, Role.ALL, Role.ABOVE):
        return Context(facts, unread=tuple(phrase.unread()))
    return Context(lubricants, unread=tuple(phrase.unread()) if opens_unread else ())
