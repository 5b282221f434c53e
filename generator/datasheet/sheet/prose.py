"""A sheet's assumptions, review claim and disclaimer, and what is doubtful in them."""

from collections.abc import Iterator
from typing import NamedTuple

from generator.datasheet.approval.citations import foreign, names_a_lubricant
from generator.datasheet.approval.claims import DRAFT, sentences, split_claim
from generator.datasheet.approval.status import Candidate
from generator.datasheet.engineering.material import Material
from generator.datasheet.sheet.edition import Edition
from generator.datasheet.sheet.templating import WORDING, Wording
from generator.errors import Problem


class Prose(NamedTuple):
    """The sentences under a sheet's table."""

    assumptions: tuple[str, ...]
    assumptions_for_another_k: tuple[str, ...]  # as many, naming no lubricant
    claim: str  # that an engineer reviewed it, or that it is a draft
    disclaimer: str


def wording_for(material: Material, edition: Edition) -> Wording:
    """Return the wording, with the values that a sheet's blocks can use."""
    return edition.wording(**names_in_wording(material))


def names_in_wording(material: Material) -> dict[str, object]:
    """Return the values of a material that a sheet's blocks can use."""
    return {
        "name": material.name,
        "uns": material.uns,
        "standard": material.standard,
        "lubricant": material.lubricant or "",
        "requested_k": material.has_requested_k,
    }


def compose_prose(material: Material, approved: bool, wording: Wording) -> Prose:
    """Decide a sheet's sentences. Only an approved sheet keeps its claim of review."""
    for_another_k = _without_lubricant(material, wording)
    claim, disclaimer = claim_and_disclaimer(material, wording)
    if not approved:
        claim = f"{DRAFT}: {wording.sentence('draft')}"
    assumptions = _numbered(material, wording)
    if material.has_requested_k:
        assumptions = for_another_k
    return Prose(assumptions, for_another_k, claim, disclaimer)


def claim_and_disclaimer(material: Material, wording: Wording) -> tuple[str, str]:
    """Return an approved sheet's claim of review, and the rest of its disclaimer."""
    own_claim, disclaimer = split_claim(material.disclaimer or wording.sentence("disclaimer"))
    standard_claim = "" if material.disclaimer else wording.sentence("review_claim")
    return f"{standard_claim} {own_claim}".strip(), disclaimer


def miscitations(material: Material, edition: Edition) -> list[Problem]:
    """Name each sentence that cites another standard or UNS number than the material's keys."""
    fix = "Mend the sentence or the key, unless it is about another part."
    problems = []
    for key, sentence in _sentences(material, edition):
        cited = ", ".join(foreign(sentence, material))
        if cited:
            message = f'"{sentence}" cites {cited}, unlike {material.id}. {fix}'
            problems.append(_at(key, message, material, edition).as_warning())
    return problems


def prose_warnings(candidate: Candidate, edition: Edition) -> list[Problem]:
    """Warn of what a draft leaves off, and of what it cites that nobody has accepted."""
    if candidate.approved:
        return []
    material = candidate.material
    doubts = []
    for key, sentence in _sentences(material, edition):
        doubt = _why_left_off(key, sentence, material)
        if doubt:
            doubts.append(_at(key, f'"{sentence}" {doubt}', material, edition).as_warning())
    if not candidate.is_approved_as_defined:
        doubts += miscitations(material.as_defined, edition)
    return doubts


def _why_left_off(key: str, sentence: str, material: Material) -> str:
    if key == "disclaimer":
        claim, _ = split_claim(sentence)
        return "may claim a review, so it is left off a draft." if claim else ""
    lubricant = material.as_defined.lubricant if material.own_wording[key] else None
    if material.has_requested_k and names_a_lubricant(sentence, lubricant):
        return "names another lubricant, so it is left off this sheet."
    return ""


def _numbered(material: Material, wording: Wording, **values: object) -> tuple[str, ...]:
    """Return the assumptions and then the notes."""
    assumptions = material.assumptions or wording.paragraphs("assumptions", **values)
    return *assumptions, *material.notes


def _without_lubricant(material: Material, wording: Wording) -> tuple[str, ...]:
    """Return the numbered paragraphs as they must read once K is no longer the definition's."""
    # Only the definition's own sentences can name its lubricant, as the wording is given none.
    paragraphs, own = [], {*material.assumptions, *material.notes}
    for text in _numbered(material, wording, lubricant="", requested_k=True):
        lubricant = material.as_defined.lubricant if text in own else None
        kept = [each for each in sentences(text) if not names_a_lubricant(each, lubricant)]
        paragraphs.append(" ".join(kept) or wording.sentence("requested_k"))
    return tuple(paragraphs)


def _sentences(material: Material, edition: Edition) -> Iterator[tuple[str, str]]:
    """Yield each sentence with its key. What a definition lacks comes from the block so named."""
    wording = wording_for(material, edition)
    for key, paragraphs in material.own_wording.items():
        if not paragraphs and key != "notes":
            paragraphs = tuple(wording.paragraphs(key))
        for paragraph in paragraphs:
            for sentence in sentences(paragraph):
                yield key, sentence


def _at(key: str, message: str, material: Material, edition: Edition) -> Problem:
    """Place a message in the definition, or in the template that the sentence came from."""
    if material.own_wording[key]:
        return material.origin.problem((key,), f"{key}: {message}")
    return Problem(f"block {key}: {message}", edition.templates.path(WORDING))
