"""Settles one row of the table: its alloy, its thread, its questions and its notes.

Nothing but the row itself has a say.
"""

import re
from collections.abc import Iterator

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.threads import Thread, parse_diameter
from generator.orders.alloys import AlloyFinder
from generator.orders.dimensions import dimensions_of
from generator.orders.items import Item, Question, Row, Term
from generator.orders.questions import NOTES, QUESTIONS, cited
from generator.orders.words.tokens import Token, with_role
from generator.orders.words.vocabulary import DIAMETERS_OF_MARKS, MATERIALS, Role, Topic

_QUANTITY = re.compile(r"(\d{1,3}(?:[,.' ]\d{3}){1,2}|\d{1,9})(?: ?(?:pcs?|ea)\.?)?", re.I)


def settled(row: Row, finder: AlloyFinder) -> Item:
    """Return the item that a row orders."""
    alloy = finder.find(row.alloy.strip())
    size = dimensions_of(row.size, row.length, finder.lexicon)
    count = _QUANTITY.fullmatch(row.quantity.strip())
    item = Item(
        row=row,
        material=alloy.material,
        alloy=alloy.material.name if alloy.material else finder.known_words(row.alloy),
        thread=size.thread,
        size=size.size,
        lengths=size.lengths,
        quantity=int(re.sub(r"\D", "", count[1])) if count else None,
    )
    terms = [term for term in row.terms if term.applies]
    if any(term.topic is Topic.UNTIGHTENED for term in terms):
        notes = (NOTES[Topic.UNTIGHTENED],)
        diameter = size.size.partition("-")[0] if size.notes else size.size  # no pitch is assumed
        return item._replace(thread=None, size=diameter, takes_torque=False, notes=notes)
    questions = [alloy.question] if alloy.question else []
    if alloy.material and alloy.material.caution:
        questions.append(_about_the_caution(alloy.material))
    questions += size.questions
    if row.quantity.strip() and not count:
        questions.append(Question("quantity", "We could not read the quantity. How many is it?"))
    if alloy.material and size.thread:
        questions += _about_the_diameter(alloy.material, size.thread, row.alloy)
    questions += _about_terms(terms, alloy.material, finder)
    questions += _about_terms_in(row.alloy, finder)
    notes_on_terms = [NOTES[x.topic].format(cited(x.words)) for x in terms if x.topic in NOTES]
    return item._replace(
        questions=tuple(questions), notes=(*alloy.notes, *size.notes, *notes_on_terms)
    )


def _about_the_caution(material: Material) -> Question:
    """We do not ourselves answer with a figure that its own sheet cautions against."""
    text = (
        f"We give no torque for {material.name} while its sheet carries this caution: "
        f"“{material.caution}” May we send it once our engineer has settled that?"
    )
    return Question("alloy", text)


def _about_terms(
    terms: list[Term], material: Material | None, finder: AlloyFinder
) -> Iterator[Question]:
    """Ask about each term for what the sheets exclude. Nuts of the bolt's own alloy are none."""
    for term in terms:
        if term.topic is Topic.OTHER_NUTS and (not material or _nuts_fit(term, material, finder)):
            continue
        if term.topic in QUESTIONS:
            yield Question("terms", QUESTIONS[term.topic].format(cited(term.words)), term=term)


def _about_terms_in(alloy_cell: str, finder: AlloyFinder) -> Iterator[Question]:
    """A person may type a term after the alloy, as in `2205 PTFE coated`."""
    terms = {word.meaning: word for word in reversed(finder.lexicon.tokens(alloy_cell))}
    for topic, word in terms.items():
        if isinstance(topic, Topic) and topic in QUESTIONS:
            yield Question(
                "alloy", QUESTIONS[topic].format(cited(alloy_cell[word.start : word.end]))
            )


def _nuts_fit(nuts: Term, material: Material, finder: AlloyFinder) -> bool:
    words = with_role(finder.lexicon.tokens(nuts.words), *MATERIALS, Role.NUMBER, Role.UNKNOWN)
    return all(_fits_nuts_of(material, word, finder) for word in words)


def _fits_nuts_of(material: Material, word: Token, finder: AlloyFinder) -> bool:
    """Whether a word that is said of the nuts fits the bolt's alloy. 8M is the nut for B8M."""
    if word.role is Role.FAMILY and word.text not in ("steel", "stl"):
        letter = "N" if "alloy" in word.text or "nickel" in word.text else "S"  # of a UNS number
        return word.text in material.name.lower() or any(x[0] == letter for x in material.uns)
    if word.role in (Role.STANDARD, Role.TREATMENT):
        return True
    as_a_bolt = re.sub(r"^(?:gr[a-z. ]*)?(?=8[a-z]*$)", "b", word.text)
    return not finder.could_mean(as_a_bolt).isdisjoint(material.uns or [material.id])


def _about_the_diameter(material: Material, thread: Thread, alloy_cell: str) -> list[Question]:
    """Ask about a size that the alloy has no strength for, or that its mark is not made in."""
    mark = mark_in(alloy_cell)
    if mark:
        least, most = map(parse_diameter, DIAMETERS_OF_MARKS[mark])
        if not least.inches <= thread.diameter.inches <= most.inches:
            text = f"{mark.upper()} is made from {least} to {most}. Is {thread} right?"
            return [Question("size", text)]
    if material.has_strength_for(thread):
        return []
    text = (
        f"We have no strength for {material.name} above {material.yield_strength[-1].up_to}. "
        f"Is {thread} right? If so, an engineer will give the torque."
    )
    return [Question("size", text)]


def mark_in(words: str) -> str:
    """Return a mark such as `f593c` in an alloy's words, which limits its diameter, or nothing."""
    found = re.search(r"f-? ?593-? ?([cdgh])\b", words.lower())
    return f"f593{found[1]}" if found else ""
