"""Finds the standards, UNS numbers and lubricants that a sentence cites, by English phrases."""

import re
from collections.abc import Iterable, Iterator

from generator.model.material import Material

UNKNOWN_STANDARD = "a standard that the sheet does not name"

UNS = re.compile(r"\b[ACDEFGHJKLMNPRSTWZ]\d{5}\b")
STANDARD = re.compile(
    r"\b(?:(?:ASTM|ASME|AMS|SAE|ISO|DIN|EN|API|MIL|QQ)[ -]?(?:[A-Z]{1,3}[ -]?)?|S[AB]-)\d[\w/-]*"
)
_OF_A_MATERIAL = re.compile(r"ASTM|AMS|(ASME )?S[AB]")
_STRENGTH = re.compile(r"\b(yield|strength|tensile|minimum standard)", re.I)
_ANOTHER_SUBJECT = re.compile(
    r"\b(nuts?|washers?|threads?|flanges?|gaskets?|wrench\w*|calibrat\w+|test\w*|tighten\w*"
    r"|coat\w+|plat\w+|passivat\w+|mating|tapped)\b",
    re.I,
)

NAMED_LUBRICANT = [
    re.compile(r"with (.+) as the lubricant"),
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
_LUBRICATION = re.compile(r"lubric|anti-?seize|\bK[ -](value|factor)|nut factor", re.I)
_WARNING_OFF = re.compile(r"\b(not|never|no|avoid|unless|other than)\b|n['’]t", re.I)
_FILLER = re.compile(r"\b(an?|the|and|or|based|typical|lubricants?|anti|seize|di?sul\w+|our)\b")


def foreign(sentence: str, material: Material, earlier: Iterable[Material] = ()) -> Iterator[str]:
    """What the sentence cites in place of the material's own. `earlier` are its past revisions."""
    of_the_bolt = _STRENGTH.search(sentence) or not _ANOTHER_SUBJECT.search(sentence)
    own = " ".join([material.name, material.standard, *material.uns]).upper()
    if of_the_bolt and material.uns:
        yield from (number for number in UNS.findall(sentence) if number not in own)
    past = [each.standard for each in earlier]
    for cited in STANDARD.findall(sentence):
        suspect = _STRENGTH.search(sentence) or (of_the_bolt and _OF_A_MATERIAL.match(cited))
        was_own = any(cites_standard(each, cited) for each in past)
        if (suspect or was_own) and not cites_standard(own, cited):
            yield cited
    if material.lubricant and (named := lubricant_in(sentence)):
        known = " ".join([material.lubricant, *(each.name for each in material.conditions)])
        if not _lubricant_words(named) <= _lubricant_words(known):
            yield named


def cites_standard(text: str, cited: str) -> bool:
    """`ASTM B 637`, `B637-18` and `ASME SB-637` are one standard."""
    designation = re.search(r"(?:(?<![A-Z])S?([A-Z])[ -]?)?(\d+)", cited)
    if not designation:
        return cited.casefold() in text.casefold()
    letter, number = designation.groups("")
    return bool(re.search(rf"{letter}[ -]?(?<!\d){number}(?!\d)", text, re.I))


def lubricant_in(sentence: str) -> str:
    """The lubricant that the sentence says its figures are for, if it says so."""
    for pattern in NAMED_LUBRICANT:
        if (found := pattern.search(sentence)) and not _WARNING_OFF.search(sentence[: found.end()]):
            return found[1]
    if not _LUBRICATION.search(sentence) or _WARNING_OFF.search(sentence):
        return ""
    mentions = (re.search(rf"(?:{each})[\w -]*", sentence, re.I) for each in _SUBSTANCES.values())
    return ", ".join(mention[0].strip() for mention in mentions if mention)


def _lubricant_words(text: str) -> set[str]:
    """The substances that are known by name; with none, the words that tell a product."""
    substances = {name for name, each in _SUBSTANCES.items() if re.search(each, text, re.I)}
    return substances or set(re.findall(r"\w+", _FILLER.sub("", text.lower())))
