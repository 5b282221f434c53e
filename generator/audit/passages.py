"""Compares texts by their words and their numbers.

Line breaks, markup, letter case and punctuation differ from one format to the next, so they do
not count. A number counts exactly, with its sign, its decimal point and its percent sign.
"""

import re
from collections import Counter

from generator.datasheet.approval.citations import STANDARD
from generator.datasheet.engineering.units import STRESS_UNITS, TORQUE_UNITS
from generator.datasheet.engineering.uns import CITED_UNS

_SIGN = r"[-+−–±<>≤≥]"
_DIGITS = r"\.?\d+(?:(?:[.,]|[/⁄]\s?)\d+)*(?:\s?%)?"  # 40, 1.5, .5, 1,000, 3/4 or 90%
_WORD_OR_NUMBER = re.compile(rf"(?P<number>(?:{_SIGN}{{1,3}}\s{{0,2}})?{_DIGITS})|[^\W\d_]+")
_ONE_SPELLING = str.maketrans("−–⁄", "--/", " \t\n")
# What stands between two sentences, two clauses or two cells.
_BREAK = re.compile(r"[.!?:;,()\t\n]")

# The numbers of an equation, and its signs and divisions. A hyphen in a word is no sign.
_IN_AN_EQUATION = re.compile(rf"{_DIGITS}|(?<![a-z]){_SIGN}|{_SIGN}(?!\s?[a-z])|[/÷]")
_SQUARED = re.compile(r"\^\s?2")

_ADDRESS_OR_DATE = re.compile(
    r"""
    (?:https?://|file://|www\.)\S+
    | (?<!\S) \S{1,80} (?: @\S+ | \.(?:xls[xm]?|html?|pdf|md)\b )            # a mailbox or a file
    | (?:\+\d{1,3}[-.\ ])? \(?\b\d{3}\)?[-.\ ]{1,2}\d{3}[-.\ ]\d{4}\b        # 555-010-1234
    | \b\d{1,4}(?P<gap>[/.-])\d\d?(?P=gap)\d{2,4}\b                          # 12/20/26
    | \b\d\d?:\d\d(?::\d\d)?(?:\s[AP]M)?\b                                  # 9:24 AM
    | \bPage\ \d+(?:\ of\ \d+)?\b
    """,
    re.VERBOSE,
)
_UNITS = "|".join(unit.pattern for unit in (*TORQUE_UNITS.values(), *STRESS_UNITS.values()))
_FIGURE = re.compile(
    rf"""
    (?<![\w.]) \d*\.\d+ (?![.\d]*\.\d)      # 55.0, but not the version 1.2.3
    | \d \s? (?: % | (?:{_UNITS})\b )       # 55 ft-lbf
    | \d/\d+-\d | \bM\d+x\d                 # a size
    """,
    re.VERBOSE | re.IGNORECASE,
)


class SearchableText:
    """A longer text, in which sentences are looked for."""

    def __init__(self, text: str) -> None:
        pieces = []
        length = 0
        end_of_last = 0
        self._breaks = {0}
        for found in _WORD_OR_NUMBER.finditer(text):
            if _BREAK.search(text, end_of_last, found.start()):
                self._breaks.add(length)
            pieces.append(_spelled(found))
            length += len(pieces[-1])
            end_of_last = found.end()
        self._breaks.add(length)
        self._gist = "".join(pieces)

    def holds(self, sentence: str) -> bool:
        """Whether the sentence stands here whole, and not as a part of a longer clause."""
        wanted = gist(sentence)
        if not wanted:
            return True
        start = self._gist.find(wanted)
        while start >= 0:
            if start in self._breaks and start + len(wanted) in self._breaks:
                return True
            start = self._gist.find(wanted, start + 1)
        return False


def gist(text: str) -> str:
    """Return the text's words and numbers in a form that is equal for texts that say the same."""
    return "".join(map(_spelled, _WORD_OR_NUMBER.finditer(text)))


def letters(text: str) -> str:
    """Return the text's letters alone, which stay the same when only a number is changed."""
    return "".join(filter(str.isalpha, text)).casefold()


def numbers_in(text: str) -> set[str]:
    """Return the numbers that the text states. Those in a citation, address or date are none."""
    found = _WORD_OR_NUMBER.finditer(statements(text))
    return {_spelled(each) for each in found if each["number"]}


def has_figure(text: str) -> bool:
    """Whether the text holds what could be a figure: a decimal, an amount of a unit, or a size."""
    return bool(_FIGURE.search(statements(text)))


def equation_numbers(text: str) -> Counter[str]:
    """Count the numbers and signs in equations, whose lines may have been read in any order."""
    found = _IN_AN_EQUATION.findall(_SQUARED.sub("", text))
    return Counter(each.translate(_ONE_SPELLING) for each in found)


def statements(text: str) -> str:
    """Return the text without its citations, addresses, dates and page numbers."""
    for pattern in (_ADDRESS_OR_DATE, STANDARD, CITED_UNS):
        text = pattern.sub(" ", text)
    return text


def _spelled(found: re.Match[str]) -> str:
    """A number is put in brackets, so that 15 is not found in 150."""
    if found["number"]:
        return f"[{found['number'].translate(_ONE_SPELLING)}]"
    return found[0].casefold()
