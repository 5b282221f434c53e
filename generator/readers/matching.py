"""Finds alloys as people write them, and never takes one grade for another."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from generator import limits
from generator.files.names import folded
from generator.readers.entry import Entry

_LETTERS = r"[^\W\d_]"
_NUMBER = r"\d+(?:[.-]\d+)*"  # 17-4 and 1.4462 are each one number
_SUFFIX = rf"(?!ph|ss){_LETTERS}{{1,2}}(?!{_LETTERS})\d*|[ -]{_LETTERS}\b(?![ -]?\d)"
_LABEL = rf"\b(?:{_LETTERS}|grade|class|type)[ -]?"
# A name gives no part of a grade: not 316 of 316L. A query takes none apart: not H from 900.
_NAME_WORD = re.compile(rf"{_NUMBER}(?:{_SUFFIX})?|{_LETTERS}+")
_QUERY_WORD = re.compile(rf"(?:{_LABEL})?{_NUMBER}|{_LETTERS}+")
_UNS = re.compile(r"\b[a-z]\d{5}\b")
_SAYS_NO_GRADE = re.compile(r"\b(alloy|stainless|steel|ss|bolts?|studs?)\b")
_DESIGNATION = re.compile(r"\d{3}|\d-\d")  # Alloy 718 is Inconel 718, but Alloy 2 is not Grade 2
_LONGEST_PHRASE = 8  # words


class Index(NamedTuple):
    entries: tuple[Entry, ...]
    exact: Mapping[str, list[Entry]]  # by id or name
    phrases: Mapping[str, set[int]]  # the entries whose name has these words in a row
    words: Mapping[str, list[str]]  # by first letter, for spelling


def index_entries(*places: Sequence[Entry]) -> Index:
    """`places` are the entries of the materials folder, and then those of its drafts."""
    owned = {folded(entry.id) for place in places for entry in place if not entry.optional}
    kept = [[e for e in place if not (e.optional and folded(e.id) in owned)] for place in places]
    entries = tuple(entry for place in kept for entry in place)
    phrases: dict[str, set[int]] = defaultdict(set)
    words: dict[str, set[str]] = defaultdict(set)
    for number, entry in enumerate(entries):
        name = _NAME_WORD.findall(_plain(entry.name or entry.id))
        for phrase in [*_phrases(name), *_UNS.findall(_plain(str(entry.data.get("uns"))))]:
            phrases[phrase].add(number)
        for word in filter(str.isalpha, name):
            words[word[0]].add(word)
    by_letter = {letter: sorted(each) for letter, each in words.items()}
    return Index(entries, _exact(kept), dict(phrases), by_letter)


def matches(index: Index, query: str) -> list[Entry]:
    """Those with that id or name; else all that have every word of it in their name or UNS."""
    exact = index.exact.get(folded(" ".join(query.split())))
    if exact:
        return list(exact)
    words = _plain(query)
    bare = _SAYS_NO_GRADE.sub(" ", words) if _DESIGNATION.search(words) else words
    found = _having(index, words) or _having(index, bare)
    return found and found + [e for e in index.entries if _may_hold(e, bare) and e not in found]


def suggestions(index: Index, query: str) -> list[Entry]:
    """Those that it would match with its words respelt. Its numbers and grades stay as they are."""
    respelt = re.sub(f"{_LETTERS}{{4,}}", lambda word: _respelt(index, word[0]), _plain(query))
    return _having(index, respelt) or _having(index, _SAYS_NO_GRADE.sub(" ", respelt))


def _may_hold(entry: Entry, query: str) -> bool:
    """Whether it stands for a broken file that could define another match."""
    if not entry.unreadable_text:
        return entry.unreadable_text is not None
    text = entry.unreadable_text.casefold()
    return all(word in text for word in re.findall(rf"\d+|{_LETTERS}+", query) if word != "uns")


def _exact(places: list[list[Entry]]) -> dict[str, list[Entry]]:
    """An earlier place comes before a later one, and in each an id before a name."""
    exact: dict[str, list[Entry]] = {}
    for place in reversed(places):
        ids, names = defaultdict(list), defaultdict(list)
        for entry in place:
            ids[folded(entry.id)].append(entry)
            names[folded(entry.name)].append(entry)
        exact |= names | ids
    exact.pop("", None)
    return exact


def _having(index: Index, query: str) -> list[Entry]:
    """The entries for which the query can be cut into phrases that they all have."""
    words = [word for word in _QUERY_WORD.findall(query) if word != "uns"]
    if len("".join(words)) < 2 or len(words) > 2 * _LONGEST_PHRASE:
        return []
    fitting = [set(range(len(index.entries)))]  # those that fit the first 0, 1, 2... words
    for end in range(1, len(words) + 1):
        found: set[int] = set()
        for start in range(end):
            found |= fitting[start] & index.phrases.get(_joined(words[start:end]), set())
        fitting.append(found)
    return [index.entries[number] for number in sorted(fitting[-1])]


def _phrases(words: list[str]) -> Iterator[str]:
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1):
            yield (phrase := _joined(words[start:end]))
            if phrase[-1].isalpha():
                yield phrase.replace("-", "")  # 174PH is 17-4 PH, though 155 is not 15-5


def _joined(words: Sequence[str]) -> str:
    """Without spacing, but for a hyphen between two numbers."""
    return re.sub(r"(?<!\d)-|-(?!\d)", "", "-".join(words).replace(" ", "-"))


def _respelt(index: Index, word: str) -> str:
    known = index.words.get(word[0], [])
    close = get_close_matches(word, known, 1, cutoff=0.82)  # Nimonic is 0.8 like Nitronic
    return next(iter(close or (each for each in known if each.startswith(word))), word)


def _plain(text: str) -> str:
    """In lower case, without accents, trade marks or typographic dashes."""
    text = unicodedata.normalize("NFKD", re.sub("[™®]", " ", text[: limits.HEADING])).casefold()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return re.sub("[‐-―−_]", "-", " ".join(text.split()))
