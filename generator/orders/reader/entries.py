"""Tells an order's items from the remarks around them, and joins the lines of each item."""

from collections.abc import Iterator
from itertools import takewhile

from generator.orders.reader.context import Mention, items_of_a_sentence
from generator.orders.reader.layout import Stretch
from generator.orders.reader.phrases import POINTING, UNREAD, Phrase
from generator.orders.reader.sentences import token_at
from generator.orders.reader.vocabulary import (
    ANSWERS,
    BESIDE_THE_POINT,
    FITTINGS,
    MATERIALS,
    PRODUCTS,
    SEPARATORS,
    SMALL_WORDS,
    Concern,
    Role,
)

Part = Mention | Phrase  # an item or a remark

_MOST_LINES = 10  # of one item
# A sentence of nothing but these is beside the point, as a plain request for a quote is.
PLAIN = {*SMALL_WORDS, *BESIDE_THE_POINT, Role.COPULA, Role.BOLT, Role.QUANTITY} - {Role.INTO}
# No name or address has one of these.
_ABOUT_AN_ORDER = {
    *(Role.PITCH, Role.BY, Role.GRADE, Role.TREATMENT, Role.SERIES, Role.MATERIAL_LABEL),
    *(Role.PROSE, Role.ALL, Role.LUBRICANT, Role.NEGATION, *POINTING, *FITTINGS),
}
_LEGAL_WORDS = "confidential", "privileged", "intended recipient", "addressee", "notify the sender"


def parts_of(sentences: list[list[Phrase]]) -> list[Part]:
    """Return the order's items and remarks, without its addresses and legal notices."""
    parts: list[Part] = []
    for first, *others in sentences:
        if others:
            parts += items_of_a_sentence([first, *others])
        elif not _is_an_address_or_a_notice(first):
            parts.append(first)
        elif first.concerns or any(word.text[-1].isdigit() for word in first.only(Role.NAME)):
            parts.append(first.as_unread())  # `Acme Flange` may be a name, or may be none
    has_sizes = any(phrase_of(part).has_size for part in parts)
    parts = list(_with_lines_joined(parts))
    for position, part in enumerate(parts):
        following = phrase_of(parts[position + 1]) if position + 1 < len(parts) else None
        if isinstance(part, Phrase) and _is_an_item(part, following, has_sizes):
            parts[position] = Mention(part)
    return parts


def phrase_of(part: Part) -> Phrase:
    """Return the words of an item or a remark."""
    return part.phrase if isinstance(part, Mention) else part


def items_among(parts: list[Part]) -> list[Mention]:
    """Return the parts that are items."""
    return [part for part in parts if isinstance(part, Mention)]


def is_beside_the_point(remark: Phrase) -> bool:
    """Whether we know every word of a remark, and none of them could bear on a torque."""
    is_a_label = remark.words[0].role is Role.ITEM_NUMBER and len(remark.words) <= 2
    if remark.concerns or remark.has(Role.SIZE_LABEL, Role.MATERIAL_LABEL):
        return False
    return is_a_label or remark.is_made_of(PLAIN)


def _is_an_address_or_a_notice(phrase: Phrase) -> bool:
    """A name may be made of any words, and so may an email's legal notice."""
    if phrase.stretch.is_address:
        has_figure = any(word.text[0].isdigit() for word in phrase.concerns)
        return not has_figure and not phrase.has(*_ABOUT_AN_ORDER)
    is_about_goods = phrase.size or phrase.has(*MATERIALS, *PRODUCTS, Role.AMOUNT, Role.NUMBER)
    is_legal = phrase.is_a_sentence and any(words in phrase.text.lower() for words in _LEGAL_WORDS)
    return is_legal and not is_about_goods


def _is_an_item(phrase: Phrase, following: Phrase | None, order_has_sizes: bool) -> bool:
    """An item has a size, or else names goods: with a count, or as an entry of a list."""
    if phrase.has_size or phrase.has(*ANSWERS):
        return True
    is_named = phrase.has(Role.NAME)
    if not order_has_sizes and is_named:
        return True
    if phrase.ends_in_colon:
        return False
    if phrase.has(Role.QUANTITY):
        return _counts_goods(phrase)
    if phrase.is_a_sentence or phrase.has(*POINTING):
        return False
    if phrase.stretch.cells:
        filled = [cell for cell in phrase.stretch.cells if cell.text]
        return len(filled) > 1 and bool(phrase.product or not is_beside_the_point(phrase))
    if following and following.has_size:
        is_needed = is_named and not following.names_a_material
        if is_needed or following.stretch.indent > phrase.stretch.indent:
            return False  # it is their heading
    if phrase.stretch.bullet and phrase.words[-1].role is Role.STRUCTURE:
        is_a_joint = any(word.meaning is Concern.TAPPED_HOLE for word in phrase.concerns)
        return not is_a_joint and not phrase.has(Role.FOR, Role.INTO, Role.LINK, Role.COLON)
    if phrase.is_of(Role.BOLT):
        return is_named or phrase.is_listed or phrase.product in phrase.concerns
    return is_named and phrase.has(Role.BY)


def _counts_goods(phrase: Phrase) -> bool:
    """`We need 40 bolts` and `2 brackets` order something. `They take 2 nuts each` does not."""
    said = [token for token in phrase.tokens if token.role not in (*SEPARATORS, Role.ITEM_NUMBER)]
    opens_with_it = said[0].role is Role.QUANTITY
    is_bare = phrase.only(Role.QUANTITY)[0].first_role is Role.NUMBER
    is_one_more = opens_with_it and token_at(said, 1).role is Role.LINK  # 20 of the longer ones
    if phrase.is_a_sentence and not is_one_more:
        is_named_goods = phrase.has(Role.NAME) and bool(phrase.product or not is_bare)
        return (phrase.is_of(Role.BOLT) or is_named_goods) and not phrase.has(*POINTING, Role.ALL)
    if phrase.product or phrase.has(Role.PART):
        return True
    is_something = phrase.has(Role.NAME, *UNREAD) or bool(phrase.concerns)
    if phrase.has(Role.PAPERWORK) and not phrase.has(Role.NAME):  # 2 copies of the certs
        return False
    return is_something and (opens_with_it or not is_bare or bool(phrase.stretch.bullet))


def _with_lines_joined(parts: list[Part]) -> Iterator[Part]:
    """Yield the parts, with each item's other lines and sentences as a part of it."""
    position = 0
    while position < len(parts):
        part, *following = parts[position : position + _MOST_LINES]
        position += 1
        if isinstance(part, Phrase):
            while following and isinstance(following[0], Phrase) and _opens(part, following[0]):
                part = part.joined_with(phrase_of(following.pop(0)))
                position += 1
            for rest in _continuation(part, following) if part.has_size else []:
                part = part.joined_with(rest)
                position += 1
        yield part


def _opens(line: Phrase, rest: Phrase) -> bool:
    """Whether a line such as `Item 1` or `50 pcs 2205 bolts` goes on, down to its size."""
    if line.has_size or line.stretch.paragraph != rest.stretch.paragraph or rest.is_listed:
        return False
    if line.ends_in_colon or line.stretch.cells or line.has(*POINTING):
        return False
    is_numbered = line.words[0].role is Role.ITEM_NUMBER
    is_counted = line.product is not None and line.has(Role.QUANTITY)
    goes_on = rest.has_size or (is_numbered and rest.stretch.indent > line.stretch.indent)
    is_said_twice = line.roles & rest.roles & {Role.QUANTITY, Role.NAME, Role.BOLT}
    return (is_numbered or is_counted) and goes_on and not is_said_twice


def _continuation(item: Phrase, following: list[Part]) -> list[Phrase]:
    """Return the phrases after an item that speak of it alone.

    They are no sentences, and stand on its line, indented under it, or before its quantity.
    """
    lines = []
    for part in following:
        if not isinstance(part, Phrase) or not _could_continue(item, part):
            break
        lines.append(part)
    is_counted = any(word.role is Role.QUANTITY for word in item.words)
    for count, line in enumerate(lines, 1):
        is_a_count = line.words[0].role is Role.QUANTITY and line.roles <= PLAIN - {Role.BOLT}
        if is_a_count and not is_counted:
            return lines[:count]
    return list(takewhile(lambda line: _is_on_or_under(item.stretch, line.stretch), lines))


def _is_on_or_under(item: Stretch, line: Stretch) -> bool:
    return line is item or line.indent > item.indent


def _could_continue(item: Phrase, line: Phrase) -> bool:
    if line.has_size or line.is_a_sentence or line.ends_in_colon or line.has(*POINTING):
        return False
    if line.stretch is item.stretch:
        return not (line.names_a_material and line.has(*UNREAD))
    is_indented = line.stretch.indent > item.stretch.indent
    is_an_entry = line.stretch.cells or (line.stretch.bullet and not is_indented)
    is_numbered = line.words[0].role is Role.ITEM_NUMBER or (item.product and line.is_of(Role.BOLT))
    return line.stretch.paragraph == item.stretch.paragraph and not is_an_entry and not is_numbered
