"""Cuts a text into tokens, each with the role that it plays.

The patterns of `shapes` find the tokens. The lexicon then gives words and phrases their roles,
from the trade's vocabulary and the names of the project's alloys.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.engineering.grades import standards_in
from generator.datasheet.engineering.reference import listed_grades
from generator.orders.words import vocabulary
from generator.orders.words.shapes import SHAPES, THREAD
from generator.orders.words.vocabulary import Role, Topic, phrases


class Token(NamedTuple):
    """A word, a phrase, a number or a mark."""

    role: Role
    text: str  # in lower case and plain characters
    start: int  # its place in the order's text
    end: int
    meaning: str | Topic = ""  # of a series, a treatment or a term
    label: str = ""  # what to show for it, where its column says more than its cell

    def read_as(self, role: Role) -> "Token":
        """Return the same token in another role."""
        return self._replace(role=role)


NO_TOKEN = Token(Role.STOP, "", 0, 0)
UNSEEN = "\N{ZERO WIDTH SPACE}"  # stands for a mark that was taken out, so that every place stays

_SHAPE_OF_GROUP = {f"shape{number}": shape for number, shape in enumerate(SHAPES)}
_ANY_SHAPE = "|".join(f"(?P<{group}>{shape.pattern}\n)" for group, shape in _SHAPE_OF_GROUP.items())
_TOKEN = re.compile(f"(?![ ])(?:{_ANY_SHAPE})", re.VERBOSE)
_THREAD = re.compile(THREAD, re.VERBOSE)

_PLAIN_MARKS = (
    dict.fromkeys("‐‑‒–—−_", "-")
    | dict.fromkeys("″“”„", '"')
    | dict.fromkeys("′‘’´", "'")
    | dict.fromkeys("™®©Øø⌀", " ")
    | dict.fromkeys("×✕х", "x")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("²³㎡", "^")  # so that m² is not M2
    | {"⁄": "/", "∕": "/"}
)
_VULGAR_FRACTIONS = "¼½¾⅛⅜⅝⅞"
_MERGED_PAIRS = {"  ": " ", "\t ": "\t", " \t": "\t", "''": '"'}
# Any of those, or an underscore, or a character beyond printable ASCII.
_NEEDS_CARE = re.compile(r"[^ -^`-~\t]|  | \t|\t |''")
_RUN = re.compile(r"\d+|[^\W\d_]+|[&+]")
_WORDS = {Role.UNKNOWN, Role.CODE, Role.NUMBER, Role.DESCRIPTIVE}
_PHRASE_PARTS = {Role.NAME, Role.GRADE, Role.STANDARD, *_WORDS}  # what a listed phrase is made of
# The shapes of names that we may not know: S32750, B7M, A4-80, 316L, F53, L7.
_ALLOY_SHAPE = re.compile(
    r"[a-z]\d{5}|[bl]\d\d?[a-z]{0,3}|a[24](?:-\d{2,3})?|\d{3}[a-z]{1,3}|f\d\d|xm-?\d\d"
)
_NUMBER_IN_A_NAME = re.compile(r"(?<![\w.-])\d{3,4}(?![\w.])")  # the 625 of Inconel 625
# What adds nothing to the number that it touches: SS316, 316L-SS, UNS-S21800, T304, IN718.
_EMPTY_AFFIX = re.compile(
    r"^ss-?(?=\d)|(?<=[\dl])-?ss$|^uns-?(?=[a-z]\d)|^t(?=3\d\d)|^inc?-?(?=\d)"
)
_ALLOY_ENDINGS = ("alloy", "aloy", "elloy", "oloy", "onel")
_ROOM_TEMPERATURES = {"f": range(50, 105), "c": range(10, 41)}

_Sense = tuple[Role, str | Topic]


def _key(text: str) -> str:
    """Spell a phrase so that `C-276`, `C276` and `c 276` are the same."""
    return " ".join(_RUN.findall(text))


def _trade_senses() -> Iterator[tuple[str, _Sense]]:
    for role, words in vocabulary.WORDS.items():
        for phrase in phrases(words):
            yield _key(phrase), (role, "")
    lists: list[tuple[_Sense, str]] = [
        *(((Role.SERIES, name), words) for name, words in vocabulary.SERIES_WORDS.items()),
        *(((Role.TREATMENT, name), words) for name, words in vocabulary.TREATMENTS.items()),
        *(((Role.TERM, topic), words) for topic, words in vocabulary.TERMS.items()),
        *vocabulary.SPECIAL_PRODUCTS.items(),
    ]
    for sense, words in lists:
        for phrase in phrases(words):
            yield _key(phrase), sense


def _beginnings(keys: Sequence[str]) -> set[str]:
    """Return each key's first word, its first two words and so on, short of the whole key."""
    return {key[: space.start()] for key in keys for space in re.finditer(" ", key)}


_TRADE_SENSES = dict(_trade_senses())
_TRADE_BEGINNINGS = _beginnings(list(_TRADE_SENSES))


class Lexicon:
    """The trade's words together with the names of one project's alloys."""

    def __init__(self, entries: Sequence[Entry] = ()) -> None:
        names = [grade.alloy for grade in listed_grades()]
        for entry in entries:
            names += [entry.name, entry.id, *entry.aliases, *entry.uns]
        keys = [_key(plain_text(name)[0]) for name in dict.fromkeys(names)]
        self._whole_names = {key for key in keys if key and not key.isdigit()}
        self._beginnings = _TRADE_BEGINNINGS | _beginnings(keys)
        self._names = f" {' | '.join(keys)} "
        self._name_runs = set(" ".join(keys).split())
        self._numbers = {*vocabulary.ALLOY_NUMBERS, *_NUMBER_IN_A_NAME.findall(" ".join(names))}

    def is_whole_name(self, text: str) -> bool:
        """Whether the text is all of an alloy's name, so that a number after it is no part."""
        return _key(text) in self._whole_names

    def is_in_a_name(self, text: str) -> bool:
        """Whether a code is part of an alloy's name, as C-276 is."""
        return f" {_key(text)} " in self._names

    def is_alloy_number(self, text: str) -> bool:
        """Whether a number that stands alone names an alloy. A round one is a quantity."""
        return text in self._numbers and (int(text) % 50 != 0 or text in vocabulary.ALLOY_NUMBERS)

    def tokens(self, text: str, offset: int = 0) -> list[Token]:
        """Return the tokens of a text that begins at this offset of the order."""
        shaped = list(shaped_tokens(text, offset))
        tokens: list[Token] = []
        position = 0
        while position < len(shaped):
            token, used = self._longest_phrase(shaped, position)
            position += used
            ends_abbreviation = (
                tokens and token.text == "." and tokens[-1].text in vocabulary.ABBREVIATIONS
            )
            if not ends_abbreviation:
                tokens.append(token)
        return tokens

    def _longest_phrase(self, shaped: list[Token], first: int) -> tuple[Token, int]:
        """Return the token that begins at a position, and how many shaped tokens it takes."""
        longest: tuple[int, _Sense] | None = None
        key = ""
        for last in range(first, len(shaped)):
            if shaped[last].role not in _PHRASE_PARTS:
                break
            key = f"{key} {_key(shaped[last].text)}".lstrip()
            if key in self._whole_names:
                longest = last, (Role.NAME, "")
            elif key in _TRADE_SENSES:
                longest = last, _TRADE_SENSES[key]
            if key not in self._beginnings:
                break
        if longest is None:
            return self._unlisted(shaped[first]), 1
        last, (role, meaning) = longest
        text = " ".join(token.text for token in shaped[first : last + 1])
        text = vocabulary.SPELT_OUT.get(text, text)
        return Token(role, text, shaped[first].start, shaped[last].end, meaning), last + 1 - first

    def _unlisted(self, token: Token) -> Token:
        """Give a role to a token that no list has."""
        if token.role is Role.STANDARD:
            closed = standards_in(token.text).difference(vocabulary.OPEN_STANDARDS)
            return token.read_as(Role.CODE) if closed else token
        if token.role not in (Role.UNKNOWN, Role.CODE) or "@" in token.text:
            return token._replace(text=vocabulary.SPELT_OUT.get(token.text, token.text))
        text = _EMPTY_AFFIX.sub("", token.text)
        role = self._role_of_code(text) if token.role is Role.CODE else self._role_of_word(text)
        return Token(role, text, token.start, token.end)

    def _is_name_word(self, word: str) -> bool:
        if word in _TRADE_SENSES:
            return _TRADE_SENSES[word][0] is Role.NAME
        return len(word) > 3 and word.isalpha() and word in self._name_runs

    def _role_of_word(self, word: str) -> Role:
        """A word names a material if it is part of a name, or ends as such names do."""
        is_a_name = self._is_name_word(word) or word.endswith(_ALLOY_ENDINGS)
        return Role.NAME if is_a_name else Role.UNKNOWN

    def _role_of_code(self, code: str) -> Role:
        """Tell the name of an alloy, and what could be a grade, from a part number."""
        runs = _RUN.findall(code)
        is_short = code.count("-") < 2
        if _ALLOY_SHAPE.fullmatch(code) or (is_short and self._is_name_word(runs[0])):
            return Role.NAME
        names_an_alloy = any(map(self.is_alloy_number, runs))
        is_all_digits = all(map(str.isdigit, runs))
        if is_short and (len(code) <= 6 or (names_an_alloy and not is_all_digits)):
            return Role.NAME if names_an_alloy else Role.CODE
        begins_as_a_grade = is_short and _ALLOY_SHAPE.fullmatch(code.partition("-")[0])
        return Role.CODE if begins_as_a_grade or self._name_runs.issuperset(runs) else Role.UNKNOWN


def token_at(tokens: Sequence[Token], position: int) -> Token:
    """Return the token at a position, or an empty one beyond either end."""
    if 0 <= position < len(tokens):
        return tokens[position]
    return NO_TOKEN


def with_role(tokens: Iterable[Token], *roles: Role) -> list[Token]:
    """Return the tokens that play one of these roles."""
    return [token for token in tokens if token.role in roles]


def has_any(tokens: Iterable[Token], *roles: Role) -> bool:
    """Whether any of the tokens plays one of these roles."""
    return any(token.role in roles for token in tokens)


def plain_text(text: str) -> tuple[str, Sequence[int]]:
    """Return the text in lower case and plain characters, and the place that each came from."""
    if not _NEEDS_CARE.search(text):
        return text.lower(), range(len(text))
    letters: list[str] = []
    places: list[int] = []
    for place, written in enumerate(text):
        for letter in _plain_letters(written):
            pair = letters[-1] + letter if letters else ""
            if pair in _MERGED_PAIRS:
                letters[-1] = _MERGED_PAIRS[pair]
            elif not (pair == "- " and written in _VULGAR_FRACTIONS):  # 1-½ is 1-1/2
                letters.append(letter)
                places.append(place)
    return "".join(letters), places


def _plain_letters(written: str) -> str:
    if written.isspace():
        return "\t" if written == "\t" else " "
    if written in _PLAIN_MARKS:
        return _PLAIN_MARKS[written]
    if written.isascii():
        return written.lower()
    if unicodedata.category(written) == "Cf":  # it cannot be seen, as a soft hyphen
        return ""
    letters = unicodedata.normalize("NFKC", written).replace("⁄", "/").lower()[:4]
    if written in _VULGAR_FRACTIONS or written == "¹":  # 1½ is not 11/2
        return f" {letters}"
    return letters


def shaped_tokens(text: str, offset: int = 0) -> Iterator[Token]:
    """Yield the tokens of a text by their shapes alone. A thread is a diameter and a pitch."""
    plain, places = plain_text(text)
    for found in _TOKEN.finditer(plain):
        role, _, pattern = _SHAPE_OF_GROUP[found.lastgroup or ""]
        start, end = offset + places[found.start()], offset + places[found.end() - 1] + 1
        thread = _THREAD.match(plain, found.start()) if pattern == THREAD else None
        if thread:
            diameter, pitch = filter(None, thread.groups())
            yield Token(Role.DIAMETER, diameter, start, end)
            yield Token(Role.PITCH, pitch, start, end)
        elif role is Role.NUMBER and found[0][0].isalpha():
            yield Token(role, str(_spelt_number(found[0])), start, end)
        elif role is Role.UNKNOWN:
            yield Token(role, found[0].replace(".", ""), start, end)
        elif role is Role.NAME:
            yield Token(role, _one_spelling(found[0]), start, end)
        elif isinstance(role, Role):
            yield Token(role, found[0], start, end)
        elif role is Topic.TEMPERATURE and is_room_temperature(found[0]):
            yield Token(Role.DESCRIPTIVE, "ambient", start, end)
        else:
            yield Token(Role.TERM, found[0], start, end, role)


def _spelt_number(words: str) -> int:
    number = sum(vocabulary.NUMBER_WORDS.get(word, 0) for word in re.split("[ -]", words))
    return 12 * (number or 1) if words.endswith("dozen") else number


def _one_spelling(name: str) -> str:
    """Write `1,4462` as `1.4462`, and `17.4ph` as `17-4ph`."""
    return re.sub(r"(?<=^\d\d)[./ ]", "-", name.replace(",", "."))


def is_room_temperature(text: str) -> bool:
    """Whether a temperature such as `70 °f` is that of a room. One without a scale is not."""
    found = re.fullmatch(r"(\d{2,3}) ?(?:°|deg[a-z]{0,4}?\.?)? ?([fc])[a-z]{0,9}", text)
    return bool(found and int(found[1]) in _ROOM_TEMPERATURES[found[2]])
