"""Why an imported sheet does not count as approved by itself."""

from collections.abc import Iterator
from dataclasses import replace

from generator.importer.audit import Audit
from generator.model.material import Material
from generator.review.citations import UNKNOWN_STANDARD, UNS, foreign
from generator.review.claims import sentences


def doubts(audit: Audit) -> Iterator[str]:
    """An engineer who has reviewed it can overrule these, with --by."""
    sheet = audit.sheet
    if sheet.marks:
        yield f"the sheet is marked {', '.join(map(repr, sheet.marks[:3]))}"
    elif not sheet.prose.claims_review:
        yield "the sheet claims no review"
    elif sheet.printout.live and not sheet.printout.claim_follows:
        yield "its figures are live formulas under a fixed claim, which an edit would not remove"
    if cited := _other_alloys(audit.material):
        own = ", ".join(audit.material.uns)
        yield f"its text cites {', '.join(cited)}, but its head says {own}"


def obstacles(material: Material) -> Iterator[str]:
    """What no reviewed sheet may say, whoever approves it. Another UNS number can be mended."""
    if material.standard == UNKNOWN_STANDARD:
        yield "the sheet names no standard"
    if cited := [each for each in _cited(material) if not UNS.fullmatch(each)]:
        yield f"its text also cites {', '.join(cited)}"


def citing_its_own_alloy(material: Material) -> Material:
    """With the head's UNS number in place of any other that its text cites."""
    others = _other_alloys(material)

    def mended(text: str) -> str:
        return UNS.sub(lambda found: material.uns[0] if found[0] in others else found[0], text)

    disclaimer = material.disclaimer and mended(material.disclaimer)
    return replace(
        material, assumptions=tuple(map(mended, material.assumptions)), disclaimer=disclaimer
    )


def _other_alloys(material: Material) -> list[str]:
    return list(filter(UNS.fullmatch, _cited(material)))


def _cited(material: Material) -> list[str]:
    said = (s for texts in material.own_wording.values() for each in texts for s in sentences(each))
    return list(dict.fromkeys(name for each in said for name in foreign(each, material)))
