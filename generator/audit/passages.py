"""Tells whether words that are no part of a sheet could change a torque."""

import re

from generator.datasheet.approval.citations import STANDARD
from generator.datasheet.engineering.units import STRESS_UNITS, TORQUE_UNITS
from generator.datasheet.engineering.uns import CITED_UNS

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
_TORQUE = re.compile(
    rf"""\d [\s-]* (?: (?:{"|".join(unit.pattern for unit in TORQUE_UNITS.values())}) (?!\w)
        | (?:foot|ft|inch|in|newton) [\s.-]* (?:pound|met) )
    | \b(?:torque|tighten)\w* \W+
        (?: (?!(?-i:[A-Z][a-z]+)\ \d) \w+\W+ )?  # any word, but for a name's: Torque Systems 2000
        (?:(?:value|to|at|of|is)\W+)? \d""",
    re.VERBOSE | re.IGNORECASE,
)


def has_torque(text: str) -> bool:
    """Whether the text gives a torque, as `120 ft-lbf` and `tighten to 120` do."""
    return bool(_TORQUE.search(text))


def has_number(text: str) -> bool:
    """Whether the text states any number. One in a citation, an address or a date is none."""
    return any(map(str.isdigit, statements(text)))


def has_figure(text: str) -> bool:
    """Whether the text holds what could be a figure: a decimal, an amount of a unit, or a size."""
    return bool(_FIGURE.search(statements(text)))


def statements(text: str) -> str:
    """Return the text without its citations, addresses, dates and page numbers."""
    for pattern in (_ADDRESS_OR_DATE, STANDARD, CITED_UNS):
        text = pattern.sub(" ", text)
    return text
