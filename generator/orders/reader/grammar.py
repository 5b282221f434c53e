"""The grammar of an item: which token is its quantity, its size, its length and its alloy.

The tokens of each phrase are sorted into a `Phrase`. A number that finds no place is kept as a
stray, so that it can be asked about.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from generator.datasheet.engineering.sizes import LONGEST
from generator.orders.reader import vocabulary
from generator.orders.reader.layout import Stretch
from generator.orders.reader.sentences import (
    NEARBY,
    NO_TOKEN,
    clause_after,
    clause_before,
    cut_at_sizes,
    has_any,
    placed,
    sentences_in,
    token_at,
)
from generator.orders.reader.tables import row_tokens
from generator.orders.reader.tokens import Lexicon, Token
from generator.orders.reader.vocabulary import (
    ANSWERS,
    FITTINGS,
    LENGTHS,
    MATERIALS,
    PAUSES,
    PRODUCTS,
    SEPARATORS,
    SIZE_PARTS,
    SIZES,
    UNSURE_SERIES,
    Concern,
    Role,
)

MOST_WORDS = 12  # about one item's material; with more, it is asked about


@dataclass
class Phrase:
    """What one phrase of an order says, sorted by subject. It may be an item or a remark."""

    stretch: Stretch
    tokens: list[Token]
    start: int
    end: int
    roles: set[Role]  # of all its tokens
    product: Token | None = None
    quantity: int | None = None
    has_bare_quantity: bool = False  # no word such as `pcs` says that it is one
    size: list[Token] = field(default_factory=list)  # diameter, pitch, series and lengths
    alloy: list[Token] = field(default_factory=list)
    nut_alloy: list[Token] = field(default_factory=list)
    concerns: dict[Concern, Token] = field(default_factory=dict)
    answers: dict[Role, str] = field(default_factory=dict)
    numbers: list[Token] = field(default_factory=list)  # bare ones, read as counts or lengths
    strays: list[Token] = field(default_factory=list)
    unknown: list[Token] = field(default_factory=list)  # any of these could name a material
    has_exception: bool = False  # as `all in 2205 except the studs`
    is_tangled: bool = False  # it is unclear which of its sentence's alloys is its own
    is_negated: bool = False  # `not` stands before its alloy or its series
    shared_alloy: list[Token] = field(default_factory=list)  # from elsewhere in its sentence
    shared_series: set[str] = field(default_factory=set)  # from there, or from a remark

    def has(self, *roles: Role) -> bool:
        """Whether any of its tokens plays one of these roles."""
        return not self.roles.isdisjoint(roles)

    def is_of(self, product: Role) -> bool:
        """Whether what it orders is a bolt, a nut or an untightened part, as asked."""
        return self.product is not None and self.product.role is product

    @property
    def has_size(self) -> bool:
        """Whether it gives a size, or something in the place of one."""
        return self.has(*SIZES)

    @property
    def names_a_material(self) -> bool:
        """Whether it says what it is made of, if only that it is stainless."""
        return has_any(self.alloy, Role.NAME, Role.FAMILY, Role.CODE)

    @property
    def alloy_may_be_a_count(self) -> bool:
        """Whether its alloy is a number such as 625 that could as well be its missing quantity."""
        if len(self.alloy) != 1 or self.quantity is not None or self.stretch.cells:
            return False
        is_announced = self.has(Role.MATERIAL_LABEL, Role.COLON)
        return len(self.alloy[0].text) == 3 and self.alloy[0].text.isdigit() and not is_announced

    @property
    def alloy_stands_as_a_count(self) -> bool:
        """Whether such a number also stands where a quantity would: first, or before `needed`."""
        if not self.alloy_may_be_a_count:
            return False
        number = self.alloy[0]
        following = [token for token in self.tokens if token.start >= number.end]
        is_first = self.tokens[0].start == number.start
        return is_first or token_at(following, 0).text in vocabulary.WANTED_WORDS

    @property
    def ends_in_colon(self) -> bool:
        """Whether it ends as a heading does."""
        return self.tokens[-1].role is Role.COLON


def phrases_in(stretch: Stretch, text: str, lexicon: Lexicon) -> Iterator[Phrase]:
    """Yield what a stretch says, phrase by phrase. A table's row is one phrase."""
    if stretch.cells:
        row = _sorted_out(placed(row_tokens(stretch.cells, lexicon), lexicon), stretch)
        row.start, row.end = stretch.start, stretch.end
        yield row
        return
    tokens = lexicon.tokens(text[stretch.start : stretch.end], stretch.start)
    for sentence in sentences_in(tokens):
        pieces = cut_at_sizes(placed(sentence, lexicon))
        phrases = [_sorted_out(piece, stretch) for piece in pieces]
        if len(phrases) > 1:
            _share_alloys(phrases)
            _mark_tangled(phrases)
            _share_circumstances(phrases)
            _share_the_ending(phrases)
        if sentence[0] is tokens[0]:
            phrases[0].start = stretch.start
        if sentence[-1] is tokens[-1]:
            phrases[-1].end = stretch.end
        yield from phrases


# Sorting the tokens of one phrase.


def _sorted_out(tokens: list[Token], stretch: Stretch) -> Phrase:
    tokens = tokens or [NO_TOKEN]
    said = [token for token in tokens if token.role not in SEPARATORS or token.text in "()"]
    said = said or tokens
    roles = {token.role for token in tokens}
    phrase = Phrase(stretch, tokens, said[0].start, said[-1].end, roles, _product(tokens))
    tokens = _without_denials(tokens, phrase)
    if phrase.has(*FITTINGS):
        tokens = _without_fittings(tokens, phrase)
    tokens = _without_purpose(tokens, phrase)
    if phrase.has_size and phrase.has(Role.STRUCTURE):
        tokens = _without_the_joint(tokens, phrase)
    for token in _without_numbers(tokens, phrase):
        _file(token, phrase)
    return phrase


def _product(tokens: list[Token]) -> Token | None:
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
    """Whether the phrase is as `1/2-13 x 2, 2205, two washers each`, and so orders bolts."""
    is_a_bolt = False
    for position, token in enumerate(tokens):
        if token.role in FITTINGS:
            is_counted = has_any(clause_before(tokens, position), Role.NUMBER)
            comes_with_each = is_counted and has_any(tokens[position:], Role.EACH)
            return is_a_bolt or (comes_with_each and has_any(tokens[:position], *SIZES))
        if token.role is Role.BY and has_any(clause_before(tokens, position), Role.PITCH):
            is_a_bolt = True
        adds_a_count = token.role is Role.AND and token_at(tokens, position + 1).role is Role.NUMBER
        if adds_a_count and has_any(clause_before(tokens, position), Role.BY):
            is_a_bolt = True  # M8 x 25 and 50 washers
    return False


def _without_denials(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Leave out a concern that is denied, as in `no coating`. Note a denied alloy or size."""
    kept = []
    for position, token in enumerate(tokens):
        if token.role is Role.CONCERN and _is_dismissed(tokens, position):
            continue
        kept.append(token)
        if token.text in ("except", "excluding"):
            phrase.has_exception = True
        if not phrase.has(Role.NEGATION):
            continue
        if has_any(clause_before(tokens, position)[:4], Role.NEGATION):
            if token.role is Role.DIAMETER:
                phrase.concerns[Concern.CHANGED] = token
            elif token.role in (*MATERIALS, Role.SERIES):
                phrase.is_negated = True
    return kept


def _is_dismissed(tokens: list[Token], position: int) -> bool:
    """Whether a concern stands as in `not plated`, `coating: none` or `temperature: ambient`."""
    if token_at(tokens, position - 1).text in ("no", "not", "non", "without"):
        return True
    following = [token for token in tokens[position + 1 : position + 4] if token.text != "is"]
    if token_at(following, 0).role is Role.COLON:
        del following[0]
    is_word = not tokens[position].text[0].isdigit()
    return is_word and token_at(following, 0).text in ("none", "n/a", "ambient", "room")


def _without_fittings(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Take out each clause such as `with two 316 nuts`, and keep the alloy that it names."""
    kept: list[Token] = []
    extras = []
    for clause in _clauses(tokens):
        if _is_an_extra(clause, phrase.product):
            extras.append(clause)
            kept += _only(clause, Role.CONCERN, *ANSWERS, *LENGTHS)
        else:
            kept += clause
    is_named = has_any(kept, Role.NAME)
    for clause in extras:
        materials = _only(clause, *MATERIALS) + _unknown_before_fittings(clause)
        if not is_named and _names_the_whole_set(clause):
            phrase.alloy += materials
        else:
            phrase.nut_alloy += materials
    return kept


def _only(tokens: list[Token], *roles: Role) -> list[Token]:
    return [token for token in tokens if token.role in roles]


def _is_an_extra(clause: list[Token], product: Token | None) -> bool:
    """Whether a clause is about nuts or washers that come with what is ordered."""
    if not has_any(clause, *FITTINGS) or has_any(clause, *SIZES, Role.BOLT):
        return False
    return clause[0].role is Role.WITH or product not in clause


def _unknown_before_fittings(clause: list[Token]) -> list[Token]:
    """Return each word that we do not know and that stands where the nuts' alloy would."""
    return [
        word.read_as(Role.CODE)
        for word, following in pairwise(clause)
        if word.role is Role.UNKNOWN and following.role is Role.NUT
    ]


def _names_the_whole_set(clause: list[Token]) -> bool:
    """Whether the alloy closes the clause, as in `studs and nuts in 2205`."""
    roles = [token.role for token in clause if token.role in (*FITTINGS, *MATERIALS)]
    is_joined = clause[0].role in (Role.WITH, Role.AND)
    return is_joined and roles[0] in FITTINGS and not _unknown_before_fittings(clause)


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


def _without_purpose(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Take out what an item is for, such as `for pump P-101`."""
    kept = []
    purpose: list[Token] = []  # its tokens so far
    follows_size = False
    for token in tokens:
        follows_size = follows_size or token.role in SIZES
        if token.role is Role.INTO and follows_size:
            phrase.concerns.setdefault(Concern.TAPPED_HOLE, token)
        if _begins_a_purpose(token, follows_size):
            purpose = [token]
        elif token.role in PAUSES | SIZES or token.text == "in":
            purpose = []
        elif purpose:
            purpose.append(token)
            if _is_taken_as_purpose(purpose, phrase):
                continue
        kept.append(token)
    return kept


def _is_taken_as_purpose(purpose: list[Token], phrase: Phrase) -> bool:
    """Whether a purpose's last token says nothing of the bolt. Its material is the joint's."""
    token = purpose[-1]
    if token.role in (Role.NAME, Role.FAMILY) and len(purpose) <= 4:  # for a brass block
        phrase.concerns[Concern.TAPPED_HOLE] = token._replace(start=purpose[0].start)
        return True
    return token.role in (Role.UNKNOWN, Role.CODE, Role.NUMBER)


def _without_the_joint(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Take out the material of what is bolted, as in `in a brass housing`."""
    kept = []
    for position, token in enumerate(tokens):
        if describes_a_structure(tokens, position):
            phrase.concerns.setdefault(Concern.TAPPED_HOLE, token)
        else:
            kept.append(token)
    return kept


def describes_a_structure(tokens: list[Token], position: int) -> bool:
    """Whether a material stands as in `a 2205 pump`, and not as in `2205 pump bolts`."""
    if tokens[position].role not in MATERIALS:
        return False
    following = [token for token in clause_after(tokens, position) if token.role not in MATERIALS]
    is_a_bolt = token_at(following, 1).role is Role.BOLT
    return token_at(following, 0).role is Role.STRUCTURE and not is_a_bolt


def _begins_a_purpose(token: Token, follows_size: bool) -> bool:
    """Before the size, `for` is that of `a quote for 2205 bolts`."""
    if token.role is Role.FOR:
        return follows_size
    return token.role is Role.INTO or token.meaning is Concern.TAPPED_HOLE


def _without_numbers(tokens: list[Token], phrase: Phrase) -> list[Token]:
    """Settle the quantity, and make each other bare number a length or a stray."""
    sizes = (place for place, token in enumerate(tokens) if token.role in SIZES)
    first_size = next(sizes, len(tokens))
    leading = _only(tokens[:first_size], Role.NUMBER)
    counts = _only(tokens, Role.QUANTITY)
    if counts:
        phrase.quantity = _count(counts[0].text)
    elif leading:  # of two, the first is the item's number
        _take_as_quantity(leading[-1], phrase)
    kept = [token for token in tokens[:first_size] if token.role is not Role.NUMBER]
    is_count_open = not counts and len(leading) < 2  # a lone one may be the item's number too
    return kept + _without_later_numbers(tokens[first_size:], phrase, is_count_open)


def _without_later_numbers(tokens: list[Token], phrase: Phrase, is_count_open: bool) -> list[Token]:
    """Settle the bare numbers from the size on. One of them may still be the quantity."""
    kept: list[Token] = []
    for position, token in enumerate(tokens):
        if token.role is not Role.NUMBER:
            kept.append(token)
        elif token_at(tokens, position + 1).text in vocabulary.COUNTED_WORDS:
            continue
        elif _is_a_length(tokens, position, kept, phrase):
            kept.append(token.read_as(Role.LENGTH))
            phrase.numbers.append(token)
        elif is_count_open:
            is_count_open = False
            _take_as_quantity(token, phrase)
        elif len(token.text) < 5:  # a longer one is a part's number
            kept.append(token)
    return kept


def _is_a_length(tokens: list[Token], position: int, kept: list[Token], phrase: Phrase) -> bool:
    """Whether a bare number right after a size, or after its lengths, is one more length."""
    joint = token_at(tokens, position - 1)
    last = _last_role(kept)
    if last not in SIZE_PARTS or joint.text == "(":
        return False
    if joint.role is Role.AND or joint.text in vocabulary.RANGE_WORDS:
        return True
    if last in LENGTHS and joint.text not in ",/":
        return False
    ahead = tokens[position + 1 : position + 1 + NEARBY]
    if last is Role.LENGTH or has_any(ahead, Role.NUMBER, Role.LENGTH):
        return True
    return phrase.quantity is not None or int(tokens[position].text) < LONGEST


def _last_role(tokens: list[Token]) -> Role:
    """Return the role of the last token that does not merely join others."""
    for token in reversed(tokens[-4:]):
        if token.role not in SEPARATORS and token.text not in vocabulary.RANGE_WORDS:
            return token.role
    return NO_TOKEN.role


def _take_as_quantity(number: Token, phrase: Phrase) -> None:
    """A number that is not round could be an alloy's, so it also counts as an unknown word."""
    count = int(number.text)
    phrase.quantity, phrase.has_bare_quantity = count, True
    phrase.numbers.append(number)
    is_odd = 200 < count < 10_000 and count % 10 != 0 and count % 25 != 0
    is_trailing = phrase.has_size and number.start > phrase.start + 1
    if is_odd or (is_trailing and number.text in vocabulary.ROUND_ALLOY_NUMBERS):
        phrase.unknown.append(number)


def _count(text: str) -> int:
    """Return the number in `1,000 pcs` or `1.000 Stk`. But `25.000 EA` is 25, with decimals."""
    digits = re.search(r"\d{1,3}[,. ]\d{3}(?!\d|(?<=\.000) ea)|\d{1,9}", text)
    return int(re.sub(r"\D", "", digits[0])) if digits else 0


def _file(token: Token, phrase: Phrase) -> None:
    """Put a token under its subject."""
    if token.role in SIZE_PARTS or token.role is Role.BAD_SIZE:
        phrase.size.append(token)
    elif token.role in MATERIALS:
        phrase.alloy.append(token)
    elif isinstance(token.meaning, Concern):
        phrase.concerns.setdefault(token.meaning, token)
    elif token.role in ANSWERS:
        phrase.answers[token.role] = token.text.partition(":")[2].removesuffix("]").strip()
    elif token.role in (Role.NUMBER, Role.AMOUNT):
        phrase.strays.append(token)
    elif token.role in (Role.UNKNOWN, Role.DITTO):
        phrase.unknown.append(token)


# What a sentence says once for several items.


def _share_alloys(phrases: list[Phrase]) -> None:
    """Give an alloy to the items after `2205: 1/2-13`, and to those before `3/4-10 in 2205`."""
    named = [phrase for phrase in phrases if phrase.names_a_material]
    is_only_alloy = len(named) == 1
    if is_only_alloy and (_alloy_leads(named[0]) or named[0].has(Role.ALL)):
        groups = [phrases]
    else:
        groups = _between_semicolons(phrases)
    for group in groups:
        _share_within(group, is_only_alloy)


def _between_semicolons(phrases: list[Phrase]) -> list[list[Phrase]]:
    groups: list[list[Phrase]] = [[]]
    for phrase in phrases:
        if phrase.tokens[0].role is Role.SEMICOLON:
            groups.append([])
        groups[-1].append(phrase)
    return groups


def _share_within(group: list[Phrase], is_only_alloy: bool) -> None:
    """Among several alloys, only a colon or the word `in` shows that one is shared."""
    leader: Phrase | None = None
    waiting: list[Phrase] = []  # the items without an alloy since the last that had one
    for phrase in group:
        if not phrase.names_a_material:
            waiting.append(phrase)
            continue
        if _alloy_leads(phrase):
            _give_alloy(leader, waiting)
            leader = phrase if is_only_alloy or phrase.has(Role.COLON) else None
        elif leader:  # the items between could be of either
            leader = None
        elif is_only_alloy or _says_in(phrase):
            _give_alloy(phrase, waiting)
        waiting = []
    _give_alloy(leader, waiting)


def _mark_tangled(phrases: list[Phrase]) -> None:
    """Mark the items that may have been given a neighbour's alloy.

    An item with an alloy on both sides of its size shows that the sentence was cut in the wrong
    places, as happens when a list has lost its line breaks. In `1/2-13, 2205 3/4-10`, the alloy
    could be that of either size.
    """
    if any(map(_has_names_on_both_sides, phrases)):
        for phrase in phrases:
            follows_a_joint = phrase.tokens[0].role in (Role.SEMICOLON, Role.AND)
            phrase.is_tangled = not follows_a_joint
    for previous, phrase in pairwise(phrases):
        opening = [token.role for token in phrase.tokens[:2]]
        if opening == [Role.COMMA, Role.NAME] and not (previous.alloy or previous.shared_alloy):
            phrase.is_tangled = True


def _has_names_on_both_sides(phrase: Phrase) -> bool:
    names = _only(phrase.alloy, Role.NAME)
    return bool(names and phrase.size) and names[0].start < phrase.size[0].start < names[-1].start


def _alloy_leads(phrase: Phrase) -> bool:
    return not phrase.size or phrase.alloy[0].start < phrase.size[0].start


def _says_in(phrase: Phrase) -> bool:
    """Whether the phrase is as `and 3/4-10 in 2205`, and so closes a list."""
    has_in = any(token.text == "in" for token in phrase.tokens)
    return phrase.has(Role.ALL) or (has_in and phrase.tokens[0].role is Role.AND)


def _give_alloy(giver: Phrase | None, takers: list[Phrase]) -> None:
    if giver is None:
        return
    for taker in takers:
        taker.shared_alloy = giver.alloy[: MOST_WORDS + 1]
        taker.is_negated = taker.is_negated or giver.is_negated


def _share_circumstances(phrases: list[Phrase]) -> None:
    """Let a sentence's concerns and series reach all its items."""
    concerns: dict[Concern, Token] = {}
    series: set[str] = set()
    for phrase in phrases:
        concerns |= phrase.concerns
        series |= _series_for_others(phrase, is_first=phrase is phrases[0])
    for phrase in phrases:
        phrase.concerns = concerns | phrase.concerns
        phrase.shared_series |= series


def _share_the_ending(phrases: list[Phrase]) -> None:
    """Let a sentence's last length and nuts, and an ending such as `both H900`, reach all items."""
    last = phrases[-1]
    lengths = _only(last.size[:NEARBY], *LENGTHS)
    is_for_all = last.has(Role.ALL) and not last.names_a_material
    grades = last.alloy[:MOST_WORDS] if is_for_all else []
    for phrase in phrases[:-1]:
        phrase.alloy += grades
        phrase.nut_alloy += last.nut_alloy[:MOST_WORDS]
        stands_apart = phrase.names_a_material and last.names_a_material
        if not stands_apart and not phrase.has(*LENGTHS, *FITTINGS):
            phrase.size += [token.read_as(Role.LENGTH) for token in lengths]


def _series_for_others(phrase: Phrase, is_first: bool) -> set[str]:
    """`UNF: 1/2, 5/8` is said of both sizes. In `1/2 and 5/8 UNF`, it may or may not be."""
    series = set()
    for token in phrase.size:
        if token.role is not Role.SERIES:
            continue
        leads = is_first and token is phrase.size[0]
        if leads or phrase.has(Role.ALL):
            series.add(str(token.meaning))
        elif token.meaning not in ("UNC", "coarse"):
            series.add(UNSURE_SERIES)
    return series
