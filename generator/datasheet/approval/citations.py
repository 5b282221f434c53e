"""Finds the standards, UNS numbers and lubricants that a sentence cites, by English phrases."""

import re
from collections.abc import Iterable, Iterator

from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.uns import CITED_UNS

UNKNOWN_STANDARD = "a standard that the sheet does not name"

# A standard's designation, such as `ASTM B 637`, `AMS 5704`, `ISO 898-1` or `SA-564`.
STANDARD = re.compile(
    r"\b(?:(?:ASTM|ASME|AMS|SAE|ISO|DIN|EN|API|MIL|QQ)[ -]?(?:[A-Z]{1,3}[ -]?)?|S[AB]-)\d[\w/-]*"
)
# The letter and the number in a designation. ASME puts an S before ASTM's letter.
_LETTER_AND_NUMBER = re.compile(r"(?:(?<![A-Z])S?([A-Z])[ -]?)?(\d+)")
_STANDARD_FOR_MATERIALS = re.compile(r"ASTM|AMS|(ASME )?S[AB]")
_ABOUT_STRENGTH = re.compile(r"\b(yield|strength|tensile|minimum standard)", re.I)
_ABOUT_ANOTHER_PART = re.compile(
    r"\b(nuts?|washers?|threads?|flanges?|gaskets?|wrench\w*|calibrat\w+|test\w*|tighten\w*"
    r"|coat\w+|plat\w+|passivat\w+|mating|tapped)\b",
    re.I,
)

# The phrases that name the lubricant of a sheet's figures, from the surest.
NAMED_LUBRICANT = [
    re.compile(r"with (.{1,400}) as the lubricant"),
    re.compile(r"^(?:Typical )?(.+?)(?: lubricants?)? (?:was|were) considered for lub", re.I),
    re.compile(r"\b(?:lubricated with|lubricant (?:is|was|considered is)) ([^.,;]+)", re.I),
]
_SUBSTANCES = {
    "moly": r"\bmoly|\bMoS[2₂]",
    "nickel": r"\bnickel(?=[- ](based|anti|paste|grease))",
    "copper": r"\bcopper(?=[- ](based|anti|paste|grease))",
    "graphite": r"\bgraphite",
    "ptfe": r"\bPTFE|\bteflon",
    "wax": r"\bwax",
    "oil": r"\b(machine|motor|mineral|light|engine) oil",
    "grease": r"\bgrease\b",
}
_ABOUT_LUBRICATION = re.compile(
    r"lubric|for lub|anti-?seize|\bK[ -](value|factor)|nut factor", re.I
)
_WARNING_OFF = re.compile(r"\b(not|never|no|avoid|unless|other than)\b|n['’]t", re.I)
# Words that do not tell one lubricant from another.
_FILLER = re.compile(r"\b(an?|the|and|or|based|typical|lubricants?|anti|seize|di?sul\w+|our)\b")


def foreign(sentence: str, material: Material, earlier: Iterable[Material] = ()) -> Iterator[str]:
    """Yield each UNS number, standard or lubricant that the sentence cites for the material's own.

    `earlier` are the material's past revisions. A standard that was once its own always counts.
    """
    keys = [material.name, material.standard, *material.uns, material.lubricant or ""]
    own = " ".join(keys).upper()  # a lubricant may have a standard too, as SAE 30 oil has
    if material.uns and _is_about_the_bolt(sentence):
        yield from (number for number in CITED_UNS.findall(sentence) if number not in own)
    past_standards = [each.standard for each in earlier]
    for cited in _standards_of_the_bolt(sentence, past_standards):
        if not cites_standard(own, cited):
            yield cited
    yield from _foreign_lubricant(sentence, material)


def cites_standard(text: str, cited: str) -> bool:
    """Whether the text names that standard. `ASTM B 637`, `B637-18` and `ASME SB-637` are one."""
    designation = _LETTER_AND_NUMBER.search(cited)
    if not designation:
        return cited.casefold() in text.casefold()
    letter, number = designation.groups("")
    for found in re.finditer(r"\d+", text):
        before = text[: found.start()].upper()
        if found[0] == number and before.endswith((letter, f"{letter} ", f"{letter}-")):
            return True
    return False


def lubricant_in(sentence: str) -> str:
    """Return the lubricant that the sentence says its figures are for, or nothing."""
    if not _ABOUT_LUBRICATION.search(sentence):
        return ""
    for pattern in NAMED_LUBRICANT:
        found = pattern.search(sentence)
        if found and not _WARNING_OFF.search(sentence, 0, found.end()):
            return found[1]
    if _WARNING_OFF.search(sentence):
        return ""
    mentions = []
    for substance in _SUBSTANCES.values():
        mention = re.search(rf"(?:{substance})[\w -]*", sentence, re.I)
        if mention:
            mentions.append(mention[0].strip())
    return ", ".join(mentions)


def _is_about_the_bolt(sentence: str) -> bool:
    return bool(_ABOUT_STRENGTH.search(sentence)) or not _ABOUT_ANOTHER_PART.search(sentence)


def _standards_of_the_bolt(sentence: str, past_standards: list[str]) -> Iterator[str]:
    """Yield the standards that a reader would take for the one that sets the bolt's strength."""
    standards = STANDARD.findall(sentence)
    if not standards or _ABOUT_STRENGTH.search(sentence):
        yield from standards
        return
    about_the_bolt = _is_about_the_bolt(sentence)
    for cited in standards:
        was_own = any(cites_standard(each, cited) for each in past_standards)
        if was_own or (about_the_bolt and _STANDARD_FOR_MATERIALS.match(cited)):
            yield cited


def _foreign_lubricant(sentence: str, material: Material) -> Iterator[str]:
    if not material.lubricant:
        return
    named = lubricant_in(sentence)
    if not named:
        return
    own = [material.lubricant, *(each.name for each in material.conditions)]
    own_words = {word for text in own for word in _lubricant_words(text)}
    if not _lubricant_words(named) <= own_words:
        yield named


def _lubricant_words(text: str) -> set[str]:
    """Return the substances that are known by name or, with none, the words that tell a product."""
    substances = {name for name, each in _SUBSTANCES.items() if re.search(each, text, re.I)}
    return substances or set(re.findall(r"\w+", _FILLER.sub("", text.lower())))
