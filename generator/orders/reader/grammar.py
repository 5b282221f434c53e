"""The grammar of an item: which token is its quantity, its size, its length and its alloy.

Each step takes a phrase's tokens and returns them, some in a new role. No token is dropped, so the
roles at the end account for every word.
"""

from collections.abc import Iterator

from generator.datasheet.engineering.sizes import LONGEST
from generator.orders.reader import vocabulary
from generator.orders.reader.sentences import (
    NEARBY,
    NO_TOKEN,
    clause_after,
    clause_before,
    token_at,
)
from generator.orders.reader.tokens import Token, has_any
from generator.orders.reader.vocabulary import (
    FITTINGS,
    LENGTHS,
    MATERIALS,
    PAUSES,
    PRODUCTS,
    SEPARATORS,
    SIZE_PARTS,
    SIZES,
    Concern,
    Role,
)

_SHORTEST_PART_NUMBER = 5  # digits


def parsed(tokens: list[Token]) -> list[Token]:
    """Return the tokens of one phrase, each in its final role."""
    steps = _with_denials, _with_fittings, _with_joint, _with_numbers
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
        if token.role is Role.FOR and seen & PRODUCTS:
            return tokens[:position]
        if token.role is Role.WITH and seen & (PRODUCTS | SIZES):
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
    """`No coating` and `temperature: ambient` raise no concern. `Not 2205` denies the alloy."""
    for position, token in enumerate(tokens):
        following = clause_after(tokens, position)[:4] if token.role is Role.NEGATION else []
        if token.role is Role.CONCERN and _is_dismissed(tokens, position):
            yield token._replace(role=Role.DESCRIPTIVE, meaning="")
        elif has_any(following, *MATERIALS, Role.SERIES, Role.DIAMETER):
            yield token.read_as(Role.DENIAL)
        elif has_any(following[:1], Role.CONCERN) and _is_dismissed(tokens, position + 1):
            yield token.read_as(Role.LINK)
        else:
            yield token


def _is_dismissed(tokens: list[Token], position: int) -> bool:
    """Whether a concern stands as in `not plated`, `coating: none` or `temperature: ambient`."""
    if token_at(tokens, position - 1).text in ("no", "not", "non", "without"):
        return True
    following = [token for token in tokens[position + 1 : position + 4] if token.text != "is"]
    if token_at(following, 0).role is Role.COLON:
        del following[0]
    is_word = not tokens[position].text[0].isdigit()
    return is_word and token_at(following, 0).text in ("none", "n/a", "ambient", "room")


def _with_fittings(tokens: list[Token]) -> Iterator[Token]:
    """In a clause such as `with two 316 nuts`, the count and the alloy are not the bolt's."""
    product = product_of(tokens)
    clauses = [(clause, _is_an_extra(clause, product)) for clause in _clauses(tokens)]
    is_named = any(has_any(clause, Role.NAME) for clause, is_extra in clauses if not is_extra)
    for clause, is_extra in clauses:
        is_of_all = is_extra and not is_named and _names_the_whole_set(clause)
        for position, token in enumerate(clause):
            if is_extra and not is_of_all and _stands_as_an_alloy(clause, position):
                yield token.read_as(Role.NUT_ALLOY)
            elif is_extra and token.role in (Role.NUMBER, Role.QUANTITY):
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


def _stands_as_an_alloy(clause: list[Token], position: int) -> bool:
    """Whether the token is a material, or a word that we do not know before `nuts`."""
    role, following = clause[position].role, token_at(clause, position + 1).role
    return role in MATERIALS or (role is Role.UNKNOWN and following is Role.NUT)


def _names_the_whole_set(clause: list[Token]) -> bool:
    """Whether the alloy closes the clause, as in `studs and nuts in 2205`."""
    first_fitting = next(at for at, token in enumerate(clause) if token.role in FITTINGS)
    has_own_alloy = any(_stands_as_an_alloy(clause, at) for at in range(first_fitting))
    return clause[0].role in (Role.WITH, Role.AND) and not has_own_alloy


def _with_joint(tokens: list[Token]) -> Iterator[Token]:
    """What an item is for says nothing of its alloy. A material there may be a tapped hole's."""
    purpose: list[Token] = []  # the words so far of a clause such as `for a brass block`
    follows_size = False
    for token in tokens:
        follows_size = follows_size or token.role in SIZES
        if _begins_a_purpose(token, follows_size):
            purpose = [token]
        elif token.role in PAUSES | SIZES or token.text == "in":
            purpose = []
        elif purpose:
            purpose.append(token)
        is_of_the_joint = token.role in (Role.NAME, Role.FAMILY) and 0 < len(purpose) <= 4
        goes_into = token.role is Role.INTO and follows_size
        if is_of_the_joint or goes_into:
            start = purpose[0].start if purpose else token.start
            yield token._replace(role=Role.CONCERN, meaning=Concern.TAPPED_HOLE, start=start)
        elif purpose and token.role in (Role.CODE, Role.NUMBER):
            yield token.read_as(Role.UNKNOWN)
        else:
            yield token


def _begins_a_purpose(token: Token, follows_size: bool) -> bool:
    """Before the size, `for` is that of `a quote for 2205 bolts`."""
    if token.role is Role.FOR:
        return follows_size
    return token.role is Role.INTO or token.meaning is Concern.TAPPED_HOLE


def _with_numbers(tokens: list[Token]) -> Iterator[Token]:
    """Make each bare number the item's number, its quantity or a length. Any other stays one."""
    sizes = (place for place, token in enumerate(tokens) if token.role in SIZES)
    first_size = next(sizes, len(tokens))
    roles: dict[int, Role] = {}
    counts: list[int] = []  # the places of the numbers that could be the quantity
    last = NO_TOKEN.role  # of the last token that does not merely join others
    for position, token in enumerate(tokens):
        following = token_at(tokens, position + 1)
        if token.role is not Role.NUMBER:
            pass
        elif len(token.text) >= _SHORTEST_PART_NUMBER and position != first_size - 1:
            roles[position] = Role.PART
        elif position > first_size and following.text in vocabulary.COUNTED_WORDS:
            roles[position] = Role.DESCRIPTIVE
        elif last in SIZE_PARTS and _is_a_length(tokens, position, last, bool(counts)):
            roles[position] = Role.LENGTH
        elif position < first_size or not _is_among_unknown_words(tokens, position):
            counts.append(position)
        if token.role not in SEPARATORS and token.text not in vocabulary.RANGE_WORDS:
            last = roles.get(position, token.role)
    roles |= _counting_roles(tokens, counts, first_size)
    for position, token in enumerate(tokens):
        yield token.read_as(roles[position]) if position in roles else token


def _is_among_unknown_words(tokens: list[Token], position: int) -> bool:
    return has_any(clause_before(tokens, position) + clause_after(tokens, position), Role.UNKNOWN)


def _counting_roles(tokens: list[Token], counts: list[int], first_size: int) -> dict[int, Role]:
    """A number that opens the line is the item's own, if another gives the quantity."""
    is_counted = has_any(tokens, Role.QUANTITY)
    roles = {}
    if counts[:1] == [0] and (is_counted or len(counts) > 1):
        roles[0] = Role.ITEM_NUMBER
        counts = counts[1:]
    if counts and not is_counted:
        leading = [position for position in counts if position < first_size]
        roles[leading[-1] if leading else counts[0]] = Role.QUANTITY
    return roles


def _is_a_length(tokens: list[Token], position: int, last: Role, follows_a_count: bool) -> bool:
    """Whether a bare number right after a size, or after its lengths, is one more length."""
    joint = token_at(tokens, position - 1)
    if joint.text == "(":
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
