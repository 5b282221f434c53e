"""Reads a customer's order into items, and accounts for every word of it.

A word is understood, or beside the point, or else unread. Unread words are kept with each item
that they could concern, so that a person can check them.
"""

import hashlib
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from generator import limits
from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread
from generator.orders.reader.alloys import AlloyFinder
from generator.orders.reader.context import Mention
from generator.orders.reader.entries import parts_of
from generator.orders.reader.items import Correction, OrderItem
from generator.orders.reader.layout import Stretch, stretches_in
from generator.orders.reader.phrases import Phrase, sentences_of
from generator.orders.reader.questions import ABOUT_OTHER_NUTS
from generator.orders.reader.remarks import with_remarks
from generator.orders.reader.sentences import NO_TOKEN
from generator.orders.reader.settling import settled
from generator.orders.reader.tokens import Lexicon
from generator.orders.reader.vocabulary import Role

ADDED = "added-"  # how the key begins of an item that a person has added
_NO_WORDS = Mention(Phrase(Stretch("", 0, 0, 0, 0), [NO_TOKEN], 0, 0))


def read_order(
    text: str,
    index: matching.Index,
    material_of: Callable[[Entry], Material],
    corrections: Mapping[str, Correction] | None = None,
) -> list[OrderItem]:
    """Return the items of an order. Raise ValueError if the order is too large.

    Each correction stands under its item's key, so it lapses when that item's words change,
    or what the rest of the order says of its size or its alloy.
    """
    check_length(text)
    corrections = corrections or {}
    finder = AlloyFinder(index, material_of, text)
    sentences = list(_sentences(text, Lexicon(index.entries)))
    added = [OrderItem("", 0, key) for key in corrections if key.startswith(ADDED)]
    mentions = with_remarks(parts_of(sentences), [_NO_WORDS] * len(added), finder)
    items = [*_as_written(mentions[: len(mentions) - len(added)], text), *added]
    _check_count(len(items))
    items = [
        settled(mention, item._replace(correction=corrections.get(item.key, Correction())), finder)
        for mention, item in zip(mentions, items, strict=True)
    ]
    return _with_nuts_compared(items, mentions)


def check_length(text: str) -> None:
    """Raise ValueError if the text is longer than an order may be."""
    most = limits.ORDER_BYTES
    if len(text) > most or len(text.encode(errors="replace")) > most:
        raise ValueError(f"is over the limit of {most // 1000} kB for an order. Split it.")


def _check_count(items: int) -> None:
    if items > limits.ORDER_ITEMS:
        raise ValueError(f"is over the limit of {limits.ORDER_ITEMS:,} items. Split the order.")


def _sentences(text: str, lexicon: Lexicon) -> Iterator[list[Phrase]]:
    sizes = 0
    for stretch in stretches_in(text):
        for phrases in sentences_of(stretch, lexicon):
            sizes += sum(phrase.has_size for phrase in phrases)
            _check_count(sizes)
            yield phrases


def _as_written(mentions: list[Mention], text: str) -> Iterator[OrderItem]:
    """Yield each item with its words and its key. Items that read alike are counted apart."""
    line_starts = [0, *(found.end() for found in re.finditer("\n", text))]
    said = [
        (each.phrase.text, *(word.text for word in (*each.given, *each.context.doubts)))
        for each in mentions
    ]
    alike, seen = Counter(said), Counter[tuple[str, ...]]()
    for mention, words in zip(mentions, said, strict=True):
        phrase = mention.phrase
        seen[words] += 1
        key = hashlib.sha256(ascii((words, seen[words], alike[words])).encode()).hexdigest()[:16]
        line = bisect_right(line_starts, phrase.start)
        yield OrderItem(phrase.text, line, key, number=phrase.number, part=phrase.part)


def _with_nuts_compared(items: list[OrderItem], mentions: list[Mention]) -> list[OrderItem]:
    """Ask where nuts are ordered for a thread whose bolts are all of another alloy."""
    bolts: dict[Thread, set[tuple[str, ...]]] = {}  # the alloys of each thread
    nuts: dict[Thread, set[tuple[str, ...]]] = {}
    for item, (phrase, *_) in zip(items, mentions, strict=True):
        if item.size and (item.material or phrase.names_a_material) and not item.correction.removed:
            alloy = (item.material.uns or (item.material.id,)) if item.material else ()
            (nuts if phrase.is_of(Role.NUT) else bolts).setdefault(item.size, set()).add(alloy)
    mixed = {size for size in nuts.keys() & bolts.keys() if nuts[size].isdisjoint(bolts[size])}
    return [
        item._replace(questions=(*item.questions, ABOUT_OTHER_NUTS)) if item.size in mixed else item
        for item in items
    ]
