"""Settles which of a project's alloys some words mean, or says what must be asked about them.

Every word that speaks of the material has to fit one definition. A word that does not fit makes
a question, however well the others do.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import NamedTuple

from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.grades import grades_in, standards_in
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.reference import ListedGrade, grades_of, narrowed
from generator.errors import TorquesheetError
from generator.orders.reader import vocabulary
from generator.orders.reader.items import Question, QuestionKind
from generator.orders.reader.phrases import MOST_WORDS
from generator.orders.reader.questions import cited, listed
from generator.orders.reader.tokens import Token, with_role
from generator.orders.reader.vocabulary import MATERIALS, Role

_MOST_CHOICES = 30
_MOST_NAMED = 6  # in a question's text
_FITS_IN_AN_ANSWER = re.compile(r"[ -Z^-~]+")  # ASCII, without square brackets
_LATER = "Our sheet for {} needs a correction by our engineer. May we send this torque later?"
_HARDENINGS = {"aged", "cold worked", "hot worked"}


class AlloyMatch(NamedTuple):
    """The alloy that some words mean, or else the question about them."""

    material: Material | None = None
    question: Question | None = None
    notes: tuple[str, ...] = ()


class AlloyFinder:
    """Looks up the alloys of one order, and remembers what it has found."""

    def __init__(
        self, index: matching.Index, material_of: Callable[[Entry], Material], text: str
    ) -> None:
        self._index, self._material_of, self._text = index, material_of, text
        self._findings: dict[tuple[tuple[Role, str], ...], AlloyMatch] = {}
        self._alloys = cache(self._alloys_for)
        self._entries = cache(partial(matching.matches, index))  # by a query
        self._definitions: dict[int, AlloyMatch] = {}

    def find(self, words: Sequence[Token]) -> AlloyMatch:
        """Return the one alloy that fits all of the words."""
        distinct = _distinct(words)[: MOST_WORDS + 1]
        key = tuple((word.role, word.text) for word in distinct)
        if key not in self._findings:
            self._findings[key] = self._found(distinct)
        return self._findings[key]

    def answered(self, name: str) -> AlloyMatch:
        """Return the alloy that an answer in brackets names."""
        exact = matching.exact_matches(self._index, name)
        if len(exact) == 1:
            return self._defined(exact[0])
        return self.find([Token(Role.NAME, name, 0, 0)])

    def could_mean(self, word: Token) -> frozenset[str]:
        """Return the UNS numbers, or ids, of every alloy that one word could be about."""
        return self._alloys(word.text)

    def _alloys_for(self, text: str) -> frozenset[str]:
        ours = [number for entry in self._entries(text) for number in entry.uns or [entry.id]]
        return frozenset(ours).union(*(grade.uns for grade in matching.listed_matches(text)))

    def named_by(self, words: Iterable[Token]) -> set[str]:
        """Return every alloy that the names among these words could be about."""
        names = [word for word in words if word.role is Role.NAME]
        return set().union(*map(self.could_mean, names))

    def written(self, words: Iterable[Token]) -> str:
        """Return the words as the customer wrote them."""
        spellings = {word.text: self._text[word.start : word.end] or word.text for word in words}
        return " ".join(spellings.values())

    def asking(self, text: str, entries: Sequence[Entry] = ()) -> AlloyMatch:
        """Return a question about the alloy, which each of these entries would answer."""
        choices = dict.fromkeys(label_of(self._index, each) for each in entries[:_MOST_CHOICES])
        return AlloyMatch(question=Question(QuestionKind.ALLOY, text, tuple(choices)))

    def confirming(self, text: str, *candidates: Sequence[Token]) -> AlloyMatch:
        """Return a question about the alloy, which offers what each run of words could mean."""
        return self.asking(text, [x for words in candidates for x in self._matches(words)[1]])

    def allows(self, words: Sequence[Token], answer: Material) -> bool:
        """Whether an item's own words leave room for the alloy that an answer in brackets names."""
        found = self.find(words)
        if found.material or not _joined(words, *MATERIALS - {Role.FAMILY, Role.STANDARD}):
            return found.material in (None, answer)
        is_offered = found.question and {answer.name, answer.id} & {*found.question.choices}
        is_one_of_several = any(self.find([word]).material == answer for word in words)
        return bool(is_offered) or (is_one_of_several and self._are_several(words))

    def _are_several(self, words: Sequence[Token]) -> bool:
        known = list(filter(None, (self.named_by([word]) for word in words)))
        return bool(known) and not set.intersection(*known)

    def _found(self, words: list[Token]) -> AlloyMatch:
        if not words:
            return self.asking("Which alloy do you need?", self._index.entries)
        said = cited(self.written(words))
        if len(words) > MOST_WORDS:
            return self.asking(f"Which one alloy and grade do you need? The order says {said}.")
        query, entries = self._matches(words)
        if not _joined(words, Role.NAME, Role.CODE):
            return self._without_a_name(words, entries, said)
        if not entries and any(matching.may_hold(each, query) for each in self._index.entries):
            return self.asking(_LATER.format(said))
        if not entries:
            return self._not_ours(words, query, said)
        fitting = [entry for entry in entries if _is_treated_so(entry, words)]
        if len(entries) == 1 and fitting:
            return self._only_match(entries[0], words, query, said)
        return self._which_of(entries, fitting, said)

    def _which_of(self, entries: list[Entry], fitting: list[Entry], said: str) -> AlloyMatch:
        """Ask which of several matches is meant, or say that none is in the condition asked for."""
        if fitting:
            names = listed(label_of(self._index, each) for each in fitting[:_MOST_NAMED])
            return self.asking(f"Which grade or class of {said} do you need: {names}?", fitting)
        ours = listed(map(_described, entries[:_MOST_NAMED]))
        return self.asking(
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
        return self.asking(
            f"Which alloy and grade do you need? The order says only {said}.", entries
        )

    def _not_ours(self, words: list[Token], query: str, said: str) -> AlloyMatch:
        """Ask about words that fit no definition. Only a slip of spelling gets a suggestion."""
        alloys = [self.could_mean(word) for word in words if word.role is Role.NAME]
        if self._are_several(words):
            return self.asking(f"The order names more than one alloy: {said}. Which do you need?")
        respelt = [] if all(alloys) else matching.suggestions(self._index, query)
        if len(respelt) == 1 and not matching.listed_matches(query):
            return self.asking(f"Does {said} mean {respelt[0].name}?", respelt)
        return self.asking(
            f"We have no sheet for {said}. Could you confirm the alloy and its grade, "
            "so that an engineer can give the torque?"
        )

    def _only_match(self, entry: Entry, words: list[Token], query: str, said: str) -> AlloyMatch:
        """Take our one match, unless the words could as well mean a grade that we lack."""
        if query.isdigit() and len(query) < 3:
            return self.asking(f"Does {said} mean {entry.name}?", [entry])
        others = matching.named(matching.other_grades(entry, query), entry)
        if others and not matching.exact_matches(self._index, query):
            return self.asking(
                f"Which grade or condition of {said} do you need? We have a sheet for "
                f"{_with_strength(entry)}, but it could also mean {listed(others[:_MOST_NAMED])}.",
                [entry],
            )
        standards = [word for word in words if word.role is Role.STANDARD]
        if standards:
            return self._to_standards(entry, self.written(standards), said)
        return self._defined(entry)

    def _to_standards(self, entry: Entry, standards: str, said: str) -> AlloyMatch:
        """Another standard than ours is a note, or a question where its strength differs."""
        if standards_in(standards) & standards_in(f"{entry.name} {entry.standard}"):
            return self._defined(entry)
        if _is_another_grade(entry, standards):
            return self.asking(
                f"We have no sheet for {said}, whose strength differs from that of our "
                f"{_described(entry)}. Could you confirm the standard?"
            )
        note = f"The order cites {standards}; our strength is the minimum in {entry.standard}."
        return self._defined(entry)._replace(notes=(note,))

    def _defined(self, entry: Entry) -> AlloyMatch:
        if id(entry) not in self._definitions:
            try:
                self._definitions[id(entry)] = AlloyMatch(self._material_of(entry))
            except TorquesheetError:
                self._definitions[id(entry)] = self.asking(_LATER.format(entry.name or entry.id))
        return self._definitions[id(entry)]


def label_of(index: matching.Index, entry: Entry) -> str:
    """Return the entry's name, or its id where the name is shared or fits in no bracket."""
    is_unique = matching.exact_matches(index, entry.name) == [entry]
    return entry.name if is_unique and _FITS_IN_AN_ANSWER.fullmatch(entry.name) else entry.id


def _distinct(words: Iterable[Token]) -> list[Token]:
    return list({word.text: word for word in words}.values())


def _joined(words: Iterable[Token], *roles: Role) -> str:
    return " ".join(word.text for word in _distinct(words) if word.role in roles)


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
    for grade, treatment in vocabulary.IMPLIED_TREATMENTS.items():
        if any(re.fullmatch(grade, each) for each in defined):
            defined.add(treatment)
    return defined
