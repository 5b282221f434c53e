"""Settles one item: its alloy and thread, its questions, its notes and its unread words."""

import re

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread, parse_diameter
from generator.orders.reader import questions, vocabulary
from generator.orders.reader.alloys import AlloyFinder, AlloyMatch
from generator.orders.reader.context import MOST_PASSAGES, Mention
from generator.orders.reader.dimensions import dimensions_of
from generator.orders.reader.items import Correction, OrderItem, Question, QuestionKind
from generator.orders.reader.phrases import MOST_WORDS, Phrase
from generator.orders.reader.questions import cited
from generator.orders.reader.sentences import token_at
from generator.orders.reader.tokens import Token, with_role
from generator.orders.reader.vocabulary import MATERIALS, Concern, Role

_MORE_PASSAGES = "(and more: read the whole order)"


def settled(mention: Mention, item: OrderItem, finder: AlloyFinder) -> OrderItem:
    """Return the item with all that its words, the rest of the order and its correction say."""
    phrase, correction = mention.phrase, item.correction
    alloy = _alloy(mention, correction, finder)
    size = dimensions_of(mention, correction.size)
    counts = correction.quantity, phrase.quantity, size.quantity
    item = item._replace(
        material=alloy.material, quantity=next((each for each in counts if each is not None), None)
    )
    why_no_torque = "" if correction.size else _why_no_torque(phrase)
    if why_no_torque:
        return item._replace(takes_torque=False, notes=(why_no_torque,))
    facts = [*phrase.concerns, *phrase.only(Role.NUT_ALLOY), *mention.context.facts]
    is_a_pipe_fitting = not phrase.has_size and any(
        word.meaning is Concern.PIPE_THREAD for word in phrase.concerns
    )
    asked = [alloy.question] if alloy.question else []
    asked += () if is_a_pipe_fitting else size.questions
    asked += _about_assumptions(facts, alloy.material, finder)
    strays = phrase.only(Role.NUMBER, Role.AMOUNT)
    is_complete = phrase.has(Role.PITCH) and size.lengths and not phrase.has(Role.AMOUNT)
    if strays and phrase.has_size and not (is_complete or correction.size):
        asked.append(questions.about_strays([word.text for word in strays]))
    if alloy.material and size.thread:
        asked += _about_the_diameter(alloy.material, size.thread, mention.alloy)
    return item._replace(
        size=size.thread,
        lengths=size.lengths,
        questions=tuple(asked),
        notes=(*alloy.notes, *size.notes, *_notes_on(phrase, facts, finder)),
        unread=_unread(mention, finder),
    )


def _why_no_torque(phrase: Phrase) -> str:
    if phrase.is_of(Role.UNTIGHTENED):
        return "Washers, pins, bar stock and the like are not tightened, so they have no torque."
    return "This is read as no fastener, so it has no torque." if phrase.is_no_fastener else ""


def _unread(mention: Mention, finder: AlloyFinder) -> tuple[str, ...]:
    """Where an item's alloy comes from elsewhere, a bare number such as 600 may be its own."""
    phrase = mention.phrase
    own = phrase.unread()
    for count in phrase.only(Role.QUANTITY) if mention.source else []:
        is_long_enough = len(count.text) > 2  # nobody writes Nitronic 60 as 60
        if count.first_role is Role.NUMBER and is_long_enough and finder.could_mean(count):
            own.append(count.text)
    others = [passage for passage in mention.context.unread if passage != phrase.text]
    passages = tuple(dict.fromkeys([*own, *others]))
    if len(passages) > MOST_PASSAGES:
        return (*passages[:MOST_PASSAGES], _MORE_PASSAGES)
    return passages


def _alloy(mention: Mention, correction: Correction, finder: AlloyFinder) -> AlloyMatch:
    """A person's word settles the alloy. Else every word that reaches the item must fit one."""
    if correction.alloy:
        return finder.answered(correction.alloy)
    own = _own_alloy(mention, finder)
    bracket = mention.phrase.answer(Role.ALLOY_ANSWER)
    if not bracket:
        return _with_doubts(own, mention.alloy, mention, finder)
    answer = finder.answered(bracket)
    words = mention.phrase.alloy
    is_offered = any(answer.material == finder.find([x]).material for x in _doubts(mention))
    if not answer.material or _is_disputed(mention):
        return answer
    if is_offered and own.material and own.material != answer.material:
        return answer._replace(notes=(questions.IN_PLACE_OF.format(own.material.name),))
    if not is_offered and not finder.allows(words, answer.material):
        return finder.asking(
            f"The line gives {cited(finder.written(words))}, but the answer in brackets "
            f"is {answer.material.name}. Which do you need?"
        )
    if own.material or is_offered:  # the only question that it can answer is about the doubts
        return answer
    return _with_doubts(answer, [Token(Role.NAME, bracket, 0, 0)], mention, finder)


def _is_disputed(mention: Mention) -> bool:
    return mention.is_tangled or mention.phrase.has(Role.DENIAL)


def _doubts(mention: Mention) -> list[Token]:
    return with_role(mention.context.doubts, *MATERIALS)


def _own_alloy(mention: Mention, finder: AlloyFinder) -> AlloyMatch:
    """Return what the item's own words give, with those of a heading."""
    words = mention.alloy
    if _is_disputed(mention):
        return finder.asking(
            "The order rules out an alloy or a thread, or says several things about it. "
            "Could you confirm what you need for this item?"
        )
    found = finder.find(words)
    if found.material and mention.source:
        return found._replace(notes=(f"The alloy is taken from {mention.source}.", *found.notes))
    if not found.material or not mention.alloy_may_be_a_count:
        return found
    if _stands_as_a_count(words[0], mention.phrase):
        question = f"Does {words[0].text} mean {found.material.name}, and not a quantity?"
        return finder.confirming(question, words)
    note = f"{words[0].text} is read as the alloy, and not as a quantity."
    return found._replace(notes=(note, *found.notes))


def _with_doubts(
    found: AlloyMatch, words: list[Token], mention: Mention, finder: AlloyFinder
) -> AlloyMatch:
    """Ask instead, if words that were not read name what is not the item's alloy."""
    doubts = _doubts(mention)
    if not words or not doubts or finder.find(words + doubts).material:
        return found
    others = [each for each in doubts if not finder.find([*words, each]).material] or doubts
    ours, said = cited(finder.written(words)), cited(finder.written(others))
    question = f"Is this item in {ours}, and in which grade? The order also mentions {said}."
    if found.material:
        question = f"Is this item in {found.material.name}? The order also mentions {said}."
    return finder.confirming(question, words, others)


def _stands_as_a_count(number: Token, phrase: Phrase) -> bool:
    """Whether it stands where a quantity would: first, or before `needed`."""
    following = [token for token in phrase.tokens if token.start >= number.end]
    is_first = phrase.tokens[0].start == number.start
    return is_first or token_at(following, 0).text in vocabulary.WANTED_WORDS


def _about_assumptions(
    facts: list[Token], material: Material | None, finder: AlloyFinder
) -> list[Question]:
    """Ask once about each concern, and about nuts of another alloy."""
    first_words: dict[Concern, Token] = {}
    for word in facts:
        if isinstance(word.meaning, Concern):
            first_words.setdefault(word.meaning, word)
    asked = [
        questions.about_concern(each, finder.written([word])) for each, word in first_words.items()
    ]
    nuts = with_role(facts, Role.NUT_ALLOY)[: MOST_WORDS + 1]
    if material and not all(_fits_nuts_of(material, word, finder) for word in nuts):
        asked.append(questions.about_nuts(finder.written(nuts), material.name))
    return asked


def _fits_nuts_of(material: Material, word: Token, finder: AlloyFinder) -> bool:
    """Whether what is said of the nuts fits the bolt's alloy. 8M is the nut for B8M."""
    if word.first_role is Role.FAMILY and word.text not in ("steel", "stl"):
        letter = "N" if "alloy" in word.text or "nickel" in word.text else "S"  # of a UNS number
        return word.text in material.name.lower() or any(x[0] == letter for x in material.uns)
    if word.first_role in (Role.STANDARD, Role.TREATMENT):
        return True
    as_a_bolt = word._replace(text=re.sub(r"^(?:gr[a-z. ]*)?(?=8[a-z]*$)", "b", word.text))
    return not finder.could_mean(as_a_bolt).isdisjoint(material.uns or [material.id])


def _about_the_diameter(material: Material, thread: Thread, words: list[Token]) -> list[Question]:
    """Ask about a size that the alloy has no strength for, or that its mark is not made in."""
    for word in words:
        mark = re.sub(r"\W|astm", "", word.text)
        if mark in vocabulary.DIAMETERS_OF_MARKS:
            least, most = map(parse_diameter, vocabulary.DIAMETERS_OF_MARKS[mark])
            if not least.inches <= thread.diameter.inches <= most.inches:
                text = f"{mark.upper()} is made from {least} to {most}. Is {thread} right?"
                return [Question(QuestionKind.SIZE, text)]
    if material.has_strength_for(thread):
        return []
    text = (
        f"We have no strength for {material.name} above {material.yield_strength[-1].up_to}. "
        f"Is {thread} right? If so, an engineer will give the torque."
    )
    return [Question(QuestionKind.SIZE, text)]


def _notes_on(phrase: Phrase, facts: list[Token], finder: AlloyFinder) -> list[str]:
    notes = []
    if phrase.is_of(Role.NUT):
        notes.append("The torque holds for these nuts on a bolt of the same alloy and grade.")
    if Role.REDUCED_HEAD in phrase.roles:
        notes.append("The torque is for a full-strength head; a flat or low head may bear less.")
    if phrase.product and re.match("rod|all ?thread|studding", phrase.product.text):
        notes.append("The torque holds for lengths of rod under 6 inches, with nuts of its alloy.")
    if phrase.stretch.is_quoted:
        notes.append("This item stands in quoted text. Check that it is still wanted.")
    for word in with_role(facts, Role.LUBRICANT)[:1]:
        named = cited(finder.written([word]))
        notes.append(
            f"The order mentions {named}; each torque holds only for the lubricant beside it."
        )
    return notes
