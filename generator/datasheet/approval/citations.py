"""Finds the standards, UNS numbers and lubricants that a sentence cites."""

import re
from collections.abc import Iterator

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.uns import CITED_UNS

UNKNOWN_STANDARD = "a standard that the sheet does not name"

# A standard's designation, such as `ASTM B 637`, `AMS 5704`, `ISO 898-1` or `SA-564`.
STANDARD = re.compile(
    r"\b(?:(?:ASTM|ASME|AMS|SAE|ISO|DIN|EN|API|MIL|QQ)[ -]?(?:[A-Z]{1,3}[ -]?)?|S[AB]-)\d[\w/-]*"
)
# The letter and the number in a designation. ASME puts an S before ASTM's letter.
_LETTER_AND_NUMBER = re.compile(r"(?:(?<![A-Z])S?([A-Z])[ -]?)?(\d+)")
# How our sheets and the published ones name their lubricant.
_NAMED_LUBRICANT = re.compile(
    r"with (.{1,400}) as the lubricant"
    r"|^(?:Typical )?(.{1,400}?)(?: lubricants?)? (?:was|were) considered for lub"
)


def foreign(sentence: str, material: Material) -> Iterator[str]:
    """Yield each UNS number and standard that the sentence cites, and the material lacks."""
    keys = [material.name, material.standard, *material.uns, material.lubricant or ""]
    own = " ".join(keys).upper()  # a lubricant may have a standard too, as SAE 30 oil has
    yield from (number for number in CITED_UNS.findall(sentence) if number not in own)
    yield from (cited for cited in STANDARD.findall(sentence) if not _cites(own, cited))


def lubricant_in(sentence: str) -> str:
    """Return the lubricant that the sentence says its figures are for, or nothing."""
    found = _NAMED_LUBRICANT.search(sentence)
    return found[1] or found[2] if found else ""


def names_a_lubricant(sentence: str, lubricant: str | None) -> bool:
    """Whether a sentence names any lubricant as the sheets do, or has this one's first word."""
    first_word = (lubricant or "").partition(" ")[0]
    has_the_word = first_word and re.search(rf"\b{re.escape(first_word)}\b", sentence, re.I)
    return bool(has_the_word or lubricant_in(sentence))


def _cites(text: str, cited: str) -> bool:
    """Whether the text names that standard. `ASTM B 637`, `B637-18` and `ASME SB-637` are one."""
    designation = _LETTER_AND_NUMBER.search(cited)
    assert designation
    letter, number = designation.groups("")
    return bool(re.search(rf"{letter}[ -]?(?<!\d){number}(?!\d)", text))
