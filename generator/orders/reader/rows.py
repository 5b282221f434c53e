"""Makes a row of the table from the words of one item."""

import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile

from generator import limits
from generator.orders.alloys import MOST_WORDS, AlloyFinder
from generator.orders.dimensions import size_cells
from generator.orders.items import Row, Term
from generator.orders.reader.mentions import Phrase
from generator.orders.settling import mark_in
from generator.orders.words.tokens import UNSEEN, Token, has_any, with_role
from generator.orders.words.vocabulary import MATERIALS, Role, Topic

_NAME_OF_A_REFERENCE = re.compile(
    r"^(?:(?:items?|lines?|ln|pos(?:ition)?|p/?n|part|sku|nsn|no|nr|number)\b|[\s.:#])++", re.I
)
# The number in `1,000 pcs` or `1.000 Stk`. But `25.000 EA` is 25, with decimals.
_COUNT = re.compile(r"\d{1,3}[,.' ]\d{3}(?!\d|(?<=\.000) ea)|\d{1,9}")
_ONCE = Role.QUANTITY, Role.ITEM_NUMBER, Role.PART, Role.ALLOY_ANSWER, Role.THREAD_ANSWER


def own_tokens(item: Phrase) -> Iterator[Token]:
    """Yield an item's tokens. What a row has no place for, as a second quantity, is unknown."""
    seen = set()
    for token in item.tokens:
        is_said_again = token.role in _ONCE and token.role in seen
        seen.add(token.role)
        if is_said_again or _may_be_a_count_or_an_alloy(token, item):
            token = token.read_as(Role.UNKNOWN)
        yield token


def _may_be_a_count_or_an_alloy(token: Token, item: Phrase) -> bool:
    """Whether it is the 625 of `625 1/2-13 x 2`, which stands where a quantity would."""
    is_short_number = token.role is Role.NAME and token.text.isdigit() and len(token.text) == 3
    if not is_short_number or token is not item.tokens[0] or item.has(Role.QUANTITY):
        return False
    return len(item.tokens) > 1 and item.tokens[1].role not in (*MATERIALS, Role.COLON, Role.CELL)


def row_of(item: Phrase, tokens: list[Token], finder: AlloyFinder) -> Row:
    """Return the row for an item with these tokens of its own."""
    everything = [*item.heading, *item.shared, *tokens]
    answer = _answer(item, with_role(tokens, Role.THREAD_ANSWER))
    size, length = size_cells([*tokens, *item.shared], answer, _pitch_doubts(item), finder.lexicon)
    bullet = re.fullmatch(r"(\w+)[.)]", item.stretch.bullet)
    is_first_on_its_line = item.words[0].start <= item.stretch.start + 1
    return Row(
        alloy=_alloy(item, everything, finder)[: limits.HEADING],
        size=size[: limits.LABEL],
        length=length,
        quantity=_quantity(tokens),
        number=bullet[1]
        if bullet and is_first_on_its_line
        else _reference(item, with_role(tokens, Role.ITEM_NUMBER)),
        part=_reference(item, with_role(tokens, Role.PART)),
        terms=_terms(item, [*tokens, *item.shared]),
    )


def _pitch_doubts(item: Phrase) -> list[Token]:
    """Return what could give the pitch: a series nearby, or a number as in `1/2 (20) x 2`."""
    after_the_size = dropwhile(lambda token: token.role is not Role.DIAMETER, item.words)
    return [*item.series_nearby, *with_role(after_the_size, Role.NUMBER)]


def _written(item: Phrase, tokens: Iterable[Token]) -> str:
    """Return the tokens as the customer wrote them, on one line."""
    words = []
    for token in tokens:
        written = item.stretch.order[token.start : token.end]
        is_wrapped = "\n" in written  # so that other cells of its row stand within it
        words.append(token.label or (token.text if is_wrapped else written))
    return " ".join(" ".join(words).replace(UNSEEN, "").split())


def _answer(item: Phrase, brackets: list[Token]) -> str:
    return _written(item, brackets).partition(":")[2].removesuffix("]").strip()


def _alloy(item: Phrase, tokens: list[Token], finder: AlloyFinder) -> str:
    """Return our name for the alloy if that says it all, and else the customer's words.

    An answer in brackets may settle what the words leave open, but may not contradict them.
    """
    materials = with_role(tokens, *MATERIALS)[: 2 * MOST_WORDS]
    words = _written(item, materials)
    answer = _answer(item, with_role(tokens, Role.ALLOY_ANSWER))
    if answer:
        is_open = all(token.role is Role.FAMILY for token in materials)
        words = answer if is_open or _is_allowed(answer, words, finder) else f"{words} {answer}"
    found = finder.find(words)
    if not found.material or mark_in(words):
        return words
    label = finder.label(found.material)
    return label if finder.find(label) == found else words


def _is_allowed(answer: str, words: str, finder: AlloyFinder) -> bool:
    material, own = finder.find(answer).material, finder.find(words)
    if own.question and material:
        return finder.label(material) in own.question.choices
    return material == own.material


def _quantity(tokens: list[Token]) -> str:
    for count in with_role(tokens, Role.QUANTITY):
        digits = _COUNT.search(count.text)
        number = int(re.sub(r"\D", "", digits[0])) if digits else 0
        return str(number * 12 if "doz" in count.text else number)
    return ""


def _reference(item: Phrase, tokens: list[Token]) -> str:
    """Return the customer's number for the line or the part, without a name such as `P/N`."""
    written = _written(item, tokens)
    return (_NAME_OF_A_REFERENCE.sub("", written) or written)[: limits.LABEL]


def _terms(item: Phrase, tokens: list[Token]) -> tuple[Term, ...]:
    """Return the first term of each topic, and those that the item's product calls for."""
    if item.product is Role.UNTIGHTENED:
        return (Term(Topic.UNTIGHTENED),)
    terms: dict[Topic, Term] = {}
    for token in tokens:
        if isinstance(token.meaning, Topic) and token.meaning not in terms:
            terms[token.meaning] = Term(token.meaning, _written(item, [token])[: limits.LABEL])
    if item.product is Role.NUT:
        terms[Topic.NUTS_ALONE] = Term(Topic.NUTS_ALONE)
    if has_any(tokens, Role.NUT_ALLOY):
        words = _written(item, with_role(tokens, Role.NUT_ALLOY)[:MOST_WORDS])
        terms[Topic.OTHER_NUTS] = Term(Topic.OTHER_NUTS, words[: limits.LABEL])
    return tuple(terms.values())
