"""The grammar of an item: which token is its quantity, its size, its length and its alloy.

Each step takes a phrase's tokens and returns them, some in a new role. No token is dropped, so the
roles at the end account for every word.
"""

from collections.abc import Iterator

from generator.datasheet.engineering.sizes import LONGEST
from generator.orders.reader.sentences import NEARBY, clause_after, clause_before
from generator.orders.words import vocabulary
from generator.orders.words.tokens import NO_TOKEN, Token, has_any, token_at
from generator.orders.words.vocabulary import (
    FITTINGS,
    LENGTHS,
    MATERIALS,
    PRODUCTS,
    SEPARATORS,
    SIZE_PARTS,
    SIZES,
    Role,
)

_SHORTEST_PART_NUMBER = 5  # digits
_COUNTS = Role.NUMBER, Role.QUANTITY


def parsed(tokens: list[Token]) -> list[Token]:
    """Return the tokens of one phrase, each in its final role."""
    steps = _with_denials, _with_fittings, _with_codes, _with_numbers
    for step in steps:
        tokens = list(step(tokens))
    return tokens


def product_of(tokens: list[Token]) -> Token | None:
    """Return the word for what is ordered: a bolt before a nut, and a nut before a washer."""
    products = {token.role: token for token in reversed(_subject(tokens)) if token.role in PRODUCTS}
    if Role.BOLT in products:
        return products[Role.BOLT]
    if _orders_bolts_unnamed(tokens):
        return None
    return products.get(Role.NUT) or products.get(Role.UNTIGHTENED)


def _subject(tokens: list[Token]) -> list[Token]:
    """Return the phrase without its end, as that of `washers for bolts` or `1/2-13 with nuts`."""
    seen: set[Role] = set()
    for position, token in enumerate(tokens):
        if (token.text == "for" or token.role is Role.WITH) and seen & (PRODUCTS | SIZES):
            return tokens[:position]
        seen.add(token.role)
    return tokens


def _orders_bolts_unnamed(tokens: list[Token]) -> bool:
    """Whether its nuts or washers follow a thread's length, or a count after the size."""
    first = next((at for at, token in enumerate(tokens) if token.role in FITTINGS), 0)
    earlier, clause = tokens[:first], clause_before(tokens, first)
    follows_size = has_any(earlier, *SIZES) and not has_any(clause, *SIZES)
    is_counted = follows_size and has_any(clause, Role.NUMBER)
    return is_counted or (has_any(earlier, Role.PITCH) and has_any(earlier, Role.BY))


def _with_denials(tokens: list[Token]) -> Iterator[Token]:
    """`No coating` and `temperature: ambient` are no terms. The alloy of `not 2205` is unread."""
    for position, token in enumerate(tokens):
        earlier = clause_before(tokens, position)[:4]
        is_denied = any(word.text in vocabulary.NEGATIONS for word in earlier)
        denies_a_term = token.text in vocabulary.NEGATIONS and _is_dismissed(tokens, position + 1)
        if denies_a_term or _is_dismissed(tokens, position):
            yield token._replace(role=Role.DESCRIPTIVE, meaning="")
        elif is_denied and token.role in (*MATERIALS, Role.SERIES):
            yield token.read_as(Role.UNKNOWN)
        else:
            yield token


def _is_dismissed(tokens: list[Token], position: int) -> bool:
    """Whether a term stands as in `not plated`, `coating: none` or `temperature: ambient`."""
    if token_at(tokens, position).role is not Role.TERM:
        return False
    if token_at(tokens, position - 1).text in vocabulary.NEGATIONS:
        return True
    following = [
        each for each in tokens[position + 1 : position + 3] if each.role is not Role.COLON
    ]
    is_word = not tokens[position].text[0].isdigit()
    return is_word and token_at(following, 0).text in ("none", "n/a", "ambient")


def _with_fittings(tokens: list[Token]) -> Iterator[Token]:
    """In a clause such as `with two 316 nuts`, the count and the alloy are not the bolt's."""
    product = product_of(tokens)
    clauses = [(clause, _is_an_extra(clause, product)) for clause in _clauses(tokens)]
    is_named = any(has_any(clause, Role.NAME) for clause, is_extra in clauses if not is_extra)
    for clause, is_extra in clauses:
        is_of_all = is_extra and not is_named and _names_the_whole_set(clause)
        fittings = [token.start for token in clause if token.role in FITTINGS]
        for token in clause:
            if is_extra and not is_of_all and token.role in MATERIALS:
                yield token.read_as(Role.NUT_ALLOY)
            elif is_extra and token.role in _COUNTS and token.start <= fittings[-1]:
                yield token.read_as(Role.DESCRIPTIVE)
            else:
                yield token


def _clauses(tokens: list[Token]) -> list[list[Token]]:
    """Cut before each separator, but not within `(2) nuts`, `nuts: 316` or `nuts (316)`."""
    clauses: list[list[Token]] = [[]]
    for position, token in enumerate(tokens):
        before, after = token_at(tokens, position - 1), token_at(tokens, position + 1)
        holds_a_count = token.text in "()" and Role.NUMBER in (before.role, after.role)
        labels_a_fitting = token.text in ":(" and before.role in FITTINGS
        if token.role in (*SEPARATORS, Role.WITH) and not holds_a_count and not labels_a_fitting:
            clauses.append([])
        clauses[-1].append(token)
    return [clause for clause in clauses if clause]


def _is_an_extra(clause: list[Token], product: Token | None) -> bool:
    """Whether a clause is about nuts or washers that come with what is ordered."""
    if not has_any(clause, *FITTINGS) or has_any(clause, *SIZES, Role.BOLT):
        return False
    return clause[0].role is Role.WITH or product not in clause


def _names_the_whole_set(clause: list[Token]) -> bool:
    """Whether the alloy closes the clause, as in `studs and nuts in 2205`."""
    first_fitting = next(at for at, token in enumerate(clause) if token.role in FITTINGS)
    has_own_alloy = has_any(clause[:first_fitting], *MATERIALS)
    return clause[0].role in (Role.WITH, Role.AND) and not has_own_alloy


def _with_codes(tokens: list[Token]) -> Iterator[Token]:
    """A code that we do not know is of the alloy if it stands by it, or in the place of one."""
    is_named = has_any(tokens, Role.NAME)
    for position, token in enumerate(tokens):
        before, after = token_at(tokens, position - 1), token_at(tokens, position + 1)
        is_by_the_alloy = has_any([before, after], *MATERIALS, Role.MATERIAL_LABEL)
        is_in_its_place = not is_named and before.role is not Role.UNKNOWN
        is_stray = token.role is Role.CODE and not is_by_the_alloy and not is_in_its_place
        yield token.read_as(Role.UNKNOWN) if is_stray else token


def _with_numbers(tokens: list[Token]) -> Iterator[Token]:
    """Make each bare number the item's number, its quantity or a length. Any other stays one."""
    sizes = (place for place, token in enumerate(tokens) if token.role in SIZES)
    first_size = next(sizes, len(tokens))
    roles: dict[int, Role] = {}
    counts: list[int] = []  # the places of the numbers that could be the quantity
    last = NO_TOKEN.role  # of the last token that does not merely join others
    for position, token in enumerate(tokens):
        if token.role is not Role.NUMBER:
            pass
        elif len(token.text) >= _SHORTEST_PART_NUMBER and position != first_size - 1:
            is_among_words = token_at(tokens, position - 1).role is Role.UNKNOWN
            opens_the_item = position < first_size and not is_among_words
            roles[position] = Role.PART if opens_the_item else Role.UNKNOWN
        elif _counts_something_else(tokens, position):
            pass
        elif last in SIZE_PARTS and _is_a_length(tokens, position, last, bool(counts)):
            roles[position] = Role.LENGTH
        elif position < first_size or not _is_among_unknown_words(tokens, position):
            counts.append(position)
        if token.role not in SEPARATORS and token.text not in vocabulary.RANGE_WORDS:
            last = roles.get(position, token.role)
    roles |= _counting_roles(tokens, counts, first_size)
    for position, token in enumerate(tokens):
        yield token.read_as(roles[position]) if position in roles else token


def _counts_something_else(tokens: list[Token], position: int) -> bool:
    """Whether a number stands as in `3 spares` or `RFQ 2210:`."""
    following = token_at(tokens, position + 1)
    if following.role is Role.COLON:
        return position > 0
    return following.role is Role.UNKNOWN and following.text not in vocabulary.RANGE_WORDS


def _is_among_unknown_words(tokens: list[Token], position: int) -> bool:
    return has_any(clause_before(tokens, position) + clause_after(tokens, position), Role.UNKNOWN)


def _counting_roles(tokens: list[Token], counts: list[int], first_size: int) -> dict[int, Role]:
    """A number that opens the line is the item's own, if another gives the quantity."""
    is_counted = has_any(tokens, Role.QUANTITY)
    roles = {}
    is_in_a_sum = token_at(tokens, 1).text in ("x", "+")  # as in `2 x 50 pcs`
    if counts[:1] == [0] and not is_in_a_sum and (is_counted or len(counts) > 1):
        roles[0] = Role.ITEM_NUMBER
        counts = counts[1:]
    if counts and not is_counted:
        leading = [position for position in counts if position < first_size]
        trailing = counts[len(leading) :]
        is_a_reference = leading and token_at(tokens, leading[-1] - 1).role is Role.UNKNOWN
        comes_first = leading and not (trailing and is_a_reference)  # unlike that of `Ref 14`
        roles[leading[-1] if comes_first else trailing[0]] = Role.QUANTITY
    return roles


def _is_a_length(tokens: list[Token], position: int, last: Role, follows_a_count: bool) -> bool:
    """Whether a bare number right after a size, or after its lengths, is one more length."""
    joint = token_at(tokens, position - 1)
    if joint.text == "(" or token_at(tokens, position + 1).text == "per":
        return False
    if joint.role is Role.AND or joint.text in vocabulary.RANGE_WORDS:
        return True
    if last in LENGTHS and joint.text not in ",/":
        return False
    ahead = tokens[position + 1 : position + 1 + NEARBY]
    if last is Role.LENGTH or has_any(ahead, Role.NUMBER, Role.LENGTH):
        return True
    around = tokens[max(0, position - 4 * NEARBY) : position + 4 * NEARBY]
    is_counted = follows_a_count or has_any(around, Role.QUANTITY)
    return is_counted or int(tokens[position].text) < LONGEST
