"""Settles which of a project's alloys some words mean, or says what must be asked about them.

Every word that speaks of the material has to fit one definition. A word that does not fit makes
a question, however well the others do.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.grades import grades_in, standards_in
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.reference import ListedGrade, grades_of, narrowed
from generator.errors import TorquesheetError
from generator.orders.items import Question
from generator.orders.questions import cited, listed
from generator.orders.words.tokens import Lexicon, Token, with_role
from generator.orders.words.vocabulary import MATERIALS, SEPARATORS, Role

MOST_WORDS = 12  # about one item's material; with more, it is asked about
_MOST_CHOICES = 30
_MOST_NAMED = 6  # in a question's text
_FITS_IN_AN_ANSWER = re.compile(r"[ -Z^-~]+")  # ASCII, without square brackets
_LATER = "Our sheet for {} needs a correction by our engineer. May we send this torque later?"
_SAY_NOTHING = {Role.MATERIAL_LABEL, Role.DESCRIPTIVE, Role.TERM, *SEPARATORS}
_HARDENINGS = {"aged", "cold worked", "hot worked"}
# What a grade says of the treatment, though a definition need not spell it out.
_IMPLIED_TREATMENTS = {r"h\d+": "aged", "class 2": "cold worked", "strain hardened": "cold worked"}


class AlloyMatch(NamedTuple):
    """The alloy that some words mean, or else the question about them."""

    material: Material | None = None
    question: Question | None = None
    notes: tuple[str, ...] = ()


class AlloyFinder:
    """Looks up the alloys of one order, and remembers what it has found."""

    def __init__(self, index: matching.Index, material_of: Callable[[Entry], Material]) -> None:
        self.lexicon = Lexicon(index.entries)
        self._index, self._material_of = index, material_of
        self.find = cache(self._find)
        self.known_words = cache(self._known_words)
        self.could_mean = cache(self._could_mean)
        self._by_id: dict[tuple[str, Path], AlloyMatch] = {}
        self._entries = cache(partial(matching.matches, index))  # by a query

    def label(self, material: Material) -> str:
        """Return the text that stands for one of our materials in a row."""
        entry, *_ = matching.exact_matches(self._index, material.id)
        return label_of(self._index, entry)

    def _find(self, text: str) -> AlloyMatch:
        """Return the one alloy that fits every word of the text."""
        exact = matching.exact_matches(self._index, text)
        if len(exact) == 1:
            return self._defined(exact[0])
        words = self._words(text)
        if not words:
            return self._asking("Which alloy do you need?", self._index.entries)
        known = self.known_words(text)
        said = cited(known) if known else "this alloy"
        if len(words) > MOST_WORDS:
            return self._asking(f"Which one alloy and grade do you need? The order says {said}.")
        query, entries = self._matches(words)
        if not _joined(words, Role.NAME, Role.CODE):
            return self._without_a_name(words, entries, said)
        if not entries:
            return self._not_ours(words, query, said)
        fitting = [entry for entry in entries if _is_treated_so(entry, words)]
        if len(entries) == 1 and fitting:
            return self._only_match(entries[0], words, query, said)
        return self._which_of(entries, fitting, said)

    def _known_words(self, text: str) -> str:
        """Return those words of the text that may be printed: names, grades and their numbers."""
        tokens = with_role(self.lexicon.tokens(text), *MATERIALS, Role.NUMBER)
        return " ".join(text[token.start : token.end] for token in tokens)

    def _could_mean(self, word: str) -> frozenset[str]:
        """Return the UNS numbers, or ids, of every alloy that one word could be about."""
        ours = [number for entry in self._entries(word) for number in entry.uns or [entry.id]]
        return frozenset(ours).union(*(grade.uns for grade in matching.listed_matches(word)))

    def are_several(self, words: Iterable[Token]) -> bool:
        """Whether the names among these words cannot all be those of one alloy."""
        meanings = [self.could_mean(name.text) for name in with_role(words, Role.NAME)]
        known = list(filter(None, meanings))
        return bool(known) and not frozenset.intersection(*known)

    def _words(self, text: str) -> list[Token]:
        """Whatever stands in a row's alloy is a name, even if we do not know it."""
        tokens = [each for each in self.lexicon.tokens(text) if each.role not in _SAY_NOTHING]
        words = [each if each.role in MATERIALS else each.read_as(Role.NAME) for each in tokens]
        return list({word.text: word for word in words}.values())

    def _asking(self, text: str, entries: Sequence[Entry] = ()) -> AlloyMatch:
        """Return a question about the alloy, which each of these entries would answer."""
        choices = dict.fromkeys(label_of(self._index, each) for each in entries[:_MOST_CHOICES])
        return AlloyMatch(question=Question("alloy", text, tuple(choices)))

    def _which_of(self, entries: list[Entry], fitting: list[Entry], said: str) -> AlloyMatch:
        """Ask which of several matches is meant, or say that none is in the condition asked for."""
        if fitting:
            names = listed(label_of(self._index, each) for each in fitting[:_MOST_NAMED])
            return self._asking(f"Which grade or class of {said} do you need: {names}?", fitting)
        ours = listed(map(_described, entries[:_MOST_NAMED]))
        return self._asking(
            f"We have no sheet for {said}, whose strength may differ from that of our {ours}. "
            "Could you confirm the condition, so that an engineer can give the torque?"
        )

    def _matches(self, words: Sequence[Token]) -> tuple[str, list[Entry]]:
        """Match the names and grades: with the standards if those help, and else without."""
        names = _joined(words, Role.NAME, Role.GRADE, Role.CODE)
        with_standards = f"{names} {_joined(words, Role.STANDARD)}".strip()
        for query in dict.fromkeys([with_standards, names]):
            entries = self._entries(query) if query else []
            if entries:
                return query, entries
        return names, []

    def _without_a_name(self, words: list[Token], entries: list[Entry], said: str) -> AlloyMatch:
        """`Grade 2` or `H900` alone could be said of many alloys, even if we have just one."""
        if not _joined(words, Role.GRADE, Role.STANDARD):
            entries = self._entries(_joined(words, Role.FAMILY))
        question = f"Which alloy and grade do you need? The order says only {said}."
        return self._asking(question, entries)

    def _not_ours(self, words: list[Token], query: str, said: str) -> AlloyMatch:
        """Ask about words that fit no definition. Only a slip of spelling gets a suggestion."""
        if any(matching.may_hold(each, query) for each in self._index.entries):
            return self._asking(_LATER.format(said))
        names = with_role(words, Role.NAME)
        if self.are_several(names):
            named = [entry for name in names for entry in self._entries(name.text)]
            question = f"The order names more than one alloy: {said}. Which do you need?"
            return self._asking(question, named)
        are_all_known = all(self.could_mean(name.text) for name in names)
        respelt = [] if are_all_known else matching.suggestions(self._index, query)
        if len(respelt) == 1 and not matching.listed_matches(query):
            return self._asking(f"Does {said} mean {respelt[0].name}?", respelt)
        return self._asking(
            f"We have no sheet for {said}. Could you confirm the alloy and its grade, "
            "so that an engineer can give the torque?"
        )

    def _only_match(self, entry: Entry, words: list[Token], query: str, said: str) -> AlloyMatch:
        """Take our one match, unless the words could as well mean a grade that we lack."""
        if query.isdigit() and len(query) < 3:
            return self._asking(f"Does {said} mean {entry.name}?", [entry])
        others = matching.named(matching.other_grades(entry, query), entry)
        if others and not matching.exact_matches(self._index, query):
            return self._asking(
                f"Which grade or condition of {said} do you need? We have a sheet for "
                f"{_with_strength(entry)}, but it could also mean {listed(others[:_MOST_NAMED])}.",
                [entry],
            )
        standards = _joined(words, Role.STANDARD).upper()
        if standards:
            return self._to_standards(entry, standards, said)
        return self._defined(entry)

    def _to_standards(self, entry: Entry, standards: str, said: str) -> AlloyMatch:
        """Another standard than ours is a note, or a question where its strength differs."""
        if standards_in(standards) & standards_in(f"{entry.name} {entry.standard}"):
            return self._defined(entry)
        if _is_another_grade(entry, standards):
            return self._asking(
                f"We have no sheet for {said}, whose strength differs from that of our "
                f"{_described(entry)}. Could you confirm the standard?"
            )
        note = f"The order cites {standards}; our strength is the minimum in {entry.standard}."
        return self._defined(entry)._replace(notes=(note,))

    def _defined(self, entry: Entry) -> AlloyMatch:
        key = entry.id, entry.origin.file
        if key not in self._by_id:
            self._by_id[key] = self._validated(entry)
        return self._by_id[key]

    def _validated(self, entry: Entry) -> AlloyMatch:
        try:
            return AlloyMatch(self._material_of(entry))
        except TorquesheetError:
            return self._asking(_LATER.format(entry.name or entry.id))


def label_of(index: matching.Index, entry: Entry) -> str:
    """Return the entry's name, or its id where the name is shared or fits in no bracket."""
    is_unique = matching.exact_matches(index, entry.name) == [entry]
    return entry.name if is_unique and _FITS_IN_AN_ANSWER.fullmatch(entry.name) else entry.id


def _joined(words: Iterable[Token], *roles: Role) -> str:
    return " ".join(word.text for word in with_role(words, *roles))


def _listed_as(entry: Entry) -> list[ListedGrade]:
    """Return the rows of the reference table that describe this definition."""
    return narrowed(grades_of(entry.uns), f"{entry.name}; {entry.standard}")


def _described(entry: Entry) -> str:
    return f"{entry.name} to {entry.standard}" if entry.standard else entry.name or entry.id


def _with_strength(entry: Entry) -> str:
    """Name a definition with the reference table's yield, so that it compares with the others."""
    grades = _listed_as(entry)
    if len(grades) == 1 and len(grades[0].minimums) == 1:
        return f"{entry.name} (yield {grades[0].minimums[0].yield_ksi} ksi)"
    return entry.name


def _is_another_grade(entry: Entry, cited_standards: str) -> bool:
    """Whether the reference table lists this alloy to the cited standard, apart from our grade."""
    standards = standards_in(cited_standards)
    to_those = [each for each in grades_of(entry.uns) if standards & standards_in(each.standard)]
    return bool(to_those) and set(to_those).isdisjoint(_listed_as(entry))


def _is_treated_so(entry: Entry, words: list[Token]) -> bool:
    """Whether the definition is in the condition, such as annealed or aged, that the words ask."""
    treatments = with_role(words, Role.TREATMENT)
    if not treatments:
        return True
    if any(_names_another_condition(entry, word) for word in treatments):
        return False
    asked = {str(word.meaning) for word in treatments}
    defined = _conditions_of(entry)
    hardenings = defined & _HARDENINGS
    if asked != {"annealed"}:  # an alloy is annealed before it is hardened
        return asked - {"annealed"} <= hardenings
    if hardenings:
        return False
    # What the table lists in no hardened condition, and in no higher class, is supplied annealed.
    has_class = any(each.startswith("class") for each in defined - {"class 1"})
    return "annealed" in defined or (bool(_listed_as(entry)) and not has_class)


def _names_another_condition(entry: Entry, treatment: Token) -> bool:
    """Whether the reference table says `solution annealed` only of another grade of this alloy."""
    is_solution = treatment.meaning == "annealed" and treatment.text.startswith(("sol", "lös"))
    words = "solution annealed" if is_solution else treatment.text
    listed_so = [each for each in grades_of(entry.uns) if words in each.condition]
    return bool(listed_so) and words != "annealed" and set(listed_so).isdisjoint(_listed_as(entry))


def _conditions_of(entry: Entry) -> set[str]:
    """Return the grades and treatments of a definition, with those that go without saying."""
    texts = [entry.name, entry.standard]
    listed_as = _listed_as(entry)
    if len(listed_as) == 1:
        texts.append(listed_as[0].condition)
    defined = grades_in("; ".join(texts))
    for grade, treatment in _IMPLIED_TREATMENTS.items():
        if any(re.fullmatch(grade, each) for each in defined):
            defined.add(treatment)
    return defined
