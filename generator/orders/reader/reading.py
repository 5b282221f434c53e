"""Reads a customer's order into items, each either understood or with its questions."""

import re
from bisect import bisect_right
from collections.abc import Callable

from generator import limits
from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import Sizes
from generator.datasheet.engineering.threads import Thread
from generator.orders.reader import questions
from generator.orders.reader.alloys import AlloyFinder, AlloyMatch
from generator.orders.reader.dimensions import dimensions_of
from generator.orders.reader.grammar import MOST_WORDS, Phrase, phrases_in
from generator.orders.reader.headings import items_with_alloys
from generator.orders.reader.items import Choice, OrderItem, Question, QuestionKind
from generator.orders.reader.layout import stretches_in, without_quote_marks
from generator.orders.reader.questions import Enquiry, cited
from generator.orders.reader.remarks import Mention, parts_of
from generator.orders.reader.size_list import listed_sizes
from generator.orders.reader.tokens import Lexicon, Token
from generator.orders.reader.vocabulary import Concern, Role

_LONGEST_LINE_WITH_CHOICES = 2_000  # each choice holds a copy of its whole line


def read_order(
    text: str, index: matching.Index, material_of: Callable[[Entry], Material]
) -> list[OrderItem]:
    """Return the items of an order. Raise ValueError if the order is too large."""
    _check_length(text)
    bare = without_quote_marks(text)
    lexicon = Lexicon(index.entries)
    phrases = []
    sized = 0
    for stretch in stretches_in(text):
        for phrase in phrases_in(stretch, bare, lexicon):
            phrases.append(phrase)
            sized += phrase.has_size
            _check_count(sized)
    finder = AlloyFinder(index, material_of, bare)
    mentions = items_with_alloys(parts_of(phrases, finder), finder)
    _check_count(len(mentions))
    reader = _ItemReader(text, bare, finder)
    items = [reader.item(mention) for mention in mentions]
    items = _with_nuts_compared(items, mentions)
    return _with_lubricant_noted(items, phrases, bare)


def sizes_in(text: str) -> Sizes:
    """Return the sizes of a pasted list. Raise ValueError for what is not understood."""
    _check_length(text)
    return listed_sizes(text)


def _check_length(text: str) -> None:
    if len(text) > limits.ORDER_BYTES or len(text.encode(errors="replace")) > limits.ORDER_BYTES:
        raise ValueError(f"is over the limit of {limits.ORDER_BYTES // 1000} kB. Split the order.")


def _check_count(items: int) -> None:
    if items > limits.ORDER_ITEMS:
        raise ValueError(f"is over the limit of {limits.ORDER_ITEMS:,} items. Split the order.")


class _ItemReader:
    """Settles the items of one order."""

    def __init__(self, text: str, bare: str, finder: AlloyFinder) -> None:
        self.text, self.bare, self.finder = text, bare, finder
        self.line_starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def item(self, mention: Mention) -> OrderItem:
        """Return an item with its alloy, its size, its questions and its notes."""
        phrase = mention.phrase
        alloy = self._alloy(mention)
        size = dimensions_of(phrase, self.bare)
        item = OrderItem(
            text=" ".join(self.bare[phrase.start : mention.end].split()),
            line=bisect_right(self.line_starts, phrase.start),
            material=alloy.material,
            size=size.thread,
            quantity=size.quantity if phrase.quantity is None else phrase.quantity,
            lengths=tuple(size.lengths),
        )
        if phrase.is_of(Role.UNTIGHTENED):
            note = "Washers, pins and the like are not tightened, so they have no torque."
            return item._replace(size=None, lengths=(), takes_torque=False, notes=(note,))
        enquiries = [alloy.enquiry] if alloy.enquiry else []
        if phrase.has_size or Concern.PIPE_THREAD not in phrase.concerns:
            enquiries += size.enquiries
        enquiries += self._other_enquiries(phrase, alloy.material, size.thread)
        return item._replace(
            questions=tuple(self._question(enquiry, phrase) for enquiry in enquiries),
            notes=(*alloy.notes, *size.notes, *_notes_on(phrase)),
        )

    def _alloy(self, mention: Mention) -> AlloyMatch:
        """Settle the alloy from the item's own words, and those that reach it from elsewhere."""
        phrase, finder = mention.phrase, self.finder
        if Role.ALLOY_ANSWER in phrase.answers:
            return finder.answered(phrase.answers[Role.ALLOY_ANSWER])
        words = phrase.shared_alloy + mention.given + phrase.alloy
        if mention.is_disputed or phrase.is_tangled or (phrase.is_negated and words):
            return finder.asking(
                "The order rules out an alloy or a thread, or says several things about it. "
                "Could you confirm what you need for this item?"
            )
        finding = finder.find(words)
        if finding.material is None:
            return finding
        doubt = self._doubt(mention, words, finding.material)
        if doubt:
            return doubt
        if finder.find(phrase.alloy).material is None:
            note = f"The alloy is taken from {self._source(mention)}."
            return finding._replace(notes=(note, *finding.notes))
        if phrase.alloy_may_be_a_count:
            note = f"{phrase.alloy[0].text} is read as the alloy, and not as a quantity."
            return finding._replace(notes=(note, *finding.notes))
        return finding

    def _doubt(self, mention: Mention, words: list[Token], material: Material) -> AlloyMatch | None:
        """Return the question, if the words fit an alloy but something else speaks against it."""
        phrase, finder, name = mention.phrase, self.finder, material.name
        if phrase.unknown and not phrase.names_a_material:
            unknown = cited(finder.written(phrase.unknown[:4]))
            return finder.confirming(f"Is this item in {name} too? It also says {unknown}.", words)
        if phrase.alloy_stands_as_a_count:
            number = phrase.alloy[0].text
            return finder.confirming(f"Does {number} mean {name}, and not a quantity?", words)
        if not mention.doubts or finder.find(words + mention.doubts).material is material:
            return None
        doubts = cited(finder.written(mention.doubts))
        question = f"Is this item in {name}? The order also mentions {doubts}."
        if finder.find(mention.doubts).material is None:  # ours may be only near to that one
            return finder.asking(question)
        return finder.confirming(question, words)

    def _source(self, mention: Mention) -> str:
        if mention.giver is None:
            is_repeated = mention.phrase.has(Role.SAME_ALLOY)
            return "the item before" if is_repeated else "the rest of the sentence"
        return cited(
            self.bare[mention.giver.start : min(mention.giver.end, mention.giver.start + 400)]
        )

    def _other_enquiries(
        self, phrase: Phrase, material: Material | None, thread: Thread | None
    ) -> list[Enquiry]:
        enquiries = [
            questions.about_concern(
                concern, self.bare[word.start : min(word.end, word.start + 400)]
            )
            for concern, word in phrase.concerns.items()
        ]
        if phrase.strays and phrase.has_size:
            enquiries.append(questions.about_strays([word.text for word in phrase.strays]))
        if material and phrase.nut_alloy and not self._are_nuts_of(material, phrase.nut_alloy):
            nuts = self.finder.written(phrase.nut_alloy[:MOST_WORDS])
            enquiries.append(questions.about_nuts(nuts, material.name))
        if material and thread:
            enquiries += _beyond_the_bands(material, thread)
        return enquiries

    def _are_nuts_of(self, material: Material, words: list[Token]) -> bool:
        """Whether all that is said of the nuts fits the bolt's alloy. 8M is the nut for B8M."""
        alloy = set(material.uns or [material.id])
        for word in words[: MOST_WORDS + 1]:
            as_a_bolt = word._replace(text=re.sub(r"^(?:gr[a-z. ]*)?(?=8[a-z]*$)", "b", word.text))
            says_which = word.role in (Role.NAME, Role.GRADE, Role.CODE)
            if says_which and alloy.isdisjoint(self.finder.could_mean(as_a_bolt)):
                return False
            if word.role is Role.FAMILY and not _is_of_family(material, word.text):
                return False
        return True

    def _question(self, enquiry: Enquiry, phrase: Phrase) -> Question:
        """Tie a question to its line: each choice adds its answer at the end of the item."""
        line = bisect_right(self.line_starts, phrase.end - 1)
        start = self.line_starts[line - 1]
        end = self.line_starts[line] - 1 if line < len(self.line_starts) else len(self.text)
        if end - start > _LONGEST_LINE_WITH_CHOICES:
            return Question(enquiry.kind, enquiry.text)
        place = end if phrase.stretch.cells else phrase.end
        before, after = self.text[start:place], self.text[place:end]
        choices = [
            Choice(label, line, f"{before} {words}{after}") for label, words in enquiry.answers
        ]
        return Question(enquiry.kind, enquiry.text, tuple(choices))


def _beyond_the_bands(material: Material, thread: Thread) -> list[Enquiry]:
    if material.has_strength_for(thread):
        return []
    text = (
        f"We have no strength for {material.name} above {material.yield_strength[-1].up_to}. "
        f"Is {thread} right? If so, an engineer will give the torque."
    )
    return [Enquiry(QuestionKind.SIZE, text)]


def _is_of_family(material: Material, family: str) -> bool:
    """Whether a word such as `stainless` fits, by the letter of the alloy's UNS number."""
    if family in material.name.lower():
        return True
    letter = "N" if "alloy" in family or "nickel" in family else "S"
    return family not in ("steel", "stl") and any(each[0] == letter for each in material.uns)


def _notes_on(phrase: Phrase) -> list[str]:
    notes = []
    if phrase.is_of(Role.NUT):
        notes.append("The torque holds for these nuts on a bolt of the same alloy and grade.")
    if Role.REDUCED_HEAD in phrase.roles:
        notes.append("The torque is for a full-strength head; a flat or low head may bear less.")
    if phrase.product and re.match("rod|all ?thread|studding", phrase.product.text):
        notes.append("The torque holds for lengths of rod under 6 inches, with nuts of its alloy.")
    if phrase.stretch.is_quoted:
        notes.append("This item stands in quoted text. Check that it is still wanted.")
    return notes


def _with_lubricant_noted(
    items: list[OrderItem], phrases: list[Phrase], text: str
) -> list[OrderItem]:
    """Note on each answered item that the customer's lubricant need not be the sheet's."""
    words = [token for each in phrases for token in each.tokens if token.role is Role.LUBRICANT]
    if not words:
        return items
    lubricant = cited(text[words[0].start : words[0].end])
    note = f"The order mentions {lubricant}; each torque holds only for the lubricant beside it."
    return [
        item._replace(notes=(*item.notes, note)) if item.is_answered else item for item in items
    ]


def _with_nuts_compared(items: list[OrderItem], mentions: list[Mention]) -> list[OrderItem]:
    """Ask where nuts are ordered for a thread whose bolts are all of another alloy."""
    mismatched = _threads_with_other_nuts(items, mentions)
    compared = []
    for item in items:
        if item.size in mismatched:
            text = (
                f"Our torques assume that bolt and nut are of one alloy, but the {item.size} nuts "
                "and bolts of this order differ. Will they be used together?"
            )
            question = Question(QuestionKind.ASSUMPTIONS, text)
            item = item._replace(questions=(*item.questions, question))
        compared.append(item)
    return compared


def _threads_with_other_nuts(items: list[OrderItem], mentions: list[Mention]) -> set[Thread]:
    bolts: dict[Thread, set[tuple[str, ...]]] = {}
    nuts: dict[Thread, set[tuple[str, ...]]] = {}
    for item, mention in zip(items, mentions, strict=True):
        if item.size and (item.material or mention.phrase.names_a_material):
            alloys = nuts if mention.phrase.is_of(Role.NUT) else bolts
            alloys.setdefault(item.size, set()).add(_alloy_of(item))
    return {thread for thread in nuts.keys() & bolts.keys() if not nuts[thread] & bolts[thread]}


def _alloy_of(item: OrderItem) -> tuple[str, ...]:
    return (item.material.uns or (item.material.id,)) if item.material else ()
