"""Finds alloys as people write them, and never takes one grade for another.

A name is cut into words, and each run of its words is a phrase: `17-4 PH H900` has the phrases
`17-4`, `17-4ph`, `ph`, `h900` and so on. A query matches if it can be cut into phrases that one
material has, in any order. Names are tried before aliases, so an alias never takes a query away
from the material whose name it fits.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from generator import limits
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.grades import grades_in
from generator.datasheet.engineering.reference import (
    ListedGrade,
    grades_of,
    listed_grades,
    narrowed,
)
from generator.errors import Origin
from generator.files.names import folded

Phrases = Mapping[str, set[int]]  # each phrase, with the numbers of the entries that have it

_LETTER = r"[^\W\d_]"
_NUMBER = r"\d+(?:[.-]\d+)*"  # 17-4 and 1.4462 are each one number
# The letters that end a grade: the L of 316L or 316 L, and the M of B8M. PH and SS end none.
_GRADE_ENDING = rf"(?!ph|ss){_LETTER}{{1,2}}(?!{_LETTER})\d*|[ -]{_LETTER}\b(?![ -]?\d)"
# What begins a grade: the H of H900, or the word class of class 2.
_GRADE_BEGINNING = rf"\b(?:{_LETTER}|grade|class|type)[ -]?"
# A name gives no part of a grade: not 316 of 316L. A query takes none apart: not H from 900.
_NAME_WORD = re.compile(rf"{_NUMBER}(?:{_GRADE_ENDING})?|{_LETTER}+")
_QUERY_WORD = re.compile(rf"(?:{_GRADE_BEGINNING})?{_NUMBER}|{_LETTER}+")
_SAYS_NO_GRADE = re.compile(r"\b(alloy|stainless|steel|ss|bolts?|studs?)\b")
_DESIGNATION = re.compile(r"\d{3}|\d-\d")  # Alloy 718 is Inconel 718, but Alloy 2 is not Grade 2
# Such a hyphen may be left out: 174PH is 17-4 PH, though 155 is not 15-5.
_HYPHEN_BEFORE_LETTERS = re.compile(rf"-(?=.*{_LETTER})")
_ACCENTS = "[\u0300-\u036f]"  # but not the marks of other scripts: ガス and カス are two words
_LONGEST_PHRASE = 8  # words
_ABBREVIATIONS = {
    r"\bgr(?![a-z])\.? ?": "grade ",
    r"\bcl(?![a-z])\.? ?": "class ",
    r"\bti\b": "titanium",
    r"\b(astm|asme|aisi|werkstoff|w\.? ?-?nr\.?|din|en)(?![a-z])": " ",  # who gave the number
    r"\bs(?=[abf][ -]?\d{3})": "",  # ASME's SA-193 is A193
}


class Index(NamedTuple):
    """The entries of a project, made ready to be searched."""

    entries: tuple[Entry, ...]
    exact: Mapping[str, list[Entry]]  # by id or name
    by_name: Phrases  # of names and UNS numbers
    by_alias: Phrases  # the same with abbreviations written out, and each whole alias
    with_standard: Phrases  # those and the standard's, which find nothing by themselves
    words: Mapping[str, list[str]]  # of the names, by first letter, for spelling


def index_entries(*places: Sequence[Entry]) -> Index:
    """Index the entries of the materials folder, and then those of its drafts."""
    entries = tuple(entry for place in places for entry in place)
    aliases = list(map(_alias_and_name_phrases, entries))
    standards = [_phrases(_written_out(_plain(entry.standard))) for entry in entries]
    return Index(
        entries=entries,
        exact=_exact(places),
        by_name=_by_phrase(map(_name_phrases, entries)),
        by_alias=_by_phrase(aliases),
        with_standard=_by_phrase(map(chain, aliases, standards)),
        words=_words_by_letter(entries),
    )


def matches(index: Index, query: str) -> list[Entry]:
    """Return the entries with that id or name, else all that have every word of the query."""
    exact = exact_matches(index, query)
    if exact:
        return exact
    words = _plain(query)
    bare = _SAYS_NO_GRADE.sub(" ", words) if _DESIGNATION.search(words) else words
    found = (
        _by_name(index, words)
        or _by_name(index, bare)
        or _by_alias(index, words)
        or _by_alias(index, bare)
    )
    if not found:
        return []
    return found + [each for each in index.entries if may_hold(each, bare) and each not in found]


def exact_matches(index: Index, query: str) -> list[Entry]:
    """Return the entries whose whole id or name the query is."""
    return list(index.exact.get(folded(" ".join(query.split())), ()))


def suggestions(index: Index, query: str) -> list[Entry]:
    """Return what the query would match if it were respelt. Its numbers and grades stay."""
    respelt = re.sub(f"{_LETTER}{{4,}}", lambda word: _respelt(index, word[0]), _plain(query))
    return _by_name(index, respelt) or _by_name(index, _SAYS_NO_GRADE.sub(" ", respelt))


def listed_matches(query: str) -> list[ListedGrade]:
    """Return the alloys and conditions of the reference table that the query could mean."""
    return [listed_grades()[int(entry.id)] for entry in matches(_reference_index(), query)]


def other_grades(entry: Entry, query: str) -> list[ListedGrade]:
    """Return what else the reference table knows that a query for this entry could mean.

    `Monel` could mean Monel 400, another alloy. `17-4` could mean another condition than H900.
    Conditions count only where the entry's own name gives one, and the query does not.
    """
    if not entry.uns:
        return []
    other_alloys = [each for each in listed_matches(query) if set(each.uns).isdisjoint(entry.uns)]
    of_this_alloy = grades_of(entry.uns)
    listed_conditions = grades_in("; ".join(each.condition for each in of_this_alloy))
    if not grades_in(entry.name) & listed_conditions:
        return other_alloys
    ours = narrowed(of_this_alloy, f"{entry.name}; {entry.standard}")
    other_conditions = [each for each in narrowed(of_this_alloy, query) if each not in ours]
    return other_conditions + other_alloys


def named(grades: Sequence[ListedGrade], entry: Entry) -> list[str]:
    """Name grades beside an entry: its own alloy's by condition and yield, others by alloy."""
    names = []
    for grade in grades:
        if grade.minimums and not set(grade.uns).isdisjoint(entry.uns):
            names.append(f"{grade.name} ({grade.minimums[0].yield_ksi} ksi)")
        else:
            names.append(grade.alloy)
    return list(dict.fromkeys(names))


@cache
def _reference_index() -> Index:
    """Index the reference table as if it were a project, with each grade's position as its id."""
    entries = []
    for position, grade in enumerate(listed_grades()):
        data = {"name": grade.name, "uns": list(grade.uns), "standard": grade.standard}
        entries.append(Entry(str(position), data, Origin(Path())))
    return index_entries(entries)._replace(exact={})


def _by_phrase(phrases_of_each: Iterable[Iterable[str]]) -> Phrases:
    """Turn each entry's phrases into each phrase's entries."""
    numbers = defaultdict(set)
    for number, phrases in enumerate(phrases_of_each):
        for phrase in phrases:
            numbers[phrase].add(number)
    return dict(numbers)


def _name_phrases(entry: Entry) -> list[str]:
    return [*_phrases(_plain(entry.name or entry.id)), *map(str.lower, entry.uns)]


def _alias_and_name_phrases(entry: Entry) -> list[str]:
    name = _written_out(_plain(entry.name or entry.id))
    return [*_phrases(name), *map(str.lower, entry.uns), *_alias_phrases(entry)]


def _words_by_letter(entries: Sequence[Entry]) -> dict[str, list[str]]:
    words = defaultdict(set)
    for entry in entries:
        for word in filter(str.isalpha, _NAME_WORD.findall(_plain(entry.name or entry.id))):
            words[word[0]].add(word)
    return {letter: sorted(each) for letter, each in words.items()}


def may_hold(entry: Entry, query: str) -> bool:
    """Whether the entry stands for a broken file that could define a match."""
    if entry.unreadable_text is None:
        return False
    if not entry.unreadable_text:  # nothing of it can be read, so it could hold anything
        return True
    text = entry.unreadable_text.casefold()
    words = re.findall(rf"\d+|{_LETTER}+", query)
    return all(word in text for word in words if word != "uns")


def _exact(places: Sequence[Sequence[Entry]]) -> dict[str, list[Entry]]:
    """An earlier place comes before a later one, and in each an id comes before a name."""
    exact: dict[str, list[Entry]] = {}
    for place in reversed(places):
        ids, names = defaultdict(list), defaultdict(list)
        for entry in place:
            ids[folded(entry.id)].append(entry)
            names[folded(entry.name)].append(entry)
        exact |= names | ids
    exact.pop("", None)
    return exact


def _by_name(index: Index, query: str) -> list[Entry]:
    numbers = _having_all(index.by_name, _query_words(query))
    return [index.entries[number] for number in sorted(numbers)]


def _by_alias(index: Index, query: str) -> list[Entry]:
    """Match aliases and abbreviations too. A standard may be named, but not by itself."""
    words = _query_words(_written_out(query))
    numbers = _having_all(index.with_standard, words) & _having_any(index.by_alias, words)
    return [index.entries[number] for number in sorted(numbers)]


def _query_words(query: str) -> list[str]:
    """Cut a query into words. One that is too short or too long to mean an alloy has none."""
    words = [word for word in _QUERY_WORD.findall(query) if word != "uns"]
    if len("".join(words)) < 2 or len(words) > 2 * _LONGEST_PHRASE:
        return []
    return words


def _having_all(phrases: Phrases, words: list[str]) -> set[int]:
    """Return the entries for which the words can be cut into phrases that they all have."""
    fitting: dict[int, set[int]] = {}  # the entries that fit the first so many words
    for end in range(1, len(words) + 1):
        fitting[end] = set(phrases.get(_joined(words[:end]), ()))
        for start in range(1, end):
            fitting[end] |= fitting[start] & phrases.get(_joined(words[start:end]), set())
    return fitting.get(len(words), set())


def _having_any(phrases: Phrases, words: list[str]) -> set[int]:
    """Return the entries that have some run of the words as a phrase that says which alloy."""
    found = set()
    for start in range(len(words)):
        for end in range(start + 1, len(words) + 1):
            phrase = _joined(words[start:end])
            if len(phrase) > 1 and phrase not in ("grade", "class", "alloy"):
                found |= phrases.get(phrase, set())
    return found


def _phrases(name: str) -> Iterator[str]:
    """Yield each run of a name's words."""
    found = list(_NAME_WORD.finditer(name))
    words = [each[0] for each in found]
    for end, last in enumerate(found, 1):
        if _is_start_of_a_grade(last):
            continue
        for start in range(max(0, end - _LONGEST_PHRASE), end):
            phrase = _joined(words[start:end])
            yield phrase
            yield _HYPHEN_BEFORE_LETTERS.sub("", phrase)


def _is_start_of_a_grade(word: re.Match[str]) -> bool:
    """Whether the word is one letter with a digit right after it: Hastelloy B is not B2."""
    following = word.string[word.end() : word.end() + 1]
    return len(word[0]) == 1 and word[0].isalpha() and following.isdigit()


def _alias_phrases(entry: Entry) -> Iterator[str]:
    """Yield each alias as one phrase. `Grade 660` is also found as `660`."""
    for alias in entry.aliases:
        words = _written_out(_plain(alias))
        yield _joined(_QUERY_WORD.findall(words))
        yield from re.findall(r"^(?:grade|alloy|type) (\d{3,})$", words)


def _joined(words: Sequence[str]) -> str:
    """Join words without spacing, but keep a hyphen between two numbers."""
    hyphenated = "-".join(words).replace(" ", "-")
    return re.sub(r"(?<!\d)-|-(?!\d)", "", hyphenated)


def _respelt(index: Index, word: str) -> str:
    """Return the word of some name that is closest to this one, or that begins with it."""
    known = index.words.get(word[0], [])
    close = get_close_matches(word, known, 1, cutoff=0.82)  # Nimonic is 0.8 like Nitronic
    longer = [each for each in known if each.startswith(word)]
    return (close or longer or [word])[0]


def _written_out(text: str) -> str:
    """Write out the trade's abbreviations in a plain text: `ti gr.2` as `titanium grade 2`."""
    for abbreviation, in_full in _ABBREVIATIONS.items():
        text = re.sub(abbreviation, in_full, text)
    return " ".join(text.split())


def _plain(text: str) -> str:
    """Return the text in lower case, without accents, trade marks or typographic dashes."""
    text = re.sub("[™®]", " ", text[: limits.HEADING])
    text = unicodedata.normalize("NFKD", text).casefold()
    text = unicodedata.normalize("NFC", re.sub(_ACCENTS, "", text))
    return re.sub("[‐-―−_]", "-", " ".join(text.split()))
