"""Cuts tokens into sentences, and each sentence into one phrase for each size that it holds.

On the way, the tokens whose role depends on their neighbours are placed: `60` may end an alloy's
name or count bolts, and `3/4` may be a diameter or a length.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from generator.orders.dimensions import begins_with_a_count
from generator.orders.words import vocabulary
from generator.orders.words.tokens import Lexicon, Token, has_any, token_at
from generator.orders.words.vocabulary import (
    ANSWERS,
    FITTINGS,
    LENGTHS,
    MATERIALS,
    PAUSES,
    PRODUCTS,
    SEPARATORS,
    SIZE_PARTS,
    SIZES,
    Role,
)

NEARBY = 8  # how many tokens a rule may look ahead or back, which keeps the work linear

_PLAIN_DECIMAL = re.compile(r"[1-9]\d*[.,]\d+|0?\.\d\d?")  # not .375, which is a diameter
_NO_INCH_FRACTION = re.compile(r"\d+/(?!(?:2|4|8|16|32|64)$)\d+")  # as 12/15
_LIKE_A_PRICE = re.compile(r"\d*\.\d\d")
_OUTLINE_NUMBER = re.compile(r"\d\d?\.\d")
_TOO_THICK = re.compile(r"(?:[7-9]\d|\d{3,}) ?mm|(?:[4-9]|\d\d) ?(?:\"|in)")  # to be a diameter
_PART_NUMBER = re.compile(r"(?!\d+k$|\d\d?-\d\d?$)[a-z-]*\d[\w.-]*")  # not 5k or 10-12
_OF_AN_OPENING = {Role.NUMBER, Role.QUANTITY, Role.EACH, Role.ITEM_NUMBER, Role.PART, *PAUSES}
_FIGURES = {*SIZE_PARTS, Role.AMOUNT, Role.NUMBER}


def clause_after(tokens: Sequence[Token], position: int) -> list[Token]:
    """Return the tokens that follow a position, up to the next separator."""
    clause = []
    for token in tokens[position + 1 : position + 1 + NEARBY]:
        if token.role in SEPARATORS:
            break
        clause.append(token)
    return clause


def clause_before(tokens: Sequence[Token], position: int) -> list[Token]:
    """Return the tokens before a position, back to the last separator, the nearest first."""
    nearest_first = list(reversed(tokens[max(0, position - NEARBY) : position]))
    return clause_after(nearest_first, -1)


def sentences_in(tokens: list[Token]) -> Iterator[list[Token]]:
    """Cut at full stops. An answer in brackets stays with the sentence before it."""
    sentence: list[Token] = []
    is_over = False
    for token in tokens:
        if is_over and token.role not in (*ANSWERS, Role.STOP):
            yield sentence
            sentence, is_over = [], False
        sentence.append(token)
        if token.role is Role.STOP:
            is_over = True
    if sentence:
        yield sentence


def placed(sentence: list[Token], lexicon: Lexicon) -> list[Token]:
    """Return the tokens, each in the role that its neighbours give it."""
    tokens = list(sentence)
    if len(tokens) > 2:
        tokens[0] = _placed_first(tokens)
    for position, token in enumerate(tokens):
        if token.role is Role.NUMBER:
            tokens[position] = token.read_as(_role_of_number(tokens, position, lexicon))
        elif token.role is Role.UNKNOWN and _ends_a_grade(tokens, position):
            tokens[position] = token.read_as(Role.GRADE)
        elif token.role is Role.UNKNOWN and _is_a_column_of_prices(tokens, position):
            tokens[position] = token.read_as(Role.DESCRIPTIVE)
        elif token.text.startswith("by ") and token_at(tokens, position - 1).role is Role.UNKNOWN:
            tokens[position] = token.read_as(Role.UNKNOWN)  # a date, as in `need by 12`
        elif token.role is Role.BY and _is_a_count(tokens, position):
            tokens[position] = token.read_as(Role.QUANTITY)
    return _with_amounts_placed(tokens)


def with_part_number(sentence: list[Token], lexicon: Lexicon) -> Iterator[Token]:
    """A code among the numbers that open an item is its part number, unless it is an alloy's."""
    is_opening = has_any(sentence, *SIZES, Role.QUANTITY)
    for token in sentence:
        is_code = token.role in (Role.CODE, Role.UNKNOWN) and _PART_NUMBER.fullmatch(token.text)
        if is_opening and is_code and not lexicon.is_in_a_name(token.text):
            token = token.read_as(Role.PART)
        is_opening &= token.role in _OF_AN_OPENING
        yield token


def with_counts_split_off(sentence: list[Token]) -> Iterator[Token]:
    """Make a number and a diameter of the `2 3/4` in `2 3/4-10`, unless a quantity came before."""
    for position, token in enumerate(sentence):
        is_counted = has_any(clause_before(sentence, position), Role.QUANTITY)
        size = [token, *takewhile(_is_a_pitch_or_a_length, clause_after(sentence, position))]
        if token.role is Role.DIAMETER and not is_counted and begins_with_a_count(size):
            yield Token(Role.NUMBER, token.text[0], token.start, token.start + 1)
            yield token._replace(text=token.text[1:].lstrip(" -"))
        else:
            yield token


def _is_a_pitch_or_a_length(token: Token) -> bool:
    return token.role in (Role.PITCH, Role.BY)


def _placed_first(tokens: list[Token]) -> Token:
    """A line may begin with its own number, written as 1.1 or 020."""
    first = tokens[0]
    is_padded = (
        first.role is Role.NUMBER and first.text[0] == "0" and tokens[1].role is not Role.EACH
    )
    is_outlined = first.role is Role.AMOUNT and _OUTLINE_NUMBER.fullmatch(first.text)
    if is_padded or (is_outlined and has_any(tokens, *SIZES)):
        return first.read_as(Role.ITEM_NUMBER)
    return first


def _role_of_number(tokens: list[Token], position: int, lexicon: Lexicon) -> Role:
    """Tell the 60 of `Nitronic 60` and the 1 of `1 x 4` from a count."""
    before, after = token_at(tokens, position - 1), token_at(tokens, position + 1)
    if _ends_a_name(tokens, position, lexicon):
        return Role.NAME
    if lexicon.is_alloy_number(tokens[position].text):
        if _stands_as_a_quantity(tokens, position):
            return Role.QUANTITY
        return Role.UNKNOWN if _follows_an_unknown_word(tokens, position) else Role.NAME
    if after.role is Role.EACH:
        return Role.QUANTITY
    follows_a_diameter = has_any(tokens[max(0, position - 3) : position], *SIZES, Role.AMOUNT)
    if after.role is Role.SERIES and follows_a_diameter:  # 3/4 dia, 10 UNC
        return Role.PITCH
    if after.role in (Role.BY, Role.PITCH, Role.SERIES) and before.role not in SIZE_PARTS:
        return Role.DIAMETER
    return Role.NUMBER


def _follows_an_unknown_word(tokens: list[Token], position: int) -> bool:
    """Whether a number stands as in `Suite 330`, and not as in `quote 330 bolts`."""
    before, after = token_at(tokens, position - 1), token_at(tokens, position + 1)
    is_of_a_heading = before.text in vocabulary.HEADING_WORDS
    is_of_a_bolt = after.role in (*PRODUCTS, *MATERIALS, *SIZES, Role.AMOUNT, Role.DESCRIPTIVE)
    nearby = tokens[max(0, position - 2 * NEARBY) : position]
    disputes_an_alloy = len(tokens[position].text) > 3 and has_any(nearby, Role.NAME)
    is_of_an_alloy = is_of_a_heading or is_of_a_bolt or disputes_an_alloy
    return before.role is Role.UNKNOWN and not is_of_an_alloy


def _ends_a_name(tokens: list[Token], position: int, lexicon: Lexicon) -> bool:
    """Whether a number stands as in `Nitronic 60` or `type 630`, and not as in `Waspaloy 60`."""
    before = token_at(tokens, position - 1)
    if before.role is Role.NAME and before.text.isalpha():
        return not lexicon.is_whole_name(before.text)
    label = token_at(tokens, position - 2) if before.role is Role.COLON else before
    is_announced = before.text == "type" or label.role is Role.MATERIAL_LABEL
    return is_announced or _is_another(tokens, position)


def _is_another(tokens: list[Token], position: int) -> bool:
    """Whether a number is a second material, as in `class 1 or 2` or `grade 2/5`."""
    first, joint = token_at(tokens, position - 2), token_at(tokens, position - 1)
    is_tight_slash = joint.text == "/" and joint.end == tokens[position].start
    return first.role in (Role.NAME, Role.GRADE) and (joint.text == "or" or is_tight_slash)


def _stands_as_a_quantity(tokens: list[Token], position: int) -> bool:
    """Whether a number such as 330 is a quantity by its place: `(330) 1/2-13`, or `330 ea`."""
    after = token_at(tokens, position + 1)
    if token_at(tokens, position - 1).text == "(" and after.text == ")":
        return position == 1 or token_at(tokens, position + 2).role in (Role.DIAMETER, Role.AMOUNT)
    if after.role is Role.EACH:  # but not in `2205 ea 50`, or `2205 each`
        is_followed = token_at(tokens, position + 2).role not in (Role.NUMBER, Role.STOP, *PAUSES)
        return is_followed or token_at(tokens, position - 1).role in (Role.STOP, Role.SEMICOLON)
    if position > 2 or has_any(tokens[:position], Role.NAME, Role.DESCRIPTIVE, *SIZES):
        return False
    return after.role is Role.CELL and has_any(tokens, Role.NAME)


def _ends_a_grade(tokens: list[Token], position: int) -> bool:
    """Whether it is a single letter as in `316 L` or `Hastelloy C`."""
    is_a_letter = len(tokens[position].text) == 1 and tokens[position].text.isalpha()
    return is_a_letter and token_at(tokens, position - 1).role in (Role.NAME, Role.GRADE)


def _is_a_column_of_prices(tokens: list[Token], position: int) -> bool:
    """Whether a sum such as `$7.18` has a cell of its own."""
    return tokens[position].text[0] in "$€£" and token_at(tokens, position - 1).role is Role.CELL


def _is_a_count(tokens: list[Token], position: int) -> bool:
    """Whether a last `x 50` is a quantity, as it is once a length and an alloy have been given."""
    is_whole = tokens[position].text.lstrip("x* ").isdigit()
    follows_words = token_at(tokens, position - 1).role not in _FIGURES
    for earlier in reversed(tokens[max(0, position - NEARBY) : position]):
        if earlier.role in (Role.DIAMETER, Role.AMOUNT):
            return False
        if earlier.role is Role.BY:
            return is_whole and follows_words
    return False


def _with_amounts_placed(sentence: list[Token]) -> list[Token]:
    """Make each fraction or measure a diameter or a length, if it stands where one would."""
    tokens = list(sentence)
    is_about_parts = _is_about_parts(tokens)
    since_size: set[Role] = set()  # the roles from the last diameter on
    for position, token in enumerate(tokens):
        role = token.role
        if role is Role.AMOUNT:
            role = _role_of_amount(tokens, position, since_size, is_about_parts)
            tokens[position] = token.read_as(role)
        if role is Role.DIAMETER:
            since_size = {Role.DIAMETER}
        elif since_size:
            since_size.add(role)
    return tokens


def _is_about_parts(tokens: list[Token]) -> bool:
    """Whether a lone fraction in this sentence is a size, unlike that of `ship 1/2 now`."""
    is_plain = not has_any(tokens, Role.UNKNOWN)
    return is_plain or has_any(tokens, *PRODUCTS, Role.NAME, Role.QUANTITY)


def _role_of_amount(
    tokens: list[Token], position: int, since_size: set[Role], is_about_parts: bool
) -> Role:
    text = tokens[position].text
    if _PLAIN_DECIMAL.fullmatch(text):
        return _role_of_decimal(tokens, position, since_size)
    if _is_followed_as_a_diameter(tokens, position):
        return Role.DIAMETER
    before = token_at(tokens, position - 1)
    is_among_words = before.role is Role.UNKNOWN and before.text not in vocabulary.RANGE_WORDS
    if _NO_INCH_FRACTION.fullmatch(text):
        return Role.AMOUNT
    if since_size and _begins_an_item(tokens, position, since_size) and not is_among_words:
        return Role.DIAMETER
    if since_size & LENGTHS:
        return Role.LENGTH if _follows_a_length(tokens, position) else Role.AMOUNT
    if since_size:
        has_unit = not text[-1].isdigit()
        return Role.LENGTH if has_unit or not is_among_words else Role.AMOUNT
    after = clause_after(tokens, position)
    if has_any(after, Role.DIAMETER) or re.search("ft|feet|foot|'", text):
        return Role.LENGTH
    is_of_a_part = token_at(tokens, position + 1).role not in (Role.UNKNOWN, *SEPARATORS)
    if has_any(after, Role.LENGTH) or (is_about_parts and (is_of_a_part or not is_among_words)):
        return Role.DIAMETER
    return Role.AMOUNT


def _follows_a_length(tokens: list[Token], position: int) -> bool:
    """Whether a measure goes on with a list of lengths, as in `x 1, 1-1/4 and 1-1/2`."""
    for token in reversed(tokens[max(0, position - NEARBY) : position]):
        if token.role not in SEPARATORS and token.text not in vocabulary.RANGE_WORDS:
            return token.role in (*LENGTHS, Role.NUMBER)
    return False


def _is_followed_as_a_diameter(tokens: list[Token], position: int) -> bool:
    """Whether `x 2`, a pitch or a series comes next, perhaps after a word such as `dia`."""
    for token in clause_after(tokens, position):
        if token.role is not Role.DESCRIPTIVE:
            return token.role in (Role.BY, Role.PITCH, Role.SERIES)
    return False


def _role_of_decimal(tokens: list[Token], position: int, since_size: set[Role]) -> Role:
    """Right after a size, a decimal is its pitch or its length. Elsewhere it has no place."""
    if since_size == {Role.DIAMETER} and tokens[position - 1].text.startswith("m"):  # M12 1.25
        return Role.PITCH
    if _is_followed_as_a_diameter(tokens, position):
        return Role.DIAMETER
    if since_size and since_size <= SIZE_PARTS | SEPARATORS:
        if since_size.isdisjoint(LENGTHS):
            return Role.BY
        is_in_brackets = tokens[position - 1].text == "("
        may_be_a_price = _LIKE_A_PRICE.fullmatch(tokens[position].text) and not is_in_brackets
        if since_size & {Role.COMMA, Role.AND} and not may_be_a_price:
            return Role.LENGTH
    return Role.AMOUNT


def _begins_an_item(tokens: list[Token], position: int, since_size: set[Role]) -> bool:
    """Whether an amount after a size is another size, as in `1/2, 5/8 and 3/4`, or a length."""
    if _ends_a_range(tokens, position):
        return since_size.isdisjoint(LENGTHS)
    before, after = clause_before(tokens, position), clause_after(tokens, position)
    separator = token_at(tokens, position - len(before) - 1).role
    if separator not in (Role.COMMA, Role.AND, Role.SEMICOLON) or has_any(before, Role.DIAMETER):
        return False
    if _has_words_of_its_own(before, after, since_size):
        return True
    if _TOO_THICK.match(tokens[position].text):
        return False
    has_length = not since_size.isdisjoint(LENGTHS)
    return not has_length and (separator is Role.AND or Role.PITCH not in since_size)


def _has_words_of_its_own(before: list[Token], after: list[Token], since_size: set[Role]) -> bool:
    """Whether an amount's clause has a quantity, or an alloy or a product for the second time."""
    said_again = since_size & {token.role for token in before + after} & {Role.NAME, *PRODUCTS}
    is_counted = has_any(before, Role.QUANTITY, Role.NUMBER)
    return bool(said_again) or is_counted or has_any(after, *FITTINGS)


def cut_at_sizes(tokens: list[Token]) -> list[list[Token]]:
    """Cut a sentence of placed tokens into one phrase for each size."""
    sizes = [position for position, token in enumerate(tokens) if token.role in SIZES]
    if len(sizes) < 2:
        return [tokens]
    cuts = [0]
    for first, second in pairwise(sizes):
        if _is_said_again(tokens, first, second):
            continue
        alloy_leads = has_any(tokens[max(cuts[-1], first - 2 * NEARBY) : first], Role.NAME)
        cuts.append(first + 1 + _cut(tokens[first + 1 : second], alloy_leads))
    return [tokens[start:end] for start, end in pairwise([*cuts, len(tokens)])]


def _ends_a_range(tokens: list[Token], position: int) -> bool:
    """Whether a size ends one such as `1/4 to 3/4`, or a range of lengths such as `x 2-8`."""
    is_joined = token_at(tokens, position - 1).text in ("x", *vocabulary.RANGE_WORDS)
    return is_joined and token_at(tokens, position - 2).role in SIZE_PARTS


def _is_said_again(tokens: list[Token], first: int, second: int) -> bool:
    """Whether two sizes are of one item, as in `1/2" bolts, 1/2-20` or `1/4 to 3/4`."""
    between = [token.text for token in tokens[first + 1 : second] if token.role is not Role.PITCH]
    if _ends_a_range(tokens, second) or between in (["-"], ["..."]):
        return True
    is_same = tokens[first].text.rstrip('"') == tokens[second].text.rstrip('"')
    has_pitch = token_at(tokens, second + 1).role is Role.PITCH
    gap = tokens[first:second]
    has_two_lengths = has_any(gap, Role.BY) and token_at(tokens, second + 2).role is Role.BY
    is_complete = has_two_lengths or has_any(gap, Role.PITCH, Role.SERIES, Role.AND, Role.NAME)
    return is_same and has_pitch and not is_complete


def _cut(gap: list[Token], alloy_leads: bool) -> int:
    """Return where the next item begins, among the tokens between two sizes."""
    answers = _places(gap, *ANSWERS)
    if answers:
        return answers[-1] + 1
    joints = _places(gap, Role.SEMICOLON) or _conjunctions(gap)
    if joints:
        return joints[-1]
    names = _places(gap, Role.NAME)
    if names and (alloy_leads or gap[-1].role is Role.COLON):  # the alloy is the next item's
        gap = gap[: names[0]]
    places = _pauses(gap) or _places(gap, Role.QUANTITY, Role.NUMBER)
    return places[-1] if places else len(gap)


def _conjunctions(gap: list[Token]) -> list[int]:
    """Return the places of each `and`, except that of `with nuts and washers`."""
    return [at for at in _places(gap, Role.AND) if not has_any(gap[at : at + 4], *FITTINGS)]


def _pauses(gap: list[Token]) -> list[int]:
    """Return the places of each comma and the like, except the bracket that closes `(24)`."""
    places = _places(gap, Role.COMMA, Role.CELL, Role.AND, Role.WITH)
    return [at for at in places if (token_at(gap, at - 2).text, gap[at].text) != ("(", ")")]


def _places(tokens: list[Token], *roles: Role) -> list[int]:
    return [place for place, token in enumerate(tokens) if token.role in roles]
